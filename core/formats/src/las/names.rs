//! Makes curve names unique, with a warning for each one changed.

use sondeo_model::Curve;

use crate::names::distinct;
use crate::warnings::Warnings;

pub(super) fn make_distinct(curves: &mut [Curve], warnings: &mut Warnings) {
    let names = distinct(curves.iter().map(|curve| curve.name.clone()).collect());
    for (column, (curve, name)) in (1..).zip(curves.iter_mut().zip(names)) {
        if curve.name != name {
            warnings.add_one_of("curves were renamed", || match curve.name.is_empty() {
                true => format!("curve {column} has no name; it is called {name}"),
                false => format!("curve {column} repeats {}; it is called {name}", curve.name),
            });
            curve.name = name;
        }
    }
}
