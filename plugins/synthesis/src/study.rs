//! The wells, inputs and targets that a model is trained on.

use std::collections::HashMap;

use serde::Serialize;
use sondeo_numerics::root_mean_square;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Folds, Input, Job, Operation, Parameter, ParameterKind, WellInput};

use crate::channel::{Channel, has, has_depth, missing_curve};
use crate::logs::Logs;
use crate::zones::{ZONE, Zoning};

const WELLS: &str = "wells";
/// The default inputs: logs that respond to the rock rather than to the hole.
const DEFAULT_INPUTS: [&str; 7] = ["GR", "RDEP", "RMED", "RHOB", "NPHI", "DTC", "DEPTH"];
/// A well with fewer rows of a target than this is treated as lacking the target.
const MIN_ROWS: usize = 10;
/// One in this many of a file's fingerprints is kept, to find copies of the file.
const FINGERPRINT_SPACING: usize = 50;

pub(crate) struct Study {
    pub(crate) inputs: Vec<Channel>,
    pub(crate) targets: Vec<Channel>,
    pub(crate) zone_is_input: bool,
    pub(crate) zoning: Option<Zoning>,
    pub(crate) wells: Vec<Logs>,
    /// The index of each of those among the job's inputs.
    input_indices: Vec<usize>,
    /// Which of those are files of one well. A well's files lie together.
    pub(crate) by_well: Folds,
}

/// A curve that was used under a name other than the one asked for.
#[derive(Serialize)]
struct Match<'a> {
    well: &'a str,
    wanted: &'a str,
    curve: &'a str,
}

pub(crate) fn declared(name: &str, summary: &str) -> Operation {
    let text = |name, help| Parameter::new(ParameterKind::Text, name, "", help);
    Operation::new(name, summary)
        .input(Input::all_wells(WELLS, "Wells that have the inputs and a target").all_curves())
        .parameter(text("target", "The curves to learn").list().default("DTC"))
        .parameter(text("inputs", "The curves to learn from, or DEPTH or ZONE; by default, the usual logs that all the wells have").list().optional())
        .parameter(Parameter::new(ParameterKind::Switch, "per-zone", "", "Train a model for each zone"))
        .parameter(text("level", "The level of the zones, such as group; by default, the innermost").optional())
}

/// Reports the curves that were used under another name.
pub(crate) fn report_matches(
    job: &Job,
    wells: &[Logs],
    inputs: &[Channel],
    targets: &[Channel],
) -> Result<()> {
    let mut matches = Vec::new();
    for logs in wells {
        let curves =
            logs.input_curves.iter().map(Some).chain(logs.target_curves.iter().map(Option::as_ref));
        for (channel, curve) in inputs.iter().chain(targets).zip(curves) {
            let is_other =
                |name: &&str| !name.eq_ignore_ascii_case(&channel.name) && !channel.is_position();
            let curve = curve.map(|curve| curve.name.as_str()).filter(is_other);
            matches.extend(curve.map(|curve| Match {
                well: &logs.name,
                wanted: &channel.name,
                curve,
            }));
        }
    }
    job.report_records("matched", &matches)
}

