//! A job's inputs, as views of the host's memory.

use serde::{Deserialize, Serialize};
use sondeo_model::plot::{Top, Track, Tracks};
use sondeo_model::{
    Aliases, Conversion, Curve, Error, Headers, MapReference, Result, VerticalAxis, WellId, Zone,
};

use crate::dataset::{Column, Dataset};

/// The column of a well that holds depth along the bore.
pub const MEASURED_DEPTH: &str = "measured-depth";
/// The column of a well that holds vertical depth below the datum.
pub const VERTICAL_DEPTH: &str = "vertical-depth";

/// The columns of a well that hold each row's easting and northing.
pub const BORE_POSITION: [&str; 2] = ["bore-x", "bore-y"];
/// The columns of a well, of a length of their own, that hold each check-shot's measured depth and time.
pub const CHECK_SHOTS: [&str; 2] = ["shot-depth", "shot-time"];

/// The columns of a well, of one value each, that hold the depths of sea level and of the seabed or ground.
pub const ELEVATIONS: [&str; 2] = ["sea-level", "surface"];

/// The list of columns that holds every curve of a well, where they are all wanted.
pub const ALL_CURVES: &str = "curve";

/// The name of a well's column that holds one item of a list.
pub fn item_column(list: &str, index: usize) -> String {
    format!("{list}.{index}")
}

/// The reverse of [`item_column`], which also names one of several volumes. A bare name is the first.
pub fn item_of(name: &str) -> (&str, usize) {
    name.split_once('.')
        .and_then(|(list, index)| Some((list, index.parse().ok()?)))
        .unwrap_or((name, 0))
}

/// The name of a well's column that holds a parameter's value in each row.
pub fn by_zone_column(parameter: &str) -> String {
    format!("--{parameter}")
}

/// What the user gave to turn a well's index into vertical depth. With neither, it is the index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DepthBasis {
    /// A deviation survey.
    pub deviation: bool,
    /// A datum, such as the seabed.
    pub datum: bool,
    /// Whether that datum is sea level.
    pub sea_level: bool,
}

/// The JSON of a well.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct WellFacts {
    #[serde(flatten)]
    basis: DepthBasis,
    zones: Vec<StoredZone>,
    /// The name and level of each zone that only other wells have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_zones: Vec<(String, String)>,
    /// The name, unit and value of each header line that is a number.
    headers: Vec<(String, String, f64)>,
    /// The family and mnemonic of each of the user's own.
    aliases: Vec<(String, String)>,
    /// The family and curve of each `--curve`.
    pub named: Vec<(String, String)>,
    /// Which well it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<WellId>,
    /// What its `index` column and its positions count.
    #[doc(hidden)]
    #[serde(flatten)]
    pub frame: Frame,
}

/// The keys of a dataset's JSON that say what its vertical and map positions count.
#[doc(hidden)]
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Frame {
    pub vertical_axis: VerticalAxis,
    pub map_reference: MapReference,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredZone {
    name: String,
    level: String,
    top: f64,
    base: Option<f64>,
}

impl WellFacts {
    /// The facts of a well with these zones, in the unit of its index.
    pub fn new(basis: DepthBasis, zones: &[Zone], headers: &Headers, aliases: &Aliases) -> Self {
        let stored = |Zone { name, level, top, base, .. }| StoredZone {
            name,
            level,
            top,
            base: base.is_finite().then_some(base),
        };
        let numbers = headers.well.iter().chain(&headers.parameters).filter_map(|item| {
            let value = item.value.parse::<f64>().ok().filter(|value| value.is_finite())?;
            Some((item.name.clone(), item.unit.clone(), value))
        });
        Self {
            basis,
            zones: zones.iter().cloned().map(stored).collect(),
            headers: numbers.collect(),
            aliases: aliases
                .added()
                .map(|(family, mnemonic)| (family.to_owned(), mnemonic.to_owned()))
                .collect(),
            ..Self::default()
        }
    }

    /// Notes the zones of all wells, so that a typed name means the same zone in each.
    #[doc(hidden)]
    pub fn add_other_zones(&mut self, all: &[Zone]) {
        let others = all.iter().filter(|zone| self.zones.iter().all(|own| own.name != zone.name));
        self.other_zones = others.map(|zone| (zone.name.clone(), zone.level.clone())).collect();
    }
}

/// The rows of one well that the user selected, with curves in the declared units.
#[derive(Debug, Clone, Copy)]
pub struct WellInput<'a> {
    pub(crate) dataset: &'a Dataset<'a>,
    /// Its index among the job's inputs.
    pub(crate) input: usize,
}

