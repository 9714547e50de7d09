//! Keeps the horizons of one file apart, so that two are never averaged into one.

use std::borrow::Cow;
use std::collections::HashSet;

use sondeo_model::{Curve, Error, Result, short_number};

use super::depth::values;
use super::map::Z_VALUE;
use super::role::{self, ColumnRole};
use super::{Sheet, excerpt, heading, remedies};

const HORIZON: ColumnRole =
    ColumnRole { label: "horizon", names: "horizon horizonname horizonid surface surfacename" };

/// Where picked lines cross, their picks differ by less than this share of their time or depth.
const MAX_MISTIE: f64 = 0.01;
/// Picked lines cross at fewer than this share of their positions.
const MAX_CROSSINGS: f64 = 0.2;

/// Returns the name of each row's horizon, if a column is headed so. A lone column of numbers
/// under that heading holds the horizon itself.
pub(super) fn labels(sheet: &Sheet) -> Option<Vec<&str>> {
    let at = sheet.table.columns().iter().position(|column| {
        HORIZON.is_name(&column.name)
            && column.numbers().is_none_or(|numbers| {
                Z_VALUE.is_in(sheet) && numbers.iter().all(|id| id.fract() == 0.0 && *id < 100.0)
            })
    })?;
    sheet.original_text(at)
}

fn text_columns(sheet: &Sheet) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let columns = sheet.table.columns().iter().enumerate();
    columns
        .filter(|(_, column)| column.texts().is_some())
        .filter_map(|(at, _)| Some((at, sheet.original_text(at)?)))
}

/// Returns the names in order of first mention, without blanks.
pub(super) fn distinct<'a>(labels: &[&'a str]) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    let runs = labels.chunk_by(|a, b| a == b).map(|run| run[0].trim());
    runs.filter(|name| !name.is_empty() && seen.insert(*name)).collect()
}

fn listed(names: &[&str]) -> String {
    const LISTED: usize = 20;
    let shown: Vec<String> = names.iter().take(LISTED).map(|name| excerpt(name)).collect();
    shown.join(", ") + if names.len() > LISTED { " and more" } else { "" }
}

/// Returns the rows of the horizon that `--horizon-name` picks, or all rows without that flag.
/// Fails if the sheet names several horizons, and none is that one.
pub(super) fn chosen<'a>(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Cow<'a, Sheet>> {
    let Some(wanted) = sheet.horizon_name.as_deref() else { return Ok(Cow::Borrowed(sheet)) };
    let named = labels(sheet);
    for labels in named.iter().cloned().chain(text_columns(sheet).map(|(_, labels)| labels)) {
        let names = distinct(&labels);
        let exact = names.iter().find(|name| **name == wanted);
        if let Some(name) = exact.or(names.iter().find(|name| name.eq_ignore_ascii_case(wanted))) {
            let rows = (0..labels.len()).filter(|&row| labels[row].trim() == *name);
            return Ok(Cow::Owned(sheet.with_rows(&rows.collect::<Vec<_>>())?));
        }
    }
    let wanted = excerpt(wanted);
    match named.as_deref().map(distinct).filter(|names| names.len() > 1) {
        Some(names) => {
            Err(Error::new(format!("it holds no horizon {wanted}, only {}", listed(&names)))
                .remedy(format!(
                    "pick one, as in {}",
                    remedies::file_flag(sheet, "horizon-name", names[0])
                )))
        }
        None => {
            warnings.push(format!("it names no horizon {wanted}, so all of its rows were read"));
            Ok(Cow::Borrowed(sheet))
        }
    }
}

/// The positions that have more than one time or depth.
#[derive(Default)]
pub(super) struct Repeats {
    positions: usize,
    pub(super) repeated: usize,
    /// The two rows at one position that differ most, the higher on the page first.
    widest: [usize; 2],
}

