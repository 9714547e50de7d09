//! Temperature, formation water, and the gas cap.

use crate::noise::{Noise, mix, ramp};
use crate::structure::{Formation, Place};

/// The level, below sea level, at which the gas column starts.
pub(crate) const GAS_WATER_CONTACT_M: f64 = 2338.0;

const SALINITY: Noise = Noise(60);

/// A pore fluid at reservoir conditions.
pub(crate) struct Fluid {
    pub(crate) density_g_cm3: f64,
    pub(crate) bulk_gpa: f64,
}

pub(crate) const BRINE: Fluid = Fluid { density_g_cm3: 1.01, bulk_gpa: 2.6 };
pub(crate) const GAS: Fluid = Fluid { density_g_cm3: 0.17, bulk_gpa: 0.05 };

/// The temperature at which resistivities of water are quoted.
pub(crate) const SURFACE_TEMPERATURE_C: f64 = 24.0;

pub(crate) fn temperature_c(place: &Place) -> f64 {
    6.0 + 0.033 * place.burial_m
}

/// Arps' rule: a resistivity of water at the surface, brought to the temperature of a place.
pub(crate) fn warmed_ohm_m(surface_ohm_m: f64, place: &Place) -> f64 {
    surface_ohm_m * (SURFACE_TEMPERATURE_C + 21.5) / (temperature_c(place) + 21.5)
}

/// The water grows saltier with depth and to the east, and differs from one set of beds to the next.
pub(crate) fn water_ohm_m(place: &Place) -> f64 {
    let trend = place.east_m / 9000.0 + (place.depth_m - 2300.0) / 9000.0;
    let salinity_ppm = 27_000.0 * (trend + 0.22 * SALINITY.along(place.level_m / 55.0)).exp();
    // Bateman and Konen's fit for sodium chloride.
    warmed_ohm_m(0.0123 + 3647.5 / salinity_ppm.powf(0.955), place)
}

/// The water in the pores of the sand. Finer sand holds more, and has a longer transition zone.
pub(crate) fn water_saturation(place: &Place, shale: f64) -> f64 {
    let height_m = GAS_WATER_CONTACT_M - place.depth_m;
    if place.formation != Formation::Duna || height_m <= 0.0 {
        return 1.0;
    }
    let irreducible = mix(0.14, 1.0, ramp(-0.1, 0.8, shale));
    let transition_m = 1.5 + 12.0 * shale;
    mix(irreducible, 1.0, transition_m / (transition_m + height_m))
}
