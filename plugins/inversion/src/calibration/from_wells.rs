//! The prior, the wavelet's scale and the shrinkage of the update, as fitted at wells.

use sondeo_numerics::{correlation, dot, fill_gaps, root_mean_square};

use super::{USUAL_SCATTER, USUAL_TRENDS, paired, trend};
use crate::forward::Forward;
use crate::lanes;
use crate::prior::Prior;
use crate::site::{Site, logarithms};

/// Fewer samples of log than these give no statistics.
const LEAST_SAMPLES: usize = 16;

/// A well's logs, and the site along its bore.
pub(crate) struct Tie<'a> {
    /// The logarithm of each property at each sample; NaN where it was not logged.
    pub(crate) logs: &'a [Vec<f64>],
    pub(crate) site: Site<'static>,
}

impl Tie<'_> {
    fn departures(&self, property: usize) -> Vec<f64> {
        self.logs[property]
            .iter()
            .zip(logarithms(&self.site.background[property]))
            .map(|(log, background)| log - background)
            .collect()
    }
}

/// The trends, scatter and continuity of the logs about the low-frequency model. Slopes that are given
/// are kept. `None` where the wells have too little log within the volumes.
pub(crate) fn prior_of_wells(
    ties: &[Tie<'_>],
    properties: usize,
    slopes: Option<[f64; 2]>,
) -> Option<Prior> {
    let all = |property| {
        ties.iter()
            .flat_map(|tie| tie.departures(property).into_iter().chain([f64::NAN]))
            .collect::<Vec<f64>>()
    };
    let zp_departures = all(0);
    let ((earlier, later), size) = (
        paired(zp_departures.get(1..)?, &zp_departures),
        root_mean_square(zp_departures.iter().copied()),
    );
    let mut prior = Prior {
        trends: slopes.unwrap_or(USUAL_TRENDS),
        scatter: USUAL_SCATTER.map(|usual| usual * size / USUAL_SCATTER[0]),
        continuity: Some(correlation(&earlier, &later))
            .filter(|link| earlier.len() >= LEAST_SAMPLES && link.is_finite())?
            .clamp(0.0, 0.9),
    };
    for property in 1..properties {
        let (x, y) = paired(&zp_departures, &all(property));
        if let Some([slope, _]) = trend(&x, &y).filter(|_| x.len() >= LEAST_SAMPLES) {
            let slope = slopes.map_or(slope, |slopes| slopes[property - 1]);
            prior.trends[property - 1] = slope;
            // A log that was computed from the sonic lies on its trend, and the rock does not.
            prior.scatter[property] = root_mean_square(x.iter().zip(y).map(|(x, y)| y - slope * x))
                .max(prior.scatter[property] / 4.0);
        }
    }
    Some(prior)
}

/// What the wells' synthetics are best multiplied by, and their correlation with the traces. A property that was not logged follows its trend.
pub(crate) fn scale_of_wells(forward: &Forward, ties: &[Tie<'_>], trends: [f64; 2]) -> [f64; 2] {
    let (mut recorded, mut synthetic, mut trace) = (Vec::new(), Vec::new(), Vec::new());
    for tie in ties {
        let (zp_departures, slopes) = (tie.departures(0), [1.0, trends[0], trends[1]]);
        let earth = |property: usize| {
            let off_trend: Vec<f64> = tie
                .departures(property)
                .iter()
                .zip(&zp_departures)
                .map(|(departure, zp)| departure - slopes[property] * zp)
                .collect();
            let parts = fill_gaps(&logarithms(&tie.site.background[property]))
                .into_iter()
                .zip(fill_gaps(&zp_departures))
                .zip(fill_gaps(&off_trend));
            parts
                .map(|((background, zp), off)| {
                    background + slopes[property] * zp + if off.is_nan() { 0.0 } else { off }
                })
                .collect::<Vec<f64>>()
        };
        let earth: Vec<Vec<f64>> = (0..forward.properties).map(earth).collect();
        let model = lanes::broadcast(
            (0..forward.samples).flat_map(|sample| earth.iter().map(move |log| log[sample])),
        );
        for (angle, seismic) in tie.site.seismic.iter().enumerate() {
            forward.apply(angle, &model, &mut Vec::new(), &mut trace);
            for sample in (0..forward.samples)
                .filter(|&sample| !zp_departures[sample].is_nan() && !seismic[sample].is_nan())
            {
                recorded.push(f64::from(seismic[sample]));
                synthetic.push(trace[sample].0[0]);
            }
        }
    }
    [through_zero(&synthetic, &recorded), correlation(&recorded, &synthetic)]
}

/// The slope of y against x, through the origin.
fn through_zero(x: &[f64], y: &[f64]) -> f64 {
    let (x, y) = paired(x, y);
    dot(&x, &y) / dot(&x, &x)
}

/// How changes that were solved for at wells compare with the logs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WellMisfit {
    /// What [`shrink`](crate::restraint::shrink) should keep of them.
    pub(crate) shares: [f64; 3],
    /// The RMS error of each logarithm after that; NaN where it was not logged.
    pub(crate) errors: [f64; 3],
}

impl WellMisfit {
    /// `changes` has each property, one well after another.
    pub(crate) fn of(
        ties: &[Tie<'_>],
        changes: &[Vec<f64>],
        trends: [f64; 2],
        may_shrink: bool,
    ) -> Self {
        let logged: Vec<Vec<f64>> = (0..changes.len())
            .map(|property| ties.iter().flat_map(|tie| tie.departures(property)).collect())
            .collect();
        let mut well_misfit = Self { shares: [1.0; 3], errors: [f64::NAN; 3] };
        for (property, slope) in
            [0.0, trends[0], trends[1]].into_iter().enumerate().take(changes.len())
        {
            let [wanted, found] = [&logged[..], changes].map(|all| {
                all[property]
                    .iter()
                    .zip(&all[0])
                    .map(|(departure, zp)| departure - slope * zp)
                    .collect::<Vec<f64>>()
            });
            let share = Some(through_zero(&found, &wanted))
                .filter(|share| may_shrink && share.is_finite())
                .map_or(well_misfit.shares[0], |share| share.clamp(0.0, 1.0));
            well_misfit.shares[property] = share;
            let kept = found
                .iter()
                .zip(&changes[0])
                .map(|(off_trend, zp)| share * off_trend + slope * well_misfit.shares[0] * zp);
            well_misfit.errors[property] =
                root_mean_square(kept.zip(&logged[property]).map(|(kept, logged)| kept - logged));
        }
        well_misfit
    }

    /// The RMS of the errors of ln Zp and ln Zs.
    pub(crate) fn error(&self) -> f64 {
        root_mean_square(self.errors[..2].iter().copied())
    }
}
