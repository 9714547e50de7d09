//! `sondeo convert`

use std::path::PathBuf;

use serde_json::json;
use sondeo_engine::{Crop, HostFlag, user_aliases};
use sondeo_model::Result;

use crate::console::Console;
use crate::host_flags::{HostFlags, TakesFlags};
use crate::{interrupt, pipes};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A LAS, DLIS, SEG-Y, ZMAP+ or table file
    #[arg(value_name = "IN", value_parser = pipes::input())]
    input: PathBuf,
    /// A .las, .csv, .zmap or .sgy file, or a folder for a LAS file of each well or frame
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Of a grid or a horizon: the one column of values to keep
    #[arg(long, value_name = "COLUMN")]
    value: Option<String>,
    /// Print the files written, and the warnings, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    cropping: Cropping,
    #[command(flatten)]
    flags: HostFlags<Self>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Cropping SEG-Y")]
struct Cropping {
    /// Only these inlines, or one
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    inline: Option<String>,
    /// Only these crosslines
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    crossline: Option<String>,
    /// Only these offsets or angles
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    offset: Option<String>,
    /// Only these CDPs
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    cdp: Option<String>,
    /// Only these times; bare numbers are in ms. For a volume in depth, use --depth
    #[arg(long, value_name = "A..B", allow_hyphen_values = true)]
    time: Option<String>,
}

impl TakesFlags for Arguments {
    fn takes(_: &HostFlag) -> bool {
        true
    }
}

impl Cropping {
    fn crop(&self) -> Result<Crop> {
        let range = |flag: &str, text: &Option<String>| {
            let both_ends = text.as_ref().map(|text| {
                if text.contains("..") { text.clone() } else { format!("{text}..{text}") }
            });
            both_ends
                .map(|text| text.parse().map_err(|error: sondeo_model::Error| error.at(flag)))
                .transpose()
        };
        let mut crop = Crop::default();
        (crop.inlines, crop.crosslines) =
            (range("--inline", &self.inline)?, range("--crossline", &self.crossline)?);
        (crop.offsets, crop.cdps, crop.time) = (
            range("--offset", &self.offset)?,
            range("--cdp", &self.cdp)?,
            range("--time", &self.time)?,
        );
        Ok(crop)
    }
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let Arguments { input, output, value, json, cropping, flags } = arguments;
    let mut crop = cropping.crop()?;
    crop.value.clone_from(value);
    interrupt::watch();
    let spool =
        pipes::is_pipe(output).then(|| pipes::spool(Some(sondeo_sdk::Kind::Well))).transpose()?;
    let output = spool.as_ref().map_or(output, |(file, _)| file);
    let converted =
        sondeo_engine::convert(input, output, &flags.options()?, &crop, &user_aliases()?)?;
    console.warn_about(input, &converted.warnings);
    if spool.is_some() {
        return pipes::pour(&converted.value, console);
    }
    let outputs: Vec<_> = converted.value.iter().map(|path| path.to_string_lossy()).collect();
    let _ = match json {
        true => console.print_json(&json!({ "outputs": outputs, "warnings": converted.warnings })),
        false => console.print_lines(outputs.iter().map(|path| format!("wrote {path}"))),
    };
    Ok(())
}
