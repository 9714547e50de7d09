//! What an operation read of all that it was given, so that the host can warn of the rest.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::dataset::{Dataset, Kind};

/// What a finished job read. A plugin that leaves a list out is taken to have read all of that sort.
#[doc(hidden)]
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Used {
    parameters: Option<BTreeSet<String>>,
    inputs: Option<BTreeSet<String>>,
    /// The columns of wells.
    columns: Option<BTreeSet<String>>,
    /// The keys of the inputs' JSON that flags set: `zones`, `window` and `named.FAMILY`.
    facts: Option<BTreeSet<String>>,
}

impl Used {
    pub(crate) fn of(parameters: &Dataset<'_>, inputs: &[Dataset<'_>]) -> Self {
        fn read_columns<'a>(dataset: &'a Dataset<'_>) -> impl Iterator<Item = String> + 'a {
            let read = dataset.columns.iter().filter(|column| column.read.is_set());
            read.map(|column| column.name.to_string())
        }
        let opened = inputs.iter().filter(|input| input.reads.opened.is_set());
        let wells = inputs.iter().filter(|input| input.kind == Kind::Well);
        Self {
            parameters: Some(read_columns(parameters).collect()),
            inputs: Some(opened.map(|input| input.slot.to_string()).collect()),
            columns: Some(wells.flat_map(read_columns).collect()),
            facts: Some(inputs.iter().flat_map(|input| input.reads.facts()).collect()),
        }
    }

    pub fn parameter(&self, name: &str) -> bool {
        has(&self.parameters, name)
    }

    pub fn input(&self, name: &str) -> bool {
        has(&self.inputs, name)
    }

    pub fn column(&self, name: &str) -> bool {
        has(&self.columns, name)
    }

    pub fn zones(&self) -> bool {
        has(&self.facts, "zones")
    }

    pub fn window(&self) -> bool {
        has(&self.facts, "window")
    }

    /// Whether it looked, among all a well's curves, for the one that `--curve` gives for this family.
    pub fn named_curve(&self, family: &str) -> bool {
        has(&self.facts, &format!("named.{family}"))
    }
}

fn has(list: &Option<BTreeSet<String>>, name: &str) -> bool {
    list.as_ref().is_none_or(|names| names.contains(name))
}

/// Whether something has been read. It is cheap enough to set in an inner loop.
#[derive(Debug, Default)]
pub(crate) struct Mark(AtomicBool);

impl Mark {
    pub(crate) fn set(&self) {
        if !self.is_set() {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What has been read of a dataset, apart from its columns.
#[derive(Debug, Default)]
pub(crate) struct Reads {
    pub(crate) opened: Mark,
    pub(crate) zones: Mark,
    pub(crate) window: Mark,
    named_families: Mutex<BTreeSet<String>>,
}

impl Reads {
    pub(crate) fn named_curve(&self, family: &str) {
        self.named_families.lock().unwrap_or_else(PoisonError::into_inner).insert(family.into());
    }

    fn facts(&self) -> Vec<String> {
        let marks = [("zones", &self.zones), ("window", &self.window)];
        let set = marks.into_iter().filter(|(_, mark)| mark.is_set()).map(|(key, _)| key.into());
        let families = self.named_families.lock().unwrap_or_else(PoisonError::into_inner);
        set.chain(families.iter().map(|family| format!("named.{family}"))).collect()
    }
}

/// A copy has not been read yet.
impl Clone for Mark {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Clone for Reads {
    fn clone(&self) -> Self {
        Self::default()
    }
}
