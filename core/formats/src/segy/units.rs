//! What the coordinates and offsets count: metres, feet or degrees, and in which coordinate system.

use sondeo_model::MapReference;

use super::bytes::{binary, trace};
use super::detect::{Evidence, Slots};
use super::hints::{without_card_number, words};
use super::{TEXT_BYTES, text};

/// A way of storing longitude and latitude, which bytes 89-90 name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Angle {
    ArcSeconds,
    Degrees,
    /// Written together, as DDDMMSS.
    DegreesMinutesSeconds,
}

impl Angle {
    /// NaN where the minutes or seconds reach 60.
    pub(super) fn degrees(self, stored: f64) -> f64 {
        let size = stored.abs();
        match (self, [(size / 1e4).floor(), (size / 100.0).floor() % 100.0, size % 100.0]) {
            (Self::ArcSeconds, _) => stored / 3600.0,
            (Self::Degrees, _) => stored,
            (_, [degrees, minutes @ ..60.0, seconds @ ..60.0]) => {
                (degrees + minutes / 60.0 + seconds / 3600.0).copysign(stored)
            }
            _ => f64::NAN,
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Units {
    /// Of the coordinates as the reader gives them: `m`, `ft` or `deg`.
    pub(super) map: Option<&'static str>,
    pub(super) offsets: Option<&'static str>,
    /// How the coordinates are stored, where they are in degrees.
    pub(super) angle: Option<Angle>,
    pub(super) crs: Option<String>,
}

impl Evidence<'_> {
    pub(super) fn units(&self, slots: &Slots, warnings: &mut Vec<String>) -> Units {
        let crs = self.crs();
        if let given @ Some(_) = self.options.map_unit {
            return Units { map: given, offsets: given, angle: None, crs };
        }
        let in_binary = match self.framing.order.i16(self.head, binary::MEASUREMENT_SYSTEM) {
            1 => Some("m"),
            2 => Some("ft"),
            _ => None,
        };
        let in_text = self.hints.lines.iter().filter_map(|line| coordinate_unit(line)).next_back();
        let first = |unit: fn(&str) -> _| self.hints.lines.iter().find_map(|line| unit(line));
        let in_general = first(general_unit);
        // A stack's text still tells of the offsets that were recorded.
        let has_offsets = self.headers.iter().any(|header| header[36..40] != [0; 4]);
        let of_offsets = first(offset_unit).filter(|_| has_offsets);
        let lengths = in_binary.or(in_text).or(in_general);
        let offsets = in_binary.or(of_offsets).or(lengths);
        for (what, text) in
            [("offsets", of_offsets), ("lengths", in_general.filter(|_| in_text.is_none()))]
        {
            if let Some((binary, text)) =
                in_binary.zip(text).filter(|(binary, text)| binary != text)
            {
                warnings.push(format!(
                    "the text header gives the {what} in {text} and the binary header in {binary}; they are read in {binary}, and --map-unit {text} overrides this for offsets and coordinates alike"
                ));
            }
        }
        if let angle @ Some(_) = self.angle(slots, warnings) {
            return Units { map: Some("deg"), offsets, angle, crs };
        }
        if let (Some(binary), Some(text), Some(_)) = (in_binary, in_text, slots.x)
            && binary != text
        {
            warnings.push(format!(
                "the text header gives the coordinates in {text} and the binary header in {binary}; they are read in {text}, and --map-unit {binary} overrides this"
            ));
        }
        Units { map: in_text.or(lengths), offsets, angle: None, crs }
    }

    /// Writers often put the code for feet, 2, in the bytes where it means seconds of arc, so the values must agree.
    fn angle(&self, slots: &Slots, warnings: &mut Vec<String>) -> Option<Angle> {
        let (order, pair) = (self.framing.order, slots.x.zip(slots.y)?);
        let mut codes =
            self.headers.iter().map(|header| order.i16(header, trace::COORDINATE_UNITS));
        let (angle, name) = match codes.find(|&code| code != 0)? {
            2 => (Angle::ArcSeconds, "seconds of arc"),
            3 => (Angle::Degrees, "degrees"),
            4 => (Angle::DegreesMinutesSeconds, "degrees, minutes and seconds"),
            _ => return None,
        };
        let are_on_earth = self.positions(pair).all(|position| {
            let [longitude, latitude] = position.map(|stored| angle.degrees(stored).abs());
            longitude <= 360.0 && latitude <= 90.0
        });
        warnings.push(match are_on_earth {
            true => format!(
                "the coordinates are marked as {name}, and are read as longitude and latitude in degrees; if they are lengths, give --map-unit m or ft"
            ),
            false => format!(
                "the coordinates are marked as {name}, which their values cannot be, so they are read as lengths; --map-unit says whether m or ft"
            ),
        });
        are_on_earth.then_some(angle)
    }

    /// The lines of the text header that name a geodetic datum, a UTM zone or an EPSG code.
    fn crs(&self) -> Option<String> {
        let lines = text::lines(&self.head[..TEXT_BYTES]);
        let named: Vec<String> = (lines.iter().map(|line| without_card_number(line)))
            .filter(|line| MapReference::names_a_system(line))
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect();
        let all = named.join("; ");
        (!all.is_empty()).then(|| all.trim_start_matches("CRS: ").to_owned())
    }
}

/// The one unit of length among some words. A blank form offers both.
fn length_among(words: &[&str]) -> Option<&'static str> {
    let has = |names: &[&str]| words.iter().any(|word| names.contains(word));
    let metres = has(&["M", "METER", "METERS", "METRE", "METRES", "METRIC"]);
    let feet = has(&["FT", "FEET", "FOOT", "FTUS", "USFT", "IMPERIAL"]);
    (metres != feet).then_some(if feet { "ft" } else { "m" })
}

/// The words before any that turns to a vertical length, as in `X,Y IN BYTES 181,185. DATUM 500 FT`.
fn before_heights<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    const HEIGHTS: [&str; 7] =
        ["DATUM", "DEPTH", "DEPTHS", "ELEVATION", "ELEVATIONS", "VERTICAL", "Z"];
    words.split(|word| HEIGHTS.contains(word)).next().unwrap_or_default()
}

