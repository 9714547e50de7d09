//! Makes names unique regardless of letter case, because flags match them in any case.

use std::collections::{HashMap, HashSet};

use crate::names::UNNAMED;

/// Renames repeats to `NAME_2`, `NAME_3` and so on, skipping names in use.
pub(super) fn make_distinct<'a>(names: impl IntoIterator<Item = &'a mut String>) {
    let mut in_use = HashSet::new();
    let mut repeats = Vec::new();
    for name in names {
        if name.is_empty() {
            name.push_str(UNNAMED);
        }
        if !in_use.insert(name.to_uppercase()) {
            repeats.push(name);
        }
    }
    let mut last_numbers = HashMap::new();
    for name in repeats {
        let stem = name.to_uppercase();
        let number = last_numbers.entry(stem.clone()).or_insert(2_usize);
        while !in_use.insert(format!("{stem}_{number}")) {
            *number += 1;
        }
        *name = format!("{name}_{number}");
    }
}
