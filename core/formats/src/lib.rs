//! Readers and writers of the files that users have.
//!
//! Readers take bytes and give a [`Loaded`] value: the data, and a warning for each thing that had
//! to be assumed. Errors name the line; the caller adds the file.

pub mod delimited;
pub mod dlis;
#[doc(hidden)]
pub mod elevation;
pub mod las;
mod names;
#[doc(hidden)]
pub mod rms_well;
pub mod segy;
mod text;
#[doc(hidden)]
pub mod volume;
mod warnings;
pub mod zmap;

/// What a reader found, and what it had to assume or pass over.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The data.
    pub value: T,
    /// One sentence each, naming the line where there is one.
    pub warnings: Vec<String>,
}

impl<T> Loaded<T> {
    /// A value with its warnings.
    pub fn new(value: T, warnings: Vec<String>) -> Self {
        Self { value, warnings }
    }
}
