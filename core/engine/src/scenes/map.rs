//! Maps of users' files: values, polygons and faults, with wells and surveys over them.

use std::path::{Path as FilePath, PathBuf};

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{self, Content};
use sondeo_model::map::{self, Grid, Line};
use sondeo_model::plot::{Colour, Path, Section};
use sondeo_model::seismic::{Steps, Survey};
use sondeo_model::{Curve, MapReference, Result, Table, short_number};

use crate::compat;
use crate::data::files::read_sheet;
use crate::data::options::Options;
use crate::data::paths::stem;
use crate::data::record::Facts;
use crate::data::volume::mismatch;
use crate::scenes::seismic::Site;

const POLYGON_COLOURS: [Colour; 4] = [Colour::Red, Colour::Purple, Colour::Brown, Colour::Blue];
/// The column of a horizon's time or depth.
const LEVEL: &str = "z";
/// More points than this are drawn without their values.
const MOST_LABELLED: usize = 60;
/// A map of everything has about so many nodes along its longer side.
const USUAL_NODES: usize = 400;

/// What a file adds to a map.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum MapFile {
    /// A grid, a horizon or scattered points.
    Values(Box<Values>),
    /// Polygons or faults.
    Lines(Lines),
}

/// One column of a table of positions.
#[derive(Debug, Clone)]
pub struct Values {
    name: String,
    table: Table,
    /// Empty where the table has only positions.
    column: String,
    grid: Option<Grid>,
    /// Of values along a horizon: that horizon, whose contours lie over them.
    structure: Option<Grid>,
}

/// Polygons or faults under one name.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Lines {
    /// That name.
    pub name: String,
    /// Where they came from.
    pub file: PathBuf,
    /// Whether they are faults.
    pub are_faults: bool,
    /// Each of them.
    pub lines: Vec<Line>,
    map_reference: MapReference,
}

/// All that is on a map.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Basemap {
    /// What fills it with colour.
    pub values: Option<Values>,
    /// Polygons and faults.
    pub lines: Vec<Lines>,
    /// Wells.
    pub sites: Vec<Site>,
    /// Seismic surveys, under their names.
    pub surveys: Vec<(String, Survey)>,
    /// What the coordinates of those surveys count, under the same names.
    #[doc(hidden)]
    pub survey_references: Vec<(String, MapReference)>,
}

impl MapFile {
    /// Whether tables of this content go on a map.
    pub fn takes(content: Content) -> bool {
        matches!(content, Content::Points | Content::Horizon | Content::Faults | Content::Polygons)
    }

    /// Reads a file as whatever its columns and name suggest, unless `--as` or `content` says.
    pub fn read(
        path: &FilePath,
        content: Option<Content>,
        options: &Options,
    ) -> Result<Loaded<Self>> {
        let (sheet, name) = (read_sheet(path, options)?, stem(path));
        let content =
            content.or(options.content).unwrap_or_else(|| delimited::content(&sheet.value, &name));
        let are_lines = matches!(content, Content::Faults | Content::Polygons);
        let read = delimited::standard_with_one_horizon(
            &sheet.value,
            if are_lines { Content::Polygons } else { Content::Points },
        )
        .and_then(|table| {
            let file = match are_lines {
                true => Self::Lines(Lines {
                    name,
                    file: path.to_owned(),
                    are_faults: content == Content::Faults,
                    lines: Line::all(&table.value, |_| f64::NAN),
                    map_reference: reference_of(&table.value),
                }),
                false => {
                    let declared = Facts::recorded(path).unwrap_or_default().quality_columns;
                    let usual = first_shown(&table.value, declared);
                    let column = usual
                        .filter(|_| content != Content::Heads)
                        .map(|column| column.name.clone());
                    let mut values = Values::new(name, table.value);
                    column.iter().try_for_each(|column| values.choose(column))?;
                    Self::Values(Box::new(values))
                }
            };
            Ok(Loaded::new(file, [sheet.warnings, table.warnings].concat()))
        });
        read.map_err(|error| error.in_file(path))
    }
}

fn reference_of(table: &Table) -> MapReference {
    MapReference::in_unit(table.column("x").map_or("", |x| &x.unit))
}

