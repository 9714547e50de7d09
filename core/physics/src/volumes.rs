//! Volumes from a log that mixes linearly.

/// Where a well's clean sand and its shale are taken to read, unless the user says.
pub const BASELINE_PERCENTILES: [f64; 2] = [5.0, 95.0];

/// The share, from 0 to 1, of what reads `all` in a mixture with what reads `none`: shale from gamma
/// ray, or porosity from density or slowness. NaN where the two read alike.
#[inline]
pub fn volume_between(reading: f64, none: f64, all: f64) -> f64 {
    if none == all { f64::NAN } else { ((reading - none) / (all - none)).clamp(0.0, 1.0) + 0.0 }
}
