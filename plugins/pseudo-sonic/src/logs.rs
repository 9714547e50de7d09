//! The curves of one well that the laws work on.

use sondeo_numerics::mean;
use sondeo_sdk::WellInput;
use sondeo_sdk::model::{Curve, Result};

use crate::drift::Drift;
use crate::law::Law;

pub(crate) const RESISTIVITY: &str = "deep-resistivity";
pub(crate) const SONIC: &str = "sonic";

#[derive(Clone, Copy)]
pub(crate) struct Logs<'a> {
    pub(crate) well: WellInput<'a>,
    pub(crate) measured_depth_ft: &'a [f64],
    pub(crate) depth_ft: &'a [f64],
    pub(crate) resistivity_ohm_m: &'a [f64],
    /// The measured sonic, which is empty if the well has none.
    pub(crate) sonic_us_ft: &'a [f64],
}

/// A depth with a usable reading of both logs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) depth_ft: f64,
    pub(crate) resistivity_ohm_m: f64,
    pub(crate) sonic_us_ft: f64,
}

impl<'a> Logs<'a> {
    pub(crate) fn of(well: WellInput<'a>) -> Result<Self> {
        Ok(Self {
            well,
            measured_depth_ft: well.measured_depth()?,
            depth_ft: well.vertical_depth()?,
            resistivity_ohm_m: well.curve(RESISTIVITY)?,
            sonic_us_ft: well.optional_curve(SONIC).unwrap_or_default(),
        })
    }

    pub(crate) fn samples(self) -> impl Iterator<Item = Sample> + 'a {
        (0..self.sonic_us_ft.len()).filter_map(move |row| self.sample(row))
    }

    pub(crate) fn sample(self, row: usize) -> Option<Sample> {
        let (depth_ft, resistivity_ohm_m, sonic_us_ft) =
            (self.depth_ft[row], self.resistivity_ohm_m[row], *self.sonic_us_ft.get(row)?);
        let is_usable = [depth_ft, resistivity_ohm_m, sonic_us_ft]
            .iter()
            .all(|value| *value > 0.0 && value.is_finite());
        is_usable.then_some(Sample { depth_ft, resistivity_ohm_m, sonic_us_ft })
    }

    /// The mean easting and northing of the logged bore, if the well has a position.
    pub(crate) fn position_m(self) -> Option<[f64; 2]> {
        let middle = |curve: Curve| {
            mean(curve.converted_to("m").as_ref().unwrap_or(&curve).numbers().unwrap_or_default())
        };
        self.well.positions().map(|curves| curves.map(middle)).filter(|[x, y]| (x + y).is_finite())
    }

    pub(crate) fn predict(self, law: Law) -> Vec<f64> {
        self.depth_ft
            .iter()
            .zip(self.resistivity_ohm_m)
            .map(|(&z, &r)| law.slowness_us_ft(z, r))
            .collect()
    }

    pub(crate) fn drift(self, predicted_us_ft: &[f64]) -> Option<Drift> {
        Drift::of(self.measured_depth_ft, self.depth_ft, self.sonic_us_ft, predicted_us_ft)
    }
}
