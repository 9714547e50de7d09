//! What the text header says about the trace headers.

use super::bytes::Slot;

pub(super) const INLINE: &[&str] =
    &["INLINE", "IN-LINE", "IN LINE", "ILINE", "INL", "IL", "LINE", "SUBLINE"];
pub(super) const CROSSLINE: &[&str] =
    &["CROSSLINE", "CROSS-LINE", "CROSS LINE", "XLINE", "X-LINE", "CRL", "XL"];
pub(super) const OFFSET: &[&str] = &["OFFSET", "ANGLE"];
pub(super) const X: &[&str] = &["X", "CDPX", "CMPX", "EASTING"];
pub(super) const Y: &[&str] = &["Y", "CDPY", "CMPY", "NORTHING"];

/// The text header's lines in capitals, without their card numbers.
pub(super) struct Hints {
    pub(super) lines: Vec<String>,
}

impl Hints {
    pub(super) fn new(lines: &[String]) -> Self {
        let body = |line: &String| {
            let is_label = |label: &str| {
                label.starts_with(['C', 'c']) && label[1..].trim().parse::<u8>().is_ok()
            };
            let labelled = line.split_at_checked(3).filter(|(label, _)| is_label(label));
            labelled.map_or(line.as_str(), |(_, body)| body).to_ascii_uppercase()
        };
        Self { lines: lines.iter().map(body).collect() }
    }

    /// The fields named next to any of these words, likeliest first. The values must judge them.
    pub(super) fn slots(&self, names: &[&str]) -> Vec<Slot> {
        let (mut after, mut before) = (Vec::new(), Vec::new());
        for name in names {
            for line in &self.lines {
                let slots = slots_in(line);
                for at in word_positions(line, name) {
                    after.extend(slots.iter().find(|(byte, _)| *byte > at).map(|found| found.1));
                    before.extend(slots.iter().rfind(|(byte, _)| *byte < at).map(|found| found.1));
                }
            }
        }
        after.append(&mut before);
        after.truncate(4);
        after
    }

    /// Whether the text speaks of this byte, but as something other than `names`.
    pub(super) fn reassigns(&self, slot: Slot, names: &[&str]) -> bool {
        let is_it = |other: &Slot| other.byte == slot.byte;
        self.lines.iter().any(|line| slots_in(line).iter().any(|(_, other)| is_it(other)))
            && !self.slots(names).iter().any(is_it)
    }
}

/// Where a word stands by itself, or with a plural's S.
pub(super) fn word_positions<'a>(line: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    line.match_indices(word).map(|(at, _)| at).filter(move |&at| {
        let rest = &line[at + word.len()..];
        !line[..at].ends_with(is_letter)
            && !rest.strip_prefix('S').unwrap_or(rest).starts_with(is_letter)
    })
}

/// The byte positions in a line: ranges such as `9-12`, and any odd number where bytes are spoken of.
fn slots_in(line: &str) -> Vec<(usize, Slot)> {
    let mut numbers: Vec<(usize, usize, usize)> = Vec::new();
    for (at, byte) in line.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_digit()) {
        let digit = usize::from(byte - b'0');
        match numbers.last_mut() {
            Some((_, end, value)) if *end == at => {
                (*end, *value) = (at + 1, value.saturating_mul(10).saturating_add(digit));
            }
            _ => numbers.push((at, at + 1, digit)),
        }
    }
    let slot = |(index, &(at, end, first)): (usize, &(usize, usize, usize))| {
        let last = numbers.get(index + 1).filter(|next| line[end..next.0].trim() == "-");
        let width = match last.and_then(|last| last.2.checked_sub(first)) {
            Some(1) => 2,
            Some(3) => 4,
            _ if line.contains("BYTE") && !line[end..].starts_with('D') => 4,
            _ => return None,
        };
        Slot::new(first, width).filter(|_| first % 2 == 1).map(|slot| (at, slot))
    };
    numbers.iter().enumerate().filter_map(slot).collect()
}
