//! `petrophysics.temperature`

use serde::Serialize;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{ByZone, Input, Job, Operation, Output, Parameter};

use crate::common::{WELL, new_curve, zoned};

const USUAL_GRADIENTS: std::ops::RangeInclusive<f64> = 10.0..=80.0;

const DESCRIPTION: &str = "\
Temperature rises with vertical depth below the datum: offshore, give --datum seabed. The gradient is \
--gradient, or else that which reaches --bottom at --total-depth. Those default to the header's BHT, \
and to the deepest selected row, with a warning. A logged bottom-hole temperature is usually some \
degrees under the formation's.";

#[derive(Serialize)]
struct Report {
    gradient: f64,
    deepest: f64,
}

pub(crate) fn declaration() -> Operation {
    let temperature = |name, help| Parameter::number(name, "degC", help).within(-60.0, 500.0);
    Operation::new("temperature", "Formation temperature from a gradient")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells").depth("m"))
        .parameter(temperature("surface", "The temperature at the datum").by_zone())
        .parameter(
            zoned("gradient", "degC/km", "The rise with depth").optional().within(0.0, 500.0),
        )
        .parameter(temperature("bottom", "The temperature at total depth").optional().by_zone())
        .parameter(
            zoned("total-depth", "m", "That depth: vertical, and below the datum")
                .optional()
                .above(0.0),
        )
        .output(Output::curves(WELL, "The well with its temperature").curve("TEMP", "degC"))
        .figure("gradient", "degC/km", "The mean down to the deepest row")
        .figure("deepest", "degC", "The temperature there")
        .example(
            "Below the seabed",
            "DEMO-1.las --surface 6 --gradient 33 --datum seabed -o temperature.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (depths, measured) = (well.vertical_depth()?, well.measured_depth()?);
    let [surface, gradient, bottom] =
        ["surface", "gradient", "bottom"].map(|name| job.number_by_zone(name, &well));
    let mut rows: Vec<usize> = (0..depths.len()).filter(|&row| depths[row] >= 0.0).collect();
    rows.sort_by(|&a, &b| measured[a].total_cmp(&measured[b]));
    let deepest = rows.iter().copied().max_by(|&a, &b| depths[a].total_cmp(&depths[b]));
    let deepest = deepest.ok_or_else(|| Error::new("no row lies below the datum"))?;
    if !gradient.has_gaps() && !bottom.at(deepest).is_nan() {
        return Err(Error::usage("--gradient and --bottom both set the gradient")
            .remedy("give one of them"));
    }
    let bottom = bottom.or(well.header_number(&["BHT", "MRT"], "degC").unwrap_or(f64::NAN));
    if gradient.has_gaps() && bottom.has_gaps() {
        return Err(Error::new("there is no gradient, and the header has no BHT with a unit")
            .remedy("give --gradient or --bottom"));
    }
    let total_depth = gradient.has_gaps().then(|| job.number_by_zone("total-depth", &well));
    if total_depth.as_ref().is_some_and(ByZone::has_gaps) {
        job.warn(format!(
            "{:.1} degC is taken to be at the deepest row, {:.1} m; give --total-depth if not",
            bottom.at(deepest),
            depths[deepest]
        ));
    }
    let total_depth = total_depth.map(|given| given.or(depths[deepest]));
    let (mut temperatures, mut above_m, mut rise) = (vec![f64::NAN; depths.len()], 0.0, 0.0);
    for row in rows {
        let per_m = match total_depth.as_ref().filter(|_| gradient.at(row).is_nan()) {
            Some(total_depth) => (bottom.at(row) - surface.at(row)) / total_depth.at(row),
            None => gradient.at(row) / 1e3,
        };
        rise += per_m * (depths[row] - above_m);
        (temperatures[row], above_m) = (surface.at(row) + rise, depths[row]);
    }
    let gradient = 1e3 * (temperatures[deepest] - surface.at(deepest)) / depths[deepest];
    if !USUAL_GRADIENTS.contains(&gradient) {
        job.warn(format!("a gradient of {gradient:.3} degC/km is unusual; check the units"));
    }
    job.report(&Report { gradient, deepest: temperatures[deepest] })?;
    let curve = new_curve("TEMP", "degC", "Formation temperature", temperatures);
    job.emit_curves(WELL, &well, std::slice::from_ref(&curve))?;
    job.emit_tracks(&well, "temperature", vec![Track::of([curve])])
}
