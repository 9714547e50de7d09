//! Averages and bounds of mixtures. Each part comes with its share, and the shares sum to one.

use crate::Medium;

fn present(parts: &[(f64, Medium)]) -> impl Iterator<Item = (f64, Medium)> {
    parts.iter().copied().filter(|&(share, _)| share != 0.0)
}

fn arithmetic(parts: &[(f64, Medium)], of: impl Fn(Medium) -> f64) -> f64 {
    present(parts).map(|(share, part)| share * of(part)).sum()
}

fn harmonic(parts: &[(f64, Medium)], of: impl Fn(Medium) -> f64) -> f64 {
    arithmetic(parts, |part| of(part).recip()).recip()
}

fn with_moduli(parts: &[(f64, Medium)], bulk: f64, shear: f64) -> Medium {
    Medium { bulk, shear, density: arithmetic(parts, |part| part.density) }
}

/// The Voigt average: the stiffest that a mixture can be.
pub fn voigt(parts: &[(f64, Medium)]) -> Medium {
    with_moduli(parts, arithmetic(parts, |part| part.bulk), arithmetic(parts, |part| part.shear))
}

/// The Reuss average: the softest that a mixture can be, and for fluids Wood's uniform mixture.
pub fn reuss(parts: &[(f64, Medium)]) -> Medium {
    with_moduli(parts, harmonic(parts, |part| part.bulk), harmonic(parts, |part| part.shear))
}

/// The Voigt-Reuss-Hill average: the mean of those two bounds.
pub fn hill(parts: &[(f64, Medium)]) -> Medium {
    voigt(&[(0.5, voigt(parts)), (0.5, reuss(parts))])
}

/// The mixture with the moduli of `shell` around every part. With the greatest moduli of the parts
/// it is Hashin and Shtrikman's upper bound, and with the least their lower one.
pub fn hashin_shtrikman(parts: &[(f64, Medium)], shell: Medium) -> Medium {
    let Medium { bulk, shear, .. } = shell;
    let for_bulk = 4.0 / 3.0 * shear;
    let for_shear = if shear == 0.0 {
        0.0
    } else {
        shear / 6.0 * (9.0 * bulk + 8.0 * shear) / (bulk + 2.0 * shear)
    };
    with_moduli(
        parts,
        harmonic(parts, |part| part.bulk + for_bulk) - for_bulk,
        harmonic(parts, |part| part.shear + for_shear) - for_shear,
    )
}

/// Thin layers as a long wave that crosses them at right angles meets them (Backus, 1962).
pub fn backus(layers: &[(f64, Medium)]) -> Medium {
    let shear = harmonic(layers, |layer| layer.shear);
    with_moduli(layers, harmonic(layers, Medium::p_modulus) - 4.0 / 3.0 * shear, shear)
}
