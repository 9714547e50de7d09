//! Finds the vertical depths that count from sea level or the seismic datum, and are not named TVDSS.

use sondeo_model::{Conversion, Curve, Result};

use super::depth::{self, values};
use super::role::{self, ColumnRole, words};
use super::{Sheet, excerpt, title_elevation};
use crate::elevation::length::TypedLength;

const BELOW_SEA_LEVEL: ColumnRole = ColumnRole {
    label: "depth below sea level",
    names: "tvdfrommsl tvdbelowmsl tvdfromsealevel tvdbelowsealevel depthbelowmsl depthbelowsealevel",
};
const BELOW_SEISMIC_DATUM: ColumnRole = ColumnRole {
    label: "depth below the seismic datum",
    names: "tvdsrd tvdbsrd tvdsd tvdfromsrd tvdbelowsrd depthsrd depthfromsrd depthbelowsrd \
        verticaldepthfromsrd verticaldepthbelowsrd tvdfromseismicdatum tvdbelowseismicdatum",
};
const SEA_LEVEL: [&str; 7] = ["msl", "sl", "sea level", "subsea", "sub sea", "tvdss", "tvdmsl"];
const SEISMIC_DATUM: [&str; 3] = ["srd", "seismic datum", "seismic reference datum"];

fn says(text: &str, phrases: &[&str]) -> bool {
    let text = format!(" {} ", words(text).join(" "));
    phrases.iter().any(|phrase| text.contains(&format!(" {phrase} ")))
}

/// The column named like `TVD below MSL` or `TVDSRD`. One letter makes it another level, so the
/// spelling must be exact.
pub(super) fn named_in(sheet: &Sheet) -> Option<&Curve> {
    let numeric = || sheet.table.columns().iter().filter(|column| column.numbers().is_some());
    [BELOW_SEA_LEVEL, BELOW_SEISMIC_DATUM]
        .iter()
        .find_map(|role| numeric().find(|column| role.is_name(&column.name)))
}

/// That column as TVDSS. `times` rise down the well.
pub(super) fn subsea_by_name(
    sheet: &Sheet,
    times: &[f64],
    warnings: &mut Vec<String>,
) -> Result<Option<Curve>> {
    let Some(column) = named_in(sheet) else { return Ok(None) };
    match BELOW_SEA_LEVEL.is_name(&column.name) {
        true => Ok(Some(depth::renamed(column, "TVDSS", &column.unit))),
        false => from_seismic_datum(sheet, column, times, warnings).map(Some),
    }
}

/// A plain `tvd` as TVDSS, if a title such as `Depths are TVD below MSL` says that it is one.
/// `downward` is a depth or time that rises down the well.
pub(super) fn subsea_by_title(
    sheet: &Sheet,
    tvd: &Curve,
    md: Option<&Curve>,
    downward: &[f64],
    warnings: &mut Vec<String>,
) -> Result<Option<Curve>> {
    const ROUNDING: f64 = 0.5;
    let heading = format!("{} {}", role::key(&tvd.name), tvd.unit.to_lowercase());
    let names_rig = ["kb", "dbrt", "drt", "df", " brt", " rt"].iter().any(|m| heading.contains(m));
    let is_subsea = depths_count_from(sheet, &SEA_LEVEL);
    if names_rig || !(is_subsea || depths_count_from(sheet, &SEISMIC_DATUM)) {
        return Ok(None);
    }
    let name = excerpt(&tvd.name);
    let level = if is_subsea { "sea level" } else { "the seismic datum" };
    let mut gaps = md.map_or(&[][..], values).iter().zip(values(tvd)).map(|(md, tvd)| md - tvd);
    if gaps.find(|gap| gap.is_finite()).is_some_and(|gap| gap.abs() <= ROUNDING) {
        warnings.push(format!(
            "a title says that depths count from {level}, but {name} starts equal to measured depth, so both were taken to count from the rig"
        ));
        return Ok(None);
    }
    let names = sheet.table.columns().iter().map(|column| column.name.as_str());
    warnings.push(format!(
        "{name} was taken to count from {level}, as a title says; if it counts from the rig, give {}",
        role::columns_flag(sheet, names.map(|other| if other == tvd.name { "TVDKB" } else { other }))
    ));
    match is_subsea {
        true => Ok(Some(depth::renamed(tvd, "TVDSS", &tvd.unit))),
        false => from_seismic_datum(sheet, tvd, downward, warnings).map(Some),
    }
}

fn clauses(sheet: &Sheet) -> impl Iterator<Item = &str> {
    sheet.comments.iter().flat_map(|title| title.split([',', ';']))
}

/// Whether a title speaks of depths and this level, and not of how far another level is from it.
fn depths_count_from(sheet: &Sheet, level: &[&str]) -> bool {
    const OTHER_SUBJECTS: [&str; 9] =
        ["above", "elevation", "elevations", "water", "total", "z", "md", "measured depth", "not"];
    clauses(sheet).any(|clause| {
        says(clause, &["depth", "depths", "tvd"])
            && says(clause, level)
            && !says(clause, &OTHER_SUBJECTS)
            && !title_elevation::names_rig_floor(clause)
            && !clause.contains(|c: char| c.is_ascii_digit())
    })
}

/// The elevation in a title such as `Seismic reference datum: 200 m above MSL` or `SRD is MSL`.
fn seismic_datum(sheet: &Sheet) -> Option<TypedLength> {
    let mut titles = sheet.comments.iter().filter(|title| says(title, &SEISMIC_DATUM));
    titles.find_map(|title| {
        let Some(digit) = title.find(|c: char| c.is_ascii_digit()) else {
            let is_at_sea_level = says(title, &SEA_LEVEL) && !says(title, &["above", "not"]);
            return TypedLength::parse("0").filter(|_| is_at_sea_level);
        };
        let label = title[..digit].trim_end_matches(['-', '+']);
        let is_expected = |word: &String| {
            let known = "srd seismic reference datum elevation elev is at of the above msl";
            known.split(' ').any(|known| known == word)
        };
        let rest = &title[label.len()..];
        let mut typed = TypedLength::parse(rest).filter(|_| {
            says(label, &SEISMIC_DATUM)
                && words(label).iter().all(is_expected)
                && !title_elevation::names_rig_floor(rest)
        })?;
        if says(rest, &["below"]) {
            typed.value = -typed.value.abs();
        }
        Some(typed)
    })
}

/// A depth below the seismic datum as TVDSS.
fn from_seismic_datum(
    sheet: &Sheet,
    column: &Curve,
    downward: &[f64],
    warnings: &mut Vec<String>,
) -> Result<Curve> {
    let subsea = depth::standardised(sheet, column, "TVDSS", warnings)?;
    let subsea = depth::positive_down(&subsea, downward, warnings);
    let elevation = seismic_datum(sheet).and_then(|datum| match datum.unit {
        Some(unit) if datum.value != 0.0 => {
            Some(Conversion::between(unit, &subsea.unit)?.apply(datum.value))
        }
        _ => Some(datum.value),
    });
    let Some(elevation) = elevation else {
        warnings.push(format!(
            "{} counts from the seismic datum, which was taken to be sea level; if it is not, give the column a unit and the file a title such as `# SRD: 200 m above MSL`",
            excerpt(&column.name)
        ));
        return Ok(subsea);
    };
    Ok(subsea.with_numbers(values(&subsea).iter().map(|depth| depth - elevation).collect()))
}
