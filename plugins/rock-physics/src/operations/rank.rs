//! `rock-physics.rank`

use serde::Serialize;
use sondeo_numerics::mean;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Track};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Kind, Operation, Output};

use crate::common::*;
use crate::validation::{self, Blind, Witness};

const RANKING: &str = "ranking";
const METHODS_IN_TRACKS: usize = 3;
/// A method that answers fewer rows than this share of those that the fullest does has no say in
/// which rows all are scored on.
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
    score: Score,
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
        .figure("worst_rmse", "m/s", "In the well that the method suits least")
        .figure("coverage", "v/v", "The share of the measured rows that it answers")
        .figure("own_rmse", "m/s", "Over those rows")
        .example("The three wells with a shear log", "evaluated/ --hydrocarbon gas -o ranking.csv")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = validation::witnesses(job)?;
    let mut methods = validation::blind_predictions(job, &wells)?;
    let rows: usize = wells.iter().map(|well| well.rows.len()).sum();
    let coverage = |method: &Blind| {
        method.predicted.iter().flatten().filter(|vs| !vs.is_nan()).count() as f64 / rows as f64
    };
    let fair = FAIR_COVERAGE * methods.iter().map(coverage).fold(0.0, f64::max);
    let full: Vec<&Blind> = methods.iter().filter(|method| coverage(method) >= fair).collect();
    let on_shared_rows = |(place, well): (usize, &Witness<'_>)| {
        let is_shared =
            |row: usize| full.iter().all(|method| !method.predicted[place][row].is_nan());
        well.measured_m_s()
            .into_iter()
            .enumerate()
            .map(|(row, vs)| if is_shared(row) { vs } else { f64::NAN })
            .collect()
    };
    let measured: Vec<Vec<f64>> = wells.iter().enumerate().map(on_shared_rows).collect();
    let scores = |method: &Blind| {
        measured
            .iter()
            .zip(&method.predicted)
            .map(|(measured, predicted)| Score::of(measured, predicted))
            .collect::<Vec<_>>()
    };
    let over_wells = |method: &Blind, of: fn(&Score) -> f64| {
        mean(&scores(method).iter().map(of).collect::<Vec<_>>())
    };
    let standing =
        |method: &Blind| (coverage(method) < fair, over_wells(method, |score| score.rmse).abs());
    methods.sort_by(|a, b| {
        standing(a).0.cmp(&standing(b).0).then(standing(a).1.total_cmp(&standing(b).1))
    });
    let ranked = |method: &Blind| {
        let pooled = Score::of(&measured.concat(), &method.predicted.concat());
        let worst_rmse = scores(method).iter().map(|score| score.rmse).fold(f64::NAN, f64::max);
        let (rmse, bias) =
            (over_wells(method, |score| score.rmse), over_wells(method, |score| score.bias));
        Ranked {
            method: method.name,
            rmse,
            bias,
            worst_rmse,
            r: pooled.r,
            compared: pooled.compared,
            coverage: coverage(method),
            own_rmse: method.validation(&wells).rmse,
        }
    };
    let ranking: Vec<Ranked> = methods.iter().map(ranked).collect();
    let best = ranking.first().filter(|best| !best.rmse.is_nan()).ok_or_else(|| {
        Error::new("the methods share no row in some well")
            .remedy("leave out the wells with few complete rows")
    })?;
    job.report(&Best { best: best.method, rmse: best.rmse })?;
    job.emit_records(RANKING, &ranking)?;
    let in_wells = methods.iter().flat_map(|method| {
        wells.iter().zip(scores(method)).map(|(witness, score)| InWell {
            method: method.name,
            well: witness.well.name(),
            score,
        })
    });
    job.report_records(WELLS, &in_wells.collect::<Vec<_>>())?;
    plot(job, &wells, &methods)
}

fn plot(job: &Job, wells: &[Witness<'_>], methods: &[Blind]) -> Result<()> {
    let pair = |(witness, predicted): (&Witness<'_>, &Vec<f64>), name: &str| {
        (
            witness.well.name().to_owned(),
            new_curve("measured", "m/s", witness.measured_m_s()),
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
    for (place, witness) in wells.iter().enumerate() {
        let pairs = methods
            .iter()
            .take(METHODS_IN_TRACKS)
            .map(|method| pair((witness, &method.predicted[place]), method.name));
        let mut tracks = witness.well.tracks(
            pairs.map(|(_, measured, predicted)| Track::of([measured, predicted])).collect(),
        )?;
        tracks.depth = tracks.depth.rows(&witness.rows);
        job.emit_plot(Plot::new(
            "tracks",
            format!("{}: Vs, left out of the fit", witness.well.name()),
            Figure::Tracks(tracks),
        ))?;
    }
    Ok(())
}
