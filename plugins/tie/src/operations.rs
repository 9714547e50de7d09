//! The operations, and the inputs that they share.

pub(crate) mod avo;
pub(crate) mod gather;
mod layers;
mod logs;
pub(crate) mod models;
pub(crate) mod time_depth;
mod traces;
pub(crate) mod wavelets;
pub(crate) mod well;
