//! What a form starts with: the tables at hand, and the results of earlier steps.

use std::path::Path;

use sondeo_engine::{Change, Content, Holds};
use sondeo_sdk::{Input, Kind, Operation};

use super::Dashboard;
use super::running::typed;
use crate::overlays::Names;

/// What an earlier step wrote: its one file, or else its folder.
struct Earlier<'a> {
    plugin: &'a str,
    operation: &'a Operation,
    kind: Kind,
    path: String,
}

impl Earlier<'_> {
    /// Whether it is one more stage of some gathers, on their way to a stack.
    fn is_of_gathers(&self) -> bool {
        let mut needed = self.operation.inputs.iter().filter(|input| !input.optional);
        self.kind == Kind::Volume
            && needed.next().is_some_and(|first| first.gathers)
            && needed.count() == 0
    }

    fn suits(&self, input: &Input) -> bool {
        self.kind == input.kind
            || input.kind == Kind::Grid && matches!(self.kind, Kind::Table | Kind::Horizon)
    }
}

impl Dashboard {
    /// The newest first.
    fn earlier_results(&self) -> impl Iterator<Item = Earlier<'_>> {
        self.history.iter().rev().filter_map(|change| {
            let Change::Step { request, runs } = change else { return None };
            let operation = self.operation(&request.operation)?;
            let written: Vec<_> = runs.iter().flat_map(|run| &run.outcome.outputs).collect();
            let first = Path::new(written.first()?);
            Some(Earlier {
                plugin: request.operation.split('.').next()?,
                operation,
                kind: operation.outputs.first()?.kind,
                path: typed(if written.len() == 1 { first } else { first.parent()? }),
            })
        })
    }

    /// The inputs that can only mean one earlier result.
    pub(super) fn chained_inputs(
        &self,
        name: &str,
        operation: &Operation,
    ) -> Vec<(String, String)> {
        let is_meant = |input: &Input, earlier: &Earlier<'_>| match input.kind {
            _ if earlier.kind != input.kind || earlier.operation == operation => false,
            Kind::Model => name.split('.').next() == Some(earlier.plugin),
            Kind::Wavelet => true,
            Kind::Volume if input.gathers => earlier.is_of_gathers(),
            Kind::Volume => earlier.operation.name.starts_with(&input.name),
            _ => false,
        };
        let newest = |input: &Input| {
            let earlier = self.earlier_results().find(|earlier| is_meant(input, earlier))?;
            Some((input.name.clone(), earlier.path))
        };
        operation.inputs.iter().filter_map(newest).collect()
    }

    fn side_files(&self, flag: &str) -> Vec<String> {
        let given = self.library.side_flags.iter().filter(|(own, _)| own == flag);
        let shots =
            self.library.files.iter().filter(|file| {
                flag == "checkshots" && file.holds == Holds::Table(Content::CheckShots)
            });
        given.map(|(_, file)| file.clone()).chain(shots.map(|file| typed(&file.path))).collect()
    }

    /// The tables that the views use, for an operation that they bear on. Check-shots only where they place a
    /// well in seismic time: elsewhere they ask for a calibration, which is the user's to choose.
    pub(super) fn side_tables(&self, operation: &Operation) -> Vec<(String, String)> {
        let any = |is: fn(&Input) -> bool| operation.inputs.iter().any(is);
        let is_in_time = any(|input| input.elevations || input.kind == Kind::Volume);
        let wanted = [
            ("tops", !self.library.current_zones().is_empty()),
            ("deviation", any(|input| input.depth_unit.is_some() || input.positions)),
            ("heads", any(|input| input.positions || input.elevations)),
            ("checkshots", is_in_time && any(|input| input.check_shots)),
        ];
        let files = |flag: &str| match &self.library.project_tops {
            Some((edited, _)) if flag == "tops" => typed(edited),
            _ => self.side_files(flag).join(","),
        };
        let filled =
            wanted.iter().filter(|(_, is)| *is).map(|(flag, _)| ((*flag).to_owned(), files(flag)));
        filled.filter(|(_, files)| !files.is_empty()).collect()
    }

    pub(super) fn names(&self, operation: &Operation) -> Names {
        let open = self.library.current_open();
        let curves =
            open.iter().flat_map(|open| open.well.curves()).map(|curve| curve.name.clone());
        let mut at_hand = Vec::new();
        for flag in ["tops", "deviation", "heads", "checkshots"] {
            at_hand.extend(self.side_files(flag).into_iter().map(|file| (flag.to_owned(), file)));
        }
        for input in &operation.inputs {
            let results = self.earlier_results().filter(|earlier| earlier.suits(input));
            let volumes = self.volumes().into_iter().filter(|_| input.kind == Kind::Volume);
            let files = results.map(|earlier| earlier.path).chain(volumes.map(|path| typed(&path)));
            at_hand.extend(files.map(|file| (input.name.clone(), file)));
        }
        Names {
            curves: curves.collect(),
            zones: self.library.current_zones().into_iter().map(|zone| zone.name).collect(),
            at_hand,
        }
    }
}
