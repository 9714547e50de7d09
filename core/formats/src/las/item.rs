//! Parses a header line, `NAME.UNIT VALUE : DESCRIPTION`, where any field may hold dots and colons.

use sondeo_model::{HeaderItem, standard_unit};

use super::number;

/// Items that never have a unit, so any text directly after the dot is the value.
const UNITLESS: [&str; 7] = ["VERS", "WRAP", "DLM", "NULL", "WELL", "UWI", "API"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A value, which may hold colons, before the description.
    ValueFirst,
    /// A label before the value, as in the `~Well` section of LAS 1.2.
    ValueLast,
    /// An API code before the description. The name may hold dots.
    Curve,
}

/// Splits the line into its fields. Returns `None` if it has neither a dot nor a colon.
pub(super) fn parse(line: &str, layout: Layout) -> Option<HeaderItem> {
    let line = without_stray_dot(line.trim());
    let dot = line.find('.');
    if let Some((name, rest)) =
        line.split_once(':').filter(|_| !dot.is_some_and(|d| dot_ends_mnemonic(line, d)))
    {
        let (value, description) = match layout {
            Layout::Curve => ("", rest),
            _ => split_at_colon(rest, dividing_colon(rest, Layout::ValueFirst)),
        };
        let (name, value) = match name.trim().split_once(char::is_whitespace) {
            Some((name, value)) if is_unitless(name) && layout != Layout::Curve => (name, value),
            _ => (name, value),
        };
        return Some(HeaderItem::new(name.trim(), "", value.trim(), description.trim()));
    }
    let dot = dot?;
    let (fields, description) =
        split_at_colon(line, dividing_colon(&line[dot..], layout).map(|c| dot + c));
    let dot = if layout == Layout::Curve { unit_dot(fields, dot) } else { dot };
    let (name, rest) = (fields[..dot].trim().trim_start_matches('.'), &fields[dot + 1..]);
    let (mut unit, mut value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    let lacks_value = value.trim().is_empty() && number::lenient(unit).is_some();
    let rest_is_value =
        is_unitless(name) && (value.trim().is_empty() || same_mnemonic(name, "WELL"));
    if layout != Layout::Curve && (rest_is_value || lacks_value && is_range(name)) {
        (unit, value) = ("", rest);
    }
    let (value, description) = match layout == Layout::ValueLast && !is_range(name) {
        true => (description, value),
        false => (value, description),
    };
    Some(HeaderItem::new(name, unit, value.trim(), description.trim()))
}

/// `RILD.OHM-M` for `.RILD.OHM-M`. In `.OHM.M` the dot stays, as that is a unit with no mnemonic.
fn without_stray_dot(line: &str) -> &str {
    let Some(rest) = line.strip_prefix('.') else { return line };
    let word = rest.split([' ', '\t', ':']).next().unwrap_or_default();
    let has_mnemonic = word.starts_with(char::is_alphabetic) && word.contains('.');
    if has_mnemonic && standard_unit(word).is_none() { rest } else { line }
}

/// Whether the item is STRT, STOP, STEP or NULL.
pub(super) fn is_range(name: &str) -> bool {
    ["STRT", "STOP", "STEP", "NULL"].iter().any(|known| same_mnemonic(name, known))
}

fn is_unitless(name: &str) -> bool {
    UNITLESS.iter().any(|known| same_mnemonic(name, known))
}

fn same_mnemonic(name: &str, known: &str) -> bool {
    name.eq_ignore_ascii_case(known)
}

/// Whether the dot ends the mnemonic, which may be like `GR:2`, rather than lying in a description.
fn dot_ends_mnemonic(line: &str, dot: usize) -> bool {
    line[..dot].split_once(':').is_none_or(|(_, run_number)| {
        run_number.trim_end().parse::<u16>().is_ok() && line[dot..].contains(':')
    })
}

fn split_at_colon(text: &str, colon: Option<usize>) -> (&str, &str) {
    colon.map_or((text, ""), |colon| (&text[..colon], &text[colon + 1..]))
}

/// Returns the byte offset of the colon that separates the value from the description.
fn dividing_colon(text: &str, layout: Layout) -> Option<usize> {
    let colons =
        || text.match_indices(':').map(|(at, _)| at).filter(|&at| !is_embedded_colon(text, at));
    let spaced_before = |&at: &usize| text[..at].ends_with(char::is_whitespace);
    let spaced_after = |&at: &usize| text[at + 1..].starts_with(char::is_whitespace);
    let spaced = match layout {
        Layout::ValueFirst => colons().find(spaced_before).and_then(|first| {
            // The standard says the last colon, but a number or a blank is plainly a whole value.
            let value = text[..first].split_once(char::is_whitespace).map_or("", |(_, v)| v.trim());
            match value.is_empty() || number::lenient(value).is_some() {
                true => Some(first),
                false => colons().rfind(spaced_before),
            }
        }),
        Layout::Curve => colons().find(|at| spaced_before(at) || spaced_after(at)),
        Layout::ValueLast => None,
    };
    spaced.or_else(|| colons().next())
}

/// Whether the colon is part of a time, a time format, a path or a URL.
fn is_embedded_colon(text: &str, colon: usize) -> bool {
    let (before, after) = (&text.as_bytes()[..colon], &text.as_bytes()[colon + 1..]);
    let lead = before.iter().rev().take(3).take_while(|&&b| b.is_ascii_digit() || b == b'.');
    let trail = after.iter().take(3).take_while(|b| b.is_ascii_digit());
    let is_time = matches!(lead.count(), 1 | 2) && trail.count() == 2;
    let context = text.as_bytes().get(colon.saturating_sub(2)..colon + 3).unwrap_or_default();
    let is_format = [b"hh:mm", b"mm:ss"].iter().any(|format| context.eq_ignore_ascii_case(*format));
    let is_path = before.last().is_some_and(u8::is_ascii_alphabetic)
        && (after.starts_with(b"\\") || after.starts_with(b"//"));
    is_time || is_format || is_path
}

/// Finds the dot before the unit. It is the first, except in lines like `Cond..mS/m` or
/// `R0.5.ohmm`.
fn unit_dot(fields: &str, first: usize) -> usize {
    if fields[..first].ends_with(char::is_whitespace) {
        return first;
    }
    let after = |at: usize| fields[at + 1..].chars().next().unwrap_or(' ');
    let mut later = fields.match_indices('.').map(|(at, _)| at).skip(1);
    later
        .find(|&at| {
            let between = &fields[first + 1..at];
            let ends_name = between.ends_with(char::is_whitespace)
                || between.is_empty()
                || after(at).is_alphabetic()
                    && (between.ends_with('.')
                        || between.len() < 4 && between.parse::<u8>().is_ok());
            ends_name && !after(at).is_ascii_digit()
        })
        .unwrap_or(first)
}

#[cfg(test)]
mod tests {
    use super::Layout::*;
    use super::*;

    #[test]
    fn dots_and_colons_stay_in_their_fields() {
        let cases = [
            (Curve, "RT.ohm.m 07 120 : deep: run 1", ["RT", "ohm.m", "07 120", "deep: run 1"]),
            (Curve, "TDEP ..1IN :", ["TDEP", ".1IN", "", ""]),
            (Curve, "TDEP..1IN :", ["TDEP", ".1IN", "", ""]),
            (Curve, "Sh. Vol..v/v : shale", ["Sh. Vol.", "v/v", "", "shale"]),
            (Curve, "R0.5.ohmm:lateral", ["R0.5", "ohmm", "", "lateral"]),
            (Curve, ".SP .mV : x", ["SP", "mV", "", "x"]),
            (Curve, ".RILD.OHM-M : x", ["RILD", "OHM-M", "", "x"]),
            (Curve, ".OHM.M : x", ["", "OHM.M", "", "x"]),
            (Curve, "GR:2.gAPI : repeat", ["GR:2", "gAPI", "", "repeat"]),
            (Curve, "GR : approx. gamma", ["GR", "", "", "approx. gamma"]),
            (
                ValueFirst,
                "T.hh:mm 7:05 1-MAY: Start: run",
                ["T", "hh:mm", "7:05 1-MAY", "Start: run"],
            ),
            (ValueFirst, "LOC. N : 5 E: 6 : Place", ["LOC", "", "N : 5 E: 6", "Place"]),
            (ValueFirst, "BS.in 8.5 : Bit : run 1", ["BS", "in", "8.5", "Bit : run 1"]),
            (ValueFirst, "NULL.-9999:", ["NULL", "", "-9999", ""]),
            (ValueFirst, "WELL.Elm 4 : Name", ["WELL", "", "Elm 4", "Name"]),
            (ValueLast, "DATE. Logged: 1 May 10:15", ["DATE", "", "1 May 10:15", "Logged"]),
            (ValueLast, "STRT.m 12.5: Top", ["STRT", "m", "12.5", "Top"]),
        ];
        for (layout, line, [name, unit, value, description]) in cases {
            assert_eq!(parse(line, layout), Some(HeaderItem::new(name, unit, value, description)));
        }
    }
}
