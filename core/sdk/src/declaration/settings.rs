//! From what a user typed to the values that an operation gets.

use std::borrow::Cow;

use sondeo_model::{Error, Quantity, QuantityRange, Result};

use super::{CurveInput, Operation, Override, Parameter, ParameterKind, overrides};
use crate::dataset::{Column, Values};

/// A parameter's checked value, in its declared unit.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number or a list of them, the ends of a range, a polygon's corners, or 0 or 1 for a switch.
    Numbers(Vec<f64>),
    /// A choice or text, or a list of them.
    Texts(Vec<String>),
}

/// A parameter with its value.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Setting<'a> {
    /// The declaration.
    pub parameter: &'a Parameter,
    /// The value as it was typed, or the default.
    pub typed: String,
    /// The value; empty where there are only overrides.
    pub value: Value,
    /// Where it has other values.
    pub overrides: Vec<Override>,
}

impl Setting<'_> {
    /// Its value as it crosses to a plugin.
    pub fn column(&self) -> Column<'_> {
        let values = match &self.value {
            Value::Numbers(numbers) => Values::Numbers(numbers.into()),
            Value::Texts(texts) => Values::Texts(texts.iter().map(Cow::from).collect()),
        };
        Column {
            unit: self.parameter.unit.as_str().into(),
            ..Column::new(&self.parameter.name, values)
        }
    }
}

impl CurveInput {
    /// Whether the operation reads this curve, given its settings.
    pub fn is_wanted(&self, settings: &[Setting<'_>]) -> bool {
        let holds = |when: &super::Condition| {
            settings.iter().any(|setting| {
                setting.parameter.name == when.parameter && when.holds_for(&setting.typed)
            })
        };
        self.when.is_empty() || self.when.iter().any(holds)
    }
}

impl Operation {
    /// The parameters that apply, given the choices among `typed` and the defaults of the rest.
    pub fn applicable(&self, typed: &[(String, String)]) -> Vec<&Parameter> {
        let mut applicable: Vec<&Parameter> = Vec::new();
        for parameter in &self.parameters {
            let holds = parameter.when.as_ref().is_none_or(|condition| {
                let choice = applicable.iter().find(|earlier| earlier.name == condition.parameter);
                let chosen = choice.and_then(|choice| choice.text_among(typed)).unwrap_or_default();
                condition.holds_for(&format!(
                    "{chosen},{}",
                    choice.and_then(|choice| choice.default_beside(chosen)).unwrap_or_default()
                ))
            });
            if holds {
                applicable.push(parameter);
            }
        }
        applicable
    }

    /// Checks names and values as typed, and fills in the defaults.
    pub fn settings(&self, typed: &[(String, String)]) -> Result<Vec<Setting<'_>>> {
        let applicable = self.applicable(typed);
        let (mut settings, mut missing) = (Vec::new(), Vec::new());
        for &parameter in &applicable {
            match parameter.text_among(typed) {
                Some(text) => {
                    let (value, overrides) = parameter.parse_all(text)?;
                    let typed = parameter
                        .default_beside(text)
                        .map_or_else(|| text.to_owned(), |default| format!("{default},{text}"));
                    settings.push(Setting { parameter, typed, value, overrides });
                }
                None if parameter.is_required() => missing.push(parameter),
                None => {}
            }
        }
        let stray = typed
            .iter()
            .find(|(name, _)| applicable.iter().all(|parameter| parameter.name != *name));
        if let Some((name, _)) = stray {
            return Err(self.inapplicable(name, &applicable));
        }
        match missing.is_empty() {
            true => Ok(settings),
            false => Err(required(&missing)),
        }
    }

    fn inapplicable(&self, name: &str, applicable: &[&Parameter]) -> Error {
        let conditions = self
            .parameters
            .iter()
            .filter(|parameter| parameter.name == name)
            .filter_map(|p| p.when.as_ref());
        let needs: Vec<_> = conditions
            .map(|when| format!("--{} {}", when.parameter, when.values.join("|")))
            .collect();
        let cause = match needs.is_empty() {
            true => format!("{} has no parameter --{name}", self.name),
            false => format!("--{name} applies only with {}", needs.join(" or ")),
        };
        let flags: Vec<_> =
            applicable.iter().map(|parameter| format!("--{}", parameter.name)).collect();
        Error::usage(cause).remedy(format!("the parameters here are {}", flags.join(", ")))
    }
}

