//! The files in a folder that seem to be data, and that the folder does not stand for.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use sondeo_formats::delimited::Content;
use sondeo_formats::{dlis, las, volume, zmap};
use sondeo_model::Error;

use super::discover::{Holds, TEXT_EXTENSIONS, holds, table_content, visible_entries};
use crate::data::options::Options;
use crate::data::paths::{cannot_read, extension, file_name, is_volume_file, resolved, stem};

/// What a file may hold.
type Kinds = &'static [Holds];

const TABLE: Holds = Holds::Table(Content::Other);
const WELLS: Kinds = &[Holds::Wells];
const TABLES: Kinds = &[TABLE];
const SEISMIC: Kinds = &[Holds::Seismic];
const WELLS_OR_TABLES: Kinds = &[Holds::Wells, TABLE];
const ANY: Kinds = &[Holds::Wells, TABLE, Holds::Seismic];

const HEAD_BYTES: u64 = 4096;
/// Holds the list of files of all but a very large zip archive.
const ZIP_TAIL_BYTES: u64 = 256 << 10;

const PACKED: &str = "7z bz2 gz rar tar tgz xz z zip zst";
const WORKBOOKS: &str = "ods xls xlsb xlsm xlsx";
/// Other programs' formats, by what they hold.
const FOREIGN: [(Kinds, &str); 4] = [
    (WELLS, "lis lti witsml"),
    (SEISMIC, "sg2 seg2 segd sgd su vds zgy"),
    (TABLES, "cps cps3 geojson gpkg grd gri irap rmsattr shp ts wlt"),
    (WELLS_OR_TABLES, "parquet"),
];
/// Documents, pictures, scripts, settings and backups, whatever numbers they hold.
const NOT_DATA: &str = "bak bat bmp c cfg cpg dbf doc docx eps err gif htm html ini ipynb jpeg jpg \
    json lock log m md md5 old orig out pdf pgw png ppt pptx prj ps py r rs rst sh sha256 shx svg \
    tfw tif tiff tmp toml xml yaml yml";

const NAME_IT: &str = "name the file itself, to read it or to see what is wrong with it";

fn is_among(list: &str, extension: &str) -> bool {
    list.split(' ').any(|known| known == extension)
}

/// A warning, after the path that it is about, for each thing in these folders that is left out
/// although it may hold data that is `wanted`.
pub fn passed_over(
    paths: &[PathBuf],
    options: &Options,
    wanted: impl Fn(Holds) -> bool,
) -> Vec<(PathBuf, String)> {
    let folders: Vec<&PathBuf> =
        paths.iter().filter(|path| path.is_dir() && options.held(path).is_none()).collect();
    if folders.is_empty() {
        return Vec::new();
    }
    // A file that is also named gets a message of its own.
    let mut told: HashSet<_> = paths.iter().map(|path| resolved(path)).collect();
    let entries = folders.into_iter().flat_map(|path| visible_entries(path).unwrap_or_default());
    let warning = |path: PathBuf| {
        let (kinds, why) = why_left_out(&path, options, &wanted)?;
        (kinds.iter().any(|&kind| wanted(kind)) && told.insert(resolved(&path)))
            .then(|| (path, format!("left out, because {}", why.on_one_line())))
    };
    entries.filter_map(warning).collect()
}

fn why_left_out(
    path: &Path,
    options: &Options,
    wanted: impl Fn(Holds) -> bool,
) -> Option<(Kinds, Error)> {
    let (name, extension) = (file_name(path), extension(path));
    if path.is_dir() {
        let error = path.read_dir().err().filter(|_| name != "lost+found")?;
        return Some((ANY, unreadable(path, &error)));
    }
    if is_not_data(path) {
        return None;
    }
    let by_name = kinds_by_name(path);
    if path.metadata().is_ok_and(|entry| !entry.is_file()) {
        return Some((by_name?, Error::new("it is not a plain file").remedy(NAME_IT)));
    }
    let is_table = is_among("csv tsv", &extension);
    match is_table || is_among(TEXT_EXTENSIONS, &extension) {
        // One that cannot be read is taken for a well, and so is reported wherever wells are wanted.
        true if is_table && wanted(Holds::Wells) => return None,
        true => match table_content(path, options) {
            Some(content) if is_table || content != Content::Other => return None,
            _ => {}
        },
        false if holds(path, options).is_some() => return None,
        false => {}
    }
    let mut head = Vec::new();
    if let Err(error) =
        File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head))
    {
        // With no extension, it may be a link to a folder.
        return Some((by_name.or(extension.is_empty().then_some(ANY))?, unreadable(path, &error)));
    }
    let because = |kinds, cause: &str, remedy| Some((kinds, Error::new(cause).remedy(remedy)));
    if is_among(PACKED, &extension) {
        let kinds = kinds_in_zip(path).or(by_name)?;
        return because(kinds, "it is compressed or an archive", "unpack it");
    }
    if is_among(WORKBOOKS, &extension) {
        return because(WELLS_OR_TABLES, "it is a workbook", "save its sheets as CSV");
    }
    if FOREIGN.iter().any(|(_, list)| is_among(list, &extension)) {
        let cause = format!("Sondeo does not know the .{extension} format");
        return because(by_name?, &cause, "export it as LAS, SEG-Y, CSV or ZMAP+");
    }
    if let Some((kinds, format)) = format_by_bytes(&head) {
        let cause = format!("its name does not show that it is {format}");
        return because(kinds, &cause, "name the file itself");
    }
    let is_binary =
        head.contains(&0) && !head.starts_with(b"\xff\xfe") && !head.starts_with(b"\xfe\xff");
    if !(is_table || is_binary && by_name.is_some() || is_mostly_numbers(&head)) {
        return None;
    }
    match (table_content(path, options), by_name) {
        (None, _) => {
            because(by_name.unwrap_or(WELLS_OR_TABLES), "it cannot be read as a table", NAME_IT)
        }
        (Some(_), Some(_)) => because(TABLES, "its columns do not show what it holds", NAME_IT),
        (Some(content), None) => because(
            if content == Content::Logs { WELLS } else { TABLES },
            "its name does not show that it is a table",
            NAME_IT,
        ),
    }
}

