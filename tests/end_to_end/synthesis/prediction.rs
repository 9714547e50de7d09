//! `synthesis.predict`, and the model file.

use serde_json::{Value, json};

use super::{CURVES, TRAIN, field, inputs, plane};
use crate::sandbox::{Sandbox, assert_close, figures, rows};

const PREDICT: &str = "run synthesis.predict in.las --model m.json";
const NAN: f64 = f64::NAN;

/// With a linear model of a plane whose readings are alternately 2 too high and too low.
fn trained() -> Sandbox {
    let sandbox =
        field(|_, row, [gamma_ray, density]| plane(gamma_ray, density) + 4.0 * (row % 2.0) - 2.0);
    sandbox.report(&format!("{TRAIN} --method linear -o m.json"));
    sandbox
}

#[test]
fn other_names_and_units_are_matched_and_what_is_new_is_flagged() {
    let sandbox = trained();
    sandbox.write_las(
        "in",
        "DEPT.ft DEN.kg/m3 GRC.API",
        "5 2300 60; 4 2300 200; 3 -999.25 60; 2 2200 80; 1 9000 80; 0 2400 80",
    );
    sandbox.run(&format!("{PREDICT} -o out.las")).ends(0, &["GR in 1 of 5 rows", "impossible"]);
    let curve = |name| sandbox.column("out.las", name);
    let expected = [103.0, 145.0, NAN, 114.0, 109.0, 104.0];
    assert_close(&curve("DTC_SYN"), &expected, 0.1);
    assert_close(&curve("DTC_P10"), &expected.map(|value| value - 2.0), 0.15);
    assert_close(&curve("DTC_P90"), &expected.map(|value| value + 2.0), 0.15);
    assert_close(&curve("DTC_SYN_FLAG"), &[0.0, 1.0, NAN, 0.0, 1.0, 0.0], 0.0);
    assert_eq!(sandbox.read("out.las").matches("Predicted, not measured").count(), 3);
}

#[test]
fn filling_gaps_keeps_every_reading() {
    let sandbox = trained();
    sandbox.write_las(
        "in",
        CURVES,
        "1 60 2.3 99; 2 60 2.3 -999.25; 3 -999.25 2.3 97; 4 60 2.3 104",
    );
    let report = sandbox.report("synthesis.predict in.las --model m.json --fill-gaps -o out.las");
    assert_close(&sandbox.column("out.las", "DTC_SYN"), &[99.0, 103.0, 97.0, 104.0], 0.05);
    assert_close(&sandbox.column("out.las", "DTC_P90"), &[NAN, 105.0, NAN, NAN], 0.1);
    assert_close(
        &figures(&report["targets"][0], &["predicted", "samples", "bias", "coverage"]),
        &[1.0, 2.0, 1.5, 50.0],
        0.05,
    );
}

#[test]
fn an_impossible_reading_is_a_gap_and_a_kept_one_is_never_scored_against_itself() {
    let sandbox = trained();
    sandbox.write_las("in", CURVES, "1 60 2.3 99; 2 60 2.3 1; 3 60 2.3 107");
    sandbox.run(&format!("{PREDICT} --fill-gaps -o filled.las")).ends(0, &["1 impossible"]);
    assert_close(&sandbox.column("filled.las", "DTC_SYN"), &[99.0, 103.0, 107.0], 0.05);
    sandbox.run("run synthesis.compare filled.las").ends(1, &["--fill-gaps"]);
    sandbox.run(&format!("{PREDICT} -o out.las")).ok();
    assert_close(&figures(&sandbox.report("synthesis.compare out.las"), &["score"]), &[4.0], 0.05);
}

#[test]
fn predictions_stay_within_what_rocks_give() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 50; 2 130; 3 900");
    let row = |row| [row, row, 0.3 - 0.003 * row, 100.0 + row / 2.0];
    sandbox.write_las("a", "DEPT.m GR.gAPI PHIE.v/v DTC.us/ft", &rows(100, row));
    sandbox.report("synthesis.train a.las --target PHIE,DTC --inputs GR --method linear -o m.json");
    let found =
        sandbox.curves("synthesis.predict", "--model m.json", &["PHIE_SYN", "PHIE_P10", "DTC_SYN"]);
    assert_close(&found, &[0.15, 0.0, 0.0, 0.15, 0.0, 0.0, 125.0, 165.0, NAN], 1e-3);
}

#[test]
fn a_zones_own_model_flags_what_only_other_zones_have_seen() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI ZONE.", "1 50 0; 2 250 0; 3 250 1");
    let row = |row: f64| [row, row, (row / 150.0).floor(), 100.0 + row / 10.0];
    sandbox.write_las("a", "DEPT.m GR.gAPI ZONE. DTC.us/ft", &rows(300, row));
    sandbox.report("synthesis.train a.las --inputs GR --per-zone --method linear -o m.json");
    assert_eq!(
        sandbox.curves("synthesis.predict", "--model m.json", &["DTC_SYN_FLAG"]),
        [0.0, 1.0, 0.0]
    );
}

