//! One row of a table of tops, and what its name says about it.

use std::collections::HashSet;

use sondeo_model::Zone;

pub(super) use crate::delimited::role::is_listed;
use crate::delimited::role::words;
use crate::delimited::{null, number};

/// Stratigraphic ranks, highest first. A pick with any other level, or none, ranks below them all.
const RANKED_LEVELS: [&str; 6] = ["supergroup", "group", "subgroup", "formation", "member", "bed"];
pub(super) const FORMATION: usize = 3;
pub(super) const UNRANKED: usize = RANKED_LEVELS.len();

/// What programs write in place of a name where no zone follows, besides the usual nulls.
const GAP_NAMES: &str = "undef undefined gap nozone unzoned nodata missing";
/// Words that name a surface or an event in the bore, and not a body of rock.
const MARKER_WORDS: &str = "out contact fault casing shoe liner kop perf perfs perforation \
    perforations core marker unconformity unc bcu mfs fs sb seabed seafloor mudline";
const FLUID_CONTACTS: &str = "owc goc gwc fwl hwc woc odt gdt wut";
/// Words for what was done to the bore.
const BORE_WORDS: &str = "casing csg shoe liner kop perf perfs perforation perforations core";
/// Words that describe an interval without naming it.
const DESCRIPTIVE_WORDS: &str = "upper middle mid lower basal main intra top base early late zone \
    subzone unit layer interval sequence cycle reservoir res pay net seal gas oil water tight \
    clean hot ii iii iv vi vii viii ix";

/// What a pick's name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A stratigraphic unit with a proper name or a level, such as `Faro Limestone`.
    Unit,
    /// An interval that is only described or numbered, such as `Sand A`.
    Informal,
    /// A surface, such as `OWC` or `Fault 2`.
    Marker,
    /// The start of an interval that has no zone.
    Gap,
    TotalDepth,
}

/// What other columns say of a pick.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct PickType {
    pub(super) is_base: bool,
    pub(super) is_horizon: bool,
    pub(super) is_fault: bool,
    pub(super) is_event: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Pick {
    pub(super) line: usize,
    /// The zone that starts at the pick. Its base is NaN until it is known.
    pub(super) zone: Zone,
    pub(super) kind: Kind,
    pub(super) rank: usize,
    /// The highest rank of zone that ends at the pick.
    pub(super) ends_rank: usize,
    /// The name without its level, "top" or "base", by which a top and a base are paired.
    pub(super) unit: String,
    /// The proper name alone: `garn` for `Garn Fm. 2`, and for `Upper Garn Sand`.
    pub(super) proper_name: String,
    pub(super) is_base: bool,
    /// Whether it is a fault, a fluid contact or work on the bore, which ends no body of rock.
    pub(super) is_event: bool,
    pub(super) is_fault: bool,
    /// Whether the pick only ends other zones, as total depth, a gap and a paired base do.
    pub(super) is_end: bool,
    /// Whether the table gives the zone's base, in a column or as a pick.
    pub(super) has_own_base: bool,
    /// Which penetration of the top it is, where the table counts them.
    pub(super) observation: String,
}

impl Pick {
    pub(super) fn new(
        line: usize,
        name: &str,
        level: &str,
        top: f64,
        base: f64,
        stated: PickType,
    ) -> Self {
        let mut words = words(name);
        let goes_by_name = !stated.is_horizon && Zone::level_in(level).is_none();
        let is_fault = stated.is_fault || goes_by_name && names_fault(name, &words);
        let is_event = is_fault || stated.is_event || goes_by_name && names_event(name, &words);
        let level = match level.is_empty() {
            true if is_event => "",
            true => Zone::level_in(name).unwrap_or_default(),
            false => Zone::level_in(level).unwrap_or(level),
        };
        let rank = RANKED_LEVELS.iter().position(|ranked| *ranked == level).unwrap_or(UNRANKED);
        let rank = if is_event { UNRANKED } else { rank };
        let is_td = ["td", "totaldepth"].contains(&words.concat().as_str()) && base.is_nan();
        let is_base_word = |word: &String| is_listed("base bottom btm bot", word);
        let is_named_base = words.first().into_iter().chain(words.last()).any(is_base_word);
        let is_base = base.is_nan() && (is_named_base || stated.is_base);
        let proper_name = proper_name(&words);
        let kind = match () {
            () if is_td => Kind::TotalDepth,
            () if is_gap(name) => Kind::Gap,
            () if is_event => Kind::Marker,
            () if rank < UNRANKED => Kind::Unit,
            () if words.iter().any(|word| is_marker_word(word)) => Kind::Marker,
            () if proper_name.is_empty() => Kind::Informal,
            () => Kind::Unit,
        };
        words.retain(|word| word != "top" && !is_base_word(word) && Zone::level_in(word).is_none());
        let name = match name.rsplit_once([' ', '_']) {
            Some((unit, last)) if last.eq_ignore_ascii_case("top") => unit.trim_end(),
            _ => name,
        };
        let name = if is_base && !is_named_base { &format!("{name} Base") } else { name };
        let rank = if is_td { 0 } else { rank };
        Self {
            line,
            zone: Zone::new(name, level, top, base),
            kind,
            rank,
            ends_rank: rank,
            unit: words.join(" "),
            proper_name,
            is_base,
            is_event: is_event && kind == Kind::Marker,
            is_fault: is_fault || kind == Kind::Marker && words.iter().any(|w| w.contains("fault")),
            is_end: matches!(kind, Kind::TotalDepth | Kind::Gap),
            has_own_base: !base.is_nan(),
            observation: String::new(),
        }
    }

