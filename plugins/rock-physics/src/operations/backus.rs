//! `rock-physics.backus`

use sondeo_numerics::{Depths, Layers, Weighted, interpolate};
use sondeo_physics::{Medium, backus};
use sondeo_sdk::model::plot::Line;
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, WellInput};

use crate::common::*;

const DESCRIPTION: &str = "\
Over a window centred on each row, the P-wave and shear moduli are averaged harmonically, and density \
arithmetically: what a vertical wave much longer than the beds sees. Each row weighs by its thickness. With --frequency, the window \
is a tenth of the wavelength at the mean Vp. Gamma ray takes the plain mean. Rows that lack a log stay null, and count for \
nothing. With --checkshots, their interval velocity is plotted over the result.";

const GAMMA_RAY: &str = "gamma-ray";

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Wells with a sonic and density")
        .depth("m")
        .check_shots()
        .optional_curve(GAMMA_RAY, "gAPI")
        .curve(VP, "m/s")
        .or_predicted();
    let output = Output::curves(WELL, "The well with the averaged logs");
    Operation::new("backus", "Bring logs to the scale of seismic")
        .described(DESCRIPTION)
        .input(
            wells.curve(DENSITY, "g/cm3").or_predicted().optional_curve(VS, "m/s").or_predicted(),
        )
        .parameter(zoned("window", "m", "Its whole vertical length", "10").above(0.0))
        .parameter(
            Parameter::number(
                "frequency",
                "Hz",
                "The seismic's peak frequency, in place of --window",
            )
            .optional()
            .within(1.0, 1000.0),
        )
        .output(
            output
                .curve("VP_BACKUS", "m/s")
                .curve("VS_BACKUS", "m/s")
                .curve("RHOB_BACKUS", "g/cm3")
                .curve("GR_BACKUS", "gAPI"),
        )
        .figure("window", "m", "That which --frequency gives")
        .example("Over fifteen metres", "DEMO-1.las --window 15m -o backus.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let depths = well.vertical_depth()?;
    let window = job.number_by_zone("window", &well);
    let [vp, vs, density] = [VP, VS, DENSITY].map(|family| positive(&well, family));
    let beds = Layers::new(depths);
    let mean_vp = beds.weigh(0..depths.len(), vp).mean();
    let by_frequency =
        job.optional_number("frequency").map(|hertz| M_PER_KM * mean_vp / hertz / 10.0);
    by_frequency.iter().try_for_each(|window| {
        job.report(&std::collections::BTreeMap::from([("window", window)]))
    })?;
    // The rows in a row's window, each with its thickness there.
    let around = |row: usize| {
        let reach = by_frequency.unwrap_or(window.at(row)) / 2.0;
        let near = (!depths[row].is_nan())
            .then(|| beds.overlaps(depths[row] - reach, depths[row] + reach));
        near.into_iter().flatten().map(|(other, thickness)| (thickness, other))
    };
    // Each wave is averaged as the P wave of a fluid, so that a gap in one log leaves the other whole.
    let averaged = |row: usize, velocity: &dyn Fn(usize) -> f64| {
        let layers = around(row).map(|(thickness, other)| {
            (thickness, Medium::from_velocities(velocity(other), 0.0, density(other)))
        });
        let mut layers: Vec<(f64, Medium)> =
            layers.filter(|(_, layer)| !layer.bulk.is_nan()).collect();
        let thickness: f64 = layers.iter().map(|(share, _)| share).sum();
        layers.iter_mut().for_each(|(share, _)| *share /= thickness);
        (!(velocity(row) + density(row) + depths[row]).is_nan()).then(|| backus(&layers))
    };
    let [p, s] = [vp, vs]
        .map(|velocity| (0..depths.len()).map(|row| averaged(row, &velocity)).collect::<Vec<_>>());
    let column = |layers: &[Option<Medium>], of: fn(Medium) -> f64| {
        layers.iter().map(|layer| layer.map_or(f64::NAN, of)).collect::<Vec<_>>()
    };
    let gamma = well.optional_curve(GAMMA_RAY).unwrap_or_default();
    let mean_gamma = |row: usize| {
        let known = around(row).filter(|_| !gamma[row].is_nan());
        Weighted::mean_of(known.map(|(thickness, other)| (gamma[other], thickness)))
    };
    let all = [
        (VP, velocity_curve("VP_BACKUS", column(&p, Medium::vp))),
        (VS, velocity_curve("VS_BACKUS", column(&s, Medium::vp))),
        (DENSITY, new_curve("RHOB_BACKUS", "g/cm3", column(&p, |layer| layer.density))),
        (GAMMA_RAY, new_curve("GR_BACKUS", "gAPI", (0..gamma.len()).map(mean_gamma))),
    ];
    let logged = all.into_iter().filter(|(family, _)| well.optional_curve(family).is_some());
    let (families, curves): (Vec<&str>, Vec<Curve>) = logged
        .map(|(family, curve)| {
            // The velocities are averaged as moduli, and so depend on density too.
            let sources = if family == GAMMA_RAY { &[family][..] } else { &[family, DENSITY] };
            (family, derived_from(curve.described("Backus average"), &well, sources))
        })
        .unzip();
    job.emit_curves(WELL, &well, &curves)?;
    let mut tracks = overlays(&well, families.into_iter().zip(&curves));
    tracks[0].lines.extend(between_shots(&well)?.map(Line::of));
    job.emit_tracks(&well, "Backus average", tracks)
}

/// The check-shots' vertical interval velocity in m/s at each row, or `None` with fewer than two shots.
fn between_shots(well: &WellInput<'_>) -> Result<Option<Curve>> {
    let (shots, measured) = (well.check_shots(), Depths::new(well.measured_depth()?));
    let vertical = well.vertical_depth()?;
    let vertical: Vec<f64> = measured.rows.iter().map(|&row| vertical[row]).collect();
    let velocity = |&depth_m: &f64| {
        let below = shots.partition_point(|shot| shot[0] <= depth_m);
        let (Some(upper), Some(lower)) = (shots.get(below.wrapping_sub(1)), shots.get(below))
        else {
            return f64::NAN;
        };
        // The log gives the bore's slope only where it runs.
        let ends =
            [upper[0].max(measured.sorted[0]), lower[0].min(measured.sorted[vertical.len() - 1])];
        let [top, base] = ends.map(|along| interpolate(&measured.sorted, &vertical, along));
        2e3 * (base - top) / (ends[1] - ends[0]) * (lower[0] - upper[0]) / (lower[1] - upper[1])
    };
    let values = well.measured_depth()?.iter().map(velocity);
    Ok((shots.len() > 1).then(|| new_curve("VP_CHECKSHOTS", "m/s", values)))
}
