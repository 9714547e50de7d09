//! Polak-Ribière conjugate gradients.

use ndarray::Array1;
use sondeo_sdk::model::Result;

pub(super) type Point = Array1<f64>;

/// The most trial steps along one direction.
const TRIALS: usize = 12;
/// A line search ends once the slope has fallen to this share.
const FLAT_ENOUGH: f64 = 0.2;

#[derive(Clone)]
pub(super) struct Probe {
    pub(super) point: Point,
    pub(super) value: f64,
    pub(super) gradient: Point,
}

/// The lowest point found. It ends early once an iteration gains less than the share `tolerance`.
pub(super) fn minimise(
    start: Point,
    (iterations, tolerance): (usize, f64),
    mut probe: impl FnMut(Point) -> Probe,
    mut listen: impl FnMut(f64) -> Result<()>,
) -> Result<Probe> {
    let mut here = probe(start);
    let (mut direction, mut length) = (-&here.gradient, 0.3);
    for _ in 0..iterations {
        if direction.dot(&here.gradient) >= 0.0 {
            direction = -&here.gradient;
        }
        let norm = direction.dot(&direction).sqrt();
        if !norm.is_normal() {
            break;
        }
        let next;
        (next, length) = search(&here, &(&direction / norm), length, &mut probe);
        let turn = next.gradient.dot(&(&next.gradient - &here.gradient));
        direction = turn.max(0.0) / here.gradient.dot(&here.gradient) * direction - &next.gradient;
        let has_gained = here.value - next.value > tolerance * here.value.abs();
        here = next;
        listen(here.value)?;
        if !has_gained {
            break;
        }
    }
    Ok(here)
}

/// Brackets the place where the slope vanishes, and closes in by secants.
fn search(
    from: &Probe,
    direction: &Point,
    mut length: f64,
    probe: &mut impl FnMut(Point) -> Probe,
) -> (Probe, f64) {
    let first_slope = from.gradient.dot(direction);
    let (mut best, mut near, mut far) = ((from.clone(), length), (0.0, first_slope), None);
    for _ in 0..TRIALS {
        let trial = probe(&from.point + length * direction);
        let (slope, is_lower) = (trial.gradient.dot(direction), trial.value < best.0.value);
        if is_lower {
            best = (trial, length);
            if slope.abs() <= FLAT_ENOUGH * first_slope.abs() {
                break;
            }
        }
        if is_lower && slope < 0.0 {
            near = (length, slope);
        } else {
            far = Some((length, slope));
        }
        length = far.map_or(2.5 * length, |(end, slope)| {
            let share = if slope > 0.0 { near.1 / (near.1 - slope) } else { 0.3 };
            near.0 + share.clamp(0.1, 0.9) * (end - near.0)
        });
    }
    best
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn it_finds_the_floor_of_rosenbrocks_valley() {
        let probe = |point: Point| {
            let (x, bend) = (point[0], point[1] - point[0] * point[0]);
            let gradient = array![2.0 * (x - 1.0) - 400.0 * x * bend, 200.0 * bend];
            Probe { value: (1.0 - x).powi(2) + 100.0 * bend * bend, gradient, point }
        };
        let found = minimise(array![-1.2, 1.0], (100, 0.0), probe, |_| Ok(())).unwrap();
        crate::assert_close(found.point, &[1.0, 1.0]);
    }
}
