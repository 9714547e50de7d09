//! Groups records into logical files, each with its metadata and its frame data.

use std::collections::HashMap;

use sondeo_model::{Error, HeaderItem, Headers, Result};

use super::budget::{Budget, ITEM_BYTES};
use super::codes::Code;
use super::cursor::{Cursor, ObjectName, one_line};
use super::headers::{self, LongName};
use super::notes::Notes;
use super::records::Record;
use super::sets::{Object, Role, Set};
use super::{damage_at, names};

/// A record of frame data, after the frame's name.
pub(super) struct Data<'a> {
    pub(super) offset: usize,
    pub(super) rows: Cursor<'a>,
}

pub(super) struct Channel<'a> {
    pub(super) long_name: LongName<'a>,
    pub(super) unit: String,
    pub(super) code: Option<Code>,
    /// The number of values in one row, or `None` if the dimensions are invalid.
    pub(super) elements: Option<usize>,
    /// Whether it is defined twice, in ways that would change its values.
    pub(super) is_ambiguous: bool,
}

pub(super) struct FrameType<'a> {
    pub(super) obname: ObjectName<'a>,
    pub(super) offset: usize,
    pub(super) channels: Vec<ObjectName<'a>>,
    pub(super) has_index: bool,
    pub(super) is_ambiguous: bool,
}

/// Objects of one type, in the file's order.
pub(super) struct Catalogue<'a, T> {
    pub(super) all: Vec<T>,
    indices: HashMap<ObjectName<'a>, usize>,
}

impl<T> Default for Catalogue<'_, T> {
    fn default() -> Self {
        Self { all: Vec::new(), indices: HashMap::new() }
    }
}

impl<'a, T> Catalogue<'a, T> {
    pub(super) fn get(&self, obname: ObjectName<'a>) -> Option<&T> {
        self.indices.get(&obname).map(|&index| &self.all[index])
    }

    /// Adds an object. If it is already defined, returns the definition in force and the other one.
    fn define(&mut self, obname: ObjectName<'a>, mut new: T, role: Role) -> Option<(&mut T, T)> {
        let index = *self.indices.entry(obname).or_insert(self.all.len());
        if index == self.all.len() {
            self.all.push(new);
            return None;
        }
        if role == Role::Replacement {
            std::mem::swap(&mut self.all[index], &mut new);
        }
        Some((&mut self.all[index], new))
    }
}

#[derive(Default)]
pub(super) struct LogicalFile<'a> {
    pub(super) number: usize,
    pub(super) channels: Catalogue<'a, Channel<'a>>,
    pub(super) frames: Catalogue<'a, FrameType<'a>>,
    pub(super) data: HashMap<ObjectName<'a>, Vec<Data<'a>>>,
    pub(super) headers: Headers,
    pub(super) header_bytes: usize,
    origins: Catalogue<'a, Vec<HeaderItem>>,
    parameters: Catalogue<'a, (HeaderItem, LongName<'a>)>,
    long_names: Catalogue<'a, String>,
}

/// Reads the `wanted` logical file, or else all that have frames. Fails if it does not exist, or a
/// CHANNEL or FRAME set is damaged.
pub(super) fn read_all<'a>(
    records: &'a [Record],
    wanted: Option<usize>,
    budget: &mut Budget,
    notes: &mut Notes,
) -> Result<Vec<LogicalFile<'a>>> {
    let is_header = |record: &Record| {
        let set = Set::open(&record.body).filter(|_| record.is_set());
        set.is_some_and(|set| set.kind == b"FILE-HEADER" && set.role == Role::Original)
    };
    let (mut files, mut count) = (Vec::new(), 0);
    for records in records.chunk_by(|_, next| !is_header(next)) {
        count += 1;
        if wanted.is_none_or(|number| number == count) {
            let file = LogicalFile::read(count, records, budget, notes)?;
            files.extend((!file.frames.all.is_empty()).then_some(file));
        }
    }
    match wanted {
        Some(number) if number > count && count > 0 => {
            Err(Error::new(format!("there is no logical file {number}; the file has {count}"))
                .remedy(format!("--logical-file with a number from 1 to {count}")))
        }
        _ => Ok(files),
    }
}

impl<'a> LogicalFile<'a> {
    fn read(
        number: usize,
        records: &'a [Record],
        budget: &mut Budget,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut file = Self { number, ..Self::default() };
        let mut first_data = Vec::new();
        for record in records {
            let offset = record.offset;
            if record.is_set() {
                file.add_set(record, budget, notes)?;
            } else if record.is_frame_data() {
                let mut rows = Cursor(&record.body);
                let frame = rows.obname();
                let frame = frame.ok_or_else(|| damage_at(offset, "frame data names no frame"))?;
                let data = file.data.entry(frame).or_default();
                first_data.extend(data.is_empty().then_some((frame, offset)));
                data.push(Data { offset, rows });
            }
        }
        for (frame, offset) in first_data {
            if file.frames.get(frame).is_none() {
                let frame = frame.qualified();
                let warning =
                    format!("byte {offset}: the frame {frame} has data but no description");
                notes.add("frames have no description", format!("{warning}; it was left out"));
            }
        }
        file.build_headers(records[0].offset, budget)?;
        Ok(file)
    }

