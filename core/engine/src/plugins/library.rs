//! Shared libraries on disk.
#![allow(unsafe_code, reason = "loading a library runs its code")]

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX};
use std::path::Path;

use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::{Entry, Loaded};

/// The entry point of a library that is never linked with another plugin.
const PLAIN_ENTRY: &str = "sondeo_plugin";

pub(super) fn is_library(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == DLL_EXTENSION)
}

/// Loads a library and checks its declaration. It fails if any symbol that the library needs is missing.
pub(super) fn open(path: &Path) -> Result<Loaded> {
    // Resolved lazily, a missing symbol would end the whole process in the middle of a job.
    // SAFETY: the user vouches for a library by putting it on the plugin path.
    let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map_err(|error| {
        let reason = std::error::Error::source(&error)
            .map_or_else(|| error.to_string(), ToString::to_string);
        let reason = reason.trim_start_matches(&format!("{}: ", path.display()));
        Error::new(format!("it cannot be loaded: {reason}")).remedy("rebuild it for this machine")
    })?;
    // A plugin may leave threads and thread-local destructors behind, so it is never unloaded.
    let library: &'static Library = Box::leak(Box::new(library));

    let stem = path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
    let named_entry = format!("{PLAIN_ENTRY}_{}", stem.strip_prefix(DLL_PREFIX).unwrap_or(&stem));
    // SAFETY: sondeo.h gives a symbol of either name this type.
    let entry = [&named_entry, PLAIN_ENTRY]
        .into_iter()
        .find_map(|name| unsafe { library.get::<Entry>(name) }.ok());
    let entry = entry.ok_or_else(|| {
        Error::new(format!("it has no entry point named {named_entry} or {PLAIN_ENTRY}"))
            .remedy("keep the name that the library was built with, or take it off the plugin path")
    })?;
    // SAFETY: the user vouches for the library, and it was leaked above.
    unsafe { Loaded::from_entry(*entry) }
}

/// A plugin that is linked into this program.
pub(super) fn linked(entry: Entry) -> Result<Loaded> {
    // SAFETY: the program's own build chose it, and its code is never unloaded.
    unsafe { Loaded::from_entry(entry) }
}
