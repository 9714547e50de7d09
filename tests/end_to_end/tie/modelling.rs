//! Seismic made from rocks, against reference values.

use super::{ricker, write_layered_well};
use crate::sandbox::{Sandbox, assert_close, figures, rows};

const STIFF_SAND: &str = "--vp 3048,3918 --vs 1455,2205 --density 2.37,2.48";

#[test]
fn the_reference_reflectivities() {
    let sandbox = Sandbox::new();
    let report =
        sandbox.report(&format!("tie.avo {STIFF_SAND} --angles 0..60 --step 15 -o avo.csv"));
    for (method, expected) in [
        ("zoeppritz", [0.147_156, 0.125_702, 0.077_191, 0.111_941]),
        ("aki_richards", [0.147_573, 0.117_726, 0.051_692, 0.083_854]),
        ("shuey_2", [0.147_573, 0.123_946, 0.059_398, -0.028_778]),
        ("shuey", [0.147_573, 0.124_547, 0.069_805, 0.033_669]),
        ("fatti", [0.147_156, 0.124_256, 0.069_831, 0.033_998]),
    ] {
        assert_close(&sandbox.cells("avo.csv", method)[..4], &expected, 1e-6);
    }
    let [real, imaginary] =
        ["zoeppritz", "zoeppritz_imaginary"].map(|part| sandbox.cells("avo.csv", part)[4]);
    let boundary = &report["boundaries"][0];
    assert_close(&[real.hypot(imaginary)], &[0.832_216], 1e-6);
    assert_close(
        &figures(boundary, &["intercept", "gradient", "curvature"]),
        &[0.147_573, -0.352_701, 0.124_892],
        1e-6,
    );
    assert_close(&figures(boundary, &["critical_angle"]), &[51.07], 0.01);
    assert_eq!(boundary["class"], "I");
}

#[test]
fn shale_over_the_reference_sands() {
    let sandbox = Sandbox::new();
    let over = |sand: &str| {
        sandbox
            .write("rocks.csv", format!("vp (km/s),vs (km/s),density\n3.297,1.612,2.56\n{sand}\n"));
        let boundary =
            sandbox.report("tie.avo rocks.csv --angles 0..35 -o avo.csv")["boundaries"][0].take();
        let column = sandbox.cells("avo.csv", "aki_richards");
        (boundary, [0, 10, 20, 30].map(|angle| column[angle]))
    };
    let (clean, coefficients) = over("3.979,2.355,2.3");
    assert_close(&coefficients, &[0.040_235, 0.029_787, 0.001_372, -0.035_184], 1e-6);
    assert_close(&sandbox.cells("avo.csv", "zoeppritz")[..1], &[0.040_438], 1e-6);
    let ((water, _), (gas, coefficients)) = (over("3.989,2.357,2.3"), over("3.807,2.315,2.1"));
    assert_close(&coefficients, &[-0.026_922, -0.035_413, -0.058_703, -0.089_656], 1e-6);
    assert_close(
        &[&clean, &gas].map(|sand| figures(sand, &["stack"])[0]),
        &[0.004_027, -0.056_904],
        1e-6,
    );
    assert_close(
        &[&clean, &water].map(|sand| figures(sand, &["reversal"])[0]),
        &[20.39, 20.76],
        0.01,
    );
    assert_eq!(gas["class"], "III");
}

