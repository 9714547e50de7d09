//! What the user configures, and what a project remembers of its views.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use sondeo_engine::{Project, read_user_config, user_config_file};
use sondeo_model::plot::Track;
use sondeo_model::{Aliases, Error, Result, Well};
use sondeo_plots::{Theme, ThemeSettings};

use crate::keys::{Action, Keymap};
use crate::layout::Layout;
use crate::pixels::Graphics;

const CONFIG_FILE: &str = "config.toml";
const CONFIG_VERSION: u32 = 1;

/// The user's `config.toml`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    version: Option<u32>,
    mouse: Option<bool>,
    pixels: Option<Graphics>,
    theme: ThemeSettings,
    keys: BTreeMap<Action, Vec<String>>,
}

impl Config {
    /// Reads the user's file, if they have one. `ascii` turns that setting on whatever it says.
    pub fn read(ascii: bool) -> Result<Self> {
        let mut config: Self = read_user_config(CONFIG_FILE)?;
        config.theme.ascii |= ascii;
        match config.version {
            None | Some(CONFIG_VERSION) => Ok(config),
            Some(other) => Err(in_config(
                Error::new(format!("version {other} is not one that this Sondeo reads"))
                    .remedy("upgrade Sondeo"),
            )),
        }
    }

    /// The theme for this user and terminal.
    pub fn theme(&self) -> Result<Theme> {
        Theme::detect(&self.theme).map_err(in_config)
    }

    pub(crate) fn keymap(&self) -> Result<Keymap> {
        Keymap::new(&self.keys).map_err(in_config)
    }

    pub(crate) fn graphics(&self) -> Option<Graphics> {
        self.pixels
    }

    pub(crate) fn uses_mouse(&self) -> bool {
        self.mouse.unwrap_or(true)
    }
}

fn in_config(error: Error) -> Error {
    error.in_file(user_config_file(CONFIG_FILE).unwrap_or_else(|| CONFIG_FILE.into()))
}

/// The project's `view.toml`.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ViewSettings {
    /// The curves of the correlation panel, a track each.
    pub(crate) correlation: Option<Vec<String>>,
    /// The tracks in use; `None` for the standard ones.
    pub(crate) layout: Option<Layout>,
    pub(crate) layouts: BTreeMap<String, Layout>,
    /// What was last typed in each operation's form.
    pub(crate) forms: BTreeMap<String, BTreeMap<String, String>>,
}

/// A well's tracks in a layout that was saved in the dashboard.
pub fn saved_tracks(
    project: PathBuf,
    layout: &str,
    well: &Well,
    aliases: &Aliases,
) -> Result<Vec<Track>> {
    let layouts = Project::new(project.clone()).read_settings::<ViewSettings>()?.layouts;
    let unknown = || {
        let names: Vec<&str> = layouts.keys().map(String::as_str).collect();
        let remedy = if names.is_empty() {
            "save one in the dashboard, or name its --project".to_owned()
        } else {
            format!("one of {}", names.join(", "))
        };
        Error::usage(format!("there is no layout {layout}")).in_file(&project).remedy(remedy)
    };
    Ok(layouts.get(layout).ok_or_else(unknown)?.tracks_of(well, aliases))
}
