//! The report, plots and warnings of a fit.

use serde::Serialize;
use serde_json::{Map, Value, json};
use sondeo_sdk::model::map::{self, Grid};
use sondeo_sdk::model::plot::{Figure, Path, Plot, Section};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Job, Score};

use crate::calibration::{KIM_RUDMAN_C, Method};
use crate::comparison;
use crate::drift::score_figures;
use crate::field::{Field, Laws, Recipe};
use crate::law::Law;
use crate::validation::{Choice, ModelSelection};
use crate::zones::{NO_ZONES, ROOT_ZONE};

const MAP_NODES: usize = 80;

pub(super) struct FitReport<'a> {
    pub(super) field: &'a Field<'a>,
    pub(super) comparison: &'a ModelSelection<'a>,
    pub(super) ranking: &'a [Choice],
    pub(super) winner: &'a Choice,
    pub(super) laws: &'a Laws,
    pub(super) cc: f64,
    /// Each well's blind predictions, zoned and unzoned. It is empty if the fit was not validated.
    pub(super) blind: &'a [[Vec<f64>; 2]],
    pub(super) reselected_rms: Option<f64>,
    pub(super) coverage: Option<f64>,
}

#[derive(Serialize)]
struct Candidate<'a> {
    law: &'a str,
    zonation: &'a str,
    coefficients: &'a str,
    cap: Option<f64>,
    validation_rms: f64,
}

#[derive(Serialize)]
struct WellRow<'a> {
    well: &'a str,
    /// Faust's constants, fitted to this well alone.
    a: Option<f64>,
    m: Option<f64>,
    cc: Option<f64>,
    #[serde(flatten)]
    score: Value,
    max_drift: f64,
    validation_rms: f64,
    faust_rms: f64,
}

