//! What was laid down at each place: the facies of every formation, and their bedding.

use crate::noise::{Noise, mix, ramp};
use crate::structure::{Formation, Place};

const BEDDING: Noise = Noise(10);
const TEXTURE: Noise = Noise(11);
const CLAYS: Noise = Noise(12);
const STRINGERS: Noise = Noise(13);
const SHEET_SANDS: Noise = Noise(14);
const FAIRWAYS: Noise = Noise(15);
const FABRIC: Noise = Noise(16);

/// Thickness, reach and weight of each scale of bedding: thick beds reach further.
const BED_SCALES: [(f64, f64, f64); 4] =
    [(31.0, 14_000.0, 0.8), (8.3, 9000.0, 0.7), (2.1, 5000.0, 0.6), (0.55, 1500.0, 0.5)];

/// The base of each shoreface cycle as a share of the Duna Sandstone, and the shale left in the
/// cycle's cleanest sand.
const SHOREFACE_CYCLES: [(f64, f64); 5] =
    [(0.27, 0.05), (0.45, 0.08), (0.66, 0.07), (0.82, 0.17), (1.0, 0.27)];

/// A sediment, before burial.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Facies {
    /// The share of shale in the part that is not limestone; the rest is sand.
    pub(crate) shale: f64,
    /// The share of the whole that is tight limestone or calcite-cemented.
    pub(crate) lime: f64,
    /// Richness of the shale in organic matter, from 0 to 1.
    pub(crate) organic: f64,
    /// Porosity against the usual at the same burial, as a ratio.
    pub(crate) openness: f64,
    /// Swelling clay against the usual, from about -1 to 1.
    pub(crate) smectite: f64,
    /// How far aligned clay flakes hinder a current, against the usual, as a ratio.
    pub(crate) tortuosity: f64,
}

pub(crate) fn facies(place: &Place) -> Facies {
    let bedding = bedded(BEDDING, place);
    let down = place.share_down;
    let mut facies = Facies {
        shale: 0.86 + 0.12 * bedding,
        lime: stringer(place),
        organic: 0.0,
        openness: 1.0 + 0.07 * bedded(TEXTURE, place),
        smectite: bedded(CLAYS, place),
        tortuosity: (0.3 * bedded(FABRIC, place)).exp(),
    };
    match place.formation {
        // Silt increases toward the base, as the coast was then nearer.
        Formation::Bruma => facies.shale -= 0.12 * ramp(0.88, 1.0, down),
        Formation::Cauce => {
            facies.shale = mix(0.06, 0.62, ramp(0.6, -0.1, down)) * (1.0 + 0.45 * bedding);
            facies.openness *= 1.15;
            facies.lime = 0.0;
        }
        Formation::Marisma => {
            let sand = ramp(0.1, 0.5, beds(SHEET_SANDS, place, 4.5, 6000.0) + 0.25 * bedding);
            // A muddy top leaves the channel to stand out on seismic.
            let sand = sand * ramp(0.15, 0.3, down);
            facies.shale = mix(0.74, 0.27, sand) + 0.15 * bedding;
            facies.openness *= 0.92;
        }
        Formation::Faro => {
            facies.lime = (0.975 + 0.02 * bedding).min(0.995) - 0.5 * ramp(0.7, 1.1, down);
        }
        Formation::Niebla => {
            facies.shale += 0.06;
            facies.organic = ramp(0.42, 0.45, down)
                * ramp(0.75, 0.55, down)
                * (0.55 + 0.3 * bedding).clamp(0.0, 1.0);
            // A firm base makes the gas sand under it a bright reflector.
            facies.openness *= mix(1.12, 0.9, ramp(0.6, 0.85, down));
        }
        Formation::Duna => {
            let fairway = fairway(place);
            facies.shale = shoreface_shale(down, fairway);
            facies.shale += (0.03 + 0.2 * facies.shale) * bedding;
            facies.openness *= 1.0 + (0.06 + 0.1 * fairway) * (1.0 - facies.shale);
        }
        Formation::Sima => {
            let sand = ramp(0.3, 0.55, beds(SHEET_SANDS, place, 9.0, 7000.0) + 0.2 * bedding);
            facies.shale = mix(0.8, 0.2, sand) + mix(0.15, 0.09, sand) * bedding;
        }
    }
    facies.shale = facies.shale.clamp(0.02, 1.0);
    facies
}

/// Thin cemented beds: each lies at one level across the field, but only in patches.
fn stringer(place: &Place) -> f64 {
    let cement = ramp(0.86, 0.97, STRINGERS.along(place.level_m / 1.6));
    0.7 * cement * ramp(-0.5, 0.6, beds(STRINGERS, place, 6.0, 2500.0))
}

/// Each cycle coarsens upward from offshore mud, and is drowned abruptly.
fn shoreface_shale(share_down: f64, fairway: f64) -> f64 {
    let cycle = SHOREFACE_CYCLES[..4].partition_point(|&(base, _)| base <= share_down);
    let top = cycle.checked_sub(1).map_or(0.0, |above| SHOREFACE_CYCLES[above].0);
    let (base, cleanest) = SHOREFACE_CYCLES[cycle];
    mix(cleanest, 0.8, ramp(0.15 + 0.15 * fairway, 1.15, (share_down - top) / (base - top)))
}

/// From -1 to 1: belts of thicker, more porous sand along the old north-south shore.
fn fairway(place: &Place) -> f64 {
    FAIRWAYS.over(place.east_m / 900.0 + 0.4, place.north_m / 2600.0 + 0.3)
}

/// Beds of every scale together, mostly between -1 and 1.
fn bedded(noise: Noise, place: &Place) -> f64 {
    let scales = (0..).zip(BED_SCALES);
    scales
        .map(|(scale, (thickness_m, reach_m, weight))| {
            weight * beds(noise.branch(scale), place, thickness_m, reach_m)
        })
        .sum()
}

fn beds(noise: Noise, place: &Place, thickness_m: f64, reach_m: f64) -> f64 {
    noise.within(place.east_m / reach_m, place.north_m / reach_m, place.level_m / thickness_m)
}
