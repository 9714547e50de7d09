//! The flags that select what is read.

use sondeo_model::{Error, Result};

/// Which parts of a file to read; by default, all.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub(super) logical_file: Option<usize>,
    pub(super) frame: Option<String>,
    pub(super) channels: Vec<String>,
    /// The number that means missing as well as -999.25.
    pub(super) null: Option<f64>,
}

impl Options {
    /// Sets `logical-file` (a number from 1), `frame` (a name), `channels` (names and commas) or
    /// `null` (a number). Fails on any other flag, or on a value that is empty or invalid.
    pub fn set(&mut self, flag: &str, text: &str) -> Result<()> {
        let text = text.trim();
        let needs = |what| Error::usage(format!("--{flag} needs {what}, not \"{text}\""));
        match flag {
            "logical-file" => {
                let number = text.parse().ok().filter(|&number| number > 0);
                self.logical_file = Some(number.ok_or_else(|| needs("a number from 1"))?);
            }
            "frame" if text.is_empty() => return Err(needs("a frame's name")),
            "frame" => self.frame = Some(text.to_owned()),
            "null" => self.null = Some(text.parse().map_err(|_| needs("a number"))?),
            "channels" => {
                let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
                let names: Vec<String> = names.map(str::to_owned).collect();
                if names.is_empty() {
                    return Err(needs("names separated by commas"));
                }
                self.channels = names;
            }
            _ => {
                return Err(Error::usage(format!("--{flag} does not apply to a DLIS file"))
                    .remedy("--logical-file, --frame or --channels"));
            }
        }
        Ok(())
    }
}
