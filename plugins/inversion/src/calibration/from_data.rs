//! The level of noise, from the data alone.

use sondeo_numerics::{mean, percentile};

use super::{LEAST_NOISE, expected_signal};
use crate::band::Band;
use crate::forward::{Forward, Live};
use crate::lanes::{self, LANES, Lanes};
use crate::prior::Prior;
use crate::site::Site;
use crate::system::{Batch, System};

const NOISE_STEPS: i32 = 9;

/// The RMS of noise over that of signal under which these sites are likeliest, whatever their size.
pub(crate) fn likeliest_noise_ratio(
    forward: &Forward,
    (gram, usual): (&Band, &Live),
    prior: &Prior,
    sites: &[Site<'_>],
    scale: f64,
) -> f64 {
    let loaded = |sites: &[Site<'_>]| {
        let mut batch = Batch::default();
        batch.load(forward, usual, sites, scale);
        batch.conform(forward, usual);
        (
            batch
                .residuals
                .iter()
                .map(|residual| lanes::dot(residual, residual))
                .fold(Lanes::default(), |sum, term| Lanes::of(|lane| sum.0[lane] + term.0[lane])),
            batch.change,
        )
    };
    let (batches, signal): (Vec<_>, _) = (
        sites.chunks(LANES).map(loaded).collect(),
        expected_signal(gram, forward.properties, usual, prior),
    );
    let count = usual.iter().flatten().filter(|is_live| **is_live).count() as f64;
    // Twice the negative logarithm of the likelihood, with each site at its own likeliest size.
    let cost = |ratio: f64| {
        let system = System::new(gram, prior.damping(forward, ratio * signal))?;
        let mut misfits = Vec::new();
        for (energy, right) in &batches {
            let mut change = right.clone();
            system.factor.solve(&mut change);
            misfits.extend(
                energy
                    .0
                    .iter()
                    .zip(lanes::dot(right, &change).0)
                    .map(|(energy, explained)| (energy - explained).ln())
                    .filter(|misfit| misfit.is_finite()),
            );
        }
        Some(
            count * mean(&misfits) + system.factor.ln_determinant()
                - 2.0 * forward.unknowns() as f64 * ratio.ln(),
        )
    };
    let ratios = (0..NOISE_STEPS).map(|step| LEAST_NOISE * std::f64::consts::SQRT_2.powi(step));
    let mut best = (LEAST_NOISE, f64::INFINITY);
    for (ratio, cost) in ratios.filter_map(|ratio| Some((ratio, cost(ratio)?))) {
        if cost < best.1 {
            best = (ratio, cost);
        } else {
            break;
        }
    }
    best.0
}

/// The white noise that would disturb a model as much as what a solved batch leaves unexplained: more than its
/// RMS, if that lies in the wavelet's band or runs on from angle to angle. Two angles leave nothing to judge by.
pub(crate) fn unexplained_noise(forward: &Forward, usual: &Live, solved: &Batch) -> f64 {
    let (angles, mut sums, mut last) = (usual.len() as f64, [Lanes::default(); 2], Vec::new());
    for (angle, residual) in solved.residuals.iter().enumerate() {
        let wavelet_adjoint = forward.wavelet_adjoint(angle, residual);
        [lanes::dot(&wavelet_adjoint, &wavelet_adjoint), lanes::dot(&wavelet_adjoint, &last)]
            .iter()
            .zip(&mut sums)
            .for_each(|(term, sum)| sum.update(term, |sum, term| sum + term));
        last = wavelet_adjoint;
    }
    let expected: f64 = usual
        .iter()
        .enumerate()
        .flat_map(|(angle, live)| {
            (0..live.len())
                .filter(|&sample| live[sample])
                .map(move |sample| forward.energy(angle, sample))
        })
        .sum();
    let variances = sums[0].0.into_iter().zip(sums[1].0).filter(|(energy, _)| *energy > 0.0).map(
        |(energy, shared)| {
            let alike = ((energy + shared) / (energy - shared)).min(angles / 3.0).max(1.0);
            alike * energy / expected * angles / (angles - 2.0)
        },
    );
    if angles > 2.0 { percentile(variances, 50.0).sqrt().max(0.0) } else { 0.0 }
}
