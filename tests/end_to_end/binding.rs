//! Curves, units and depths reach an operation as it declared them, whatever the file has.

use crate::sandbox::{Sandbox, TRANSFORM, assert_close};

/// Faust's law at 10,000 ft and 10 ohm·m.
const REFERENCE_US_FT: f64 = 75.349;

fn pseudo_sonic(sandbox: &Sandbox, arguments: &str) -> Vec<f64> {
    sandbox.run(&format!("{TRANSFORM} {arguments} -o out.las")).ok();
    sandbox.last_column("out.las")
}

#[test]
fn a_well_in_feet_and_its_twin_in_metres_give_the_same_curve_and_scores() {
    let sandbox = Sandbox::new();
    sandbox.write_las(
        "feet",
        "DEPT.F ILD.OHMM DT.US/F",
        "9000 4 91.44; 10000 10 76.2; 11000 20 60.96",
    );
    sandbox.write_las(
        "metres",
        "DEPTH.M CILD.MMHO/M AC.US/M",
        "2743.2 250 300; 3048 100 250; 3352.8 50 200",
    );
    let (feet, metres) = (pseudo_sonic(&sandbox, "feet.las"), pseudo_sonic(&sandbox, "metres.las"));
    assert_close(&metres, &feet, 1e-7);
    assert_close(&feet[1..2], &[REFERENCE_US_FT], 1e-3);

    let runs = sandbox.run(&format!("{TRANSFORM} feet.las metres.las --json")).ok().json();
    let scores = |run: usize| {
        ["rms", "bias", "correlation", "max_drift"]
            .map(|name| runs[run]["report"][name].as_f64().unwrap())
    };
    assert_close(&scores(0), &scores(1), 1e-9);
}

#[test]
fn a_well_without_resistivity_is_told_its_curves_and_the_flag() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.ft GR.gAPI HOUSE_RT.ohm.m", "10000 50 10");
    let messages =
        ["a.las", "deep resistivity", "DEPT, GR, HOUSE_RT", "--curve deep-resistivity=NAME"];
    sandbox.run(&format!("{TRANSFORM} a.las -o out.las")).ends(1, &messages);
    assert!(!sandbox.path("out.las").exists());

    assert_close(
        &pseudo_sonic(&sandbox, "a.las --curve deep-resistivity=house_rt"),
        &[REFERENCE_US_FT],
        1e-3,
    );
    sandbox
        .run(&format!("{TRANSFORM} a.las --curve deep-resistivity=GR"))
        .ends(1, &["GR is in `gAPI`", "--unit"]);
    sandbox
        .run(&format!("{TRANSFORM} a.las --curve resistivity=GR"))
        .ends(2, &["deep-resistivity"]);
    sandbox.write(
        "config/sondeo/aliases.toml",
        "version = 1\n[families]\ndeep-resistivity = [\"HOUSE_RT\"]\n",
    );
    assert_close(&pseudo_sonic(&sandbox, "a.las"), &[REFERENCE_US_FT], 1e-3);
    sandbox.write("config/sondeo/aliases.toml", "[families]\ndeep-resistivity = HOUSE_RT\n");
    sandbox.run("info a.las").ends(1, &["aliases.toml, line 2"]);
}

#[test]
fn a_missing_unit_is_assumed_only_where_just_one_fits() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT. RT. DT.", "10000 10 160; 10001 10 170");
    sandbox
        .run(&format!("{TRANSFORM} a.las"))
        .ends(1, &["DEPT has no unit", "--unit DEPT=m or --unit DEPT=ft"]);
    let ran = sandbox.run(&format!("{TRANSFORM} a.las --unit DEPT=ft --json"));
    let ran =
        ran.ends(0, &["RT has no unit; it is taken as ohm.m", "--unit DT=us/ft or --unit DT=us/m"]);
    assert!(ran.json()[0]["report"].get("rms").is_none());
    let scored =
        sandbox.run(&format!("{TRANSFORM} a.las --unit DEPT=ft,DT=us/m --json")).ok().json();
    assert_close(
        &[scored[0]["report"]["bias"].as_f64().unwrap()],
        &[REFERENCE_US_FT - 165.0 * 0.3048],
        2e-3,
    );
}

#[test]
fn an_empty_curve_or_a_prediction_never_stands_for_a_measurement() {
    let sandbox = Sandbox::new();
    sandbox.write_las(
        "a",
        "DEPT.ft RDEP.ohm.m ILD.ohm.m DT_PS.us/ft",
        "10000 -999.25 10 80; 10001 -999.25 10 81",
    );
    let run = &sandbox.run(&format!("{TRANSFORM} a.las --json")).ok().json()[0];
    assert_eq!(run["curves"][1]["name"], "ILD");
    assert!(run["report"].get("rms").is_none());
}

