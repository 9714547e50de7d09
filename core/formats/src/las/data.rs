//! Reads a data section into curves, by the fast path if it is regular and cell by cell otherwise.

use sondeo_model::{Curve, Error, Result};

use super::cells::{Delimiter, end_in};
use super::columns::Column;
use super::header::{self, CurveDefinition, Header};
use super::repair::RowRepairer;
use super::rows::Rows;
use super::sections::Section;
use super::tables::Table;
use super::{MAX_CURVES, TRUNCATED_REMEDY, ending, nulls, number, plain};
use crate::warnings::Warnings;

/// The layout is detected from the first lines of data, up to these limits.
const SAMPLED_LINES: usize = 200;
const SAMPLED_BYTES: usize = 1 << 18;

/// Returns one or more curves of equal length. Fails if the rows do not match the declared curves.
pub(super) fn read(table: &Table, header: &Header, warnings: &mut Warnings) -> Result<Vec<Curve>> {
    let data = table.data.map(|data| skip_column_titles(data, &header.curves[0], warnings));
    let sample = data.as_ref().map(sample).unwrap_or_default();
    let mut declared = declared_curves(header, &sample, warnings);
    let Some(data) = data.as_ref().filter(|_| !sample.is_empty()) else {
        warnings.add("the file has a header but no rows of data; it may be cut short");
        return Ok(declared.iter().map(|d| labelled(Curve::numeric("", "", vec![]), d)).collect());
    };
    let is_plain = !declared.iter().any(|curve| curve.is_text);
    let plain = is_plain.then(|| plain::read(data.body.as_bytes(), declared.len(), header.null));
    let (mut curves, includes_last_line) = match plain.flatten() {
        Some(columns) => (columns.into_iter().map(|v| Curve::numeric("", "", v)).collect(), true),
        None => read_irregular(data, header, &mut declared, &sample, warnings)?,
    };
    if let Some(last) = curves.last_mut().filter(|_| table.ends_file && includes_last_line) {
        ending::check_truncation(data, header.null, last, warnings);
    }
    if curves.len() < declared.len() {
        let absent = Curve::numeric("", "", vec![f64::NAN; curves[0].len()]);
        curves.resize(declared.len(), absent);
    }
    Ok(curves.into_iter().zip(&declared).map(|(curve, d)| labelled(curve, d)).collect())
}

/// Returns the section without the column titles, units and rules that some writers put below `~A`.
fn skip_column_titles<'a>(
    data: &Section<'a>,
    index: &CurveDefinition,
    warnings: &mut Warnings,
) -> Section<'a> {
    let words = |line: &'a str| line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    let is_title = |&(_, line): &(usize, &'a str)| {
        let mut words = words(line);
        let first = words.next().unwrap_or_default().trim_matches(['(', ')', '[', ']']);
        let labels = [&index.item.name, &index.item.unit, "DEPTH"];
        (labels.iter().any(|label| first.eq_ignore_ascii_case(label)) || first.starts_with("---"))
            && words.all(|word| number::lenient(word).is_none())
    };
    // If the index is text, a line that looks like a title may be a row of data.
    let first_row = data.lines().find(|line| !is_title(line));
    let first_index = first_row.and_then(|(_, line)| number::lenient(words(line).next()?));
    let Some((number, line)) = first_index.and(data.lines().take_while(is_title).last()) else {
        return data.clone();
    };
    warnings.add(format!("line {number}: column titles above the data were passed over"));
    let body = data.body[end_in(data.body, line)..].split_once('\n').map_or("", |(_, rest)| rest);
    Section { body, title_line: number, ..data.clone() }
}

fn sample<'a>(data: &Section<'a>) -> Vec<&'a str> {
    let mut bytes = 0;
    let has_room = |line: &&str| {
        bytes += line.len();
        bytes - line.len() < SAMPLED_BYTES
    };
    data.lines().map(|(_, line)| line).take(SAMPLED_LINES).take_while(has_room).collect()
}

fn labelled(mut curve: Curve, declared: &CurveDefinition) -> Curve {
    let item = declared.item.clone();
    (curve.name, curve.unit, curve.api_code) = (item.name, item.unit, item.value);
    curve.described(item.description)
}

