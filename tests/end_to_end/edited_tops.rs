//! Tops that were edited in the dashboard, and the user's later corrections to their file.

use crate::frozen::thawed;
use crate::project::{open, ready, two_wells};
use crate::sandbox::{Ran, Sandbox};
use crate::terminal::{LARGE, Terminal};

const STATISTICS: &str = ":logs.statistics\r";

/// The number of rows in each zone, by the last run of a flow of `logs.statistics`.
fn rows_by_zone(ran: &Ran, well: &str) -> Vec<(String, u64)> {
    let last = ran.json().pop().unwrap();
    let rows = last["report"]["statistics"].as_array().unwrap().iter();
    rows.filter(|row| row["curve"] == "GR" && row["well"] == well && row["zone"] != "all")
        .map(|row| (row["zone"].as_str().unwrap().to_owned(), row["samples"].as_u64().unwrap()))
        .collect()
}

fn zones<const N: usize>(rows: [(&str, u64); N]) -> Vec<(String, u64)> {
    rows.map(|(name, count)| (name.to_owned(), count)).to_vec()
}

fn replay(sandbox: &Sandbox) -> Ran {
    sandbox.run("flow sondeo-work/flow.toml --json").ok()
}

#[test]
fn a_correction_reaches_the_open_dashboard_its_jobs_and_a_replay() {
    let sandbox = two_wells();
    let mut terminal = open(&sandbox);
    terminal.press("tggTCap\r").see(&["add Cap at 1000 in a"]);
    terminal.press(STATISTICS).see(&["--tops"]).press("\r").see(&["Report"]);
    assert_eq!(rows_by_zone(&replay(&sandbox), "a"), zones([("Cap", 5), ("Sand", 15)]));

    sandbox.write("tops.csv", "well,name,top (m)\na,Sand,1008\na,Shale,1015\nb,Sand,1010\n");
    let corrected = zones([("Cap", 8), ("Sand", 7), ("Shale", 5)]);
    assert_eq!(rows_by_zone(&replay(&sandbox).ends(0, &[]), "a"), corrected);
    terminal.see(&["tops.csv changed"]).press("t").see(&["Cap", "Shale"]);
    terminal.press("GNMud\r").see(&["rename Shale to Mud in a"]);
    terminal.press(STATISTICS).see(&["--tops"]).press("\r").see(&["Report"]);
    let table = sandbox.read("sondeo-work/results/002-logs.statistics/statistics.csv");
    assert!(table.contains("a,Sand,GR,gAPI,7,") && table.contains("a,Mud,GR,gAPI,5,"), "{table}");
    assert_eq!(replay(&sandbox).errors, "");
}

#[test]
fn other_tops_take_the_edits_and_a_zone_that_was_added_can_be_named() {
    let sandbox = two_wells();
    open(&sandbox).press("tggTCap\r").see(&["add Cap"]);
    sandbox.write("new/picks.csv", "well,name,top (m)\na,Chalk,1003\n");
    let mut terminal = ready(Terminal::open(&sandbox, &["--tops", "new/picks.csv"], LARGE));
    terminal.see(&["Cap", "Chalk"]).lose("Sand");
    terminal.press(":transform\r\t\t\t\t\tCap").see(&["--zone Cap"]).press("\r");
    terminal.see(&["samples 3"]);
}

#[test]
fn where_both_changed_one_top_the_file_holds_until_the_user_settles_it() {
    let sandbox = two_wells();
    let mut terminal = open(&sandbox);
    terminal.press("tmjj\r").see(&["move Sand to 1007 in a"]);
    terminal.press(STATISTICS).see(&["--tops"]).press("\r").see(&["Report"]).press("t");
    sandbox.write("tops.csv", "well,name,top (m)\na,Sand,1003.5\nb,Sand,1010\n");
    let words = ["move Sand to 1007", "is not applied", "has since put that top at 1003.5"];
    terminal.see(&words);
    assert_eq!(rows_by_zone(&replay(&sandbox).ends(0, &words), "a"), zones([("Sand", 16)]));

    terminal.press("m\r").see(&["move Sand to 1003.5 in a"]).press("k").lose("Done");
    assert!(!terminal.screen().contents().contains("not applied"));
    terminal.press("u").see(&["Undone"]).press("k").see(&words);
}

