//! The plots that training and prediction share.

use sondeo_sdk::WellInput;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Line, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Measurement, Result};

use crate::band::Band;
use crate::channel::Channel;
use crate::logs::Logs;

/// At most this many inputs get a track beside an overlay.
const INPUT_TRACKS: usize = 2;

/// A prediction and the edges of its band.
pub(super) struct Synthetic {
    pub(super) curve: Curve,
    pub(super) band: [Curve; 2],
}

impl Synthetic {
    /// `predicted` has a value on the model's scale, or NaN, for every row of the well's file.
    pub(super) fn new(target: &Channel, predicted: &[f64], band: &Band) -> Self {
        let (least, most) = target.limits();
        let mut measurement = Measurement::default();
        measurement.neutron_matrix = target.neutron_matrix;
        let curve = |ending: &str, side: f64, meaning: &str| {
            let values = predicted.iter().map(|&value| {
                target.to_curve_unit(value + side * band.half_width(value)).clamp(least, most)
            });
            Curve::numeric(target.mnemonic(ending), &target.unit, values.collect())
                .described(format!("{meaning} {}", target.name))
                .with_measurement(measurement)
                .predicted()
        };
        let band = [
            curve("P10", -1.0, "Low edge of synthetic"),
            curve("P90", 1.0, "High edge of synthetic"),
        ];
        Self { curve: curve("SYN", 0.0, "Synthetic"), band }
    }

    /// A track of the prediction and its band, over the measured curve if there is one.
    pub(super) fn track(&self, measured: Option<&Curve>) -> Track {
        let (mut track, mut line) = (Track::of(measured.cloned()), Line::of(self.curve.clone()));
        line.band = Some(self.band.clone());
        track.lines.push(line);
        track
    }
}

/// Plots these tracks after those of the first inputs.
pub(super) fn overlay(
    well: &WellInput<'_>,
    (logs, inputs): (&Logs, &[Channel]),
    subject: &str,
    tracks: Vec<Track>,
) -> Result<Plot> {
    let shown = inputs.iter().zip(&logs.input_curves).filter(|(input, _)| !input.is_position());
    let shown = shown.take(INPUT_TRACKS).map(|(_, curve)| Track::of([curve.clone()]));
    let tracks = well.tracks(shown.chain(tracks).collect())?;
    Ok(Plot::new("overlay", format!("{}: {subject}", well.name()), Figure::Tracks(tracks)))
}

/// Plots each line's values against 1, 2, 3 and so on. A line with no values is omitted.
pub(super) fn by_count(
    name: &str,
    title: String,
    [x, y]: [Axis; 2],
    lines: [(&str, Vec<f64>); 2],
) -> Plot {
    let line = |(label, values): (&str, Vec<f64>)| {
        let counts = Curve::numeric("", "", (1..=values.len()).map(|count| count as f64).collect());
        Series::line(label, counts, Curve::numeric("", "", values))
    };
    let series = lines.into_iter().map(line).filter(|series| series.y.has_readings());
    Plot::new(name, title, Figure::Crossplot(Crossplot::new(x, y, series.collect())))
}

/// Synthetic against measured values of a curve, for each labelled pair.
pub(super) fn agreement(
    title: String,
    (name, unit): (&str, &str),
    pairs: Vec<(String, Vec<f64>, Vec<f64>)>,
) -> Plot {
    let curve = |values| Curve::numeric("", "", values);
    let [x, y] = ["measured", "synthetic"]
        .map(|side| Axis::of(&Curve::numeric(format!("{side} {name}"), unit, Vec::new())));
    let pairs = pairs.into_iter().map(|(label, x, y)| (label, curve(x), curve(y)));
    Plot::new("agreement", title, Figure::Crossplot(Crossplot::of_agreement(x, y, pairs.collect())))
}
