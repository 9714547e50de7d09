//! Reads check-shots, and works out which kind of depth and time they give, and in what units.

use crate::Loaded;
use sondeo_model::{Conversion, Curve, Error, Result, Table, short_number, standard_unit};

use super::depth::{self, values};
use super::role::{self, ColumnRole, MEASURED_DEPTH, SUBSEA_DEPTH, VERTICAL_DEPTH, words};
use super::{Sheet, excerpt, shot_suggestion, vertical_datum};

pub(super) const TWO_WAY_TIME: ColumnRole = ColumnRole {
    label: "two-way time",
    names: "twt twtt twowaytime twowaytraveltime twoway timetwt twttime twtpicked twtmsec twtauto",
};
pub(super) const ONE_WAY_TIME: ColumnRole = ColumnRole {
    label: "one-way time",
    names: "owt owtt onewaytime onewaytraveltime oneway timeowt owttime owtmsec",
};
pub(super) const ANY_TIME: ColumnRole =
    ColumnRole { label: "time", names: "time traveltime verticaltime correctedtime tt t" };

/// Average velocities in m/s or ft/s. The range fits any well, but not times in both s and ms.
const PLAUSIBLE_VELOCITY: std::ops::Range<f64> = 100.0..40_000.0;

/// The check-shots of one well.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CheckShots {
    /// The well's name, where the table gives it.
    pub well: Option<String>,
    /// Any of `md`, `tvd` and `tvdss`, and `twt` in ms.
    pub table: Table,
}

/// Reads the check-shots of each well. Fails if depth or time is absent or ambiguous.
pub fn check_shots(sheet: &Sheet) -> Result<Loaded<Vec<CheckShots>>> {
    let mut warnings = Vec::new();
    let columns = columns(sheet, &mut warnings)?;
    let of_well = |well: role::WellRows| {
        Ok(CheckShots {
            table: Table::new(columns.iter().map(|column| column.rows(&well.rows)).collect())?,
            well: well.name,
        })
    };
    let wells = role::rows_by_well(sheet, &mut warnings)?.into_iter().map(of_well);
    Ok(Loaded::new(wells.collect::<Result<_>>()?, warnings))
}

