//! Which bytes of the trace headers hold a trace's position.

use std::collections::{HashMap, HashSet};

use super::Options;
use super::bytes::{Order, Slot, TraceHeader, binary, trace};
use super::framing::Framing;
use super::hints::{self, Hints};

type Pair = (Slot, Slot);

const fn pair(first: usize, second: usize) -> Pair {
    (Slot::word(first), Slot::word(second))
}

const LINES: Pair = pair(189, 193);
const USUAL_LINES: [Pair; 6] =
    [pair(9, 21), pair(221, 21), pair(5, 21), pair(17, 13), pair(17, 21), pair(17, 25)];
/// Field record and channel, which are line numbers only in a stack.
const STACK_LINES: Pair = pair(9, 13);
const STACKED: i16 = 4;
const OFFSET: Slot = Slot::word(37);
const CDP: Slot = Slot::word(21);
pub(super) const CDP_XY: Pair = pair(181, 185);
const SOURCE_XY: Pair = pair(73, 77);
/// Larger values are seldom line numbers.
const LARGEST_LINE: u32 = 1_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Slots {
    pub(super) inline: Option<Slot>,
    pub(super) crossline: Option<Slot>,
    pub(super) offset: Slot,
    pub(super) cdp: Option<Slot>,
    pub(super) x: Option<Slot>,
    pub(super) y: Option<Slot>,
}

/// What there is to judge by.
pub(super) struct Evidence<'a> {
    pub(super) head: &'a [u8],
    pub(super) framing: &'a Framing,
    /// Runs of neighbouring traces' headers, in the file's order.
    pub(super) headers: &'a [TraceHeader],
    pub(super) hints: &'a Hints,
    pub(super) options: &'a Options,
}

#[derive(PartialEq)]
enum Pattern {
    Grid,
    Line,
    Irregular,
}