/// Lists the curves. A `~Curve` line with no dot or colon counts only if the rows have a value for
/// it.
fn declared_curves(
    header: &Header,
    sample: &[&str],
    warnings: &mut Warnings,
) -> Vec<CurveDefinition> {
    let mut declared = header.curves.clone();
    let declared_count = declared.len();
    let dotless = declared.iter().filter(|curve| curve.lacks_dot).count();
    if dotless == 0 {
        return declared;
    }
    let rows_of_width =
        |n| sample.iter().filter(|line| header.delimiter.split(line, n).len() == n).count();
    let are_curves = dotless == declared_count
        || rows_of_width(declared_count) > rows_of_width(declared_count - dotless);
    for CurveDefinition { line, item, .. } in declared.iter().filter(|curve| curve.lacks_dot) {
        match are_curves {
            true => warnings.add_one_of("curve lines have no dot", || {
                format!("line {line}: the line has no dot; all of it was taken as a curve's name")
            }),
            false => header::warn_skipped_line(*line, &item.name, warnings),
        }
    }
    declared.retain(|curve| are_curves || !curve.lacks_dot);
    declared
}

/// Reads irregular data. Also returns whether the section's last line became part of a row.
fn read_irregular(
    data: &Section,
    header: &Header,
    declared: &mut Vec<CurveDefinition>,
    sample: &[&str],
    warnings: &mut Warnings,
) -> Result<(Vec<Curve>, bool)> {
    let width = declared.len();
    let delimiter = header.delimiter.best_for(sample, width);
    if let Delimiter::Mark(mark @ (',' | ';')) = delimiter
        && delimiter != header.delimiter
    {
        warnings.add(format!("the values were taken as separated by \"{mark}\""));
    }
    let sample_cells: Vec<Vec<&str>> =
        sample.iter().map(|line| delimiter.split(line, width)).collect();
    if sample_cells.iter().any(|cells| cells.len() > MAX_CURVES) {
        return Err(header::too_many_curves(data.title_line));
    }
    let repairer = (delimiter == Delimiter::Blanks).then(|| RowRepairer::new(sample, width));
    let some_fit = sample.iter().zip(&sample_cells).any(|(line, cells)| {
        cells.len() == width || repairer.as_ref().is_some_and(|m| m.repair(line, cells).is_some())
    });
    let cell_count = sample_cells[0].len();
    let is_uniform = sample_cells.iter().all(|cells| cells.len() == cell_count);
    let seems_wrapped = !some_fit && !is_uniform && cell_count == 1;
    let rows = if header.wrapped && cell_count < width || seems_wrapped {
        if !header.wrapped {
            warnings.add("the rows were read as wrapped, though WRAP does not say YES");
        }
        Rows::wrapped(data, delimiter, width, warnings)?
    } else if !some_fit && is_uniform && can_pair_in_order(data, declared, &sample_cells) {
        warnings.add(format!(
            "the rows have {cell_count} values for {width} curves; they were paired in order, and {}",
            if cell_count < width { "the last curves are empty" } else { "the last have no name" }
        ));
        declared.resize(cell_count.max(width), CurveDefinition::default());
        Rows::unwrapped(data, delimiter, cell_count, sample, warnings)?
    } else {
        Rows::unwrapped(data, delimiter, width, sample, warnings)?
    };
    if rows.lines.is_empty() {
        return Err(Error::new("the data holds no whole row")
            .at_line(data.title_line)
            .remedy(TRUNCATED_REMEDY));
    }
    let quotes_mean_text = delimiter == Delimiter::Blanks;
    let columns = declared[..rows.width].iter().enumerate().map(|(column_index, declared)| {
        Column { rows: &rows, column_index, declared, null: header.null, quotes_mean_text }
            .read(warnings)
    });
    Ok((columns.collect(), rows.includes_last_line))
}

/// Whether rows of the wrong width can be matched to the curves from the left. Split or merged
/// values rule that out, and so do column titles that differ from the curves' names.
fn can_pair_in_order(data: &Section, declared: &[CurveDefinition], rows: &[Vec<&str>]) -> bool {
    let cell_count = rows[0].len();
    let is_value = |cell: &&str| number::strict(cell).is_some() || nulls::is_marker(cell);
    let titles: Vec<&str> = data.title.split_whitespace().skip(1).take(MAX_CURVES + 1).collect();
    let agrees = |(title, curve): (&&str, &CurveDefinition)| {
        title.eq_ignore_ascii_case(&curve.item.name)
            || curve.item.name.to_ascii_uppercase().get(..4).is_some_and(|start| {
                start == "DEPT" && title.to_ascii_uppercase().starts_with(start)
            })
    };
    let lists_columns = titles.len() == cell_count || titles.len() == declared.len();
    rows.len() > 1
        && 2 * cell_count > declared.len()
        && rows.iter().flatten().all(is_value)
        && (!lists_columns || titles.len() == cell_count && titles.iter().zip(declared).all(agrees))
}
