//! The real binary, with real plugin libraries, in a real terminal.
#![expect(clippy::unwrap_used, reason = "test helpers")]

mod binding;
mod classify;
mod commands;
mod dashboard;
mod files;
mod flows;
mod outputs;
mod pictures;
mod plugins;
mod project;
mod public_data;
mod sandbox;
mod terminal;
mod views;
