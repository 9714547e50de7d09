//! The path of a bore, by minimum curvature.

use crate::{Error, Result};

/// One reading of a deviation survey.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Station {
    /// Measured depth.
    pub depth_m: f64,
    /// Angle from the downward vertical.
    pub inclination_deg: f64,
    /// Angle clockwise from north.
    pub azimuth_deg: f64,
}

/// East, north and down.
type Vector = [f64; 3];

const DOWN: Vector = [0.0, 0.0, 1.0];

/// A bore as circular arcs between stations, and straight before the first and after the last.
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory {
    legs: Vec<Leg>,
}

/// The bore from one station to the next.
#[derive(Debug, Clone, PartialEq)]
struct Leg {
    depth_m: f64,
    length_m: f64,
    start_m: Vector,
    heading: Vector,
    end_heading: Vector,
}

impl Trajectory {
    /// The path through stations of increasing depth. A survey that starts below zero depth is
    /// tied to a vertical bore at zero.
    pub fn from_stations(stations: &[Station]) -> Result<Self> {
        let mut points = Vec::with_capacity(stations.len() + 1);
        for station in stations {
            let Station { depth_m, inclination_deg, azimuth_deg } = *station;
            if !(0.0..=180.0).contains(&inclination_deg) || !(-360.0..=360.0).contains(&azimuth_deg)
            {
                return Err(Error::new(format!(
                    "inclination {inclination_deg}° and azimuth {azimuth_deg}° at {depth_m} m are not a direction"
                ))
                .remedy("give the inclination from vertical (0 to 180°) and the azimuth from north (0 to 360°)"));
            }
            let (tilt, bearing) = (inclination_deg.to_radians(), azimuth_deg.to_radians());
            points.push((
                depth_m,
                [tilt.sin() * bearing.sin(), tilt.sin() * bearing.cos(), tilt.cos()],
            ));
        }
        points.dedup();
        check_depths(points.iter().map(|point| point.0))?;
        if points[0].0 > 0.0 {
            points.insert(0, (0.0, DOWN));
        }
        let mut start_m = [0.0, 0.0, points[0].0];
        let mut legs = Vec::with_capacity(points.len());
        for (position, &(depth_m, heading)) in points.iter().enumerate() {
            let (end_m, end_heading) =
                points.get(position + 1).copied().unwrap_or((depth_m, heading));
            let leg = Leg { depth_m, length_m: end_m - depth_m, start_m, heading, end_heading };
            if leg.dogleg_rad() > 179_f64.to_radians() {
                return Err(Error::new(format!("the bore turns back on itself below {depth_m} m"))
                    .remedy("check the inclination and azimuth of that station and the next"));
            }
            start_m = leg.position_m(leg.length_m);
            legs.push(leg);
        }
        Ok(Self { legs })
    }

    /// The path through pairs of measured and true vertical depth, straight between them and
    /// vertical above the first. It has no direction: its east and north are NaN.
    pub fn from_depths(measured_and_vertical_m: &[(f64, f64)]) -> Result<Self> {
        // Tables round their depths, so a vertical leg can seem slightly steeper than vertical.
        const ROUNDING_M: f64 = 0.11;
        let mut points = measured_and_vertical_m.to_vec();
        points.dedup();
        check_depths(points.iter().map(|point| point.0))?;
        let mut slope = 1.0;
        let mut legs = Vec::with_capacity(points.len());
        for (position, &(depth_m, vertical_m)) in points.iter().enumerate() {
            let mut length_m = 0.0;
            if let Some(&(next_m, next_vertical_m)) = points.get(position + 1) {
                length_m = next_m - depth_m;
                slope = (next_vertical_m - vertical_m) / length_m;
            }
            if !vertical_m.is_finite() || (slope.abs() - 1.0) * length_m > ROUNDING_M {
                return Err(Error::new(format!(
                    "below {depth_m} m, vertical depth changes more than measured depth"
                ))
                .remedy("check that the two columns are not swapped and have the right units"));
            }
            let heading = [f64::NAN, f64::NAN, slope];
            let start_m = [f64::NAN, f64::NAN, vertical_m];
            legs.push(Leg { depth_m, length_m, start_m, heading, end_heading: heading });
        }
        Ok(Self { legs })
    }

    /// East and north of the well head, and true vertical depth, at a measured depth.
    pub fn position_m(&self, depth_m: f64) -> [f64; 3] {
        let first = &self.legs[0];
        match self.legs.partition_point(|leg| leg.depth_m <= depth_m).checked_sub(1) {
            Some(leg) => self.legs[leg].position_m(depth_m - self.legs[leg].depth_m),
            None => {
                [first.start_m[0], first.start_m[1], first.start_m[2] + depth_m - first.depth_m]
            }
        }
    }

