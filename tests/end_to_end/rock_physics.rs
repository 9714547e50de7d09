//! The `rock-physics` plugin against reference values, and in wells left out of its fits.

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};

const SHEAR: &str = "rock-physics.shear";
const SUBSTITUTE: &str = "rock-physics.substitute";
const SAND: &str = "DEPT.m VP.m/s VS.m/s RHOB.g/cm3 PHIT.v/v VSH.v/v SW.v/v";
const SUBSTITUTED: [&str; 3] = ["VP_SUB", "VS_SUB", "RHOB_SUB"];
const NULL: f64 = f64::NAN;

#[test]
fn elastic_logs_have_the_reference_values_in_any_units() {
    let names =
        ["K", "MU", "POISSON", "LAMBDA_RHO", "MU_RHO", "ZP", "ZS", "VPVS", "E", "POISSON_IMP"];
    let youngs = 9.0 * 17.476_167 * 8.4835 / (3.0 * 17.476_167 + 8.4835);
    for (curves, row) in [
        ("VP.km/s VS.km/s RHOB.g/cm3", "3.5 1.9 2.35"),
        ("DT.us/m DTS.us/ft DEN.kg/m3", "285.714285714 160.421052632 2350"),
    ] {
        let found = Sandbox::with_well(&format!("DEPT.m {curves}"), &format!("1 {row}")).curves(
            "rock-physics.elastic",
            "--poisson-c 1",
            &names,
        );
        assert_close(
            &found,
            &[17.4762, 8.4835, 0.2911, 27.7782, 19.9362, 8225.0, 4465.0, 3.5 / 1.9, youngs, 3760.0],
            1e-4,
        );
    }
    assert_close(
        &Sandbox::with_well("DEPT.m DT.us/ft", "1 90").curves("rock-physics.elastic", "", &["VP"]),
        &[3386.67],
        0.01,
    );
}

#[test]
fn an_impossible_shear_log_is_rejected_and_a_predicted_one_marks_its_results() {
    let sandbox = Sandbox::with_well("DEPT.m VP.m/s VS_PRED.m/s RHOB.g/cm3", "1 3000 2700 2");
    assert_close(
        &sandbox.curves("rock-physics.elastic", "", &["ZP", "K", "MU"]),
        &[6000.0, NULL, NULL],
        0.0,
    );
    assert_eq!(are_predicted(&sandbox, "out.las", ["ZP", "VS", "ZS"]), [false, true, true]);
}

/// Whether `info` calls each of these curves of a file a prediction.
fn are_predicted<const N: usize>(sandbox: &Sandbox, file: &str, names: [&str; N]) -> [bool; N] {
    let curves = sandbox.run(&format!("info {file} --json")).ok().json()[0]["curves"].take();
    let named = |name| curves.as_array().unwrap().iter().find(|curve| curve["name"] == name);
    names.map(|name| named(name).expect(name)["predicted"] == true)
}

#[test]
fn a_result_is_a_prediction_only_if_a_log_that_it_needs_is_one() {
    let curves =
        "DEPT.m DT.us/ft DT_PS.us/ft VS.m/s RHOB.g/cm3 RHOB_SYN.g/cm3 GR.gAPI PHIT.v/v VSH.v/v";
    let sandbox = Sandbox::with_well(
        curves,
        &rows(3, |row| [row, 90.0, 92.0, 1800.0, 2.3, 2.32, 50.0, 0.2, 0.1]),
    );
    let run = |command: &str| sandbox.report(&format!("rock-physics.{command} -o out.las"));
    run("elastic in.las --curve sonic=DT_PS");
    assert_eq!(
        are_predicted(&sandbox, "out.las", ["VP", "ZP", "ZS", "MU"]),
        [true, true, false, false]
    );
    run("backus in.las --curve density=RHOB_SYN");
    assert_eq!(
        are_predicted(&sandbox, "out.las", ["VP_BACKUS", "RHOB_BACKUS", "GR_BACKUS"]),
        [true, true, false]
    );
    // The bounds come from the porosity and the shale, and density serves only to check them.
    run("bounds in.las --curve density=RHOB_SYN");
    assert_eq!(are_predicted(&sandbox, "out.las", ["K_HILL"]), [false]);
}

