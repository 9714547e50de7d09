//! The chain of results that each well has.

use std::collections::HashMap;
use std::path::PathBuf;

use sondeo_engine::Change;

/// A file, and which of its wells where it holds several.
pub(crate) type Source = (PathBuf, Option<String>);

/// The last result that was made from each version of a well.
#[derive(Default)]
pub(crate) struct Versions(HashMap<Source, PathBuf>);

impl Versions {
    pub(crate) fn of(history: &[Change]) -> Self {
        let runs = history.iter().flat_map(|change| match change {
            Change::Step { runs, .. } => &runs[..],
            _ => &[],
        });
        let results = runs.flat_map(|run| &run.outcome.wells);
        Self(
            results
                .map(|result| ((result.input.clone(), result.part.clone()), result.output.clone()))
                .collect(),
        )
    }

    /// The end of the chain that starts at the user's file.
    pub(crate) fn newest(&self, origin: &Source) -> Source {
        let next = |source: &Source| {
            self.0.get(source).filter(|path| path.exists()).map(|path| (path.clone(), None))
        };
        let chain = std::iter::successors(Some(origin.clone()), next).take(self.0.len() + 1);
        chain.last().unwrap_or_else(|| origin.clone())
    }
}
