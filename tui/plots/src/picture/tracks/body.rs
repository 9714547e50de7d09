//! Prints the inside of one track: grid, fills, classes, flags and curves.

use sondeo_model::plot::Colour;

use crate::logs::{LogLine, LogTrack, Rendering, Slices, Span};
use crate::picture::Sheet;
use crate::picture::sheet::{Frame, GRID, PAPER};
use crate::theme::{Rgb, blend, print_colour};
use crate::{DepthWindow, LogPlot};

const SLICES_PER_PIXEL: f64 = 2.0;
const BREAK: [f64; 2] = [f64::NAN; 2];

/// Returns the printed colour of a filled area. [`print_colour`] gives that of a line.
pub(super) fn fill_colour(colour: Colour) -> Rgb {
    match colour {
        Colour::Yellow => (255, 226, 60),
        Colour::Ink => (60, 60, 60),
        _ => blend(print_colour(colour), PAPER, 0.55),
    }
}

/// Fills the runs of equal slices that have a colour.
pub(super) fn print_runs(
    sheet: &mut Sheet,
    [left, top, width, height]: Frame,
    colours: &[Option<Rgb>],
) {
    let (mut y, slice) = (top, height / colours.len() as f64);
    for run in colours.chunk_by(|a, b| a == b) {
        let thickness = run.len() as f64 * slice;
        run[0].into_iter().for_each(|colour| sheet.fill([left, y, width, thickness], colour));
        y += thickness;
    }
}

impl LogPlot {
    pub(super) fn printed_slices(&self, window: &DepthWindow, height: f64) -> Slices<'_> {
        Slices::new(&self.depths, window, (SLICES_PER_PIXEL * height) as usize)
    }

    pub(super) fn print_track(
        &self,
        sheet: &mut Sheet,
        track: &LogTrack,
        frame: Frame,
        window: &DepthWindow,
    ) {
        let [left, top, width, height] = frame;
        let slices = self.printed_slices(window, height);
        print_grid(sheet, track, frame);
        for fill in &track.fills {
            print_fill(sheet, &fill.spans(track, &slices), frame);
        }
        let blocks = track.blocks();
        let block_width = if track.is_narrow() { width } else { width / 4.0 } / blocks.len() as f64;
        for (block_index, line) in blocks.into_iter().enumerate() {
            let colours: Vec<_> = match &line.rendering {
                Rendering::Classes(classes) => slices
                    .rows()
                    .map(|rows| Some(fill_colour(classes.all[classes.commonest(rows)?].colour)))
                    .collect(),
                Rendering::Flag(flag) => slices
                    .shares(flag)
                    .into_iter()
                    .map(|share| (share > 0.0).then(|| print_colour(line.colour)))
                    .collect(),
                _ => continue,
            };
            print_runs(
                sheet,
                [left + block_index as f64 * block_width, top, block_width, height],
                &colours,
            );
        }
        for line in track.lines.iter().filter(|line| line.has_scale()) {
            let (envelope, ink) = (slices.envelope(&line.samples), print_colour(line.colour));
            let on_sheet = |[fraction, depth]: [f64; 2]| {
                [left + fraction.clamp(-1e3, 1e3) * width, top + depth * height]
            };
            let points: Vec<[f64; 2]> =
                self.polyline(line, window, &envelope).into_iter().map(on_sheet).collect();
            let runs = points.split(|point| point[0].is_nan());
            let isolated: Vec<[f64; 2]> =
                runs.filter(|run| run.len() == 1).map(|run| run[0]).collect();
            sheet.clipped(frame, |sheet| {
                if matches!(line.rendering, Rendering::Points) {
                    return sheet.dots(points, ink, 3.0);
                }
                sheet.line(points, ink, 0.8, line.dashed);
                sheet.dots(isolated, ink, 3.0);
            });
            // A bar at the edge shows where the curve is off the scale.
            for (x, is_off) in [
                (left, (|fraction| fraction < 0.0) as fn(f64) -> bool),
                (left + width - 2.5, |fraction| fraction > 1.0),
            ] {
                let off = |&(low, high): &(f64, f64)| {
                    [low, high]
                        .into_iter()
                        .any(|value| is_off(line.ruler.fraction_of(value)))
                        .then_some(ink)
                };
                print_runs(
                    sheet,
                    [x, top, 2.5, height],
                    &envelope.iter().map(off).collect::<Vec<_>>(),
                );
            }
        }
    }

    /// Returns a line as fractions across and down: its samples if few, else each slice's extremes.
    fn polyline(
        &self,
        line: &LogLine,
        window: &DepthWindow,
        envelope: &[(f64, f64)],
    ) -> Vec<[f64; 2]> {
        let (depths, values) = (self.depths.all(), line.samples.values());
        let [first, last] =
            [0.0, 1.0].map(|edge| depths.partition_point(|&depth| depth < window.depth_at(edge)));
        let rows = first.saturating_sub(1)..(last + 1).min(values.len());
        if rows.len() <= 2 * envelope.len() || matches!(line.rendering, Rendering::Points) {
            let point = |row: usize| {
                let gap = self.depths.gap_before(row).then_some(BREAK);
                gap.into_iter()
                    .chain([[line.ruler.fraction_of(values[row]), window.fraction_of(depths[row])]])
            };
            return rows.flat_map(point).collect();
        }
        let extremes = |(slice, &(low, high)): (usize, &(f64, f64))| {
            let ends = if slice % 2 == 0 { [low, high] } else { [high, low] };
            ends.map(|value| {
                [line.ruler.fraction_of(value), (slice as f64 + 0.5) / envelope.len() as f64]
            })
        };
        envelope.iter().enumerate().flat_map(extremes).collect()
    }
}

