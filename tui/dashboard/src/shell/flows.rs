//! The flows that lie beside the user's files: offering them, and starting one.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use sondeo_engine::Request;
use sondeo_model::Result;

use crate::context::Context;
use crate::jobs::Purpose;
use crate::overlays::{Choice, Item};

const FOLDER: &str = "flows";
const LONGEST_SUMMARY_BYTES: u64 = 200;

/// Those in `flows/` of each folder that was opened.
pub(super) fn palette_items(opened: &[PathBuf]) -> Vec<Item> {
    let folders = opened.iter().filter_map(|folder| folder.join(FOLDER).read_dir().ok());
    let mut files: Vec<PathBuf> = folders.flatten().flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension() == Some("toml".as_ref()) && file.is_file());
    files.sort();
    let item = |file: PathBuf| {
        let (name, summary) = (name_of(&file), summary(&file).unwrap_or_default());
        Item::new(&name, &summary, Choice::Flow(file))
    };
    files.into_iter().map(item).collect()
}

/// Its results go where the flow says, and its plots in the project. Fails while a job runs.
pub(super) fn start(file: PathBuf, cx: &mut Context) -> Result<()> {
    cx.jobs.require_none()?;
    let name = name_of(&file);
    let folder = cx.project.new_step(&name.replace(' ', "-"))?;
    cx.jobs.start(Request::new(&name), Purpose::Flow(file), folder)
}

fn name_of(file: &Path) -> String {
    format!("flow {}", file.file_stem().unwrap_or_default().to_string_lossy())
}

/// The comment on its first line.
fn summary(file: &Path) -> Option<String> {
    let head = std::fs::File::open(file).ok()?.take(LONGEST_SUMMARY_BYTES);
    Some(BufReader::new(head).lines().next()?.ok()?.strip_prefix('#')?.trim().to_owned())
}
