//! `sondeo flow`, on flows written by hand and recorded by a project.

use std::path::PathBuf;

use sondeo_engine::{Project, Request, Run};
use sondeo_sdk::Operation;

use crate::sandbox::{Ran, Sandbox, TRANSFORM};

const FIRST: &str = "version = 1
[[step]]
operation = 'pseudo-sonic.transform'
inputs = ['a.las']
output = 'out/first.las'
";

fn with_well() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.ft RDEP.ohm.m", "8000 2; 8001 3");
    sandbox
}

/// Runs a step as the dashboard does, records it, and returns its folder.
fn record(
    sandbox: &Sandbox,
    name: &str,
    inputs: &[PathBuf],
    flags: &[(&str, &str)],
    status: i32,
) -> PathBuf {
    let (plugin, short_name) = name.split_once('.').unwrap();
    let plugins = sandbox.run("plugins --json").json();
    let listing = plugins.iter().find(|listing| listing["name"] == plugin).unwrap();
    let operations: Vec<Operation> = serde_json::from_value(listing["operations"].clone()).unwrap();
    let operation = operations.iter().find(|operation| operation.name == short_name).unwrap();

    let project = Project::new(sandbox.path("work"));
    let (folder, mut request) = (project.new_step(name).unwrap(), Request::new(name));
    (request.inputs, request.output) = (inputs.to_vec(), Some(folder.clone()));
    request.flags = flags.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let mut command = sandbox.command("");
    command.args(request.arguments()).args(["--json", "--plot-data"]).arg(&folder);
    let lines = Ran::of(&mut command).ends(status, &[]).json();
    let runs: Vec<Run> = serde_json::from_value(lines.into()).unwrap();
    project.record_step(&request, operation, &runs).unwrap();
    folder
}

/// Deletes the results, moves the project, replays it, and returns the names of its files.
fn assert_replays(sandbox: &Sandbox) -> Vec<String> {
    let files = |project: &str| -> Vec<(String, String)> {
        let results = format!("{project}/results");
        let names = sandbox.names_in(&results).into_iter().flat_map(|step| {
            let names = sandbox.names_in(&format!("{results}/{step}"));
            names.into_iter().map(move |name| format!("{step}/{name}"))
        });
        names.map(|name| (name.clone(), sandbox.read(&format!("{results}/{name}")))).collect()
    };
    let recorded = files("work");
    std::fs::remove_dir_all(sandbox.path("work/results")).unwrap();
    std::fs::rename(sandbox.path("work"), sandbox.path("moved")).unwrap();
    for (folder, flow) in [("plugins", "../moved/flow.toml"), ("moved", "flow.toml --threads 1")] {
        Ran::of(sandbox.command(&format!("flow {flow}")).current_dir(sandbox.path(folder))).ok();
        assert!(files("moved") == recorded, "{}", sandbox.read("moved/flow.toml"));
    }
    recorded.into_iter().map(|(name, _)| name).collect()
}

#[test]
fn a_flow_gives_what_its_commands_give() {
    let sandbox = with_well();
    sandbox.write("tops.csv", "WELL,NAME,MD (ft)\na,Upper,7000\na,Lower,8001\n");
    let second = "flags = { a = 2_200, m = 6.10, zone = ['Upper', 'Lower'], tops = 'tops.csv', depth = '0..9000' }
        [[step]]
        operation = 'logs.classify'
        inputs = 'out/first.las'
        [step.flags]
        x = 'RDEP'
        y = 'DT_PS'
        polygon = '0:0,2.5:0,2.5:200,0:200'";
    sandbox.write("f.toml", [FIRST, second].concat());
    let ran =
        Ran::of(sandbox.command("flow ../f.toml --json").current_dir(sandbox.path("plugins")));
    assert_eq!(ran.ok().json()[1]["report"]["inside"], 1);
    let flags = "--a 2200 --m 6.10 --tops ./tops.csv --zone Upper --zone Lower --depth 0..9000";
    sandbox.run(&format!("{TRANSFORM} a.las {flags} -o typed.las")).ok();
    assert_eq!(sandbox.read("out/first.las"), sandbox.read("typed.las"));
}

