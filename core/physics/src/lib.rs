//! Equations that several plugins need.
//!
//! Velocity is in km/s, density in g/cm³ and moduli in GPa, which combine with no factor. Volumes are
//! fractions, and what is missing or has no answer is NaN.
//!
//! ```
//! use sondeo_physics::{Materials, Medium};
//!
//! let (table, sand) = (Materials::default(), Medium::from_velocities(3.2, 1.65, 2.3));
//! let (quartz, brine, gas) = (table.mineral("quartz")?, table.fluid("brine")?, table.fluid("gas")?);
//! let gas_sand = sand.substituted(quartz.medium.bulk, 0.21, brine.medium, gas.medium).unwrap();
//! assert!(gas_sand.vp() < 3.2 && gas_sand.vs() > 1.65);
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod interface;
mod materials;
mod medium;
mod mixing;
mod reflectivity;
mod signal;
mod sonic;
mod time_depth;
mod volumes;

pub use interface::{Interface, avo_class, fatti_weights};
pub use materials::{Material, Materials};
pub use medium::Medium;
pub use mixing::{backus, hashin_shtrikman, hill, reuss, voigt};
pub use reflectivity::{reflection_coefficient, ricker, ricker_trace};
pub use signal::Signal;
#[doc(hidden)]
pub use sonic::IntegratedSonic;
#[doc(hidden)]
pub use time_depth::{LATEST_TIME_MS, SonicTimes, TimeDepth, two_way_ms, two_way_time_curve};
pub use volumes::{BASELINE_PERCENTILES, volume_between};
