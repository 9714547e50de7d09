//! The data that every part of Sondeo shares. Nothing here does I/O.
//!
//! A [`Well`] is a set of [`Curve`]s of equal length, the index first. A missing sample is NaN.
//! A curve keeps the unit its file spelt; a [`Conversion`] brings it to another, and [`Aliases`]
//! tell which [`Family`] its name belongs to. Facts travel with the data as types: [`WellId`],
//! [`Origin`], [`NeutronMatrix`], [`VerticalAxis`] and [`MapReference`].
//!
//! ```
//! use sondeo_model::{Aliases, Curve};
//!
//! let sonic = Curve::numeric("AC", "US/M", vec![328.084, f64::NAN]);
//! assert_eq!(Aliases::default().family_of(&sonic).unwrap().name, "sonic");
//!
//! let converted = sonic.converted_to("us/ft").unwrap();
//! let values = converted.numbers().unwrap();
//! assert!((values[0] - 100.0).abs() < 1e-4 && values[1].is_nan());
//! ```

mod curve;
mod error;
mod facts;
mod family;
pub mod map;
pub mod plot;
mod polygon;
mod quantity;
pub mod seismic;
mod size;
mod table;
mod text;
mod trajectory;
mod unit;
mod well;
mod zone;

pub use curve::{Curve, Summary};
pub use error::{Error, ErrorKind, Result};
pub use facts::{
    Datum, Domain, MapReference, NeutronMatrix, Origin, Sign, VerticalAxis, WellId, same_well,
};
#[doc(hidden)]
pub use facts::{Lineage, Measurement};
pub use family::{Aliases, Family};
pub use polygon::Polygon;
pub use quantity::{Quantity, QuantityRange};
pub use size::{MAX_RESULT_VALUES, check_result_size};
pub use table::Table;
pub use text::{printable, short_number};
pub use trajectory::{Station, Trajectory};
pub use unit::{Conversion, standard_unit};
pub use well::{HeaderItem, Headers, Well};
pub use zone::Zone;
