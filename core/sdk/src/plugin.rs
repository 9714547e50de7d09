//! A plugin: its declaration and the functions behind it.

use sondeo_model::{Error, Result};

use crate::{Declaration, Job, Operation};

type Run = fn(&Job<'_>) -> Result<()>;

/// A named set of operations.
pub struct Plugin {
    declaration: Declaration,
    runs: Vec<Run>,
}

impl Plugin {
    /// A plugin with no operations yet. Its name is lower-case words joined by hyphens.
    pub fn new(name: &str, version: &str, summary: &str) -> Self {
        let (name, version, summary) = (name.to_owned(), version.to_owned(), summary.to_owned());
        Self {
            declaration: Declaration { name, version, summary, operations: Vec::new() },
            runs: Vec::new(),
        }
    }

    /// Adds an operation and the function that runs it.
    #[must_use]
    pub fn operation(mut self, operation: Operation, run: fn(&Job<'_>) -> Result<()>) -> Self {
        self.declaration.operations.push(operation);
        self.runs.push(run);
        self
    }

    pub(crate) fn declaration_json(&self) -> String {
        serde_json::to_string(&self.declaration).unwrap_or_default()
    }

    pub(crate) fn run(&self, operation: &str, job: &Job<'_>) -> Result<()> {
        match self.declaration.operations.iter().position(|declared| declared.name == operation) {
            Some(index) => self.runs[index](job),
            None => Err(Error::usage(format!(
                "{} has no operation `{operation}`",
                self.declaration.name
            ))),
        }
    }
}
