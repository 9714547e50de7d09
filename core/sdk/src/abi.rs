//! The C ABI: the structs of `include/sondeo.h`. All the SDK's unsafe code is in this module.
#![allow(unsafe_code, reason = "pointers cross the plugin boundary")]

pub(crate) mod guest;
pub(crate) mod host;
pub(crate) mod link;
mod marshal;

use std::any::Any;
use std::ffi::c_void;
use std::mem::offset_of;

/// The version of the ABI that this SDK speaks.
pub const ABI_VERSION: u32 = 1;

/// The function that a plugin library exports.
pub type Entry = extern "C" fn(host_abi_version: u32) -> *const RawPlugin;

const OK: i32 = 0;
const FAILED: i32 = 1;
const WRONG_USAGE: i32 = 2;
const CRASHED: i32 = 3;
const CANCELLED: i32 = 4;

const F64: u32 = 1;
const F32: u32 = 2;
const TEXT: u32 = 3;

#[repr(C)]
#[derive(Clone, Copy)]
struct RawText {
    data: *const u8,
    length: usize,
}

#[repr(C)]
struct RawColumn {
    size: usize,
    name: RawText,
    label: RawText,
    unit: RawText,
    description: RawText,
    value_type: u32,
    data: *const c_void,
    length: usize,
}

#[repr(C)]
struct RawDataset {
    size: usize,
    kind: RawText,
    slot: RawText,
    name: RawText,
    json: RawText,
    columns: *const *const RawColumn,
    column_count: usize,
}

#[repr(C)]
struct RawJob {
    size: usize,
    operation: RawText,
    parameters: *const RawDataset,
    inputs: *const *const RawDataset,
    input_count: usize,
    threads: usize,
    host: *mut c_void,
    emit: unsafe extern "C" fn(*mut c_void, *const RawDataset) -> i32,
    fetch: unsafe extern "C" fn(*mut c_void, RawText, RawText, *mut *const RawDataset) -> i32,
    release: unsafe extern "C" fn(*mut c_void, *const RawDataset),
    progress: unsafe extern "C" fn(*mut c_void, f64, RawText) -> i32,
    warn: unsafe extern "C" fn(*mut c_void, RawText),
    fail: unsafe extern "C" fn(*mut c_void, RawText, RawText),
    fail_as: Option<unsafe extern "C" fn(*mut c_void, RawText, RawText, RawText)>,
    used: Option<unsafe extern "C" fn(*mut c_void, RawText)>,
}

/// The table that a plugin's entry point returns.
#[repr(C)]
pub struct RawPlugin {
    abi_version: u32,
    size: usize,
    declaration: RawText,
    run: Option<unsafe extern "C" fn(*const RawJob) -> i32>,
}

/// A struct of the header that states its own size, and may grow at its end.
///
/// # Safety
/// A `usize` must lie at `SIZE_OFFSET`, and all zeros must be valid for each field past `FIRST_SIZE`.
unsafe trait Growing {
    /// Where its `size` field is, in bytes.
    const SIZE_OFFSET: usize = 0;
    /// Its size in bytes when version 1 was released, which is the least that is accepted.
    const FIRST_SIZE: usize;
}

// SAFETY: the size comes first, and nothing has been added.
unsafe impl Growing for RawColumn {
    const FIRST_SIZE: usize = offset_of!(Self, length) + size_of::<usize>();
}
// SAFETY: as above.
unsafe impl Growing for RawDataset {
    const FIRST_SIZE: usize = offset_of!(Self, column_count) + size_of::<usize>();
}
// SAFETY: the size comes first, and a later callback of zero is `None`.
unsafe impl Growing for RawJob {
    const FIRST_SIZE: usize = offset_of!(Self, fail_as);
}
// SAFETY: the offset is that of the size, and nothing has been added.
unsafe impl Growing for RawPlugin {
    const SIZE_OFFSET: usize = offset_of!(Self, size);
    const FIRST_SIZE: usize = offset_of!(Self, run) + size_of::<usize>();
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    /// The C compiler confirms each offset, size and constant against the header.
    #[test]
    fn the_header_lays_structs_out_as_rust_does() {
        let mut source = String::from("#include \"sondeo.h\"\n");
        let mut check = |c: String, rust: usize| {
            source += &format!("_Static_assert({c} == {rust}, \"{c}\");\n")
        };
        macro_rules! layout {
            ($c:ident, $rust:ty, $($field:ident)*) => {
                check(format!("sizeof({})", stringify!($c)), size_of::<$rust>());
                $(
                    let field = stringify!($field).replace("value_", "");
                    check(format!("offsetof({}, {field})", stringify!($c)), offset_of!($rust, $field));
                )*
            };
        }
        layout!(SondeoText, RawText, data length);
        layout!(SondeoColumn, RawColumn, size name label unit description value_type data length);
        layout!(SondeoDataset, RawDataset, size kind slot name json columns column_count);
        layout!(SondeoJob, RawJob, size operation parameters inputs input_count threads host
            emit fetch release progress warn fail fail_as used);
        layout!(SondeoPlugin, RawPlugin, abi_version size declaration run);
        macro_rules! constants {
            ($($name:ident)*) => { $(check(format!("SONDEO_{}", stringify!($name)), $name as usize);)* };
        }
        constants!(ABI_VERSION OK FAILED WRONG_USAGE CRASHED CANCELLED F64 F32 TEXT);

        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("layout.c");
        std::fs::write(&file, source).unwrap();
        let include = concat!("-I", env!("CARGO_MANIFEST_DIR"), "/include");
        let compiled = Command::new("cc")
            .args(["-fsyntax-only", "-Wall", "-Werror", include])
            .arg(file)
            .output()
            .unwrap();
        assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    }
}
