//! Reads the header: the `~Version`, `~Well`, `~Curve`, `~Parameter` and `~Other` sections.

use sondeo_model::{Error, HeaderItem, Headers, Result, standard_unit};

use super::cells::Delimiter;
use super::item::{self, Layout};
use super::sections::{Kind, Section};
use super::tables::Table;
use super::{MAX_CURVES, TRUNCATED_REMEDY, number};
use crate::warnings::{Warnings, excerpt};

/// Labels that show on which side of the colon a `~Well` section keeps its values.
const LABELS: [&str; 7] =
    ["WELL", "WELL NAME", "COMPANY", "COMPANY NAME", "FIELD", "FIELD NAME", "LOCATION"];

pub(super) struct Header {
    /// The items and notes that are passed on to the well.
    pub(super) items: Headers,
    pub(super) curves: Vec<CurveDefinition>,
    pub(super) null: Option<f64>,
    pub(super) wrapped: bool,
    pub(super) delimiter: Delimiter,
}

/// A line of the `~Curve` section.
#[derive(Clone, Default)]
pub(super) struct CurveDefinition {
    pub(super) item: HeaderItem,
    pub(super) line: usize,
    /// Whether LAS 3.0's `{S}` marks the curve as text.
    pub(super) is_text: bool,
    /// Whether the line has no dot or colon, and so is a curve only if the data needs one.
    pub(super) lacks_dot: bool,
}

impl Header {
    /// Reads the table's header. Fails if it lists no curves, or more than [`MAX_CURVES`].
    pub(super) fn read(table: &Table, warnings: &mut Warnings) -> Result<Self> {
        let sections_of = |kind| table.well.iter().filter(move |section| section.kind == kind);
        let settings =
            parse_items(sections_of(Kind::Version), Layout::ValueFirst, &mut Warnings::default());
        let setting = |name: &str| {
            let found = settings.iter().find(|item| item.name.eq_ignore_ascii_case(name));
            found.map(|item| item.value.to_ascii_uppercase()).unwrap_or_default()
        };
        let version = number::lenient(&setting("VERS"));
        let mut items = Headers::default();
        items.well = parse_items(
            sections_of(Kind::Well),
            well_layout(sections_of(Kind::Well), version, warnings),
            warnings,
        );
        items.parameters =
            parse_items(table.parameters.iter().copied(), Layout::ValueFirst, warnings);
        items.notes = notes(table.well, warnings);
        Ok(Self {
            curves: parse_curves(table.curves, version.is_some_and(|v| v >= 3.0), warnings)?,
            null: items.item("NULL").and_then(|item| number::lenient(&item.value)),
            wrapped: setting("WRAP").starts_with('Y'),
            delimiter: Delimiter::named(&setting("DLM")),
            items,
        })
    }

    pub(super) fn well_name(&self) -> String {
        let item = ["WELL", "UWI", "API"].iter().find_map(|name| self.items.item(name));
        item.map(|item| item.value.clone()).unwrap_or_default()
    }

    /// Returns the value of an item such as STRT, or `None` if it is absent, text or the null.
    pub(super) fn number(&self, name: &str) -> Option<f64> {
        number::lenient(&self.items.item(name)?.value).filter(|&value| Some(value) != self.null)
    }
}

fn parse_items<'a>(
    sections: impl Iterator<Item = &'a Section<'a>>,
    layout: Layout,
    warnings: &mut Warnings,
) -> Vec<HeaderItem> {
    let parsed = |(number, line): (usize, &str)| {
        let item = item::parse(line, layout);
        if item.is_none() {
            warn_skipped_line(number, line, warnings);
        }
        item
    };
    sections.flat_map(Section::lines).filter_map(parsed).collect()
}

pub(super) fn warn_skipped_line(number: usize, line: &str, warnings: &mut Warnings) {
    warnings.add_one_of("header lines were passed over", || {
        format!("line {number}: {} is not a header item and was passed over", excerpt(line.trim()))
    });
}

/// Detects the layout of `~Well`. Many files use the other version's, so the labels outweigh VERS.
fn well_layout<'a>(
    sections: impl Iterator<Item = &'a Section<'a>>,
    version: Option<f64>,
    warnings: &mut Warnings,
) -> Layout {
    let items = parse_items(sections, Layout::ValueFirst, &mut Warnings::default());
    let is_label = |text: &str| LABELS.iter().any(|label| text.eq_ignore_ascii_case(label));
    let labels_before = items.iter().filter(|item| is_label(&item.value)).count();
    let labels_after = items.iter().filter(|item| is_label(&item.description)).count();
    let is_version_1 = version.is_some_and(|version| version < 2.0);
    let values_last = match version {
        None => labels_before > labels_after,
        Some(_) if is_version_1 => labels_before >= labels_after,
        Some(_) => labels_before > 2 && labels_after == 0,
    };
    if values_last != is_version_1 {
        let side = if values_last { "after" } else { "before" };
        warnings.add(format!("by its labels, ~Well has its values {side} the colon; read so"));
    }
    if values_last { Layout::ValueLast } else { Layout::ValueFirst }
}

/// Collects the lines of `~Other`, and of any non-standard section together with its title.
fn notes(sections: &[Section], warnings: &mut Warnings) -> Vec<String> {
    let mut notes = Vec::new();
    for section in sections.iter().filter(|s| matches!(s.kind, Kind::Notes | Kind::Unknown)) {
        if section.kind == Kind::Unknown {
            notes.push(format!("[{}]", section.title));
            if section.starts_with_numbers() {
                warnings.add_one_of("sections of numbers were kept as notes", || {
                    let (line, title) = (section.title_line, excerpt(section.title));
                    format!("line {line}: the numbers under {title} were kept as notes, not data")
                });
            }
        }
        notes.extend(section.lines().map(|(_, line)| line.trim_end().to_owned()));
    }
    notes
}

fn parse_curves(
    section: &Section,
    has_formats: bool,
    warnings: &mut Warnings,
) -> Result<Vec<CurveDefinition>> {
    let mut curves = Vec::new();
    for (line, text) in section.lines() {
        if curves.len() == MAX_CURVES {
            return Err(too_many_curves(line));
        }
        let parsed = item::parse(text, Layout::Curve);
        let lacks_dot = parsed.is_none();
        let mut item = parsed.unwrap_or_else(|| HeaderItem::new(text.trim(), "", "", ""));
        if item.unit.is_empty() && standard_unit(&item.value).is_some_and(|unit| !unit.is_empty()) {
            item.unit = std::mem::take(&mut item.value);
            warnings.add_one_of("units stand apart from their dots", || {
                format!("line {line}: {} was taken as the unit of {}", item.unit, item.name)
            });
        }
        let is_text = has_formats && item.description.contains("{S}");
        curves.push(CurveDefinition { item, line, is_text, lacks_dot });
    }
    match curves.is_empty() {
        true => Err(Error::new("the section lists no curves")
            .at_line(section.title_line)
            .remedy(TRUNCATED_REMEDY)),
        false => Ok(curves),
    }
}

pub(super) fn too_many_curves(line: usize) -> Error {
    Error::new(format!("the table has more than {MAX_CURVES} curves"))
        .at_line(line)
        .remedy("export fewer curves to a file")
}
