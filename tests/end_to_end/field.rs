//! Pseudo-sonics across a field, and the maps that they feed.

use std::path::Path;

use serde_json::Value;

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};

/// A well at 10,000 ft and below, whose sonic follows its row and resistivity.
fn write_well(
    sandbox: &Sandbox,
    name: &str,
    resistivity: impl Fn(f64) -> f64,
    slowness: impl Fn(f64, f64) -> f64,
) {
    let row = |row: f64| [1e4 + 10.0 * row, resistivity(row), slowness(row, resistivity(row))];
    sandbox.write_las(name, "DEPT.ft RDEP.ohm.m DT.us/ft", &rows(200, row));
}

fn wavy(row: f64) -> f64 {
    (1.0 + (0.7 * row).sin()).exp()
}

fn faust(a: f64, m: f64) -> impl Fn(f64, f64) -> f64 {
    move |row, resistivity| 1e6 / a / ((1e4 + 10.0 * row) * resistivity).powf(1.0 / m)
}

#[test]
fn halfway_between_two_wells_the_mapped_law_is_their_geometric_mean() {
    let sandbox = Sandbox::new();
    let (west, east) = (faust(2000.0, 6.0), faust(4500.0, 12.0));
    write_well(&sandbox, "W", wavy, &west);
    write_well(&sandbox, "E", wavy, &east);
    write_well(&sandbox, "N", wavy, |_, _| f64::NAN);
    sandbox.write("heads.csv", "well,x,y\nW,1000,1000\nE,3000,1000\nN,2000,1500\n");
    sandbox.write("far.csv", "well,x,y\nN,902000,1500\n");
    let predict = "pseudo-sonic.predict N.las --model model.json -o out.las";
    let expected: Vec<f64> = (0..200)
        .map(f64::from)
        .map(|row| (west(row, wavy(row)) * east(row, wavy(row))).sqrt())
        .collect();
    let fit = "pseudo-sonic.fit W.las E.las --heads heads.csv --law faust --coefficients mapped -o model.json";
    for interpolation in ["kriging", "idw"] {
        let report = sandbox.report(&format!("{fit} --interpolation {interpolation}"));
        assert_close(&figures(&report["wells"][1], &["a", "m"]), &[4500.0, 12.0], 1e-3);
        sandbox.report(&format!("{predict} --heads heads.csv"));
        assert_close(&sandbox.column("out.las", "DT_PS"), &expected, 1e-5);
    }
    sandbox.report(&format!("{fit} --direct"));
    assert_close(
        &figures(
            &sandbox.report(&format!("{predict} --heads heads.csv")),
            &["a", "m", "extrapolated"],
        ),
        &[3250.0, 9.0, 0.0],
        1e-3,
    );
    sandbox.run(&format!("run {predict}")).ends(0, &["no position"]);
    assert_eq!(sandbox.report(&format!("{predict} --heads far.csv"))["extrapolated"], 200);
}

