//! The data that an operation takes and gives.

use serde::{Deserialize, Serialize};

use super::Condition;
use crate::Kind;

/// How many files an input takes, and how they are shared among runs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Arity {
    /// Just one.
    #[default]
    One,
    /// Any number, each in a run of its own. For the first input only.
    Each,
    /// Any number, together in one run.
    All,
}

/// Data that an operation reads.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Input {
    /// Its slot in the job, and its flag unless it is the first.
    pub name: String,
    /// What it holds.
    pub kind: Kind,
    /// One line.
    pub help: String,
    /// How many files it takes.
    #[serde(default)]
    pub arity: Arity,
    /// Whether the user may leave it out.
    #[serde(default)]
    pub optional: bool,
    /// Of a well: the curves wanted.
    #[serde(default)]
    pub curves: Vec<CurveInput>,
    /// Of a well: whether every curve is wanted too, as its file has it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub all_curves: bool,
    /// Of a well: the unit in which measured and vertical depth are wanted, if they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth_unit: Option<String>,
    /// Of a well: whether its place on the map is wanted, where that is known.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub positions: bool,
    /// Of a well: whether it takes `--checkshots`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub check_shots: bool,
    /// Of a well: whether the depths of sea level and of the seabed or ground are wanted.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub elevations: bool,
    /// Of a volume: how many neighbouring lines each trace needs on every side.
    #[serde(default)]
    pub halo: usize,
    /// Of a volume: whether each block must hold whole gathers.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub gathers: bool,
    /// What it is, such as `low-frequency-model`. A form starts with the latest output of that product.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub product: Option<String>,
}

/// A curve asked for by what it measures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CurveInput {
    /// The name of a [`Family`](sondeo_model::Family).
    pub family: String,
    /// The unit to convert it to.
    pub unit: String,
    /// Whether a well may lack it.
    #[serde(default)]
    pub optional: bool,
    /// Whether a prediction will do, with a warning, in a well that has no measurement.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub or_predicted: bool,
    /// If there are any, it is read only when one of these holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub when: Vec<Condition>,
}

/// Data that an operation writes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Output {
    /// Its slot in the job.
    pub name: String,
    /// What it holds.
    pub kind: Kind,
    /// One line.
    pub help: String,
    /// Of a well: the new curves, as far as their names are known beforehand.
    #[serde(default)]
    pub curves: Vec<CurveOutput>,
    /// What it is, such as `low-frequency-model`, for the inputs that ask for that product.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub product: Option<String>,
    /// Of a volume: the well log to draw over each of its measures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub matching_logs: Vec<MatchingLog>,
    /// Of a table, horizon or grid: the columns that qualify its values, such as a confidence or a
    /// count of samples. A map does not open on these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub quality_columns: Vec<String>,
}

/// The well log that holds the same quantity as a volume.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MatchingLog {
    /// The name of the volume's [`Measure`](sondeo_model::seismic::Measure), such as `zp`.
    pub measure: String,
    /// The log's family or mnemonic, such as `p-impedance`.
    pub log: String,
}

/// A curve that an operation adds to a well.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CurveOutput {
    /// The mnemonic.
    pub name: String,
    /// The unit.
    pub unit: String,
    /// Whether it stands in for a measurement. The host marks it so in every file.
    #[serde(default)]
    pub predicted: bool,
}

impl Input {
    /// One file of any kind.
    pub fn new(kind: Kind, name: &str, help: &str) -> Self {
        let (name, help) = (name.to_owned(), help.to_owned());
        Self {
            name,
            kind,
            help,
            arity: Arity::One,
            optional: false,
            curves: Vec::new(),
            all_curves: false,
            depth_unit: None,
            positions: false,
            check_shots: false,
            elevations: false,
            halo: 0,
            gathers: false,
            product: None,
        }
    }

    /// Wells that each get a run of their own.
    pub fn each_well(name: &str, help: &str) -> Self {
        Self { arity: Arity::Each, ..Self::new(Kind::Well, name, help) }
    }

    /// Volumes that each get a run of their own.
    pub fn each_volume(name: &str, help: &str) -> Self {
        Self { arity: Arity::Each, ..Self::new(Kind::Volume, name, help) }
    }

    /// Wells that share one run.
    pub fn all_wells(name: &str, help: &str) -> Self {
        Self { arity: Arity::All, ..Self::new(Kind::Well, name, help) }
    }

    /// Lets the user leave it out.
    #[must_use]
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Requires a curve of this family, in this unit.
    #[must_use]
    pub fn curve(mut self, family: &str, unit: &str) -> Self {
        let (family, unit) = (family.to_owned(), unit.to_owned());
        self.curves.push(CurveInput {
            family,
            unit,
            optional: false,
            or_predicted: false,
            when: Vec::new(),
        });
        self
    }

