//! Makes column names unique.

use std::collections::{HashMap, HashSet};

pub(crate) const UNNAMED: &str = "UNKNOWN";

/// Renames repeats to `NAME_2`, `NAME_3` and so on, skipping names in use in any letter case.
pub(crate) fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().map(|name| name.to_ascii_uppercase()).collect();
    let mut last_suffixes: HashMap<String, usize> = HashMap::new();
    for name in &mut names {
        let suffix = last_suffixes.entry(name.clone()).or_default();
        if *suffix == 0 && !name.is_empty() {
            *suffix = 1;
            continue;
        }
        let stem = if name.is_empty() { UNNAMED } else { name.as_str() };
        *name = loop {
            *suffix += 1;
            let candidate = if *suffix == 1 { stem.to_owned() } else { format!("{stem}_{suffix}") };
            if taken.insert(candidate.to_ascii_uppercase()) {
                break candidate;
            }
        };
    }
    names
}