#[test]
fn a_predicted_porosity_makes_predictions_of_the_bounds_and_the_dry_frame() {
    let sandbox =
        Sandbox::with_well(&SAND.replace("PHIT", "PHIT_SYN"), "1 3685.4 2064.0 2.3033 0.17 0 1");
    for (operation, curve) in [("bounds", "K_HILL"), ("substitute --to gas", "KDRY")] {
        sandbox.report(&format!(
            "rock-physics.{operation} in.las --curve total-porosity=PHIT_SYN -o out.las"
        ));
        assert_eq!(are_predicted(&sandbox, "out.las", [curve]), [true]);
    }
}

#[test]
fn each_shear_predictor_gives_its_reference_value() {
    let curves = "DEPT.m VP.m/s RHOB.g/cm3 PHIT.v/v VSH.v/v SW.v/v";
    for (row, flags, expected, tolerance) in [
        ("3500 2.3 0.17 0.28 1", "mudrock", 1844.8, 0.1),
        ("3500 2.3 0.17 0.28 1", "regional --slope 0.86 --intercept -1.17km/s", 1840.0, 1e-6),
        ("3500 2.3 0.17 0.28 1", "porosity-clay", 2116.9, 0.1),
        ("3500 2.3 0.17 0.28 1", "greenberg-castagna", 1920.74, 0.01),
        ("4500 2.6 0.05 0 1", "greenberg-castagna --matrix calcite", 2429.61, 0.01),
        (
            "3000 2.15 0.21 0.2 0.2",
            "greenberg-castagna --k-mineral 38 --hydrocarbon gas",
            1861.1,
            0.1,
        ),
        ("3000 2.15 0.21 0.2 0.2", "greenberg-castagna", 1532.9, 0.1),
        ("2000 2 0.3 0 1", "regional", 765.79, 0.01),
        ("3500 2 0.3 0 1", "regional", 1879.16, 0.01),
        ("5000 2 0.3 0 1", "regional", 2992.53, 0.01),
        ("3685.4 2.3 0.17 0 1", "sun --matrix k-feldspar", 2064.0, 0.1),
        (
            "3685.4 2.3 0.17 0 1",
            "sun --matrix k-feldspar --gamma-k 17.4 --gamma-mu 9.6 --match-vp",
            2064.0,
            0.1,
        ),
        ("3229 2.3 0.17 0.2 1", "xu-white", 1731.0, 1.0),
        (
            "3229 2.3 0.17 0.2 1",
            "xu-white --sand-aspect 0.24 --clay-aspect 0.06 --match-vp",
            1731.0,
            1.0,
        ),
        ("1300 2 0.3 0 1", "mudrock", NULL, 0.0),
        ("7000 2.3 0.3 0 1", "xu-white --match-vp", NULL, 0.0),
    ] {
        let found = Sandbox::with_well(curves, &format!("1 {row}")).curves(
            SHEAR,
            &format!("--method {flags}"),
            &["VS_PRED"],
        );
        assert_close(&found, &[expected], tolerance);
    }
}

#[test]
fn the_iterated_shear_obeys_its_line_once_the_gas_is_gone() {
    let sandbox = Sandbox::with_well(
        "DEPT.m VP.m/s RHOB.g/cm3 PHIT.v/v VSH.v/v SW.v/v",
        "1 3000 2.15 0.21 0.2 0.2",
    );
    sandbox.run(&format!("run {SHEAR} in.las")).ends(0, &["taken to hold brine"]);
    sandbox.report(&format!("{SHEAR} in.las --k-mineral 38 --hydrocarbon gas -o vs.las"));
    sandbox.report(&format!(
        "{SUBSTITUTE} vs.las --to brine --k-mineral 38 --hydrocarbon gas -o wet.las"
    ));
    assert_close(&sandbox.column("wet.las", "VP_SUB"), &[3337.8], 0.1);
}

