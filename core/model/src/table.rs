//! Columns of equal length.

use serde::{Deserialize, Serialize};

use crate::{Curve, Error, Result};

/// Columns of equal length.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(try_from = "Vec<Curve>", into = "Vec<Curve>")]
pub struct Table {
    columns: Vec<Curve>,
}

impl Table {
    /// A table of these columns; an error where their lengths differ.
    pub fn new(columns: Vec<Curve>) -> Result<Self> {
        let mut table = Self::default();
        for column in columns {
            table.push(column)?;
        }
        Ok(table)
    }

    /// Adds a column; an error where its length differs from the others'.
    pub fn push(&mut self, column: Curve) -> Result<()> {
        if !self.columns.is_empty() && column.len() != self.rows() {
            let (name, found, rows) = (&column.name, column.len(), self.rows());
            return Err(Error::new(format!("{name} has {found} values for {rows} rows")));
        }
        self.columns.push(column);
        Ok(())
    }

    /// The columns, in order.
    pub fn columns(&self) -> &[Curve] {
        &self.columns
    }

    /// The column of this name, in this letter case for preference.
    pub fn column(&self, name: &str) -> Option<&Curve> {
        let exact = self.columns.iter().find(|column| column.name == name);
        exact.or_else(|| self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name)))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, Curve::len)
    }
}

impl TryFrom<Vec<Curve>> for Table {
    type Error = Error;

    fn try_from(columns: Vec<Curve>) -> Result<Self> {
        Self::new(columns)
    }
}

impl From<Table> for Vec<Curve> {
    fn from(table: Table) -> Self {
        table.columns
    }
}
