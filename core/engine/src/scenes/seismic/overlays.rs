//! Horizons, faults and wells, as lines over a cutting.

use std::collections::HashMap;
use std::path::Path as FilePath;

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{self, Content};
use sondeo_model::map::{self, Line};
use sondeo_model::plot::{Colour, Path};
use sondeo_model::seismic::{Bin, Fault, Horizon, Measure, Outline, Survey};
use sondeo_model::{Curve, Error, MapReference, Result, Table};

use super::{Cut, Cutting, Direction, Site};
use crate::data::files::read_sheet;
use crate::data::options::Options;
use crate::data::paths::stem;
use crate::data::volume::{check_one_surface, factor_onto, levels_on};

const HORIZON_COLOURS: [Colour; 4] = [Colour::Green, Colour::Purple, Colour::Cyan, Colour::Brown];
/// A well is posted on a line that passes within this many lines of it.
const WELL_REACH_LINES: f64 = 3.0;

/// A horizon or a fault, under its name.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Picked {
    /// Its name.
    pub name: String,
    /// Its points.
    pub picks: Picks,
}

/// The kinds of thing that are picked.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Picks {
    /// A horizon.
    Horizon(Horizon),
    /// A fault.
    Fault(Fault),
    /// The closed rings of some polygons, as inline and crossline numbers. They show only on maps.
    Outlines(Vec<Vec<[f64; 2]>>),
}

impl Picked {
    /// These picks under this name.
    pub fn new(name: impl Into<String>, picks: Picks) -> Self {
        Self { name: name.into(), picks }
    }

    /// The picks of a file that lie on a volume, called after the file. Unless its columns or name
    /// say that it holds faults or polygons, it holds a horizon.
    pub fn read(path: &FilePath, volume: &Outline, options: &Options) -> Result<Loaded<Self>> {
        let mut sheet = read_sheet(path, options)?;
        sheet.value.suit_volume(|| volume.vertical_axis().domain);
        let name = stem(path);
        let content =
            Some(options.content.unwrap_or_else(|| delimited::content(&sheet.value, &name)))
                .filter(|content| matches!(content, Content::Faults | Content::Polygons))
                .unwrap_or(Content::Horizon);
        let read = delimited::standard(&sheet.value, content).and_then(|read| {
            let mut table = on_volume(&read.value, path, volume, content != Content::Polygons)?;
            if content == Content::Horizon
                && table.value.column("inline").is_none()
                && let Some(levels) = table.value.column("z").and_then(Curve::numbers)
            {
                let doubt = check_one_surface(volume, &map::positions(&table.value), levels)?;
                table.warnings.extend(doubt);
            }
            let picks = match content {
                Content::Faults => Picks::Fault(Fault::on(volume, &table.value)?),
                Content::Polygons => Picks::Outlines(rings_on(&volume.survey, &table.value)?),
                _ => Picks::Horizon(Horizon::on(volume, &table.value)?),
            };
            Ok(Loaded::new(
                Self { name, picks },
                [sheet.warnings, read.warnings, table.warnings].concat(),
            ))
        });
        read.map_err(|error| error.in_file(path))
    }

    /// The horizon, if it is one.
    pub fn horizon(&self) -> Option<&Horizon> {
        if let Picks::Horizon(horizon) = &self.picks { Some(horizon) } else { None }
    }

    /// As a table that [`Self::read`] takes.
    pub fn to_table(&self, volume: &Outline) -> Result<Table> {
        match &self.picks {
            Picks::Horizon(horizon) => horizon.to_table(volume),
            Picks::Fault(fault) => fault.to_table(&self.name, volume),
            Picks::Outlines(_) => Err(Error::new("polygons are edited on the map")),
        }
    }
}