/// Returns `md`, `tvd` and `tvdss`, whichever the sheet has, and `twt` in ms.
pub(super) fn columns(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<Vec<Curve>> {
    if role::is_unnamed(sheet) {
        return Err(shot_suggestion::unnamed_error(sheet));
    }
    let (time, legs) = time_column(sheet, warnings)?;
    shot_suggestion::misnamed_records(sheet, time).map_or(Ok(()), Err)?;
    // Above the seismic datum a time is negative, so its size alone does not show the way down.
    let downward = depth::positive_from_zero(time);
    let [md, tvd, tvdss] = depth_columns(sheet, values(&downward), warnings)?;
    let [md, tvd] = [md, tvd].map(|column| column.as_ref().map(depth::positive_from_zero));
    let (md, tvd) = (md.as_ref(), tvd.as_ref());
    let tvdss = tvdss.map(|z| depth::positive_down(&z, values(&downward), warnings));
    let Some(reference) = tvd.or(md).or(tvdss.as_ref()) else {
        return Err(missing_error(sheet, "depth"));
    };

    let mut doubtful_depth = None;
    if let Some(md) = md.filter(|md| !says_measured(md)) {
        let name = excerpt(&md.name);
        match tvd.is_some() || tvdss.as_ref().is_some_and(|tvdss| gains_on_tvdss(md, tvdss)) {
            true => warnings.push(format!("{name} was taken as measured depth")),
            false => {
                // Only a depth below sea level is commonly counted negative downward.
                let is_negative =
                    sheet.table.column(&md.name).is_some_and(|raw| raw.summary().sum < 0.0);
                let (likeliest, others) = match is_negative && tvdss.is_none() {
                    true => ("TVDSS", "MD or TVD"),
                    false => ("MD", "TVD or TVDSS"),
                };
                doubtful_depth = Some((md, likeliest, others));
            }
        }
    }
    let (Some(legs), None) = (legs, doubtful_depth) else {
        return Err(ambiguity_error(sheet, doubtful_depth, legs.is_none().then_some(time)));
    };

    let mut columns = Vec::new();
    for (column, name) in [(md, "md"), (tvd, "tvd"), (tvdss.as_ref(), "tvdss")] {
        if let Some(column) = column {
            columns.push(depth::standardised(sheet, column, name, warnings)?);
        }
    }
    let mut assumed = Vec::new();
    let unit_ms = milliseconds_per_unit(time, reference, &mut assumed)?;
    // Petrel writes times in ms, and does not say so.
    let is_petrels = unit_ms == 1.0 && sheet.comments.iter().any(|title| title.contains("Petrel"));
    warnings.extend(assumed.into_iter().filter(|_| !is_petrels));
    let to_twt_ms = unit_ms * 2.0 / legs;
    columns.push(Curve::numeric(
        "twt",
        "ms",
        values(&downward).iter().map(|t| t * to_twt_ms).collect(),
    ));
    Ok(columns)
}

/// Finds measured depth, TVD and TVDSS. A unit such as `m TVDSS` outweighs a name.
fn depth_columns(
    sheet: &Sheet,
    times: &[f64],
    warnings: &mut Vec<String>,
) -> Result<[Option<Curve>; 3]> {
    let mut depths = [
        MEASURED_DEPTH.numeric_column(sheet)?.cloned(),
        VERTICAL_DEPTH.numeric_column(sheet)?.cloned(),
        depth::subsea_beside(sheet, times)?.cloned(),
    ];
    if depths.iter().all(Option::is_none) {
        depths = described_depths(sheet);
    }
    if depths.iter().all(Option::is_none) {
        depths[2] = vertical_datum::subsea_by_name(sheet, times, warnings)?;
    }
    for at in [0, 1] {
        let is_md = |column: &&Curve| at == 0 && says_measured(column);
        let column = depths[at].as_ref().filter(|column| !is_md(column));
        if let Some(vertical) = column.and_then(depth::vertical_by_unit) {
            depths[at] = None;
            depths[1 + usize::from(SUBSEA_DEPTH.is_name(&vertical.name))].get_or_insert(vertical);
        }
    }
    if let [md, Some(tvd), None] = &depths
        && let Some(subsea) =
            vertical_datum::subsea_by_title(sheet, tvd, md.as_ref(), times, warnings)?
    {
        (depths[1], depths[2]) = (None, Some(subsea));
    }
    Ok(depths)
}

/// The same by one word of a long name, such as `depth MDRKB`.
fn described_depths(sheet: &Sheet) -> [Option<Curve>; 3] {
    [MEASURED_DEPTH, VERTICAL_DEPTH, SUBSEA_DEPTH].map(|role| {
        let names_it = |word: &String| !word.starts_with("dept") && role.is_name(word);
        let is_datum = |word: &String| {
            let is_surface = ["gl", "ground", "seabed", "ml", "mudline"].contains(&word.as_str());
            is_surface || ["msl", "ss", "srd", "sea", "seismic"].contains(&word.as_str())
        };
        the_only(sheet, |column| {
            let words = words(&column.name);
            words.iter().any(names_it) && !words.iter().any(is_datum)
        })
        .cloned()
    })
}

/// The time by the words of a long name, such as `corrected one-way time`.
fn described_time(sheet: &Sheet) -> Option<&Curve> {
    let corrected = || [2.0, 1.0].into_iter().find_map(|legs| corrected_time(sheet, legs));
    the_only(sheet, |column| legs_in(&column.name).is_some()).or_else(corrected)
}

/// The time that is corrected to the vertical and the datum. One beside it is as it was observed.
fn corrected_time(sheet: &Sheet, legs: f64) -> Option<&Curve> {
    let is_corrected = |word: &String| ["corrected", "corr", "vertical"].contains(&word.as_str());
    the_only(sheet, |column| {
        legs_in(&column.name) == Some(legs)
            && column.has_readings()
            && words(&column.name).iter().any(is_corrected)
    })
}

/// Whether the sheet is just a depth and a time that have long names.
pub(super) fn is_described(sheet: &Sheet) -> bool {
    let has_depth = || {
        [MEASURED_DEPTH, VERTICAL_DEPTH, SUBSEA_DEPTH].iter().any(|role| role.is_in(sheet))
            || described_depths(sheet).iter().any(Option::is_some)
            || vertical_datum::named_in(sheet).is_some()
    };
    sheet.table.columns().len() <= 3 && described_time(sheet).is_some() && has_depth()
}

fn the_only(sheet: &Sheet, fits: impl Fn(&Curve) -> bool) -> Option<&Curve> {
    let mut found = sheet.table.columns().iter().filter(|c| c.numbers().is_some() && fits(c));
    found.next().filter(|_| found.next().is_none())
}

/// Finds the time column and, if a name, unit or title says, its legs: 1 for OWT and 2 for TWT.
fn time_column<'a>(
    sheet: &'a Sheet,
    warnings: &mut Vec<String>,
) -> Result<(&'a Curve, Option<f64>)> {
    for (role, legs) in [(TWO_WAY_TIME, 2.0), (ONE_WAY_TIME, 1.0)] {
        // Petrel adds an empty TWT attribute beside its `TWT picked`.
        if let Some(at) = role.position_among(sheet, Curve::has_readings)? {
            let time = &sheet.table.columns()[at];
            role::require_numbers(sheet, time, role.label)?;
            if let Some(corrected) = corrected_time(sheet, legs) {
                let [used, other] = [corrected, time].map(|column| excerpt(&column.name));
                warnings.push(format!("{used} was taken as the time, and not {other}"));
                return Ok((corrected, Some(legs)));
            }
            return Ok((time, Some(legs)));
        }
    }
    let time = ANY_TIME.numeric_column(sheet)?;
    if let Some(time) = described_time(sheet).filter(|_| time.is_none()) {
        return Ok((time, legs_in(&time.name)));
    }
    let time = time.ok_or_else(|| missing_error(sheet, "time"))?;
    let legs_in_title = legs_in(&sheet.comments.join(" "));
    if let Some(legs) = legs_in_title.filter(|_| legs_in(&time.unit).is_none()) {
        let way = if legs == 1.0 { "one-way" } else { "two-way" };
        warnings.push(format!("{} was taken as {way} time, as a title says", excerpt(&time.name)));
    }
    Ok((time, legs_in(&time.unit).or(legs_in_title)))
}

