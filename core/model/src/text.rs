//! Text as users see it: safe names, short numbers, and well names compared.

use std::borrow::Cow;

/// The text with every character that could steer a terminal replaced by `?`.
pub fn printable(text: &str) -> Cow<'_, str> {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let steers = |c: char| c.is_control() || reorders(c);
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let shown = |c| match c {
        '\t' | '\n' | '\r' => ' ',
        c if steers(c) => '?',
        c => c,
    };
    Cow::Owned(text.chars().map(shown).collect())
}

/// A number for reading, rounded to `digits` significant digits but never within its whole part.
/// A missing one is `-`.
pub fn short_number(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "-".to_owned();
    }
    if value == 0.0 {
        return "0".to_owned();
    }
    let magnitude = value.abs().log10().floor() as i32;
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    if !(-4..10).contains(&magnitude) {
        let text = format!("{value:.*e}", digits.saturating_sub(1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", trimmed(mantissa));
    }
    let decimals = (digits as i32 - 1 - magnitude).max(0) as usize;
    trimmed(&format!("{value:.decimals$}"))
}

/// Whether two spellings name one well: `31/2-7` and `31_2-7`, or `NO 15/9-19 A` and `15_9-19A`.
///
/// Case, punctuation and leading zeros are ignored, but the breaks between numbers count,
/// so `31/2-17` is not `31/21-7`.
pub fn same_well(first: &str, second: &str) -> bool {
    let parts = name_parts(first);
    !parts.is_empty() && parts == name_parts(second)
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

    #[test]
    fn control_characters_never_pass() {
        assert_eq!(printable("a\x1b[2J\u{9b}b\tc\u{202e}"), "a?[2J?b c?");
        assert_eq!(printable("Ødegård µs"), "Ødegård µs");
    }

    #[test]
    fn numbers_are_short_but_keep_their_whole_part() {
        let cases = [
            (75.349_12, "75.35"),
            (6_747_127.5, "6747128"),
            (0.2, "0.2"),
            (-0.000_012_34, "-1.234e-5"),
            (1e30, "1e30"),
            (2000.0, "2000"),
            (f64::NAN, "-"),
        ];
        for (value, text) in cases {
            assert_eq!(short_number(value, 4), text);
        }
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
