//! Finds the elevation of a survey's zero in its title lines.

use super::Sheet;
use super::role::words;
use crate::elevation::length::{TypedLength, length_unit};

/// Words that name the rig floor.
const LEVELS: &str = "kb rkb kbe ekb kelly rt rte rotary df dfe floor";
/// The other words that may stand before its elevation.
const FILLERS: &str = "well datum elevation elev el bushing table drill derrick rig from above mean \
    sea level msl amsl asl reference ref md tvd depth original";

/// The elevation in a title such as `WELL DATUM (KB, from MSL): 98.4 (ft)`, `KB elevation = 30 m`
/// or `MD Reference: Rig 12 @ 30.0m`.
pub(super) fn stated(sheet: &Sheet) -> Option<TypedLength> {
    let titles = || sheet.comments.iter();
    let reference = |depth| titles().find_map(|title| in_reference(title, depth));
    reference("md")
        .or_else(|| titles().find_map(|title| in_title(title)))
        .or_else(|| reference("tvd"))
}

/// Whether the text has a word for the rig floor.
pub(super) fn names_rig_floor(text: &str) -> bool {
    words(text).iter().any(|word| LEVELS.split(' ').any(|level| level == word))
}

/// Compass writes `MD Reference: NAME @ ELEVATION`, where the user chose the name.
fn in_reference(title: &str, depth: &str) -> Option<TypedLength> {
    let title = title.to_lowercase();
    let (_, rest) = title.split_once(&format!("{depth} reference"))?;
    let (name, elevation) = rest.split_once('@')?;
    // A line may hold several fields, and a height above the ground is no elevation.
    let is_other = name.matches(':').count() > 1 || elevation.contains("above g");
    TypedLength::parse(elevation).filter(|typed| !is_other && !is_null(typed.value))
}

fn is_null(value: f64) -> bool {
    (-1000.0..=-999.0).contains(&value) || value.abs() == 9999.0
}

fn in_title(title: &str) -> Option<TypedLength> {
    let mut brackets = 0;
    let (digit, _) = title.char_indices().find(|&(_, c)| {
        brackets += i32::from(c == '(') - i32::from(c == ')');
        brackets == 0 && c.is_ascii_digit()
    })?;
    let label = title[..digit].trim_end_matches(['-', '+']);
    let mut typed = TypedLength::parse(&title[label.len()..])?;
    let words = words(label);
    let is_among = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let has = |list: &str| words.iter().any(|word| is_among(list, word));
    let is_expected = |word: &String| {
        is_among(LEVELS, word) || is_among(FILLERS, word) || length_unit(word).is_some()
    };
    typed.unit = typed.unit.or_else(|| words.iter().find_map(|word| length_unit(word)));
    // Petrel's users name and describe their datums as they like.
    let is_petrels = words.len() > 1 && words[..2] == ["well", "datum"];
    let names_zero = has(LEVELS) || (has("datum reference") && has("elevation elev"));
    // `Well KB-12` is a name.
    let is_value = typed.unit.is_some() || label.trim_end().ends_with([':', '=', '@']);
    ((is_petrels || (names_zero && words.iter().all(is_expected)))
        && is_value
        && !is_null(typed.value))
    .then_some(typed)
}
