//! Adding, moving and removing tops. Each zone keeps meeting its neighbours.
//! Depths are in the unit of the zones.

use sondeo_model::{Error, Result, Zone, short_number};

/// Depths that differ by less are one boundary: conversions of unit leave such a trace.
const SAME_DEPTH: f64 = 1e-6;

/// A zone, and where its top came from.
#[derive(Clone)]
pub(super) struct Top {
    pub(super) zone: Zone,
    /// Its name in the user's file, or when it was added.
    pub(super) first_name: String,
    /// Its depth in the user's file; `None` for one that was added.
    pub(super) in_file: Option<f64>,
}

pub(super) fn meet(first: f64, second: f64) -> bool {
    (first - second).abs() < SAME_DEPTH
}

/// Splits the innermost zone at a depth, or the innermost of the level that the name gives.
/// It returns the new top's index.
pub(super) fn add(tops: &mut Vec<Top>, name: &str, depth: f64) -> Result<usize> {
    let named_level = Zone::level_in(name).unwrap_or_default();
    let innermost = |level: Option<&str>| {
        tops.iter().rposition(|Top { zone, .. }| {
            zone.contains(depth) && level.is_none_or(|level| zone.level == level)
        })
    };
    let split = match named_level {
        "" => innermost(None),
        // Tops that state no level are mostly formations.
        "formation" => innermost(Some(named_level)).or_else(|| innermost(Some(""))),
        _ => innermost(Some(named_level)),
    };
    let zone = match split.map(|index| &mut tops[index].zone) {
        Some(split) if meet(split.top, depth) => {
            return Err(Error::new(format!("{} starts here already", split.name)));
        }
        Some(split) => {
            let base = std::mem::replace(&mut split.base, depth);
            Zone::new(
                name,
                if named_level.is_empty() { &split.level } else { named_level },
                depth,
                base,
            )
        }
        None => {
            let ends = (tops.iter().map(|top| &top.zone))
                .filter(|zone| zone.level == named_level || named_level != "group")
                .flat_map(|zone| [zone.top, zone.base]);
            let base = ends.filter(|&end| end > depth).fold(f64::INFINITY, f64::min);
            Zone::new(name, named_level, depth, base)
        }
    };
    tops.push(Top { zone, first_name: name.to_owned(), in_file: None });
    sort(tops);
    let is_new = |Top { zone, .. }: &Top| zone.name == name && zone.top == depth;
    Ok(tops.iter().rposition(is_new).unwrap_or_default())
}

/// Moves a boundary: every top and base that lies on it goes along.
pub(super) fn shift(tops: &mut [Top], index: usize, depth: f64) -> Result<()> {
    let from = tops[index].zone.top;
    let crossed = tops.iter().map(|top| &top.zone).find(|zone| {
        match (meet(zone.top, from), meet(zone.base, from)) {
            (true, false) => depth >= zone.base,
            (false, true) => depth <= zone.top,
            // A top in a gap between zones must stay in that gap, or its zone would overlap the one above.
            (false, false) => {
                zone.level == tops[index].zone.level && zone.base < from && depth < zone.base
            }
            (true, true) => false,
        }
    });
    if let Some(Zone { name, base, .. }) = crossed {
        let fault = match *base < from && !meet(*base, from) {
            true => format!("it would pass the base of {name}"),
            false => format!("{name} would have no thickness"),
        };
        return Err(Error::new(format!("at {}, {fault}", short_number(depth, 6))));
    }
    tops.iter_mut()
        .flat_map(|Top { zone, .. }| [&mut zone.top, &mut zone.base])
        .filter(|end| meet(**end, from))
        .for_each(|end| *end = depth);
    sort(tops);
    Ok(())
}

/// Removes a zone; the one above it takes its place.
pub(super) fn remove(tops: &mut Vec<Top>, index: usize) {
    let removed = tops.remove(index).zone;
    let are_peers =
        |a: &str, b: &str| a == b || [a, b].iter().all(|&x| ["", "formation"].contains(&x));
    let ends_here = |zone: &Zone| meet(zone.base, removed.top);
    let has_own_level =
        tops.iter().any(|Top { zone, .. }| ends_here(zone) && zone.level == removed.level);
    let is_covered = tops.iter().any(|Top { zone, .. }| {
        zone.contains(removed.top) && are_peers(&zone.level, &removed.level)
    });
    let takes_over = |zone: &Zone| match has_own_level {
        true => zone.level == removed.level,
        false => !is_covered && are_peers(&zone.level, &removed.level),
    };
    (tops.iter_mut().map(|top| &mut top.zone))
        .filter(|zone| ends_here(zone) && takes_over(zone))
        .for_each(|zone| zone.base = removed.base);
}

fn sort(tops: &mut [Top]) {
    tops.sort_by(|Top { zone: a, .. }, Top { zone: b, .. }| {
        a.top.total_cmp(&b.top).then(b.base.total_cmp(&a.base))
    });
}