fn channels(wells: &[WellInput<'_>], names: &[&str]) -> Result<Vec<Channel>> {
    names
        .iter()
        .map(|name| Channel::of(wells, name)?.ok_or_else(|| missing_curve(&wells[0], name)))
        .collect()
}

/// Whether two channels measure one thing, as slowness and velocity do.
fn measure_same_property(first: &Channel, second: &Channel) -> bool {
    first.family().zip(second.family()).is_some_and(|(first, second)| first.is_served_by(second))
}

fn default_inputs(job: &Job, wells: &[WellInput<'_>], targets: &[Channel]) -> Result<Vec<Channel>> {
    let mut wells = wells.to_vec();
    wells.retain(|well| targets.iter().any(|target| has(well, &target.name)));
    let has_depths = wells.iter().all(|well| matches!(has_depth(well), Ok(true)));
    let mut names = DEFAULT_INPUTS.to_vec();
    names.retain(|&name| {
        wells.iter().any(|well| has(well, name)) && (name != "DEPTH" || has_depths)
    });
    let mut inputs = channels(&wells, &names)?;
    // One tool gives every resistivity, so a well that lacks one lacks the others.
    let leaks_target = |input: &Channel, target: &Channel| {
        measure_same_property(input, target) || input.is_resistivity() && target.is_resistivity()
    };
    inputs.retain(|input| !targets.iter().any(|target| leaks_target(input, target)));
    inputs.retain(|input| {
        let lacking = wells.iter().find(|well| !has(well, &input.name));
        lacking
            .inspect(|well| {
                job.warn(format!(
                    "{} is not an input, since {} lacks it; --inputs overrules",
                    input.name,
                    well.name()
                ))
            })
            .is_none()
    });
    match inputs.iter().all(Channel::is_position) {
        true => {
            Err(Error::new("the wells share none of the usual logs").remedy("name the --inputs"))
        }
        false => Ok(inputs),
    }
}

/// Takes a file that repeats another's rows as the same well, whatever its name, and warns of it.
fn join_copies(job: &Job, by_well: &mut Folds, files: &[(usize, Logs)]) {
    let mut fingerprints: HashMap<u64, usize> = HashMap::new();
    for (file, (_, logs)) in files.iter().enumerate() {
        let original =
            logs.fingerprints().find_map(|fingerprint| fingerprints.get(&fingerprint).copied());
        if let Some(original) =
            original.filter(|&other| by_well.well_of(other) != by_well.well_of(file))
        {
            job.warn(format!(
                "{} repeats rows of {}, so they are taken as one well",
                logs.name, files[original].1.name
            ));
            by_well.join(original, file);
        }
        fingerprints.extend(
            logs.fingerprints().step_by(FINGERPRINT_SPACING).map(|fingerprint| (fingerprint, file)),
        );
    }
}

impl Study {
    /// Reads the job's wells, and warns of each that lacks a curve. It fails if no well has some target beside every
    /// input.
    pub(crate) fn read(job: &Job) -> Result<Self> {
        let (wells, mut names, targets) =
            (job.wells(WELLS), job.texts("inputs"), job.texts("target"));
        let all = [&targets[..], &names[..]].concat();
        let is_repeat =
            |&index: &usize| all[..index].iter().any(|name| name.eq_ignore_ascii_case(all[index]));
        if let Some(index) = (0..all.len()).find(is_repeat) {
            let cause = format!("{} is named twice among the targets and inputs", all[index]);
            return Err(Error::usage(cause).remedy("name each curve once"));
        }
        if all.iter().any(|name| name.trim().is_empty()) {
            return Err(
                Error::usage("a target or input has no name").remedy("remove the stray comma")
            );
        }
        let targets = channels(&wells, &targets)?;
        let (is_named, count) = (!names.is_empty(), names.len());
        names.retain(|name| !name.eq_ignore_ascii_case(ZONE));
        let zone_is_input = names.len() < count;
        let inputs = if is_named {
            channels(&wells, &names)?
        } else {
            default_inputs(job, &wells, &targets)?
        };
        let level = job.text("level").ok().map(str::to_owned);
        let uses_zones = zone_is_input || job.switch("per-zone");
        if level.is_some() && !uses_zones {
            return Err(Error::usage("--level has no zones to choose among")
                .remedy("add --per-zone, or the input ZONE"));
        }
        let zoning = uses_zones.then_some(Zoning { level });
        let mut study = Self {
            inputs,
            targets,
            zone_is_input,
            zoning,
            wells: Vec::new(),
            input_indices: Vec::new(),
            by_well: Folds::by_well([]),
        };
        study.add_wells(job, &wells)?;
        for (input, target) in
            study.inputs.iter().flat_map(|input| study.targets.iter().map(move |t| (input, t)))
        {
            if measure_same_property(input, target) {
                job.warn(format!(
                    "the input {} measures what {} does, so the scores may flatter",
                    input.name, target.name
                ));
            }
        }
        for (index, target) in study.targets.iter().enumerate() {
            let mut values = study
                .wells
                .iter()
                .flat_map(|logs| &logs.targets[index])
                .filter(|value| !value.is_nan());
            if values.next().is_some_and(|first| values.all(|value| value == first)) {
                job.warn(format!(
                    "{} never changes, so there is nothing to learn and the scores mean nothing",
                    target.name
                ));
            }
        }
        report_matches(job, &study.wells, &study.inputs, &study.targets)?;
        Ok(study)
    }

    fn add_wells(&mut self, job: &Job, wells: &[WellInput<'_>]) -> Result<()> {
        let (mut usable, mut shortfalls) = (Vec::new(), Vec::new());
        for (index, well) in wells.iter().enumerate() {
            let read = Logs::read(job, well, (&self.inputs, &self.targets), self.zoning.as_ref())?;
            match read.and_then(|logs| self.with_a_target(logs)) {
                Ok(logs) => usable.push((index, logs)),
                Err(shortfall) => shortfalls.push(shortfall),
            }
        }
        if usable.is_empty() {
            return Err(shortfalls.swap_remove(0));
        }
        let mut zones = Vec::new();
        for (_, logs) in &mut usable {
            zones.extend(crate::zones::respell(&mut logs.zones, &zones));
        }
        let mut by_well = Folds::by_well(usable.iter().map(|(index, _)| wells[*index].id()));
        join_copies(job, &mut by_well, &usable);
        shortfalls
            .iter()
            .for_each(|shortfall| job.warn(format!("left out: {}", shortfall.on_one_line())));
        let mut files: Vec<_> =
            (0..usable.len()).map(|file| by_well.well_of(file)).zip(usable).collect();
        files.sort_by_key(|(well, _)| *well);
        self.by_well = Folds::by_key(files.iter().map(|(well, _)| *well));
        (self.input_indices, self.wells) = files.into_iter().map(|(_, file)| file).unzip();
        match (0..self.targets.len()).find(|&target| self.wells_with(target).is_empty()) {
            Some(target) => Err(Error::new(format!(
                "no well has {} beside all the inputs",
                self.targets[target].name
            ))
            .remedy("give fewer --inputs, or other wells")),
            None => Ok(()),
        }
    }

    fn with_a_target(&self, mut logs: Logs) -> Result<Logs> {
        let has_enough =
            |values: &Vec<f64>| values.iter().filter(|value| !value.is_nan()).count() >= MIN_ROWS;
        logs.targets
            .iter_mut()
            .filter(|values| !has_enough(values))
            .for_each(|values| values.fill(f64::NAN));
        if logs.targets.iter().any(has_enough) {
            return Ok(logs);
        }
        let names: Vec<&str> = self.targets.iter().map(|target| target.name.as_str()).collect();
        let (well, names) = (&logs.name, names.join(" or "));
        Err(match logs.target_curves.iter().any(Option::is_some) {
            true => {
                Error::new(format!("{well} has under {MIN_ROWS} rows with {names} and every input"))
                    .remedy("give fewer --inputs")
            }
            false => Error::new(format!("{well} has no {names} apart from the inputs")),
        })
    }

    /// The numbers of the wells that have rows of a target, in rising order.
    pub(crate) fn wells_with(&self, target: usize) -> Vec<usize> {
        let has_target =
            |file: &usize| self.wells[*file].targets[target].iter().any(|value| !value.is_nan());
        let mut wells: Vec<usize> = (0..self.wells.len())
            .filter(has_target)
            .map(|file| self.by_well.well_of(file))
            .collect();
        wells.dedup();
        wells
    }

    /// The curves, and then `ZONE` if it is an input.
    pub(crate) fn input_names(&self) -> Vec<&str> {
        self.inputs
            .iter()
            .map(|input| input.name.as_str())
            .chain(self.zone_is_input.then_some(ZONE))
            .collect()
    }

    /// The index of the input that a flag names. It fails if there is none of that name.
    pub(crate) fn input_named(&self, flag: &str, name: &str) -> Result<usize> {
        self.inputs
            .iter()
            .position(|input| input.name.eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| {
                Error::usage(format!("--{flag} names {name}, which is not an input curve"))
                    .remedy(format!("the inputs are {}", self.input_names().join(", ")))
            })
    }

    pub(crate) fn well_input<'a>(&self, job: &'a Job, well: usize) -> WellInput<'a> {
        job.wells(WELLS)[self.input_indices[well]]
    }

    /// The root mean square of the targets' errors, or NaN if their units differ.
    pub(crate) fn combined(&self, errors: impl IntoIterator<Item = f64>) -> f64 {
        match self.targets.iter().all(|target| target.error_unit() == self.targets[0].error_unit())
        {
            true => root_mean_square(errors),
            false => f64::NAN,
        }
    }
}
