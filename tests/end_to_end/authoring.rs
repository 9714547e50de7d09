//! Writing, checking and installing plugins, as their authors do.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use crate::sandbox::{PROGRAM, Ran, Sandbox, assert_close};
use crate::terminal::Terminal;

impl Sandbox {
    /// Runs lines of bash with `sondeo` on the path, and stops at the first that fails.
    pub(crate) fn shell(&self, script: &str) -> Ran {
        let path = format!(
            "{}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut bash = Command::new("bash");
        Ran::of(
            bash.args(["-e", "-o", "pipefail", "-c", script])
                .current_dir(self.path(""))
                .envs(self.environment())
                .env("PATH", path)
                .env_remove("CARGO_TARGET_DIR"),
        )
    }

    pub(crate) fn write_program(&self, name: &str, text: &str) {
        self.write(name, text);
        std::fs::set_permissions(self.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }
}

#[test]
fn a_plugin_in_c_is_installed_rebuilt_and_removed_under_an_open_dashboard() {
    let sandbox = Sandbox::with_well("DEPT.m RHOB.g/cm3", "10 2.32; 11 2.65");
    let mut terminal = Terminal::open(&sandbox, &["in.las"], (120, 36));
    terminal.see(&["RHOB"]);
    sandbox.shell("sondeo plugin new my-logs --lang c; make -C my-logs; sondeo plugin install my-logs/libmy_logs.so").ok();
    assert_close(&sandbox.curves("my-logs.porosity", "", &["PHID"]), &[0.2, 0.0], 1e-9);
    terminal
        .press(":my-logs")
        .see(&["Porosity from bulk density"])
        .press("\r")
        .see(&["matrix"])
        .press("\r")
        .see(&["wrote"]);

    sandbox.write(
        "my-logs/plugin.c",
        sandbox
            .read("my-logs/plugin.c")
            .replace("Porosity from bulk", "Pores by")
            .replace("DEMO-1", "DEMO-99"),
    );
    sandbox.shell("make -B -C my-logs; sondeo plugin install my-logs/libmy_logs.so").ok();
    terminal.press(":my-logs").see(&["Pores by density"]);
    sandbox
        .run("plugin check my-logs/libmy_logs.so")
        .ends(1, &["DEMO-99.las", "failed its example"]);
    sandbox.run("plugin new my-logs").ends(1, &["there already"]);
    sandbox.run("plugin new My_Logs").ends(2, &["lower-case"]);
    sandbox.run("plugin install in.las").ends(1, &["cannot be started"]);
    sandbox.run("plugin remove my-logs").ok();
    sandbox.run("run my-logs.porosity in.las").ends(2, &["no plugin `my-logs`"]);
}

#[test]
fn a_program_that_is_no_plugin_is_named_or_never_started() {
    let sandbox = Sandbox::new();
    sandbox.write_program("plugins/build.sh", "#!/bin/sh\ntouch started\n");
    sandbox.write_program("plugins/sondeo-plugin-quits", "#!/bin/sh\nexit 3\n");
    sandbox.write_program("plugins/sondeo-plugin-garbled", "#!/bin/sh\nread line; echo oops >&0\n");
    sandbox.write_program(
        "plugins/sondeo-plugin-future",
        "#!/bin/sh\nread line; echo '{\"abi\": 9}' >&0\n",
    );
    sandbox
        .run("plugins")
        .ends(0, &["ended early (exit status: 3)", "sent a bad message", "ABI version 9"]);
    assert!(!sandbox.path("started").exists());
}

#[test]
#[ignore = "needs NumPy, and the crates of a new plugin"]
fn the_tutorial_works_as_it_is_written() {
    let sandbox = Sandbox::new();
    sandbox.shell(&crate::manual::commands("docs/first-plugin.md")).ok();
    let expected: Vec<f64> = sandbox
        .column("field/DEMO-1.las", "RHOB")
        .iter()
        .map(|bulk| (2.71 - bulk) / 1.71)
        .collect();
    ["python", "c", "rust"].iter().for_each(|name| {
        assert_close(&sandbox.column(&format!("{name}.las"), "PHID"), &expected, 1e-9)
    });

    sandbox.shell("sondeo plugin install house-rust/target/debug/libhouse_rust.so").ok();
    for name in ["house.porosity", "house-rust.porosity"] {
        let mut terminal = Terminal::open(&sandbox, &["field/DEMO-1.las"], (120, 36));
        terminal
            .see(&["gAPI"])
            .press(&format!(":{name}"))
            .see(&["Porosity from bulk"])
            .press("\r")
            .see(&["matrix", name])
            .press("\r")
            .see(&["wrote"]);
    }
}

#[test]
#[ignore = "needs NumPy"]
fn a_plugin_in_python_streams_with_a_halo_and_its_faults_are_explained() {
    let sandbox = Sandbox::new();
    sandbox
        .write("plugins/sondeo_plugin.py", include_str!("../../core/sdk/python/sondeo_plugin.py"));
    sandbox.write_program("plugins/streaming.py", include_str!("../plugins/python/streaming.py"));
    sandbox.write_cube("in.sgy", [120, 100], |[up, across], ms| f64::from(up * across) + ms);
    let ran = sandbox.run("run streaming.next in.sgy --json -o out.sgy").ends(0, &["printed"]);
    assert_eq!(ran.json()[0]["report"]["traces"], 12_000);
    let found = sandbox.traces("out.sgy");
    assert_close(&[found[10_450][2], found[11_950][2]], &[105.0 * 50.0 + 8.0, f64::NAN], 0.0);
    for (how, message) in [
        ("raise", "ZeroDivisionError"),
        ("refuse", "try: the remedy"),
        ("exit", "ended early"),
        ("turn", "samples are not"),
    ] {
        sandbox
            .run(&format!("run streaming.next in.sgy --how {how} -o failed/out.sgy"))
            .ends(1, &[message]);
    }
    assert!(sandbox.names_in("failed").is_empty());

    let shard =
        |part: u8| format!("sondeo run streaming.next in.sgy --shard {part}/2 -o {part}.sgy");
    sandbox
        .shell(&format!(
            "{}; echo K = 1 >plugins/helper.py; {}; sondeo merge 1.sgy 2.sgy -o all.sgy",
            shard(1),
            shard(2)
        ))
        .ends(1, &["not of the same run"]);
}
