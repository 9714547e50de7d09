//! A field's fitted laws, and their interpolation to a well's position.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};
use sondeo_numerics::{Kriging, Shape, Variogram, inverse_distance_weights};

use crate::law::Law;

/// A small nugget, which lets two wells share a position under a variogram that rises by 1 a metre.
const NUGGET_M: f64 = 1e-3;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Laws {
    pub(crate) cap_ohm_m: Option<f64>,
    /// The law of each zone, fitted to all the wells. The root zone always has one.
    pub(crate) pooled: Vec<Option<Law>>,
    pub(crate) map: Option<Map>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Interpolation {
    /// Ordinary kriging with a linear variogram: a few wells can fix no other, and its slope does not matter.
    Kriging,
    /// Inverse distance weighting, by the square of the distance.
    Idw,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Map {
    interpolation: Interpolation,
    /// Whether Faust's a and m are interpolated as they stand, and not as ln a and 1/m.
    is_direct: bool,
    pub(crate) wells: Vec<MappedWell>,
    #[serde(skip)]
    system: OnceLock<Option<Kriging>>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct MappedWell {
    pub(crate) well: String,
    pub(crate) position_m: [f64; 2],
    /// The well's law in each zone. Where it has none, the pooled law is used.
    pub(crate) laws: Vec<Option<Law>>,
}

/// The laws that hold at one well.
pub(crate) struct LocalLaws {
    pub(crate) by_zone: Vec<Option<Law>>,
    pub(crate) cap_ohm_m: f64,
}

impl Map {
    pub(crate) fn new(
        interpolation: Interpolation,
        is_direct: bool,
        wells: Vec<MappedWell>,
    ) -> Self {
        Self { interpolation, is_direct, wells, system: OnceLock::new() }
    }

    pub(crate) fn distances_m(&self, [x, y]: [f64; 2]) -> Vec<f64> {
        self.wells
            .iter()
            .map(|well| (well.position_m[0] - x).hypot(well.position_m[1] - y))
            .collect()
    }

    fn weights(&self, at_m: [f64; 2]) -> Vec<f64> {
        let system = || {
            let positions: Vec<[f64; 2]> = self.wells.iter().map(|well| well.position_m).collect();
            Kriging::ordinary(
                Variogram::new(Shape::Power(1.0), 1.0, 1.0, 0.0),
                &positions,
                &vec![NUGGET_M; positions.len()],
            )
        };
        match self.interpolation {
            Interpolation::Kriging if let Some(kriging) = self.system.get_or_init(system) => {
                kriging.weights(at_m)
            }
            _ => inverse_distance_weights(&self.distances_m(at_m), 2.0),
        }
    }

    /// Interpolates a zone's law. All constants get the same weights, so velocity is the wells' weighted geometric
    /// mean.
    fn blend(&self, zone: usize, pooled: Law, weights: &[f64]) -> Law {
        let mean = |terms: &dyn Fn(Law) -> [f64; 3]| {
            let well_terms = self
                .wells
                .iter()
                .map(|well| terms(well.laws.get(zone).copied().flatten().unwrap_or(pooled)));
            well_terms.zip(weights).fold([0.0; 3], |sum, (terms, weight)| {
                [0, 1, 2].map(|term| sum[term] + weight * terms[term])
            })
        };
        match pooled {
            Law::Faust { .. } if self.is_direct => {
                let [a, m, _] = mean(&|law| [law.powers()[0].exp(), 1.0 / law.powers()[2], 0.0]);
                Law::Faust { a, m }
            }
            _ => Law::of_powers(pooled.name(), mean(&Law::powers)),
        }
    }
}

impl Laws {
    /// The laws at a map position, or the pooled laws if there is no position or no map.
    pub(crate) fn at(&self, position_m: Option<[f64; 2]>) -> LocalLaws {
        let by_zone = match self.map.as_ref().zip(position_m) {
            Some((map, at_m)) => {
                let weights = map.weights(at_m);
                self.pooled
                    .iter()
                    .enumerate()
                    .map(|(zone, &law)| Some(map.blend(zone, law?, &weights)))
                    .collect()
            }
            None => self.pooled.clone(),
        };
        LocalLaws { by_zone, cap_ohm_m: self.cap_ohm_m.unwrap_or(f64::INFINITY) }
    }

    pub(crate) fn is_zoned(&self) -> bool {
        self.pooled.iter().skip(1).any(Option::is_some)
    }
}

impl LocalLaws {
    /// The innermost of these zones that has a law, and that law.
    pub(crate) fn within(&self, zones: &[usize]) -> Option<(usize, Law)> {
        zones.iter().rev().find_map(|&zone| Some((zone, (*self.by_zone.get(zone)?)?)))
    }

    /// A function that gives slowness in µs/ft in these zones, from ln depth and ln resistivity.
    pub(crate) fn slowness_within(&self, zones: &[usize]) -> impl Fn(f64, f64) -> f64 + use<> {
        let law = self.within(zones).map(|(_, law)| law.of_logarithms());
        let ln_cap = self.cap_ohm_m.ln();
        move |ln_depth, ln_resistivity| {
            law.as_ref().map_or(f64::NAN, |law| law(ln_depth, ln_resistivity.min(ln_cap)))
        }
    }
}
