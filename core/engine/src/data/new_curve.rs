//! How a computed curve joins a well's own.

use sondeo_model::Curve;

/// Far more than any log is known to, and few enough to keep files readable.
const SIGNIFICANT_DIGITS: i32 = 10;

/// Adds a curve. Scripts look for it under its own name, so an earlier curve of that name is the
/// one renamed; the note returned says so.
pub(crate) fn add_curve(curves: &mut Vec<Curve>, new: &Curve) -> Option<String> {
    let rounded = new.numbers().map(|all| all.iter().map(|&value| rounded(value)).collect());
    curves.push(rounded.map_or_else(|| new.clone(), |values| new.with_numbers(values)));
    rename_earlier(curves, &new.name)
}

/// Renames the curve that has the same name as the last one, which is new.
fn rename_earlier(curves: &mut [Curve], name: &str) -> Option<String> {
    let earlier_count = curves.len() - 1;
    let index_of = |curves: &[Curve], name: &str| {
        curves[..earlier_count].iter().position(|curve| curve.name.eq_ignore_ascii_case(name))
    };
    let earlier = curves[index_of(curves, name)?].clone();
    let free = (1..)
        .map(|number| format!("{name}_{number}"))
        .find(|free| index_of(curves, free).is_none())?;
    // Its band and flag go with it, or they would pass for the new curve's. A synthetic's band is not its own.
    let has_band = index_of(curves, &format!("{name}_SYN")).is_none();
    let endings =
        [("", true), ("_P10", has_band), ("_P90", has_band), ("_FLAG", earlier.is_predicted())];
    let mut kept = Vec::new();
    for (ending, _) in endings.into_iter().filter(|(_, goes_along)| *goes_along) {
        let renamed = format!("{free}{ending}");
        if let (Some(index), None) =
            (index_of(curves, &format!("{name}{ending}")), index_of(curves, &renamed))
        {
            curves[index].name.clone_from(&renamed);
            kept.push(renamed);
        }
    }
    // What was computed from the earlier curve must go on naming it, and so its flag.
    for curve in curves {
        let mut lineage = curve.lineage();
        if let Some(source) =
            lineage.predicted_from.iter_mut().find(|source| **source == earlier.name)
        {
            source.clone_from(&free);
            *curve = curve.clone().with_lineage(lineage);
        }
    }
    Some(format!("the earlier {name} is kept as {}", kept.join(", ")))
}

fn rounded(value: f64) -> f64 {
    // Powers of ten are exact up to here, which makes the quotient the nearest float to the decimal.
    const EXACT_DECIMALS: std::ops::RangeInclusive<f64> = 0.0..=22.0;
    let decimals = f64::from(SIGNIFICANT_DIGITS - 1) - value.abs().log10().floor();
    if !EXACT_DECIMALS.contains(&decimals) {
        return value;
    }
    let scale = 10_f64.powi(decimals as i32);
    (value * scale).round() / scale
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn results_keep_ten_digits_at_any_size() {
        let values = [75.349_123_456_789, -1.0 / 3e6, 0.0, 1e300];
        assert_eq!(values.map(rounded), [75.349_123_46, -3.333_333_333e-7, 0.0, 1e300]);
        assert!(rounded(f64::NAN).is_nan());
    }
}
