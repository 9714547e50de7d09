//! Sections and maps for print.

use sondeo_model::plot::{Colour, Path, Scale};
use sondeo_model::short_number;

use super::scatter::axes::{on_sheet, print_axes};
use super::sheet::{FIGURE_TOP, Frame, INK, Lettering, MARGIN, PAPER};
use super::{PNG_SCALE, Sheet};
use crate::SectionPlot;
use crate::section::Size;
use crate::section::colours::Key;
use crate::section::image::{Image, Wiggle};
use crate::theme::on_paper;

/// The room for the frames together, unless there are so many that each would be narrow.
const ROOM: [f64; 2] = [900.0, 620.0];
const NARROWEST_FRAME: f64 = 480.0;
/// Left of each frame, for its numbers and label.
const GUTTER: f64 = 90.0;
const WIGGLE_SPACING: f64 = 7.0;
const BAR: [f64; 2] = [200.0, 10.0];
const BAR_PITCH: f64 = 290.0;
const LINE_HEIGHT: f64 = 16.0;

impl SectionPlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let frames = self.frames() as f64;
        let [width, height] = self
            .fitted([(ROOM[0] / frames).max(NARROWEST_FRAME), ROOM[1]])
            .map(|side| side.round().max(1.0));
        let pixels = [width, height].map(|side| (side * f64::from(PNG_SCALE)) as usize);
        let images =
            self.images(Size { pixels, wiggles: [(width / WIGGLE_SPACING) as usize, pixels[1]] });
        let (remarks, keys) = (self.remarks(&images), images.iter().flat_map(|image| &image.keys));
        let pitch = if frames > 1.0 { (GUTTER + width).max(BAR_PITCH) } else { BAR_PITCH };
        let keys_top = FIGURE_TOP + height + 62.0;
        let remarks_top = keys_top + if keys.clone().next().is_some() { 52.0 } else { 0.0 };
        let widths = [
            frames * (GUTTER + width),
            GUTTER + keys.clone().count().saturating_sub(1) as f64 * pitch + BAR[0],
            MARGIN + Sheet::TITLE.width(title),
        ];
        let widest = remarks
            .iter()
            .map(|remark| GUTTER + Lettering::PLAIN.width(remark))
            .chain(widths)
            .fold(0.0, f64::max);
        let mut sheet = Sheet::new(
            widest + 1.5 * MARGIN,
            remarks_top + remarks.len() as f64 * LINE_HEIGHT + 8.0,
            title,
        );
        for (number, image) in images.iter().enumerate() {
            let frame = [GUTTER + number as f64 * (GUTTER + width), FIGURE_TOP, width, height];
            print_axes(
                &mut sheet,
                frame,
                self.sides.each_ref().map(|side| (side.dimension.label.as_str(), side.ruler)),
            );
            sheet.clipped(frame, |sheet| self.print_frame(sheet, frame, image, pixels));
            sheet.outline(frame);
        }
        for (number, key) in keys.enumerate() {
            print_key(
                &mut sheet,
                [GUTTER + number as f64 * pitch, keys_top + 10.0, BAR[0], BAR[1]],
                key,
            );
        }
        let faint = Lettering { colour: on_paper(Colour::Grey), ..Lettering::PLAIN };
        for (line, remark) in remarks.iter().enumerate() {
            sheet.text([GUTTER, remarks_top + line as f64 * LINE_HEIGHT], remark, faint);
        }
        sheet
    }

    fn print_frame(&self, sheet: &mut Sheet, frame: Frame, image: &Image, size: [usize; 2]) {
        if !image.pixels.is_empty() {
            sheet.pixels(frame, size, |x, y| {
                image.pixels[x * size[1] + y].map(|(colour, _)| colour)
            });
        }
        image.wiggles.iter().for_each(|wiggle| print_wiggle(sheet, frame, wiggle));
        let segments = self.contours.iter().flat_map(|contour| &contour.segments);
        sheet.line(
            segments.flat_map(|&[from, to]| {
                [on_sheet(frame, from), on_sheet(frame, to), [f64::NAN; 2]]
            }),
            INK,
            0.7,
            false,
        );
        for (label, place) in self.contour_labels() {
            let (lettering, [x, y]) =
                (Lettering { size: 9.0, ..Lettering::CENTRED }, on_sheet(frame, place));
            sheet.fill(
                [
                    x - lettering.width(&label) / 2.0 - 1.0,
                    y - 5.5,
                    lettering.width(&label) + 2.0,
                    11.0,
                ],
                PAPER,
            );
            sheet.text([x, y], &label, lettering);
        }
        let on_frame = |at: &[f64; 2]| on_sheet(frame, self.place(*at));
        for Path { runs, colour, .. } in &self.paths {
            let lines = || {
                runs.iter()
                    .filter(|run| run.len() > 1)
                    .flat_map(|run| run.iter().map(on_frame).chain([[f64::NAN; 2]]))
            };
            let marks = || runs.iter().filter(|run| run.len() == 1).map(|run| on_frame(&run[0]));
            let diameter = if runs.len() == 1 { 7.0 } else { 3.0 };
            // A white edge keeps them clear of any colour under them.
            for (colour, edge) in [(PAPER, 1.6), (on_paper(*colour), 0.0)] {
                sheet.line(lines(), colour, 1.6 + edge, false);
                sheet.dots(marks(), colour, diameter + edge);
            }
        }
        for (path, place) in self.labelled() {
            let lettering = Lettering { colour: on_paper(path.colour), ..Lettering::PLAIN };
            let ([x, y], wide) =
                (on_sheet(frame, place), Lettering { bold: true, ..lettering }.width(&path.label));
            let left = if x + wide + 8.0 > frame[0] + frame[2] { x - wide - 8.0 } else { x + 6.0 };
            let middle = (y - 10.0).max(frame[1] + 10.0);
            sheet.fill([left - 2.0, middle - 7.0, wide + 4.0, 14.0], PAPER);
            sheet.text([left, middle], &path.label, lettering);
        }
    }
}

fn print_wiggle(sheet: &mut Sheet, frame: Frame, Wiggle { baseline, swings }: &Wiggle) {
    let point = |row: usize, swing: f32| {
        on_sheet(
            frame,
            [baseline + f64::from(swing), 1.0 - (row as f64 + 0.5) / swings.len() as f64],
        )
    };
    // `max` turns a gap into the baseline too.
    let peaks = swings.iter().enumerate().map(|(row, swing)| point(row, swing.max(0.0)));
    sheet.area(
        [point(0, 0.0)].into_iter().chain(peaks).chain([point(swings.len(), 0.0)]),
        INK,
        1.0,
    );
    sheet.line(swings.iter().enumerate().map(|(row, &swing)| point(row, swing)), INK, 0.5, false);
}

fn print_key(sheet: &mut Sheet, bar @ [left, top, _, height]: Frame, key: &Key) {
    const STEPS: usize = 128;
    sheet.text([left, top - 9.0], &key.label, Lettering::PLAIN);
    sheet.pixels(bar, [STEPS, 1], |step, _| Some(key.along((step as f64 + 0.5) / STEPS as f64).0));
    sheet.outline(bar);
    for place in [0.0, 0.5, 1.0] {
        let ([x, y], Scale { start, end, .. }) = (on_sheet(bar, [place, 0.0]), key.ruler.scale);
        let tick = if key.ruler.scale.logarithmic {
            key.ruler.value_at(place)
        } else {
            start + place * (end - start)
        };
        sheet.line([[x, y], [x, y + 4.0]], INK, 0.8, false);
        sheet.text([x, top + height + 12.0], &short_number(tick, 3), Lettering::CENTRED);
    }
}
