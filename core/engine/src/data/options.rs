//! The flags that the engine itself takes, whatever the operation.

mod flags;
mod ledger;
mod shard;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sondeo_formats::delimited::{self, Content};
use sondeo_formats::{dlis, volume};
use sondeo_model::seismic::Outline;
use sondeo_model::{Aliases, Curve, Error, Family, Quantity, QuantityRange, Result, standard_unit};

pub use self::flags::{FlagGroup, HostFlag};
use self::ledger::Ledger;
pub(crate) use self::shard::Shard;
use crate::data::memory::{Data, Held};
use crate::data::paths::{extension, file_name, is_volume_file};

/// Where vertical depth is counted from.
#[derive(Debug, Clone)]
pub(crate) enum Datum {
    /// This far below the log's zero.
    Depth(Quantity),
    SeaLevel,
    /// The seabed or the ground.
    Surface,
}

/// The values of the engine's flags.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub(crate) depth: Option<QuantityRange>,
    pub(crate) time: Option<QuantityRange>,
    /// What written seismic has in place of NaN.
    pub(crate) missing: Option<f32>,
    pub(crate) shard: Option<Shard>,
    pub(crate) zones: Vec<String>,
    pub(crate) tops: Vec<PathBuf>,
    pub(crate) interpreters: Vec<String>,
    pub(crate) deviations: Vec<PathBuf>,
    pub(crate) heads: Vec<PathBuf>,
    pub(crate) check_shots: Vec<PathBuf>,
    pub(crate) by_zone: Option<PathBuf>,
    pub(crate) datum: Option<Datum>,
    pub(crate) curves: Vec<(&'static Family, String)>,
    pub(crate) units: Vec<(String, String)>,
    pub(crate) wells: Vec<String>,
    pub(crate) content: Option<Content>,
    /// Names of columns, with the file that they are for where that is said.
    columns: Vec<(Option<PathBuf>, Vec<String>)>,
    /// Horizons to pick, with the file or the input that each is for where that is said.
    horizon_names: Vec<(Option<PathBuf>, String)>,
    delimited: delimited::Options,
    pub(crate) las_table: Option<String>,
    pub(crate) dlis: dlis::Options,
    pub(crate) volume: volume::Options,
    /// For a run in memory: what is read in place of files.
    pub(crate) held: Option<Arc<Held>>,
    pub(crate) ledger: Arc<Ledger>,
}

