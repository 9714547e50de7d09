//! Models each logging tool: its response, then its vertical resolution, then its noise.

use crate::borehole::{self, BIT_SIZE_IN, Hole};
use crate::fluids;
use crate::noise::{Noise, lerp};
use crate::rock::Rock;
use crate::wellbore::{STEP_M, Wellbore};

const MUD_DENSITY_G_CM3: f64 = 1.25;
/// Slowness in us/ft times velocity in m/s.
const SLOWNESS_TIMES_VELOCITY: f64 = 304_800.0;

const TOOL_NOISE: Noise = Noise(40);
const CALIBRATION: Noise = Noise(41);

/// The tools in one well.
pub(crate) struct Tools<'a> {
    bore: &'a Wellbore,
    holes: Vec<Hole>,
}

impl<'a> Tools<'a> {
    pub(crate) fn new(bore: &'a Wellbore) -> Self {
        Self { bore, holes: borehole::along(bore) }
    }

    pub(crate) fn gamma_api(&self) -> Vec<f64> {
        let gain = 1.0 + 0.05 * self.bore.noise(CALIBRATION).uniform(0);
        let gamma = self.read(0.45, |rock, hole| {
            let uranium_api = 70.0 * rock.facies.organic;
            let through_mud = 1.0 - 0.018 * (hole.diameter_in - BIT_SIZE_IN);
            gain * through_mud * (rock.matrix_mean(|matrix| matrix.gamma_api) + uranium_api)
        });
        // Counting noise grows as the root of the count.
        self.with_noise(0, gamma, |api| 0.28 * api.sqrt())
    }

    pub(crate) fn caliper_in(&self) -> Vec<f64> {
        self.with_noise(1, self.read(0.15, |_, hole| hole.diameter_in), |_| 0.015)
    }

    pub(crate) fn bit_size_in(&self) -> Vec<f64> {
        vec![BIT_SIZE_IN; self.holes.len()]
    }

    /// Returns the static SP, reduced by shale and gas, on a drifting shale baseline.
    pub(crate) fn spontaneous_potential_mv(&self) -> Vec<f64> {
        let base_line_mv = 12.0 * self.bore.noise(CALIBRATION).uniform(1);
        let potential = self.read(1.6, |rock, hole| {
            let static_mv = -(65.0 + 0.24 * fluids::temperature_c(&rock.point))
                * (hole.filtrate_ohm_m / rock.water_ohm_m).log10();
            let reduction = (1.0 - rock.shale_volume()) * lerp(0.3, 1.0, hole.permeable);
            let reduction =
                reduction * (1.0 - rock.facies.lime) * lerp(0.8, 1.0, rock.water_saturation);
            base_line_mv + 0.008 * (rock.point.depth_m - 2000.0) + static_mv * reduction
        });
        self.with_noise(2, potential, |_| 0.25)
    }

    pub(crate) fn deep_resistivity_ohm_m(&self) -> Vec<f64> {
        self.induction_ohm_m(3, 1.2, 0.04)
    }

    pub(crate) fn medium_resistivity_ohm_m(&self) -> Vec<f64> {
        self.induction_ohm_m(4, 0.7, 0.45)
    }

    /// An induction tool averages the conductivities of the uninvaded and the flushed zone.
    fn induction_ohm_m(&self, channel: u64, resolution_m: f64, flushed_weight: f64) -> Vec<f64> {
        let conductivity = self.read(resolution_m, |rock, hole| {
            let uninvaded = rock.conductivity_s_m(rock.water_ohm_m, rock.water_saturation);
            let flushed = rock.conductivity_s_m(hole.filtrate_ohm_m, hole.flushed_saturation);
            lerp(uninvaded, flushed, flushed_weight * hole.permeable)
                + 0.3 * flushed_weight * hole.standoff
        });
        self.with_noise(channel, conductivity, |s_m| 0.008 * s_m)
            .iter()
            .map(|c| c.recip())
            .collect()
    }

    pub(crate) fn density_g_cm3(&self) -> Vec<f64> {
        let density = self.read(0.4, |rock, hole| {
            let wall = rock.density_g_cm3(hole.flushed_saturation);
            lerp(wall, MUD_DENSITY_G_CM3, 0.35 * hole.standoff)
        });
        self.with_noise(5, density, |_| 0.011)
    }