#[test]
fn tops_that_are_picked_from_nothing_need_no_file() {
    let sandbox = two_wells();
    std::fs::remove_file(sandbox.path("tops.csv")).unwrap();
    let mut terminal = open(&sandbox);
    terminal.press("tGkkTDeep\r").see(&["add Deep at 1017"]);
    terminal.press(":transform\r\t\t\t\t\tDeep").see(&["--zone Deep"]).press("\r");
    terminal.see(&["samples 3"]);
}

#[test]
fn the_projects_table_reads_back_as_the_zones_that_were_shown() {
    let sandbox = two_wells();
    let picks = "a,Viking Gp,1001\na,Draupne Fm,1001\na,Draupne Fm Base,1004\na,Heather Fm,1008\n";
    sandbox.write(
        "tops.csv",
        format!("well,name,top (m)\n{picks}a,Viking Gp Base,1030\nb,Sand,1010\n"),
    );
    let mut terminal = open(&sandbox);
    terminal.press("tGkkTBase Cretaceous\r").see(&["add Base Cretaceous at 1017"]);
    terminal.press("kkkTFault\r").see(&["add Fault at 1014"]);
    terminal.press(STATISTICS).see(&["--tops"]).press("\r").see(&["Report"]);
    let expected = zones([
        ("Viking Gp", 19),
        ("Draupne Fm", 3),
        ("Heather Fm", 6),
        ("Fault", 3),
        ("Base Cretaceous", 3),
    ]);
    assert_eq!(rows_by_zone(&replay(&sandbox), "a"), expected);
    let by_table = "run logs.statistics a.las --tops sondeo-work/tops/002-tops.csv --json";
    assert_eq!(rows_by_zone(&sandbox.run(by_table).ok(), "a"), expected);
}

#[test]
fn a_released_project_takes_corrections_and_keeps_its_files() {
    let sandbox = thawed("0.1.0/project");
    let kept = || ["tops/001-tops.csv", "tops/002-tops.csv"].map(|name| sandbox.read(name));
    let before = (kept(), sandbox.read("history.json"));
    // The table alone still gives its tops, where the user's file is not opened.
    Terminal::open(&sandbox, &["data/DEMO-1.las", "--project", "."], LARGE)
        .see(&["Cap", "Seal", "Sand"]);
    sandbox.write("data/tops.csv", "well,name,top (m)\nDEMO-1,Seal,2252\nDEMO-1,Sand,2253\n");
    let mut terminal = ready(Terminal::open(&sandbox, &["data", "--project", "."], LARGE));
    assert_eq!((kept(), sandbox.read("history.json")), before);
    terminal.press(STATISTICS).see(&["--tops"]).press("\r").see(&["Report"]);
    // Rows lie 0.1524 m apart from Cap at 2250.0336, and Sand was moved to the 27th.
    let ran = sandbox.run("flow flow.toml --json").ok();
    assert_eq!(rows_by_zone(&ran, "DEMO-1"), zones([("Cap", 13), ("Seal", 13), ("Sand", 14)]));
    assert_eq!((kept(), ran.errors.as_str()), (before.0, ""));
}

#[test]
fn a_tied_well_shows_its_edited_tops_on_the_seismic() {
    let sandbox = Sandbox::with_dipping_bed();
    let rows =
        crate::sandbox::rows(20, |row| [1000.0 + 10.0 * row, 50.0 + row, 100.0 + 10.0 * row]);
    sandbox.write_las("a", "DEPT.m GR.gAPI TWT.ms", &rows);
    sandbox.write("heads.csv", "well,x,y\na,400200,6000150\n");
    sandbox.write("tops.csv", "well,name,top (m)\na,Sand,1100\n");
    let mut terminal = open(&sandbox);
    terminal.press("V").see(&["inline 16", "Sand"]).press("tNChalk\r").see(&["rename Sand"]);
    terminal.press("V").see(&["inline 16", "Chalk"]).lose("Sand");
}

#[test]
fn a_damaged_or_newer_file_of_edits_is_refused() {
    let sandbox = two_wells();
    for (text, message) in
        [("{\"version\":1,\"we", "edits to tops"), ("{\"version\":2}", "upgrade")]
    {
        sandbox.write("edits.json", text);
        let ran = sandbox.run("run logs.statistics a.las --tops tops.csv --tops edits.json");
        ran.ends(1, &["edits.json", message]);
    }
}
