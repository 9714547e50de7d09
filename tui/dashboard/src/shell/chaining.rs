//! Which results of earlier steps suit an operation's inputs, by what both declare.

use std::path::Path;

use sondeo_engine::is_volume_file;
use sondeo_sdk::{Input, Kind, Operation, Output};

use crate::context::Context;
use crate::paths::typed;

/// What an earlier step wrote for one of its outputs.
struct Earlier<'a> {
    plugin: &'a str,
    operation: &'a Operation,
    output: &'a Output,
    /// Its one file, or else its folder.
    path: String,
}

impl Earlier<'_> {
    /// Whether it is one more stage of some gathers, on their way to a stack.
    fn is_of_gathers(&self) -> bool {
        let mut needed = self.operation.inputs.iter().filter(|input| !input.optional);
        needed.next().is_some_and(|first| first.gathers) && needed.count() == 0
    }

    /// Whether the input could read it.
    fn suits(&self, input: &Input) -> bool {
        self.output.kind == input.kind
            || input.kind == Kind::Grid && matches!(self.output.kind, Kind::Table | Kind::Horizon)
    }

    /// Whether it is what this input of this plugin asks for.
    fn is_meant(&self, input: &Input, plugin: &str) -> bool {
        match input.kind {
            _ if !self.suits(input) => false,
            _ if input.product.is_some() => input.product == self.output.product,
            // A model's format is private to its plugin, unless a product names it.
            Kind::Model => self.plugin == plugin,
            Kind::Wavelet => true,
            Kind::Volume => input.gathers && self.is_of_gathers(),
            _ => false,
        }
    }
}

/// The plugin's part of `PLUGIN.OPERATION`.
fn plugin_of(operation: &str) -> &str {
    operation.split_once('.').map_or(operation, |(plugin, _)| plugin)
}

/// Whether the engine would write this output to this file, of an operation that has several.
fn is_file_of(output: &Output, file: &Path) -> bool {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    match output.kind {
        Kind::Volume => is_volume_file(file),
        Kind::Well => file.extension() == Some("las".as_ref()),
        _ => stem == output.name || stem.ends_with(&format!("_{}", output.name)),
    }
}

/// Each step's first output and its products, the newest step first.
fn earlier_results(cx: &Context) -> Vec<Earlier<'_>> {
    let mut results = Vec::new();
    for (request, runs) in cx.steps().rev() {
        let Some(operation) = cx.catalogue.get(&request.operation) else { continue };
        for (index, output) in operation.outputs.iter().enumerate() {
            let mut files: Vec<&Path> =
                runs.iter().flat_map(|run| &run.outcome.outputs).map(Path::new).collect();
            match output.product {
                Some(_) if operation.outputs.len() > 1 => {
                    files.retain(|file| is_file_of(output, file))
                }
                None if index > 0 => continue,
                _ => {}
            }
            let path = if let [file] = files[..] {
                Some(file)
            } else {
                files.first().and_then(|file| file.parent())
            };
            let plugin = plugin_of(&request.operation);
            results.extend(path.map(|path| Earlier {
                plugin,
                operation,
                output,
                path: typed(path),
            }));
        }
    }
    results
}

/// For each input that asks for an earlier result: its name, and the newest such result.
pub(super) fn chained(name: &str, operation: &Operation, cx: &Context) -> Vec<(String, String)> {
    let results = earlier_results(cx);
    let newest = |input: &Input| {
        let mut others = results.iter().filter(|earlier| earlier.operation != operation);
        let earlier = others.find(|earlier| earlier.is_meant(input, plugin_of(name)))?;
        Some((input.name.clone(), earlier.path.clone()))
    };
    operation.inputs.iter().filter_map(newest).collect()
}

/// Every earlier result that the input could read, the newest first.
pub(super) fn suitable(input: &Input, cx: &Context) -> Vec<String> {
    let results = earlier_results(cx).into_iter().filter(|earlier| earlier.suits(input));
    results.map(|earlier| earlier.path).collect()
}
