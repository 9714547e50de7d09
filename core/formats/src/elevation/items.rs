//! Finds the header lines that give elevations, and converts them to metres.

use std::ops::RangeInclusive;

use sondeo_model::{Conversion, HeaderItem, Headers};

use super::length::{TypedLength, length_unit};

/// From the deepest seabed to the highest rig.
const POSSIBLE_M: RangeInclusive<f64> = -11_000.0..=6000.0;

// Mnemonics without their punctuation, the most trusted first.
pub(super) const LOG_ZERO: &str = "EREF ELZ";
pub(super) const KELLY_BUSHING: &str = "EKB KB KBE KBELEV KBELEVATION ELEVKB ELKB RKB";
pub(super) const DRILL_FLOOR: &str = "EDF DF DFE DFELEV DFELEVATION ELEVDF ELDF";
pub(super) const ROTARY_TABLE: &str = "ERT RTE RTELEV RTELEVATION ELEVRT";
pub(super) const CASING_FLANGE: &str = "ECF";
pub(super) const GROUND: &str = "EGL GL GLE GLELEV GLELEVATION ELEVGL ELGL";
pub(super) const WATER_DEPTH: &str = "WDEP WD WATERDEPTH";
pub(super) const DATUM_ELEVATION: &str = "EPD EPDAT";
pub(super) const ABOVE_DATUM: &str = "APD APDAT";
/// The level from which the log is measured. That of drilling serves where no other is named.
pub(super) const MEASURED_FROM: &str = "LMF LGMEA DREF DMF";
pub(super) const PERMANENT_DATUM: &str = "PDAT PD";

/// A level that depth can be measured from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    KellyBushing,
    DrillFloor,
    RotaryTable,
    CasingFlange,
    Ground,
    Seabed,
    MeanSea,
    /// A chart datum such as the lowest astronomical tide, a metre or two below sea level.
    LowTide,
}

/// Each level's abbreviations, and how its names start.
const SPELLINGS: [(Level, &str, &str); 8] = [
    (Level::KellyBushing, "KB RKB EKB ORKB", "KELLY ROTARYKELLY"),
    (Level::DrillFloor, "DF RF EDF", "DRILLFLOOR DRILLINGFLOOR DERRICK RIGFLOOR"),
    (Level::RotaryTable, "RT ORT", "ROTARY"),
    (Level::CasingFlange, "CF CHF BHF", "CASING"),
    (Level::Ground, "GL EGL GR GRD GND", "GROUND"),
    (Level::Seabed, "SF ML", "SEABED SEAFLOOR MUDLINE"),
    (Level::MeanSea, "MSL SL AMSL AHD NAP", "MEANSEA SEALEVEL"),
    (Level::LowTide, "LAT MLLW", "LOWEST"),
];

impl Level {
    /// The level that a value such as `K.B.` or `Ground Level` names.
    pub(super) fn named(text: &str) -> Option<Self> {
        let (whole, first) = (key(text), key(text.split_whitespace().next()?));
        let is_meant = |(_, short, long): &&(Self, &str, &str)| {
            short.split(' ').any(|short| short == whole || short == first)
                || long.split(' ').any(|long| whole.starts_with(long))
        };
        SPELLINGS.iter().find(is_meant).map(|spelling| spelling.0)
    }

    pub(super) fn is_on_rig_floor(self) -> bool {
        matches!(self, Self::KellyBushing | Self::DrillFloor | Self::RotaryTable)
    }
}

/// A height or depth, with what was assumed in finding it.
#[derive(Debug, Clone)]
pub(super) struct Height {
    pub(super) metres: f64,
    /// What gives it, for messages: `EKB`, or `EPD + APD`.
    pub(super) source: String,
    pub(super) warnings: Vec<String>,
    /// Whether its description says that it counts from the permanent datum.
    pub(super) is_above_datum: bool,
}

impl Height {
    pub(super) fn new(metres: f64, source: &str) -> Self {
        Self { metres, source: source.to_owned(), warnings: Vec::new(), is_above_datum: false }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let source = match self.metres == 0.0 {
            true => other.source.clone(),
            false => format!("{} + {}", self.source, other.source),
        };
        let warnings = [&self.warnings[..], &other.warnings].concat();
        Self { warnings, ..Self::new(self.metres + other.metres, &source) }
    }

    pub(super) fn with_warning(mut self, warning: String) -> Self {
        self.warnings.push(warning);
        self
    }
}

/// The lines of one well's header.
pub(super) struct Items<'a> {
    headers: &'a Headers,
    /// The unit of a line that gives none.
    usual_unit: &'a str,
}

fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_uppercase()).collect()
}

/// A line's mnemonic, which is `EPD` for an `EREF` described as the permanent datum's elevation.
fn mnemonic(item: &HeaderItem) -> String {
    let is_of_datum = || {
        key(&item.description).split_once("PERM").is_some_and(|(before, _)| {
            ["", "ELEV", "ELEVOF", "ELEVATION", "ELEVATIONOF", "ELEVATIONOFTHE"].contains(&before)
        })
    };
    match key(&item.name) {
        name if name == "EREF" && is_of_datum() => "EPD".to_owned(),
        name => name,
    }
}

/// Whether a value such as `P.D.` stands for the permanent datum, whichever level that is.
pub(super) fn is_permanent_datum(value: &str) -> bool {
    let value = key(value);
    ["PD", "PDAT"].contains(&value.as_str()) || value.starts_with("PERM")
}

impl<'a> Items<'a> {
    /// A line with no unit takes that of the other elevations, or else `depth_unit`.
    pub(super) fn new(headers: &'a Headers, depth_unit: &'a str) -> Self {
        let items = Self { headers, usual_unit: depth_unit };
        let elevations = [KELLY_BUSHING, DRILL_FLOOR, GROUND, LOG_ZERO, DATUM_ELEVATION];
        let stated = (elevations.into_iter().flat_map(|names| items.named(names)))
            .filter(|item| TypedLength::parse(&item.value).is_some_and(|typed| typed.value > 0.0))
            .find_map(|item| length_unit(&item.unit));
        Self { usual_unit: stated.unwrap_or(depth_unit), ..items }
    }

    fn named(&self, names: &'static str) -> impl Iterator<Item = &'a HeaderItem> + use<'a> {
        let Headers { well, parameters, .. } = self.headers;
        names.split(' ').flat_map(move |name| {
            well.iter().chain(parameters).filter(move |item| mnemonic(item) == name)
        })
    }

    /// The first of these lines whose value is a word, other than one for "not known".
    pub(super) fn worded(&self, names: &'static str) -> Option<&'a HeaderItem> {
        const BLANKS: [&str; 7] = ["UNK", "UNKNOWN", "NA", "NAN", "NONE", "NULL", "MD"];
        self.named(names).find(|item| {
            item.value.contains(char::is_alphabetic) && !BLANKS.contains(&key(&item.value).as_str())
        })
    }

    pub(super) fn level(&self, names: &'static str) -> Option<Level> {
        self.named(names).find_map(|item| Level::named(&item.value))
    }

    /// The first of these lines that has a value. Exporters write 0 for one that they lack.
    pub(super) fn height(&self, names: &'static str) -> Option<Height> {
        self.named(names).filter_map(|item| self.read(item)).find(|height| height.metres != 0.0)
    }

    pub(super) fn says_zero(&self, names: &'static str) -> bool {
        self.named(names)
            .any(|item| TypedLength::parse(&item.value).is_some_and(|t| t.value == 0.0))
    }

    fn read(&self, item: &HeaderItem) -> Option<Height> {
        let typed = TypedLength::parse(&item.value).filter(|typed| !self.is_null(typed.value))?;
        let (name, declared) = (&item.name, length_unit(&item.unit));
        let unit = typed.unit.or(declared).unwrap_or(self.usual_unit);
        let metres = Conversion::between(unit, "m")?.apply(typed.value);
        let mut height = Height::new(Some(metres).filter(|m| POSSIBLE_M.contains(m))?, name);
        height.is_above_datum = key(&item.description).contains("ABOVEPERM");
        height.warnings.extend(match (typed.unit, declared) {
            (None, None) => {
                Some(format!("the header's {name} has no unit; it is taken to be in {unit}"))
            }
            (Some(own), Some(declared)) if own != declared => Some(format!(
                "the header's {name} is declared in {declared} but written in {own}; it is taken to be in {own}"
            )),
            _ => None,
        });
        // Where feet are used, a comma is never a decimal mark.
        height.warnings.extend((typed.is_comma_in_doubt && unit != "ft").then(|| {
            format!("the comma in the header's {name} is taken to set off thousands, which makes it {} {unit}", typed.value)
        }));
        Some(height)
    }

    fn is_null(&self, value: f64) -> bool {
        let declared = self.headers.item("NULL").and_then(|item| item.value.parse().ok());
        declared == Some(value)
            || (-1000.0..=-999.0).contains(&value)
            || (9999.0..10_000.0).contains(&value.abs())
            || value == 999.25
    }
}
