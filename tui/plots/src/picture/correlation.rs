//! A correlation panel for print.

use sondeo_model::plot::Colour;

use super::Sheet;
use super::sheet::{FIGURE_TOP, MARGIN, TextStyle};
use super::tracks::{BODY_HEIGHT, TOP_NAME_WIDTH, print_top_names, sheet_with_key};
use crate::correlation::PanelWell;
use crate::table::truncated;
use crate::theme::print_colour;
use crate::{CorrelationPlot, DepthWindow};

const TRACK_WIDTH: f64 = 100.0;
const GAP_WIDTH: f64 = 46.0;
const HEADING_HEIGHT: f64 = 20.0;
const UNCORRELATED_TOP: TextStyle = TextStyle { size: 7.0, ..TextStyle::RIGHT };
const DISTANCE: TextStyle = TextStyle { size: 7.0, ..TextStyle::CENTRED };
const HEADING: TextStyle = TextStyle { size: 12.0, bold: true, ..TextStyle::CENTRED };

impl CorrelationPlot {
    pub(crate) fn print(&self, title: &str, window: &DepthWindow) -> Sheet {
        let logs: Vec<_> = self.wells.iter().map(|well| &well.logs).collect();
        let header_top = FIGURE_TOP + HEADING_HEIGHT;
        let top = header_top + logs.iter().map(|logs| logs.header_height()).fold(0.0, f64::max);
        let room = GAP_WIDTH * self.distances.len() as f64;
        let gaps: Vec<f64> =
            self.gap_shares(0..logs.len()).iter().map(|share| GAP_WIDTH + share * room).collect();
        let width = logs.iter().map(|logs| logs.printed_width(TRACK_WIDTH)).sum::<f64>()
            + gaps.iter().sum::<f64>();
        let first_window = window.shifted(self.wells[0].shift);
        let mut sheet = sheet_with_key(
            title,
            [width + TOP_NAME_WIDTH, top + BODY_HEIGHT],
            &logs,
            &first_window,
        );
        let mut left = MARGIN;
        for (number, well) in self.wells.iter().enumerate() {
            let width = well.logs.printed_width(TRACK_WIDTH);
            let heading =
                truncated(&well.heading(), ((width + GAP_WIDTH) / HEADING.width("M")) as usize);
            sheet.text([left + width / 2.0, FIGURE_TOP + 6.0], &heading, HEADING);
            well.logs.print_well(
                &mut sheet,
                [left, header_top, top],
                TRACK_WIDTH,
                &window.shifted(well.shift),
            );
            left += width;
            let gap = gaps.get(number).copied().unwrap_or(GAP_WIDTH);
            if let Some(distance) = self.distances.get(number) {
                let label = format!("← {distance:.0} →");
                sheet.text([left + gap / 2.0, top - 8.0], &label, DISTANCE);
            }
            let ties = self.wells.get(number + 1).map(|next| well.ties(next, window));
            if let Some(ties) = &ties {
                print_uncorrelated_tops(&mut sheet, well, ties, window, [left, top]);
            }
            sheet.clipped([left, top, gap, BODY_HEIGHT], |sheet| {
                for (fractions, colour) in ties.into_iter().flatten() {
                    let [from, to] = fractions.map(|fraction| top + fraction * BODY_HEIGHT);
                    sheet.line([[left, from], [left + gap, to]], print_colour(colour), 0.9, false);
                }
            });
            left += gap;
        }
        if let Some(last) = self.wells.last() {
            print_top_names(
                &mut sheet,
                last.logs.tops_in(&window.shifted(last.shift)).collect(),
                [MARGIN + width, top],
            );
        }
        sheet
    }
}

/// Labels, on their lines, the tops that do not correlate with the next well.
fn print_uncorrelated_tops(
    sheet: &mut Sheet,
    well: &PanelWell,
    ties: &[([f64; 2], Colour)],
    window: &DepthWindow,
    [right, top]: [f64; 2],
) {
    let mut above = f64::NEG_INFINITY;
    for (fraction, name, colour) in well.logs.tops_in(&window.shifted(well.shift)) {
        if !ties.iter().any(|([from, _], tied)| *tied == colour && (from - fraction).abs() < 1e-9) {
            above = (top + fraction * BODY_HEIGHT - 0.6 * UNCORRELATED_TOP.size)
                .max(above + UNCORRELATED_TOP.size);
            sheet.text(
                [right - 2.0, above],
                &truncated(name, 16),
                TextStyle { colour: print_colour(colour), ..UNCORRELATED_TOP },
            );
        }
    }
}
