//! Opening the files of each input.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use sondeo_formats::{Loaded, delimited};
use sondeo_model::{Curve, Domain, Error, MapReference, Result, Table, VerticalAxis};
use sondeo_sdk::host::{Column, Dataset, Frame};
use sondeo_sdk::{Arity, Input, Kind};

use super::Job;
use super::streams::Stream;
use crate::data::binding::{Binder, BoundWell, Unfit};
use crate::data::files::{Part, read_sheet, read_wells};
use crate::data::model_file;
use crate::data::paths::file_name;
use crate::data::side_tables::CompanionTable;
use crate::data::volume::Volume;
use crate::data::watch::Watched;
use crate::jobs::parallel::in_order;

/// One well, table, model or volume, ready to be handed over.
pub(super) struct Bound {
    slot: String,
    path: PathBuf,
    content: Content,
    pub(super) watched: Watched,
    /// Each starts with the file that it is about.
    pub(super) warnings: Vec<String>,
}

enum Content {
    Well(Box<BoundWell>),
    Table(Kind, Table, Option<Box<CompanionTable>>),
    Model(serde_json::Value),
    Volume(Box<Stream>),
}

/// One of the things in a file, or why it cannot be used.
pub(super) struct Found {
    /// The well's name, where the file holds several.
    pub(super) part: Option<String>,
    result: std::result::Result<Bound, Unfit>,
}

/// The inputs that go into one run together.
#[derive(Default)]
pub(super) struct Gathered {
    pub(super) inputs: Vec<Bound>,
    pub(super) warnings: Vec<String>,
}

impl Bound {
    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn slot(&self) -> &str {
        &self.slot
    }

    pub(super) fn well(&self) -> Option<&BoundWell> {
        match &self.content {
            Content::Well(well) => Some(well),
            _ => None,
        }
    }

    /// The curves or columns that a table of results is taken to rest on.
    pub(super) fn sources<'a>(&'a self, binder: &'a Binder<'_>) -> Vec<&'a Curve> {
        match &self.content {
            Content::Well(well) => well.sources(binder).collect(),
            Content::Table(_, table, _) => table.columns().iter().collect(),
            _ => Vec::new(),
        }
    }

    /// A warning if this is a table that says it belongs to another well.
    pub(super) fn doubt_beside(&self, well: &BoundWell) -> Option<String> {
        let Content::Table(.., Some(companion)) = &self.content else { return None };
        companion.doubt(&self.slot, well.subject())
    }

    pub(super) fn stream(&self) -> Option<&Stream> {
        match &self.content {
            Content::Volume(stream) => Some(stream),
            _ => None,
        }
    }

    /// A volume is read throughout the run, so a change would leave the result a mixture of old and new.
    pub(super) fn require_unchanged_volume(&self) -> Result<()> {
        self.stream().map_or(Ok(()), |_| self.watched.require_unchanged())
    }

    pub(super) fn dataset(&self, binder: &Binder<'_>) -> Result<Dataset<'_>> {
        let mut dataset = match &self.content {
            Content::Well(well) => return well.dataset(&self.slot, binder),
            Content::Table(kind, table, _) => {
                let frame = Frame {
                    vertical_axis: table
                        .column("z")
                        .map(VerticalAxis::of_surface)
                        .unwrap_or_default(),
                    map_reference: MapReference::in_unit(table.column("x").map_or("", |x| &x.unit)),
                };
                Dataset::new(*kind, &self.slot)
                    .with_json(&frame)?
                    .with_columns(table.columns().iter().map(Column::of))
            }
            Content::Volume(stream) => {
                Dataset::new(Kind::Volume, &self.slot).with_json(&stream.facts)?
            }
            Content::Model(model) => Dataset::new(Kind::Model, &self.slot).with_json(model)?,
        };
        dataset.name = file_name(&self.path).into();
        Ok(dataset)
    }
}

impl Found {
    pub(super) fn into_bound(self) -> Result<Bound> {
        self.result.map_err(Unfit::into_error)
    }
}

