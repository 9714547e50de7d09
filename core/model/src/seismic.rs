//! Seismic surveys, and what is picked on them.

mod distance;
mod event;
mod fault;
mod horizon;
mod steps;
mod survey;

use serde::{Deserialize, Serialize};

pub use self::event::Event;
pub use self::fault::Fault;
pub use self::horizon::Horizon;
pub use self::steps::Steps;
pub use self::survey::{Bin, Numbering, Survey};
use crate::{MapReference, VerticalAxis};

/// The geometry of a volume: all that is known of it without its samples.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// How many traces it has.
    pub traces: usize,
    /// The time or depth of each sample.
    pub samples: Steps,
    /// The unit of those: `ms`, `m` or `ft`.
    pub unit: String,
    /// Where the traces are.
    pub survey: Survey,
    /// The traces in its fullest gather: 1 in a stack.
    pub fold: usize,
    /// What the samples are.
    pub measure: Measure,
    /// What the eastings and northings of its traces count.
    #[serde(default)]
    pub map_reference: MapReference,
    /// The unit of its traces' offsets, `m` or `ft`, where the file states one. Angles are in degrees regardless.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub offset_unit: Option<String>,
}

/// What the samples of a volume are.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measure {
    /// Lower-case words and numbers joined by hyphens, such as `peak-frequency`.
    pub name: String,
    /// The unit, or empty.
    pub unit: String,
    /// The family or mnemonic of the well log that holds the same quantity, where that was declared.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub matching_log: Option<String>,
}

/// Traces in memory.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Traces {
    /// The time of each sample.
    pub times_ms: Steps,
    /// Where each trace is.
    pub places: Vec<TracePlace>,
    /// One trace's samples after another's.
    pub samples: Vec<f32>,
}

/// Where one trace is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TracePlace {
    /// Its inline and crossline.
    pub bin: Bin,
    /// Its offset or angle.
    pub offset: i32,
    /// Its easting and northing; NaN where unknown.
    pub position: [f64; 2],
}

impl Outline {
    /// A volume of amplitudes.
    pub fn new(traces: usize, samples: Steps, unit: &str, survey: Survey, fold: usize) -> Self {
        let (measure, map_reference) = (Measure::amplitude(), MapReference::default());
        let (unit, offset_unit) = (unit.to_owned(), None);
        Self { traces, samples, unit, survey, fold, measure, map_reference, offset_unit }
    }

    /// What the positions of its samples count.
    pub fn vertical_axis(&self) -> VerticalAxis {
        VerticalAxis::of_seismic(&self.unit)
    }

    /// The name of the vertical axis, with its unit.
    pub fn sample_label(&self) -> String {
        format!("{} ({})", if self.unit == "ms" { "TWT" } else { "depth" }, self.unit)
    }

    /// The unit of a frequency: cycles in a thousand of the samples' unit.
    pub fn frequency_unit(&self) -> &'static str {
        match self.unit.as_str() {
            "ms" => "Hz",
            "m" => "1/km",
            _ => "1/kft",
        }
    }
}

impl Measure {
    /// A measure of this name and unit.
    pub fn new(name: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { name: name.into(), unit: unit.into(), matching_log: None }
    }

    /// What a volume is taken to hold unless it says otherwise.
    pub fn amplitude() -> Self {
        Self::new("amplitude", "")
    }

    /// What a curve of this is called in a well, such as `LAMBDA_RHO`. Plain amplitudes take their file's name.
    pub fn mnemonic(&self, file_name: &str) -> String {
        let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem);
        let name = if *self == Self::amplitude() { stem } else { &self.name };
        name.chars()
            .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' })
            .collect()
    }

    /// Whether the values are angles that wrap around.
    pub fn is_cyclic(&self) -> bool {
        self.unit == "rad" && !self.name.starts_with("unwrapped")
    }

    /// The value at a position among a trace's samples, counted from 0: by linear interpolation, but the
    /// short way round for an angle, and the nearest sample's where values jump. NaN off the trace.
    #[inline]
    pub fn interpolate(&self, trace: &[f32], position: f64) -> f32 {
        use std::f32::consts::{PI, TAU};
        const ON_SAMPLE: f64 = 1e-6;
        let jumps = [
            "peak-frequency",
            "peak-scale",
            "response-frequency",
            "apparent-polarity",
            "class",
            "body",
        ];
        let at = |position: f64| trace.get(position as usize).copied().filter(|_| position >= 0.0);
        if (position - position.round()).abs() < ON_SAMPLE {
            return at(position.round()).unwrap_or(f32::NAN);
        }
        let Some((above, below)) = at(position.floor()).zip(at(position.ceil())) else {
            return f32::NAN;
        };
        let share = position.fract() as f32;
        let wrapped = |angle: f32| (angle + PI).rem_euclid(TAU) - PI;
        match share < 0.5 {
            _ if self.is_cyclic() => wrapped(above + share * wrapped(below - above)),
            _ if !jumps.contains(&self.name.as_str()) => above + share * (below - above),
            true => above,
            false => below,
        }
    }
}

impl Traces {
    /// Traces at these places, with these samples.
    pub fn new(times_ms: Steps, places: Vec<TracePlace>, samples: Vec<f32>) -> Self {
        Self { times_ms, places, samples }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_measure_is_interpolated_in_its_own_way() {
        let at =
            |name, unit, position| Measure::new(name, unit).interpolate(&[3.0, -3.0], position);
        assert_eq!(at("amplitude", "", 0.25), 1.5);
        assert_eq!(at("peak-frequency", "Hz", 0.25), 3.0);
        assert!((at("phase", "rad", 0.25) - 3.0708).abs() < 1e-4);
        assert_eq!(at("amplitude", "", 1.0), -3.0);
        assert!(
            [-0.5, -1.0, 1.5, f64::NAN]
                .iter()
                .all(|&position| at("amplitude", "", position).is_nan())
        );
    }
}
