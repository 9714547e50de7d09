//! The layered elastic model under any map position.
//!
//! Computing the rock of every bed under every trace would take seconds. Beds vary slowly sideways,
//! so their properties are interpolated between a few columns. The channel and the gas have sharp
//! edges, so theirs are computed at each position.

use crate::fluids::GAS_WATER_CONTACT_M;
use crate::noise::lerp;
use crate::rock::Rock;
use crate::structure::{Column, Formation, Point, level_of};

/// The distance from the crest to the edge of the survey.
pub(crate) const HALF_WIDTH_M: f64 = 2500.0;

/// The column spacing to the east and the north. The sands run north.
const SPACING_M: [f64; 2] = [250.0, 500.0];
/// Beds are this thick above the survey's time window, and 1 m thick within it.
const THICK_BED_M: usize = 25;
const THIN_FROM_M: usize = 1350;
const DEEPEST_M: usize = 2850;
const WATER_M_S: f64 = 1480.0;

/// Two-way slowness in ms/m, P and S impedance in m/s·g/cm³, and density in g/cm³.
type Bed = [f32; 4];

pub(crate) struct Earth {
    /// The top of each bed, and the base of the last.
    levels_m: Vec<f64>,
    /// The columns by east and then north, with no channel and no gas.
    columns: Vec<Vec<Bed>>,
}

/// The vertical profile of beds under one map position.
pub(crate) struct Profile<'a> {
    earth: &'a Earth,
    /// The TVDSS in m and the two-way time in ms of each level.
    tops: Vec<[f64; 2]>,
    beds: Vec<Bed>,
}

fn column_count(axis: usize) -> usize {
    (2.0 * HALF_WIDTH_M / SPACING_M[axis]) as usize + 1
}

fn bed(rock: &Rock) -> Bed {
    let ([vp, vs], density) = (rock.velocities_m_s(), rock.density_g_cm3(rock.water_saturation));
    [2000.0 / vp, vp * density, vs * density, density].map(|value| value as f32)
}

impl Earth {
    pub(crate) fn new() -> Self {
        let levels = (0..THIN_FROM_M).step_by(THICK_BED_M).chain(THIN_FROM_M..=DEEPEST_M);
        let levels_m: Vec<f64> = levels.map(|level| level as f64).collect();
        let columns = crate::par_map(column_count(0) * column_count(1), |number| {
            let [east_m, north_m] = [(number / column_count(1), 0), (number % column_count(1), 1)]
                .map(|(node, axis)| node as f64 * SPACING_M[axis] - HALF_WIDTH_M);
            let column = Column::under(east_m, north_m).background();
            let depths_m: Vec<f64> = column.depths_m(&levels_m).collect();
            let brine_bed = |pair: &[f64]| {
                let mut rock = Rock::at(column.point_at(pair[0].midpoint(pair[1])));
                rock.water_saturation = 1.0;
                bed(&rock)
            };
            depths_m.windows(2).map(brine_bed).collect()
        });
        Self { levels_m, columns }
    }

