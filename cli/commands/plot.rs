//! `sondeo plot`

use std::path::PathBuf;

use sondeo_engine::{
    FlagGroup, Holds, HostFlag, Selector, read_wells, require_files, user_aliases,
};
use sondeo_model::plot::{Figure, Plot, Track, Tracks};
use sondeo_model::{Aliases, Curve, Error, Result, Well};
use sondeo_plots::{Prepared, conventional_tracks, crossplot_of};

use crate::console::Console;
use crate::host_flags::{HostFlags, TakesFlags};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The tracks, with + between curves that share one, as in GR,RDEP,DTC+DT_PS [default: a standard log print]
    #[arg(long, value_name = "CURVES", value_delimiter = ',')]
    tracks: Vec<String>,
    /// One curve against another, in place of tracks
    #[arg(long, value_name = "X,Y", conflicts_with = "tracks")]
    crossplot: Option<String>,
    /// Columns of text [default: the terminal's, or 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(20..=1000))]
    width: Option<u16>,
    /// Rows of text [default: the terminal's, or 40]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(8..=5000))]
    height: Option<u16>,
    #[command(flatten)]
    flags: HostFlags<Self>,
}

impl TakesFlags for Arguments {
    fn takes(flag: &HostFlag) -> bool {
        flag.group != FlagGroup::Seismic && flag.name != "datum"
    }
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let (options, aliases, (theme, columns, rows)) =
        (arguments.flags.options()?, user_aliases()?, console.canvas());
    let files = require_files(&arguments.files, &options, |holds| holds == Holds::Wells)?;
    options.check(&files)?;
    let selector = Selector::new(&options, &aliases)?;
    for path in &files {
        let Ok(loaded) =
            read_wells(path, &options, &aliases).inspect_err(|error| console.error(error))
        else {
            continue;
        };
        console.warn_about(path, &loaded.warnings);
        for part in &loaded.value {
            let text = selector
                .with_depths(&part.well, path, files.len() + loaded.value.len() == 2)
                .and_then(|selected| {
                    console.warn_about(path, &selected.warnings);
                    let plot = arguments.plot(&selected.value, &aliases)?;
                    let (columns, rows) =
                        (arguments.width.unwrap_or(columns), arguments.height.unwrap_or(rows));
                    Ok(Prepared::new(&plot, &aliases)?.to_text(&plot.title, columns, rows, &theme))
                });
            match text {
                Ok(text) if console.print(&text).is_break() => return Ok(()),
                Ok(_) => {}
                Err(error) => console.error(&part.locate(error).in_file(path)),
            }
        }
    }
    Ok(())
}

impl Arguments {
    fn plot(&self, well: &Well, aliases: &Aliases) -> Result<Plot> {
        if let Some(pair) = &self.crossplot {
            let (x, y) = pair.split_once(',').ok_or_else(|| {
                Error::usage("--crossplot takes two curves").remedy("write it like NPHI,RHOB")
            })?;
            return Ok(Plot::new(
                "crossplot",
                &well.name,
                Figure::Crossplot(crossplot_of(&numeric(well, x)?, &numeric(well, y)?, aliases)),
            ));
        }
        let track = |names: &String| {
            names
                .split('+')
                .map(|name| numeric(well, name))
                .collect::<Result<Vec<_>>>()
                .map(Track::of)
        };
        let tracks = match self.tracks.is_empty() {
            true => conventional_tracks(well.curves(), aliases),
            false => self.tracks.iter().map(track).collect::<Result<_>>()?,
        };
        if tracks.is_empty() {
            return Err(Error::new("no curve has readings to plot"));
        }
        Ok(Plot::new("logs", &well.name, Figure::Tracks(Tracks::new(well.index().clone(), tracks))))
    }
}

fn numeric(well: &Well, name: &str) -> Result<Curve> {
    let numeric = || well.curves().iter().filter(|curve| curve.numbers().is_some());
    well.curve(name.trim()).filter(|curve| curve.numbers().is_some()).cloned().ok_or_else(|| {
        let names: Vec<&str> = numeric().map(|curve| curve.name.as_str()).collect();
        Error::new(format!("there is no numeric curve {name}"))
            .remedy(format!("one of {}", names.join(", ")))
    })
}
