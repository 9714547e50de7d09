//! The facies and bedding of every formation.

use crate::noise::{Noise, lerp, smoothstep};
use crate::structure::{Formation, Point};

const BEDDING: Noise = Noise(10);
const TEXTURE: Noise = Noise(11);
const CLAYS: Noise = Noise(12);
const STRINGERS: Noise = Noise(13);
const SHEET_SANDS: Noise = Noise(14);
const FAIRWAYS: Noise = Noise(15);
const FABRIC: Noise = Noise(16);

/// The thickness in m, lateral extent in m, and weight of each scale of bedding.
const BED_SCALES: [(f64, f64, f64); 4] =
    [(31.0, 14_000.0, 0.8), (8.3, 9000.0, 0.7), (2.1, 5000.0, 0.6), (0.55, 1500.0, 0.5)];

/// The base of each shoreface cycle as a fraction of the Duna Sandstone, and the shale fraction of
/// the cycle's cleanest sand.
const SHOREFACE_CYCLES: [(f64, f64); 5] =
    [(0.27, 0.05), (0.45, 0.08), (0.66, 0.07), (0.82, 0.17), (1.0, 0.27)];

/// A sediment, before burial.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Facies {
    /// The shale fraction of the part that is not limestone. The rest is sand.
    pub(crate) shale: f64,
    /// The bulk fraction that is tight limestone or calcite-cemented.
    pub(crate) lime: f64,
    /// Richness of the shale in organic matter, from 0 to 1.
    pub(crate) organic: f64,
    /// Porosity divided by that of the compaction trend.
    pub(crate) porosity_factor: f64,
    /// The anomaly in swelling clay, from about -1 to 1.
    pub(crate) smectite: f64,
    /// Electrical tortuosity from aligned clay flakes, divided by its usual value.
    pub(crate) tortuosity: f64,
}

pub(crate) fn facies(point: &Point) -> Facies {
    let bedding = bedded(BEDDING, point);
    let relative_depth = point.relative_depth;
    let mut facies = Facies {
        shale: 0.86 + 0.12 * bedding,
        lime: stringer(point),
        organic: 0.0,
        porosity_factor: 1.0 + 0.07 * bedded(TEXTURE, point),
        smectite: bedded(CLAYS, point),
        tortuosity: (0.3 * bedded(FABRIC, point)).exp(),
    };
    match point.formation {
        // Silt increases toward the base, as the coast was then nearer.
        Formation::Bruma => facies.shale -= 0.12 * smoothstep(0.88, 1.0, relative_depth),
        Formation::Cauce => {
            facies.shale =
                lerp(0.06, 0.62, smoothstep(0.6, -0.1, relative_depth)) * (1.0 + 0.45 * bedding);
            facies.porosity_factor *= 1.15;
            facies.lime = 0.0;
        }
        Formation::Marisma => {
            let sand = smoothstep(0.1, 0.5, beds(SHEET_SANDS, point, 4.5, 6000.0) + 0.25 * bedding);
            // A muddy top leaves the channel to stand out on seismic.
            let sand = sand * smoothstep(0.15, 0.3, relative_depth);
            facies.shale = lerp(0.74, 0.27, sand) + 0.15 * bedding;
            facies.porosity_factor *= 0.92;
        }
        Formation::Faro => {
            facies.lime =
                (0.975 + 0.02 * bedding).min(0.995) - 0.5 * smoothstep(0.7, 1.1, relative_depth);
        }
        Formation::Niebla => {
            facies.shale += 0.06;
            facies.organic = smoothstep(0.42, 0.45, relative_depth)
                * smoothstep(0.75, 0.55, relative_depth)
                * (0.55 + 0.3 * bedding).clamp(0.0, 1.0);
            // A firm base makes the gas sand under it a bright reflector.
            facies.porosity_factor *= lerp(1.12, 0.9, smoothstep(0.6, 0.85, relative_depth));
        }
        Formation::Duna => {
            let fairway = fairway(point);
            facies.shale = shoreface_shale(relative_depth, fairway);
            facies.shale += (0.03 + 0.2 * facies.shale) * bedding;
            facies.porosity_factor *= 1.0 + (0.06 + 0.1 * fairway) * (1.0 - facies.shale);
        }
        Formation::Sima => {
            let sand = smoothstep(0.3, 0.55, beds(SHEET_SANDS, point, 9.0, 7000.0) + 0.2 * bedding);
            facies.shale = lerp(0.8, 0.2, sand) + lerp(0.15, 0.09, sand) * bedding;
        }
    }
    facies.shale = facies.shale.clamp(0.02, 1.0);
    facies
}

/// Returns the cement fraction of stringers: thin, patchy beds at one stratigraphic level.
fn stringer(point: &Point) -> f64 {
    let cement = smoothstep(0.86, 0.97, STRINGERS.value_1d(point.level_m / 1.6));
    0.7 * cement * smoothstep(-0.5, 0.6, beds(STRINGERS, point, 6.0, 2500.0))
}

/// Returns the shale fraction. Each cycle coarsens upward and ends at a flooding surface.
fn shoreface_shale(relative_depth: f64, fairway: f64) -> f64 {
    let cycle = SHOREFACE_CYCLES[..4].partition_point(|&(base, _)| base <= relative_depth);
    let top = cycle.checked_sub(1).map_or(0.0, |above| SHOREFACE_CYCLES[above].0);
    let (base, cleanest) = SHOREFACE_CYCLES[cycle];
    lerp(
        cleanest,
        0.8,
        smoothstep(0.15 + 0.15 * fairway, 1.15, (relative_depth - top) / (base - top)),
    )
}

/// From -1 to 1: belts of thicker, more porous sand along the old north-south shore.
fn fairway(point: &Point) -> f64 {
    FAIRWAYS.value_2d(point.east_m / 900.0 + 0.4, point.north_m / 2600.0 + 0.3)
}

/// Sums the bedding noise of every scale. The result is mostly between -1 and 1.
fn bedded(noise: Noise, point: &Point) -> f64 {
    let scales = (0..).zip(BED_SCALES);
    scales
        .map(|(scale, (thickness_m, extent_m, weight))| {
            weight * beds(noise.derive(scale), point, thickness_m, extent_m)
        })
        .sum()
}

fn beds(noise: Noise, point: &Point, thickness_m: f64, extent_m: f64) -> f64 {
    noise.value_3d(point.east_m / extent_m, point.north_m / extent_m, point.level_m / thickness_m)
}
