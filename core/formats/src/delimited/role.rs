//! Recognises what a column holds from its name.

use std::collections::HashMap;

use sondeo_model::{Curve, Error, Result, WellId};

use super::{Sheet, Tally, excerpt, heading, remedies};

/// Words that end a name without changing what it means.
const UNIT_WORDS: [&str; 11] =
    ["m", "ft", "feet", "metres", "meters", "deg", "degrees", "rad", "s", "ms", "sec"];

/// A quantity that a column can hold, and the column names that it goes by.
pub(super) struct ColumnRole {
    /// The quantity's name in messages.
    pub(super) label: &'static str,
    /// The column names as [`key`] spells them, separated by spaces, with the most trusted first.
    pub(super) names: &'static str,
}

pub(super) const WELL: ColumnRole = ColumnRole {
    label: "well",
    names: "wellbore wellborename wlbname borehole well wellname wellid uwi api holeid \
        wellidentifier commonwellname boreholename uniquewellidentifier apinumber \
        wellpropertyname",
};
pub(super) const MEASURED_DEPTH: ColumnRole = ColumnRole {
    label: "measured depth",
    names: "md measureddepth measdepth depthmd mdepth mdrkb mdkb mdrt mdbrt mddf ahd \
        depthmdrkb depthmdkb depth dept",
};
pub(super) const VERTICAL_DEPTH: ColumnRole = ColumnRole {
    label: "true vertical depth",
    names: "tvd trueverticaldepth verticaldepth vertdepth depthtvd tvdrkb tvdkb tvdrt tvdbrt tvddf \
        meastvd",
};
pub(super) const SUBSEA_DEPTH: ColumnRole = ColumnRole {
    label: "depth below sea level",
    names: "tvdss sstvd tvdmsl tvdbmsl tvdsubsea depthtvdss depthss subsea subseadepth",
};
pub(super) const EASTING: ColumnRole = ColumnRole {
    label: "easting",
    names: "easting x utmx xutm xutme utme utmeast ewutm wlbewutm xcoord xcoordinate xloc surfacex cdpx east",
};
pub(super) const NORTHING: ColumnRole = ColumnRole {
    label: "northing",
    names: "northing y utmy yutm yutmn utmn utmnorth nsutm wlbnsutm ycoord ycoordinate yloc surfacey cdpy north",
};

/// The rows of one well.
pub(super) struct WellRows {
    pub(super) name: Option<String>,
    pub(super) rows: Vec<usize>,
}

impl ColumnRole {
    pub(super) fn is_name(&self, name: &str) -> bool {
        let key = key(name);
        self.names.split(' ').any(|known| known == key)
    }

    pub(super) fn is_in(&self, sheet: &Sheet) -> bool {
        !matches!(self.position(sheet), Ok(None))
    }

    /// Returns the index of the column with the most trusted name. Fails if two columns have it.
    pub(super) fn position(&self, sheet: &Sheet) -> Result<Option<usize>> {
        self.position_among(sheet, |_| true)
    }

    pub(super) fn position_among(
        &self,
        sheet: &Sheet,
        is_eligible: fn(&Curve) -> bool,
    ) -> Result<Option<usize>> {
        let columns = sheet.table.columns();
        let key_of = |column| if is_eligible(column) { key(&column.name) } else { String::new() };
        let keys: Vec<String> = columns.iter().map(key_of).collect();
        let find = |matches: fn(&str, &str) -> bool| {
            self.names.split(' ').find_map(|name| keys.iter().position(|key| matches(key, name)))
        };
        let Some(found) = find(|key, name| key == name).or_else(|| find(is_misspelling)) else {
            return Ok(None);
        };
        // The same name in another unit is the same measurement. In the same unit it conflicts.
        let repeat = format!("{}_2", columns[found].name);
        let conflicts = |&other: &usize| {
            other != found
                && (keys[other] == keys[found] || columns[other].name == repeat)
                && columns[other].unit == columns[found].unit
                && sheet.original_text(other) != sheet.original_text(found)
        };
        match (0..columns.len()).find(conflicts) {
            Some(other) => {
                let [first, second] = [found, other].map(|at| excerpt(&columns[at].name));
                Err(Error::new(format!("both {first} and {second} could be the {}", self.label))
                    .remedy("name every column with --columns, and give the one that is not wanted another name"))
            }
            None => Ok(Some(found)),
        }
    }

    /// Finds the column that holds this quantity. Fails if it is text, or if two columns match.
    pub(super) fn numeric_column<'a>(&self, sheet: &'a Sheet) -> Result<Option<&'a Curve>> {
        let Some(column) = self.position(sheet)?.map(|at| &sheet.table.columns()[at]) else {
            return Ok(None);
        };
        require_numbers(sheet, column, self.label)?;
        Ok(Some(column))
    }

    /// Builds the error for a sheet that lacks this column. `example` lists the names that it needs.
    ///
    /// They are not offered as a flag to paste, since their order in this file is not known.
    pub(super) fn missing_from(&self, sheet: &Sheet, example: &str) -> Error {
        const LISTED: usize = 30;
        let names: Vec<String> =
            sheet.table.columns().iter().take(LISTED).map(|column| excerpt(&column.name)).collect();
        Error::new(format!(
            "no column gives the {}; the table has {}",
            self.label,
            names.join(", ")
        ))
        .remedy(format!(
            "name all {} columns with --columns, in the file's order; Sondeo looks for {}",
            sheet.table.columns().len(),
            example.replace(',', ", ").replace(" or --columns ", "; or for ")
        ))
    }
}

/// Whether a column of this name holds the names of wells.
pub(super) fn names_wells(name: &str) -> bool {
    WELL.is_name(name) && key(name) != "api"
}

