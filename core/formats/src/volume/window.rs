//! The part of a volume that a copy keeps.

/// The part of a file to keep. Ends are included and may be infinite; `None` keeps all.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Window {
    /// The lowest and highest inline.
    pub inlines: Option<(f64, f64)>,
    /// The lowest and highest crossline.
    pub crosslines: Option<(f64, f64)>,
    /// The lowest and highest offset.
    pub offsets: Option<(f64, f64)>,
    /// The lowest and highest CDP.
    pub cdps: Option<(f64, f64)>,
    /// The first and last time or depth, in the unit of the samples.
    pub samples: Option<(f64, f64)>,
    /// How the file was made, for its header.
    pub note: String,
}