/// Prints tenths of a linear scale, or the whole multiples in each decade of a logarithmic one.
fn print_grid(sheet: &mut Sheet, track: &LogTrack, [left, top, width, height]: Frame) {
    let Some(ruler) = track.ruler() else { return };
    let fractions: Vec<(f64, bool)> = match ruler.scale.logarithmic {
        true => {
            let [low, high] = [f64::min, f64::max]
                .map(|end| end(ruler.scale.start, ruler.scale.end).log10().floor() as i32);
            let has_minor = width / f64::from(high - low + 1) >= 25.0;
            let lines = ruler.log_grid().filter(|&(digit, _)| digit == 1 || has_minor);
            lines.map(|(digit, value)| (ruler.fraction_of(value), digit == 1)).collect()
        }
        false => (1..10).map(|tenth| (f64::from(tenth) / 10.0, tenth == 5)).collect(),
    };
    for (fraction, major) in
        fractions.into_iter().filter(|(fraction, _)| (0.0..1.0).contains(fraction))
    {
        let x = left + fraction * width;
        sheet.line([[x, top], [x, top + height]], GRID, if major { 0.9 } else { 0.35 }, false);
    }
}

fn print_fill(sheet: &mut Sheet, spans: &[Option<Span>], [left, top, width, height]: Frame) {
    let mut outlines: Vec<(Colour, Vec<[f64; 2]>)> = Vec::new();
    let y = |slice: usize| top + height * slice as f64 / spans.len() as f64;
    let filled: Vec<(usize, Span)> =
        spans.iter().enumerate().filter_map(|(slice, span)| Some((slice, (*span)?))).collect();
    for run in filled.chunk_by(|a, b| a.0 + 1 == b.0 && a.1.colour == b.1.colour) {
        let down = run.iter().flat_map(|(slice, span)| {
            [*slice, slice + 1].map(|edge| [left + span.left * width, y(edge)])
        });
        let up = run.iter().rev().flat_map(|(slice, span)| {
            [slice + 1, *slice].map(|edge| [left + span.right * width, y(edge)])
        });
        let outline = down.chain(up).chain([BREAK]);
        match outlines.iter_mut().find(|(colour, _)| *colour == run[0].1.colour) {
            Some((_, points)) => points.extend(outline),
            None => outlines.push((run[0].1.colour, outline.collect())),
        }
    }
    for (colour, points) in outlines {
        sheet.area(points, fill_colour(colour), if colour == Colour::Yellow { 0.75 } else { 0.45 });
    }
}