    pub(super) fn description<'s>(&'s self, long_name: &'s LongName<'a>) -> &'s str {
        let long_name_text = long_name.object.and_then(|obname| self.long_names.get(obname));
        long_name_text.filter(|text| !text.is_empty()).unwrap_or(&long_name.text)
    }

    fn add_set(
        &mut self,
        record: &'a Record,
        budget: &mut Budget,
        notes: &mut Notes,
    ) -> Result<()> {
        const KIND: &str = "sets were passed over";
        let offset = record.offset;
        let Some(set) = Set::open(&record.body) else {
            notes.add(KIND, format!("byte {offset}: a set with no heading was passed over"));
            return Ok(());
        };
        let add = match set.kind {
            b"CHANNEL" => Self::add_channel,
            b"FRAME" => Self::add_frame,
            b"ORIGIN" | b"PARAMETER" | b"LONG-NAME" => Self::add_header_object,
            b"UPDATE" => {
                notes.add(KIND, format!("byte {offset}: an UPDATE set was not applied"));
                return Ok(());
            }
            _ => return Ok(()),
        };
        let mut within_budget = Ok(());
        let parsed = set.objects(|object| {
            within_budget = budget.spend(ITEM_BYTES + add(self, object, &set, offset), offset);
            within_budget.is_ok()
        });
        if let Err(cause) = parsed {
            let cause = format!("the {} set {cause}", one_line(set.kind));
            if matches!(set.kind, b"CHANNEL" | b"FRAME") && set.role != Role::Redundant {
                return Err(damage_at(offset, cause));
            }
            notes.add(KIND, format!("byte {offset}: {cause}; the rest of it was passed over"));
        }
        within_budget
    }

    /// Whether a second, different definition makes it ambiguous which one the data follow.
    fn conflicts(&self, role: Role) -> bool {
        role != Role::Replacement || !self.data.is_empty()
    }

    /// Adds a channel. Returns its size in bytes for the budget, as the other `add_` methods do.
    fn add_channel(&mut self, object: &Object<'a, '_>, set: &Set, _: usize) -> usize {
        let code = object.get("REPRESENTATION-CODE").filter(|code| code.count == 1);
        let dimensions = object.get("DIMENSION");
        let channel = Channel {
            long_name: LongName::of(object),
            unit: object.text("UNITS"),
            code: code.and_then(|code| Code::from_number(code.counts()?.pop()?)),
            elements: dimensions.map_or(Some(1), |sizes| {
                sizes.counts()?.into_iter().try_fold(1, usize::checked_mul)
            }),
            is_ambiguous: false,
        };
        let dimension_bytes = dimensions.map_or(0, |sizes| sizes.count * size_of::<usize>());
        let bytes = channel.long_name.text.len() + channel.unit.len() + dimension_bytes;
        let conflicts = self.conflicts(set.role);
        if let Some((kept, other)) = self.channels.define(object.obname, channel, set.role) {
            let differs =
                (kept.code, kept.elements, &kept.unit) != (other.code, other.elements, &other.unit);
            kept.is_ambiguous |= other.is_ambiguous || (differs && conflicts);
        }
        bytes
    }

    fn add_frame(&mut self, object: &Object<'a, '_>, set: &Set, offset: usize) -> usize {
        let frame = FrameType {
            obname: object.obname,
            offset,
            channels: object.get("CHANNELS").and_then(|all| all.obnames()).unwrap_or_default(),
            has_index: !object.text("INDEX-TYPE").is_empty(),
            is_ambiguous: false,
        };
        let bytes = size_of_val(frame.channels.as_slice());
        let conflicts = self.conflicts(set.role);
        if let Some((kept, other)) = self.frames.define(object.obname, frame, set.role) {
            kept.is_ambiguous |=
                other.is_ambiguous || (kept.channels != other.channels && conflicts);
        }
        bytes
    }

    fn add_header_object(&mut self, object: &Object<'a, '_>, set: &Set, _: usize) -> usize {
        let bytes;
        if set.kind == b"ORIGIN" {
            let items = headers::origin_items(object);
            bytes = items.iter().map(headers::size_bytes).sum();
            self.origins.define(object.obname, items, set.role);
        } else if set.kind == b"PARAMETER" {
            let (item, long_name) = (headers::parameter(object), LongName::of(object));
            bytes = headers::size_bytes(&item) + long_name.text.len();
            self.parameters.define(object.obname, (item, long_name), set.role);
        } else {
            let text = headers::long_name_text(object);
            bytes = text.len();
            self.long_names.define(object.obname, text, set.role);
        }
        bytes
    }

    /// Builds the well's headers from the parameters and the first, defining origin.
    fn build_headers(&mut self, offset: usize, budget: &mut Budget) -> Result<()> {
        self.headers.well = self.origins.all.first().cloned().unwrap_or_default();
        for (mut item, long_name) in std::mem::take(&mut self.parameters).all {
            if !item.value.is_empty() {
                item.description = self.description(&long_name).to_owned();
                budget.spend(item.description.len(), offset)?;
                self.headers.parameters.push(item);
            }
        }
        names::make_distinct(self.headers.parameters.iter_mut().map(|item| &mut item.name));
        let items = self.headers.well.iter().chain(&self.headers.parameters);
        self.header_bytes = items.map(headers::size_bytes).sum();
        Ok(())
    }
}
