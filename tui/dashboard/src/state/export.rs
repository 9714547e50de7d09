//! The view as a picture.

use std::path::PathBuf;

use sondeo_engine::Destination;
use sondeo_model::plot::{Figure, Listing};
use sondeo_model::{Error, Result};
use sondeo_plots::{PictureFormat, Prepared};

use super::{Dashboard, View};
use crate::overlays::Question;
use crate::viewer::Viewer;

impl Dashboard {
    /// Suggests a name that no earlier picture has.
    pub(super) fn ask_for_export(&mut self) {
        let view = View::ALL[self.view as usize].1;
        let numbered =
            |number: usize| self.project.folder().join(format!("pictures/{view}-{number}.png"));
        let free = (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default();
        self.ask(
            "Export to a .png or .svg file",
            Question::Export,
            &free.to_string_lossy(),
            Vec::new(),
        );
    }

    pub(super) fn export(&mut self, path: PathBuf) -> Result<()> {
        let format = PictureFormat::of(&path)
            .ok_or_else(|| Error::new("a picture's name ends in .png or .svg"))?;
        let Some(staged) = &self.staging.current else { return Ok(()) };
        let stage = staged.as_ref().map_err(Clone::clone)?;
        let picture = match self.view {
            // A well has far more rows than a page, so the picture has those on screen.
            View::Values => {
                let rows: Vec<usize> = (stage.first.0..self.open_well()?.well.rows())
                    .take(stage.body.height.into())
                    .collect();
                let in_view = Listing::new(
                    self.value_columns()?.iter().map(|column| column.rows(&rows)).collect(),
                );
                Prepared::of_figure(&Figure::Table(in_view), &self.aliases)?
                    .to_picture(&stage.title, format)?
            }
            _ => stage.prepared.to_picture(&stage.title, format)?,
        };
        let inputs = self
            .library
            .entries
            .iter()
            .map(|entry| &entry.origin.0)
            .chain(self.library.files.iter().map(|file| &file.path));
        let inputs: Vec<PathBuf> = inputs.cloned().collect();
        let mut pictures = vec![(path.clone(), picture)];
        if let Some((title, panel)) = self
            .seismic
            .viewer
            .as_ref()
            .and_then(Viewer::panel)
            .filter(|_| self.view == View::Seismic)
        {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let prepared = Prepared::of_figure(&Figure::Section(panel.clone()), &self.aliases)?;
            pictures.push((
                path.with_extension(format!("panel.{extension}")),
                prepared.to_picture(title, format)?,
            ));
        }
        for (path, picture) in &pictures {
            Destination::new(path, &inputs)?.write(|out| out.write_all(picture))?;
        }
        let names: Vec<_> = pictures.iter().map(|(path, _)| path.display().to_string()).collect();
        self.tell(format!("Wrote {}", names.join(" and ")));
        Ok(())
    }
}
