//! Reads the primitive fields of a record. Each read returns `None` if the record ends first.

use encoding_rs::WINDOWS_1252;

/// An object's name (OBNAME), which is unique among objects of its type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ObjectName<'a> {
    pub(super) origin: usize,
    pub(super) copy: u8,
    name: &'a [u8],
}

impl ObjectName<'_> {
    pub(super) fn name(&self) -> String {
        one_line(self.name)
    }

    pub(super) fn qualified(&self) -> String {
        format!("{} (origin {}, copy {})", self.name(), self.origin, self.copy)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub(super) &'a [u8]);

impl<'a> Cursor<'a> {
    pub(super) fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub(super) fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// Reads a UVARI, whose first two bits say whether it has one, two or four bytes.
    pub(super) fn uvari(&mut self) -> Option<usize> {
        let first = self.byte()?;
        let more = match first >> 6 {
            0 | 1 => return Some(first.into()),
            2 => self.take(1)?,
            _ => self.take(3)?,
        };
        Some(more.iter().fold(usize::from(first & 0x3f), |n, &byte| n << 8 | usize::from(byte)))
    }

    /// Reads an IDENT or a UNITS string.
    pub(super) fn ident(&mut self) -> Option<&'a [u8]> {
        let length = self.byte()?;
        self.take(length.into())
    }

    /// Reads an ASCII string.
    pub(super) fn ascii(&mut self) -> Option<&'a [u8]> {
        let length = self.uvari()?;
        self.take(length)
    }

    /// Reads an OBNAME.
    pub(super) fn obname(&mut self) -> Option<ObjectName<'a>> {
        let (origin, copy) = (self.uvari()?, self.byte()?);
        Some(ObjectName { origin, copy, name: self.ident()? })
    }
}

/// Decodes UTF-8 or Windows-1252, trims the padding, and replaces control characters.
pub(super) fn one_line(bytes: &[u8]) -> String {
    let text = match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    sondeo_model::printable(text.trim_matches(|c: char| c.is_whitespace() || c == '\0'))
        .into_owned()
}
