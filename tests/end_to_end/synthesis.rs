//! The `synthesis` plugin.

mod comparison;
mod prediction;

use serde_json::Value;

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};
use crate::terminal::{LARGE, Terminal};

const CURVES: &str = "DEPT.m GR.gAPI RHOB.g/cm3 DTC.us/ft";
const TRAIN: &str = "synthesis.train a.las b.las c.las --inputs GR,RHOB";

/// Gamma ray and density, which wander differently in each well.
fn inputs(well: f64, row: f64) -> [f64; 2] {
    [75.0 + 45.0 * (0.11 * row + well).sin(), 2.3 + 0.25 * (0.37 * row + 2.0 * well).cos()]
}

fn plane(gamma_ray: f64, density: f64) -> f64 {
    200.0 + 0.3 * gamma_ray - 50.0 * density
}

fn bowl(gamma_ray: f64, density: f64) -> f64 {
    plane(gamma_ray, density) + 0.015 * (gamma_ray - 75.0).powi(2)
}

/// Wells `a`, `b` and `c`, whose sonic follows from the well's number, the row and the inputs.
fn field(sonic: impl Fn(f64, f64, [f64; 2]) -> f64) -> Sandbox {
    let sandbox = Sandbox::new();
    for (well, name) in [(0.0, "a"), (1.0, "b"), (2.0, "c")] {
        let row = |row| {
            let [gamma_ray, density] = inputs(well, row);
            [1000.0 + row / 2.0, gamma_ray, density, sonic(well, row, [gamma_ray, density])]
        };
        sandbox.write_las(name, CURVES, &rows(300, row));
    }
    sandbox
}

fn column(records: &Value, key: &str) -> Vec<f64> {
    records.as_array().unwrap().iter().flat_map(|record| figures(record, &[key])).collect()
}

#[test]
fn every_method_learns_a_curve_that_a_line_cannot_and_gives_one_model_on_any_threads() {
    let sandbox = field(|_, _, [gamma_ray, density]| bowl(gamma_ray, density));
    let methods = [
        "auto",
        "mlp --ensemble 2 --batch 20 --epochs 60",
        "mlp --trainer annealing --layers 4 --cycles 2",
        "pnn",
        "forest --trees 30 --leaf-rows 2",
        "boost",
    ];
    for method in methods {
        let train = |flags| {
            let report = sandbox.report(&format!("{TRAIN} --method {method} {flags} -o m.json"));
            (
                serde_json::from_str::<Value>(&sandbox.read("m.json")).unwrap()["model"].take(),
                report,
            )
        };
        let (model, report) = train("--threads 1");
        let errors = figures(&report, &["validation_rmse", "linear_rmse"]);
        assert!(errors[0] < 0.25 * errors[1], "{method}: {errors:?}");
        assert!((model.clone(), report) == train("--threads 2"), "{method}");
        assert!(method == "pnn" || model != train("--seed 1").0, "{method}");
    }
}

#[test]
fn a_left_out_well_plays_no_part_in_its_own_prediction() {
    // The wells differ only in an offset, which a fit to the other two must get wrong by a known amount.
    let sandbox = field(|well, _, _| 100.0 + 6.0 * well);
    for (name, sonic) in [("b", 106.0), ("c", 112.0)] {
        let row = |row| [row, inputs(0.0, row)[0], inputs(0.0, row)[1], sonic];
        sandbox.write_las(name, CURVES, &rows(300, row));
    }
    let report = sandbox.report(&format!("{TRAIN} --method linear"));
    assert_close(&column(&report["wells"], "bias"), &[9.0, 0.0, -9.0], 1e-4);
    assert_close(&figures(&report, &["validation_rmse", "linear_rmse"]), &[6.0, 6.0], 1e-4);

    sandbox.write("again.las", sandbox.read("c.las"));
    let report =
        sandbox.report("synthesis.train c.las a.las b.las again.las --method linear --inputs GR");
    assert_close(&column(&report["wells"], "bias")[..2], &[-9.0, -9.0], 1e-4);
}

