//! A temporary folder in which to run `sondeo`, away from the user's own settings and plugins.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_sondeo");
pub(crate) const TRANSFORM: &str = "run pseudo-sonic.transform";

pub(crate) struct Sandbox(TempDir);

pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) output: String,
    pub(crate) errors: String,
}

/// A file or folder of the public data.
pub(crate) fn public(path: &str) -> String {
    let data = std::env::var("SONDEO_DATA").expect("SONDEO_DATA names the folder of public data");
    std::path::absolute(Path::new(&data).join(path)).unwrap().to_str().unwrap().to_owned()
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(sandbox.path("plugins")).unwrap();
        sandbox
    }

    /// With `in.las`, as [`Self::write_las`] writes it.
    pub(crate) fn with_well(curves: &str, rows: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write_las("in", curves, rows);
        sandbox
    }

    /// With the demo field in the folder itself.
    pub(crate) fn with_demo() -> Self {
        let sandbox = Self::new();
        sandbox.run("demo . --no-open").ok();
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder, hidden ones too; none where there is no such folder.
    pub(crate) fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().into_iter().flatten();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes `NAME.las`, with curves like `DEPT.ft RDEP.ohm.m` and rows separated by `;`.
    pub(crate) fn write_las(&self, name: &str, curves: &str, rows: &str) {
        let curves: String = curves.split(' ').map(|curve| format!("{curve} :\n")).collect();
        let header = format!(
            "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. {name} :\n~C\n{curves}~A\n"
        );
        self.write(&format!("{name}.las"), header + &rows.replace(';', "\n") + "\n");
    }

    /// The last column of a LAS file, read without the code under test; NaN where null.
    pub(crate) fn last_column(&self, name: &str) -> Vec<f64> {
        self.columns(name).pop().unwrap().1
    }

    /// Likewise the column of this mnemonic.
    #[track_caller]
    pub(crate) fn column(&self, name: &str, mnemonic: &str) -> Vec<f64> {
        self.columns(name).into_iter().find(|column| column.0 == mnemonic).expect(mnemonic).1
    }

    fn columns(&self, name: &str) -> Vec<(String, Vec<f64>)> {
        let text = self.read(name);
        let section = |mark| {
            text.lines()
                .skip_while(move |line| !line.starts_with(mark))
                .skip(1)
                .take_while(|line| !line.starts_with('~'))
                .filter(|line| !line.starts_with('#'))
        };
        let cell = |row: &str, place| {
            row.split_whitespace()
                .nth(place)
                .unwrap()
                .parse()
                .ok()
                .filter(|&value| value != -999.25)
                .unwrap_or(f64::NAN)
        };
        let column = |(place, line): (usize, &str)| {
            (
                line.split('.').next().unwrap().trim().to_owned(),
                section("~A").map(|row| cell(row, place)).collect(),
            )
        };
        section("~C").enumerate().map(column).collect()
    }

    /// Runs an operation that must succeed, and returns the report of its first run.
    #[track_caller]
    pub(crate) fn report(&self, arguments: &str) -> Value {
        self.run(&format!("run {arguments} --json")).ok().json()[0]["report"].take()
    }

    /// Those of these curves of a LAS file whose description marks them as predictions.
    pub(crate) fn marked_predicted<'a>(&self, name: &str, mnemonics: &[&'a str]) -> Vec<&'a str> {
        let text = self.read(name);
        let is_marked = |mnemonic: &&str| {
            let mut lines = text.lines().skip_while(|line| !line.starts_with("~C"));
            let line = lines.find(|line| line.split('.').next().unwrap().trim() == *mnemonic);
            line.expect(mnemonic).contains("Predicted")
        };
        mnemonics.iter().copied().filter(is_marked).collect()
    }

    /// The plots of an operation's first run.
    #[track_caller]
    pub(crate) fn plot_data(&self, arguments: &str) -> Value {
        let runs = self.run(&format!("run {arguments} --plot-data plots --json")).ok().json();
        let stored = self.read(runs[0]["plot_data"].as_str().unwrap());
        serde_json::from_str::<Value>(&stored).unwrap()["plots"].take()
    }

    /// The new curves of an operation on `in.las`, one after another.
    #[track_caller]
    pub(crate) fn curves(&self, operation: &str, flags: &str, mnemonics: &[&str]) -> Vec<f64> {
        self.run(&format!("run {operation} in.las {flags} -o out.las")).ok();
        mnemonics.iter().flat_map(|mnemonic| self.column("out.las", mnemonic)).collect()
    }

    /// Puts a library that cargo built for the tests on the plugin path.
    pub(crate) fn install(&self, library: &str) {
        let file = format!("{DLL_PREFIX}{library}{DLL_SUFFIX}");
        let built = std::env::current_exe().unwrap().with_file_name(&file);
        std::os::unix::fs::symlink(built, self.path("plugins").join(file)).unwrap();
    }

    pub(crate) fn environment(&self) -> [(&'static str, PathBuf); 3] {
        [
            ("SONDEO_PLUGIN_PATH", "plugins"),
            ("XDG_CONFIG_HOME", "config"),
            ("XDG_DATA_HOME", "data"),
        ]
        .map(|(variable, folder)| (variable, self.path(folder)))
    }

    /// Arguments are separated by spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.path(""))
            .envs(self.environment());
        command
    }

    /// It fails if a remedy or a warning suggests a flag that the command lacks.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> Ran {
        let ran = Ran::of(&mut self.command(arguments));
        let lacking = crate::remedies::flags_lacking(self, arguments, &ran.errors);
        assert!(lacking.is_empty(), "`{arguments}` has no {lacking:?}: {}", ran.errors);
        ran
    }
}

impl Ran {
    pub(crate) fn of(command: &mut Command) -> Self {
        let ended = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: ended.status.code(), output: text(ended.stdout), errors: text(ended.stderr) }
    }

    #[track_caller]
    pub(crate) fn ok(self) -> Self {
        self.ends(0, &[])
    }

    /// Checks the exit status, and that standard error has each of these.
    #[track_caller]
    pub(crate) fn ends(self, status: i32, messages: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.errors);
        for message in messages {
            assert!(self.errors.contains(message), "no {message:?} in {}", self.errors);
        }
        self
    }

    pub(crate) fn json(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Missing values match each other.
#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance || a.is_nan() && b.is_nan();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(close),
        "{found:?}, not {expected:?}"
    );
}

/// The numbers under these keys.
pub(crate) fn figures(record: &Value, keys: &[&str]) -> Vec<f64> {
    keys.iter().map(|key| record[key].as_f64().unwrap_or(f64::NAN)).collect()
}

/// The rows of a well: for each number up to `count`, these values.
pub(crate) fn rows<const N: usize>(count: u32, values: impl Fn(f64) -> [f64; N]) -> String {
    let cell =
        |value: f64| if value.is_nan() { "-999.25".to_owned() } else { format!("{value:.8}") };
    (0..count).map(|row| values(row.into()).map(cell).join(" ")).collect::<Vec<_>>().join(";")
}
