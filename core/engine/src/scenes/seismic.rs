//! Seismic files, read a part at a time.
//!
//! A [`Scene`] says which cut through a [`Volume`] is in view. Reading it gives a [`Cutting`],
//! which [`Picked`] horizons and faults, and wells, are laid over.

mod cutting;
mod overlays;
mod sampling;
mod scene;
mod site;
mod tied;
mod traverse;

pub use self::cutting::Cutting;
pub use self::overlays::{Picked, Picks};
pub use self::scene::{Cut, Direction, Scene};
pub use self::site::Site;
pub use self::traverse::Traverse;
pub use crate::data::volume::Volume;
