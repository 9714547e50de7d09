//! The header of a track: each curve's name, unit and scale ends, in its colour.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use super::{put, width};
use crate::Theme;
use crate::conventions::shown_unit;
use crate::logs::LogLine;

/// One row: words in the middle, between the two ends of a scale if it has them.
pub(super) struct HeaderRow {
    words: Vec<(String, Colour)>,
    ends: Option<(String, String, Colour)>,
}

impl HeaderRow {
    fn words_width(&self) -> usize {
        self.words.iter().map(|(word, _)| width(word) + 1).sum::<usize>().saturating_sub(1)
    }

    fn fits(&self, columns: usize) -> bool {
        self.words_width()
            + self.ends.as_ref().map_or(0, |(start, end, _)| width(start) + width(end) + 2)
            <= columns
    }

    pub(super) fn draw(&self, area: Rect, row: usize, buffer: &mut Buffer, theme: &Theme) {
        let columns = usize::from(area.width);
        let mut column = columns.saturating_sub(self.words_width()) / 2;
        if let Some((start, end, colour)) = &self.ends {
            let end_column = columns.saturating_sub(width(end));
            if end_column <= width(start) {
                return;
            }
            put(buffer, area, 0, row, start, theme.style(*colour));
            put(buffer, area, end_column, row, end, theme.style(*colour));
            if !self.fits(columns) {
                return;
            }
            column = column.clamp(width(start) + 1, end_column - 1 - self.words_width());
        }
        for (word, colour) in &self.words {
            put(buffer, area, column, row, word, theme.style(*colour));
            column += width(word) + 1;
        }
    }
}

/// A row for each line where the track is wide enough; otherwise names, over the scale they share.
pub(super) fn rows(lines: &[LogLine], columns: usize) -> Vec<HeaderRow> {
    let on_scale = |line: &LogLine, words: String| {
        let ends = (
            short_number(line.ruler.scale.start, 4),
            short_number(line.ruler.scale.end, 4),
            line.colour,
        );
        HeaderRow { words: vec![(words.trim().to_owned(), line.colour)], ends: Some(ends) }
    };
    let foremost_first: Vec<&LogLine> = lines.iter().rev().collect();
    let mut rows = Vec::new();
    for group in foremost_first
        .chunk_by(|a, b| a.ruler.scale == b.ruler.scale && a.curve.unit == b.curve.unit)
    {
        let whole = group
            .iter()
            .map(|line| on_scale(line, format!("{} {}", line.curve.name, shown_unit(&line.curve))));
        let whole: Vec<HeaderRow> = whole.collect();
        if whole.iter().all(|row| row.fits(columns)) {
            rows.extend(whole);
            continue;
        }
        let scale = on_scale(group[0], shown_unit(&group[0].curve).to_owned());
        let names = group.iter().map(|line| (line.curve.name.clone(), line.colour));
        let homeless_unit = scale.words.iter().filter(|_| !scale.fits(columns)).cloned();
        let first = rows.len();
        for word in names.chain(homeless_unit) {
            match rows[first..].last_mut() {
                Some(row) if row.words_width() + 1 + width(&word.0) <= columns => {
                    row.words.push(word)
                }
                _ => rows.push(HeaderRow { words: vec![word], ends: None }),
            }
        }
        rows.push(scale);
    }
    rows
}
