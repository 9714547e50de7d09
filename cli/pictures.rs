//! Plots saved as picture files.

use std::path::PathBuf;

use sondeo_engine::{Destination, OutputFolder};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Result};
use sondeo_plots::{PictureFormat, Prepared};

/// The format of the pictures in a folder.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    Png,
    Svg,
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
