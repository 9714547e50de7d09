//! Jobs that run and end while the user goes on working.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_close};
use crate::terminal::Terminal;

const SIZE: (u16, u16) = (140, 40);
/// In the title bar while a job runs.
pub(crate) const RUNNING: &str = "ctrl-c cancels";

/// Installs a shell script as a plugin. It runs `on_run` for any operation. While there is a file
/// called `hold` it does not declare itself, and so holds up every job, of whichever plugin.
fn install_script(sandbox: &Sandbox, name: &str, operation: &Value, on_run: &str) {
    let declaration =
        json!({"name": name, "version": "1", "summary": "A test", "operations": [operation]});
    let answer = json!({"abi": 1, "declaration": declaration, "datasets": []});
    let script = format!(
        r#"#!/bin/sh
read -r request
case "$request" in
*declare*) while [ -e hold ]; do sleep 0.05; done; echo '{answer}' >&0 ;;
*) {on_run} ;;
esac
"#
    );
    let path = format!("plugins/sondeo-plugin-{name}");
    sandbox.write(&path, script);
    std::fs::set_permissions(sandbox.path(&path), PermissionsExt::from_mode(0o755)).unwrap();
}

/// The dashboard on the sandbox's folder, with its operations listed and its jobs free to be held.
pub(crate) fn open(sandbox: &Sandbox) -> Terminal {
    let idle = json!({"name": "idle", "summary": "Does nothing", "inputs": [], "outputs": []});
    install_script(sandbox, "gate", &idle, r#"echo '{"call":"done","datasets":[]}' >&0"#);
    let mut terminal = Terminal::open(sandbox, &["."], SIZE);
    terminal
        .see(&["gAPI"])
        .press(":gate.")
        .see(&["Does nothing"])
        .press("\x03")
        .lose("Does nothing");
    terminal
}

/// Starts a job by `start`, presses `meanwhile` and sees `sign`, and then lets the job end.
#[track_caller]
fn during_a_job(
    sandbox: &Sandbox,
    terminal: &mut Terminal,
    start: &str,
    meanwhile: &str,
    sign: &str,
) {
    sandbox.write("hold", "");
    terminal.press(start).see(&[RUNNING]).press(meanwhile).see(&[sign]);
    std::fs::remove_file(sandbox.path("hold")).unwrap();
    terminal.lose(RUNNING);
}

/// Wells `a` and `b`, of five samples and with one top.
fn small_wells() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = "1000 30 2.1 0.1 2 99; 1001 60 2.2 0.2 3 95; 1002 90 2.3 0.3 4 91; 1003 120 2.4 0.4 5 87; 1004 140 2.5 0.5 6 83";
    for well in ["a", "b"] {
        sandbox.write_las(well, "DEPT.m GR.gAPI RHOB.g/cm3 NPHI.v/v RDEP.ohm.m DTC.us/ft", rows);
    }
    sandbox.write("tops.csv", "well,name,top (m)\na,Sand,1001\nb,Sand,1001\n");
    sandbox
}

const FAUST: &str = ":transform\r\r";

#[test]
fn a_polygon_outlasts_a_job_that_would_change_the_crossplots_axes() {
    let sandbox = small_wells();
    let mut terminal = open(&sandbox);
    // The pen starts in the middle, on the third sample.
    during_a_job(&sandbox, &mut terminal, FAUST, "xpHK LL ", "space corner");
    terminal.see(&["space corner", "transform is done"]).press("JJ HH \r");
    terminal.see(&["• DT_PS", "1 inside the polygon", "RHOB (g/cm3)"]);
    terminal.press("r").see(&["max_drift"]).lose("is done");
}

#[test]
fn a_top_in_hand_a_prompt_marks_and_the_cursor_outlast_a_job() {
    let sandbox = small_wells();
    let mut terminal = open(&sandbox);
    during_a_job(&sandbox, &mut terminal, FAUST, "tmj", "MD 1002.00 m");
    terminal.see(&["Moving Sand"]).press("j\r").see(&["move Sand to 1003 in a"]);
    during_a_job(&sandbox, &mut terminal, FAUST, "ggTCa", "› Ca");
    terminal.press("p\r").see(&["add Cap at 1000 in a"]);
    during_a_job(&sandbox, &mut terminal, FAUST, "jj", "MD 1002.00 m");
    terminal.press("j").see(&["MD 1003.00 m  GR 120"]);
    during_a_job(&sandbox, &mut terminal, FAUST, "\t ", "* a");
    terminal.press(" ").see(&["* a", "* b"]);
}

#[test]
fn a_form_that_was_open_when_a_job_ended_starts_from_its_result() {
    let sandbox = small_wells();
    let mut terminal = open(&sandbox);
    during_a_job(&sandbox, &mut terminal, FAUST, ":gardner\r", "sondeo run rock-physics.gardner");
    terminal.press("\r").see(&["‹ ", "rock-physics.gardner"]).lose(RUNNING);
    assert_eq!(
        sandbox.column("sondeo-work/results/002-rock-physics.gardner/a.las", "DT_PS").len(),
        5
    );
}

