//! Reads OpenWorks horizons: `#Key___-> value` lines, then rows of inline, crossline, x, y and z.

use sondeo_model::{Error, Result, standard_unit};

use super::{Export, misfit};
use crate::delimited::heading::Heading;
use crate::delimited::number::is_number;
use crate::text::numbered_lines;

const ROW: &str = "a point of an OpenWorks horizon";

fn is_header(line: &str) -> bool {
    line.trim_start().starts_with(['@', '#']) || line.trim() == "EOB"
}

fn cells(line: &str) -> Option<Vec<&str>> {
    let cells: Vec<&str> = line.split_whitespace().collect();
    (cells.len() == 5 && cells[..4].iter().all(|cell| is_number(cell))).then_some(cells)
}

pub(super) fn is_horizon(head: &[&str]) -> bool {
    head.iter().any(|line| line.starts_with("#End_of_Horizon_ASCII_Header"))
        && head.iter().find(|line| !is_header(line)).is_some_and(|line| cells(line).is_some())
}

/// What the header says of the rows below it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Axes<'a> {
    domain: &'a str,
    map_unit: &'a str,
    z_unit: &'a str,
}

pub(super) fn horizon(text: &str) -> Result<Export> {
    let mut export = Export::new(&["Horizon", "Inline", "Crossline", "X", "Y", "Z"])?;
    let (mut name, mut axes, mut first) = ("", Axes::default(), None);
    let mut has_several = false;
    for (number, line) in numbered_lines(text) {
        if is_header(line) {
            let (key, value) = line.split_once("->").unwrap_or_default();
            match key.trim_matches(['#', '_', ' ']) {
                "Horizon_name" => name = value.trim(),
                "Horizon_data_domain" => axes.domain = value.trim(),
                "Export_XY_Unit" => axes.map_unit = value.trim(),
                "Export_Z_Unit" => axes.z_unit = value.trim(),
                _ => {}
            }
            export.push_title(line);
            continue;
        }
        let mut row = cells(line).ok_or_else(|| misfit(number, line, ROW))?;
        let (first_name, first_axes) = *first.get_or_insert((name, axes));
        if axes != first_axes {
            return Err(Error::new("the horizons of this file differ in their domain or units")
                .at_line(number)
                .remedy("export each horizon to a file of its own"));
        }
        has_several |= name != first_name;
        row.insert(0, name);
        export.push(number, &row);
    }
    let axes = first.map_or(axes, |(_, axes)| axes);
    let heading = |name: &str, unit| Heading {
        name: name.to_owned(),
        unit: standard_unit(unit).unwrap_or_default().to_owned(),
    };
    let z_name = match axes.domain.to_lowercase().as_str() {
        "time" => "TWT",
        "depth" => "Depth",
        _ => "Z",
    };
    export.headings.truncate(3);
    export.headings.extend([
        heading("X", axes.map_unit),
        heading("Y", axes.map_unit),
        heading(z_name, axes.z_unit),
    ]);
    export.drop_first_columns(usize::from(!has_several));
    Ok(export)
}
