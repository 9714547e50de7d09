//! What the reader has to tell, kept short however odd the file is.

use std::collections::BTreeMap;

use sondeo_model::{Error, printable};

const TOLD_OF_A_KIND: usize = 5;
const LISTED_NAMES: usize = 200;

#[derive(Default)]
pub(super) struct Notes {
    told: Vec<String>,
    kinds: BTreeMap<&'static str, usize>,
    /// The offset of the first record that the file does not hold whole.
    pub(super) cut_at: Option<usize>,
    pub(super) encrypted_records: usize,
    pub(super) absent_values: usize,
}

impl Notes {
    /// `kind` completes "and 5 more …".
    pub(super) fn add(&mut self, kind: &'static str, sentence: String) {
        let count = self.kinds.entry(kind).or_default();
        *count += 1;
        if *count <= TOLD_OF_A_KIND {
            self.told.push(printable(&sentence).into_owned());
        }
    }

    /// Adds the likely reason to an error about something that was not found.
    pub(super) fn explain(&self, error: Error) -> Error {
        match (error.advice(), self.cut_at, self.encrypted_records) {
            (Some(_), ..) | (None, None, 0) => error,
            (None, Some(offset), _) => {
                error.remedy(format!("get the whole file: it is cut short at byte {offset}"))
            }
            (None, None, count) => {
                error.remedy(format!("ask for a copy without encryption ({count} records have it)"))
            }
        }
    }

    pub(super) fn finish(self) -> Vec<String> {
        let cut = self.cut_at.map(|offset| {
            format!("byte {offset}: the file is cut short; the whole rows before this were read")
        });
        let mut all: Vec<String> = cut.into_iter().chain(self.told).collect();
        let untold = self.kinds.into_iter().filter(|&(_, count)| count > TOLD_OF_A_KIND);
        all.extend(untold.map(|(kind, n)| format!("and {} more {kind}", n - TOLD_OF_A_KIND)));
        if self.encrypted_records > 0 {
            all.push(format!("encrypted records were passed over: {}", self.encrypted_records));
        }
        if self.absent_values > 0 {
            let count = self.absent_values;
            all.push(format!(
                "samples of -999.25, the customary absent value, are missing: {count}"
            ));
        }
        all
    }
}

/// Names for a message, each once.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<&str> =
        names.into_iter().map(String::as_str).filter(|&n| seen.insert(n)).collect();
    match names.split_at(names.len().min(LISTED_NAMES)) {
        (all, []) => all.join(", "),
        (first, rest) => format!("{} and {} more", first.join(", "), rest.len()),
    }
}
