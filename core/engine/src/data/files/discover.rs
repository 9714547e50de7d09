//! The data files in folders.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use sondeo_formats::delimited::{self, Content};
use sondeo_model::{Error, Result};
use sondeo_sdk::Kind;

use crate::data::options::Options;
use crate::data::paths::{cannot_read, extension, is_volume_file};

/// Enough of a table to tell what it is for.
const TABLE_HEAD_BYTES: u64 = 16 << 10;
/// Such a file in a folder is data only if it reads as a table of a known kind.
pub(super) const TEXT_EXTENSIONS: &str = "asc dat dev poi pol track txt xyz";

/// What a file holds, as far as its name and first lines tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// One well or many.
    Wells,
    /// A table of something else.
    Table(Content),
    /// Seismic traces.
    Seismic,
}

impl Holds {
    /// Whether such a file in a folder is taken for an input of this kind.
    pub(crate) fn serves(self, kind: Kind) -> bool {
        match self {
            Self::Wells => kind == Kind::Well,
            Self::Seismic => kind == Kind::Volume,
            Self::Table(_) => kind.is_table(),
        }
    }
}

/// A file that the user named, or that lies in a folder they named.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DataFile {
    /// Its path.
    pub path: PathBuf,
    /// What it seems to hold.
    pub holds: Holds,
    /// Whether the user named the file itself.
    pub named: bool,
}

/// The files named, with each folder replaced by the data files in it. Repeats are dropped.
pub fn discover(paths: &[PathBuf], options: &Options) -> Result<Vec<DataFile>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() || options.held(path).is_some() {
            files.push(DataFile {
                path: path.clone(),
                holds: holds(path, options).unwrap_or(Holds::Wells),
                named: true,
            });
            continue;
        }
        let mut found = visible_entries(path)?;
        // A broken link stays, so that it is reported; a pipe would hang whoever read it.
        found.retain(|path| path.is_file() || !path.exists());
        files.extend(found.into_iter().filter_map(|path| {
            Some(DataFile { holds: holds(&path, options)?, path, named: false })
        }));
    }
    let mut seen = HashSet::new();
    files
        .retain(|file| seen.insert(file.path.canonicalize().unwrap_or_else(|_| file.path.clone())));
    Ok(files)
}

/// All that is in a folder and is not hidden, in the order in which it is taken.
pub(super) fn visible_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).map_err(|error| cannot_read(folder, &error))?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| natural_order(path));
    Ok(paths)
}

/// The files named, and those in folders that are `wanted`; an error where that leaves none.
pub fn require_files(
    paths: &[PathBuf],
    options: &Options,
    wanted: impl Fn(Holds) -> bool,
) -> Result<Vec<PathBuf>> {
    let files =
        discover(paths, options)?.into_iter().filter(|file| file.named || wanted(file.holds));
    match (files.map(|file| file.path).collect::<Vec<_>>(), paths.first()) {
        (files, Some(folder)) if files.is_empty() => {
            Err(Error::new("the folder holds no data files of the kind needed")
                .in_file(folder)
                .remedy("name the files themselves"))
        }
        (files, _) => Ok(files),
    }
}

/// `None` for a file that does not look like data.
pub(super) fn holds(path: &Path, options: &Options) -> Option<Holds> {
    let of_table =
        |content| if content == Content::Logs { Holds::Wells } else { Holds::Table(content) };
    match extension(path).as_str() {
        "las" | "dlis" | "dls" => Some(Holds::Wells),
        _ if is_volume_file(path) => Some(Holds::Seismic),
        "rmswell" => Some(Holds::Wells),
        "zmap" | "zmp" => Some(of_table(table_content(path, options).unwrap_or(Content::Points))),
        // One that cannot be read may be a well, and must not be passed over in silence.
        "csv" | "tsv" => Some(table_content(path, options).map_or(Holds::Wells, of_table)),
        other if TEXT_EXTENSIONS.split(' ').any(|known| known == other) => {
            table_content(path, options).filter(|&content| content != Content::Other).map(of_table)
        }
        _ => None,
    }
}

pub(super) fn table_content(path: &Path, options: &Options) -> Option<Content> {
    let mut head = Vec::new();
    let file = path.is_file().then(|| std::fs::File::open(path))?.ok()?;
    if file.take(TABLE_HEAD_BYTES).read_to_end(&mut head).ok()? as u64 == TABLE_HEAD_BYTES {
        let last_break =
            head[..head.len() - 1].iter().rposition(|&byte| byte == b'\n' || byte == b'\r')?;
        // In little-endian UTF-16, a zero byte completes the line break.
        head.truncate(
            last_break + 1 + usize::from(last_break % 2 == 0 && head[last_break + 1] == 0),
        );
    }
    if sondeo_formats::zmap::looks_like(&head) {
        return Some(Content::Points);
    }
    let mut reading = options.for_table(path);
    // The kind of table does not depend on the decimal mark, which its first lines may leave open.
    let sheet = delimited::read(&head, &reading).or_else(|_| {
        reading.decimal = Some(delimited::Decimal::Comma);
        delimited::read(&head, &reading)
    });
    Some(
        options.content.unwrap_or(delimited::content(
            &sheet.ok()?.value,
            &path.file_name()?.to_string_lossy(),
        )),
    )
}

/// A key that puts `2-7` before `2-10`.
fn natural_order(path: &Path) -> (Vec<(usize, Vec<u8>)>, PathBuf) {
    let name = path.as_os_str().as_encoded_bytes().to_ascii_lowercase();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    (
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec()))
            .collect(),
        path.to_owned(),
    )
}
