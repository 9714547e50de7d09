//! Adding, moving and removing tops. Each zone keeps meeting its neighbours.
//! Depths are in the unit of the zones.

mod stored;

use sondeo_model::{Conversion, Error, Result, Zone, short_number};

pub(crate) use self::stored::ProjectTops;

/// Depths that differ by less are one boundary: conversions of unit leave such a trace.
const SAME_DEPTH: f64 = 1e-6;

fn meet(first: f64, second: f64) -> bool {
    (first - second).abs() < SAME_DEPTH
}

/// The index of the top nearest to a depth; of several there, the innermost.
pub(crate) fn nearest(zones: &[Zone], depth: f64) -> Option<usize> {
    (0..zones.len())
        .rev()
        .min_by(|&a, &b| (zones[a].top - depth).abs().total_cmp(&(zones[b].top - depth).abs()))
}

/// Splits the innermost zone at a depth, or the innermost of the level that the name gives.
pub(crate) fn add(zones: &mut Vec<Zone>, name: &str, depth: f64) -> Result<()> {
    let named_level = Zone::level_in(name).unwrap_or_default().to_owned();
    let innermost = zones.iter().rposition(|zone| {
        zone.contains(depth) && (named_level.is_empty() || zone.level == named_level)
    });
    let (level, base) = match innermost.map(|index| &mut zones[index]) {
        Some(split) if meet(split.top, depth) => {
            return Err(Error::new(format!("{} starts here already", split.name)));
        }
        Some(split) => (split.level.clone(), std::mem::replace(&mut split.base, depth)),
        None => {
            let tops_below = zones
                .iter()
                .filter(|zone| zone.level == named_level || named_level != "group")
                .map(|zone| zone.top);
            (
                named_level.clone(),
                tops_below.filter(|&top| top > depth).fold(f64::INFINITY, f64::min),
            )
        }
    };
    zones.push(Zone::new(name, &level, depth, base));
    sort(zones);
    Ok(())
}

/// Moves a boundary: every top and base that lies on it goes along.
pub(crate) fn shift(zones: &mut [Zone], index: usize, depth: f64) -> Result<()> {
    let from = zones[index].top;
    let crossed = zones.iter().find(|zone| {
        meet(zone.top, from) && depth >= zone.base || meet(zone.base, from) && depth <= zone.top
    });
    if let Some(zone) = crossed {
        return Err(Error::new(format!(
            "at {}, {} would have no thickness",
            short_number(depth, 6),
            zone.name
        )));
    }
    zones
        .iter_mut()
        .flat_map(|zone| [&mut zone.top, &mut zone.base])
        .filter(|end| meet(**end, from))
        .for_each(|end| *end = depth);
    sort(zones);
    Ok(())
}

/// Removes a zone; the one above it takes its place.
pub(crate) fn remove(zones: &mut Vec<Zone>, index: usize) -> Result<()> {
    if zones.len() == 1 {
        return Err(Error::new("a well's only top cannot be removed").remedy("move it, or undo"));
    }
    let removed = zones.remove(index);
    zones
        .iter_mut()
        .filter(|zone| zone.level == removed.level && meet(zone.base, removed.top))
        .for_each(|zone| zone.base = removed.base);
    Ok(())
}

fn sort(zones: &mut [Zone]) {
    zones.sort_by(|a, b| a.top.total_cmp(&b.top).then(b.base.total_cmp(&a.base)));
}

/// `None` where either unit is not a length.
pub(crate) fn converted(zones: &[Zone], from: &str, to: &str) -> Option<Vec<Zone>> {
    let conversion = Conversion::between(from, to)?;
    Some(
        zones
            .iter()
            .map(|zone| {
                Zone::new(
                    &zone.name,
                    &zone.level,
                    conversion.apply(zone.top),
                    conversion.apply(zone.base),
                )
            })
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zones() -> Vec<Zone> {
        vec![
            Zone::new("G", "group", 100.0, 300.0),
            Zone::new("A", "formation", 100.0, 200.0),
            Zone::new("B", "formation", 200.0, 300.0),
        ]
    }

    fn ends(zones: &[Zone]) -> Vec<(&str, f64, f64)> {
        zones.iter().map(|zone| (zone.name.as_str(), zone.top, zone.base)).collect()
    }

    #[test]
    fn a_new_top_splits_its_formation_and_removing_it_mends_that() {
        let mut edited = zones();
        add(&mut edited, "N", 150.0).unwrap();
        assert_eq!(
            ends(&edited),
            [("G", 100.0, 300.0), ("A", 100.0, 150.0), ("N", 150.0, 200.0), ("B", 200.0, 300.0)]
        );
        remove(&mut edited, 2).unwrap();
        assert_eq!(ends(&edited), ends(&zones()));
    }

    #[test]
    fn a_moved_top_takes_its_boundary_along_but_crosses_no_other() {
        let mut edited = zones();
        shift(&mut edited, 2, 220.0).unwrap();
        shift(&mut edited, nearest(&zones(), 90.0).unwrap(), 110.0).unwrap();
        assert_eq!(ends(&edited), [("G", 110.0, 300.0), ("A", 110.0, 220.0), ("B", 220.0, 300.0)]);
        assert!(shift(&mut edited, 2, 300.0).is_err() && shift(&mut edited, 2, 105.0).is_err());
    }
}
