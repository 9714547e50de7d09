//! The result against the logs of each well: with that well in the calibration, and as a blind well.

use serde::Serialize;
use serde_json::json;
use sondeo_numerics::{Filter, low_pass, mean};
use sondeo_sdk::Score;
use sondeo_sdk::model::Result;

use super::at_well::WellInversion;
use super::fit::Fit;
use super::plots;
use super::problem::Problem;
use super::wells::{CalibrationWell, CalibrationWells};
use crate::operations::volumes::PROPERTIES;
use crate::site::{Site, logarithms};

/// Logs are filtered out between the frequencies where the data last have these shares of their peak.
const BAND_EDGE: [f64; 2] = [0.3, 0.1];

/// One property in one file. Errors are RMS differences of logarithms, in percent.
#[derive(Serialize)]
struct Row<'a> {
    well: &'a str,
    property: &'a str,
    correlation: f64,
    error: f64,
    start_correlation: f64,
    start_error: f64,
    left_out_correlation: f64,
    left_out_error: f64,
    left_out_start_error: f64,
    coverage: f64,
    data_correlation: f64,
    data_error: f64,
    #[serde(skip)]
    bore: usize,
    #[serde(skip)]
    blind_score: Score,
}

impl CalibrationWells {
    /// For each bore, its inversion with a low-frequency model and a fit that no file of its well had
    /// a part in. `None` where the other wells give no model there, or no scale. Empty for one well.
    fn blind_inversions(&self, problem: &Problem<'_>) -> Result<Vec<Option<WellInversion>>> {
        let fit = |training: &[usize]| {
            let ties = Some(self.ties(training)).filter(|ties| !ties.is_empty());
            let fit =
                |ties: Vec<_>| Fit::of(problem, &ties, self.background_errors(problem, training));
            Ok(ties.and_then(|ties| fit(ties).ok()).zip(Some(training.to_vec())))
        };
        let invert = |(fit, training): &(Fit, Vec<usize>), bore: usize| {
            let well = self.wells.iter().find(|well| well.bore == bore)?;
            let logs = self.background_from(problem, well, training);
            let background = logs[..problem.forward.properties]
                .iter()
                .map(|log| log.iter().map(|value| value.exp() as f32).collect());
            let site = Site { background: background.collect(), ..well.site.clone() };
            WellInversion::new(problem, fit, Some(site).filter(Site::is_live)?).ok()
        };
        self.folds.cross_validate(problem.job, fit, |fitted, bore| {
            Ok(fitted.as_ref().and_then(|fitted| invert(fitted, bore)))
        })
    }

