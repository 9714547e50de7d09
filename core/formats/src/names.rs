//! A name of its own for every column.

use std::collections::{HashMap, HashSet};

pub(crate) const UNNAMED: &str = "UNKNOWN";

/// Repeats become `NAME_2`, `NAME_3`, passing over names that are taken in any letter case.
pub(crate) fn distinct(mut names: Vec<String>) -> Vec<String> {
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
