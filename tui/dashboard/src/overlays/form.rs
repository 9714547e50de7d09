//! An operation's form, made from its declaration.

mod completion;
mod draw;
mod field;

use std::collections::HashMap;
use std::path::PathBuf;

use ratatui::crossterm::event::KeyEvent;
use sondeo_engine::{FlagGroup, HostFlag, Request};
use sondeo_sdk::{Kind, Operation};
use tui_input::Input;

pub(crate) use self::completion::Names;
use self::field::Field;
use super::{Choice, Reply, edit};

/// A set of wells to run on.
pub(crate) struct Target {
    pub(crate) label: String,
    pub(crate) files: Vec<PathBuf>,
    /// The values of `--well`, where a file holds wells that are not meant.
    pub(crate) wells: Vec<String>,
    /// Whether any of them has a survey among those at hand.
    pub(crate) has_survey: bool,
}

pub(crate) struct Form {
    name: String,
    operation: Operation,
    targets: Vec<Target>,
    /// What has been typed, by each field's key. A field that does not apply keeps its text.
    values: HashMap<String, Input>,
    /// The flags that the dashboard was started with, for reading files.
    reading: Vec<(String, String)>,
    names: Names,
    /// The completions being gone through, and which of them the field holds.
    completing: Option<(Vec<String>, usize)>,
    selected: usize,
    /// Whether the user has tried to run it, after which an empty required field is a fault.
    submitted: bool,
}

impl Form {
    pub(crate) fn new(
        name: &str,
        operation: &Operation,
        targets: Vec<Target>,
        names: Names,
    ) -> Self {
        let (name, operation, values, reading) =
            (name.to_owned(), operation.clone(), HashMap::new(), Vec::new());
        let mut form = Self {
            name,
            operation,
            targets,
            values,
            reading,
            names,
            completing: None,
            selected: 0,
            submitted: false,
        };
        form.selected = usize::from(form.takes_targets() && form.fields().len() > 1);
        form
    }

    pub(crate) fn operation(&self) -> &Operation {
        &self.operation
    }

    /// Takes the wells' newest files. What has been typed and chosen stays.
    pub(crate) fn retarget(&mut self, targets: Vec<Target>) {
        self.targets = targets;
    }

    /// Sets fields by their keys.
    pub(crate) fn fill(&mut self, values: impl IntoIterator<Item = (String, String)>) {
        self.values.extend(values.into_iter().map(|(key, text)| (key, Input::new(text))));
    }

    /// Likewise for inputs, and moves on from the first if it is one of them.
    pub(crate) fn fill_inputs(&mut self, files: Vec<(String, String)>) {
        let has_first = self
            .operation
            .inputs
            .first()
            .is_some_and(|first| files.iter().any(|(name, _)| *name == first.name));
        self.selected = self.selected.max(usize::from(has_first));
        self.fill(files);
    }

    /// Moves on from a field that can stay empty to the first that cannot.
    pub(crate) fn go_to_first_needed(&mut self) {
        let needed = |field: &Field<'_>| field.required && self.text(field).is_empty();
        self.selected = self.fields().iter().position(needed).unwrap_or(self.selected);
    }

    /// Takes over the engine's flags: into their fields, or unseen where they only say how to read files.
    pub(crate) fn preset(&mut self, flags: &[(String, String)]) {
        for flag in HostFlag::of(&self.operation) {
            let given = flags.iter().filter(|(name, _)| name == flag.name);
            let joined =
                given.clone().map(|(_, value)| value.as_str()).collect::<Vec<_>>().join(",");
            match has_field(&flag) {
                true => self.fill((!joined.is_empty()).then(|| (flag.name.to_owned(), joined))),
                false => self.reading.extend(given.filter(|_| flag.name != "well").cloned()),
            }
        }
    }

    fn takes_targets(&self) -> bool {
        self.operation.inputs.first().is_some_and(|input| input.kind == Kind::Well)
            && !self.targets.is_empty()
    }

