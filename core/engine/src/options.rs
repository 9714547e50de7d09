//! The flags that the engine itself takes, whatever the operation.

use std::path::PathBuf;

use sondeo_model::{Aliases, Curve, Error, Family, Quantity, QuantityRange, Result, standard_unit};
use sondeo_sdk::{Kind, Operation};

/// A flag that belongs to the engine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct HostFlag {
    /// Without its dashes.
    pub name: &'static str,
    /// What its value looks like, such as `A..B` or `FILE`.
    pub value_name: &'static str,
    /// One line.
    pub help: &'static str,
    /// Whether it can be given several times.
    pub repeatable: bool,
}

const fn once(name: &'static str, value_name: &'static str, help: &'static str) -> HostFlag {
    HostFlag { name, value_name, help, repeatable: false }
}

const fn repeatable(name: &'static str, value_name: &'static str, help: &'static str) -> HostFlag {
    HostFlag { name, value_name, help, repeatable: true }
}

impl HostFlag {
    /// The flags that choose rows and curves of a well.
    pub const WELLS: &[Self] = &[
        once(
            "depth",
            "A..B",
            "Only this interval of measured depth; bare numbers are in the file's unit",
        ),
        repeatable("deviation", "FILE", "A deviation survey, for true vertical depth"),
        once(
            "datum",
            "DEPTH",
            "Count vertical depth from here: the seabed or ground, below the log's zero",
        ),
        repeatable(
            "curve",
            "FAMILY=NAME",
            "Use this curve for a family, as in deep-resistivity=ILD",
        ),
    ];

    /// The flags that say how to read a file.
    pub const READING: &[Self] =
        &[repeatable("unit", "NAME=UNIT", "Take a curve to be in this unit, as in DEPT=ft")];

    /// The flags that an operation gets from the engine. Its own parameters keep their names.
    pub fn of(operation: &Operation) -> Vec<Self> {
        let takes_wells = operation.inputs.iter().any(|input| input.kind == Kind::Well);
        let flags = Self::WELLS.iter().filter(|_| takes_wells).chain(Self::READING);
        let own = operation
            .parameters
            .iter()
            .map(|parameter| &parameter.name)
            .chain(operation.inputs.iter().map(|input| &input.name));
        flags.filter(|flag| own.clone().all(|name| name != flag.name)).copied().collect()
    }
}

/// The values of the engine's flags.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub(crate) depth: Option<QuantityRange>,
    pub(crate) deviations: Vec<PathBuf>,
    pub(crate) datum: Option<Quantity>,
    pub(crate) curves: Vec<(&'static Family, String)>,
    pub(crate) units: Vec<(String, String)>,
}

impl Options {
    /// Checks names and values as typed, without looking at any file.
    pub fn parse<'a>(typed: impl IntoIterator<Item = &'a (String, String)>) -> Result<Self> {
        let mut options = Self::default();
        for (name, text) in typed {
            options.set(name, text).map_err(|error| error.at(format!("--{name}")))?;
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            "depth" => {
                self.depth.insert(text.parse()?).ends_in("m")?;
            }
            "datum" => {
                self.datum.insert(text.parse()?).value_in("m")?;
            }
            "deviation" => self.deviations.push(text.into()),
            "curve" => {
                for (family, curve) in pairs(text, "deep-resistivity=ILD")? {
                    self.curves.push((family_called(family)?, curve.to_owned()));
                }
            }
            "unit" => {
                for (curve, unit) in pairs(text, "DEPT=ft")? {
                    if standard_unit(unit).is_none_or(str::is_empty) {
                        return Err(Error::usage(format!(
                            "`{unit}` is not a unit that Sondeo knows"
                        ))
                        .remedy("spell it like m, ft, us/ft, ohm.m, g/cm3, v/v or ms"));
                    }
                    self.units.push((curve.to_owned(), unit.to_owned()));
                }
            }
            _ => return Err(Error::usage("there is no such flag")),
        }
        Ok(())
    }

    /// The unit that `--unit` gives a curve.
    pub(crate) fn unit_of(&self, curve: &str) -> Option<&str> {
        let given = self.units.iter().rev().find(|(name, _)| name.eq_ignore_ascii_case(curve));
        given.map(|(_, unit)| unit.as_str())
    }

    pub(crate) fn with_units(&self, curves: &[Curve]) -> Vec<Curve> {
        let mut curves = curves.to_vec();
        for curve in &mut curves {
            if let Some(unit) = self.unit_of(&curve.name) {
                unit.clone_into(&mut curve.unit);
            }
        }
        curves
    }
}

fn pairs<'a>(text: &'a str, example: &str) -> Result<Vec<(&'a str, &'a str)>> {
    let pair = |item: &'a str| {
        let halves = item.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
        halves.filter(|(key, value)| !key.is_empty() && !value.is_empty()).ok_or_else(|| {
            Error::usage(format!("`{item}` is not a pair"))
                .remedy(format!("write it like {example}"))
        })
    };
    text.split(',').map(pair).collect()
}

/// A family by its name, or by a usual mnemonic such as `RDEP`.
fn family_called(name: &str) -> Result<&'static Family> {
    let by_mnemonic = || Aliases::default().family_of(&Curve::numeric(name, "", Vec::new()));
    Family::named(name).or_else(by_mnemonic).ok_or_else(|| {
        let names = || Family::all().iter().map(|family| family.name);
        let alike: Vec<&str> =
            names().filter(|known| known.contains(&name.to_lowercase())).collect();
        let offered = if alike.is_empty() { names().collect() } else { alike };
        Error::usage(format!("there is no curve family `{name}`")).remedy(offered.join(", "))
    })
}
