//! Joins the segments of visible records into logical records.

use std::borrow::Cow;

use sondeo_model::Result;

use super::damage_at;
use super::notes::Notes;
use super::start::{self, LABEL_BYTES};
use super::tape::{Storage, is_filler};

/// The header length of both a visible record and a segment.
const HEADER_BYTES: usize = 4;

const IS_SET: u8 = 0x80;
const HAS_PREDECESSOR: u8 = 0x40;
const HAS_SUCCESSOR: u8 = 0x20;
const IS_ENCRYPTED: u8 = 0x10;
const HAS_ENCRYPTION_PACKET: u8 = 0x08;
const HAS_CHECKSUM: u8 = 0x04;
const HAS_TRAILING_LENGTH: u8 = 0x02;
const HAS_PADDING: u8 = 0x01;

pub(super) struct Record<'a> {
    /// The byte offset in the file of the record's first segment.
    pub(super) offset: usize,
    pub(super) body: Cow<'a, [u8]>,
    flags: u8,
    kind: u8,
}

impl Record<'_> {
    pub(super) fn is_set(&self) -> bool {
        self.flags & IS_SET != 0
    }

    pub(super) fn is_frame_data(&self) -> bool {
        !self.is_set() && self.kind == 0
    }
}

/// Returns the complete, unencrypted records. Fails if the record structure is damaged.
pub(super) fn read<'a>(storage: &'a Storage, notes: &mut Notes) -> Result<Vec<Record<'a>>> {
    let bytes = storage.bytes();
    let mut position = start::first_record(storage, notes)?;
    let mut joiner = SegmentJoiner::default();
    let mut is_truncated = storage.is_truncated;
    while position < bytes.len() {
        let rest = &bytes[position..];
        if let [high, low, 0xff, 1, ..] = *rest {
            let end = position + usize::from(u16::from_be_bytes([high, low]));
            if end < position + HEADER_BYTES {
                return Err(damage_at(storage.offset(position), "a visible record has no length"));
            }
            position = joiner.add_segments(storage, position + HEADER_BYTES, end, notes)?;
            if position < end {
                is_truncated = true;
                break;
            }
        } else if start::is_label(rest) {
            position += LABEL_BYTES;
        } else if rest.len() < HEADER_BYTES {
            is_truncated = true;
            break;
        } else {
            position = skip_stray_bytes(storage, position, notes)?;
        }
    }
    let unfinished = joiner.open.map(|record| record.offset);
    notes.truncated_at = unfinished.or(is_truncated.then(|| storage.offset(position)));
    Ok(joiner.complete)
}

/// Skips filler, or anything after the last record. Fails on stray bytes between records.
fn skip_stray_bytes(storage: &Storage, position: usize, notes: &mut Notes) -> Result<usize> {
    let (bytes, offset) = (storage.bytes(), storage.offset(position));
    let block_end = storage.block_end(position);
    if block_end < bytes.len() && is_filler(&bytes[position..block_end]) {
        return Ok(block_end);
    }
    if (position..bytes.len()).any(|later| start::starts_visible_record(&bytes[later..])) {
        return Err(damage_at(offset, "a visible record should start here, but does not"));
    }
    let count = bytes.len() - position;
    notes.add("endings", format!("byte {offset}: the last {count} bytes are not DLIS records"));
    Ok(bytes.len())
}

#[derive(Default)]
struct SegmentJoiner<'a> {
    complete: Vec<Record<'a>>,
    open: Option<Record<'a>>,
}

impl<'a> SegmentJoiner<'a> {
    /// Adds the segments up to `end`. Returns the position reached, which is less if the file ends.
    fn add_segments(
        &mut self,
        storage: &'a Storage,
        mut position: usize,
        end: usize,
        notes: &mut Notes,
    ) -> Result<usize> {
        while position < end {
            let (rest, offset) = (&storage.bytes()[position..], storage.offset(position));
            let [high, low, flags, kind, ..] = *rest else { break };
            let (length, bytes_left) =
                (usize::from(u16::from_be_bytes([high, low])), end - position);
            if !(HEADER_BYTES..=bytes_left).contains(&length) {
                let cause = format!("a segment claims {length} bytes where there are {bytes_left}");
                return Err(damage_at(offset, cause));
            }
            let Some(segment) = rest.get(..length) else { break };
            let body = match flags & IS_ENCRYPTED {
                0 => body_of(segment, flags).map_err(|cause| damage_at(offset, cause))?,
                _ => &[],
            };
            self.add(Record { offset, body: body.into(), flags, kind }, notes)?;
            position += length;
        }
        Ok(position)
    }

    fn add(&mut self, segment: Record<'a>, notes: &mut Notes) -> Result<()> {
        let Record { offset, flags, .. } = segment;
        let record = match (self.open.take(), flags & HAS_PREDECESSOR != 0) {
            (None, false) => segment,
            (Some(mut record), true) if record.is_set() == segment.is_set() => {
                record.body.to_mut().extend_from_slice(&segment.body);
                record.flags |= flags & IS_ENCRYPTED;
                record
            }
            _ => return Err(damage_at(offset, "a segment does not follow on from the one before")),
        };
        if flags & HAS_SUCCESSOR != 0 {
            self.open = Some(record);
        } else if record.flags & IS_ENCRYPTED != 0 {
            notes.encrypted_records += 1;
        } else if !record.body.is_empty() {
            self.complete.push(record);
        }
        Ok(())
    }
}

/// Strips a segment's header, encryption packet, padding and trailer. Fails if they do not fit.
fn body_of(segment: &[u8], flags: u8) -> std::result::Result<&[u8], &'static str> {
    const TOO_SHORT: &str = "a segment is shorter than its own trailer";
    let (header, mut body) = segment.split_at(HEADER_BYTES);
    if flags & HAS_TRAILING_LENGTH != 0 {
        let (before, length) = body.split_last_chunk::<2>().ok_or(TOO_SHORT)?;
        if !header.starts_with(length) {
            return Err("a segment's leading and trailing lengths differ");
        }
        body = before;
    }
    if flags & HAS_CHECKSUM != 0 {
        body = body.split_last_chunk::<2>().ok_or(TOO_SHORT)?.0;
    }
    if flags & HAS_PADDING != 0 {
        let padding = usize::from(*body.last().ok_or(TOO_SHORT)?);
        // Some writers count the header in a segment that is all padding.
        if padding > body.len() + HEADER_BYTES {
            return Err(TOO_SHORT);
        }
        body = &body[..body.len().saturating_sub(padding)];
    }
    if flags & HAS_ENCRYPTION_PACKET != 0 {
        let packet = body.first_chunk().map(|&size| usize::from(u16::from_be_bytes(size)));
        body = packet.and_then(|size| body.get(size..)).ok_or("an encryption packet is damaged")?;
    }
    Ok(body)
}
