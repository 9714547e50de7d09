//! The times or depths of a horizon or of fault sticks, brought to a volume's vertical axis.

use std::path::Path;

use sondeo_formats::Loaded;
use sondeo_model::seismic::Outline;
use sondeo_model::{Curve, Domain, Error, Result, VerticalAxis, standard_unit};

use crate::data::paths::{file_name, stem};

/// A horizon with no unit is in seconds if it stays under this, on a volume that runs past the other.
const LATEST_SECONDS: f64 = 15.0;
const SHORTEST_VOLUME_MS: f64 = 100.0;

/// The `z` column of a file, positive downward and in the unit of the first of these volumes that
/// shares its domain. It fails if none does. With no volume, only its sign is settled.
pub(crate) fn levels_on(z: &Curve, file: &Path, volumes: &[&Outline]) -> Result<Loaded<Curve>> {
    let domain = VerticalAxis::of_surface(z).domain;
    let Some(first) = volumes.first() else { return Ok(downward(z, domain)) };
    let suits =
        |volume: &&&Outline| [Domain::Unknown, volume.vertical_axis().domain].contains(&domain);
    let volume = volumes.iter().find(suits).ok_or_else(|| other_domain(z, domain, file, first))?;
    let (unit, mut warnings) = (&volume.unit, Vec::new());
    let has_unit = standard_unit(&z.unit) != Some("");
    let mut levels = match z.converted_to(unit) {
        Some(converted) => converted,
        // Placing it on the volume says what is wrong with its unit.
        None if has_unit => return Ok(Loaded::new(z.clone(), warnings)),
        None => z.clone(),
    };
    let named = Domain::named_by(&stem(file));
    if domain == Domain::Unknown
        && ![Domain::Unknown, volume.vertical_axis().domain].contains(&named)
    {
        warnings.push(format!(
            "its name speaks of {}, but it states no unit and is taken to be in {unit}, like the volume; --unit {}=UNIT settles it",
            word(named),
            heading(z)
        ));
    }
    let range = levels.summary();
    let (largest, samples) = (range.max.max(-range.min), volume.samples);
    let within = |levels: &Curve, factor: f64| {
        let values = levels.numbers().unwrap_or_default().iter();
        values.filter(|&value| (samples.first..=samples.last()).contains(&(factor * value))).count()
    };
    let fits = |size: f64| within(&levels, size) + within(&levels, -size) > 0;
    let may_be_seconds = !has_unit && unit == "ms" && largest > 0.0 && largest < LATEST_SECONDS;
    if may_be_seconds && fits(1000.0) && (samples.last() > SHORTEST_VOLUME_MS || !fits(1.0)) {
        levels = times(&levels, 1000.0);
        levels.unit.clone_from(unit);
        if domain == Domain::Unknown {
            warnings.push(format!(
                "{0} has no unit, and is taken to be in seconds; --unit {0}=UNIT settles it",
                heading(z)
            ));
        }
    }
    let [as_it_stands, turned] = [1.0, -1.0].map(|sign| within(&levels, sign));
    let is_negative = range.sum < 0.0;
    let is_turned = match is_elevation(z) {
        true => turned > 0 && turned >= as_it_stands,
        false => is_negative && turned > as_it_stands,
    };
    // Only a volume that starts above its datum has room for both readings.
    if is_negative && !is_elevation(z) && as_it_stands.min(turned) > 0 && 2 * as_it_stands >= turned
    {
        let reading =
            if is_turned { "counted negative downward" } else { "above the volume's datum" };
        warnings.push(format!(
            "its values are negative and fit the volume with either sign; they are taken to be {reading}. A column named Elevation is always counted negative downward"
        ));
    }
    Ok(Loaded::new(if is_turned { times(&levels, -1.0) } else { levels }, warnings))
}

/// A surface that is negative throughout, counted positive downward.
fn downward(z: &Curve, domain: Domain) -> Loaded<Curve> {
    let range = z.summary();
    if !(range.max <= 0.0 && range.min < 0.0) {
        return Loaded::new(z.clone(), Vec::new());
    }
    // Depths may truly lie above their datum.
    let warning = (domain != Domain::TwoWayTime && !is_elevation(z)).then(|| {
        format!("{} is negative throughout, so it is taken to be counted negative downward, and its sign is turned", heading(z))
    });
    Loaded::new(times(z, -1.0), Vec::from_iter(warning))
}

fn other_domain(z: &Curve, domain: Domain, file: &Path, volume: &Outline) -> Error {
    let (theirs, ours) = (word(domain), word(volume.vertical_axis().domain));
    let evidence = if z.unit.is_empty() { &z.description } else { &z.unit };
    Error::new(format!(
        "{} is in {theirs}, as `{evidence}` shows, and the volume is in {ours} ({})",
        file_name(file),
        volume.unit
    ))
    .remedy(format!(
        "give one that was picked in {ours}. If it is mislabelled, add --unit {}={}; if the volume is, add --domain {theirs}",
        heading(z),
        volume.unit
    ))
}

fn word(domain: Domain) -> &'static str {
    if domain == Domain::TwoWayTime { "time" } else { "depth" }
}

/// The column's name in its file, as a shell takes it.
fn heading(z: &Curve) -> String {
    let name = z.description.split(" (").next().filter(|name| !name.is_empty()).unwrap_or(&z.name);
    match name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c)) {
        true => name.to_owned(),
        false => format!("'{}'", name.replace('\'', r"'\''")),
    }
}

fn is_elevation(z: &Curve) -> bool {
    z.description.to_lowercase().contains("elev")
}

fn times(levels: &Curve, factor: f64) -> Curve {
    let values = levels.numbers().unwrap_or_default().iter();
    levels.with_numbers(values.map(|value| value * factor + 0.0).collect())
}
