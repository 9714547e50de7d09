//! Distances on a volume's map, whatever unit its coordinates are in.

use super::Outline;
use crate::{Conversion, MapReference};

/// The WGS 84 ellipsoid.
const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

impl Outline {
    /// The move east and north in metres from one inline to the next, and from one crossline to the
    /// next. Coordinates with no unit are taken as metres. `None` where the survey has no grid of them.
    pub fn moves_m(&self) -> Option<[[f64; 2]; 2]> {
        let [east_m, north_m] = self.unit_lengths_m();
        Some(self.survey.moves()?.map(|[east, north]| [east * east_m, north * north_m]))
    }

    /// The distance in metres between two positions near the survey, which are in its coordinates.
    pub fn distance_m(&self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let [east_m, north_m] = self.unit_lengths_m();
        ((to[0] - from[0]) * east_m).hypot((to[1] - from[1]) * north_m)
    }

    /// What to multiply another file's positions by, to have them in this volume's coordinates.
    ///
    /// Units are often mislabelled, so it is 1 where the positions lie on the survey only as they
    /// stand. A file with no unit is taken as metres only if that brings it onto the survey.
    #[doc(hidden)]
    pub fn map_factor(&self, other: &MapReference, positions: &[[f64; 2]]) -> f64 {
        let or_metres = |reference: &MapReference| {
            MapReference::in_unit(reference.unit.as_deref().unwrap_or("m"))
        };
        let Some(factor) = or_metres(other).factor_to(&or_metres(&self.map_reference)) else {
            return 1.0;
        };
        let are_stated = other.unit.is_some() && self.map_reference.unit.is_some();
        match [1.0, factor].map(|factor| self.is_near_any(positions, factor)) {
            [true, false] => 1.0,
            [false, true] => factor,
            _ if are_stated => factor,
            _ => 1.0,
        }
    }

    /// Whether any position, times a factor, lies within the survey's diagonal of its middle.
    fn is_near_any(&self, positions: &[[f64; 2]], factor: f64) -> bool {
        let corner =
            self.survey.position(self.survey.lines().map(|lines| lines.first - lines.step));
        let Some(([x, y], corner)) = self.middle().zip(corner) else { return false };
        let reach = 2.0 * (corner[0] - x).hypot(corner[1] - y);
        positions.iter().any(|at| (at[0] * factor - x).hypot(at[1] * factor - y) <= reach)
    }

    fn middle(&self) -> Option<[f64; 2]> {
        self.survey.position(self.survey.lines().map(|lines| lines.first.midpoint(lines.last())))
    }

    /// The length of one unit of the coordinates, to the east and to the north.
    fn unit_lengths_m(&self) -> [f64; 2] {
        if !self.map_reference.is_in_degrees() {
            let to_metres =
                self.map_reference.unit.as_ref().and_then(|unit| Conversion::between(unit, "m"));
            return [to_metres.map_or(1.0, |conversion| conversion.apply(1.0)); 2];
        }
        let (sine, cosine) =
            self.middle().map_or(0.0, |[_, latitude]| latitude.to_radians()).sin_cos();
        let squashed = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
        let radius_m = EQUATORIAL_RADIUS_M / squashed.sqrt();
        [radius_m * cosine, radius_m * (1.0 - ECCENTRICITY_SQUARED) / squashed].map(f64::to_radians)
    }
}
