//! Identifies the kind of file, and finds its first visible record.

use sondeo_model::{Error, Result};

use super::notes::Notes;
use super::tape::Storage;
use super::{damage_at, fault_at};

pub(super) const LABEL_BYTES: usize = 80;
const SEARCHED_BYTES: usize = 4096;

pub(super) enum Kind {
    Version1 { label: Option<usize>, first_record: Option<usize> },
    Version2,
    Lis,
}

pub(super) fn identify(bytes: &[u8]) -> Option<Kind> {
    let head = &bytes[..bytes.len().min(SEARCHED_BYTES)];
    let label = (0..head.len()).find(|&position| is_label(&head[position..]));
    // With no label to vouch for the file, it must open with a logical file's header.
    let first_record = (label.unwrap_or(0)..head.len()).find(|&position| {
        let rest = &head[position..];
        let has_header = rest.get(9..).is_some_and(|set| set.starts_with(b"\x0bFILE-HEADER"));
        starts_visible_record(rest) && (label.is_some() || has_header)
    });
    if label == Some(0) || first_record.is_some() {
        return Some(Kind::Version1 { label, first_record });
    }
    match head {
        [a, b, c, d, b'V', b'2', b'.', b'0'..=b'9', b'0'..=b'9', ..]
            if [a, b, c, d].iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9')) =>
        {
            Some(Kind::Version2)
        }
        // A physical record of the right length for a reel or tape header, or for a file header.
        [0, 132..=140, _, 0, 130 | 132, 0, ..] | [0, 62..=70, _, 0, 128, 0, ..] => Some(Kind::Lis),
        _ => None,
    }
}

/// Returns the position of the first visible record. Fails unless the file is RP66 version 1.
pub(super) fn first_record(storage: &Storage, notes: &mut Notes) -> Result<usize> {
    let unsupported = |what| {
        Error::new(format!("this is {what} file; only DLIS (RP66 version 1) is read"))
            .remedy("ask its supplier for DLIS version 1 or LAS")
    };
    match identify(storage.bytes()) {
        Some(Kind::Version1 { label, first_record: Some(first) }) => {
            let offset = storage.offset(first);
            let fault = match label {
                None => "is missing",
                Some(0) if first == LABEL_BYTES => return Ok(first),
                Some(_) => "is out of place",
            };
            let warning = format!("the storage unit label {fault}; reading began at byte {offset}");
            notes.add("labels", warning);
            Ok(first)
        }
        Some(Kind::Version1 { .. }) => {
            let offset = storage.offset(LABEL_BYTES.min(storage.bytes().len()));
            Err(damage_at(offset, "no visible record follows the storage unit label"))
        }
        Some(Kind::Version2) => Err(unsupported("an RP66 version 2")),
        Some(Kind::Lis) => Err(unsupported("a LIS")),
        None => Err(fault_at(0, "this is not DLIS: it has no storage unit label or file header")),
    }
}

pub(super) fn is_label(bytes: &[u8]) -> bool {
    bytes.get(4..7) == Some(b"V1.") && bytes.get(9..15) == Some(b"RECORD")
}

/// Whether a visible record's header, and a segment that fits in it, start here.
pub(super) fn starts_visible_record(bytes: &[u8]) -> bool {
    let [a, b, 0xff, 1, c, d, ..] = *bytes else { return false };
    (4..=u16::from_be_bytes([a, b]).saturating_sub(4)).contains(&u16::from_be_bytes([c, d]))
}
