//! Where a user's own settings and plugins live.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use sondeo_model::{Aliases, Error, Result};

use crate::data::paths::read_text_if_any;
use crate::data::toml_text;

const ALIASES_FILE: &str = "aliases.toml";
const ALIASES_VERSION: u32 = 1;

/// Sondeo's folder under an XDG base directory. A relative setting is ignored, as that standard
/// asks, so that the current folder never supplies code.
pub(crate) fn user_folder(variable: &str, under_home: &str) -> Option<PathBuf> {
    let base = std::env::var_os(variable).map(PathBuf::from).filter(|base| base.is_absolute());
    let home = || std::env::home_dir().filter(|home| home.is_absolute());
    Some(base.or_else(|| Some(home()?.join(under_home)))?.join("sondeo"))
}

/// Where the file of this name belongs in the user's configuration folder, if they have one.
pub fn user_config_file(name: &str) -> Option<PathBuf> {
    Some(user_folder("XDG_CONFIG_HOME", ".config")?.join(name))
}

/// A TOML file of the user's configuration folder; the default where there is none.
pub fn read_user_config<T: DeserializeOwned + Default>(name: &str) -> Result<T> {
    let Some(path) = user_config_file(name) else { return Ok(T::default()) };
    let Some(text) = read_text_if_any(&path)? else { return Ok(T::default()) };
    toml::from_str(&text).map_err(|error| toml_text::located(&error, &text).in_file(&path))
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredAliases {
    version: Option<u32>,
    families: BTreeMap<String, Vec<String>>,
}

/// The built-in aliases, after those of `aliases.toml` in the user's configuration folder.
pub fn user_aliases() -> Result<Aliases> {
    read_user_config(ALIASES_FILE).and_then(aliases_of).map_err(|error| {
        let error = error.in_file(user_config_file(ALIASES_FILE).unwrap_or_default());
        match error.advice() {
            Some(_) => error,
            None => error
                .remedy("under [families], write lines like: deep-resistivity = [\"RT_HOUSE\"]"),
        }
    })
}

fn aliases_of(stored: StoredAliases) -> Result<Aliases> {
    if let Some(version) = stored.version.filter(|&version| version != ALIASES_VERSION) {
        return Err(Error::new(format!("version {version} is not one that this Sondeo reads"))
            .remedy("upgrade Sondeo"));
    }
    let mut aliases = Aliases::default();
    for (family, mnemonics) in &stored.families {
        mnemonics.iter().try_for_each(|mnemonic| aliases.add(family, mnemonic))?;
    }
    Ok(aliases)
}
