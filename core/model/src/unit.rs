//! Units as files spell them, and conversion between them.

mod spellings;

use std::collections::HashMap;
use std::sync::LazyLock;

use spellings::{Dimension, UNITS, Unit};

/// How to turn a value in one unit into another.
///
/// Slowness converts to velocity, and conductivity to resistivity, by their reciprocal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Conversion {
    factor: f64,
    offset: f64,
    reciprocal: bool,
}

impl Conversion {
    const IDENTITY: Self = Self { factor: 1.0, offset: 0.0, reciprocal: false };

    /// The conversion between two spellings, where both are known and measure the same thing.
    ///
    /// A spelling with two meanings (`F`: feet or Fahrenheit) takes the one that fits the other unit.
    pub fn between(from: &str, to: &str) -> Option<Self> {
        let pairs = || meanings(from).flat_map(|from| meanings(to).map(move |to| (from, to)));
        if let Some((from, to)) = pairs().find(|(from, to)| from.dimension == to.dimension) {
            let (factor, offset) = (from.scale / to.scale, (from.offset - to.offset) / to.scale);
            return Some(Self { factor, offset, reciprocal: false });
        }
        if let Some((from, to)) = pairs().find(|(a, b)| are_reciprocal(a.dimension, b.dimension)) {
            return Some(Self {
                factor: 1.0 / (from.scale * to.scale),
                offset: 0.0,
                reciprocal: true,
            });
        }
        (!normalised(from).is_empty() && from.trim() == to.trim()).then_some(Self::IDENTITY)
    }

    /// The converted value. The reciprocal of zero or less is missing.
    pub fn apply(self, value: f64) -> f64 {
        match self.reciprocal {
            false => value * self.factor + self.offset,
            true if value > 0.0 => self.factor / value,
            true => f64::NAN,
        }
    }

    /// Whether values stay as they are.
    pub fn is_identity(self) -> bool {
        self == Self::IDENTITY
    }

    /// Whether values turn into their reciprocal, as slowness does into velocity.
    pub fn is_reciprocal(self) -> bool {
        self.reciprocal
    }
}

/// Sondeo's own spelling of a unit (`us/ft` for `USEC/F`): empty for a placeholder such as `_`,
/// and `None` for a unit that it does not know.
pub fn standard_unit(spelling: &str) -> Option<&'static str> {
    // Only their letter case tells `ms/m` from `mS/m`.
    let exact = || meanings(spelling).find(|unit| unit.name == spelling.trim());
    match normalised(spelling).is_empty() {
        true => Some(""),
        false => exact().or_else(|| meanings(spelling).next()).map(|unit| unit.name),
    }
}

fn meanings(spelling: &str) -> impl Iterator<Item = &'static Unit> + use<> {
    static BY_SPELLING: LazyLock<HashMap<String, Vec<&Unit>>> = LazyLock::new(|| {
        let mut meanings: HashMap<String, Vec<&Unit>> = HashMap::new();
        for unit in UNITS {
            for spelling in unit.spellings.split_whitespace().chain([unit.name]) {
                meanings.entry(spelling.to_lowercase()).or_default().push(unit);
            }
        }
        meanings
    });
    BY_SPELLING.get(&normalised(spelling)).into_iter().flatten().copied()
}

fn are_reciprocal(first: Dimension, second: Dimension) -> bool {
    use Dimension::{Conductivity, Resistivity, Slowness, Velocity};
    matches!(
        (first, second),
        (Slowness, Velocity)
            | (Velocity, Slowness)
            | (Resistivity, Conductivity)
            | (Conductivity, Resistivity)
    )
}

pub(crate) fn normalised(spelling: &str) -> String {
    let mut plain = String::new();
    for c in spelling.chars().flat_map(char::to_lowercase) {
        match c {
            'µ' | 'μ' => plain.push('u'),
            'ω' => plain.push_str("ohm"),
            '°' | 'º' => plain.push_str("deg"),
            '²' => plain.push('2'),
            '³' => plain.push('3'),
            '·' | '*' | '×' => plain.push('.'),
            '(' | ')' | '[' | ']' | '^' => {}
            c if c.is_whitespace() => {}
            c => plain.push(c),
        }
    }
    match plain.trim_end_matches('.') {
        "none" | "unknown" | "unkn" | "unk" | "n/a" | "na" | "unitless" | "dimensionless"
        | "euc" => String::new(),
        filler if filler.chars().all(|c| "_-?".contains(c)) => String::new(),
        plain => plain.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn convert(value: f64, from: &str, to: &str) -> f64 {
        Conversion::between(from, to).unwrap_or_else(|| panic!("{from} to {to}")).apply(value)
    }

    #[test]
    fn known_values_convert() {
        let cases = [
            (10_000.0, "F", "m", 3048.0),
            (120.0, "0.1 in", "ft", 1.0),
            (100.0, "µs/m", "US/F", 30.48),
            (2400.0, "K/M3", "g/cm³", 2.4),
            (25.0, "PU", "v/v", 0.25),
            (212.0, "F", "degC", 100.0),
            (0.0, "°C", "K", 273.15),
            (500.0, "MMHO/M", "OHMM", 2.0),
            (500.0, "mS/m", "Ω·m", 2.0),
            (1.0, "(m/s)*(g/cm3)", "(m/s)*(kg/m3)", 1000.0),
            (14.503_773_773, "psi", "bar", 1.0),
        ];
        for (value, from, to, expected) in cases {
            assert!((convert(value, from, to) - expected).abs() < 1e-9, "{from} to {to}");
        }
    }

    #[test]
    fn velocity_gives_the_published_slowness() {
        for (velocity, slowness) in [(5000.0, 61.0), (7000.0, 43.5), (6100.0, 50.0)] {
            assert!((convert(velocity, "m/s", "us/ft") - slowness).abs() < 0.1);
        }
        assert!(convert(0.0, "m/s", "us/ft").is_nan());
    }

    #[test]
    fn unlike_unknown_and_missing_units_do_not_convert() {
        for (from, to) in
            [("m", "ms"), ("cps", "gAPI"), ("", "m"), ("", ""), ("_", "_"), ("ms", "Hz")]
        {
            assert_eq!(Conversion::between(from, to), None, "{from} to {to}");
        }
        assert_eq!(standard_unit("_"), Some(""));
        assert_eq!(standard_unit("furlong"), None);
    }

    #[test]
    fn every_conversion_comes_back() {
        for (from, to) in
            UNITS.iter().flat_map(|from| UNITS.iter().map(move |to| (from.name, to.name)))
        {
            if Conversion::between(from, to).is_some() {
                let back = convert(convert(37.5, from, to), to, from);
                assert!((back - 37.5).abs() < 1e-9, "{from} to {to}");
            }
        }
    }

    #[test]
    fn every_listed_spelling_is_reachable() {
        for unit in UNITS {
            for spelling in unit.spellings.split_whitespace() {
                assert!(meanings(spelling).any(|found| found.name == unit.name), "{spelling}");
            }
        }
    }
}