#[test]
fn a_fault_in_any_step_is_found_before_the_first_runs() {
    let sandbox = with_well();
    let step =
        |rest: &str| format!("{FIRST}[[step]]\noperation = 'pseudo-sonic.transform'\n{rest}");
    for (flow, status, message) in [
        (step("shell = 'ls'"), 2, "f.toml, line 8: unknown key `shell`"),
        (
            step("inputs = 'a.las'\nflags.a = -1"),
            2,
            "f.toml, step 2 (line 6): --a: -1 is out of range",
        ),
        (step("inputs = 'a.las'\nflags.a = [1, 2]"), 2, "--a takes one value"),
        (step("inputs = 'a.las'\nflags.colour = true"), 2, "no parameter --colour"),
        (step("inputs = 'a.las'\nflags.zone = 'A'"), 2, "needs tops"),
        (step("inputs = 'a.las'\noutput = 'a.las'"), 1, "also an input"),
        (step("inputs = 'a.las'\nskip = 'b.las'"), 2, "not among the step's inputs"),
        (step("inputs = 'b.las'"), 1, "b.las: there is no such file"),
        (step("inputs = [1]"), 2, "line 8"),
        (step(""), 2, "no well is given"),
        (format!("{FIRST}[[step]]\noperation = 'rm'"), 2, "no plugin `rm`"),
        (FIRST.replace("= 1", "= 2\nnew = 1"), 1, "upgrade Sondeo"),
        (FIRST.replace("version = 1", ""), 1, "no version"),
    ] {
        sandbox.write("f.toml", flow);
        sandbox.run("flow f.toml").ends(status, &[message]);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn a_failed_step_stops_the_flow() {
    let sandbox = with_well();
    sandbox.write("bad.las", "");
    let later = FIRST.replace("version = 1", "").replace("first", "second");
    sandbox.write("f.toml", FIRST.replace("a.las", "bad.las") + &later);
    sandbox.run("flow f.toml").ends(1, &["bad.las", "step 1 (line 2)", "the flow stops"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_project_replays_to_the_same_bytes() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("bad.las", "");
    let wells = ["DEMO-1.las", "bad.las", "plugins/../DEMO-2.las"].map(|name| sandbox.path(name));
    let tops = sandbox.path("tops.csv");
    let flags = [("tops", tops.to_str().unwrap()), ("depth", "0..9000")];
    let fit = record(&sandbox, "pseudo-sonic.fit", &wells, &flags, 1);
    let model = fit.join("model.json");
    let predicted =
        record(&sandbox, "pseudo-sonic.predict", &wells, &[("model", model.to_str().unwrap())], 1);
    let flags = [("x", "GR"), ("y", "DT_PS"), ("polygon", "-5:0,60:0,60:200")];
    record(&sandbox, "logs.classify", &[predicted], &flags, 0);
    assert!(assert_replays(&sandbox).contains(&"003-logs.classify/DEMO-2.las".to_owned()));
}

#[test]
fn wells_that_failed_do_not_change_the_names_of_the_rest() {
    let sandbox = with_well();
    sandbox.write("old/a.las", "");
    sandbox.write("all.csv", "WELL,DEPT (ft),RDEP (ohm.m)\nA,8000,2\nA,8001,3\nB,8000,\nB,8001,\n");
    std::os::unix::fs::symlink(sandbox.path("all.csv"), sandbox.path("link.csv")).unwrap();
    let wells = ["old/a.las", "a.las", "link.csv"].map(|name| sandbox.path(name));
    record(&sandbox, "pseudo-sonic.transform", &wells, &[], 1);
    let names = assert_replays(&sandbox);
    assert!(names[0].ends_with("/a-2.las") && names[1].ends_with("/link_A.las"), "{names:?}");
}

#[test]
fn each_step_keeps_its_plots_and_says_its_number_even_in_a_folder_that_is_not_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::with_well("DEPT.m VP.m/s RHOB.g/cm3", "1 3000 2.2; 2 3100 2.3");
    let step = |input: &str, output: &str| {
        format!(
            "[[step]]\noperation = 'rock-physics.elastic'\ninputs = ['{input}']\noutput = '{output}'\n"
        )
    };
    let folder = sandbox.path("").join(std::ffi::OsStr::from_bytes(b"caf\xe9"));
    std::fs::create_dir(&folder).unwrap();
    let flow = format!("version = 1\n{}{}", step("../in.las", "a.las"), step("a.las", "b.las"));
    std::fs::write(folder.join("flow.toml"), flow).unwrap();
    let mut command = sandbox.command("flow --json --plots pictures --plot-format svg");
    let runs = crate::sandbox::Ran::of(command.arg(folder.join("flow.toml"))).ok().json();
    assert_eq!(runs[1]["step"]["number"], 2);
    assert_eq!(sandbox.names_in("pictures/02-rock-physics.elastic"), ["a_tracks.svg"]);
}
