//! Writing the view's pictures to files.

use std::path::{Path, PathBuf};

use sondeo_engine::Destination;
use sondeo_model::{Error, Result};
use sondeo_plots::PictureFormat;

use super::Dashboard;
use crate::overlays::{Choice, Overlay, Picker, Prompt};

impl Dashboard {
    /// Suggests a name that no earlier picture has.
    pub(super) fn ask_for_export(&mut self) {
        let (view, folder) = (self.view().tab().name, self.cx.project.folder());
        let numbered = |number: usize| folder.join(format!("pictures/{view}-{number}.png"));
        let free = (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default();
        let prompt = Prompt::new("Export to a .png or .svg file").starting(free.to_string_lossy());
        let picker = Picker::prompt(prompt, |path| Choice::Export(path.into()));
        self.overlay = Some(Overlay::Picker(picker));
    }

    /// Fails if the view has no plot, or `path` is not a picture's, is an input, or cannot be written.
    pub(super) fn export(&mut self, path: &Path) -> Result<()> {
        let format = PictureFormat::of(path)
            .ok_or_else(|| Error::new("a picture's name ends in .png or .svg"))?;
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let library = &self.cx.library;
        let wells = library.entries.iter().map(|entry| &entry.origin.0);
        let inputs: Vec<PathBuf> =
            wells.chain(library.files.iter().map(|file| &file.path)).cloned().collect();
        let mut written = Vec::new();
        for (part, picture) in self.view().export(format, &self.cx)? {
            let path = part
                .map_or(path.to_owned(), |part| path.with_extension(format!("{part}.{extension}")));
            Destination::new(&path, &inputs)?.write(|out| out.write_all(&picture))?;
            written.push(path.display().to_string());
        }
        self.cx.tell(format!("Wrote {}", written.join(" and ")));
        Ok(())
    }
}
