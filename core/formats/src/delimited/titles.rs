//! Tells a title from a row of names, and reads the names that comment lines list.

use sondeo_model::{Aliases, Curve};

use super::check_shots::{ANY_TIME, ONE_WAY_TIME, TWO_WAY_TIME};
use super::heading::{self, Heading};
use super::map::{CROSSLINE, INLINE, Z_VALUE};
use super::record::{Record, Separator, cells_of};
use super::role::is_listed;
use super::role::{self, ColumnRole, EASTING, MEASURED_DEPTH, NORTHING};
use super::role::{SUBSEA_DEPTH, VERTICAL_DEPTH};

/// Words of a sentence, which never name a column in lower case.
const SENTENCE_WORDS: &str = "and are by for in of on the versus was were with";
/// Words that say what a file is about. Over a column of numbers they are seldom its name.
const TITLE_WORDS: &str = "checkshot checkshots created data exported field file from generated \
    horizon invented is made project ray report survey table title well wellbore written";
const OTHER_NAMES: ColumnRole = ColumnRole {
    label: "column",
    names: "name top base to amplitude amp inc incl inclination azi azim azimuth id porosity",
};

fn is_title_word(word: &str) -> bool {
    is_listed(TITLE_WORDS, &role::words(word).concat())
}

fn is_known_name(name: &str) -> bool {
    const DEPTHS: [ColumnRole; 3] = [MEASURED_DEPTH, VERTICAL_DEPTH, SUBSEA_DEPTH];
    const TIMES: [ColumnRole; 3] = [TWO_WAY_TIME, ONE_WAY_TIME, ANY_TIME];
    const OTHERS: [ColumnRole; 6] = [EASTING, NORTHING, INLINE, CROSSLINE, Z_VALUE, OTHER_NAMES];
    let Heading { name, unit } = Heading::parse(name);
    !unit.is_empty()
        || DEPTHS.iter().chain(&TIMES).chain(&OTHERS).any(|role| role.is_name(&name))
        || Aliases::default().family_of(&Curve::numeric(name, "", Vec::new())).is_some()
}

/// Whether a word is written like `ALISO-7` or `15/9-19`.
fn is_like_well_name(word: &str) -> bool {
    word.contains(char::is_numeric) && word.contains(['-', '/'])
}

/// Whether a line is a title that happens to have one word for each column.
///
/// `numeric` says which columns hold numbers. A comment is more readily taken for a title than a
/// plain line is, and a plain line between separators such as commas least of all.
pub(super) fn is_title(
    line: &Record,
    words: &[String],
    numeric: &[bool],
    separator: Separator,
) -> bool {
    let over_numbers = || words.iter().zip(numeric).filter(|pair| *pair.1).map(|pair| pair.0);
    let is_well_word = |word: &str| role::WELL.is_name(word);
    let known = || words.iter().filter(|word| !is_title_word(word) && is_known_name(word)).count();
    let names_well = match words {
        [label, name, ..] if is_well_word(label) && numeric.first() == Some(&true) => {
            is_like_well_name(name) || words.len() == 2 && name.len() == 1 && known() == 0
        }
        _ => false,
    };
    if names_well || separator.is_mark() && !line.is_comment {
        return names_well;
    }
    let has_sentence_word = words.iter().any(|word| is_listed(SENTENCE_WORDS, word));
    // `in` is a unit too, but not in `Depth in metres`.
    let starts_with_name = words.first().is_some_and(|word| is_known_name(word));
    if heading::are_units(words.iter().map(String::as_str)) && !starts_with_name {
        return false;
    }
    if has_sentence_word {
        return true;
    }
    match line.is_comment {
        true => {
            let well_names = over_numbers().filter(|word| is_like_well_name(word)).count();
            (well_names == 1 || over_numbers().any(|word| is_title_word(word)))
                && 2 * known() < words.len()
        }
        false => {
            over_numbers().any(|word| is_title_word(word) && !is_well_word(word)) && known() == 0
        }
    }
}

