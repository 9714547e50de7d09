//! The one error type that users read.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::printable;

/// A result whose failure is fit to show to a user.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, where, and what to try.
///
/// ```
/// let error = sondeo_model::Error::new("the row has 3 values for 4 curves")
///     .at_line(57)
///     .in_file("a.las")
///     .remedy("restore the missing value");
/// assert_eq!(
///     error.to_string(),
///     "a.las, line 57: the row has 3 values for 4 curves\n  try: restore the missing value"
/// );
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    place: Option<String>,
    cause: String,
    remedy: Option<String>,
    wrong_usage: bool,
}

impl Error {
    /// A failure caused by the data or the machine.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into(), remedy: None, wrong_usage: false }
    }

    /// A failure caused by the arguments, whatever the data.
    pub fn usage(cause: impl Into<String>) -> Self {
        Self { wrong_usage: true, ..Self::new(cause) }
    }

    /// Names the file, unless a more specific one is named already.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the place in the file, such as `trace 12`.
    #[must_use]
    pub fn at(mut self, place: impl Into<String>) -> Self {
        self.place = Some(place.into());
        self
    }

    /// Names the line, counted from 1.
    #[must_use]
    pub fn at_line(self, line: usize) -> Self {
        self.at(format!("line {line}"))
    }

    /// Says what to try.
    #[must_use]
    pub fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    /// The cause alone.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to try, where that is known.
    pub fn advice(&self) -> Option<&str> {
        self.remedy.as_deref()
    }

    /// The whole message on one line, for a warning or a status line.
    pub fn on_one_line(&self) -> String {
        self.to_string().replace("\n  try:", "; try:")
    }

    /// Whether the arguments are at fault.
    pub fn is_usage(&self) -> bool {
        self.wrong_usage
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map(|file| file.to_string_lossy());
        let location: Vec<&str> =
            file.as_deref().into_iter().chain(self.place.as_deref()).collect();
        if !location.is_empty() {
            write!(f, "{}: ", printable(&location.join(", ")))?;
        }
        f.write_str(&printable(&self.cause))?;
        match &self.remedy {
            Some(remedy) => write!(f, "\n  try: {}", printable(remedy)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
