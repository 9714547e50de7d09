//! From a well as its file has it to the rows, curves and units that an operation declared.

mod bare_numbers;
mod by_zone;
mod curves;
mod depth;
mod origins;
mod positions;
mod selection;
mod usage;

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};
use sondeo_formats::Loaded;
use sondeo_model::{
    Aliases, Curve, Domain, Error, Family, MapReference, Result, VerticalAxis, Well, Zone,
};
use sondeo_sdk::host::{
    ALL_CURVES, BORE_POSITION, Column, Dataset, MEASURED_DEPTH, Setting, VERTICAL_DEPTH, WellFacts,
    by_zone_column, item_column, item_of,
};
use sondeo_sdk::{DepthBasis, Input, Kind, Parameter, ParameterKind};

pub(crate) use self::origins::untraced;
use crate::data::files::Part;
use crate::data::new_curve::add_curve;
use crate::data::options::Options;
use crate::data::side_tables::{SideTables, Subject};

/// Which curve served for a family.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurveChoice {
    /// The well's name.
    pub well: String,
    /// What the operation asked for: a family, or a parameter that names a curve.
    pub family: String,
    /// The curve's name in the file.
    pub name: String,
    /// The unit that it was taken to be in.
    pub unit: String,
    /// Other curves that could have served.
    pub alternatives: Vec<String>,
    /// Whether it is a prediction, or is computed from one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub predicted: bool,
}

impl fmt::Display for CurveChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={} ({})", self.family, self.name, self.unit)?;
        match self.alternatives.is_empty() {
            true => Ok(()),
            false => write!(f, " and not {}", self.alternatives.join(" or ")),
        }
    }
}

/// Cuts wells down to the rows that the options select, for whatever is not an operation.
pub struct Selector<'a>(Binder<'a>);

impl<'a> Selector<'a> {
    /// Reads the tops, surveys and heads that the options name.
    pub fn new(options: &'a Options, aliases: &'a Aliases) -> Result<Self> {
        Binder::new(options, aliases).map(Self)
    }

    /// The well's zones, in the unit of its index, where `--tops` is given.
    pub fn zones(&self, well: &Well, path: &Path, alone: bool) -> Result<Loaded<Vec<Zone>>> {
        let (binder, mut bound) = (&self.0, BoundWell::new(path, well.clone(), alone));
        if !binder.options.tops.is_empty() {
            let measured = depth::measured(binder, &mut bound)?;
            selection::find_zones(binder, &mut bound, &measured).map_err(Unfit::into_error)?;
            binder.options.ledger.mark(&["tops", "interpreter"]);
            bound.mark_chosen_curves(binder);
        }
        Ok(Loaded::new(bound.zones, bound.warnings))
    }

    pub(crate) fn remember_file_name(&self, well: &mut Well, path: &Path, is_for_csv: bool) {
        self.0.tables.remember_file_name(well, path, is_for_csv);
    }

    /// The well with an index that is greater further down, for drawing.
    #[doc(hidden)]
    pub fn with_downward_index(&self, well: &Well, path: &Path, alone: bool) -> Loaded<Well> {
        self.0.tables.with_downward_index(Subject::new(well, path, alone), self.0.aliases)
    }

    /// Where the well starts on the map, if that is known.
    pub fn position(&self, well: &Well, path: &Path, alone: bool) -> Option<[f64; 2]> {
        self.0.tables.bore_path(Subject::new(well, path, alone)).ok()??.0.first().copied()
    }

    /// The selected rows, with `TVD` and `TVDSS` added where a survey, heads or a datum are given.
    /// If the well is `alone`, a table need not name it.
    pub fn with_depths(&self, well: &Well, path: &Path, alone: bool) -> Result<Loaded<Well>> {
        let (binder, mut bound) = (&self.0, BoundWell::new(path, well.clone(), alone));
        let Options { deviations, heads, datum, .. } = binder.options;
        let wants_vertical = !deviations.is_empty() || !heads.is_empty() || datum.is_some();
        let mut added = Vec::new();
        bound.warnings.extend(binder.tables.doubts(bound.subject()));
        if binder.options.selects_rows() || wants_vertical {
            let measured = depth::measured(binder, &mut bound)?;
            selection::select(binder, &mut bound, &measured).map_err(Unfit::into_error)?;
            if wants_vertical {
                let measured = bound.selected(&measured);
                added = depth::vertical_curves(binder, &mut bound, &measured)?;
            }
            bound.mark_selection_flags(binder);
        }
        let mut curves: Vec<Curve> =
            well.curves().iter().map(|curve| bound.selected(curve)).collect();
        bound.warnings.extend(added.iter().filter_map(|curve| add_curve(&mut curves, curve)));
        bound.drop_repeated_warnings();
        Ok(Loaded::new(well.with_curves(curves)?, bound.warnings))
    }
}