/// A table with its positions in the volume's coordinates and, if it `has_levels`, its `z` on the volume's axis.
fn on_volume(
    table: &Table,
    file: &FilePath,
    volume: &Outline,
    has_levels: bool,
) -> Result<Loaded<Table>> {
    let reference = MapReference::in_unit(table.column("x").map_or("", |x| &x.unit));
    let Loaded { value: factor, mut warnings, .. } =
        factor_onto(volume, &reference, &map::positions(table));
    if has_levels && table.column("inline").is_some() {
        warnings.clear();
    }
    let mut columns: Vec<Curve> = table.columns().to_vec();
    for column in &mut columns {
        match (column.name.as_str(), column.numbers()) {
            ("x" | "y", Some(values)) => {
                *column = column.with_numbers(values.iter().map(|value| value * factor).collect());
            }
            ("z", Some(_)) if has_levels => {
                let levels = levels_on(column, file, &[volume])?;
                *column = levels.value;
                warnings.extend(levels.warnings);
            }
            _ => {}
        }
    }
    Ok(Loaded::new(Table::new(columns)?, warnings))
}

fn rings_on(survey: &Survey, table: &Table) -> Result<Vec<Vec<[f64; 2]>>> {
    let rings = Line::all(table, |_| f64::NAN).into_iter().flat_map(|line| line.rings());
    let placed = |ring: Vec<[f64; 2]>| ring.into_iter().map(|at| survey.numbers_at(at)).collect();
    rings.map(placed).collect::<Option<_>>().ok_or_else(|| {
        Error::new("the seismic has no grid of coordinates to place polygons on")
            .remedy("check --x-byte and --y-byte")
    })
}

