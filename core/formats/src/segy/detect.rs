//! Which bytes of the trace headers hold a trace's position.

mod coordinates;

use std::collections::{HashMap, HashSet};

use super::Options;
use super::bytes::{Order, Slot, TraceHeader, binary};
use super::framing::Framing;
use super::hints::{Hints, Role};

pub(super) type Pair = (Slot, Slot);

const fn pair(first: usize, second: usize) -> Pair {
    (Slot::word(first), Slot::word(second))
}

pub(super) const LINES: Pair = pair(189, 193);
const USUAL_LINES: [Pair; 6] =
    [pair(9, 21), pair(221, 21), pair(5, 21), pair(17, 13), pair(17, 21), pair(17, 25)];
/// Field record and channel, which are line numbers only in a stack.
const STACK_LINES: Pair = pair(9, 13);
const STACKED: i16 = 4;
pub(super) const OFFSET: Slot = Slot::word(37);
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

impl Slots {
    /// Whether any of them lies over the two-byte field that starts at `byte`.
    pub(super) fn cover(&self, byte: usize) -> bool {
        let all = [self.inline, self.crossline, Some(self.offset), self.x, self.y];
        all.into_iter().flatten().any(|slot| slot.covers(byte))
    }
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
        let (lines, options) = (self.lines(offset), self.options);
        warnings.extend(lines.and_then(|lines| self.doubt_of_lines(lines, offset)));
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

    fn are_same(&self, one: Pair, other: Pair) -> bool {
        self.values(one.0).eq(self.values(other.0)) && self.values(one.1).eq(self.values(other.1))
    }

    fn is_small(&self, (a, b): Pair) -> bool {
        self.values(a).chain(self.values(b)).all(|value| value.unsigned_abs() < LARGEST_LINE)
    }

    /// The bytes that the text names for two fields, likeliest first, and whether it is plain about both.
    fn stated(&self, first: Role, second: Role) -> Vec<(Pair, bool)> {
        let mut pairs = Vec::new();
        for a in self.hints.of(first) {
            let others = self.hints.of(second).filter(|b| a.slot.byte != b.slot.byte);
            pairs.extend(others.map(|b| ((a.slot, b.slot), a.is_plain && b.is_plain)));
        }
        // The two fields of a pair are mostly neighbours, which tells apart several pairs of them.
        pairs.sort_by_key(|&((a, b), is_plain)| (!is_plain, a.byte.abs_diff(b.byte) != 4));
        pairs
    }

    fn offset(&self, warnings: &mut Vec<String>) -> Slot {
        if self.options.offset.is_some() || self.is_set(OFFSET) {
            return self.options.offset.unwrap_or(OFFSET);
        }
        // The number beside the word may belong to another field on the same card.
        let first = |role| self.hints.of(role).next().map(|statement| statement.slot);
        let taken = [Role::Inline, Role::Crossline, Role::X, Role::Y].map(first);
        let named = first(Role::Offset);
        let found = named.filter(|&slot| self.is_set(slot) && !taken.contains(&Some(slot)));
        warnings.extend(found.map(|slot| {
            format!("offsets are read from bytes {slot}, as the text header says; --offset-byte overrides this")
        }));
        found.unwrap_or(OFFSET)
    }

    /// The first line numbers that the text names and whose values form a grid, and whether it is plain about them.
    fn stated_grid(&self, offset: Slot) -> Option<(Pair, bool)> {
        let stated = self.stated(Role::Inline, Role::Crossline).into_iter();
        stated.map(|(pair, is_plain)| (self.overridden(pair), is_plain)).find(
            |&(pair, is_plain)| {
                self.pattern(pair) == Pattern::Grid
                    && (is_plain || self.is_small(pair) && !self.is_shot_order(pair, offset))
            },
        )
    }

    fn overridden(&self, (inline, crossline): Pair) -> Pair {
        (self.options.inline.unwrap_or(inline), self.options.crossline.unwrap_or(crossline))
    }

