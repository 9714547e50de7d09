//! Collects the same curves from several wells, in one unit, and groups their samples.

use std::collections::HashMap;

use sondeo_model::{Aliases, Curve, Error, Result, Zone};

use super::{Shading, Source};
use crate::conventions::shown_unit;
use crate::logs::Classes;

/// The curves asked for, from one well.
pub(super) struct Samples<'a> {
    source: Source<'a>,
    pub(super) curves: Vec<Curve>,
}

/// Collects the `numeric` curves and then `shade`, and warns of wells left out. Fails if all are.
pub(super) fn gather<'a>(
    sources: &[Source<'a>],
    numeric: &[&str],
    shade: Option<&str>,
    aliases: &Aliases,
) -> Result<(Vec<Samples<'a>>, Vec<String>)> {
    let (mut wells, mut faults) = (Vec::<Samples<'a>>::new(), Vec::new());
    for &source in sources {
        let take = |(slot, name): (usize, &str)| {
            let curve = aliases.find(source.well.curves(), name);
            let curve = curve.ok_or_else(|| format!("it has no curve `{name}`"))?;
            if slot < numeric.len() && curve.numbers().is_none() {
                return Err(format!("its {} is text", curve.name));
            }
            let named = (slot == numeric.len()).then(|| Classes::named(curve)).flatten();
            let curve = named.as_ref().unwrap_or(curve);
            let first = wells.first().map(|first| &first.curves[slot]);
            first.map_or_else(|| Ok(curve.clone()), |first| converted_like(curve, first, aliases))
        };
        match numeric.iter().copied().chain(shade).enumerate().map(take).collect() {
            Ok(curves) => wells.push(Samples { source, curves }),
            Err(fault) => faults.push((&source.well.name, fault)),
        }
    }
    if !wells.is_empty() {
        let warnings = faults.iter().map(|(well, fault)| format!("{well} is left out: {fault}"));
        return Ok((wells, warnings.collect()));
    }
    let cause = match &faults[..] {
        [] => return Err(Error::new("there is no well to plot")),
        [(well, fault)] => format!("{well} cannot be plotted: {fault}"),
        [(well, fault), ..] => format!("none of the wells can be plotted; as for {well}, {fault}"),
    };
    let all = sources.iter().flat_map(|source| source.well.curves());
    let names = rows_by_name(all.filter(|c| c.numbers().is_some()).map(|c| c.name.as_str()));
    let names: Vec<&str> = names.into_iter().map(|(name, _)| name).collect();
    Err(Error::new(cause).remedy(format!("one of the numeric curves: {}", names.join(", "))))
}

/// Converts the curve to the unit of the first well's, or says why the two cannot be mixed.
fn converted_like(
    curve: &Curve,
    first: &Curve,
    aliases: &Aliases,
) -> std::result::Result<Curve, String> {
    let name = &curve.name;
    if curve.texts().is_some() != first.texts().is_some() {
        return Err(format!("{name} is text in one well and numbers in another"));
    }
    let units = [curve, first].map(shown_unit);
    if units == ["", ""] {
        // With no unit stated, fractions may still meet percentages.
        let [fitting, first_fitting] = [curve, first].map(|curve| {
            let family = aliases.family_of(curve).filter(|_| curve.has_readings())?;
            Some(family.units_that_fit(curve.numbers()?)).filter(|units| units.len() == 1)
        });
        if let Some((fitting, first_fitting)) =
            fitting.zip(first_fitting).filter(|(fitting, first_fitting)| fitting != first_fitting)
        {
            return Err(format!(
                "its {name} has no unit, and looks like {}, not {}",
                fitting[0], first_fitting[0]
            ));
        }
    }
    if curve.texts().is_some() || units[0] == units[1] {
        return Ok(curve.clone());
    }
    curve.converted_to(&first.unit).ok_or_else(|| {
        let [from, to] = units.map(|unit| if unit.is_empty() { "no unit" } else { unit });
        format!("its {name} ({from}) does not convert to the first well's ({to})")
    })
}

/// Groups row numbers by name, in order of first occurrence.
pub(crate) fn rows_by_name<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(&'a str, Vec<usize>)> {
    let (mut groups, mut group_indices) = (Vec::<(&str, Vec<usize>)>::new(), HashMap::new());
    let mut group = 0;
    for (row, name) in names.enumerate() {
        if groups.get(group).is_none_or(|(latest, _)| *latest != name) {
            group = *group_indices.entry(name).or_insert_with(|| {
                groups.push((name, Vec::new()));
                groups.len() - 1
            });
        }
        groups[group].1.push(row);
    }
    groups
}

/// Returns the first `kept` curves of each group. A zone or class is included only if one of its
/// rows has values in all of the first `needed` curves.
pub(super) fn grouped(
    wells: &[Samples<'_>],
    shading: &Shading,
    kept: usize,
    needed: usize,
) -> Vec<(String, Vec<Curve>)> {
    let mut parts: Vec<(&str, Vec<Curve>)> = Vec::new();
    for Samples { source, curves } in wells {
        let named_rows = match (shading, curves.get(kept).and_then(Curve::texts)) {
            (Shading::Zone, _) => {
                let depths = source.well.index().numbers().unwrap_or_default();
                let zone_of = |row| depths.get(row).and_then(|&at| innermost(source.zones, at));
                rows_by_name((0..source.well.rows()).map(|row| zone_of(row).unwrap_or("no zone")))
            }
            (_, Some(classes)) => rows_by_name(
                classes.iter().map(|class| if class.is_empty() { "no class" } else { class }),
            ),
            _ => {
                let name = if *shading == Shading::Well { source.well.name.as_str() } else { "" };
                parts.push((name, curves[..kept].to_vec()));
                continue;
            }
        };
        let numbers: Vec<&[f64]> = curves[..needed].iter().filter_map(Curve::numbers).collect();
        for (name, rows) in named_rows {
            if rows.iter().any(|&row| numbers.iter().all(|values| !values[row].is_nan())) {
                parts.push((name, curves[..kept].iter().map(|curve| curve.rows(&rows)).collect()));
            }
        }
    }
    if *shading == Shading::Well {
        return parts.into_iter().map(|(name, curves)| (name.to_owned(), curves)).collect();
    }
    let joined = |members: &[usize], slot: usize| {
        let first = &parts[members[0]].1[slot];
        let all = members.iter().filter_map(|&member| parts[member].1[slot].numbers());
        match members.len() {
            1 => first.clone(),
            _ => first.with_numbers(all.flatten().copied().collect()),
        }
    };
    rows_by_name(parts.iter().map(|(name, _)| *name))
        .into_iter()
        .map(|(name, members)| (name.to_owned(), (0..kept).map(|n| joined(&members, n)).collect()))
        .collect()
}

/// Names the thinnest zone at a depth. In a tie, the one that starts or is listed last wins.
fn innermost(zones: &[Zone], depth: f64) -> Option<&str> {
    let around = zones.iter().rev().filter(|zone| zone.contains(depth));
    let thinnest = around
        .min_by(|a, b| (a.base - a.top).total_cmp(&(b.base - b.top)).then(b.top.total_cmp(&a.top)));
    thinnest.map(|zone| zone.name.as_str())
}
