//! The host's side of the boundary.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use sondeo_model::{Error, ErrorKind, Result};

use super::marshal::{Lent, read_dataset, read_struct};
use super::{ABI_VERSION, CANCELLED, CRASHED, FAILED, OK, WRONG_USAGE};
use super::{Entry, RawDataset, RawJob, RawPlugin, RawText, panic_message};
use crate::Declaration;
use crate::block::TraceRequest;
use crate::dataset::{Dataset, Kind};
use crate::declaration::Setting;
use crate::usage::Used;

/// What a running job can ask of its host, from any thread.
pub trait Host: Sync {
    /// Takes a result. An error fails the job.
    fn emit(&self, result: &Dataset<'_>) -> Result<()>;

    /// The traces asked for, or else the next block of a volume input; `None` after the last.
    fn fetch(&self, slot: &str, request: Option<&TraceRequest>)
    -> Result<Option<Dataset<'static>>>;

    /// Takes back a block that the plugin has done with.
    fn take_back(&self, _block: Dataset<'static>) {}

    /// Takes the fraction done, and says whether to go on.
    fn progress(&self, fraction: f64, stage: &str) -> bool;

    /// Takes a warning for the user.
    fn warn(&self, warning: &str);

    /// Takes what the job read, from a plugin that tells.
    #[doc(hidden)]
    fn used(&self, _used: Used) {}
}

/// A plugin whose table and declaration have been checked.
#[derive(Debug, Clone)]
pub struct Loaded {
    declaration: Declaration,
    run: unsafe extern "C" fn(*const RawJob) -> i32,
}

impl Loaded {
    /// Calls an entry point and checks what it returns. It fails, with
    /// [`ErrorKind::PluginFault`], on another ABI version, an incomplete table or a wrong declaration.
    ///
    /// # Safety
    /// The entry point must follow `sondeo.h`, and its library must never be unloaded. One that
    /// [`export_plugin!`](crate::export_plugin) defines does follow it.
    pub unsafe fn from_entry(entry: Entry) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe { Self::checked(entry) }.map_err(|error| error.with_kind(ErrorKind::PluginFault))
    }

    /// # Safety
    /// As for [`Self::from_entry`].
    unsafe fn checked(entry: Entry) -> Result<Self> {
        let table = entry(ABI_VERSION);
        if table.is_null() || !table.cast::<u32>().is_aligned() {
            return Err(Error::new("its entry point returned no plugin").remedy("tell its author"));
        }
        // SAFETY: the version is the first field in every version of the ABI.
        let version = unsafe { table.cast::<u32>().read() };
        if version != ABI_VERSION {
            return Err(Error::new(format!(
                "it has ABI version {version}, and this Sondeo speaks {ABI_VERSION}"
            ))
            .remedy("rebuild it against this Sondeo's SDK, or upgrade Sondeo"));
        }
        // SAFETY: a table of version 1 is as long as its size field says.
        let Ok(RawPlugin { declaration, run: Some(run), .. }) = (unsafe { read_struct(table) })
        else {
            return Err(Error::new("its table is incomplete")
                .remedy("set `size` and `run` as sondeo.h says"));
        };
        // SAFETY: the table and its text last for good.
        let declaration = Declaration::from_json(&unsafe { declaration.read() }?)?;
        Ok(Self { declaration, run })
    }

    /// What the plugin says of itself.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// Runs one operation to its end.
    pub fn run(
        &self,
        operation: &str,
        settings: &[Setting<'_>],
        inputs: &[Dataset<'_>],
        threads: usize,
        host: &dyn Host,
    ) -> Result<()> {
        let parameters =
            Dataset::new(Kind::Parameters, "").with_columns(settings.iter().map(Setting::column));
        let parameters = Lent::new(&parameters);
        let inputs: Vec<Lent<'_>> = inputs.iter().map(Lent::new).collect();
        let pointers: Vec<_> = inputs.iter().map(|input| std::ptr::from_ref(&input.raw)).collect();
        let call = Call { host, stopped: OnceLock::new(), failure: OnceLock::new() };
        let job = RawJob {
            size: size_of::<RawJob>(),
            operation: RawText::of(operation),
            parameters: &parameters.raw,
            inputs: pointers.as_ptr(),
            input_count: pointers.len(),
            threads,
            host: std::ptr::from_ref(&call).cast_mut().cast(),
            emit,
            fetch,
            release,
            progress,
            warn,
            fail,
            fail_as: Some(fail_as),
            used: Some(used),
        };
        // SAFETY: the job and all that it points at outlive the call.
        let status = unsafe { (self.run)(&job) };
        call.outcome(status, &self.declaration.name)
    }
}

/// The state behind a job's `host` pointer.
struct Call<'a> {
    host: &'a dyn Host,
    /// Why the host refused a callback. This fails the job even if the plugin carries on.
    stopped: OnceLock<(i32, Error)>,
    /// The failure that the plugin stated.
    failure: OnceLock<Error>,
}

impl Call<'_> {
    fn outcome(self, status: i32, plugin: &str) -> Result<()> {
        if let Some((_, error)) = self.stopped.into_inner() {
            return Err(error);
        }
        let failure = match self.failure.into_inner() {
            Some(failure) => failure,
            None if status == OK => return Ok(()),
            None => Error::new(format!(
                "the {plugin} plugin failed with status {status} and gave no reason"
            )),
        };
        Err(match status {
            CRASHED => {
                Error::plugin_fault(format!("the {plugin} plugin panicked: {}", failure.cause()))
            }
            WRONG_USAGE => failure.with_kind(ErrorKind::Usage),
            _ => failure,
        })
    }
}

/// The error that a plugin describes by the name of a kind, a cause and a remedy, of which the
/// first and last may be empty.
#[doc(hidden)]
pub fn stated_failure(kind: &str, cause: &str, remedy: &str) -> Error {
    let error =
        Error::new(cause).with_kind(serde_json::from_value(kind.into()).unwrap_or_default());
    if remedy.is_empty() { error } else { error.remedy(remedy) }
}

/// Runs a callback's body, keeping its errors and panics on this side of the boundary.
///
/// # Safety
/// `host` must be the pointer of a job that is still running.
unsafe fn answer(host: *mut c_void, body: impl FnOnce(&Call<'_>) -> Result<()>) -> i32 {
    // SAFETY: the caller's promise.
    let call = unsafe { &*host.cast::<Call<'_>>() };
    if call.stopped.get().is_none() {
        let result = catch_unwind(AssertUnwindSafe(|| body(call))).unwrap_or_else(|payload| {
            Err(Error::new(format!("the host panicked: {}", panic_message(&*payload))))
        });
        if let Err(error) = result {
            call.stopped.get_or_init(|| (FAILED, error));
        }
    }
    call.stopped.get().map_or(OK, |(status, _)| *status)
}

unsafe extern "C" fn emit(host: *mut c_void, result: *const RawDataset) -> i32 {
    // SAFETY: the plugin passes its job's pointer, and a dataset that lasts for the call.
    unsafe { answer(host, |call| call.host.emit(&read_dataset(result)?)) }
}

/// A block on loan to a plugin, which holds a pointer to the first field.
#[repr(C)]
struct Loan {
    lent: Lent<'static>,
    owner: *mut Dataset<'static>,
}

unsafe extern "C" fn fetch(
    host: *mut c_void,
    slot: RawText,
    request: RawText,
    block: *mut *const RawDataset,
) -> i32 {
    // SAFETY: the plugin passes its job's pointer, texts that last for the call and a place for
    // the block. The loan's owner stays where it is until `release`.
    unsafe {
        answer(host, |call| {
            let request = request.read()?;
            let request = (!request.is_empty()).then(|| serde_json::from_str(&request)).transpose();
            let (Some(block), Ok(request)) = (block.as_mut(), request) else {
                return Err(Error::new(
                    "the plugin asked for traces in a way that this Sondeo does not know",
                ));
            };
            *block = call.host.fetch(&slot.read()?, request.as_ref())?.map_or(
                std::ptr::null(),
                |dataset| {
                    let owner = Box::into_raw(Box::new(dataset));
                    Box::into_raw(Box::new(Loan { lent: Lent::new(&*owner), owner }))
                        .cast_const()
                        .cast()
                },
            );
            Ok(())
        })
    }
}

unsafe extern "C" fn release(host: *mut c_void, block: *const RawDataset) {
    if !block.is_null() {
        // SAFETY: the block is the first field of a loan made by `fetch`, given back once
        // and with the pointer of its job.
        unsafe {
            let owner = Box::from_raw(block.cast_mut().cast::<Loan>()).owner;
            let dataset = *Box::from_raw(owner);
            answer(host, |call| {
                call.host.take_back(dataset);
                Ok(())
            });
        }
    }
}

unsafe extern "C" fn progress(host: *mut c_void, fraction: f64, stage: RawText) -> i32 {
    let fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
    // SAFETY: the plugin passes its job's pointer, and text that lasts for the call.
    unsafe {
        answer(host, |call| {
            if !call.host.progress(fraction, &stage.read()?) {
                call.stopped.get_or_init(|| (CANCELLED, Error::cancelled()));
            }
            Ok(())
        })
    }
}

unsafe extern "C" fn warn(host: *mut c_void, warning: RawText) {
    // SAFETY: the plugin passes its job's pointer, and text that lasts for the call.
    unsafe { answer(host, |call| warning.read().map(|warning| call.host.warn(&warning))) };
}

unsafe extern "C" fn used(host: *mut c_void, json: RawText) {
    // SAFETY: the plugin passes its job's pointer, and text that lasts for the call.
    unsafe {
        answer(host, |call| {
            call.host.used(serde_json::from_str(&json.read()?).unwrap_or_default());
            Ok(())
        })
    };
}

unsafe extern "C" fn fail(host: *mut c_void, cause: RawText, remedy: RawText) {
    // SAFETY: the plugin makes the same promises to both callbacks.
    unsafe { fail_as(host, RawText::of(""), cause, remedy) }
}

unsafe extern "C" fn fail_as(host: *mut c_void, kind: RawText, cause: RawText, remedy: RawText) {
    // SAFETY: the plugin passes its job's pointer, and texts that last for the call.
    unsafe {
        answer(host, |call| {
            let failure = stated_failure(&kind.read()?, &cause.read()?, &remedy.read()?);
            call.failure.get_or_init(|| failure);
            Ok(())
        })
    };
}