#[test]
fn a_log_run_upward_in_feet_gets_the_same_prediction() {
    let sandbox =
        field(|well, row, [_, density]| plane(inputs(well, row - 2.0)[0], density) + row / 20.0);
    sandbox.report(&format!("{TRAIN},DEPTH --method linear --condition --window 4 -o m.json"));
    let row = |from_base: f64| {
        let [gamma_ray, density] = inputs(0.0, 299.0 - from_base);
        [(1149.5 - from_base / 2.0) / 0.3048, gamma_ray, density]
    };
    sandbox.write_las("in", "DEPT.ft GR.gAPI RHOB.g/cm3", &rows(300, row));
    let mut upward = sandbox.curves("synthesis.predict", "--model m.json", &["DTC_SYN"]);
    upward.reverse();
    sandbox.report("synthesis.predict a.las --model m.json -o down.las");
    assert_close(&upward, &sandbox.column("down.las", "DTC_SYN"), 1e-3);
}

#[test]
fn a_missing_input_is_an_error_that_names_it() {
    let sandbox = trained();
    sandbox.write_las("in", "DEPT.m GR.gAPI RHOB_SYN.g/cm3", "1 60 2.3; 2 60 2.3");
    sandbox
        .run(&format!("{PREDICT} -o out.las"))
        .ends(1, &["in.las", "has no RHOB", "--curve density=NAME"]);
    assert!(!sandbox.path("out.las").exists());
    sandbox.run(&format!("{PREDICT} --curve density=RHOB_SYN")).ends(0, &["itself a prediction"]);
}

/// A model of version 1, written out by hand, with each kind of learner.
fn stored_model() -> Value {
    let member =
        |method: &str, general: Value| json!({"method": method, "general": general, "zones": []});
    let network =
        json!({"sizes": [1, 1, 1], "activation": "relu", "weights": [2.0, 1.0, 0.5, 0.0]});
    let kernel = json!({"widths": [1.0], "centres": [[0.0, 2.0]], "targets": [1.0, 3.0]});
    let trees = json!({"base": 1.0, "trees": [[[0, 1.0, 1, 2], [0, 2.0, 0, 0], [0, 9.0, 0, 0]]]});
    let model = json!({
        "version": 1,
        "inputs": [{"name": "GR", "unit": "gAPI", "family": "gamma-ray"}],
        "targets": [{
            "channel": {"name": "DTC", "unit": "us/ft", "family": "sonic"},
            "shares": [0.4, 0.3, 0.2, 0.1],
            "band": {"predictions": [100.0, 140.0], "half_widths": [4.0, 8.0]},
            "validation_rmse": 5.0,
            "validated_by_wells": true,
        }],
        "zoning": null,
        "wells": ["a"],
        "step_m": 0.5,
        "fitted": {
            "layout": {
                "ranges": [[0.0, 150.0]],
                "features": [{"input": 0, "clip": null, "transform": "none", "scaling": {"mean": 50.0, "deviation": 10.0}, "details_m": []}],
                "window": 1,
                "zones": [],
            },
            "scalings": [{"mean": 100.0, "deviation": 10.0}],
            "zones": [],
            "members": [
                member("mlp", json!({"networks": [network]})),
                member("pnn", json!({"regressors": [{"kernel": kernel}]})),
                member("boost", json!({"regressors": [{"trees": trees}]})),
                member("linear", json!({"regressors": [{"linear": {"weights": [3.0], "intercept": 1.0}}]})),
            ],
        },
    });
    json!({"format": "sondeo-model", "version": 1, "plugin": "synthesis", "model": model, "made_by": null})
}

#[test]
fn a_model_of_version_1_keeps_its_meaning() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 60");
    sandbox.write("m.json", stored_model().to_string());
    // The members give 1.5, 2, 3 and 4, which blend to 2.2.
    let found =
        sandbox.curves("synthesis.predict", "--model m.json", &["DTC_SYN", "DTC_P10", "DTC_P90"]);
    assert_close(&found, &[122.0, 115.8, 128.2], 1e-4);
}

#[test]
fn a_damaged_or_newer_model_is_refused() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 60");
    let damages = [
        ("/version", json!(2), "upgrade Sondeo"),
        ("/targets/0/shares", json!([1.0]), "damaged"),
        ("/fitted/layout/window", json!(0), "damaged"),
        ("/fitted/layout/features/0/input", json!(1), "damaged"),
        ("/fitted/members/0/general/networks/0/sizes", json!([1, 9, 1]), "damaged"),
        ("/fitted/members/1/general/regressors/0/kernel/targets", json!([1.0]), "damaged"),
        (
            "/fitted/members/2/general/regressors/0/trees/trees/0/1",
            json!([0, 1.0, 1, 1]),
            "damaged",
        ),
        ("/fitted/members/3/general/regressors/0", json!(null), "damaged"),
    ];
    for (place, value, message) in damages {
        let mut file = stored_model();
        *file["model"].pointer_mut(place).unwrap() = value;
        sandbox.write("m.json", file.to_string());
        sandbox.run(PREDICT).ends(1, &[message]);
    }
}
