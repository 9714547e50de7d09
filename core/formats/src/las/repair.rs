//! Repairs rows with too few or too many cells, where the line shows the column of each value.

use super::cells::{Delimiter, end_in};
use super::{nulls, number};

pub(super) const SPLIT_AT_SIGNS: &str = "values that run together were split at the minus sign";

pub(super) struct RowRepairer {
    width: usize,
    /// Each fixed-width column's end, in bytes, and its decimals. `None` unless all full rows
    /// agree.
    fields: Option<Vec<(usize, Option<usize>)>>,
}

impl RowRepairer {
    pub(super) fn new(sample: &[&str], width: usize) -> Self {
        let mut layouts = sample.iter().filter_map(|line| {
            let cells = Delimiter::Blanks.split(line, width);
            let fields = cells.iter().map(|cell| (end_in(line, cell), decimals(cell)));
            (cells.len() == width).then(|| fields.collect::<Vec<_>>())
        });
        let fields = layouts
            .next()
            .filter(|first| layouts.all(|other| other.iter().zip(first).all(|(a, b)| a.0 == b.0)));
        Self { width, fields }
    }

    /// Returns the repaired cells and a description of the repair, or `None` if no repair fits.
    pub(super) fn repair<'a>(
        &self,
        line: &'a str,
        cells: &[&'a str],
    ) -> Option<(Vec<&'a str>, &'static str)> {
        let is_full = |cells: &Vec<&str>| cells.len() == self.width;
        if cells.len() > self.width {
            return Some((self.joined(line, cells), "words were joined into one value"))
                .filter(|(cells, _)| is_full(cells));
        }
        let by_tabs = || Some(Delimiter::TAB.split(line, self.width)).filter(is_full);
        Some((split_at_signs(cells), SPLIT_AT_SIGNS))
            .filter(|(cells, _)| is_full(cells))
            .or_else(|| {
                Some((self.by_fixed_width(line)?, "values were told apart by column width"))
            })
            .or_else(|| Some((by_tabs()?, "nothing between two tabs was taken as missing")))
    }

    /// Cuts the line into fixed-width columns. A short line is refused: it may lack any field.
    fn by_fixed_width<'a>(&self, line: &'a str) -> Option<Vec<&'a str>> {
        let (line, fields) = (line.trim_end(), self.fields.as_ref()?);
        if line.len() != fields.last()?.0 {
            return None;
        }
        let mut start = 0;
        let cut = |&(end, expected): &(usize, Option<usize>)| {
            let cell = line.get(start..end)?.trim_start();
            start = end;
            let ends_at_blank = line.as_bytes().get(end).is_none_or(|&next| next == b' ');
            let fits =
                number::lenient(cell).is_some() && (ends_at_blank || decimals(cell) == expected);
            (fits || nulls::is_marker(cell)).then_some(cell)
        };
        fields.iter().map(cut).collect()
    }

    /// Joins a date to its time, and the words of a last column that follows only numbers.
    fn joined<'a>(&self, line: &'a str, cells: &[&'a str]) -> Vec<&'a str> {
        let span = |from: &str, to: &str| &line[end_in(line, from) - from.len()..end_in(line, to)];
        let mut joined: Vec<&str> = Vec::new();
        for &cell in cells {
            match joined.last_mut() {
                Some(last) if continues_date(last, cell) => *last = span(last, cell),
                _ => joined.push(cell),
            }
        }
        if let Some((numbers, [first, .., last])) = joined.split_at_checked(self.width - 1)
            && numbers.iter().all(|cell| number::lenient(cell).is_some())
            && first.starts_with(char::is_alphabetic)
            && !nulls::is_marker(first)
        {
            return [numbers, &[span(first, last)]].concat();
        }
        joined
    }
}

fn continues_date(first: &str, second: &str) -> bool {
    let is_time = |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(':');
    let is_date = |text: &str| {
        !text.contains(':')
            && text.matches(['-', '/', '.']).count() == 2
            && number::lenient(text).is_none()
    };
    match ["AM", "PM"].contains(&second) {
        true => is_time(first) && !first.ends_with('M'),
        false => {
            is_date(first) && is_time(second)
                || is_time(first) && !first.contains(' ') && is_date(second)
        }
    }
}

/// Counts the characters after the decimal mark. Returns `None` if there is no mark.
pub(super) fn decimals(cell: &str) -> Option<usize> {
    cell.rfind(['.', ',']).map(|mark| cell.len() - mark - 1)
}

/// Splits `7.25-999.25` into two cells. Each part needs a decimal point, so that dates stay whole.
pub(super) fn split_at_signs<'a>(cells: &[&'a str]) -> Vec<&'a str> {
    let mut split = Vec::new();
    for &cell in cells {
        let (before, mut start) = (split.len(), 0);
        for (sign, _) in cell.match_indices('-') {
            if cell[..sign].ends_with(|c: char| c.is_ascii_digit() || c == '.') {
                split.push(&cell[start..sign]);
                start = sign;
            }
        }
        split.push(&cell[start..]);
        if !split[before..].iter().all(|part| part.contains('.') && number::strict(part).is_some())
        {
            split.truncate(before);
            split.push(cell);
        }
    }
    split
}
