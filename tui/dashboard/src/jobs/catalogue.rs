//! The operations on offer, as a child process lists them.

use std::path::Path;

use serde::Deserialize;
use sondeo_sdk::Operation;

use super::channel::{self, Report};
use super::process::crash;

#[derive(Default, PartialEq)]
pub(crate) struct Catalogue {
    /// Each under its full name, `PLUGIN.OPERATION`.
    pub(crate) operations: Vec<(String, Operation)>,
    /// Why plugins are missing from the list.
    pub(crate) problems: Vec<String>,
}

#[derive(Deserialize)]
struct Listing {
    name: String,
    operations: Vec<Operation>,
}

impl Catalogue {
    /// Runs `sondeo plugins`, and waits for it.
    pub(super) fn list(program: &Path) -> Self {
        let mut catalogue = Self::default();
        if let Err(error) = catalogue.read(program) {
            catalogue.problems.push(format!("the plugins cannot be listed: {error}"));
        }
        catalogue
    }

    fn read(&mut self, program: &Path) -> std::io::Result<()> {
        let (mut child, reports) = channel::spawn(program, &["plugins", "--json"])?;
        for report in reports {
            match report {
                Report::Output(line) => {
                    let Ok(Listing { name, operations }) = serde_json::from_str(&line) else {
                        continue;
                    };
                    let named = |found: Operation| (format!("{name}.{}", found.name), found);
                    self.operations.extend(operations.into_iter().map(named));
                }
                Report::Warning(problem) | Report::Error(_, problem) => self.problems.push(problem),
                Report::Progress(..) => {}
            }
        }
        self.problems.extend(crash(child.wait()?).map(|how| format!("loading the plugins {how}")));
        Ok(())
    }

    /// The operation of this full name.
    pub(crate) fn get(&self, name: &str) -> Option<&Operation> {
        self.operations.iter().find(|(known, _)| known == name).map(|(_, operation)| operation)
    }
}
