//! The fitted model as users keep it.

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{DepthBasis, Job};

use crate::field::Laws;
use crate::trust::{Band, Seen};
use crate::zones::Zones;

pub(crate) const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Model {
    pub(crate) version: u32,
    pub(crate) zones: Zones,
    pub(crate) laws: Laws,
    /// By zone.
    pub(crate) seen: Vec<Option<Seen>>,
    /// Of the law for everywhere, where it stands in for those of zones.
    pub(crate) unzoned_band: Option<Band>,
    pub(crate) unzoned_rms: Option<f64>,
    /// What depth meant in the fit. The constants hold for no other meaning.
    pub(crate) depth_basis: DepthBasis,
    pub(crate) wells: Vec<String>,
    /// The mean error in wells left out of the fit; none with a single well.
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
