//! The names of fields and the byte positions in one line of a text header.

use super::{Role, words};
use crate::segy::bytes::{Encoding, Slot};

const NAMES: [(Role, &str); 5] = [
    (Role::Inline, "INLINE ILINE INL ILN IL LINE SUBLINE INLINENO ILINENO LINENO"),
    (Role::Crossline, "CROSSLINE XLINE CRL XLN XL CROSSLINENO XLINENO"),
    (Role::Offset, "OFFSET ANGLE"),
    (Role::X, "X CDPX CMPX BINX UTMX XCDP XCMP XCOORD XCOORDINATE EASTING"),
    (Role::Y, "Y CDPY CMPY BINY UTMY YCDP YCMP YCOORD YCOORDINATE NORTHING"),
];
/// What some programs call the crossline, and the coordinates of a stacked trace.
const OTHER_NAMES: [(Role, &str); 3] = [
    (Role::Crossline, "TRACE CDP CMP"),
    (Role::X, "SX SOURCEX SRCX GX GROUPX"),
    (Role::Y, "SY SOURCEY SRCY GY GROUPY"),
];
/// Words that make the X or Y after them that of one end of a ray.
const STATIONS: &str = "SOURCE SRC SOU SHOT RECEIVER REC GROUP";
/// Words that make the name before them something else, as in `TRACE HEADER` and `XY SCALAR`.
const OTHER_SUBJECTS: &str = "HEADER HDR SCALAR SCALER SCALE UNIT SEQUENCE SEQ FOLD START SPACING";
/// On a line with one of these, a bare number is a field's value, and not its place.
const VALUE_WORDS: &str = "FIRST LAST MIN MAX RANGE FROM INC INCREMENT STEP CORNER ORIGIN";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Label {
    pub(super) role: Role,
    pub(super) is_plain: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    Label(Label),
    /// It is certain where it is a range such as `9-12`, or the line speaks of bytes.
    Bytes {
        slot: Slot,
        is_certain: bool,
    },
    /// Any other word but `BYTE`.
    Word,
}

/// A run of letters or of digits, and the text between it and the run before.
struct Piece<'a> {
    gap: &'a str,
    text: &'a str,
}

/// The labels, byte positions and other words of a line in capitals.
pub(super) fn of(line: &str) -> Vec<Token> {
    let pieces = pieces(line);
    let speaks_of_bytes = line.contains("BYTE");
    let has_values = words(line).any(|word| is_among(word, VALUE_WORDS));
    let (mut tokens, mut index) = (Vec::new(), 0);
    while index < pieces.len() {
        let (before, rest) = pieces.split_at(index);
        let previous = before.last().map_or("", |piece| piece.text);
        if let Ok(first) = rest[0].text.parse() {
            let (length, width) = range(first, rest);
            let is_certain = speaks_of_bytes || width.is_some();
            let is_place = first % 2 == 1
                && (length == 1 || width.is_some())
                && (is_certain || !has_values)
                && !is_part_of_a_name(previous, rest);
            let slot = is_place.then(|| typed_slot(first, width, &rest[length..])).flatten();
            tokens.extend(slot.map(|slot| Token::Bytes { slot, is_certain }));
            index += length;
        } else {
            index += add_word(previous, rest, &mut tokens);
        }
    }
    tokens
}

fn pieces(line: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut rest) = (Vec::new(), line);
    while let Some(start) = rest.find(|c: char| c.is_ascii_alphanumeric()) {
        let (gap, from_start) = rest.split_at(start);
        let is_number = from_start.starts_with(|c: char| c.is_ascii_digit());
        let ends = |c: char| !c.is_ascii_alphanumeric() || c.is_ascii_digit() != is_number;
        let text;
        (text, rest) = from_start.split_at(from_start.find(ends).unwrap_or(from_start.len()));
        pieces.push(Piece { gap, text });
    }
    pieces
}

/// Whether a word, or its singular, is one of a list.
fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word || word.strip_suffix('S') == Some(known))
}

/// How many pieces a number or a range of numbers takes, and the width of the field if it spans one.
fn range(first: usize, pieces: &[Piece<'_>]) -> (usize, Option<usize>) {
    let (length, last) = match pieces {
        [_, last, ..] if last.gap.trim() == "-" => (2, last.text),
        [_, to, last, ..] if to.text == "TO" => (3, last.text),
        _ => return (1, None),
    };
    match last.parse::<usize>().ok().and_then(|last| last.checked_sub(first)) {
        Some(1) => (length, Some(2)),
        // Some writers give the byte after the last.
        Some(3 | 4) => (length, Some(4)),
        Some(_) => (length, None),
        None => (1, None),
    }
}

/// Whether the number belongs to something like `3D`, `REV 1` or `12.5`.
fn is_part_of_a_name(previous: &str, pieces: &[Piece<'_>]) -> bool {
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let runs_on = |next: &Piece<'_>| {
        next.gap.is_empty() && next.text == "D" || next.gap == "." && is_number(next.text)
    };
    previous == "REV"
        || pieces[0].gap == "." && is_number(previous)
        || pieces.get(1).is_some_and(runs_on)
}

/// The field at a byte, of the type that the words after it give: `2 BYTE`, `I2`, `4R` or `IBM FLOAT`.
fn typed_slot(first: usize, width: Option<usize>, after: &[Piece<'_>]) -> Option<Slot> {
    const TYPE_WORDS: &str = "2 4 16 32 I R INT INTEGER BYTE BIT SHORT LONG LENGTH LEN FORMAT AS \
        SIGNED REAL FLOAT FLOATING IBM IEEE";
    let described =
        after.iter().map(|piece| piece.text).take_while(|word| is_among(word, TYPE_WORDS));
    let says = |list: &str| described.clone().any(|word| is_among(word, list));
    let slot = Slot::new(first, width.unwrap_or(if says("2 16 SHORT") { 2 } else { 4 }))?;
    Some(match () {
        () if says("IEEE") => slot.holding(Encoding::Ieee),
        () if says("R REAL FLOAT FLOATING IBM") => slot.holding(Encoding::Ibm),
        () => slot,
    })
}

/// Adds what the first pieces name, and returns how many they are.
fn add_word(previous: &str, pieces: &[Piece<'_>], tokens: &mut Vec<Token>) -> usize {
    let word_at = |index: usize| pieces.get(index).map_or("", |piece| piece.text);
    let (name, length) = match word_at(0) {
        "IN" if is_among(word_at(1), "LINE") => ("INLINE", 2),
        "CROSS" | "X" if is_among(word_at(1), "LINE") => ("CROSSLINE", 2),
        word => (word, 1),
    };
    let role_in = |names: &[(Role, &str)], word: &str| {
        names.iter().find(|(_, list)| is_among(word, list)).map(|(role, _)| *role)
    };
    let next = word_at(length);
    let is_plain = !is_among(previous, STATIONS);
    let label = |role, is_plain| Token::Label(Label { role, is_plain });
    match (role_in(&NAMES, name), role_in(&OTHER_NAMES, name)) {
        _ if is_among(name, "BYTE") => {}
        _ if is_among(next, OTHER_SUBJECTS) => tokens.push(Token::Word),
        _ if name == "XY" => tokens.extend([label(Role::X, is_plain), label(Role::Y, is_plain)]),
        (Some(role), _) => tokens.push(label(role, is_plain)),
        // The CDP of `CDP X` is not a label of its own.
        (_, Some(role)) if !is_among(next, "X Y XY UTM EASTING NORTHING COORD COORDINATE") => {
            tokens.push(label(role, false));
        }
        _ => tokens.push(Token::Word),
    }
    length
}
