//! Log tracks for print.

mod body;

use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use self::body::{print_runs, wash};
use super::Sheet;
use super::sheet::{FIGURE_TOP, Frame, GRID, Lettering, MARGIN};
use crate::conventions::shown_unit;
use crate::logs::{LIT, LogTrack, Look};
use crate::scale::round_values;
use crate::table::cut;
use crate::theme::{blend, on_paper};
use crate::{DepthWindow, LogPlot};

pub(super) const BODY_HEIGHT: f64 = 900.0;
pub(super) const DEPTH_WIDTH: f64 = 56.0;
pub(super) const TOP_NAME_WIDTH: f64 = 140.0;
const SMALL: Lettering = Lettering { size: 9.5, ..Lettering::PLAIN };
const TRACK_WIDTH: f64 = 190.0;
const NARROW_WIDTH: f64 = 66.0;
const HEADER_ROW_HEIGHT: f64 = 27.0;
const LINE_HEIGHT: f64 = 12.0;
const DEPTH_LABELS: usize = 22;
const KEY_WIDTH: f64 = 130.0;
const MOST_KEYS: usize = 36;

impl LogPlot {
    pub(crate) fn print(&self, title: &str, window: &DepthWindow) -> Sheet {
        let (top, width) = (FIGURE_TOP + self.header_height(), self.printed_width(TRACK_WIDTH));
        let names_width = if self.tops_in(window).next().is_some() { TOP_NAME_WIDTH } else { 0.0 };
        let mut sheet =
            sheet_with_key(title, [width + names_width, top + BODY_HEIGHT], &[self], window);
        self.print_well(&mut sheet, [MARGIN, FIGURE_TOP, top], TRACK_WIDTH, window);
        print_top_names(&mut sheet, self.tops_in(window).collect(), [MARGIN + width, top]);
        sheet
    }

    pub(super) fn header_height(&self) -> f64 {
        HEADER_ROW_HEIGHT
            * self.tracks.iter().map(|track| track.lines.len()).max().unwrap_or(0).max(1) as f64
            + 6.0
    }

    pub(super) fn printed_width(&self, track_width: f64) -> f64 {
        DEPTH_WIDTH + self.tracks.iter().map(|track| width_of(track, track_width)).sum::<f64>()
    }

    /// The tracks under their headers, with the depths after the first, and the lines of the tops.
    pub(super) fn print_well(
        &self,
        sheet: &mut Sheet,
        [left, header_top, top]: [f64; 3],
        track_width: f64,
        window: &DepthWindow,
    ) {
        let mut columns: Vec<Option<&LogTrack>> = self.tracks.iter().map(Some).collect();
        columns.insert(usize::from(columns.len() > 1), None);
        let mut depths = round_values(window.top, window.top + window.span, DEPTH_LABELS);
        // In a panel the window may reach above where the well begins.
        depths.retain(|&depth| depth >= self.depths.limits().0.min(0.0));
        let y_of = |place: f64| top + place * BODY_HEIGHT;
        let lit = self.lit.as_ref().map(|lit| self.printed_slices(window, BODY_HEIGHT).shares(lit));
        let lit: Vec<_> = lit
            .iter()
            .flatten()
            .map(|&share| (share > 0.0).then(|| blend(on_paper(LIT), (255, 255, 255), 0.25)))
            .collect();
        let mut x = left;
        for column in columns {
            let width = column.map_or(DEPTH_WIDTH, |track| width_of(track, track_width));
            let (header, body) =
                ([x, header_top, width, top - header_top], [x, top, width, BODY_HEIGHT]);
            print_runs(sheet, body, &lit);
            if let Some(track) = column {
                for y in depths.iter().map(|&depth| y_of(window.place(depth))) {
                    sheet.line([[x, y], [x + width, y]], GRID, 0.7, false);
                }
                print_header(sheet, track, header);
                self.print_track(sheet, track, body, window);
                for (place, _, colour) in self.tops_in(window) {
                    sheet.line(
                        [[x, y_of(place)], [x + width, y_of(place)]],
                        on_paper(colour),
                        0.9,
                        false,
                    );
                }
            } else {
                let ((reference, unit), middle) = (&self.depth_label, x + width / 2.0);
                sheet.text(
                    [middle, top - 24.0],
                    &cut(reference, 7),
                    Lettering { bold: true, ..Lettering::CENTRED },
                );
                sheet.text([middle, top - 10.0], &cut(unit, 7), Lettering::CENTRED);
                for &depth in &depths {
                    let y = y_of(window.place(depth)).clamp(top + 7.0, y_of(1.0) - 7.0);
                    sheet.text([middle, y], &short_number(depth, 6), Lettering::CENTRED);
                }
            }
            sheet.outline(header);
            sheet.outline(body);
            x += width;
        }
    }
}

