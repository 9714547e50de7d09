//! The plugin's side of the boundary.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use sondeo_model::{Error, Result};

use super::link::Link;
use super::marshal::{read_dataset, read_struct, slice};
use super::{ABI_VERSION, CRASHED, FAILED, OK, WRONG_USAGE};
use super::{RawJob, RawPlugin, RawText, panic_message};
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
    let Ok(raw) = (unsafe { read_struct(job) }) else { return FAILED };
    let link = Link { raw: &raw };
    let (status, error) =
        match catch_unwind(AssertUnwindSafe(|| run_job(link, &declared::<E>().plugin))) {
            Ok(Ok(())) => return OK,
            Ok(Err(error)) => (if error.is_usage() { WRONG_USAGE } else { FAILED }, error),
            Err(payload) => (CRASHED, Error::new(panic_message(&*payload))),
        };
    link.fail(&error);
    status
}

fn run_job(link: Link<'_>, plugin: &Plugin) -> Result<()> {
    let raw = link.raw;
    // SAFETY: the host keeps all that the job points at valid while it runs.
    let (operation, parameters, inputs) = unsafe {
        let inputs = slice(raw.inputs, raw.input_count)?.iter().map(|&input| read_dataset(input));
        (raw.operation.read()?, read_dataset(raw.parameters)?, inputs.collect::<Result<_>>()?)
    };
    let job = Job::new(link, parameters, inputs, raw.threads);
    plugin.run(&operation, &job).map(|()| link.used(&job.used()))
}
