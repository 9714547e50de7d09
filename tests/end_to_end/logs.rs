//! The `logs` plugin, on wells whose answers are plain.

use crate::sandbox::{Sandbox, assert_close, figures, rows};

const NULL: f64 = f64::NAN;

/// Irregular, but the same function of depth in every well.
fn beds(depth_m: f64) -> f64 {
    60.0 + 20.0 * (2.1 * depth_m).sin() + 15.0 * (0.77 * depth_m * depth_m / 40.0).cos()
}

#[test]
fn an_edit_changes_only_the_selected_rows_and_keeps_the_original() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 10; 2 20; 3 30");
    let found = sandbox.curves(
        "logs.calculate",
        "--formula GR=GR+1;HALF[v/v]=GR/2 --depth 2..2",
        &["GR", "GR_1", "HALF"],
    );
    assert_close(&found, &[10.0, 21.0, 30.0, 10.0, 20.0, 30.0, NULL, 10.5, NULL], 0.0);
    sandbox
        .run("run logs.calculate in.las --formula DEPT=1 -o bad.las")
        .ends(2, &["the well's index"]);
}

#[test]
fn a_spike_goes_and_a_bed_stays() {
    let bed = |row: f64| if row < 20.0 { 50.0 } else { 90.0 } + row % 2.0;
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI",
        &rows(40, |row| [0.2 * row, if row == 8.0 { 300.0 } else { bed(row) }]),
    );
    let expected: Vec<f64> =
        (0..40).map(|row| if row == 8 { NULL } else { bed(row.into()) }).collect();
    assert_close(
        &sandbox.curves("logs.despike", "--curves GR --replace null", &["GR"]),
        &expected,
        0.0,
    );
    assert_eq!(sandbox.column("out.las", "SPIKE_FLAG").iter().sum::<f64>(), 1.0);
    assert_eq!(sandbox.curves("logs.despike", "--curves GR", &["GR"])[8], 51.0);
}

#[test]
fn smoothing_is_by_depth_in_any_unit_and_direction() {
    let sandbox = Sandbox::with_well("DEPT.ft GR.gAPI", "50 3; 40 -999.25; 30 9; 20 3; 10 30");
    let smoothed = |flags| {
        sandbox.curves("logs.smooth", &format!("--curves GR --window 20ft {flags}"), &["GR"])
    };
    assert_close(&smoothed(""), &[3.0, NULL, 6.0, 14.0, 16.5], 1e-9);
    assert_eq!(smoothed("--method median")[3], 9.0);
    let weight = (-4.5_f64).exp();
    assert_close(
        &smoothed("--method gaussian")[3..4],
        &[(3.0 + 39.0 * weight) / (1.0 + 2.0 * weight)],
        1e-8,
    );
}

#[test]
fn only_short_inner_gaps_are_filled() {
    let sandbox = Sandbox::with_well(
        "DEPT.m X.v/v",
        "0 -999.25; 1 1; 1.5 -999.25; 3 5; 4 -999.25; 5 -999.25; 6 8",
    );
    let found = sandbox.curves("logs.fill", "--curves X --max-gap 2m", &["X", "FILL_FLAG"]);
    assert_close(
        &found,
        &[NULL, 1.0, 2.0, 5.0, NULL, NULL, 8.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0],
        1e-9,
    );
}

#[test]
fn a_shift_is_found_between_rows_and_moves_curves_down() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI SP.mV",
        &rows(400, |row| [0.1 * row, beds(0.1 * row), -beds(0.1 * row + 0.64)]),
    );
    let report = sandbox.report("logs.shift in.las --curves SP --reference GR");
    assert_close(&figures(&report, &["shift", "correlation"]), &[0.64, -1.0], 0.01);
    let by_hand = sandbox.curves("logs.shift", "--curves GR --shift 0.3m", &["GR"]);
    assert_close(&by_hand[..5], &[NULL, NULL, NULL, beds(0.0), beds(0.1)], 1e-6);
    sandbox
        .run("run logs.shift in.las --curves SP --reference GR --max-shift 0.3")
        .ends(1, &["end of the search"]);
    sandbox.run("run logs.shift in.las --curves SP").ends(2, &["--shift or --reference"]);
}

