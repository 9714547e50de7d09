//! Sections and maps for print.

use sondeo_model::plot::{Colour, Path, Scale};
use sondeo_model::short_number;

use super::scatter::axes::{on_sheet, print_axes};
use super::sheet::{FIGURE_TOP, Frame, INK, MARGIN, PAPER, TextStyle};
use super::{PNG_SCALE, Sheet};
use crate::SectionPlot;
use crate::section::Size;
use crate::section::colours::ColourBar;
use crate::section::image::{Image, Wiggle};
use crate::theme::print_colour;

/// The size of the frames together, unless there are so many that each would be too narrow.
const ROOM: [f64; 2] = [900.0, 620.0];
const MIN_FRAME_WIDTH: f64 = 480.0;
/// The width left of each frame, for its numbers and label.
const GUTTER: f64 = 90.0;
const WIGGLE_SPACING: f64 = 7.0;
const BAR: [f64; 2] = [200.0, 10.0];
const BAR_PITCH: f64 = 290.0;
const LINE_HEIGHT: f64 = 16.0;

impl SectionPlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let frames = self.frames() as f64;
        let [width, height] = self
            .fitted([(ROOM[0] / frames).max(MIN_FRAME_WIDTH), ROOM[1]])
            .map(|side| side.round().max(1.0));
        let pixels = [width, height].map(|side| (side * f64::from(PNG_SCALE)) as usize);
        let images =
            self.images(Size { pixels, wiggles: [(width / WIGGLE_SPACING) as usize, pixels[1]] });
        let (remarks, bars) = (self.remarks(&images), images.iter().flat_map(|image| &image.bars));
        let pitch = if frames > 1.0 { (GUTTER + width).max(BAR_PITCH) } else { BAR_PITCH };
        let bars_top = FIGURE_TOP + height + 62.0;
        let remarks_top = bars_top + if bars.clone().next().is_some() { 52.0 } else { 0.0 };
        let widths = [
            frames * (GUTTER + width),
            GUTTER + bars.clone().count().saturating_sub(1) as f64 * pitch + BAR[0],
            MARGIN + Sheet::TITLE.width(title),
        ];
        let widest = remarks
            .iter()
            .map(|remark| GUTTER + TextStyle::PLAIN.width(remark))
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
        for (number, bar) in bars.enumerate() {
            print_colour_bar(
                &mut sheet,
                [GUTTER + number as f64 * pitch, bars_top + 10.0, BAR[0], BAR[1]],
                bar,
            );
        }
        let faint = TextStyle { colour: print_colour(Colour::Grey), ..TextStyle::PLAIN };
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
        for (label, position) in self.contour_labels() {
            let (style, [x, y]) =
                (TextStyle { size: 9.0, ..TextStyle::CENTRED }, on_sheet(frame, position));
            sheet.fill(
                [x - style.width(&label) / 2.0 - 1.0, y - 5.5, style.width(&label) + 2.0, 11.0],
                PAPER,
            );
            sheet.text([x, y], &label, style);
        }
        let on_frame = |at: &[f64; 2]| on_sheet(frame, self.to_axes(*at));
        for Path { runs, colour, .. } in &self.paths {
            let lines = || {
                runs.iter()
                    .filter(|run| run.len() > 1)
                    .flat_map(|run| run.iter().map(on_frame).chain([[f64::NAN; 2]]))
            };
            let marks = || runs.iter().filter(|run| run.len() == 1).map(|run| on_frame(&run[0]));
            let diameter = if runs.len() == 1 { 7.0 } else { 3.0 };
            // A white edge keeps them clear of any colour under them.
            for (colour, edge) in [(PAPER, 1.6), (print_colour(*colour), 0.0)] {
                sheet.line(lines(), colour, 1.6 + edge, false);
                sheet.dots(marks(), colour, diameter + edge);
            }
        }
        for (path, position) in self.labelled() {
            let style = TextStyle { colour: print_colour(path.colour), ..TextStyle::PLAIN };
            let ([x, y], label_width) =
                (on_sheet(frame, position), TextStyle { bold: true, ..style }.width(&path.label));
            let left = if x + label_width + 8.0 > frame[0] + frame[2] {
                x - label_width - 8.0
            } else {
                x + 6.0
            };
            let middle = (y - 10.0).max(frame[1] + 10.0);
            sheet.fill([left - 2.0, middle - 7.0, label_width + 4.0, 14.0], PAPER);
            sheet.text([left, middle], &path.label, style);
        }
    }
}

fn print_wiggle(sheet: &mut Sheet, frame: Frame, Wiggle { baseline, deflections }: &Wiggle) {
    let point = |row: usize, deflection: f32| {
        on_sheet(
            frame,
            [baseline + f64::from(deflection), 1.0 - (row as f64 + 0.5) / deflections.len() as f64],
        )
    };
    // `max` turns a gap into the baseline too.
    let peaks =
        deflections.iter().enumerate().map(|(row, deflection)| point(row, deflection.max(0.0)));
    sheet.area(
        [point(0, 0.0)].into_iter().chain(peaks).chain([point(deflections.len(), 0.0)]),
        INK,
        1.0,
    );
    sheet.line(
        deflections.iter().enumerate().map(|(row, &deflection)| point(row, deflection)),
        INK,
        0.5,
        false,
    );
}

fn print_colour_bar(sheet: &mut Sheet, frame @ [left, top, _, height]: Frame, bar: &ColourBar) {
    const STEPS: usize = 128;
    sheet.text([left, top - 9.0], &bar.label, TextStyle::PLAIN);
    sheet
        .pixels(frame, [STEPS, 1], |step, _| Some(bar.along((step as f64 + 0.5) / STEPS as f64).0));
    sheet.outline(frame);
    for fraction in [0.0, 0.5, 1.0] {
        let ([x, y], Scale { start, end, .. }) =
            (on_sheet(frame, [fraction, 0.0]), bar.ruler.scale);
        let tick = if bar.ruler.scale.logarithmic {
            bar.ruler.value_at(fraction)
        } else {
            start + fraction * (end - start)
        };
        sheet.line([[x, y], [x, y + 4.0]], INK, 0.8, false);
        sheet.text([x, top + height + 12.0], &short_number(tick, 3), TextStyle::CENTRED);
    }
}
