//! What a LAS or DLIS header says of the elevation of the log's zero, and of the ground or seabed.
//!
//! A header can give the zero in three ways: directly (EREF); as a named level (LMF) whose elevation
//! it gives (EKB, EDF, EGL); and as a height (APD) above a permanent datum (PDAT) at an elevation (EPD).

mod items;
pub(crate) mod length;

use sondeo_model::{Headers, printable, short_number};

use self::items::{Height, Items, Level};
use crate::Loaded;

/// Elevations this close are one: a kelly bushing stands up to 0.6 m above its drill floor.
pub const SAME_ELEVATION_M: f64 = 1.0;
/// No land rig's floor is higher above the ground.
pub const TALLEST_LAND_RIG_M: f64 = 20.0;

const RIG_FLOOR: [Level; 3] = [Level::KellyBushing, Level::DrillFloor, Level::RotaryTable];

/// The elevations in one well's header.
pub struct HeaderElevations<'a> {
    items: Items<'a>,
    measured_from: Option<Level>,
    permanent_datum: Option<Level>,
    /// Whether the log is measured from the permanent datum itself.
    is_from_datum: bool,
    /// The ground's elevation by another source, for a header that lacks it.
    listed_ground_m: Option<f64>,
}

/// Whether two elevations are the same level.
pub fn agree(first_m: f64, second_m: f64) -> bool {
    (first_m - second_m).abs() <= SAME_ELEVATION_M
}

/// An elevation for a message.
pub fn in_metres(elevation_m: f64) -> String {
    format!("{} m", short_number((elevation_m * 100.0).round() / 100.0, 6))
}

/// Whether a value such as `GL` or `Ground level` names the ground.
pub(crate) fn names_ground(text: &str) -> bool {
    Level::named(text) == Some(Level::Ground)
}

fn loaded(height: Height) -> Loaded<f64> {
    Loaded::new(height.metres, height.warnings)
}

impl<'a> HeaderElevations<'a> {
    /// `depth_unit` is that of the well's depths. `listed_ground_m` serves if the header lacks it.
    pub fn new(headers: &'a Headers, depth_unit: &'a str, listed_ground_m: Option<f64>) -> Self {
        let items = Items::new(headers, depth_unit);
        let permanent_datum = items.level(items::PERMANENT_DATUM);
        let is_from_datum = (items.worded(items::MEASURED_FROM))
            .is_some_and(|line| items::is_permanent_datum(&line.value));
        let measured_from =
            if is_from_datum { permanent_datum } else { items.level(items::MEASURED_FROM) };
        Self { items, measured_from, permanent_datum, is_from_datum, listed_ground_m }
    }

    /// Whether the header names the level from which the log is measured.
    pub fn names_level(&self) -> bool {
        self.measured_from.is_some()
    }

    /// Whether the header says that the log is measured from the ground.
    pub fn is_measured_from_ground(&self) -> bool {
        self.measured_from == Some(Level::Ground)
    }

    /// The height of the log's zero above sea level, with a warning where the header contradicts itself.
    pub fn log_zero_m(&self) -> Option<Loaded<f64>> {
        let (direct, above_datum) = (self.items.height(items::LOG_ZERO), self.above_datum());
        let named = self.measured_from.and_then(|level| self.elevation_of(level));
        let rig_floor = || RIG_FLOOR.into_iter().find_map(|level| self.elevation_of(level));
        let at_datum = self.datum().filter(|_| self.is_from_datum);
        let is_settled = direct.is_some() || above_datum.is_some() || at_datum.is_some();
        let statements = match self.measured_from {
            Some(level) if level.is_on_rig_floor() => {
                [direct, named.or_else(rig_floor), above_datum]
            }
            Some(_) => [named, direct, above_datum],
            None if at_datum.is_some() => [direct, at_datum, above_datum],
            None if direct.is_some() => [direct, above_datum, None],
            None => [rig_floor(), above_datum, None],
        };
        let mut statements = statements.into_iter().flatten();
        let Some(zero) = statements.next() else {
            return self.above_assumed_datum().or_else(|| self.rig_floor_for_flange()).map(loaded);
        };
        let (source, elevation) = (&zero.source, in_metres(zero.metres));
        let doubt = match statements.find(|other| !agree(other.metres, zero.metres)) {
            Some(other) => Some(format!(
                "the header puts the log's zero at {elevation} above sea level by {source}, but at {} by {}; {source} is used",
                in_metres(other.metres),
                other.source
            )),
            None => self.ground_above(&zero).map(|ground| {
                format!(
                    "the header puts the log's zero at {elevation} above sea level by {source}, which is under the ground at {}; {source} is used",
                    in_metres(ground.metres)
                )
            }),
        };
        let doubt = doubt.or_else(|| self.unknown_level(&zero).filter(|_| !is_settled));
        Some(loaded(doubt.into_iter().fold(zero, Height::with_warning)))
    }

