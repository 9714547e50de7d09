//! Tables for print.

use sondeo_model::plot::Colour;

use super::Sheet;
use super::sheet::{FIGURE_TOP, INK, Lettering, MARGIN};
use crate::TablePlot;
use crate::table::{Column, cut};
use crate::theme::on_paper;

const MOST_ROWS: usize = 200;
/// With the next, this keeps a picture to a size that can be opened.
const MOST_COLUMNS: usize = 50;
const MOST_LETTERS: usize = 400;
const ROW_HEIGHT: f64 = 16.0;
const GAP: f64 = 16.0;
const STRIPE: (u8, u8, u8) = (243, 243, 243);
const TYPED: Lettering = Lettering { monospaced: true, ..Lettering::PLAIN };

impl TablePlot {
    pub(crate) fn print(&self, title: &str) -> Sheet {
        let (all_rows, all_columns) = self.size();
        let (rows, columns) =
            (all_rows.min(MOST_ROWS), &self.columns[..all_columns.min(MOST_COLUMNS)]);
        let letters = |column: &Column| column.width.min(MOST_LETTERS);
        let room = |column: &Column| TYPED.width("0") * letters(column) as f64 + GAP;
        let width: f64 = columns.iter().map(room).sum();
        let notes: Vec<String> =
            [(rows, all_rows, "rows"), (columns.len(), all_columns, "columns")]
                .iter()
                .filter(|(shown, all, _)| shown < all)
                .map(|(shown, all, what)| format!("the first {shown} of {all} {what}"))
                .collect();
        let note = notes.join(", and ");
        let heading = Lettering { size: 15.0, bold: true, ..Lettering::PLAIN };
        let sheet_width =
            width.max(heading.width(&cut(title, MOST_LETTERS))).max(TYPED.width(&note));
        let top_of = |line: usize| FIGURE_TOP + line as f64 * ROW_HEIGHT;
        let mut sheet = Sheet::new(sheet_width + 2.0 * MARGIN, top_of(rows + 3) + MARGIN, title);
        for row in (1..rows).step_by(2) {
            sheet.fill([MARGIN, top_of(row + 2), width, ROW_HEIGHT], STRIPE);
        }
        for y in [0, 2, rows + 2].map(top_of) {
            sheet.line([[MARGIN, y], [MARGIN + width, y]], INK, 0.8, false);
        }
        let (faint, mut left) = (on_paper(Colour::Grey), MARGIN);
        for column in columns {
            let (x, plain) = match column.is_text() {
                true => (left + GAP / 2.0, TYPED),
                false => (left + room(column) - GAP / 2.0, Lettering { anchor: "end", ..TYPED }),
            };
            let mut write = |line: usize, text: &str, lettering: Lettering| {
                sheet.text(
                    [x, top_of(line) + ROW_HEIGHT / 2.0],
                    &cut(text, letters(column)),
                    lettering,
                );
            };
            let [name, unit] = column.headings();
            write(0, name, Lettering { bold: true, monospaced: false, size: 10.0, ..plain });
            write(1, unit, Lettering { colour: faint, ..plain });
            for row in 0..rows {
                match column.entry(row) {
                    Some(text) => write(row + 2, &text, plain),
                    None => write(row + 2, "-", Lettering { colour: faint, ..plain }),
                }
            }
            left += room(column);
        }
        sheet.text(
            [MARGIN, top_of(rows + 3)],
            &note,
            Lettering { colour: faint, ..Lettering::PLAIN },
        );
        sheet
    }
}
