//! Converts picks to zones, by finding the base of each.

use std::collections::{HashMap, HashSet};

use sondeo_model::Zone;

use super::role::words;
use super::{Tally, excerpt};

/// Stratigraphic ranks, highest first. A pick with any other level, or none, ranks below them all.
const RANKED_LEVELS: [&str; 6] = ["supergroup", "group", "subgroup", "formation", "member", "bed"];
const UNRANKED: usize = RANKED_LEVELS.len();

pub(super) struct Pick {
    line: usize,
    /// The zone that starts at the pick. Its base is NaN until it is known.
    zone: Zone,
    rank: usize,
    /// The stratigraphic unit's name without "top" or "base", by which the two are paired.
    unit: String,
    is_base: bool,
    /// Whether the pick only ends other zones, as total depth and a paired base do.
    is_end: bool,
    base_pick: Option<f64>,
}

impl Pick {
    pub(super) fn new(line: usize, name: &str, level: &str, top: f64, base: f64) -> Self {
        let level = match level.is_empty() {
            true => Zone::level_in(name).unwrap_or_default(),
            false => Zone::level_in(level).unwrap_or(level),
        };
        let mut words = words(name);
        let is_td = ["td", "totaldepth"].contains(&words.concat().as_str()) && base.is_nan();
        let is_base_word = |word: &String| ["base", "bottom", "btm"].contains(&word.as_str());
        let is_base =
            base.is_nan() && words.first().into_iter().chain(words.last()).any(is_base_word);
        words.retain(|word| word != "top" && !is_base_word(word) && Zone::level_in(word).is_none());
        let rank = RANKED_LEVELS.iter().position(|ranked| *ranked == level).unwrap_or(UNRANKED);
        let name = match name.rsplit_once([' ', '_']) {
            Some((unit, last)) if last.eq_ignore_ascii_case("top") => unit.trim_end(),
            _ => name,
        };
        Self {
            line,
            zone: Zone::new(name, level, top, base),
            rank: if is_td { 0 } else { rank },
            unit: words.join(" "),
            is_base,
            is_end: is_td,
            base_pick: None,
        }
    }
}

/// Returns the zones from the top down, outer ones first. Where several picks of one level share a
/// depth, all but the last have no thickness.
pub(super) fn zones(mut picks: Vec<Pick>, stray_bases: &mut Tally) -> Vec<Zone> {
    let rises = picks.first().zip(picks.last()).is_some_and(|(a, b)| a.zone.top > b.zone.top);
    if rises && picks.is_sorted_by(|a, b| a.zone.top >= b.zone.top) {
        picks.reverse();
    }
    let mut seen = HashSet::new();
    picks.retain(|Pick { zone, rank, .. }| {
        seen.insert((zone.name.clone(), *rank, zone.top.to_bits(), zone.base.to_bits()))
    });
    picks.sort_by(|a, b| a.zone.top.total_cmp(&b.zone.top));
    pair_bases(&mut picks, stray_bases);
    picks.sort_by(|a, b| {
        a.zone.top.total_cmp(&b.zone.top).then((!a.is_end, a.rank).cmp(&(!b.is_end, b.rank)))
    });

    let mut next_boundary = [f64::INFINITY; UNRANKED + 1];
    for pick in picks.iter_mut().rev() {
        if pick.zone.base.is_nan() {
            pick.zone.base = match pick.base_pick {
                Some(base) if pick.rank == UNRANKED => base,
                // A bore can leave a formation by a fault before it meets that formation's base.
                Some(base) => base.min(next_boundary[pick.rank]),
                None => next_boundary[pick.rank],
            };
        }
        next_boundary[pick.rank..].fill(pick.zone.top);
    }
    picks.retain(|pick| !(pick.is_end || pick.is_base && pick.zone.base == pick.zone.top));
    picks.sort_by(|a, b| {
        let by_top = a.zone.top.total_cmp(&b.zone.top);
        by_top.then(a.rank.cmp(&b.rank)).then(b.zone.base.total_cmp(&a.zone.base))
    });
    picks.into_iter().map(|pick| pick.zone).collect()
}

/// Pairs each `X Base` with the `X` above it. A base with no top is kept as a top of that name.
fn pair_bases(picks: &mut [Pick], stray_bases: &mut Tally) {
    let mut open: HashMap<String, [Option<usize>; UNRANKED + 1]> = HashMap::new();
    for index in 0..picks.len() {
        let (tops, rank) = (open.entry(picks[index].unit.clone()).or_default(), picks[index].rank);
        if !picks[index].is_base {
            tops[rank] = Some(index);
            continue;
        }
        let mut fitting = (0..=UNRANKED).rev().filter(|&r| r == rank || r.max(rank) == UNRANKED);
        if let Some(top) = fitting.find_map(|rank| tops[rank].take()) {
            picks[top].base_pick = Some(picks[index].zone.top);
            (picks[index].is_end, picks[index].rank) = (true, picks[top].rank);
        } else {
            let name = excerpt(&picks[index].zone.name);
            stray_bases.add(picks[index].line, || {
                format!("{name} follows no top of its own; it was read as a top of that name")
            });
        }
    }
}
