//! A made-up offshore gas field: eight wells and a seismic cube from one 3D earth model. Nothing
//! here does I/O.
//!
//! ```
//! let field = sondeo_demo_field::generate()?;
//! assert_eq!(field.wells[0].name, "DEMO-1");
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod borehole;
mod earth;
mod fluids;
mod noise;
mod plans;
mod prestack;
mod rock;
mod seismic;
mod stratigraphy;
mod structure;
mod tables;
mod tools;
mod truth;
mod wellbore;
mod wells;

use sondeo_model::seismic::Traces;
use sondeo_model::{Result, Table, Well};

use crate::earth::Earth;
use crate::wellbore::Wellbore;

/// The wells of the field and the tables that go with them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    /// DEMO-1 to DEMO-8.
    pub wells: Vec<Well>,
    /// Each table with its path less the extension, such as `tops` and `horizons/duna`.
    pub tables: Vec<(String, Table)>,
    /// The stacked seismic.
    pub cube: Traces,
    /// Offset gathers on some of its lines.
    pub gathers: Traces,
}

/// Generates the field, which is the same every time.
pub fn generate() -> Result<Field> {
    let bores = plans::PLANS.iter().map(Wellbore::drill).collect::<Result<Vec<_>>>()?;
    let earth = Earth::new();
    let (cube, horizons) = seismic::survey(&earth)?;
    let mut tables = vec![
        ("tops".to_owned(), tables::tops(&bores)?),
        ("heads".to_owned(), tables::heads(&bores)?),
        ("deviation".to_owned(), tables::deviation(&bores)?),
        ("checkshots".to_owned(), tables::check_shots(&bores, &earth)?),
        ("prestack/velocities".to_owned(), prestack::velocities(&earth)?),
        ("core/plugs".to_owned(), tables::core(&bores)?),
        ("faults/duna".to_owned(), truth::fault()?),
        ("polygons/channel".to_owned(), truth::channel()?),
        ("polygons/gas".to_owned(), truth::gas()?),
        ("maps/true-duna-impedance".to_owned(), truth::impedance(&earth)?),
    ];
    tables.extend(horizons.into_iter().map(|(name, table)| (format!("horizons/{name}"), table)));
    Ok(Field {
        wells: bores.iter().map(wells::logged).collect::<Result<_>>()?,
        tables,
        cube,
        gathers: prestack::gathers(&earth),
    })
}

/// Returns `make(0)` to `make(count - 1)` in order, computed in parallel.
fn par_map<T: Send>(count: usize, make: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    use rayon::prelude::*;
    (0..count).into_par_iter().map(make).collect()
}

/// Rounds a value. Adding zero turns a negative zero, which would print as `-0`, into a plain one.
fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}
