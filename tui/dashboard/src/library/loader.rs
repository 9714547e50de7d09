//! The thread that reads wells, with their tops and surveys.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};

use sondeo_engine::seismic::Site;
use sondeo_engine::{Options, Part, SideTables, Subject, WellTops, read_wells};
use sondeo_model::{
    Aliases, Conversion, Curve, Datum, Domain, Error, Family, Result, VerticalAxis, Well, WellId,
    Zone,
};

use crate::events::Event;
use crate::watch::Watch;

/// A file to read, and the user's file that it descends from, whose name tables may use.
#[derive(Clone, PartialEq)]
pub(super) struct Order {
    pub(super) path: PathBuf,
    pub(super) origin: PathBuf,
}

pub(super) enum Orders {
    /// What the user is waiting for, in place of whatever they waited for before.
    Now(Vec<Order>),
    /// Files to summarise when there is nothing else to do.
    Later(Vec<Order>),
}

/// A well in memory.
pub(crate) struct OpenWell {
    pub(crate) well: Well,
    /// From a survey or the well's own curve, in the unit of the index.
    pub(crate) vertical_depth: Option<Curve>,
    /// The depth of sea level, in the unit of the index.
    pub(crate) sea_level: Option<f64>,
}

/// What is kept of every well, in memory or not.
pub(crate) struct Summary {
    pub(crate) id: WellId,
    pub(crate) depth_unit: String,
    /// The least and the greatest of the index, in `depth_unit`.
    pub(crate) depth_range: (f64, f64),
    /// From the user's tops, in `depth_unit`.
    zones: Vec<Zone>,
    tops_written_ms: Option<u64>,
    /// For each curve: its family or else its name, its name, and the share of rows that it fills.
    pub(crate) coverage: Vec<(String, String, f64)>,
    pub(crate) site: Option<Site>,
    pub(crate) has_survey: bool,
    /// Whether its tops are in TVD or TVDSS, and so need its survey and its elevation.
    pub(crate) has_vertical_tops: bool,
    pub(crate) warnings: Vec<String>,
}

impl Summary {
    pub(crate) fn tops(&self) -> WellTops<'_> {
        WellTops {
            id: &self.id,
            unit: &self.depth_unit,
            zones: &self.zones,
            written_ms: self.tops_written_ms,
        }
    }
}

pub(crate) struct ReadWell {
    pub(super) part: Option<String>,
    pub(super) open: Arc<OpenWell>,
    pub(super) summary: Arc<Summary>,
}

pub(super) struct Loader {
    pub(super) reading: Vec<(String, String)>,
    /// Flags such as `--tops`, for tables that were named or found.
    pub(super) side_flags: Vec<(String, String)>,
    pub(super) aliases: Aliases,
    /// Whether there is one file of wells, so that a table need not name its well.
    pub(super) one_file: bool,
    pub(super) events: Sender<Event>,
}

impl Loader {
    pub(super) fn start(self) -> Sender<Orders> {
        let (sender, orders) = mpsc::channel();
        std::thread::spawn(move || {
            let read_tables = || {
                let tell =
                    |error: &Error| drop(self.events.send(Event::Problem(error.on_one_line())));
                self.side_tables().inspect_err(tell).ok()
            };
            let mut watch =
                Watch::new(self.side_flags.iter().map(|(_, file)| file.into()).collect());
            let (mut options, mut tables) = read_tables()?;
            let (mut now, mut later) = (VecDeque::new(), VecDeque::new());
            loop {
                let is_idle = now.is_empty() && later.is_empty();
                let awaited = match is_idle.then(|| orders.recv_timeout(watch.interval())) {
                    Some(Err(RecvTimeoutError::Disconnected)) => return None,
                    Some(Err(RecvTimeoutError::Timeout)) => {
                        let changed = watch.changed();
                        if !changed.is_empty() {
                            self.events.send(Event::TablesChanged(changed)).ok()?;
                            (options, tables) = read_tables().unwrap_or((options, tables));
                        }
                        continue;
                    }
                    received => received.and_then(std::result::Result::ok),
                };
                for orders in awaited.into_iter().chain(orders.try_iter()) {
                    match orders {
                        Orders::Now(orders) => now = orders.into(),
                        Orders::Later(orders) => later.extend(orders),
                    }
                }
                let Some(order): Option<Order> = now.pop_front().or_else(|| later.pop_front())
                else {
                    continue;
                };
                [&mut now, &mut later]
                    .into_iter()
                    .for_each(|queue| queue.retain(|other| other.path != order.path));
                let read = self.read(&order, &options, &tables);
                if self.events.send(Event::FileRead(order.path, read)).is_err() {
                    return Some(());
                }
            }
        });
        sender
    }