fn legs_in(text: &str) -> Option<f64> {
    let text = format!(" {} ", words(text).join(" "));
    let says = |phrases: [&str; 4]| phrases.iter().any(|phrase| text.contains(phrase));
    let one_way = says([" owt ", " one way ", " oneway ", " 1 way "]);
    match (one_way, says([" twt ", " two way ", " twoway ", " 2 way "])) {
        (true, false) => Some(1.0),
        (false, true) => Some(2.0),
        _ => None,
    }
}

fn says_measured(column: &Curve) -> bool {
    !["depth", "dept"].contains(&role::key(&column.name).as_str())
        || column.unit.to_lowercase().contains("md")
}

/// Whether `depth` gains a little on `tvdss` down the well, as only measured depth does.
fn gains_on_tvdss(depth: &Curve, tvdss: &Curve) -> bool {
    const ROUNDING: f64 = 1.0;
    let excess = values(depth).iter().zip(values(tvdss)).map(|(depth, tvdss)| depth - tvdss);
    let excess = depth.with_numbers(excess.collect()).summary();
    // A gain of twice the depth is the same depth in feet.
    (ROUNDING..2.0 * tvdss.summary().max).contains(&(excess.max - excess.min))
}

/// Returns the median of depth over time, in the units of the two columns.
fn average_velocity(depth: &Curve, time: &Curve) -> Option<f64> {
    let ratios = values(depth).iter().zip(values(time)).map(|(depth, time)| (depth / time).abs());
    let mut ratios: Vec<f64> = ratios.filter(|ratio| ratio.is_normal()).collect();
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied()
}

