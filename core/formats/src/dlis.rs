//! Digital Log Interchange Standard files (RP66 version 1), read as one well for each frame.
//!
//! ```no_run
//! use sondeo_formats::dlis;
//!
//! let mut options = dlis::Options::default();
//! options.set("channels", "GR,RHOB")?;
//! for frame in dlis::read(&std::fs::read("run1.dlis")?, &options)?.value {
//!     println!("{}: {} rows", frame.name, frame.well.rows());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod codes;
mod columns;
mod cursor;
mod headers;
mod logical_file;
mod names;
mod notes;
mod options;
mod records;
mod rows;
mod selection;
mod sets;
mod start;
mod tape;

use sondeo_model::{Error, Result, Well};

use crate::Loaded;
use budget::Budget;
use notes::Notes;
pub use options::Options;
use selection::SelectedFrame;
use tape::Storage;

/// The largest number of curves that one frame may have.
const MAX_CURVES: usize = 20_000;

/// Channels that were sampled together.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Frame {
    /// The logical file that holds the frame, counted from 1.
    pub logical_file: usize,
    /// The frame's name, distinct within its logical file.
    pub name: String,
    /// The curves, the index first, under the logical file's headers.
    pub well: Well,
}

/// Whether the first 4 KB of a file are those of a DLIS file.
///
/// LIS and RP66 version 2 files count too, so that [`read`] can say what they are.
pub fn looks_like(head: &[u8]) -> bool {
    Storage::open(head).is_ok_and(|storage| start::identify(storage.bytes()).is_some())
}

/// Reads the frames that the options select, in file order. There is always at least one.
///
/// A frame that has no rows or cannot be decoded is left out with a warning. Fails if no frame is
/// left, the records are damaged, or the file is not RP66 version 1.
pub fn read(bytes: &[u8], options: &Options) -> Result<Loaded<Vec<Frame>>> {
    let storage = Storage::open(bytes)?;
    let mut notes = Notes::default();
    let mut budget = Budget::for_file(bytes.len());
    let records = records::read(&storage, &mut notes)?;
    let files = logical_file::read_all(&records, options.logical_file, &mut budget, &mut notes)?;

    let mut frames = Vec::new();
    let mut first_error = None;
    for selected in selection::select(&files, options, &mut budget).map_err(|e| notes.explain(e))? {
        match read_frame(&selected, options.null, &mut budget, &mut notes) {
            Ok(frame) => frames.push(frame),
            Err(error) if budget.is_spent() => return Err(error),
            Err(error) => {
                notes.add(
                    "frames were left out",
                    format!("{}; it was left out", error.on_one_line()),
                );
                first_error.get_or_insert(error);
            }
        }
    }
    if frames.is_empty() {
        let error = first_error.unwrap_or_else(|| Error::new("there are no frames of log data"));
        return Err(notes.explain(error));
    }
    Ok(Loaded::new(frames, notes.finish()))
}

fn read_frame(
    selected: &SelectedFrame,
    null: Option<f64>,
    budget: &mut Budget,
    notes: &mut Notes,
) -> Result<Frame> {
    let SelectedFrame { file, frame, .. } = selected;
    let data = file.data.get(&frame.obname);
    let data = data.ok_or_else(|| selected.fault(frame.offset, "has no rows"))?;
    let layout = columns::lay_out(selected, budget, notes)?;
    let curves = rows::read(selected, layout, data, null, notes)?;
    let mut well = Well::new(headers::well_name(&file.headers), curves)?;
    budget.spend(file.header_bytes, frame.offset)?;
    well.headers = file.headers.clone();
    Ok(Frame { logical_file: file.number, name: selected.name.clone(), well })
}

fn fault_at(offset: usize, cause: impl Into<String>) -> Error {
    Error::new(cause).at(format!("byte {offset}"))
}

/// Builds the error for a corrupt file. `offset` is in bytes from the start of the file.
fn damage_at(offset: usize, cause: impl Into<String>) -> Error {
    fault_at(offset, cause).remedy("get a fresh copy of the file, transferred as binary")
}
