//! Unfinished files, where `flock` works, is absent, or is local to a node.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Child;
use std::time::{Duration, SystemTime};

use crate::sandbox::{Ran, Sandbox, TRANSFORM};
use crate::stand_ins::Locks;

fn with_flow() -> Sandbox {
    let sandbox = Sandbox::with_well("DEPT.ft RDEP.ohm.m", "8000 4; 8001 5");
    sandbox.write(
        "flow.toml",
        "version = 1\n[[step]]\noperation = 'pseudo-sonic.transform'\ninputs = ['in.las']\noutput = 'out/b.las'",
    );
    sandbox
}

fn partial_files(sandbox: &Sandbox) -> Vec<String> {
    sandbox.names_in("out").into_iter().filter(|name| name.ends_with(".partial")).collect()
}

/// A run that has written `out/a.las` under its temporary name, and waits there.
fn paused_run(sandbox: &Sandbox, locks: Locks) -> Child {
    sandbox.paused(&format!("{TRANSFORM} in.las -o out/a.las"), Some(locks))
}

#[test]
fn a_live_run_keeps_its_partial_file_and_a_killed_one_does_not() {
    for locks in Locks::ALL {
        let sandbox = with_flow();
        let run = |arguments| Ran::of(sandbox.command(arguments).envs([sandbox.locks(locks)])).ok();
        let live = paused_run(&sandbox, locks);
        run("flow flow.toml");
        sandbox.resumed(live).ok();
        assert_eq!(sandbox.names_in("out"), ["a.las", "b.las"]);

        let mut killed = paused_run(&sandbox, locks);
        killed.kill().and_then(|()| killed.wait()).unwrap();
        assert_eq!(partial_files(&sandbox).len(), 1);
        run("convert in.las out/c.las");
        assert_eq!(sandbox.names_in("out"), ["a.las", "b.las", "c.las"], "{locks:?}");
    }
}

#[test]
fn a_partial_file_of_another_node_is_kept_until_it_has_lain_for_a_day() {
    // The second is named as release 0.1.0 names them.
    let names = [".sondeo-0123456789abcdef-4000000-77-AbCdEf.partial", ".sondeo-AbCdEf.partial"];
    for locks in Locks::ALL {
        let sandbox = with_flow();
        for (age_hours, left) in [(0, 2), (23, 2), (25, 0)] {
            for name in names.map(|name| format!("out/{name}")) {
                sandbox.write(&name, "half");
                let written = SystemTime::now() - Duration::from_secs(age_hours * 3600);
                File::open(sandbox.path(&name)).unwrap().set_modified(written).unwrap();
            }
            Ran::of(sandbox.command("flow flow.toml").envs([sandbox.locks(locks)])).ok();
            assert_eq!(partial_files(&sandbox).len(), left, "{locks:?} after {age_hours} hours");
        }
    }
}

#[test]
fn a_partial_file_that_is_locked_is_kept_however_old() {
    let sandbox = with_flow();
    let name = "out/.sondeo-0123456789abcdef-4000000-77-AbCdEf.partial";
    sandbox.write(name, "half");
    let file = File::open(sandbox.path(name)).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).and_then(|()| file.lock()).unwrap();
    sandbox.run("flow flow.toml").ok();
    assert_eq!(partial_files(&sandbox).len(), 1);
}
