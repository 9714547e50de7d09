//! The ways to predict shear velocity, and to fit those that have constants.

use serde::{Deserialize, Serialize};
use sondeo_numerics::{least_squares, percentile, root};
use sondeo_physics::Medium;

use crate::inclusions::{Pore, dry_frame, time_average};
use crate::rock::{Lithology, Rock};

/// The coefficients of 1, Vp and Vp² in Greenberg and Castagna's (1992) brine-filled rocks.
const SANDSTONE: [f64; 3] = [-0.85588, 0.80416, 0.0];
const LIMESTONE: [f64; 3] = [-1.03049, 1.01677, -0.05508];
const DOLOMITE: [f64; 3] = [-0.07775, 0.58321, 0.0];
const SHALE: [f64; 3] = [-0.86735, 0.76969, 0.0];
/// Below this porosity in v/v, a sample's exponents are mostly noise, and its fluid hardly matters.
const MIN_POROSITY: f64 = 0.02;
/// The range of pore aspect ratios that matching Vp may reach.
const ASPECTS: [f64; 2] = [0.003, 0.95];
/// The lowest possible Vp/Vs. Below it the bulk modulus would not be positive.
pub(crate) const MIN_VPVS: f64 = 1.155;

/// A way to predict Vs, with its constants for velocities in km/s. Model files store it under these names.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "kebab-case")]
pub(crate) enum Predictor {
    /// Castagna, Batzle and Eastwood (1985).
    Mudrock,
    GreenbergCastagna,
    /// Castagna's regression on porosity and clay.
    PorosityClay,
    XuWhite {
        sand_aspect: f64,
        clay_aspect: f64,
        match_vp: bool,
    },
    Sun {
        gamma_k: f64,
        gamma_mu: f64,
        match_vp: bool,
    },
    Regional {
        intercept: f64,
        slope: f64,
    },
    /// A parabola, with the coefficients of 1, Vp and Vp².
    Quadratic {
        coefficients: [f64; 3],
    },
    /// A multilinear regression, with the coefficients of 1, Vp, density in g/cm³ and neutron porosity in v/v.
    MultiLog {
        coefficients: [f64; 4],
    },
}

fn polynomial([constant, slope, curvature]: [f64; 3], vp: f64) -> f64 {
    Some(constant + vp * (slope + vp * curvature)).filter(|&vs| vs > 0.0).unwrap_or(f64::NAN)
}

impl Predictor {
    /// Xu and White's model with the default aspect ratios.
    pub(crate) const fn xu_white(match_vp: bool) -> Self {
        Self::XuWhite { sand_aspect: 0.12, clay_aspect: 0.03, match_vp }
    }

    /// The method's name, as `--method` and `--match-vp` give it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mudrock => "mudrock",
            Self::GreenbergCastagna => "greenberg-castagna",
            Self::PorosityClay => "porosity-clay",
            Self::XuWhite { match_vp: false, .. } => "xu-white",
            Self::XuWhite { .. } => "xu-white --match-vp",
            Self::Sun { match_vp: false, .. } => "sun",
            Self::Sun { .. } => "sun --match-vp",
            Self::Regional { .. } => "regional",
            Self::Quadratic { .. } => "quadratic",
            Self::MultiLog { .. } => "multi-log",
        }
    }

    /// The predicted Vs in km/s. It is NaN where the method has no answer, or the answer makes Vp/Vs impossible.
    pub(crate) fn vs(self, rock: &Rock) -> f64 {
        let vs = match self {
            Self::Mudrock => {
                with_fluid_in_situ(rock, |vp| polynomial([-1.36 / 1.16, 1.0 / 1.16, 0.0], vp))
            }
            Self::GreenbergCastagna => with_fluid_in_situ(rock, |vp| greenberg_castagna(rock, vp)),
            Self::Regional { intercept, slope } => {
                with_fluid_in_situ(rock, |vp| polynomial([intercept, slope, 0.0], vp))
            }
            Self::Quadratic { coefficients } => {
                with_fluid_in_situ(rock, |vp| polynomial(coefficients, vp))
            }
            Self::MultiLog { coefficients: [constant, vp, density, neutron] } => {
                constant + vp * rock.vp + density * rock.density + neutron * rock.neutron
            }
            Self::PorosityClay => porosity_clay(rock.porosity, rock.shale)[1],
            Self::XuWhite { sand_aspect, clay_aspect, match_vp } => {
                xu_white(rock, [sand_aspect, clay_aspect], match_vp)
            }
            Self::Sun { gamma_k, gamma_mu, match_vp } => sun(rock, [gamma_k, gamma_mu], match_vp),
        };
        if vs > 0.0 && (rock.vp.is_nan() || rock.vp > MIN_VPVS * vs) { vs } else { f64::NAN }
    }

    /// Fits every method with constants to these rocks' measured Vs, omitting those that the data do not determine.
    pub(crate) fn fitted(rocks: &[Rock]) -> Vec<Self> {
        let wet: Vec<[f64; 2]> = rocks.iter().map(with_brine).collect();
        let line = regression(wet.iter().map(|&[vp, vs]| [vs, vp]))
            .map(|[intercept, slope]| Self::Regional { intercept, slope });
        let curve = regression(wet.iter().map(|&[vp, vs]| [vs, vp, vp * vp]))
            .map(|coefficients| Self::Quadratic { coefficients });
        let logs =
            regression(rocks.iter().map(|rock| [rock.vs, rock.vp, rock.density, rock.neutron]))
                .map(|coefficients| Self::MultiLog { coefficients });
        let [gamma_k, gamma_mu] = [0, 1]
            .map(|which| percentile(rocks.iter().map(|rock| sun_exponents(rock)[which]), 50.0));
        let suns = [false, true].map(|match_vp| {
            (gamma_k + gamma_mu).is_finite().then_some(Self::Sun { gamma_k, gamma_mu, match_vp })
        });
        [line, curve, logs].into_iter().chain(suns).flatten().collect()
    }
}

