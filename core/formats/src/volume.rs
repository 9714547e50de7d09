//! Volumes in any format. The engine reads through [`VolumeSource`] and writes through
//! [`VolumeSink`], and finds a file's format in one table, so that it names no format itself.

pub(crate) mod block;
pub(crate) mod index;
mod memory;
mod window;

use std::any::Any;
use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use serde::Serialize;
use sondeo_model::Result;
use sondeo_model::seismic::{Measure, Outline, Steps, TracePlace};

pub use self::block::Block;
pub use self::index::Index;
pub use self::memory::MemoryVolume;
pub use self::window::Window;
/// What the user states in place of what a reader would detect.
pub use crate::segy::Options;
use crate::{Loaded, segy};

/// Every format, the usual one first.
pub static FORMATS: [Format; 1] = [segy::volume::FORMAT];

/// How one format is recognised, read and written.
pub struct Format {
    /// What its files' names end in, the usual ending first.
    pub extensions: &'static [&'static str],
    /// Whether a file that starts with these bytes, its first 4 KB, seems to be of this format.
    pub looks_like: fn(&[u8]) -> bool,
    /// Reads a file's headers, and leaves its samples on disk.
    pub open: fn(File, &Options) -> Result<OpenedFile>,
    /// Begins a file.
    pub create: Create,
}

type Create = for<'a> fn(Plan<'a>, Arc<dyn Storage>) -> Result<Box<dyn VolumeSink + 'a>>;

/// A file that has been opened, with what had to be assumed.
pub type OpenedFile = Loaded<Box<dyn VolumeFile>>;

/// The format whose files have this lower-case extension.
pub fn format_of(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extensions.contains(&extension))
}

/// The format of a file that starts with these bytes, its first 4 KB.
pub fn recognise(head: &[u8]) -> Option<&'static Format> {
    FORMATS.iter().find(|format| (format.looks_like)(head))
}

/// The extensions of every format, the usual one first.
pub fn extensions() -> Vec<&'static str> {
    FORMATS.iter().flat_map(|format| format.extensions).copied().collect()
}

/// Traces that any number of threads can read at once. Missing samples are NaN.
pub trait VolumeSource: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The geometry, and the way from a bin to its traces. Unless `exact`, a source may look at few
    /// traces and take the others to be in order, so check the bin of each trace that is read.
    fn geometry(&self, exact: bool) -> Result<Loaded<(Outline, Index)>>;

    /// Adds these samples of these traces, both counted from 0, to a block. It fails if either
    /// range is outside the volume.
    fn read(&self, traces: Range<usize>, samples: Range<usize>, block: &mut Block) -> Result<()>;
}

/// A source that is a file, which can also be described and copied in part.
pub trait VolumeFile: VolumeSource {
    /// The unit of the samples' positions: `ms`, `m` or `ft`.
    fn sample_unit(&self) -> &'static str;

    /// Reads every trace, on up to `threads` threads, and tells what the file holds.
    fn describe(&self, threads: usize, with_headers: bool) -> Result<Loaded<Description>>;

    /// A heading, and the file's header a line at a time. No samples are read.
    fn header_listing(&self) -> Result<(String, Vec<String>)>;

    /// Writes part of the file in its own format, and returns any warnings.
    fn crop(&self, window: &Window, out: &mut dyn Write) -> Result<Vec<String>>;
}

/// What a file holds: in words and, when serialised, under its format's JSON keys.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Description {
    /// One line.
    #[serde(skip)]
    pub title: String,
    /// Tables of text, each under its heading. The first has an empty heading.
    #[serde(skip)]
    pub sections: Vec<(&'static str, Vec<Vec<String>>)>,
    pub(crate) facts: Facts,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Facts {
    Segy(Box<segy::describe::Summary>),
}

/// The volume that a sink is to hold.
pub struct Plan<'a> {
    /// The volume that the traces are computed from. A sink of the same format keeps its headers.
    pub source: Option<&'a dyn VolumeSource>,
    /// The time or depth of each sample.
    pub samples: Steps,
    /// The unit of those: `ms`, `m` or `ft`.
    pub unit: String,
    /// What the samples are.
    pub measure: Measure,
    /// One line on how the volume was made.
    pub note: String,
    /// The traces that this sink gets: all those of the result, unless it holds a shard.
    pub traces: Range<usize>,
    /// If there are any, each of the source's gathers gives one trace for each of these offsets.
    pub offsets: Vec<i32>,
    /// How many gathers the whole source has.
    pub gathers: usize,
    /// What a file has in place of a sample that is not finite.
    pub missing: f32,
}

/// The headers of some neighbouring traces of a source.
#[derive(Debug, Clone, Default)]
pub struct TraceHeaders {
    /// Where each trace is.
    pub places: Vec<TracePlace>,
    /// [The headers as the source stores them](Block::headers).
    pub bytes: Vec<u8>,
}

/// A volume that any number of threads fill, block by block and in any order.
pub trait VolumeSink: Send + Sync {
    /// Takes the traces from number `first` on, which must lie within the plan and have its number
    /// of samples. There is one header for each trace or, where the plan has offsets, for each gather.
    fn write(&self, first: usize, headers: &TraceHeaders, traces: &[&[f32]]) -> Result<()>;

    /// Ends the volume, once every trace has been written.
    fn finish(self: Box<Self>) -> Result<Finished>;
}

/// What a sink leaves.
pub enum Finished {
    /// A file in its storage.
    File {
        /// The length of what comes before the first trace, which all the shards of a result share.
        head_bytes: u64,
        /// The length of the file.
        bytes: u64,
        /// Whether the file is known to hold the plan's whole note.
        has_note: bool,
    },
    /// A volume in memory.
    Memory(MemoryVolume),
}

/// Bytes that several threads can write at any position.
pub trait Storage: Send + Sync {
    /// Writes `bytes` from `offset` on.
    fn write_at(&self, bytes: &[u8], offset: u64) -> Result<()>;
}

impl Plan<'_> {
    /// A whole volume of so many traces in two-way time, with no source.
    pub fn new(samples: Steps, traces: usize, measure: Measure, note: String) -> Self {
        Self {
            source: None,
            samples,
            unit: "ms".to_owned(),
            measure,
            note,
            traces: 0..traces,
            offsets: Vec::new(),
            gathers: traces,
            missing: f32::NAN,
        }
    }

    /// Where each of the traces that come with these headers is.
    pub(crate) fn places(&self, headers: &TraceHeaders) -> Vec<TracePlace> {
        let gather = |&first: &TracePlace| {
            self.offsets.iter().map(move |&offset| TracePlace { offset, ..first })
        };
        match self.offsets.is_empty() {
            true => headers.places.clone(),
            false => headers.places.iter().flat_map(gather).collect(),
        }
    }
}
