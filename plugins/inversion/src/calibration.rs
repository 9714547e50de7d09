//! How much to trust the data and the low-frequency model: from wells, or else from those two themselves.

mod from_data;
mod from_wells;

use sondeo_numerics::{least_squares, standard_deviation};

pub(crate) use self::from_data::{likeliest_noise_ratio, unexplained_noise};
pub(crate) use self::from_wells::{Tie, WellMisfit, prior_of_wells, scale_of_wells};
use crate::band::Band;
use crate::forward::Live;
use crate::prior::Prior;
use crate::site::{Site, logarithms};

/// Typical of clastic rock: where nothing better is known.
pub(crate) const USUAL_TRENDS: [f64; 2] = [1.3, 0.15];
pub(crate) const USUAL_SCATTER: [f64; 3] = [0.1, 0.05, 0.02];
/// A slope from the low-frequency model outside these tells of its making, not of rock.
const PLAUSIBLE_TRENDS: [[f64; 2]; 2] = [[0.7, 2.0], [0.0, 0.5]];
/// Nor does a low-frequency model tell of a trend whose ln Zp varies by less.
const LEAST_VARIATION: f64 = 0.02;
/// Even clean data miss a linear, convolutional model by about this share of their RMS.
pub(crate) const LEAST_NOISE: f64 = 0.1;

/// The samples of x and of y at which neither is missing.
pub(crate) fn paired(x: &[f64], y: &[f64]) -> (Vec<f64>, Vec<f64>) {
    x.iter().zip(y).filter(|(x, y)| !(*x + *y).is_nan()).unzip()
}

/// The slope and intercept of y against x; `None` with too few pairs, or where x does not vary.
pub(crate) fn trend(x: &[f64], y: &[f64]) -> Option<[f64; 2]> {
    let (x, y) = paired(x, y);
    least_squares(&[&x], &y).map(|fit| [fit.slopes[0], fit.intercept])
}

