//! The `petrophysics` plugin against reference values, and against core.

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};

const EVALUATE: &str = "petrophysics.evaluate";
const EVALUATED: &str = "DEPT.m VSH.v/v PHIE.v/v SW.v/v";
const NULL: f64 = f64::NAN;

#[test]
fn the_usual_models_give_the_reference_values_in_any_units() {
    for (curves, row) in [
        ("DEPT.m GR.gAPI RHOB.g/cm3 RT.ohm.m", "1 58 2.27 2"),
        ("DEPT.ft GR.API DEN.kg/m3 CILD.mmho/m", "1 58 2270 500"),
    ] {
        let found = Sandbox::with_well(curves, row).curves(
            EVALUATE,
            "--gr-sand 30 --gr-shale 130 --rw 0.05",
            &["VSH", "PHIT", "PHIE", "SW", "FACIES"],
        );
        assert_close(&found, &[0.28, 0.2375, 0.1710, 0.9246, 1.0], 1e-4);
    }
}

#[test]
fn each_shale_model_gives_its_reference_value() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI SP.mV RT.ohm.m RHOB.g/cm3 NPHI.v/v",
        "1 60 -60 10 2.33 0.28",
    );
    let gamma = |model| format!("{model} --gr-sand 20 --gr-shale 120");
    for (flags, expected) in [
        (gamma("linear"), 0.4),
        (gamma("larionov-old"), 0.247_034),
        (gamma("larionov-tertiary"), 0.149_173),
        (gamma("stieber --stieber 2"), 0.25),
        (gamma("stieber"), 0.181_818),
        (gamma("stieber --stieber 4"), 0.142_857),
        ("sp --sp-sand -80 --sp-shale 0".into(), 0.25),
        ("resistivity --rt-sand 50 --rt-shale 2".into(), 0.166_667),
        // Quartz reads -0.02, and the density porosity is 0.2.
        ("neutron-density --separation 0.25".into(), 0.4),
    ] {
        assert_close(
            &sandbox.curves(EVALUATE, &format!("--rw 1 --shale {flags}"), &["VSH"]),
            &[expected],
            1e-6,
        );
    }
}

#[test]
fn each_porosity_model_gives_its_reference_value() {
    let sandbox =
        Sandbox::with_well("DEPT.m VSH.v/v RHOB.g/cm3 NPHI.% DT.us/ft", "1 0.2 2.25 15 82.2");
    let subtracted = sandbox.curves(
        EVALUATE,
        "--shale curve --rho-fluid 1 --effective subtract --rho-shale 2.45",
        &["PHIT", "PHIE", "VSAND"],
    );
    assert_close(&subtracted, &[0.242_424, 0.218_182, 0.581_818], 1e-6);
    sandbox.write("own.csv", "name,k,mu,density (kg/m3)\nheavy,50,30,3050\n");
    for (flags, expected) in [
        ("--porosity sonic", 0.2),
        ("--porosity neutron-density", 0.2),
        ("--porosity neutron-density-gas", 0.0425_f64.sqrt()),
        ("--materials own.csv --matrix heavy", 0.4),
    ] {
        assert_close(
            &sandbox.curves(EVALUATE, &format!("--shale curve {flags}"), &["PHIT"]),
            &[expected],
            1e-9,
        );
    }
}

#[test]
fn saturation_and_permeability_give_the_reference_values() {
    let sandbox =
        Sandbox::with_well("DEPT.m VSH.v/v PHIT.v/v RT.ohm.m TEMP.degF", "1 0.2 0.25 20 174");
    let flags = "--shale curve --porosity curve --effective subtract --phi-shale 0 --a 0.81";
    let with = |more: &str, names| sandbox.curves(EVALUATE, &format!("{flags} {more}"), names);
    assert_close(&with("--rw 0.2", &["SW", "RWA"]), &[0.36, 1.543_210], 1e-6);
    assert_close(
        &with("--rw 0.2 --saturation simandoux --rt-shale 2", &["SW"]),
        &[0.253_018],
        1e-6,
    );
    assert_close(
        &with("--rw 1.2 --rw-temperature 80degF", &["SW"]),
        &[0.36 * (0.576_003_f64 / 0.2).sqrt()],
        1e-6,
    );
    assert_close(
        &with("--rw 0.2 --buckles 0.05", &["PERM"]),
        &[8581.0 * 0.25_f64.powf(4.4) / 0.04],
        1e-6,
    );
}

