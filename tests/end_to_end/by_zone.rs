//! Parameters that differ by well, zone and depth.

use crate::sandbox::{Sandbox, assert_close};

const EVALUATE: &str = "petrophysics.evaluate";

/// Every row has a gamma ray of 60, so VSH is 60 over the --gr-shale that holds there.
fn field() -> Sandbox {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI RHOB.g/cm3",
        "10 60 2.3; 20 60 2.3; 30 60 2.3; 40 60 2.3",
    );
    sandbox.write(
        "tops.csv",
        "well,name,top (m),base (m)\nin,Big Gp,20,45\nin,Small Fm,30,40\nother,Absent Fm,1,2\n",
    );
    sandbox
}

fn shale(sandbox: &Sandbox, flags: &str) -> Vec<f64> {
    sandbox.curves(EVALUATE, &format!("--tops tops.csv --gr-sand 0 {flags}"), &["VSH"])
}

#[test]
fn the_thinnest_place_wins_whatever_the_order() {
    let sandbox = field();
    for values in ["100,Big=120,Small=200,Absent=1", "small=200,big=120,100"] {
        assert_close(
            &shale(&sandbox, &format!("--gr-shale {values}")),
            &[0.6, 0.5, 0.3, 0.5],
            1e-9,
        );
    }
    assert_close(
        &shale(&sandbox, "--gr-shale 100,in:=150,other:=1,130ft..140ft=300,IN:Small=200,Small=600"),
        &[0.4, 0.4, 0.3, 0.2],
        1e-9,
    );
}

#[test]
fn a_choice_may_differ_too_and_brings_its_own_parameters() {
    let found = shale(&field(), "--gr-shale 120 --shale Small=stieber --stieber 2");
    assert_close(&found, &[0.5, 0.5, 1.0 / 3.0, 0.5], 1e-9);
}

#[test]
fn a_table_gives_the_same_and_typed_values_win() {
    let sandbox = field();
    sandbox.write("zones.csv", "Well,Zone,Top (ft),Base (ft),GR_shale,colour\n,Big,,,120,\nin,Small,,,200,red\nin,,0,50,150,\n");
    assert_close(
        &shale(&sandbox, "--by-zone zones.csv --gr-shale 100"),
        &[0.4, 0.5, 0.3, 0.5],
        1e-9,
    );
    assert_close(
        &shale(&sandbox, "--by-zone zones.csv --gr-shale Big=600"),
        &[0.4, 0.1, 0.3, 0.1],
        1e-9,
    );
    assert!(sandbox.read("out.las").contains("Big=120,in:Small=200"));
    sandbox
        .run(&format!("run {EVALUATE} in.las --tops tops.csv --by-zone zones.csv --gr-sand 0"))
        .ends(0, &["the column colour is not used"]);
}

#[test]
fn a_slip_is_never_passed_over() {
    let sandbox = field();
    sandbox.write("bad.csv", "zone,rw\nBig,0.1\nSmall,-1\n");
    for (flags, status, message) in [
        ("--tops tops.csv --rw 0.1,Smal=0.2", 2, "no well has a zone Smal"),
        ("--rw 0.1,Small=0.2", 2, "add --tops"),
        ("--rw 0,05", 2, "both for everywhere"),
        ("--rw 0.1,1..2=-3", 2, "out of range"),
        ("--tops tops.csv --by-zone bad.csv", 1, "line 3"),
        ("--gr-sand 0 --gr-shale 100,inn:=120", 0, "values for other wells, and none for in"),
    ] {
        sandbox.run(&format!("run {EVALUATE} in.las {flags}")).ends(status, &[message]);
    }
}