    pub(crate) fn profile(&self, east_m: f64, north_m: f64) -> Profile<'_> {
        let [(east, eastward), (north, northward)] =
            [(east_m, 0), (north_m, 1)].map(|(offset_m, axis)| {
                let position = (offset_m + HALF_WIDTH_M) / SPACING_M[axis];
                let node = (position as usize).min(column_count(axis) - 2);
                (node, (position - node as f64).clamp(0.0, 1.0) as f32)
            });
        let mut beds = vec![Bed::default(); self.levels_m.len() - 1];
        for (east, east_weight) in [(east, 1.0 - eastward), (east + 1, eastward)] {
            for (north, north_weight) in [(north, 1.0 - northward), (north + 1, northward)] {
                let pairs = beds
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(self.columns[east * column_count(1) + north].as_flattened());
                pairs.for_each(|(sum, value)| *sum += east_weight * north_weight * value);
            }
        }
        let column = Column::under(east_m, north_m);
        let mut tops: Vec<[f64; 2]> =
            column.depths_m(&self.levels_m).map(|depth_m| [depth_m, 0.0]).collect();
        let has_edges = |point: &Point| match point.formation {
            Formation::Duna => point.depth_m < GAS_WATER_CONTACT_M,
            formation => formation == Formation::Cauce,
        };
        for top in [Formation::Marisma, Formation::Duna].map(|formation| self.bed_at(formation)) {
            let points =
                tops[top..].windows(2).map(|pair| column.point_at(pair[0][0].midpoint(pair[1][0])));
            // A bed that the fault cuts out has no thickness, and may seem to be anything.
            let near = points.zip(&mut beds[top..]).take(100).filter(|(point, _)| has_edges(point));
            near.for_each(|(point, edge_bed)| *edge_bed = bed(&Rock::at(point)));
        }
        // The seabed is not faulted, so the first bed takes up the throw.
        tops[0][0] = crate::structure::water_depth_m(east_m, north_m);
        tops[0][1] = 2000.0 * tops[0][0] / WATER_M_S;
        for (level, [slowness, ..]) in beds.iter().enumerate() {
            tops[level + 1][1] =
                tops[level][1] + f64::from(*slowness) * (tops[level + 1][0] - tops[level][0]);
        }
        Profile { earth: self, tops, beds }
    }

    fn bed_at(&self, formation: Formation) -> usize {
        self.levels_m.partition_point(|&level_m| level_m < level_of(formation))
    }
}

impl Profile<'_> {
    /// Returns each interface's TWT in ms, its Zp, Zs and density reflectivities, and its Vs/Vp.
    pub(crate) fn reflections(&self) -> impl Iterator<Item = (f64, [f64; 3], f64)> {
        self.tops[1..].iter().zip(self.beds.windows(2)).map(|(top, pair)| {
            // Half the step in the logarithm, to a close approximation: beds of no thickness then cancel.
            let coefficient = |property: usize| {
                f64::from(
                    (pair[1][property] - pair[0][property])
                        / (pair[1][property] + pair[0][property]),
                )
            };
            (
                top[1],
                [1, 2, 3].map(coefficient),
                f64::from((pair[0][2] + pair[1][2]) / (pair[0][1] + pair[1][1])),
            )
        })
    }

    /// Returns each level's TWT in ms, and the integral of squared velocity over time down to it.
    pub(crate) fn velocity_moments(&self) -> [Vec<f64>; 2] {
        let (mut times_ms, mut sums) =
            (vec![self.tops[0][1]], vec![WATER_M_S.powi(2) * self.tops[0][1]]);
        for (pair, [slowness, ..]) in self.tops.windows(2).zip(&self.beds) {
            times_ms.push(pair[1][1]);
            sums.push(
                sums[sums.len() - 1]
                    + (2000.0 / f64::from(*slowness)).powi(2) * (pair[1][1] - pair[0][1]),
            );
        }
        [times_ms, sums]
    }

    /// Returns the thickness-weighted mean P impedance between two formation tops.
    pub(crate) fn mean_impedance(&self, top: Formation, base: Formation) -> f64 {
        let [top, base] = [top, base].map(|formation| self.earth.bed_at(formation));
        let sum: f64 = (top..base)
            .map(|bed| f64::from(self.beds[bed][1]) * (self.tops[bed + 1][0] - self.tops[bed][0]))
            .sum();
        sum / (self.tops[base][0] - self.tops[top][0])
    }

    pub(crate) fn top_ms(&self, formation: Formation) -> f64 {
        self.tops[self.earth.bed_at(formation)][1]
    }

    /// Returns the two-way time at a TVDSS within the beds.
    pub(crate) fn time_ms(&self, depth_m: f64) -> f64 {
        let below = self.tops.partition_point(|top| top[0] < depth_m).clamp(1, self.tops.len() - 1);
        let ([upper_m, upper_ms], [lower_m, lower_ms]) = (self.tops[below - 1], self.tops[below]);
        lerp(upper_ms, lower_ms, (depth_m - upper_m) / (lower_m - upper_m))
    }
}
