//! Histograms for print.

use sondeo_model::plot::Colour;

use super::Sheet;
use super::scatter::axes::{AXIS_LABEL, on_sheet, print_axes};
use super::scatter::series_ink;
use super::sheet::{FIGURE_TOP, Frame, INK, MARGIN, PAPER, TextStyle};
use crate::HistogramPlot;
use crate::histogram::HEADINGS;
use crate::table::truncated;
use crate::theme::print_colour;

const WIDTH: f64 = 900.0;
const FRAME: Frame = [90.0, FIGURE_TOP, 730.0, 400.0];
const LINE_HEIGHT: f64 = 18.0;
const STATISTIC_WIDTH: f64 = 74.0;
const MAX_BINS: usize = 80;
const MAX_LISTED: usize = 60;
const CUMULATIVE_STEPS: usize = 365;

impl HistogramPlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let [left, top, width, height] = FRAME;
        let statistics_top = top + height + 64.0;
        let lines = self.sets.len().min(MAX_LISTED + 1) as f64;
        let mut sheet =
            Sheet::new(WIDTH, statistics_top + lines * LINE_HEIGHT + 1.5 * MARGIN, title);
        let (bars, overlaid) = (self.bars(MAX_BINS), self.is_overlaid());
        print_axes(
            &mut sheet,
            FRAME,
            [(&self.axis.0, self.axis.1), (self.height_label(), bars.ruler)],
        );
        let stacked = self.sets.len() > 1 && !overlaid;
        let opacity = if stacked { 1.0 } else { 0.5 / self.sets.len() as f64 };
        for (number, (set, heights)) in self.sets.iter().zip(&bars.heights).enumerate().rev() {
            let edge = |bin: usize| bin as f64 / heights.len() as f64;
            let corners = heights.iter().enumerate().flat_map(|(bin, &height)| {
                let foot = (!overlaid).then_some([edge(bin), 0.0]);
                foot.into_iter().chain([[edge(bin), height], [edge(bin + 1), height]])
            });
            let outline = [[0.0, 0.0]].into_iter().chain(corners).chain([[1.0, 0.0]]);
            let outline: Vec<_> = outline.map(|position| on_sheet(FRAME, position)).collect();
            let ink = series_ink(set.colour, number);
            sheet.area(outline.iter().copied(), ink, opacity);
            sheet.line(
                outline,
                if stacked { PAPER } else { ink },
                if overlaid { 1.3 } else { 0.7 },
                false,
            );
        }
        for (colour, line) in self.cumulative(CUMULATIVE_STEPS) {
            sheet.line(
                line.into_iter().map(|position| on_sheet(FRAME, position)),
                print_colour(colour),
                1.2,
                true,
            );
        }
        sheet.outline(FRAME);
        for percent in (0..=100).step_by(10) {
            let [x, y] = on_sheet(FRAME, [1.0, f64::from(percent) / 100.0]);
            sheet.line([[x, y], [x + 5.0, y]], INK, 0.8, false);
            sheet.text([x + 8.0, y], &percent.to_string(), TextStyle::PLAIN);
        }
        let at = [left + width + 48.0, top + height / 2.0];
        sheet.text(at, "cumulative % (dashed)", TextStyle { vertical: true, ..AXIS_LABEL });
        self.print_statistics(&mut sheet, statistics_top);
        sheet
    }

    fn print_statistics(&self, sheet: &mut Sheet, top: f64) {
        let right = |statistic: usize| {
            WIDTH - MARGIN - (HEADINGS.len() - 1 - statistic) as f64 * STATISTIC_WIDTH
        };
        for (statistic, heading) in HEADINGS.iter().enumerate() {
            sheet.text(
                [right(statistic), top],
                heading,
                TextStyle { bold: true, ..TextStyle::RIGHT },
            );
        }
        let rule = top + LINE_HEIGHT / 2.0;
        sheet.line(
            [[MARGIN, rule], [WIDTH - MARGIN, rule]],
            print_colour(Colour::Grey),
            0.6,
            false,
        );
        for (number, set) in self.sets.iter().enumerate().take(MAX_LISTED + 1) {
            let y = top + 2.0 + (number + 1) as f64 * LINE_HEIGHT;
            if number == MAX_LISTED {
                sheet.text(
                    [MARGIN, y],
                    &format!("+{} more", self.sets.len() - number),
                    TextStyle::PLAIN,
                );
                break;
            }
            sheet.fill([MARGIN, y - 5.0, 10.0, 10.0], series_ink(set.colour, number));
            sheet.text([MARGIN + 16.0, y], &truncated(&set.label, 26), TextStyle::PLAIN);
            for (statistic, text) in set.statistics.iter().enumerate() {
                sheet.text([right(statistic), y], text, TextStyle::RIGHT);
            }
        }
    }
}
