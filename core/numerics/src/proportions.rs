//! Least squares over shares that are not negative and sum to one.

use crate::dot;

const TOLERANCE: f64 = 1e-10;

/// The shares of `parts` whose mixture is nearest to `whole`, by an active-set method. `None` where
/// the parts cannot be told apart, so that no answer is the only one.
pub fn proportions(parts: &[Vec<f64>], whole: &[f64]) -> Option<Vec<f64>> {
    let count = parts.len();
    let (mut shares, mut free) = (vec![1.0 / count as f64; count], vec![true; count]);
    for _ in 0..10 * count {
        let (best, multiplier) = best_of_free(parts, whole, &free)?;
        let reach = |part: usize| shares[part] / (shares[part] - best[part]);
        if let Some(first) = (0..count)
            .filter(|&part| best[part] < 0.0)
            .min_by(|&a, &b| reach(a).total_cmp(&reach(b)))
        {
            let step = reach(first);
            shares.iter_mut().zip(&best).for_each(|(share, best)| *share += step * (best - *share));
            free[first] = false;
            continue;
        }
        shares = best;
        let slope = |part: usize| {
            let mixed: f64 = parts
                .iter()
                .zip(&shares)
                .map(|(other, share)| share * dot(&parts[part], other))
                .sum();
            mixed - dot(&parts[part], whole) + multiplier
        };
        let gains = |&part: &usize| {
            !free[part] && slope(part) < -TOLERANCE * dot(&parts[part], &parts[part])
        };
        match (0..count).filter(gains).min_by(|&a, &b| slope(a).total_cmp(&slope(b))) {
            Some(part) => free[part] = true,
            None => return Some(shares),
        }
    }
    None
}

/// The best shares of any sign with the others held at zero, and the multiplier of their sum.
fn best_of_free(parts: &[Vec<f64>], whole: &[f64], free: &[bool]) -> Option<(Vec<f64>, f64)> {
    let chosen: Vec<usize> = (0..parts.len()).filter(|&part| free[part]).collect();
    // The sum's equation is scaled like the others, so that one tolerance suits every pivot.
    let scale = chosen
        .iter()
        .map(|&part| dot(&parts[part], &parts[part]))
        .fold(f64::MIN_POSITIVE, f64::max);
    let equation = |&part: &usize| {
        let products = chosen.iter().map(|&other| dot(&parts[part], &parts[other]) / scale);
        products.chain([1.0, dot(&parts[part], whole) / scale]).collect()
    };
    let sum = chosen.iter().map(|_| 1.0).chain([0.0, 1.0]).collect();
    let solution = solve(chosen.iter().map(equation).chain([sum]).collect())?;
    let mut shares = vec![0.0; parts.len()];
    chosen.iter().zip(&solution).for_each(|(&part, &share)| shares[part] = share);
    Some((shares, solution[chosen.len()] * scale))
}

/// Gauss-Jordan elimination of equations that each end in their right-hand side.
fn solve(mut equations: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let count = equations.len();
    for column in 0..count {
        let largest = (column..count)
            .max_by(|&a, &b| equations[a][column].abs().total_cmp(&equations[b][column].abs()))?;
        equations.swap(column, largest);
        let pivot = std::mem::take(&mut equations[column]);
        (pivot[column].abs() > 1e-3 * TOLERANCE).then_some(())?;
        for equation in equations.iter_mut().filter(|equation| !equation.is_empty()) {
            let factor = equation[column] / pivot[column];
            equation.iter_mut().zip(&pivot).for_each(|(value, along)| *value -= factor * along);
        }
        equations[column] = pivot;
    }
    Some(
        equations
            .iter()
            .enumerate()
            .map(|(unknown, equation)| equation[count] / equation[unknown])
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn no_mixture_is_nearer() {
        let mut random = Random::new(7);
        for _ in 0..200 {
            let mut point = || (0..4).map(|_| random.normal()).collect::<Vec<_>>();
            let (parts, whole) = ([point(), point(), point(), point()], point());
            let distance = |shares: &[f64]| {
                (0..4)
                    .map(|axis| {
                        (dot(&parts.each_ref().map(|part| part[axis]), shares) - whole[axis])
                            .powi(2)
                    })
                    .sum::<f64>()
            };
            let found = proportions(&parts, &whole).unwrap();
            assert!(
                found.iter().all(|&share| share >= 0.0)
                    && (found.iter().sum::<f64>() - 1.0).abs() < 1e-9
            );
            for _ in 0..200 {
                let weights = [0; 4].map(|_| random.uniform().powi(4));
                assert!(
                    distance(&found)
                        <= distance(&weights.map(|weight| weight / weights.iter().sum::<f64>()))
                            + 1e-9
                );
            }
        }
    }

    #[test]
    fn parts_that_are_alike_have_no_answer() {
        assert_eq!(
            proportions(&[vec![1.0, 2.0], vec![1.0, 2.0], vec![0.0, 1.0]], &[0.5, 1.5]),
            None
        );
    }
}