impl Options {
    /// Checks names and values as typed, without looking at any file.
    pub fn parse<'a>(typed: impl IntoIterator<Item = &'a (String, String)>) -> Result<Self> {
        let mut options = Self::default();
        for (name, text) in typed {
            options.set(name, text).map_err(|error| error.at(format!("--{name}")))?;
            if !["curve", "unit", "well", "columns", "shard"].contains(&name.as_str()) {
                options.ledger.enter(name);
            }
        }
        options.enter_items();
        Ok(options)
    }

    /// Enters in the ledger the flags whose values can each go unused by itself.
    fn enter_items(&self) {
        let ledger = &self.ledger;
        for (family, curve) in &self.curves {
            ledger.enter_item("curve", family.name, &format!("{}={curve}", family.name));
        }
        for (curve, unit) in &self.units {
            ledger.enter_item("unit", curve, &format!("{curve}={unit}"));
        }
        self.wells.iter().for_each(|well| ledger.enter_item("well", well, well));
        for (file, names) in &self.columns {
            let (file, names) = (file.as_ref().map(|file| file.display()), names.join(","));
            match file {
                Some(file) => {
                    ledger.enter_item("columns", &file.to_string(), &format!("{file}={names}"))
                }
                None => ledger.enter_item("columns", "*", &names),
            }
        }
    }

    /// Notes that a command has acted on these flags itself.
    #[doc(hidden)]
    pub fn mark_used(&self, flags: &[&str]) {
        self.ledger.mark(flags);
    }

    /// A warning for each flag that nothing has used so far.
    #[doc(hidden)]
    pub fn unused_flag_warnings(&self) -> Vec<String> {
        self.ledger.warnings(|_| false)
    }

    fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let list =
            |text: &str| text.split(',').map(|item| item.trim().to_owned()).collect::<Vec<_>>();
        match name {
            "depth" => drop(self.depth.insert(text.parse()?).ends_in("m")?),
            "time" => drop(self.time.insert(text.parse()?).ends_in("ms")?),
            "missing" => self.missing = Some(text.parse::<Quantity>()?.value_in("")? as f32),
            "shard" => self.shard = Some(text.parse()?),
            "zone" => self.zones.extend(list(text)),
            "tops" => self.tops.push(text.into()),
            "interpreter" => self.interpreters.extend(list(text)),
            "deviation" => self.deviations.push(text.into()),
            "heads" => self.heads.push(text.into()),
            "checkshots" => self.check_shots.push(text.into()),
            "by-zone" => self.by_zone = Some(text.into()),
            "datum" => self.datum = Some(datum(text)?),
            "curve" => {
                for (family, curve) in pairs(text, "deep-resistivity=ILD")? {
                    self.curves.push((family_called(family)?, curve.to_owned()));
                }
            }
            "unit" => {
                for (curve, unit) in pairs(text, "DEPT=ft")? {
                    if standard_unit(unit).is_none_or(str::is_empty) {
                        return Err(Error::usage(format!(
                            "`{unit}` is not a unit that Sondeo knows"
                        ))
                        .remedy("spell it like m, ft, us/ft, ohm.m, g/cm3, v/v or ms"));
                    }
                    self.units.push((curve.to_owned(), unit.to_owned()));
                }
            }
            "well" => self.wells.push(text.to_owned()),
            "as" => self.content = Some(text.parse()?),
            "columns" => self.columns.push(match text.split_once('=') {
                Some((file, names)) => (Some(file.into()), list(names)),
                None => (None, list(text)),
            }),
            "horizon-name" => self.horizon_names.push(match text.split_once('=') {
                Some((target, horizon)) => (Some(target.into()), horizon.trim().to_owned()),
                None => (None, text.trim().to_owned()),
            }),
            "decimal" => self.delimited.decimal = Some(text.parse()?),
            "null" => {
                self.delimited.null = Some(
                    text.parse().map_err(|_| Error::usage(format!("`{text}` is not a number")))?,
                );
                self.dlis.set(name, text)?;
            }
            "table" => self.las_table = Some(text.to_owned()),
            "logical-file" | "frame" | "channels" => self.dlis.set(name, text)?,
            _ => self.volume.set(name, text)?,
        }
        Ok(())
    }

    /// Checks the flags against each other, and against the files that they come with.
    pub fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        if !self.zones.is_empty() && self.tops.is_empty() {
            return Err(Error::usage("--zone needs tops").remedy("add --tops FILE"));
        }
        let has_table = inputs.iter().any(|path| {
            !["las", "dlis", "dls", "json"].contains(&extension(path).as_str())
                && !is_volume_file(path)
                && !path.is_dir()
        });
        let kinds_of_table = [
            has_table,
            !self.tops.is_empty(),
            !self.deviations.is_empty(),
            !self.heads.is_empty(),
            !self.check_shots.is_empty(),
        ];
        if self.columns.iter().any(|(file, _)| file.is_none())
            && kinds_of_table.iter().filter(|&&given| given).count() > 1
        {
            return Err(Error::usage("--columns could be for more than one kind of table here")
                .remedy("say which, as in --columns tops.txt=MD,NAME"));
        }
        Ok(())
    }

    /// The samples of a volume within `--time` or, where that is for volumes, `--depth`.
    pub fn window(&self, volume: &Outline, takes_depth: bool) -> Result<Range<usize>> {
        let (unit, samples) = (volume.unit.as_str(), volume.samples);
        let depth = self.depth.as_ref().filter(|_| takes_depth);
        let Some((low, high)) = sample_range(unit, self.time.as_ref(), depth)? else {
            return Ok(0..samples.count);
        };
        Some(samples.within(low, high)).filter(|window| !window.is_empty()).ok_or_else(|| {
            Error::new(format!("no sample lies in {low}..{high} {unit}"))
                .remedy(format!("the samples are {samples} {unit}"))
        })
    }

    /// The data in memory that stand for this path.
    pub(crate) fn held(&self, path: &Path) -> Option<&Data> {
        self.held.as_ref()?.get(path)
    }

    pub(crate) fn selects_rows(&self) -> bool {
        self.depth.is_some() || !self.zones.is_empty()
    }

    /// The tops, surveys, heads, check-shots and parameters by zone.
    pub fn side_files(&self) -> Vec<PathBuf> {
        [&self.tops[..], &self.deviations, &self.heads, &self.check_shots, self.by_zone.as_slice()]
            .concat()
    }

    pub(crate) fn for_table(&self, path: &Path) -> delimited::Options {
        let for_it = self
            .columns
            .iter()
            .find(|(file, _)| file.as_ref().is_some_and(|file| path.ends_with(file)));
        let columns = for_it.or_else(|| self.columns.iter().find(|(file, _)| file.is_none()));
        self.ledger.mark(&["decimal", "null"]);
        if let Some((file, _)) = columns {
            let file = file.as_deref().unwrap_or(Path::new("*"));
            self.ledger.mark_item("columns", &file.to_string_lossy());
        }
        let mut options = self.delimited.clone();
        options.columns = columns.map(|(_, names)| names.clone()).unwrap_or_default();
        let horizon = |is_for: &dyn Fn(Option<&Path>) -> bool| {
            self.horizon_names.iter().rfind(|(target, _)| is_for(target.as_deref()))
        };
        options.horizon_name = horizon(&|file| file.is_some_and(|file| path.ends_with(file)))
            .or_else(|| horizon(&|file| file.is_none()))
            .map(|(_, name)| name.clone());
        if options.horizon_name.is_some() {
            self.ledger.mark(&["horizon-name"]);
        }
        options.file_name = file_name(path);
        options
    }

    /// The horizon that `--horizon-name INPUT=NAME` picks for one input of an operation.
    pub(crate) fn horizon_for_input(&self, input: &str) -> Option<&str> {
        let is_for_it = |target: &Option<PathBuf>| target.as_deref() == Some(Path::new(input));
        let (_, name) = self.horizon_names.iter().rfind(|(target, _)| is_for_it(target))?;
        self.ledger.mark(&["horizon-name"]);
        Some(name)
    }

    /// The number that `--null` gives.
    pub(crate) fn null(&self) -> Option<f64> {
        self.delimited.null
    }

    /// The unit that `--unit` gives a curve.
    fn unit_of(&self, curve: &str) -> Option<&str> {
        let given = self.units.iter().rev().find(|(name, _)| name.eq_ignore_ascii_case(curve));
        given.inspect(|_| self.ledger.mark_item("unit", curve)).map(|(_, unit)| unit.as_str())
    }

    pub(crate) fn with_units(&self, curves: &[Curve]) -> Vec<Curve> {
        let mut curves = curves.to_vec();
        for curve in &mut curves {
            if let Some(unit) = self.unit_of(&curve.name) {
                unit.clone_into(&mut curve.unit);
            }
        }
        curves
    }
}

