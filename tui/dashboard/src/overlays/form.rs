//! An operation's form, made from its declaration.

mod draw;
mod field;

use std::collections::HashMap;
use std::path::PathBuf;

use ratatui::crossterm::event::KeyEvent;
use sondeo_engine::{FlagGroup, HostFlag, Request};
use sondeo_sdk::{Kind, Operation};
use tui_input::Input;

use self::field::Field;
use super::{Choice, Reply, edit};

/// A set of wells to run on.
pub(crate) struct Target {
    pub(crate) label: String,
    pub(crate) files: Vec<PathBuf>,
    /// The values of `--well`, where a file holds wells that are not meant.
    pub(crate) wells: Vec<String>,
}

pub(crate) struct Form {
    name: String,
    operation: Operation,
    targets: Vec<Target>,
    /// What has been typed, by each field's key. A field that does not apply keeps its text.
    values: HashMap<String, Input>,
    /// The flags that the dashboard was started with, for reading files.
    reading: Vec<(String, String)>,
    selected: usize,
    /// Whether the user has tried to run it, after which an empty required field is a fault.
    submitted: bool,
}

impl Form {
    pub(crate) fn new(
        name: &str,
        operation: &Operation,
        targets: Vec<Target>,
        presets: Vec<(String, String)>,
    ) -> Self {
        let has_field = |name: &str| {
            HostFlag::all()
                .iter()
                .all(|flag| flag.name != name || flag.group == FlagGroup::Wells || name == "unit")
        };
        let (shown, reading): (Vec<_>, Vec<_>) =
            presets.into_iter().partition(|(name, _)| has_field(name));
        let mut values: HashMap<String, Input> = HashMap::new();
        for (name, value) in shown {
            let joined = values
                .get(&name)
                .map_or(value.clone(), |earlier| format!("{},{value}", earlier.value()));
            values.insert(name, Input::new(joined));
        }
        let mut form = Self {
            name: name.to_owned(),
            operation: operation.clone(),
            targets,
            values,
            reading,
            selected: 0,
            submitted: false,
        };
        form.selected = usize::from(form.takes_targets() && form.fields().len() > 1);
        form
    }

    fn takes_targets(&self) -> bool {
        self.operation.inputs.first().is_some_and(|input| input.kind == Kind::Well)
            && !self.targets.is_empty()
    }

    /// The fields that apply, given the choices made so far.
    fn fields(&self) -> Vec<Field<'_>> {
        let inputs = self.operation.inputs.iter().enumerate().map(|(place, input)| {
            match place == 0 && self.takes_targets() {
                true => Field::wells(input, &self.targets),
                false => Field::file(input),
            }
        });
        let parameters = || self.operation.parameters.iter().map(Field::parameter);
        let chosen: Vec<_> = parameters().filter_map(|field| self.typed(&field)).collect();
        let applicable = self.operation.applicable(&chosen).into_iter().map(Field::parameter);
        let of_host = HostFlag::of(&self.operation)
            .into_iter()
            .filter(|flag| flag.group == FlagGroup::Wells || flag.name == "unit");
        inputs.chain(applicable).chain(of_host.map(Field::host)).collect()
    }

    fn text(&self, field: &Field<'_>) -> &str {
        self.values.get(&field.key).map_or("", |input| input.value().trim())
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
        request.flags = flags.iter().filter_map(|field| self.typed(field)).collect();
        let taken = HostFlag::of(&self.operation);
        request.flags.extend(
            self.reading
                .iter()
                .filter(|(name, _)| name != "well" && taken.iter().any(|flag| flag.name == name))
                .cloned(),
        );
        match first.first() {
            Some(first) if self.takes_targets() => {
                let target = &self.targets[first.chosen(self.text(first))];
                request.inputs.clone_from(&target.files);
                request
                    .flags
                    .extend(target.wells.iter().map(|well| ("well".to_owned(), well.clone())));
            }
            first => request
                .inputs
                .extend(first.and_then(|first| self.typed(first)).map(|(_, path)| path.into())),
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

    pub(super) fn press(&mut self, name: &str, key: KeyEvent) -> Reply {
        let fields = self.fields();
        let (count, field) = (fields.len(), &fields[self.selected.min(fields.len() - 1)]);
        let turn = |by: usize| {
            field.choices[(field.chosen(self.text(field)) + by) % field.choices.len()].clone()
        };
        let chosen = match (name, field.choices.len()) {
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
        let field_key = field.key.clone();
        let input = self.values.entry(field_key).or_default();
        match chosen {
            Some(choice) => *input = Input::new(choice),
            None => edit(input, name, key),
        }
        Reply::Stay
    }

    fn select(&mut self, place: usize) -> Reply {
        self.selected = place;
        Reply::Stay
    }

    fn submit(&mut self) -> Reply {
        self.submitted = true;
        match self.fields().iter().position(|field| self.fault(field).is_some()) {
            Some(faulty) => self.select(faulty),
            None => Reply::Chosen(Choice::Run(self.request())),
        }
    }
}