/// What all the wells of one request share.
pub(crate) struct Binder<'a> {
    options: &'a Options,
    aliases: &'a Aliases,
    pub(crate) tables: SideTables,
    settings: &'a [Setting<'a>],
    /// The units in which wells have taken a bare `--depth`.
    bare_depth_units: Mutex<BTreeSet<&'static str>>,
}

/// A well, ready to be handed to an operation.
pub(crate) struct BoundWell {
    pub(crate) path: PathBuf,
    pub(crate) well: Well,
    /// Which of its file's wells it is, where there are several.
    pub(crate) label: Option<String>,
    /// Whether the request has no other well, so that a table need not name this one.
    alone: bool,
    /// In the unit of the `index` column.
    zones: Vec<Zone>,
    /// The rows handed over; `None` for all.
    rows: Option<Vec<usize>>,
    columns: Vec<(String, Curve)>,
    basis: DepthBasis,
    pub(crate) choices: Vec<CurveChoice>,
    pub(crate) warnings: Vec<String>,
}

/// Why a well cannot be bound.
pub(crate) enum Unfit {
    /// It has nothing to offer: no such curve, or no rows in the selection.
    Lacking(Error),
    /// Something in it, or in the flags, must be put right.
    Faulty(Error),
}

impl From<Error> for Unfit {
    fn from(error: Error) -> Self {
        Self::Faulty(error)
    }
}

impl Unfit {
    /// Names the file, and the well where the file holds several.
    pub(crate) fn located(self, path: &Path, well: Option<&str>) -> Self {
        let locate = |error: Error| match well {
            Some(well) => error.in_file(path).at(format!("well {well}")),
            None => error.in_file(path),
        };
        match self {
            Self::Lacking(error) => Self::Lacking(locate(error)),
            Self::Faulty(error) => Self::Faulty(locate(error)),
        }
    }

    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::Lacking(error) | Self::Faulty(error) => error,
        }
    }
}

impl<'a> Binder<'a> {
    pub(crate) fn new(options: &'a Options, aliases: &'a Aliases) -> Result<Self> {
        Ok(Self {
            options,
            aliases,
            tables: SideTables::read(options)?,
            settings: &[],
            bare_depth_units: Mutex::default(),
        })
    }

    /// Also hands over the curves that these settings name, and their values by zone.
    pub(crate) fn with_settings(self, settings: &'a [Setting<'a>]) -> Result<Self> {
        settings.iter().try_for_each(|setting| by_zone::check_zones(&self, setting))?;
        Ok(Self { settings, ..self })
    }

    pub(crate) fn bind(
        &self,
        input: &Input,
        path: &Path,
        part: Part,
        alone: bool,
    ) -> std::result::Result<BoundWell, Unfit> {
        let mut bound = BoundWell { label: part.label, ..BoundWell::new(path, part.well, alone) };
        let mut axis = bound.well.index().clone();
        bound.warnings.extend(self.tables.doubts(bound.subject()));
        if input.depth_unit.is_some()
            || self.options.selects_rows()
            || !self.options.tops.is_empty()
            || self.settings.iter().any(by_zone::needs_depth)
        {
            axis = depth::measured(self, &mut bound)?;
            self.note_depth_unit(&axis);
            selection::select(self, &mut bound, &axis)?;
        }
        let whole_axis = axis;
        let axis = bound.selected(&whole_axis);
        bound.columns.push(("index".to_owned(), axis.clone()));
        positions::bind(self, input, &mut bound, &whole_axis)?;
        for setting in self.settings.iter().filter(|setting| !setting.overrides.is_empty()) {
            let values = by_zone::column(self, &mut bound, setting, &axis)?;
            bound.columns.push((by_zone_column(&setting.parameter.name), values));
        }
        bare_numbers::warn(self, &mut bound, &axis);
        if input.all_curves {
            let others = bound.well.curves().iter().filter(|curve| curve.name != axis.name);
            let listed = others.enumerate().map(|(item, curve)| {
                (item_column(ALL_CURVES, item), depth::time_downward(input, bound.selected(curve)))
            });
            bound.columns.extend(listed.collect::<Vec<_>>());
        }
        if let Some(unit) = &input.depth_unit {
            let vertical = depth::vertical(self, &mut bound, &axis)?;
            for (name, depth) in [(MEASURED_DEPTH, axis), (VERTICAL_DEPTH, vertical)] {
                bound.columns.push((name.to_owned(), curves::converted(&depth, unit)?));
            }
        }
        for wanted in input.curves.iter().filter(|wanted| wanted.is_wanted(self.settings)) {
            let Some(family) = Family::named(&wanted.family) else { continue };
            match curves::choose(self, &mut bound, family, wanted.or_predicted) {
                Ok(curve) => bound.columns.push((
                    wanted.family.clone(),
                    curves::converted(&bound.selected(&curve), &wanted.unit)?,
                )),
                Err(unfit) if !wanted.optional || self.names_curve_for(family) => {
                    return Err(unfit);
                }
                Err(Unfit::Lacking(_)) => {}
                Err(Unfit::Faulty(error)) => {
                    let advice = error.advice().unwrap_or_default();
                    bound.warnings.push(format!(
                        "going on without the {}: {}; {advice}",
                        family.name,
                        error.cause()
                    ));
                }
            }
        }
        for setting in
            self.settings.iter().filter(|setting| setting.parameter.kind == ParameterKind::Curve)
        {
            let Parameter { name, list, .. } = setting.parameter;
            for (item, typed) in setting.typed.split(|mark| *list && mark == ',').enumerate() {
                let curve =
                    curves::for_parameter(self, &mut bound, setting.parameter, typed.trim())?;
                bound
                    .columns
                    .push((if *list { item_column(name, item) } else { name.clone() }, curve));
            }
        }
        bound.drop_repeated_warnings();
        Ok(bound)
    }

    /// Whether a well's depth curve is vertical depth already.
    fn is_vertical(&self, depth: &Curve) -> bool {
        VerticalAxis::of_log(depth, self.aliases).domain == Domain::VerticalDepth
    }

    fn names_curve_for(&self, family: &Family) -> bool {
        self.options.curves.iter().any(|(named, _)| family.is_served_by(named))
    }
}