/// The ends of whichever range suits samples in this unit; an error where the other is given.
pub(crate) fn sample_range(
    unit: &str,
    time: Option<&QuantityRange>,
    depth: Option<&QuantityRange>,
) -> Result<Option<(f64, f64)>> {
    let (suitable, other, flag) =
        if unit == "ms" { (time, depth, "--time") } else { (depth, time, "--depth") };
    if other.is_some() {
        return Err(Error::usage(format!("its samples are in {unit}"))
            .remedy(format!("choose them with {flag}, or correct --domain")));
    }
    suitable.map(|range| range.ends_in(unit)).transpose()
}

fn datum(text: &str) -> Result<Datum> {
    match text.to_ascii_lowercase().as_str() {
        "sea-level" | "msl" => Ok(Datum::SeaLevel),
        "seabed" | "ground" => Ok(Datum::Surface),
        _ => match text.parse::<Quantity>().and_then(|depth| depth.value_in("m").map(|_| depth)) {
            Ok(depth) => Ok(Datum::Depth(depth)),
            Err(error) => Err(error.remedy("a depth such as 363m, or seabed, ground or sea-level")),
        },
    }
}

fn pairs<'a>(text: &'a str, example: &str) -> Result<Vec<(&'a str, &'a str)>> {
    let pair = |item: &'a str| {
        let halves = item.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
        halves.filter(|(key, value)| !key.is_empty() && !value.is_empty()).ok_or_else(|| {
            Error::usage(format!("`{item}` is not a pair"))
                .remedy(format!("write it like {example}"))
        })
    };
    // A comma before the equals sign is part of a name, as in `Depth, driller=ft`.
    let (mut items, mut rest) = (Vec::new(), text);
    while let Some(end) = rest.find('=').and_then(|equals| Some(equals + rest[equals..].find(',')?))
    {
        items.push(&rest[..end]);
        rest = &rest[end + 1..];
    }
    items.into_iter().chain([rest]).map(pair).collect()
}

/// A family by its name, or by a usual mnemonic such as `RDEP`.
fn family_called(name: &str) -> Result<&'static Family> {
    let by_mnemonic = || Aliases::default().family_of(&Curve::numeric(name, "", Vec::new()));
    Family::named(name).or_else(by_mnemonic).ok_or_else(|| {
        let names = || Family::all().iter().map(|family| family.name);
        let alike: Vec<&str> =
            names().filter(|known| known.contains(&name.to_lowercase())).collect();
        let offered = if alike.is_empty() { names().collect() } else { alike };
        Error::usage(format!("there is no curve family `{name}`")).remedy(offered.join(", "))
    })
}
