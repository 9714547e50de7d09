//! The project folder: its history, flow and settings.
#![expect(clippy::unwrap_used, reason = "test helpers")]

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::json;
use sondeo_engine::{Change, Project, Request, Run};
use sondeo_model::{Curve, Result, Table};
use sondeo_sdk::{Input, Operation};

type Counts = BTreeMap<String, u32>;

fn project() -> (tempfile::TempDir, Project) {
    let folder = tempfile::tempdir().unwrap();
    let project = Project::new(folder.path().canonicalize().unwrap().join("work"));
    (folder, project)
}

fn record(project: &Project, name: &str) -> Result<PathBuf> {
    let operation = Operation::new("op", "Op").input(Input::each_well("well", ""));
    let (folder, input) = (project.new_step(name)?, project.folder().join("../a.las"));
    let output = folder.join("a.las");
    let run: Run = serde_json::from_value(json!({
        "operation": name, "inputs": [input], "outputs": [output], "curves": [], "warnings": [],
        "wells": [{ "input": input, "output": output }], "report": { "rms": 0.1 },
        "plot_data": folder.join("plots-1.json"),
    }))
    .unwrap();
    let mut request = Request::new(name);
    (request.inputs, request.output) = (vec![input], Some(folder.clone()));
    project.record_step(&request, &operation, &[run]).map(|()| folder)
}

fn tops() -> Table {
    Table::new(vec![Curve::numeric("MD", "m", vec![12.5])]).unwrap()
}

fn read(project: &Project, name: &str) -> String {
    std::fs::read_to_string(project.folder().join(name)).unwrap()
}

fn write(project: &Project, name: &str, text: &str) {
    std::fs::write(project.folder().join(name), text).unwrap();
}

fn in_flow(project: &Project) -> Vec<String> {
    let flow: toml::Table = read(project, "flow.toml").parse().unwrap();
    let steps = flow.get("step").and_then(|steps| steps.as_array()).into_iter().flatten();
    steps.map(|step| step["operation"].as_str().unwrap().to_owned()).collect()
}

fn in_history(project: &Project) -> Vec<String> {
    let name = |change| match change {
        Change::Step { request, .. } => Some(request.operation),
        _ => None,
    };
    project.history().unwrap().into_iter().filter_map(name).collect()
}

#[test]
fn looking_writes_nothing() {
    let (_folder, project) = project();
    assert!(
        project.history().unwrap().is_empty()
            && project.read_settings::<Counts>().unwrap().is_empty()
    );
    assert!(project.undo().unwrap().is_none() && project.redo().unwrap().is_none());
    assert!(!project.folder().exists());
}

#[test]
fn undo_and_redo_keep_the_users_own_text_and_never_reuse_a_number() {
    let (_folder, project) = project();
    record(&project, "p.a").unwrap();
    project.record_tops(&tops(), "moved Top A").unwrap();
    record(&project, "p.b").unwrap();
    let edited = read(&project, "flow.toml") + "\n# mine\n[[step]]\noperation = 'p.own' # why\n";
    write(&project, "flow.toml", &edited);

    assert_eq!(project.undo().unwrap().unwrap().description(), "p.b on a.las");
    assert_eq!(project.undo().unwrap().unwrap().description(), "moved Top A");
    assert_eq!(in_flow(&project), ["p.a", "p.own"]);
    assert!(project.undo().unwrap().is_some() && project.undo().unwrap().is_none());
    std::fs::remove_dir_all(project.folder().join("results")).unwrap();
    assert!(project.new_step("p.c").unwrap().ends_with("results/003-p.c"));
    while project.redo().unwrap().is_some() {}
    assert_eq!(read(&project, "flow.toml"), edited);

    project.undo().unwrap();
    project.record_tops(&Table::default(), "cleared").unwrap();
    assert!(project.redo().unwrap().is_none());
    assert_eq!(read(&project, "tops/001-tops.csv"), "\"MD (m)\"\n12.5\n");
}

