//! Parses column names, and the units written in them or under them.

use sondeo_model::standard_unit;

use super::cells::unguarded;
use super::excerpt;
use super::role::is_listed;

/// Bracketed words that say which depth, time or north is meant. Case matters: `mD` is a unit.
const QUALIFIERS: &str = "MD TVD TVDSS SS KB RKB MSL TWT OWT True true Grid grid";

/// Units that the model does not convert, but that still mark a row as units.
const OTHER_UNITS: &str = "unitless dimensionless ratio cps ppm ppg lbf klbf rpm gpm cp euc mkb mrkb mmd ftkb \
    ftmd mtvd fttvd mtvdss fttvdss mss ftss";

const LENGTHS: &str = "md tvd tvdss tvdkb depth dept top base bottom kb rkb elevation elev thickness \
    easting northing east north x y z offset";

/// The words that can stand before a suffix, and the suffixes that are then safe to take as units.
const SUFFIXES_AFTER: [(&str, &str); 5] = [
    (LENGTHS, "m ft km feet metres meters"),
    ("twt owt time", "s ms sec msec"),
    ("temp temperature bht", "c f k"),
    ("perm permeability", "md"),
    ("inc incl inclination azi azim azimuth dip dev angle", "rad"),
];

/// Suffixes that are units after any name.
const PLAIN_SUFFIXES: &str = "deg degrees degc degf ohmm gapi gcc psi kpa mpa gpa hz pct us/ft us/m ohm/m g/cc g/cm3 kg/m3 km/s ft/s";

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
}

impl Heading {
    pub(super) fn parse(cell: &str) -> Self {
        let cell = cell.replace(['\r', '\n'], " ");
        let (name, unit) = match split_bracket(cell.trim()) {
            Some((name, unit)) if !name.is_empty() && !is_listed(QUALIFIERS, unit) => (name, unit),
            Some(("", name)) => (name, ""),
            _ => (cell.trim(), unit_in_suffix(&cell).unwrap_or_default()),
        };
        Self { name: unguarded(name).to_owned(), unit: unit.to_owned() }
    }

    /// Sets the unit from a cell in a row of units, unless that cell gives none.
    pub(super) fn set_unit(&mut self, cell: &str) {
        let unit = unbracketed(cell);
        if standard_unit(unit) != Some("") || is_listed(OTHER_UNITS, &unit.to_lowercase()) {
            unit.clone_into(&mut self.unit);
        }
    }
}

/// Splits `name (unit)` into the text before the final brackets and the text inside them.
fn split_bracket(cell: &str) -> Option<(&str, &str)> {
    let (open, close) = [('(', ')'), ('[', ']'), ('{', '}'), ('（', '）')]
        .into_iter()
        .find(|pair| cell.ends_with(pair.1))?;
    let mut depth = 0;
    let (start, _) = cell.char_indices().rev().find(|&(_, c)| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    Some((
        cell[..start].trim(),
        cell[start + open.len_utf8()..cell.len() - close.len_utf8()].trim(),
    ))
}

fn unbracketed(cell: &str) -> &str {
    match split_bracket(cell) {
        Some(("", inner)) => inner,
        _ => cell,
    }
}

/// Finds the unit in `depth_m`. The stem must suit it, as `m` or `s` may mean "matrix" or "shear".
fn unit_in_suffix(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let mut words = name.rsplit(['_', ' ', ',']).filter(|word| !word.is_empty());
    let (last, before) = (words.next()?, words.next()?);
    let pair = format!("{before}/{last}");
    if words.next().is_some() && is_listed(PLAIN_SUFFIXES, &pair) {
        return standard_unit(&pair);
    }
    let agrees =
        |&(stems, units): &(&str, &str)| is_listed(stems, before) && is_listed(units, last);
    let is_safe =
        (is_listed(PLAIN_SUFFIXES, last) && before != "per") || SUFFIXES_AFTER.iter().any(agrees);
    is_safe.then(|| standard_unit(if last == "f" { "degf" } else { last }))?
}

/// Whether at least half of the filled cells are units.
pub(super) fn are_units<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let is_unit = |cell: &str| {
        // `MD` heads a column far more often than it means millidarcies.
        (standard_unit(cell).is_some() && !cell.starts_with("MD") && !cell.starts_with("md"))
            || unbracketed(cell) != cell
            || cell.split_once(' ').is_some_and(|(unit, rest)| {
                is_listed("m ft", unit) && rest.split(' ').all(|word| is_listed(QUALIFIERS, word))
            })
            || is_listed(OTHER_UNITS, &cell.to_lowercase())
    };
    let (units, others): (Vec<_>, Vec<_>) =
        cells.filter(|cell| !cell.is_empty()).partition(|cell| is_unit(cell));
    !units.is_empty() && units.len() >= others.len()
}

/// Names unnamed columns `COLUMN_1`… and repeats `NAME_2`…, avoiding names that the file uses.
pub(super) fn make_distinct(headings: &mut [Heading], warnings: &mut Vec<String>) {
    let named = |(position, heading): (usize, &Heading)| {
        if heading.name.is_empty() { placeholder(position) } else { heading.name.clone() }
    };
    let names = crate::names::distinct(headings.iter().enumerate().map(named).collect());
    for (heading, name) in headings.iter_mut().zip(names) {
        if !heading.name.is_empty() && heading.name != name {
            warnings.push(format!(
                "{} names several columns; one is now {}",
                excerpt(&heading.name),
                excerpt(&name)
            ));
        }
        heading.name = name;
    }
}

pub(super) fn placeholder(position: usize) -> String {
    format!("COLUMN_{}", position + 1)
}
