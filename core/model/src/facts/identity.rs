//! Which well some data belong to.

use serde::{Deserialize, Serialize};

use crate::{HeaderItem, Well};

/// Header lines that hold a unique well identifier, the most trusted first.
const UWI_ITEMS: [&str; 5] = ["UWI", "API", "APIN", "UWID", "APINO"];
/// The header line in which Sondeo keeps the name that a well's first file gave it.
const ALIAS_ITEM: &str = "WALIAS";

/// The names by which a well is known. All matching of wells goes through this type.
///
/// ```
/// let id = sondeo_model::WellId::named("NO 15/9-19 A");
/// assert!(id.answers_to("15_9-19a") && !id.answers_to("15/9-19"));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct WellId {
    /// The name that the well's file gives it.
    pub name: String,
    /// The unique well identifier or API number, where the file has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uwi: Option<String>,
    /// Other names that tables may call it by, such as that of the file it first came in.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spellings: Vec<String>,
}

impl WellId {
    /// A well of which only the name is known.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The name that the well's file gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The UWI, the name and the other spellings, the most trusted first. An API number of ten digits
    /// comes after the name, because a well shares it with its sidetracks.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let (shared, unique): (Vec<_>, Vec<_>) =
            self.uwi.iter().partition(|uwi| api_digits(uwi) == Some(10));
        unique
            .into_iter()
            .chain([&self.name])
            .chain(shared)
            .chain(&self.spellings)
            .map(String::as_str)
    }

    /// Whether a name from a table or a flag means this well. See [`same_well`] for what may differ.
    pub fn answers_to(&self, name: &str) -> bool {
        self.names().any(|known| known == name || same_well(known, name))
    }

    /// Keys for a hash table of many wells. Two ids of the same well share at least one.
    #[doc(hidden)]
    pub fn keys(&self) -> Vec<String> {
        self.names().map(matching_key).collect()
    }

    /// Whether two sets of logs come from one well, by their names and UWIs. Where both have an API
    /// number, that decides, because names such as `State 1` recur. Other spellings do not count.
    pub fn is_same_well(&self, other: &Self) -> bool {
        let api = |id: &Self| id.uwi.as_deref().and_then(api_wellbore);
        let stated = |id: &Self| Self { spellings: Vec::new(), ..id.clone() };
        match api(self).zip(api(other)) {
            Some((first, second)) => first == second,
            None => stated(self).names().any(|name| stated(other).answers_to(name)),
        }
    }
}

impl Well {
    /// Which well this is, by its name and header lines.
    pub fn id(&self) -> WellId {
        let value = |name: &str| Some(self.headers.item(name)?.value.trim().to_owned());
        // Exporters fill the line with words, zeros or a null marker where they have no identifier.
        let is_identifier = |text: &String| {
            let is_unnumbered = api_wellbore(text).is_some_and(|digits| &digits[5..10] == "00000");
            text.contains(|c| matches!(c, '1'..='9')) && !text.starts_with('-') && !is_unnumbered
        };
        let mut stated: Vec<_> =
            UWI_ITEMS.into_iter().filter_map(value).filter(is_identifier).collect();
        // A sidetrack's header may also give the shorter API number, which is its parent's too.
        let longest = stated.iter().filter_map(|text| api_digits(text)).max();
        stated.retain(|text| api_digits(text).is_none_or(|digits| Some(digits) == longest));
        let mut identifiers = stated.into_iter();
        let mut id = WellId { uwi: identifiers.next(), ..WellId::named(&self.name) };
        for spelling in identifiers.chain(value(ALIAS_ITEM)) {
            if !id.answers_to(&spelling) {
                id.spellings.push(spelling);
            }
        }
        id
    }

    /// Keeps another name of the well in its header, so that it survives a renamed file. The first
    /// such name stays, and one that the well already answers to is not kept.
    #[doc(hidden)]
    pub fn remember_spelling(&mut self, spelling: &str) {
        if self.headers.item(ALIAS_ITEM).is_none() && !self.id().answers_to(spelling) {
            let item = HeaderItem::new(ALIAS_ITEM, "", spelling, "Another name of the well");
            self.headers.well.push(item);
        }
    }
}

/// The twelve digits of a US API number that name the wellbore. Ten digits mean the original
/// hole, and the last two of fourteen count completions, which share their logs.
fn api_wellbore(text: &str) -> Option<String> {
    api_digits(text).map(|_| format!("{:0<12.12}", text.replace(['-', ' '], "")))
}