#[test]
fn a_moved_project_finds_its_own_files_and_the_users() {
    let (folder, project) = project();
    record(&project, "p.a").unwrap();
    let root = folder.path().canonicalize().unwrap();
    std::fs::create_dir(root.join("far")).unwrap();
    std::fs::rename(project.folder(), root.join("far/moved")).unwrap();
    let history = Project::new(root.join("far/../far/moved")).history().unwrap();
    let [Change::Step { request, runs }] = &history[..] else { panic!("{history:?}") };
    let step = root.join("far/moved/results/001-p.a");
    assert_eq!((&request.inputs[0], &request.output), (&root.join("a.las"), &Some(step.clone())));
    assert_eq!(runs[0].outcome.wells[0].output, step.join("a.las"));
    assert_eq!(Path::new(&runs[0].outcome.outputs[0]), step.join("a.las"));
    assert_eq!(runs[0].plot_data, Some(step.join("plots-1.json")));
    assert_eq!(runs[0].outcome.report["rms"], 0.1);
}

#[test]
fn a_flow_that_a_kill_left_behind_is_mended_by_the_next_change() {
    let (_folder, project) = project();
    record(&project, "p.a").unwrap();
    let one = read(&project, "flow.toml");
    record(&project, "p.b").unwrap();
    write(&project, "flow.toml", &one);
    record(&project, "p.c").unwrap();
    assert_eq!(in_flow(&project), ["p.a", "p.b", "p.c"]);

    let three = read(&project, "flow.toml");
    project.undo().unwrap();
    write(&project, "flow.toml", &three);
    project.record_tops(&tops(), "added").unwrap();
    assert_eq!(in_flow(&project), ["p.a", "p.b"]);
}

#[test]
fn a_real_kill_loses_nothing_recorded() {
    const WRITER: &str = "SONDEO_TEST_PROJECT";
    if let Some(folder) = std::env::var_os(WRITER) {
        for _ in 0..1000 {
            record(&Project::new(folder.clone().into()), "p.a").unwrap();
            println!("recorded");
        }
        return;
    }
    let ((_folder, project), mut told) = (project(), 0);
    for round in 0..8 {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["a_real_kill", "--nocapture"]).env(WRITER, project.folder());
        let mut writer = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines =
            BufReader::new(writer.stdout.take().unwrap()).lines().map_while(|line| line.ok());
        let mut records = lines.filter(|line| line.ends_with("recorded"));
        records.next().unwrap();
        std::thread::sleep(std::time::Duration::from_micros(round * 700));
        writer.kill().and_then(|()| writer.wait()).unwrap();
        told += 1 + records.count();
        assert!(in_history(&project).len() >= told);
    }
    record(&project, "p.b").unwrap();
    assert_eq!(in_flow(&project), in_history(&project));
}

#[test]
fn writers_at_once_lose_nothing() {
    let (_folder, project) = project();
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let project = Project::new(project.folder().to_owned());
            scope.spawn(move || {
                for step in 0..5 {
                    record(&project, &format!("p.w{writer}s{step}")).unwrap();
                    project
                        .update_settings(|counts: &mut Counts| {
                            *counts.entry("n".into()).or_default() += 1
                        })
                        .unwrap();
                }
            });
        }
    });
    assert_eq!((in_flow(&project).len(), in_flow(&project)), (20, in_history(&project)));
    assert_eq!(read(&project, "view.toml"), "version = 1\nn = 20\n");
    assert!(project.new_step("p.a").unwrap().ends_with("021-p.a"));
}

#[test]
fn damaged_and_newer_files_are_refused_and_kept() {
    let cases = [
        ("history.json", "{\"version\":1,\"do", "damaged"),
        ("history.json", "{\"version\":2}", "upgrade Sondeo"),
        ("flow.toml", "version = 1\n[[step", "line 2"),
        ("flow.toml", "version = 2\nnew = 1", "upgrade Sondeo"),
        ("flow.toml", "version = 1\nstep = [{ operation = 'a.b' }]", "[[step]]"),
        ("view.toml", "version = 1\nn = 'x'", "line 2"),
        ("view.toml", "version = 2", "upgrade Sondeo"),
    ];
    for (name, text, message) in cases {
        let (_folder, project) = project();
        record(&project, "p.a").unwrap();
        write(&project, name, text);
        let changed = record(&project, "p.b").and_then(|_| project.update_settings(Counts::clear));
        let error = changed.unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(message), "{error}");
        assert_eq!(read(&project, name), text);
    }
}
