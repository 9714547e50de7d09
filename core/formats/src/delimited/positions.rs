//! Checks that positions can be map coordinates.

use sondeo_model::{Error, Result, map, short_number};

use super::depth::values;
use super::role::{self, EASTING, NORTHING};
use super::{Sheet, excerpt};

/// No map grid reaches this far, in metres or in feet.
const MAX_COORDINATE: f64 = 1e9;

/// Fails if the eastings or northings are too large for a map. Warns if they have no unit and look
/// like longitudes and latitudes.
pub(super) fn check(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<()> {
    let [Ok(Some(x)), Ok(Some(y))] = [EASTING, NORTHING].map(|role| role.numeric_column(sheet))
    else {
        return Ok(());
    };
    for column in [x, y] {
        if let Some(row) = values(column).iter().position(|value| value.abs() > MAX_COORDINATE) {
            let (name, value) = (excerpt(&column.name), short_number(values(column)[row], 10));
            return Err(Error::new(format!("{value} in {name} is too large for a map coordinate"))
                .at_line(sheet.lines[row])
                .remedy(match sheet.is_renamed {
                    true => "correct --columns, or leave it out".to_owned(),
                    false => format!("if it means missing, give --null {}", values(column)[row]),
                }));
        }
    }
    if x.unit.is_empty() && y.unit.is_empty() && look_like_degrees(values(x), values(y)) {
        warnings.push(format!(
            "its coordinates look like degrees, but are taken as metres; if they are degrees, \
             project them onto a map grid first, and if they are metres, give {} {}",
            role::unit_flag(&x.name, "m"),
            role::unit_flag(&y.name, "m")
        ));
    }
    Ok(())
}

/// Whether the positions fit on the globe and are unlike those of a local grid in metres, which lie
/// round or beside its origin, or else span tens of metres and are given to the centimetre at best.
fn look_like_degrees(x: &[f64], y: &[f64]) -> bool {
    const LEAST_SITE_M: f64 = 10.0;
    if x.iter().chain(y).any(|value| value.abs() > 360.0) {
        return false;
    }
    let Some(bounds) = map::bounds(x.iter().zip(y).map(|(&x, &y)| [x, y])) else { return false };
    let reach = bounds.map(|[low, high]| low.abs().max(high.abs()));
    // Either column may be the latitude.
    if reach[0].min(reach[1]) > 90.0 {
        return false;
    }
    let length = |[east, north]: [f64; 2]| east.hypot(north);
    let diagonal = length(bounds.map(|[low, high]| high - low));
    let from_origin = length(bounds.map(|[low, high]| low.max(-high).max(0.0)));
    let is_fine = |value: &f64| (value * 100.0 - (value * 100.0).round()).abs() > 1e-6;
    from_origin > diagonal / 2.0 && (diagonal < LEAST_SITE_M || x.iter().chain(y).any(is_fine))
}
