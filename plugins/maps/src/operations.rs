//! The operations, and the inputs and parameters that they share.

pub(crate) mod average;
pub(crate) mod cokrige;
pub(crate) mod grid;
mod layers;
mod method;
mod nodes;
pub(crate) mod outline;
pub(crate) mod polygons;
pub(crate) mod rank;
pub(crate) mod sample;
mod source;
pub(crate) mod validate;
pub(crate) mod variogram;