/// How many digits a US API number has; `None` for any other text.
fn api_digits(text: &str) -> Option<usize> {
    let count = text.bytes().filter(u8::is_ascii_digit).count();
    let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit() || b"- ".contains(&byte));
    (is_numeric && [10, 12, 14].contains(&count)).then_some(count)
}

/// Whether two spellings name one well: `31/2-7` and `31_2-7`, or `NO 15/9-19 A` and `15_9-19A`.
///
/// Case, punctuation and leading zeros are ignored, but the breaks between numbers count,
/// so `31/2-17` is not `31/21-7`. API numbers match with or without dashes and trailing zeros.
pub fn same_well(first: &str, second: &str) -> bool {
    let key = matching_key(first);
    !key.is_empty() && key == matching_key(second)
}

fn matching_key(name: &str) -> String {
    api_wellbore(name).unwrap_or_else(|| name_parts(name).join(" "))
}

/// The runs of letters and of digits in a well's name.
fn name_parts(name: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in name.chars().flat_map(char::to_uppercase) {
        if c.is_alphanumeric() {
            let continues = match c.is_numeric() {
                true => previous.is_numeric(),
                false => parts.last().is_some_and(|part| !part.ends_with(char::is_numeric)),
            };
            match parts.last_mut() {
                Some(part) if continues && part == "0" => *part = c.to_string(),
                Some(part) if continues => part.push(c),
                _ => parts.push(c.to_string()),
            }
        }
        previous = c;
    }
    // North Sea licence names (quadrant/block-well) may carry the country in front.
    if parts.len() > 3 && ["NO", "UK", "GB", "DK", "NL"].contains(&parts[0].as_str()) {
        parts.remove(0);
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;

    fn well(name: &str, items: &[(&str, &str)]) -> Well {
        let mut well = Well::new(name, vec![Curve::numeric("DEPT", "m", vec![])]).unwrap();
        well.headers.well.extend(items.iter().map(|&(n, v)| HeaderItem::new(n, "", v, "")));
        well
    }

    #[test]
    fn an_api_number_matches_in_any_form_but_a_sidetrack_is_another_well() {
        let id = well("Ranch 6", &[("UWI", ""), ("API", "42-303-34774")]).id();
        for form in ["42303347740000", "4230334774", "42-303-34774-00-01", "ranch-6"] {
            assert!(id.answers_to(form), "{form}");
        }
        assert!(!id.answers_to("42303347740100") && !id.answers_to("4230334775"));
        let sidetrack =
            well("Ranch 6 ST", &[("API", "42-303-34774"), ("UWID", "42303347740100")]).id();
        assert!(sidetrack.answers_to("42303347740100") && !sidetrack.answers_to("42303347740000"));
    }

    #[test]
    fn api_numbers_outrank_names_and_placeholders_do_not() {
        let id = |name, uwi| well(name, &[("UWI", uwi)]).id();
        assert!(!id("State 1", "15-191-22591").is_same_well(&id("State 1", "15-191-22592")));
        assert!(id("State 1", "15-191-22591").is_same_well(&id("run 2", "15191225910000")));
        assert!(id("State 1", "15-191-22591").is_same_well(&WellId::named("STATE-1")));
        for placeholder in ["UNKNOWN", "-999.25", "0000000000", "42-000-00000"] {
            assert!(!id("A-1", placeholder).is_same_well(&id("A-2", placeholder)));
        }
    }

    #[test]
    fn the_first_remembered_spelling_stays_and_joins_no_two_wells() {
        let [mut first, mut second] = ["15/9-19", "15/9-20"].map(|name| well(name, &[]));
        for spelling in ["15_9-19", "run 1", "cpi 2"] {
            first.remember_spelling(spelling);
        }
        second.remember_spelling("run 1");
        assert_eq!(first.id().spellings, ["run 1"]);
        assert!(!first.id().is_same_well(&second.id()));
        assert!(!first.id().is_same_well(&WellId::named("run 1")));
    }

    #[test]
    fn well_names_match_across_spellings_only() {
        for (a, b) in [
            ("31/2-7", "31_2-7"),
            ("NO 15/9-19 A", "15_9-19a"),
            ("F02-1", "f2-01"),
            ("Torosa 1", "TOROSA-1"),
            ("North Rankin 2", "NorthRankin2"),
        ] {
            assert!(same_well(a, b), "{a} {b}");
        }
        for (a, b) in
            [("31/2-17", "31/21-7"), ("31/2-1", "31/2-10"), ("15/9-19", "15/9-19 A"), ("", "")]
        {
            assert!(!same_well(a, b), "{a} {b}");
        }
    }
}
