//! Log tracks, prepared for drawing.

mod classes;
mod depths;
mod fills;
mod samples;
mod slices;
mod styling;
mod window;

use ratatui::layout::Rect;
use sondeo_model::plot::{Colour, Scale, Top, Track, Tracks};
use sondeo_model::{Aliases, Conversion, Error, Result, short_number, standard_unit};

pub(crate) use self::classes::Classes;
use self::depths::Depths;
use self::fills::Fill;
pub(crate) use self::fills::Span;
pub(crate) use self::samples::Samples;
pub(crate) use self::slices::Slices;
pub use self::window::DepthWindow;
use crate::scale::Ruler;

/// The colour of selected samples.
pub(crate) const SELECTION_COLOUR: Colour = Colour::Purple;
/// A longer name is shortened to its last word.
const MAX_NAME_COLUMNS: usize = 20;

/// Tracks whose curves are converted, styled and indexed by depth.
pub struct LogPlot {
    pub(crate) depths: Depths,
    /// The reference, such as `MD`, and the unit.
    pub(crate) depth_label: (String, String),
    pub(crate) tracks: Vec<LogTrack>,
    /// The tops, from the shallowest.
    pub(crate) tops: Vec<(Top, Colour)>,
    pub(crate) selection: Option<Samples>,
}

/// The track and the line in it that the keys act on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TrackCursor {
    /// The track's index, from the left.
    pub track: usize,
    /// The line's index in the track's description.
    pub line: usize,
}

/// Where the parts of a depth plot went on screen.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Drawn {
    /// The area below the headers.
    pub body: Rect,
    /// Each track or well that is in view, by its number.
    pub columns: Vec<(usize, Rect)>,
}

pub(crate) struct LogTrack {
    pub(crate) lines: Vec<LogLine>,
    pub(crate) fills: Vec<Fill>,
}

/// One curve of a track, its samples in the order of depth.
pub(crate) struct LogLine {
    pub(crate) samples: Samples,
    pub(crate) rendering: Rendering,
    pub(crate) ruler: Ruler,
    pub(crate) colour: Colour,
    pub(crate) dashed: bool,
    pub(crate) band: Option<[Samples; 2]>,
    family: Option<&'static str>,
    /// The unit of the description's curve. `samples` are in the unit of the scale.
    source_unit: String,
}

pub(crate) enum Rendering {
    Line,
    Shaded,
    Points,
    Classes(Classes),
    Flag(Samples),
}

impl LogPlot {
    /// Prepares tracks. Fails if the depth curve has no numbers.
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
        let prepared = |track: &Track| {
            let lines = styling::lines(track, &depths, aliases);
            LogTrack { fills: fills::fills(&lines, !track.unfilled), lines }
        };
        let finite = tracks.tops.iter().filter(|top| top.depth.is_finite());
        let mut tops: Vec<_> = finite.map(|top| (top.clone(), Colour::Ink)).collect();
        tops.sort_by(|a, b| a.0.depth.total_cmp(&b.0.depth));
        let selection =
            tracks.lit.as_ref().map(|selection| Samples::of_flag(&depths.ordered(selection)));
        Ok(Self {
            tracks: tracks.tracks.iter().map(prepared).collect(),
            depths,
            depth_label,
            tops,
            selection,
        })
    }

    /// Returns a window on every depth, with its cursor in the middle.
    pub fn whole(&self) -> DepthWindow {
        DepthWindow::over(self.depths.limits(), self.depths.median_step())
    }

    /// Returns the description's row nearest to a depth, or `None` in a gap between rows.
    pub fn row_at(&self, depth: f64) -> Option<usize> {
        self.depths.nearest(depth).map(|sample| self.depths.row_of(sample))
    }

    /// Returns a line's scale in the unit of the description's curve. Classes and flags have none.
    pub fn scale_of(&self, cursor: TrackCursor) -> Option<Scale> {
        let line = self
            .tracks
            .get(cursor.track)?
            .lines
            .get(cursor.line)
            .filter(|line| line.has_scale())?;
        let mut scale = line.ruler.scale;
        if let Some(to_source) = Conversion::between(&line.samples.curve.unit, &line.source_unit) {
            (scale.start, scale.end) = (to_source.apply(scale.start), to_source.apply(scale.end));
        }
        Some(scale)
    }

    /// Returns the labelled depth of the nearest sample, and each curve's name, value and colour.
    pub fn readout(&self, depth: f64) -> (String, Vec<(&str, String, Colour)>) {
        let (sample, (reference, unit)) = (self.depths.nearest(depth), &self.depth_label);
        let depth = sample.map_or(depth, |sample| self.depths.all()[sample]);
        let lines = self.tracks.iter().flat_map(|track| track.lines.iter().rev());
        let values = lines
            .map(|line| (line.short_name(MAX_NAME_COLUMNS), line.text_at(sample), line.colour));
        (format!("{reference} {depth:.2} {unit}").trim_end().to_owned(), values.collect())
    }

    /// Returns the tops in view, each with its fraction of the window's height.
    pub(crate) fn tops_in(
        &self,
        window: &DepthWindow,
    ) -> impl Iterator<Item = (f64, &str, Colour)> + use<'_> {
        let window = *window;
        let tops = self
            .tops
            .iter()
            .map(move |(top, colour)| (window.fraction_of(top.depth), top.name.as_str(), *colour));
        tops.filter(|(fraction, ..)| (0.0..=1.0).contains(fraction))
    }
}

