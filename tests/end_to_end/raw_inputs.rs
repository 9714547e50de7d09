//! No step of a flow writes over what the flow reads and did not make.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::sandbox::{Ran, Sandbox, rows};

fn with_raw_wells() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["raw/a", "raw/b"] {
        sandbox.write_las(name, "DEPT.m GR.gAPI", &rows(9, |row| [1000.0 + row, 50.0 + row]));
    }
    sandbox.write("tops.csv", "NAME,MD (m)\nUpper,1000\nLower,1004\n");
    sandbox
}

fn step(operation: &str, input: &str, output: &str, flags: &str) -> String {
    format!(
        "[[step]]\noperation = '{operation}'\ninputs = ['{input}']\noutput = '{output}'\nflags = {{ {flags} }}\n"
    )
}

fn resample(input: &str, output: &str) -> String {
    step("logs.resample", input, output, "step = 2")
}

fn run(sandbox: &Sandbox, steps: &[String], flags: &str) -> Ran {
    sandbox
        .write("f.toml", format!("version = 1\nvariables = {{ to = 'out' }}\n{}", steps.concat()));
    sandbox.run(&format!("flow f.toml {flags}"))
}

#[test]
fn a_flow_that_would_replace_a_raw_input_is_refused_before_any_step_runs() {
    let sandbox = with_raw_wells();
    symlink("raw", sandbox.path("link")).unwrap();
    std::fs::create_dir(sandbox.path("picked")).unwrap();
    symlink("../raw/a.las", sandbox.path("picked/a.las")).unwrap();
    sandbox.run("run logs.resample raw/a.las --step 1 -o made/a.csv").ok();
    let first = || resample("raw/", "tmp/");
    let with_tops = step("logs.statistics", "raw/", "tmp/s.csv", "tops = 'tops.csv'");
    let absolute = sandbox.path("raw/").display().to_string();
    let kept =
        || ["raw/a.las", "raw/b.las", "tops.csv", "made/a.csv"].map(|name| sandbox.read(name));
    let before = kept();
    for (steps, flags, victim) in [
        (vec![first(), resample("tmp/", "raw/")], "", "raw/a.las"),
        (vec![first(), resample("tmp/", "raw")], "--dry-run", "raw/a.las"),
        (vec![first(), resample("tmp/", &absolute)], "--force", "raw/a.las"),
        (vec![first(), resample("tmp/", "link/")], "", "raw/a.las"),
        (vec![first(), resample("tmp/", "tmp/new/../../raw/")], "", "raw/a.las"),
        (vec![first(), resample("tmp/", "${to}/")], "--set to=raw", "raw/a.las"),
        (vec![first(), resample("tmp/a.las", "raw/b.las")], "", "raw/b.las"),
        (vec![resample("raw/*.las", "tmp/"), resample("tmp/b*", "raw/")], "", "raw/b.las"),
        (vec![resample("picked/", "tmp/"), resample("tmp/", "raw/")], "", "picked/a.las"),
        (vec![first(), resample("tmp/", "tmp/2/"), resample("tmp/2", "raw/")], "", "raw/a.las"),
        (vec![resample("raw/a.las", "tmp/"), resample("raw/", "raw/")], "", "raw/a.las"),
        (vec![with_tops.clone(), step("logs.statistics", "raw/", "tops.csv", "")], "", "tops.csv"),
        // An input that is itself a result of some other work is as much the user's.
        (vec![resample("made/", "tmp/"), resample("tmp/", "made/a.csv")], "", "made/a.csv"),
        // The inputs of later steps.
        (vec![resample("raw/a.las", "raw/b.las"), resample("raw/b.las", "tmp/")], "", "raw/b.las"),
        (vec![step("logs.statistics", "raw/", "tops.csv", ""), with_tops], "", "tops.csv"),
    ] {
        run(&sandbox, &steps, flags)
            .ends(1, &[&format!("would write over {victim}, which is also an input")]);
        assert!(kept() == before && !sandbox.path("tmp").exists(), "{steps:?}");
    }
    // The remedies: another output, or deleting what is only an old result.
    run(&sandbox, &[first(), resample("tmp/", "out/")], "").ok();
    sandbox.write("old.las", "left by another program");
    let through_old = [resample("raw/a.las", "old.las"), resample("old.las", "new.las")];
    run(&sandbox, &through_old, "").ends(1, &["step 1", "delete it"]);
    std::fs::remove_file(sandbox.path("old.las")).unwrap();
    run(&sandbox, &through_old, "").ok();
    assert_eq!(sandbox.column("new.las", "DEPT"), [1000.0, 1002.0, 1004.0, 1006.0, 1008.0]);
}

#[test]
fn earlier_results_do_not_become_fair_game_when_a_flow_is_rewritten_to_start_from_them() {
    let sandbox = with_raw_wells();
    run(&sandbox, &[resample("raw/", "out/")], "").ok();
    run(&sandbox, &[resample("out/", "tmp/"), resample("tmp/", "out/")], "")
        .ends(1, &["step 2", "would write over out/a.las"]);
}

