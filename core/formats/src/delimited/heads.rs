//! Well heads.

use sondeo_model::{Curve, Error, Result};

use super::meaning::{self, EASTING, Meaning, NORTHING};
use super::{Sheet, Tally, depth, excerpt};
use crate::Loaded;

const NAME: Meaning = Meaning {
    label: "well",
    names: "wellbore wellborename wlbwellborename wlbname borehole well wellname name wellid uwi \
        api holeid",
};
pub(super) const KELLY_BUSHING: Meaning = Meaning {
    label: "kelly bushing's elevation",
    names: "kb rkb ekb kbe kbelev kbelevation elevkb elevationkb kellybushing \
        kellybushingelevation wlbkellybushelevation rte rtelevation dfe edf welldatumvalue",
};
pub(super) const WATER_DEPTH: Meaning =
    Meaning { label: "water depth", names: "waterdepth wlbwaterdepth wd" };
pub(super) const GROUND: Meaning = Meaning {
    label: "ground's elevation",
    names: "ground gl egl gle groundlevel groundelevation groundelev glelevation",
};

/// Where a well starts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Head {
    /// The well's name.
    pub well: String,
    /// In the file's map unit.
    pub easting: Option<f64>,
    /// In the file's map unit.
    pub northing: Option<f64>,
    /// That unit; empty where the file gives none.
    pub map_unit: String,
    /// The height above sea level of the zero of measured depth.
    pub kb_m: Option<f64>,
    /// The depth of the sea, positive.
    pub water_depth_m: Option<f64>,
    /// The height of the ground above sea level.
    pub ground_m: Option<f64>,
}

/// The head of each well, in the order of the rows.
pub fn heads(sheet: &Sheet) -> Result<Loaded<Vec<Head>>> {
    let mut warnings = Vec::new();
    if meaning::is_unnamed(sheet) {
        return Err(meaning::unnamed(sheet, &["WELL"], &["X", "Y", "KB (m)"]));
    }
    let names = NAME.position(sheet)?.and_then(|at| sheet.original_text(at));
    let names = names.ok_or_else(|| NAME.missing_from(sheet, "WELL,X,Y,KB"))?;
    let [kb, water_depth, ground] = heights_m(sheet, &mut warnings)?;
    let (easting, northing) = (EASTING.numeric_column(sheet)?, NORTHING.numeric_column(sheet)?);
    if easting.or(northing).or(kb.as_ref()).or(water_depth.as_ref()).or(ground.as_ref()).is_none() {
        return Err(KELLY_BUSHING.missing_from(sheet, "WELL,X,Y,KB"));
    }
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
        });
    }
    nameless.report(&mut warnings);
    Ok(Loaded { value: heads, warnings })
}

/// The kelly bushing, water depth and ground. One error lists all that lack a unit.
fn heights_m(sheet: &Sheet, warnings: &mut Vec<String>) -> Result<[Option<Curve>; 3]> {
    let mut heights = [None, None, None];
    let mut bare = Vec::new();
    for (height, meaning) in heights.iter_mut().zip([KELLY_BUSHING, WATER_DEPTH, GROUND]) {
        let column = meaning.numeric_column(sheet)?;
        let Some(column) = column.filter(|column| column.summary().non_null > 0) else { continue };
        *height = depth::settled(sheet, column, &column.name, warnings)?.converted_to("m");
        if height.is_none() {
            bare.push(excerpt(&column.name));
        }
    }
    if bare.is_empty() {
        return Ok(heights);
    }
    let flags: Vec<String> = bare.iter().map(|name| meaning::unit_flag(name, "m")).collect();
    Err(Error::new(format!(
        "no unit is given for {}, and feet are as likely as metres",
        bare.join(" or ")
    ))
    .remedy(format!("{} (or =ft)", flags.join(" "))))
}