    /// The measured depth of the last station, below which the path is extrapolated.
    pub fn last_station_m(&self) -> f64 {
        self.legs[self.legs.len() - 1].depth_m
    }
}

impl Leg {
    fn dogleg_rad(&self) -> f64 {
        let chord: f64 =
            self.heading.iter().zip(self.end_heading).map(|(a, b)| (a - b).powi(2)).sum();
        2.0 * (chord.sqrt() / 2.0).clamp(0.0, 1.0).asin()
    }

    /// The integral of the heading, which turns evenly along the arc.
    fn position_m(&self, along_m: f64) -> Vector {
        let dogleg = self.dogleg_rad();
        let (from_start, from_end) = if dogleg > 1e-7 {
            let turned = dogleg * along_m / self.length_m;
            let scale = 2.0 * self.length_m / (dogleg * dogleg.sin()) * (turned / 2.0).sin();
            (scale * (dogleg - turned / 2.0).sin(), scale * (turned / 2.0).sin())
        } else {
            (along_m, 0.0)
        };
        [0, 1, 2].map(|axis| {
            self.start_m[axis] + from_start * self.heading[axis] + from_end * self.end_heading[axis]
        })
    }
}

fn check_depths(depths_m: impl Iterator<Item = f64>) -> Result<()> {
    let mut previous = f64::NEG_INFINITY;
    for depth_m in depths_m {
        if !depth_m.is_finite() || depth_m <= previous {
            return Err(Error::new(format!(
                "the station at {depth_m} m is not below the one before it"
            ))
            .remedy("list each measured depth once, from the top down"));
        }
        previous = depth_m;
    }
    match previous.is_finite() {
        true => Ok(()),
        false => Err(Error::new("the survey has no stations")),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn path(stations: &[(f64, f64, f64)]) -> Result<Trajectory> {
        let station = |&(depth_m, inclination_deg, azimuth_deg)| Station {
            depth_m,
            inclination_deg,
            azimuth_deg,
        };
        Trajectory::from_stations(&stations.iter().map(station).collect::<Vec<_>>())
    }

    fn distance(a: Vector, b: Vector) -> f64 {
        a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
    }

    #[test]
    fn a_quarter_circle_is_exact_between_and_beyond_its_stations() {
        let radius = 500.0;
        let arc = radius * std::f64::consts::FRAC_PI_2;
        let bore = path(&[(1000.0, 0.0, 0.0), (1000.0 + arc, 90.0, 90.0)]).unwrap();
        let angle = 30_f64.to_radians();
        let on_arc = [radius * (1.0 - angle.cos()), 0.0, 1000.0 + radius * angle.sin()];
        assert!(distance(bore.position_m(400.0), [0.0, 0.0, 400.0]) < 1e-9);
        assert!(distance(bore.position_m(1000.0 + radius * angle), on_arc) < 1e-9);
        assert!(distance(bore.position_m(1100.0 + arc), [600.0, 0.0, 1500.0]) < 1e-9);
        assert!(bore.position_m(f64::NAN)[2].is_nan());
    }

    #[test]
    fn depth_pairs_are_joined_by_straight_lines() {
        let bore = Trajectory::from_depths(&[(100.0, 100.0), (300.0, 200.0)]).unwrap();
        assert_eq!(
            [50.0, 200.0, 400.0].map(|depth| bore.position_m(depth)[2]),
            [50.0, 150.0, 250.0]
        );
        assert!(Trajectory::from_depths(&[(100.0, 100.0), (200.0, 300.0)]).is_err());
    }

    #[test]
    fn impossible_surveys_are_refused() {
        assert!(path(&[]).is_err());
        assert!(path(&[(10.0, 0.0, 0.0), (5.0, 1.0, 0.0)]).is_err());
        assert!(path(&[(10.0, 200.0, 0.0)]).is_err());
        assert!(path(&[(10.0, f64::NAN, 0.0)]).is_err());
        assert!(path(&[(10.0, 0.0, 0.0), (20.0, 180.0, 0.0)]).is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_step_along_the_bore_moves_by_its_length(
            angles in prop::collection::vec((0.0..80.0, 0.0..360.0), 1..8),
            depth in 0.0..1000.0,
        ) {
            let stations: Vec<_> =
                angles.iter().enumerate().map(|(n, &(tilt, bearing))| (100.0 * (n + 1) as f64, tilt, bearing)).collect();
            let bore = path(&stations).unwrap();
            prop_assert!((distance(bore.position_m(depth), bore.position_m(depth + 0.1)) - 0.1).abs() < 1e-6);
        }
    }
}
