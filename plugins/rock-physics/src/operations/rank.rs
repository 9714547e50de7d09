//! `rock-physics.rank`

use serde::Serialize;

use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Track};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Kind, Operation, Output, Score};

use crate::common::*;
use crate::validation::{self, BlindPrediction, CalibrationWell};

const RANKING: &str = "ranking";
const METHODS_IN_TRACKS: usize = 3;
/// Methods are ranked on the rows that they all predict. One whose coverage is below this share of the best coverage
/// does not narrow those rows.
const FAIR_COVERAGE: f64 = 0.8;

const DESCRIPTION: &str = "\
Each well is left out in turn: the methods that have constants are fitted to the others, and all \
predict it. They are ranked by the mean over wells of the RMSE, on the same rows: those that all of \
them answer. A method that answers under 80% as many as the fullest comes last, scored on those of \
the rows that it does. own_rmse is over all of a method's own rows. The winner of a close race among \
few wells is partly chance.";

#[derive(Serialize)]
struct Ranked {
    method: &'static str,
    rmse: f64,
    bias: f64,
    worst_rmse: f64,
    r: f64,
    compared: usize,
    coverage: f64,
    own_rmse: f64,
}

#[derive(Serialize)]
struct InWell<'a> {
    method: &'static str,
    well: &'a str,
    #[serde(flatten)]
    score: serde_json::Value,
}

#[derive(Serialize)]
struct Best {
    best: &'static str,
    rmse: f64,
}

pub(crate) fn declaration() -> Operation {
    let operation =
        Operation::new("rank", "Score every shear predictor on wells left out of its fit")
            .described(DESCRIPTION);
    with_score_figures(validation::on_calibration_wells(operation), "m/s")
        .output(Output::new(Kind::Table, RANKING, "The methods, the best first"))
        .validation_rmse("m/s")
        .figure("worst_rmse", "m/s", "In the well that the method suits least")
        .figure("coverage", "v/v", "The share of the measured rows that it answers")
        .figure("own_rmse", "m/s", "Over those rows")
        .example("The three wells with a shear log", "evaluated/ --hydrocarbon gas -o ranking.csv")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = validation::calibration_wells(job)?;
    let folds = validation::folds(&wells);
    let mut methods = validation::blind_predictions(job, &wells, &folds)?;
    let rows: usize = wells.iter().map(|well| well.rows.len()).sum();
    let coverage = |method: &BlindPrediction| {
        method.predicted.iter().flatten().filter(|vs| !vs.is_nan()).count() as f64 / rows as f64
    };
    let min_coverage = FAIR_COVERAGE * methods.iter().map(coverage).fold(0.0, f64::max);
    let full: Vec<&BlindPrediction> =
        methods.iter().filter(|method| coverage(method) >= min_coverage).collect();
    let on_shared_rows = |(index, well): (usize, &CalibrationWell<'_>)| {
        let is_shared =
            |row: usize| full.iter().all(|method| !method.predicted[index][row].is_nan());
        well.measured_m_s()
            .into_iter()
            .enumerate()
            .map(|(row, vs)| if is_shared(row) { vs } else { f64::NAN })
            .collect()
    };
    let measured: Vec<Vec<f64>> = wells.iter().enumerate().map(on_shared_rows).collect();
    let scores = |method: &BlindPrediction| {
        measured
            .iter()
            .zip(&method.predicted)
            .map(|(measured, predicted)| Score::of(measured, predicted))
            .collect::<Vec<_>>()
    };
    // A method that misses a well altogether cannot be compared with those that predict it.
    let over_wells = |method: &BlindPrediction| match scores(method) {
        scores if scores.iter().any(|score| score.samples == 0) => [f64::NAN; 2],
        scores => [
            folds.validation_rmse(&scores),
            folds.mean_over_wells(scores.iter().map(|score| score.bias)),
        ],
    };
    let sort_key =
        |method: &BlindPrediction| (coverage(method) < min_coverage, over_wells(method)[0]);
    methods.sort_by(|a, b| {
        sort_key(a).0.cmp(&sort_key(b).0).then(sort_key(a).1.total_cmp(&sort_key(b).1))
    });
    let ranked = |method: &BlindPrediction| {
        let pooled = Score::of(&measured.concat(), &method.predicted.concat());
        let worst_rmse = scores(method).iter().map(|score| score.rmse).fold(f64::NAN, f64::max);
        let [rmse, bias] = over_wells(method);
        Ranked {
            method: method.name,
            rmse,
            bias,
            worst_rmse,
            r: pooled.correlation,
            compared: pooled.samples,
            coverage: coverage(method),
            own_rmse: method.validation(&wells, &folds).rmse,
        }
    };
    let ranking: Vec<Ranked> = methods.iter().map(ranked).collect();
    let best = ranking.first().filter(|best| !best.rmse.is_nan()).ok_or_else(|| {
        Error::new("the methods share no row in some well")
            .remedy("leave out the wells with few complete rows")
    })?;
    job.report(&Best { best: best.method, rmse: best.rmse })?;
    job.report_validation_rmse(if folds.well_count() > 1 { best.rmse } else { f64::NAN })?;
    job.emit_records(RANKING, &ranking)?;
    let in_wells = methods.iter().flat_map(|method| {
        wells.iter().zip(scores(method)).map(|(calibration, score)| InWell {
            method: method.name,
            well: calibration.well.name(),
            score: score_figures(score),
        })
    });
    job.report_records(WELLS, &in_wells.collect::<Vec<_>>())?;
    plot(job, &wells, &methods)
}

fn plot(job: &Job, wells: &[CalibrationWell<'_>], methods: &[BlindPrediction]) -> Result<()> {
    let pair = |(calibration, predicted): (&CalibrationWell<'_>, &Vec<f64>), name: &str| {
        (
            calibration.well.name().to_owned(),
            new_curve("measured", "m/s", calibration.measured_m_s()),
            new_curve(name, "m/s", predicted.clone()).predicted(),
        )
    };
    for method in methods {
        let pairs =
            wells.iter().zip(&method.predicted).map(|both| pair(both, method.name)).collect();
        let plot = Crossplot::of_agreement(
            Axis::linear("measured Vs (m/s)"),
            Axis::linear("predicted Vs (m/s)"),
            pairs,
        );
        emit_crossplot(job, "agreement", format!("{}, each well left out", method.name), plot)?;
    }
    for (index, calibration) in wells.iter().enumerate() {
        let pairs = methods
            .iter()
            .take(METHODS_IN_TRACKS)
            .map(|method| pair((calibration, &method.predicted[index]), method.name));
        let mut tracks = calibration.well.tracks(
            pairs.map(|(_, measured, predicted)| Track::of([measured, predicted])).collect(),
        )?;
        tracks.depth = tracks.depth.rows(&calibration.rows);
        job.emit_plot(Plot::new(
            "tracks",
            format!("{}: Vs, left out of the fit", calibration.well.name()),
            Figure::Tracks(tracks),
        ))?;
    }
    Ok(())
}
