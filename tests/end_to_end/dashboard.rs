//! The dashboard, by keys alone.

pub(crate) mod jobs;

use crate::sandbox::{Sandbox, public};
use crate::terminal::{LARGE, SMALL, Terminal};

/// How many cells of braille have the colour in which `name` is last written.
fn dots_coloured_like(screen: &vt100::Screen, name: &str) -> usize {
    let (rows, columns) = screen.size();
    let cells: Vec<_> = (0..rows)
        .flat_map(|row| (0..columns).filter_map(move |column| screen.cell(row, column)))
        .collect();
    let written = cells
        .windows(name.len())
        .rfind(|run| run.iter().map(|cell| cell.contents()).collect::<String>() == name);
    let is_braille = |cell: &vt100::Cell| {
        cell.contents().starts_with(|c| ('\u{2801}'..='\u{28ff}').contains(&c))
    };
    written.map_or(0, |run| {
        cells.iter().filter(|cell| is_braille(cell) && cell.fgcolor() == run[0].fgcolor()).count()
    })
}

fn first_light(sandbox: &Sandbox, folder: &str, second_well: &str, size: (u16, u16)) {
    let mut terminal = Terminal::open(sandbox, &[folder], size);
    terminal.see(&["Wells (8)", second_well, "RDEP"]).press("j\r").see(&[
        &format!("Sondeo  {second_well}"),
        "RDEP",
        "+ zoom",
    ]);
    terminal.press(":sonic.").see(&[
        "pseudo-sonic.transform",
        "pseudo-sonic.fit",
        "pseudo-sonic.predict",
    ]);
    terminal.press("\x15faust\r").see(&["‹faust›", "1948", "sondeo run pseudo-sonic.transform"]);
    terminal.press("\r").see(&["rms", "max_drift", "DT_PS us/ft", "DTC us/ft"]);
    terminal.press("t").see(&["GR gAPI", "DT_PS"]);
    terminal.until("both curves drawn", |screen| {
        ["DT_PS", "DTC"].iter().all(|name| dots_coloured_like(screen, name) > 4)
    });
    terminal.press("x").see(&["DT_PS (us/ft)", "DTC (us/ft)", "points"]);
    terminal.press("?").see(&["Keys", "Leave"]);
    assert_eq!(terminal.press("?q").ended(), 0);
}

#[test]
fn faust_is_run_seen_and_crossplotted_on_the_demo_field() {
    let sandbox = Sandbox::with_demo();
    [SMALL, LARGE].into_iter().for_each(|size| first_light(&sandbox, ".", "DEMO-2", size));
    sandbox.run("run pseudo-sonic.transform DEMO-2.las -o scripted.las").ok();
    let by_keys = sandbox.last_column("sondeo-work/results/001-pseudo-sonic.transform/DEMO-2.las");
    crate::sandbox::assert_close(&by_keys, &sandbox.last_column("scripted.las"), 0.0);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn faust_is_run_seen_and_crossplotted_on_troll() {
    [SMALL, LARGE]
        .into_iter()
        .for_each(|size| first_light(&Sandbox::new(), &public("wells/troll"), "31/2-7", size));
}

#[test]
fn the_cursor_reads_values_and_a_bad_file_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.m GR.gAPI", "1000 31; 1001 42; 1002 -999.25; 1003 64");
    sandbox.write("b.las", "no log");
    let mut terminal = Terminal::open(&sandbox, &[], SMALL);
    terminal.see(&["GR gAPI"]).press("\rgg").see(&["MD 1000.00 m  GR 31"]);
    terminal.press("j").see(&["MD 1001.00 m  GR 42"]).press("j").see(&["MD 1002.00 m  GR -"]);
    terminal.press("G").see(&["MD 1003.00 m  GR 64"]).press("]").see(&["b.las", "LAS"]);
    assert_eq!(terminal.press("q").ended(), 0);
    assert!(!sandbox.path("sondeo-work").exists());
}

#[test]
fn a_form_refuses_a_bad_value_and_a_fit_feeds_the_prediction() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["."], LARGE);
    terminal
        .see(&["GR gAPI"])
        .press(":")
        .see(&["attributes.energy"])
        .press("transform\r\t-5\r")
        .see(&["-5 is out of range"]);
    terminal
        .press("\x03:sonic.fit\r")
        .see(&["‹all wells (8)›"])
        .press("\r")
        .see(&["validation_rms", "left out"]);
    terminal
        .press("/DEMO-7\r:sonic.predict\r")
        .see(&["--model", "model.json"])
        .press("\r")
        .see(&["DEMO-7: pseudo-sonic", "DT_PS"]);
}

#[test]
fn a_job_that_crashes_or_hangs_takes_nothing_else_down() {
    let sandbox = Sandbox::new();
    sandbox.install("sondeo_faulty_plugin");
    sandbox.write_las("a", "DEPT.m GR.gAPI", "1000 31; 1001 42");
    let mut terminal = Terminal::open(&sandbox, &[], LARGE);
    terminal
        .see(&["GR gAPI"])
        .press(":misbehave")
        .see(&["faulty.misbehave"])
        .press("\r\r")
        .see(&["panicked: deliberate"]);
    terminal.press(":misbehave\rl").see(&["‹abort›"]).press("\r").see(&["the job crashed"]);
    terminal.press(":misbehave\r").see(&["‹abort›", "spin"]);
    terminal
        .press("l")
        .see(&["‹spin›"])
        .press("\r")
        .see(&["50% spinning"])
        .press("\x03")
        .see(&["is cancelled"]);
    assert_eq!(terminal.press("q").ended(), 0);
    assert_eq!(sandbox.names_in("sondeo-work/results"), [""; 0]);
}

#[test]
fn a_signal_gives_the_terminal_back() {
    for (signal, status) in [("HUP", 129), ("INT", 130), ("TERM", 143)] {
        let sandbox = Sandbox::new();
        assert_eq!(
            Terminal::open(&sandbox, &[], SMALL).see(&["no wells here"]).signal(signal).ended(),
            status
        );
    }
}

#[test]
fn the_screen_follows_the_terminals_size() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["."], SMALL);
    terminal
        .see(&["Wells (8)"])
        .press("\r")
        .until("the browser giving way", |screen| !screen.contents().contains("Wells (8)"));
    terminal.resize(LARGE.0, LARGE.1).see(&["Wells (8)", "RHOB g/cm3"]);
}

#[test]
fn it_leaves_when_its_terminal_goes_away_without_a_signal() {
    use std::io::Read;
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 10; 2 20");
    let pty = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    // The time limit only ends a failing test.
    let mut command = portable_pty::CommandBuilder::new("timeout");
    command.args(["--foreground", "--signal=KILL", "60", crate::sandbox::PROGRAM, "in.las"]);
    command.cwd(sandbox.path(""));
    command.set_controlling_tty(false);
    let mut child = pty.slave.spawn_command(command).unwrap();
    let (mut screen, mut drawn) = (pty.master.try_clone_reader().unwrap(), Vec::new());
    while !String::from_utf8_lossy(&drawn).contains("gAPI") {
        let mut bytes = [0; 4096];
        let count = screen.read(&mut bytes).unwrap();
        drawn.extend(&bytes[..count]);
    }
    // Once at rest it draws nothing, so no failed frame ends it first.
    std::thread::sleep(std::time::Duration::from_secs(1));
    drop((screen, pty));
    let status = child.wait().unwrap().exit_code();
    assert!([128 + 1, 1].contains(&status), "{status}");
}