    pub(crate) fn density_correction_g_cm3(&self) -> Vec<f64> {
        let correction = self.read(0.4, |_, hole| 0.2 * hole.standoff + 0.015 * hole.permeable);
        self.with_noise(6, correction, |_| 0.006)
    }

    /// Returns neutron porosity in limestone units. Gas reads low because of its low hydrogen index
    /// and the excavation effect.
    pub(crate) fn neutron_v_v(&self) -> Vec<f64> {
        let neutron = self.read(0.55, |rock, hole| {
            lerp(rock.matrix_mean(|matrix| matrix.neutron), 1.0, rock.total_porosity())
                + rock.shale_volume() * (0.015 * rock.facies.smectite + 0.04 * rock.facies.organic)
                - 0.9 * rock.gas_volume(hole.flushed_saturation)
                + 0.1 * hole.standoff
        });
        self.with_noise(7, neutron, |porosity| 0.003 + 0.022 * porosity)
    }

    /// Electrons, not volumes, carry the photoelectric factor, so it is mixed by mass.
    pub(crate) fn photoelectric_b_e(&self) -> Vec<f64> {
        let factor = self.read(0.3, |rock, hole| {
            let solids = rock.matrix_mean(|matrix| matrix.photoelectric_b_e * matrix.density_g_cm3);
            let barite = 1.5 * hole.standoff + 0.1 * hole.permeable;
            lerp(solids, 0.5, rock.total_porosity()) / rock.density_g_cm3(hole.flushed_saturation)
                + barite
        });
        self.with_noise(8, factor, |_| 0.06)
    }

    pub(crate) fn compressional_us_ft(&self) -> Vec<f64> {
        self.slowness_us_ft(0)
    }

    pub(crate) fn shear_us_ft(&self) -> Vec<f64> {
        self.slowness_us_ft(1)
    }

    /// The sonic reads past the flushed zone, so that it ties seismic from the same rock.
    fn slowness_us_ft(&self, wave: usize) -> Vec<f64> {
        let slowness = self.read(0.7, |rock, hole| {
            SLOWNESS_TIMES_VELOCITY / rock.velocities_m_s()[wave] * (1.0 + 0.03 * hole.standoff)
        });
        self.with_noise(9 + wave as u64, slowness, |us_ft| 0.007 * us_ft)
    }

    /// Returns the response at each sample, smoothed to the tool's vertical resolution.
    fn read(&self, resolution_m: f64, response: impl Fn(&Rock, &Hole) -> f64) -> Vec<f64> {
        let samples = self.bore.rocks.iter().zip(&self.holes);
        let sharp: Vec<_> = samples.map(|(rock, hole)| response(rock, hole)).collect();
        smoothed(&sharp, resolution_m)
    }

    /// Adds noise whose standard deviation is `sigma` of the reading.
    fn with_noise(&self, channel: u64, mut log: Vec<f64>, sigma: impl Fn(f64) -> f64) -> Vec<f64> {
        let noise = self.bore.noise(TOOL_NOISE).derive(channel);
        let mut previous = 0.0;
        for (row, value) in log.iter_mut().enumerate() {
            // Recording filters carry some of each sample's noise into the next.
            previous = 0.6 * previous + 0.8 * noise.gaussian(row);
            *value += sigma(*value) * previous;
        }
        log
    }
}

/// A running mean with triangular weights, `resolution_m` wide at half their height.
fn smoothed(sharp: &[f64], resolution_m: f64) -> Vec<f64> {
    let width = resolution_m / STEP_M;
    let half_width = width as usize;
    let weights: Vec<_> =
        (0..=2 * half_width).map(|n| width - n.abs_diff(half_width) as f64).collect();
    let total: f64 = weights.iter().sum();
    let padded: Vec<_> = (0..sharp.len() + 2 * half_width)
        .map(|row| sharp[row.saturating_sub(half_width).min(sharp.len() - 1)])
        .collect();
    let mean = |near: &[f64]| near.iter().zip(&weights).map(|(v, w)| v * w).sum::<f64>() / total;
    padded.windows(weights.len()).map(mean).collect()
}
