//! The rows of a well that `--depth` and `--zone` select.

use sondeo_model::{Curve, Error, Sign, VerticalAxis, Zone, short_number};

use super::{Binder, BoundWell, Unfit};

/// Finds the well's zones, and narrows its rows to what the user asked for.
pub(super) fn select(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<(), Unfit> {
    let options = binder.options;
    if !options.tops.is_empty() {
        find_zones(binder, bound, measured)?;
    }
    if options.depth.is_none() && options.zones.is_empty() {
        return Ok(());
    }
    let (top, base) = options
        .depth
        .as_ref()
        .map_or(Ok((f64::MIN, f64::MAX)), |range| range.ends_in(&measured.unit))?;
    let (top, base) = super::depth::range_downward(bound, measured, (top, base));
    // An end given in another unit must not lose its own row to rounding.
    let within = top - 1e-9 * top.abs()..=base + 1e-9 * base.abs();
    let zones = named_zones(binder, bound)?;
    let selected = |depth: f64| {
        within.contains(&depth)
            && (zones.is_empty() || zones.iter().any(|zone| zone.contains(depth)))
    };
    let depths = measured.numbers().unwrap_or_default();
    let rows: Vec<usize> = (0..depths.len()).filter(|&row| selected(depths[row])).collect();
    if rows.is_empty() {
        let logged = measured.summary();
        let (min, max, unit) =
            (short_number(logged.min, 6), short_number(logged.max, 6), &measured.unit);
        let error = Error::new(format!(
            "no rows lie within the chosen depths or zones; the well runs from {min} to {max} {unit}"
        ));
        return Err(Unfit::Lacking(error.remedy("choose a --depth or --zone inside that")));
    }
    bound.rows = Some(rows);
    Ok(())
}

pub(super) fn find_zones(
    binder: &Binder<'_>,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<(), Unfit> {
    let axis = VerticalAxis::of_log(measured, binder.aliases);
    let is_vertical = binder.is_vertical(measured);
    let are_comparable =
        binder.tables.has_vertical_tops(bound.subject()) && axis.sign != Sign::NegativeDown;
    if is_vertical && !are_comparable {
        let error = Error::new(format!(
            "{} is a vertical depth, and tops are placed by measured depth",
            measured.name
        ));
        return Err(error.remedy("name the measured depth with --curve depth=NAME").into());
    }
    let vertical_from = is_vertical.then_some(axis.datum);
    match binder.tables.zones_along(bound.subject(), &measured.unit, vertical_from)? {
        Some(zones) => {
            bound.zones = zones.value;
            bound.warnings.extend(zones.warnings);
        }
        None if binder.options.zones.is_empty() => {
            bound.warnings.push(binder.tables.no_tops(bound.subject()).on_one_line())
        }
        None => return Err(Unfit::Lacking(binder.tables.no_tops(bound.subject()))),
    }
    Ok(())
}

/// A well may lack some of the zones named, but not all.
fn named_zones(binder: &Binder<'_>, bound: &mut BoundWell) -> Result<Vec<Zone>, Unfit> {
    let full_name = |typed: &String| Zone::full_name(typed, binder.tables.all_zones());
    let names = binder.options.zones.iter().map(full_name).collect::<Result<Vec<_>, _>>()?;
    let zones: Vec<Zone> = bound
        .zones
        .iter()
        .filter(|zone| names.iter().any(|name| zone.is_called(name)))
        .cloned()
        .collect();
    let absent: Vec<&str> = names
        .iter()
        .filter(|name| !zones.iter().any(|zone| zone.is_called(name)))
        .map(String::as_str)
        .collect();
    if !absent.is_empty() {
        let known: Vec<&str> = bound.zones.iter().map(|zone| zone.name.as_str()).collect();
        let error = Error::new(format!("the well has no zone {}", absent.join(" or ")))
            .remedy(format!("one of {}", known.join(", ")));
        if zones.is_empty() {
            return Err(Unfit::Lacking(error));
        }
        bound.warnings.push(error.on_one_line());
    }
    Ok(zones)
}
