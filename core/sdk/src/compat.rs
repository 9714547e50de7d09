//! Released items that newer ones have replaced.
#![allow(unsafe_code, reason = "the released constructor was safe")]

use sondeo_model::Result;

use crate::host::{Entry, Loaded};

impl Loaded {
    /// Calls an entry point and checks what it returns.
    #[deprecated(note = "it trusts the pointer that `entry` returns; use `Loaded::from_entry`")]
    pub fn new(entry: Entry) -> Result<Self> {
        // SAFETY: not guaranteed, which is why this is deprecated. The caller vouches for `entry`.
        unsafe { Self::from_entry(entry) }
    }
}