/// The intercept and slopes that predict the first value of each row from the others, or `None` if they are collinear.
fn regression<const N: usize>(rows: impl Iterator<Item = [f64; N]>) -> Option<[f64; N]> {
    let rows: Vec<[f64; N]> =
        rows.filter(|row| row.iter().all(|value| value.is_finite())).collect();
    let columns: [Vec<f64>; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column]).collect());
    let fit =
        least_squares(&columns[1..].iter().map(Vec::as_slice).collect::<Vec<_>>(), &columns[0])?;
    [vec![fit.intercept], fit.slopes].concat().try_into().ok()
}

/// Vp and Vs in km/s of brine-filled sand and shale, from porosity and clay volume in v/v.
fn porosity_clay(porosity: f64, clay: f64) -> [f64; 2] {
    [5.81 - 9.42 * porosity - 2.21 * clay, 3.89 - 7.07 * porosity - 2.04 * clay]
}

fn greenberg_castagna(rock: &Rock, vp: f64) -> f64 {
    let grains = match rock.lithology {
        Lithology::Sandstone => SANDSTONE,
        Lithology::Limestone => LIMESTONE,
        Lithology::Dolomite => DOLOMITE,
    };
    let clay = rock.clay_share(false);
    let parts = [(1.0 - clay, grains), (clay, SHALE)]
        .into_iter()
        .filter(|&(share, _)| share != 0.0)
        .map(|(share, line)| (share, polynomial(line, vp)));
    let (velocity, slowness) =
        parts.fold((0.0, 0.0), |sums, (share, vs)| (sums.0 + share * vs, sums.1 + share / vs));
    f64::midpoint(velocity, 1.0 / slowness)
}

fn is_wet(rock: &Rock) -> bool {
    rock.water == 1.0 || rock.porosity < MIN_POROSITY
}

/// The measured Vp and Vs in km/s after Gassmann substitution to brine, or NaN if the dry frame is impossible.
fn with_brine(rock: &Rock) -> [f64; 2] {
    let wet = || {
        rock.logged().substituted(
            rock.mineral().bulk,
            rock.porosity,
            rock.fluid(),
            rock.fluids.brine,
        )
    };
    if is_wet(rock) {
        [rock.vp, rock.vs]
    } else {
        wet().map_or([f64::NAN; 2], |wet| [wet.vp(), wet.vs()])
    }
}

/// Vs in km/s with the in-situ fluid, from a relation that holds for brine-filled rock.
fn with_fluid_in_situ(rock: &Rock, vs_with_brine: impl Fn(f64) -> f64) -> f64 {
    if is_wet(rock) {
        vs_with_brine(rock.vp)
    } else {
        brine_vp_and_vs(rock, vs_with_brine).map_or(f64::NAN, |[_, vs]| vs)
    }
}

/// Finds the shear modulus at which the logged rock, once filled with brine, obeys the relation.
/// Searching over possible dry frames, rather than over the brine Vp, keeps clear of Gassmann's pole.
fn brine_vp_and_vs(rock: &Rock, vs_with_brine: impl Fn(f64) -> f64) -> Option<[f64; 2]> {
    let (mineral, fluid, p_modulus) =
        (rock.mineral().bulk, rock.fluid(), rock.density * rock.vp * rock.vp);
    let filled = |dry_bulk: f64| {
        let frame = Medium {
            bulk: dry_bulk,
            shear: 0.0,
            density: rock.density - rock.porosity * fluid.density,
        };
        let shear =
            (0.75 * (p_modulus - frame.saturated(mineral, rock.porosity, fluid).bulk)).max(0.0);
        Medium { shear, ..frame }.saturated(mineral, rock.porosity, rock.fluids.brine)
    };
    // Where the relation gives no positive Vs, it counts as none.
    let excess =
        |dry_bulk: f64| filled(dry_bulk).vs() - vs_with_brine(filled(dry_bulk).vp()).max(0.0);
    let wet = filled(root(
        0.0,
        Some(p_modulus.min((1.0 - rock.porosity) * mineral)).filter(|_| p_modulus > 0.0)?,
        excess,
    )?);
    (vs_with_brine(wet.vp()) > 0.0).then(|| [wet.vp(), (wet.shear / rock.density).sqrt()])
}

