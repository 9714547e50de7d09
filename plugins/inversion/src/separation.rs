//! Normal equations that fall apart into three narrow systems, which take a third of the work.
//!
//! They do where all angles share a wavelet and a mute: the data's part and the damping are then
//! each a matrix in time by a matrix of properties, and one basis makes both of the latter diagonal.

use multiversion::multiversion;

use crate::band::{Band, Factor};
use crate::lanes::Lanes;

const COUNT: usize = 3;
/// What is left between the three systems must be rounding error, beside their diagonals.
const NEGLIGIBLE: f64 = 1e-13;
/// Jacobi's method settles a 3 by 3 matrix in about four.
const SWEEPS: usize = 8;

/// Three blends of the properties.
type Basis = [[f64; COUNT]; COUNT];

pub(crate) struct Separation {
    basis: Basis,
    /// Of the first blend's samples, and then the second's and the third's.
    factor: Factor,
}

/// The block of a symmetric band between two samples' properties, taken between two blends.
fn form(
    band: &Band,
    [late, early]: [usize; 2],
    first: &[f64; COUNT],
    second: &[f64; COUNT],
) -> f64 {
    let term = |entry: usize| {
        let (a, b) = (entry / COUNT, entry % COUNT);
        let (row, column) = (COUNT * late + a, COUNT * early + b);
        first[a] * second[b] * band.at(row.max(column), row.min(column))
    };
    (0..COUNT * COUNT).map(term).sum()
}

