//! Opening a file of any format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use sondeo_formats::delimited::{self, Content, Sheet};
use sondeo_formats::volume::{self, VolumeFile};
use sondeo_formats::{Loaded, dlis, las, rms_well, zmap};
use sondeo_model::{Aliases, Error, Result, Table, Well, WellId};

use super::{measurements, size, table_units};
use crate::data::memory::Data;
use crate::data::options::{FlagGroup, Options};
use crate::data::paths::{cannot_read, extension, file_name, stem};
use crate::data::record::Facts;
use crate::data::watch::Watched;

/// Enough to tell the formats apart.
const HEAD_BYTES: u64 = 4096;

/// What is in a file.
#[non_exhaustive]
pub enum Contents {
    /// One well or many, or the frames of a DLIS file.
    Wells(Vec<Part>),
    /// A table, with the standard columns for its content.
    Table(Content, Table),
    /// Seismic traces as [`open`](crate::open) gives them, which stay on disk.
    Seismic(Box<crate::compat::SeismicReader>),
    /// Seismic traces in any format, which stay on disk.
    #[doc(hidden)]
    Volume(Box<dyn VolumeFile>),
}

/// A well, and which part of its file it is.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Part {
    /// The well.
    pub well: Well,
    /// What `--well` picks it by, where the file holds several: its name, or its DLIS frame.
    pub label: Option<String>,
}

impl Part {
    /// Names the well in an error, where its file holds several.
    pub fn locate(&self, error: Error) -> Error {
        match &self.label {
            Some(label) => error.at(format!("well {label}")),
            None => error,
        }
    }
}

enum Format {
    Las,
    Dlis,
    RmsWell,
    Volume(&'static volume::Format),
    Table,
}

/// A file whose first bytes have been read. It may be a pipe, which cannot be read twice.
pub(super) struct Opened<'a> {
    path: &'a Path,
    file: File,
    head: Vec<u8>,
    watched: Watched,
}

impl<'a> Opened<'a> {
    pub(super) fn new(path: &'a Path) -> Result<Self> {
        let (mut head, watched) = (Vec::new(), Watched::new(path));
        let file = File::open(path)
            .and_then(|file| (&file).take(HEAD_BYTES).read_to_end(&mut head).map(|_| file));
        Ok(Self { path, file: file.map_err(|error| cannot_read(path, &error))?, head, watched })
    }

    pub(super) fn into_bytes(self) -> Result<Vec<u8>> {
        let limit = match self.format() {
            Ok(Format::Las) => size::LAS,
            Ok(Format::Dlis) => size::DLIS,
            _ => size::TABLE,
        };
        let Self { path, file, head: mut bytes, watched } = self;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        limit.check(&file, length).map_err(|error| error.in_file(path))?;
        bytes
            .try_reserve(length as usize)
            .map_err(std::io::Error::from)
            .and_then(|()| file.take(limit.bytes()).read_to_end(&mut bytes))
            .map_err(|error| cannot_read(path, &error))?;
        watched.require_unchanged()?;
        if bytes.len() as u64 > limit.bytes() {
            Err(limit.exceeded().in_file(path))
        } else {
            Ok(bytes)
        }
    }

    /// What the bytes show comes first; the name decides only whose error a damaged file gets.
    fn format(&self) -> Result<Format> {
        if self.head.is_empty() {
            return Err(Error::new("the file is empty").remedy("copy or export it again"));
        }
        let packed = [
            (&b"PK\x03\x04"[..], "a spreadsheet or a zip archive"),
            (b"\xd0\xcf\x11\xe0", "a spreadsheet"),
            (b"\x1f\x8b", "compressed"),
        ];
        if let Some((_, what)) = packed.iter().find(|(magic, _)| self.head.starts_with(magic)) {
            return Err(
                Error::new(format!("the file is {what}")).remedy("unpack it, or save it as CSV")
            );
        }
        let extension = extension(self.path);
        Ok(match (volume::recognise(&self.head), extension.as_str()) {
            _ if dlis::looks_like(&self.head) => Format::Dlis,
            (Some(format), _) => Format::Volume(format),
            _ if las::looks_like(&self.head) => Format::Las,
            _ if rms_well::looks_like(&self.head) => Format::RmsWell,
            (_, "las") => Format::Las,
            (_, "dlis" | "dls" | "lis") => Format::Dlis,
            _ => volume::format_of(&extension).map_or(Format::Table, Format::Volume),
        })
    }
}

/// Reads a file, telling its format from its first bytes.
pub fn read_file(path: &Path, options: &Options, aliases: &Aliases) -> Result<Loaded<Contents>> {
    read_contents(path, options, aliases).map_err(|error| error.in_file(path))
}

