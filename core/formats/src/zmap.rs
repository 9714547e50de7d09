//! Reads and writes ZMAP+ grids: a header between two `@` lines, then columns from north to south.

use std::io::{self, Write};

use sondeo_model::map::Grid;
use sondeo_model::seismic::Steps;
use sondeo_model::{Curve, Domain, Error, Result, Table, VerticalAxis, printable};

use crate::text::numbered_lines;

/// The first that no node has marks a hole. RMS and xtgeo write the first, and xtgeo misses a marker
/// that a 32-bit float cannot hold exactly, such as 1e30.
const NULLS: [f64; 3] = [-99_999.0, -9_999_999.0, -16_777_216.0];
const FIELD_WIDTH: usize = 20;
const VALUES_PER_LINE: usize = 4;
const SIGNATURE: &str = "Written by Sondeo:";
const REMEDY: &str = "export the grid again, as ZMAP+ or as x, y and value";

/// Returns the lines that are neither blank nor comments, with their line numbers.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    numbered_lines(text.trim_start_matches('\u{feff}'))
        .filter(|(_, line)| !line.trim_start().starts_with('!'))
}

/// Whether a file starts as a ZMAP+ grid does.
pub fn looks_like(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]);
    content(&head).next().is_some_and(|(_, line)| {
        line.trim_start().starts_with('@')
            && line.split(',').nth(1).is_some_and(|kind| kind.trim().eq_ignore_ascii_case("GRID"))
    })
}

/// The domain that a unit shows, or else a name.
fn domain_of(name: &str, unit: &str) -> Domain {
    VerticalAxis::of_surface(&Curve::numeric("", unit, Vec::new()).described(name)).domain
}

/// The titles that state the domain and unit of these values, if they are times or depths.
fn level_titles(name: &str, unit: &str) -> Vec<String> {
    let domain = match domain_of(name, unit) {
        Domain::Unknown => return Vec::new(),
        Domain::TwoWayTime => "time",
        _ => "depth",
    };
    let unit = (domain_of("", unit) != Domain::Unknown).then(|| format!("Z units: {unit}"));
    [format!("Domain: {domain}")].into_iter().chain(unit).collect()
}

/// Returns the comments above the header, which may state the grid's domain and units.
#[doc(hidden)]
pub fn titles(bytes: &[u8]) -> Vec<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]);
    let mut titles: Vec<String> = numbered_lines(head.trim_start_matches('\u{feff}'))
        .map_while(|(_, line)| Some(line.trim_start().strip_prefix('!')?.trim().to_owned()))
        .collect();
    let Some(values) = titles.first().and_then(|first| first.strip_prefix(SIGNATURE)) else {
        return titles;
    };
    // Release 0.1.0 wrote only this line, with the name of the values and any unit.
    let (name, unit) = match values.trim().rsplit_once(' ') {
        Some((name, unit)) if sondeo_model::standard_unit(unit).is_some() => (name, unit),
        _ => (values, ""),
    };
    let is_stated = titles.iter().any(|title| title.starts_with("XY units:"));
    let implied = if is_stated { Vec::new() } else { level_titles(name, unit) };
    titles.remove(0);
    titles.extend(implied);
    titles
}

