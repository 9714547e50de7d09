//! Inputs that change during a run.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::os::unix::fs::{FileExt, PermissionsExt};

use crate::sandbox::Sandbox;

#[test]
fn a_well_or_side_table_that_changes_is_named_and_a_flow_does_its_step_again() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 50; 2 60; 3 70");
    sandbox.write("tops.csv", "NAME,MD (m)\nUpper,1\nLower,2\n");
    sandbox.write(
        "f.toml",
        "version = 1\n[[step]]\noperation = 'logs.statistics'\ninputs = ['in.las']\noutput = 's.csv'\nflags.tops = 'tops.csv'",
    );
    for (file, old, new) in [("in.las", "3 70", "3 71.5"), ("tops.csv", "Lower,2", "Lower,2.5")] {
        sandbox.write(".f.toml.done", "");
        let run = sandbox.paused("flow f.toml", None);
        sandbox.write(file, sandbox.read(file).replace(old, new));
        let ran = sandbox.resumed(run).ends(0, &[&format!("{file}: it changed during the run")]);
        assert_eq!(ran.errors.matches("changed").count(), 1);
        let again = sandbox.run("flow f.toml --json").ok();
        assert!(again.json()[0]["skipped"] != true && !again.errors.contains("changed"));
    }
}

#[test]
fn a_volume_that_changes_leaves_no_result() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("a.sgy", [3, 3], |_, ms| (ms / 9.0).sin());
    sandbox.run("run attributes.energy a.sgy --shard 1/1 -o shard.sgy").ok();
    for (command, file) in [
        ("run attributes.energy a.sgy -o out/e.sgy", "a.sgy"),
        ("run attributes.energy a.sgy --shard 1/2 -o out/e.sgy", "a.sgy"),
        ("convert a.sgy out/e.sgy", "a.sgy"),
        ("merge shard.sgy -o out/e.sgy", "shard.sgy"),
    ] {
        let run = sandbox.paused(command, None);
        let volume = File::options().write(true).open(sandbox.path(file)).unwrap();
        volume.write_all_at(&0.5_f32.to_be_bytes(), 3840).unwrap();
        sandbox.resumed(run).ends(1, &[&format!("{file}: it changed while it was being read")]);
        assert!(sandbox.names_in("out").is_empty(), "{command}");
        sandbox.run(command).ok();
        std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
}

#[test]
fn new_permissions_are_no_change_and_a_write_that_hides_its_time_is_noticed() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("a.sgy", [3, 3], |_, ms| (ms / 9.0).sin());
    let run = sandbox.paused("run attributes.energy a.sgy -o e.sgy", None);
    std::fs::set_permissions(sandbox.path("a.sgy"), PermissionsExt::from_mode(0o700)).unwrap();
    assert!(!sandbox.resumed(run).ok().errors.contains("changed"));

    let run = sandbox.paused("run attributes.energy a.sgy -o e.sgy", None);
    let volume = File::options().write(true).open(sandbox.path("a.sgy")).unwrap();
    let modified = volume.metadata().unwrap().modified().unwrap();
    volume
        .write_all_at(&0.5_f32.to_be_bytes(), 3840)
        .and_then(|()| volume.set_modified(modified))
        .unwrap();
    sandbox.resumed(run).ends(0, &["a.sgy: it may have changed during the run"]);
}
