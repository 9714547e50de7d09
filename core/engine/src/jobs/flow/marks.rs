//! Telling a result of Sondeo's from a user's own file, by the note of how it was made.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde_json::Value;
use sondeo_model::Aliases;

use crate::data::files::{Contents, read_file};
use crate::data::options::Options;
use crate::data::paths::{extension, is_volume_file};
use crate::data::record;

/// No LAS header that Sondeo writes is longer.
const LAS_HEADER_BYTES: u64 = 1 << 20;
/// The label of a card of a text header, such as `C12 `.
const CARD_LABEL: usize = 4;

/// The operations that a file says have worked on it. A user's raw file names none.
pub(super) fn operations_in(file: &Path) -> Vec<String> {
    let named = |made_by: &Value| made_by["operation"].as_str().map(str::to_owned);
    let mut operations = match extension(file).as_str() {
        "las" => noted(&las_header(file)),
        "json" => Vec::from_iter(record::read(file).and_then(|model| named(&model["made_by"]))),
        _ if is_volume_file(file) => noted(&text_header(file).unwrap_or_default()),
        _ => Vec::new(),
    };
    operations.extend(record::of(file).and_then(|record| named(&record::read(&record)?)));
    operations
}

/// Each operation in the words `by OPERATION VERSION, in Sondeo`.
fn noted(text: &str) -> Vec<String> {
    let operation = |(end, _): (usize, &str)| {
        Some(text[..end].rsplit_once(" by ")?.1.split(' ').next()?.to_owned())
    };
    text.match_indices(", in Sondeo ").filter_map(operation).collect()
}

fn las_header(file: &Path) -> String {
    let Ok(file) = File::open(file) else { return String::new() };
    let lines = BufReader::new(file.take(LAS_HEADER_BYTES)).lines().map_while(Result::ok);
    lines.take_while(|line| !line.starts_with("~A")).collect::<Vec<_>>().join("\n")
}

/// The cards run together, since a note goes on from one to the next in the middle of a word.
fn text_header(file: &Path) -> Option<String> {
    let opened = read_file(file, &Options::default(), &Aliases::default()).ok()?;
    let Contents::Volume(volume) = opened.value else { return None };
    let card = |line: &String| format!("{:76}", line.get(CARD_LABEL..).unwrap_or_default());
    Some(volume.header_listing().ok()?.1.iter().map(card).collect())
}