#[test]
fn nulls_and_impossible_readings_stay_null_and_facies_can_be_overruled() {
    let logs = "1 -999.25 2.3 5; 2 50 -999.25 5; 3 70 2.3 0; 4 10 0.2 5; 5 10 2.9 5";
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI RHOB.g/cm3 RT.ohm.m", logs);
    for model in ["archie", "simandoux", "indonesia"] {
        let flags = format!(
            "--gr-sand 0 --gr-shale 100 --rw 0.1 --saturation {model} --rt-shale 0.2 --facies 4..4=shale"
        );
        let found = sandbox.curves(EVALUATE, &flags, &["SW", "FACIES"]);
        assert_close(&found, &[NULL, NULL, NULL, NULL, 1.0, NULL, 2.0, 3.0, 3.0, 1.0], 0.0);
    }
    sandbox
        .run(&format!("run {EVALUATE} in.las --rw 1"))
        .ends(0, &["--gr-sand 10", "1 readings of density are impossible"]);
    sandbox
        .run(&format!("run {EVALUATE} in.las --gr-sand 90 --gr-shale 20"))
        .ends(1, &["not above that of sand"]);
    sandbox.run(&format!("run {EVALUATE} in.las --porosity sonic")).ends(1, &["no sonic curve"]);
}

#[test]
fn temperature_and_the_sp_give_the_reference_rw() {
    let sandbox = Sandbox::with_well("DEPT.ft SP.mV", "4700 -80");
    let found = sandbox.curves(
        "petrophysics.temperature",
        "--surface 80degF --bottom 180degF --total-depth 5000ft",
        &["TEMP"],
    );
    assert_close(&found, &[(174.0 - 32.0) / 1.8], 1e-7);
    let report = sandbox
        .report("petrophysics.rw-from-sp out.las --ssp -80 --rmf 1.2 --rmf-temperature 80degF");
    let rw = (77.0 * 0.054_836 + 5.0) / (146.0 - 337.0 * 0.054_836);
    assert_close(&figures(&report, &["rmf", "rwe", "rw"]), &[0.576_003, 0.054_836, rw], 1e-6);
}

#[test]
fn a_gradient_by_zone_leaves_no_step() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1000 1; 2000 1; 3000 1");
    assert_close(
        &sandbox.curves(
            "petrophysics.temperature",
            "--surface 4 --gradient 30,2500..=50",
            &["TEMP"],
        ),
        &[34.0, 64.0, 114.0],
        1e-9,
    );
}

#[test]
fn the_pickett_line_gives_the_reference_values() {
    let sandbox = Sandbox::with_well(
        "DEPT.m PHIE.v/v RT.ohm.m VSH.v/v",
        "1 0.1 16.2 0; 2 0.2 4.05 0; 3 0.3 1.8 0; 4 0.3 99 0.9",
    );
    assert_close(
        &figures(&sandbox.report("petrophysics.pickett in.las --a 0.81"), &["m", "rw"]),
        &[2.0, 0.2],
        1e-9,
    );
    sandbox.write_las(
        "gas",
        "DEPT.m PHIE.v/v RT.ohm.m VSH.v/v",
        "1 0.1 9 0; 2 0.2 40 0; 3 0.3 90 0",
    );
    sandbox.run("run petrophysics.pickett gas.las").ends(1, &["rises with porosity", "water leg"]);
}

#[test]
fn the_pickett_line_is_validated_on_other_wells() {
    // The water of b is ten times as resistive, so each well's line misses the other by a decade.
    let sandbox = Sandbox::with_well("DEPT.m PHIE.v/v RT.ohm.m", "1 0.1 20; 2 0.2 5; 3 0.25 3.2");
    sandbox.write_las("b", "DEPT.m PHIE.v/v RT.ohm.m", "1 0.1 200; 2 0.2 50; 3 0.25 32");
    sandbox.write("copy.las", sandbox.read("in.las"));
    let found = ["in.las b.las", "in.las copy.las b.las --m 2", "in.las copy.las"].map(|wells| {
        figures(&sandbox.report(&format!("petrophysics.pickett {wells}")), &["validation_rmse"])[0]
    });
    assert_close(&found, &[1.0, 1.0, NULL], 1e-9);
}

#[test]
fn the_mineral_solve_recovers_a_mixture() {
    // 0.5 quartz, 0.2 clay, 0.1 calcite and 0.2 brine, by the table's responses.
    let sandbox = Sandbox::with_well(
        "DEPT.m RHOB.g/cm3 NPHI.v/v DT.us/ft GR.gAPI",
        "1 2.322 0.26 90.3 38.5; 2 2.3 -999.25 -999.25 40",
    );
    let found = sandbox.curves(
        "petrophysics.minerals",
        "",
        &["V_QUARTZ", "V_CLAY", "V_CALCITE", "PHI_MIN", "MISFIT"],
    );
    assert_close(&found, &[0.5, NULL, 0.2, NULL, 0.1, NULL, 0.2, NULL, 0.0, NULL], 1e-6);
}