/// The wells in a file; an error where it holds something else. A table of no known kind is logs.
pub fn read_wells(path: &Path, options: &Options, aliases: &Aliases) -> Result<Loaded<Vec<Part>>> {
    let Loaded { value, warnings, .. } = read_file(path, options, aliases)?;
    let other = match value {
        Contents::Wells(parts) => return Ok(Loaded::new(parts, warnings)),
        Contents::Table(Content::Other, _) if options.content.is_none() => {
            let mut as_logs = options.clone();
            as_logs.content = Some(Content::Logs);
            return read_wells(path, &as_logs, aliases);
        }
        Contents::Table(content, _) => {
            Error::new(format!("its columns look like {}, not logs", content.name()))
                .remedy("if they are logs, add --as logs")
        }
        Contents::Seismic(_) | Contents::Volume(_) => {
            Error::new("it holds seismic traces, not a well")
        }
    };
    Err(other.in_file(path))
}

fn read_contents(path: &Path, options: &Options, aliases: &Aliases) -> Result<Loaded<Contents>> {
    let single = |well| Contents::Wells(vec![Part { well, label: None }]);
    let mut contents = match options.held(path) {
        Some(Data::Well(well)) => Loaded::new(single(Well::clone(well)), Vec::new()),
        Some(other) => sheet_contents(held_sheet(other, options)?, path, options, aliases)?,
        None => {
            let opened = Opened::new(path)?;
            match opened.format()? {
                Format::Volume(format) => {
                    options.ledger.mark_group(FlagGroup::Seismic);
                    let volume = (format.open)(opened.file, &options.volume)?;
                    Loaded::new(Contents::Volume(volume.value), volume.warnings)
                }
                Format::Las => {
                    options.ledger.mark(&["table", "null"]);
                    let (bytes, table) = (opened.into_bytes()?, options.las_table.as_deref());
                    let read = las::read_with(&bytes, table, options.null())?;
                    Loaded::new(single(read.value), read.warnings)
                }
                Format::Dlis => {
                    options.ledger.mark(&["logical-file", "frame", "channels", "null"]);
                    let read = dlis::read(&opened.into_bytes()?, &options.dlis)?;
                    Loaded::new(Contents::Wells(frames(read.value)), read.warnings)
                }
                Format::RmsWell => {
                    let Loaded { value: well, mut warnings, .. } =
                        rms_well::read(&opened.into_bytes()?)?;
                    let stated = Table::new(options.with_units(well.curves()))?;
                    let curves = table_units::inferred(&stated, aliases, &mut warnings)?;
                    Loaded::new(single(well.with_curves(curves.into())?), warnings)
                }
                Format::Table => {
                    // The file's bytes are freed before its columns are copied into wells.
                    let is_grid = zmap::looks_like(&opened.head);
                    let mut read = sheet(&opened.into_bytes()?, path, options)?;
                    // Scripts rely on the bare `x` and `y` of a converted grid, which mean metres.
                    read.value.0.comments.retain(|title| !is_grid || title != "XY units: m");
                    sheet_contents(read, path, options, aliases)?
                }
            }
        }
    };
    if let Contents::Wells(parts) = &mut contents.value {
        let is_core =
            options.las_table.as_ref().is_some_and(|name| name.to_lowercase().starts_with("core"));
        for Part { well, .. } in parts.iter_mut() {
            *well = well.with_curves(options.with_units(well.curves()))?;
            *well = measurements::stated(well, aliases, is_core)?;
            if well.name.is_empty() {
                well.name = stem(path);
            }
        }
        *parts = chosen(std::mem::take(parts), path, options)?;
    }
    Ok(contents)
}

/// A table as wells if it holds logs or core, and otherwise with the standard columns for its content.
fn sheet_contents(
    read: Loaded<(Sheet, Facts)>,
    path: &Path,
    options: &Options,
    aliases: &Aliases,
) -> Result<Loaded<Contents>> {
    let Loaded { value: (mut sheet, facts), mut warnings, .. } = read;
    options.ledger.mark(&["as"]);
    let content = options.content.unwrap_or_else(|| delimited::content(&sheet, &file_name(path)));
    // The other kinds of table say what they took their unnamed columns for.
    if !sheet.has_header
        && options.for_table(path).columns.is_empty()
        && matches!(content, Content::Logs | Content::Core | Content::Other)
    {
        warnings.push("the table has no header; name every column with --columns A,B,C".to_owned());
    }
    if !matches!(content, Content::Logs | Content::Core) {
        let table = match content {
            Content::Tops => {
                options.ledger.mark(&["interpreter"]);
                delimited::zone_table(&sheet, &options.interpreters)?
            }
            _ => delimited::standard_with_all_horizons(&sheet, content)?,
        };
        return Ok(Loaded::new(
            Contents::Table(content, table.value),
            [warnings, table.warnings].concat(),
        ));
    }
    sheet.table = table_units::inferred(&sheet.table, aliases, &mut warnings)?;
    let wells = delimited::wells(&sheet)?;
    let several = wells.value.len() > 1;
    let parts = wells.value.into_iter().map(|mut well| {
        facts.restore_well(&mut well);
        if content == Content::Core {
            well = measurements::stated(&well, aliases, true)?;
        }
        Ok(Part { label: several.then(|| well.name.clone()), well })
    });
    Ok(Loaded::new(
        Contents::Wells(parts.collect::<Result<_>>()?),
        [warnings, wells.warnings].concat(),
    ))
}