impl FitReport<'_> {
    fn candidate(&self, choice: &Choice) -> Candidate<'_> {
        let Recipe { method, zonation, is_mapped, cap_ohm_m } =
            self.comparison.recipes[choice.recipe];
        let coefficients = if is_mapped { "mapped" } else { "pooled" };
        Candidate {
            law: method.law,
            zonation,
            coefficients,
            cap: cap_ohm_m,
            validation_rms: choice.rms,
        }
    }

    pub(super) fn emit(&self, job: &Job) -> Result<()> {
        let wells = &self.field.wells;
        let Some(general) = self.laws.pooled[ROOT_ZONE] else { return Ok(()) };
        warn_of_odd_constants(job, general, self.laws.is_zoned());
        let plotted =
            wells.iter().map(|well| (well.logs, well.excluded_rows(self.laws.is_zoned())));
        job.emit_plot(comparison::fit(&plotted.collect::<Vec<_>>(), general))?;
        self.emit_maps(job, general)?;
        let faust_by_well = self.field.prepare(Recipe {
            method: Method::FAUST,
            zonation: NO_ZONES,
            is_mapped: false,
            cap_ohm_m: None,
        });
        let faust_errors: Vec<f64> =
            wells.iter().map(|well| well.rms(&well.logs.predict(Law::FAUST_1953))).collect();
        let (mut rows, mut pairs) = (Vec::new(), (Vec::new(), Vec::new()));
        for (index, well) in wells.iter().enumerate() {
            let (logs, predicted) = (well.logs, well.predicted(self.laws, true));
            let Some(drift) = logs.drift(&predicted) else { continue };
            pairs.extend(
                logs.sonic_us_ft
                    .iter()
                    .copied()
                    .zip(predicted.iter().copied())
                    .filter(|(_, predicted)| !predicted.is_nan()),
            );
            let (subject, shown) = self.blind.get(index).map_or(("fitted", &predicted), |blind| {
                ("predicted from the other wells", &blind[0])
            });
            job.emit_plot(comparison::overlay(
                logs,
                subject,
                &[comparison::pseudo_sonic("the fit", shown.clone())],
            )?)?;
            job.emit_plot(comparison::drift(
                logs.well,
                logs.drift(shown).as_ref().unwrap_or(&drift),
            )?)?;
            let faust_fit = Method::FAUST.fit(&faust_by_well.moments_of(index)).ok();
            let [a, m] = [0, 1]
                .map(|constant| faust_fit.map(|faust_fit| faust_fit.law.constants()[constant].1));
            rows.push(WellRow {
                well: logs.well.name(),
                a,
                m,
                cc: faust_fit.map(|faust_fit| faust_fit.cc),
                score: score_figures(&drift.score),
                max_drift: drift.max_drift_ms,
                validation_rms: self.winner.by_well[index].1,
                faust_rms: faust_errors[index],
            });
        }
        if let Some(map) = self.laws.map.as_ref().filter(|map| {
            map.wells.len() < wells.iter().filter(|well| well.position_m.is_some()).count()
        }) {
            job.warn(format!(
                "only {} wells are on the map: the law does not hold in the others on their own",
                map.wells.len()
            ));
        }
        let faust_rms = self.field.folds.mean_over_wells(faust_errors);
        if self.winner.rms.is_finite() && self.winner.rms >= faust_rms {
            job.warn("in left-out wells this fit is no better than Faust's own constants; try another --law, or --tops");
        }
        job.report(&general)?;
        job.report(&self.candidate(self.winner))?;
        job.report_validation_rmse(self.comparison.validation_rmse(job, self.winner)?)?;
        job.report(&json!({"reselected_rms": self.reselected_rms, "faust_rms": faust_rms, "coverage": self.coverage, "cc": self.cc}))?;
        job.report(&score_figures(&Score::of(&pairs.0, &pairs.1)))?;
        job.report(
            &json!({"max_drift": rows.iter().map(|row| row.max_drift).fold(f64::NAN, f64::max)}),
        )?;
        let baseline = Candidate {
            law: "faust",
            zonation: NO_ZONES,
            coefficients: "published",
            cap: None,
            validation_rms: faust_rms,
        };
        job.report_records(
            "candidates",
            &self
                .ranking
                .iter()
                .map(|choice| self.candidate(choice))
                .chain([baseline])
                .collect::<Vec<_>>(),
        )?;
        job.report_records("wells", &rows)?;
        self.report_zones(job)
    }

    fn report_zones(&self, job: &Job) -> Result<()> {
        let row = |(zone, law): (&crate::zones::ZoneName, &Option<Law>)| {
            let constants = law
                .as_ref()?
                .constants()
                .into_iter()
                .map(|(name, value)| (name.to_owned(), Value::from(value)));
            Some(
                [("zone".to_owned(), zone.name.as_str().into())]
                    .into_iter()
                    .chain(constants)
                    .collect::<Map<_, _>>(),
            )
        };
        let rows: Vec<_> =
            self.field.zones.0.iter().zip(&self.laws.pooled).skip(1).filter_map(row).collect();
        if rows.is_empty() { Ok(()) } else { job.report_records("zones", &rows) }
    }

    /// Plots a map of each constant of the root zone's law.
    fn emit_maps(&self, job: &Job, general: Law) -> Result<()> {
        let wells = self.laws.map.as_ref().map_or(&[][..], |map| &map.wells);
        let Some(bounds) = map::bounds(wells.iter().map(|well| well.position_m)) else {
            return Ok(());
        };
        let axes = map::framing(bounds, MAP_NODES);
        let laws: Vec<Law> = Grid::nodes(axes)
            .into_iter()
            .map(|node| self.laws.at(Some(node)).by_zone[ROOT_ZONE].unwrap_or(general))
            .collect();
        for (constant, (name, _)) in general.constants().into_iter().enumerate() {
            let values = Curve::numeric(
                name,
                "",
                laws.iter().map(|law| law.constants()[constant].1).collect(),
            );
            let mut section = Section::of_grid(&Grid::new(axes, |_| values));
            section.paths =
                wells.iter().map(|well| Path::mark(&well.well, well.position_m)).collect();
            job.emit_plot(Plot::new(
                format!("map-{name}"),
                format!("{name} of the {} law, over all zones", general.name()),
                Figure::Section(section),
            ))?;
        }
        Ok(())
    }
}

fn warn_of_odd_constants(job: &Job, law: Law, is_zoned: bool) {
    match law {
        Law::Delaplanche { beta, nu, .. } if !is_zoned && (beta < 0.0 || nu <= 0.0) => {
            job.warn("an exponent is negative: velocity falls with depth or resistivity, so the fit will not travel far");
        }
        Law::KimRudman { c, .. } if c < 1.01 * KIM_RUDMAN_C.0 || c > 0.99 * KIM_RUDMAN_C.1 => {
            job.warn("c lies at the end of its search range: these samples do not fix it");
        }
        _ => {}
    }
}
