//! The JSON file that holds a fitted model, and how it was made.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};
use sondeo_model::{Error, Result};

use crate::data::files::read_bytes;
use crate::data::memory::Data;
use crate::data::options::Options;
use crate::data::output::{Destination, Staged};

const FORMAT: &str = "sondeo-model";
const VERSION: u32 = 1;
/// Nobody reads a larger model, and a line for each of its numbers would treble it.
const LARGEST_INDENTED_BYTES: usize = 20_000;

#[derive(Deserialize)]
struct ModelFile {
    plugin: String,
    /// The plugin's own, with a version of its own.
    model: Value,
}

/// The JSON of the file for a plugin's model.
pub(crate) fn wrap(plugin: &str, model: Value, made_by: &Value) -> Value {
    let mut file = json!({"format": FORMAT, "version": VERSION, "plugin": plugin, "model": null, "made_by": made_by});
    file["model"] = model;
    file
}

pub(crate) fn stage(file: &Value, destination: &Destination) -> Result<Staged> {
    destination.stage(|out| {
        match serde_json::to_vec(file)? {
            compact if compact.len() > LARGEST_INDENTED_BYTES => out.write_all(&compact)?,
            _ => serde_json::to_writer_pretty(&mut *out, file)?,
        }
        writeln!(out)
    })
}

/// The model in a file. It fails unless that is a model of this plugin, in a version that this Sondeo reads.
pub(crate) fn read(path: &Path, plugin: &str, options: &Options) -> Result<Value> {
    let refuse = |cause: String| {
        Error::new(cause).in_file(path).remedy(format!("give a model that {plugin} wrote"))
    };
    let json = match options.held(path) {
        Some(Data::Model(json)) => json.clone(),
        Some(_) => Value::Null,
        None => {
            let bytes = read_bytes(path)?;
            serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes))
                .map_err(|error| refuse(format!("it is not JSON: {error}")))?
        }
    };
    if json["format"] != FORMAT {
        return Err(refuse("it is not a Sondeo model".to_owned()));
    }
    if json["version"] != VERSION {
        let cause = format!("it has version {}, and this Sondeo reads {VERSION}", json["version"]);
        return Err(refuse(cause).remedy("upgrade Sondeo"));
    }
    let file: ModelFile =
        serde_json::from_value(json).map_err(|error| refuse(format!("it is damaged: {error}")))?;
    if file.plugin != plugin {
        return Err(refuse(format!("it is a model of the {} plugin", file.plugin)));
    }
    Ok(file.model)
}