#[test]
fn picks_and_a_polygon_on_the_map_outlast_a_job() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = open(&sandbox);
    terminal.press("0").see(&["•DEMO-8", "inline 150"]);
    during_a_job(&sandbox, &mut terminal, FAUST, "p LL ", "space corner");
    terminal.press("JJ\rlead\r").see(&["001-lead.csv"]);
    assert_eq!(sandbox.cells("sondeo-work/polygons/001-lead.csv", "x").len(), 3);
    terminal.press("V").see(&["amplitude"]);
    during_a_job(&sandbox, &mut terminal, FAUST, "Fmain\r ", "1 points");
    terminal.press("jj ").see(&["2 points on 1 sticks"]);
}

#[test]
fn a_failure_waits_to_be_seen_and_what_a_plugin_prints_is_no_part_of_it() {
    let sandbox = small_wells();
    let refuse = json!({"name": "refuse", "summary": "Fails", "inputs": [], "outputs": []});
    let failure = json!({"call": "fail", "cause": "no luck", "remedy": "pray", "datasets": []});
    install_script(
        &sandbox,
        "noisy",
        &refuse,
        &format!("echo 'error: noise'; echo '{failure}' >&0"),
    );
    let mut terminal = open(&sandbox);
    during_a_job(&sandbox, &mut terminal, ":noisy.refuse\r\r", "tgg", "MD 1000.00 m");
    terminal.press("j").see(&["MD 1001.00 m", "noisy.refuse failed: r shows the result"]);
    let screen = terminal.press("r").see(&["no luck; try: pray"]).screen().contents();
    assert!(!screen.contains("noise"), "{screen}");
}

#[test]
fn nudges_add_up_while_a_job_runs() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = open(&sandbox);
    terminal
        .press(":tie.well\r")
        .see(&["./checkshots.csv"])
        .press("\r")
        .see(&["shift -1 ms, phase -3°"]);
    let steps = || sandbox.read("sondeo-work/flow.toml").matches("[[step]]").count();
    // The list of keys shows that those before it have been taken.
    during_a_job(&sandbox, &mut terminal, "<", "<<..,>.<?", "Keys");
    terminal.press("?").see(&["shift 1 ms, phase -33°"]);
    assert_eq!((steps(), sandbox.names_in("sondeo-work/results").len()), (1, 2));

    // So does one that comes while another plugin's job runs.
    during_a_job(&sandbox, &mut terminal, ":gate.idle\r\r", ">?", "Keys");
    let phases = |line: &str| line.split_once("phase = ")?.1.trim_matches('"').parse().ok();
    let flow = sandbox.read("sondeo-work/flow.toml");
    assert_close(&[flow.lines().filter_map(phases).next_back().unwrap()], &[-23.0], 0.5);
}

#[test]
fn in_house_plugins_chain_by_the_products_that_they_declare() {
    let sandbox = small_wells();
    let table = |name: &str, product| json!({"name": name, "kind": "table", "help": "", "product": product});
    let outputs = [table("log", None), table("trend", Some("depth-trend"))];
    let fit = json!({"name": "fit", "summary": "Fits", "inputs": [], "outputs": outputs});
    let emit = |slot| {
        let columns = [json!({"name": "a", "unit": "", "texts": ["b"]})];
        let table =
            json!({"kind": "table", "slot": slot, "name": "", "json": "{}", "columns": columns});
        format!("echo '{}' >&0; ", json!({"call": "emit", "datasets": [table]}))
    };
    let run = emit("log") + &emit("trend") + r#"echo '{"call":"done","datasets":[]}' >&0"#;
    install_script(&sandbox, "maker", &fit, &run);
    let inputs = [table("guide", Some("depth-trend")), table("fit", Some("other"))];
    let apply = json!({"name": "apply", "summary": "Applies", "inputs": inputs, "outputs": []});
    install_script(&sandbox, "taker", &apply, ":");
    let mut terminal = open(&sandbox);
    terminal.press(":maker.fit\r\r").see(&["wrote"]).press(":taker.apply\r");
    let screen = terminal.see(&["sondeo run taker.apply", "001-maker.fit/trend.csv"]).screen();
    assert!(!screen.contents().contains("--fit"), "{}", screen.contents());
}

#[test]
fn a_low_frequency_model_goes_to_whichever_input_declares_it_and_to_no_namesake() {
    let sandbox = Sandbox::with_demo();
    let volume = |name: &str, product| json!({"name": name, "kind": "volume", "help": "", "product": product});
    let inputs = [
        volume("stack", None),
        volume("prior", Some("low-frequency-model")),
        volume("start", None),
    ];
    let invert = json!({"name": "invert", "summary": "Inverts", "inputs": inputs, "outputs": []});
    install_script(&sandbox, "ours", &invert, ":");
    let mut terminal = open(&sandbox);
    terminal.press(" :inversion.start-model\r\r").see(&["wrote"]);
    terminal.press(":inversion.post-stack\r").see(&["--start sondeo-work/results/001-"]);
    let screen =
        terminal.press("\x03:ours.invert\r").see(&["--prior sondeo-work/results/001-"]).screen();
    assert!(!screen.contents().contains("--start"), "{}", screen.contents());
}