#[test]
fn the_regional_line_and_its_scores_have_the_reference_values() {
    let sandbox = Sandbox::with_well(
        "DEPT.m VP.m/s VS.m/s",
        "1 2800 1380; 2 3200 1630; 3 3600 1990; 4 4000 2210; 5 4400 2570",
    );
    let fit = sandbox.report("rock-physics.calibrate in.las -o model.json");
    assert_close(&figures(&fit, &["slope", "intercept", "r"]), &[0.74, -708.0, 0.99741], 1e-5);
    assert_close(
        &sandbox.curves(SHEAR, "--method regional --model model.json", &["VS_PRED"])[..1],
        &[1364.0],
        1e-6,
    );
    let scores =
        sandbox.report(&format!("{SHEAR} in.las --method regional --slope 0.86 --intercept -1170"));
    assert_close(&figures(&scores, &["bias", "rmse"]), &[-30.0, 80.12], 0.01);
    assert_close(&figures(&scores, &["r"]), &[0.99741], 1e-5);
}

#[test]
fn a_well_never_vouches_for_itself() {
    // Each well is exactly on a line, 100 m/s from the other's; two files hold the first, which counts once.
    let sandbox = Sandbox::new();
    for (name, offset) in [("A-1", 0.0), ("a_1", 0.0), ("B", 100.0)] {
        sandbox.write_las(
            name,
            "DEPT.m VP.m/s VS.m/s",
            &rows(9, |row| [row, 3000.0 + 100.0 * row, 1200.0 + offset + 50.0 * row]),
        );
    }
    let report = sandbox.report("rock-physics.rank .");
    let regional = report["ranking"]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["method"] == "regional")
        .unwrap();
    assert_close(&figures(regional, &["rmse", "bias"]), &[100.0, 0.0], 1e-6);
    sandbox.report("rock-physics.calibrate A-1.las B.las -o model.json");
    sandbox.write_las("in", "DEPT.m VP.m/s", "1 3000; 2 5000");
    let band = sandbox.curves(
        SHEAR,
        "--method regional --model model.json",
        &["VS_PRED_P10", "VS_PRED", "VS_PRED_P90"],
    );
    assert_close(&band, &[1150.0, 2150.0, 1250.0, 2250.0, 1350.0, 2350.0], 1e-5);
    sandbox
        .run(&format!("run {SHEAR} in.las --method regional --model model.json"))
        .ends(0, &["1 rows have a Vp beyond"]);
}

#[test]
fn giving_wells_twice_does_not_improve_the_validation_error() {
    // The wells lie on parallel lines, so the other two miss each by 1.5 times its offset.
    let sandbox = Sandbox::new();
    for (names, offset) in
        [(["A-1", "a_01"], -60.0), (["B-1", "b_01"], 0.0), (["C-1", "c_01"], 60.0)]
    {
        let logs = rows(9, |row| [row, 3000.0 + 100.0 * row, 1200.0 + offset + 50.0 * row]);
        names.iter().for_each(|name| sandbox.write_las(name, "DEPT.m VP.m/s VS.m/s", &logs));
    }
    let error = |operation: &str, wells: &str| {
        figures(&sandbox.report(&format!("rock-physics.{operation} {wells}")), &["validation_rmse"])
            [0]
    };
    for operation in ["calibrate", "rank"] {
        let errors = ["A-1.las B-1.las C-1.las", "."].map(|wells| error(operation, wells));
        assert_close(&errors, &[60.0; 2], 1e-6);
        let alone = sandbox.report(&format!("rock-physics.{operation} A-1.las a_01.las"));
        assert_eq!(alone.get("validation_rmse"), Some(&serde_json::Value::Null));
    }
}