impl Evidence<'_> {
    pub(super) fn slots(&self, warnings: &mut Vec<String>) -> Slots {
        let offset = self.offset(warnings);
        let lines = self.lines(offset);
        let options = self.options;
        if let Some((inline, crossline)) = lines
            && (options.inline.is_none() && inline != LINES.0
                || options.crossline.is_none() && crossline != LINES.1)
        {
            warnings.push(format!(
                "inlines are read from bytes {inline} and crosslines from {crossline}, not the standard 189 and 193; --inline-byte and --crossline-byte override this"
            ));
        }
        let xy = self.coordinates(lines, warnings);
        let cdp_is_line = lines.is_some_and(|lines| lines.0 == CDP || lines.1 == CDP);
        Slots {
            inline: options.inline.or(lines.map(|lines| lines.0)),
            crossline: options.crossline.or(lines.map(|lines| lines.1)),
            offset,
            cdp: (self.is_set(CDP) && !cdp_is_line).then_some(CDP),
            x: options.x.or(xy.map(|xy| xy.0)),
            y: options.y.or(xy.map(|xy| xy.1)),
        }
    }

    fn order(&self) -> Order {
        self.framing.order
    }

    fn values(&self, slot: Slot) -> impl Iterator<Item = i32> {
        self.headers.iter().map(move |header| slot.read(self.order(), header))
    }

    fn is_set(&self, slot: Slot) -> bool {
        self.values(slot).any(|value| value != 0)
    }

    fn hinted(&self, first: &[&str], second: &[&str]) -> Vec<Pair> {
        let seconds = self.hints.slots(second);
        let pairs =
            self.hints.slots(first).into_iter().flat_map(|a| seconds.iter().map(move |&b| (a, b)));
        pairs.filter(|(a, b)| a.byte != b.byte).collect()
    }

    fn offset(&self, warnings: &mut Vec<String>) -> Slot {
        if self.options.offset.is_some() || self.is_set(OFFSET) {
            return self.options.offset.unwrap_or(OFFSET);
        }
        // The number beside the word may belong to another field on the same card.
        let taken = [hints::INLINE, hints::CROSSLINE, hints::X, hints::Y]
            .map(|names| self.hints.slots(names).first().copied());
        let named = self.hints.slots(hints::OFFSET).first().copied();
        let found = named.filter(|&slot| self.is_set(slot) && !taken.contains(&Some(slot)));
        warnings.extend(found.map(|slot| {
            format!("offsets are read from bytes {slot}, as the text header says; --offset-byte overrides this")
        }));
        found.unwrap_or(OFFSET)
    }

    fn lines(&self, offset: Slot) -> Option<Pair> {
        let Options { inline, crossline, .. } = *self.options;
        let overridden = |pair: Pair| (inline.unwrap_or(pair.0), crossline.unwrap_or(pair.1));
        let standard = overridden(LINES);
        let is_reassigned =
            self.framing.revision == 0 && self.hints.reassigns(LINES.0, hints::INLINE);
        let is_small = |pair: Pair| {
            self.values(pair.0)
                .chain(self.values(pair.1))
                .all(|value| value.unsigned_abs() < LARGEST_LINE)
        };
        let pattern = self.pattern(standard);
        if inline.and(crossline).is_some() || pattern == Pattern::Grid && is_small(standard) {
            return Some(standard);
        }
        let hinted: Vec<Pair> =
            self.hinted(hints::INLINE, hints::CROSSLINE).into_iter().map(overridden).collect();
        let is_grid = |pair: &Pair| self.pattern(*pair) == Pattern::Grid;
        if let Some(pair) = hinted.iter().copied().find(is_grid) {
            return Some(pair);
        }
        if pattern == Pattern::Line && !is_reassigned && is_small(standard) {
            return Some(standard);
        }
        let is_stack = self.order().i16(self.head, binary::SORTING) == STACKED;
        let has_other_xy =
            self.is_set(SOURCE_XY.0) && !self.values(SOURCE_XY.0).eq(self.values(CDP_XY.0));
        let usual = USUAL_LINES
            .into_iter()
            .chain(is_stack.then_some(STACK_LINES))
            .chain(has_other_xy.then_some(CDP_XY));
        let is_plausible = (self.is_set(standard.0) || self.is_set(standard.1))
            && !is_reassigned
            && (self.framing.revision > 0 || is_small(standard) || pattern == Pattern::Grid);
        usual
            .map(overridden)
            .find(|&pair| is_grid(&pair) && is_small(pair) && !self.is_shot_order(pair, offset))
            .or(is_plausible.then_some(standard))
            .or_else(|| {
                let mut set =
                    hinted.into_iter().filter(|pair| self.is_set(pair.0) && self.is_set(pair.1));
                set.find(|&pair| self.pattern(pair) == Pattern::Line)
            })
    }

    /// In a grid one number mostly steps evenly while the other waits, and then starts over.
    fn pattern(&self, (a, b): Pair) -> Pattern {
        let mut bins: Vec<[i64; 2]> =
            self.values(a).zip(self.values(b)).map(|(a, b)| [a.into(), b.into()]).collect();
        bins.dedup();
        let mut steps: HashMap<(usize, u64), usize> = HashMap::new();
        for moved in bins.windows(2) {
            match [0, 1].map(|key| moved[1][key].abs_diff(moved[0][key])) {
                [step, 0] => *steps.entry((0, step)).or_default() += 1,
                [0, step] => *steps.entry((1, step)).or_default() += 1,
                _ => {}
            }
        }
        let commonest = steps.into_iter().max_by_key(|&(step, count)| (count, step));
        let Some(((fast, _), _)) = commonest.filter(|(_, count)| 2 * count + 1 >= bins.len())
        else {
            return Pattern::Irregular;
        };
        let lines: HashSet<i64> = bins.iter().map(|bin| bin[1 - fast]).collect();
        let runs_on =
            bins.is_sorted_by_key(|bin| bin[fast]) || bins.is_sorted_by_key(|bin| -bin[fast]);
        match (lines.len(), runs_on) {
            (1, _) => Pattern::Line,
            (_, true) => Pattern::Irregular,
            (_, false) => Pattern::Grid,
        }
    }

    /// The shots and CDPs of a 2D line also make a grid, but with a new offset at each step.
    fn is_shot_order(&self, (a, b): Pair, offset: Slot) -> bool {
        let traces: Vec<_> = self.values(a).zip(self.values(b)).zip(self.values(offset)).collect();
        let both_move =
            traces.windows(2).filter(|two| two[0].0 != two[1].0 && two[0].1 != two[1].1);
        2 * both_move.count() > traces.len()
    }

    fn coordinates(&self, lines: Option<Pair>, warnings: &mut Vec<String>) -> Option<Pair> {
        let is_free = |slot: Slot| lines.is_none_or(|lines| lines.0 != slot && lines.1 != slot);
        let is_usable =
            |xy: &Pair| (self.is_set(xy.0) || self.is_set(xy.1)) && is_free(xy.0) && is_free(xy.1);
        let is_on_map = |xy: &Pair| {
            let mut points =
                self.values(xy.0).zip(self.values(xy.1)).filter(|&point| point != (0, 0));
            points.all(|(x, y)| x.unsigned_abs().min(y.unsigned_abs()) >= 10_000)
        };
        let hinted = self.hinted(hints::X, hints::Y);
        // Revision 0 leaves bytes 181-240 to the writer.
        let is_standard = self.framing.revision > 0
            || lines == Some(LINES)
            || hinted.contains(&CDP_XY)
            || self.values(CDP_XY.0).eq(self.values(SOURCE_XY.0))
            || is_on_map(&CDP_XY) && !self.hints.reassigns(CDP_XY.0, hints::X);
        let found = (is_standard.then_some(CDP_XY).filter(is_usable))
            .or_else(|| hinted.into_iter().find(|xy| is_usable(xy) && is_on_map(xy)))
            .or(Some(SOURCE_XY).filter(is_usable));
        let Some((x, y)) = found else { return (self.framing.revision == 2).then_some(CDP_XY) };
        if (x, y) != CDP_XY && self.options.x.and(self.options.y).is_none() {
            warnings.push(format!(
                "coordinates are read from bytes {x} and {y}, not the standard 181 and 185; --x-byte and --y-byte override this"
            ));
        }
        let units =
            self.headers.first().map(|header| self.order().i16(header, trace::COORDINATE_UNITS));
        if let Some(code @ 2..=4) = units {
            let unit =
                ["seconds of arc", "degrees", "degrees, minutes and seconds"][code as usize - 2];
            warnings.push(format!("the coordinates are marked as {unit}, not lengths"));
        }
        found
    }
}
