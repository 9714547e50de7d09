//! Picks one layer of a table of points, and refuses to map several as one.

use std::collections::BTreeSet;

use sondeo_sdk::model::{Curve, Error, Result, Table, Zone};

use crate::points::{Points, select_rows};

/// Columns whose values tell apart sets of points that must not be mapped together.
const LAYERS: [&str; 9] =
    ["zone", "horizon", "formation", "surface", "pick", "picks", "marker", "top", "name"];

/// Repeated measurements seldom differ in one direction at this many positions.
const MIN_STACKED: usize = 8;
/// Fewer positions are enough where a column of names tells the surfaces apart.
const MIN_STACKED_NAMED: usize = 3;

fn distinct(texts: &[String], rows: &[usize]) -> Vec<String> {
    let all: BTreeSet<&str> = rows.iter().map(|&row| texts[row].as_str()).collect();
    all.into_iter().map(str::to_owned).collect()
}

/// Wells whose tops came from different tables may spell one zone differently.
fn is_same_value(column: &Curve, first: &str, second: &str) -> bool {
    let is_zone = ["zone", "formation"].iter().any(|name| column.name.eq_ignore_ascii_case(name));
    let levels_agree = || Zone::level_in(first) == Zone::level_in(second);
    first == second || is_zone && levels_agree() && Zone::names_agree(first, second)
}

/// The rows that meet every condition of `--where`.
pub(super) fn chosen_rows(table: &Table, conditions: &[&str]) -> Result<Vec<usize>> {
    let mut rows: Vec<usize> = (0..table.rows()).collect();
    for condition in conditions {
        let found = condition
            .split_once('=')
            .and_then(|(name, wanted)| Some((table.column(name.trim())?, wanted.trim())));
        let (column, wanted) = found.ok_or_else(|| {
            Error::new(format!("--where {condition} names no column"))
                .remedy("write it like zone=Duna")
        })?;
        let offered = column.texts().map(|texts| distinct(texts, &rows)).unwrap_or_default();
        let zones: Vec<Zone> = offered.iter().map(|text| Zone::new(text, "", 0.0, 0.0)).collect();
        let full_name = Zone::full_name(wanted, &zones)?;
        let alike = |text: &&String| Zone::new(*text, "", 0.0, 0.0).is_called(&full_name);
        let begun: Vec<&String> = offered
            .iter()
            .filter(|text| text.to_lowercase().starts_with(&format!("{} ", wanted.to_lowercase())))
            .collect();
        let meant = offered
            .iter()
            .find(|text| *text == wanted)
            .or_else(|| offered.iter().find(alike))
            .or(begun.first().copied().filter(|_| begun.len() == 1));
        let is_meant =
            |text: &&String| meant.is_some_and(|meant| is_same_value(column, meant, text));
        let spellings: Vec<&String> = offered.iter().filter(is_meant).collect();
        rows.retain(|&row| match column.texts() {
            Some(texts) => spellings.contains(&&texts[row]),
            None => column.numbers().is_some_and(|numbers| wanted.parse() == Ok(numbers[row])),
        });
        if rows.is_empty() {
            return Err(Error::new(format!("no row has {condition}")).remedy(format!(
                "correct --where: {}",
                offered[..offered.len().min(30)].join(", ")
            )));
        }
    }
    Ok(rows)
}

/// Fails if these rows of `points`, which has all the table's rows, are of several zones or horizons.
pub(super) fn refuse_several(table: &Table, points: &Points, rows: &[usize]) -> Result<()> {
    let mut sorted = rows.to_vec();
    sorted.sort_by_key(|&row| points.positions[row].map(f64::to_bits));
    let groups = sorted.chunk_by(|&a, &b| points.positions[a] == points.positions[b]);
    let repeats: Vec<[usize; 2]> = groups
        .filter(|group| group.len() > 1)
        .map(|group| [group[0], group[group.len() - 1]])
        .collect();
    let mut wells = select_rows(&points.names, rows);
    wells.retain(|name| !name.is_empty());
    wells.sort();
    let has_repeats = !repeats.is_empty() || wells.windows(2).any(|pair| pair[0] == pair[1]);
    let has_wells = table.column("well").is_some();
    let refuse = |column: &Curve| match &distinct(column.texts().unwrap_or_default(), rows)[..] {
        [first, others @ ..] if others.iter().all(|other| is_same_value(column, first, other)) => {
            Ok(())
        }
        layers @ [first, _, ..] => Err(Error::new(format!(
            "its rows are of {} different values of {}",
            layers.len(),
            column.name
        ))
        .remedy(format!("choose one, as in --where \"{}={first}\"", column.name))),
        _ => Ok(()),
    };
    for name in LAYERS {
        let is_layer = match name {
            // Without a column of wells, `name` is the points' own.
            "name" => has_wells && has_repeats,
            // Two horizons need not share a position.
            "horizon" | "surface" => has_repeats || !has_wells,
            _ => has_repeats,
        };
        table
            .column(name)
            .filter(|column| is_layer && column.texts().is_some())
            .map_or(Ok(()), refuse)?;
    }

    // One surface lies under another where the later row at a position nearly always differs the same way.
    let is_one_site = |[first, last]: [usize; 2]| {
        !points.names[first].is_empty() && points.names[first] == points.names[last]
    };
    let step = |[first, last]: [usize; 2]| points.values[last] - points.values[first];
    let pairs: Vec<[usize; 2]> =
        repeats.into_iter().filter(|&pair| step(pair) != 0.0 && !is_one_site(pair)).collect();
    let rising = pairs.iter().filter(|&&pair| step(pair) > 0.0).count();
    if pairs.len() < MIN_STACKED_NAMED || 10 * rising.max(pairs.len() - rising) < 9 * pairs.len() {
        return Ok(());
    }
    let tells_apart = |column: &&Curve| {
        column.texts().is_some_and(|texts| {
            pairs.iter().all(|&[first, last]| texts[first] != texts[last])
                && distinct(texts, rows).len() <= pairs.len()
        })
    };
    match table.columns().iter().find(tells_apart) {
        Some(column) => refuse(column),
        None if pairs.len() < MIN_STACKED => Ok(()),
        None => Err(Error::new(format!(
            "it holds one surface under another: {} positions have a second value, which is {}",
            pairs.len(),
            if 2 * rising > pairs.len() { "greater" } else { "smaller" }
        ))
        .remedy(
            "save each surface in a file of its own, or pick one with --where if a column tells them apart",
        )),
    }
}
