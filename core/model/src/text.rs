//! Text as users see it: safe names and short numbers.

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
}
