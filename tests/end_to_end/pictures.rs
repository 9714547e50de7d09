//! Pictures, from scripts and from the dashboard.

use crate::sandbox::{Sandbox, TRANSFORM};
use crate::terminal::{SMALL, Terminal};

const PNG_SIGNATURE: &[u8] = b"\x89PNG";

fn assert_shows(svg: &str, texts: &[&str]) {
    for text in texts {
        assert!(svg.contains(&format!(">{text}")), "no {text} in the picture");
    }
}

#[test]
fn each_kind_of_plot_is_written() {
    let sandbox = Sandbox::with_demo();
    for (arguments, texts) in [
        ("DEMO-1.las --tracks GR --tracks RHOB,NPHI", &["DEMO-1", "GR", "1.95", "MD"][..]),
        ("DEMO-1.las --depth-axis tvdss --heads heads.csv", &["TVDSS"]),
        ("DEMO-1.las DEMO-2.las --tops tops.csv", &["Correlation", "DEMO-1", "DEMO-2"]),
        (". --crossplot NPHI,RHOB --colour-by well --regression", &["NPHI", "DEMO-8", "y = "]),
        ("DEMO-1.las --histogram GR", &["P90", "cumulative"]),
    ] {
        sandbox.run(&format!("plot {arguments} -o out/plot.svg")).ok();
        assert_shows(&sandbox.read("out/plot.svg"), texts);
    }
    sandbox.run("plot DEMO-1.las DEMO-2.las -o each/").ok();
    assert_eq!(sandbox.names_in("each"), ["DEMO-1.png", "DEMO-2.png"]);
    assert!(std::fs::read(sandbox.path("each/DEMO-1.png")).unwrap().starts_with(PNG_SIGNATURE));
}

#[test]
fn a_plot_that_cannot_be_made_leaves_no_file() {
    let sandbox = Sandbox::with_demo();
    sandbox.run("plot DEMO-1.las -o out/a.pdf").ends(2, &[".png or .svg"]);
    sandbox.run("plot DEMO-1.las --crossplot GR,NOPE -o out/a.png").ends(1, &["NOPE", "RHOB"]);
    sandbox.run("plot . --tops tops.csv --flatten Nope -o out/a.png").ends(1, &["Nope"]);
    assert_eq!(sandbox.names_in("out"), [""; 0]);
}

#[test]
fn an_operations_plots_are_saved_and_listed() {
    let sandbox = Sandbox::with_demo();
    let ran = sandbox
        .run(&format!("{TRANSFORM} DEMO-1.las -o out.las --plots plots --plot-format svg --json"))
        .ok();
    let listed = ran.json()[0]["plots"].as_array().unwrap().clone();
    assert_eq!(listed.len(), sandbox.names_in("plots").len());
    assert_shows(&sandbox.read(listed[0].as_str().unwrap()), &["DT_PS", "DTC"]);
}

#[test]
fn every_view_is_exported_and_the_tracks_match_a_scripts() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["."], SMALL);
    terminal.see(&["gAPI"]);
    for (view, sign, text) in [
        ("t", "zoom", "RHOB"),
        ("c", "DEMO-3", "DEMO-8"),
        ("x", "points", "NPHI"),
        ("H", "P50", "P50"),
        ("v", "zone", "DEPT"),
        ("M", "logged", "DEMO-8"),
        ("i", "STRT", "STRT"),
    ] {
        terminal
            .press(view)
            .see(&[sign])
            .press(&format!("e\x15{view}.svg\r"))
            .see(&[&format!("Wrote {view}.svg")]);
        assert_shows(&sandbox.read(&format!("{view}.svg")), &[text]);
    }
    sandbox.run("plot DEMO-1.las --tops tops.csv -o script.svg").ok();
    assert!(sandbox.read("script.svg") == sandbox.read("t.svg"));
}
