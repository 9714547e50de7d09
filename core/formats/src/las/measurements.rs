//! The lines of `~Other` that say how curves were measured, such as `Neutron matrix sandstone: NPHI`
//! and `Sparse samples: CPOR CKHG`.

use sondeo_model::{Curve, NeutronMatrix, Well};

const MATRIX: &str = "Neutron matrix ";
const SPARSE: &str = "Sparse samples";

/// The lines for what the rest of the file does not show. `names` are the curves' names in the file.
pub(super) fn lines(well: &Well, names: &[String]) -> Vec<String> {
    let (mut lines, mut sparse) = (Vec::new(), Vec::new());
    for (curve, name) in well.curves().iter().zip(names) {
        let is_unstated =
            |&matrix: &NeutronMatrix| NeutronMatrix::stated(curve, &well.headers) != [matrix];
        let matrix = curve.neutron_matrix().filter(is_unstated);
        lines.extend(matrix.map(|matrix| format!("{MATRIX}{}: {name}", matrix.name())));
        sparse.extend(curve.is_sparse().then_some(name.as_str()));
    }
    lines.extend((!sparse.is_empty()).then(|| format!("{SPARSE}: {}", sparse.join(" "))));
    lines
}

/// Takes these lines out of the notes, and gives the curves their facts.
pub(super) fn restore(curves: &mut [Curve], notes: &mut Vec<String>) {
    notes.retain(|line| {
        let Some((heading, names)) = line.trim().split_once(": ") else { return true };
        let matrix = heading.strip_prefix(MATRIX).and_then(NeutronMatrix::named);
        if matrix.is_none() && heading != SPARSE {
            return true;
        }
        let mut is_ours = false;
        for curve in
            curves.iter_mut().filter(|curve| names.split(' ').any(|name| name == curve.name))
        {
            let mut measurement = curve.measurement();
            measurement.neutron_matrix = matrix.or(measurement.neutron_matrix);
            measurement.sparse |= heading == SPARSE;
            (*curve, is_ours) = (curve.clone().with_measurement(measurement), true);
        }
        !is_ours
    });
}