impl Cutting {
    /// Lays these over the section, in place of any others. A well with no times is posted straight down from its head.
    pub fn overlay<'a>(&mut self, picked: impl IntoIterator<Item = &'a Picked>, sites: &[Site]) {
        let mut colours = HORIZON_COLOURS.into_iter().cycle();
        let paths = picked.into_iter().map(|Picked { name, picks }| match picks {
            Picks::Horizon(horizon) => {
                Path::new(name, self.horizon_runs(horizon), colours.next().unwrap_or(Colour::Green))
            }
            Picks::Fault(fault) => Path::new(name, self.fault_runs(fault), Colour::Orange),
            Picks::Outlines(rings) => {
                let turned = |ring: &Vec<[f64; 2]>| ring.iter().map(|&[a, b]| [b, a]).collect();
                let shown = rings.iter().filter(|_| self.scene.is_map());
                Path::new(name, shown.map(turned).collect(), Colour::Red)
            }
        });
        self.section.paths = paths.chain(self.posts(&self.on_survey(sites))).collect();
    }

    /// Lays the log and tops of the nearest tied well over a [panel](Self::panel), if one is near its trace.
    pub fn overlay_panel(&mut self, sites: &[Site]) {
        let (outline, bin) = (self.scene.outline(), self.scene.bin());
        let lines_away = |at: &[f64; 2]| {
            let (numbers, lines) = (outline.survey.numbers_at(*at)?, outline.survey.lines());
            let [a, b] =
                [0, 1].map(|axis| (numbers[axis] - f64::from(bin[axis])) / lines[axis].step);
            Some(a.hypot(b))
        };
        let sites = self.on_survey(sites);
        let near = sites.iter().filter(|_| outline.unit == "ms").filter_map(|site| {
            let away = site.path.iter().filter_map(lines_away).reduce(f64::min)?;
            (away <= WELL_REACH_LINES).then_some((away, &site.name, site.tied.as_ref()?))
        });
        let highest = self.axes[0].last();
        let nearest = near.min_by(|a, b| a.0.total_cmp(&b.0));
        // High frequencies are mostly empty, which leaves room for a wide log.
        self.section.paths = nearest
            .map(|(_, name, tied)| {
                tied.paths(name, &Measure::amplitude(), 3.0 * highest, |_| 0.75 * highest)
            })
            .unwrap_or_default();
    }

    fn on_survey(&self, sites: &[Site]) -> Vec<Site> {
        sites.iter().map(|site| site.on(self.scene.outline())).collect()
    }

    /// The value across and the bin of each trace in view.
    fn traces(&self) -> impl Iterator<Item = (f64, Option<Bin>)> {
        self.scene
            .window(self.scene.axes()[0])
            .map(|trace_index| (self.axes[0].at(trace_index), self.scene.bin_across(trace_index)))
    }

    /// On a slice, the bins where the horizon meets it.
    fn horizon_runs(&self, horizon: &Horizon) -> Vec<Vec<[f64; 2]>> {
        let scene = &self.scene;
        match scene.cut() {
            Cut::Horizon(_) => Vec::new(),
            Cut::Slice => {
                let (level, reach) =
                    (scene.map_level(scene.bin()), scene.steps(Direction::Sample).step / 4.0);
                let met = horizon.picks.iter().filter(|(_, z)| (*z - level).abs() <= reach);
                met.map(|(bin, _)| vec![[bin[1].into(), bin[0].into()]]).collect()
            }
            _ => {
                let points: Vec<_> = self
                    .traces()
                    .map(|(across, bin)| Some([across, *horizon.picks.get(&bin?)?]))
                    .collect();
                points
                    .split(Option::is_none)
                    .filter(|run| !run.is_empty())
                    .map(|run| run.iter().flatten().copied().collect())
                    .collect()
            }
        }
    }

    /// On a map, each stick from above; on a section, those of its points that lie in it.
    fn fault_runs(&self, fault: &Fault) -> Vec<Vec<[f64; 2]>> {
        let all = 0..self.axes[0].count;
        let across: HashMap<Bin, f64> = all
            .filter_map(|trace_index| {
                Some((self.scene.bin_across(trace_index)?, self.axes[0].at(trace_index)))
            })
            .collect();
        let point = |&(bin, z): &(Bin, f64)| match self.scene.is_map() {
            true => Some([bin[1].into(), bin[0].into()]),
            false => Some([*across.get(&bin)?, z]),
        };
        fault
            .sticks
            .iter()
            .map(|stick| stick.iter().filter_map(point).collect::<Vec<_>>())
            .filter(|run| !run.is_empty())
            .collect()
    }

    fn posts(&self, sites: &[Site]) -> Vec<Path> {
        let (scene, survey) = (&self.scene, &self.scene.outline().survey);
        let post = |name: &str, across: f64| {
            Path::new(
                name,
                vec![vec![[across, self.axes[1].first], [across, self.axes[1].last()]]],
                Colour::Ink,
            )
        };
        let (width, is_in_time) = (
            self.axes[0].step * scene.window(scene.axes()[0]).len() as f64,
            scene.outline().unit == "ms",
        );
        let drawn =
            |site: Option<&Site>, name: &str, head: f64, across: &dyn Fn([f64; 2]) -> f64| {
                let tied = site.and_then(|site| site.tied.as_ref()).filter(|_| is_in_time);
                tied.map_or_else(
                    || vec![post(name, head)],
                    |tied| tied.paths(name, &scene.outline().measure, width, across),
                )
            };
        let near = |site: &Site| {
            let numbers = survey.numbers_at(site.position)?;
            let fixed = match scene.cut() {
                Cut::Inline => 0,
                Cut::Crossline => 1,
                _ => {
                    return scene
                        .is_map()
                        .then(|| vec![Path::mark(&site.name, [numbers[1], numbers[0]])]);
                }
            };
            let number = |at: [f64; 2], axis: usize| {
                survey.numbers_at(at).map_or(f64::NAN, |numbers| numbers[axis])
            };
            let lines_away = |&at: &[f64; 2]| {
                (number(at, fixed) - f64::from(scene.bin()[fixed])).abs()
                    / survey.lines()[fixed].step
            };
            let along = if site.tied.is_some() && is_in_time { &site.path[..] } else { &[] };
            let away = || along.iter().chain([&site.position]).map(lines_away);
            let name = if away().any(|away| away > 0.5) {
                format!("{} (projected)", site.name)
            } else {
                site.name.clone()
            };
            away()
                .any(|away| away <= WELL_REACH_LINES)
                .then(|| drawn(Some(site), &name, numbers[1 - fixed], &|at| number(at, 1 - fixed)))
        };
        let at_stop = |(name, distance): &(String, f64)| {
            let site = sites.iter().find(|site| site.tied.is_some() && site.id().answers_to(name));
            drawn(site, name, *distance, &|_| *distance)
        };
        match scene.cut() {
            Cut::Traverse(line) => line.stops.iter().flat_map(at_stop).collect(),
            _ => sites.iter().filter_map(near).flatten().collect(),
        }
    }
}
