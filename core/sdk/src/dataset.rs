//! The one shape of everything that crosses the boundary: some JSON and some columns.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sondeo_model::{Curve, Error, Lineage, Measurement, Result};

use crate::usage::{Mark, Reads};

/// What an input, an output or a dataset holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Curves along a bore. As an output: the new curves of an input well.
    Well,
    /// Columns of equal length.
    Table,
    /// A table of `inline`, `crossline` and `z`.
    Horizon,
    /// A table of `x`, `y` and values at the nodes of a map.
    Grid,
    /// Polygons or faults on a map: a table of `name`, `part`, `x` and `y`.
    Lines,
    /// A table of `time` in ms and `amplitude`, after `angle` where it holds several. Users may type
    /// a formula such as `ricker:25` in place of its file.
    Wavelet,
    /// A fitted model, as JSON.
    Model,
    /// Seismic traces, which cross a block at a time.
    Volume,
    /// A job's settings.
    Parameters,
    /// Named figures, as a JSON object.
    Report,
    /// A plot description whose samples are the columns.
    Plot,
}

const KIND_NAMES: [(Kind, &str); 11] = [
    (Kind::Well, "well"),
    (Kind::Table, "table"),
    (Kind::Horizon, "horizon"),
    (Kind::Grid, "grid"),
    (Kind::Lines, "lines"),
    (Kind::Wavelet, "wavelet"),
    (Kind::Model, "model"),
    (Kind::Volume, "volume"),
    (Kind::Parameters, "parameters"),
    (Kind::Report, "report"),
    (Kind::Plot, "plot"),
];

impl Kind {
    /// The name used in declarations and across the ABI.
    pub fn name(self) -> &'static str {
        KIND_NAMES.iter().find(|(kind, _)| *kind == self).map_or("", |(_, name)| name)
    }

    /// Whether it crosses as a table.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Horizon | Self::Grid | Self::Lines | Self::Wavelet)
    }

    pub(crate) fn named(name: &str) -> Result<Self> {
        let found = KIND_NAMES.iter().find(|(_, known)| *known == name);
        found
            .map(|(kind, _)| *kind)
            .ok_or_else(|| Error::new(format!("`{name}` is not a kind of dataset")))
    }
}

/// A well, table, model, block of traces, plot or report.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Dataset<'a> {
    /// What it holds.
    pub kind: Kind,
    /// The declared input or output that it belongs to.
    pub slot: Cow<'a, str>,
    /// Its name for the user, such as a well's.
    pub name: Cow<'a, str>,
    /// Whatever is not an array; may be empty.
    pub json: Cow<'a, str>,
    /// The arrays.
    pub columns: Vec<Column<'a>>,
    pub(crate) reads: Reads,
}

/// A named array.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Column<'a> {
    /// The name that code looks it up by.
    pub name: Cow<'a, str>,
    /// Of an input curve: its mnemonic in the user's file.
    pub label: Cow<'a, str>,
    /// The unit, or empty.
    pub unit: Cow<'a, str>,
    /// Free text.
    pub description: Cow<'a, str>,
    /// The array.
    pub values: Values<'a>,
    /// It crosses in the dataset's JSON, under `origins`.
    pub(crate) lineage: Lineage,
    pub(crate) read: Mark,
    /// It crosses there too, under `measurements`.
    pub(crate) measurement: Measurement,
}