fn required(missing: &[&Parameter]) -> Error {
    let flags: Vec<_> = missing.iter().map(|parameter| format!("--{}", parameter.name)).collect();
    let helps: Vec<_> = missing
        .iter()
        .map(|parameter| format!("--{} ({})", parameter.name, parameter.help))
        .collect();
    Error::usage(format!("no value for {}, and there is no default", flags.join(", ")))
        .remedy(format!("give {}", helps.join("; ")))
}

fn curve_name(text: &str) -> Result<String> {
    match text.split(':').any(|part| part.trim().is_empty()) {
        true => Err(Error::usage(format!("`{text}` does not name a curve"))
            .remedy("write it like RHOB, or RHOB:kg/m3 to convert it")),
        false => Ok(text.trim().to_owned()),
    }
}

fn corners(text: &str) -> Result<Vec<f64>> {
    let refuse = |cause| Error::usage(cause).remedy("write the corners like 0:0,10:0,10:2.5");
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let corner = |pair: &str| {
        let corner = pair.split_once(':').and_then(|(x, y)| Some([number(x)?, number(y)?]));
        corner.ok_or_else(|| refuse(format!("`{pair}` is not a corner")))
    };
    match text.split(',').map(corner).collect::<Result<Vec<_>>>()? {
        corners if corners.len() >= 3 => Ok(corners.concat()),
        few => Err(refuse(format!("a polygon needs at least 3 corners, not {}", few.len()))),
    }
}

impl Parameter {
    fn text_among<'a>(&'a self, typed: &'a [(String, String)]) -> Option<&'a str> {
        let given = typed.iter().rev().find(|(name, _)| *name == self.name);
        given.map(|(_, text)| text.as_str()).or(self.default.as_deref())
    }

    /// The default, where the text has only overrides.
    fn default_beside(&self, text: &str) -> Option<&str> {
        self.default
            .as_deref()
            .filter(|_| self.by_zone && text.split(',').all(|item| item.contains('=')))
    }

    /// Checks and converts one typed value.
    pub fn parse(&self, text: &str) -> Result<Value> {
        self.parse_all(text).map(|(value, _)| value)
    }

    fn parse_all(&self, text: &str) -> Result<(Value, Vec<Override>)> {
        let by_zone = || {
            let (general, overrides) = overrides::split(text, |value| self.parse_plain(value))?;
            let value = match general.or(self.default.as_deref()) {
                Some(general) => self.parse_plain(general)?,
                None if self.optional => Value::Numbers(Vec::new()),
                None => {
                    return Err(Error::usage("there is no value for everywhere else")
                        .remedy(format!("put one first, as in VALUE,{text}")));
                }
            };
            Ok((value, overrides))
        };
        let parsed = if self.by_zone {
            by_zone()
        } else {
            self.parse_plain(text).map(|value| (value, Vec::new()))
        };
        parsed.map_err(|error| error.at(format!("--{}", self.name)))
    }

    fn parse_plain(&self, text: &str) -> Result<Value> {
        let items: Vec<&str> =
            if self.list { text.split(',').map(str::trim).collect() } else { vec![text] };
        match self.kind {
            ParameterKind::Text => Ok(Value::Texts(items.into_iter().map(str::to_owned).collect())),
            ParameterKind::Curve => {
                items.into_iter().map(curve_name).collect::<Result<_>>().map(Value::Texts)
            }
            ParameterKind::Polygon => corners(text).map(Value::Numbers),
            ParameterKind::Choice => items
                .into_iter()
                .map(|item| self.chosen(item))
                .collect::<Result<_>>()
                .map(Value::Texts),
            _ => items
                .into_iter()
                .map(|item| self.numbers(item))
                .collect::<Result<Vec<_>>>()
                .map(|all| Value::Numbers(all.concat())),
        }
    }

