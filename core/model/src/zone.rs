//! A named interval of a well.

use crate::{Error, Result};

/// Each level of the stratigraphic hierarchy, and how names abbreviate it.
const LEVELS: [(&str, &[&str]); 6] = [
    ("supergroup", &["supergp"]),
    ("group", &["gp", "grp"]),
    ("subgroup", &["subgp"]),
    ("formation", &["fm", "fmn"]),
    ("member", &["mbr", "mb", "mem"]),
    ("bed", &[]),
];

/// Words for a rock, which often end a formation's name and which people often leave out.
const ROCKS: &str = "sandstone sandstones sand sands sst ss shale shales sh clay claystone \
    mudstone siltstone limestone limestones lime lst ls chalk marl dolomite dolostone dol carbonate \
    salt halite anhydrite evaporite coal tuff conglomerate grit chert basalt volcanics";

/// An interval of measured depth, from a top down to a base.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    /// The name, which may recur in one well.
    pub name: String,
    /// Lower-case, such as `group` or `formation`; empty where it is not known.
    pub level: String,
    /// The measured depth of the top.
    pub top: f64,
    /// The measured depth of the base; infinite where the zone is open.
    pub base: f64,
}

impl Zone {
    /// A zone from its four fields.
    pub fn new(name: impl Into<String>, level: impl Into<String>, top: f64, base: f64) -> Self {
        Self { name: name.into(), level: level.into().to_lowercase(), top, base }
    }

    /// Whether the depth is in the zone: its top is, and its base is not.
    pub fn contains(&self, depth: f64) -> bool {
        (self.top..self.base).contains(&depth)
    }

    /// Whether a user who typed this means the zone.
    ///
    /// Case, punctuation and `Top` are ignored, and so is the level unless both sides give one:
    /// `sognefjord` finds `SOGNEFJORD FM`, but `Heather Fm` is not `Heather Gp`.
    pub fn is_called(&self, typed: &str) -> bool {
        let own_level = Self::level_in(&self.name).or(Self::level_in(&self.level));
        let levels_agree = own_level.zip(Self::level_in(typed)).is_none_or(|(a, b)| a == b);
        let name = proper_name(typed);
        // Some lists add the field after the level, as in `Hugin Fm. VOLVE`.
        let words = words(&self.name);
        let (before_level, rest) =
            words.split_at(words.iter().take_while(|word| level_called(word).is_none()).count());
        let is_field = |word: &String| {
            word.len() > 2
                && word.chars().all(char::is_alphabetic)
                && self.name.contains(&word.to_uppercase())
                && self.name != self.name.to_uppercase()
        };
        let has_field = matches!(rest, [_, field] if is_field(field));
        levels_agree
            && !name.is_empty()
            && (name == proper_name(&self.name)
                || has_field && name == proper_name(&before_level.join(" ")))
    }

    /// The name by which [`Self::is_called`] finds what a user means among these zones. That is what
    /// was typed, unless no zone is called so and one adds a rock to it: `Duna Sandstone` for `Duna`.
    /// It fails if several rocks have the name.
    #[doc(hidden)]
    pub fn full_name(typed: &str, known: &[Self]) -> Result<String> {
        if known.iter().any(|zone| zone.is_called(typed)) {
            return Ok(typed.to_owned());
        }
        let mut longer = known.iter().filter_map(|zone| Some((zone, zone.rock_after(typed)?)));
        let Some((first, rock)) = longer.next() else { return Ok(typed.to_owned()) };
        match longer.find(|(_, other)| *other != rock) {
            None => Ok(format!("{typed} {rock}")),
            Some((second, _)) => {
                Err(Error::new(format!("{typed} could be {} or {}", first.name, second.name))
                    .remedy("give the zone's whole name"))
            }
        }
    }

    /// Whether two names, as tables spell them, are of one zone.
    #[doc(hidden)]
    pub fn names_agree(first: &str, second: &str) -> bool {
        let is_called = |name: &str, typed| Self::new(name, "", 0.0, 0.0).is_called(typed);
        first == second || is_called(first, second) || is_called(second, first)
    }

    /// The index of this zone among those that a model knows, which may be spelt otherwise or have a
    /// rock added or left out. `siblings` are the zones of its own well.
    #[doc(hidden)]
    pub fn position_in(&self, known: &[Self], siblings: &[Self]) -> Option<usize> {
        let levels_agree = |other: &Self| {
            other.level == self.level || other.level.is_empty() || self.level.is_empty()
        };
        let is_taken = |other: &Self| siblings.iter().any(|sibling| sibling.name == other.name);
        let means = |short: &Self, long: &Self, among: &[Self]| {
            Self::full_name(&short.name, among).is_ok_and(|name| long.is_called(&name))
        };
        let first = |fits: &dyn Fn(&Self) -> bool| {
            known.iter().position(|other| levels_agree(other) && fits(other))
        };
        first(&|other| other.name == self.name)
            .or_else(|| first(&|other| !is_taken(other) && self.is_called(&other.name)))
            .or_else(|| {
                first(&|other| {
                    !is_taken(other) && (means(self, other, known) || means(other, self, siblings))
                })
            })
    }

    /// Whether a word in lower case names a rock.
    #[doc(hidden)]
    pub fn is_rock(word: &str) -> bool {
        ROCKS.split(' ').any(|rock| rock == word)
    }

    /// The rock that the zone's name adds to what was typed.
    fn rock_after(&self, typed: &str) -> Option<String> {
        let completes =
            |word: &String| Self::is_rock(word) && self.is_called(&format!("{typed} {word}"));
        words(&self.name).into_iter().skip(1).find(completes)
    }

    /// The level that a name states: `formation` for `Hugin Fm.`. Of several, the last counts.
    pub fn level_in(name: &str) -> Option<&'static str> {
        words(name).iter().rev().find_map(|word| level_called(word))
    }
}

fn level_called(word: &str) -> Option<&'static str> {
    let found = LEVELS.iter().find(|(level, short)| *level == word || short.contains(&word));
    found.map(|(level, _)| *level)
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// The words that tell one zone from another. Breaks between numbers count: `1.2` is not `12`.
fn proper_name(name: &str) -> String {
    let all = words(name);
    let is_proper = |word: &&String| *word != "top" && level_called(word).is_none();
    let has_proper = all.iter().any(|word| is_proper(&word));
    all.iter().filter(|word| !has_proper || is_proper(word)).fold(String::new(), |name, word| {
        let parts_numbers = name.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        name + if parts_numbers { "." } else { "" } + word
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_its_top_but_not_its_base() {
        let zone = Zone::new("A", "", 10.0, 20.0);
        let inside = [9.9, 10.0, 19.9, 20.0, f64::NAN].map(|depth| zone.contains(depth));
        assert_eq!(inside, [false, true, true, false, false]);
    }

    #[test]
    fn answers_to_what_people_type() {
        for (name, level, typed, expected) in [
            ("SOGNEFJORD FM", "", "sognefjord", true),
            ("VÅLE FM", "", "Top Våle Formation", true),
            ("Dawson_Canyon", "", "dawson canyon", true),
            ("FS 3", "", "fs3", true),
            ("Top", "", "top", true),
            ("Heather Gp", "", "Heather Fm", false),
            ("Heather", "group", "Heather Fm", false),
            ("Heather Fm Sand", "", "Heather", false),
            ("Unit 1.2", "", "Unit 12", false),
            ("Heather Fm", "", "Fm", false),
            ("", "", "", false),
        ] {
            assert_eq!(Zone::new(name, level, 0.0, 1.0).is_called(typed), expected, "{typed}");
        }
    }
}
