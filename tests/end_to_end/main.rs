//! The real binary, with real plugin libraries, in a real terminal.
#![expect(clippy::unwrap_used, reason = "test helpers")]

mod binding;
mod commands;
mod dashboard;
mod files;
mod outputs;
mod plugins;
mod public_data;
mod sandbox;
mod terminal;
