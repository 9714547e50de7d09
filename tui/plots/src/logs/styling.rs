//! Chooses the scale and colour of each line of a track, where its description gives none.

use sondeo_model::plot::{Colour, Line, LineStyle, Scale, Track};
use sondeo_model::{Aliases, Conversion, Curve};

use super::depths::Depths;
use super::{Classes, LogLine, Rendering, Samples};
use crate::conventions::{
    Convention, PREDICTED_COLOURS, SERIES_COLOURS, assumed_unit, convention_for, usual_style,
};
use crate::scale::Ruler;

/// A log that is off its usual scale for more than one sample in this many gets the wide one.
const TOLERATED_OFF_SCALE: usize = 10;

struct UnstyledLine<'a> {
    described: &'a Line,
    /// The curve in the unit of its scale, and in depth order.
    curve: Curve,
    convention: Option<&'static Convention>,
    /// The unit of the description's curve, which may have been inferred from its values.
    source_unit: String,
}

pub(super) fn lines(track: &Track, depths: &Depths, aliases: &Aliases) -> Vec<LogLine> {
    let mut unstyled: Vec<UnstyledLine<'_>> =
        track.lines.iter().map(|line| UnstyledLine::new(line, depths, aliases)).collect();
    if let Some((first, others)) = unstyled.split_first_mut() {
        others.iter_mut().for_each(|other| {
            other.inherit_convention(first, aliases);
            other.invert_to_match(first);
        });
    }
    let colours = colours(&unstyled);
    let styled = |(line, colour): (&UnstyledLine<'_>, Colour)| LogLine {
        samples: Samples::new(line.curve.clone()),
        rendering: line.rendering(),
        ruler: line.ruler(&unstyled),
        colour,
        dashed: line.curve.is_stand_in()
            || line.convention.is_some_and(|convention| convention.dashed),
        band: line.band(depths),
        family: line.convention.map(|convention| convention.family),
        source_unit: line.source_unit.clone(),
    };
    unstyled.iter().zip(colours).map(styled).collect()
}

/// Gives each line a different colour. The newest prediction always gets the same one.
fn colours(unstyled: &[UnstyledLine<'_>]) -> Vec<Colour> {
    let mut taken: Vec<Colour> = Vec::new();
    for line in unstyled.iter().rev() {
        let usual = line.convention.map(|convention| convention.colour);
        let preferred =
            if line.curve.is_stand_in() { &PREDICTED_COLOURS[..] } else { usual.as_slice() };
        let free = preferred.iter().chain(&SERIES_COLOURS).find(|colour| !taken.contains(colour));
        taken.push(line.described.colour.or(free.copied()).unwrap_or(Colour::Ink));
    }
    taken.reverse();
    taken
}

impl<'a> UnstyledLine<'a> {
    fn new(line: &'a Line, depths: &Depths, aliases: &Aliases) -> Self {
        let (convention, converted) = convention_for(&line.curve, aliases).unzip();
        let curve = converted.as_ref().filter(|_| line.scale.is_none()).unwrap_or(&line.curve);
        let source_unit = assumed_unit(&line.curve, aliases)
            .filter(|_| convention.is_some() && line.scale.is_none())
            .unwrap_or(&line.curve.unit)
            .to_owned();
        Self { described: line, curve: depths.ordered(curve), convention, source_unit }
    }

    /// A curve named after the log that it lies over, such as `RHOB_BACKUS`, takes that log's scale.
    fn inherit_convention(&mut self, first: &Self, aliases: &Aliases) {
        let stem =
            self.curve.name.rsplit_once('_').and_then(|(stem, _)| aliases.family_of_name(stem));
        if self.convention.is_none() && self.curve.unit == first.curve.unit {
            self.convention = first
                .convention
                .filter(|convention| stem.is_some_and(|family| family.name == convention.family));
        }
    }

    /// A velocity over a slowness, or the reverse, must share its scale to be compared with it.
    fn invert_to_match(&mut self, first: &Self) {
        let is_reciprocal = Conversion::between(&self.curve.unit, &first.curve.unit)
            .is_some_and(Conversion::is_reciprocal);
        if let Some(inverted) = self
            .curve
            .converted_to(&first.curve.unit)
            .filter(|_| is_reciprocal && self.described.scale.is_none())
        {
            (self.curve, self.convention) = (inverted, first.convention);
        }
    }

    fn is_binary(&self) -> bool {
        self.curve.numbers().is_some_and(|values| {
            values.iter().all(|value| value.is_nan() || [0.0, 1.0].contains(value))
        })
    }

    fn rendering(&self) -> Rendering {
        let style = self.described.style.filter(|_| self.curve.numbers().is_some());
        match style.unwrap_or_else(|| usual_style(&self.curve)) {
            LineStyle::Shaded => Rendering::Shaded,
            LineStyle::Points => Rendering::Points,
            // A single class, as from a polygon, must show however thin it is.
            LineStyle::Classes if style.is_none() && self.is_binary() => {
                Rendering::Flag(Samples::of_flag(&self.curve))
            }
            LineStyle::Classes => {
                Classes::new(&self.curve).map_or(Rendering::Line, Rendering::Classes)
            }
            LineStyle::Flag => Rendering::Flag(Samples::of_flag(&self.curve)),
            _ => Rendering::Line,
        }
    }

    /// Returns the uncertainty band, unless an edge cannot be converted to the line's unit.
    fn band(&self, depths: &Depths) -> Option<[Samples; 2]> {
        let [low, high] = self.described.band.as_ref()?.each_ref().map(|edge| {
            let unit =
                if edge.unit == self.described.curve.unit { &self.source_unit } else { &edge.unit };
            let edge = depths.ordered(edge);
            if *unit == self.curve.unit {
                return Some(edge);
            }
            let conversion = Conversion::between(unit, &self.curve.unit)?;
            Some(edge.with_numbers(
                edge.numbers()?.iter().map(|&value| conversion.apply(value)).collect(),
            ))
        });
        Some([low?, high?].map(Samples::new))
    }

    fn values(&self) -> &[f64] {
        self.curve.numbers().unwrap_or_default()
    }

    /// Chooses the scale. Lines that are read against each other switch to the wide one together.
    fn ruler(&self, track: &[Self]) -> Ruler {
        let automatic = || track.iter().filter(|other| other.described.scale.is_none());
        let conventional = self.convention.map(|convention| {
            let paired = |other: &&Self| {
                other.curve.unit == self.curve.unit
                    || self.is_porosity_log() && other.is_porosity_log()
            };
            if automatic().filter(paired).any(Self::overflows) {
                convention.wide_scale
            } else {
                convention.scale
            }
        });
        self.described.scale.or(conventional).and_then(Ruler::new).unwrap_or_else(|| {
            let same_unit = automatic().filter(|other| {
                other.convention.is_none()
                    && other.curve.unit == self.curve.unit
                    && !other.curve.unit.is_empty()
            });
            Ruler::fitting(
                &same_unit.map(Self::values).chain([self.values()]).collect::<Vec<_>>(),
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