pub(crate) fn trends_of_background(sites: &[Site<'_>]) -> [f64; 2] {
    let all = |property: usize| {
        sites
            .iter()
            .filter_map(|site| site.background.get(property))
            .flat_map(|background| logarithms(background))
            .collect::<Vec<_>>()
    };
    [0, 1].map(|other| {
        let ((x, y), [low, high]) = (paired(&all(0), &all(other + 1)), PLAUSIBLE_TRENDS[other]);
        let slope = trend(&x, &y).map(|[slope, _]| slope).filter(|slope| {
            (low..=high).contains(slope) && standard_deviation(&x) > LEAST_VARIATION
        });
        slope.unwrap_or(USUAL_TRENDS[other])
    })
}

/// The RMS of the traces that an earth with this prior gives.
pub(crate) fn expected_signal(gram: &Band, properties: usize, usual: &Live, prior: &Prior) -> f64 {
    // All rows of one property have the same covariances with what comes before.
    let earlier = |property: usize| {
        let row = gram.reach[0].next_multiple_of(properties) + property;
        (0..=gram.reach[0])
            .map(|lag| {
                prior.covariance(properties, [row, row - lag]) * if lag == 0 { 1.0 } else { 2.0 }
            })
            .collect::<Vec<f64>>()
    };
    let covariances: Vec<Vec<f64>> = (0..properties).map(earlier).collect();
    let sum: f64 = (0..gram.size)
        .flat_map(|row| gram.row(row).iter().rev().zip(&covariances[row % properties]))
        .map(|(a, b)| a * b)
        .sum();
    (sum / usual.iter().flatten().filter(|is_live| **is_live).count() as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;
    use crate::lanes;
    use crate::system::tests::{PRIOR, layer};
    use crate::system::{Batch, System};

    #[test]
    fn the_reference_trend() {
        let [zp, zs] = [[7232.03, 12998.0, 9513.18, 11024.0], [3452.19, 6988.11, 5356.11, 5181.0]]
            .map(|values| values.map(f64::ln));
        assert_close(trend(&zp, &zs).unwrap(), &[1.120_537, -1.782_156], 1e-6);
        let along = |slope: f64, level: f64| [0.0, 1.0].map(|step| level.ln() + slope * step);
        assert_close(
            [(1.3, 3600.0), (0.15, 2.4)]
                .map(|(slope, level)| trend(&along(1.0, 7200.0), &along(slope, level)).unwrap()[1]),
            &[-3.357_698, -0.456_807],
            1e-6,
        );
    }

    #[test]
    fn an_earth_drawn_from_the_prior_gives_back_its_prior_scale_and_noise() {
        let ((forward, blank), usual, mut random) =
            (layer(&[7.5, 20.5, 35.5], 3), vec![vec![true; 101]; 3], Random::new(5));
        let gram = forward.gram(&usual);
        let noise = 0.4 * expected_signal(&gram, 3, &usual, &PRIOR);
        let mut draw = || {
            let steps = (0..101).map(|_| PRIOR.scatter.map(|scatter| scatter * random.normal()));
            let model: Vec<f64> =
                steps.flat_map(|[p, s, d]| [p, 1.3 * p + s, 0.15 * p + d]).collect();
            let mut shoot = |angle| {
                let mut trace = Vec::new();
                forward.apply(angle, &lanes::broadcast(model.clone()), &mut Vec::new(), &mut trace);
                trace
                    .iter()
                    .map(|row| (50.0 * (row.0[0] + noise * random.normal())) as f32)
                    .collect()
            };
            let logs: Vec<Vec<f64>> = (0..3)
                .map(|property| {
                    (0..101)
                        .map(|sample| {
                            model[3 * sample + property]
                                + f64::from(blank.background[property][0]).ln()
                        })
                        .collect()
                })
                .collect();
            (
                Site {
                    seismic: (0..3).map(&mut shoot).collect(),
                    background: blank.background.clone(),
                },
                logs,
            )
        };
        let (sites, logs): (Vec<_>, Vec<_>) = (0..64).map(|_| draw()).unzip();
        assert_close(
            [likeliest_noise_ratio(&forward, (&gram, &usual), &PRIOR, &sites, 50.0)],
            &[0.4],
            1e-9,
        );

        let ties: Vec<Tie<'_>> =
            sites.into_iter().zip(&logs).map(|(site, logs)| Tie { logs, site }).collect();
        let prior = prior_of_wells(&ties, 3, None).unwrap();
        assert_close([&prior.trends[..], &[prior.continuity]].concat(), &[1.3, 0.15, 0.0], 0.03);
        assert_close(prior.scatter, &PRIOR.scatter, 0.003);
        assert_close([scale_of_wells(&forward, &ties, PRIOR.trends)[0]], &[50.0], 1.0);

        let (mut batch, some) =
            (Batch::default(), ties[..32].iter().map(|tie| tie.site.clone()).collect::<Vec<_>>());
        batch.load(&forward, &usual, &some, 50.0);
        System::new(&gram, PRIOR.damping(&forward, noise / 4.0))
            .unwrap()
            .solve(&forward, &mut batch);
        batch.explain(&forward);
        assert_close([unexplained_noise(&forward, &usual, &batch) / noise], &[1.0], 0.15);

        let doubled: Vec<Vec<f64>> = (0..3)
            .map(|property| {
                logs.iter()
                    .flat_map(|logs| &logs[property])
                    .map(|log| 2.0 * (log - f64::from(blank.background[property][0]).ln()))
                    .collect()
            })
            .collect();
        let well_misfit = WellMisfit::of(&ties, &doubled, PRIOR.trends, true);
        assert_close(
            [well_misfit.shares, well_misfit.errors].concat(),
            &[0.5, 0.5, 0.5, 0.0, 0.0, 0.0],
            1e-9,
        );
    }
}
