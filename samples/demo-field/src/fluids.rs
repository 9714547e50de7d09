//! Temperature, formation water, and the gas cap.

use crate::noise::{Noise, lerp, smoothstep};
use crate::structure::{Formation, Point};

/// The depth of the gas-water contact below sea level.
pub(crate) const GAS_WATER_CONTACT_M: f64 = 2338.0;

const SALINITY: Noise = Noise(60);

/// A pore fluid at reservoir conditions.
pub(crate) struct Fluid {
    pub(crate) density_g_cm3: f64,
    pub(crate) bulk_gpa: f64,
}

pub(crate) const BRINE: Fluid = Fluid { density_g_cm3: 1.01, bulk_gpa: 2.6 };
pub(crate) const GAS: Fluid = Fluid { density_g_cm3: 0.17, bulk_gpa: 0.05 };

/// The temperature at which water resistivities are quoted.
pub(crate) const SURFACE_TEMPERATURE_C: f64 = 24.0;

pub(crate) fn temperature_c(point: &Point) -> f64 {
    6.0 + 0.033 * point.burial_m
}

/// Corrects a water resistivity from surface to formation temperature, by Arps' equation.
pub(crate) fn at_temperature_ohm_m(surface_ohm_m: f64, point: &Point) -> f64 {
    surface_ohm_m * (SURFACE_TEMPERATURE_C + 21.5) / (temperature_c(point) + 21.5)
}

/// Returns Rw. Salinity increases with depth and to the east, and varies between sets of beds.
pub(crate) fn water_ohm_m(point: &Point) -> f64 {
    let trend = point.east_m / 9000.0 + (point.depth_m - 2300.0) / 9000.0;
    let salinity_ppm = 27_000.0 * (trend + 0.22 * SALINITY.value_1d(point.level_m / 55.0)).exp();
    // Bateman and Konen's fit for sodium chloride.
    at_temperature_ohm_m(0.0123 + 3647.5 / salinity_ppm.powf(0.955), point)
}

/// Returns the sand's Sw, as a fraction. Shalier sand has more, and a longer transition zone.
pub(crate) fn water_saturation(point: &Point, shale: f64) -> f64 {
    let height_m = GAS_WATER_CONTACT_M - point.depth_m;
    if point.formation != Formation::Duna || height_m <= 0.0 {
        return 1.0;
    }
    let irreducible = lerp(0.14, 1.0, smoothstep(-0.1, 0.8, shale));
    let transition_m = 1.5 + 12.0 * shale;
    lerp(irreducible, 1.0, transition_m / (transition_m + height_m))
}
