//! What a run handed back, and the files that it becomes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Map, Value, json};
use sondeo_model::plot::Plot;
use sondeo_model::{Curve, Result, Table, Well, map};
use sondeo_sdk::host::CurveRole;

use super::inputs::Bound;
use super::provenance::Provenance;
use super::{Job, WellResult, checks};
use crate::data::binding::{Binder, BoundWell, untraced};
use crate::data::files::{Recorded, stage_table, stage_well};
use crate::data::memory::Data;
use crate::data::new_curve::add_curve;
use crate::data::output::{Growing, Staged};
use crate::data::paths::extension;
use crate::data::volume::Written;
use crate::data::{model_file, record};
use crate::jobs::shards::Label;

#[derive(Default)]
pub(super) struct Results {
    /// By the index of the input well, and the output's name.
    pub(super) curves: BTreeMap<(usize, String), Vec<(CurveRole, Curve)>>,
    pub(super) tables: Vec<(String, Table)>,
    pub(super) models: Vec<(String, Value)>,
    pub(super) wells: Vec<WellResult>,
    pub(super) plots: Vec<Plot>,
    pub(super) report: Map<String, Value>,
    pub(super) warnings: Vec<String>,
    pub(super) data: Vec<(String, Data)>,
}

impl Results {
    /// A warning for each curve or table that is empty or impossible, after the name of its well's file.
    pub(super) fn check(&self, job: &Job<'_>, inputs: &[&Bound]) -> Vec<String> {
        let mut warnings = Vec::new();
        for ((input, _), curves) in &self.curves {
            let Some(bound) = inputs[*input].well() else { continue };
            let found = checks::of_curves(curves, &bound.well, &bound.bound_logs(), job.aliases);
            let well =
                bound.label.as_ref().map(|name| format!(", well {name}")).unwrap_or_default();
            warnings
                .extend(found.iter().map(|text| format!("{}{well}: {text}", bound.path.display())));
        }
        let subject = match inputs {
            [first, others @ ..] if others.iter().all(|other| other.slot() != first.slot()) => {
                format!("{}: ", first.path().display())
            }
            _ => String::new(),
        };
        for (slot, table) in &self.tables {
            let output = job.operation.outputs.iter().find(|output| output.name == *slot);
            let found = output.map(|output| checks::of_table(table, output, job.aliases));
            warnings.extend(found.into_iter().flatten().map(|text| subject.clone() + &text));
        }
        warnings
    }

    /// Settles the origin of every curve and column, and returns the warnings about predictions,
    /// each after the name of its file.
    pub(super) fn settle_origins(&mut self, binder: &Binder<'_>, inputs: &[&Bound]) -> Vec<String> {
        let mut warnings = Vec::new();
        for (input, well) in
            inputs.iter().enumerate().filter_map(|(input, bound)| Some((input, bound.well()?)))
        {
            let of_well = self.curves.iter_mut().filter(|((index, _), _)| *index == input);
            let mut added = Vec::new();
            for (role, curve) in of_well.flat_map(|(_, curves)| curves) {
                *curve = well.with_origin(binder, *role, curve);
                added.extend((*role == CurveRole::Added).then_some(&*curve));
            }
            let told = well.prediction_warnings(binder, added.into_iter());
            warnings
                .extend(told.iter().map(|warning| format!("{}: {warning}", well.path.display())));
        }
        let sources: Vec<&Curve> = inputs
            .iter()
            .flat_map(|bound| bound.sources(binder))
            .filter(|curve| curve.is_predicted())
            .collect();
        for (_, table) in &mut self.tables {
            let settled = |column: &Curve| {
                let inherits = !sources.is_empty()
                    && !column.lineage().traced
                    && map::value_columns(table).any(|value| value.name == column.name);
                untraced(if inherits {
                    column.clone().computed_from(sources.iter().copied())
                } else {
                    column.clone()
                })
            };
            if let Ok(marked) = Table::new(table.columns().iter().map(settled).collect()) {
                *table = marked;
            }
        }
        warnings
    }