#[test]
fn the_reference_wedge_tunes_and_the_chirps_cross() {
    let sandbox = Sandbox::new();
    let report = sandbox.report("tie.wedge --wavelet ricker:30 -o wedge.sgy");
    let at_feet =
        [2, 10, 50, 150].map(|feet| figures(&report["tuning"][feet / 2], &["amplitude"])[0]);
    assert_close(&at_feet, &[0.001_70, 0.008_46, 0.035_78, 0.032_74], 1e-5);
    assert_close(&figures(&report, &["tuning_amplitude"]), &[0.043_72], 1e-5);
    assert_close(
        &figures(&report, &["tuning_thickness", "quarter_wavelength", "tuning_time"]),
        &[84.8 * 0.3048, 108.8 * 0.3048, 12.99],
        0.02,
    );
    assert_eq!(sandbox.traces("wedge.sgy").len(), 76);
    let report = sandbox.report("tie.wedge --vp 3400,4000 --vs 1600,2200 --density 2.4,2.5 --wavelet ricker:22 -o wedge.sgy");
    assert_close(&figures(&report, &["quarter_wavelength"]), &[45.45], 0.01);

    // In 40 m, beds of 15 m lie as sand, shale and 10 m of sand, from the top or from the base.
    let [sand_ms, shale_ms] = [2e3 / 3979.0, 2e3 / 3405.0];
    for (kind, steps_ms) in [
        ("pinch-out", [15.0 * sand_ms, 15.0 * shale_ms, 10.0 * sand_ms]),
        ("truncation", [10.0 * sand_ms, 15.0 * shale_ms, 15.0 * sand_ms]),
        ("between-shales", [15.0 * shale_ms, 40.0 * sand_ms, 15.0 * shale_ms]),
    ] {
        sandbox.report(&format!("tie.wedge --kind {kind} --max-thickness 40 --step 40 --bed 15 --wavelet ricker:25 -o wedge.sgy"));
        let top = if kind == "between-shales" { -0.030_228 } else { 0.030_228 };
        let event =
            |ms: f64, boundary: usize| ricker(ms - 80.0 - steps_ms[..boundary].iter().sum::<f64>());
        let expected: Vec<f64> = (0..100)
            .map(|sample| 2.0 * f64::from(sample))
            .map(|ms| top * (event(ms, 0) - event(ms, 1) + event(ms, 2) - event(ms, 3)))
            .collect();
        assert_close(&sandbox.traces("wedge.sgy")[1][..100], &expected, 2e-6);
    }

    sandbox.run("run tie.chirp -o chirp.sgy").ok();
    sandbox
        .run("run attributes.instantaneous chirp.sgy --attribute frequency -o frequency.sgy")
        .ok();
    assert_eq!(sandbox.traces("chirp.sgy")[0].len(), 201);
    assert_close(
        &["chirp.sgy", "frequency.sgy"].map(|name| sandbox.traces(name)[0][100]),
        &[-2.0, 35.0],
        0.05,
    );
}

#[test]
fn a_log_and_a_layer_model_of_one_boundary_make_the_reference_gather() {
    let sandbox = Sandbox::new();
    let rock = |row: f64| if row < 100.0 { [3048.0, 1455.0, 2.37] } else { [3918.0, 2205.0, 2.48] };
    let row = |row: f64| {
        let ([vp, vs, density], [upper_vp, upper_vs, upper_density]) = (rock(row), rock(0.0));
        [1000.0 + 0.1524 * row, vp, vs, density, upper_vp, upper_vs, upper_density]
    };
    let curves = "DEPT.m VP.m/s VS.m/s RHOB.g/cm3 VP_SUB.m/s VS_SUB.m/s RHOB_SUB.g/cm3";
    sandbox.write_las("in", curves, &rows(200, row));
    // The boundary lies 9.95 ms below the first row, and traces start at 900 ms.
    let gather = "run tie.gather in.las --start-time 1030.05 --angles 0..45 --step 15 --method zoeppritz -o gather.sgy";
    sandbox.run(gather).ok();
    sandbox
        .run(&format!("run tie.layers {STIFF_SAND} --angles 0..45 --step 15 -o layers.sgy"))
        .ok();
    for (name, sample, tolerance) in [("gather.sgy", 70, 2e-4), ("layers.sgy", 40, 1e-6)] {
        let peaks: Vec<f64> = sandbox.traces(name).iter().map(|trace| trace[sample]).collect();
        assert_close(&peaks, &[0.147_156, 0.125_702, 0.077_191, 0.111_941], tolerance);
    }
    sandbox.run(&format!("{gather} --substituted")).ok();
    assert!(sandbox.traces("gather.sgy").concat().iter().all(|value| value.abs() < 1e-7));
}

#[test]
fn impossible_models_are_refused() {
    let sandbox = Sandbox::new();
    write_layered_well(&sandbox);
    sandbox.write("uneven.csv", "time,amplitude,spare\n-4,0,\n0,1,\n7,0,\n");
    sandbox.write("holed.csv", "time,amplitude\n-4,0.5\n0,1\n4,\n");
    for (arguments, status, message) in [
        (format!("layers {STIFF_SAND} --angles 0..60 --method aki-richards"), 1, "past a critical"),
        ("layers --vp 3000,3000 --vs 1500,2900 --density 2,2".to_owned(), 2, "Vp/Vs"),
        ("layers --thickness 5".to_owned(), 2, "need 3 thicknesses"),
        ("wedge --wavelet ricker:0".to_owned(), 2, "is not a wavelet"),
        ("wedge --wavelet uneven.csv".to_owned(), 1, "evenly"),
        ("wedge --wavelet holed.csv".to_owned(), 1, "at 4 ms is missing"),
        ("chirp --band 10..400".to_owned(), 2, "Nyquist"),
        ("gather in.las".to_owned(), 1, "no shear log"),
    ] {
        sandbox.run(&format!("run tie.{arguments} -o out.sgy")).ends(status, &[message]);
        assert!(!sandbox.path("out.sgy").exists());
    }
}