#[test]
fn a_calibration_on_a_named_prediction_says_so() {
    let logs = rows(9, |row| [row, 3000.0 + 100.0 * row, 1200.0 + 50.0 * row]);
    Sandbox::with_well("DEPT.m VP.m/s VS_PRED.m/s", &logs)
        .run("run rock-physics.calibrate in.las --curve s-velocity=VS_PRED")
        .ends(0, &["VS_PRED is itself a prediction"]);
}

#[test]
fn poisson_impedance_takes_the_square_root_of_two_by_default() {
    // 2.35 × (3500 − 1.41421356237 × 1900); a constant of 1.414 gives 1911.49.
    let sandbox = Sandbox::with_well("DEPT.m VP.m/s VS.m/s RHOB.g/cm3", "1 3500 1900 2.35");
    assert_close(
        &sandbox.curves("rock-physics.elastic", "", &["POISSON_IMP"]),
        &[1_910.536_444],
        1e-4,
    );
}

#[test]
fn suns_exponents_are_recovered_from_logs() {
    let sandbox = Sandbox::with_well(SAND, "1 3685.4 2064.0 2.3033 0.17 0 1");
    let report = sandbox.report("rock-physics.calibrate in.las --matrix k-feldspar");
    assert_close(&figures(&report, &["gamma_k", "gamma_mu"]), &[8.7, 4.8], 2e-3);
}

#[test]
fn substitution_gives_the_reference_values() {
    let sandbox = Sandbox::with_well(SAND, "1 3200 1650 2.3 0.21 0 1");
    for (fluid, velocities, density, change) in
        [("oil", [2968.2, 1665.3], 2.2580, -8.94), ("gas", [2815.2, 1703.7], 2.1572, -17.49)]
    {
        let flags = format!("--to {fluid} --sw 0.2 --k-mineral 38");
        assert_close(&sandbox.curves(SUBSTITUTE, &flags, &SUBSTITUTED[..2]), &velocities, 0.1);
        assert_close(
            &sandbox.curves(SUBSTITUTE, &flags, &["RHOB_SUB", "KDRY"]),
            &[density, 8.4991],
            1e-4,
        );
        assert_close(
            &figures(&sandbox.report(&format!("{SUBSTITUTE} in.las {flags}")), &["zp_change"]),
            &[change],
            0.01,
        );
    }
}

#[test]
fn unphysical_rows_are_null_and_shale_is_as_logged() {
    let sandbox = Sandbox::with_well(
        SAND,
        "1 2000 1000 2.35 0.1 0 1; 2 3000 1400 2.4 0.1 0.9 1; 3 3000 -999.25 2.3 0.2 0 1",
    );
    let found =
        sandbox.curves(SUBSTITUTE, "--to gas --k-mineral 38", &["VP_SUB", "RHOB_SUB", "SUB_FLAG"]);
    assert_close(&found, &[NULL, 3000.0, NULL, NULL, 2.4, NULL, 1.0, 2.0, NULL], 0.0);
    let report = sandbox.report(&format!("{SUBSTITUTE} in.las --to gas --k-mineral 38"));
    assert_close(
        &figures(&report, &["substituted", "unphysical", "as_logged"]),
        &[0.0, 1.0, 1.0],
        0.0,
    );
}

