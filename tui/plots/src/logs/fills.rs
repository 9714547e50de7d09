//! The coloured areas of a track.

use sondeo_model::plot::Colour;

use super::{LogLine, LogTrack, Rendering, Slices};

/// Gamma ray below this is shaded as sand. It guides the eye, and enters no result.
const SAND_LINE_GAPI: f64 = 75.0;

/// One side of a fill. Lines are given by their index in the track.
#[derive(Clone, Copy)]
enum Edge {
    Line(usize),
    /// The low (0) or high (1) edge of a line's band.
    Band(usize, usize),
    /// A value on a line's scale.
    Value(usize, f64),
}

pub(crate) struct Fill {
    edges: [Edge; 2],
    /// The colours where the first edge lies left of the second, and where it lies right of it.
    colours: [Option<Colour>; 2],
}

/// The extent of a fill in one slice, as fractions of the track's width.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) colour: Colour,
}

/// Returns the customary fills, then those that the lines ask for. Later ones are drawn on top.
pub(super) fn fills(lines: &[LogLine], customary: bool) -> Vec<Fill> {
    let mut fills = Vec::new();
    let measured = |family: &str| {
        let is_measured = |line: &LogLine| {
            line.family == Some(family)
                && !line.samples.curve.is_stand_in()
                && matches!(line.rendering, Rendering::Line)
        };
        lines.iter().position(is_measured).filter(|_| customary)
    };
    let rises = |line: usize| lines[line].ruler.scale.start < lines[line].ruler.scale.end;
    let (sand, shale) = (Some(Colour::Yellow), Some(Colour::Grey));
    if let Some(gamma) = measured("gamma-ray") {
        let colours = if rises(gamma) { [sand, None] } else { [None, sand] };
        fills
            .push(Fill { edges: [Edge::Line(gamma), Edge::Value(gamma, SAND_LINE_GAPI)], colours });
    }
    if let (Some(bit), Some(caliper)) = (measured("bit-size"), measured("caliper"))
        && lines[bit].ruler.scale == lines[caliper].ruler.scale
        && rises(bit)
    {
        fills.push(Fill {
            edges: [Edge::Line(bit), Edge::Line(caliper)],
            colours: [Some(Colour::Brown), None],
        });
    }
    // On scales that run any other way, the colours would mean the opposite.
    if let (Some(density), Some(neutron)) = (measured("density"), measured("neutron"))
        && rises(density)
        && !rises(neutron)
    {
        fills.push(Fill {
            edges: [Edge::Line(density), Edge::Line(neutron)],
            colours: [sand, shale],
        });
    }
    for (line_index, line) in lines.iter().enumerate() {
        let (colours, scale) = ([Some(line.colour); 2], line.ruler.scale);
        if matches!(line.rendering, Rendering::Shaded) {
            fills.push(Fill {
                edges: [
                    Edge::Value(line_index, scale.start.min(scale.end)),
                    Edge::Line(line_index),
                ],
                colours,
            });
        }
        if line.band.is_some() {
            fills.push(Fill {
                edges: [Edge::Band(line_index, 0), Edge::Band(line_index, 1)],
                colours,
            });
        }
    }
    fills
}

impl Fill {
    /// Returns the fill's extent in each slice, from the mean of each edge there.
    pub(crate) fn spans(&self, track: &LogTrack, slices: &Slices<'_>) -> Vec<Option<Span>> {
        let [first, second] = self.edges.map(|edge| {
            let (Edge::Line(line) | Edge::Band(line, _) | Edge::Value(line, _)) = edge;
            let line = &track.lines[line];
            let values = match (edge, &line.band) {
                (Edge::Value(_, value), _) => slices.rows().map(|_| value).collect(),
                (Edge::Band(_, side), Some(band)) => slices.means(&band[side]),
                _ => slices.means(&line.samples),
            };
            values.into_iter().map(|value| line.ruler.fraction_of(value).clamp(0.0, 1.0))
        });
        let span = |(first, second): (f64, f64)| {
            let colour = self.colours[usize::from(first.partial_cmp(&second)?.is_gt())]?;
            Some(Span { left: first.min(second), right: first.max(second), colour })
        };
        first.zip(second).map(span).collect()
    }
}
