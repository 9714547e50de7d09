//! A correlation panel for print.

use sondeo_model::plot::Colour;

use super::Sheet;
use super::sheet::{FIGURE_TOP, Lettering, MARGIN};
use super::tracks::{BODY_HEIGHT, TOP_NAME_WIDTH, print_top_names, sheet_with_key};
use crate::correlation::HungWell;
use crate::table::cut;
use crate::theme::on_paper;
use crate::{CorrelationPlot, DepthWindow};

const TRACK_WIDTH: f64 = 100.0;
const GAP_WIDTH: f64 = 46.0;
const HEADING_HEIGHT: f64 = 20.0;
const LOOSE_TOP: Lettering = Lettering { size: 7.0, ..Lettering::RIGHT };
const DISTANCE: Lettering = Lettering { size: 7.0, ..Lettering::CENTRED };
const HEADING: Lettering = Lettering { size: 12.0, bold: true, ..Lettering::CENTRED };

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
            let heading = cut(&well.heading(), ((width + GAP_WIDTH) / HEADING.width("M")) as usize);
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
                print_loose_tops(&mut sheet, well, ties, window, [left, top]);
            }
            sheet.clipped([left, top, gap, BODY_HEIGHT], |sheet| {
                for (places, colour) in ties.into_iter().flatten() {
                    let [from, to] = places.map(|place| top + place * BODY_HEIGHT);
                    sheet.line([[left, from], [left + gap, to]], on_paper(colour), 0.9, false);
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

/// Names, on their lines, the tops that no tie carries on towards the names at the right.
fn print_loose_tops(
    sheet: &mut Sheet,
    well: &HungWell,
    ties: &[([f64; 2], Colour)],
    window: &DepthWindow,
    [right, top]: [f64; 2],
) {
    let mut above = f64::NEG_INFINITY;
    for (place, name, colour) in well.logs.tops_in(&window.shifted(well.shift)) {
        if !ties.iter().any(|([from, _], tied)| *tied == colour && (from - place).abs() < 1e-9) {
            above = (top + place * BODY_HEIGHT - 0.6 * LOOSE_TOP.size).max(above + LOOSE_TOP.size);
            sheet.text(
                [right - 2.0, above],
                &cut(name, 16),
                Lettering { colour: on_paper(colour), ..LOOSE_TOP },
            );
        }
    }
}