fn is_not_data(path: &Path) -> bool {
    let (name, stem) = (file_name(path), stem(path).to_lowercase());
    // Editors end the name of a backup with a tilde, and Excel starts that of its lock with one.
    is_among(NOT_DATA, &extension(path))
        || name.ends_with('~')
        || name.starts_with("~$")
        || ["readme", "license", "licence", "makefile"].iter().any(|word| stem.starts_with(word))
}

/// What a file of this name may hold; `None` where the name does not suggest data.
fn kinds_by_name(path: &Path) -> Option<Kinds> {
    match extension(path).as_str() {
        _ if is_not_data(path) => None,
        "las" | "dlis" | "dls" | "rmswell" => Some(WELLS),
        _ if is_volume_file(path) => Some(SEISMIC),
        "zmap" | "zmp" | "xyz" | "dev" | "track" | "poi" | "pol" => Some(TABLES),
        "csv" | "tsv" => Some(WELLS_OR_TABLES),
        other if is_among(TEXT_EXTENSIONS, other) || is_among(WORKBOOKS, other) => {
            Some(WELLS_OR_TABLES)
        }
        other if is_among(PACKED, other) => {
            let inner = path.with_extension("");
            (!is_not_data(&inner)).then(|| kinds_by_name(&inner).unwrap_or(ANY))
        }
        other => FOREIGN.iter().find(|(_, list)| is_among(list, other)).map(|(kinds, _)| *kinds),
    }
}

/// What the files in a zip archive may hold, by their names in its central directory.
fn kinds_in_zip(path: &Path) -> Option<Kinds> {
    /// Where an entry has the length of its name, and the name.
    const NAME: [usize; 2] = [28, 46];
    let (mut file, mut tail) = (File::open(path).ok()?, Vec::new());
    let start = file.metadata().ok()?.len().saturating_sub(ZIP_TAIL_BYTES);
    file.seek(SeekFrom::Start(start)).and_then(|_| file.read_to_end(&mut tail)).ok()?;
    let name_at = |at: usize| {
        let entry = tail.get(at..).filter(|entry| entry.starts_with(b"PK\x01\x02"))?;
        let length = u16::from_le_bytes(*entry.get(NAME[0]..)?.first_chunk()?);
        let name = entry.get(NAME[1]..)?.get(..length.into())?;
        Some(PathBuf::from(&*String::from_utf8_lossy(name)))
    };
    let names: Vec<PathBuf> = (0..tail.len()).filter_map(name_at).collect();
    let is_file = |name: &&PathBuf| !name.to_string_lossy().ends_with('/');
    let data = names.iter().filter(is_file).filter(|name| !is_not_data(name));
    let kinds = data.map(|name| kinds_by_name(name).unwrap_or(ANY));
    (extension(path) == "zip" && !names.is_empty())
        .then(|| kinds.reduce(|a, b| if a == b { a } else { ANY }).unwrap_or_default())
}

fn format_by_bytes(head: &[u8]) -> Option<(Kinds, &'static str)> {
    match volume::recognise(head) {
        _ if dlis::looks_like(head) => Some((WELLS, "DLIS")),
        Some(_) => Some((SEISMIC, "seismic")),
        None if las::looks_like(head) => Some((WELLS, "LAS")),
        None => zmap::looks_like(head).then_some((TABLES, "a ZMAP+ grid")),
    }
}

/// Whether most lines of a text are rows of a table, and not prose.
fn is_mostly_numbers(head: &[u8]) -> bool {
    // Without its zero bytes, UTF-16 reads as ASCII.
    let text = String::from_utf8_lossy(head).replace('\0', "");
    let is_row = |line: &&str| {
        let cells = line.split([' ', '\t', ',', ';', '|']).filter(|cell| !cell.is_empty());
        // A numbered paragraph starts with a number that ends in a full stop.
        let numbers = cells.clone().enumerate().filter(|(place, cell)| {
            cell.parse::<f64>().is_ok() && !(*place == 0 && cell.ends_with('.'))
        });
        4 * numbers.count() >= cells.count().max(1)
    };
    let lines = text.split(['\n', '\r']).map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '!']));
    let rows = lines.clone().filter(is_row).count();
    rows >= 2 && 2 * rows >= lines.count()
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    if let Ok(target) = path.read_link()
        && error.kind() != io::ErrorKind::PermissionDenied
    {
        return Error::new(format!("it is a broken link to {}", target.display()))
            .remedy("mend the link, or remove it");
    }
    let described = cannot_read(path, error);
    described.advice().into_iter().fold(Error::new(described.cause()), Error::remedy)
}
