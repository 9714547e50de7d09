//! The plugin's side of the boundary.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use sondeo_model::{Error, Result};

use super::marshal::{Lent, read_dataset, sized, slice};
use super::{ABI_VERSION, CANCELLED, CRASHED, FAILED, OK, WRONG_USAGE};
use super::{RawDataset, RawJob, RawPlugin, RawText, panic_message};
use crate::dataset::Dataset;
use crate::{Job, Plugin};

/// Exports a plugin, given the function that declares it.
///
/// This defines `pub extern "C" fn sondeo_entry`, whose symbol is named after the crate so that
/// several plugins can be linked into one program. A panic fails its job and no more, so do not
/// build with `panic = "abort"`.
#[macro_export]
macro_rules! export_plugin {
    ($declare:path) => {
        /// The plugin's entry point.
        #[allow(unsafe_code)]
        #[unsafe(export_name = concat!("sondeo_plugin_", env!("CARGO_CRATE_NAME")))]
        pub extern "C" fn sondeo_entry(
            _host_abi_version: u32,
        ) -> *const $crate::macro_support::RawPlugin {
            struct This;
            impl $crate::macro_support::Export for This {
                fn exported() -> &'static $crate::macro_support::Exported {
                    static EXPORTED: $crate::macro_support::Exported =
                        $crate::macro_support::Exported::new($declare);
                    &EXPORTED
                }
            }
            $crate::macro_support::Exported::table::<This>()
        }
    };
}

/// Gives each exported plugin a `run` function of its own.
pub trait Export {
    /// The plugin's static state.
    fn exported() -> &'static Exported;
}

/// A plugin, declared on first use.
pub struct Exported {
    declare: fn() -> Plugin,
    declared: OnceLock<Declared>,
}

struct Declared {
    plugin: Plugin,
    table: RawPlugin,
    _json: String,
}

// SAFETY: the table points only at `_json` and at a function, and none of them ever changes.
unsafe impl Sync for Declared {}
// SAFETY: as above.
unsafe impl Send for Declared {}

impl Exported {
    /// A plugin that `declare` will describe.
    pub const fn new(declare: fn() -> Plugin) -> Self {
        Self { declare, declared: OnceLock::new() }
    }

    /// The table for the host; null where declaring it panics.
    pub fn table<E: Export>() -> *const RawPlugin {
        catch_unwind(|| std::ptr::from_ref(&declared::<E>().table)).unwrap_or(std::ptr::null())
    }
}

fn declared<E: Export>() -> &'static Declared {
    let exported = E::exported();
    exported.declared.get_or_init(|| {
        let plugin = (exported.declare)();
        let json = plugin.declaration_json();
        let (size, declaration) = (size_of::<RawPlugin>(), RawText::of(&json));
        let table = RawPlugin { abi_version: ABI_VERSION, size, declaration, run: Some(run::<E>) };
        Declared { plugin, table, _json: json }
    })
}

unsafe extern "C" fn run<E: Export>(job: *const RawJob) -> i32 {
    // SAFETY: the host keeps the job valid until this function returns.
    let Ok(raw) = (unsafe { sized(job) }) else { return FAILED };
    let link = Link { raw };
    match catch_unwind(AssertUnwindSafe(|| link.run(&declared::<E>().plugin))) {
        Ok(Ok(())) => OK,
        Ok(Err(error)) => {
            link.fail(error.cause(), error.advice().unwrap_or_default());
            if error.is_usage() { WRONG_USAGE } else { FAILED }
        }
        Err(payload) => {
            link.fail(panic_message(&*payload), "");
            CRASHED
        }
    }
}

/// The host's callbacks for one job.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    raw: &'a RawJob,
}

// SAFETY: the header lets a job's callbacks be called from any thread.
unsafe impl Sync for Link<'_> {}
// SAFETY: as above.
unsafe impl Send for Link<'_> {}

impl<'a> Link<'a> {
    fn run(self, plugin: &Plugin) -> Result<()> {
        // SAFETY: the host keeps all that the job points at valid for `'a`.
        let (operation, parameters, inputs) = unsafe {
            let inputs = slice(self.raw.inputs, self.raw.input_count)?
                .iter()
                .map(|&input| read_dataset(input));
            (
                self.raw.operation.read()?,
                read_dataset(self.raw.parameters)?,
                inputs.collect::<Result<_>>()?,
            )
        };
        plugin.run(&operation, &Job::new(self, parameters, inputs, self.raw.threads))
    }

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

    fn fail(self, cause: &str, remedy: &str) {
        // SAFETY: the texts outlive the call.
        unsafe { (self.raw.fail)(self.raw.host, RawText::of(cause), RawText::of(remedy)) }
    }
}

/// The host knows why it refused, and reports that in place of this error.
fn outcome(status: i32) -> Result<()> {
    match status {
        OK => Ok(()),
        CANCELLED => Err(Error::new("cancelled")),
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
