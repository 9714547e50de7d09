//! What the user states in place of what would be detected.

use sondeo_model::{Error, Quantity, Result};

use super::bytes::{Encoding, Order, Slot};
use super::samples::Format;

/// Overrides for reading a file. The default detects everything.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub(super) inline: Option<Slot>,
    pub(super) crossline: Option<Slot>,
    pub(super) offset: Option<Slot>,
    pub(super) x: Option<Slot>,
    pub(super) y: Option<Slot>,
    pub(super) order: Option<Order>,
    pub(super) format: Option<Format>,
    pub(super) in_depth: Option<bool>,
    pub(super) interval: Option<Quantity>,
    /// The unit of the samples' positions. Only the record in a file that Sondeo wrote gives it.
    pub(super) sample_unit: Option<&'static str>,
    pub(super) map_unit: Option<&'static str>,
    pub(super) weighted: Option<bool>,
    pub(super) salvage: bool,
}

impl Options {
    /// Sets one of `inline-byte`, `crossline-byte`, `offset-byte`, `x-byte`, `y-byte`, `endian`,
    /// `sample-format`, `domain`, `interval`, `map-unit`, `weighting` and `salvage` from the text
    /// that a user typed.
    pub fn set(&mut self, flag: &str, text: &str) -> Result<()> {
        let wrong = |wanted: &str| Error::usage(format!("--{flag} takes {wanted}, not `{text}`"));
        let word = text.trim().to_ascii_lowercase();
        let either = |yes: &str, no: &str| {
            (word == yes || word == no)
                .then(|| word == yes)
                .ok_or_else(|| wrong(&format!("{yes} or {no}")))
        };
        let slot = || {
            let (byte, width) = word.split_once(':').unwrap_or((&word, "4"));
            let numbers = byte.parse().ok().zip(width.parse().ok());
            numbers.and_then(|(byte, width)| Slot::new(byte, width)).ok_or_else(|| {
                wrong("a place in the 240-byte trace header, such as 189, or 189:2 for two bytes")
            })
        };
        let coordinate = || {
            let float = |suffix: &str, encoding| {
                Some(Slot::new(word.strip_suffix(suffix)?.parse().ok()?, 4)?.holding(encoding))
            };
            float(":ibm", Encoding::Ibm).or(float(":ieee", Encoding::Ieee)).map_or_else(slot, Ok)
        };
        match flag {
            "inline-byte" => self.inline = Some(slot()?),
            "crossline-byte" => self.crossline = Some(slot()?),
            "offset-byte" => self.offset = Some(slot()?),
            "x-byte" => self.x = Some(coordinate()?),
            "y-byte" => self.y = Some(coordinate()?),
            "endian" => {
                self.order =
                    Some(if either("big", "little")? { Order::Big } else { Order::Little });
            }
            "sample-format" => {
                let format = word.parse().ok().and_then(Format::of);
                self.format = Some(format.ok_or_else(|| wrong("a code: 1 to 12, 15 or 16"))?);
            }
            "domain" => self.in_depth = Some(!either("time", "depth")?),
            "interval" => {
                let is_step = |step: &Quantity| {
                    ["ms", "m"].iter().any(|unit| step.value_in(unit).is_ok_and(is_interval))
                };
                let step = text.parse().ok().filter(is_step);
                self.interval = Some(
                    step.ok_or_else(|| wrong("a positive time or length, such as 4ms or 5m"))?,
                );
            }
            "map-unit" => self.map_unit = Some(if either("m", "ft")? { "m" } else { "ft" }),
            "weighting" => self.weighted = Some(either("apply", "ignore")?),
            "salvage" => self.salvage = either("true", "false")?,
            _ => return Err(Error::usage(format!("SEG-Y files have no option --{flag}"))),
        }
        Ok(())
    }

    /// Whether the samples are in depth, if `domain` or the unit of `interval` says.
    pub(super) fn stated_depth(&self) -> Option<bool> {
        let with_unit = self.interval.as_ref().filter(|step| step.has_unit());
        self.in_depth.or(with_unit.map(|step| step.value_in("ms").is_err()))
    }
}

/// Whether a number could be a sample interval, in any unit that one is given in.
pub(super) fn is_interval(step: f64) -> bool {
    (1e-9..1e12).contains(&step)
}