#[test]
fn resampling_keeps_trends_codes_and_gaps_and_does_not_alias() {
    let values = |row: f64| {
        [100.0 - row, if row == 5.0 { NULL } else { 2.0 * row }, row % 2.0, (row / 8.0).floor()]
    };
    let sandbox = Sandbox::with_well("DEPT.ft TREND.m ZIGZAG.m CODE.", &rows(17, values));
    let coarse = sandbox.curves("logs.resample", "--step 4ft", &["DEPT", "CODE"]);
    assert_close(&coarse, &[84.0, 88.0, 92.0, 96.0, 100.0, 2.0, 1.0, 1.0, 0.0, 0.0], 1e-9);
    assert_close(&sandbox.column("out.las", "TREND")[..3], &[32.0, 24.0, 16.0], 1e-9);
    assert_close(&sandbox.column("out.las", "ZIGZAG")[1..4], &[0.5; 3], 1e-9);
    let fine = sandbox.curves("logs.resample", "--step 0.5ft", &["TREND"]);
    assert_close(&fine[19..26], &[13.0, 12.0, NULL, NULL, NULL, 8.0, 7.0], 1e-9);
}

#[test]
fn runs_are_spliced_across_names_and_units() {
    let sandbox = Sandbox::new();
    sandbox.write_las("A-1", "DEPT.m RHOB.g/cm3", "1 2.1; 2 -999.25; 3 2.3; 4 2.4");
    sandbox.write_las(
        "a_1",
        "DEPT.m DEN.kg/m3 GR.gAPI",
        "2 2250 20; 3 2350 30; 4 2450 40; 5 2550 50",
    );
    let report = sandbox.report("logs.splice A-1.las a_1.las -o out.las");
    assert_close(&sandbox.column("out.las", "RHOB"), &[2.1, 2.25, 2.3, 2.4, 2.55], 1e-9);
    assert_close(&sandbox.column("out.las", "GR"), &[NULL, 20.0, 30.0, 40.0, 50.0], 0.0);
    assert_close(
        &figures(&report["joins"][0], &["taken", "overlap", "bias"]),
        &[2.0, 2.0, 0.05],
        1e-9,
    );
    sandbox.report("logs.splice a_1.las A-1.las --at 4 -o out.las");
    assert_close(&sandbox.column("out.las", "RHOB"), &[2.1, NULL, 2.3, 2.45, 2.55], 1e-9);
}

#[test]
fn normalising_undoes_a_tools_gain_and_offset() {
    let sandbox =
        Sandbox::with_well("DEPT.m GR.gAPI RT.ohm.m", &rows(50, |row| [row, beds(row), beds(row)]));
    sandbox.write_las(
        "b",
        "DEPT.m SGR.API ILD.ohm.m",
        &rows(50, |row| [row, 1.3 * beds(row) + 9.0, 3.0 * beds(row).sqrt()]),
    );
    sandbox.report("logs.normalise in.las b.las --curves GR,RT --reference in -o out/");
    for mnemonic in ["SGR", "ILD"] {
        assert_close(&sandbox.column("out/b.las", mnemonic), &sandbox.column("in.las", "GR"), 1e-5);
    }
    sandbox.run("run logs.normalise in.las b.las --reference in -o one.las").ends(2, &["folder"]);
    assert!(!sandbox.path("one.las").exists());
}

#[test]
fn bad_hole_is_unknown_where_it_cannot_be_tested() {
    let sandbox = Sandbox::with_well(
        "DEPT.m CALI.mm DRHO.g/cm3",
        "1 220 0.01; 2 280 0.01; 3 220 -0.2; 4 -999.25 -999.25",
    );
    assert_close(
        &sandbox.curves("logs.bad-hole", "--bit-size 8.5", &["BADHOLE_FLAG"]),
        &[0.0, 1.0, 1.0, NULL],
        0.0,
    );
    sandbox.run("run logs.bad-hole in.las").ends(0, &["want of a bit size"]);
}

#[test]
fn statistics_join_the_parts_of_a_zone() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 2; 2 4; 3 100; 4 -999.25; 5 9");
    sandbox.write("tops.csv", "name,top (m)\nSand,1\nShale,3\nSand,4\n");
    let report = sandbox.report("logs.statistics in.las --tops tops.csv -o out.csv");
    let sand =
        figures(&report["statistics"][1], &["samples", "coverage", "mean", "sd", "p50", "max"]);
    assert_close(&sand, &[3.0, 0.75, 5.0, 13_f64.sqrt(), 4.0, 9.0], 1e-12);
    assert_eq!(sandbox.read("out.csv").lines().count(), 4);
}

