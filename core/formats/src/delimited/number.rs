//! Parses numbers with any regional decimal mark and thousands separator.

use super::Decimal;

/// Units that spreadsheets and people put after each value.
const SUFFIXES: [&str; 6] = ["%", "°", "deg", "ms", "m", "ft"];

/// The value of a cell under each decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// The value is the same under both marks: `12`, `1e3`.
    Certain(f64),
    /// The cell is a number under one mark only: `1.5`, `1.234,5`.
    Only(Decimal, f64),
    /// The value depends on the mark: `1.234`, `1,234`.
    Either { point: f64, comma: f64 },
}

impl Reading {
    /// Parses the cell. Returns `None` if it is not a finite number.
    pub(super) fn of(cell: &str) -> Option<Self> {
        let cell = cell.trim();
        if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-.,−–".contains(c)) {
            return None;
        }
        // Most cells are plain, and this spares them the copy that the other spellings need.
        if let Ok(value) = fast_float2::parse::<f64, _>(cell) {
            match cell.bytes().position(|byte| byte == b'.') {
                _ if !value.is_finite() => return None,
                None => return Some(Self::Certain(value)),
                Some(point) if cell.len() - point != 4 || !(1.0..1000.0).contains(&value.abs()) => {
                    return Some(Self::Only(Decimal::Point, value));
                }
                Some(1..=3)
                    if cell.bytes().all(|byte| matches!(byte, b'.' | b'0'..=b'9'))
                        && !cell.starts_with('0') =>
                {
                    return Some(Self::Either { point: value, comma: (value * 1000.0).round() });
                }
                Some(_) => {}
            }
        }
        match (parse(cell, '.', ','), parse(cell, ',', '.')) {
            (Some(point), Some(comma)) if point == comma => Some(Self::Certain(point)),
            (Some(point), Some(comma)) => Some(Self::Either { point, comma }),
            (Some(value), None) => Some(Self::Only(Decimal::Point, value)),
            (None, Some(value)) => Some(Self::Only(Decimal::Comma, value)),
            (None, None) => None,
        }
    }

    pub(super) fn under(self, decimal: Decimal) -> Option<f64> {
        match (self, decimal) {
            (Self::Certain(value), _)
            | (Self::Either { point: value, .. }, Decimal::Point)
            | (Self::Either { comma: value, .. }, Decimal::Comma) => Some(value),
            (Self::Only(mark, value), _) => (mark == decimal).then_some(value),
        }
    }

    /// Returns the value for use before the mark is known, assuming a decimal point if in doubt.
    pub(super) fn provisional(self) -> f64 {
        match self {
            Self::Certain(value) | Self::Only(_, value) | Self::Either { point: value, .. } => {
                value
            }
        }
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    Reading::of(cell).is_some()
}

/// Whether the cell is a number, with or without a unit after it.
pub(super) fn looks_numeric(cell: &str) -> bool {
    is_number(cell) || unit_after(cell).is_some()
}

/// Returns the unit that follows a number: `m` for `12.5 m`.
pub(super) fn unit_after(cell: &str) -> Option<&'static str> {
    SUFFIXES.into_iter().find(|unit| cell.trim().strip_suffix(unit).is_some_and(is_number))
}

/// Thousands are accepted in whole groups of three only, so `1.5` and `01.02.2024` never pass.
fn parse(cell: &str, decimal: char, thousands: char) -> Option<f64> {
    const LONGEST: usize = 400;
    let is_minus = |c| matches!(c, '-' | '−' | '–');
    let groups =
        |c| c == thousands || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’');
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = cell.strip_prefix(|c| c == '+' || is_minus(c)).unwrap_or(cell);
    // Fortran writes the exponent of a double with a D, and always with its sign.
    let fortran = || {
        unsigned
            .split_once('D')
            .filter(|(_, power)| power.starts_with(['+', '-']) && unsigned.contains(decimal))
    };
    let (mantissa, exponent) =
        unsigned.split_once(['e', 'E']).or_else(fortran).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let mut parts = whole.split(groups);
    let first = parts.next()?;
    let well_grouped = first.len() == whole.len()
        || ((1..=3).contains(&first.len())
            && !first.starts_with('0')
            && parts.all(|part| part.len() == 3 && digits(part)));
    if !well_grouped || !digits(first) || !digits(fraction) || cell.len() > LONGEST {
        return None;
    }
    let mut plain = String::with_capacity(cell.len() + 4);
    plain.extend(cell.starts_with(is_minus).then_some('-'));
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", fraction, "e", exponent]);
    fast_float2::parse(&plain).ok().filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value_under_each_mark() {
        for (cell, point, comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("−1,5", None, Some(-1.5)),
            ("0.485", Some(0.485), None),
            ("1.234", Some(1.234), Some(1234.0)),
            ("-1,234", Some(-1234.0), Some(-1.234)),
            ("1234,567", None, Some(1234.567)),
            ("1,234,567.5", Some(1_234_567.5), None),
            ("1.234.567", None, Some(1_234_567.0)),
            ("1\u{a0}234,5", None, Some(1234.5)),
            ("1'234.5", Some(1234.5), None),
            ("1,5E+03", None, Some(1500.0)),
            ("1.5D+02", Some(150.0), None),
        ] {
            let reading = Reading::of(cell).unwrap();
            assert_eq!(
                (reading.under(Decimal::Point), reading.under(Decimal::Comma)),
                (point, comma)
            );
        }
        for cell in ["", "-", ",", "-inf", "1e999", "01.02.2024", "1,23,4", "31/2-7", "1D2", "1 2"]
        {
            assert_eq!(Reading::of(cell), None, "{cell}");
        }
    }
}
