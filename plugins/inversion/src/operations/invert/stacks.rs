//! How well the result fits the data, as a whole and stack by stack.

use serde_json::json;
use sondeo_sdk::model::Result;

use super::at_well::data_fit;
use super::inverter::Work;
use super::problem::Problem;

impl Problem<'_> {
    /// Whether a stack has no live sample in any of the sampled bins. In gathers, the steepest
    /// angles are often muted throughout, which is no fault.
    fn is_empty_stack(&self, angle: usize) -> bool {
        let mut samples = self.sampled.iter().flat_map(|site| site.seismic[angle].iter());
        self.sources.angles.stack_of(angle).is_some() && samples.all(|sample| sample.is_nan())
    }

    /// With fewer stacks the rest are easier to fit, so a figure for them all would flatter.
    pub(super) fn has_empty_stack(&self) -> bool {
        (0..self.sources.angles.degrees.len()).any(|angle| self.is_empty_stack(angle))
    }

    /// Reports the fit in the sampled bins, whose inversion `work` holds, and warns of a stack that
    /// is empty or that the result does not explain.
    pub(super) fn report_data_fit(&self, work: &Work) -> Result<()> {
        let (job, angles) = (self.job, &self.sources.angles);
        let all = 0..angles.degrees.len();
        let [correlation, error] = if self.has_empty_stack() {
            [f64::NAN; 2]
        } else {
            data_fit(&self.sampled, work, all.clone())
        };
        job.report(&json!({"data_correlation": correlation, "data_error": error}))?;
        if angles.volumes < 2 {
            return Ok(());
        }
        let mut rows = Vec::new();
        for (stack, (volume, degrees)) in
            self.sources.aligned.volumes().iter().zip(job.numbers("angles")).enumerate()
        {
            let (name, angle) =
                (volume.name(), all.clone().find(|&angle| angles.stack_of(angle) == Some(stack)));
            let [correlation, error] = angle
                .map_or([f64::NAN; 2], |angle| data_fit(&self.sampled, work, angle..angle + 1));
            if angle.is_some_and(|angle| self.is_empty_stack(angle)) {
                job.warn(format!(
                    "the stack {name} is empty: it has only zeros or missing samples in the bins that were sampled. \
                     The result rests on the other stacks and the low-frequency model, and has no overall data correlation"
                ));
            } else if error > 1.0 {
                job.warn(format!(
                    "the result does not explain the stack {name}: its residual is larger than its data. Check its amplitudes, polarity and angle"
                ));
            }
            rows.push(json!({"stack": name, "angle": degrees, "data_correlation": correlation, "data_error": error}));
        }
        job.report_records("stacks", &rows)
    }
}
