//! Cross-validation by well and scores, as a plugin's author uses them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_sdk::model::{Curve, Error, Result, WellId};
use sondeo_sdk::testing::Trial;
use sondeo_sdk::{Folds, Input, Job, Operation, Plugin, Score};

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    let fit = Operation::new("fit", "The density of the most similar training well")
        .input(Input::all_wells("wells", "Calibration wells").curve("density", "g/cm3"))
        .validation_rmse("g/cm3");
    Plugin::new("nearest", "1.0.0", "A model that memorises its wells").operation(fit, run)
}

/// A blind well that leaked into the training set would be predicted without error.
fn run(job: &Job) -> Result<()> {
    let wells = job.wells("wells");
    let logs = wells.iter().map(|well| well.curve("density")).collect::<Result<Vec<_>>>()?;
    let folds = Folds::by_well(wells.iter().map(|well| well.id()));
    let nearest = |training: &Vec<usize>, blind: usize| {
        let scores = training.iter().map(|&input| Score::of(logs[blind], logs[input]));
        let best =
            scores.filter(|score| score.samples > 0).min_by(|a, b| a.rmse.total_cmp(&b.rmse));
        best.ok_or_else(|| Error::new("no samples"))
    };
    let scores = folds.cross_validate(job, |training| Ok(training.to_vec()), nearest)?;
    job.report_validation_rmse(folds.validation_rmse(&scores))
}

fn fit(wells: impl IntoIterator<Item = (String, f64)>) -> Trial {
    wells.into_iter().fold(Trial::new(sondeo_entry, "fit"), |trial, (name, density)| {
        trial.well("wells", &name, vec![Curve::numeric("density", "g/cm3", vec![density])])
    })
}

fn named<const N: usize>(wells: [(&str, f64); N]) -> Trial {
    fit(wells.map(|(name, density)| (name.to_owned(), density)))
}

#[test]
fn two_files_of_one_well_leave_no_blind_well() {
    let results = named([("A-1", 2.0), ("a 01", 2.5)]).run().unwrap();
    assert!(results.report["validation_rmse"].is_null());
}

#[test]
fn an_api_number_joins_renamed_files_and_parts_namesakes() {
    let id = |(name, api): (&str, &str)| {
        let mut id = WellId::named(name);
        id.uwi = Some(api.to_owned());
        id
    };
    let files = [("State 1", "42-303-34774"), ("State 1", "15-051-20001"), ("cpi", "4230334774")];
    assert_eq!(Folds::by_well(files.map(id)), Folds::by_key([0, 1, 0]));
}

#[test]
fn an_error_or_a_cancellation_ends_the_validation() {
    let failed = named([("A-1", 2.0), ("B-1", f64::NAN)]).run();
    assert_eq!(failed.err().unwrap().cause(), "no samples");
    assert!(named([("A-1", 2.0), ("B-1", 2.5)]).cancelled().run().is_err());
}

#[test]
fn a_well_counts_once_and_one_without_samples_does_not_count() {
    let folds = Folds::by_key(["A", "B", "A", "C"]);
    let errors: [&[f64]; 4] = [&[1.0, 1.0, 1.0], &[4.0], &[-1.0, 11.0], &[]];
    // A has five samples whose squares sum to 125, and so an RMSE of 5.
    let scores = errors.map(|errors| Score::of(&[0.0; 3], errors));
    assert!((folds.validation_rmse(scores) - 4.5).abs() < 1e-12);
    assert_eq!(folds.mean_over_wells([1.0, 4.0, 3.0, f64::NAN]), 3.0);
    assert!(folds.validation_rmse(&scores[..0]).is_nan());
}

#[test]
fn the_score_of_anscombes_first_set_is_the_published_one() {
    let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0, f64::NAN];
    let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68, 1.0];
    let score = Score::of(&x, &y);
    assert_eq!(score.samples, 11);
    for (found, published) in [(score.correlation, 0.816), (score.slope, 0.5), (score.bias, -1.5)] {
        assert!((found - published).abs() < 1e-3, "{score:?}");
    }
}

