//! Log tracks for print.

mod body;

use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use self::body::{fill_colour, print_runs};
use super::Sheet;
use super::sheet::{FIGURE_TOP, Frame, GRID, MARGIN, PAPER, TextStyle};
use crate::conventions::shown_unit;
use crate::logs::{LogTrack, Rendering, SELECTION_COLOUR};
use crate::scale::round_values;
use crate::table::truncated;
use crate::theme::{blend, print_colour};
use crate::{DepthWindow, LogPlot};

pub(super) const BODY_HEIGHT: f64 = 900.0;
pub(super) const DEPTH_WIDTH: f64 = 56.0;
pub(super) const TOP_NAME_WIDTH: f64 = 140.0;
const SMALL: TextStyle = TextStyle { size: 9.5, ..TextStyle::PLAIN };
const TRACK_WIDTH: f64 = 190.0;
const NARROW_WIDTH: f64 = 66.0;
const HEADER_ROW_HEIGHT: f64 = 27.0;
const LINE_HEIGHT: f64 = 12.0;
const DEPTH_LABELS: usize = 22;
const KEY_WIDTH: f64 = 130.0;
const MAX_KEYS: usize = 36;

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

    /// Prints the tracks under their headers, with the depth column after the first, and the tops.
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
        let y_of = |fraction: f64| top + fraction * BODY_HEIGHT;
        let selection = self
            .selection
            .as_ref()
            .map(|selection| self.printed_slices(window, BODY_HEIGHT).shares(selection));
        let selection: Vec<_> = selection
            .iter()
            .flatten()
            .map(|&share| (share > 0.0).then(|| blend(print_colour(SELECTION_COLOUR), PAPER, 0.25)))
            .collect();
        let mut x = left;
        for column in columns {
            let width = column.map_or(DEPTH_WIDTH, |track| width_of(track, track_width));
            let (header, body) =
                ([x, header_top, width, top - header_top], [x, top, width, BODY_HEIGHT]);
            print_runs(sheet, body, &selection);
            if let Some(track) = column {
                for y in depths.iter().map(|&depth| y_of(window.fraction_of(depth))) {
                    sheet.line([[x, y], [x + width, y]], GRID, 0.7, false);
                }
                print_header(sheet, track, header);
                self.print_track(sheet, track, body, window);
                for (fraction, _, colour) in self.tops_in(window) {
                    sheet.line(
                        [[x, y_of(fraction)], [x + width, y_of(fraction)]],
                        print_colour(colour),
                        0.9,
                        false,
                    );
                }
            } else {
                let ((reference, unit), middle) = (&self.depth_label, x + width / 2.0);
                sheet.text(
                    [middle, top - 24.0],
                    &truncated(reference, 7),
                    TextStyle { bold: true, ..TextStyle::CENTRED },
                );
                sheet.text([middle, top - 10.0], &truncated(unit, 7), TextStyle::CENTRED);
                for &depth in &depths {
                    let y = y_of(window.fraction_of(depth)).clamp(top + 7.0, y_of(1.0) - 7.0);
                    sheet.text([middle, y], &short_number(depth, 6), TextStyle::CENTRED);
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

/// Prints each line's name over a sample of its stroke, and its unit between its scale ends.
fn print_header(sheet: &mut Sheet, track: &LogTrack, [left, top, width, height]: Frame) {
    let columns = ((width - 4.0) / SMALL.width("M")) as usize;
    for (line_index, line) in track.lines.iter().enumerate() {
        let y = top + height - (line_index as f64 + 0.55) * HEADER_ROW_HEIGHT;
        let colour = print_colour(if matches!(line.rendering, Rendering::Classes(_)) {
            Colour::Ink
        } else {
            line.colour
        });
        let centred = TextStyle { colour, anchor: "middle", ..SMALL };
        sheet.text(
            [left + width / 2.0, y - 6.5],
            &truncated(line.short_name(columns), columns),
            centred,
        );
        if line.has_scale() {
            let [start, end] =
                [line.ruler.scale.start, line.ruler.scale.end].map(|end| short_number(end, 4));
            sheet.line([[left + 3.0, y], [left + width - 3.0, y]], colour, 1.0, line.dashed);
            sheet.text([left + 3.0, y + 7.0], &start, TextStyle { colour, ..SMALL });
            sheet.text(
                [left + width / 2.0, y + 7.0],
                &truncated(shown_unit(&line.samples.curve), columns / 2),
                centred,
            );
            sheet.text([left + width - 3.0, y + 7.0], &end, TextStyle { anchor: "end", ..centred });
        }
    }
}

/// Prints names beside their tops, spread out where they crowd, each with a leader line.
pub(super) fn print_top_names(
    sheet: &mut Sheet,
    tops: Vec<(f64, &str, Colour)>,
    [left, top]: [f64; 2],
) {
    let spacing = LINE_HEIGHT.min(BODY_HEIGHT / tops.len() as f64);
    let mut above = f64::NEG_INFINITY;
    for (index, &(fraction, name, colour)) in tops.iter().enumerate() {
        let (y, colour) = (top + fraction * BODY_HEIGHT, print_colour(colour));
        let lowest = top + BODY_HEIGHT - (tops.len() - 1 - index) as f64 * spacing;
        above = y.max(above + spacing).min(lowest);
        sheet.line([[left, y], [left + 4.0, y], [left + 14.0, above]], colour, 0.6, false);
        sheet.text(
            [left + 17.0, above],
            &truncated(name, 20),
            TextStyle { colour, size: SMALL.size.min(spacing), ..SMALL },
        );
    }
}

/// Creates a sheet for a figure of this width and bottom, with a legend of the classes in view.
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
        let Rendering::Classes(classes) = &line.rendering else { continue };
        // Each well of a panel has a different window, so all its classes are listed.
        let window = if wells.len() > 1 { well.whole() } else { *window };
        for class in well
            .printed_slices(&window, BODY_HEIGHT)
            .rows()
            .filter_map(|rows| classes.commonest(rows))
        {
            let key = (classes.all[class].name.as_str(), classes.all[class].colour);
            if keys.len() < MAX_KEYS && !keys.contains(&key) {
                keys.push(key);
            }
        }
    }
    keys.sort_unstable();
    let width = width.max(Sheet::TITLE.width(title)).max(KEY_WIDTH);
    let across = (width / KEY_WIDTH) as usize;
    let key_height = keys.len().div_ceil(across) as f64 * 1.5 * LINE_HEIGHT;
    let mut sheet = Sheet::new(width + 2.0 * MARGIN, bottom + key_height + MARGIN, title);
    for (index, (name, colour)) in keys.into_iter().enumerate() {
        let (x, y) = (
            MARGIN + (index % across) as f64 * KEY_WIDTH,
            bottom + (index / across + 1) as f64 * 1.5 * LINE_HEIGHT,
        );
        sheet.fill([x, y - 5.0, 14.0, 10.0], fill_colour(colour));
        sheet.text([x + 19.0, y], &truncated(name, 18), SMALL);
    }
    sheet
}
