//! Crossplots for print.

pub(super) mod axes;

use std::collections::BTreeMap;

use sondeo_model::plot::{Colour, Scale};
use sondeo_model::short_number;

use self::axes::{AXIS_LABEL, on_sheet, print_axes};
use super::Sheet;
use super::sheet::{FIGURE_TOP, Frame, INK, MARGIN, PAPER, TextStyle};
use crate::ScatterPlot;
use crate::scale::Ruler;
use crate::scatter::PlottedSeries;
use crate::scatter::bins::Bins;
use crate::table::truncated;
use crate::theme::{Rgb, blend, print_colour, ramp};

const FRAME: Frame = [90.0, FIGURE_TOP, 630.0, 510.0];
/// Points within a square this wide are drawn as one.
const BIN_WIDTH: f64 = 3.0;
const DENSITY_THRESHOLD: usize = 5;
const RAMP_STEPS: usize = 48;
const LINE_HEIGHT: f64 = 17.0;
const BAR_WIDTH: f64 = 100.0;
const LABEL_COLUMNS: usize = 36;
const UNSHADED: Rgb = (190, 190, 190);

/// Colours repeat after this many series, and are then printed paler or darker.
const DISTINCT_COLOURS: usize = crate::conventions::SERIES_COLOURS.len();

/// Returns the printed colour of the series or set with this index.
pub(super) fn series_ink(colour: Colour, number: usize) -> Rgb {
    match number / DISTINCT_COLOURS % 3 {
        _ if colour == Colour::Ink => INK,
        0 => print_colour(colour),
        1 => blend(print_colour(colour), PAPER, 0.45),
        _ => blend(print_colour(colour), INK, 0.5),
    }
}

impl ScatterPlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let [left, top, width, height] = FRAME;
        let bins =
            Bins::new(&self.series, ((width / BIN_WIDTH) as usize, (height / BIN_WIDTH) as usize));
        let by_density = self.plain && bins.most > DENSITY_THRESHOLD;
        let density = Ruler::new(Scale::logarithmic(1.0, bins.most as f64)).filter(|_| by_density);
        let bar =
            self.shade.clone().or(density.map(|ruler| ("points at a spot".to_owned(), ruler)));
        let named = self.series.iter().enumerate();
        let named: Vec<_> =
            named.filter(|(_, s)| !s.label.is_empty() && s.shades.is_empty()).collect();
        let legend_left = left + width + MARGIN + if bar.is_some() { BAR_WIDTH } else { 0.0 };
        let label_width = |series: &PlottedSeries| {
            TextStyle::PLAIN.width(&truncated(&series.label, LABEL_COLUMNS))
        };
        let legend_width =
            named.iter().map(|(_, series)| label_width(series) + 50.0).fold(0.0, f64::max);
        let notes_top = top + height + 58.0;
        let bottom = notes_top + self.notes.len() as f64 * LINE_HEIGHT;
        let mut sheet = Sheet::new(legend_left + legend_width + 5.0, bottom, title);

        print_axes(&mut sheet, FRAME, [(&self.x.0, self.x.1), (&self.y.0, self.y.1)]);
        sheet.clipped(FRAME, |sheet| {
            self.print_points(sheet, &bins, by_density);
            for (number, series) in self.series.iter().enumerate().filter(|(_, s)| s.joined) {
                sheet.line(decimated(series), series_ink(series.colour, number), 1.2, false);
            }
            let fitted = self.fitted.iter().flatten().map(|&end| on_sheet(FRAME, end));
            // A white edge keeps a line clear of the points under it.
            sheet.line(fitted.clone(), PAPER, 3.6, false);
            sheet.line(fitted, print_colour(Colour::Red), 1.8, false);
            let outline = self.outline.iter().map(|&corner| on_sheet(FRAME, corner));
            sheet.line(outline.clone(), PAPER, 3.6, false);
            sheet.line(outline, INK, 1.5, false);
        });
        sheet.outline(FRAME);
        let faint = TextStyle { colour: print_colour(Colour::Grey), ..TextStyle::RIGHT };
        sheet.text([left + width, top + height + 34.0], &self.tally, faint);
        for (line, note) in self.notes.iter().enumerate() {
            sheet.text([left, notes_top + line as f64 * LINE_HEIGHT], note, TextStyle::PLAIN);
        }
        if let Some((label, ruler)) = bar {
            print_colour_bar(&mut sheet, &label, ruler);
        }
        let room = (height / LINE_HEIGHT) as usize;
        for (line, &(number, series)) in named.iter().enumerate().take(room + 1) {
            let ([x, y], ink) = (
                [legend_left, top + 8.0 + line as f64 * LINE_HEIGHT],
                series_ink(series.colour, number),
            );
            if line == room {
                sheet.text([x, y], &format!("+{} more", named.len() - room), TextStyle::PLAIN);
                break;
            }
            match series.joined {
                true => sheet.line([[x, y], [x + 16.0, y]], ink, 1.2, false),
                false => sheet.dots([[x + 8.0, y]], ink, 8.0),
            }
            sheet.text([x + 22.0, y], &truncated(&series.label, LABEL_COLUMNS), TextStyle::PLAIN);
        }
        sheet
    }

    fn print_points(&self, sheet: &mut Sheet, bins: &Bins, by_density: bool) {
        let mut layers: BTreeMap<(usize, Rgb), Vec<[f64; 2]>> = BTreeMap::new();
        for bin in bins.grid.iter().filter(|bin| bin.count > 0) {
            let series = &self.series[bin.series];
            let layer = match if by_density { Some(bins.log_density(bin)) } else { bin.shade() } {
                Some(level) => {
                    let step = (level * RAMP_STEPS as f64).round();
                    (1 + step as usize, ramp(step / RAMP_STEPS as f64))
                }
                None if series.shades.is_empty() => {
                    (bin.series, series_ink(series.colour, bin.series))
                }
                None => (0, UNSHADED),
            };
            layers.entry(layer).or_default().push(on_sheet(FRAME, bin.centroid()));
        }
        let few = layers.values().map(Vec::len).sum::<usize>() < 500;
        for ((_, colour), points) in layers {
            sheet.dots(points, colour, if few { 5.5 } else { 1.2 * BIN_WIDTH });
        }
    }
}

