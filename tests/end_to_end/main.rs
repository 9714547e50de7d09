//! The real binary, with real plugin libraries, in a real terminal.
#![expect(clippy::unwrap_used, reason = "test helpers")]

mod authoring;
mod binding;
mod by_zone;
mod classify;
mod commands;
mod dashboard;
mod declared;
mod facts;
mod field;
mod files;
mod flows;
mod frozen;
mod inversion;
mod layers;
mod logs;
mod manual;
mod maps;
mod memory;
mod outputs;
mod petrophysics;
mod pictures;
mod plugins;
mod project;
mod public_data;
mod rock_physics;
mod sandbox;
mod scripts;
mod seismic;
mod shards;
mod studies;
mod synthesis;
mod terminal;
mod tie;
mod views;
