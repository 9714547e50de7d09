//! The calculator's language, evaluated as it is parsed.

mod functions;
mod tokens;

use sondeo_numerics::Layers;
use sondeo_sdk::model::{Aliases, Curve, Error, Headers, NeutronMatrix, Result, Zone};

use self::functions::{COMPARISON_STRENGTH, Column, NOT_STRENGTH, SIGN_STRENGTH};
use self::tokens::Token;
use crate::common::values;

/// Far more than anyone writes, and far less than the stack holds.
const DEEPEST_NESTING: usize = 100;

/// The curves, families and zones that a formula can name.
pub(crate) struct Scope<'a> {
    /// The well's index, and then its other curves.
    pub(crate) curves: Vec<Curve>,
    pub(crate) aliases: Aliases,
    pub(crate) has_zones: bool,
    /// The well's zones that a name means.
    pub(crate) zones_called: &'a dyn Fn(&str) -> Result<Vec<Zone>>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) made: Vec<Curve>,
    /// The well's own curves that were used.
    pub(crate) read: Vec<Curve>,
    pub(crate) warnings: Vec<String>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token<'a>, usize)>,
    next: usize,
    scope: Scope<'a>,
    /// The curves that the formula in hand has read.
    sources: Vec<Curve>,
    /// The curves that it has read in another unit than their own.
    converted: Vec<String>,
    outcome: Outcome,
}

pub(crate) fn evaluate(text: &str, scope: Scope<'_>) -> Result<Outcome> {
    let mut parser = Parser {
        text,
        tokens: tokens::tokens(text)?,
        next: 0,
        scope,
        sources: Vec::new(),
        converted: Vec::new(),
        outcome: Outcome::default(),
    };
    loop {
        parser.assignment()?;
        let separated = parser.skip(";");
        match parser.peek() {
            Token::End => return Ok(parser.outcome),
            _ if separated => {}
            _ => {
                return Err(parser
                    .fault(parser.next, "an operator or `;` is missing here")
                    .remedy("compare with ==, and write decimals with a point"));
            }
        }
    }
}