#[test]
fn net_sand_has_the_reference_thickness_and_nulls_are_unknown() {
    let shale = [0.8, 0.5, 0.3, 0.51, 0.1, NULL];
    let sandbox = Sandbox::with_well(
        "DEPT.ft VSH.v/v PHIE.v/v SW.v/v",
        &rows(6, |row| [0.5 * row, shale[row as usize], 0.2, 0.2 * row]),
    );
    let summary = &sandbox.report("petrophysics.pay in.las --max-shale 0.5")["summary"][0];
    let expected_ft = [3.0, 0.5, 1.5, 1.0, 0.5 * 0.2 * (0.8 + 0.6)];
    assert_close(
        &figures(summary, &["gross", "unknown", "net", "pay", "hcpt"]),
        &expected_ft.map(|feet| 0.3048 * feet),
        1e-9,
    );
    sandbox.write("survey.csv", "MD (m),inclination,azimuth\n0,60,0\n10,60,0\n");
    let deviated = &sandbox.report("petrophysics.pay in.las --deviation survey.csv")["summary"][0];
    assert_close(&figures(deviated, &["gross"]), &[1.5 * 0.3048], 1e-9);
}

#[test]
fn the_trials_have_the_spread_that_archies_law_gives() {
    let sandbox = Sandbox::with_well(EVALUATED, &rows(10, |row| [row, 0.0, 0.25, 0.2]));
    let only_rw = "petrophysics.pay in.las --shale-sd 0 --porosity-sd 0 --m-sd 0 --n-sd 0 --rw-sd 0.4 --trials 20000";
    let expected =
        [1.2816, 0.0, -1.2816].map(|sds: f64| 10.0 * 0.25 * (1.0 - 0.2 * (0.4 * sds / 2.0).exp()));
    let report = sandbox.report(only_rw);
    assert_close(
        &figures(&report["summary"][0], &["hcpt_p10", "hcpt_p50", "hcpt_p90"]),
        &expected,
        0.004,
    );
    assert!(
        report == sandbox.report(&format!("{only_rw} --threads 1"))
            && report != sandbox.report(&format!("{only_rw} --seed 2"))
    );
}

/// Clay and porosity, in %, of three formations in the eight wells of Gustín and Rubio (2020).
#[test]
fn regional_means_are_the_published_ones() {
    #[rustfmt::skip]
    let wells = [
        [[73., 7.], [29., 17.], [77., 3.]], [[NULL; 2], [28., 16.], [81., 4.]], [[35., 22.], [31., 15.], [85., 4.]],
        [[27., 19.], [31., 19.], [75., 4.]], [[21., 23.], [NULL; 2], [83., 5.]], [[29., 21.], [NULL; 2], [85., 5.]],
        [[16., 24.], [25., 18.], [NULL; 2]], [[18., 19.], [24., 17.], [80., 5.]],
    ];
    let (sandbox, mut tops) = (Sandbox::new(), "well,name,top (m)\n".to_owned());
    for (number, zones) in wells.iter().enumerate() {
        let values = |row: f64| zones[row as usize].map(|percent| percent / 100.0);
        sandbox.write_las(
            &format!("W{number}"),
            EVALUATED,
            &rows(3, |row| [row, values(row)[0], values(row)[1], 1.0]),
        );
        tops += &format!("W{number},Marambaia,0\nW{number},Jureia,1\nW{number},Itajai,2\n");
    }
    sandbox.write("tops.csv", tops);
    let report = sandbox.report("petrophysics.pay . --tops tops.csv --trials 0");
    let regional = report["summary"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["well"] == "mean of wells")
        .skip(1);
    assert_close(
        &regional.flat_map(|row| figures(row, &["vsh", "phie"])).collect::<Vec<_>>(),
        &[0.243, 0.213, 0.280, 0.170, 0.809, 0.043],
        5e-4,
    );
}

