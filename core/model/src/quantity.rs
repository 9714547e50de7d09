//! Numbers with units, and ranges of them, as users type them.

use std::str::FromStr;

use crate::{Conversion, Error, Result};

/// A number with an optional unit: `3500m`, `42ms`, `0.3`.
#[derive(Debug, Clone, PartialEq)]
pub struct Quantity {
    value: f64,
    unit: String,
}

/// `A..B`, ends included. Either end may be left out, and one unit serves both: `1000..1500m`.
#[derive(Debug, Clone, PartialEq)]
pub struct QuantityRange {
    start: Option<Quantity>,
    end: Option<Quantity>,
}

impl Quantity {
    /// The value in `unit`. A bare number is taken to be in that unit already.
    pub fn value_in(&self, unit: &str) -> Result<f64> {
        if self.unit.is_empty() {
            return Ok(self.value);
        }
        let (value, given) = (self.value, &self.unit);
        match Conversion::between(given, unit).map(|conversion| conversion.apply(value)) {
            Some(converted) if converted.is_finite() => Ok(converted),
            _ if unit.is_empty() => {
                Err(Error::usage(format!("{value} takes no unit, but `{given}` follows it"))
                    .remedy("give a plain number, with a point for decimals"))
            }
            _ => Err(Error::usage(format!("{value} {given} does not convert to {unit}"))
                .remedy(format!("write it like {value}{unit}"))),
        }
    }

    /// Whether a unit was given.
    pub fn has_unit(&self) -> bool {
        !self.unit.is_empty()
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let numeric = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
        let longest = text.find(|c| !numeric(c)).unwrap_or(text.len());
        let split = (1..=longest)
            .rev()
            .find_map(|end| Some((text[..end].parse::<f64>().ok()?, &text[end..])));
        match split {
            Some((value, unit)) if value.is_finite() && !unit.starts_with([',', '.']) => {
                Ok(Self { value, unit: unit.trim().to_owned() })
            }
            _ => Err(Error::usage(format!("`{text}` is not a number"))
                .remedy("write it like 2.5 or 3500m, with a point for decimals")),
        }
    }
}

impl QuantityRange {
    /// The low and high end in `unit`; an open end is infinite.
    pub fn ends_in(&self, unit: &str) -> Result<(f64, f64)> {
        // One end alone would not be a range.
        let as_range = |error: Error| {
            let [start, end] = [&self.start, &self.end].map(|end| {
                end.as_ref().map_or(String::new(), |end| format!("{}{unit}", end.value))
            });
            error.remedy(format!("write it like {start}..{end}"))
        };
        let end = |end: &Option<Quantity>, open| {
            end.as_ref().map_or(Ok(open), |end| end.value_in(unit).map_err(as_range))
        };
        let (low, high) = (end(&self.start, f64::NEG_INFINITY)?, end(&self.end, f64::INFINITY)?);
        if low > high {
            return Err(Error::usage("the range starts after it ends")
                .remedy("put the smaller value first"));
        }
        Ok((low, high))
    }

    /// Whether a unit was given.
    pub fn has_unit(&self) -> bool {
        self.start.iter().chain(&self.end).any(Quantity::has_unit)
    }
}

impl FromStr for QuantityRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let not_a_range = || {
            Error::usage(format!("`{text}` is not a range"))
                .remedy("write it like 10..60, where a unit may follow either end")
        };
        let (start, end) = text.split_once("..").ok_or_else(not_a_range)?;
        // `1...5` could be 1 to 0.5 or 1 to 5.
        if end.starts_with('.') {
            return Err(not_a_range());
        }
        let parse =
            |end: &str| (!end.trim().is_empty()).then(|| end.parse::<Quantity>()).transpose();
        let (mut start, mut end) = (parse(start)?, parse(end)?);
        match (&mut start, &mut end) {
            (None, None) => return Err(not_a_range()),
            (Some(start), Some(end)) if !start.has_unit() => start.unit.clone_from(&end.unit),
            (Some(start), Some(end)) if !end.has_unit() => end.unit.clone_from(&start.unit),
            _ => {}
        }
        Ok(Self { start, end })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str, unit: &str) -> Result<f64> {
        text.parse::<Quantity>()?.value_in(unit)
    }

    fn ends(text: &str, unit: &str) -> Result<(f64, f64)> {
        text.parse::<QuantityRange>()?.ends_in(unit)
    }

    #[test]
    fn quantities_convert_to_the_asked_unit() {
        assert_eq!(value("42ms", "s"), Ok(0.042));
        assert_eq!(value("-1e3 ft", "m"), Ok(-304.8));
        assert_eq!(value("7", "m"), Ok(7.0));
    }

    #[test]
    fn what_is_not_a_quantity_is_refused() {
        for text in ["", "nan", "inf", "1e999", "1,5", "1.2.3", "m", "3s", "3 bananas"] {
            assert!(value(text, "m").is_err_and(|error| error.is_usage()), "{text}");
        }
        assert!(value("6m", "").is_err());
    }

    #[test]
    fn ranges_share_a_unit_and_may_be_open() {
        assert_eq!(ends("1000..2000ft", "m"), Ok((304.8, 609.6)));
        assert_eq!(ends("1000ft..2000", "m"), Ok((304.8, 609.6)));
        assert_eq!(ends("-5.5..", "m"), Ok((-5.5, f64::INFINITY)));
        for text in ["..", "5", "9..1", "1...5", "a..b"] {
            assert!(ends(text, "m").is_err(), "{text}");
        }
    }
}
