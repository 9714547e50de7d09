//! `sondeo plugins`

use serde::Serialize;
use sondeo_engine::{Plugin, Plugins};
use sondeo_model::Result;
use sondeo_plots::aligned_rows;
use sondeo_sdk::Declaration;
use sondeo_sdk::host::Entry;

use crate::console::Console;

const LINKED: &[Entry] = &[
    #[cfg(feature = "linked-plugins")]
    sondeo_attributes::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_inversion::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_logs::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_maps::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_petrophysics::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_pseudo_sonic::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_rock_physics::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_synthesis::sondeo_entry,
    #[cfg(feature = "linked-plugins")]
    sondeo_tie::sondeo_entry,
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Print each plugin's whole declaration, as one JSON object a line
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Listing<'a> {
    /// The library's path, or `built-in`.
    source: String,
    #[serde(flatten)]
    declaration: &'a Declaration,
}

/// Loads the plugins, and names each library that is skipped.
pub(super) fn load(console: &Console) -> Plugins {
    let plugins = Plugins::load(LINKED);
    for error in plugins.skipped() {
        console.warn(&format!("skipped {}", error.on_one_line()));
    }
    plugins
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let plugins = load(console);
    if plugins.all().is_empty() {
        console
            .warn("no plugins were found; SONDEO_PLUGIN_PATH lists the folders to load them from");
    }
    let _ = plugins.all().iter().map(Listing::of).try_for_each(|listing| match arguments.json {
        true => console.print_json(&listing),
        false => console.print_lines(listing.lines()),
    });
    Ok(())
}

impl<'a> Listing<'a> {
    fn of(plugin: &'a Plugin) -> Self {
        let source = plugin.library().map_or("built-in".into(), |path| path.to_string_lossy());
        Self { source: source.into_owned(), declaration: plugin.declaration() }
    }

    fn lines(&self) -> Vec<String> {
        let Declaration { name, version, summary, operations, .. } = self.declaration;
        let rows: Vec<_> = operations
            .iter()
            .map(|op| vec![format!("  {name}.{}", op.name), op.summary.clone()])
            .collect();
        [vec![format!("{name} {version} ({}): {summary}", self.source)], aligned_rows(&rows)]
            .concat()
    }
}