/// The arrays that can cross.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Values<'a> {
    /// Log values and coordinates.
    Numbers(Cow<'a, [f64]>),
    /// Seismic samples.
    Samples(Cow<'a, [f32]>),
    /// Names and labels.
    Texts(Vec<Cow<'a, str>>),
}

impl<'a> Dataset<'a> {
    /// An empty dataset.
    pub fn new(kind: Kind, slot: impl Into<Cow<'a, str>>) -> Self {
        Self {
            kind,
            slot: slot.into(),
            name: Cow::default(),
            json: Cow::default(),
            columns: Vec::new(),
            reads: Reads::default(),
        }
    }

    /// Adds columns.
    #[must_use]
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = Column<'a>>) -> Self {
        self.columns.extend(columns);
        self
    }

    /// Sets the JSON.
    pub fn with_json(mut self, value: &impl Serialize) -> Result<Self> {
        self.json = serde_json::to_string(value).map_err(|error| self.bad_json(&error))?.into();
        Ok(self)
    }

    /// The JSON as it crosses: for a well or a table, with the origin of each column that is not
    /// measured, and what is known of how each was measured.
    #[doc(hidden)]
    pub fn json_with_origins(&self) -> Cow<'_, str> {
        fn by_column<T: Serialize>(
            dataset: &Dataset<'_>,
            fact: impl Fn(&Column<'_>) -> Option<T>,
        ) -> Map<String, Value> {
            let stated = |column: &Column<'_>| {
                Some((column.name.to_string(), serde_json::to_value(fact(column)?).ok()?))
            };
            dataset.columns.iter().filter(|_| dataset.holds_curves()).filter_map(stated).collect()
        }
        let mut facts = vec![
            (
                "origins",
                by_column(self, |column| Some(column.lineage.clone()).filter(|it| !it.is_plain())),
            ),
            (
                "measurements",
                by_column(self, |column| Some(column.measurement).filter(|it| !it.is_plain())),
            ),
        ];
        facts.retain(|(_, stated)| !stated.is_empty());
        match (!facts.is_empty()).then(|| self.parse_json::<Map<String, Value>>()) {
            Some(Ok(mut json)) => {
                json.extend(facts.into_iter().map(|(key, stated)| (key.to_owned(), stated.into())));
                Value::from(json).to_string().into()
            }
            _ => self.json.as_ref().into(),
        }
    }

    /// Gives each column the origin and the facts of measurement that the JSON states for it.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stated_origins(mut self) -> Self {
        #[derive(Deserialize)]
        struct Origins {
            origins: HashMap<String, Lineage>,
        }
        #[derive(Deserialize)]
        struct Measurements {
            measurements: HashMap<String, Measurement>,
        }
        if let Some(Ok(Origins { origins })) = self.holds_curves().then(|| self.parse_json()) {
            for column in &mut self.columns {
                column.lineage = origins.get(column.name.as_ref()).cloned().unwrap_or_default();
            }
        }
        if let Some(Ok(Measurements { measurements })) =
            self.holds_curves().then(|| self.parse_json())
        {
            for column in &mut self.columns {
                column.measurement =
                    measurements.get(column.name.as_ref()).copied().unwrap_or_default();
            }
        }
        self
    }

    fn holds_curves(&self) -> bool {
        self.kind == Kind::Well || self.kind.is_table()
    }

    /// The JSON as a `T`. None at all reads as `{}`.
    pub(crate) fn parse_json<T: DeserializeOwned>(&self) -> Result<T> {
        let json = if self.json.is_empty() { "{}" } else { &self.json };
        serde_json::from_str(json).map_err(|error| self.bad_json(&error))
    }

    fn bad_json(&self, error: &serde_json::Error) -> Error {
        Error::new(format!("the JSON of a {} is wrong: {error}", self.kind.name()))
    }

    pub(crate) fn column(&self, name: &str) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.name == name).inspect(|column| column.read.set())
    }

    pub(crate) fn numbers(&self, name: &str) -> Option<&[f64]> {
        match &self.column(name)?.values {
            Values::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    pub(crate) fn texts(&self, name: &str) -> Option<Vec<&str>> {
        match &self.column(name)?.values {
            Values::Texts(texts) => Some(texts.iter().map(AsRef::as_ref).collect()),
            _ => None,
        }
    }

    pub(crate) fn samples(&self) -> Option<&[f32]> {
        match &self.column(SAMPLES)?.values {
            Values::Samples(samples) => Some(samples),
            _ => None,
        }
    }
}

/// The column that holds a block's traces, one after another.
pub(crate) const SAMPLES: &str = "samples";
/// The column of a result that gives the offsets of each of its gathers.
pub(crate) const OFFSETS: &str = "offsets";

impl<'a> Column<'a> {
    /// A column with no unit or description.
    pub fn new(name: impl Into<Cow<'a, str>>, values: Values<'a>) -> Self {
        let none = Cow::default;
        Self {
            name: name.into(),
            label: none(),
            unit: none(),
            description: none(),
            values,
            lineage: Lineage::default(),
            read: Mark::default(),
            measurement: Measurement::default(),
        }
    }

    /// A view of a curve, under its own name.
    pub fn of(curve: &'a Curve) -> Self {
        Self::of_input(&curve.name, curve)
    }

    /// A view of a curve, under the name that the operation asked for it by.
    pub fn of_input(name: &'a str, curve: &'a Curve) -> Self {
        let values = match curve.numbers() {
            Some(numbers) => Values::Numbers(numbers.into()),
            None => {
                Values::Texts(curve.texts().unwrap_or_default().iter().map(Cow::from).collect())
            }
        };
        let (label, unit, description) = (&curve.name, &curve.unit, &curve.description);
        Self {
            name: name.into(),
            label: label.into(),
            unit: unit.into(),
            description: description.into(),
            values,
            lineage: curve.lineage(),
            read: Mark::default(),
            measurement: curve.measurement(),
        }
    }

    /// A copy as a curve. No file can hold an infinity, so one becomes missing.
    pub(crate) fn to_curve(&self) -> Curve {
        let (name, unit) = (self.name.as_ref(), self.unit.as_ref());
        let finite = |value: f64| if value.is_finite() { value } else { f64::NAN };
        let curve = match &self.values {
            Values::Numbers(all) => {
                Curve::numeric(name, unit, all.iter().map(|&v| finite(v)).collect())
            }
            Values::Samples(all) => {
                Curve::numeric(name, unit, all.iter().map(|&v| finite(v.into())).collect())
            }
            Values::Texts(all) => {
                Curve::text(name, unit, all.iter().map(ToString::to_string).collect())
            }
        };
        let curve = curve.described(self.description.as_ref()).with_measurement(self.measurement);
        // A peer that states no origin may still have marked a prediction in its description.
        if self.lineage.is_plain() { curve } else { curve.with_lineage(self.lineage.clone()) }
    }
}

impl Values<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbers(all) => all.len(),
            Self::Samples(all) => all.len(),
            Self::Texts(all) => all.len(),
        }
    }
}
