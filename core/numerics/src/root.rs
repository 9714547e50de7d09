//! Where a function of one variable is zero.

const MOST_STEPS: usize = 100;
const TOLERANCE: f64 = 1e-11;

/// A zero between two points, by the Illinois method. `None` where the function has the same sign at
/// both, or is not a number on the way.
pub fn root(low: f64, high: f64, function: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut old, mut new) = ((low, function(low)), (high, function(high)));
    for _ in 0..MOST_STEPS {
        if !(old.1 * new.1).is_finite() || old.1 * new.1 > 0.0 {
            return None;
        }
        if new.1 == 0.0 || (new.0 - old.0).abs() <= TOLERANCE * (high - low).abs() {
            break;
        }
        let at = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
        let next = (at, function(at));
        old = if next.1 * new.1 < 0.0 { new } else { (old.0, old.1 / 2.0) };
        new = next;
    }
    Some(new.0)
}

#[cfg(test)]
mod tests {
    use super::root;

    #[test]
    fn a_zero_is_found_only_where_there_is_one() {
        assert!((root(0.0, 9.0, |x| x.powi(5) - 32.0).unwrap() - 2.0).abs() < 1e-9);
        assert_eq!([root(0.0, 1.0, |x| x), root(0.0, 1.0, |x| x - 1.0)], [Some(0.0), Some(1.0)]);
        assert_eq!([root(1.0, 2.0, |x| x), root(-1.0, 2.0, f64::sqrt)], [None; 2]);
    }
}