#[test]
fn giving_wells_twice_does_not_improve_the_validation_error() {
    // Each sonic is a constant, which leaves no fingerprint, so only the names tell the files of a well.
    let sandbox = Sandbox::new();
    for (names, sonic) in
        [(["A-1", "a_01"], 100.0), (["B-1", "b_01"], 106.0), (["C-1", "c_01"], 112.0)]
    {
        let logs = rows(300, |row| [row, inputs(0.0, row)[0], inputs(0.0, row)[1], sonic]);
        names.iter().for_each(|name| sandbox.write_las(name, CURVES, &logs));
    }
    for operation in ["train --method linear", "sweep --methods linear --windows 1 --selection all"]
    {
        for wells in ["A-1.las B-1.las C-1.las", "."] {
            let report = sandbox.report(&format!("synthesis.{operation} {wells} --inputs GR,RHOB"));
            assert_close(&figures(&report, &["validation_rmse"]), &[6.0], 1e-4);
        }
    }

    // B alone given twice draws the fits toward it, so A and C are missed by 8. Its own 0 still counts once.
    let report = sandbox
        .report("synthesis.train A-1.las B-1.las b_01.las C-1.las --inputs GR --method linear");
    assert_close(&figures(&report, &["validation_rmse"]), &[16.0 / 3.0], 1e-4);
}

#[test]
fn a_copy_under_another_name_is_one_well_and_a_shared_mnemonic_is_preferred() {
    let sandbox = field(|_, _, [gamma_ray, density]| bowl(gamma_ray, density));
    sandbox.write("copy.las", sandbox.read("a.las").replace("WELL. a", "WELL. copy"));
    let train = "run synthesis.train --method linear --json";
    sandbox
        .run(&format!("{train} a.las copy.las --datum 5"))
        .ends(0, &["copy repeats rows of a", "blocks", "--datum has no effect"]);

    let row = |row: f64| [row, 100.0 + row, row / 200.0, 0.3];
    sandbox.write_las("both", "DEPT.m DTC.us/ft NPHISS.v/v NPHILS.v/v", &rows(50, row));
    sandbox.write_las("one", "DEPT.m DTC.us/ft NPHISS.v/v X.", &rows(50, |at| row(at + 0.5)));
    let report =
        &sandbox.run(&format!("{train} both.las one.las --inputs NPHI")).ok().json()[0]["report"];
    assert!(figures(report, &["validation_rmse"])[0] < 1e-3, "{report}");
}

#[test]
fn one_table_with_no_depths_is_validated_by_blocks_that_its_neighbours_cannot_vouch_for() {
    // The target is unrelated to the input, but each row is very like the next.
    let row = |row: i32| format!("{},{}\n", row, (f64::from(row) / 25.0).sin());
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.csv",
        "A,B\n".to_owned() + &(0..1000).map(|at| row(at * 7 % 11 + at)).collect::<String>(),
    );
    let ran = sandbox.run("run synthesis.train t.csv --target B --inputs A --method forest --json");
    let report = &ran.ok().json()[0]["report"];
    assert_eq!(column(&report["wells"], "samples"), [200.0; 5]);
    let errors = figures(&report["targets"][0], &["training_rmse", "validation_rmse"]);
    assert!(
        errors[0] < 0.2 && errors[1] > 0.6 && report["targets"][0]["left_out"] == "blocks",
        "{errors:?}"
    );
    sandbox.run("run synthesis.train t.csv --target B --inputs DEPTH").ends(1, &["has no DEPTH"]);
}

