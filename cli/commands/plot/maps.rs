//! Maps, as the files and flags describe them.

use sondeo_engine::map::{Basemap, MapFile};
use sondeo_engine::seismic::{Site, Volume};
use sondeo_engine::{Content, DataFile, Holds, Options, discover};
use sondeo_model::plot::{Figure, Plot};
use sondeo_model::{Error, Result};

use super::sections::{self, told};
use crate::console::Console;

#[derive(clap::Args)]
#[group(id = "maps", conflicts_with_all = ["chart", "logs", "cut", "mixing"])]
#[command(next_help_heading = "Maps")]
pub(super) struct Arguments {
    /// A map of the wells and surveys. Grids, points, polygons and faults give one without this
    #[arg(long)]
    map: bool,
    /// The column of a grid or of points to show
    #[arg(long, value_name = "COLUMN")]
    value: Option<String>,
    /// From one contour to the next; 0 for none [default: a round number]
    #[arg(long, value_name = "INTERVAL")]
    contours: Option<f64>,
}

fn content_of(file: &DataFile) -> Option<Content> {
    let Holds::Table(content) = file.holds else { return None };
    (file.named && (MapFile::takes(content) || content == Content::Heads)).then_some(content)
}

impl Arguments {
    pub(super) fn is_asked(&self, found: &[DataFile]) -> bool {
        self.map
            || self.value.is_some()
            || self.contours.is_some()
            || found.first().and_then(content_of).is_some()
    }

    /// The files that are not wells or seismic.
    pub(super) fn is_own(file: &DataFile) -> bool {
        file.named && matches!(file.holds, Holds::Table(_))
    }

    pub(super) fn plot(
        &self,
        found: &[DataFile],
        sites: Vec<Site>,
        section: &sections::Arguments,
        options: &Options,
        console: &Console,
    ) -> Result<Plot> {
        let mut map = Basemap::default();
        map.sites = sites;
        let named = found.iter().filter(|file| Self::is_own(file)).map(|file| (&file.path, None));
        let is_table = |holds| matches!(holds, Holds::Table(_));
        console.warn_of_passed_over(sondeo_engine::passed_over(
            section.overlays(),
            options,
            is_table,
        ));
        let overlays = discover(section.overlays(), options)?;
        let faults = overlays.iter().map(|file| {
            let are_polygons = file.holds == Holds::Table(Content::Polygons);
            (&file.path, Some(if are_polygons { Content::Polygons } else { Content::Faults }))
        });
        for (path, content) in named.chain(faults) {
            match told(path, MapFile::read(path, content, options), console)? {
                MapFile::Values(_) if map.values.is_some() => {
                    return Err(Error::usage("a map shows one table of values")
                        .in_file(path)
                        .remedy("give well heads as --heads FILE"));
                }
                MapFile::Values(mut values) => {
                    self.value
                        .iter()
                        .try_for_each(|column| values.choose(column))
                        .map_err(|error| error.in_file(path))?;
                    map.add(MapFile::Values(values));
                }
                lines => map.add(lines),
            }
        }
        for DataFile { path, .. } in found.iter().filter(|file| file.holds == Holds::Seismic) {
            let volume = told(path, Volume::open(path, options), console)?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            map.survey_references.push((name.clone(), volume.outline().map_reference.clone()));
            map.surveys.push((name, volume.outline().survey.clone()));
        }
        let axes = map.whole().ok_or_else(|| {
            Error::new("nothing here has a position on the map").remedy("give --heads FILE")
        })?;
        map.doubt().inspect(|doubt| console.warn(doubt));
        let mut drawn = map.section(axes);
        section.style(&mut drawn)?;
        drawn.contours &= self.contours != Some(0.0);
        drawn.look.contour_interval = self.contours;
        Ok(Plot::new("map", map.title(), Figure::Section(drawn)))
    }
}
