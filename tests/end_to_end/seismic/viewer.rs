//! The dashboard's seismic view.

use super::dipping_ms;
use crate::sandbox::{Sandbox, assert_close};
use crate::terminal::Terminal;

const SIZE: (u16, u16) = (130, 40);

fn open(sandbox: &Sandbox) -> Terminal {
    let mut terminal = Terminal::open(sandbox, &["."], SIZE);
    terminal
        .see(&["dip.sgy: inline 16", "amplitude"])
        .press(":")
        .see(&["attributes.track"])
        .press("\x03")
        .lose("attributes.track");
    terminal
}

#[test]
fn the_readout_follows_the_cursor_through_every_cut() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.write("heads.csv", "well,x,y\nA-1,400050,6000050\nB-2,400400,6000200\n");
    let mut terminal = open(&sandbox);
    // The bed lies at 160 ms there, and 1.5 ms deeper on the next inline.
    let on_bed = "amplitude 1  inline 14, crossline 102  160 ms  x 400050 y 6000100";
    terminal.press("gd14:102:160\r").see(&["dip.sgy: inline 14", on_bed]);
    terminal.press("n").see(&["dip.sgy: inline 15", "amplitude 0.9588"]);
    terminal.press("Nsx").see(&["dip.sgy: crossline 102", on_bed]);
    terminal.press("st").see(&["slice at 160 ms", on_bed, "A-1"]);
    terminal.press("k").see(&["inline 15, crossline 102"]);
    terminal.press("b\r").see(&["21 Hz", "42 Hz"]).press("b").lose("21 Hz");
    terminal.press("swA-1,B-2\r").see(&["through A-1, B-2", "distance"]);
    terminal.press("fR))").see(&["frequency (Hz)", "polarity reversed", "gain 2"]);
    terminal.press("sg").see(&["it is a stack"]);
    terminal.press(":instantaneous\renvelope\r").see(&["dead_traces"]);
    terminal.press("Vgd14:102:160\r").see(&["amplitude 1  envelope 1  inline 14"]);
    terminal.press("e\r").see(&["Wrote"]);
    assert_eq!(sandbox.names_in("sondeo-work/pictures"), ["seismic-1.panel.png", "seismic-1.png"]);
}

#[test]
fn picks_snap_join_track_and_come_back() {
    let sandbox = Sandbox::with_dipping_bed();
    let mut terminal = open(&sandbox);
    terminal.press("gd16:102:160\rpbed\r ").see(&["Picking bed: 1 picks, snapping to peak"]);
    terminal
        .press("gd16:110:176\r ")
        .see(&["9 picks"])
        .press("\x7f")
        .see(&["8 picks"])
        .press("u")
        .see(&["9 picks"]);
    terminal.press("T").see(&["attributes.track", "001-bed.csv"]);
    let truth: Vec<f64> = (2..=10).map(|across| dipping_ms([6, across])).collect();
    assert_close(&sandbox.cells("sondeo-work/picks/001-bed.csv", "z"), &truth, 0.1);
    terminal.press("\r").see(&["coverage 100"]).press("V").see(&["bed-tracked"]);
    terminal
        .press("shbed-tracked\r")
        .see(&["along bed-tracked"])
        .press("n")
        .see(&["4 ms below bed-tracked"]);

    // Leaving saves what is in hand.
    terminal
        .press("siFmain\rgd16:104:100\r gd16:106:300\r n ")
        .see(&["3 points on 2 sticks"])
        .press("\x03");
    assert_eq!(terminal.ended(), 0);
    let fault = |column| sandbox.cells("sondeo-work/picks/002-main.csv", column);
    assert_eq!(
        [fault("stick"), fault("inline"), fault("z")],
        [[1.0, 1.0, 2.0], [16.0, 16.0, 17.0], [100.0, 300.0, 300.0]]
    );
    let mut terminal = open(&sandbox);
    terminal
        .see(&["bed", "main"])
        .press("u")
        .see(&["Undone: pick main"])
        .press("l")
        .lose("main")
        .press("U")
        .press("l")
        .see(&["main"]);
}

#[test]
fn a_users_horizon_is_edited_as_a_copy() {
    let sandbox = Sandbox::with_dipping_bed();
    let table = "inline,crossline,twt\n16,110,179\n17,110,180.5\n";
    sandbox.write("horizons/top.csv", table);
    open(&sandbox).press("p\x1b[B\r").see(&["Picking top: 2 picks"]).press("D\r").see(&["Saved"]);
    assert_eq!(
        (
            sandbox.read("horizons/top.csv").as_str(),
            sandbox.cells("sondeo-work/picks/001-top.csv", "z")
        ),
        (table, vec![180.5])
    );
}

#[test]
fn a_read_that_hangs_leaves_the_keys_alive() {
    let sandbox = Sandbox::with_dipping_bed();
    // Opening a pipe waits for a writer, and none comes.
    assert!(
        std::process::Command::new("mkfifo").arg(sandbox.path("slow")).status().unwrap().success()
    );
    let mut terminal = open(&sandbox);
    terminal.press("aslow\rn").see(&["inline 17"]).press("q");
    assert_eq!(terminal.ended(), 0);
}

#[test]
fn one_key_sends_pixels_in_the_terminals_own_way() {
    let sandbox = Sandbox::with_dipping_bed();
    // What each terminal answers of its graphics and its cells, and how its pictures start.
    for (answer, chosen, name, start) in [
        ("\x1b_Gi=31;OK\x1b\\\x1b[?62c", "", "Kitty", "a=T"),
        ("\x1b[?62;4c", "", "Sixel", "\x1bP"),
        ("\x1b[?62c", "iterm2", "Iterm2", "\x1b]1337;File="),
        ("\x1b[?62c", "", "offers no kitty", ""),
    ] {
        let variables = [("SONDEO_PIXELS", chosen), ("TERM_PROGRAM", ""), ("LC_TERMINAL", "")];
        let mut terminal = Terminal::open_with(&sandbox, &["."], SIZE, &variables);
        terminal
            .see(&["amplitude"])
            .press("I")
            .receive("\x1b[5n")
            .press(&format!("{answer}\x1b[6;10;5t\x1b[0n"));
        terminal
            .see(&[name])
            .receive(start)
            .press("j")
            .see(&["TWT (ms)"])
            .press("n")
            .see(&["inline 17"]);
    }
}

#[test]
fn no_way_of_showing_seismic_panics_at_any_size() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.run("run attributes.instantaneous dip.sgy --attribute phase -o phase.sgy").ok();
    let mut terminal = open(&sandbox);
    terminal.press("faphase.sgy\r").see(&["phase (rad)"]);
    for (columns, rows) in [(1, 1), (9, 5), (90, 6), (12, 40), (30, 9), SIZE] {
        terminal.resize(columns, rows);
        for keys in ["w", "A", "w", "++++", "st", "A", "b\r", "bw_", "Gsi"] {
            terminal.redraw_by(keys);
        }
    }
    assert_eq!(terminal.see(&["amplitude"]).press("q").ended(), 0);
}