    /// A table that cannot be read is reported, and the wells go on without it.
    fn side_tables(&self) -> Result<(Options, SideTables)> {
        let readable = |flag: &&(String, String)| {
            let tried = Options::parse(self.reading.iter().chain([*flag]))
                .and_then(|options| SideTables::read(&options));
            tried
                .inspect_err(|error| drop(self.events.send(Event::Problem(error.on_one_line()))))
                .is_ok()
        };
        let options =
            Options::parse(self.reading.iter().chain(self.side_flags.iter().filter(readable)))?;
        SideTables::read(&options).map(|tables| (options, tables))
    }

    fn read(&self, order: &Order, options: &Options, tables: &SideTables) -> Result<Vec<ReadWell>> {
        // A result is our own file: the flags that settled the user's have done their work.
        let plain = Options::default();
        let loaded = read_wells(
            &order.path,
            if order.path == order.origin { options } else { &plain },
            &self.aliases,
        )?;
        let alone = self.one_file && loaded.value.len() == 1;
        Ok(loaded
            .value
            .into_iter()
            .map(|part| self.complete(part, &order.origin, alone, tables, loaded.warnings.clone()))
            .collect())
    }

    fn complete(
        &self,
        Part { well, label, .. }: Part,
        origin: &Path,
        alone: bool,
        tables: &SideTables,
        mut warnings: Vec<String>,
    ) -> ReadWell {
        let downward =
            tables.with_downward_index(Subject::new(&well, origin, alone), &self.aliases);
        warnings.extend(downward.warnings);
        let well = downward.value;
        let (subject, index) = (Subject::new(&well, origin, alone), well.index());
        let (mut zones, mut vertical_depth, mut sea_level) = (None, None, None);
        let mut has_survey = false;
        warnings.extend(tables.doubts(subject));
        if let Some(from_metres) = Conversion::between("m", &index.unit) {
            zones = or_warn(tables.zones(subject, &index.unit), &mut warnings);
            let logged = Family::named("vertical-depth").and_then(|family| {
                self.aliases.candidates(well.curves(), family).first()?.converted_to(&index.unit)
            });
            let axis = VerticalAxis::of_log(index, &self.aliases);
            let surveyed = (axis.domain != Domain::VerticalDepth)
                .then(|| or_warn(tables.vertical_depth(subject, index), &mut warnings))
                .flatten();
            has_survey = surveyed.is_some();
            vertical_depth = surveyed.or(logged);
            sea_level = or_warn(tables.sea_level_m(subject, &index.unit), &mut warnings)
                .map(|metres| from_metres.apply(metres));
            if axis.datum == Datum::SeaLevel && vertical_depth.is_none() {
                let zero = *sea_level.get_or_insert(0.0);
                let depths = index.numbers().unwrap_or_default();
                vertical_depth =
                    Some(index.with_numbers(depths.iter().map(|depth| depth + zero).collect()));
            }
        }
        let cover = |curve: &Curve| {
            let family = self.aliases.family_of(curve).filter(|_| !curve.is_stand_in());
            (
                family.map_or(&*curve.name, |family| family.name).to_owned(),
                curve.name.clone(),
                curve.summary().non_null as f64 / well.rows().max(1) as f64,
            )
        };
        let (range, coverage) =
            (index.summary(), well.curves().iter().skip(1).map(cover).collect());
        let summary = Summary {
            id: well.id(),
            depth_unit: index.unit.clone(),
            depth_range: (range.min, range.max),
            zones: zones.unwrap_or_default(),
            tops_written_ms: tables.tops_written_ms(subject),
            coverage,
            // Two heads for one well are reported where its elevation is looked up.
            site: tables.site(subject).unwrap_or_default(),
            has_survey,
            has_vertical_tops: tables.has_vertical_tops(subject),
            warnings,
        };
        ReadWell {
            part: label,
            open: Arc::new(OpenWell { well, vertical_depth, sea_level }),
            summary: Arc::new(summary),
        }
    }
}

/// The value, with its warnings or its error added to the well's.
fn or_warn<T>(
    found: Result<Option<sondeo_engine::Loaded<T>>>,
    warnings: &mut Vec<String>,
) -> Option<T> {
    let found = found.inspect_err(|error| warnings.push(error.on_one_line())).ok()??;
    warnings.extend(found.warnings);
    Some(found.value)
}
