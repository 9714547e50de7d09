//! `rock-physics.backus`

use sondeo_numerics::percentile;
use sondeo_physics::{Medium, backus};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output};

use crate::common::*;

const DESCRIPTION: &str = "\
Over a window centred on each row, the P-wave and shear moduli are averaged harmonically, and density \
arithmetically: what a vertical wave much longer than the beds sees. A third of the shortest \
wavelength is a usual window. Rows that lack a log stay null, and count for nothing.";

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Wells with a sonic and density")
        .depth("m")
        .curve(VP, "m/s")
        .or_predicted();
    let output = Output::curves(WELL, "The well with the averaged logs");
    Operation::new("backus", "Bring logs to the scale of seismic")
        .described(DESCRIPTION)
        .input(
            wells.curve(DENSITY, "g/cm3").or_predicted().optional_curve(VS, "m/s").or_predicted(),
        )
        .parameter(zoned("window", "m", "Its whole vertical length", "10").above(0.0))
        .output(
            output
                .curve("VP_BACKUS", "m/s")
                .curve("VS_BACKUS", "m/s")
                .curve("RHOB_BACKUS", "g/cm3"),
        )
        .example("Over fifteen metres", "DEMO-1.las --window 15m -o backus.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (depths, window, [vp, vs, density]) = (
        well.vertical_depth()?,
        job.number_by_zone("window", &well),
        [VP, VS, DENSITY].map(|family| positive(&well, family)),
    );
    let mut sorted: Vec<usize> = (0..depths.len()).filter(|&row| depths[row].is_finite()).collect();
    sorted.sort_by(|&a, &b| depths[a].total_cmp(&depths[b]));
    let step =
        percentile(sorted.windows(2).map(|pair| depths[pair[1]] - depths[pair[0]]), 50.0).max(1e-9);
    // Each wave is averaged as the P wave of a fluid, so that a gap in one log leaves the other whole.
    let averaged = |row: usize, velocity: &dyn Fn(usize) -> f64| {
        let reach = (window.at(row) + step) / 2.0;
        let first = sorted.partition_point(|&other| depths[other] <= depths[row] - reach);
        let near = sorted[first..].iter().take_while(|&&other| depths[other] < depths[row] + reach);
        let layers = near.map(|&other| {
            (
                (reach - (depths[other] - depths[row]).abs()).min(step),
                Medium::from_velocities(velocity(other), 0.0, density(other)),
            )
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
    let all = [
        (VP, velocity_curve("VP_BACKUS", column(&p, Medium::vp))),
        (VS, velocity_curve("VS_BACKUS", column(&s, Medium::vp))),
        (DENSITY, new_curve("RHOB_BACKUS", "g/cm3", column(&p, |layer| layer.density))),
    ];
    let logged = all.into_iter().filter(|(family, _)| well.optional_curve(family).is_some());
    let (families, curves): (Vec<&str>, Vec<Curve>) = logged
        .map(|(family, curve)| {
            (family, inheriting(curve.described("Backus average"), &well, &[family, DENSITY]))
        })
        .unzip();
    job.emit_curves(WELL, &well, &curves)?;
    job.emit_tracks(&well, "Backus average", overlays(&well, families.into_iter().zip(&curves)))
}
