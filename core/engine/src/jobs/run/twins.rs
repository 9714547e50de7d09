//! Wells of one run whose names and data disagree on whether they are one well.

use std::collections::HashMap;

use sondeo_model::{Curve, WellId, same_well};

use crate::data::binding::{Binder, BoundWell};
use crate::data::fingerprint::digest;

/// Warns of wells that count as one under different names and, if the run `validates`, of wells that
/// count as two and have the same logs. Such a copy stays in the fit while its twin is left out.
pub(super) fn warnings(wells: &[&BoundWell], binder: &Binder<'_>, validates: bool) -> Vec<String> {
    let ids: Vec<WellId> = wells.iter().map(|bound| bound.well.id()).collect();
    let called = |index: usize| format!("{} ({})", ids[index].name, wells[index].path.display());
    let (mut first_with, mut warnings) = (HashMap::new(), Vec::new());
    for (index, id) in ids.iter().enumerate().filter(|_| wells.len() > 1) {
        let mut earlier = id.keys().into_iter().map(|key| *first_with.entry(key).or_insert(index));
        let has_other_name =
            |other: &usize| ids[*other].name != id.name && !same_well(&ids[*other].name, &id.name);
        if let Some(other) =
            earlier.find(|other| has_other_name(other) && ids[*other].is_same_well(id))
        {
            warnings.push(format!(
                "{} and {} count as one well, by their UWI or API number; if they are two, correct that header line",
                called(other), called(index)
            ));
        }
        let copied = validates
            .then(|| *first_with.entry(logs_digest(wells[index], binder)).or_insert(index));
        if let Some(other) = copied.filter(|&other| !ids[other].is_same_well(id) && other != index)
        {
            warnings.push(format!(
                "{} and {} have the same logs but count as two wells, so the validation error is too low; leave one out",
                called(other), called(index)
            ));
        }
    }
    warnings
}

/// Of the curves that the operation asked for or, if that was only the depth, of all the curves.
fn logs_digest(bound: &BoundWell, binder: &Binder<'_>) -> String {
    let mut curves: Vec<&Curve> = bound.sources(binder).collect();
    if curves.len() < 2 {
        curves = bound.well.curves().iter().collect();
    }
    let values = curves.iter().filter_map(|curve| curve.numbers()).flatten();
    digest(
        values
            .filter(|value| !value.is_nan())
            .map(|value| (value + 0.0).to_bits())
            .collect::<Vec<_>>(),
    )
}
