//! What users made with version 1 of each format. The files in `tests/frozen` are never edited.
//! `tests/freeze` checks the rest of each release.

use crate::sandbox::{Sandbox, assert_close};
use crate::terminal::Terminal;

pub(crate) fn thawed(folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .shell(&format!("cp -r '{}/tests/frozen/{folder}/.' .", env!("CARGO_MANIFEST_DIR")))
        .ok();
    sandbox
}

/// Faust's law with a = 2000 and m = 6, at the first row of `a.las`, which its sonic follows.
fn faust() -> f64 {
    500.0 / 8000_f64.powf(1.0 / 6.0)
}

#[test]
fn a_library_loads() {
    let sandbox = thawed("v1");
    sandbox.shell("cc -shared -fPIC plugin.c -o plugins/libfrozen.so; sondeo run frozen.porosity project/a.las -o out.las").ok();
    assert_close(&sandbox.column("out.las", "PHID")[..1], &[0.2], 1e-9);
}

#[test]
#[ignore = "needs NumPy"]
fn a_program_runs() {
    let sandbox = thawed("v1");
    sandbox.shell("SONDEO_PLUGIN_PATH=. sondeo run frozen.porosity project/a.las -o out.las").ok();
    assert_close(&sandbox.column("out.las", "PHID")[..1], &[0.2], 1e-9);
}

#[test]
fn a_flow_applies_the_models() {
    let sandbox = thawed("v1");
    sandbox.run("flow flow.toml").ok();
    assert_close(&sandbox.column("out/pseudo-sonic.las", "DT_PS")[..1], &[faust()], 0.01);
    assert_close(&sandbox.column("out/a.las", "RHOB_SYN")[30..31], &[2.32 + 30.0 * 0.002], 0.005);
}

#[test]
fn a_project_opens_and_replays() {
    let sandbox = thawed("v1");
    let mut terminal =
        Terminal::open(&sandbox, &["project/a.las", "--project", "project"], (120, 36));
    terminal.see(&["DT_PS"]).press("r").see(&["pseudo-sonic.transform"]);
    sandbox.shell("rm -r project/results; sondeo flow project/flow.toml").ok();
    assert_close(
        &sandbox.column("project/results/001-pseudo-sonic.transform/a.las", "DT_PS")[..1],
        &[faust()],
        1e-6,
    );
}

#[test]
fn a_project_keeps_its_edited_tops_picks_and_polygons() {
    let sandbox = thawed("0.1.0/project");
    let mut terminal = Terminal::open(&sandbox, &["data", "--project", "."], (150, 44));
    terminal.see(&["GR gAPI", "Cap", "Seal", "Sand"]);
    terminal.press("r").see(&["maps.area", "0.000337"]).press("N").see(&["logs.statistics"]);
    terminal.press("V").see(&["inline 144", "crest", "main"]);
    terminal.press("0").see(&["lead 1"]);
    terminal.press("U").see(&["Redone: add Undone"]);
    // Back through that top, the area, the polygon and the fault.
    terminal.press("uuu").lose("lead 1").press("u").see(&["Undone: pick main"]);
}