    /// Reports and plots the errors at the wells. It does nothing without a low-frequency model.
    pub(super) fn check(&self, problem: &Problem<'_>, fit: &Fit) -> Result<()> {
        if self.wells.is_empty() || !problem.sources.has_background() {
            return Ok(());
        }
        let (job, times_ms, spectrum) = (problem.job, problem.times_ms(), problem.spectrum());
        let inversions = job.in_parallel("checking the wells", &self.wells, |well| {
            WellInversion::new(problem, fit, well.site.clone())
        })?;
        let (blind_inversions, mut rows) = (self.blind_inversions(problem)?, Vec::new());
        let edge_hz = BAND_EDGE.map(|share| spectrum.band_hz(share)[1]);
        let band = Filter::new(times_ms.count, times_ms.step, |hertz| low_pass(edge_hz, hertz));
        for (well, inversion) in self.wells.iter().zip(&inversions) {
            let name = &self.bores[well.bore].name;
            let blind = blind_inversions.get(well.bore).and_then(Option::as_ref);
            let logs: Vec<Vec<f64>> = well.logs.iter().map(|log| band.of_log(log)).collect();
            for (property, log) in
                logs.iter().enumerate().filter(|(_, log)| log.iter().any(|value| !value.is_nan()))
            {
                let scores = |inversion: Option<&WellInversion>| {
                    let result = inversion.map(|found| &found.work.results[property][..]);
                    let background = inversion.map(|found| &found.site.background[property][..]);
                    [result, background]
                        .map(|trace| Score::of(log, &logarithms(trace.unwrap_or_default())))
                };
                let ([result, background], [blind_result, blind_background]) =
                    (scores(Some(inversion)), scores(blind));
                rows.push(Row {
                    well: name,
                    property: PROPERTIES[property].0,
                    correlation: result.correlation,
                    error: 100.0 * result.rmse,
                    start_correlation: background.correlation,
                    start_error: 100.0 * background.rmse,
                    left_out_correlation: blind_result.correlation,
                    left_out_error: 100.0 * blind_result.rmse,
                    left_out_start_error: 100.0 * blind_background.rmse,
                    coverage: blind
                        .map_or(f64::NAN, |blind| coverage_percent(well, blind, property)),
                    data_correlation: inversion.data_fit[0],
                    data_error: inversion.data_fit[1],
                    bore: well.bore,
                    blind_score: blind_result,
                });
            }
            plots::emit(problem, name, &logs, inversion, blind)?;
        }
        self.report(problem, &rows)?;
        let of_zp = rows.iter().filter(|row| row.property == PROPERTIES[0].0);
        let errors = of_zp.map(|row| (row.well, [row.left_out_start_error, row.left_out_error]));
        plots::emit_errors(problem, errors.filter(|(_, [_, error])| !error.is_nan()).collect())?;
        plots::emit_trends(problem, &self.ties(&self.all_bores()), fit)
    }

    fn report(&self, problem: &Problem<'_>, rows: &[Row<'_>]) -> Result<()> {
        let by_bore = |property: &'static str| {
            let row_of =
                move |bore| rows.iter().find(|row| (row.bore, row.property) == (bore, property));
            (0..self.bores.len()).map(row_of)
        };
        let of = |property, figure: fn(&Row<'_>) -> f64| {
            self.folds.mean_over_wells(by_bore(property).map(|row| row.map_or(f64::NAN, figure)))
        };
        for (property, _) in PROPERTIES {
            let fitted = [of(property, |row| row.error), of(property, |row| row.start_error)];
            let blind = [
                of(property, |row| row.left_out_error),
                of(property, |row| row.left_out_start_error),
            ];
            let [error, background] = if blind[0].is_nan() { fitted } else { blind };
            if error >= background {
                problem.job.warn(format!("at the wells, {property} is no closer to the logs than the start model is: {error:.1}% against {background:.1}%"));
            }
        }
        problem.job.report(&json!({
            "error": of("zp", |row| row.error), "start_error": of("zp", |row| row.start_error),
            "left_out_error": of("zp", |row| row.left_out_error), "left_out_start_error": of("zp", |row| row.left_out_start_error),
            "coverage": of("zp", |row| row.coverage),
        }))?;
        let scores =
            by_bore("zp").map(|row| row.map_or(Score::of(&[], &[]), |row| row.blind_score));
        problem.job.report_validation_rmse(100.0 * self.folds.validation_rmse(scores))?;
        problem.job.report_records("wells", rows)
    }
}

/// The share of a log's samples that lie between P10 and P90; NaN for a method that has neither.
fn coverage_percent(well: &CalibrationWell, blind: &WellInversion, property: usize) -> f64 {
    let [p10, p90] = [1, 2].map(|side| {
        let edge = blind.work.results.get(side * well.logs.len() + property);
        edge.map(|edge| logarithms(edge)).unwrap_or_default()
    });
    let inside = (well.logs[property].iter().zip(p10).zip(p90))
        .filter(|((log, low), _)| !(*log + low).is_nan())
        .map(|((log, low), high)| f64::from((low..=high).contains(log)));
    100.0 * mean(&inside.collect::<Vec<_>>())
}
