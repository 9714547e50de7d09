//! How a computed curve joins a well's own.

use sondeo_model::Curve;

/// Far more than any log is known to, and few enough to keep files readable.
const SIGNIFICANT_DIGITS: i32 = 10;

/// Adds a curve. Scripts look for it under its own name, so an earlier curve of that name is the
/// one renamed; the note returned says so.
pub(crate) fn add_curve(curves: &mut Vec<Curve>, new: &Curve) -> Option<String> {
    let place_of =
        |name: &str| curves.iter().position(|other| other.name.eq_ignore_ascii_case(name));
    let has_band = place_of(&format!("{}_SYN", new.name)).is_none();
    let free =
        (1..).map(|number| format!("{}_{number}", new.name)).find(|name| place_of(name).is_none());
    let note = place_of(&new.name).zip(free).map(|(place, free)| {
        // Its band and flag go with it, or they would pass for the new curve's. A synthetic's band is not its own.
        let own = [
            ("", true),
            ("_P10", has_band),
            ("_P90", has_band),
            ("_FLAG", curves[place].is_predicted()),
        ];
        let renamed = |(ending, _): (&str, bool)| {
            let (old, name) = (format!("{}{ending}", new.name), format!("{free}{ending}"));
            let is_free = curves.iter().all(|other| !other.name.eq_ignore_ascii_case(&name));
            curves
                .iter_mut()
                .find(|other| is_free && other.name.eq_ignore_ascii_case(&old))?
                .name
                .clone_from(&name);
            Some(name)
        };
        let names: Vec<String> =
            own.into_iter().filter(|(_, is_own)| *is_own).filter_map(renamed).collect();
        format!("the earlier {} is kept as {}", new.name, names.join(", "))
    });
    curves.push(new.numbers().map_or_else(
        || new.clone(),
        |all| new.with_numbers(all.iter().map(|&value| rounded(value)).collect()),
    ));
    note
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
