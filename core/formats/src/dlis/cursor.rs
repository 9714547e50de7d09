//! The fields that records are made of. Each is `None` where the record ends first.

use encoding_rs::WINDOWS_1252;

/// What tells one object from another of its type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identity<'a> {
    pub(super) origin: usize,
    pub(super) copy: u8,
    name: &'a [u8],
}

impl Identity<'_> {
    pub(super) fn name(&self) -> String {
        one_line(self.name)
    }

    pub(super) fn in_full(&self) -> String {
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

    /// UVARI: the first two bits tell whether it has one, two or four bytes.
    pub(super) fn count(&mut self) -> Option<usize> {
        let first = self.byte()?;
        let more = match first >> 6 {
            0 | 1 => return Some(first.into()),
            2 => self.take(1)?,
            _ => self.take(3)?,
        };
        Some(more.iter().fold(usize::from(first & 0x3f), |n, &byte| n << 8 | usize::from(byte)))
    }

    /// IDENT or UNITS.
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        let length = self.byte()?;
        self.take(length.into())
    }

    /// ASCII.
    pub(super) fn string(&mut self) -> Option<&'a [u8]> {
        let length = self.count()?;
        self.take(length)
    }

    /// OBNAME.
    pub(super) fn identity(&mut self) -> Option<Identity<'a>> {
        let (origin, copy) = (self.count()?, self.byte()?);
        Some(Identity { origin, copy, name: self.word()? })
    }
}

/// Text without its padding, with no character that could break a line or steer a terminal.
pub(super) fn one_line(bytes: &[u8]) -> String {
    let text = match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    sondeo_model::printable(text.trim_matches(|c: char| c.is_whitespace() || c == '\0'))
        .into_owned()
}
