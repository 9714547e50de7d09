//! A well: its curves and the headers they came with.

use serde::Serialize;

use crate::{Curve, Error, Result, Table};

/// Curves of equal length along one bore, the index first.
#[derive(Debug, Clone)]
pub struct Well {
    /// The name that the file gives the well.
    pub name: String,
    /// The header lines, kept so that they can be written back.
    pub headers: Headers,
    curves: Table,
}

/// What a file says beside its curves.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Headers {
    /// Facts about the well, as in a LAS `~Well` section.
    pub well: Vec<HeaderItem>,
    /// Logging and processing parameters, as in a LAS `~Parameter` section.
    pub parameters: Vec<HeaderItem>,
    /// Lines of free text, as in a LAS `~Other` section.
    pub notes: Vec<String>,
}

/// One header line.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HeaderItem {
    /// The mnemonic.
    pub name: String,
    /// The unit, or empty.
    pub unit: String,
    /// The value as written, so that leading zeros survive.
    pub value: String,
    /// Free text.
    pub description: String,
}

impl HeaderItem {
    /// A header line from its four fields.
    pub fn new(
        name: impl Into<String>,
        unit: impl Into<String>,
        value: impl Into<String>,
        description: impl Into<String>,
    ) -> Self {
        Self {
            name: name.into(),
            unit: unit.into(),
            value: value.into(),
            description: description.into(),
        }
    }
}

impl Headers {
    /// The first well or parameter line of this name that has a value, in any letter case.
    pub fn item(&self, name: &str) -> Option<&HeaderItem> {
        let mut items = self.well.iter().chain(&self.parameters);
        items.find(|item| item.name.eq_ignore_ascii_case(name) && !item.value.is_empty())
    }
}

impl Well {
    /// A well of these curves, the index first; an error where there is none or their lengths differ.
    pub fn new(name: impl Into<String>, curves: Vec<Curve>) -> Result<Self> {
        if curves.is_empty() {
            return Err(Error::new("the well has no curves"));
        }
        Ok(Self { name: name.into(), headers: Headers::default(), curves: Table::new(curves)? })
    }

    /// The same name and headers over other curves.
    pub fn with_curves(&self, curves: Vec<Curve>) -> Result<Self> {
        Ok(Self { headers: self.headers.clone(), ..Self::new(self.name.clone(), curves)? })
    }

    /// Every curve, the index first.
    pub fn curves(&self) -> &[Curve] {
        self.curves.columns()
    }

    /// The first curve: usually measured depth.
    pub fn index(&self) -> &Curve {
        &self.curves()[0]
    }

    /// The curve of this name, in this letter case for preference.
    pub fn curve(&self, name: &str) -> Option<&Curve> {
        self.curves.column(name)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.curves.rows()
    }
}
