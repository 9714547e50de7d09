//! What is doubtful in the tops of one well. A job hears only of the wells that it uses.

use std::collections::BTreeMap;

use crate::delimited::Tally;

/// The doubts of one topic are told in one warning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Interpreters,
    LeftOut,
    Nameless,
    StrayBase,
    Repeat,
    Sliver,
    Level,
    GroupBase,
}

#[derive(Debug, Clone)]
pub(super) struct Doubt {
    pub(super) topic: Topic,
    pub(super) line: usize,
    pub(super) text: String,
}

/// Returns one warning for each topic, which describes its first doubt and counts the others.
pub(super) fn warnings<'a>(doubts: impl IntoIterator<Item = &'a Doubt>) -> Vec<String> {
    let mut tallies: BTreeMap<Topic, Tally> = BTreeMap::new();
    for doubt in doubts {
        tallies.entry(doubt.topic).or_default().add(doubt.line, || doubt.text.clone());
    }
    let mut warnings = Vec::new();
    tallies.into_values().for_each(|tally| tally.report(&mut warnings));
    warnings
}
