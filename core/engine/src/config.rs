//! Where a user's own settings and plugins live.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::PathBuf;

use serde::Deserialize;
use sondeo_model::{Aliases, Error, Result};

use crate::files::cannot_read;

const ALIASES_VERSION: u32 = 1;

/// Sondeo's folder under an XDG base directory. A relative setting is ignored, as that standard
/// asks, so that the current folder never supplies code.
pub(crate) fn user_folder(variable: &str, under_home: &str) -> Option<PathBuf> {
    let base = std::env::var_os(variable).map(PathBuf::from).filter(|base| base.is_absolute());
    let home = || std::env::home_dir().filter(|home| home.is_absolute());
    Some(base.or_else(|| Some(home()?.join(under_home)))?.join("sondeo"))
}

/// The built-in aliases, after those of `aliases.toml` in the user's configuration folder.
pub fn user_aliases() -> Result<Aliases> {
    let Some(folder) = user_folder("XDG_CONFIG_HOME", ".config") else {
        return Ok(Aliases::default());
    };
    let path = folder.join("aliases.toml");
    match std::fs::read_to_string(&path) {
        Ok(text) => parse_aliases(&text).map_err(|error| error.in_file(&path)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(Aliases::default())
        }
        Err(error) => Err(cannot_read(&path, &error)),
    }
}

fn parse_aliases(text: &str) -> Result<Aliases> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Stored {
        version: Option<u32>,
        #[serde(default)]
        families: BTreeMap<String, Vec<String>>,
    }
    let stored: Stored = toml::from_str(text).map_err(|error| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        Error::new(error.message())
            .at_line(before.matches('\n').count() + 1)
            .remedy("under [families], write lines like: deep-resistivity = [\"RT_HOUSE\"]")
    })?;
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
