//! The conventional track, scale and colour of each curve family on a log plot.

use sondeo_model::plot::{Colour, LineStyle, Scale, Track};
use sondeo_model::{Aliases, Conversion, Curve, Family, standard_unit};

/// Colours for curves and series that have no convention, easy to tell apart.
pub(crate) const SERIES_COLOURS: [Colour; 8] = [
    Colour::Blue,
    Colour::Orange,
    Colour::Green,
    Colour::Purple,
    Colour::Cyan,
    Colour::Red,
    Colour::Brown,
    Colour::Yellow,
];
/// Colours for predictions, which lie over measurements on the same scale.
pub(crate) const PREDICTED_COLOURS: [Colour; 3] = [Colour::Orange, Colour::Cyan, Colour::Yellow];

/// The last word in the name of a curve of classes.
const CLASS_WORDS: [&str; 7] =
    ["FACIES", "LITHOFACIES", "LITHOLOGY", "LITHO", "LITH", "LFC", "CLASS"];
/// The standard print has no more tracks of classes and flags than this.
const NARROW_TRACKS: usize = 3;
/// A well with none of the usual logs shows this many of its other curves.
const UNCONVENTIONAL_TRACKS: usize = 4;

pub(crate) struct Convention {
    pub(crate) family: &'static str,
    /// Curves with the same number share a track. `None` means that it is not shown by default.
    track: Option<u8>,
    /// The scale, in the family's unit.
    pub(crate) scale: Scale,
    /// The scale for logs that are often off the usual one, as in soft shallow rock.
    pub(crate) wide_scale: Scale,
    pub(crate) colour: Colour,
    pub(crate) dashed: bool,
}

const fn entry(
    family: &'static str,
    track: Option<u8>,
    scale: Scale,
    colour: Colour,
) -> Convention {
    Convention { family, track, scale, wide_scale: scale, colour, dashed: false }
}

const fn with_wide_scale(start: f64, end: f64, usual: Convention) -> Convention {
    Convention { wide_scale: Scale::linear(start, end), ..usual }
}

const RESISTIVITY: Scale = Scale::logarithmic(0.2, 2000.0);
const HOLE: Scale = Scale::linear(6.0, 16.0);
const POROSITY: Scale = Scale::linear(0.5, 0.0);

/// Within a track, later rows are drawn over earlier ones. Density and neutron overlie in
/// water-filled limestone on both their scales.
#[rustfmt::skip]
static CONVENTIONS: &[Convention] = &[
    with_wide_scale(6.0, 26.0, entry("bit-size", Some(1), HOLE, Colour::Ink)),
    with_wide_scale(6.0, 26.0, entry("caliper", Some(1), HOLE, Colour::Grey)),
    with_wide_scale(0.0, 300.0, entry("gamma-ray", Some(1), Scale::linear(0.0, 150.0), Colour::Green)),
    entry("flushed-resistivity", None, RESISTIVITY, Colour::Brown),
    entry("shallow-resistivity", Some(2), RESISTIVITY, Colour::Grey),
    entry("medium-resistivity", Some(2), RESISTIVITY, Colour::Cyan),
    entry("deep-resistivity", Some(2), RESISTIVITY, Colour::Red),
    Convention { dashed: true, ..with_wide_scale(0.75, -0.15, entry("neutron", Some(3), Scale::linear(0.45, -0.15), Colour::Blue)) },
    with_wide_scale(1.45, 2.95, entry("density", Some(3), Scale::linear(1.95, 2.95), Colour::Red)),
    with_wide_scale(240.0, 40.0, entry("sonic", Some(4), Scale::linear(140.0, 40.0), Colour::Purple)),
    with_wide_scale(640.0, 40.0, entry("shear-sonic", None, Scale::linear(340.0, 40.0), Colour::Blue)),
    entry("photoelectric", None, Scale::linear(0.0, 10.0), Colour::Ink),
    entry("shale-volume", Some(5), Scale::linear(0.0, 1.0), Colour::Brown),
    entry("total-porosity", Some(6), POROSITY, Colour::Ink),
    entry("effective-porosity", Some(6), POROSITY, Colour::Cyan),
    entry("water-saturation", Some(7), Scale::linear(1.0, 0.0), Colour::Blue),
    entry("permeability", None, Scale::logarithmic(0.01, 10_000.0), Colour::Brown),
];

