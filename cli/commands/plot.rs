//! `sondeo plot`

mod charts;
mod logs;
mod maps;
mod sections;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use sondeo_engine::seismic::Site;
use sondeo_engine::{
    DataFile, Destination, Holds, HostFlag, Options, OutputFolder, Part, Selector, SideTables,
    discover, passed_over, read_wells, require_files, user_aliases,
};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Error, Result, Well, Zone};
use sondeo_plots::{PictureFormat, Prepared};

use super::dashboard::Session;
use crate::console::Console;
use crate::host_flags::{HostFlags, TakesFlags};
use crate::interrupt;
use crate::pictures::{Format, Pictures};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Wells, seismic or maps, or folders of them. Volumes named together share one picture, as does all on a map
    #[arg(value_name = "FILE", required = true, value_parser = crate::pipes::input())]
    files: Vec<PathBuf>,
    /// A .png or .svg file, or a folder for a picture of each well or volume. Without it, text is printed
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format of the pictures in a folder
    #[arg(long, value_name = "FORMAT", default_value = "png")]
    plot_format: Format,
    /// Columns of text [default: the terminal's, or 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(20..=1000), conflicts_with = "output")]
    width: Option<u16>,
    /// Rows of text [default: the terminal's, or 40]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(8..=5000), conflicts_with = "output")]
    height: Option<u16>,
    #[command(flatten)]
    session: Session,
    #[command(flatten)]
    logs: logs::Arguments,
    #[command(flatten)]
    chart: charts::Arguments,
    #[command(flatten)]
    section: sections::Arguments,
    #[command(flatten)]
    map: maps::Arguments,
    #[command(flatten)]
    flags: HostFlags<Self>,
}

impl TakesFlags for Arguments {
    fn takes(_: &HostFlag) -> bool {
        true
    }
}

/// A well's selected rows, and its zones in the unit of its index.
struct Subject {
    path: PathBuf,
    well: Well,
    zones: Vec<Zone>,
    position: Option<[f64; 2]>,
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let options =
        Options::parse(arguments.flags.typed.iter().chain(&arguments.section.typed_time()))?;
    plot(arguments, options.clone(), console).map(|()| console.warn_of_unused_flags(&options))
}

