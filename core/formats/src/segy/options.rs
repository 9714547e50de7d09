//! What the user states in place of what would be detected.

use sondeo_model::{Error, Quantity, Result};

use super::bytes::{Order, Slot};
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
    pub(super) salvage: bool,
}

impl Options {
    /// Sets one of `inline-byte`, `crossline-byte`, `offset-byte`, `x-byte`, `y-byte`, `endian`,
    /// `sample-format`, `domain`, `interval` and `salvage` from the text that a user typed.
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
        match flag {
            "inline-byte" => self.inline = Some(slot()?),
            "crossline-byte" => self.crossline = Some(slot()?),
            "offset-byte" => self.offset = Some(slot()?),
            "x-byte" => self.x = Some(slot()?),
            "y-byte" => self.y = Some(slot()?),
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
            "salvage" => self.salvage = either("true", "false")?,
            _ => return Err(Error::usage(format!("SEG-Y files have no option --{flag}"))),
        }
        Ok(())
    }
}

/// Whether a number could be a sample interval, in any unit that one is given in.
pub(super) fn is_interval(step: f64) -> bool {
    (1e-9..1e12).contains(&step)
}