/// The first unit of a horizontal length among the next few words.
fn first_length(words: &[&str], within: usize) -> Option<&'static str> {
    before_heights(words).iter().take(within).find_map(|word| length_among(&[word]))
}

/// The unit in a line such as `OFFSET (FEET) BYTES 37-40` or `OFFSETS 200 - 8000 FT`.
fn offset_unit(line: &str) -> Option<&'static str> {
    let words: Vec<&str> = words(line).collect();
    let at = words.iter().position(|word| ["OFFSET", "OFFSETS"].contains(word))?;
    first_length(&words[at + 1..], 3)
}

/// The unit in a line such as `XY UNITS: FEET`, `COORDINATES IN METRES` or `CRS: TX-27C, US FOOT`.
fn coordinate_unit(line: &str) -> Option<&'static str> {
    const SUBJECTS: [&str; 10] = [
        "XY",
        "Y",
        "COORD",
        "COORDS",
        "COORDINATE",
        "COORDINATES",
        "HORIZONTAL",
        "MAP",
        "GRID",
        "PROJECTION",
    ];
    let words: Vec<&str> = words(line).collect();
    let is_link = |pair: &[&str]| {
        SUBJECTS.contains(&pair[0]) && ["UNIT", "UNITS", "IN", "ARE"].contains(&pair[1])
    };
    match words.windows(2).position(is_link) {
        Some(at) => first_length(&words[at + 2..], 3),
        // Names of systems have stray letters, so only feet count.
        None if matches!(words.first(), Some(&("CRS" | "PROJECTION"))) => {
            length_among(before_heights(&words)).filter(|unit| *unit == "ft")
        }
        None => None,
    }
}

/// The unit in a line such as `MEASUREMENT SYSTEM: FEET` or `UNITS: METRES`.
fn general_unit(line: &str) -> Option<&'static str> {
    let words: Vec<&str> = words(line).collect();
    let after = words.iter().position(|word| *word == "MEASUREMENT").map(|at| at + 1);
    let rest = &words[after.or((words.first() == Some(&"UNITS")).then_some(1))?..];
    length_among(&rest[..rest.len().min(3)])
}
