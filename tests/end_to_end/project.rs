//! What the dashboard keeps in its project: steps, tops and their history.

use crate::sandbox::{Sandbox, assert_close};
use crate::terminal::{LARGE, Terminal};

const FIRST_RESULT: &str = "sondeo-work/results/001-pseudo-sonic.transform";

pub(crate) fn two_wells() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, resistivity) in [("a", 2), ("b", 3)] {
        let rows: Vec<String> =
            (1000..1020).map(|depth| format!("{depth} 50 {resistivity}")).collect();
        sandbox.write_las(name, "DEPT.m GR.gAPI RDEP.ohm.m", &rows.join(";"));
    }
    sandbox.write("tops.csv", "well,name,top (m)\na,Sand,1005\nb,Sand,1010\n");
    sandbox
}

pub(crate) fn open(sandbox: &Sandbox) -> Terminal {
    ready(Terminal::open(sandbox, &[], LARGE))
}

/// Waits until a well is shown and the operations are listed.
pub(crate) fn ready(mut terminal: Terminal) -> Terminal {
    terminal
        .see(&["GR gAPI"])
        .press(":")
        .see(&["attributes.energy"])
        .press("\x03")
        .lose("attributes.energy");
    terminal
}

pub(crate) fn steps(sandbox: &Sandbox) -> usize {
    sandbox.read("sondeo-work/flow.toml").matches("[[step]]").count()
}

#[test]
fn a_step_on_the_marked_wells_is_undone_redone_and_replayed() {
    let sandbox = two_wells();
    let mut terminal = open(&sandbox);
    terminal.press("*:transform\r\t2000").see(&["--a 2000"]).press("\r").see(&["1 of 2", "DT_PS"]);
    terminal.press("u").see(&["Undone", "GR gAPI"]).lose("DT_PS");
    assert_eq!(steps(&sandbox), 0);
    terminal.press("U").see(&["Redone", "DT_PS"]).press(":transform\r").see(&["--a 2000"]);
    let results =
        || ["a", "b"].map(|well| sandbox.last_column(&format!("{FIRST_RESULT}/{well}.las")));
    let by_keys = results();
    std::fs::remove_dir_all(sandbox.path(FIRST_RESULT)).unwrap();
    sandbox.run("flow sondeo-work/flow.toml").ok();
    results()
        .iter()
        .zip(&by_keys)
        .for_each(|(replayed, by_keys)| assert_close(replayed, by_keys, 0.0));
}

#[test]
fn finished_work_survives_a_kill() {
    let sandbox = two_wells();
    let mut terminal = open(&sandbox);
    terminal.press("tggjjTCap\r").see(&["add Cap at 1002"]);
    terminal.press(":transform\r\r").see(&["DT_PS us/ft"]).signal("KILL");
    let mut reopened = open(&sandbox);
    reopened.see(&["DT_PS us/ft", "Cap"]).press("r").see(&["a: pseudo-sonic"]);
    reopened.press("uu").see(&["Undone: add Cap"]);
}

#[test]
fn two_dashboards_keep_each_others_work() {
    let sandbox = two_wells();
    let (mut first, mut second) = (open(&sandbox), open(&sandbox));
    second.press("]").see(&["Sondeo  b", "RDEP 3"]);
    first.press(":transform\r\r");
    second.press(":transform\r\r").see(&["DT_PS us/ft"]);
    first.see(&["DT_PS us/ft"]);
    first.press("tggTOne\r").see(&["add One"]);
    second.press("tggTTwo\r").see(&["add Two"]);
    assert_eq!(steps(&sandbox), 2);
    open(&sandbox).see(&["DT_PS us/ft", "One"]).press("]").see(&[
        "Sondeo  b",
        "DT_PS us/ft",
        "Two",
    ]);
}

#[test]
fn tops_are_flattened_on_moved_and_used_by_jobs() {
    let sandbox = two_wells();
    let (before, mut terminal) = (sandbox.read("tops.csv"), open(&sandbox));
    terminal
        .press("c")
        .see(&["Correlation", "RDEP 2"])
        .press("FSand\r")
        .see(&["flattened on Sand", "MD 1005.00 m"]);
    terminal.press("l").see(&["MD 1010.00 m", "RDEP 3"]);
    terminal.press("mjj\r").see(&["move Sand to 1012 in b"]);
    terminal
        .press(":transform\r\t\t\t\t\tSand")
        .see(&["--zone Sand"])
        .press("\r")
        .see(&["samples 8"]);
    assert_eq!(sandbox.read("tops.csv"), before);
}

#[test]
fn a_top_keeps_its_name_whatever_words_are_in_it() {
    let sandbox = two_wells();
    let mut terminal = open(&sandbox);
    terminal
        .press("tGkTBase Cretaceous\r")
        .see(&["Done"])
        .press("k")
        .lose("Done")
        .see(&["Base Cretaceous"]);
}