/// The model's Vs in km/s. With `factors`, its parameters are first scaled within that range to match the logged Vp.
fn matched(rock: &Rock, factors: Option<[f64; 2]>, model: impl Fn(f64) -> Medium) -> f64 {
    let Some([min_factor, max_factor]) = factors.filter(|_| rock.porosity != 0.0) else {
        return model(1.0).vs();
    };
    root(min_factor.ln(), max_factor.ln(), |log| model(log.exp()).vp() - rock.vp)
        .map_or(f64::NAN, |log| model(log.exp()).vs())
}

fn xu_white(rock: &Rock, aspects: [f64; 2], match_vp: bool) -> f64 {
    let clay = rock.clay_share(true);
    let mineral =
        rock.with_given_bulk(time_average([(1.0 - clay, rock.matrix), (clay, rock.clay)]));
    let factors =
        [ASPECTS[0] / aspects[0].max(aspects[1]), ASPECTS[1] / aspects[0].min(aspects[1])];
    matched(rock, match_vp.then_some(factors), |factor| {
        let [in_sand, in_clay] = aspects.map(|aspect| Pore::new((factor * aspect).min(ASPECTS[1])));
        rock.filled(
            dry_frame(mineral, rock.porosity, [(1.0 - clay, in_sand), (clay, in_clay)]),
            mineral,
        )
    })
}

fn sun(rock: &Rock, gammas: [f64; 2], match_vp: bool) -> f64 {
    let mineral = rock.mineral();
    matched(rock, match_vp.then_some([1.0 / gammas[0].min(gammas[1]), 100.0]), |factor| {
        rock.filled(sun_frame(mineral, rock.porosity, gammas.map(|gamma| factor * gamma)), mineral)
    })
}

/// The dry frame by the frame flexibility factors of Sun (2004).
fn sun_frame(mineral: Medium, porosity: f64, [gamma_k, gamma_mu]: [f64; 2]) -> Medium {
    let solid = 1.0 - porosity;
    Medium {
        bulk: mineral.bulk * solid.powf(gamma_k),
        shear: mineral.shear * solid.powf(gamma_mu),
        density: solid * mineral.density,
    }
}

fn exponents_of(frame: Medium, mineral: Medium, porosity: f64) -> [f64; 2] {
    [frame.bulk / mineral.bulk, frame.shear / mineral.shear]
        .map(|ratio| ratio.ln() / (1.0 - porosity).ln())
}

/// Sun's two exponents for a row with a measured Vs. They are NaN if its dry frame is impossible or it is tight.
pub(crate) fn sun_exponents(rock: &Rock) -> [f64; 2] {
    let mineral = rock.mineral();
    let exponents = exponents_of(
        rock.logged().drained(mineral.bulk, rock.porosity, rock.fluid()),
        mineral,
        rock.porosity,
    );
    if rock.porosity >= MIN_POROSITY && exponents.iter().all(|&gamma| gamma >= 1.0) {
        exponents
    } else {
        [f64::NAN; 2]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FELDSPAR: Medium = Medium { bulk: 48.0, shear: 24.0, density: 2.56 };

    #[track_caller]
    fn assert_near(found: &[f64], expected: &[f64]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
    }

    #[test]
    fn castagnas_regression_has_the_reference_values() {
        assert_near(&porosity_clay(0.17, 0.28), &[3.5898, 2.1169]);
    }

    #[test]
    fn suns_frame_and_its_inverse_have_the_reference_values() {
        let frame = sun_frame(FELDSPAR, 0.17, [8.7, 4.8]);
        let wet = frame.saturated(48.0, 0.17, Medium { bulk: 2.8, shear: 0.0, density: 1.05 });
        assert_near(
            &[frame.bulk, frame.shear, wet.bulk, wet.density, wet.vp(), wet.vs()],
            &[9.4890, 9.8126, 18.2010, 2.3033, 3.6854, 2.0640],
        );
        assert_near(
            &exponents_of(Medium { bulk: 10.0, shear: 8.0, density: 2.0 }, FELDSPAR, 0.2),
            &[7.0296, 4.9233],
        );
    }
}