#[test]
fn depth_selects_rows_and_keeps_the_others_empty() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.ft RT.ohm.m", "11000 10; 10000 10; 9000 10");
    for range in ["9500..10000", "3048m..3100m"] {
        assert_close(
            &pseudo_sonic(&sandbox, &format!("a.las --depth {range}")),
            &[f64::NAN, REFERENCE_US_FT, f64::NAN],
            1e-3,
        );
    }
    sandbox
        .run(&format!("{TRANSFORM} a.las --depth 1..2"))
        .ends(1, &["runs from 9000 to 11000 ft"]);
    sandbox.run(&format!("{TRANSFORM} a.las --depth 2..1")).ends(2, &["--depth"]);
}

#[test]
fn a_datum_and_a_survey_give_vertical_depth() {
    let sandbox = Sandbox::new();
    // At 60°, 22,000 ft of bore go 11,000 ft down; the datum takes 1,000 off.
    sandbox.write_las("A-1", "DEPT.ft RT.ohm.m TVD.m", "22000 10 3352.8");
    sandbox.write("survey.csv", "MD (m),Inc,Azi\n0,60,45\n7000,60,45\n");
    for flags in [
        "--deviation survey.csv --datum 304.8m",
        "--curve vertical-depth=TVD --datum 1000",
        "--datum 12000",
    ] {
        assert_close(
            &pseudo_sonic(&sandbox, &format!("A-1.las {flags}")),
            &[REFERENCE_US_FT],
            1e-3,
        );
    }
    // A survey that names no well must not be taken for every well's.
    sandbox.write_las("A-2", "DEPT.ft RT.ohm.m", "22000 10");
    std::fs::rename(sandbox.path("survey.csv"), sandbox.path("a_1_deviation.csv")).unwrap();
    let both =
        sandbox.run(&format!("{TRANSFORM} A-1.las A-2.las --deviation a_1_deviation.csv --json"));
    assert_eq!(
        both.ends(0, &["taken as vertical: no deviation survey is for A-2"]).json().len(),
        2
    );
}

#[test]
fn zones_select_rows_in_any_unit_and_spelling() {
    let sandbox = Sandbox::new();
    sandbox.write_las("31_2-7", "DEPT.ft RT.ohm.m", "9000 10; 10000 10; 11000 10");
    sandbox.write("tops.csv", "Well;Name;Top (m)\n31/2-7;Sele Fm;2700,5\n31/2-7;Lista Fm;3000,5\n31/2-7;Ty Fm;3100,5\n31/2-1;Lista Fm;10,5\n");
    let lista = [f64::NAN, REFERENCE_US_FT, f64::NAN];
    assert_close(&pseudo_sonic(&sandbox, "31_2-7.las --tops tops.csv --zone lista"), &lista, 1e-3);
    assert_close(
        &pseudo_sonic(&sandbox, "31_2-7.las --tops tops.csv --zone lista,ty --depth ..10500"),
        &lista,
        1e-3,
    );
    sandbox
        .run(&format!("{TRANSFORM} 31_2-7.las --tops tops.csv --zone balder"))
        .ends(1, &["no zone balder", "Sele Fm, Lista Fm"]);
    sandbox.run(&format!("{TRANSFORM} 31_2-7.las --zone lista")).ends(2, &["--tops"]);
    sandbox
        .run(&format!("{TRANSFORM} 31_2-7.las --tops tops.csv -o tops.csv"))
        .ends(1, &["also an input"]);
}

#[test]
fn the_seabed_comes_from_the_heads_table_or_the_header() {
    let sandbox = Sandbox::new();
    sandbox.write_las("A-1", "DEPT.ft RT.ohm.m", "11000 10");
    sandbox.run(&format!("{TRANSFORM} A-1.las --datum seabed")).ends(1, &["--heads"]);
    sandbox.write("heads.csv", "well,x,y,kb_m,water_depth_m\nA-1,500000,6000000,30.48,274.32\n");
    assert_close(
        &pseudo_sonic(&sandbox, "A-1.las --datum seabed --heads heads.csv"),
        &[REFERENCE_US_FT],
        1e-3,
    );
    sandbox
        .write("B.las", sandbox.read("A-1.las").replace("~C", "EKB.m 30.48 :\nGL.ft -900 :\n~C"));
    assert_close(&pseudo_sonic(&sandbox, "B.las --datum seabed"), &[REFERENCE_US_FT], 1e-3);
}

#[test]
fn a_zone_is_found_without_its_rock_unless_two_have_that_name() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 10; 2 20; 3 30");
    sandbox.write(
        "tops.csv",
        "well,name,top_md\nin,Duna Sandstone,0\nin,Faro Shale,1.5\nin,Faro Sand,2.5\n",
    );
    let flags = "--formula X=GR --tops tops.csv --zone";
    let found = sandbox.curves("logs.calculate", &format!("{flags} duna"), &["X"]);
    assert_close(&found, &[10.0, f64::NAN, f64::NAN], 0.0);
    sandbox.run(&format!("run logs.calculate in.las {flags} Faro")).ends(1, &["Faro Shale"]);
}
