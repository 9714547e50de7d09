//! Finds the base of each pick's zone, within one well.

use std::collections::{HashMap, HashSet};

use sondeo_model::{Zone, short_number};

use super::doubts::{Doubt, Topic};
use super::pick::{FORMATION, Kind, Pick, UNRANKED};
use crate::delimited::excerpt;

/// Sorts the picks from the top down and gives each its base. Where several picks of one level
/// share a depth and have no base of their own, all but the last have no thickness.
pub(super) fn find_bases(picks: &mut Vec<Pick>, doubts: &mut Vec<Doubt>) {
    let rises = picks.first().zip(picks.last()).is_some_and(|(a, b)| a.zone.top > b.zone.top);
    if rises && picks.is_sorted_by(|a, b| a.zone.top >= b.zone.top) {
        picks.reverse();
    }
    let mut seen = HashSet::new();
    picks.retain(|Pick { zone, rank, .. }| {
        seen.insert((zone.name.clone(), *rank, zone.top.to_bits(), zone.base.to_bits()))
    });
    picks.sort_by(|a, b| a.zone.top.total_cmp(&b.zone.top));
    pair_bases(picks, doubts);
    rank_by_members(picks);
    picks.sort_by(|a, b| {
        a.zone.top.total_cmp(&b.zone.top).then((!a.is_end, a.rank).cmp(&(!b.is_end, b.rank)))
    });
    place_picks_without_level(picks, doubts);
    place_gaps(picks);

    let mut next_boundary = [f64::INFINITY; UNRANKED + 1];
    let mut next_pick = f64::INFINITY;
    for pick in picks.iter_mut().rev() {
        if pick.zone.base.is_nan() {
            pick.zone.base = if pick.is_event { next_pick } else { next_boundary[pick.rank] };
        }
        if !pick.is_event {
            next_boundary[pick.ends_rank..].fill(pick.zone.top);
        }
        next_pick = pick.zone.top;
    }
    find_repeats(picks, doubts);
    find_slivers(picks, doubts);
}

/// Returns the zones from the top down, outer ones first.
pub(super) fn zones(mut picks: Vec<Pick>) -> Vec<Zone> {
    picks.retain(|pick| !(pick.is_end || pick.is_base && pick.zone.base == pick.zone.top));
    picks.sort_by(|a, b| {
        let by_top = a.zone.top.total_cmp(&b.zone.top);
        by_top.then(a.rank.cmp(&b.rank)).then(b.zone.base.total_cmp(&a.zone.base))
    });
    picks.into_iter().map(|pick| pick.zone).collect()
}

/// Pairs each `X Base` with the `X` above it, or else with one at its own depth, where the unit is
/// absent. A base with no top is kept as a top of that name.
fn pair_bases(picks: &mut [Pick], doubts: &mut Vec<Doubt>) {
    let mut open: HashMap<String, [Option<usize>; UNRANKED + 1]> = HashMap::new();
    let mut start = 0;
    while start < picks.len() {
        let depth = picks[start].zone.top;
        let end = start + picks[start..].partition_point(|pick| pick.zone.top <= depth);
        let (mut bases, tops): (Vec<usize>, Vec<usize>) =
            (start..end).partition(|&index| picks[index].is_base);
        bases.retain(|&base| !close(picks, &mut open, base));
        for top in tops {
            open.entry(picks[top].unit.clone()).or_default()[picks[top].rank] = Some(top);
        }
        bases.retain(|&base| {
            // Where a fault brings the bore back in, the top at this depth has a base further on.
            let mut later = picks[end..].iter().filter(|pick| pick.unit == picks[base].unit);
            let is_open =
                open.get(&picks[base].unit).is_some_and(|tops| tops.iter().any(Option::is_some));
            let has_later_base = is_open && later.next().is_some_and(|pick| pick.is_base);
            has_later_base || !close(picks, &mut open, base)
        });
        doubts.extend(bases.into_iter().map(|base| Doubt {
            topic: Topic::StrayBase,
            line: picks[base].line,
            text: format!(
                "{} follows no top of its own; it was read as a top of that name",
                excerpt(&picks[base].zone.name)
            ),
        }));
        start = end;
    }
}

