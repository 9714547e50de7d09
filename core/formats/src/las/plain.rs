//! The fast path, for data with one row on each line and plain numbers separated by blanks.

use memchr::memchr;

use super::lines::count_line_ends;
use super::number;

/// Returns the columns, with `null` as NaN except in the index, or `None` if any line is irregular.
pub(super) fn read(bytes: &[u8], width: usize, null: Option<f64>) -> Option<Vec<Vec<f64>>> {
    // A value takes at least two bytes, so the file's size bounds the allocation.
    let rows = count_line_ends(bytes).min(bytes.len() / (2 * width)) + 1;
    let mut columns: Vec<Vec<f64>> = (0..width).map(|_| Vec::with_capacity(rows)).collect();
    let (index, others) = columns.split_first_mut()?;
    let null = null.unwrap_or(f64::NAN);
    let mut at = 0;
    loop {
        at = after_blanks(bytes, at);
        match bytes.get(at) {
            None => return Some(columns),
            Some(b'\n') => at += 1,
            Some(b'#') => at = memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |end| at + end),
            Some(_) => {
                let (value, mut end) = number::scan(bytes, at)?;
                index.push(value);
                for column in others.iter_mut() {
                    let start = after_blanks(bytes, end);
                    if start == end {
                        return None;
                    }
                    let value;
                    (value, end) = number::scan(bytes, start)?;
                    column.push(if value == null { f64::NAN } else { value });
                }
                at = after_blanks(bytes, end);
                if bytes.get(at).is_some_and(|&byte| byte != b'\n') {
                    return None;
                }
            }
        }
    }
}

#[inline(always)]
fn after_blanks(bytes: &[u8], mut at: usize) -> usize {
    while let Some(b' ' | b'\t' | b'\r') = bytes.get(at) {
        at += 1;
    }
    at
}
