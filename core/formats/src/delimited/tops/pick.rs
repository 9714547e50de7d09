//! One row of a table of tops, and what its name says about it.

use sondeo_model::Zone;

use crate::delimited::role::words;
use crate::delimited::{null, number};

/// Stratigraphic ranks, highest first. A pick with any other level, or none, ranks below them all.
const RANKED_LEVELS: [&str; 6] = ["supergroup", "group", "subgroup", "formation", "member", "bed"];
pub(super) const FORMATION: usize = 3;
pub(super) const UNRANKED: usize = RANKED_LEVELS.len();

/// What programs write in place of a name where no zone follows, besides the usual nulls.
const GAP_NAMES: &str = "undef undefined gap nozone unzoned nodata missing";
/// Words that name a surface or an event in the bore, and not a body of rock.
const MARKER_WORDS: &str = "owc goc gwc fwl hwc woc odt gdt wut out contact fault casing shoe liner \
    kop perf perfs perforation perforations core marker unconformity unc bcu mfs fs sb seabed \
    seafloor mudline";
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
    /// Whether the pick only ends other zones, as total depth, a gap and a paired base do.
    pub(super) is_end: bool,
    /// Whether the table gives the zone's base, in a column or as a pick.
    pub(super) has_own_base: bool,
    /// Which penetration of the top it is, where the table counts them.
    pub(super) observation: String,
}

impl Pick {
    pub(super) fn new(line: usize, name: &str, level: &str, top: f64, base: f64) -> Self {
        let level = match level.is_empty() {
            true => Zone::level_in(name).unwrap_or_default(),
            false => Zone::level_in(level).unwrap_or(level),
        };
        let rank = RANKED_LEVELS.iter().position(|ranked| *ranked == level).unwrap_or(UNRANKED);
        let mut words = words(name);
        let is_td = ["td", "totaldepth"].contains(&words.concat().as_str()) && base.is_nan();
        let is_base_word = |word: &String| is_listed("base bottom btm", word);
        let is_base =
            base.is_nan() && words.first().into_iter().chain(words.last()).any(is_base_word);
        let proper_name = proper_name(&words);
        let kind = match () {
            () if is_td => Kind::TotalDepth,
            () if is_gap(name) => Kind::Gap,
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
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn is_marker_word(word: &str) -> bool {
    is_listed(MARKER_WORDS, word.trim_end_matches(char::is_numeric))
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
