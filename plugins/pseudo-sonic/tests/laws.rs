//! The operations, run through the ABI, against reference values for the method of Urbina (2001).
#![expect(clippy::unwrap_used, reason = "test helpers")]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_pseudo_sonic::sondeo_entry;
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::testing::{Results, Trial};

const DEPTH_FT: [f64; 6] = [12700.0, 12900.0, 13100.0, 13300.0, 13500.0, 13700.0];
const RESISTIVITY: [f64; 6] = [4.0, 8.0, 15.0, 30.0, 60.0, 10.0];
const SONIC: [f64; 6] = [88.0, 84.0, 78.0, 75.0, 70.0, 83.0];

fn logs(depth_ft: &[f64], resistivity: &[f64], sonic: &[f64]) -> Vec<Curve> {
    let depths = ["index", "measured-depth", "vertical-depth"].map(|name| (name, depth_ft));
    let curves = depths.into_iter().chain([("deep-resistivity", resistivity), ("sonic", sonic)]);
    curves
        .filter(|(_, values)| !values.is_empty())
        .map(|(name, values)| Curve::numeric(name, "", values.to_vec()))
        .collect()
}

/// `settings` reads like `law=smith k=95`.
fn trial(operation: &str, settings: &str) -> Trial {
    let pairs = settings.split_whitespace().filter_map(|setting| setting.split_once('='));
    pairs.fold(Trial::new(sondeo_entry, operation), |trial, (name, value)| trial.set(name, value))
}

fn transform(settings: &str, curves: Vec<Curve>) -> Result<Results> {
    trial("transform", settings).well("well", "A", curves).run()
}

fn fit(settings: &str, curves: Vec<Curve>) -> Result<Results> {
    trial("fit", settings).well("wells", "A", curves).run()
}

fn slowness(settings: &str, depth_ft: f64, resistivity: f64) -> f64 {
    transform(settings, logs(&[depth_ft], &[resistivity], &[])).unwrap().curve("DT_PS").unwrap()[0]
}

#[track_caller]
fn assert_figure(results: &Results, name: &str, expected: f64, tolerance: f64) {
    let found = results.figure(name).unwrap();
    assert!((found - expected).abs() <= tolerance, "{name} is {found}, not {expected}");
}

#[test]
fn published_constants_give_the_reference_slowness() {
    let rows = [
        ("law=faust", 10000.0, 10.0, 75.349),
        ("a=4571 m=12", 13180.0, 10.0, 81.909),
        ("a=4571 m=12", 13180.0, 50.0, 71.628),
        ("a=4527 m=12", 13180.0, 10.0, 82.705),
        ("a=1419 m=6", 8460.0, 20.0, 94.758),
        ("a=6639 m=17", 13840.0, 10.0, 75.072),
        ("a=3326 m=9", 13400.0, 20.0, 74.981),
        ("law=smith", 1.0, 10.0, 66.688),
        ("law=smith k=95 exponent=0.1", 1.0, 10.0, 75.461),
        // By hand: V = 1000 · 10000^0.25 · 1024^0.3 = 80,000 ft/s, and DT = 50 + 80 / 16^(1/2).
        ("law=delaplanche alpha=1000 beta=0.25", 10000.0, 1024.0, 12.5),
        ("law=kim-rudman a=50 b=80 c=2", 1.0, 16.0, 70.0),
    ];
    for (settings, depth_ft, resistivity, expected) in rows {
        let found = slowness(settings, depth_ft, resistivity);
        assert!((found - expected).abs() <= 1e-3, "{settings}: {found}, not {expected}");
    }
}

#[test]
fn fausts_velocity_is_the_reference_in_feet_and_metres() {
    let velocity_ft_s = 1e6 / slowness("", 10000.0, 10.0);
    assert!(
        (velocity_ft_s - 13271.57).abs() <= 0.01
            && (velocity_ft_s * 0.3048 - 4045.17).abs() <= 0.01
    );
}

