//! The one error type that users read.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::printable;

/// A result whose failure is fit to show to a user.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of a failure, for code that must react to it without reading its message.
///
/// In JSON a kind is its name in kebab case. A name that this version does not know is read as
/// [`ErrorKind::Data`], so that a newer plugin or host can add kinds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The arguments are wrong, whatever the data.
    Usage,
    /// The operating system could not read or write a file, or start a process.
    Io,
    /// The work was stopped on request, or given up because its result is no longer wanted.
    Cancelled,
    /// A plugin could not be loaded, crashed, panicked or broke the protocol.
    PluginFault,
    /// The data cannot give what was asked for.
    #[default]
    #[serde(other)]
    Data,
}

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
    kind: ErrorKind,
}

impl Error {
    /// A failure of kind [`ErrorKind::Data`]. [`Error::with_kind`] gives it another kind.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into(), remedy: None, kind: ErrorKind::Data }
    }

    /// A failure caused by the arguments, whatever the data.
    pub fn usage(cause: impl Into<String>) -> Self {
        Self::new(cause).with_kind(ErrorKind::Usage)
    }

    /// The failure of work that was stopped on request.
    #[doc(hidden)]
    pub fn cancelled() -> Self {
        Self::new("cancelled").with_kind(ErrorKind::Cancelled)
    }

    /// A failure that only a plugin's author can mend.
    #[doc(hidden)]
    pub fn plugin_fault(cause: impl Into<String>) -> Self {
        Self::new(cause)
            .with_kind(ErrorKind::PluginFault)
            .remedy("this is a fault in the plugin: tell its author")
    }

    /// Sets the kind. An error that wraps another should pass the inner error's kind on.
    #[must_use]
    pub fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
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

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause alone, without the file, the position in it or the remedy.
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
        self.kind == ErrorKind::Usage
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kind_survives_the_details_added_to_an_error() {
        let error = Error::new("stopped").with_kind(ErrorKind::Cancelled).in_file("a.sgy").at("x");
        assert_eq!(error.remedy("wait").kind(), ErrorKind::Cancelled);
        assert_eq!(Error::new("no rows").kind(), ErrorKind::Data);
        assert!(Error::new("no such flag").with_kind(ErrorKind::Usage).is_usage());
        assert!(!Error::usage("no such flag").with_kind(ErrorKind::Io).is_usage());
    }

    #[test]
    fn kinds_are_named_in_kebab_case_and_an_unknown_name_is_tolerated() {
        assert_eq!(serde_json::to_string(&ErrorKind::PluginFault).unwrap(), r#""plugin-fault""#);
        let read = |json| serde_json::from_str::<ErrorKind>(json).unwrap();
        assert_eq!(read(r#""io""#), ErrorKind::Io);
        assert_eq!(read(r#""data""#), ErrorKind::Data);
        assert_eq!(read(r#""from-a-later-release""#), ErrorKind::Data);
    }
}