/// The column that a map opens on: the values along a horizon, or else the horizon itself where the
/// other columns only tell its quality.
fn first_shown(table: &Table, declared_quality: Vec<String>) -> Option<&Curve> {
    let quality = match declared_quality.is_empty() {
        true => compat::undeclared_quality_columns(table),
        false => declared_quality,
    };
    let all = || map::value_columns(table);
    let mut candidates = map::value_column(table, None).into_iter().chain(all());
    candidates
        .find(|column| column.name != LEVEL && !quality.contains(&column.name))
        .or(all().next())
}

impl Values {
    fn new(name: String, table: Table) -> Self {
        let structure = table.column(LEVEL).and_then(|levels| Grid::of(&table, levels));
        Self { name, table, column: String::new(), grid: None, structure }
    }

    /// The names of its columns of values.
    pub fn columns(&self) -> Vec<String> {
        map::value_columns(&self.table).map(|column| column.name.clone()).collect()
    }

    /// Shows another of those.
    pub fn choose(&mut self, column: &str) -> Result<()> {
        let column = map::value_column(&self.table, Some(column))?;
        (self.column, self.grid) = (column.name.clone(), Grid::of(&self.table, column));
        Ok(())
    }

    /// The column as a grid, if its points lie on one.
    pub fn grid(&self) -> Option<&Grid> {
        self.grid.as_ref()
    }

    /// Its file and column, in words.
    pub fn title(&self) -> String {
        format!("{}: {}", self.name, self.column).trim_end_matches([':', ' ']).to_owned()
    }

    fn marks(&self) -> Vec<Path> {
        let positions = map::positions(&self.table)
            .into_iter()
            .enumerate()
            .filter(|(_, [x, y])| (x + y).is_finite());
        if self.table.rows() > MOST_LABELLED {
            return vec![Path::new("", positions.map(|(_, at)| vec![at]).collect(), Colour::Blue)];
        }
        let (names, values) = (
            self.table.column("well").and_then(Curve::texts),
            self.table.column(&self.column).and_then(Curve::numbers),
        );
        let label = |row: usize| {
            names
                .map(|names| names[row].clone())
                .into_iter()
                .chain(values.map(|values| short_number(values[row], 4)))
        };
        positions
            .map(|(row, at)| Path::mark(label(row).collect::<Vec<_>>().join(" "), at))
            .collect()
    }
}

impl Basemap {
    /// Puts values in place of any others, and lines in place of any of their name.
    pub fn add(&mut self, file: MapFile) {
        match file {
            MapFile::Values(values) => self.values = Some(*values),
            MapFile::Lines(new) => match self.lines.iter_mut().find(|old| old.name == new.name) {
                Some(old) => *old = new,
                None => self.lines.push(new),
            },
        }
    }

    fn paths(&self) -> Vec<Path> {
        let outline = |(name, survey): &(String, Survey)| {
            let [inlines, crosslines] = survey.lines().map(|lines| [lines.first, lines.last()]);
            let corners = [[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]]
                .map(|[i, j]| survey.position([inlines[i], crosslines[j]]));
            Some(Path::new(name, vec![corners.into_iter().collect::<Option<_>>()?], Colour::Grey))
        };
        let mut paths: Vec<Path> = self.surveys.iter().filter_map(outline).collect();
        for (set, colour) in self.lines.iter().zip(POLYGON_COLOURS.into_iter().cycle()) {
            paths.extend(set.lines.iter().map(|line| match set.are_faults {
                true => Path::new(&line.name, line.parts.clone(), Colour::Orange),
                false => Path::new(&line.name, line.rings(), colour),
            }));
        }
        let marks = self
            .values
            .iter()
            .filter(|values| values.grid.is_none())
            .flat_map(Values::marks)
            .collect::<Vec<_>>();
        let is_marked = |site: &&Site| {
            marks.iter().any(|mark| mark.label.starts_with(&format!("{} ", site.name)))
        };
        paths.extend(
            self.sites
                .iter()
                .filter(|site| site.path.len() > 1)
                .map(|site| Path::new("", vec![site.path.clone()], Colour::Ink)),
        );
        paths.extend(
            self.sites
                .iter()
                .filter(|site| !is_marked(site))
                .map(|site| Path::mark(&site.name, site.position)),
        );
        [paths, marks].concat()
    }

    fn grid(&self) -> Option<&Grid> {
        self.values.as_ref()?.grid()
    }

