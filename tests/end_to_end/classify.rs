//! `logs.classify`, and the curve and polygon parameters that it takes.

use crate::sandbox::{Sandbox, assert_close};

const CLASSIFY: &str = "run logs.classify a.las -o out.las";
const NULL: f64 = f64::NAN;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = "1 9 2000; 2 11 2000; 3 51 2000; 4 -999.25 2000; 5 9 -999.25; 6 0 2000";
    sandbox.write_las("a", "DEPT.m ILD.ohm.m RHOB.kg/m3", rows);
    sandbox
}

#[test]
fn the_class_follows_the_axes_units_and_selection() {
    let sandbox = sandbox();
    // At 2 g/cm3, the long edge is at 50.5 on a linear axis and at 10 on a logarithmic one.
    let triangle =
        format!("{CLASSIFY} --x deep-resistivity --y rhob:g/cm3 --polygon 1:1,100:1,1:3");
    let run = sandbox.run(&format!("{triangle} --json --plot-data plots")).ok().json().remove(0);
    assert_close(&sandbox.last_column("out.las"), &[1.0, 1.0, 0.0, NULL, NULL, 0.0], 0.0);
    assert_eq!(run["report"], serde_json::json!({ "inside": 2, "outside": 2, "missing": 2 }));
    assert_eq!([&run["curves"][0]["name"], &run["curves"][1]["unit"]], ["ILD", "kg/m3"]);
    let plots = sandbox.read("plots/plots-1.json");
    assert!(plots.contains(r#""kind":"tracks""#) && plots.contains(r#""kind":"crossplot""#));

    sandbox.run(&format!("{triangle} --log x --name SAND")).ok();
    assert_close(&sandbox.last_column("out.las"), &[1.0, 0.0, 0.0, NULL, NULL, 0.0], 0.0);
    assert!(sandbox.read("out.las").contains("SAND by logs.classify"));
    sandbox.run(&format!("{triangle} --depth 2..3")).ok();
    assert_close(&sandbox.last_column("out.las"), &[NULL, 1.0, 0.0, NULL, NULL, NULL], 0.0);
}

#[test]
fn wrong_curves_corners_and_names_are_refused() {
    let sandbox = sandbox();
    for (flags, status, message) in [
        ("--x GR --polygon 1:1,2:1,1:2", 1, "no curve GR; the curves are DEPT, ILD, RHOB"),
        ("--x ILD:ft --polygon 1:1,2:1,1:2", 1, "does not convert"),
        ("--x ILD: --polygon 1:1,2:1,1:2", 2, "does not name a curve"),
        ("--x ILD --polygon 1:1,2:1", 2, "at least 3 corners"),
        ("--x ILD --polygon 1:1,2:1,nan:2", 2, "is not a corner"),
        ("--x ILD --polygon 1:1,2:0,1:2 --log both", 2, "2:0 is not positive"),
        ("--x ILD --polygon 1:1,2:1,1:2 --name A.B", 2, "not a plain mnemonic"),
        ("--x ILD --polygon 1:1,2:1,1:2 --name dept", 2, "the well's index"),
    ] {
        sandbox.run(&format!("{CLASSIFY} --y RHOB {flags}")).ends(status, &[message]);
    }
    assert!(!sandbox.path("out.las").exists());
}