    /// The height above sea level of the seabed, which is negative, or of the ground.
    pub fn surface_m(&self) -> Option<Loaded<f64>> {
        self.seabed().or_else(|| self.elevation_of(Level::Ground)).map(loaded)
    }

    /// How far the ground or the seabed lies below the log's zero, where that needs no elevation.
    pub fn height_above_surface_m(&self) -> Option<Loaded<f64>> {
        let is_surface = |level| matches!(level, Some(Level::Ground | Level::Seabed));
        if is_surface(self.measured_from) {
            return Some(Loaded::new(0.0, Vec::new()));
        }
        let above = self.items.height(items::ABOVE_DATUM);
        above.filter(|_| is_surface(self.permanent_datum)).map(loaded)
    }

    /// The warning for a log that is measured from a level that cannot be placed.
    fn unknown_level(&self, used: &Height) -> Option<String> {
        let line = self.items.worded(items::MEASURED_FROM)?;
        let is_known =
            Level::named(&line.value).is_some() || (self.is_from_datum && self.names_level());
        (!is_known).then(|| {
            format!(
                "the header's {} says that the log is measured from `{}`, a level that is not known; {} is used, at {}: if the log's zero is elsewhere, give its elevation as the `KB (m)` of --heads",
                printable(&line.name), printable(line.value.trim()), used.source, in_metres(used.metres)
            )
        })
    }

    fn seabed(&self) -> Option<Height> {
        let water = self.items.height(items::WATER_DEPTH)?;
        Some(Height { metres: -water.metres.abs(), ..water })
    }

    /// A level's own line, as it is written.
    fn line_for(&self, level: Level) -> Option<Height> {
        match level {
            Level::KellyBushing => self.items.height(items::KELLY_BUSHING),
            Level::DrillFloor => self.items.height(items::DRILL_FLOOR),
            Level::RotaryTable => self.items.height(items::ROTARY_TABLE),
            Level::CasingFlange => self.items.height(items::CASING_FLANGE),
            Level::Ground => self.items.height(items::GROUND).or_else(|| {
                self.listed_ground_m.map(|ground_m| Height::new(ground_m, "the ground in --heads"))
            }),
            Level::Seabed => self.seabed(),
            Level::MeanSea | Level::LowTide => Some(Height::new(0.0, "sea level")),
        }
    }

    fn elevation_of(&self, level: Level) -> Option<Height> {
        let is_datum = self.permanent_datum == Some(level);
        match self.line_for(level) {
            Some(line) if level.is_on_rig_floor() && !is_datum => Some(self.above_sea_level(line)),
            Some(line) => Some(line),
            None => self.items.height(items::DATUM_ELEVATION).filter(|_| is_datum),
        }
    }