/// Decimates a line, keeping the ends and extremes of the points in each half-pixel column.
fn decimated(series: &PlottedSeries) -> impl Iterator<Item = [f64; 2]> {
    let column = |point: &[f32; 2]| (f64::from(point[0]) * 2.0 * FRAME[2]).floor();
    let runs =
        series.points.chunk_by(move |a, b| column(a) == column(b) && (a[1] + b[1]).is_finite());
    runs.flat_map(|run| {
        let by_height = |a: &usize, b: &usize| run[*a][1].total_cmp(&run[*b][1]);
        let extremes = [(0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height)];
        let mut kept: Vec<usize> =
            extremes.into_iter().flatten().chain([0, run.len() - 1]).collect();
        kept.sort_unstable();
        kept.dedup();
        kept.into_iter().map(|row| on_sheet(FRAME, run[row].map(f64::from)))
    })
}

fn print_colour_bar(sheet: &mut Sheet, label: &str, ruler: Ruler) {
    let bar @ [left, top, width, height] = [FRAME[0] + FRAME[2] + MARGIN, FRAME[1], 14.0, FRAME[3]];
    let step_height = height / RAMP_STEPS as f64;
    for step in 0..RAMP_STEPS {
        let colour = ramp(1.0 - (step as f64 + 0.5) / RAMP_STEPS as f64);
        let below = step as f64 * step_height;
        sheet.fill([left, top + below, width, (step_height + 1.0).min(height - below)], colour);
    }
    sheet.outline(bar);
    for tick in ruler.ticks(8) {
        let [x, y] = on_sheet(bar, [1.0, ruler.fraction_of(tick)]);
        sheet.line([[x, y], [x + 4.0, y]], INK, 0.8, false);
        sheet.text([x + 7.0, y], &short_number(tick, 5), TextStyle::PLAIN);
    }
    let at = [left + BAR_WIDTH - 26.0, top + height / 2.0];
    sheet.text(at, label, TextStyle { vertical: true, ..AXIS_LABEL });
}
