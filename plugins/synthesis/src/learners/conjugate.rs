//! Polak-Ribière conjugate gradients.

use ndarray::Array1;
use sondeo_sdk::model::Result;

pub(super) type Point = Array1<f64>;

/// The most trial steps along one direction.
const MAX_LINE_STEPS: usize = 12;
/// A line search ends once the slope has fallen to this share of its first value.
const CURVATURE_CONDITION: f64 = 0.2;

#[derive(Clone)]
pub(super) struct Evaluation {
    pub(super) point: Point,
    pub(super) value: f64,
    pub(super) gradient: Point,
}

/// Returns the lowest point found. It stops early once an iteration lowers the value by less than the share
/// `tolerance`.
pub(super) fn minimise(
    start: Point,
    (iterations, tolerance): (usize, f64),
    mut evaluate: impl FnMut(Point) -> Evaluation,
    mut on_progress: impl FnMut(f64) -> Result<()>,
) -> Result<Evaluation> {
    let mut current = evaluate(start);
    let (mut direction, mut length) = (-&current.gradient, 0.3);
    for _ in 0..iterations {
        if direction.dot(&current.gradient) >= 0.0 {
            direction = -&current.gradient;
        }
        let norm = direction.dot(&direction).sqrt();
        if !norm.is_normal() {
            break;
        }
        let next;
        (next, length) = search(&current, &(&direction / norm), length, &mut evaluate);
        let beta_numerator = next.gradient.dot(&(&next.gradient - &current.gradient));
        direction = beta_numerator.max(0.0) / current.gradient.dot(&current.gradient) * direction
            - &next.gradient;
        let has_gained = current.value - next.value > tolerance * current.value.abs();
        current = next;
        on_progress(current.value)?;
        if !has_gained {
            break;
        }
    }
    Ok(current)
}

/// A line search that brackets the zero of the slope and closes in by secants. It returns the best point and its step.
fn search(
    from: &Evaluation,
    direction: &Point,
    mut length: f64,
    evaluate: &mut impl FnMut(Point) -> Evaluation,
) -> (Evaluation, f64) {
    let first_slope = from.gradient.dot(direction);
    let (mut best, mut near, mut far) = ((from.clone(), length), (0.0, first_slope), None);
    for _ in 0..MAX_LINE_STEPS {
        let trial = evaluate(&from.point + length * direction);
        let (slope, is_lower) = (trial.gradient.dot(direction), trial.value < best.0.value);
        if is_lower {
            best = (trial, length);
            if slope.abs() <= CURVATURE_CONDITION * first_slope.abs() {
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
        let evaluate = |point: Point| {
            let (x, bend) = (point[0], point[1] - point[0] * point[0]);
            let gradient = array![2.0 * (x - 1.0) - 400.0 * x * bend, 200.0 * bend];
            Evaluation { value: (1.0 - x).powi(2) + 100.0 * bend * bend, gradient, point }
        };
        let found = minimise(array![-1.2, 1.0], (100, 0.0), evaluate, |_| Ok(())).unwrap();
        crate::assert_close(found.point, &[1.0, 1.0]);
    }
}
