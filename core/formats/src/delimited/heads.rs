//! Reads well heads: surface locations and elevations.

use sondeo_model::{Curve, Error, Result};

use super::role::{self, ColumnRole, EASTING, NORTHING};
use super::{Sheet, Tally, depth, excerpt, positions};
use crate::Loaded;
use crate::elevation::length::length_unit;
use crate::elevation::names_ground;

const NAME: ColumnRole = ColumnRole {
    label: "well",
    names: "wellbore wellborename wlbwellborename wlbname borehole well wellname name wellid uwi \
        api holeid wellpropertyname",
};
pub(super) const KELLY_BUSHING: ColumnRole = ColumnRole {
    label: "kelly bushing's elevation",
    names: "kb rkb ekb kbe kbelev kbelevation elevkb elevationkb kellybushing \
        kellybushingelevation wlbkellybushelevation rte rtelevation dfe edf welldatumvalue \
        rkbelevation dfelevation drillfloorelevation rotarytableelevation datumelevation \
        referenceelevation eref",
};
/// An elevation that does not say of what.
const BARE_ELEVATION: ColumnRole = ColumnRole { label: "elevation", names: "elevation elev" };
/// The level from which a well's depths are measured, as `KB` or `GL`.
const MEASURED_FROM: ColumnRole = ColumnRole {
    label: "depth reference",
    names: "depthreference depthref depthdatum mdreference logmeasuredfrom measuredfrom logdatum \
        lmf dref",
};
const TOTAL_DEPTH: ColumnRole = ColumnRole { label: "total depth", names: "totaldepth td tdmd" };
pub(super) const WATER_DEPTH: ColumnRole =
    ColumnRole { label: "water depth", names: "waterdepth wlbwaterdepth wd" };
pub(super) const GROUND: ColumnRole = ColumnRole {
    label: "ground's elevation",
    names: "ground gl egl gle groundlevel groundelevation groundelev glelevation",
};

/// The surface location and elevations of a well.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Head {
    /// The well's name.
    pub well: String,
    /// The easting, in `map_unit`.
    pub easting: Option<f64>,
    /// The northing, in `map_unit`.
    pub northing: Option<f64>,
    /// The unit of the coordinates. It is empty if the file gives none.
    pub map_unit: String,
    /// The elevation above sea level of the kelly bushing, where measured depth is zero.
    pub kb_m: Option<f64>,
    /// The water depth, as a positive number.
    pub water_depth_m: Option<f64>,
    /// The height of the ground above sea level.
    pub ground_m: Option<f64>,
    /// Whether `kb_m` is from a column called just `Elevation`, which could be the ground's.
    #[doc(hidden)]
    pub is_kb_assumed: bool,
    /// Whether the table says that the well's depths are measured from the ground.
    #[doc(hidden)]
    pub is_measured_from_ground: bool,
}

/// Whether the sheet has an `Elevation` that is the well head's, and not that of a horizon.
pub(super) fn has_bare_elevation(sheet: &Sheet, is_named_as_heads: bool) -> bool {
    BARE_ELEVATION.is_in(sheet) && (is_named_as_heads || TOTAL_DEPTH.is_in(sheet))
}

/// Reads a well head from each row. Fails without well names, without any location or elevation, or
/// if an elevation has no unit.
pub fn heads(sheet: &Sheet) -> Result<Loaded<Vec<Head>>> {
    let mut warnings = Vec::new();
    if role::is_unnamed(sheet) {
        return Err(role::unnamed_error(sheet, &["WELL"], &["X", "Y", "KB (m)"]));
    }
    let names = NAME.position(sheet)?.and_then(|at| sheet.original_text(at));
    let names = names.ok_or_else(|| NAME.missing_from(sheet, "WELL,X,Y,KB"))?;
    let [mut kb, water_depth, ground] = elevations_m(sheet, &mut warnings)?;
    let lacks_kb = kb.is_none();
    if lacks_kb && let Ok(Some(column)) = BARE_ELEVATION.numeric_column(sheet) {
        let name = excerpt(&column.name);
        kb = in_metres(sheet, column, &mut warnings).ok().flatten();
        warnings.push(match kb {
            Some(_) => format!("{name} was taken as that of the kelly bushing; if it is the ground's, name it GL with --columns"),
            None => format!("{name} has no unit and was not used; {} (or =ft) gives one", role::unit_flag(&name, "m")),
        });
    }
    let (easting, northing) = (EASTING.numeric_column(sheet)?, NORTHING.numeric_column(sheet)?);
    if easting.or(northing).or(kb.as_ref()).or(water_depth.as_ref()).or(ground.as_ref()).is_none() {
        return Err(KELLY_BUSHING.missing_from(sheet, "WELL,X,Y,KB"));
    }
    positions::check(sheet, &mut warnings)?;
    let levels =
        MEASURED_FROM.position(sheet).ok().flatten().and_then(|at| sheet.original_text(at));
    let mut nameless = Tally::default();
    let mut heads = Vec::new();
    for (row, name) in names.into_iter().map(str::trim).enumerate() {
        let value = |column: Option<&Curve>| {
            column.map(|column| depth::values(column)[row]).filter(|value| !value.is_nan())
        };
        if name.is_empty() {
            nameless.add(sheet.lines[row], || "the row names no well and was left out".to_owned());
            continue;
        }
        heads.push(Head {
            well: name.to_owned(),
            easting: value(easting),
            northing: value(northing),
            map_unit: easting.map(|column| column.unit.clone()).unwrap_or_default(),
            kb_m: value(kb.as_ref()),
            water_depth_m: value(water_depth.as_ref()).map(f64::abs),
            ground_m: value(ground.as_ref()),
            is_kb_assumed: lacks_kb && kb.is_some(),
            is_measured_from_ground: levels.as_ref().is_some_and(|all| names_ground(all[row])),
        });
    }
    nameless.report(&mut warnings);
    Ok(Loaded { value: heads, warnings })
}

/// Converts a column whose unit may name its datum, as `m above MSL` does. `None` without a unit.
fn in_metres(sheet: &Sheet, column: &Curve, warnings: &mut Vec<String>) -> Result<Option<Curve>> {
    let spelt = column.unit.to_lowercase();
    let is_from_sea_level = ["msl", "asl", "sea"].iter().any(|datum| spelt.contains(datum));
    let column = match spelt.split_whitespace().next().and_then(length_unit) {
        Some(unit) if is_from_sea_level => depth::renamed(column, &column.name, unit),
        _ => depth::standardised(sheet, column, &column.name, warnings)?,
    };
    Ok(column.converted_to("m"))
}

/// Returns the kelly bushing, water depth and ground columns in metres. Fails if any lacks a unit.
fn elevations_m(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<[Option<Curve>; 3]> {
    let mut heights = [None, None, None];
    let mut without_unit = Vec::new();
    for (height, role) in heights.iter_mut().zip([KELLY_BUSHING, WATER_DEPTH, GROUND]) {
        let column = role.numeric_column(sheet)?;
        let Some(column) = column.filter(|column| column.summary().non_null > 0) else { continue };
        *height = in_metres(sheet, column, warnings)?;
        if height.is_none() {
            without_unit.push(excerpt(&column.name));
        }
    }
    if without_unit.is_empty() {
        return Ok(heights);
    }
    let flags: Vec<String> = without_unit.iter().map(|name| role::unit_flag(name, "m")).collect();
    Err(Error::new(format!(
        "no unit is given for {}, and feet are as likely as metres",
        without_unit.join(" or ")
    ))
    .remedy(format!("{} (or =ft)", flags.join(" "))))
}