#[test]
fn a_model_cannot_take_the_place_of_a_record_or_a_record_that_of_a_model() {
    let sandbox =
        Sandbox::with_well("DEPT.ft RT.ohm.m DT.us/ft", "9000 4 90; 10000 10 76; 11000 20 62");
    sandbox.run("convert in.las a.csv").ok();
    let fit = step("pseudo-sonic.fit", "in.las", "a.made-by.json", "");
    run(&sandbox, &[resample("a.csv", "tmp/"), fit], "")
        .ends(1, &["would write over a.made-by.json"]);
    sandbox
        .run("run pseudo-sonic.fit a.csv -o a.made-by.json")
        .ends(1, &["the record of an input"]);
    sandbox.run("run pseudo-sonic.fit in.las -o b.made-by.json").ok();
    sandbox
        .run("run pseudo-sonic.predict in.las --model b.made-by.json -o b.csv")
        .ends(1, &["it is a model"]);
    assert!(sandbox.read("b.made-by.json").contains("sondeo-model"));
}

#[test]
fn flows_that_lose_nothing_run_again_and_again() {
    let statistics = step("logs.statistics", "raw/", "raw/summary.csv", "");
    for steps in [
        vec![resample("raw/", "tmp/"), resample("tmp/", "out/"), statistics],
        // A scratch folder is used twice.
        vec![resample("raw/", "tmp/"), resample("tmp/", "out/"), resample("out/", "tmp/")],
        // A result lands among the inputs, where the next run finds it.
        vec![resample("raw/", "tmp/"), resample("tmp/a.las", "raw/coarse.las")],
        vec![resample("raw/a.las", "a.csv"), resample("a.csv", "b.las")],
        vec![resample("all.csv", "tmp/"), resample("tmp/", "out/"), resample("out/", "tmp/")],
    ] {
        let sandbox = with_raw_wells();
        sandbox.write("all.csv", "WELL,DEPT (m),GR\nA,0,50\nA,2,60\nB,0,70\nB,2,80\n");
        for flags in ["", "", "--force"] {
            run(&sandbox, &steps, flags).ok();
        }
        // Results are known by their own notes where the flow's record is of no use.
        sandbox.write(".f.toml.done", "");
        run(&sandbox, &steps, "").ok();
    }
    let sandbox = with_raw_wells();
    let steps = [resample("raw/", "tmp/"), resample("tmp/", "out/")];
    run(&sandbox, &steps, "").ok();
    sandbox.write("tmp/a.las", "spoilt");
    run(&sandbox, &steps, "").ok();
    std::fs::remove_file(sandbox.path(".f.toml.done")).unwrap();
    run(&sandbox, &steps, "").ok();
}

/// Puts on the path an `sbatch` that runs the job at once, as the only task of its array.
fn on_cluster(sandbox: &Sandbox, arguments: &str) -> Ran {
    sandbox.write(
        "bin/sbatch",
        "#!/bin/sh\nfor last; do :; done\necho 1\nSLURM_ARRAY_TASK_ID=1 sh \"$last\"\n",
    );
    std::fs::set_permissions(sandbox.path("bin/sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    sandbox.shell(&format!("PATH=$PWD/bin:$PATH sondeo {arguments} --on slurm --shards 1"))
}

#[test]
fn a_volume_whose_name_shows_only_when_it_is_written_replaces_no_input_here_or_on_a_cluster() {
    let sandbox = Sandbox::new();
    for name in ["raw/a.sgy", "raw/a_envelope.sgy"] {
        sandbox.write_cube(name, [3, 3], |_, ms| (ms / 9.0).sin());
    }
    let kept = || ["raw/a.sgy", "raw/a_envelope.sgy"].map(|name| sandbox.traces(name));
    let before = kept();
    let envelope =
        |input, output| step("attributes.instantaneous", input, output, "attribute = 'envelope'");
    run(&sandbox, &[envelope("raw/a_envelope.sgy", "tmp/"), envelope("raw/a.sgy", "raw/")], "")
        .ends(1, &["raw/a_envelope.sgy: the output is also an input"]);
    on_cluster(&sandbox, "flow f.toml").ends(1, &["the output is also an input"]);
    on_cluster(&sandbox, "run attributes.energy raw/a.sgy -o raw/a.sgy")
        .ends(1, &["also an input"]);
    assert!(kept() == before);

    let steps = [
        envelope("raw/a.sgy", "tmp/"),
        envelope("tmp/", "out/e.sgy"),
        envelope("out/e.sgy", "out/"),
    ];
    std::fs::remove_dir_all(sandbox.path("tmp")).unwrap();
    run(&sandbox, &steps, "").ok();
    std::fs::remove_file(sandbox.path(".f.toml.done")).unwrap();
    on_cluster(&sandbox, "flow f.toml").ok();
}