#[test]
fn a_log_is_read_at_each_plugs_own_depth() {
    let sandbox = Sandbox::with_well("DEPT.m PHIT.v/v", "10 0.1; 11 0.2; 12 -999.25");
    sandbox.write(
        "core.csv",
        "Well,Depth (m),CPOR\nin,10.5,18\nin,11,16\nin,11.5,20\nin,30,20\nother,10,1\n",
    );
    let report = sandbox.report("petrophysics.core in.las --core core.csv");
    assert_close(
        &figures(&report, &["plugs", "unmatched", "bias", "rmse"]),
        &[2.0, 2.0, 0.005, 0.00125_f64.sqrt()],
        1e-9,
    );
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn volve_porosity_is_within_the_operators_error_of_the_core() {
    let (sandbox, well) = (Sandbox::new(), public("wells/volve/15_9-19_A"));
    sandbox.report(&format!("{EVALUATE} {well}_logs.csv --porosity neutron-density -o a.las"));
    let rmse = |log| {
        figures(
            &sandbox
                .report(&format!("petrophysics.core a.las --core {well}_core.csv --value {log}")),
            &["plugs", "rmse"],
        )
    };
    assert_close(&rmse("PHIT_1"), &[593.0, 0.0449], 5e-5);
    assert!(matches!(rmse("PHIT")[..], [593.0, ..0.045]));
}

#[test]
fn what_cannot_be_known_is_told_and_never_counts_as_pay() {
    let sandbox = Sandbox::with_well(EVALUATED, "1 0 0.2 -999; 2 0 20 0.1; 3 0 0.2 0.1");
    let report = sandbox.report("petrophysics.pay in.las");
    assert_close(&figures(&report["summary"][0], &["unknown", "pay"]), &[2.0, 1.0], 1e-9);
    sandbox.write_las(
        "b",
        "DEPT.ft GR.gAPI RHOB.g/cm3 RT.ohm.m RW.ohm.m",
        "1 20 2.3 5 0.1; 2 90 2.3 5 -999.25",
    );
    sandbox
        .run(&format!("run {EVALUATE} b.las --m 2,500..600=3"))
        .ends(0, &["1 rows have no SW", "places in --m have no row"]);
    sandbox
        .run("run logs.shift b.las --curves GR --shift 2")
        .ends(0, &["--shift 2 is taken in metres"]);
}

#[test]
fn a_well_in_two_files_counts_once_in_the_mean_of_wells() {
    let sandbox = Sandbox::with_well(EVALUATED, "1 0 0.2 0.1; 2 0 0.2 0.1");
    sandbox.write_las("b", EVALUATED, "1 0 0.3 0.1; 2 0 0.3 0.1");
    sandbox.write("copy.las", sandbox.read("in.las"));
    sandbox.report("petrophysics.pay in.las copy.las b.las -o pay.csv");
    assert_close(&sandbox.cells("pay.csv", "phie"), &[0.2, 0.2, 0.3, 0.25], 1e-9);
}

#[test]
fn plugs_find_their_well_by_its_api_number_and_are_not_read_across_a_gap() {
    let sandbox =
        Sandbox::with_well("DEPT.m PHIT.v/v", "10 0.1; 10.1 0.2; 10.2 0.2; 10.3 0.2; 11 0.3");
    sandbox.write("in.las", sandbox.read("in.las").replace("~C", "API. 05-123-45678 :\n~C"));
    sandbox.write(
        "core.csv",
        "UWI,Depth (m),CPOR (%)\n0512345678,10.05,12\n0512345678,10.6,9\n0512345679,10,1\n",
    );
    let report = sandbox.report("petrophysics.core in.las --core core.csv");
    assert_close(&figures(&report, &["plugs", "unmatched", "bias"]), &[1.0, 1.0, 0.03], 1e-9);
}

#[test]
fn each_result_is_a_prediction_only_if_one_of_its_own_logs_is() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI GR_SYN.gAPI RHOB.g/cm3 RHOB_SYN.g/cm3 RT.ohm.m RT_SYN.ohm.m",
        "1 58 60 2.27 2.3 2 3",
    );
    let results = ["VSH", "FACIES", "PHIT", "PHIE", "VSAND", "RWA", "SW", "PERM"];
    for (flags, expected) in [
        ("", ""),
        ("--curve density=RHOB_SYN", "PHIT PHIE VSAND RWA SW PERM"),
        ("--curve gamma-ray=GR_SYN", "VSH FACIES PHIE VSAND RWA SW PERM"),
        ("--curve deep-resistivity=RT_SYN", "RWA SW PERM"),
    ] {
        sandbox.report(&format!(
            "{EVALUATE} in.las --gr-sand 30 --gr-shale 130 --rw 0.05 {flags} -o out.las"
        ));
        assert_eq!(sandbox.marked_predicted("out.las", &results).join(" "), expected);
    }
}
