//! The table of `--by-zone`, put into the words that a user would type.

use std::path::Path;

use sondeo_formats::delimited::Sheet;
use sondeo_model::{Error, Result};
use sondeo_sdk::Operation;

use crate::data::files::read_sheet;
use crate::data::options::Options;

/// The columns that say where a row's values hold.
const PLACE_COLUMNS: [&str; 4] = ["well", "zone", "top", "base"];

fn key(name: &str) -> String {
    name.trim().trim_start_matches('-').to_lowercase().replace(['_', ' '], "-")
}

/// Each cell as typed, a number with its column's unit.
fn cells(sheet: &Sheet, index: usize) -> Vec<String> {
    let column = &sheet.table.columns()[index];
    let with_unit = |value: &f64| {
        if value.is_nan() {
            String::new()
        } else {
            format!("{value} {}", column.unit).trim_end().to_owned()
        }
    };
    match column.numbers().filter(|_| !PLACE_COLUMNS[..2].contains(&key(&column.name).as_str())) {
        Some(values) => values.iter().map(with_unit).collect(),
        None => sheet
            .original_text(index)
            .unwrap_or_default()
            .iter()
            .map(|cell| cell.trim().to_owned())
            .collect(),
    }
}

/// Puts the table's values before those typed, which so win a tie, and returns any warnings.
pub(crate) fn apply(
    path: &Path,
    options: &Options,
    operation: &Operation,
    typed: &mut Vec<(String, String)>,
) -> Result<Vec<String>> {
    let loaded = read_sheet(path, options)?;
    let (sheet, mut warnings) = (loaded.value, loaded.warnings);
    let keys: Vec<String> = sheet.table.columns().iter().map(|column| key(&column.name)).collect();
    let [wells, zones, tops, bases] = PLACE_COLUMNS.map(|name| {
        keys.iter()
            .position(|key| key == name)
            .map_or_else(|| vec![String::new(); sheet.table.rows()], |index| cells(&sheet, index))
    });
    let fault = |row: usize, error: Error| error.at_line(sheet.lines[row]).in_file(path);
    let place_of = |row: usize| {
        let (well, zone, interval) =
            (&wells[row], &zones[row], format!("{}..{}", tops[row], bases[row]));
        let well = if well.is_empty() { String::new() } else { format!("{well}:") };
        match (zone.as_str(), interval.as_str()) {
            _ if zone.contains([',', ':', '=']) || well.contains([',', '=']) => {
                Err(Error::new("a name has a comma, colon or equals sign")
                    .remedy("leave it out: names match without punctuation"))
            }
            ("", "..") if well.is_empty() => {
                Err(Error::new("the row does not say where its values hold")
                    .remedy("fill in a column named well, zone, top or base"))
            }
            (zone, "..") => Ok(format!("{well}{zone}")),
            ("", interval) => Ok(format!("{well}{interval}")),
            _ => Err(Error::new("the row has both a zone and depths").remedy("keep one of them")),
        }
    };
    for (column, name) in
        keys.iter().enumerate().filter(|(_, key)| !PLACE_COLUMNS.contains(&key.as_str()))
    {
        let Some(parameter) = operation
            .parameters
            .iter()
            .find(|parameter| parameter.by_zone && parameter.name == *name)
        else {
            warnings.push(format!(
                "the column {name} is not used: {} has no such parameter by zone",
                operation.name
            ));
            continue;
        };
        let mut items = Vec::new();
        for (row, cell) in
            cells(&sheet, column).iter().enumerate().filter(|(_, cell)| !cell.is_empty())
        {
            parameter.parse(cell).map_err(|error| {
                fault(row, Error::new(format!("for {name}, {}", error.on_one_line())))
            })?;
            items.push(format!("{}={cell}", place_of(row).map_err(|error| fault(row, error))?));
        }
        items.extend(typed.iter().rfind(|(flag, _)| flag == name).map(|(_, text)| text.clone()));
        typed.extend((!items.is_empty()).then(|| (name.clone(), items.join(","))));
    }
    Ok(warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect())
}
