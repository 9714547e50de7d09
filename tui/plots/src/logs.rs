//! Log tracks, prepared for drawing.

mod depths;
mod extremes;
mod styling;
mod window;

use sondeo_model::plot::{Colour, Tracks};
use sondeo_model::{Aliases, Curve, Error, Result, standard_unit};

use self::depths::Depths;
use self::extremes::Extremes;
pub use self::window::DepthWindow;
use crate::scale::Ruler;

/// Tracks whose curves are converted, styled and indexed by depth.
pub struct LogPlot {
    pub(crate) depths: Depths,
    /// The reference, such as `MD`, and the unit.
    pub(crate) depth_label: (String, String),
    pub(crate) tracks: Vec<Vec<LogLine>>,
}

/// One curve of a track, its samples in the order of depth.
pub(crate) struct LogLine {
    pub(crate) curve: Curve,
    pub(crate) ruler: Ruler,
    pub(crate) colour: Colour,
    pub(crate) dashed: bool,
    extremes: Extremes,
}

impl LogPlot {
    /// Prepares tracks; an error where there is no depth to draw them against.
    pub fn new(tracks: &Tracks, aliases: &Aliases) -> Result<Self> {
        let index = &tracks.depth;
        let depths = index.numbers().and_then(Depths::new).ok_or_else(|| {
            Error::new(format!("{} has no numbers to draw the curves against", index.name))
        })?;
        let reference = match aliases.family_of(index).map(|family| family.name) {
            Some("depth") => "MD",
            Some("vertical-depth") => "TVD",
            Some("subsea-depth") => "TVDSS",
            _ => &index.name,
        };
        let depth_label =
            (reference.to_owned(), standard_unit(&index.unit).unwrap_or(&index.unit).to_owned());
        let tracks = tracks.tracks.iter().map(|track| styling::lines(track, &depths, aliases));
        Ok(Self { tracks: tracks.filter(|lines| !lines.is_empty()).collect(), depths, depth_label })
    }

    /// A window on every depth, with its cursor in the middle.
    pub fn whole(&self) -> DepthWindow {
        DepthWindow::over(self.depths.limits(), self.depths.usual_step())
    }

    /// The depth of the sample nearest to `depth`, with its label, then each curve's name, value
    /// and colour there.
    pub fn readout(&self, depth: f64) -> (String, Vec<(&str, f64, Colour)>) {
        let place = self.depths.nearest(depth);
        let shown = place.map_or(depth, |place| self.depths.all()[place]);
        let value = |line: &LogLine| place.map_or(f64::NAN, |place| line.values()[place]);
        let lines = self.tracks.iter().flat_map(|track| track.iter().rev());
        let (reference, unit) = &self.depth_label;
        (
            format!("{reference} {shown:.2} {unit}"),
            lines.map(|line| (line.curve.name.as_str(), value(line), line.colour)).collect(),
        )
    }

    /// For each of `count` equal slices of the window, the least and greatest value that the line
    /// takes there, so that no spike is lost; NaN where it has none.
    pub(crate) fn envelope(
        &self,
        line: &LogLine,
        window: &DepthWindow,
        count: usize,
    ) -> Vec<(f64, f64)> {
        let edge = |slice: usize| {
            let depth = window.top + window.span * slice as f64 / count as f64;
            let below = self.depths.all().partition_point(|&other| other < depth);
            (below, self.depths.interpolate(line.values(), below, depth))
        };
        let edges: Vec<(usize, f64)> = (0..=count).map(edge).collect();
        let slice = |edges: &[(usize, f64)]| {
            let (low, high) = line.extremes.over(line.values(), edges[0].0..edges[1].0);
            (low.min(edges[0].1).min(edges[1].1), high.max(edges[0].1).max(edges[1].1))
        };
        edges.windows(2).map(slice).collect()
    }
}

impl LogLine {
    pub(crate) fn values(&self) -> &[f64] {
        self.curve.numbers().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use sondeo_model::plot::Track;

    use super::*;

    fn plot(depths: Vec<f64>, values: Vec<f64>) -> LogPlot {
        let track = Track::of([Curve::numeric("X", "", values)]);
        LogPlot::new(
            &Tracks::new(Curve::numeric("DEPT", "M", depths), vec![track]),
            &Aliases::default(),
        )
        .unwrap()
    }

    fn envelope(plot: &LogPlot, count: usize) -> Vec<(f64, f64)> {
        plot.envelope(&plot.tracks[0][0], &plot.whole(), count)
    }

    #[test]
    fn a_spike_of_one_sample_survives_any_zoom() {
        for spike in [0, 1, 54_321, 99_999] {
            let values = (0..100_000).map(|row| if row == spike { 9.0 } else { 1.0 }).collect();
            let slices = envelope(&plot((0..100_000).map(f64::from).collect(), values), 40);
            assert_eq!(slices[spike / 2500], (1.0, 9.0));
        }
    }

    #[test]
    fn nulls_and_missing_rows_stay_gaps() {
        let nulls = plot(
            (0..100).map(f64::from).collect(),
            (0..100).map(|n| if n / 20 == 2 { f64::NAN } else { 1.0 }).collect(),
        );
        let jump = plot((0..40).chain(60..100).map(f64::from).collect(), vec![1.0; 80]);
        for plot in [nulls, jump] {
            let slices = envelope(&plot, 20);
            assert!(slices[9].0.is_nan() && slices[10].1.is_nan() && slices[7] == (1.0, 1.0));
            assert!(plot.readout(50.0).1[0].1.is_nan());
        }
    }

    #[test]
    fn a_log_run_upwards_reads_the_same() {
        let plot = plot(vec![12.0, f64::NAN, 11.0, 10.0], vec![3.0, 7.0, 2.0, 1.0]);
        let (depth, values) = plot.readout(11.8);
        assert_eq!((depth.as_str(), values[0].1), ("MD 12.00 m", 3.0));
    }
}