    /// Writes every file under a temporary name before any takes its final one, and returns their paths.
    pub(super) fn write(
        &mut self,
        job: &Job<'_>,
        inputs: &[&Bound],
        stem: Option<&str>,
        provenance: &Provenance,
        volumes: Vec<(String, Written)>,
    ) -> Result<Vec<PathBuf>> {
        let made_by = &json!(provenance);
        let mut staged = stage_volumes(job, provenance, volumes, &mut self.data)?;
        let declared = |slot: &str| job.operation.outputs.iter().find(|output| output.name == slot);
        let destination = |slot: &str, stem: Option<&str>| {
            declared(slot).map_or(Ok(None), |output| job.destinations.of(output, stem))
        };
        let recorded = |slot: &str| Recorded {
            made_by: Some(made_by),
            quality_columns: declared(slot).map_or(&[], |output| &output.quality_columns),
        };
        for ((input, slot), curves) in &self.curves {
            let Some(bound) = inputs[*input].well() else { continue };
            let well_stem = job.destinations.stem(&bound.path, bound.label.as_deref());
            let destination = destination(slot, stem.filter(|_| *input == 0).or(Some(&well_stem)))?;
            if destination.is_none() && !job.keeps_results() {
                continue;
            }
            let mut well = extended(bound, curves, provenance, &mut self.warnings)?;
            if bound.label.is_none() {
                let is_for_csv =
                    destination.as_ref().is_some_and(|file| extension(file.path()) == "csv");
                job.binder.tables.remember_file_name(&mut well, &bound.path, is_for_csv);
            }
            let Some(destination) = destination else {
                self.data.push((slot.clone(), Data::Well(well.into())));
                continue;
            };
            self.wells.push(WellResult {
                input: bound.path.clone(),
                part: bound.label.clone(),
                output: destination.path().to_owned(),
            });
            staged.push(stage_well(&well, &destination, recorded(slot))?);
        }
        for (slot, table) in self.tables.drain(..) {
            if let Some(destination) = destination(&slot, stem)? {
                staged.push(stage_table(&table, &destination, recorded(&slot))?);
            } else if job.keeps_results() {
                self.data.push((slot, Data::Table(table)));
            }
        }
        for (slot, model) in self.models.drain(..) {
            let file = model_file::wrap(&job.plugin.declaration().name, model, made_by);
            if let Some(destination) = destination(&slot, stem)? {
                staged.push(model_file::stage(&file, &destination)?);
            } else if job.keeps_results() {
                self.data.push((slot, Data::Model(file)));
            }
        }
        inputs.iter().try_for_each(|bound| bound.require_unchanged_volume())?;
        staged.into_iter().map(Staged::commit).collect()
    }
}

/// The files of volumes, each with its label if it is a shard, and with a record if its header had no room for one.
/// Volumes in memory go to `data`.
fn stage_volumes(
    job: &Job<'_>,
    provenance: &Provenance,
    volumes: Vec<(String, Written)>,
    data: &mut Vec<(String, Data)>,
) -> Result<Vec<Staged>> {
    let (mut files, mut companions) = (Vec::new(), Vec::new());
    for (measure, volume) in volumes {
        match volume {
            Written::Memory(volume) => data.push((measure, Data::Volume(volume.into()))),
            Written::File { destination, file, head_bytes, bytes, has_note } => {
                let label = job.checked.options.shard.map(|shard| {
                    let run = provenance.digest(&measure) + &job.plugin.digest();
                    Label::new(shard, run, head_bytes, bytes).stage_beside(&destination)
                });
                let record = (!has_note || record::is_there_for(&destination))
                    .then(|| record::stage(&destination, Some(&json!(provenance)), None));
                companions.push(label.into_iter().chain(record).collect::<Result<Vec<_>>>()?);
                files.push(file);
            }
        }
    }
    let finished = Growing::finish_all(files)?.into_iter().zip(companions);
    Ok(finished.map(|(file, companions)| file.with_companions(companions)).collect())
}

/// The well with all its rows and curves and the new ones, unless the plugin gave it whole.
fn extended(
    bound: &BoundWell,
    new: &[(CurveRole, Curve)],
    made_by: &Provenance,
    warnings: &mut Vec<String>,
) -> Result<Well> {
    let is_whole = new.iter().any(|(role, _)| *role == CurveRole::Whole);
    let mut curves = if is_whole { Vec::new() } else { bound.well.curves().to_vec() };
    let on_all_rows = |(role, curve): &(CurveRole, Curve)| match role {
        _ if is_whole => curve.clone(),
        CurveRole::Edited => bound.spread_over_earlier(curve),
        _ => bound.spread(curve),
    };
    let notes: Vec<String> =
        new.iter().filter_map(|new| add_curve(&mut curves, &on_all_rows(new))).collect();
    let mut well = bound.well.with_curves(curves)?;
    let names: Vec<&str> = new.iter().map(|(_, curve)| curve.name.as_str()).collect();
    well.headers.notes.extend(made_by.notes(&well.name, &names));
    well.headers.notes.extend(notes.iter().map(|note| format!("- {note}")));
    // That an edit keeps the earlier version is no surprise.
    warnings.extend(
        notes.into_iter().filter(|_| new.iter().any(|(role, _)| *role != CurveRole::Edited)),
    );
    Ok(well)
}
