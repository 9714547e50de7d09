//! Removes tape-image (TIF) wrapping: a 12-byte mark before each block of the tape.

use std::borrow::Cow;

use sondeo_model::Result;

use super::damage_at;

const MARK_BYTES: usize = 12;

/// A file's bytes without tape marks.
pub(super) struct Storage<'a> {
    bytes: Cow<'a, [u8]>,
    /// Where each tape block starts in `bytes`; none for a plain file.
    block_starts: Vec<usize>,
    /// Whether the tape image stops within a block or a mark.
    pub(super) is_truncated: bool,
}

struct Mark {
    ends_file: bool,
    previous: u32,
    next: u32,
}

impl Mark {
    fn at(file: &[u8], offset: usize) -> Option<Self> {
        let (words, _) = file.get(offset..)?.get(..MARK_BYTES)?.as_chunks::<4>();
        let [kind, previous, next] = [0, 1, 2].map(|ident| u32::from_le_bytes(words[ident]));
        (kind <= 1).then_some(Self { ends_file: kind == 1, previous, next })
    }
}

impl<'a> Storage<'a> {
    /// Unwraps a tape image, or borrows a plain file. Fails if a tape mark is damaged.
    pub(super) fn open(file: &'a [u8]) -> Result<Self> {
        let is_tape = Mark::at(file, 0).is_some_and(|first| {
            let next = first.next as usize;
            let is_last = next > file.len() - MARK_BYTES;
            let is_followed = Mark::at(file, next).is_some_and(|second| second.previous == 0);
            first.previous == 0 && (MARK_BYTES..1 << 20).contains(&next) && (is_last || is_followed)
        });
        match is_tape {
            true => Self::from_tape(file),
            false => Ok(Self { bytes: file.into(), block_starts: Vec::new(), is_truncated: false }),
        }
    }

    fn from_tape(file: &[u8]) -> Result<Self> {
        let (mut bytes, mut block_starts) = (Vec::with_capacity(file.len()), Vec::new());
        let (mut offset, mut previous) = (0, 0);
        while !is_filler(file.get(offset..).unwrap_or_default()) {
            let start = offset + MARK_BYTES;
            if start > file.len() {
                offset = start;
                break;
            }
            // Marks hold 32-bit offsets, which wrap round in a file over 4 GB.
            let length = Mark::at(file, offset)
                .filter(|mark| mark.previous == previous as u32)
                .map(|mark| (mark.ends_file, mark.next.wrapping_sub(start as u32) as usize))
                .filter(|&(ends_file, length)| length < 1 << 31 && !(ends_file && length > 0));
            let (_, length) = length.ok_or_else(|| damage_at(offset, "a tape mark is damaged"))?;
            block_starts.push(bytes.len());
            (previous, offset) = (offset, start.saturating_add(length));
            bytes.extend_from_slice(&file[start..offset.min(file.len())]);
        }
        Ok(Self { bytes: bytes.into(), block_starts, is_truncated: offset > file.len() })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Converts a position in [`Self::bytes`] to a byte offset in the file.
    pub(super) fn offset(&self, position: usize) -> usize {
        position + MARK_BYTES * self.marks_before(position)
    }

    /// Returns the end of the tape block that holds this position, or the end of a plain file.
    pub(super) fn block_end(&self, position: usize) -> usize {
        self.block_starts.get(self.marks_before(position)).copied().unwrap_or(self.bytes.len())
    }

    fn marks_before(&self, position: usize) -> usize {
        self.block_starts.partition_point(|&start| start <= position)
    }
}

/// Whether these are only the bytes with which copying programs pad a block.
pub(super) fn is_filler(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, 0 | 0x1a | 0xff | b' ' | b'\r' | b'\n'))
}
