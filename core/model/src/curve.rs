//! A named column of samples.

mod lineage;
mod measurement;
mod origin;

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) use self::lineage::PREDICTED_SUFFIXES;
pub use self::measurement::Measurement;
pub use self::origin::{Lineage, Origin};
use crate::Conversion;

/// A log, or a column of a table. Clones share their samples.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Curve {
    /// The mnemonic.
    pub name: String,
    /// The unit as its file spelt it; empty where none is given.
    pub unit: String,
    /// Free text.
    pub description: String,
    /// The API code of a LAS curve line, kept so that it can be written back.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub api_code: String,
    #[serde(default, skip_serializing_if = "Lineage::is_plain")]
    lineage: Lineage,
    #[serde(default, skip_serializing_if = "Measurement::is_plain")]
    measurement: Measurement,
    values: Values,
}

#[derive(Debug, Clone)]
enum Values {
    Numbers(Arc<Vec<f64>>),
    Texts(Arc<Vec<String>>),
}

/// Figures over the samples that are present.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many samples are present.
    pub non_null: usize,
    /// The least value; NaN where there is no number.
    pub min: f64,
    /// The greatest value; NaN where there is no number.
    pub max: f64,
    /// The sum of the numbers.
    pub sum: f64,
}

impl Curve {
    /// A curve of numbers, NaN where missing.
    pub fn numeric(name: impl Into<String>, unit: impl Into<String>, values: Vec<f64>) -> Self {
        Self::new(name.into(), unit.into(), Values::Numbers(Arc::new(values)))
    }

    /// A curve of text, empty where missing.
    pub fn text(name: impl Into<String>, unit: impl Into<String>, values: Vec<String>) -> Self {
        Self::new(name.into(), unit.into(), Values::Texts(Arc::new(values)))
    }

    fn new(name: String, unit: String, values: Values) -> Self {
        let (description, api_code, lineage, measurement) = Default::default();
        Self { name, unit, description, api_code, lineage, measurement, values }
    }

    /// Sets the description.
    #[must_use]
    pub fn described(mut self, description: impl Into<String>) -> Self {
        self.description = description.into();
        self
    }

    /// The samples of a numeric curve.
    pub fn numbers(&self) -> Option<&[f64]> {
        match &self.values {
            Values::Numbers(numbers) => Some(numbers),
            Values::Texts(_) => None,
        }
    }

    /// The samples of a text curve.
    pub fn texts(&self) -> Option<&[String]> {
        match &self.values {
            Values::Texts(texts) => Some(texts),
            Values::Numbers(_) => None,
        }
    }

    /// The number of rows, missing ones included.
    pub fn len(&self) -> usize {
        match &self.values {
            Values::Numbers(numbers) => numbers.len(),
            Values::Texts(texts) => texts.len(),
        }
    }

    /// Whether the curve has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether any sample is present.
    pub fn has_readings(&self) -> bool {
        match &self.values {
            Values::Numbers(numbers) => numbers.iter().any(|value| !value.is_nan()),
            Values::Texts(texts) => texts.iter().any(|text| !text.is_empty()),
        }
    }

    /// Count, range and sum of the samples that are present.
    pub fn summary(&self) -> Summary {
        let empty = Summary { non_null: 0, min: f64::NAN, max: f64::NAN, sum: 0.0 };
        match &self.values {
            Values::Texts(texts) => {
                Summary { non_null: texts.iter().filter(|text| !text.is_empty()).count(), ..empty }
            }
            Values::Numbers(numbers) => {
                numbers.iter().filter(|value| !value.is_nan()).fold(empty, |so_far, &value| {
                    Summary {
                        non_null: so_far.non_null + 1,
                        min: so_far.min.min(value),
                        max: so_far.max.max(value),
                        sum: so_far.sum + value,
                    }
                })
            }
        }
    }

    /// The same curve with other numbers.
    #[must_use]
    pub fn with_numbers(&self, values: Vec<f64>) -> Self {
        Self { values: Values::Numbers(Arc::new(values)), ..self.clone() }
    }

    /// The curve in another unit; `None` for text, or where the units do not convert.
    pub fn converted_to(&self, unit: &str) -> Option<Self> {
        let conversion = Conversion::between(&self.unit, unit)?;
        let numbers = self.numbers()?;
        let mut converted = match conversion.is_identity() {
            true => self.clone(),
            false => self.with_numbers(numbers.iter().map(|&v| conversion.apply(v)).collect()),
        };
        converted.unit = unit.to_owned();
        Some(converted)
    }

    /// The given rows, in the given order. A row past the end is missing.
    #[must_use]
    pub fn rows(&self, rows: &[usize]) -> Self {
        let values = match &self.values {
            Values::Numbers(all) => Values::Numbers(Arc::new(
                rows.iter().map(|&row| all.get(row).copied().unwrap_or(f64::NAN)).collect(),
            )),
            Values::Texts(all) => Values::Texts(Arc::new(
                rows.iter().map(|&row| all.get(row).cloned().unwrap_or_default()).collect(),
            )),
        };
        Self { values, ..self.clone() }
    }
}

/// `GR` for `GR_2` or `GR:2`, the names that repeats and later runs get.
pub(crate) fn without_run_number(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match stem.len() < name.len() {
        true => stem.strip_suffix(['_', ':']).unwrap_or(name),
        false => name,
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Numbers(all) => {
                serializer.collect_seq(all.iter().map(|v| v.is_finite().then_some(v)))
            }
            Self::Texts(all) => serializer.collect_seq(all.iter()),
        }
    }
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Stored {
            Numbers(Vec<Option<f64>>),
            Texts(Vec<String>),
        }
        Ok(match Stored::deserialize(deserializer)? {
            Stored::Numbers(all) => {
                Self::Numbers(Arc::new(all.into_iter().map(|v| v.unwrap_or(f64::NAN)).collect()))
            }
            Stored::Texts(all) => Self::Texts(Arc::new(all)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_samples_stay_out_of_the_summary() {
        let summary = Curve::numeric("GR", "", vec![f64::NAN, 3.0, -1.0, f64::NAN]).summary();
        assert_eq!(summary, Summary { non_null: 2, min: -1.0, max: 3.0, sum: 2.0 });
        assert!(Curve::numeric("GR", "", vec![f64::NAN]).summary().min.is_nan());
    }

    #[test]
    fn gaps_survive_json() {
        let json = serde_json::to_string(&Curve::numeric("A", "m", vec![1.5, f64::NAN])).unwrap();
        assert!(json.contains("[1.5,null]"), "{json}");
        let back: Curve = serde_json::from_str(&json).unwrap();
        assert!(back.numbers().unwrap()[1].is_nan());
    }
}
