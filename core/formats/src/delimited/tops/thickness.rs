//! Finds bases from a column of thicknesses.

use sondeo_model::{Conversion, Curve};

use super::columns::{TopsColumns, vertical_beside};
use super::pick::{Pick, is_listed};
use crate::delimited::{Sheet, depth, excerpt, role};

const NAMES: &str = "thickness thick thk grossthickness intervalthickness zonethickness \
    formationthickness";
const MEASURED_NAMES: &str = "mdthickness thicknessmd measuredthickness drilledthickness";
const VERTICAL_NAMES: &str = "tvdthickness thicknesstvd verticalthickness";

pub(super) struct Thickness<'a> {
    column: &'a Curve,
    /// Into the unit of the tops.
    conversion: Option<Conversion>,
    /// The vertical depths that the table gives beside measured ones.
    vertical: &'a [f64],
}

impl<'a> Thickness<'a> {
    /// Returns `None` where the table has a column of bases, or no thicknesses along its axis.
    pub(super) fn find(
        sheet: &'a Sheet,
        columns: &TopsColumns<'a>,
        warnings: &mut Vec<String>,
    ) -> Option<Self> {
        let is_measured = columns.axis == super::TopsAxis::Measured;
        let on_axis = if is_measured { MEASURED_NAMES } else { VERTICAL_NAMES };
        let called = |names| {
            let mut numeric = sheet.table.columns().iter().filter(|c| c.numbers().is_some());
            numeric.find(|column| is_listed(names, &role::key(&column.name)))
        };
        let column =
            called(on_axis).or_else(|| called(NAMES)).filter(|_| columns.base.is_none())?;
        let Ok(unit) = depth::length_unit(column) else {
            warnings.push(format!(
                "{} is in `{}`, so it gives no bases, and each zone runs to the next top",
                excerpt(&column.name),
                excerpt(&column.unit)
            ));
            return None;
        };
        let conversion =
            unit.zip(columns.units[0]).and_then(|(from, to)| Conversion::between(from, to));
        let vertical = vertical_beside(sheet, columns).map_or(&[][..], depth::values);
        Some(Self { column, conversion, vertical })
    }

    /// Gives a base to each of one well's tops that has a thickness. Each pick comes with its row.
    ///
    /// A thickness is often rounded, or vertical. Where it reaches a nearby pick on either axis, the
    /// zone ends exactly there.
    pub(super) fn give_bases(&self, picks: &mut [(usize, Pick)]) {
        const NEARBY_ROWS: usize = 50;
        let converted = |value| self.conversion.map_or(value, |conversion| conversion.apply(value));
        let vertical = |row: usize| self.vertical.get(row).copied().unwrap_or(f64::NAN);
        for index in 0..picks.len() {
            let (row, pick) = &picks[index];
            let stated = depth::values(self.column)[*row];
            if stated.is_nan() || stated <= 0.0 || pick.is_base || pick.is_end {
                continue;
            }
            let (top, thickness) = (pick.zone.top, converted(stated));
            let rounding = converted(if stated.fract() == 0.0 { 0.5 } else { 0.05 });
            let nearby = picks.iter().take(index + NEARBY_ROWS);
            let below = nearby.skip(index.saturating_sub(NEARBY_ROWS));
            let below = below.filter(|(_, other)| other.zone.top > top && !other.is_event);
            let reached = |distance: &dyn Fn(usize, f64) -> f64| {
                let misses = below.clone().map(|(row, other)| {
                    ((distance(*row, other.zone.top) - thickness).abs(), other.zone.top)
                });
                misses.filter(|miss| miss.0 <= rounding).min_by(|a, b| a.0.total_cmp(&b.0))
            };
            let base = reached(&|_, depth| depth - top)
                .or_else(|| reached(&|other, _| (vertical(other) - vertical(*row)).abs()))
                .map_or(top + thickness, |(_, depth)| depth);
            let pick = &mut picks[index].1;
            (pick.zone.base, pick.has_own_base) = (base, true);
        }
    }
}