/// Returns a curve's convention, and the curve in that convention's unit. Returns `None` if the
/// curve's unit is unknown, because a scale in the wrong unit would mislead.
pub(crate) fn convention_for(
    curve: &Curve,
    aliases: &Aliases,
) -> Option<(&'static Convention, Curve)> {
    let family = aliases.family_of(curve)?;
    let convention = CONVENTIONS.iter().find(|convention| convention.family == family.name)?;
    let mut assumed = curve.clone();
    assumed_unit(curve, aliases)?.clone_into(&mut assumed.unit);
    // A sonic that is given as a velocity is meant to be seen as one.
    Conversion::between(&assumed.unit, family.unit)
        .filter(|conversion| !conversion.is_reciprocal())?;
    Some((convention, assumed.converted_to(family.unit)?))
}

/// Returns a curve's unit or, if it has none, the only usual unit that its values fit.
pub(crate) fn assumed_unit<'a>(curve: &'a Curve, aliases: &Aliases) -> Option<&'a str> {
    if standard_unit(&curve.unit) != Some("") {
        return Some(&curve.unit);
    }
    let [unit] = aliases.family_of(curve)?.units_that_fit(curve.numbers()?)[..] else {
        return None;
    };
    Some(unit)
}

/// Returns a curve's default style, from its name and description.
pub(crate) fn usual_style(curve: &Curve) -> LineStyle {
    let name = curve.name.to_uppercase();
    let mut words =
        name.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    match words.next_back().unwrap_or_default() {
        _ if curve.texts().is_some() || curve.unmarked_description().starts_with("0 = ") => {
            LineStyle::Classes
        }
        last if CLASS_WORDS.contains(&last) => LineStyle::Classes,
        last if last.ends_with("FLAG") || name.starts_with("FLAG") => LineStyle::Flag,
        _ if curve.is_sparse() => LineStyle::Points,
        _ => LineStyle::Line,
    }
}

/// Returns the tracks of a standard log plot: the best measured curve of each usual family, with
/// every predicted log over its measurement, and then facies and flags. `X_P10` and `X_P90` are the
/// uncertainty band of `X_SYN`, or else of `X`.
pub fn conventional_tracks(curves: &[Curve], aliases: &Aliases) -> Vec<Track> {
    let has_readings = |curve: &&Curve| {
        curve.numbers().is_some_and(|values| values.iter().any(|value| !value.is_nan()))
    };
    let mut assigned: Vec<(u8, bool, Curve)> = Vec::new();
    for (convention, track) in
        CONVENTIONS.iter().filter_map(|convention| Some((convention, convention.track?)))
    {
        let Some(family) = Family::named(convention.family) else { continue };
        let (predicted, measured): (Vec<&Curve>, Vec<&Curve>) = aliases
            .candidates(curves, family)
            .into_iter()
            .filter(has_readings)
            .partition(|curve| curve.is_stand_in());
        assigned.extend(measured.first().map(|&curve| (track, false, curve.clone())));
        assigned.extend(predicted.into_iter().rev().map(|curve| (track, true, curve.clone())));
    }
    assigned.sort_by_key(|&(track, predicted, _)| (track, predicted));
    let mut tracks: Vec<Track> = assigned
        .chunk_by(|a, b| a.0 == b.0)
        .map(|lines| Track::of(lines.iter().map(|(.., curve)| curve.clone())))
        .collect();
    let (logs, narrow): (Vec<&Curve>, Vec<&Curve>) = curves
        .iter()
        .skip(1)
        .filter(has_readings)
        .partition(|curve| usual_style(curve) == LineStyle::Line);
    let unconventional =
        logs.into_iter().take(if tracks.is_empty() { UNCONVENTIONAL_TRACKS } else { 0 });
    tracks.extend(
        unconventional
            .chain(narrow.into_iter().take(NARROW_TRACKS))
            .map(|curve| Track::of([curve.clone()])),
    );
    for line in tracks.iter_mut().flat_map(|track| &mut track.lines) {
        let name = &line.curve.name;
        let is_synthesised =
            curves.iter().any(|other| other.name.strip_suffix("_SYN") == Some(name));
        let stem = Some(name.strip_suffix("_SYN").unwrap_or(name)).filter(|_| !is_synthesised);
        let edge = |suffix| {
            curves
                .iter()
                .find(|edge| stem.is_some() && edge.name.strip_suffix(suffix) == stem)
                .cloned()
        };
        line.band = edge("_P10").zip(edge("_P90")).map(Into::into);
    }
    for track in &mut tracks {
        let edges: Vec<String> = track
            .lines
            .iter()
            .flat_map(|line| line.band.iter().flatten())
            .map(|edge| edge.name.clone())
            .collect();
        track.lines.retain(|line| !edges.contains(&line.curve.name));
    }
    tracks
}

/// Returns a curve's unit for display, which is empty if the file's spelling means "none".
pub(crate) fn shown_unit(curve: &Curve) -> &str {
    standard_unit(&curve.unit).filter(|unit| unit.is_empty()).unwrap_or(&curve.unit)
}