#[test]
fn zones_and_a_cap_are_found_where_the_rock_has_them() {
    let sandbox = Sandbox::new();
    // Above 10 ohm.m, resistivity is gas and says nothing more of velocity.
    let with_gas = |row: f64| if (150.0..160.0).contains(&row) { 80.0 } else { wavy(row) };
    let zoned = |row: f64, resistivity: f64| if row < 100.0 { 130.0 } else { 90.0 } / resistivity.min(10.0).powf(0.15);
    let mut tops = "well,name,top (ft)\n".to_owned();
    for name in ["A", "B", "C", "D"] {
        write_well(&sandbox, name, with_gas, zoned);
        tops += &format!(
            "{name},Soft Fm,10000\n{name},{},11000\n",
            if name == "D" { "HARD" } else { "Hard Fm" }
        );
    }
    sandbox.write("tops.csv", tops);
    let report = sandbox
        .report("pseudo-sonic.fit A.las B.las C.las --tops tops.csv --pull 0.01 -o model.json");
    assert_eq!(
        (&report["zonation"], &report["cap"], &report["coefficients"]),
        (&"formation".into(), &10.0.into(), &"pooled".into())
    );
    assert_close(&figures(&report, &["validation_rms", "reselected_rms"]), &[0.0; 2], 0.01);
    let candidates = report["candidates"].as_array().unwrap();
    assert_eq!(
        [&candidates[0], &candidates[candidates.len() - 1]].map(|row| &row["validation_rms"]),
        [&report["validation_rms"], &report["faust_rms"]]
    );

    let predict = "pseudo-sonic.predict D.las --model model.json -o out.las";
    assert_close(
        &figures(
            &sandbox.report(&format!("{predict} --tops tops.csv")),
            &["rms", "hydrocarbons", "extrapolated"],
        ),
        &[0.0, 10.0, 0.0],
        0.01,
    );
    assert_eq!(sandbox.column("out.las", "DT_PS_FLAG")[149..151], [0.0, 2.0]);
    sandbox.run(&format!("run {predict}")).ends(0, &["200 of 200 samples lie in none"]);
    let [low, high, measured] =
        ["DT_PS_P10", "DT_PS_P90", "DT"].map(|name| sandbox.column("out.las", name));
    let covered = (0..200).filter(|&row| (low[row]..=high[row]).contains(&measured[row])).count();
    assert!((155..=165).contains(&covered), "{covered}");
    sandbox
        .run("run pseudo-sonic.fit A.las B.las --tops tops.csv --zonation group")
        .ends(2, &["formation"]);
}

#[test]
fn a_left_out_well_has_no_say_in_its_cap() {
    let sandbox = Sandbox::new();
    let with_gas = |row: f64| if row < 40.0 { 80.0 } else { wavy(row) };
    write_well(&sandbox, "GAS", with_gas, |_, resistivity| {
        100.0 / resistivity.min(10.0).powf(0.15)
    });
    for name in ["A", "B", "C"] {
        write_well(&sandbox, name, wavy, |_, resistivity| 100.0 / resistivity.powf(0.15));
    }
    // The other wells see no need of a cap, so that well misses 40 samples by 70.79 less 51.83.
    let report = sandbox.report("pseudo-sonic.fit GAS.las A.las B.las C.las --law smith");
    assert_close(&figures(&report, &["cap"]), &[10.0], 0.0);
    assert_close(
        &figures(&report["wells"][0], &["validation_rms"]),
        &[18.97 * (40.0_f64 / 199.0).sqrt()],
        0.01,
    );
}

#[test]
fn another_datum_a_slanted_bore_and_an_earlier_band_do_not_pass_unseen() {
    let sandbox = Sandbox::new();
    ["A", "B"].into_iter().for_each(|name| write_well(&sandbox, name, wavy, faust(2000.0, 6.0)));
    sandbox.write("heads.csv", "well,kb (m),water depth (m)\nA,25,100\nB,25,100\n");
    sandbox.report("pseudo-sonic.fit A.las B.las --heads heads.csv --datum seabed -o model.json");
    let predict =
        "run pseudo-sonic.predict A.las --heads heads.csv --model model.json -o banded.las --datum";
    sandbox.run(&format!("{predict} sea-level")).ends(1, &["other than sea level"]);
    sandbox.run(&format!("{predict} seabed")).ok();
    sandbox.run("run pseudo-sonic.transform banded.las -o again.las").ends(0, &["DT_PS_1_P10"]);
    assert!(
        !sandbox.read("again.las").lines().any(|line| line.trim_start().starts_with("DT_PS_P10"))
    );

    sandbox.write_las("S", "DEPT.m RDEP.ohm.m X_LOC.m Y_LOC.m", "1000 2 500 500; 1100 2 530 540");
    sandbox.run("run pseudo-sonic.transform S.las").ends(0, &["50 m sideways"]);
}

