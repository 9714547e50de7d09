//! A table, prepared for drawing.

use sondeo_model::plot::Listing;
use sondeo_model::{Curve, printable};
use unicode_width::UnicodeWidthChar;

use crate::cells::width;
use crate::conventions::shown_unit;

const TEXT_COLUMNS: usize = 40;
/// A longer name is truncated at its start, so that it does not crowd out other columns.
const NAME_COLUMNS: usize = 16;
const MAX_DECIMALS: usize = 6;
/// The decimals of computed values, which have no exact short form.
const USUAL_DECIMALS: usize = 4;
/// From here on, numbers are written with an exponent.
const HUGE: f64 = 1e15;
/// The room for a number such as `-1.234e-100`.
const EXPONENT_COLUMNS: usize = 11;

/// A table with each column's width and number format chosen.
pub struct TablePlot {
    pub(crate) columns: Vec<Column>,
    rows: usize,
}

pub(crate) struct Column {
    curve: Curve,
    decimals: usize,
    pub(crate) width: usize,
}

impl TablePlot {
    /// Prepares a table.
    pub fn new(listing: &Listing) -> Self {
        let text_limit = if listing.columns.len() == 1 { usize::MAX } else { TEXT_COLUMNS };
        Self {
            columns: listing.columns.iter().map(|curve| Column::new(curve, text_limit)).collect(),
            rows: listing.columns.iter().map(Curve::len).max().unwrap_or(0),
        }
    }

    /// The number of rows and of columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows, self.columns.len())
    }
}

impl Column {
    fn new(curve: &Curve, text_limit: usize) -> Self {
        let (numbers, texts) =
            (curve.numbers().unwrap_or_default(), curve.texts().unwrap_or_default());
        let decimals = decimals_for(numbers);
        let (mut least, mut most, mut widest) = (0.0_f64, 0.0_f64, 1);
        for &value in numbers {
            match needs_exponent(value, decimals) {
                true => widest = EXPONENT_COLUMNS,
                false => (least, most) = (least.min(value), most.max(value)),
            }
        }
        let widest =
            [least, most].iter().map(|v| format!("{v:.decimals$}").len()).fold(widest, usize::max);
        let mut curve = curve.clone();
        if let Some((start, _)) = curve
            .name
            .char_indices()
            .nth_back(NAME_COLUMNS - 2)
            .filter(|_| text_limit == TEXT_COLUMNS && curve.name.chars().count() > NAME_COLUMNS)
        {
            curve.name.replace_range(..start, "…");
        }
        let words = texts.iter().map(String::as_str).chain([&curve.name, shown_unit(&curve)]);
        let longest = words.map(width).max().unwrap_or(0).min(text_limit);
        Self { curve, decimals, width: widest.max(longest) }
    }

    pub(crate) fn is_text(&self) -> bool {
        self.curve.texts().is_some()
    }

    /// The name and the unit.
    pub(crate) fn headings(&self) -> [&str; 2] {
        [&self.curve.name, shown_unit(&self.curve)]
    }

    /// Formats the cell of a row. Returns `None` for a missing number.
    pub(crate) fn entry(&self, row: usize) -> Option<String> {
        if let Some(texts) = self.curve.texts() {
            return Some(texts.get(row).cloned().unwrap_or_default());
        }
        let value = *self.curve.numbers()?.get(row).filter(|value| !value.is_nan())?;
        Some(match needs_exponent(value, self.decimals) {
            true => format!("{value:.3e}"),
            // Adding zero takes the sign off a negative one.
            false => format!("{:.*}", self.decimals, value + 0.0),
        })
    }
}

/// Whether a value is too long to write out, or would pass for zero.
fn needs_exponent(value: f64, decimals: usize) -> bool {
    value.abs() >= HUGE || (value != 0.0 && value.abs() * 10_f64.powi(decimals as i32) < 0.999)
}

/// Returns the fewest decimals that reproduce every value as it was in the file.
fn decimals_for(values: &[f64]) -> usize {
    let is_exact = |value: f64, decimals: usize| {
        let power = 10_f64.powi(decimals as i32);
        let rounded = (value * power).round() / power;
        // Binary files hold single precision, whose last digits mean nothing.
        (rounded - value).abs() <= 1e-12 * value.abs() || f64::from(rounded as f32) == value
    };
    let mut decimals = 0;
    for &value in values.iter().filter(|value| value.abs() < HUGE) {
        match (decimals..=MAX_DECIMALS).find(|&decimals| is_exact(value, decimals)) {
            Some(needed) => decimals = needed,
            None if values.iter().any(|value| value.abs() >= 10.0) => return USUAL_DECIMALS,
            None => return MAX_DECIMALS,
        }
    }
    decimals
}

/// Truncates text to this many columns, ending it in `…` if it was longer.
pub(crate) fn truncated(text: &str, columns: usize) -> String {
    let text = printable(text);
    if width(&text) <= columns {
        return text.into_owned();
    }
    let mut used = 0;
    let kept = text.chars().take_while(|letter| {
        used += letter.width().unwrap_or(0);
        used < columns
    });
    kept.chain((columns > 0).then_some('…')).collect()
}