/// Ends the open zone of a base pick's unit, and returns whether there was one.
fn close(
    picks: &mut [Pick],
    open: &mut HashMap<String, [Option<usize>; UNRANKED + 1]>,
    base: usize,
) -> bool {
    let Some(tops) = open.get_mut(&picks[base].unit) else { return false };
    let rank = picks[base].rank;
    let mut fitting = (0..=UNRANKED).rev().filter(|&r| r == rank || r.max(rank) == UNRANKED);
    let Some(top) = fitting.find_map(|rank| tops[rank].take()) else { return false };
    if !picks[top].has_own_base {
        (picks[top].zone.base, picks[top].has_own_base) = (picks[base].zone.top, true);
    }
    let rank = picks[top].rank;
    (picks[base].is_end, picks[base].rank, picks[base].ends_rank) = (true, rank, rank);
    true
}

/// `Duna Sandstone` is a formation where the well has an `Upper Duna Member`.
fn rank_by_members(picks: &mut [Pick]) {
    let of_members: HashSet<String> = picks
        .iter()
        .filter(|pick| pick.rank == FORMATION + 1)
        .map(|pick| pick.proper_name.clone())
        .collect();
    for pick in picks.iter_mut().filter(|pick| pick.lacks_level() && pick.kind == Kind::Unit) {
        let is_whole = pick.unit == pick.proper_name || pick.is_named_like_formation();
        if is_whole && of_members.contains(&pick.proper_name) {
            (pick.rank, pick.ends_rank) = (FORMATION, FORMATION);
        }
    }
}

/// Decides whether each top with no level lies inside the formation or member above it, or ends it.
///
/// Many lists give the word "Formation" to some names and not to others, so a unit with a name of
/// its own is a neighbour. A marker, or a unit that is named after the formation, lies inside, and
/// so does whatever comes before such a unit.
fn place_picks_without_level(picks: &mut [Pick], doubts: &mut Vec<Doubt>) {
    let tops = || picks.iter().filter(|pick| !pick.is_end && pick.kind != Kind::Marker);
    let with_level = tops().filter(|pick| (FORMATION..UNRANKED).contains(&pick.rank)).count();
    let levels_are_usual = with_level > 2 * tops().filter(|pick| pick.lacks_level()).count();
    let mut open: [Option<usize>; UNRANKED + 1] = [None; UNRANKED + 1];
    // Whether tops with no level have stood beside formations, and whether they divide the open one.
    let (mut is_flat_list, mut is_divided) = (false, false);
    // The last part of each open zone, and whether the open one holds units with names of their own.
    let (mut last_part, mut holds_others) = ([0; UNRANKED], false);
    for index in 0..picks.len() {
        let pick = &picks[index];
        if pick.rank < UNRANKED {
            open[pick.rank..].fill(None);
            open[pick.rank] = (!pick.is_end && !pick.is_base).then_some(index);
            let inside = picks[index + 1..].iter().enumerate();
            let inside =
                inside.take_while(|(_, next)| next.rank > pick.rank && next.kind != Kind::Gap);
            let parts = inside.filter(|(_, next)| next.is_part_of(pick));
            last_part[pick.rank] = parts.last().map_or(0, |(offset, _)| index + 1 + offset);
            (is_divided, holds_others) = (false, false);
        }
        if !pick.lacks_level() || pick.is_end || pick.kind == Kind::Marker {
            continue;
        }
        let mut around = open[FORMATION..].iter().flatten().map(|&outer| &picks[outer]).peekable();
        is_flat_list |= around.peek().is_none() && open.iter().all(Option::is_none);
        let could_end = |outer: &&Pick| {
            let is_other = !outer.has_own_base && !pick.is_named_after(outer);
            let goes_on = index < last_part[outer.rank];
            holds_others |= is_other && goes_on;
            is_other && !goes_on
        };
        let Some(outer) = around.find(could_end) else { continue };
        let (shares_top, is_formal) =
            (outer.zone.top == pick.zone.top, pick.is_named_like_formation());
        is_divided |= shares_top && !is_formal;
        let (ends, is_sure) = match pick.kind {
            _ if shares_top => (false, false),
            _ if is_formal => (true, !holds_others),
            _ if is_divided => (false, false),
            Kind::Unit => (true, !levels_are_usual && !holds_others),
            _ => (is_flat_list, false),
        };
        if !is_sure {
            let (name, outer) = (excerpt(&pick.zone.name), excerpt(&outer.zone.name));
            let relation = if ends { "end" } else { "lie inside" };
            let text = format!(
                "{name} has no level, and was taken to {relation} {outer}; \
                 if that is wrong, add a `level` column or a `base` column"
            );
            doubts.push(Doubt { topic: Topic::Level, line: pick.line, text });
        }
        if ends {
            let rank = outer.rank;
            open[rank..].fill(None);
            (picks[index].ends_rank, is_flat_list) = (rank, true);
        }
    }
}

