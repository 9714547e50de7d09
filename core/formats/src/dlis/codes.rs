//! Decodes the 27 RP66 representation codes.

use super::cursor::{Cursor, one_line};

/// The customary null value. The standard itself defines none.
pub(super) const ABSENT: f64 = -999.25;

/// A representation code, under its name in the standard.
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub(super) enum Code {
    Fshort, Fsingl, Fsing1, Fsing2, Isingl, Vsingl, Fdoubl, Fdoub1, Fdoub2, Csingl, Cdoubl, Sshort,
    Snorm, Slong, Ushort, Unorm, Ulong, Uvari, Ident, Ascii, Dtime, Origin, Obname, Objref, Attref,
    Status, Units,
}
use Code::*;

const BY_NUMBER: [Code; 27] = [
    Fshort, Fsingl, Fsing1, Fsing2, Isingl, Vsingl, Fdoubl, Fdoub1, Fdoub2, Csingl, Cdoubl, Sshort,
    Snorm, Slong, Ushort, Unorm, Ulong, Uvari, Ident, Ascii, Dtime, Origin, Obname, Objref, Attref,
    Status, Units,
];

impl Code {
    pub(super) fn from_number(number: usize) -> Option<Self> {
        BY_NUMBER.get(number.checked_sub(1)?).copied()
    }

    /// Returns the curve-name suffix of each number that makes up one value.
    pub(super) fn parts(self) -> &'static [&'static str] {
        match self {
            Fsing1 | Fdoub1 => &["", "_BOUND"],
            Fsing2 | Fdoub2 => &["", "_BELOW", "_ABOVE"],
            Csingl | Cdoubl => &["_RE", "_IM"],
            _ => &[""],
        }
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Ident | Ascii | Dtime | Obname | Objref | Attref | Units)
    }

    fn part_bytes(self) -> Option<usize> {
        match self {
            Sshort | Ushort | Status => Some(1),
            Fshort | Snorm | Unorm => Some(2),
            Fsingl | Fsing1 | Fsing2 | Isingl | Vsingl | Csingl | Slong | Ulong => Some(4),
            Fdoubl | Fdoub1 | Fdoub2 | Cdoubl | Dtime => Some(8),
            Uvari | Ident | Ascii | Origin | Obname | Objref | Attref | Units => None,
        }
    }

    /// Skips this many values. Returns `None` if the record ends first.
    pub(super) fn skip(self, values: usize, cursor: &mut Cursor) -> Option<()> {
        if let Some(bytes) = self.part_bytes() {
            return cursor.take(values.checked_mul(bytes * self.parts().len())?).map(drop);
        }
        (0..values).try_for_each(|_| match self {
            Uvari | Origin => cursor.uvari().map(drop),
            Ascii => cursor.ascii().map(drop),
            _ => self.text(cursor).map(drop),
        })
    }

    /// Reads one part of a value. Returns `None` for a text code, or if the record ends first.
    pub(super) fn number(self, cursor: &mut Cursor) -> Option<f64> {
        Some(match self {
            Fshort => short_float(i16::from_be_bytes(cursor.array()?)),
            Fsingl | Fsing1 | Fsing2 | Csingl => f32::from_be_bytes(cursor.array()?).into(),
            Fdoubl | Fdoub1 | Fdoub2 | Cdoubl => f64::from_be_bytes(cursor.array()?),
            Isingl => ibm_float(cursor.array()?),
            Vsingl => vax_float(cursor.array()?),
            Sshort => i8::from_be_bytes(cursor.array()?).into(),
            Snorm => i16::from_be_bytes(cursor.array()?).into(),
            Slong => i32::from_be_bytes(cursor.array()?).into(),
            Ushort | Status => cursor.byte()?.into(),
            Unorm => u16::from_be_bytes(cursor.array()?).into(),
            Ulong => u32::from_be_bytes(cursor.array()?).into(),
            Uvari | Origin => cursor.uvari()? as f64,
            Ident | Ascii | Dtime | Obname | Objref | Attref | Units => return None,
        })
    }

    /// Reads one part of a value as text, which is empty for a null.
    pub(super) fn text(self, cursor: &mut Cursor) -> Option<String> {
        Some(match self {
            Ident | Units => one_line(cursor.ident()?),
            Ascii => one_line(cursor.ascii()?),
            Dtime => date_and_time(cursor.array()?),
            Obname => cursor.obname()?.qualified(),
            Objref => format!("{} {}", Ident.text(cursor)?, Obname.text(cursor)?),
            Attref => format!("{} {}", Objref.text(cursor)?, Ident.text(cursor)?),
            _ => match self.number(cursor)? {
                number if number == ABSENT || !number.is_finite() => String::new(),
                number if matches!(self, Fsingl | Fsing1 | Fsing2) => (number as f32).to_string(),
                number => number.to_string(),
            },
        })
    }
}

/// Decodes FSHORT: a 12-bit two's complement fraction, then a 4-bit exponent.
fn short_float(bits: i16) -> f64 {
    f64::from(bits >> 4) * power_of_two(i32::from(bits & 0xf) - 11)
}

fn ibm_float([first, a, b, c]: [u8; 4]) -> f64 {
    let sign = if first & 0x80 == 0 { 1.0 } else { -1.0 };
    let fraction = f64::from(u32::from_be_bytes([0, a, b, c]));
    sign * fraction * power_of_two(4 * (i32::from(first & 0x7f) - 64) - 24)
}

/// Decodes VSINGL: two little-endian words, high first. The reserved operand (-0) becomes NaN.
fn vax_float([a, b, c, d]: [u8; 4]) -> f64 {
    let bits = u32::from_be_bytes([b, a, d, c]);
    let fraction = f64::from(bits & 0x7f_ffff | 0x80_0000);
    match (bits >> 31 == 0, (bits >> 23 & 0xff) as i32) {
        (true, 0) => 0.0,
        (false, 0) => f64::NAN,
        (true, exponent) => fraction * power_of_two(exponent - 152),
        (false, exponent) => -fraction * power_of_two(exponent - 152),
    }
}

/// Returns the power exactly, which `powi` does not promise.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Formats DTIME as ISO 8601, or as empty if invalid. Only GMT has a known offset to mark.
fn date_and_time([year, zone_and_month, day, hour, minute, second, a, b]: [u8; 8]) -> String {
    let (year, month) = (1900 + u32::from(year), zone_and_month & 0xf);
    let ms = u16::from_be_bytes([a, b]);
    let is_time = hour < 24 && minute < 60 && second <= 60 && ms < 1000;
    if !((1..=12).contains(&month) && (1..=31).contains(&day) && is_time) {
        return String::new();
    }
    let fraction = if ms == 0 { String::new() } else { format!(".{ms:03}") };
    let zone = if zone_and_month >> 4 == 2 { "Z" } else { "" };
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}{zone}")
}
