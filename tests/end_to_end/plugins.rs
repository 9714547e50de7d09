//! Plugins from shared libraries, sound and faulty.

use std::env::consts::DLL_SUFFIX;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::sandbox::{Ran, Sandbox, TRANSFORM, assert_close};

pub(crate) fn compile_c(sandbox: &Sandbox, folder: &str, name: &str, macros: &[&str]) {
    let mut cc = Command::new("cc");
    cc.current_dir(env!("CARGO_MANIFEST_DIR")).args([
        "-shared",
        "-fPIC",
        "-Wall",
        "-Werror",
        "-Icore/sdk/include",
    ]);
    cc.args(macros)
        .args(["tests/plugins/c/plugin.c", "-o"])
        .arg(sandbox.path(&format!("{folder}/lib{name}{DLL_SUFFIX}")));
    Ran::of(&mut cc).ok();
}

#[test]
fn a_library_takes_the_place_of_the_linked_plugin_and_gives_the_same_bytes() {
    let sandbox = Sandbox::with_demo();
    let sources = || -> Vec<String> {
        let listed = sandbox.run("plugins --json").ok().json();
        let named = listed.iter().filter(|plugin| plugin["name"] == "pseudo-sonic");
        named.map(|plugin| plugin["source"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(sources(), ["built-in"]);
    sandbox.run(&format!("{TRANSFORM} DEMO-1.las -o linked.las")).ok();
    sandbox.install("sondeo_pseudo_sonic");
    assert!(matches!(&sources()[..], [only] if only.contains("plugins/libsondeo_pseudo_sonic")));
    sandbox.run(&format!("{TRANSFORM} DEMO-1.las -o loaded.las")).ok();
    assert!(sandbox.read("linked.las") == sandbox.read("loaded.las"));
}

#[test]
fn a_plugin_in_c_runs_while_bad_libraries_are_named_and_skipped() {
    let sandbox = Sandbox::new();
    compile_c(&sandbox, "plugins", "future", &["-DABI=99"]);
    compile_c(&sandbox, "plugins", "nameless", &["-DENTRY=other"]);
    compile_c(&sandbox, "plugins", "muddled", &["-DFAMILY=\"colour\""]);
    compile_c(&sandbox, "plugins", "unlinked", &["-DUNRESOLVED"]);
    compile_c(&sandbox, "plugins", "sound-one", &["-DENTRY=sondeo_plugin_sound_one"]);
    sandbox.write(&format!("plugins/text{DLL_SUFFIX}"), "no library");
    sandbox.write_las("a", "DEPT.m GR.API", "10 30; 11 -999.25");

    let ran = sandbox.run("run in-c.gain a.las --by 3 -o out.las").ok();
    for (library, cause) in [
        ("future", "ABI version 99"),
        ("nameless", "no entry point"),
        ("muddled", "no curve family"),
        ("unlinked", "absent_function"),
        ("text", "cannot be loaded"),
    ] {
        assert!(
            ran.errors.lines().any(|line| line.contains(library) && line.contains(cause)),
            "{}",
            ran.errors
        );
    }
    assert_close(&sandbox.last_column("out.las"), &[90.0, f64::NAN], 0.0);
}

#[test]
fn code_is_never_loaded_from_the_current_folder() {
    let sandbox = Sandbox::new();
    compile_c(&sandbox, ".", "lurking", &[]);
    let listed = Ran::of(sandbox.command("plugins").env("SONDEO_PLUGIN_PATH", ":")).ok();
    assert!(listed.output.contains("pseudo-sonic.fit") && !listed.output.contains("in-c"));
}

#[test]
fn a_panic_fails_its_own_job_only() {
    let sandbox = Sandbox::new();
    sandbox.install("sondeo_faulty_plugin");
    ["a", "b", "c"].iter().for_each(|name| sandbox.write_las(name, "DEPT.m GR.API", "10 30"));
    sandbox
        .run("run faulty.misbehave . --only b -o out")
        .ends(1, &["b.las: the faulty plugin panicked: deliberate"]);
    assert_eq!(sandbox.names_in("out"), ["a.las", "c.las"]);
}

#[test]
fn each_fault_of_a_plugin_is_a_clear_message_and_the_earlier_result_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.install("sondeo_faulty_plugin");
    sandbox.write_las("a", "DEPT.m GR.API", "10 30");
    sandbox.write("out/a.las", "earlier");
    for (fault, operation, status, message) in [
        ("-DSEGFAULT", "in-c.gain", None, "a plugin crashed"),
        ("-DBAD_JSON", "in-c.gain", Some(1), "the JSON of a report is wrong"),
        ("-DSOUND", "faulty.misbehave --how abort", None, "a plugin crashed"),
        ("-DSOUND", "faulty.misbehave --how short", Some(1), "SHORT has 0 values for 1 rows"),
    ] {
        compile_c(&sandbox, "plugins", "c", &[fault]);
        let ran = sandbox.run(&format!("run {operation} a.las -o out/a.las"));
        assert!(
            ran.status == status && ran.errors.contains(message),
            "{:?} {}",
            ran.status,
            ran.errors
        );
        assert_eq!(
            (sandbox.read("out/a.las").as_str(), sandbox.names_in("out").len()),
            ("earlier", 1)
        );
    }
    let ran = sandbox.run("run faulty.misbehave a.las --how noise --json").ends(0, &["noise"]);
    assert_eq!(ran.json()[0]["operation"], "faulty.misbehave");
}

#[test]
fn a_signal_ends_even_a_job_that_ignores_it_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.install("sondeo_faulty_plugin");
    sandbox.write_las("a", "DEPT.m GR.API", "10 30");
    let mut command =
        sandbox.command("run faulty.misbehave a.las --how spin --progress json -o out/a.las");
    let mut job = command.stderr(Stdio::piped()).spawn().unwrap();
    let progress = BufReader::new(job.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(progress, r#"{"progress":0.5,"stage":"spinning"}"#);
    Ran::of(Command::new("sh").args(["-c", &format!("kill {}", job.id())])).ok();
    assert!(!job.wait().unwrap().success() && sandbox.names_in("out").is_empty());
}

#[test]
fn every_declared_example_runs_on_the_demo_field() {
    let sandbox = Sandbox::with_demo();
    for plugin in sandbox.run("plugins --json").json() {
        for operation in plugin["operations"].as_array().unwrap() {
            let name = format!(
                "{}.{}",
                plugin["name"].as_str().unwrap(),
                operation["name"].as_str().unwrap()
            );
            let (help, examples) = (
                sandbox.run(&format!("run {name} --help")).ok().output,
                operation["examples"].as_array().unwrap(),
            );
            assert!(!examples.is_empty(), "{name}");
            for example in examples {
                assert!(help.contains(example["summary"].as_str().unwrap()));
                let arguments = example["arguments"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|word| word.as_str().unwrap());
                for run in Ran::of(sandbox.command(&format!("run {name} --json")).args(arguments))
                    .ok()
                    .json()
                {
                    assert!(sandbox.path(run["outputs"][0].as_str().unwrap()).is_file());
                }
            }
        }
    }
}