#[test]
fn importance_selection_and_the_operator_find_what_matters() {
    let sandbox = field(|well, row, _| 20.0 * inputs(well, (row - 1.0).max(0.0))[0].ln());
    let report =
        sandbox.report(&format!("{TRAIN} --method linear --window 3 --stepwise --plots plots"));
    let steps = &report["stepwise"];
    assert!(steps[0]["input"] == "log(GR)" && steps[1]["kept"] == false, "{steps}");
    assert!(figures(&report, &["validation_rmse"])[0] < 1e-3);
    assert!(sandbox.names_in("plots").iter().any(|name| name.contains("stepwise")));
    // Swapping a value for another at random errs by √2 standard deviations.
    let sonic = sandbox.column("a.las", "DTC");
    let mean = sonic.iter().sum::<f64>() / 300.0;
    let shuffled = (2.0 * sonic.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / 300.0).sqrt();
    assert_close(&column(&report["importance"], "importance"), &[shuffled, 0.0], 0.08 * shuffled);

    let error = |flags| {
        figures(&sandbox.report(&format!("{TRAIN} --method linear {flags}")), &["validation_rmse"])
            [0]
    };
    assert!(error("--window 3 --transform GR=log") < 1e-3 && error("--transform GR=log") > 0.5);
}

#[test]
fn zones_can_be_an_input_or_have_a_model_each() {
    let tops = "well,name,top_md\na,Upper,1000\na,Lower,1075\nb,UPPER,1000\nb,LOWER,1075\nc,Upper,1000\nc,Lower,1075\n";
    let error = |sandbox: &Sandbox, flags: &str| {
        sandbox.write("tops.csv", tops);
        let report = sandbox.report(&format!(
            "synthesis.train a.las b.las c.las --method linear --tops tops.csv {flags}"
        ));
        figures(&report, &["validation_rmse"])[0]
    };
    let stepped = field(|_, row, [gamma_ray, _]| {
        80.0 + 0.3 * gamma_ray + if row < 150.0 { 20.0 } else { 0.0 }
    });
    assert!(error(&stepped, "--inputs GR,ZONE") < 1e-3 && error(&stepped, "--inputs GR") > 9.0);
    let crossed =
        field(|_, row, [gamma_ray, _]| 120.0 + gamma_ray * if row < 150.0 { 0.3 } else { -0.3 });
    assert!(error(&crossed, "--inputs GR,ZONE") > 5.0);
    assert!(error(&crossed, "--inputs GR --per-zone -o m.json") < 1e-3);

    crossed.run("run synthesis.predict a.las --model m.json").ends(1, &["has no zones", "--tops"]);
    crossed.write("tops.csv", tops.replace("a,Lower", "a,Unheard"));
    crossed
        .run("run synthesis.predict a.las --model m.json --tops tops.csv -o out.las")
        .ends(0, &["ZONE in 150"]);
    assert_close(
        &crossed.column("out.las", "DTC_SYN")[..150],
        &crossed.column("a.las", "DTC")[..150],
        1e-3,
    );
    assert_eq!(crossed.column("out.las", "DTC_SYN_FLAG")[149..151], [0.0, 1.0]);
}

#[test]
fn a_target_of_one_well_is_scored_by_blocks_and_the_others_still_by_wells() {
    let sandbox = field(|_, _, [gamma_ray, density]| plane(gamma_ray, density));
    let row = |row| {
        let [gamma_ray, density] = inputs(2.0, row);
        [row, gamma_ray, density, plane(gamma_ray, density), 10_f64.powf(gamma_ray / 50.0)]
    };
    sandbox.write_las("c", &format!("{CURVES} RDEP.ohm.m"), &rows(300, row));
    let report = sandbox.report(&format!("{TRAIN} --target DTC,RDEP --method linear -o m.json"));
    let targets = &report["targets"];
    assert!(
        targets[0]["left_out"] == "wells"
            && targets[1]["left_out"] == "blocks"
            && targets[1]["unit"] == "decades"
    );
    assert!(report["validation_rmse"].is_null() && report["wells"].as_array().unwrap().len() == 8);
    sandbox.run("run synthesis.predict a.las --model m.json -o out.las").ok();
    let expected: Vec<f64> =
        sandbox.column("a.las", "GR").iter().map(|own| 10_f64.powf(own / 50.0)).collect();
    assert_close(&sandbox.column("out.las", "RDEP_SYN"), &expected, 1e-2);
}

