//! SEG-Y revisions 0, 1 and 2, read in blocks so that memory does not grow with the file.
//!
//! [`Reader::open`] settles the [`Layout`] from the headers and a bounded sample of traces. Byte
//! positions count from 1, as in the standard, and so do the traces that messages name.

mod axis;
mod bytes;
mod choices;
mod crop;
pub(crate) mod describe;
mod detect;
mod distinct;
mod fields;
mod framing;
mod geometry;
mod hints;
mod index;
mod options;
mod reader;
mod rewrite;
mod samples;
mod source;
mod statistics;
mod status;
mod text;
mod trace;
mod units;
pub(crate) mod volume;
mod write;

use serde::Serialize;

pub use crop::Cropped;
pub use fields::{Field, Headers};
pub use options::Options;
pub use reader::Reader;
pub use rewrite::Rewrite;
pub use source::Source;
pub use statistics::Statistics;
pub use write::write;

pub use crate::volume::{Block, Index, Window};

/// What its files' names end in, the usual one first.
pub const EXTENSIONS: &[&str] = &["sgy", "segy"];

const TEXT_BYTES: usize = 3200;
const FILE_HEADER_BYTES: usize = 3600;
const TRACE_HEADER_BYTES: usize = 240;

/// How a file is laid out.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Layout {
    /// Whole traces in the file.
    pub traces: usize,
    /// Samples in each trace.
    pub samples: usize,
    /// The step between samples in `sample_unit`, where it is known.
    pub interval: Option<f64>,
    /// The time or depth of the first sample, in `sample_unit`.
    pub first_sample: f64,
    /// `ms`, `m` or `ft`.
    pub sample_unit: &'static str,
    /// `time` or `depth`.
    pub domain: &'static str,
    /// The sample format's code.
    pub format: u16,
    /// How the samples are read, in words.
    pub format_name: &'static str,
    /// `big` or `little`.
    pub endian: &'static str,
    /// The major revision: 0, 1 or 2.
    pub revision: u8,
    /// `EBCDIC` or `ASCII`.
    pub text_encoding: &'static str,
    /// Where each trace's position is read from.
    pub header_bytes: HeaderBytes,
    /// The unit of the coordinates, where it is stated: `m`, `ft` or `deg`.
    pub map_unit: Option<&'static str>,
    /// The unit of the offsets, where it is stated: `m` or `ft`.
    pub offset_unit: Option<&'static str>,
    /// What the text header says of the coordinate reference system.
    pub crs: Option<String>,
}

/// The first byte of each trace header field in use; `None` where the file has no such field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct HeaderBytes {
    /// The inline number.
    pub inline: Option<usize>,
    /// The crossline number.
    pub crossline: Option<usize>,
    /// The offset or angle.
    pub offset: Option<usize>,
    /// The CDP number.
    pub cdp: Option<usize>,
    /// The easting.
    pub x: Option<usize>,
    /// The northing.
    pub y: Option<usize>,
}

/// Whether a file that starts with these bytes (its first 4 KB) seems to be SEG-Y.
pub fn looks_like(head: &[u8]) -> bool {
    let Some(head) = head.get(..FILE_HEADER_BYTES) else { return false };
    // A format code needs a zero byte, which text has only as UTF-16, and then in every other place.
    let is_utf16 = |parity: usize| {
        let zeros = |from| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
        zeros(parity) > head.len() * 45 / 100 && zeros(1 - parity) == 0
    };
    let has_format = [bytes::Order::Big, bytes::Order::Little]
        .iter()
        .any(|order| samples::Format::of(order.u16(head, bytes::binary::FORMAT)).is_some());
    if has_format {
        let has_zeros = head[TEXT_BYTES..].iter().filter(|&&byte| byte == 0).count() > 100;
        (has_zeros || text::is_text(&head[..TEXT_BYTES])) && !is_utf16(0) && !is_utf16(1)
    } else {
        // Opening such a file says which flag it needs.
        head[0] == 0xC3 && head[80] == 0xC3 && text::is_text(&head[..TEXT_BYTES])
    }
}