#[test]
fn substituting_and_reversing_returns_the_logs_with_any_fluids_and_mixing() {
    let sandbox = Sandbox::with_well(
        SAND,
        &rows(20, |row| {
            [
                row,
                2900.0 + 40.0 * row,
                1450.0 + 35.0 * row,
                2.2 + 0.01 * row,
                0.28 - 0.007 * row,
                0.02 * row,
                1.0,
            ]
        }),
    );
    let logs: Vec<f64> =
        ["VP", "VS", "RHOB"].iter().flat_map(|name| sandbox.column("in.las", name)).collect();
    for flags in ["", "--mixing patchy", "--fluids batzle-wang --temperature 90 --pressure 4000psi"]
    {
        sandbox.report(&format!("{SUBSTITUTE} in.las --to gas --sw 0.3 {flags} -o gas.las"));
        sandbox.report("logs.calculate gas.las --formula SW=0.3 -o both.las");
        let as_logs = "--curve p-velocity=VP_SUB,s-velocity=VS_SUB,density=RHOB_SUB";
        sandbox.report(&format!(
            "{SUBSTITUTE} both.las {as_logs} --hydrocarbon gas --to brine {flags} -o back.las"
        ));
        assert_close(
            &SUBSTITUTED
                .iter()
                .flat_map(|name| sandbox.column("back.las", name))
                .collect::<Vec<_>>(),
            &logs,
            1e-4,
        );
    }
}

#[test]
fn gardner_and_backus_give_the_reference_values() {
    let layers = [[3000.0, 1500.0, 2.4], [4000.0, 2400.0, 2.5]];
    let sandbox = Sandbox::with_well(
        "DEPT.m VP.m/s VS.m/s RHOB.g/cm3",
        &rows(21, |row| {
            let [vp, vs, density] = layers[row as usize % 2];
            [row, vp, vs, density]
        }),
    );
    let middle = ["VP_BACKUS", "VS_BACKUS", "RHOB_BACKUS"]
        .map(|name| sandbox.curves("rock-physics.backus", "--window 8m", &[name])[10]);
    assert_close(&middle, &[3383.75, 1790.51, 2.45], 0.01);
    assert_close(
        &sandbox.curves("rock-physics.gardner", "", &["RHOB_PRED"])[..1],
        &[2.294_257],
        1e-6,
    );
}

#[test]
fn modelled_logs_lie_inside_the_bounds_and_on_the_template() {
    let sandbox = Sandbox::with_well(
        "DEPT.m PHIT.v/v VSH.v/v",
        &rows(7, |row| [row, 0.05 + 0.05 * row, 0.0]),
    );
    for frame in ["stiff-sand", "contact-cement", "constant-cement", "soft-sand"] {
        sandbox.report(&format!("rock-physics.model in.las --dry-frame {frame} -o model.las"));
        let as_logs =
            "model.las --curve p-velocity=VP_MODEL,s-velocity=VS_MODEL,density=RHOB_MODEL";
        let report = sandbox.report(&format!("rock-physics.bounds {as_logs}"));
        assert_close(
            &figures(&report, &["checked", "too_soft", "too_stiff"]),
            &[7.0, 0.0, 0.0],
            0.0,
        );
        sandbox.report(&format!(
            "rock-physics.template {as_logs} --dry-frame {frame} -o template.csv"
        ));
    }
    // The soft sand's shear modulus at a porosity of 0.25 is 5.4357 GPa, and its density 2.25.
    let vs = 1e3 * (5.4357_f64 / 2.25).sqrt();
    assert_close(&sandbox.column("model.las", "VS_MODEL")[4..5], &[vs], 0.02);
    let template = sandbox.read("template.csv");
    let node: Vec<f64> = template
        .lines()
        .nth(1 + 4 * 9)
        .unwrap()
        .split(',')
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert_close(&[node[1], node[2], node[4]], &[0.25, 1.0, vs], 0.02);
    sandbox.write_las(
        "in",
        SAND,
        "1 6000 3500 2.2 0.3 0 1; 2 1300 300 2.2 0.1 0 1; 3 3000 1600 2.2 0.3 0 1",
    );
    assert_close(
        &sandbox.curves("rock-physics.bounds", "", &["BOUNDS_FLAG"]),
        &[1.0, 1.0, 0.0],
        0.0,
    );
}