#[test]
fn a_constant_has_no_correlation() {
    let (constant, varied) = ([0.1; 3], [1.0, 2.0, 4.0]);
    let (flat, unscorable) = (Score::of(&varied, &constant), Score::of(&constant, &varied));
    assert!(flat.correlation.is_nan() && flat.slope == 0.0);
    assert!(unscorable.correlation.is_nan() && unscorable.slope.is_nan());
    assert!(Score::of(&[], &[]).rmse.is_nan());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn each_input_is_blind_once_and_never_trains_its_own_well(
        wells in prop::collection::vec(0..8_usize, 1..20),
        limit in 2..10_usize,
    ) {
        let spelt = |(input, well): (usize, &usize)| match input % 2 {
            0 => WellId::named(format!("DEMO-{well}")),
            _ => WellId::named(format!("demo 0{well}")),
        };
        let folds = Folds::by_well(wells.iter().enumerate().map(spelt)).at_most(limit);
        let distinct = wells.iter().collect::<std::collections::BTreeSet<_>>().len();
        prop_assert_eq!((folds.well_count(), folds.fold_count()), (distinct, distinct.min(limit)));
        let mut times_blind = vec![0; wells.len()];
        for fold in 0..folds.fold_count() {
            let (blind, training) = (folds.blind(fold), folds.training(&[fold]));
            prop_assert!(!blind.is_empty() && blind.len() + training.len() == wells.len());
            for input in blind {
                times_blind[input] += 1;
                prop_assert!(training.iter().all(|&other| wells[other] != wells[input]));
            }
        }
        prop_assert_eq!(times_blind, vec![1; wells.len()]);
    }

    #[test]
    fn joining_two_wells_is_like_giving_them_one_name(
        wells in prop::collection::vec(0..8_usize, 2..20),
    ) {
        let (last, mut joined) = (wells.len() - 1, Folds::by_key(&wells));
        joined.join(last, 1);
        let renamed = wells.iter().map(|&well| if well == wells[last] { wells[1] } else { well });
        prop_assert_eq!(joined, Folds::by_key(renamed));
    }

    #[test]
    fn giving_wells_again_does_not_change_the_validation_error(
        wells in prop::collection::vec((2.0..3.0_f64, 1..4_usize), 2..6),
    ) {
        let gap = |well: usize| {
            let others = (0..wells.len()).filter(|&other| other != well);
            others.map(|other| (wells[other].0 - wells[well].0).abs()).fold(f64::NAN, f64::min)
        };
        let expected = (0..wells.len()).map(gap).sum::<f64>() / wells.len() as f64;
        let files = (0..3).flat_map(|copy| {
            let given = wells.iter().enumerate().filter(move |(_, (_, copies))| copy < *copies);
            given.map(|(well, (density, _))| (format!("W-{well}"), *density))
        });
        let found = fit(files).run().unwrap().figure("validation_rmse").unwrap();
        prop_assert!((found - expected).abs() < 1e-12);
    }

    #[test]
    fn a_linear_prediction_scores_its_own_slope_and_offset(
        measured in prop::collection::vec(-100.0..100.0_f64, 3..40),
        slope in 0.1..3.0_f64,
        offset in -50.0..50.0_f64,
    ) {
        let scaled = Score::of(&measured, &measured.iter().map(|x| offset - slope * x).collect::<Vec<_>>());
        prop_assert!((scaled.slope + slope).abs() < 1e-9 && (scaled.correlation + 1.0).abs() < 1e-9);
        let shifted = Score::of(&measured, &measured.iter().map(|x| x + offset).collect::<Vec<_>>());
        prop_assert!((shifted.bias - offset).abs() < 1e-9 && (shifted.rmse - offset.abs()).abs() < 1e-9);
    }
}
