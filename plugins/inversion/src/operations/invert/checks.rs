//! The result against the data, and against each well: as it is, and with that well left out.

use serde::Serialize;
use serde_json::json;
use sondeo_numerics::{Agreement, Filter, low_pass, mean};
use sondeo_sdk::model::Result;

use super::at_well::WellInversion;
use super::fit::Fit;
use super::plots;
use super::problem::Problem;
use super::wells::{Well, Wells};
use crate::operations::volumes::PROPERTIES;
use crate::site::{Site, logarithms};

/// Logs are filtered out between the frequencies where the data last have these shares of their peak.
const BAND_EDGE: [f64; 2] = [0.3, 0.1];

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
}

impl Wells {
    /// `None` where the other wells give no start model here, or no scale.
    fn left_out(&self, problem: &Problem<'_>, well: &Well) -> Option<WellInversion> {
        let ties = Some(self.ties(Some(well.bore))).filter(|ties| !ties.is_empty())?;
        let start = self
            .start_without(problem, well, &[Some(well.bore)])
            .into_iter()
            .take(problem.forward.properties);
        let site = Site {
            start: start.map(|log| log.iter().map(|value| value.exp() as f32).collect()).collect(),
            ..well.site.clone()
        };
        WellInversion::new(
            problem,
            &Fit::of(problem, &ties, self.start_errors(problem, Some(well.bore))).ok()?,
            Some(site).filter(Site::is_live)?,
        )
        .ok()
    }

    pub(super) fn check(&self, problem: &Problem<'_>, fit: &Fit) -> Result<()> {
        if self.wells.is_empty() || !problem.sources.has_start() {
            return Ok(());
        }
        let (job, count, spectrum) = (problem.job, problem.forward.properties, problem.spectrum());
        let trials = job.in_parallel("checking the wells", &self.wells, |well| {
            Ok((WellInversion::new(problem, fit, well.site.clone())?, self.left_out(problem, well)))
        })?;
        let (edge_hz, mut rows) = (BAND_EDGE.map(|share| spectrum.band_hz(share)[1]), Vec::new());
        let band = Filter::new(problem.times_ms().count, problem.times_ms().step, |hertz| {
            low_pass(edge_hz, hertz)
        });
        for (well, (trial, left_out)) in self.wells.iter().zip(&trials) {
            let (name, logs) = (
                &self.bores[well.bore].name,
                well.logs.iter().map(|log| band.of_log(log)).collect::<Vec<_>>(),
            );
            for (property, log) in
                logs.iter().enumerate().filter(|(_, log)| log.iter().any(|value| !value.is_nan()))
            {
                let score = |values: Option<&[f32]>| {
                    Agreement::of(log, &logarithms(values.unwrap_or_default()))
                };
                let [[own, start], [apart, apart_start]] =
                    [Some(trial), left_out.as_ref()].map(|trial| {
                        [
                            trial.map(|trial| &trial.work.results[property][..]),
                            trial.map(|trial| &trial.site.start[property][..]),
                        ]
                        .map(score)
                    });
                let edge = |side: usize| {
                    left_out
                        .as_ref()
                        .and_then(|trial| trial.work.results.get(side * count + property))
                        .map(|edge| logarithms(edge))
                        .unwrap_or_default()
                };
                let inside = well.logs[property]
                    .iter()
                    .zip(edge(1))
                    .zip(edge(2))
                    .filter(|((log, low), _)| !(*log + low).is_nan())
                    .map(|((log, low), high)| f64::from((low..=high).contains(log)));
                rows.push(Row {
                    well: name,
                    property: PROPERTIES[property].0,
                    correlation: own.correlation,
                    error: 100.0 * own.rmse,
                    start_correlation: start.correlation,
                    start_error: 100.0 * start.rmse,
                    left_out_correlation: apart.correlation,
                    left_out_error: 100.0 * apart.rmse,
                    left_out_start_error: 100.0 * apart_start.rmse,
                    coverage: 100.0 * mean(&inside.collect::<Vec<_>>()),
                    data_correlation: trial.data_fit[0],
                    data_error: trial.data_fit[1],
                });
            }
            plots::emit(problem, name, &logs, trial, left_out.as_ref())?;
        }
        report(problem, &rows)?;
        let of_zp = rows.iter().filter(|row| row.property == PROPERTIES[0].0);
        let errors = of_zp.map(|row| (row.well, [row.left_out_start_error, row.left_out_error]));
        plots::emit_errors(problem, errors.filter(|(_, [_, own])| !own.is_nan()).collect())?;
        plots::emit_trends(problem, &self.ties(None), fit)
    }
}

fn report(problem: &Problem<'_>, rows: &[Row<'_>]) -> Result<()> {
    let of = |property: &str, figure: fn(&Row<'_>) -> f64| {
        mean(
            &rows
                .iter()
                .filter(|row| row.property == property)
                .map(figure)
                .filter(|value| !value.is_nan())
                .collect::<Vec<_>>(),
        )
    };
    for (property, _) in PROPERTIES {
        let (own, apart) = (
            [of(property, |row| row.error), of(property, |row| row.start_error)],
            [of(property, |row| row.left_out_error), of(property, |row| row.left_out_start_error)],
        );
        let [error, start] = if apart[0].is_nan() { own } else { apart };
        if error >= start {
            problem.job.warn(format!("at the wells, {property} is no closer to the logs than the start model is: {error:.1}% against {start:.1}%"));
        }
    }
    problem.job.report(&json!({
        "error": of("zp", |row| row.error), "start_error": of("zp", |row| row.start_error),
        "left_out_error": of("zp", |row| row.left_out_error), "left_out_start_error": of("zp", |row| row.left_out_start_error),
        "coverage": of("zp", |row| row.coverage),
    }))?;
    problem.job.report_records("wells", rows)
}