#[test]
fn dense_polygon_and_robust_fits_pass_over_a_bad_stretch_that_is_still_scored() {
    let sandbox = Sandbox::new();
    write_well(&sandbox, "A", wavy, |row, resistivity| {
        if row % 25.0 == 0.0 { 190.0 } else { faust(2000.0, 6.0)(row, resistivity) }
    });
    let fit = |flags: &str| {
        figures(
            &sandbox.report(&format!("pseudo-sonic.fit A.las {flags}")),
            &["a", "m", "compared"],
        )
    };
    assert!((fit("")[0] - 2000.0).abs() > 50.0);
    for flags in [
        "--fit robust",
        "--points dense",
        "--points polygon --polygon 1:7000,1e7:7000,1e7:1e5,1:1e5",
    ] {
        assert_close(&fit(flags), &[2000.0, 6.0, 200.0], 0.1);
    }
}

#[test]
fn the_reference_check_shot_scaling_by_any_kind_of_depth() {
    let sandbox = Sandbox::with_well(
        "DEPT.ft RDEP.ohm.m",
        "1000 1; 1250 1; 1500 1; 1500 64; 1750 64; 2000 64; 2250 64",
    );
    sandbox.write("heads.csv", "well,kb (ft)\nin,100\n");
    for shots in
        ["MD (ft),OWT (ms)\n1000,200\n2000,275\n", "TVDSS (m),TWT (s)\n579.12,0.55\n274.32,0.4\n"]
    {
        sandbox.write("shots.csv", shots);
        let flags = "--law smith --exponent 0.1666666667 --checkshots shots.csv --heads heads.csv";
        let slowness = sandbox.curves("pseudo-sonic.transform", flags, &["DT_PS"]);
        assert_close(&[slowness[1], slowness[4], slowness[6]], &[100.0, 50.0, 47.1], 1e-6);
    }
}

#[test]
fn the_reference_velocities_impedances_and_density() {
    let sandbox = Sandbox::with_well("DEPT.ft RDEP.ohm.m", "10000 3");
    assert_close(
        &[1e6
            / sandbox.curves("pseudo-sonic.transform", "--law faust-1951 --age 40", &["DT_PS"])[0]],
        &[10755.4],
        0.1,
    );
    let sandbox =
        Sandbox::with_well("DEPT.m DT.us/ft RHOB.kg/m3", "1 90 2400; 2 80 2500; 3 100 2000");
    assert_close(
        &sandbox.curves("rock-physics.elastic", "", &["ZP"])[..2],
        &[8128.0, 9525.0],
        1e-6,
    );
    assert_close(&sandbox.curves("rock-physics.gardner", "", &["RHOB_PRED"])[2..], &[2.3], 4e-3);
    let sandbox = Sandbox::with_well("DEPT.m VP.m/s", "1 5000; 2 7000; 3 6100");
    assert_close(
        &sandbox.curves("logs.calculate", "--formula DT=304800/VP", &["DT"]),
        &[61.0, 43.5, 50.0],
        0.1,
    );
}

#[test]
fn a_slow_top_delays_the_synthetic_by_its_extra_time() {
    let sandbox = Sandbox::new();
    let blocky = |row: f64| {
        if row > 400.0 && (row / 37.0).sin() + (row / 11.0).sin() > 0.5 { 70.0 } else { 100.0 }
    };
    // Fading from 20 µs/ft too slow over 300 ft makes 3 ms one way, and hardly any reflection.
    let row = |row: f64| [row, blocky(row), blocky(row) + (20.0 - row / 15.0).max(0.0)];
    sandbox.write_las("A", "DEPT.ft DT.us/ft GUESS.us/ft", &rows(2000, row));
    let report = sandbox.report("pseudo-sonic.compare A.las --predicted GUESS");
    assert_close(
        &figures(&report, &["synthetic_lag", "synthetic_correlation", "final_drift"]),
        &[6.0, 1.0, -3.0],
        0.01,
    );
}

#[test]
fn a_fit_to_a_named_prediction_says_so() {
    let logs = rows(50, |row| [3000.0 + row, 1.0 + row / 10.0, 100.0 - row / 2.0]);
    Sandbox::with_well("DEPT.ft RDEP.ohm.m DT_PS.us/ft", &logs)
        .run("run pseudo-sonic.fit in.las --curve sonic=DT_PS --law smith")
        .ends(0, &["DT_PS is itself a prediction"]);
}