fn plot(arguments: &Arguments, options: Options, console: &Console) -> Result<()> {
    let (aliases, found) = (user_aliases()?, discover(&arguments.files, &options)?);
    let volumes: Vec<_> = found.iter().filter(|file| file.holds == Holds::Seismic).collect();
    let has_wells = found.iter().any(|file| file.holds == Holds::Wells);
    let is_seismic =
        arguments.section.is_asked() || volumes.iter().any(|file| file.named || !has_wells);
    let kind = if is_seismic { Holds::Seismic } else { Holds::Wells };
    let is_map = arguments.map.is_asked(&found);
    let wanted = |holds| holds == kind || is_map;
    console.warn_of_passed_over(passed_over(&arguments.files, &options, wanted));
    let files = require_files(&arguments.files, &options, wanted)?;
    options.check(&files)?;
    let pictures = arguments.pictures([files.clone(), options.side_files()].concat())?;
    arguments.plot_format.warn_unless(matches!(pictures, Some(Pictures::Folder(..))), console);
    if pictures.is_some() {
        interrupt::watch();
    }
    let show = |plot: Plot| match &pictures {
        Some(pictures) => {
            let path = pictures.save(&plot, &plot.name, &aliases)?;
            let _ = console.print_lines([format!("wrote {}", path.display())]);
            Ok(if interrupt::happened() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        }
        None => arguments.print(&plot, &aliases, console),
    };
    let Arguments { logs, chart, session, section, .. } = arguments;
    section.warn_of_unused_flags(is_map, console);
    if is_seismic {
        console.warn_of_no_effect(&logs.given(), "a section has no log tracks");
    }
    if is_map {
        options.mark_used(&["heads", "deviation", "as"]);
        let others: Vec<DataFile> =
            found.iter().filter(|file| !maps::Arguments::is_own(file)).cloned().collect();
        let sites = sites(&others, &options, &aliases, console)?;
        return show(arguments.map.plot(&found, sites, section, &options, console)?).map(drop);
    }
    if is_seismic {
        if chart.is_asked() || volumes.is_empty() {
            return Err(Error::usage("the flags and the files do not go together")
                .remedy("sections are of SEG-Y files, and charts of wells"));
        }
        options.mark_used(&["time", "depth", "heads", "deviation", "tops", "interpreter", "as"]);
        let sites = sites(&found, &options, &aliases, console)?;
        let together = section.mixes_volumes()
            || volumes.iter().all(|file| file.named)
            || matches!(pictures, Some(Pictures::File(..)));
        let paths: Vec<PathBuf> = volumes.iter().map(|file| file.path.clone()).collect();
        let plots = paths
            .chunks(if together { paths.len() } else { 1 })
            .map(|paths| section.plot(paths, &sites, &options, console));
        return if together {
            plots.into_iter().try_for_each(|plot| show(plot?).map(drop))
        } else {
            show_each(plots, show, console)
        };
    }
    let selector = Selector::new(&options, &aliases)?;
    let subjects = files
        .iter()
        .flat_map(|path| read(path, files.len() == 1, (&options, &aliases, &selector), console));
    if chart.is_asked() || logs.is_panel() || matches!(pictures, Some(Pictures::File(..))) {
        let (subjects, warn) =
            (subjects.collect::<Vec<_>>(), |warning: &str| console.warn(warning));
        return match &subjects[..] {
            [] => Ok(()),
            _ if chart.is_asked() => show(chart.plot(&subjects, &aliases, warn)?).map(drop),
            [one] if !logs.is_panel() => show(logs.plot(one, session, &aliases)?).map(drop),
            _ => show(logs.panel(&subjects, session, &aliases, warn)?).map(drop),
        };
    }
    show_each(subjects.map(|subject| logs.plot(&subject, session, &aliases)), show, console)
}

/// One that fails is reported, and the others go on.
fn show_each(
    plots: impl Iterator<Item = Result<Plot>>,
    show: impl Fn(Plot) -> Result<ControlFlow<()>>,
    console: &Console,
) -> Result<()> {
    for plot in plots {
        match plot.and_then(&show) {
            Ok(ControlFlow::Break(())) => break,
            Ok(ControlFlow::Continue(())) => {}
            Err(error) => console.error(&error),
        }
    }
    Ok(())
}

/// The wells to post on seismic or a map: those of `--heads`, and those in the other files.
fn sites(
    found: &[DataFile],
    options: &Options,
    aliases: &Aliases,
    console: &Console,
) -> Result<Vec<Site>> {
    let tables = SideTables::read(options)?;
    let mut sites: Vec<Site> = tables.sites().collect();
    for DataFile { path, .. } in found
        .iter()
        .filter(|file| file.holds == Holds::Wells || file.named && file.holds != Holds::Seismic)
    {
        for Part { well, .. } in read_wells(path, options, aliases)?.value {
            match tables.site(sondeo_engine::Subject::new(&well, path, false))? {
                Some(site) => {
                    sites.retain(|other| other.position != site.position || !other.path.is_empty());
                    sites.push(site);
                }
                None => console.warn_about(
                    path,
                    &[format!("{} has no coordinates; --heads gives them", well.name)],
                ),
            }
        }
    }
    Ok(sites)
}

/// The wells of a file that can be plotted; the others are reported.
fn read(
    path: &Path,
    only_file: bool,
    (options, aliases, selector): (&Options, &Aliases, &Selector<'_>),
    console: &Console,
) -> Vec<Subject> {
    let Ok(loaded) = read_wells(path, options, aliases).inspect_err(|error| console.error(error))
    else {
        return Vec::new();
    };
    console.warn_about(path, &loaded.warnings);
    let alone = only_file && loaded.value.len() == 1;
    let select = |well: &Well| {
        let downward = selector.with_downward_index(well, path, alone);
        console.warn_about(path, &downward.warnings);
        let well = &downward.value;
        let (mut selected, zones) =
            (selector.with_depths(well, path, alone)?, selector.zones(well, path, alone)?);
        selected.warnings.retain(|warning| {
            !zones.warnings.contains(warning) && !downward.warnings.contains(warning)
        });
        console.warn_about(path, &[zones.warnings, selected.warnings].concat());
        let position = selector.position(well, path, alone);
        Ok(Subject { path: path.to_owned(), well: selected.value, zones: zones.value, position })
    };
    let reported = loaded.value.iter().map(|part| {
        select(&part.well).map_err(|error| console.error(&part.locate(error).in_file(path)))
    });
    reported.flatten().collect()
}

impl Arguments {
    fn pictures(&self, inputs: Vec<PathBuf>) -> Result<Option<Pictures>> {
        let Some(path) = &self.output else { return Ok(None) };
        if path.is_dir() || path.extension().is_none() || path.to_string_lossy().ends_with('/') {
            return Ok(Some(Pictures::Folder(
                OutputFolder::new(path.clone(), inputs),
                self.plot_format,
            )));
        }
        let unknown = || {
            Error::usage("a picture is written as .png or .svg")
                .in_file(path)
                .remedy("end the name so, or with / for a folder")
        };
        let format = PictureFormat::of(path).ok_or_else(unknown)?;
        Ok(Some(Pictures::File(Destination::new(path, &inputs)?, format)))
    }

    fn print(&self, plot: &Plot, aliases: &Aliases, console: &Console) -> Result<ControlFlow<()>> {
        let (theme, columns, rows) = console.canvas(self.session.ascii)?;
        let (columns, rows) = (self.width.unwrap_or(columns), self.height.unwrap_or(rows));
        Ok(console.print(&Prepared::new(plot, aliases)?.to_text(
            &plot.title,
            columns,
            rows,
            &theme,
        )))
    }
}
