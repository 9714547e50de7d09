//! The dip, azimuth and edges of a horizon.

use sondeo_sdk::model::seismic::{Bin, Horizon, Survey};

/// What the picks around one bin give. Each is NaN where they are too few.
pub(crate) struct Slope {
    /// For each metre or, without coordinates, for each line.
    pub(crate) dip: f64,
    /// The way in which the horizon deepens, clockwise from north.
    pub(crate) azimuth_deg: f64,
    pub(crate) edge: f64,
}

/// Dip is by central differences, and one-sided beside a gap. The edge needs all eight neighbours.
/// `moves_m` are those from one inline to the next, and from one crossline to the next.
pub(crate) fn slope(
    horizon: &Horizon,
    survey: &Survey,
    moves_m: Option<[[f64; 2]; 2]>,
    bin: Bin,
) -> Slope {
    let z = |lines: [i32; 2]| {
        horizon.picks.get(&survey.neighbour(bin, lines)).copied().unwrap_or(f64::NAN)
    };
    let change = |[inline, crossline]: [i32; 2]| {
        let [before, centre, after] = [-1, 0, 1].map(|way| z([way * inline, way * crossline]));
        [(after - before) / 2.0, after - centre, centre - before]
            .into_iter()
            .find(|change| !change.is_nan())
    };
    let is_line = survey.lines().map(|lines| lines.count == 1);
    let [by_inline, by_crossline] = [(0, [1, 0]), (1, [0, 1])]
        .map(|(axis, way)| change(way).unwrap_or(if is_line[axis] { 0.0 } else { f64::NAN }));
    let sobel = |at: &dyn Fn(i32, i32) -> f64| {
        [(-1, 1.0), (0, 2.0), (1, 1.0)]
            .iter()
            .map(|&(along, weight)| weight * (at(1, along) - at(-1, along)))
            .sum::<f64>()
    };
    let edge = sobel(&|a, b| z([a, b])).hypot(sobel(&|a, b| z([b, a])));
    let Some([up, across]) = moves_m else {
        return Slope { dip: by_inline.hypot(by_crossline), azimuth_deg: f64::NAN, edge };
    };
    let area = up[0] * across[1] - up[1] * across[0];
    let east = (by_inline * across[1] - by_crossline * up[1]) / area;
    let north = (by_crossline * up[0] - by_inline * across[0]) / area;
    let dip = east.hypot(north);
    Slope {
        dip,
        azimuth_deg: if dip > 0.0 {
            east.atan2(north).to_degrees().rem_euclid(360.0)
        } else {
            f64::NAN
        },
        edge,
    }
}
