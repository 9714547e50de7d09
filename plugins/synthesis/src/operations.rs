//! Each operation's declaration and wiring.

pub(crate) mod compare;
mod plots;
pub(crate) mod predict;
pub(crate) mod sweep;
pub(crate) mod train;
pub(crate) mod volume;