    /// Whether neither the name nor a column gives the pick a level.
    pub(super) fn lacks_level(&self) -> bool {
        self.zone.level.is_empty() && self.rank == UNRANKED
    }

    /// Whether the name is a proper name and a rock, as a formation's often is: `Faro Limestone`.
    pub(super) fn is_named_like_formation(&self) -> bool {
        let rock = self.unit.strip_prefix(&self.proper_name).map(str::trim);
        self.kind == Kind::Unit && rock.is_some_and(Zone::is_rock)
    }

    /// Whether the name makes it a part of the other unit, as `Garn 2` is of `Garn Fm`.
    pub(super) fn is_named_after(&self, other: &Self) -> bool {
        let has = |word: &str| self.unit.split(' ').any(|known| known == word);
        !other.proper_name.is_empty() && other.proper_name.split(' ').all(has)
    }

    /// Whether it is surely a part of the other unit: not that unit met again, nor `Pre-Garn`.
    pub(super) fn is_part_of(&self, other: &Self) -> bool {
        let is_outside = |word| is_listed("pre sub below under post eq equiv equivalent", word);
        let is_rock = !(self.is_end || self.is_base || self.kind == Kind::Marker);
        let is_whole = self.unit == other.unit || self.unit == other.proper_name;
        is_rock && !is_whole && self.is_named_after(other) && !self.unit.split(' ').any(is_outside)
    }
}

/// Makes `B_Garn` the base of `T_Garn`, and `Garn_B` that of `Garn_T`. Alone, `B` is a unit's letter.
pub(super) fn read_initials(picks: &mut [(usize, Pick)]) {
    let is_top = |unit: &&String| unit.starts_with("t ") || unit.ends_with(" t");
    let tops: HashSet<String> =
        picks.iter().map(|(_, pick)| &pick.unit).filter(is_top).cloned().collect();
    for (_, pick) in picks.iter_mut().filter(|(_, p)| !p.has_own_base && !p.proper_name.is_empty())
    {
        let leading = pick.unit.strip_prefix("b ").map(|unit| format!("t {unit}"));
        let trailing = pick.unit.strip_suffix(" b").map(|unit| format!("{unit} t"));
        if let Some(top) = leading.into_iter().chain(trailing).find(|top| tops.contains(top)) {
            (pick.unit, pick.is_base) = (top, true);
        }
    }
}

fn has_word(list: &str, words: &[String]) -> bool {
    words.iter().any(|word| is_listed(list, word.trim_end_matches(char::is_numeric)))
}

/// Whether a word of the list says what the pick is. In `Buda (fault)`, `Top Buda fault` and
/// `Shoe Bar Sand`, it only remarks on a unit or is a part of its name.
fn is_headed_by(list: &str, name: &str, all: &[String]) -> bool {
    if !has_word(list, all) {
        return false;
    }
    let head = words(name.split(['(', '[']).next().unwrap_or(name));
    let others: Vec<String> = head.iter().filter(|word| !is_listed(list, word)).cloned().collect();
    let is_unit = head.iter().any(|word| Zone::is_rock(word) || Zone::level_in(word).is_some())
        || has_word("top base", &head) && !proper_name(&others).is_empty();
    has_word(list, &head) && !is_unit
}

fn names_fault(name: &str, words: &[String]) -> bool {
    is_headed_by("fault flt", name, words)
}

fn names_event(name: &str, all: &[String]) -> bool {
    let is_contact = |words: &[String]| {
        has_word(FLUID_CONTACTS, words)
            || has_word("contact level", words) && has_word("oil gas water fluid", words)
    };
    // `Top Buda (above OWC)` is a top.
    is_contact(all) && is_contact(&words(name.split(['(', '[']).next().unwrap_or(name)))
        || is_headed_by(BORE_WORDS, name, all)
}

fn is_marker_word(word: &str) -> bool {
    let word = word.trim_end_matches(char::is_numeric);
    is_listed(MARKER_WORDS, word) || is_listed(FLUID_CONTACTS, word)
}

/// Whether the name stands for no zone. A zone's code is never negative.
fn is_gap(name: &str) -> bool {
    let is_negative = name.starts_with('-') && number::is_number(name);
    let is_nines = name.len() > 3 && name.bytes().all(|byte| byte == b'9');
    null::is_word(name)
        || is_nines
        || is_negative
        || name.parse().is_ok_and(null::is_marker)
        || is_listed(GAP_NAMES, &words(name).concat())
}

/// Words after the level are left out, as they number the unit's parts or name a field.
fn proper_name(words: &[String]) -> String {
    let is_proper = |word: &&str| {
        word.chars().count() > 1
            && word.chars().all(char::is_alphabetic)
            && !is_listed(DESCRIPTIVE_WORDS, word)
            && !Zone::is_rock(word)
    };
    let parts = words.split(|word| Zone::level_in(word).is_some());
    let mut names = parts.map(|part| {
        part.iter().map(String::as_str).filter(is_proper).collect::<Vec<_>>().join(" ")
    });
    names.find(|name| !name.is_empty()).unwrap_or_default()
}