impl BoundWell {
    fn new(path: &Path, well: Well, alone: bool) -> Self {
        let (columns, choices, warnings) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            path: path.to_owned(),
            well,
            label: None,
            alone,
            zones: Vec::new(),
            rows: None,
            columns,
            basis: DepthBasis::default(),
            choices,
            warnings,
        }
    }

    /// A survey or a header may serve both to place the tops and to give vertical depth.
    fn drop_repeated_warnings(&mut self) {
        let mut seen = std::collections::HashSet::new();
        self.warnings.retain(|warning| seen.insert(warning.clone()));
    }

    pub(crate) fn subject(&self) -> Subject<'_> {
        Subject::new(&self.well, &self.path, self.alone)
    }

    /// The curves that were handed over for a family or a parameter, on the selected rows.
    pub(crate) fn bound_logs(&self) -> Vec<&Curve> {
        let is_chosen = |name: &str| self.choices.iter().any(|c| c.family == item_of(name).0);
        self.columns.iter().filter(|(name, _)| is_chosen(name)).map(|(_, curve)| curve).collect()
    }

    fn selected(&self, curve: &Curve) -> Curve {
        self.rows.as_ref().map_or_else(|| curve.clone(), |rows| curve.rows(rows))
    }

    /// A curve of the selected rows, spread back over all the well's rows.
    pub(crate) fn spread(&self, curve: &Curve) -> Curve {
        let Some(rows) = &self.rows else { return curve.clone() };
        let mut sources = vec![usize::MAX; self.well.rows()];
        rows.iter().enumerate().for_each(|(source, &row)| sources[row] = source);
        curve.rows(&sources)
    }

    /// The same, but in the other rows it has the values of the well's own curve of that name.
    pub(crate) fn spread_over_earlier(&self, curve: &Curve) -> Curve {
        let earlier = self.well.curve(&curve.name).and_then(|earlier| {
            if earlier.unit == curve.unit {
                Some(earlier.clone())
            } else {
                earlier.converted_to(&curve.unit)
            }
        });
        let (Some(rows), Some(edits), Some(values)) =
            (&self.rows, curve.numbers(), earlier.as_ref().and_then(Curve::numbers))
        else {
            return self.spread(curve);
        };
        let mut values = values.to_vec();
        rows.iter().zip(edits).for_each(|(&row, &edit)| values[row] = edit);
        curve.with_numbers(values)
    }

    pub(crate) fn dataset<'a>(&'a self, slot: &'a str, binder: &Binder<'_>) -> Result<Dataset<'a>> {
        let mut facts = WellFacts::new(self.basis, &self.zones, &self.well.headers, binder.aliases);
        facts.named = binder
            .options
            .curves
            .iter()
            .map(|(family, name)| (family.name.to_owned(), name.clone()))
            .collect();
        facts.id = Some(self.well.id());
        facts.add_other_zones(binder.tables.all_zones());
        let column = |wanted: &str| {
            self.columns.iter().find(|(name, _)| name == wanted).map(|(_, curve)| curve)
        };
        facts.frame.vertical_axis = column("index")
            .map(|index| VerticalAxis::of_log(index, binder.aliases))
            .unwrap_or_default();
        let map_unit = column(BORE_POSITION[0]).map_or("", |eastings| &eastings.unit);
        facts.frame.map_reference = MapReference::in_unit(map_unit).stated_in(&self.well.headers);
        let mut dataset = Dataset::new(Kind::Well, slot).with_json(&facts)?;
        dataset.name = self.well.name.as_str().into();
        Ok(dataset
            .with_columns(self.columns.iter().map(|(name, curve)| Column::of_input(name, curve))))
    }
}