#[test]
fn a_sweep_ranks_configurations_as_training_scores_them() {
    let sandbox = field(|_, _, [gamma_ray, density]| bowl(gamma_ray, density));
    let flags = "--inputs GR,RHOB --methods linear,pnn --windows 1,3 --drop GR";
    let ranking =
        sandbox.report(&format!("synthesis.sweep a.las b.las c.las {flags}"))["ranking"].take();
    let errors = column(&ranking, "validation_rmse");
    assert!(errors.len() == 16 && errors.is_sorted(), "{errors:?}");
    for row in [&ranking[0], &ranking[15]] {
        let flags = row["flags"].as_str().unwrap();
        let inputs = if flags.contains("--inputs") { "" } else { "--inputs GR,RHOB" };
        let report = sandbox.report(&format!("synthesis.train a.las b.las c.las {inputs} {flags}"));
        assert_eq!(report["validation_rmse"], row["validation_rmse"], "{flags}");
    }
}

#[test]
fn what_cannot_be_trained_is_refused_with_its_cause() {
    let sandbox = field(|_, _, [gamma_ray, density]| plane(gamma_ray, density));
    sandbox.write_las("short", CURVES, &rows(12, |row| [row, 50.0 + row, 2.3, 90.0 + row]));
    sandbox.write_las(
        "metric",
        "DEPT.m GR.gAPI RHOB.g/cm3 DTC.us/ft",
        &rows(30, |row| [row, 50.0, 2300.0, 90.0]),
    );
    let cases = [
        ("a.las --inputs GR,NPHI", 1, "a has no NPHI; it has DEPT, GR, RHOB, DTC"),
        ("a.las --inputs GR,DTC", 2, "DTC is named twice"),
        ("a.las --inputs GR,DT", 1, "no DTC apart from the inputs"),
        ("a.las --inputs RHOB,DEN", 1, "are both RHOB"),
        ("a.las --transform GR=cube", 2, "GR=log"),
        ("a.las --method mlp --iterations 5", 2, "--trainer"),
        ("short.las --inputs GR,RHOB --window 9 --method mlp", 1, "too few rows"),
        ("a.las metric.las", 1, "--unit RHOB=UNIT"),
    ];
    for (arguments, status, message) in cases {
        sandbox.run(&format!("run synthesis.train {arguments} -o m.json")).ends(status, &[message]);
    }
    assert!(!sandbox.path("m.json").exists());
}

#[test]
fn the_dashboard_plots_the_loss_and_then_the_overlay() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["DEMO-1.las"], LARGE);
    terminal.see(&["RDEP"]).press(":synthesis.").see(&["synthesis.train"]).press("train\r");
    terminal.see(&["sondeo run synthesis.train"]).press("\r").see(&["loss"]);
    terminal.see(&["predicted while left out", "DTC_SYN", "validation_rmse"]);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn troll_is_predicted_within_its_target_and_its_band_holds() {
    let flags = "--target DTC --inputs GR,RDEP,RHOB,NPHI,DEPTH";
    let report =
        Sandbox::new().report(&format!("synthesis.train {} {flags}", public("wells/troll")));
    let found = figures(&report, &["validation_rmse", "linear_rmse", "coverage"]);
    assert!(
        found[0] <= 9.8 && (found[1] - 13.1).abs() < 0.05 && (72.0..88.0).contains(&found[2]),
        "{found:?}"
    );
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn the_contest_is_predicted_better_than_by_a_plain_ensemble() {
    let [train, test, answers] =
        ["train", "test", "real_test_result"].map(|name| public(&format!("contest/{name}.csv")));
    let sandbox = Sandbox::new();
    sandbox.report(&format!("synthesis.train {train} --target DTC,DTS --jitter 0 -o m.json"));
    sandbox.report(&format!("synthesis.predict {test} --model m.json -o out.csv"));
    let report = sandbox.report(&format!("synthesis.compare {answers} --against out.csv"));
    assert_eq!(column(&report["scores"], "samples"), [11088.0; 2]);
    assert!(figures(&report, &["score"])[0] < 14.95, "{report}");
}
