//! Each operation's declaration and wiring.

pub(crate) mod coherence;
pub(crate) mod difference;
pub(crate) mod dip;
pub(crate) mod energy;
pub(crate) mod flatten;
pub(crate) mod instantaneous;
pub(crate) mod panel;
pub(crate) mod slice;
pub(crate) mod spectral;
pub(crate) mod spectrum;
pub(crate) mod statistics;
pub(crate) mod track;

mod maps;
mod streaming;
mod transforms;