impl Job<'_> {
    /// `alone` says that the input has no other file.
    pub(super) fn open(&self, input: &Input, path: &Path, alone: bool) -> Vec<Found> {
        if self.request.omissions.has_file(path) {
            return Vec::new();
        }
        let watched = Watched::new(path);
        let bound = |content, warnings: Vec<String>| {
            let warnings =
                warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect();
            Bound {
                slot: input.name.clone(),
                path: path.to_owned(),
                content,
                watched: watched.clone(),
                warnings,
            }
        };
        let whole = |result: Result<Bound>| {
            vec![Found { part: None, result: result.map_err(Unfit::Faulty) }]
        };
        match input.kind {
            Kind::Well => {
                let wells = match read_wells(path, &self.checked.options, self.aliases) {
                    Ok(wells) => wells,
                    Err(error) => return whole(Err(error)),
                };
                let kept = self.request.omissions.wells_of(path).unwrap_or_default();
                let is_there = |name: &&String| {
                    wells
                        .value
                        .iter()
                        .any(|part| part.label.as_ref().unwrap_or(&part.well.name) == *name)
                };
                if let Some(name) = kept.iter().find(|name| !is_there(name)) {
                    let error = Error::new(format!("it holds no well {name}")).in_file(path);
                    return whole(Err(error.remedy("correct the step's only_wells")));
                }
                let several = wells.value.len() > 1;
                let bind = |well: Part| {
                    let part = well.label.clone();
                    let result = match self.binder.bind(input, path, well, alone && !several) {
                        Ok(mut well) => {
                            let of_well = std::mem::take(&mut well.warnings);
                            Ok(bound(
                                Content::Well(Box::new(well)),
                                [wells.warnings.clone(), of_well].concat(),
                            ))
                        }
                        Err(unfit) => Err(unfit.located(path, part.as_deref())),
                    };
                    Found { part, result }
                };
                wells.value.into_iter().map(bind).collect()
            }
            Kind::Model => whole(
                model_file::read(path, &self.plugin.declaration().name, &self.checked.options)
                    .map(|model| bound(Content::Model(model), Vec::new())),
            ),
            kind if kind.is_table() => {
                whole(self.read_table(input, path).map(|(table, companion)| {
                    bound(
                        Content::Table(input.kind, table.value, companion.map(Box::new)),
                        table.warnings,
                    )
                }))
            }
            Kind::Volume => whole(
                Stream::open(path, input, self.operation, self.checked)
                    .map(|stream| bound(Content::Volume(Box::new(stream.value)), stream.warnings)),
            ),
            other => whole(Err(
                Error::new(format!("this Sondeo cannot read a {}", other.name())).in_file(path)
            )),
        }
    }

    /// A table as its file has it; a horizon or grid with the standard columns.
    fn read_table(
        &self,
        input: &Input,
        path: &Path,
    ) -> Result<(Loaded<Table>, Option<CompanionTable>)> {
        let content = match input.kind {
            Kind::Wavelet => {
                return Ok((crate::data::wavelet::read(path, &self.checked.options)?, None));
            }
            Kind::Horizon => delimited::Content::Horizon,
            Kind::Grid => delimited::Content::Points,
            Kind::Lines => delimited::Content::Polygons,
            _ => delimited::Content::Other,
        };
        let mut sheet = read_sheet(path, &self.checked.options)?;
        if let Some(name) = self.checked.options.horizon_for_input(&input.name) {
            sheet.value.pick_horizon(name);
        }
        if input.kind == Kind::Horizon {
            sheet.value.suit_volume(|| self.first_volumes_domain().unwrap_or_default());
        }
        if self.checked.options.content == Some(content) {
            self.checked.options.ledger.mark(&["as"]);
        }
        let table =
            delimited::standard(&sheet.value, content).map_err(|error| error.in_file(path))?;
        let companion = (input.kind == Kind::Table).then(|| CompanionTable::of(path, &sheet.value));
        Ok((
            Loaded::new(table.value, [sheet.warnings, table.warnings].concat()),
            companion.flatten(),
        ))
    }

    /// A volume that cannot be opened is reported when its own input is.
    fn first_volumes_domain(&self) -> Option<Domain> {
        let volumes = self.checked.paths.iter().filter(|(input, _)| input.kind == Kind::Volume);
        let path = volumes.flat_map(|(_, paths)| paths).next()?;
        let volume = Volume::open_with(path, &self.checked.options, false).ok()?.value;
        Some(volume.outline().vertical_axis().domain)
    }

    /// Opens inputs that run together. Among several files, one that lacks what is needed is left
    /// out with a warning, and a faulty one is reported as failed.
    pub(super) fn gather(
        &self,
        inputs: &[(&Input, Vec<PathBuf>)],
        threads: usize,
    ) -> Result<Gathered> {
        let mut gathered = Gathered::default();
        for (input, paths) in inputs {
            let mut found = Vec::new();
            in_order(
                paths,
                threads,
                |path| {
                    let mut found = self.open(input, path, paths.len() == 1);
                    found.retain(|found| {
                        !self.request.omissions.has_well(path, found.part.as_ref())
                    });
                    found
                },
                |more| {
                    found.extend(more);
                    ControlFlow::Continue(())
                },
            );
            if input.arity == Arity::One && found.len() > 1 {
                return Err(Error::new(format!(
                    "it holds {} wells, and the {} is one",
                    found.len(),
                    input.name
                ))
                .in_file(&paths[0]));
            }
            let mut none_usable =
                found.iter().all(|found| found.result.is_err()).then_some(found.len());
            for Found { result, .. } in found {
                none_usable = none_usable.map(|left| left - 1);
                match result {
                    Ok(bound) => gathered.inputs.push(bound),
                    Err(unfit) if none_usable == Some(0) => return Err(unfit.into_error()),
                    Err(Unfit::Lacking(error)) if none_usable.is_none() => {
                        gathered.warnings.push(format!("left out {}", error.on_one_line()));
                    }
                    Err(unfit) => self.monitor.finished(Err(unfit.into_error())),
                }
            }
        }
        Ok(gathered)
    }
}