fn width_of(track: &LogTrack, track_width: f64) -> f64 {
    if track.is_narrow() { NARROW_WIDTH } else { track_width }
}

/// Each line's name over a sample of its stroke, and its unit between the ends of its scale.
fn print_header(sheet: &mut Sheet, track: &LogTrack, [left, top, width, height]: Frame) {
    let columns = ((width - 4.0) / SMALL.width("M")) as usize;
    for (place, line) in track.lines.iter().enumerate() {
        let y = top + height - (place as f64 + 0.55) * HEADER_ROW_HEIGHT;
        let colour =
            on_paper(if matches!(line.look, Look::Classes(_)) { Colour::Ink } else { line.colour });
        let centred = Lettering { colour, anchor: "middle", ..SMALL };
        sheet.text([left + width / 2.0, y - 6.5], &cut(line.short_name(columns), columns), centred);
        if line.has_scale() {
            let [start, end] =
                [line.ruler.scale.start, line.ruler.scale.end].map(|end| short_number(end, 4));
            sheet.line([[left + 3.0, y], [left + width - 3.0, y]], colour, 1.0, line.dashed);
            sheet.text([left + 3.0, y + 7.0], &start, Lettering { colour, ..SMALL });
            sheet.text(
                [left + width / 2.0, y + 7.0],
                &cut(shown_unit(&line.samples.curve), columns / 2),
                centred,
            );
            sheet.text([left + width - 3.0, y + 7.0], &end, Lettering { anchor: "end", ..centred });
        }
    }
}

/// Names beside their tops, moved apart where they crowd, each with a leader to its own.
pub(super) fn print_top_names(
    sheet: &mut Sheet,
    tops: Vec<(f64, &str, Colour)>,
    [left, top]: [f64; 2],
) {
    let spacing = LINE_HEIGHT.min(BODY_HEIGHT / tops.len() as f64);
    let mut above = f64::NEG_INFINITY;
    for (turn, &(place, name, colour)) in tops.iter().enumerate() {
        let (y, colour) = (top + place * BODY_HEIGHT, on_paper(colour));
        let lowest = top + BODY_HEIGHT - (tops.len() - 1 - turn) as f64 * spacing;
        above = y.max(above + spacing).min(lowest);
        sheet.line([[left, y], [left + 4.0, y], [left + 14.0, above]], colour, 0.6, false);
        sheet.text(
            [left + 17.0, above],
            &cut(name, 20),
            Lettering { colour, size: SMALL.size.min(spacing), ..SMALL },
        );
    }
}

/// A sheet for a figure of this width that ends at this height, with a key to the classes in view below it.
pub(super) fn sheet_with_key(
    title: &str,
    [width, bottom]: [f64; 2],
    wells: &[&LogPlot],
    window: &DepthWindow,
) -> Sheet {
    let mut keys: Vec<(&str, Colour)> = Vec::new();
    for (well, line) in wells.iter().flat_map(|well| {
        well.tracks.iter().flat_map(LogTrack::blocks).map(move |line| (well, line))
    }) {
        let Look::Classes(classes) = &line.look else { continue };
        // In a panel each well has its own window, so all of its classes are listed.
        let window = if wells.len() > 1 { well.whole() } else { *window };
        for class in well
            .printed_slices(&window, BODY_HEIGHT)
            .rows()
            .filter_map(|rows| classes.commonest(rows))
        {
            let key = (classes.all[class].name.as_str(), classes.all[class].colour);
            if keys.len() < MOST_KEYS && !keys.contains(&key) {
                keys.push(key);
            }
        }
    }
    keys.sort_unstable();
    let width =
        width.max(Lettering { size: 15.0, bold: true, ..SMALL }.width(title)).max(KEY_WIDTH);
    let across = (width / KEY_WIDTH) as usize;
    let key_height = keys.len().div_ceil(across) as f64 * 1.5 * LINE_HEIGHT;
    let mut sheet = Sheet::new(width + 2.0 * MARGIN, bottom + key_height + MARGIN, title);
    for (turn, (name, colour)) in keys.into_iter().enumerate() {
        let (x, y) = (
            MARGIN + (turn % across) as f64 * KEY_WIDTH,
            bottom + (turn / across + 1) as f64 * 1.5 * LINE_HEIGHT,
        );
        sheet.fill([x, y - 5.0, 14.0, 10.0], wash(colour));
        sheet.text([x + 19.0, y], &cut(name, 18), SMALL);
    }
    sheet
}
