//! The trained model as users keep it.

use serde::{Deserialize, Serialize};
use sondeo_sdk::Job;
use sondeo_sdk::model::{Error, Result};

use crate::band::Band;
use crate::blend::blended;
use crate::channel::Channel;
use crate::fit::Fitted;
use crate::logs::Logs;
use crate::recipe::MAX_WINDOW;
use crate::zones::Zoning;

pub(crate) const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Model {
    pub(crate) version: u32,
    pub(crate) inputs: Vec<Channel>,
    pub(crate) targets: Vec<Target>,
    /// How rows are assigned to zones, or `None` if the model uses no zones.
    pub(crate) zoning: Option<Zoning>,
    pub(crate) wells: Vec<String>,
    /// The median depth step of the training wells, in which the window's rows are counted.
    pub(crate) step_m: f64,
    /// The sample interval of the training wells, if they are all indexed by time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) step_ms: Option<f64>,
    pub(crate) fitted: Fitted,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Target {
    pub(crate) channel: Channel,
    /// The weight of each member in the blend.
    pub(crate) shares: Vec<f64>,
    pub(crate) band: Band,
    pub(crate) validation_rmse: f64,
    /// Whether whole wells were left out, and not blocks of one.
    pub(crate) validated_by_wells: bool,
}

impl Model {
    /// Reads a model. It fails if the file has another version, or its parts are inconsistent.
    pub(crate) fn read(job: &Job, slot: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        // A model can be large, so it is read a second time only to explain a failure.
        let model = job.model::<Self>(slot);
        let version = match &model {
            Ok(model) => model.version,
            Err(_) => job.model::<Versioned>(slot)?.version,
        };
        if version != VERSION {
            let cause = format!("the model has version {version}, and this plugin reads {VERSION}");
            return Err(Error::new(cause).remedy("upgrade Sondeo, or train the model again"));
        }
        let model = model?;
        let damaged = || {
            Error::new("the model is damaged: its parts do not fit together")
                .remedy("train it again")
        };
        model.is_valid().then_some(model).ok_or_else(damaged)
    }

    fn is_valid(&self) -> bool {
        let Fitted { layout, scalings, members, .. } = &self.fitted;
        let is_blend = |shares: &[f64]| {
            shares.len() == members.len() && (shares.iter().sum::<f64>() - 1.0).abs() < 1e-6
        };
        let mut learners = members.iter().flat_map(|member| {
            member.zones.iter().map(|(_, learner)| learner).chain([&member.general])
        });
        (1..=MAX_WINDOW as usize).contains(&layout.window)
            && layout.width() > 0
            && layout.ranges.len() == self.inputs.len()
            && layout
                .features
                .iter()
                .all(|feature| feature.input < self.inputs.len() && feature.scaling.deviation > 0.0)
            && !scalings.is_empty()
            && scalings.len() == self.targets.len()
            && self.targets.iter().all(|target| is_blend(&target.shares))
            && learners.all(|learner| learner.is_valid(layout.width(), scalings.len()))
    }

    /// Predicts each target at each complete row, on the model's scale.
    pub(crate) fn predict(&self, logs: &Logs) -> Vec<Vec<f64>> {
        let each = self.fitted.predict(&self.fitted.layout.matrix(logs), &logs.zones);
        self.targets.iter().zip(each).map(|(target, each)| blended(&target.shares, &each)).collect()
    }
}
