//! The field's structure: an anticline, a normal fault and a channel.
//!
//! Positions are in metres east and north of the crest. Depths are below sea level.

use crate::noise::{Noise, lerp};

/// The map coordinates of the crest, on a grid that is nowhere in particular.
pub(crate) const CREST_EASTING_M: f64 = 500_000.0;
pub(crate) const CREST_NORTHING_M: f64 = 6_000_000.0;

const FOLD_RELIEF_M: f64 = 190.0;
const FAULT_DIP_DEG: f64 = 62.0;
const FAULT_THROW_M: f64 = 38.0;
const CHANNEL_THICKNESS_M: f64 = 34.0;
const CHANNEL_HALF_WIDTH_M: f64 = 330.0;
const MEANDER_AMPLITUDE_M: f64 = 520.0;
const MEANDER_RAD_PER_M: f64 = std::f64::consts::TAU / 3000.0;

const SEABED: Noise = Noise(1);
const SURFACES: Noise = Noise(2);

/// The named rock units, from the top down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Formation {
    Bruma,
    Cauce,
    Marisma,
    Faro,
    Niebla,
    Duna,
    Sima,
}

impl Formation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Bruma => "Bruma Shale",
            Self::Cauce => "Cauce Sand",
            Self::Marisma => "Marisma Formation",
            Self::Faro => "Faro Limestone",
            Self::Niebla => "Niebla Shale",
            Self::Duna => "Duna Sandstone",
            Self::Sima => "Sima Formation",
        }
    }
}

/// The formations that cover the whole field, each with its thickness at the crest in m, and the
/// fraction by which it thickens per kilometre to the east.
const SHEETS: [(Formation, f64, f64); 6] = [
    (Formation::Bruma, 1730.0, 0.0),
    (Formation::Marisma, 260.0, -0.025),
    (Formation::Faro, 11.0, 0.06),
    (Formation::Niebla, 170.0, 0.03),
    (Formation::Duna, 185.0, -0.04),
    (Formation::Sima, 1500.0, 0.0),
];
const CREST_MARISMA_TOP_M: f64 = 1840.0;

/// A point in the subsurface, with its stratigraphic position.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub(crate) east_m: f64,
    pub(crate) north_m: f64,
    pub(crate) depth_m: f64,
    /// Depth below the seabed.
    pub(crate) burial_m: f64,
    pub(crate) formation: Formation,
    /// From 0 at the top of the formation to 1 at its base.
    pub(crate) relative_depth: f64,
    /// The stratigraphic level: the burial depth of the same bed at the crest.
    pub(crate) level_m: f64,
}

/// The earth under one point of the map.
#[derive(Debug, Clone)]
pub(crate) struct Column {
    east_m: f64,
    north_m: f64,
    /// The top of each sheet, before faulting.
    tops_m: [f64; SHEETS.len() + 1],
    channel_thickness_m: f64,
    fault_depth_m: f64,
    throw_m: f64,
}

impl Column {
    pub(crate) fn under(east_m: f64, north_m: f64) -> Self {
        let undulation = |sheet: usize| {
            SURFACES.derive(sheet as u64).value_2d(east_m / 1700.0, north_m / 1700.0)
        };
        let mut tops_m = [water_depth_m(east_m, north_m); SHEETS.len() + 1];
        tops_m[1] = CREST_MARISMA_TOP_M + fold_m(east_m, north_m) + 5.0 * undulation(0);
        for (sheet, &(_, thickness_m, thickening)) in SHEETS.iter().enumerate().skip(1) {
            let stretch = (thickening * east_m / 1000.0 + 0.025 * undulation(sheet)).exp();
            tops_m[sheet + 1] = tops_m[sheet] + thickness_m * stretch;
        }
        // The fault strikes a little east of north, dips east, and dies out along its strike.
        let past_fault_m = east_m - (800.0 + 0.2 * north_m);
        Self {
            east_m,
            north_m,
            tops_m,
            channel_thickness_m: channel_thickness_m(east_m, north_m),
            fault_depth_m: 2300.0 + past_fault_m * FAULT_DIP_DEG.to_radians().tan(),
            throw_m: FAULT_THROW_M * (-(north_m / 4500.0).powi(2)).exp(),
        }
    }

    pub(crate) fn has_channel(&self) -> bool {
        self.channel_thickness_m > 0.0
    }

    /// Returns the column with no channel and no fault.
    pub(crate) fn background(self) -> Self {
        Self { channel_thickness_m: 0.0, throw_m: 0.0, ..self }
    }