impl<'a> WellInput<'a> {
    /// The well's name.
    pub fn name(&self) -> &'a str {
        &self.dataset.name
    }

    /// Which well it is. Compare wells by this, and not by their names.
    pub fn id(&self) -> WellId {
        let stated = self.dataset.parse_json::<WellFacts>().ok().and_then(|facts| facts.id);
        stated.unwrap_or_else(|| WellId::named(self.name()))
    }

    /// What the [index](Self::index) counts.
    pub fn vertical_axis(&self) -> VerticalAxis {
        self.dataset.parse_json::<Frame>().unwrap_or_default().vertical_axis
    }

    /// What the [positions](Self::positions) count.
    pub fn map_reference(&self) -> MapReference {
        self.dataset.parse_json::<Frame>().unwrap_or_default().map_reference
    }

    /// States that a new curve is [computed from](Curve::computed_from) the curves of these families
    /// or parameters, and from no others. Those that the job was not given are passed over.
    pub fn computed_from(&self, curve: Curve, families: &[&str]) -> Curve {
        let sources: Vec<Curve> =
            families.iter().flat_map(|name| self.labelled_curve(name)).collect();
        curve.computed_from(&sources)
    }

    /// A curve that the operation requires, by its family or by the parameter that names it.
    pub fn curve(&self, family: &str) -> Result<&'a [f64]> {
        self.optional_curve(family)
            .ok_or_else(|| Error::new(format!("{} has no {family}", self.name())))
    }

    /// A curve that the well may lack.
    pub fn optional_curve(&self, family: &str) -> Option<&'a [f64]> {
        self.dataset.numbers(family)
    }

    /// A copy of a curve under the name it has in the user's file, for a plot.
    pub fn labelled_curve(&self, family: &str) -> Result<Curve> {
        let missing = || Error::new(format!("{} has no {family}", self.name()));
        let column = self.dataset.column(family).ok_or_else(missing)?;
        let mut curve = column.to_curve();
        curve.name = column.label.to_string();
        Ok(curve)
    }

    /// Copies of the curves that a list parameter names, under their names in the user's file.
    pub fn listed_curves(&self, parameter: &str) -> Vec<Curve> {
        (0..).map_while(|index| self.labelled_curve(&item_column(parameter, index)).ok()).collect()
    }

    /// Copies of every curve but the [index](Self::index), as the file has them. The input must
    /// [ask for them](crate::Input::all_curves).
    pub fn all_curves(&self) -> Vec<Curve> {
        self.listed_curves(ALL_CURVES)
    }

    /// Among [all the curves](Self::all_curves), the one that `--curve` gives for this name's family;
    /// or else that of this name, if it has readings; or else the most trusted measured one of the family.
    pub fn find_curve(&self, name: &str) -> Result<Option<Curve>> {
        let aliases = self.aliases()?;
        if let Some(family) = aliases.family_of_name(name)
            && let Some(named) = self.named_curve(family.name)?
        {
            return Ok(Some(named));
        }
        let mut curves = self.all_curves();
        curves.retain(Curve::has_readings);
        Ok(aliases.find(&curves, name).cloned())
    }

    /// Among [all the curves](Self::all_curves), the one that `--curve` gives for this family, if
    /// the user gave one. It fails if the well has no curve of that name.
    pub fn named_curve(&self, family: &str) -> Result<Option<Curve>> {
        self.dataset.reads.named_curve(family);
        let mut named = self.dataset.parse_json::<WellFacts>()?.named;
        named.retain(|(typed, _)| typed == family);
        let Some((_, first)) = named.first() else { return Ok(None) };
        let curves = self.all_curves();
        let found = named.iter().find_map(|(_, wanted)| {
            curves.iter().find(|curve| curve.name.eq_ignore_ascii_case(wanted))
        });
        found.cloned().map(Some).ok_or_else(|| {
            Error::new(format!("{} has no curve {first}", self.name()))
                .remedy(format!("correct --curve {family}=NAME"))
        })
    }

    /// The table of mnemonics, with the user's own.
    pub fn aliases(&self) -> Result<Aliases> {
        let mut aliases = Aliases::default();
        for (family, mnemonic) in self.dataset.parse_json::<WellFacts>()?.aliases {
            // A newer host may know families that this plugin does not.
            aliases.add(&family, &mnemonic).ok();
        }
        Ok(aliases)
    }

    /// The first of these header lines that is a number whose unit converts to this one. Zero and the
    /// null markers, which exporters write for what they lack, do not count.
    pub fn header_number(&self, names: &[&str], unit: &str) -> Option<f64> {
        let headers = self.dataset.parse_json::<WellFacts>().ok()?.headers;
        let known = || headers.iter().filter(|(.., value)| *value != 0.0 && *value > -999.0);
        let mut named = names
            .iter()
            .flat_map(|name| known().filter(move |item| item.0.eq_ignore_ascii_case(name)));
        named.find_map(|(_, stated, value)| Some(Conversion::between(stated, unit)?.apply(*value)))
    }

    /// The name of each zone that has any of the rows, with those rows. A name that recurs comes once.
    pub fn rows_by_zone(&self) -> Result<Vec<(String, Vec<usize>)>> {
        let (depths, zones) = (self.optional_curve("index").unwrap_or_default(), self.zones()?);
        let is_part = |zone: &Zone, first: &Zone| {
            zone.name == first.name
                || zone.level == first.level && Zone::names_agree(&zone.name, &first.name)
        };
        let firsts = zones
            .iter()
            .enumerate()
            .filter(|(index, zone)| zones[..*index].iter().all(|other| !is_part(zone, other)));
        let with_rows = |(_, first): (usize, &Zone)| {
            let parts: Vec<&Zone> = zones.iter().filter(|zone| is_part(zone, first)).collect();
            let rows = (0..depths.len())
                .filter(|&row| parts.iter().any(|zone| zone.contains(depths[row])));
            (first.name.clone(), rows.collect::<Vec<_>>())
        };
        Ok(firsts.map(with_rows).filter(|(_, rows)| !rows.is_empty()).collect())
    }

    /// How many rows the job was given.
    pub fn rows(&self) -> usize {
        self.dataset.columns.first().map_or(0, |column| column.values.len())
    }

    /// Tracks against the well's index, with its tops, for a plot.
    pub fn tracks(&self, tracks: Vec<Track>) -> Result<Tracks> {
        let mut tracks = Tracks::new(self.index()?, tracks);
        tracks.tops = self.zones()?.into_iter().map(|zone| Top::new(zone.name, zone.top)).collect();
        Ok(tracks)
    }

    /// Depth along the bore, in the unit given to [`Input::depth`](crate::Input::depth).
    pub fn measured_depth(&self) -> Result<&'a [f64]> {
        self.curve(MEASURED_DEPTH)
    }

    /// Vertical depth below the datum, in the same unit. See [`Self::depth_basis`].
    pub fn vertical_depth(&self) -> Result<&'a [f64]> {
        self.curve(VERTICAL_DEPTH)
    }

    /// The easting and northing of each row, in the unit that the user's files have. They come from
    /// `--heads` or the header, with `--deviation`; or from coordinate curves.
    pub fn positions(&self) -> Option<[Curve; 2]> {
        let [x, y] = BORE_POSITION.map(|name| self.labelled_curve(name).ok());
        Some([x?, y?])
    }

    /// The measured depth, in the unit of [`Self::measured_depth`], and the two-way time in ms of
    /// each check-shot, from the top down.
    pub fn check_shots(&self) -> Vec<[f64; 2]> {
        let [depths, times] = CHECK_SHOTS.map(|name| self.optional_curve(name).unwrap_or_default());
        depths.iter().zip(times).map(|(&depth, &time)| [depth, time]).collect()
    }

    /// How far sea level, and the seabed or the ground, lie below the log's zero, where that is known.
    pub fn elevations_m(&self) -> [Option<f64>; 2] {
        ELEVATIONS.map(|name| self.optional_curve(name)?.first().copied())
    }

    /// How vertical depth was found.
    pub fn depth_basis(&self) -> Result<DepthBasis> {
        Ok(self.dataset.parse_json::<WellFacts>()?.basis)
    }

    /// The zones from `--tops`, by top and outer ones first, in the unit of [`Self::index`].
    pub fn zones(&self) -> Result<Vec<Zone>> {
        self.dataset.reads.zones.set();
        let zone = |StoredZone { name, level, top, base }| {
            Zone::new(&name, &level, top, base.unwrap_or(f64::INFINITY))
        };
        Ok(self.dataset.parse_json::<WellFacts>()?.zones.into_iter().map(zone).collect())
    }

    /// The zones that a user means by a name, by the same rule as `--zone`; none if the well lacks
    /// them. It fails if the name could mean several, as `Duna` could a sandstone and a shale.
    pub fn zones_called(&self, typed: &str) -> Result<Vec<Zone>> {
        let mut zones = self.zones()?;
        let others = self.dataset.parse_json::<WellFacts>()?.other_zones;
        let others = others.iter().map(|(name, level)| Zone::new(name, level, 0.0, 0.0));
        let name =
            Zone::full_name(typed, &zones.iter().cloned().chain(others).collect::<Vec<_>>())?;
        zones.retain(|zone| zone.is_called(&name));
        Ok(zones)
    }

    /// A copy of the file's index in its own unit: the depth axis that the user knows.
    pub fn index(&self) -> Result<Curve> {
        self.labelled_curve("index")
    }
}

