//! Suggests names for the columns of check-shots whose file gives none.

use sondeo_model::{Curve, Error};

use super::check_shots::plausible_time_unit;
use super::depth::values;
use super::{Sheet, role};

/// The tag that starts each record of an OpenWorks or SeisWorks table: time, then depth.
const RECORD_TAG: &str = "T/Z";

pub(super) fn is_tag(column: &Curve) -> bool {
    let texts = column.texts().unwrap_or_default();
    !texts.is_empty() && texts.iter().all(|text| text.eq_ignore_ascii_case(RECORD_TAG))
}

/// Whether the rows are `T/Z` records.
pub(super) fn is_tagged(sheet: &Sheet) -> bool {
    matches!(sheet.table.columns(), [tag, _, _] if is_tag(tag))
}

/// Builds the error for columns with no names, with a flag where the values show their order.
pub(super) fn unnamed_error(sheet: &Sheet) -> Error {
    let columns = sheet.table.columns();
    let numeric: Vec<&Curve> = columns.iter().filter(|column| column.numbers().is_some()).collect();
    let ordered = match numeric[..] {
        [time, depth] if is_tagged(sheet) => Some((depth, time)),
        [first, second] => depth_and_time(first, second),
        _ => None,
    };
    let Some((depth, time)) = ordered else {
        return Error::new("the columns have no names, and their values do not show which is the depth and which the time")
            .remedy("name every column in its order with --columns: the depth MD, TVD or TVDSS, and the time TWT or OWT, each with its unit, as in `TWT (ms)`");
    };
    Error::new(format!(
        "the columns have no names: {} may be measured or vertical depth, and {} one-way or two-way time",
        depth.name, time.name
    ))
    .remedy(suggestion(sheet, depth, time))
}

/// Builds the error for `T/Z` records whose tag is named as a well, or whose depth is named first.
pub(super) fn misnamed_records(sheet: &Sheet, time: &Curve) -> Option<Error> {
    let [_, first, second] = sheet.table.columns() else { return None };
    let is_misnamed = first.name != time.name || matches!(role::well_position(sheet), Ok(Some(0)));
    (is_tagged(sheet) && is_misnamed).then(|| {
        Error::new(
            "`T/Z` is not a well but a tag, which says that each row has a time and then a depth",
        )
        .remedy(suggestion(sheet, second, first))
    })
}

fn suggestion(sheet: &Sheet, depth: &Curve, time: &Curve) -> String {
    let unit = plausible_time_unit(depth, time).map_or("ms", |(unit, _)| unit);
    // Time counts from the seismic datum, and so does a depth that is zero with it or falls below zero.
    let is_subsea = depth.summary().min < 0.0
        || values(depth).iter().zip(values(time)).any(|pair| pair == (&0.0, &0.0));
    let (likeliest, others) =
        if is_subsea { ("TVDSS", "MD or TVD") } else { ("MD", "TVD or TVDSS") };
    let flag = |way: &str| {
        let mut well = Some("WELL");
        let name = |column: &Curve| match &column.name {
            name if *name == depth.name => format!("{likeliest} (m)"),
            name if *name == time.name => format!("{way} ({unit})"),
            _ if is_tag(column) => "TAG".to_owned(),
            name => well.take().unwrap_or(name).to_owned(),
        };
        let names: Vec<String> = sheet.table.columns().iter().map(name).collect();
        role::columns_flag(sheet, names.iter().map(String::as_str))
    };
    format!(
        "{} (write {others} for {likeliest}, and ft for m, if the depth is that)",
        which_way(flag)
    )
}

/// Asks whether the time is two-way or one-way, which its values never show, with the flag for each.
pub(super) fn which_way(flag: impl Fn(&str) -> String) -> String {
    format!(
        "is the time two-way or one-way? If two-way, give {}; if one-way, give {}",
        flag("TWT"),
        flag("OWT")
    )
}

/// Tells depth from time: seconds are far smaller than depths, and rock gets faster with depth.
fn depth_and_time<'a>(first: &'a Curve, second: &'a Curve) -> Option<(&'a Curve, &'a Curve)> {
    const DEPTH_OVER_SECONDS: f64 = 100.0;
    const CLEAR_GAIN: f64 = 1.05;
    let mut rows: Vec<[f64; 2]> = (values(first).iter().zip(values(second)))
        .map(|(first, second)| [first.abs(), second.abs()])
        .filter(|row| (row[0] + row[1]).is_finite())
        .collect();
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (top, middle, base) = (rows.first()?, rows[rows.len() / 2], rows.last()?);
    let slope = |from: &[f64; 2], to: &[f64; 2]| (to[0] - from[0]) / (to[1] - from[1]);
    let (size, gain) = (base[0] / base[1], slope(&middle, base) / slope(top, &middle));
    // The average velocity rises even where the shots start too deep to show a gain among them.
    let average_gain = size / (middle[0] / middle[1]);
    let is_depth_first = match () {
        () if size > DEPTH_OVER_SECONDS => true,
        () if size < 1.0 / DEPTH_OVER_SECONDS => false,
        () if gain > CLEAR_GAIN && average_gain > 1.0 => true,
        () if gain < 1.0 / CLEAR_GAIN && average_gain < 1.0 => false,
        () => return None,
    };
    Some(if is_depth_first { (first, second) } else { (second, first) })
}