#[test]
fn the_reference_fit_and_its_scores() {
    let fitted = fit("", logs(&DEPTH_FT, &RESISTIVITY, &SONIC)).unwrap();
    assert_figure(&fitted, "a", 4528.49, 0.01);
    assert_figure(&fitted, "m", 11.8832, 1e-4);
    assert_figure(&fitted, "cc", 0.99081, 1e-5);
    assert_figure(&fitted, "rms", 0.9203, 1e-4);
    assert_figure(&fitted, "max_drift", 0.1844, 1e-4);
    assert_figure(&fitted, "faust_rms", 13.0749, 1e-4);
    assert!(
        fitted.report["validation_rms"].is_null() && fitted.report["validation_rmse"].is_null()
    );

    let predict = trial("predict", "").well("well", "B", logs(&DEPTH_FT, &RESISTIVITY, &SONIC));
    let predicted = predict.model("model", &fitted.model).run().unwrap();
    assert_figure(&predicted, "rms", 0.9203, 1e-4);
    assert_figure(&predicted, "max_drift", 0.1844, 1e-4);
    assert_figure(&predicted, "final_drift", -0.0617, 1e-4);
    assert_figure(&predicted, "extrapolated", 0.0, 0.0);
}

#[test]
fn the_reference_scores_of_fausts_constants() {
    let results = transform("", logs(&DEPTH_FT, &RESISTIVITY, &SONIC)).unwrap();
    assert_figure(&results, "rms", 13.0749, 1e-4);
    assert_figure(&results, "max_drift", 11.8590, 1e-4);
    assert_eq!(
        results.plots.iter().map(|plot| &plot.name).collect::<Vec<_>>(),
        ["overlay", "drift", "fit"]
    );
    assert!(results.curves[0].description.starts_with("Predicted"));
}

#[test]
fn unusable_readings_stay_missing_and_are_counted() {
    let results =
        transform("", logs(&[100.0, 9000.0, -5.0, 10000.0], &[f64::NAN, 0.0, 3.0, 10.0], &[]))
            .unwrap();
    assert_eq!(results.curve("DT_PS").unwrap().iter().filter(|value| value.is_nan()).count(), 3);
    assert!(results.warnings[0].starts_with("2 of 3 readings"), "{:?}", results.warnings);
    assert!(!results.report.contains_key("rms"));
    assert_figure(
        &transform("", logs(&[7000.0, 9000.0, 15000.0], &[3.0; 3], &[])).unwrap(),
        "extrapolated",
        2.0,
        0.0,
    );
}

#[test]
fn fits_that_mean_nothing_are_refused() {
    let falling: Vec<f64> = SONIC.iter().map(|slowness| 160.0 - slowness).collect();
    let cases = [
        ("", logs(&DEPTH_FT[..2], &RESISTIVITY[..2], &SONIC[..2]), "needs more than 2"),
        ("", logs(&[100.0, 200.0, 400.0], &[4.0, 2.0, 1.0], &SONIC[..3]), "do not vary"),
        ("", logs(&DEPTH_FT, &RESISTIVITY, &falling), "does not rise"),
        ("", logs(&DEPTH_FT, &RESISTIVITY, &[80.0; 6]), "does not rise"),
        ("law=smith", logs(&DEPTH_FT, &RESISTIVITY, &falling), "does not rise"),
        ("law=kim-rudman", logs(&DEPTH_FT, &RESISTIVITY, &falling), "does not rise"),
        ("", logs(&DEPTH_FT, &RESISTIVITY, &[f64::NAN; 6]), "no well has"),
    ];
    for (settings, curves, message) in cases {
        let error = fit(settings, curves).unwrap_err();
        assert!(error.cause().contains(message), "{settings}: {error}");
    }
}

#[test]
fn kim_rudman_keeps_to_curves_that_slope_the_right_way() {
    // A slow, resistive gas sand makes the best curve of any slope a rising one.
    let well = logs(
        &[1.0, 2.0, 3.0, 4.0, 5.0],
        &[1.0, 2.0, 4.0, 8.0, 1000.0],
        &[100.0, 80.0, 76.0, 74.0, 120.0],
    );
    assert!(fit("law=kim-rudman", well).unwrap().figure("b").unwrap() > 0.0);
}

