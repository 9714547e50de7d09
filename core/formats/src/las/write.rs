//! The LAS 2.0 writer.

mod fields;
mod range;

use std::borrow::Cow;
use std::io::{BufWriter, Result, Write};

use sondeo_model::{Curve, HeaderItem, Well};

use super::{item, measurements, origins};

/// Columns are padded to at most this many characters, so one long text does not widen every line.
const MAX_PADDED_WIDTH: usize = 48;

/// Writes the well as unwrapped LAS 2.0, each number in the fewest digits that read back exactly.
///
/// STRT, STOP, STEP and NULL are worked out from the curves. Characters that would break the file's
/// structure are replaced. Fails only if `out` does.
pub fn write(well: &Well, out: &mut dyn Write) -> Result<()> {
    let null = range::null(well);
    let names =
        crate::names::distinct(well.curves().iter().map(|c| fields::name(&c.name)).collect());
    let header = header(well, &names, &null);
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let mut texts = well.curves().iter().filter_map(Curve::texts).flatten();
    if !header.is_ascii() || texts.any(|text| !text.is_ascii()) {
        // The byte-order mark gets a separate line, so that older readers still find ~Version.
        out.write_all("\u{feff}# UTF-8\n".as_bytes())?;
    }
    out.write_all(header.as_bytes())?;
    write_rows(well, &names, &null, &mut out)?;
    out.flush()
}

fn header(well: &Well, names: &[String], null: &str) -> String {
    let version = [
        HeaderItem::new("VERS", "", "2.0", "CWLS Log ASCII Standard"),
        HeaderItem::new("WRAP", "", "NO", "One line a row"),
    ];
    let is_well = |item: &HeaderItem| fields::name(&item.name).eq_ignore_ascii_case("WELL");
    let mut well_items = range::items(well, null);
    let described = well.headers.well.iter().find(|item| is_well(item));
    let description = described.map_or("Well name", |item| &item.description);
    well_items.push(HeaderItem::new("WELL", "", &well.name, description));
    let others = well.headers.well.iter().filter(|i| !is_well(i) && !item::is_range(i.name.trim()));
    well_items.extend(others.map(rename_if_reserved));
    let curves: Vec<HeaderItem> = (well.curves().iter().zip(names))
        .map(|(c, name)| {
            HeaderItem::new(name, &c.unit, c.api_code.replace(':', ";"), &c.description)
        })
        .collect();
    let parameters: Vec<_> = well.headers.parameters.iter().map(rename_if_reserved).collect();

    let mut text = section("Version", &version) + &section("Well", &well_items);
    text += &section("Curve", &curves);
    if !parameters.is_empty() {
        text += &section("Parameter", &parameters);
    }
    let notes = [
        well.headers.notes.clone(),
        origins::lines(well.curves(), names),
        measurements::lines(well, names),
    ]
    .concat();
    if !notes.is_empty() {
        text += "~Other Information\n";
        for line in notes.iter().flat_map(|note| note.lines()) {
            text += &(fields::note(line) + "\n");
        }
    }
    text
}

/// Prefixes `SOURCE_` to an item such as NULL or WRAP, which readers would obey in any section.
fn rename_if_reserved(item: &HeaderItem) -> HeaderItem {
    let mut item = item.clone();
    let name = fields::name(&item.name);
    if ["VERS", "WRAP", "DLM", "NULL"].iter().any(|known| name.eq_ignore_ascii_case(known)) {
        item.name = format!("SOURCE_{name}");
    }
    item
}

fn section(title: &str, items: &[HeaderItem]) -> String {
    let lines: Vec<[String; 4]> = items.iter().map(fields::of_item).collect();
    let [names, units, values] = [0, 1, 2].map(|field| {
        let widths = lines.iter().map(|line| line[field].chars().count());
        widths.filter(|&width| width <= MAX_PADDED_WIDTH).max().unwrap_or(0)
    });
    let mut text = format!("~{title} Information\n");
    for [name, unit, value, description] in &lines {
        text +=
            format!(" {name:names$} .{unit:units$}  {value:values$} : {description}").trim_end();
        text.push('\n');
    }
    text
}

fn write_rows(well: &Well, names: &[String], null: &str, out: &mut impl Write) -> Result<()> {
    let mut digits = zmij::Buffer::new();
    // A null in the index would read back as a depth.
    let missing = |column: usize| if column == 0 { "NaN" } else { null };
    let mut widths = Vec::new();
    out.write_all(b"~A")?;
    for (column, (curve, name)) in well.curves().iter().zip(names).enumerate() {
        let lengths =
            (0..well.rows()).map(|row| cell(curve, row, missing(column), &mut digits).len());
        let width = lengths.fold(name.len(), usize::max).min(MAX_PADDED_WIDTH);
        write!(out, " {name:>width$}")?;
        widths.push(width + if column == 0 { "~A".len() } else { 0 });
    }
    let mut line = Vec::new();
    for row in 0..well.rows() {
        line.clear();
        line.push(b'\n');
        for (column, (curve, width)) in well.curves().iter().zip(&widths).enumerate() {
            let cell = cell(curve, row, missing(column), &mut digits);
            let length = if curve.texts().is_some() { cell.chars().count() } else { cell.len() };
            line.resize(line.len() + 1 + width.saturating_sub(length), b' ');
            line.extend_from_slice(cell.as_bytes());
        }
        out.write_all(&line)?;
    }
    out.write_all(b"\n")
}

fn cell<'a>(
    curve: &'a Curve,
    row: usize,
    missing: &'a str,
    digits: &'a mut zmij::Buffer,
) -> Cow<'a, str> {
    match (curve.numbers(), curve.texts()) {
        (Some(numbers), _) if numbers[row].is_finite() => digits.format_finite(numbers[row]).into(),
        (_, Some(texts)) => fields::cell(&texts[row]),
        _ => missing.into(),
    }
}
