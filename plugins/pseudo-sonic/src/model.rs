//! The fitted model as users keep it.

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{DepthBasis, Job};

use crate::field::Laws;
use crate::uncertainty::{Band, CalibrationRange};
use crate::zones::Zones;

pub(crate) const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Model {
    pub(crate) version: u32,
    pub(crate) zones: Zones,
    pub(crate) laws: Laws,
    /// The calibration range of each zone that had samples.
    pub(crate) seen: Vec<Option<CalibrationRange>>,
    /// The band of the root zone's law, for samples that lie in no zone with a law.
    pub(crate) unzoned_band: Option<Band>,
    pub(crate) unzoned_rms: Option<f64>,
    /// The depth reference of the fit. The constants hold for no other.
    pub(crate) depth_basis: DepthBasis,
    pub(crate) wells: Vec<String>,
    /// The mean blind-well RMS error in µs/ft, or `None` if no well could be left out.
    pub(crate) validation_rms: Option<f64>,
}

impl Model {
    pub(crate) fn read(job: &Job, slot: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        match job.model::<Versioned>(slot)?.version {
            VERSION => job.model(slot),
            other => Err(Error::new(format!(
                "the model has version {other}, and this plugin reads {VERSION}"
            ))
            .remedy("upgrade Sondeo, or fit the model again")),
        }
    }
}