#[test]
fn the_table_of_materials_can_be_given_back() {
    let sandbox = Sandbox::with_well(SAND, "1 3200 1650 2.3 0.21 0 1");
    let conditions = "--fluids batzle-wang --temperature 80 --pressure 30 --salinity 50000";
    let report = sandbox.report(&format!("rock-physics.materials {conditions} -o own.csv"));
    let brine =
        report["materials"].as_array().unwrap().iter().find(|row| row["name"] == "brine").unwrap();
    assert_close(&figures(brine, &["k", "density"]), &[2.7979, 1.01979], 1e-4);
    let direct = sandbox.curves(SUBSTITUTE, &format!("--to gas {conditions}"), &SUBSTITUTED);
    assert_close(
        &sandbox.curves(SUBSTITUTE, "--to gas --materials own.csv", &SUBSTITUTED),
        &direct,
        1e-6,
    );
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn johan_sverdrup_is_predicted_within_120_m_s() {
    let report =
        Sandbox::new().report(&format!("rock-physics.rank {}", public("wells/johan-sverdrup")));
    let own_rmse = |method: &str| {
        report["ranking"].as_array().unwrap().iter().find(|row| row["method"] == method).unwrap()["own_rmse"].as_f64().unwrap()
    };
    assert_close(&["mudrock", "regional"].map(own_rmse), &[183.0, 123.0], 1.0);
    assert!(own_rmse(report["best"].as_str().unwrap()) <= 120.0);
}

#[test]
fn an_edited_sonic_outranks_the_velocity_made_from_it_before() {
    let sandbox = Sandbox::with_well("DEPT.m DT.us/ft", "1 100");
    sandbox.report("rock-physics.elastic in.las -o first.las");
    sandbox.report("logs.calculate first.las --formula DT=DT*2 -o in.las");
    assert_close(&sandbox.curves("rock-physics.elastic", "", &["VP"]), &[1524.0], 1e-9);
}

#[test]
fn the_further_moduli_follow_from_the_two_usual_ones() {
    let (bulk, shear) = (17.476_167, 8.4835);
    let lame = bulk - 2.0 * shear / 3.0;
    let sandbox = Sandbox::with_well("DEPT.m VP.km/s VS.km/s RHOB.g/cm3", "1 3.5 1.9 2.35");
    let found = sandbox.curves("rock-physics.elastic", "", &["M", "LAMBDA", "LAMBDA_MU"]);
    assert_close(&found, &[lame + 2.0 * shear, lame, lame / shear], 1e-5);
}

#[test]
fn both_hydrocarbons_are_reported_from_brine_whatever_is_put_in() {
    let sandbox = Sandbox::with_well(SAND, "1 3200 1650 2.3 0.21 0 1");
    let report = sandbox.report(&format!("{SUBSTITUTE} in.las --to oil --sw 0.2 --k-mineral 38"));
    assert_close(&figures(&report, &["oil_zp_change", "gas_zp_change"]), &[-8.94, -17.49], 0.01);
}

#[test]
fn a_saturation_above_the_limit_counts_as_brine() {
    let sandbox = Sandbox::with_well(SAND, "1 3200 1650 2.3 0.21 0 0.9");
    let flags = "--to brine --hydrocarbon gas --k-mineral 38";
    assert!(sandbox.curves(SUBSTITUTE, flags, &["VP_SUB"])[0] > 3300.0);
    let wet = sandbox.curves(SUBSTITUTE, &format!("{flags} --max-sw 0.7"), &["VP_SUB"]);
    assert_close(&wet, &[3200.0], 1e-6);
}

#[test]
fn a_frequency_sets_the_backus_window_and_gamma_ray_takes_the_plain_mean() {
    let layered = rows(21, |row| [row, 3200.0, 2.4, 40.0 + 60.0 * (row % 2.0)]);
    let sandbox = Sandbox::with_well("DEPT.m VP.m/s RHOB.g/cm3 GR.gAPI", &layered);
    let report = sandbox.report("rock-physics.backus in.las --frequency 40 -o out.las");
    assert_close(&figures(&report, &["window"]), &[8.0], 1e-9);
    assert_close(&sandbox.column("out.las", "GR_BACKUS")[9..11], &[70.0; 2], 1e-9);
}