/// Finds the column of well names. An `API` column of small numbers is a gamma ray instead.
pub(super) fn well_position(sheet: &Sheet) -> Result<Option<usize>> {
    const SMALLEST_API_NUMBER: f64 = 1e4;
    WELL.position_among(sheet, |column| {
        key(&column.name) != "api"
            || column.texts().is_some()
            || column.summary().max >= SMALLEST_API_NUMBER
    })
}

pub(super) fn require_numbers(sheet: &Sheet, column: &Curve, label: &str) -> Result<()> {
    let Some(texts) = column.texts().filter(|texts| !texts.is_empty()) else { return Ok(()) };
    let is_word = |text: &String| !text.is_empty() && !super::number::is_number(text);
    let row = texts.iter().position(is_word).unwrap_or(0);
    let (name, cell) = (excerpt(&column.name), excerpt(&texts[row]));
    Err(Error::new(format!("{name} holds text such as `{cell}`, not a {label}"))
        .at_line(sheet.lines[row])
        .remedy("write plain numbers in that column"))
}

/// Whether neither the file nor `--columns` names the columns.
pub(super) fn is_unnamed(sheet: &Sheet) -> bool {
    let mut columns = sheet.table.columns().iter().enumerate();
    columns.all(|(at, column)| column.name == heading::placeholder(at))
}

/// Builds the error for unnamed columns, suggesting these names for the text and the numeric ones.
pub(super) fn unnamed_error(sheet: &Sheet, texts: &[&str], numbers: &[&str]) -> Error {
    let (mut texts, mut numbers) = (texts.iter().copied(), numbers.iter().copied());
    let names = sheet.table.columns().iter().map(|column| {
        let offered = if column.texts().is_some() { texts.next() } else { numbers.next() };
        offered.unwrap_or(&column.name)
    });
    Error::new("the columns have no names, and their values do not settle which is which")
        .remedy(format!("{}, if that is what they hold", columns_flag(sheet, names)))
}

/// Builds a `--columns` flag for this sheet's file that is safe to paste into a shell.
pub(super) fn columns_flag<'a>(sheet: &Sheet, names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.map(shell_safe).collect();
    remedies::file_flag(sheet, "columns", &names.join(","))
}

pub(super) fn unit_flag(name: &str, unit: &str) -> String {
    remedies::flag("unit", &format!("{name}={unit}"))
}

fn shell_safe(name: &str) -> String {
    excerpt(name).replace([',', '=', '"', '$', '`', '\\', '!'], " ")
}

/// Groups the rows by well, in order of first mention. With no well column, all form one group.
/// Fails if the first row names no well but later rows do.
pub(super) fn rows_by_well(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<WellRows>> {
    let names = well_position(sheet)?.and_then(|at| sheet.original_text(at));
    let Some(names) = names.filter(|names| names.iter().any(|name| !name.trim().is_empty())) else {
        return Ok(vec![WellRows { name: None, rows: (0..sheet.table.rows()).collect() }]);
    };
    let mut wells: Vec<WellRows> = Vec::new();
    let mut wells_by_key: HashMap<Vec<String>, Vec<usize>> = HashMap::new();
    let mut current: Option<(&str, usize)> = None;
    let mut unnamed_rows = Tally::default();
    for (row, name) in names.into_iter().map(str::trim).enumerate() {
        let well = match current {
            Some((previous, well)) if name == previous => well,
            Some((previous, well)) if name.is_empty() => {
                unnamed_rows.add(sheet.lines[row], || {
                    format!("the row names no well; it was given to {}", excerpt(previous))
                });
                well
            }
            None if name.is_empty() => {
                return Err(Error::new("the row names no well")
                    .at_line(sheet.lines[row])
                    .remedy("fill in its well"));
            }
            _ => {
                let id = WellId::named(name);
                let candidates = wells_by_key.entry(id.keys()).or_default();
                let is_same = |&well: &usize| {
                    wells[well].name.as_deref().is_some_and(|known| id.answers_to(known))
                };
                let well = candidates.iter().copied().find(is_same).unwrap_or_else(|| {
                    candidates.push(wells.len());
                    wells.len()
                });
                if well == wells.len() {
                    wells.push(WellRows { name: Some(name.to_owned()), rows: Vec::new() });
                }
                current = Some((name, well));
                well
            }
        };
        wells[well].rows.push(row);
    }
    unnamed_rows.report(warnings);
    Ok(wells)
}

/// Normalises a column name for matching: `Measured_Depth_ft` becomes `measureddepth`.
pub(super) fn key(name: &str) -> String {
    let mut words = words(name);
    if words.len() > 1 {
        words.pop_if(|last| UNIT_WORDS.contains(&last.as_str()));
    }
    words.concat()
}

/// Splits the text into runs of letters and digits, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).map(String::from).collect()
}

/// Whether `key` is a long `name` with one letter dropped, added, changed or swapped.
fn is_misspelling(key: &str, name: &str) -> bool {
    const SHORTEST_NAME: usize = 7;
    let prefix_length = key.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
    let (typed, meant) = (&key.as_bytes()[prefix_length..], &name.as_bytes()[prefix_length..]);
    let agree_after =
        |a: usize, b: usize| typed.get(a..).is_some_and(|rest| Some(rest) == meant.get(b..));
    let is_swap = agree_after(2, 2) && typed[0] == meant[1] && typed[1] == meant[0];
    // Short forms such as `mdepth` and `tvdepth` differ in few letters by design.
    name.len() >= SHORTEST_NAME
        && !name.starts_with("depth")
        && !name.starts_with("surface")
        && prefix_length > 0
        && (agree_after(0, 1) || agree_after(1, 0) || agree_after(1, 1) || is_swap)
}

/// Whether a word is in a list of words that spaces separate.
pub(super) fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
