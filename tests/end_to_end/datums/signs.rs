//! Logs and surveys that count depth or time negative downward.

use super::{converted, with_header, write_well};
use crate::sandbox::{Sandbox, assert_close};

/// Temperatures at 30 degC/km from 0 degC at sea level, and the warnings.
fn temperatures(header: &str, curves: &str, rows: &str, flags: &str) -> (Vec<f64>, String) {
    let sandbox = Sandbox::new();
    write_well(&sandbox, header, curves, rows);
    let operation = "run petrophysics.temperature in.las --surface 0 --gradient 30";
    let ran = sandbox.run(&format!("{operation} --datum sea-level {flags} -o out.las")).ok();
    (sandbox.last_column("out.las"), ran.errors)
}

#[test]
fn a_log_that_counts_negative_downward_is_as_deep_as_its_twin() {
    for (curves, rows, flags) in [
        ("MD.m GR.gAPI", "-1030 50;-2030 50", ""),
        ("TVD.m GR.gAPI", "-1030 50;-2030 50", ""),
        ("TVDSS.m GR.gAPI", "-1000 50;-2000 50", ""),
        ("Z.m GR.gAPI", "-1000 50;-2000 50", ""),
        ("MD.m TVDSS.m", "1100 -1000;2400 -2000", "--curve vertical-depth=TVDSS"),
        ("TWT.ms TVDSS.m", "-900 -1000;-1600 -2000", ""),
    ] {
        let (found, warnings) = temperatures("EKB.M 30", curves, rows, flags);
        assert_close(&found, &[30.0, 60.0], 1e-6);
        assert_eq!(warnings, "", "{curves}");
    }
    let (found, warnings) = temperatures("EKB.M 30", "DEPT.m GR.gAPI", "-1030 50;-2030 50", "");
    assert_close(&found, &[30.0, 60.0], 1e-6);
    assert!(warnings.contains("taken as measured depth"), "{warnings}");
    for range in ["1500..2500", "-2500..-1500", "..-1500"] {
        let (found, _) =
            temperatures("", "TVDSS.m GR.gAPI", "-1000 50;-2000 50", &format!("--depth {range}"));
        assert_close(&found, &[f64::NAN, 60.0], 1e-6);
    }
}

#[test]
fn tops_select_the_rows_of_a_log_that_counts_negative_downward() {
    for (curves, rows) in
        [("MD.m GR.gAPI", "-1030 50;-2030 60"), ("TVDSS.m GR.gAPI", "-1000 50;-2000 60")]
    {
        let sandbox = Sandbox::new();
        write_well(&sandbox, "EKB.M 30", curves, rows);
        sandbox.write("tops.csv", "Name,TVDSS (m)\nAlba,990\nBruma,1990\n");
        sandbox.run("convert in.las out.las --tops tops.csv --zone Bruma").ok();
        assert_close(&sandbox.column("out.las", "GR"), &[60.0], 0.0);
    }
}

#[test]
fn a_log_above_sea_level_keeps_its_sign() {
    let sandbox = Sandbox::new();
    write_well(&sandbox, "EKB.M 1800;EGL.M 1795", "TVDSS.m GR.gAPI", "-1500 50;-1000 50");
    assert_close(
        &converted(&sandbox, "--datum ground", "TVDBML", "earlier"),
        &[295.0, 795.0],
        1e-6,
    );
    write_well(&sandbox, "EKB.M 30;WDEP.M 100", "TVDSS.m GR.gAPI", "-1500 50;-1000 50");
    assert_close(
        &converted(&sandbox, "--datum seabed", "TVDBML", "earlier"),
        &[1400.0, 900.0],
        1e-6,
    );
}

#[test]
fn a_survey_may_count_negative_downward() {
    let sandbox = with_header("m", "EKB.M 30");
    for survey in [
        "MD (m),TVD\n0,0\n2000,-1000\n",
        "MD (m),TVD\n0,0\n-2000,-1000\n",
        "MD (m),INC,AZI,TVD\n0,60,0,0\n-2000,60,0,-1000\n",
        "MD (m),TVDSS\n0,30\n2000,-970\n",
    ] {
        sandbox.write("path.csv", survey);
        assert_close(&converted(&sandbox, "--deviation path.csv", "TVDSS", ""), &[970.0], 1e-6);
    }
}

#[test]
fn a_wells_own_time_may_count_negative_downward() {
    let rows = "1000 500 -900;1050 500 -950;1100 500 -1000";
    let sandbox = Sandbox::with_well("DEPT.m DT.us/m TWT.ms", rows);
    assert_close(&sandbox.curves("tie.time-depth", "", &["TWT"]), &[900.0, 950.0, 1000.0], 1e-6);
}
