//! `sondeo plugin install` and `remove`

use std::path::{Path, PathBuf};

use sondeo_engine::{Plugins, user_plugin_folder};
use sondeo_model::{Error, Result};

use super::new::{PYTHON_MODULE, sdk_file};
use super::{declaration_in, failed};
use crate::console::Console;

fn folder() -> Result<PathBuf> {
    user_plugin_folder()
        .ok_or_else(|| Error::new("you have no home folder").remedy("set XDG_DATA_HOME"))
}

/// The name and file of each plugin there.
fn installed(folder: &Path) -> Vec<(String, PathBuf)> {
    Plugins::at(folder)
        .all()
        .iter()
        .filter_map(|plugin| {
            Some((plugin.declaration().name.clone(), plugin.library()?.to_owned()))
        })
        .collect()
}

pub(super) fn install(file: &Path, console: &Console) -> Result<()> {
    let (plugin, folder) = (declaration_in(file)?, folder()?);
    let (target, others) = (folder.join(file.file_name().unwrap_or_default()), installed(&folder));
    if let Some((other, _)) =
        others.iter().find(|(name, path)| *path == target && *name != plugin.name)
    {
        return Err(Error::new(format!("the plugin `{other}` has that file name"))
            .in_file(&target)
            .remedy(format!("sondeo plugin remove {other}")));
    }
    // It is tried under its own name in a folder of its own, and renamed only if it works there. A program that has the old one loaded keeps it.
    let staging = std::fs::create_dir_all(&folder)
        .and_then(|()| tempfile::Builder::new().prefix(".sondeo-").tempdir_in(&folder))
        .map_err(failed(&folder))?;
    let mut files = vec![file.file_name().unwrap_or_default()];
    std::fs::copy(file, staging.path().join(files[0])).map_err(failed(&folder))?;
    if file.extension().is_some_and(|extension| extension == "py") {
        std::fs::write(staging.path().join(PYTHON_MODULE), sdk_file(PYTHON_MODULE))
            .map_err(failed(&folder))?;
        files.insert(0, PYTHON_MODULE.as_ref());
    }
    if Plugins::at(staging.path()).all().is_empty() {
        return Err(Error::new("it does not load once it is copied").in_file(file).remedy("name a program NAME.py or sondeo-plugin-NAME; if it needs the files beside it, put its folder on SONDEO_PLUGIN_PATH"));
    }
    files
        .iter()
        .try_for_each(|name| std::fs::rename(staging.path().join(name), folder.join(name)))
        .map_err(failed(&target))?;
    for (_, older) in others.iter().filter(|(name, path)| *name == plugin.name && *path != target) {
        std::fs::remove_file(older).map_err(failed(older))?;
    }
    let _ = console.print_lines([format!(
        "installed {} {} as {}",
        plugin.name,
        plugin.version,
        target.display()
    )]);
    Ok(())
}

pub(super) fn remove(name: &str, console: &Console) -> Result<()> {
    let folder = folder()?;
    // By its file's name, nothing is loaded: so one that crashes can be removed.
    let by_file = Some(folder.join(name)).filter(|path| !name.contains('/') && path.is_file());
    let file = by_file.or_else(|| {
        installed(&folder).into_iter().find(|(found, _)| found == name).map(|(_, path)| path)
    });
    let file = file.ok_or_else(|| {
        Error::new(format!("it holds no plugin `{name}`"))
            .in_file(&folder)
            .remedy("`sondeo plugins` shows where each comes from")
    })?;
    std::fs::remove_file(&file).map_err(failed(&file))?;
    let _ = console.print_lines([format!("removed {}", file.display())]);
    Ok(())
}