/// A gap with no level ends the innermost zone above it. As the last row, it ends them all.
fn place_gaps(picks: &mut [Pick]) {
    let (mut innermost_rank, last) = (UNRANKED, picks.len().saturating_sub(1));
    for (index, pick) in picks.iter_mut().enumerate() {
        if pick.kind == Kind::Gap && pick.lacks_level() {
            pick.ends_rank = if index == last { 0 } else { innermost_rank };
        } else if !pick.is_end && pick.kind != Kind::Marker {
            innermost_rank = pick.rank;
        }
    }
}

/// A bore must leave a zone before it can enter it again. So a top that comes twice with no other
/// top, base or fault between, or inside its own zone, is two opinions of one top.
fn find_repeats(picks: &[Pick], doubts: &mut Vec<Doubt>) {
    let mut latest: HashMap<(&str, usize), &Pick> = HashMap::new();
    let faults: Vec<f64> =
        picks.iter().filter(|pick| pick.is_fault).map(|pick| pick.zone.top).collect();
    let faults_down_to = |pick: &Pick| faults.partition_point(|&depth| depth <= pick.zone.top);
    for pick in
        picks.iter().filter(|pick| !pick.is_end && !pick.is_base && pick.kind != Kind::Marker)
    {
        let earlier = latest.insert((&pick.unit, pick.rank), pick);
        let is_repeat = |earlier: &&Pick| {
            let overlaps = match earlier.has_own_base {
                true => earlier.zone.base > pick.zone.top,
                false => earlier.zone.base >= pick.zone.top,
            };
            overlaps
                && earlier.zone.top < pick.zone.top
                && earlier.observation == pick.observation
                && faults_down_to(earlier) == faults_down_to(pick)
        };
        if let Some(earlier) = earlier.filter(is_repeat) {
            let [first, second] = [earlier, pick].map(|pick| short_number(pick.zone.top, 7));
            let text = format!(
                "{} is picked at {first} and again at {second}, and its zone starts at the first; \
                 if these are two interpretations, name them in an `interpreter` column",
                excerpt(&pick.zone.name)
            );
            doubts.push(Doubt { topic: Topic::Repeat, line: pick.line, text });
        }
    }
}

/// Two zonations in one list put their tops at almost the same depths, and so cut each other short.
fn find_slivers(picks: &[Pick], doubts: &mut Vec<Doubt>) {
    /// In metres or feet: less than anyone can pick.
    const ROUNDING: f64 = 0.01;
    let is_sliver = |&(index, pick): &(usize, &Pick)| {
        let thickness = pick.zone.base - pick.zone.top;
        // Tops at one depth are how lists show an absent unit, unless one only remarks on the other.
        let is_remark = |next: &Pick| {
            let rest = next.unit.strip_prefix(&pick.unit).unwrap_or_default();
            !next.is_event && rest.starts_with(' ') && !rest.contains(char::is_numeric)
        };
        !(pick.is_end || pick.is_base || pick.has_own_base || pick.is_event)
            && thickness < ROUNDING
            && (thickness > 0.0 || picks.get(index + 1).is_some_and(is_remark))
    };
    doubts.extend(picks.iter().enumerate().filter(is_sliver).map(|(_, pick)| {
        let name = excerpt(&pick.zone.name);
        let text = format!(
            "{name} has no base, and another pick at or near its own depth leaves it no thickness; \
             if it has any, add a pick `{name} Base`"
        );
        Doubt { topic: Topic::Sliver, line: pick.line, text }
    }));
}