/// A parameter's value in each row of a well.
#[derive(Debug, Clone)]
pub struct ByZone<T> {
    pub(crate) general: T,
    /// Empty where the general value holds throughout.
    pub(crate) rows: Vec<T>,
}

impl<T: Copy> ByZone<T> {
    /// The value in a row.
    pub fn at(&self, row: usize) -> T {
        self.rows.get(row).copied().unwrap_or(self.general)
    }
}

impl ByZone<f64> {
    /// Whether any row has no value.
    pub fn has_gaps(&self) -> bool {
        if self.rows.is_empty() {
            self.general.is_nan()
        } else {
            self.rows.iter().any(|value| value.is_nan())
        }
    }

    /// The same, with this value in the rows that have none.
    #[must_use]
    pub fn or(mut self, fallback: f64) -> Self {
        self.rows
            .iter_mut()
            .chain([&mut self.general])
            .filter(|value| value.is_nan())
            .for_each(|value| *value = fallback);
        self
    }
}

/// A table, horizon or grid.
#[derive(Debug, Clone, Copy)]
pub struct TableInput<'a> {
    pub(crate) dataset: &'a Dataset<'a>,
}

impl<'a> TableInput<'a> {
    /// The file's name.
    pub fn name(&self) -> &'a str {
        &self.dataset.name
    }

    /// What the `z` column of a horizon or grid counts.
    pub fn vertical_axis(&self) -> VerticalAxis {
        self.dataset.parse_json::<Frame>().unwrap_or_default().vertical_axis
    }

    /// What the `x` and `y` columns count.
    pub fn map_reference(&self) -> MapReference {
        self.dataset.parse_json::<Frame>().unwrap_or_default().map_reference
    }

    /// Copies of all the columns, with their units.
    pub fn columns(&self) -> Vec<Curve> {
        self.dataset.columns.iter().map(Column::to_curve).collect()
    }

    /// A column of numbers.
    pub fn numbers(&self, column: &str) -> Result<&'a [f64]> {
        self.dataset.numbers(column).ok_or_else(|| self.missing(column, "numbers"))
    }

    /// A column of text.
    pub fn texts(&self, column: &str) -> Result<Vec<&'a str>> {
        self.dataset.texts(column).ok_or_else(|| self.missing(column, "text"))
    }

    fn missing(&self, column: &str, content: &str) -> Error {
        let names: Vec<&str> =
            self.dataset.columns.iter().map(|column| column.name.as_ref()).collect();
        Error::new(format!("{} has no column of {content} named {column}", self.dataset.name))
            .remedy(format!("its columns are {}", names.join(", ")))
    }
}