    fn lines(&self, offset: Slot) -> Option<Pair> {
        let standard = self.overridden(LINES);
        if self.options.inline.and(self.options.crossline).is_some() {
            return Some(standard);
        }
        let (pattern, is_small) = (self.pattern(standard), self.is_small(standard));
        let is_reassigned = self.hints.reassigns(LINES.0, Role::Inline);
        let stated = self.stated_grid(offset);
        // Some writers have the line numbers and the coordinates in each other's bytes.
        let is_swapped = standard == LINES
            && self.are_coordinates(LINES)
            && self.pattern(CDP_XY) != Pattern::Irregular
            && self.is_small(CDP_XY)
            && !self.are_coordinates(CDP_XY);
        let is_overruled = is_swapped
            || stated.is_some_and(|(pair, is_plain)| {
                is_plain && is_reassigned && !self.are_coordinates(pair)
            });
        if pattern == Pattern::Grid && is_small && !is_overruled {
            return Some(standard);
        }
        if let Some((pair, _)) = stated.filter(|&(pair, _)| !is_swapped || pair != LINES) {
            return Some(pair);
        }
        if is_swapped {
            return Some(CDP_XY);
        }
        // Revision 0 leaves these bytes to the writer.
        let is_free = self.framing.revision == 0 && is_reassigned;
        if pattern == Pattern::Line && !is_free && is_small {
            return Some(standard);
        }
        let is_stack = self.order().i16(self.head, binary::SORTING) == STACKED;
        let has_other_xy = self.other_coordinates().any(|xy| !self.are_same(xy, CDP_XY))
            && !self.are_coordinates(CDP_XY)
            || self.is_set(SOURCE_XY.0) && !self.values(SOURCE_XY.0).eq(self.values(CDP_XY.0));
        let usual = USUAL_LINES
            .into_iter()
            .chain(is_stack.then_some(STACK_LINES))
            .chain(has_other_xy.then_some(CDP_XY));
        let is_grid = |&pair: &Pair| {
            self.pattern(pair) == Pattern::Grid
                && self.is_small(pair)
                && !self.is_shot_order(pair, offset)
        };
        let is_plausible = (self.is_set(standard.0) || self.is_set(standard.1))
            && !is_free
            && (self.framing.revision > 0 || is_small || pattern == Pattern::Grid);
        let stated_line = || {
            let plain = self
                .stated(Role::Inline, Role::Crossline)
                .into_iter()
                .filter(|(_, is_plain)| *is_plain);
            plain.map(|(pair, _)| self.overridden(pair)).find(|&pair| {
                self.is_set(pair.0) && self.is_set(pair.1) && self.pattern(pair) == Pattern::Line
            })
        };
        (usual.map(|pair| self.overridden(pair)).find(is_grid))
            .or_else(|| stated_line().filter(|_| is_reassigned))
            .or(is_plausible.then_some(standard))
            .or_else(stated_line)
    }

    /// A warning where line numbers that the user did not place are away from the standard's bytes, or the text's.
    fn doubt_of_lines(&self, lines @ (inline, crossline): Pair, offset: Slot) -> Option<String> {
        let stated = self.stated(Role::Inline, Role::Crossline);
        let is_stated = stated.iter().any(|&(pair, _)| self.are_same(pair, lines));
        if lines != self.overridden(LINES) {
            let reason = match stated.iter().any(|&(pair, _)| pair == lines) {
                true => "as the text header says",
                false => "not the standard 189 and 193",
            };
            return Some(format!(
                "inlines are read from bytes {inline} and crosslines from {crossline}, {reason}; --inline-byte and --crossline-byte override this"
            ));
        }
        let is_given = self.options.inline.or(self.options.crossline).is_some();
        let (other @ (inline, crossline), is_plain) =
            self.stated_grid(offset).filter(|_| !is_stated && !is_given)?;
        (is_plain && !self.are_coordinates(other)).then(|| format!(
            "line numbers are read from the standard bytes 189 and 193, but the text header names bytes {inline} and {crossline}, which hold others; --inline-byte {} --crossline-byte {} reads those",
            inline.flag(),
            crossline.flag()
        ))
    }

    fn pattern(&self, pair: Pair) -> Pattern {
        self.stepping(pair).0
    }

    /// The pattern, and its commonest step. In a grid one number mostly steps evenly while the other
    /// waits, and then starts over.
    fn stepping(&self, (a, b): Pair) -> (Pattern, u64) {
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
        let Some(((fast, step), _)) = commonest.filter(|(_, count)| 2 * count + 1 >= bins.len())
        else {
            return (Pattern::Irregular, 0);
        };
        let lines: HashSet<i64> = bins.iter().map(|bin| bin[1 - fast]).collect();
        let runs_on =
            bins.is_sorted_by_key(|bin| bin[fast]) || bins.is_sorted_by_key(|bin| -bin[fast]);
        match (lines.len(), runs_on) {
            (1, _) => (Pattern::Line, step),
            (_, true) => (Pattern::Irregular, step),
            (_, false) => (Pattern::Grid, step),
        }
    }

    /// The shots and CDPs of a 2D line also make a grid, but with a new offset at each step.
    fn is_shot_order(&self, (a, b): Pair, offset: Slot) -> bool {
        let traces: Vec<_> = self.values(a).zip(self.values(b)).zip(self.values(offset)).collect();
        let both_move =
            traces.windows(2).filter(|two| two[0].0 != two[1].0 && two[0].1 != two[1].1);
        2 * both_move.count() > traces.len()
    }
}