#[test]
fn a_left_out_well_is_scored_by_the_others_alone() {
    // Each well obeys Smith's law exactly, with k 10 apart, so each misses the other by 10·R^-0.5.
    let well = |k: f64| logs(&[1.0, 2.0, 3.0], &[1.0, 4.0, 25.0], &[k, k / 2.0, k / 5.0]);
    let trial = trial("fit", "law=smith").well("wells", "1/1-1", well(100.0)).well(
        "wells",
        "1/1-2",
        well(110.0),
    );
    let results = trial.well("wells", "1_1-2", well(110.0)).run().unwrap();
    assert_figure(&results, "validation_rms", ((100.0 + 25.0 + 4.0) / 2.0_f64).sqrt(), 1e-9);
}

#[test]
fn giving_wells_twice_does_not_improve_the_validation_error() {
    // Each well obeys Smith's law exactly, so the other two give it the geometric mean of their k.
    let well = |k: f64| logs(&[1.0, 2.0, 3.0], &[1.0, 4.0, 25.0], &[k, k / 2.0, k / 5.0]);
    let wells = [(["A-1", "a 01"], 64.0), (["B-1", "b 01"], 100.0), (["C-1", "c 01"], 144.0)];
    let mean_error_of_k = ((120.0 - 64.0) + (100.0 - 96.0) + (144.0 - 80.0)) / 3.0;
    let squares = 1.0 + 0.25 + 0.04_f64;
    for copies in [1, 2] {
        let files =
            wells.iter().flat_map(|(names, k)| names[..copies].iter().map(move |name| (name, *k)));
        let fit = files.fold(trial("fit", "law=smith cap=none"), |fit, (name, k)| {
            fit.well("wells", name, well(k))
        });
        let results = fit.run().unwrap();
        assert_figure(&results, "validation_rmse", mean_error_of_k * (squares / 3.0).sqrt(), 1e-9);
        assert_figure(&results, "validation_rms", mean_error_of_k * (squares / 2.0).sqrt(), 1e-9);
    }
}

#[test]
fn a_model_refuses_another_datum_or_version_and_counts_extrapolation() {
    let model = fit("", logs(&DEPTH_FT, &RESISTIVITY, &SONIC)).unwrap().model.unwrap();
    let predict = |model: &serde_json::Value| {
        let well = logs(&[13000.0, 13000.0, 9000.0], &[10.0, 99.0, 10.0], &[]);
        trial("predict", "").well("well", "B", well).model("model", model).run()
    };
    assert_figure(&predict(&model).unwrap(), "extrapolated", 2.0, 0.0);
    let (mut below_datum, mut newer) = (model.clone(), model);
    below_datum["depth_basis"]["datum"] = true.into();
    newer["version"] = 99.into();
    assert!(predict(&below_datum).unwrap_err().to_string().contains("--datum"));
    assert!(predict(&newer).unwrap_err().to_string().contains("version 99"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn each_fit_recovers_the_constants_behind_its_samples(
        points in prop::collection::vec((3000.0..15000.0_f64, 0.3..200.0_f64), 12..40),
        (scale, first, second) in (1000.0..6000.0_f64, 0.05..0.3_f64, 0.05..0.3_f64),
    ) {
        let (depth_ft, resistivity): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        let check = |settings, slowness: &dyn Fn(f64, f64) -> f64, constants: &[(&str, f64)]| {
            let sonic: Vec<f64> = points.iter().map(|&(z, r)| slowness(z, r)).collect();
            let results = fit(settings, logs(&depth_ft, &resistivity, &sonic)).unwrap();
            constants.iter().for_each(|&(name, value)| assert_figure(&results, name, value, 1e-4 * value));
        };
        check("law=faust", &|z, r| 1e6 / scale / (z * r).powf(first), &[("a", scale), ("m", 1.0 / first)]);
        check("law=smith", &|_, r| 90.0 / r.powf(first), &[("k", 90.0), ("exponent", first)]);
        check("law=kim-rudman", &|_, r| 45.0 + 70.0 / r.powf(first), &[("a", 45.0), ("b", 70.0), ("c", 1.0 / first)]);
        for settings in ["law=delaplanche", &format!("law=delaplanche beta={first}")] {
            let slowness = |z: f64, r: f64| 1e6 / scale / z.powf(first) / r.powf(second);
            check(settings, &slowness, &[("alpha", scale), ("beta", first), ("nu", second)]);
        }
    }
}
