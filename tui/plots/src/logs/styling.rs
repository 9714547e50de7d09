//! The scale and colour of each line of a track, where its description leaves them open.

use sondeo_model::plot::{Colour, Line, Scale, Track};
use sondeo_model::{Aliases, Curve};

use super::LogLine;
use super::depths::Depths;
use super::extremes::Extremes;
use crate::conventions::{Convention, PREDICTED_COLOURS, SERIES_COLOURS, convention_for};
use crate::scale::Ruler;

/// A log that is off its usual scale for more than one sample in this many gets the wide one.
const TOLERATED_OFF_SCALE: usize = 10;

struct Draft<'a> {
    line: &'a Line,
    /// In the unit of its scale, and in the order of depth.
    curve: Curve,
    convention: Option<&'static Convention>,
}

pub(super) fn lines(track: &Track, depths: &Depths, aliases: &Aliases) -> Vec<LogLine> {
    let numeric = track.lines.iter().filter(|line| line.curve.numbers().is_some());
    let drafts: Vec<Draft<'_>> = numeric.map(|line| Draft::new(line, depths, aliases)).collect();
    let colours = colours(&drafts);
    let styled = |(draft, colour): (&Draft<'_>, Colour)| LogLine {
        curve: draft.curve.clone(),
        ruler: draft.ruler(&drafts),
        colour,
        dashed: draft.curve.is_predicted()
            || draft.convention.is_some_and(|convention| convention.dashed),
        extremes: Extremes::new(draft.values()),
    };
    drafts.iter().zip(colours).map(styled).collect()
}

/// No two lines of a track look alike, and the newest prediction always looks the same.
fn colours(drafts: &[Draft<'_>]) -> Vec<Colour> {
    let mut taken: Vec<Colour> = Vec::new();
    for draft in drafts.iter().rev() {
        let usual = draft.convention.map(|convention| convention.colour);
        let wished =
            if draft.curve.is_predicted() { &PREDICTED_COLOURS[..] } else { usual.as_slice() };
        let free = wished.iter().chain(&SERIES_COLOURS).find(|colour| !taken.contains(colour));
        taken.push(draft.line.colour.or(free.copied()).unwrap_or(Colour::Ink));
    }
    taken.reverse();
    taken
}

impl<'a> Draft<'a> {
    fn new(line: &'a Line, depths: &Depths, aliases: &Aliases) -> Self {
        let (convention, converted) = convention_for(&line.curve, aliases).unzip();
        let curve = converted.as_ref().filter(|_| line.scale.is_none()).unwrap_or(&line.curve);
        Self { line, curve: depths.ordered(curve), convention }
    }

    fn values(&self) -> &[f64] {
        self.curve.numbers().unwrap_or_default()
    }

    /// Lines that are read against each other change scale together.
    fn ruler(&self, track: &[Self]) -> Ruler {
        let open = || track.iter().filter(|other| other.line.scale.is_none());
        let conventional = self.convention.map(|convention| {
            let paired = |other: &&Self| {
                other.curve.unit == self.curve.unit
                    || self.is_porosity_log() && other.is_porosity_log()
            };
            if open().filter(paired).any(Self::overflows) {
                convention.wide_scale
            } else {
                convention.scale
            }
        });
        self.line.scale.or(conventional).and_then(Ruler::new).unwrap_or_else(|| {
            let alike = open().filter(|other| {
                other.convention.is_none()
                    && other.curve.unit == self.curve.unit
                    && !other.curve.unit.is_empty()
            });
            Ruler::fitting(
                &alike.map(Self::values).chain([self.values()]).collect::<Vec<_>>(),
                false,
            )
        })
    }

    fn is_porosity_log(&self) -> bool {
        self.convention.is_some() && ["g/cm3", "v/v"].contains(&self.curve.unit.as_str())
    }

    fn overflows(&self) -> bool {
        let Some(Scale { start, end, .. }) = self.convention.map(|convention| convention.scale)
        else {
            return false;
        };
        let off_scale = self
            .values()
            .iter()
            .filter(|&&value| value < start.min(end) || value > start.max(end))
            .count();
        off_scale * TOLERATED_OFF_SCALE
            > self.values().iter().filter(|value| !value.is_nan()).count()
    }
}
