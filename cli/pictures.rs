//! Plots saved as picture files.

use std::path::PathBuf;

use sondeo_engine::{Destination, OutputFolder};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Result};
use sondeo_plots::{PictureFormat, Prepared};

use crate::console::Console;

/// The format of the pictures in a folder.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    Png,
    Svg,
}

impl Format {
    /// Warns if a format other than the default was asked for in vain.
    pub(crate) fn warn_unless(self, has_folder: bool, console: &Console) {
        let is_unused = self != Self::Png && !has_folder;
        console
            .warn_of_no_effect(&[("plot-format", is_unused)], "no folder of pictures is written");
    }
}

pub(crate) enum Pictures {
    File(Destination, PictureFormat),
    Folder(OutputFolder, Format),
}

impl Pictures {
    /// In a folder, the file is called after `name`.
    pub(crate) fn save(&self, plot: &Plot, name: &str, aliases: &Aliases) -> Result<PathBuf> {
        let (destination, format) = match self {
            Self::File(destination, format) => (destination.clone(), *format),
            Self::Folder(folder, Format::Png) => (folder.file(name, "png")?, PictureFormat::Png),
            Self::Folder(folder, Format::Svg) => (folder.file(name, "svg")?, PictureFormat::Svg),
        };
        let picture = Prepared::new(plot, aliases)?.to_picture(&plot.title, format)?;
        destination.write(|out| out.write_all(&picture))?;
        Ok(destination.path().to_owned())
    }
}
