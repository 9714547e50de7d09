//! Parses a length as people type it in a header or a title: `1,234.5 FT`, `25,5 m`, `2654'`.

use sondeo_model::{Conversion, standard_unit};

/// A number, and the unit that follows it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TypedLength {
    pub(crate) value: f64,
    pub(crate) unit: Option<&'static str>,
    /// Whether a comma was taken to set off thousands where it could be a decimal mark.
    pub(crate) is_comma_in_doubt: bool,
}

/// The unit of length that a word spells, with or without a datum: `m` for `mRKB`, `ft` for `usft`.
pub(crate) fn length_unit(word: &str) -> Option<&'static str> {
    let word = word.trim().trim_start_matches(['(', '[']);
    let word = word.trim_end_matches([')', ']', '.', ',', ';']).to_lowercase();
    let word = word.strip_prefix("us").unwrap_or(&word);
    let mut spellings = ["", "amsl", "msl", "asl", "rkb", "kb"].into_iter();
    spellings.find_map(|datum| {
        let unit = standard_unit(word.strip_suffix(datum)?)?;
        (!unit.is_empty() && Conversion::between(unit, "m").is_some()).then_some(unit)
    })
}

impl TypedLength {
    /// Reads the number at the start of the text. What follows its unit is passed over.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().replace('−', "-");
        let (number, rest) = text.split_at(number_length(&text));
        let (value, is_comma_in_doubt) = parse_number(number.trim_end_matches(','))?;
        let word = rest.split([' ', '\t', ',', ';']).find(|word| !word.is_empty());
        // In `12-14` or `15/9` the number is only a part of something else.
        let is_whole = !rest.starts_with(['-', '/', ':']);
        is_whole.then(|| Self { value, unit: word.and_then(length_unit), is_comma_in_doubt })
    }
}

/// The bytes that the number takes. A space or an apostrophe is within it before three digits.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from = |at: usize| bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let is_within = |&at: &usize| match bytes[at] {
        b'0'..=b'9' | b'.' | b',' => true,
        b'+' | b'-' => at == 0 || bytes[at - 1].eq_ignore_ascii_case(&b'e'),
        b'e' | b'E' => matches!(bytes.get(at + 1), Some(b'0'..=b'9' | b'+' | b'-')),
        b' ' | b'\'' => digits_from(at + 1) == 3 && !bytes[..at].contains(&b'.'),
        _ => false,
    };
    (0..bytes.len()).take_while(is_within).count()
}

/// Returns the value, and whether its comma is in doubt.
fn parse_number(text: &str) -> Option<(f64, bool)> {
    let text = text.replace([' ', '\''], "");
    let (plain, is_in_doubt) = match (text.rfind(','), text.rfind('.')) {
        (Some(comma), Some(point)) if comma < point => (text.replace(',', ""), false),
        (Some(_), Some(_)) => (text.replace('.', "").replace(',', "."), false),
        // No ground is as high as 25,500 ft, so that comma is a decimal mark.
        (Some(comma), None)
            if text.len() - comma == 4
                && text[..comma]
                    .parse()
                    .is_ok_and(|lead: i32| (1..15).contains(&lead.unsigned_abs())) =>
        {
            (text.replace(',', ""), true)
        }
        _ => (text.replace(',', "."), false),
    };
    Some((plain.parse().ok().filter(|value: &f64| value.is_finite())?, is_in_doubt))
}