/// Blends that are orthonormal under the damping and orthogonal under the data, at one sample.
fn common_basis(gram: &Band, damping: &Band, sample: usize) -> Basis {
    let (at, mut basis) = ([sample; 2], [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    let blend = |a: f64, first: [f64; COUNT], b: f64, second: [f64; COUNT]| {
        std::array::from_fn(|part| a * first[part] + b * second[part])
    };
    for component in 0..COUNT {
        for earlier in 0..component {
            let shared = form(damping, at, &basis[component], &basis[earlier]);
            basis[component] = blend(1.0, basis[component], -shared, basis[earlier]);
        }
        let size = form(damping, at, &basis[component], &basis[component]).sqrt();
        basis[component] = basis[component].map(|part| part / size);
    }
    for [a, b] in [[0, 1], [0, 2], [1, 2]].repeat(SWEEPS) {
        let of = |first: usize, second: usize| form(gram, at, &basis[first], &basis[second]);
        let (sin, cos) = (0.5 * (2.0 * of(a, b)).atan2(of(a, a) - of(b, b))).sin_cos();
        (basis[a], basis[b]) =
            (blend(cos, basis[a], sin, basis[b]), blend(-sin, basis[a], cos, basis[b]));
    }
    basis
}

impl Separation {
    /// Of the sum of two bands of three properties. `None` unless it is seen to fall apart.
    pub(crate) fn new(gram: &Band, damping: &Band) -> Option<Self> {
        let (samples, reach) = (gram.size / COUNT, gram.reach[0].max(damping.reach[0]) / COUNT);
        let strength = |sample: &usize| gram.at(COUNT * sample, COUNT * sample);
        let best_seen = (0..samples).max_by(|a, b| strength(a).total_cmp(&strength(b)))?;
        let basis = common_basis(gram, damping, best_seen);
        let normal = |at: [usize; 2], a: usize, b: usize| {
            form(gram, at, &basis[a], &basis[b]) + form(damping, at, &basis[a], &basis[b])
        };
        let sizes = [0, 1, 2].map(|component| normal([best_seen; 2], component, component).sqrt());
        let are_apart = |at: [usize; 2]| {
            [[0, 1], [0, 2], [1, 2], [1, 0], [2, 0], [2, 1]]
                .iter()
                .all(|&[a, b]| normal(at, a, b).abs() <= NEGLIGIBLE * sizes[a] * sizes[b])
        };
        let mut blocks = (0..samples)
            .flat_map(|late| (late.saturating_sub(reach)..=late).map(move |early| [late, early]));
        if !blocks.all(are_apart) {
            return None;
        }
        let apart = Band::new(gram.size, [reach, 0], |row, column| match row / samples {
            component if component == column / samples => {
                normal([row % samples, column % samples], component, component)
            }
            _ => 0.0,
        });
        Some(Self { basis, factor: Factor::new(apart)? })
    }

    pub(crate) fn solve(&self, vectors: &mut [Lanes], spare: &mut Vec<Lanes>) {
        spare.resize(vectors.len(), Lanes::default());
        to_blends(&self.basis, vectors, spare);
        self.factor.solve(spare);
        from_blends(&self.basis, spare, vectors);
    }
}

#[inline(always)]
fn blended(weights: [f64; COUNT], [a, b, c]: [&Lanes; COUNT]) -> Lanes {
    let mut sum = Lanes::default();
    for (lane, sum) in sum.0.iter_mut().enumerate() {
        *sum = weights[0] * a.0[lane] + weights[1] * b.0[lane] + weights[2] * c.0[lane];
    }
    sum
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn to_blends(basis: &Basis, model: &[Lanes], blends: &mut [Lanes]) {
    let samples = model.len() / COUNT;
    for (sample, properties) in model.as_chunks::<COUNT>().0.iter().enumerate() {
        for (component, weights) in basis.iter().enumerate() {
            blends[component * samples + sample] = blended(*weights, properties.each_ref());
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn from_blends(basis: &Basis, blends: &[Lanes], model: &mut [Lanes]) {
    let samples = model.len() / COUNT;
    for (sample, properties) in model.as_chunks_mut::<COUNT>().0.iter_mut().enumerate() {
        let parts = [&blends[sample], &blends[samples + sample], &blends[2 * samples + sample]];
        for (property_index, property) in properties.iter_mut().enumerate() {
            *property = blended(
                [basis[0][property_index], basis[1][property_index], basis[2][property_index]],
                parts,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;
    use crate::forward::Forward;
    use crate::prior::Prior;
    use crate::system::System;
    use crate::system::tests::{PRIOR, layer};

    #[test]
    fn three_systems_give_what_the_whole_one_does() {
        let mut random = Random::new(3);
        for (angles_deg, noise, continuity) in [
            (&[7.5, 20.5, 35.5][..], 0.01, 0.0),
            (&[5.0, 30.0], 0.001, 0.6),
            (&[3.0, 9.0, 15.0, 21.0, 40.0], 0.3, 0.9),
        ] {
            let (forward, _) = layer(angles_deg, COUNT);
            let live = vec![(0..101).map(|sample| sample > 60).collect(); angles_deg.len()];
            let (gram, damping) =
                (forward.gram(&live), Prior { continuity, ..PRIOR }.damping(&forward, noise));
            let mut whole: Vec<Lanes> = (0..303).map(|_| Lanes::of(|_| random.normal())).collect();
            let mut apart = whole.clone();
            Separation::new(&gram, &damping).unwrap().solve(&mut apart, &mut Vec::new());
            System::new(&gram, damping).unwrap().factor.solve(&mut whole);
            let tolerance = 1e-9 * (PRIOR.scatter[0] / noise).powi(2);
            whole.iter().zip(&apart).for_each(|(a, b)| assert_close(b.0, &a.0, tolerance));
        }
    }

    #[test]
    fn angles_with_their_own_mutes_or_wavelets_stay_together() {
        let separates = |forward: &Forward, live| {
            Separation::new(&forward.gram(live), &PRIOR.damping(forward, 0.01)).is_some()
        };
        let (all, mut muted) = (vec![vec![true; 101]; 2], vec![vec![true; 101]; 2]);
        muted[1][0] = false;
        assert!(!separates(&layer(&[10.0, 30.0], COUNT).0, &muted));
        let wavelets = [(10.0, vec![-0.4, 1.0, -0.4]), (30.0, vec![-0.4001, 1.0, -0.4])];
        assert!(!separates(&Forward::new(101, COUNT, 0.5, &wavelets), &all));
    }
}