    /// Some service companies count the rig floor from the permanent datum. Others describe it so
    /// and count from sea level, so the value must also be too small to be an elevation.
    fn above_sea_level(&self, floor: Height) -> Height {
        let Some(datum) = self.datum() else { return floor };
        let above_m = self.items.height(items::ABOVE_DATUM).map(|above| above.metres);
        let repeats_height = above_m.is_some_and(|above_m| agree(above_m, floor.metres));
        let is_relative = if above_m.is_some_and(|m| agree(datum.metres + m, floor.metres)) {
            false
        } else if datum.metres < 0.0 {
            repeats_height && datum.metres + floor.metres > 0.0
        } else {
            let is_on_land = repeats_height || self.permanent_datum == Some(Level::Ground);
            floor.metres <= TALLEST_LAND_RIG_M
                && (floor.is_above_datum || (is_on_land && floor.metres < datum.metres))
        };
        if is_relative { datum.plus(&floor) } else { floor }
    }

    /// The elevation of the permanent datum, where the header settles it.
    fn datum(&self) -> Option<Height> {
        let stated = self.items.height(items::DATUM_ELEVATION);
        match self.permanent_datum {
            // Beside sea level, exporters fill EPD with the seabed or the rig floor.
            Some(Level::MeanSea) => {
                let above_m = self.items.height(items::ABOVE_DATUM).map_or(f64::NAN, |h| h.metres);
                let is_high = |stated: &Height| stated.metres > above_m + SAME_ELEVATION_M;
                stated.filter(is_high).or_else(|| self.line_for(Level::MeanSea))
            }
            Some(level) if level.is_on_rig_floor() => stated,
            Some(level) => stated.or_else(|| self.line_for(level)),
            None => {
                let is_offshore = self.surface_line().is_some_and(|surface| surface.metres < 0.0);
                let is_zero =
                    self.items.says_zero(items::DATUM_ELEVATION) && self.surface_line().is_none();
                stated.or_else(|| self.line_for(Level::MeanSea).filter(|_| is_offshore || is_zero))
            }
        }
    }

    fn surface_line(&self) -> Option<Height> {
        self.seabed().or_else(|| self.line_for(Level::Ground))
    }

    fn above_datum(&self) -> Option<Height> {
        let (datum, above) = (self.datum()?, self.items.height(items::ABOVE_DATUM)?);
        // Some exporters write the elevation itself here.
        let is_elevation = datum.metres > TALLEST_LAND_RIG_M
            && (0.0..TALLEST_LAND_RIG_M).contains(&(above.metres - datum.metres));
        Some(if is_elevation { above } else { datum.plus(&above) })
    }

    /// The zero by APD where the header does not say what that is above. A height above a ground
    /// of unknown elevation gives none.
    fn above_assumed_datum(&self) -> Option<Height> {
        if matches!(self.permanent_datum, Some(Level::Ground | Level::Seabed)) {
            let is_at_datum =
                self.measured_from.is_none() && self.items.says_zero(items::ABOVE_DATUM);
            return self.datum().filter(|_| is_at_datum).map(|datum| {
                datum.with_warning("the header's APD is 0, so the log's zero is taken to be at the permanent datum".to_owned())
            });
        }
        let above = self.items.height(items::ABOVE_DATUM)?;
        let (zero, datum) = match self.line_for(Level::Ground) {
            Some(ground) if above.metres < ground.metres && above.metres <= TALLEST_LAND_RIG_M => {
                (ground.plus(&above), "the ground")
            }
            _ => (above.clone(), "sea level"),
        };
        Some(zero.with_warning(format!(
            "the header does not say which permanent datum {} is above; it is taken to be {datum}",
            above.source
        )))
    }

    fn rig_floor_for_flange(&self) -> Option<Height> {
        let floor = RIG_FLOOR.into_iter().find_map(|level| self.elevation_of(level))?;
        let warning = format!(
            "the log is measured from the casing flange, whose elevation the header lacks; {} is used, which is some metres higher",
            floor.source
        );
        (self.measured_from == Some(Level::CasingFlange)).then(|| floor.with_warning(warning))
    }

    /// The ground, if a zero that should be on the rig is below it.
    fn ground_above(&self, zero: &Height) -> Option<Height> {
        let is_on_rig = self.measured_from.is_none_or(Level::is_on_rig_floor);
        self.surface_line()
            .filter(|ground| is_on_rig && ground.metres > zero.metres + SAME_ELEVATION_M)
    }
}
