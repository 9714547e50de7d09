//! Collects the DLIS reader's warnings.

use sondeo_model::Error;

use crate::warnings::Warnings;

const MAX_LISTED_NAMES: usize = 200;

#[derive(Default)]
pub(super) struct Notes {
    warnings: Warnings,
    /// The byte offset of the first incomplete record.
    pub(super) truncated_at: Option<usize>,
    pub(super) encrypted_records: usize,
    pub(super) absent_values: usize,
}

impl Notes {
    /// Adds a warning. Repeats are counted in a last line, "and 5 more `kind`".
    pub(super) fn add(&mut self, kind: &'static str, sentence: String) {
        self.warnings.add_one_of(kind, || sentence);
    }

    /// Adds the likely reason to an error about something that was not found.
    pub(super) fn explain(&self, error: Error) -> Error {
        match (error.advice(), self.truncated_at, self.encrypted_records) {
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
        let truncation = self.truncated_at.map(|offset| {
            format!("byte {offset}: the file is cut short; the whole rows before this were read")
        });
        let mut all: Vec<String> = truncation.into_iter().chain(self.warnings.finish()).collect();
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

/// Joins the distinct names with commas, for a message.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<&str> =
        names.into_iter().map(String::as_str).filter(|&n| seen.insert(n)).collect();
    match names.split_at(names.len().min(MAX_LISTED_NAMES)) {
        (all, []) => all.join(", "),
        (first, rest) => format!("{} and {} more", first.join(", "), rest.len()),
    }
}