fn number(text: &str) -> Option<f64> {
    text.trim().replace(['D', 'd'], "E").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Returns the nodes of a grid that GDAL wrote, from the steps that span its header's limits.
///
/// Those limits are the outer edges of the cells, unless GDAL was told to write the nodes. The file
/// does not say which, so the nodes are kept only if they alone are a round distance apart.
fn gdal_nodes(limits: [Steps; 2]) -> [Steps; 2] {
    let centres = limits.map(|steps| {
        let cell = (steps.last() - steps.first) / steps.count as f64;
        Steps::new(steps.first + cell / 2.0, cell, steps.count)
    });
    let is_round = |steps: &Steps| {
        let rounded: f64 = format!("{:.2e}", steps.step).parse().unwrap_or(f64::NAN);
        (steps.step / rounded - 1.0).abs() < 1e-7
    };
    if limits.iter().all(is_round) && !centres.iter().all(is_round) { limits } else { centres }
}

/// Reads the grid as a table of `x`, `y` and `value`, with nulls as NaN. The header's limits are
/// taken as those of the nodes or, in a file that GDAL wrote, as the edges of the cells. Fails if the header is incomplete or the values do not fit it.
pub fn read(bytes: &[u8]) -> Result<Table> {
    let text = crate::text::decode(bytes)?.value;
    let mut lines = content(&text).skip(1);
    let header: Vec<_> = lines
        .by_ref()
        .take_while(|(_, line)| !line.trim_start().starts_with('@'))
        .take(20)
        .collect();
    let field =
        |line: usize, index: usize| header.get(line)?.1.split(',').nth(index).and_then(number);
    let bad_header = |line: usize, what: &str| {
        Error::new(format!("the ZMAP+ header lacks {what}"))
            .at_line(header.get(line).map_or(1, |line| line.0))
            .remedy(REMEDY)
    };
    let (width, decimals) = (field(0, 0).unwrap_or(0.0) as usize, field(0, 3).unwrap_or(0.0));
    let null = field(0, 1).or(field(0, 2)).ok_or_else(|| bad_header(0, "a null value"))?;
    let axis = |count: usize, first: usize| {
        let (count, low, high) = (field(1, count)?, field(1, first)?, field(1, first + 1)?);
        (count >= 2.0 && count.fract() == 0.0 && high > low)
            .then(|| Steps::new(low, (high - low) / (count - 1.0), count as usize))
    };
    let (x, y) = axis(1, 2)
        .zip(axis(0, 4))
        .ok_or_else(|| bad_header(1, "its rows, columns and rising limits"))?;
    let mut comments = numbered_lines(&text).take_while(|(_, line)| !line.contains('@'));
    let is_gdal = comments.any(|(_, line)| line.contains("Created") && line.contains("GDAL"));
    let [x, y] = if is_gdal { gdal_nodes([x, y]) } else { [x, y] };
    let mut values = Vec::new();
    // RMS puts a remark that starts with a plus sign before the values.
    let is_remark = |line: &str| line.trim() == "+" || line.trim_start().starts_with("+ ");
    for (line_number, line) in lines.filter(|(_, line)| !is_remark(line)) {
        let mut cells: Vec<&str> = line.split_whitespace().collect();
        // Values that fill their fields run together.
        if width > 0
            && line.is_ascii()
            && line.len() % width == 0
            && cells.len() < line.len() / width
        {
            cells =
                (0..line.len()).step_by(width).map(|start| &line[start..start + width]).collect();
        }
        for cell in cells {
            let bad = |cause: &str| {
                Error::new(format!("`{}` {cause}", printable(cell.trim())))
                    .at_line(line_number)
                    .remedy(REMEDY)
            };
            let value = number(cell).ok_or_else(|| bad("is not a number"))?;
            let is_null = (value - null).abs() <= 1e-7 * null.abs();
            if !is_null && value != 0.0 && decimals > 0.0 && !cell.contains(['.', 'E', 'e']) {
                return Err(bad(
                    "has no decimal point, and programs differ on whether the header implies one",
                ));
            }
            values.push(if is_null { f64::NAN } else { value });
        }
    }
    if x.count.checked_mul(y.count) != Some(values.len()) {
        return Err(Error::new(format!(
            "it has {} values for {} rows and {} columns",
            values.len(),
            y.count,
            x.count
        ))
        .remedy(REMEDY));
    }
    let nodes = Grid::nodes([x, y]);
    let by_row = (0..nodes.len())
        .map(|node| values[node % x.count * y.count + y.count - 1 - node / x.count]);
    let [eastings, northings] = [0, 1].map(|axis| nodes.iter().map(|node| node[axis]).collect());
    Table::new(vec![
        Curve::numeric("x", "", eastings),
        Curve::numeric("y", "", northings),
        Curve::numeric("value", "", by_row.collect()),
    ])
}

/// Writes a grid to ten significant digits, resampling it if it is rotated. Fails if `out` does.
pub fn write(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    write_in_unit(grid, "", out)
}

/// As [`write()`], with the unit of the grid's coordinates, which is empty if it is not known.
#[doc(hidden)]
pub fn write_in_unit(grid: &Grid, map_unit: &str, out: &mut dyn Write) -> io::Result<()> {
    let axes @ [x, y] = grid.covering_axes();
    let resampled = grid.axes().is_none().then(|| grid.on(axes));
    let values = resampled.as_ref().unwrap_or(grid).values();
    let numbers = values.numbers().unwrap_or_default();
    let is_free = |null: &f64| !numbers.iter().any(|value| (value / null - 1.0).abs() < 1e-6);
    let null = NULLS.into_iter().find(is_free).unwrap_or(1e30);
    writeln!(
        out,
        "! {SIGNATURE} {}",
        printable(format!("{} {}", values.name, values.unit).trim())
    )?;
    let Curve { name, unit, description, .. } = grid.values();
    // The description of a horizon's `z`, or of a grid's `value`, has the heading that it came from.
    let is_plain = ["z", "value"].contains(&name.to_lowercase().as_str());
    for title in level_titles(if is_plain { description } else { name }, unit) {
        writeln!(out, "! {}", printable(&title))?;
    }
    let map_unit = if map_unit.is_empty() { "not stated" } else { map_unit };
    writeln!(out, "! XY units: {}", printable(map_unit))?;
    writeln!(out, "@GRID FILE, GRID, {VALUES_PER_LINE}\n{FIELD_WIDTH}, {null:?}, , 9, 1")?;
    writeln!(
        out,
        "{}, {}, {:?}, {:?}, {:?}, {:?}\n0.0, 0.0, 0.0\n@",
        y.count,
        x.count,
        x.first,
        x.last(),
        y.first,
        y.last()
    )?;
    for column in 0..x.count {
        let southward: Vec<f64> =
            numbers.iter().skip(column).step_by(x.count).rev().copied().collect();
        for line in southward.chunks(VALUES_PER_LINE) {
            for value in line {
                let text = format!("{:.9E}", if value.is_finite() { *value } else { null });
                let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
                write!(
                    out,
                    "{:>FIELD_WIDTH$}",
                    format!("{digits}E{:+03}", exponent.parse().unwrap_or(0))
                )?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "! two columns\n@a HEADER, GRID, 2\n6, -99.0, , 1, 1\n3, 2, 10.0, 20.0, 0.0, 100.0\n0.0, 0.0, 0.0\n@\n   1.0-222.0\n -99.0\n   4.0   5.0\n 6.0D0\n";

    fn rows(bytes: &[u8]) -> String {
        format!(
            "{:?}",
            read(bytes).unwrap().columns().iter().map(Curve::numbers).collect::<Vec<_>>()
        )
    }

    #[test]
    fn columns_run_from_the_north_down_and_survive_writing() {
        let found = rows(FILE.as_bytes());
        assert!(
            found.contains("[10.0, 20.0, 10.0, 20.0, 10.0, 20.0]")
                && found.contains("[NaN, 6.0, -222.0, 5.0, 1.0, 4.0]"),
            "{found}"
        );
        let (table, mut written) = (read(FILE.as_bytes()).unwrap(), Vec::new());
        write(&Grid::of(&table, &table.columns()[2]).unwrap(), &mut written).unwrap();
        assert!(looks_like(&written) && rows(&written) == found);
    }

    #[test]
    fn a_damaged_grid_is_refused() {
        for (old, new, message) in [
            (" 6.0D0\n", "", "5 values"),
            ("5.0", "5.x", "not a number"),
            ("   5.0", "    50", "decimal point"),
            ("3, 2,", "3, 0,", "rows"),
        ] {
            assert!(
                read(FILE.replace(old, new).as_bytes()).unwrap_err().cause().contains(message),
                "{message}"
            );
        }
    }
}