    /// Takes a curve of this family, in this unit, where the well has one.
    #[must_use]
    pub fn optional_curve(self, family: &str, unit: &str) -> Self {
        self.curve(family, unit).with_last_curve(|curve| curve.optional = true)
    }

    /// Lets a prediction stand in for the curve last asked for.
    #[must_use]
    pub fn or_predicted(self) -> Self {
        self.with_last_curve(|curve| curve.or_predicted = true)
    }

    /// Reads the curve last asked for only when a choice has one of these values, or another such
    /// condition holds.
    #[must_use]
    pub fn when(self, choice: &str, values: &[&str]) -> Self {
        self.with_last_curve(|curve| curve.when.push(Condition::new(choice, values)))
    }

    fn with_last_curve(mut self, change: impl FnOnce(&mut CurveInput)) -> Self {
        self.curves.last_mut().map(change);
        self
    }

    /// Takes every curve of the well: see [`WellInput::all_curves`](crate::WellInput::all_curves).
    #[must_use]
    pub fn all_curves(self) -> Self {
        Self { all_curves: true, ..self }
    }

    /// Requires measured and vertical depth, in this unit.
    #[must_use]
    pub fn depth(self, unit: &str) -> Self {
        Self { depth_unit: Some(unit.to_owned()), ..self }
    }

    /// Takes each row's place on the map: see [`WellInput::positions`](crate::WellInput::positions).
    #[must_use]
    pub fn positions(self) -> Self {
        Self { positions: true, ..self }
    }

    /// Takes `--checkshots`: see [`WellInput::check_shots`](crate::WellInput::check_shots).
    #[must_use]
    pub fn check_shots(self) -> Self {
        Self { check_shots: true, ..self }
    }

    /// Takes the well's [elevations](crate::WellInput::elevations_m).
    #[must_use]
    pub fn elevations(self) -> Self {
        Self { elevations: true, ..self }
    }

    /// Lets it take any number of files, which share one run.
    #[must_use]
    pub fn several(self) -> Self {
        Self { arity: Arity::All, ..self }
    }

    /// Asks for this many neighbouring lines around each block of traces.
    #[must_use]
    pub fn halo(self, lines: usize) -> Self {
        Self { halo: lines, ..self }
    }

    /// Asks for blocks of whole gathers, however the file is sorted. Results are then written a bin at a time.
    #[must_use]
    pub fn gathers(self) -> Self {
        Self { gathers: true, ..self }
    }

    /// Names the [product](Output::product) that it takes.
    #[must_use]
    pub fn product(self, product: &str) -> Self {
        Self { product: Some(product.to_owned()), ..self }
    }
}

impl Output {
    /// A file of any kind.
    pub fn new(kind: Kind, name: &str, help: &str) -> Self {
        let (name, help) = (name.to_owned(), help.to_owned());
        let (curves, product, matching_logs, quality_columns) = Default::default();
        Self { name, kind, help, curves, product, matching_logs, quality_columns }
    }

    /// Says what it is, so that a form offers it to the inputs of any plugin that take that product.
    #[must_use]
    pub fn product(self, product: &str) -> Self {
        Self { product: Some(product.to_owned()), ..self }
    }

    /// Says that sections of this measure show tied wells by this log, a family or a mnemonic.
    #[must_use]
    pub fn matching_log(mut self, measure: &str, log: &str) -> Self {
        self.matching_logs.push(MatchingLog { measure: measure.to_owned(), log: log.to_owned() });
        self
    }

    /// Names a column that qualifies the table's values, so that a map does not open on it.
    #[must_use]
    pub fn quality_column(mut self, name: &str) -> Self {
        self.quality_columns.push(name.to_owned());
        self
    }

    /// An input well with new curves.
    pub fn curves(name: &str, help: &str) -> Self {
        Self::new(Kind::Well, name, help)
    }

    /// Names a new curve that is derived from measurements.
    #[must_use]
    pub fn curve(mut self, name: &str, unit: &str) -> Self {
        self.curves.push(CurveOutput {
            name: name.to_owned(),
            unit: unit.to_owned(),
            predicted: false,
        });
        self
    }

    /// Names a new curve that stands in for a measurement.
    #[must_use]
    pub fn predicted_curve(mut self, name: &str, unit: &str) -> Self {
        self.curves.push(CurveOutput {
            name: name.to_owned(),
            unit: unit.to_owned(),
            predicted: true,
        });
        self
    }
}