#[test]
fn the_quality_report_finds_each_planted_fault() {
    let gamma = |row: f64| match row as u32 {
        10..35 => 44.0,
        50..72 => 2.0 * row,
        80 => -7.0,
        90..93 => NULL,
        _ => beds(row),
    };
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI NPHI.v/v PHIT.%",
        &rows(100, |row| [row.min(98.0), gamma(row), beds(row) / 3.0, beds(row) / 300.0]),
    );
    let table = &sandbox.report("logs.quality in.las")["quality"];
    assert_close(
        &figures(&table[1], &["coverage", "gaps", "impossible", "flat", "straight"]),
        &[0.97, 1.0, 1.0, 25.0, 22.0],
        1e-12,
    );
    let remarks = [0, 1, 2, 3].map(|row| table[row]["remark"].as_str().unwrap());
    assert_eq!(
        remarks,
        ["1 repeated", "", "suspect unit; looks like %", "suspect unit; looks like v/v"]
    );
}

#[test]
fn a_rock_table_pools_the_samples_of_each_class_in_one_unit() {
    let sandbox = Sandbox::new();
    sandbox.write_las(
        "a",
        "DEPT.m VP.m/s ROCK.",
        "1 3000 2; 2 3200 2; 3 -999.25 1; 4 9000 -999.25",
    );
    sandbox.write_las("b", "DEPT.m VP.km/s ROCK.", "1 2.5 1; 2 3.7 2");
    sandbox.report("logs.statistics a.las b.las --curves VP --group-by ROCK --means -o rocks.csv");
    let found = ["class", "VP"].map(|column| sandbox.cells("rocks.csv", column)).concat();
    assert_close(&found, &[1.0, 2.0, 2500.0, 3300.0], 1e-9);
    sandbox.run("run logs.statistics a.las --means").ends(2, &["--means needs --curves"]);
}

#[test]
fn api_numbers_decide_which_runs_are_of_one_well() {
    let sandbox = Sandbox::new();
    for (file, name, api, rows) in [
        ("a", "State 1", "15-191-22591", "1 10; 2 20"),
        ("b", "State 1", "15-191-22592", "3 99; 4 99"),
        ("c", "Run 2", "15191225910000", "3 30; 4 40"),
    ] {
        sandbox.write_las(file, "DEPT.m GR.gAPI", rows);
        let header = format!("WELL. {name} :\nAPI. {api} :");
        let las = format!("{file}.las");
        sandbox.write(&las, sandbox.read(&las).replace(&format!("WELL. {file} :"), &header));
    }
    sandbox.run("run logs.splice a.las b.las c.las -o out/").ends(0, &["has one run"]);
    assert_close(&sandbox.column("out/a.las", "GR"), &[10.0, 20.0, 30.0, 40.0], 0.0);
}

#[test]
fn only_the_curves_that_rest_on_a_prediction_are_marked() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI DT_PS.us/ft",
        &rows(20, |row| [row, 50.0 + row, 90.0 - row]),
    );
    sandbox.report("logs.calculate in.las --formula A=2*DT_PS;B=2*GR;C=A+B -o out.las");
    assert_eq!(sandbox.marked_predicted("out.las", &["A", "B", "C"]), ["A", "C"]);
    sandbox.report("logs.despike in.las --curves GR,DT_PS -o out.las");
    assert_eq!(
        sandbox.marked_predicted("out.las", &["GR", "DT_PS", "SPIKE_FLAG"]),
        ["DT_PS", "SPIKE_FLAG"]
    );
}

#[test]
fn a_splice_is_a_prediction_only_where_it_takes_values_from_one() {
    let sandbox = Sandbox::with_well("DEPT.m DT.us/ft", "1 90; 2 -999.25");
    let second = sandbox.read("in.las").replace("DT.us/ft :", "DT.us/ft : Predicted");
    for (rows, expected) in [("1 80\n2 -999.25", &[][..]), ("1 80\n2 70", &["DT"])] {
        sandbox.write("run.las", second.replace("1 90\n 2 -999.25", rows));
        sandbox.report("logs.splice in.las run.las -o out.las");
        assert_eq!(sandbox.marked_predicted("out.las", &["DT"]), expected);
    }
}
