//! `sondeo merge`

use std::path::PathBuf;

use sondeo_model::Result;

use crate::console::Console;
use crate::interrupt;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// What each run with --shard wrote: files, or folders of several volumes. Their order is free
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// A .sgy file, or a folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Print the files written as JSON
    #[arg(long)]
    json: bool,
    /// A file that the shards were made from, which a run on a cluster must not write over
    #[arg(long, value_name = "FILE", hide = true)]
    made_from: Vec<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    interrupt::watch();
    let written =
        sondeo_engine::merge_sparing(&arguments.shards, &arguments.output, &arguments.made_from)?;
    let outputs: Vec<_> = written.iter().map(|path| path.to_string_lossy()).collect();
    let _ = match arguments.json {
        true => console.print_json(&serde_json::json!({ "outputs": outputs })),
        false => console.print_lines(outputs.iter().map(|path| format!("wrote {path}"))),
    };
    Ok(())
}
