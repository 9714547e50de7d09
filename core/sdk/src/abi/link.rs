//! A running job's way back to its host.

use sondeo_model::{Error, Result};

use super::marshal::{Lent, read_dataset};
use super::{CANCELLED, OK, RawDataset, RawJob, RawText};
use crate::dataset::Dataset;
use crate::usage::Used;

/// The host's callbacks for one job.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub(super) raw: &'a RawJob,
}

// SAFETY: the header lets a job's callbacks be called from any thread.
unsafe impl Sync for Link<'_> {}
// SAFETY: as above.
unsafe impl Send for Link<'_> {}

impl<'a> Link<'a> {
    pub(crate) fn emit(self, dataset: &Dataset<'_>) -> Result<()> {
        let lent = Lent::new(dataset);
        // SAFETY: the dataset outlives the call.
        outcome(unsafe { (self.raw.emit)(self.raw.host, &lent.raw) })
    }

    pub(crate) fn fetch(self, slot: &str, request: &str) -> Result<Option<Borrowed<'a>>> {
        let mut block = std::ptr::null();
        // SAFETY: the texts and `block` outlive the call.
        outcome(unsafe {
            (self.raw.fetch)(self.raw.host, RawText::of(slot), RawText::of(request), &mut block)
        })?;
        if block.is_null() {
            return Ok(None);
        }
        let loan = Loan { link: self, block };
        // SAFETY: the block is valid until the loan drops, and `Borrowed` lends it out no longer.
        Ok(Some(Borrowed { dataset: unsafe { read_dataset(block) }?, _loan: loan }))
    }

    pub(crate) fn progress(self, fraction: f64, stage: &str) -> Result<()> {
        // SAFETY: the text outlives the call.
        outcome(unsafe { (self.raw.progress)(self.raw.host, fraction, RawText::of(stage)) })
    }

    pub(crate) fn warn(self, warning: &str) {
        // SAFETY: the text outlives the call.
        unsafe { (self.raw.warn)(self.raw.host, RawText::of(warning)) }
    }

    /// Tells a host that is new enough what the job read.
    pub(crate) fn used(self, used: &Used) {
        if let (Some(tell), Ok(json)) = (self.raw.used, serde_json::to_string(used)) {
            // SAFETY: the text outlives the call.
            unsafe { tell(self.raw.host, RawText::of(&json)) }
        }
    }

    /// Says why the job is about to fail. An older host learns the kind from the status alone.
    pub(super) fn fail(self, error: &Error) {
        let kind = serde_json::to_value(error.kind()).unwrap_or_default();
        let [kind, cause, remedy] = [kind.as_str(), Some(error.cause()), error.advice()]
            .map(|text| RawText::of(text.unwrap_or_default()));
        // SAFETY: the texts outlive the call.
        unsafe {
            match self.raw.fail_as {
                Some(fail_as) => fail_as(self.raw.host, kind, cause, remedy),
                None => (self.raw.fail)(self.raw.host, cause, remedy),
            }
        }
    }
}

/// The host knows why it refused, and reports that in place of this error.
fn outcome(status: i32) -> Result<()> {
    match status {
        OK => Ok(()),
        CANCELLED => Err(Error::cancelled()),
        _ => Err(Error::new("the host stopped the job")),
    }
}

/// A dataset of the host's, given back when dropped.
pub(crate) struct Borrowed<'a> {
    dataset: Dataset<'a>,
    _loan: Loan<'a>,
}

impl Borrowed<'_> {
    pub(crate) fn dataset(&self) -> &Dataset<'_> {
        &self.dataset
    }
}

struct Loan<'a> {
    link: Link<'a>,
    block: *const RawDataset,
}

// SAFETY: the block is never changed, and may be released from any thread.
unsafe impl Sync for Loan<'_> {}
// SAFETY: as above.
unsafe impl Send for Loan<'_> {}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        // SAFETY: the block came from this job's `fetch`, and is released once.
        unsafe { (self.link.raw.release)(self.link.raw.host, self.block) }
    }
}