    /// Nodes that take in the grid if there is one, and otherwise everything; `None` for an empty map.
    pub fn whole(&self) -> Option<[Steps; 2]> {
        let of_grid = self.grid().map(|grid| {
            let axes = grid.covering_axes();
            // Finer nodes keep the grid's own among them, so no value is lost.
            let parts = (USUAL_NODES / axes[0].count.max(axes[1].count)).max(1);
            axes.map(|axis| {
                Steps::new(axis.first, axis.step / parts as f64, (axis.count - 1) * parts + 1)
            })
        });
        of_grid.or_else(|| Some(map::framing(self.bounds()?, USUAL_NODES)))
    }

    /// The least and greatest easting, and northing, of everything.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        let corners = self
            .grid()
            .map(Grid::covering_axes)
            .into_iter()
            .flat_map(|[x, y]| [[x.first, y.first], [x.last(), y.last()]]);
        map::bounds(self.paths().into_iter().flat_map(|path| path.runs).flatten().chain(corners))
    }

    /// The map on these nodes. Its colours span the whole grid, wherever they are.
    pub fn section(&self, axes: [Steps; 2]) -> Section {
        let blank = || Grid::new(axes, |nodes| Curve::numeric("", "", vec![f64::NAN; nodes.len()]));
        let mut section = Section::of_grid(&self.grid().map_or_else(blank, |grid| grid.on(axes)));
        let range = self.grid().map(|grid| grid.values().summary()).filter(|_| section.contours);
        section.layers[0].scale =
            range.map(|range| sondeo_model::plot::Scale::linear(range.min, range.max));
        let values = self.values.as_ref().filter(|values| values.column != LEVEL);
        if let Some(structure) = values.and_then(|values| values.structure.as_ref()) {
            section.contoured = Section::of_grid(&structure.on(axes))
                .layers
                .pop()
                .map(|layer| Box::new(layer.values));
            section.contours = true;
        }
        section.paths = self.paths();
        section
    }

    /// What the reader should know: that the things on the map are in different units or
    /// coordinate systems, or that the grid and the wells seem to be.
    pub fn doubt(&self) -> Option<String> {
        self.stated_mismatch().or_else(|| self.distant_wells())
    }

    /// The unit for a polygon that is drawn on the map and saved in this set: the set's own, or else
    /// the first that anything on the map states. It is empty for metres.
    #[doc(hidden)]
    pub fn unit_for(&self, set_name: &str) -> String {
        let set = self.lines.iter().find(|set| set.name == set_name);
        let unit = set.and_then(|set| set.map_reference.unit.clone());
        let unit = unit
            .or_else(|| self.references().into_iter().find_map(|(_, reference)| reference.unit));
        unit.filter(|unit| unit != "m").unwrap_or_default()
    }

    /// What the coordinates of each thing on the map count, under its name.
    fn references(&self) -> Vec<(&String, MapReference)> {
        let mut all: Vec<(&String, MapReference)> =
            self.values.iter().map(|values| (&values.name, reference_of(&values.table))).collect();
        all.extend(
            self.survey_references.iter().map(|(name, reference)| (name, reference.clone())),
        );
        all.extend(self.lines.iter().map(|set| (&set.name, set.map_reference.clone())));
        all.extend(self.sites.iter().map(|site| (&site.name, site.map_reference.clone())));
        all
    }

    fn stated_mismatch(&self) -> Option<String> {
        let mut all = self.references();
        all.dedup_by(|a, b| a.1 == b.1);
        let mut pairs = all
            .iter()
            .enumerate()
            .flat_map(|(index, one)| all[..index].iter().map(move |other| (one, other)));
        pairs.find_map(|((name, theirs), (other, ours))| {
            let units = theirs.unit.as_ref().zip(ours.unit.as_ref());
            let lengths = units.filter(|_| theirs.factor_to(ours).is_some_and(|factor| factor != 1.0)).map(|(a, b)| {
                format!("its coordinates are in {a} and those of {other} in {b}, and a map converts none")
            });
            Some(format!("{name}: {}", lengths.or_else(|| mismatch(theirs, ours, other))?))
        })
    }

    fn distant_wells(&self) -> Option<String> {
        let axes = self.grid()?.covering_axes();
        let is_near = |site: &Site| {
            (0..2).all(|axis| {
                (axes[axis].place(site.position[axis]) / axes[axis].count as f64 - 0.5).abs() < 2.5
            })
        };
        (!self.sites.is_empty() && !self.sites.iter().any(is_near)).then(|| {
            "no well lies near the grid; a map converts no coordinates, so check their units"
                .to_owned()
        })
    }

    /// What it shows, in words.
    pub fn title(&self) -> String {
        self.values.as_ref().map_or("Map".to_owned(), Values::title)
    }
}
