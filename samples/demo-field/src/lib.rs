//! A made-up offshore gas field: eight wells logged through one 3D earth model. Nothing here does
//! I/O.
//!
//! ```
//! let field = sondeo_demo_field::generate()?;
//! assert_eq!(field.wells[0].name, "DEMO-1");
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod bore;
mod fluids;
mod hole;
mod noise;
mod plans;
mod rock;
mod stratigraphy;
mod structure;
mod tables;
mod tools;
mod wells;

use sondeo_model::{Result, Table, Well};

use crate::bore::Bore;

/// The wells of the field and the tables that go with them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    /// DEMO-1 to DEMO-8.
    pub wells: Vec<Well>,
    /// `tops`, `heads`, `deviation` and `core/plugs`, each under its path less the extension.
    pub tables: Vec<(String, Table)>,
}

/// Makes the field, the same every time.
pub fn generate() -> Result<Field> {
    let bores = plans::PLANS.iter().map(Bore::drill).collect::<Result<Vec<_>>>()?;
    Ok(Field {
        wells: bores.iter().map(wells::logged).collect::<Result<_>>()?,
        tables: vec![
            ("tops".to_owned(), tables::tops(&bores)?),
            ("heads".to_owned(), tables::heads(&bores)?),
            ("deviation".to_owned(), tables::deviation(&bores)?),
            ("core/plugs".to_owned(), tables::core(&bores)?),
        ],
    })
}

/// Adding zero turns a negative zero, which would print as `-0`, into a plain one.
fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}