/// Returns the time unit that gives a plausible velocity, and its length in ms.
pub(super) fn plausible_time_unit(depth: &Curve, time: &Curve) -> Option<(&'static str, f64)> {
    let velocity = average_velocity(depth, time)?;
    [("s", 1e3), ("ms", 1.0)]
        .into_iter()
        .find(|(_, unit_ms)| PLAUSIBLE_VELOCITY.contains(&(velocity * 1e3 / unit_ms)))
}

fn milliseconds_per_unit(time: &Curve, depth: &Curve, warnings: &mut Vec<String>) -> Result<f64> {
    let depth = &depth.converted_to("m").unwrap_or_else(|| depth.clone());
    let (name, fitting) = (excerpt(&time.name), plausible_time_unit(depth, time));
    let mut spelt = words(&time.unit);
    spelt.retain(|word| !["twt", "owt", "one", "two", "way"].contains(&word.as_str()));
    let stated = standard_unit(&time.unit).or_else(|| standard_unit(&spelt.concat()));
    if stated == Some("") {
        let (unit, unit_ms) = fitting.ok_or_else(|| {
            Error::new(format!(
                "{name} has no unit, and its values do not show whether it is s or ms"
            ))
            .remedy(format!("{} (or =s)", role::unit_flag(&name, "ms")))
        })?;
        warnings
            .push(format!("{name} was taken in {unit}, which alone gives the velocity of rock"));
        return Ok(unit_ms);
    }
    let conversion = stated.and_then(|unit| Conversion::between(unit, "ms"));
    let unit_ms = conversion.ok_or_else(|| depth::wrong_unit(time, "time", "ms"))?.apply(1.0);
    match fitting.zip(average_velocity(depth, time)) {
        Some(((unit, _), velocity))
            if !PLAUSIBLE_VELOCITY.contains(&(velocity * 1e3 / unit_ms)) =>
        {
            let (given, velocity) =
                (excerpt(&time.unit), short_number(velocity * 1e3 / unit_ms, 2));
            Err(Error::new(format!(
                "{name} in {given} puts depth over time at {velocity} a second, which no rock gives"
            ))
            .remedy(role::unit_flag(&name, unit)))
        }
        _ => Ok(unit_ms),
    }
}

/// Builds the error for a sheet in which no column is known to be the depth, or the time.
fn missing_error(sheet: &Sheet, label: &'static str) -> Error {
    let file = if sheet.file_name.is_empty() { "FILE" } else { &sheet.file_name };
    ColumnRole { label, names: "" }.missing_from(sheet, "").remedy(format!(
        "name all {} columns in the file's order with --columns, after `{file}=`: the depth is MD along the bore, TVD below the rig or TVDSS below sea level, and the time is TWT if two-way or OWT if one-way",
        sheet.table.columns().len()
    ))
}

/// Builds the error for a depth or a time of unknown kind, or both. The depth comes with its
/// likeliest name and the others.
fn ambiguity_error(
    sheet: &Sheet,
    depth: Option<(&Curve, &str, &str)>,
    time: Option<&Curve>,
) -> Error {
    let flag = |way: &str| {
        let names = sheet.table.columns().iter().map(|column| match (depth, time) {
            (Some((depth, likeliest, _)), _) if depth.name == column.name => likeliest,
            (_, Some(time)) if time.name == column.name => way,
            _ => column.name.as_str(),
        });
        role::columns_flag(sheet, names)
    };
    let mut remedy = if time.is_some() { shot_suggestion::which_way(flag) } else { flag("") };
    let mut causes = Vec::new();
    if let Some((depth, likeliest, others)) = depth {
        causes.push(format!("{} may be measured or vertical depth", excerpt(&depth.name)));
        remedy += &format!(" (write {others} for {likeliest} if the depth is that)");
    }
    causes
        .extend(time.map(|time| format!("{} may be one-way or two-way time", excerpt(&time.name))));
    Error::new(causes.join(", and ")).remedy(remedy)
}