impl LogTrack {
    /// Whether it has nothing but classes and flags, which need little room.
    pub(crate) fn is_narrow(&self) -> bool {
        !self.lines.iter().any(LogLine::has_scale)
    }

    /// Returns the classes and flags, which share the track's width side by side.
    pub(crate) fn blocks(&self) -> Vec<&LogLine> {
        self.lines.iter().filter(|line| !line.has_scale()).collect()
    }

    /// Returns the scale that the grid follows, which is that of the foremost line.
    pub(crate) fn ruler(&self) -> Option<Ruler> {
        self.lines.iter().rfind(|line| line.has_scale()).map(|line| line.ruler)
    }
}

impl LogLine {
    pub(crate) fn has_scale(&self) -> bool {
        matches!(self.rendering, Rendering::Line | Rendering::Shaded | Rendering::Points)
    }

    /// Returns the name, or its last word if the name is longer than `columns`.
    pub(crate) fn short_name(&self, columns: usize) -> &str {
        let name = self.samples.curve.name.as_str();
        let last_word = name.rsplit('_').next().filter(|word| word.len() > 4);
        last_word.filter(|_| name.chars().count() > columns).unwrap_or(name)
    }

    fn text_at(&self, sample: Option<usize>) -> String {
        let number = |samples: &Samples| {
            short_number(
                sample.and_then(|sample| samples.values().get(sample).copied()).unwrap_or(f64::NAN),
                4,
            )
        };
        match (&self.rendering, &self.band) {
            (Rendering::Classes(classes), _) => sample
                .and_then(|sample| classes.commonest(sample..sample + 1))
                .map_or_else(|| "-".to_owned(), |class| classes.all[class].name.clone()),
            (_, Some([low, high])) => {
                format!("{} ({} to {})", number(&self.samples), number(low), number(high))
            }
            _ => number(&self.samples),
        }
    }
}

#[cfg(test)]
mod tests {
    use sondeo_model::Curve;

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
        Slices::new(&plot.depths, &plot.whole(), count).envelope(&plot.tracks[0].lines[0].samples)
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
            assert_eq!(plot.readout(50.0).1[0].1, "-");
        }
    }

    #[test]
    fn a_log_run_upwards_reads_the_same() {
        let plot = plot(vec![12.0, f64::NAN, 11.0, 10.0], vec![3.0, 7.0, 2.0, 1.0]);
        let (depth, values) = plot.readout(11.8);
        assert_eq!((depth.as_str(), values[0].1.as_str()), ("MD 12.00 m", "3"));
    }
}
