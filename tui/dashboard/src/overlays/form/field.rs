//! One row of a form.

use std::path::Path;

use sondeo_engine::{HostFlag, Options};
use sondeo_model::{Error, Result};
use sondeo_sdk::{Input, Parameter, ParameterKind};

use super::Target;

pub(super) struct Field<'a> {
    /// The flag's name.
    pub(super) name: &'a str,
    /// The name, and the condition that tells it from another parameter of that name.
    pub(super) key: String,
    pub(super) help: &'a str,
    /// What applies while it is empty.
    pub(super) default: &'a str,
    /// The unit and range, or the form of a value.
    pub(super) hint: String,
    /// Empty where it takes typed text.
    pub(super) choices: Vec<String>,
    pub(super) required: bool,
    pub(super) rule: Rule<'a>,
}

pub(super) enum Rule<'a> {
    Any,
    File,
    Parameter(&'a Parameter),
    Host,
}

impl<'a> Field<'a> {
    fn new(name: &'a str, help: &'a str, rule: Rule<'a>) -> Self {
        Self {
            name,
            key: name.to_owned(),
            help,
            default: "",
            hint: String::new(),
            choices: Vec::new(),
            required: false,
            rule,
        }
    }

    pub(super) fn wells(input: &'a Input, targets: &[Target]) -> Self {
        Self {
            choices: targets.iter().map(|target| target.label.clone()).collect(),
            ..Self::new(&input.name, &input.help, Rule::Any)
        }
    }

    pub(super) fn file(input: &'a Input) -> Self {
        Self {
            hint: "FILE".to_owned(),
            required: !input.optional,
            ..Self::new(&input.name, &input.help, Rule::File)
        }
    }

    pub(super) fn host(flag: HostFlag) -> Self {
        let rule = if flag.value_name == "FILE" { Rule::File } else { Rule::Host };
        Self { hint: flag.value_name.to_owned(), ..Self::new(flag.name, flag.help, rule) }
    }

    pub(super) fn parameter(parameter: &'a Parameter) -> Self {
        let mut field = Self::new(&parameter.name, &parameter.help, Rule::Parameter(parameter));
        field.key.extend(
            parameter.when.iter().flat_map(|when| &when.values).map(|value| format!(" {value}")),
        );
        (field.default, field.required) =
            (parameter.default.as_deref().unwrap_or_default(), parameter.is_required());
        match parameter.kind {
            ParameterKind::Switch => field.choices = vec!["false".to_owned(), "true".to_owned()],
            // With no default, a choice by zone is nothing but overrides, which must be typed.
            ParameterKind::Choice
                if !(parameter.list || parameter.by_zone && parameter.optional) =>
            {
                let unset = field.default.is_empty().then(String::new);
                field.choices =
                    unset.into_iter().chain(parameter.choices.iter().cloned()).collect();
            }
            _ => field.hint = parameter.valid_values(),
        }
        field
    }

    pub(super) fn lists_choices(&self) -> bool {
        matches!(self.rule, Rule::Parameter(parameter) if parameter.list && !parameter.choices.is_empty())
    }

    /// The index among the choices of this text or, while it is empty, of the default.
    pub(super) fn chosen(&self, text: &str) -> usize {
        let text = if text.is_empty() { self.default } else { text };
        self.choices.iter().position(|choice| choice == text).unwrap_or(0)
    }

    /// The flags that this text stands for: one for each file of a list.
    pub(super) fn flags(&self, text: &str) -> Vec<(String, String)> {
        let several = matches!(self.rule, Rule::File) && !is_there(text);
        let values: Vec<&str> = if several { text.split(',').collect() } else { vec![text] };
        values
            .into_iter()
            .filter(|value| !value.is_empty())
            .map(|value| (self.name.to_owned(), value.to_owned()))
            .collect()
    }

    pub(super) fn check(&self, text: &str) -> Result<()> {
        match self.rule {
            Rule::File if self.flags(text).iter().any(|(_, path)| !is_there(path)) => {
                Err(Error::new("there is no such file"))
            }
            Rule::Any | Rule::File => Ok(()),
            Rule::Parameter(parameter) => parameter.parse(text).map(drop),
            Rule::Host => Options::parse([&(self.name.to_owned(), text.to_owned())]).map(drop),
        }
    }
}

fn is_there(path: &str) -> bool {
    Path::new(path).exists() || sondeo_engine::is_formula(path.as_ref())
}
