//! A fault picked on seismic.

use super::horizon::{columns, placed};
use super::{Bin, Outline};
use crate::{Curve, Result, Table};

/// A fault as sticks: lines down its plane, each picked on one section.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// Each point's bin, and its time or depth in the unit of the volume's samples.
    pub sticks: Vec<Vec<(Bin, f64)>>,
}

impl Fault {
    /// The sticks of a table with the standard columns that lie on a volume's bins. A stick ends
    /// where the `fault` or `stick` column changes.
    pub fn on(volume: &Outline, table: &Table) -> Result<Self> {
        let (points, rows) = (placed(volume, table)?, (0..table.rows()).collect::<Vec<_>>());
        let together = |&a: &usize, &b: &usize| {
            ["fault", "stick"].iter().filter_map(|name| table.column(name)).all(|column| {
                column.numbers().is_none_or(|numbers| numbers[a].total_cmp(&numbers[b]).is_eq())
                    && column.texts().is_none_or(|texts| texts[a] == texts[b])
            })
        };
        let stick = |rows: &[usize]| rows.iter().filter_map(|&row| points[row]).collect::<Vec<_>>();
        Ok(Self {
            sticks: rows.chunk_by(together).map(stick).filter(|stick| !stick.is_empty()).collect(),
        })
    }

    /// `fault`, `stick`, and the columns of a horizon.
    pub fn to_table(&self, name: &str, volume: &Outline) -> Result<Table> {
        let points = self.sticks.concat();
        let numbers = (1..)
            .zip(&self.sticks)
            .flat_map(|(number, stick)| vec![f64::from(number); stick.len()]);
        let leading = vec![
            Curve::text("fault", "", vec![name.to_owned(); points.len()]),
            Curve::numeric("stick", "", numbers.collect()),
        ];
        Table::new([leading, columns(volume, &points)].concat())
    }
}