impl Repeats {
    /// Compares the rows that share a position and, if `labels` are given, a label.
    pub(super) fn of([a, b]: [&[f64]; 2], z: &[f64], labels: Option<&[&str]>) -> Self {
        let mut rows: Vec<usize> =
            (0..z.len()).filter(|&row| (a[row] + b[row] + z[row]).is_finite()).collect();
        let order = |&first: &usize, &second: &usize| {
            let by_label = labels.map(|labels| labels[first].cmp(labels[second]));
            (by_label.unwrap_or(std::cmp::Ordering::Equal))
                .then((a[first] + 0.0).total_cmp(&(a[second] + 0.0)))
                .then((b[first] + 0.0).total_cmp(&(b[second] + 0.0)))
        };
        rows.sort_by(order);
        let (mut repeats, mut widest) = (Self::default(), 0.0);
        for group in rows.chunk_by(|first, second| order(first, second).is_eq()) {
            repeats.positions += 1;
            let by_z = |first: &&usize, second: &&usize| z[**first].total_cmp(&z[**second]);
            let ends = group.iter().min_by(by_z).zip(group.iter().max_by(by_z));
            let Some((&low, &high)) = ends else { continue };
            let spread = z[high] - z[low];
            if spread > 1e-6 * z[high].abs() {
                repeats.repeated += 1;
                if spread > widest {
                    (widest, repeats.widest) = (spread, [low.min(high), low.max(high)]);
                }
            }
        }
        repeats
    }
}

/// How a table holds more than one horizon.
pub(super) enum Several<'a> {
    /// The name of each row's horizon.
    Named(Vec<&'a str>),
    /// Nothing tells them apart, as this error says.
    Unnamed(Error),
}

impl Several<'_> {
    pub(super) fn into_error(self) -> Error {
        match self {
            Self::Unnamed(error) => error,
            Self::Named(labels) => {
                let names = distinct(&labels);
                Error::new(format!("it holds {} horizons: {}", names.len(), listed(&names)))
                    .remedy(format!("pick one, as in {}", remedies::flag("horizon-name", names[0])))
            }
        }
    }
}

/// Returns the horizons that a column headed so names, if there are two or more.
pub(super) fn named(sheet: &Sheet) -> Option<Several<'_>> {
    labels(sheet).filter(|labels| distinct(labels).len() > 1).map(Several::Named)
}

/// Finds whether the sheet holds several horizons, by their names or by positions that repeat.
/// `columns` are its standard ones. Small mis-ties only get a warning.
pub(super) fn several<'a>(
    sheet: &'a Sheet,
    columns: &[Curve],
    warnings: &mut Vec<String>,
) -> Option<Several<'a>> {
    if let Some(several) = named(sheet) {
        return Some(several);
    }
    let column = |name: &str| columns.iter().find(|column| column.name == name).map(values);
    let pair = |[a, b]: [&str; 2]| Some([column(a)?, column(b)?]);
    let (position, z) = (pair(["inline", "crossline"]).or_else(|| pair(["x", "y"]))?, column("z")?);
    let Repeats { positions, repeated, widest: [first, second] } = Repeats::of(position, z, None);
    if repeated > 0 {
        let [upper, lower] = [first, second].map(|row| short_number(z[row], 6));
        let cause = format!(
            "it has more than one time or depth at {repeated} of its {positions} positions, such as \
             {upper} on line {} and {lower} on line {}",
            sheet.lines[first], sheet.lines[second]
        );
        let are_misties = (repeated as f64) < MAX_CROSSINGS * positions as f64
            && (z[first] - z[second]).abs() < MAX_MISTIE * z[first].abs();
        if !are_misties {
            let tells_apart = |labels: &Vec<&str>| {
                (2..=labels.len() / 2).contains(&distinct(labels).len())
                    && Repeats::of(position, z, Some(labels)).repeated == 0
            };
            let labels = text_columns(sheet).map(|(_, labels)| labels).find(tells_apart);
            let remedy = "save each horizon in a file of its own, or name them in a column headed \
                          horizon and pick one with --horizon-name";
            let unnamed = || Several::Unnamed(Error::new(cause).remedy(remedy));
            return Some(labels.map_or_else(unnamed, Several::Named));
        }
        warnings.push(format!("{cause}; on seismic, their mean is used"));
    }
    warn_of_other_names(sheet, warnings);
    None
}

/// Blocks of rows under different names may be the lines of one horizon, or several horizons.
fn warn_of_other_names(sheet: &Sheet, warnings: &mut Vec<String>) {
    for (at, labels) in text_columns(sheet) {
        let (heading, names) = (&sheet.table.columns()[at].name, distinct(&labels));
        let is_vague = *heading == heading::placeholder(at)
            || ["name", "event", "marker", "formation"].contains(&role::key(heading).as_str());
        if is_vague && (2..=labels.len() / 2).contains(&names.len()) {
            warnings.push(format!(
                "its rows are read as one horizon, although {} names {}; if those are separate \
                 horizons, pick one, as in {}",
                excerpt(heading),
                listed(&names),
                remedies::flag("horizon-name", names[0])
            ));
        }
    }
}
