//! A name of its own for every curve.

use std::collections::{HashMap, HashSet};

use sondeo_model::Curve;

use super::warnings::Warnings;

pub(super) const UNNAMED: &str = "UNKNOWN";

pub(super) fn settle(curves: &mut [Curve], warnings: &mut Warnings) {
    let names = distinct(curves.iter().map(|curve| curve.name.clone()).collect());
    for (column, (curve, name)) in (1..).zip(curves.iter_mut().zip(names)) {
        if curve.name != name {
            warnings.add_one_of("curves were renamed", || match curve.name.is_empty() {
                true => format!("curve {column} has no name; it is called {name}"),
                false => format!("curve {column} repeats {}; it is called {name}", curve.name),
            });
            curve.name = name;
        }
    }
}

/// Repeats become `NAME_2`, `NAME_3`, passing over names that are taken in any letter case.
pub(super) fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().map(|name| name.to_ascii_uppercase()).collect();
    let mut runs: HashMap<String, usize> = HashMap::new();
    for name in &mut names {
        let run = runs.entry(name.clone()).or_default();
        if *run == 0 && !name.is_empty() {
            *run = 1;
            continue;
        }
        let stem = if name.is_empty() { UNNAMED } else { name.as_str() };
        *name = loop {
            *run += 1;
            let candidate = if *run == 1 { stem.to_owned() } else { format!("{stem}_{run}") };
            if taken.insert(candidate.to_ascii_uppercase()) {
                break candidate;
            }
        };
    }
    names
}
