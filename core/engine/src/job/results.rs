//! What a run handed back, and the files that it becomes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Map, Value};
use sondeo_model::plot::Plot;
use sondeo_model::{Curve, Result, Table, Well};
use sondeo_sdk::host::CurveRole;

use super::inputs::Bound;
use super::{Job, Provenance, WellResult};
use crate::binding::BoundWell;
use crate::files::{extension, stage_table, stage_well};
use crate::model_file;
use crate::new_curve::add_curve;
use crate::output::{Growing, Staged};
use crate::shards::Label;
use crate::volume::Written;

#[derive(Default)]
pub(super) struct Results {
    /// By the place of the input well, and the output's name.
    pub(super) curves: BTreeMap<(usize, String), Vec<(CurveRole, Curve)>>,
    pub(super) tables: Vec<(String, Table)>,
    pub(super) models: Vec<(String, Value)>,
    pub(super) wells: Vec<WellResult>,
    pub(super) plots: Vec<Plot>,
    pub(super) report: Map<String, Value>,
    pub(super) warnings: Vec<String>,
}

impl Results {
    /// Writes every file under a temporary name before any takes its final one.
    pub(super) fn write(
        &mut self,
        job: &Job<'_>,
        inputs: &[&Bound],
        stem: Option<&str>,
        made_by: &Provenance,
        volumes: Vec<(String, Written)>,
    ) -> Result<Vec<PathBuf>> {
        let (mut growing, mut unrecorded, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for (measure, volume) in volumes {
            if let Written::File { destination, file, head_bytes, bytes, has_note } = volume {
                if let Some(shard) = job.checked.options.shard {
                    let run = made_by.digest(&measure) + &job.plugin.digest();
                    labels.push(
                        Label::new(shard, run, head_bytes, bytes).stage_beside(&destination)?,
                    );
                }
                unrecorded.extend((!has_note).then_some(destination));
                growing.push(file);
            }
        }
        let mut staged = Growing::finish_all(growing)?;
        labels.into_iter().try_for_each(|label| label.commit().map(drop))?;
        let destination = |slot: &str, stem: Option<&str>| match job
            .operation
            .outputs
            .iter()
            .find(|output| output.name == slot)
        {
            Some(output) => job.destinations.of(output, stem),
            None => Ok(None),
        };
        for ((input, slot), curves) in &self.curves {
            let Some(bound) = inputs[*input].well() else { continue };
            let own_stem = job.destinations.stem(&bound.path, bound.label.as_deref());
            if let Some(destination) =
                destination(slot, stem.filter(|_| *input == 0).or(Some(&own_stem)))?
            {
                self.wells.push(WellResult {
                    input: bound.path.clone(),
                    part: bound.label.clone(),
                    output: destination.path().to_owned(),
                });
                unrecorded
                    .extend((extension(destination.path()) == "csv").then(|| destination.clone()));
                staged.push(stage_well(
                    &extended(bound, curves, made_by, &mut self.warnings)?,
                    &destination,
                )?);
            }
        }
        for (slot, table) in &self.tables {
            if let Some(destination) = destination(slot, stem)? {
                staged.push(stage_table(table, &destination)?);
                unrecorded.push(destination);
            }
        }
        for (slot, model) in self.models.drain(..) {
            let plugin = &job.plugin.declaration().name;
            staged.extend(
                destination(&slot, stem)?
                    .map(|to| model_file::stage(plugin, model, made_by, &to))
                    .transpose()?,
            );
        }
        for record in
            unrecorded.iter().map(|file| made_by.stage_beside(file)).collect::<Result<Vec<_>>>()?
        {
            record.commit()?;
        }
        staged.into_iter().map(Staged::commit).collect()
    }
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
        CurveRole::Edited => bound.spread_over_own(curve),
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
