//! Tables for print.

use sondeo_model::plot::Colour;

use super::Sheet;
use super::sheet::{FIGURE_TOP, INK, MARGIN, TextStyle};
use crate::TablePlot;
use crate::table::{Column, truncated};
use crate::theme::print_colour;

const MAX_ROWS: usize = 200;
/// This limit and the next keep a picture small enough to open.
const MAX_COLUMNS: usize = 50;
const MAX_LETTERS: usize = 400;
const ROW_HEIGHT: f64 = 16.0;
const GAP: f64 = 16.0;
const STRIPE: (u8, u8, u8) = (243, 243, 243);
const MONOSPACED: TextStyle = TextStyle { monospaced: true, ..TextStyle::PLAIN };

impl TablePlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let (all_rows, all_columns) = self.size();
        let (rows, columns) =
            (all_rows.min(MAX_ROWS), &self.columns[..all_columns.min(MAX_COLUMNS)]);
        let letters = |column: &Column| column.width.min(MAX_LETTERS);
        let room = |column: &Column| MONOSPACED.width("0") * letters(column) as f64 + GAP;
        let width: f64 = columns.iter().map(room).sum();
        let notes: Vec<String> =
            [(rows, all_rows, "rows"), (columns.len(), all_columns, "columns")]
                .iter()
                .filter(|(shown, all, _)| shown < all)
                .map(|(shown, all, what)| format!("the first {shown} of {all} {what}"))
                .collect();
        let note = notes.join(", and ");
        let sheet_width = width
            .max(Sheet::TITLE.width(&truncated(title, MAX_LETTERS)))
            .max(MONOSPACED.width(&note));
        let top_of = |line: usize| FIGURE_TOP + line as f64 * ROW_HEIGHT;
        let mut sheet = Sheet::new(sheet_width + 2.0 * MARGIN, top_of(rows + 3) + MARGIN, title);
        for row in (1..rows).step_by(2) {
            sheet.fill([MARGIN, top_of(row + 2), width, ROW_HEIGHT], STRIPE);
        }
        for y in [0, 2, rows + 2].map(top_of) {
            sheet.line([[MARGIN, y], [MARGIN + width, y]], INK, 0.8, false);
        }
        let (faint, mut left) = (print_colour(Colour::Grey), MARGIN);
        for column in columns {
            let (x, plain) = match column.is_text() {
                true => (left + GAP / 2.0, MONOSPACED),
                false => {
                    (left + room(column) - GAP / 2.0, TextStyle { anchor: "end", ..MONOSPACED })
                }
            };
            let mut write = |line: usize, text: &str, style: TextStyle| {
                sheet.text(
                    [x, top_of(line) + ROW_HEIGHT / 2.0],
                    &truncated(text, letters(column)),
                    style,
                );
            };
            let [name, unit] = column.headings();
            write(0, name, TextStyle { bold: true, monospaced: false, size: 10.0, ..plain });
            write(1, unit, TextStyle { colour: faint, ..plain });
            for row in 0..rows {
                match column.entry(row) {
                    Some(text) => write(row + 2, &text, plain),
                    None => write(row + 2, "-", TextStyle { colour: faint, ..plain }),
                }
            }
            left += room(column);
        }
        sheet.text(
            [MARGIN, top_of(rows + 3)],
            &note,
            TextStyle { colour: faint, ..TextStyle::PLAIN },
        );
        sheet
    }
}
