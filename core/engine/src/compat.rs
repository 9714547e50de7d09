//! Released items that the engine itself no longer uses, and what released files leave unsaid.

use std::any::Any;
use std::fs::File;
use std::path::Path;

use sondeo_formats::Loaded;
pub use sondeo_formats::segy;
use sondeo_model::seismic::Measure;
use sondeo_model::{Aliases, Result, Table, map};

use crate::data::files::{Contents, read_file};
use crate::data::options::Options;

pub(crate) type SeismicReader = segy::Reader<File>;

/// Reads a file, telling its format from its first bytes. SEG-Y comes as [`Contents::Seismic`].
pub fn open(path: &Path, options: &Options, aliases: &Aliases) -> Result<Loaded<Contents>> {
    let mut opened = read_file(path, options, aliases)?;
    opened.value = match opened.value {
        Contents::Volume(file) if (&*file as &dyn Any).is::<SeismicReader>() => {
            let reader = (file as Box<dyn Any>).downcast();
            Contents::Seismic(reader.expect("its type was checked above"))
        }
        other => other,
    };
    Ok(opened)
}

/// The quality columns of a horizon that has no record to name them, as release 0.1.0 wrote and told them.
pub(crate) fn undeclared_quality_columns(table: &Table) -> Vec<String> {
    let names = map::value_columns(table).map(|column| column.name.clone());
    match map::value_column(table, None) {
        Ok(_) => Vec::new(),
        Err(_) => {
            names.filter(|name| name == "samples" || table.column("confidence").is_some()).collect()
        }
    }
}

/// The log for a volume that names none: the one called like its measure. Release 0.1.0 named none,
/// and called one measure otherwise than its log.
pub(crate) fn undeclared_matching_log(measure: &Measure) -> String {
    match measure.name.as_str() {
        "poisson-impedance" => "POISSON_IMP".to_owned(),
        _ => measure.mnemonic(""),
    }
}
