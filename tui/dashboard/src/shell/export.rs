//! Writing the view's pictures to files.

use std::path::{Path, PathBuf};

use sondeo_engine::Destination;
use sondeo_model::{Error, Result};
use sondeo_plots::PictureFormat;

use super::Dashboard;
use crate::overlays::{Choice, Overlay, Picker, Prompt};

impl Dashboard {
    /// The project's numbered names for pictures of the view.
    fn picture_names(&self) -> impl Iterator<Item = PathBuf> {
        let (view, folder) = (self.view().tab().name, self.cx.project.folder());
        (1_usize..).map(move |number| folder.join(format!("pictures/{view}-{number}.png")))
    }

    /// Suggests a name that no earlier picture has.
    pub(super) fn ask_for_export(&mut self) {
        let free = self.picture_names().find(|path| !path.exists()).unwrap_or_default();
        let prompt = Prompt::new("Export to a .png or .svg file").starting(free.to_string_lossy());
        let picker = Picker::prompt(prompt, move |path| {
            let is_suggested = Path::new(&path) == free;
            Choice::Export(path.into(), is_suggested)
        });
        self.overlay = Some(Overlay::Picker(picker));
    }

    /// Fails if the view has no plot, or `path` is not a picture's, is an input, or cannot be written.
    pub(super) fn export(&mut self, mut path: PathBuf, is_suggested: bool) -> Result<()> {
        let format = PictureFormat::of(&path)
            .ok_or_else(|| Error::new("a picture's name ends in .png or .svg"))?;
        let pictures = self.view().export(format, &self.cx)?;
        // Another dashboard may have taken the name since it was suggested.
        let _turn = is_suggested.then(|| self.cx.project.take_turn()).transpose()?;
        if is_suggested {
            path = self.picture_names().find(|path| !path.exists()).unwrap_or(path);
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let library = &self.cx.library;
        let wells = library.entries.iter().map(|entry| &entry.origin.0);
        let inputs: Vec<PathBuf> =
            wells.chain(library.files.iter().map(|file| &file.path)).cloned().collect();
        let mut written = Vec::new();
        for (part, picture) in pictures {
            let path = part
                .map_or(path.clone(), |part| path.with_extension(format!("{part}.{extension}")));
            Destination::new(&path, &inputs)?.write(|out| out.write_all(&picture))?;
            written.push(path.display().to_string());
        }
        self.cx.tell(format!("Wrote {}", written.join(" and ")));
        Ok(())
    }
}
