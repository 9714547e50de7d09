//! `sondeo demo`

use std::path::PathBuf;

use sondeo_engine::{Destination, write_table, write_volume, write_well};
use sondeo_model::Result;
use sondeo_model::seismic::Measure;

use super::dashboard;
use crate::console::Console;
use crate::host_flags::HostFlags;

const FLOWS: [(&str, &str); 5] = [
    ("pseudo-sonic", include_str!("../../samples/flows/pseudo-sonic.toml")),
    ("log-synthesis", include_str!("../../samples/flows/log-synthesis.toml")),
    ("rock-physics", include_str!("../../samples/flows/rock-physics.toml")),
    ("thin-sands", include_str!("../../samples/flows/thin-sands.toml")),
    ("inversion", include_str!("../../samples/flows/inversion.toml")),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The folder to write. Files that are there already are kept
    #[arg(value_name = "DIR", default_value = "sondeo-demo")]
    folder: PathBuf,
    /// Only write the field
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    session: dashboard::Session,
}

pub(crate) fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let Arguments { folder, no_open, session } = arguments;
    let field = sondeo_demo_field::generate()?;
    let mut kept = 0;
    let mut write_new =
        |name: String, write: &dyn Fn(&Destination) -> Result<()>| match folder.join(name) {
            path if path.symlink_metadata().is_ok() => {
                kept += 1;
                Ok(())
            }
            path => write(&Destination::new(path, &[])?),
        };
    for well in &field.wells {
        write_new(format!("{}.las", well.name), &|destination| write_well(well, destination))?;
    }
    for (stem, table) in &field.tables {
        write_new(format!("{stem}.csv"), &|destination| write_table(table, destination))?;
    }
    let note = "Synthetic data from a made-up field. Nothing was measured. A peak is an increase of impedance.";
    for (name, traces) in [("cube.sgy", &field.cube), ("prestack/gathers.sgy", &field.gathers)] {
        write_new(name.to_owned(), &|destination| {
            write_volume(traces, Measure::amplitude(), note, destination)
        })?;
    }
    for (name, text) in FLOWS {
        write_new(format!("flows/{name}.toml"), &|destination| {
            destination.write(|out| out.write_all(text.as_bytes()))
        })?;
    }
    let kept = if kept > 0 {
        format!(" ({kept} files were there already, and are kept)")
    } else {
        String::new()
    };
    let _ = console.print_lines([format!(
        "{} holds {} made-up wells, a seismic cube, and five studies in flows/{kept}",
        folder.display(),
        field.wells.len()
    )]);
    if no_open {
        return Ok(());
    }
    if !dashboard::has_terminal() {
        console.warn(&format!(
            "there is no terminal for the dashboard; in one, run: sondeo {}",
            folder.display()
        ));
        return Ok(());
    }
    dashboard::run(
        dashboard::Arguments { paths: vec![folder], session, flags: HostFlags::none() },
        console,
    )
}
