//! Values of a parameter that hold only in some wells, zones or depths.

use sondeo_model::{Error, QuantityRange, Result};

use super::Value;

/// `[WELL:]PLACE=VALUE`
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Override {
    /// The well; without one, every well.
    pub well: Option<String>,
    /// Where in it.
    pub place: Place,
    /// One number or text.
    pub value: Value,
}

/// The part of a well that an [`Override`] covers.
#[derive(Debug, Clone, PartialEq)]
pub enum Place {
    /// All of it.
    Everywhere,
    /// The zones of this name.
    Zone(String),
    /// An interval of measured depth.
    Interval(QuantityRange),
}

/// The value for everywhere else, if one is typed, and the overrides.
pub(super) fn split(
    text: &str,
    parse: impl Fn(&str) -> Result<Value>,
) -> Result<(Option<&str>, Vec<Override>)> {
    let refuse = |cause: String| {
        Error::usage(cause).remedy("write it like 0.05, or 0.05,Heather=0.03,1500..1600m=0.04,A-1:=0.06, with a point for decimals")
    };
    let (mut general, mut overrides) = (None, Vec::new());
    for item in text.split(',').map(str::trim) {
        let Some((place, value)) = item.rsplit_once('=') else {
            if let Some(earlier) = general.replace(item) {
                return Err(refuse(format!("`{earlier}` and `{item}` are both for everywhere")));
            }
            continue;
        };
        let (well, place) = place
            .rsplit_once(':')
            .map_or((None, place), |(well, place)| (Some(well.trim().to_owned()), place));
        let place = match place.trim() {
            "" if well.is_none() => return Err(refuse(format!("`{item}` does not say where"))),
            "" => Place::Everywhere,
            interval if interval.contains("..") => Place::Interval(interval.parse()?),
            zone => Place::Zone(zone.to_owned()),
        };
        overrides.push(Override { well, place, value: parse(value.trim())? });
    }
    Ok((general, overrides))
}
