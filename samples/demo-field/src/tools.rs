//! What each logging tool reads: its physics, then its resolution, then its noise.

use crate::bore::{Bore, STEP_M};
use crate::fluids;
use crate::hole::{self, BIT_SIZE_IN, Hole};
use crate::noise::{Noise, mix};
use crate::rock::Rock;

const MUD_DENSITY_G_CM3: f64 = 1.25;
/// Slowness in us/ft times velocity in m/s.
const SLOWNESS_TIMES_VELOCITY: f64 = 304_800.0;

const JITTER: Noise = Noise(40);
const CALIBRATION: Noise = Noise(41);

/// The tools in one well.
pub(crate) struct Tools<'a> {
    bore: &'a Bore,
    holes: Vec<Hole>,
}

impl<'a> Tools<'a> {
    pub(crate) fn lower_into(bore: &'a Bore) -> Self {
        Self { bore, holes: hole::along(bore) }
    }

    pub(crate) fn gamma_api(&self) -> Vec<f64> {
        let gain = 1.0 + 0.05 * self.bore.noise(CALIBRATION).uniform(0);
        let gamma = self.read(0.45, |rock, hole| {
            let uranium_api = 70.0 * rock.facies.organic;
            let through_mud = 1.0 - 0.018 * (hole.diameter_in - BIT_SIZE_IN);
            gain * through_mud * (rock.solid_mean(|solid| solid.gamma_api) + uranium_api)
        });
        // Counting noise grows as the root of the count.
        self.jittered(0, gamma, |api| 0.28 * api.sqrt())
    }

    pub(crate) fn caliper_in(&self) -> Vec<f64> {
        self.jittered(1, self.read(0.15, |_, hole| hole.diameter_in), |_| 0.015)
    }

    pub(crate) fn bit_size_in(&self) -> Vec<f64> {
        vec![BIT_SIZE_IN; self.holes.len()]
    }

    /// The static potential, cut down by shale and gas, on a drifting shale base line.
    pub(crate) fn spontaneous_potential_mv(&self) -> Vec<f64> {
        let base_line_mv = 12.0 * self.bore.noise(CALIBRATION).uniform(1);
        let potential = self.read(1.6, |rock, hole| {
            let static_mv = -(65.0 + 0.24 * fluids::temperature_c(&rock.place))
                * (hole.filtrate_ohm_m / rock.water_ohm_m).log10();
            let seen = (1.0 - rock.shale_volume()) * mix(0.3, 1.0, hole.permeable);
            let seen = seen * (1.0 - rock.facies.lime) * mix(0.8, 1.0, rock.water_saturation);
            base_line_mv + 0.008 * (rock.place.depth_m - 2000.0) + static_mv * seen
        });
        self.jittered(2, potential, |_| 0.25)
    }

    pub(crate) fn deep_resistivity_ohm_m(&self) -> Vec<f64> {
        self.induction_ohm_m(3, 1.2, 0.04)
    }

    pub(crate) fn medium_resistivity_ohm_m(&self) -> Vec<f64> {
        self.induction_ohm_m(4, 0.7, 0.45)
    }

    /// An induction tool adds conductivities: of the beds in its reach, and of the flushed zone.
    fn induction_ohm_m(&self, channel: u64, resolution_m: f64, flushed_share: f64) -> Vec<f64> {
        let conductivity = self.read(resolution_m, |rock, hole| {
            let untouched = rock.conductivity_s_m(rock.water_ohm_m, rock.water_saturation);
            let flushed = rock.conductivity_s_m(hole.filtrate_ohm_m, hole.flushed_saturation);
            mix(untouched, flushed, flushed_share * hole.permeable)
                + 0.3 * flushed_share * hole.standoff
        });
        self.jittered(channel, conductivity, |s_m| 0.008 * s_m).iter().map(|c| c.recip()).collect()
    }

    pub(crate) fn density_g_cm3(&self) -> Vec<f64> {
        let density = self.read(0.4, |rock, hole| {
            let wall = rock.density_g_cm3(hole.flushed_saturation);
            mix(wall, MUD_DENSITY_G_CM3, 0.35 * hole.standoff)
        });
        self.jittered(5, density, |_| 0.011)
    }

    pub(crate) fn density_correction_g_cm3(&self) -> Vec<f64> {
        let correction = self.read(0.4, |_, hole| 0.2 * hole.standoff + 0.015 * hole.permeable);
        self.jittered(6, correction, |_| 0.006)
    }

    /// In limestone units. Gas reads low twice over: it has little hydrogen, and it slows
    /// neutrons less than the rock that the tool takes it for.
    pub(crate) fn neutron_v_v(&self) -> Vec<f64> {
        let neutron = self.read(0.55, |rock, hole| {
            mix(rock.solid_mean(|solid| solid.neutron), 1.0, rock.total_porosity())
                + rock.shale_volume() * (0.015 * rock.facies.smectite + 0.04 * rock.facies.organic)
                - 0.9 * rock.gas_volume(hole.flushed_saturation)
                + 0.1 * hole.standoff
        });
        self.jittered(7, neutron, |porosity| 0.003 + 0.022 * porosity)
    }

    /// Electrons, not volumes, carry the photoelectric factor, so it is mixed by mass.
    pub(crate) fn photoelectric_b_e(&self) -> Vec<f64> {
        let factor = self.read(0.3, |rock, hole| {
            let solids = rock.solid_mean(|solid| solid.photoelectric_b_e * solid.density_g_cm3);
            let barite = 1.5 * hole.standoff + 0.1 * hole.permeable;
            mix(solids, 0.5, rock.total_porosity()) / rock.density_g_cm3(hole.flushed_saturation)
                + barite
        });
        self.jittered(8, factor, |_| 0.06)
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
        self.jittered(9 + wave as u64, slowness, |us_ft| 0.007 * us_ft)
    }

    fn read(&self, resolution_m: f64, response: impl Fn(&Rock, &Hole) -> f64) -> Vec<f64> {
        let samples = self.bore.rocks.iter().zip(&self.holes);
        let sharp: Vec<_> = samples.map(|(rock, hole)| response(rock, hole)).collect();
        blurred(&sharp, resolution_m)
    }

    /// Adds noise whose standard deviation is `spread` of the reading.
    fn jittered(&self, channel: u64, mut log: Vec<f64>, spread: impl Fn(f64) -> f64) -> Vec<f64> {
        let noise = self.bore.noise(JITTER).branch(channel);
        let mut previous = 0.0;
        for (row, value) in log.iter_mut().enumerate() {
            // Recording filters carry some of each sample's noise into the next.
            previous = 0.6 * previous + 0.8 * noise.bell(row);
            *value += spread(*value) * previous;
        }
        log
    }
}

/// A running mean with triangular weights, `resolution_m` wide at half their height.
fn blurred(sharp: &[f64], resolution_m: f64) -> Vec<f64> {
    let width = resolution_m / STEP_M;
    let reach = width as usize;
    let weights: Vec<_> = (0..=2 * reach).map(|n| width - n.abs_diff(reach) as f64).collect();
    let total: f64 = weights.iter().sum();
    let padded: Vec<_> = (0..sharp.len() + 2 * reach)
        .map(|row| sharp[row.saturating_sub(reach).min(sharp.len() - 1)])
        .collect();
    let mean = |near: &[f64]| near.iter().zip(&weights).map(|(v, w)| v * w).sum::<f64>() / total;
    padded.windows(weights.len()).map(mean).collect()
}
