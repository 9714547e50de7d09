//! A run in shards on Slurm: a job array, and a merge that waits for it.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use sondeo_engine::{Destination, HostFlag, Monitor, Outcome, Plugins, Request, is_volume_file};
use sondeo_model::{Error, Result};
use sondeo_sdk::Operation;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "On a cluster")]
pub(crate) struct Cluster {
    /// Run volume operations there, in shards, and wait. The same command again runs only those that failed
    #[arg(long, global = true, value_name = "WHERE", value_parser = ["slurm"], requires = "shards")]
    on: Option<String>,
    /// How many shards
    #[arg(long, global = true, value_name = "N", requires = "on", value_parser = clap::value_parser!(u16).range(1..))]
    shards: Option<u16>,
    /// An option for sbatch, as in --sbatch=--partition=short; repeat it for more
    #[arg(long, global = true, value_name = "OPTION", requires = "on", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
}

/// Words that a shell takes as they are.
fn quoted(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Vec<u8> {
    let quote = |word: &OsStr| {
        [b"'", &word.as_bytes().split(|&byte| byte == b'\'').collect::<Vec<_>>().join(&br"'\''"[..])[..], b"' "].concat()
    };
    words.into_iter().flat_map(|word| quote(word.as_ref())).collect()
}

/// The folder beside the output that holds the shards and their logs, until they are merged.
struct Work {
    folder: PathBuf,
    /// What a finished shard's `.done` file holds.
    digest: String,
}

impl Work {
    fn file(&self, name: impl std::fmt::Display) -> PathBuf {
        self.folder.join(name.to_string())
    }

    fn read(&self, name: String) -> String {
        String::from_utf8_lossy(&std::fs::read(self.file(name)).unwrap_or_default()).into_owned()
    }

    fn unfinished(&self, shards: u16) -> Vec<String> {
        let is_done = |shard: &u16| {
            self.read(format!("{shard}.done")).trim() == self.digest && self.file(shard).is_dir()
        };
        (1..=shards).filter(|shard| !is_done(shard)).map(|shard| shard.to_string()).collect()
    }

    /// The folder is removed in the end, with all that is in it.
    fn require_clear_of(&self, inputs: &[PathBuf]) -> Result<()> {
        let Ok(folder) = self.folder.canonicalize() else { return Ok(()) };
        match inputs
            .iter()
            .find(|file| file.canonicalize().is_ok_and(|file| file.starts_with(&folder)))
        {
            Some(file) => Err(Error::new(
                "it lies in the folder for the shards, which is removed after the merge",
            )
            .in_file(file)
            .remedy("choose another output path")),
            None => Ok(()),
        }
    }

    fn failed(&self, error: &std::io::Error) -> Error {
        Error::new(error.to_string())
            .in_file(&self.folder)
            .remedy("check the folder's permissions and free space")
    }

    /// The last thing that went wrong, by a job's log.
    fn last_words(&self, log: String) -> String {
        let text = self.read(log);
        text.lines()
            .rfind(|line| line.contains("error"))
            .or(text.lines().last())
            .unwrap_or("it left no log")
            .to_owned()
    }
}

impl Cluster {
    pub(crate) fn is_wanted(&self) -> bool {
        self.on.is_some()
    }

    pub(crate) fn takes(&self, operation: &Operation) -> bool {
        self.is_wanted() && HostFlag::of(operation).iter().any(|flag| flag.name == "shard")
    }

    /// The job's number, and whether sbatch ended well.
    fn submit(
        &self,
        work: &Work,
        name: &str,
        lines: &[u8],
        options: &[String],
    ) -> Result<(String, bool)> {
        let script = work.file(format!("{name}.sh"));
        std::fs::write(
            &script,
            [b"#!/bin/sh\nset -e\nW=", &quoted([&work.folder])[..], b"\n", lines, b"\n"].concat(),
        )
        .map_err(|error| work.failed(&error))?;
        let mut sbatch = Command::new("sbatch");
        sbatch
            .args(["--parsable", &format!("--job-name=sondeo-{name}"), "--output=/dev/null"])
            .args(&self.sbatch)
            .args(options)
            .arg(script)
            .stdin(Stdio::null());
        let ran = sbatch.output().map_err(|error| {
            Error::new(format!("sbatch cannot be run: {error}"))
                .remedy("run this on a machine that can submit to Slurm")
        })?;
        match String::from_utf8_lossy(&ran.stdout)
            .split([';', '\n'])
            .next()
            .filter(|job| job.parse::<u64>().is_ok())
        {
            Some(job) => Ok((job.to_owned(), ran.status.success())),
            None => Err(Error::new(format!(
                "sbatch refused the job: {}",
                String::from_utf8_lossy(&ran.stderr).trim()
            ))
            .remedy("check --sbatch")),
        }
    }

    pub(crate) fn run(
        &self,
        plugins: &Plugins,
        request: &Request,
        monitor: &dyn Monitor,
    ) -> Result<()> {
        let (Some(output), Some(shards), true) =
            (&request.output, self.shards, self.takes(plugins.operation(&request.operation)?.1))
        else {
            return Err(Error::usage(
                "only an operation from volumes to volumes runs in shards, and it needs -o",
            )
            .remedy("leave --on out"));
        };
        let program = std::env::current_exe()
            .map_err(|error| Error::new(format!("this program's own path is unknown: {error}")))?;
        let whole = std::path::absolute(output)
            .unwrap_or_else(|_| output.clone())
            .components()
            .collect::<PathBuf>();
        let work = Work {
            folder: whole.with_added_extension("shards"),
            digest: format!("{}-{shards}", request.digest(plugins)?),
        };
        let is_one_file = !output.is_dir() && is_volume_file(output);
        let inputs = request.files_to_spare(plugins)?;
        if is_one_file {
            Destination::new(output, &inputs)?;
        }
        work.require_clear_of(&inputs)?;
        std::fs::create_dir_all(&work.folder).map_err(|error| work.failed(&error))?;

        let (left, mut part) = (work.unfinished(shards), request.clone());
        part.output = None;
        let extension = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut merge_options = vec!["--wait".to_owned()];
        if !left.is_empty() {
            let run = format!(
                r#"--shard "$I/{shards}" -o "$W/$I/{}" --json >"$W/$I.json"; echo {} >"$W/$I.done""#,
                if is_one_file { format!("shard.{extension}") } else { String::new() },
                work.digest
            );
            let start =
                br#"I=$SLURM_ARRAY_TASK_ID; exec 2>"$W/$I.log"; rm -rf "$W/$I" "$W/$I.done"; "#;
            let lines =
                [&start[..], &quoted([&program]), &quoted(part.arguments()), run.as_bytes()]
                    .concat();
            let (array, _) =
                self.submit(&work, "shards", &lines, &[format!("--array={}", left.join(","))])?;
            monitor
                .progress(0.0, &format!("waiting for {} shards, in Slurm job {array}", left.len()));
            merge_options.push(format!("--dependency=afterany:{array}"));
        }
        let are_done = format!(
            r#"exec 2>"$W/merge.log"; for I in $(seq {shards}); do [ "$(cat "$W/$I.done")" = {} ]; done; "#,
            work.digest
        );
        let merge =
            [program, "merge".into(), "--json".into(), "-o".into(), Path::new(".").join(output)]
                .into_iter()
                .chain(
                    inputs
                        .iter()
                        .flat_map(|file| ["--made-from".into(), Path::new(".").join(file)]),
                )
                .chain((1..=shards).map(|shard| work.file(shard)));
        let (_, merged) = self.submit(
            &work,
            "merge",
            &[are_done.as_bytes(), &quoted(merge), br#">"$W/merge.json""#].concat(),
            &merge_options,
        )?;

        let (failed, again) = (
            work.unfinished(shards),
            "mend the cause, and give the same command again: it runs only what is left",
        );
        if let Some(first) = failed.first() {
            let cause = format!(
                "of {shards} shards, these failed: {}. The log of {first} ends: {}",
                failed.join(", "),
                work.last_words(format!("{first}.log"))
            );
            return Err(Error::new(cause).in_file(&work.folder).remedy(again));
        }
        if !merged {
            return Err(Error::new(format!(
                "the merge failed: {}",
                work.last_words("merge.log".to_owned())
            ))
            .in_file(&work.folder)
            .remedy(again));
        }
        monitor.finished(Ok(outcome(&work, shards, left.len(), output)));
        std::fs::remove_dir_all(&work.folder).map_err(|error| work.failed(&error))
    }
}

/// The shards' warnings, and the merge's files. A shard's report is only of its own traces, and is left out.
fn outcome(work: &Work, shards: u16, submitted: usize, output: &Path) -> Outcome {
    let each = (1..=shards).flat_map(|shard| {
        work.read(format!("{shard}.json"))
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect::<Vec<Outcome>>()
    });
    let mut whole = each
        .reduce(|mut whole, part| {
            for (all, more) in
                [(&mut whole.warnings, part.warnings), (&mut whole.inputs, part.inputs)]
            {
                let new: Vec<String> =
                    more.into_iter().filter(|item| !all.contains(item)).collect();
                all.extend(new);
            }
            whole
        })
        .unwrap_or_default();
    let merged: serde_json::Value =
        serde_json::from_str(&work.read("merge.json".to_owned())).unwrap_or_default();
    let written =
        merged["outputs"].as_array().into_iter().flatten().filter_map(|path| path.as_str());
    whole.outputs = written
        .map(|path| {
            path.strip_prefix("./").filter(|_| output.is_relative()).unwrap_or(path).to_owned()
        })
        .collect();
    whole.report = [("shards", usize::from(shards)), ("submitted", submitted)]
        .into_iter()
        .map(|(key, count)| (key.to_owned(), count.into()))
        .collect();
    whole
}
