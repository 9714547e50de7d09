//! The facts that travel with the data. A reader sets each once, the engine checks it and hands it
//! to plugins, and outputs record it.

mod axis;
mod crs;
mod identity;
mod map_reference;
mod neutron_matrix;

pub use self::axis::{Datum, Domain, Sign, VerticalAxis};
pub use self::identity::{WellId, same_well};
pub use self::map_reference::MapReference;
pub use self::neutron_matrix::NeutronMatrix;
pub use crate::curve::{Lineage, Measurement, Origin};