fn held_sheet(data: &Data, options: &Options) -> Result<Loaded<(Sheet, Facts)>> {
    let columns = match data {
        Data::Table(table) => table.columns(),
        Data::Well(well) => well.curves(),
        _ => return Err(Error::new("it holds neither a well nor a table")),
    };
    let sheet = Sheet::of_numbers(Table::new(options.with_units(columns))?);
    Ok(Loaded::new((sheet, Facts::default()), Vec::new()))
}

fn frames(frames: Vec<dlis::Frame>) -> Vec<Part> {
    let (several, several_files) =
        (frames.len() > 1, frames.iter().any(|frame| frame.logical_file != frames[0].logical_file));
    let label = |frame: &dlis::Frame| {
        if several_files {
            format!("{}:{}", frame.logical_file, frame.name)
        } else {
            frame.name.clone()
        }
    };
    frames
        .into_iter()
        .map(|frame| Part { label: several.then(|| label(&frame)), well: frame.well })
        .collect()
}

/// The parts that `--well` names.
fn chosen(parts: Vec<Part>, path: &Path, options: &Options) -> Result<Vec<Part>> {
    let is_named = |part: &Part| {
        let ids = [WellId::named(part.label.clone().unwrap_or_else(|| stem(path))), part.well.id()];
        let names = options.wells.iter().filter(|typed| ids.iter().any(|id| id.answers_to(typed)));
        names.map(|typed| options.ledger.mark_item("well", typed)).count() > 0
    };
    let (named, others): (Vec<Part>, Vec<Part>) =
        parts.into_iter().partition(|part| options.wells.is_empty() || is_named(part));
    if named.is_empty() {
        let found: Vec<&str> =
            others.iter().map(|part| part.label.as_deref().unwrap_or(&part.well.name)).collect();
        return Err(match found.is_empty() {
            true => Error::new("it holds no logs"),
            false => Error::new(format!("it holds no well {}", options.wells.join(" or "))).remedy(
                format!(
                    "pick one of {}, as in {}",
                    found.join(", "),
                    delimited::flag("well", found[0])
                ),
            ),
        });
    }
    Ok(named)
}

/// A table as its file has it, with the units that `--unit` gives.
pub(crate) fn read_sheet(path: &Path, options: &Options) -> Result<Loaded<Sheet>> {
    read_side_sheet(path, options, Content::Other)
}

/// The same, and of a LAS file the section that holds `content`.
pub(crate) fn read_side_sheet(
    path: &Path,
    options: &Options,
    content: Content,
) -> Result<Loaded<Sheet>> {
    let alone = |read: Loaded<(Sheet, Facts)>| {
        let (mut sheet, facts) = read.value;
        // The record stands in for the header that CSV has no room for.
        sheet.comments.extend(facts.well_name().map(|name| format!("Well name: {name}")));
        Loaded::new(sheet, read.warnings)
    };
    let read = match options.held(path) {
        Some(data) => held_sheet(data, options).map(alone),
        None => Opened::new(path).and_then(|opened| match opened.format()? {
            Format::Las if las::looks_like(&opened.head) => {
                let (bytes, for_table) = (opened.into_bytes()?, options.for_table(path));
                delimited::sheet_of_las(&bytes, content, &for_table, |all| options.with_units(all))
            }
            Format::RmsWell => {
                let well = rms_well::read(&opened.into_bytes()?)?;
                let table = Table::new(options.with_units(well.value.curves()))?;
                let mut sheet = Sheet::of_numbers(table);
                sheet.comments.push(format!("Well: {}", well.value.name));
                Ok(Loaded::new(sheet, well.warnings))
            }
            _ => sheet(&opened.into_bytes()?, path, options).map(alone),
        }),
    };
    read.map_err(|error| error.in_file(path))
}

/// A table, and the facts in the record beside it.
fn sheet(bytes: &[u8], path: &Path, options: &Options) -> Result<Loaded<(Sheet, Facts)>> {
    let Loaded { value: mut sheet, mut warnings, .. } = match zmap::looks_like(bytes) {
        true => {
            let mut sheet = Sheet::of_numbers(zmap::read(bytes)?);
            sheet.comments = zmap::titles(bytes);
            Loaded::new(sheet, Vec::new())
        }
        false => delimited::read(bytes, &options.for_table(path))?,
    };
    let facts = Facts::of_file(path, bytes, &mut warnings);
    let columns = options.with_units(sheet.table.columns());
    sheet.table = Table::new(columns.iter().map(|column| facts.restore_column(column)).collect())?;
    Ok(Loaded::new((sheet, facts), warnings))
}
