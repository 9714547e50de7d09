//! What a record is called, and whose it is where results differ only in their extensions.
//!
//! The record of `g.csv` is `g.made-by.json`, and that of `g.zmap` is `g.zmap.made-by.json`.
//! Release 0.1.0 gave both the short name. So that name is still read, and it gets a copy of the
//! record of `g.zmap` unless `g.csv` has it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

use super::FACTS_KEY;
use crate::data::files::GRID_EXTENSIONS;
use crate::data::paths::extension;

pub(super) const ENDING: &str = "made-by.json";
/// The key by which a copy under the short name tells which record it copies.
pub(super) const COPY_KEY: &str = "copy_of";
/// A result and its record are written within this time of each other.
const WRITTEN_TOGETHER: Duration = Duration::from_secs(5);

/// The extensions of the results that can have records.
fn extensions() -> Vec<&'static str> {
    [GRID_EXTENSIONS, &sondeo_formats::volume::extensions()].concat()
}

pub(super) fn short(file: &Path) -> PathBuf {
    file.with_extension(ENDING)
}

/// The path that a file's record is written to.
pub(super) fn beside(file: &Path) -> PathBuf {
    // The short name of `g.zmap.csv` is that of the record of `g.zmap`.
    let has_short_name = file.extension().is_some_and(|extension| extension == "csv")
        && !extensions().contains(&extension(&file.with_extension("")).as_str());
    if has_short_name { short(file) } else { file.with_added_extension(ENDING) }
}

/// The path of the record that a file has, under either name.
pub(crate) fn of(file: &Path) -> Option<PathBuf> {
    let (own, short) = (beside(file), short(file));
    if own != short && own.is_file() {
        return Some(own);
    }
    (holder_of_short(file)? == file).then_some(short)
}

/// The JSON object in a file, where there is one.
pub(crate) fn read(path: &Path) -> Option<Value> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok().filter(Value::is_object)
}

/// Among a file and its namesakes, the one whose only record is that of the short name.
pub(super) fn holder_of_short(file: &Path) -> Option<PathBuf> {
    let short = short(file);
    let record = short.is_file().then(|| read(&short).unwrap_or_default())?;
    if record.get(COPY_KEY).is_some() {
        return None;
    }
    let namesakes = extensions().into_iter().map(|extension| file.with_extension(extension));
    let mut claimants: Vec<PathBuf> =
        namesakes.chain([file.to_owned(), file.with_extension("")]).collect();
    claimants.retain(|other| {
        let own = beside(other);
        other.is_file()
            && extensions().contains(&extension(other).as_str())
            && (own == short || !own.is_file())
    });
    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    let is_of_its_time = |other: &Path| {
        modified(other).zip(modified(&short)).is_some_and(|(a, b)| {
            a.duration_since(b).unwrap_or_else(|earlier| earlier.duration()) < WRITTEN_TOGETHER
        })
    };
    // Only CSV has facts. A record without them is of the file that was written when it was.
    let (is_csv, has_facts) =
        (|other: &Path| extension(other) == "csv", record.get(FACTS_KEY).is_some());
    claimants.retain(|other| is_csv(other) || !has_facts && is_of_its_time(other));
    claimants.into_iter().min_by_key(|other| {
        (!has_facts && !is_of_its_time(other), beside(other) != short, other != file)
    })
}
