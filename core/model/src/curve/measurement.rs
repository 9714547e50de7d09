//! How a curve was measured, where that decides what may be done with its numbers.

use serde::{Deserialize, Serialize};

use super::Curve;
use crate::NeutronMatrix;

/// The facts of a curve's measurement, as files and the plugin ABI carry them.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Measurement {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neutron_matrix: Option<NeutronMatrix>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sparse: bool,
}

impl Measurement {
    /// Whether it is that of an ordinary log, of which nothing more is known.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }
}

impl Curve {
    /// The matrix of a neutron porosity, where its file states one.
    pub fn neutron_matrix(&self) -> Option<NeutronMatrix> {
        self.measurement.neutron_matrix
    }

    /// The neutron porosity as it would read on another matrix. It is unchanged if its own matrix is
    /// not known, or if its unit is not a fraction or a percentage.
    #[must_use]
    pub fn on_neutron_matrix(&self, matrix: NeutronMatrix) -> Self {
        let converted = || {
            let logged = self.neutron_matrix().filter(|&logged| logged != matrix)?;
            let fractions = self.converted_to("v/v")?;
            let values = fractions.numbers()?.iter().map(|&value| logged.convert(value, matrix));
            let mut curve = fractions.with_numbers(values.collect()).converted_to(&self.unit)?;
            curve.measurement.neutron_matrix = Some(matrix);
            Some(curve)
        };
        converted().unwrap_or_else(|| self.clone())
    }

    /// Whether the values are separate samples, such as core plugs. They say nothing of the rock
    /// between them, so they must not be interpolated.
    pub fn is_sparse(&self) -> bool {
        self.measurement.sparse
    }

    #[doc(hidden)]
    pub fn measurement(&self) -> Measurement {
        self.measurement
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_measurement(self, measurement: Measurement) -> Self {
        Self { measurement, ..self }
    }
}
