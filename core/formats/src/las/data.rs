//! A data section into curves: finds its layout, then takes the fast path or the careful one.

use sondeo_model::{Curve, Error, Result};

use super::cells::{Delimiter, end_in};
use super::columns::Column;
use super::header::{self, Declared, Header};
use super::repair::Mender;
use super::rows::Rows;
use super::sections::Section;
use super::tables::Table;
use super::{MAX_CURVES, ending, nulls, number, plain};
use crate::warnings::Warnings;

/// The layout is judged from so many lines, or so many bytes if that is fewer.
const SAMPLED_LINES: usize = 200;
const SAMPLED_BYTES: usize = 1 << 18;

/// At least one curve, all of one length.
pub(super) fn read(table: &Table, header: &Header, warnings: &mut Warnings) -> Result<Vec<Curve>> {
    let data = table.data.map(|data| below_titles(data, &header.curves[0], warnings));
    let sample = data.as_ref().map(sample).unwrap_or_default();
    let mut declared = without_strays(header, &sample, warnings);
    let Some(data) = data.as_ref().filter(|_| !sample.is_empty()) else {
        warnings.add("the file has a header but no rows of data; it may be cut short");
        return Ok(declared.iter().map(|d| labelled(Curve::numeric("", "", vec![]), d)).collect());
    };
    let is_plain = !declared.iter().any(|curve| curve.is_text);
    let plain = is_plain.then(|| plain::read(data.body.as_bytes(), declared.len(), header.null));
    let (mut curves, reach_the_end) = match plain.flatten() {
        Some(columns) => (columns.into_iter().map(|v| Curve::numeric("", "", v)).collect(), true),
        None => read_carefully(data, header, &mut declared, &sample, warnings)?,
    };
    if let Some(last) = curves.last_mut().filter(|_| table.ends_file && reach_the_end) {
        ending::check(data, header.null, last, warnings);
    }
    if curves.len() < declared.len() {
        let absent = Curve::numeric("", "", vec![f64::NAN; curves[0].len()]);
        curves.resize(declared.len(), absent);
    }
    Ok(curves.into_iter().zip(&declared).map(|(curve, d)| labelled(curve, d)).collect())
}

/// The section without the column titles, units and rules that some writers put below `~A`.
fn below_titles<'a>(data: &Section<'a>, index: &Declared, warnings: &mut Warnings) -> Section<'a> {
    let words = |line: &'a str| line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    let is_title = |&(_, line): &(usize, &'a str)| {
        let mut words = words(line);
        let first = words.next().unwrap_or_default().trim_matches(['(', ')', '[', ']']);
        let labels = [&index.item.name, &index.item.unit, "DEPTH"];
        (labels.iter().any(|label| first.eq_ignore_ascii_case(label)) || first.starts_with("---"))
            && words.all(|word| number::lenient(word).is_none())
    };
    // Above a text index, such a line may be a row.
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

fn labelled(mut curve: Curve, declared: &Declared) -> Curve {
    let item = declared.item.clone();
    (curve.name, curve.unit, curve.api_code) = (item.name, item.unit, item.value);
    curve.described(item.description)
}

/// Lines of `~Curve` with no dot or colon are curves only if the rows have values for them.
fn without_strays(header: &Header, sample: &[&str], warnings: &mut Warnings) -> Vec<Declared> {
    let mut declared = header.curves.clone();
    let all = declared.len();
    let strays = declared.iter().filter(|curve| curve.is_stray).count();
    if strays == 0 {
        return declared;
    }
    let fitting =
        |n| sample.iter().filter(|line| header.delimiter.split(line, n).len() == n).count();
    let are_curves = strays == all || fitting(all) > fitting(all - strays);
    for Declared { line, item, .. } in declared.iter().filter(|curve| curve.is_stray) {
        match are_curves {
            true => warnings.add_one_of("curve lines have no dot", || {
                format!("line {line}: the line has no dot; all of it was taken as a curve's name")
            }),
            false => header::pass_over(*line, &item.name, warnings),
        }
    }
    declared.retain(|curve| are_curves || !curve.is_stray);
    declared
}

/// The columns, and whether the last line is among their rows.
fn read_carefully(
    data: &Section,
    header: &Header,
    declared: &mut Vec<Declared>,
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
    let split: Vec<Vec<&str>> = sample.iter().map(|line| delimiter.split(line, width)).collect();
    if split.iter().any(|cells| cells.len() > MAX_CURVES) {
        return Err(header::too_many_curves(data.title_line));
    }
    let mender = Mender::new(sample, width);
    let some_fit = sample.iter().zip(&split).any(|(line, cells)| {
        cells.len() == width || delimiter == Delimiter::Blanks && mender.mend(line, cells).is_some()
    });
    let found = split[0].len();
    let is_even = split.iter().all(|cells| cells.len() == found);
    let seems_wrapped = !some_fit && !is_even && found == 1;
    let rows = if header.wrapped && found < width || seems_wrapped {
        if !header.wrapped {
            warnings.add("the rows were read as wrapped, though WRAP does not say YES");
        }
        Rows::wrapped(data, delimiter, width, warnings)?
    } else if !some_fit && is_even && can_pair_in_order(data, declared, &split) {
        warnings.add(format!(
            "the rows have {found} values for {width} curves; they were paired in order, and {}",
            if found < width { "the last curves are empty" } else { "the last have no name" }
        ));
        declared.resize(found.max(width), Declared::default());
        Rows::unwrapped(data, delimiter, found, sample, warnings)?
    } else {
        Rows::unwrapped(data, delimiter, width, sample, warnings)?
    };
    if rows.lines.is_empty() {
        return Err(Error::new("the data holds no whole row")
            .at_line(data.title_line)
            .remedy("check that the file is whole, or export it again"));
    }
    let quotes_mean_text = delimiter == Delimiter::Blanks;
    let columns = declared[..rows.width].iter().enumerate().map(|(place, declared)| {
        Column { rows: &rows, place, declared, null: header.null, quotes_mean_text }.read(warnings)
    });
    Ok((columns.collect(), rows.reach_the_end))
}

/// Whether nothing speaks against the surplus or lack being at the end of every row: split or
/// fused values, or column titles that differ from the curves.
fn can_pair_in_order(data: &Section, declared: &[Declared], rows: &[Vec<&str>]) -> bool {
    let found = rows[0].len();
    let is_value = |cell: &&str| number::strict(cell).is_some() || nulls::is_marker(cell);
    let titles: Vec<&str> = data.title.split_whitespace().skip(1).take(MAX_CURVES + 1).collect();
    let agrees = |(title, curve): (&&str, &Declared)| {
        title.eq_ignore_ascii_case(&curve.item.name)
            || curve.item.name.to_ascii_uppercase().get(..4).is_some_and(|start| {
                start == "DEPT" && title.to_ascii_uppercase().starts_with(start)
            })
    };
    let lists_columns = titles.len() == found || titles.len() == declared.len();
    rows.len() > 1
        && 2 * found > declared.len()
        && rows.iter().flatten().all(is_value)
        && (!lists_columns || titles.len() == found && titles.iter().zip(declared).all(agrees))
}
