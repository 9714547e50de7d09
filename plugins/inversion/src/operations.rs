//! The operations, and the inputs that they share.

mod angle_set;
pub(crate) mod angles;
pub(crate) mod avo;
pub(crate) mod bodies;
pub(crate) mod classify;
pub(crate) mod condition;
pub(crate) mod derive;
pub(crate) mod gradient;
pub(crate) mod invert;
pub(crate) mod sample;
mod spread;
pub(crate) mod stack;
pub(crate) mod start_model;
mod velocity;
mod volumes;
mod wells;
