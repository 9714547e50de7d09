//! Polygons and faults, seen from above.

use super::positions;
use crate::{Curve, Result, Table};

/// One polygon or fault.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its name.
    pub name: String,
    /// The horizon that it lies on; empty where none is named.
    pub horizon: String,
    /// The rings of a polygon, or the pieces of a fault.
    pub parts: Vec<Vec<[f64; 2]>>,
}

impl Line {
    /// These parts under this name.
    pub fn new(name: impl Into<String>, parts: Vec<Vec<[f64; 2]>>) -> Self {
        Self { name: name.into(), horizon: String::new(), parts }
    }

    /// The lines of a table with the standard columns. A fault's sticks become one line, through
    /// each at the `level` that holds there, or through its middle where it does not reach that.
    pub fn all(table: &Table, level: impl Fn([f64; 2]) -> f64) -> Vec<Self> {
        let text = |name, row: usize| {
            table.column(name).and_then(Curve::texts).map_or("", |texts| &texts[row])
        };
        let [parts, sticks, z] =
            ["part", "stick", "z"].map(|name| table.column(name).and_then(Curve::numbers));
        let (positions, mut lines) = (positions(table), Vec::<Self>::new());
        let key = |row: usize| {
            (text("horizon", row), text("name", row), parts.or(sticks).map(|parts| parts[row]))
        };
        let rows: Vec<usize> = (0..positions.len())
            .filter(|&row| (positions[row][0] + positions[row][1]).is_finite())
            .collect();
        for run in rows.chunk_by(|&a, &b| key(a) == key(b)) {
            let (horizon, name, _) = key(run[0]);
            let index = lines
                .iter()
                .rposition(|line| line.name == name && line.horizon == horizon)
                .unwrap_or_else(|| {
                    lines.push(Self { horizon: horizon.to_owned(), ..Self::new(name, Vec::new()) });
                    lines.len() - 1
                });
            let points: Vec<[f64; 2]> = run.iter().map(|&row| positions[row]).collect();
            let Some(z) = z.filter(|_| sticks.is_some()) else {
                lines[index].parts.push(points);
                continue;
            };
            let below: Vec<f64> = run.iter().map(|&row| z[row] - level(positions[row])).collect();
            let crossing = (1..run.len()).find(|&point| {
                below[point - 1] * below[point] <= 0.0 && below[point - 1] != below[point]
            });
            let (ends, share) = crossing.map_or(([0, run.len() - 1], 0.5), |point| {
                ([point - 1, point], below[point - 1] / (below[point - 1] - below[point]))
            });
            let [upper, lower] = ends.map(|end| points[end]);
            lines[index].parts.resize(1, Vec::new());
            lines[index].parts[0]
                .push([0, 1].map(|axis| upper[axis] + share * (lower[axis] - upper[axis])));
        }
        // Sticks may be picked in any order.
        for trace in
            lines.iter_mut().flat_map(|line| &mut line.parts).filter(|_| z.and(sticks).is_some())
        {
            let [[west, east], [south, north]] =
                super::bounds(trace.iter().copied()).unwrap_or_default();
            let axis = usize::from(north - south > east - west);
            trace.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        }
        lines
    }

    /// Polygons as a table of `polygon`, `ring`, `x` and `y`.
    pub fn polygon_table(polygons: &[Self], unit: &str) -> Result<Table> {
        let corners = || {
            let rings = polygons.iter().flat_map(|line| {
                line.parts.iter().zip(1..).map(move |(ring, number)| (line, number, ring))
            });
            rings.flat_map(|(line, number, ring)| {
                ring.iter().map(move |corner| (line, number, corner))
            })
        };
        Table::new(vec![
            Curve::text("polygon", "", corners().map(|(line, ..)| line.name.clone()).collect()),
            Curve::numeric("ring", "", corners().map(|(_, ring, _)| f64::from(ring)).collect()),
            Curve::numeric("x", unit, corners().map(|(.., corner)| corner[0]).collect()),
            Curve::numeric("y", unit, corners().map(|(.., corner)| corner[1]).collect()),
        ])
    }

    /// Its parts, each joined back to its start.
    pub fn rings(&self) -> Vec<Vec<[f64; 2]>> {
        self.parts.iter().map(|part| part.iter().chain(part.first()).copied().collect()).collect()
    }
}
