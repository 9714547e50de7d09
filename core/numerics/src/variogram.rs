//! Variogram models: semivariance against the lag between two points.

use multiversion::multiversion;

use crate::cholesky::{LANES, Lanes};

/// Places nearer than this share of the range differ only by rounding.
const SAME_PLACE: f64 = 1e-10;

/// The rise of a variogram with h, a distance in ranges.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// 1.5 h − 0.5 h³, up to 1.
    Spherical,
    /// 1 − exp(−h).
    Exponential,
    /// 1 − exp(−h²).
    Gaussian,
    /// h to this power, which lies between 0 and 2. It has no sill.
    Power(f64),
}

/// γ(h) = nugget + sill · shape(h / range), and γ(0) = 0.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Variogram {
    /// How it rises.
    pub shape: Shape,
    /// Along the azimuth.
    pub range: f64,
    /// The rise above the nugget.
    pub sill: f64,
    /// The jump at the origin.
    pub nugget: f64,
    /// The direction of the range, clockwise from north.
    pub azimuth_deg: f64,
    /// The range across that direction, over the range along it.
    pub ratio: f64,
}

impl Variogram {
    /// The same in every direction.
    pub fn new(shape: Shape, range: f64, sill: f64, nugget: f64) -> Self {
        Self { shape, range, sill, nugget, azimuth_deg: 0.0, ratio: 1.0 }
    }

    /// The semivariance at a lag to the east and the north, which is in the unit of the range.
    #[inline]
    pub fn at(&self, apart: [f64; 2]) -> f64 {
        let [along, across] = self.in_ranges()(apart);
        match self.shape {
            Shape::Spherical => self.of_square(along * along + across * across, spherical),
            Shape::Exponential => self.of_square(along * along + across * across, exponential),
            Shape::Gaussian => self.of_square(along * along + across * across, gaussian),
            Shape::Power(power) => {
                self.of_square(along * along + across * across, |square| square.powf(power / 2.0))
            }
        }
    }

    /// The turn and stretch of the map after which the range is 1 in every direction.
    #[inline]
    pub fn in_ranges(&self) -> impl Fn([f64; 2]) -> [f64; 2] + use<> {
        let ((sin, cos), Self { range, ratio, .. }) =
            (self.azimuth_deg.to_radians().sin_cos(), *self);
        move |[east, north]| {
            [(east * sin + north * cos) / range, (east * cos - north * sin) / (range * ratio)]
        }
    }

    #[inline(always)]
    fn of_square(&self, square: f64, rise: impl Fn(f64) -> f64) -> f64 {
        let value = self.nugget + self.sill * rise(square);
        if square > SAME_PLACE * SAME_PLACE { value } else { 0.0 }
    }

    #[inline(always)]
    fn fill(
        &self,
        points: &[[f64; 2]],
        [x, y]: &[Lanes; 2],
        out: &mut [Lanes],
        rise: impl Fn(f64) -> f64,
    ) {
        for (point, out) in points.iter().zip(out) {
            for lane in 0..LANES {
                let (along, across) = (x[lane] - point[0], y[lane] - point[1]);
                out[lane] = self.of_square(along * along + across * across, &rise);
            }
        }
    }
}

/// The variogram from each point to each lane's target, all placed [in ranges](Variogram::in_ranges).
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
pub(crate) fn between(
    variogram: &Variogram,
    points: &[[f64; 2]],
    targets: &[Lanes; 2],
    out: &mut [Lanes],
) {
    match variogram.shape {
        Shape::Spherical => variogram.fill(points, targets, out, spherical),
        Shape::Exponential => variogram.fill(points, targets, out, exponential),
        Shape::Gaussian => variogram.fill(points, targets, out, gaussian),
        Shape::Power(power) => {
            variogram.fill(points, targets, out, |square| square.powf(power / 2.0))
        }
    }
}

#[inline(always)]
fn spherical(square: f64) -> f64 {
    let square = if square < 1.0 { square } else { 1.0 };
    square.sqrt() * (1.5 - 0.5 * square)
}

#[inline(always)]
fn exponential(square: f64) -> f64 {
    saturation(square.sqrt())
}

#[inline(always)]
fn gaussian(square: f64) -> f64 {
    saturation(square)
}

/// 1 − exp(−x) for x ≥ 0, in a form that the compiler can vectorise, as it cannot the library's.
#[inline(always)]
fn saturation(x: f64) -> f64 {
    /// Adding this rounds to a whole number, which the low bits then hold.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let power = if x < 40.0 { -x } else { -40.0 };
    let rounded = power.mul_add(std::f64::consts::LOG2_E, ROUNDER);
    let rest = (ROUNDER - rounded).mul_add(std::f64::consts::LN_2, power);
    let factorials = [
        479_001_600.0,
        39_916_800.0,
        3_628_800.0,
        362_880.0,
        40_320.0,
        5040.0,
        720.0,
        120.0,
        24.0,
        6.0,
        2.0,
        1.0,
    ];
    let mut series = 1.0 / factorials[0];
    for factorial in &factorials[1..] {
        series = f64::mul_add(series, rest, 1.0 / factorial);
    }
    let scale = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    (-scale * rest).mul_add(series, 1.0 - scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saturation_matches_the_library() {
        for x in (0..60_000).map(|step| (f64::from(step) / 5000.0).powi(3)) {
            assert!((saturation(x) + (-x).exp_m1()).abs() <= 2e-15 * x.min(1.0), "{x}");
        }
    }

    #[test]
    fn the_reference_value_and_the_shapes() {
        assert!(
            (Variogram::new(Shape::Exponential, 2100.0, 42.3, 0.0).at([580.0, 0.0]) - 10.208).abs()
                < 1e-3
        );
        let at = |shape, h| Variogram::new(shape, 10.0, 2.0, 1.0).at([0.0, h]);
        assert_eq!([0.0, 5.0, 30.0].map(|h| at(Shape::Spherical, h)), [0.0, 2.375, 3.0]);
        assert!((at(Shape::Gaussian, 20.0) - 3.0 + 2.0 * (-4.0_f64).exp()).abs() < 1e-14);
        assert_eq!(at(Shape::Power(1.5), 40.0), 17.0);
    }

    #[test]
    fn the_azimuth_runs_clockwise_from_north() {
        let turned = Variogram {
            azimuth_deg: 45.0,
            ratio: 0.25,
            ..Variogram::new(Shape::Power(1.0), 2.0_f64.sqrt(), 1.0, 0.0)
        };
        assert!(
            (turned.at([1.0, 1.0]) - 1.0).abs() < 1e-12
                && (turned.at([1.0, -1.0]) - 4.0).abs() < 1e-12
        );
    }
}
