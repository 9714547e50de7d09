//! What a run handed back, and the files that it becomes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Map, Value};
use sondeo_model::plot::Plot;
use sondeo_model::{Curve, Result, Table, Well};

use super::inputs::Bound;
use super::{Job, Provenance};
use crate::binding::BoundWell;
use crate::files::{stage_table, stage_well};
use crate::model_file;
use crate::output::Staged;

/// Far more than any log is known to, and few enough to keep files readable.
const SIGNIFICANT_DIGITS: i32 = 10;

#[derive(Default)]
pub(super) struct Results {
    /// By the place of the input well, and the output's name.
    pub(super) curves: BTreeMap<(usize, String), Vec<Curve>>,
    pub(super) tables: Vec<(String, Table)>,
    pub(super) models: Vec<(String, Value)>,
    pub(super) plots: Vec<Plot>,
    pub(super) report: Map<String, Value>,
    pub(super) warnings: Vec<String>,
}

impl Results {
    /// Writes every file under a temporary name before any takes its own.
    pub(super) fn write(
        &mut self,
        job: &Job<'_>,
        inputs: &[&Bound],
        stem: Option<&str>,
        made_by: &Provenance,
    ) -> Result<Vec<PathBuf>> {
        let destination = |slot: &str, stem: Option<&str>| match job
            .operation
            .outputs
            .iter()
            .find(|output| output.name == slot)
        {
            Some(output) => job.destinations.of(output, stem),
            None => Ok(None),
        };
        let mut staged = Vec::new();
        for ((input, slot), curves) in &self.curves {
            let Some(bound) = inputs[*input].well() else { continue };
            let shares_file = inputs.iter().filter(|other| other.path() == bound.path).count() > 1;
            let own_stem =
                job.destinations.stem(&bound.path, shares_file.then_some(&bound.well.name));
            if let Some(destination) =
                destination(slot, stem.filter(|_| *input == 0).or(Some(&own_stem)))?
            {
                staged.push(stage_well(
                    &extended(bound, curves, made_by, &mut self.warnings)?,
                    &destination,
                )?);
            }
        }
        for (slot, table) in &self.tables {
            staged.extend(destination(slot, stem)?.map(|to| stage_table(table, &to)).transpose()?);
        }
        for (slot, model) in self.models.drain(..) {
            let plugin = &job.plugin.declaration().name;
            staged.extend(
                destination(&slot, stem)?
                    .map(|to| model_file::stage(plugin, model, made_by, &to))
                    .transpose()?,
            );
        }
        staged.into_iter().map(Staged::commit).collect()
    }
}

/// The well with all its rows and curves, and the new ones. Scripts look for a new curve under its
/// declared name, so an earlier curve of that name is the one renamed.
fn extended(
    bound: &BoundWell,
    new: &[Curve],
    made_by: &Provenance,
    warnings: &mut Vec<String>,
) -> Result<Well> {
    let mut curves = bound.well.curves().to_vec();
    let mut notes = Vec::new();
    for curve in new {
        let place_of =
            |name: &str| curves.iter().position(|other| other.name.eq_ignore_ascii_case(name));
        if let Some(place) = place_of(&curve.name) {
            let free = (1..)
                .map(|number| format!("{}_{number}", curve.name))
                .find(|name| place_of(name).is_none());
            curves[place].name = free.unwrap_or_default();
            notes.push(format!("the earlier {} is kept as {}", curve.name, curves[place].name));
        }
        let curve = bound.spread(curve);
        curves.push(curve.numbers().map_or_else(
            || curve.clone(),
            |all| curve.with_numbers(all.iter().map(|&v| rounded(v)).collect()),
        ));
    }
    let mut well = bound.well.with_curves(curves)?;
    let names: Vec<&str> = new.iter().map(|curve| curve.name.as_str()).collect();
    well.headers.notes.extend(made_by.notes(&well.name, &names));
    well.headers.notes.extend(notes.iter().map(|note| format!("- {note}")));
    warnings.extend(notes);
    Ok(well)
}

fn rounded(value: f64) -> f64 {
    // Powers of ten are exact up to here, which makes the quotient the nearest float to the decimal.
    const EXACT_DECIMALS: std::ops::RangeInclusive<f64> = 0.0..=22.0;
    let decimals = f64::from(SIGNIFICANT_DIGITS - 1) - value.abs().log10().floor();
    if !EXACT_DECIMALS.contains(&decimals) {
        return value;
    }
    let scale = 10_f64.powi(decimals as i32);
    (value * scale).round() / scale
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn results_keep_ten_digits_at_any_size() {
        let values = [75.349_123_456_789, -1.0 / 3e6, 0.0, 1e300];
        assert_eq!(values.map(rounded), [75.349_123_46, -3.333_333_333e-7, 0.0, 1e300]);
        assert!(rounded(f64::NAN).is_nan());
    }
}