/// Whether a comment that passed for the header may yet be a title: its words are parted by single
/// spaces, and either run like a sentence or are mostly long and unknown.
pub(super) fn may_be_title(line: &Record, names: &[String]) -> bool {
    const LONGEST_SYMBOL: usize = 4;
    let is_lower_case = |word: &String| word.chars().all(char::is_lowercase);
    let is_sentence = names.split_first().is_some_and(|(first, rest)| {
        first.starts_with(char::is_uppercase) && rest.iter().all(is_lower_case)
    });
    let unknown: Vec<&String> = names.iter().filter(|name| !is_known_name(name)).collect();
    line.is_comment
        && names.len() > 1
        && line.text.trim() == names.join(" ")
        && unknown.iter().any(|word| word.len() > LONGEST_SYMBOL && !word.contains('_'))
        && (is_sentence || 2 * unknown.len() > names.len())
}

/// Returns a name for each column from comments such as `1: Inline` or `Column 2 TWT (ms)`.
///
/// OpendTect does not list the first column of a file of several horizons, which holds their names.
pub(super) fn listed_names(above: &[Record], numeric: &[bool]) -> Option<Vec<String>> {
    let comments = || above.iter().filter(|line| line.is_comment);
    let mut numbered = Vec::new();
    for (number, name) in comments().filter_map(|line| numbered_name(line.text)) {
        if number == 1 {
            numbered.clear();
        }
        if number == numbered.len() + 1 {
            numbered.push(name.to_owned());
        }
    }
    // OpendTect's header on one line, whose quotes a spreadsheet drops.
    let on_one_line = |line: &Record| {
        let separator = if line.text.contains('"') { Separator::Blanks } else { Separator::Gaps };
        let cells = cells_of(line.text, separator);
        let names: Vec<String> = cells.iter().map(|cell| cell.text.to_string()).collect();
        names.iter().any(|name| name == "Z").then_some(names)
    };
    let mut lists =
        [with_short_names(numbered)].into_iter().chain(comments().filter_map(on_one_line));
    lists.find_map(|mut names| {
        let has_position = names.iter().any(|name| INLINE.is_name(name) || EASTING.is_name(name));
        if names.len() + 1 == numeric.len() && !numeric[0] && has_position {
            names.insert(0, "Horizon".to_owned());
        }
        (!names.is_empty() && names.len() == numeric.len()).then_some(names)
    })
}

fn numbered_name(comment: &str) -> Option<(usize, &str)> {
    let (label, rest) = comment.split_at(comment.find(|c: char| c.is_ascii_digit())?);
    let (number, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
    let is_listing = match role::words(label).concat().as_str() {
        "column" | "col" | "field" => true,
        "" => rest.trim_start().starts_with(':'),
        _ => false,
    };
    let name = rest.trim_start_matches([' ', '\t', ':', '=', '-', '.', ')']).trim_end();
    (is_listing && !name.is_empty()).then_some((number.parse().ok()?, name.trim_matches('"')))
}

/// Replaces a description such as `corrected one-way time (ms)` by the name of the depth or time
/// that it describes, unless another column is described as the same.
fn with_short_names(descriptions: Vec<String>) -> Vec<String> {
    const ROLES: [(ColumnRole, &str); 5] = [
        (SUBSEA_DEPTH, "TVDSS"),
        (VERTICAL_DEPTH, "TVD"),
        (MEASURED_DEPTH, "MD"),
        (TWO_WAY_TIME, "TWT"),
        (ONE_WAY_TIME, "OWT"),
    ];
    let short_name = |description: &String| {
        let words = role::words(&Heading::parse(description).name);
        let runs = (1..=3).flat_map(|length| words.windows(length).map(<[String]>::concat));
        // A plain `depth` may be any of the three.
        let runs: Vec<String> = runs.filter(|run| !is_listed("depth dept", run)).collect();
        let says = |list: &str| runs.iter().any(|run| is_listed(list, run));
        let (_, name) = ROLES.iter().find(|(role, _)| runs.iter().any(|run| role.is_name(run)))?;
        match *name {
            _ if words.len() < 2 || says("velocity interval") => None,
            "TVD" if says("msl sealevel ss") => Some("TVDSS"),
            // These count from another level than the name would say.
            "TVD" | "MD" if says("msl sealevel ss srd datum seabed ground") => None,
            name => Some(name),
        }
    };
    let short: Vec<Option<&str>> = descriptions.iter().map(short_name).collect();
    let rename = |(description, name): (String, &Option<&str>)| match name {
        Some(short_name) if short.iter().filter(|other| *other == name).count() == 1 => {
            format!("{short_name} ({})", Heading::parse(&description).unit)
        }
        _ => description,
    };
    descriptions.into_iter().zip(&short).map(rename).collect()
}
