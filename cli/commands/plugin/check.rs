//! `sondeo plugin check`

use std::path::Path;
use std::process::{Command, Output, Stdio};

use sondeo_model::{Error, Result};

use super::{declaration_in, failed};
use crate::console::Console;

/// Each example is a process of its own, so that one that crashes is only reported.
pub(super) fn run(file: &Path, console: &Console) -> Result<()> {
    let (plugin, library) =
        (declaration_in(file)?, std::path::absolute(file).map_err(failed(file))?);
    let (program, folder) = (
        std::env::current_exe().map_err(failed(file))?,
        tempfile::tempdir().map_err(failed(&std::env::temp_dir()))?,
    );
    let sondeo = |arguments: &[&str]| -> Result<Output> {
        let mut command = Command::new(&program);
        command
            .args(arguments)
            .current_dir(&folder)
            .env("SONDEO_PLUGIN_PATH", &library)
            .stdin(Stdio::null())
            .output()
            .map_err(failed(&program))
    };
    let _ = console
        .print_lines([format!("{} {}: the declaration is sound", plugin.name, plugin.version)]);
    if plugin.operations.iter().any(|operation| !operation.examples.is_empty()) {
        sondeo(&["demo", ".", "--no-open"])?;
    }
    for operation in &plugin.operations {
        let name = format!("{}.{}", plugin.name, operation.name);
        if operation.examples.is_empty() {
            console.warn(&format!("{name} has no example, so it was not run"));
        }
        for example in &operation.examples {
            let ran = sondeo(
                &["run", &name]
                    .into_iter()
                    .chain(example.arguments.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
            )?;
            if ran.status.success() {
                let _ = console.print_lines([format!("{name}: passed: {}", example.summary)]);
                continue;
            }
            String::from_utf8_lossy(&ran.stderr)
                .lines()
                .for_each(|line| console.tell(&format!("  {}\n", sondeo_model::printable(line))));
            console.error(
                &Error::new(format!(
                    "{name} failed its example `{}` ({})",
                    example.summary, ran.status
                ))
                .in_file(file),
            );
        }
    }
    Ok(())
}