    /// Returns the TVDSS of these increasing levels. Levels that are faulted out lie on the fault.
    pub(crate) fn depths_m(&self, levels_m: &[f64]) -> impl Iterator<Item = f64> {
        let (mut sheet, mut above_m) = (0, 0.0);
        levels_m.iter().map(move |level_m| {
            while sheet + 1 < SHEETS.len() && *level_m >= above_m + SHEETS[sheet].1 {
                (sheet, above_m) = (sheet + 1, above_m + SHEETS[sheet].1);
            }
            let restored_m = lerp(
                self.tops_m[sheet],
                self.tops_m[sheet + 1],
                (level_m - above_m) / SHEETS[sheet].1,
            );
            (restored_m + self.throw_m).min(restored_m.max(self.fault_depth_m))
        })
    }

    /// Returns the point at a TVDSS, which must be below the seabed.
    pub(crate) fn point_at(&self, depth_m: f64) -> Point {
        let in_hanging_wall = depth_m < self.fault_depth_m;
        let restored_m = if in_hanging_wall { depth_m - self.throw_m } else { depth_m };
        let sheet = self.tops_m[1..SHEETS.len()].partition_point(|&top_m| top_m <= restored_m);
        let below_top_m = restored_m - self.tops_m[sheet];
        let (mut formation, crest_thickness_m, _) = SHEETS[sheet];
        let mut relative_depth = below_top_m / (self.tops_m[sheet + 1] - self.tops_m[sheet]);
        let above_m: f64 = SHEETS[..sheet].iter().map(|sheet| sheet.1).sum();
        let level_m = above_m + relative_depth * crest_thickness_m;
        if formation == Formation::Marisma && below_top_m < self.channel_thickness_m {
            (formation, relative_depth) =
                (Formation::Cauce, below_top_m / self.channel_thickness_m);
        }
        let Self { east_m, north_m, .. } = *self;
        let burial_m = depth_m - self.tops_m[0];
        Point { east_m, north_m, depth_m, burial_m, formation, relative_depth, level_m }
    }
}

/// Returns the stratigraphic level, in m, of the top of a formation that covers the whole field.
pub(crate) fn level_of(formation: Formation) -> f64 {
    SHEETS.iter().take_while(|sheet| sheet.0 != formation).map(|sheet| sheet.1).sum()
}

pub(crate) fn water_depth_m(east_m: f64, north_m: f64) -> f64 {
    110.0
        + 0.004 * east_m
        + 0.002 * north_m
        + 2.0 * SEABED.value_2d(east_m / 900.0, north_m / 900.0)
}

/// Returns how far the beds lie below the crest. The fold's long axis runs north-east.
fn fold_m(east_m: f64, north_m: f64) -> f64 {
    let along = (0.6 * east_m + 0.8 * north_m) / 3600.0;
    let across = (0.8 * east_m - 0.6 * north_m) / 2400.0;
    FOLD_RELIEF_M * (1.0 - (-along * along - across * across).exp())
}

/// Returns the northing of the channel's axis. It meanders east, cut into the top of the Marisma.
pub(crate) fn channel_axis_north_m(east_m: f64) -> f64 {
    650.0 + MEANDER_AMPLITUDE_M * (east_m * MEANDER_RAD_PER_M).sin()
}

fn channel_thickness_m(east_m: f64, north_m: f64) -> f64 {
    let slope = MEANDER_AMPLITUDE_M * MEANDER_RAD_PER_M * (east_m * MEANDER_RAD_PER_M).cos();
    let off_axis_m = (north_m - channel_axis_north_m(east_m)) / slope.hypot(1.0);
    CHANNEL_THICKNESS_M * (1.0 - (off_axis_m / CHANNEL_HALF_WIDTH_M).powi(2)).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn faro_top_m(east_m: f64) -> f64 {
        let column = Column::under(east_m, 0.0);
        let mut depths_m = (19_000..25_000).map(|tenth| f64::from(tenth) / 10.0);
        depths_m.find(|&depth_m| column.point_at(depth_m).formation >= Formation::Faro).unwrap()
    }

    #[test]
    fn the_marker_dips_gently_except_at_one_fault_that_drops_the_east() {
        let tops_m: Vec<_> = (-300..=300).map(|n| faro_top_m(10.0 * f64::from(n))).collect();
        let steep: Vec<_> = (0..600).filter(|&n| (tops_m[n + 1] - tops_m[n]).abs() > 2.0).collect();
        let (before, after) = (steep[0], steep[steep.len() - 1] + 1);
        assert!(after - before <= 4, "{steep:?}");
        assert!((35.0..42.0).contains(&(tops_m[after] - tops_m[before])));
        assert!(tops_m[300] + 100.0 < tops_m[0].min(tops_m[600]));
    }
}