    /// The fields that apply, given the choices made so far.
    fn fields(&self) -> Vec<Field<'_>> {
        let inputs = self.operation.inputs.iter().enumerate().map(|(index, input)| {
            match index == 0 && self.takes_targets() {
                true => Field::wells(input, &self.targets),
                false => Field::file(input),
            }
        });
        let parameters = || self.operation.parameters.iter().map(Field::parameter);
        let chosen: Vec<_> = parameters().filter_map(|field| self.typed(&field)).collect();
        let applicable = self.operation.applicable(&chosen).into_iter().map(Field::parameter);
        let of_host = HostFlag::of(&self.operation).into_iter().filter(has_field);
        inputs.chain(applicable).chain(of_host.map(Field::host)).collect()
    }

    fn text(&self, field: &Field<'_>) -> &str {
        self.value(&field.key)
    }

    /// What a field holds, by its key.
    pub(crate) fn value(&self, key: &str) -> &str {
        self.values.get(key).map_or("", |input| input.value().trim())
    }

    /// The field as a flag, where it has a value.
    fn typed(&self, field: &Field<'_>) -> Option<(String, String)> {
        Some((field.name.to_owned(), self.text(field).to_owned()))
            .filter(|(_, text)| !text.is_empty())
    }

    /// What the form asks for. Its output stands for the step's folder, which is not made yet.
    fn request(&self) -> Request {
        let (mut request, fields) = (Request::new(&self.name), self.fields());
        let (first, flags) = fields.split_at(self.operation.inputs.len().min(1));
        request.flags = flags
            .iter()
            .flat_map(|field| field.flags(self.text(field)))
            .chain(self.reading.clone())
            .collect();
        match first.first() {
            Some(first) if self.takes_targets() => {
                let target = &self.targets[first.chosen(self.text(first))];
                request.inputs.clone_from(&target.files);
                request.flags.retain(|flag| {
                    target.has_survey || flag.0 != "deviation" || !self.names.at_hand.contains(flag)
                });
                request
                    .flags
                    .extend(target.wells.iter().map(|well| ("well".to_owned(), well.clone())));
            }
            first => {
                let files = first.into_iter().flat_map(|first| first.flags(self.text(first)));
                request.inputs.extend(files.map(|(_, path)| path.into()));
            }
        }
        request.output = (!self.operation.outputs.is_empty()).then(|| "results/".into());
        request
    }

    fn fault(&self, field: &Field<'_>) -> Option<String> {
        match self.text(field) {
            "" => (field.required && self.submitted).then(|| "this needs a value".to_owned()),
            text => field.check(text).err().map(|error| error.on_one_line()),
        }
    }

    fn completions(&self, field: &Field<'_>) -> Vec<String> {
        match &self.completing {
            Some((completions, _)) => completions.clone(),
            None if field.choices.is_empty() => {
                self.names.completions(field, self.text(field), &self.operation)
            }
            None => Vec::new(),
        }
    }

    /// Tab completes a field that has been begun, and otherwise moves on.
    pub(super) fn press(&mut self, name: &str, key: KeyEvent) -> Reply {
        let fields = self.fields();
        // An operation may take nothing at all.
        let Some(field) = fields.get(self.selected).or(fields.last()) else {
            return if name == "enter" { self.submit() } else { Reply::Stay };
        };
        let count = fields.len();
        let (field_key, text, completions) =
            (field.key.clone(), self.text(field), self.completions(field));
        let turn =
            |by: usize| field.choices[(field.chosen(text) + by) % field.choices.len()].clone();
        let at_end = self
            .values
            .get(&field_key)
            .is_none_or(|input| input.cursor() == input.value().chars().count());
        let is_offered = self.completing.is_none() && self.names.offers(field.name, text);
        let completes = !completions.is_empty()
            && (name == "tab" && !text.is_empty() && !is_offered || name == "right" && at_end);
        let next =
            self.completing.as_ref().map_or(0, |(_, index)| index + 1) % completions.len().max(1);
        let chosen = match (name, field.choices.len()) {
            _ if completes => Some(completions[next].clone()),
            ("enter", _) => return self.submit(),
            ("down" | "tab" | "ctrl-n", _) => return self.select((self.selected + 1) % count),
            ("up" | "backtab" | "ctrl-p", _) => {
                return self.select((self.selected + count - 1) % count);
            }
            (_, 0) => None,
            ("right" | "l" | "space", _) => Some(turn(1)),
            ("left" | "h", choices) => Some(turn(choices - 1)),
            _ => return Reply::Stay,
        };
        self.completing = (completes && completions.len() > 1).then_some((completions, next));
        let input = self.values.entry(field_key).or_default();
        match chosen {
            Some(choice) => *input = Input::new(choice),
            None => edit(input, name, key),
        }
        Reply::Stay
    }

    fn select(&mut self, index: usize) -> Reply {
        (self.selected, self.completing) = (index, None);
        Reply::Stay
    }

    fn submit(&mut self) -> Reply {
        self.submitted = true;
        match self.fields().iter().position(|field| self.fault(field).is_some()) {
            Some(faulty) => self.select(faulty),
            None => {
                // Wells, zone and their tables follow the browser, so they are not remembered.
                let fields = self.fields();
                let kept = fields
                    .iter()
                    .skip(usize::from(self.takes_targets()))
                    .filter(|field| !["zone", "tops", "deviation", "heads"].contains(&field.name));
                let typed = kept
                    .map(|field| (field.key.clone(), self.text(field).to_owned()))
                    .filter(|(_, text)| !text.is_empty());
                Reply::Chosen(Choice::Run(self.request(), typed.collect()))
            }
        }
    }
}

fn has_field(flag: &HostFlag) -> bool {
    matches!(flag.group, FlagGroup::Wells | FlagGroup::Volumes) || flag.name == "unit"
}
