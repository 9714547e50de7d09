//! The header of a track: each curve's name, unit and scale ends, in its colour.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use super::{put, width};
use crate::Theme;
use crate::conventions::shown_unit;
use crate::logs::LogLine;
use crate::table::truncated;

/// One header row: centred words, between the two ends of a scale if it has one.
pub(super) struct HeaderRow {
    /// Each word with its colour and, if it names a line, that line's index in the track.
    words: Vec<(String, Colour, Option<usize>)>,
    ends: Option<(String, String, Colour)>,
}

impl HeaderRow {
    fn words_width(&self) -> usize {
        self.words.iter().map(|(word, ..)| width(word) + 1).sum::<usize>().saturating_sub(1)
    }

    fn fits(&self, columns: usize) -> bool {
        self.words_width()
            + self.ends.as_ref().map_or(0, |(start, end, _)| width(start) + width(end) + 2)
            <= columns
    }

    pub(super) fn draw(
        &self,
        area: Rect,
        row: usize,
        focused: Option<usize>,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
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
        for (word, colour, line) in &self.words {
            let emphasis = if line.is_some() && *line == focused {
                Modifier::REVERSED
            } else {
                Modifier::empty()
            };
            put(buffer, area, column, row, word, theme.style(*colour).add_modifier(emphasis));
            column += width(word) + 1;
        }
    }
}

/// Returns a row for each line if the track is wide enough, or else names above their shared scale.
pub(super) fn rows(lines: &[LogLine], columns: usize) -> Vec<HeaderRow> {
    let on_scale = |line: &LogLine, words: &str, line_index| {
        let [start, end] =
            [line.ruler.scale.start, line.ruler.scale.end].map(|end| short_number(end, 4));
        let ends = line.has_scale().then_some((start, end, line.colour));
        HeaderRow { words: vec![(words.trim().to_owned(), line.colour, line_index)], ends }
    };
    let foremost_first: Vec<(usize, &LogLine)> = lines.iter().enumerate().rev().collect();
    let scale_of = |line: &LogLine| {
        line.has_scale().then(|| (line.ruler.scale, line.samples.curve.unit.clone()))
    };
    let mut rows = Vec::new();
    for group in foremost_first.chunk_by(|a, b| scale_of(a.1) == scale_of(b.1)) {
        let (first, unit) = (group[0].1, shown_unit(&group[0].1.samples.curve));
        let full_rows = group.iter().map(|&(line_index, line)| {
            on_scale(line, &format!("{} {unit}", line.samples.curve.name), Some(line_index))
        });
        let full_rows: Vec<HeaderRow> = full_rows.collect();
        if first.has_scale() && full_rows.iter().all(|row| row.fits(columns)) {
            rows.extend(full_rows);
            continue;
        }
        let scale = first.has_scale().then(|| on_scale(first, unit, None));
        let names = group.iter().map(|&(line_index, line)| {
            (truncated(line.short_name(columns), columns), line.colour, Some(line_index))
        });
        let overflow_unit =
            scale.iter().filter(|scale| !scale.fits(columns)).flat_map(|scale| scale.words.clone());
        let start = rows.len();
        for word in names.chain(overflow_unit) {
            match rows[start..].last_mut() {
                Some(row) if row.words_width() + 1 + width(&word.0) <= columns => {
                    row.words.push(word)
                }
                _ => rows.push(HeaderRow { words: vec![word], ends: None }),
            }
        }
        rows.extend(scale);
    }
    rows
}