/// A result is sparse if it has values only where a sparse source does. It keeps a neutron log's matrix
/// if most of its values are that log's, as when bad hole is blanked; any other may be a conversion.
fn with_inherited_facts(curve: Curve, sources: &[Curve]) -> Curve {
    let count = |source: &Curve, holds: fn(f64, f64) -> bool| {
        values(&curve).iter().zip(values(source)).filter(|&(&new, &old)| holds(new, old)).count()
    };
    let (mut facts, readings) = (curve.measurement(), curve.summary().non_null);
    facts.sparse = sources.iter().any(|source| {
        source.is_sparse() && count(source, |new, old| !new.is_nan() && old.is_nan()) == 0
    });
    let mut copied =
        sources.iter().filter(|source| 2 * count(source, |new, old| new == old) > readings);
    let by_name = NeutronMatrix::stated(&curve, &Headers::default());
    facts.neutron_matrix = copied.find_map(Curve::neutron_matrix).filter(|_| by_name.is_empty());
    curve.with_measurement(facts)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens.get(self.next).map_or(Token::End, |&(token, _)| token)
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += 1;
        token
    }

    fn skip(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn unit(&mut self) -> Option<&'a str> {
        let Token::Unit(unit) = self.peek() else { return None };
        self.next += 1;
        Some(unit)
    }

    fn start_of(&self, token: usize) -> usize {
        self.tokens.get(token).map_or(self.text.len(), |&(_, start)| start)
    }

    fn fault(&self, token: usize, cause: impl Into<String>) -> Error {
        tokens::fault(self.text, self.start_of(token), cause)
    }

    fn constant(&self, value: f64) -> Column {
        vec![value; self.scope.curves.first().map_or(0, Curve::len)]
    }

    fn assignment(&mut self) -> Result<()> {
        let first = self.next;
        let (Token::Name(name), unit, true) = (self.take(), self.unit(), self.skip("=")) else {
            return Err(self
                .fault(first, "a formula starts with a name and =")
                .remedy("write it like PHID = (2.65 - RHOB) / 1.6"));
        };
        let start = self.start_of(self.next);
        (self.sources, self.converted) = Default::default();
        let column = self.expression(0, 0)?;
        let old = self.scope.curves.iter().position(|curve| curve.name.eq_ignore_ascii_case(name));
        if unit.is_none() && self.converted.iter().any(|source| source.eq_ignore_ascii_case(name)) {
            return Err(self
                .fault(first, format!("{name} is read in another unit, so its new one is unclear"))
                .remedy(format!("state it: {name}[unit] = ...")));
        }
        let unit = unit.or(old.map(|old| self.scope.curves[old].unit.as_str())).unwrap_or_default();
        let curve = Curve::numeric(name, unit, column)
            .described(self.text[start..self.start_of(self.next)].trim());
        // A formula may only rescale a predicted log, which must not then pass for a measured one.
        let curve =
            if self.sources.iter().any(Curve::is_stand_in) { curve.predicted() } else { curve };
        let curve = with_inherited_facts(curve.computed_from(&self.sources), &self.sources);
        self.outcome
            .warnings
            .extend((!curve.has_readings()).then(|| format!("{name} is null in every row")));
        self.outcome.made.retain(|made| !made.name.eq_ignore_ascii_case(name));
        self.outcome.made.push(curve.clone());
        match old {
            Some(old) => self.scope.curves[old] = curve,
            None => self.scope.curves.push(curve),
        }
        Ok(())
    }

    /// As far as operators that hold tighter than `weakest`.
    fn expression(&mut self, weakest: u8, nesting: usize) -> Result<Column> {
        if nesting > DEEPEST_NESTING {
            return Err(
                self.fault(self.next, format!("the formula nests over {DEEPEST_NESTING} deep"))
            );
        }
        let (mut left, mut compared) = (self.operand(nesting + 1)?, false);
        while let Token::Symbol(symbol) = self.peek()
            && let Some(operator) =
                functions::operator(symbol).filter(|operator| operator.strength > weakest)
        {
            if std::mem::replace(&mut compared, operator.strength == COMPARISON_STRENGTH)
                && compared
            {
                return Err(self
                    .fault(self.next, "comparisons do not chain")
                    .remedy("write a < x and x < b"));
            }
            self.next += 1;
            // Powers group to the right.
            let right =
                self.expression(operator.strength - u8::from(symbol == "^"), nesting + 1)?;
            left = operator.of(&left, &right);
        }
        Ok(left)
    }

    fn operand(&mut self, nesting: usize) -> Result<Column> {
        let first = self.next;
        match self.take() {
            Token::Number(number) if number.is_finite() => Ok(self.constant(number)),
            Token::Symbol("+") => self.expression(SIGN_STRENGTH, nesting),
            Token::Symbol("-") => Ok(self
                .expression(SIGN_STRENGTH, nesting)?
                .iter()
                .map(|value| 0.0 - value)
                .collect()),
            Token::Symbol("not") => Ok(self
                .expression(NOT_STRENGTH, nesting)?
                .iter()
                .map(|&value| if value.is_nan() { value } else { f64::from(value == 0.0) })
                .collect()),
            Token::Symbol("(") => {
                self.expression(0, nesting).and_then(|inside| self.closed(inside))
            }
            Token::Name(name) if self.skip("(") => self.call(&name.to_lowercase(), first, nesting),
            Token::Name(name) => self.named(name, first),
            _ => Err(self.fault(first, "a number, a curve or a function is missing here")),
        }
    }

    fn closed<T>(&mut self, inside: T) -> Result<T> {
        self.skip(")")
            .then_some(inside)
            .ok_or_else(|| self.fault(self.next, "a `)` is missing here"))
    }

    fn call(&mut self, name: &str, first: usize, nesting: usize) -> Result<Column> {
        if let ("zone", Token::Name(zone)) = (name, self.peek()) {
            self.next += 1;
            return self.zone(zone, first).and_then(|inside| self.closed(inside));
        }
        let earlier_sources = self.sources.len();
        let mut arguments = vec![self.expression(0, nesting)?];
        while self.skip(",") {
            arguments.push(self.expression(0, nesting)?);
        }
        self.closed(())?;
        let layers = || {
            let layers = Layers::new(values(&self.scope.curves[0]));
            if self.sources[earlier_sources..].iter().any(Curve::is_sparse) {
                layers.unweighted()
            } else {
                layers
            }
        };
        functions::call(name, &arguments, layers).map_err(|cause| self.fault(first, cause))
    }

    fn zone(&mut self, name: &str, first: usize) -> Result<Column> {
        if !self.scope.has_zones {
            return Err(self.fault(first, "the well has no zones").remedy("add --tops FILE"));
        }
        let zones = (self.scope.zones_called)(name)?;
        self.outcome.warnings.extend(
            zones
                .is_empty()
                .then(|| format!("the well has no zone {name}, so it is false throughout")),
        );
        Ok(values(&self.scope.curves[0])
            .iter()
            .map(|&depth| f64::from(zones.iter().any(|zone| zone.contains(depth))))
            .collect())
    }

    fn named(&mut self, name: &str, first: usize) -> Result<Column> {
        let Some(curve) = self.scope.aliases.find(&self.scope.curves, name).cloned() else {
            let names: Vec<&str> =
                self.scope.curves.iter().map(|curve| curve.name.as_str()).collect();
            return match name.to_lowercase().as_str() {
                "pi" => Ok(self.constant(std::f64::consts::PI)),
                "null" => Ok(self.constant(f64::NAN)),
                _ => Err(Error::new(format!("there is no curve {name}"))
                    .remedy(format!("one of {}", names.join(", ")))),
            };
        };
        if curve.numbers().is_none() {
            return Err(self.fault(first, format!("{} holds text, not numbers", curve.name)));
        }
        let unit = self.unit();
        let converted =
            unit.map_or(Some(curve.clone()), |unit| curve.converted_to(unit)).ok_or_else(|| {
                Error::new(format!(
                    "{} does not convert from `{}` to {}",
                    curve.name,
                    curve.unit,
                    unit.unwrap_or_default()
                ))
                .remedy(format!("give its own unit with --unit {}=UNIT", curve.name))
            })?;
        let Outcome { made, read, warnings } = &mut self.outcome;
        if made.iter().chain(&*read).all(|known| known.name != curve.name) {
            warnings.extend(
                (!curve.name.eq_ignore_ascii_case(name))
                    .then(|| format!("{name} is taken to be {} ({})", curve.name, converted.unit)),
            );
            read.push(curve.clone());
        }
        self.converted.extend((converted.unit != curve.unit).then(|| curve.name.clone()));
        self.sources.push(curve.clone());
        Ok(values(&converted).to_vec())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn run(text: &str) -> Result<Vec<f64>> {
        let curves = vec![
            Curve::numeric("DEPT", "m", vec![10.0, 20.0]),
            Curve::numeric("DEN", "kg/m3", vec![2500.0, f64::NAN]),
        ];
        let scope = Scope {
            curves,
            aliases: Aliases::default(),
            has_zones: true,
            zones_called: &|name| {
                let zone = Zone::new("Sand Fm", "", 15.0, 30.0);
                Ok(zone.is_called(name).then_some(zone).into_iter().collect())
            },
        };
        Ok(values(evaluate(text, scope)?.made.last().unwrap()).to_vec())
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        for (text, value) in [
            ("-2^2", -4.0),
            ("2^3^2", 512.0),
            ("2**-1", 0.5),
            ("1-2-3", -4.0),
            ("8/4/2", 1.0),
            ("1+2*3", 7.0),
            ("1e-1-1", -0.9),
            ("not 1 > 2 and 3 >= 3", 1.0),
            ("1 or 1 and 0", 1.0),
            ("-7 % 3", 2.0),
            ("max(1, 5, 3) + clamp(9, 0, 2)", 7.0),
            ("log10(1000) * cos(pi)", -3.0),
            ("percentile(DEPT, 25) + mean(DEPT)", 27.5),
            ("RHOB[g/cm3]; y = x * 2;", 5.0),
        ] {
            assert!((run(&format!("x = {text}")).unwrap()[0] - value).abs() < 1e-12, "{text}");
        }
    }

    #[test]
    fn a_null_never_becomes_a_number_unasked() {
        for text in [
            "DEN > 0",
            "max(DEN, 1)",
            "DEN ^ 0",
            "if(DEN, 1, 2)",
            "not DEN",
            "1 / (1 / 0)",
            "ln(0) < 1",
        ] {
            assert!(run(&format!("x = {text}")).unwrap()[1].is_nan(), "{text}");
        }
        assert_eq!(run("x = coalesce(DEN, 7) + isnull(DEN)").unwrap(), [2500.0, 8.0]);
        assert_eq!(run("x = if(zone('sand'), 1, DEN)").unwrap(), [2500.0, 1.0]);
    }

    #[test]
    fn faults_are_named_with_their_place() {
        let deep = format!("x = {}1", "(".repeat(100_000));
        for (text, message) in [
            ("DEN * 2", "character 1: a formula starts"),
            ("x = 1 < 2 < 3", "character 11: comparisons"),
            ("x = 2,5", "character 6"),
            ("x = log(2)", "ln or log10"),
            ("x = (1", "`)`"),
            ("x = GR", "no curve GR"),
            ("DEN = DEN[g/cm3]", "DEN[unit]"),
            ("x = DEN[ft]", "does not convert"),
            (&deep, "nests"),
        ] {
            assert!(run(text).unwrap_err().to_string().contains(message), "{message}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn any_text_gives_an_error_or_a_value_for_each_row(text in r#"x=(DEN|zone|if|min|[-+^<=!(),;'"\[\].1eé ]){0,9}"#) {
            prop_assert!(run(&text).ok().is_none_or(|values| values.len() == 2 && values.iter().all(|value| !value.is_infinite())));
        }
    }
}
