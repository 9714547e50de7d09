//! Users' files: finding, reading and writing them.

mod discover;
mod measurements;
mod passed_over;
mod read;
mod size;
mod table_units;
mod write;

use std::path::Path;

use sondeo_model::Result;

pub use self::discover::{DataFile, Holds, discover, require_files};
pub use self::passed_over::passed_over;
pub use self::read::{Contents, Part, read_file, read_wells};
pub(crate) use self::read::{read_sheet, read_side_sheet};
pub(crate) use self::write::{GRID_EXTENSIONS, Recorded, WELL_EXTENSIONS, stage_table, stage_well};
pub use self::write::{write_table, write_well};

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    read::Opened::new(path)?.into_bytes()
}
