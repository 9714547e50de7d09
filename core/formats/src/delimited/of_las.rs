//! The tops, survey or check-shots in a LAS file, as a sheet.

use sondeo_model::{Curve, Domain, Error, Result, Table, short_number};

use super::heading::Heading;
use super::role::{self, ColumnRole, VERTICAL_DEPTH};
use super::{Content, Options, Sheet, survey_columns};
use crate::elevation::HeaderElevations;
use crate::{Loaded, las};

/// The mnemonics of a LAS 3.0 `~Tops` section, and the names that a table of tops has for them.
const TOPS_COLUMNS: [(&str, &str); 3] = [("TOPN", "Name"), ("TOPT", "Top"), ("TOPB", "Base")];
/// What a dipmeter or an image tool measures beside the bore's own direction.
const NOT_THE_BORES: ColumnRole =
    ColumnRole { label: "azimuth", names: "azimuth azi azim az azm direction" };

/// Reads the section of a LAS file that holds `content`. A survey or check-shots with no section of
/// their own are sought among the log's curves. `with_units` applies the user's units.
///
/// Fails if the file has no such data.
pub fn sheet_of_las(
    bytes: &[u8],
    content: Content,
    options: &Options,
    with_units: impl Fn(&[Curve]) -> Vec<Curve>,
) -> Result<Loaded<Sheet>> {
    let section = las::section_holding(bytes, content)?;
    let Loaded { value: well, mut warnings } = match (section, content) {
        (Some(number), _) => las::read_with(bytes, Some(&number.to_string()), options.null)?,
        (None, Content::Tops) => {
            return Err(Error::new("it holds logs, and no ~Tops_Data section of LAS 3.0")
                .remedy("give a table with the name and the measured depth of each top"));
        }
        (None, Content::Heads) => {
            return Err(Error::new("it holds logs, and not a table of well heads")
                .remedy("give a table with the columns `well` and `KB (m)`"));
        }
        (None, _) => las::read_with(bytes, None, options.null)?,
    };
    let mut columns = well.curves().to_vec();
    let (given, found) = (options.columns.len(), columns.len());
    if given > 0 && given != found {
        warnings.push(format!(
            "--columns gives {given} names for its {found} curves, and was not used for it"
        ));
    } else {
        for (column, name) in columns.iter_mut().zip(&options.columns) {
            let Heading { name, unit } = Heading::parse(name);
            column.name = name;
            column.description.clear();
            if !unit.is_empty() {
                column.unit = unit;
            }
        }
    }
    let mut columns = with_units(&columns);
    match content {
        Content::Tops => columns.iter_mut().for_each(name_as_tops),
        _ => columns.retain(|column| column.numbers().is_some()),
    }
    columns.iter_mut().for_each(name_by_description);
    if section.is_none() && content == Content::Deviation {
        let has_hazi = well.curve("HAZI").is_some();
        columns.retain(|column| {
            role::key(&column.name) != "dip" && !(has_hazi && NOT_THE_BORES.is_name(&column.name))
        });
    }
    let mut sheet = Sheet::of_numbers(Table::new(columns)?);
    sheet.file_name.clone_from(&options.file_name);
    if content == Content::Deviation && !survey_columns::has_path(&sheet) {
        return Err(Error::new(
            "it holds no deviation survey: no ~Inclinometry_Data section of LAS 3.0, and no curves of inclination and azimuth or of TVD",
        )
        .remedy("give a table of measured depth, inclination and azimuth"));
    }
    if !well.name.is_empty() {
        sheet.comments.push(format!("Well name: {}", well.name));
    }
    let zero_m = HeaderElevations::new(&well.headers, &well.index().unit, None).log_zero_m();
    if let Some(zero_m) = zero_m.filter(|zero_m| zero_m.warnings.is_empty()) {
        sheet.comments.push(format!("Well datum: {:.4} m", zero_m.value));
    }
    Ok(Loaded::new(sheet, warnings))
}

fn name_as_tops(column: &mut Curve) {
    let known = TOPS_COLUMNS.iter().find(|(las, _)| column.name.eq_ignore_ascii_case(las));
    let Some(&(_, name)) = known else { return };
    name.clone_into(&mut column.name);
    // Zones may be numbered.
    if let Some(numbers) = column.numbers().filter(|_| name == "Name") {
        let spelt = |&n: &f64| if n.is_nan() { String::new() } else { short_number(n, 10) };
        *column = Curve::text(name, "", numbers.iter().map(spelt).collect());
    }
}

/// A curve's description may say what its name does not: which time, or a depth below sea level.
fn name_by_description(column: &mut Curve) {
    let words = role::words(&column.description).join(" ");
    let from_sea_level = ["from msl", "below msl", "sea level", "subsea", "sub sea"]
        .iter()
        .any(|s| words.contains(s));
    let name = match column.time_domain() {
        Domain::TwoWayTime if column.name.eq_ignore_ascii_case("time") => "TWT",
        Domain::OneWayTime if column.name.eq_ignore_ascii_case("time") => "OWT",
        _ if from_sea_level && VERTICAL_DEPTH.is_name(&column.name) => "TVDSS",
        _ => return,
    };
    name.clone_into(&mut column.name);
}
