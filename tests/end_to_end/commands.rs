//! `info`, `plot` and `demo`.

use std::process::Stdio;

use serde_json::json;

use crate::sandbox::{Ran, Sandbox};

#[test]
fn info_gives_the_keys_that_scripts_rely_on() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.m GR.gAPI", "10 30; 11 -999.25; 12 50");
    let info = &sandbox.run("info a.las --json").ok().json()[0];
    let expected = json!({"kind": "well", "name": "a", "rows": 3, "first_index": 10.0, "last_index": 12.0, "warnings": []});
    let gamma_ray = json!({"name": "GR", "unit": "gAPI", "family": "gamma-ray", "numeric": true,
        "non_null": 2, "min": 30.0, "max": 50.0, "sum": 80.0});
    for (found, expected) in [(info, expected), (&info["curves"][1], gamma_ray)] {
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&found[key], value, "{key}"));
    }
}

#[test]
fn control_characters_in_a_file_never_reach_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a\x1b[2J\u{9b}", "DEPT.m G\x1bR\u{9b}.\x07", "10 30; 11 40");
    for command in ["info .", "info . --json", "plot .", "run pseudo-sonic.transform ."] {
        let ran = sandbox.run(command);
        let shown = ran.output + &ran.errors;
        assert!(
            shown.contains("[2J") && !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{command}: {shown:?}"
        );
    }
}

#[test]
fn a_plot_has_the_conventional_headers_at_the_asked_size() {
    let sandbox = Sandbox::with_demo();
    let plot =
        sandbox.run("plot DEMO-5.las --width 160 --height 30 --depth 2000m..2200m").ok().output;
    assert!(plot.lines().count() == 30 && plot.lines().all(|line| line.chars().count() <= 160));
    let headers = plot.split_whitespace().collect::<Vec<_>>().join(" ");
    for header in [
        "0 GR gAPI 150",
        "MD ft",
        "0.2 ILD ohm.m 2000",
        "1.95 DEN g/cm3 2.95",
        "0.45 NEU v/v -0.15",
        "140 DT us/ft 40",
    ] {
        assert!(headers.contains(header), "no {header} in\n{plot}");
    }
    assert!(plot.contains("7000") && !plot.contains("8000"), "{plot}");
    assert!(
        sandbox.run("plot DEMO-1.las --crossplot NPHI,RHOB").ok().output.contains("RHOB (g/cm3)")
    );
    sandbox.run("plot DEMO-1.las --tracks GR,NOPE").ends(1, &["NOPE", "RDEP"]);
}

#[test]
fn the_demo_has_two_wells_without_a_sonic_and_keeps_changed_files() {
    let sandbox = Sandbox::with_demo();
    let wells = sandbox.run("info DEMO-1.las . --json").ok().json();
    let wells: Vec<_> = wells.iter().filter(|info| info["kind"] == "well").collect();
    let has_sonic = |well: &&&serde_json::Value| {
        well["curves"].as_array().unwrap().iter().any(|curve| curve["family"] == "sonic")
    };
    assert_eq!((wells.len(), wells.iter().filter(has_sonic).count()), (8, 6));
    assert!(wells.iter().all(|well| well["warnings"] == json!([])));

    sandbox.write("tops.csv", "mine");
    sandbox.run("demo .").ends(0, &["no terminal"]);
    assert_eq!(sandbox.read("tops.csv"), "mine");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.m GR.gAPI", "10 30; 11 40");
    for command in ["info a.las", "plot a.las", "plugins"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Ran::of(sandbox.command(command).stdout(Stdio::from(writer))).ok().errors, "");
    }
}