#[test]
fn only_the_synthetic_of_the_pseudo_sonic_is_a_prediction() {
    let logs =
        rows(2000, |row| [row, 90.0 + 10.0 * (row / 37.0).sin(), 92.0 + 9.0 * (row / 37.0).sin()]);
    let sandbox = Sandbox::with_well("DEPT.ft DT.us/ft DT_PS.us/ft", &logs);
    sandbox.report("pseudo-sonic.compare in.las --predicted DT_PS -o traces.csv");
    let record: serde_json::Value =
        serde_json::from_str(&sandbox.read("traces.made-by.json")).unwrap();
    let columns = record["contents"]["columns"].as_array().unwrap().iter();
    let predicted: Vec<_> = columns
        .filter(|column| column["origin"] == "predicted")
        .map(|column| &column["name"])
        .collect();
    assert_eq!(predicted, ["predicted"]);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn troll_is_predicted_to_under_half_of_fausts_error_and_as_validation_says() {
    let (sandbox, troll) = (Sandbox::new(), public("wells/troll"));
    let tables = format!("--tops {troll}/tops.csv --heads {troll}/heads.csv");
    let report = sandbox.report(&format!("pseudo-sonic.fit {troll} {tables}"));
    let [validated, reselected, faust] =
        figures(&report, &["validation_rms", "reselected_rms", "faust_rms"])[..]
    else {
        panic!()
    };
    assert!(
        validated.max(reselected) <= 14.0 && (faust - 28.4).abs() < 0.05,
        "{validated} {reselected} {faust}"
    );

    // The same from outside: no fit ever sees the file that it is scored on.
    let files = std::fs::read_dir(&troll)
        .unwrap()
        .map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    let wells: Vec<String> =
        files.filter(|path| Path::new(path).extension().unwrap() == "las").collect();
    let blind = |well: &String| {
        let others: Vec<&str> =
            wells.iter().filter(|other| *other != well).map(String::as_str).collect();
        sandbox.report(&format!("pseudo-sonic.fit {} {tables} -o model.json", others.join(" ")));
        sandbox.report(&format!("pseudo-sonic.predict {well} --model model.json {tables}"))
    };
    let reports: Vec<Value> = wells.iter().map(blind).collect();
    let [rms, coverage] = ["rms", "coverage"]
        .map(|key| reports.iter().flat_map(|report| figures(report, &[key])).sum::<f64>() / 8.0);
    assert!(
        rms <= 14.0 && (rms - reselected).abs() < 0.5 && (70.0..90.0).contains(&coverage),
        "{rms} {coverage}"
    );
    println!("blind: {rms} us/ft, {coverage}% in the band");
}

#[test]
fn the_crossplot_of_a_fit_sets_apart_the_samples_that_it_passed_over() {
    let sandbox = Sandbox::new();
    let slowness =
        |row: f64, ohm_m: f64| 1e6 / (1948.0 * ((1e4 + 10.0 * row) * ohm_m).powf(1.0 / 6.0));
    write_well(&sandbox, "a", |row| 1.0 + row / 10.0, slowness);
    // It holds what is slower than 13,000 ft/s.
    let polygon = "--points polygon --polygon 1:1,1e7:1,1e7:13000,1:13000";
    let series =
        sandbox.plot_data(&format!("pseudo-sonic.fit a.las {polygon}"))[0]["series"].take();
    let are_fast = |own: usize| {
        let speeds = series[own]["y"]["values"].as_array().unwrap().iter();
        speeds.map(|speed| speed.as_f64().unwrap() > 13_000.0).collect::<Vec<_>>()
    };
    assert_eq!(series[0]["label"], "not fitted");
    assert!(!are_fast(0).contains(&false) && !are_fast(1).contains(&true));
    assert_eq!(are_fast(0).len() + are_fast(1).len(), 200);
}
