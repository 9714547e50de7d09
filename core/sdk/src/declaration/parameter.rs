//! The settings that an operation takes.

use serde::{Deserialize, Deserializer, Serialize};

/// The types of parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ParameterKind {
    /// A number, with a unit if it has one.
    Number,
    /// A whole number.
    Integer,
    /// Two numbers, typed as `A..B`.
    Range,
    /// One of a fixed set of words.
    Choice,
    /// Any text.
    Text,
    /// A flag that takes no value.
    Switch,
    /// A curve that the user names, as `NAME` or `NAME:unit`. Each well has it under the
    /// parameter's name, in the parameter's unit if there is one. Those of a list are `name.0`, `name.1`…
    Curve,
    /// Three or more corners, typed as `x1:y1,x2:y2,x3:y3`. They arrive as numbers in that order.
    Polygon,
}

/// One setting: a flag, and a field of the form.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Parameter {
    /// The flag, without its dashes. Parameters may share one if they never apply together.
    pub name: String,
    /// Its type.
    #[serde(rename = "type")]
    pub kind: ParameterKind,
    /// One line.
    pub help: String,
    /// The unit that values are converted to, and that a bare number is taken in.
    #[serde(default)]
    pub unit: String,
    /// The value when none is given, as a user would type it.
    #[serde(default, deserialize_with = "as_typed", skip_serializing_if = "Option::is_none")]
    pub default: Option<String>,
    /// Whether it may be left out although it has no default.
    #[serde(default)]
    pub optional: bool,
    /// Whether it takes several values, separated by commas.
    #[serde(default)]
    pub list: bool,
    /// Whether a number, choice or text may differ by well, zone and depth: `0.05,Heather=0.03`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_zone: bool,
    /// The least valid value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The greatest valid value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// A value that valid ones must exceed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub above: Option<f64>,
    /// The words of a choice.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
    /// The step by which a key moves it from the report's figure of its name, and runs the operation again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nudge: Option<f64>,
    /// When it applies, if not always.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<Condition>,
}

/// An earlier choice having a given value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Condition {
    /// The name of the choice.
    pub parameter: String,
    /// The values for which the condition holds.
    pub values: Vec<String>,
}

impl Condition {
    pub(super) fn new(choice: &str, values: &[&str]) -> Self {
        Self { parameter: choice.to_owned(), values: owned(values) }
    }

    /// Whether a choice, as typed, has one of the values anywhere.
    pub(super) fn holds_for(&self, typed: &str) -> bool {
        let mut words = typed.split(',').filter_map(|item| item.rsplit('=').next());
        words.any(|word| self.values.iter().any(|value| value.eq_ignore_ascii_case(word.trim())))
    }
}

impl Parameter {
    /// A parameter of any type. It is required until given a default or made optional.
    pub fn new(kind: ParameterKind, name: &str, unit: &str, help: &str) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            help: help.to_owned(),
            unit: unit.to_owned(),
            default: None,
            optional: false,
            list: false,
            by_zone: false,
            min: None,
            max: None,
            above: None,
            choices: Vec::new(),
            nudge: None,
            when: None,
        }
    }

    /// A number in this unit, which may be empty.
    pub fn number(name: &str, unit: &str, help: &str) -> Self {
        Self::new(ParameterKind::Number, name, unit, help)
    }

    /// One of these words.
    pub fn choice(name: &str, choices: &[&str], help: &str) -> Self {
        Self { choices: owned(choices), ..Self::new(ParameterKind::Choice, name, "", help) }
    }

    /// Sets the default, as a user would type it.
    #[must_use]
    pub fn default(self, value: &str) -> Self {
        Self { default: Some(value.to_owned()), ..self }
    }

    /// Lets the user leave it out.
    #[must_use]
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Takes several values.
    #[must_use]
    pub fn list(self) -> Self {
        Self { list: true, ..self }
    }

    /// Lets it differ by well, zone and depth. Read it with [`Job::number_by_zone`](crate::Job::number_by_zone)
    /// or [`Job::text_by_zone`](crate::Job::text_by_zone).
    #[must_use]
    pub fn by_zone(self) -> Self {
        Self { by_zone: true, ..self }
    }

    /// Allows values from `min` to `max`, both included.
    #[must_use]
    pub fn within(self, min: f64, max: f64) -> Self {
        Self { min: min.is_finite().then_some(min), max: max.is_finite().then_some(max), ..self }
    }

    /// Allows only values greater than this.
    #[must_use]
    pub fn above(self, bound: f64) -> Self {
        Self { above: Some(bound), ..self }
    }

    /// Lets the dashboard's keys move it by this step. They serve an operation's first two such.
    #[must_use]
    pub fn nudge(self, step: f64) -> Self {
        Self { nudge: Some(step), ..self }
    }

    /// Applies only when an earlier choice has one of these values.
    #[must_use]
    pub fn when(self, choice: &str, values: &[&str]) -> Self {
        Self { when: Some(Condition::new(choice, values)), ..self }
    }

    /// Whether the user must give it wherever it applies.
    pub fn is_required(&self) -> bool {
        !self.optional && self.default.is_none() && self.kind != ParameterKind::Switch
    }

    /// The valid values in words, such as `0 to 1 v/v`; empty where anything goes.
    pub fn valid_values(&self) -> String {
        let bounds = match (self.above, self.min, self.max) {
            (Some(above), _, Some(max)) => format!("above {above}, up to {max}"),
            (Some(above), _, None) => format!("above {above}"),
            (None, Some(min), Some(max)) => format!("{min} to {max}"),
            (None, Some(min), None) => format!("at least {min}"),
            (None, None, Some(max)) => format!("up to {max}"),
            (None, None, None) => self.choices.join(", "),
        };
        format!("{bounds} {}", self.unit).trim().to_owned()
    }
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(ToString::to_string).collect()
}

/// Lets a declaration written by hand give `2.65` for `"2.65"`.
fn as_typed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(match serde_json::Value::deserialize(deserializer)? {
        serde_json::Value::Null => None,
        serde_json::Value::String(text) => Some(text),
        other => Some(other.to_string()),
    })
}
