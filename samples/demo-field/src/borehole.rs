//! Borehole conditions: washouts, mud cake and invasion.

use crate::fluids;
use crate::noise::{Noise, smoothstep};
use crate::rock::Rock;
use crate::wellbore::Wellbore;

pub(crate) const BIT_SIZE_IN: f64 = 8.5;
/// Rmf at surface temperature. The mud is fresher than the formation water.
pub(crate) const FILTRATE_OHM_M: f64 = 0.85;

const WASHOUTS: Noise = Noise(30);
const ROUGHNESS: Noise = Noise(31);
const WASHOUTS_PER_WELL: i64 = 4;

/// The borehole conditions at one sample.
pub(crate) struct Hole {
    pub(crate) diameter_in: f64,
    /// Pad standoff, from 0 where a pad lies flat on the wall to 1 in a large washout.
    pub(crate) standoff: f64,
    /// A permeability index, from 0 in a seal to 1 in a good reservoir.
    pub(crate) permeable: f64,
    pub(crate) filtrate_ohm_m: f64,
    /// The flushed-zone water saturation, Sxo.
    pub(crate) flushed_saturation: f64,
}

pub(crate) fn along(bore: &Wellbore) -> Vec<Hole> {
    let (washouts, roughness) = (washouts_m(bore), bore.noise(ROUGHNESS));
    let hole = |(&depth_m, rock): (&f64, &Rock)| {
        let weak = smoothstep(0.35, 0.75, rock.shale_volume());
        let permeable = smoothstep(0.05, 0.19, rock.effective_porosity());
        let rugosity =
            0.6 * roughness.value_1d(depth_m / 1.7) + 0.4 * roughness.value_1d(depth_m / 0.45);
        let washed: f64 = washouts
            .iter()
            .map(|(middle_m, half_length_m)| {
                smoothstep(*half_length_m, 0.3 * half_length_m, (depth_m - middle_m).abs())
            })
            .sum();
        let washout_in = weak * washed * (3.2 + 1.8 * rugosity);
        let caving_in = weak * (0.35 + 0.2 * roughness.value_1d(depth_m / 23.0) + 0.15 * rugosity);
        let mud_cake_in = 0.25 * permeable;
        Hole {
            diameter_in: BIT_SIZE_IN + washout_in + caving_in - mud_cake_in,
            standoff: smoothstep(0.3, 5.0, washout_in),
            permeable,
            filtrate_ohm_m: fluids::at_temperature_ohm_m(FILTRATE_OHM_M, &rock.point),
            flushed_saturation: rock.water_saturation.powf(0.4),
        }
    };
    bore.depths_m.iter().zip(&bore.rocks).map(hole).collect()
}

/// Returns the middle and half-length of each washout interval, spread down the well.
fn washouts_m(bore: &Wellbore) -> Vec<(f64, f64)> {
    let (noise, [top_m, base_m]) = (bore.noise(WASHOUTS), bore.plan.logged_m);
    let spacing_m = (base_m - top_m) / WASHOUTS_PER_WELL as f64;
    let washout = |n: i64| {
        let middle_m = top_m + spacing_m * (n as f64 + 0.5 + 0.35 * noise.uniform(2 * n));
        (middle_m, 6.0 + 3.5 * noise.uniform(2 * n + 1))
    };
    (0..WASHOUTS_PER_WELL).map(washout).collect()
}
