//! Works out whether vertical depths count downward or, as Petrel writes them, upward.

use super::TopsAxis;
use super::columns::{TopsColumns, is_elevation};
use crate::delimited::depth::values;
use crate::delimited::role::WellRows;

/// No well head is higher above sea level.
const HIGHEST_HEAD_M: f64 = 5000.0;

/// How to turn a table's depths into depths that are positive downward.
pub(super) struct Sign {
    /// 1, or -1 for depths that are negative downward.
    pub(super) factor: f64,
    /// Whether the other sign could be right, for a well on high ground.
    pub(super) is_open: bool,
    /// Whether the order of the rows speaks for the other sign.
    pub(super) is_against_order: bool,
}

impl Sign {
    /// Goes by the bases, or the column's name, or else takes most tops to lie below sea level.
    pub(super) fn of(columns: &TopsColumns<'_>, wells: &[WellRows]) -> Self {
        let settled = |is_upward: bool| Self {
            factor: if is_upward { -1.0 } else { 1.0 },
            is_open: false,
            is_against_order: false,
        };
        let (tops, summary) = (values(columns.top), columns.top.summary());
        let is_negative = summary.sum < 0.0;
        match columns.axis {
            TopsAxis::Measured => return settled(false),
            TopsAxis::Vertical => return settled(is_negative),
            TopsAxis::Subsea => {}
        }
        let [top_unit, base_unit] = columns.units;
        let bases = columns.base.filter(|_| base_unit.is_none() || base_unit == top_unit);
        let thicknesses = bases.iter().flat_map(|bases| values(bases).iter().zip(tops));
        let thickness: f64 =
            thicknesses.map(|(base, top)| base - top).filter(|t| !t.is_nan()).sum();
        if thickness != 0.0 || is_elevation(columns.top) {
            return settled(thickness <= 0.0);
        }
        let (mut rises, mut falls) = (false, false);
        for well in wells {
            let depths: Vec<f64> =
                well.rows.iter().map(|&row| tops[row]).filter(|top| !top.is_nan()).collect();
            rises |= depths.windows(2).any(|pair| pair[1] > pair[0]);
            falls |= depths.windows(2).any(|pair| pair[1] < pair[0]);
        }
        let (agrees, disagrees) = if is_negative { (falls, rises) } else { (rises, falls) };
        let deepest = if is_negative { -summary.min } else { summary.max };
        let could_be_height = top_unit != Some("m") || deepest < HIGHEST_HEAD_M;
        Self {
            is_open: could_be_height && (disagrees || !agrees),
            is_against_order: disagrees && !agrees,
            ..settled(is_negative)
        }
    }
}
