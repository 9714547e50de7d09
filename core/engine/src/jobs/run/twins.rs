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
        let digests = if validates { logs_digests(wells[index], binder) } else { Vec::new() };
        let earlier: Vec<usize> =
            digests.into_iter().map(|digest| *first_with.entry(digest).or_insert(index)).collect();
        if let Some(&other) =
            earlier.iter().find(|&&other| other != index && !ids[other].is_same_well(id))
        {
            warnings.push(format!(
                "{} and {} have the same logs but count as two wells, so the validation error is too low; leave one out",
                called(other), called(index)
            ));
        }
    }
    warnings
}

/// Of all the well's curves, and of those that the operation asked for if that was more than the depth.
/// A copy may have gained curves, or may have lost the descriptions by which curves are chosen.
fn logs_digests(bound: &BoundWell, binder: &Binder<'_>) -> Vec<String> {
    let of = |curves: Vec<&Curve>| {
        let values = curves.iter().filter_map(|curve| curve.numbers()).flatten();
        let bits = values.filter(|value| !value.is_nan()).map(|value| (value + 0.0).to_bits());
        digest(bits.collect::<Vec<_>>())
    };
    let sets: [Vec<&Curve>; 2] =
        [bound.well.curves().iter().collect(), bound.sources(binder).collect()];
    sets.into_iter().filter(|curves| curves.len() > 1).map(of).collect()
}