    fn chosen(&self, word: &str) -> Result<String> {
        let found = self.choices.iter().find(|choice| choice.eq_ignore_ascii_case(word.trim()));
        found.cloned().ok_or_else(|| {
            Error::usage(format!("`{word}` is not a choice")).remedy(self.choices.join(", "))
        })
    }

    fn numbers(&self, text: &str) -> Result<Vec<f64>> {
        let numbers = match self.kind {
            ParameterKind::Switch => match text {
                "true" => vec![1.0],
                "false" => vec![0.0],
                _ => return Err(Error::usage(format!("`{text}` is neither true nor false"))),
            },
            ParameterKind::Range => {
                <[f64; 2]>::from(text.parse::<QuantityRange>()?.ends_in(&self.unit)?).to_vec()
            }
            _ => vec![text.parse::<Quantity>()?.value_in(&self.unit)?],
        };
        for &number in numbers.iter().filter(|number| number.is_finite()) {
            if self.kind == ParameterKind::Integer
                && (number.fract() != 0.0 || number.abs() > 2_f64.powi(53))
            {
                return Err(Error::usage(format!(
                    "{text} is not a whole number of at most 15 digits"
                )));
            }
            let valid = self.above.is_none_or(|above| number > above)
                && self.min.is_none_or(|min| number >= min)
                && self.max.is_none_or(|max| number <= max);
            if !valid {
                return Err(
                    Error::usage(format!("{text} is out of range")).remedy(self.valid_values())
                );
            }
        }
        Ok(numbers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filter() -> Operation {
        Operation::new("filter", "Filter")
            .parameter(Parameter::choice("shape", &["box", "band"], "Shape").default("box"))
            .parameter(
                Parameter::number("width", "ms", "Length")
                    .default("20")
                    .above(0.0)
                    .when("shape", &["box"]),
            )
            .parameter(Parameter::number("width", "Hz", "Taper").when("shape", &["band"]))
            .parameter(
                Parameter::new(ParameterKind::Range, "pass", "Hz", "Band")
                    .optional()
                    .when("shape", &["band"]),
            )
            .parameter(
                Parameter::new(ParameterKind::Integer, "orders", "", "Orders")
                    .list()
                    .within(1.0, 9.0)
                    .optional(),
            )
    }

    fn values(typed: &[(&str, &str)]) -> Result<Vec<Value>> {
        let typed: Vec<_> =
            typed.iter().map(|(name, text)| (name.to_string(), text.to_string())).collect();
        Ok(filter().settings(&typed)?.into_iter().map(|setting| setting.value).collect())
    }

    #[test]
    fn defaults_units_lists_and_conditions_resolve() {
        let (word, numbers) =
            (|w: &str| Value::Texts(vec![w.into()]), |n: &[f64]| Value::Numbers(n.to_vec()));
        assert_eq!(values(&[]), Ok(vec![word("box"), numbers(&[20.0])]));
        assert_eq!(
            values(&[("width", "0.5s"), ("orders", "2, 4")]).unwrap()[1..],
            [numbers(&[500.0]), numbers(&[2.0, 4.0])]
        );
        assert_eq!(
            values(&[("shape", "BAND"), ("width", "1kHz"), ("pass", "5..60")]),
            Ok(vec![word("band"), numbers(&[1000.0]), numbers(&[5.0, 60.0])])
        );
    }

    #[test]
    fn nothing_wrong_or_irrelevant_passes_silently() {
        let cases: [(&[(&str, &str)], &str); 7] = [
            (&[("shape", "band")], "no value for --width"),
            (&[("pass", "5..60")], "--pass applies only with --shape band"),
            (&[("shape", "round"), ("width", "3")], "`round` is not a choice"),
            (&[("width", "0")], "--width: 0 is out of range"),
            (&[("width", "3Hz")], "does not convert to ms"),
            (&[("orders", "2.5")], "not a whole number"),
            (&[("colour", "red")], "no parameter --colour"),
        ];
        for (typed, message) in cases {
            let error = values(typed).unwrap_err();
            assert!(error.is_usage() && error.to_string().contains(message), "{error}");
        }
    }
}
