//! The operators and functions of a formula, each on whole columns.

use sondeo_numerics::Layers;

pub(super) type Column = Vec<f64>;

/// How tightly `not` and a sign hold what follows them.
pub(super) const NOT_STRENGTH: u8 = 3;
pub(super) const COMPARISON_STRENGTH: u8 = 4;
pub(super) const SIGN_STRENGTH: u8 = 7;

pub(super) struct Operator {
    pub(super) strength: u8,
    apply: fn(f64, f64) -> f64,
}

pub(super) fn operator(symbol: &str) -> Option<Operator> {
    let (strength, apply): (u8, fn(f64, f64) -> f64) = match symbol {
        "or" => (1, |a, b| f64::from(a != 0.0 || b != 0.0)),
        "and" => (2, |a, b| f64::from(a != 0.0 && b != 0.0)),
        "<" => (COMPARISON_STRENGTH, |a, b| f64::from(a < b)),
        "<=" => (COMPARISON_STRENGTH, |a, b| f64::from(a <= b)),
        ">" => (COMPARISON_STRENGTH, |a, b| f64::from(a > b)),
        ">=" => (COMPARISON_STRENGTH, |a, b| f64::from(a >= b)),
        "==" => (COMPARISON_STRENGTH, |a, b| f64::from(a == b)),
        "!=" => (COMPARISON_STRENGTH, |a, b| f64::from(a != b)),
        "+" => (5, |a, b| a + b),
        "-" => (5, |a, b| a - b),
        "*" => (6, |a, b| a * b),
        "/" => (6, |a, b| a / b),
        "%" => (6, f64::rem_euclid),
        "^" => (8, f64::powf),
        _ => return None,
    };
    Some(Operator { strength, apply })
}

impl Operator {
    pub(super) fn of(&self, left: &[f64], right: &[f64]) -> Column {
        left.iter().zip(right).map(|(&a, &b)| strictly(a, b, self.apply)).collect()
    }
}

/// Null where either is null, and where the result is infinite: a later step must not make a number of it.
fn strictly(a: f64, b: f64, apply: impl Fn(f64, f64) -> f64) -> f64 {
    Some(apply(a, b))
        .filter(|result| result.is_finite() && !a.is_nan() && !b.is_nan())
        .unwrap_or(f64::NAN)
}

fn of_one(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "abs" => f64::abs,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "round" => f64::round,
        "sign" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        _ => return None,
    })
}

/// The function's value, or what is wrong with the call. `layers` weigh the rows of an average.
pub(super) fn call(
    name: &str,
    arguments: &[Column],
    layers: impl Fn() -> Layers,
) -> Result<Column, String> {
    let rows = arguments.first().map_or(0, Vec::len);
    let by_row = |value: &dyn Fn(usize) -> f64| Ok((0..rows).map(value).collect());
    let folded = |apply: fn(f64, f64) -> f64| {
        by_row(&|row| {
            arguments
                .iter()
                .map(|column| column[row])
                .reduce(|a, b| strictly(a, b, apply))
                .unwrap_or(f64::NAN)
        })
    };
    match (name, arguments, of_one(name)) {
        (_, [x], Some(apply)) => by_row(&|row| strictly(x[row], 0.0, |x, _| apply(x))),
        ("isnull", [x], _) => by_row(&|row| f64::from(x[row].is_nan())),
        ("mean", [x], _) => Ok(vec![layers().weigh_all(x).mean(); rows]),
        ("percentile", [x, percent], _)
            if percent
                .iter()
                .all(|value| *value == percent[0] && (0.0..=100.0).contains(value)) =>
        {
            Ok(vec![
                layers().weigh_all(x).percentile(percent.first().copied().unwrap_or(0.0));
                rows
            ])
        }
        ("pow", [_, _], _) => folded(f64::powf),
        ("min", [_, _, ..], _) => folded(f64::min),
        ("max", [_, _, ..], _) => folded(f64::max),
        ("coalesce", [_, _, ..], _) => by_row(&|row| {
            arguments
                .iter()
                .map(|column| column[row])
                .find(|value| !value.is_nan())
                .unwrap_or(f64::NAN)
        }),
        ("clamp", [x, low, high], _) => by_row(&|row| {
            if low[row] <= high[row] { x[row].clamp(low[row], high[row]) } else { f64::NAN }
        }),
        ("if", [test, then, otherwise], _) => by_row(&|row| match test[row] {
            0.0 => otherwise[row],
            test if test.is_nan() => test,
            _ => then[row],
        }),
        ("log", ..) => Err("log could be to either base; write ln or log10".to_owned()),
        (_, _, Some(_)) | ("isnull" | "mean", ..) => Err(format!("{name} takes one value")),
        ("percentile", ..) => {
            Err("percentile takes a curve, and a number from 0 to 100".to_owned())
        }
        ("pow", ..) => Err("pow takes two values".to_owned()),
        ("min" | "max" | "coalesce", ..) => Err(format!("{name} takes two values or more")),
        ("clamp" | "if", ..) => Err(format!("{name} takes three values")),
        _ => Err(format!("there is no function {name}")),
    }
}
