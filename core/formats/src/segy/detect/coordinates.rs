//! Which bytes of the trace headers hold the easting and northing.

use sondeo_model::seismic::{Numbering, Steps, Survey};

use super::{CDP_XY, Evidence, LINES, Pair, Pattern, SOURCE_XY, pair};
use crate::segy::bytes::{Encoding, trace};
use crate::segy::hints::Role;

const RECEIVER_XY: Pair = pair(81, 85);
/// Line numbers seldom both reach this, and coordinates on a map grid seldom fall short of it.
const LEAST_ON_MAP: f64 = 10_000.0;
/// From one trace to the next, line numbers step by less than this, and stored coordinates by more.
const LEAST_BIN: u64 = 5;

impl Evidence<'_> {
    /// The eastings and northings in these bytes, scaled.
    pub(in crate::segy) fn positions(&self, (x, y): Pair) -> impl Iterator<Item = [f64; 2]> {
        let order = self.order();
        self.headers.iter().map(move |header| {
            let scalar = order.i16(header, trace::COORDINATE_SCALAR);
            [x, y].map(|slot| slot.coordinate(order, header, scalar))
        })
    }

    /// The two numbers as stored, of the traces that have either.
    fn stored(&self, (x, y): Pair) -> impl Iterator<Item = [f64; 2]> {
        let order = self.order();
        let all = self
            .headers
            .iter()
            .map(move |header| [x, y].map(|slot| slot.coordinate(order, header, 1)));
        all.filter(|point| *point != [0.0; 2])
    }

    fn is_on_map(&self, xy: Pair) -> bool {
        self.stored(xy).next().is_some()
            && self.stored(xy).all(|[x, y]| x.abs().min(y.abs()) >= LEAST_ON_MAP)
    }

    /// Whether the values have the size and the steps of map coordinates.
    pub(super) fn are_coordinates(&self, xy: Pair) -> bool {
        self.is_on_map(xy) && !self.steps_like_lines(xy)
    }

    fn steps_like_lines(&self, pair: Pair) -> bool {
        matches!(self.stepping(pair), (Pattern::Grid | Pattern::Line, ..LEAST_BIN))
    }

    /// The other bytes that hold map coordinates, where those of the standard may not.
    pub(super) fn other_coordinates(&self) -> impl Iterator<Item = Pair> {
        [SOURCE_XY, RECEIVER_XY, LINES].into_iter().filter(|&xy| self.are_coordinates(xy))
    }

    /// Whether the positions lie on a regular grid of these line numbers.
    fn fit_lines(&self, xy: Pair, (inline, crossline): Pair) -> bool {
        let bins = self.values(inline).zip(self.values(crossline)).map(<[i32; 2]>::from);
        let known: Vec<_> = bins.zip(self.positions(xy)).collect();
        let lines = [0, 1].map(|axis| Steps::covering(known.iter().map(|(bin, _)| bin[axis])));
        Survey::new(lines, Numbering::Crossline, &known).moves().is_some()
    }

    /// The fields as floats where the text says so and their values agree, and otherwise as integers.
    fn decoded(&self, (x, y): Pair) -> Pair {
        let holding = |encoding| (x.holding(encoding), y.holding(encoding));
        let floats = match [x.encoding, y.encoding] {
            [Encoding::Integer, Encoding::Integer] => return (x, y),
            stated if stated.contains(&Encoding::Ieee) => [Encoding::Ieee, Encoding::Ibm],
            _ => [Encoding::Ibm, Encoding::Ieee],
        };
        let is_plausible = |xy: &Pair| {
            self.stored(*xy)
                .flatten()
                .all(|value| value == 0.0 || (1.0..1e8).contains(&value.abs()))
        };
        floats.into_iter().map(holding).find(is_plausible).unwrap_or(holding(Encoding::Integer))
    }

    pub(super) fn coordinates(
        &self,
        lines: Option<Pair>,
        warnings: &mut Vec<String>,
    ) -> Option<Pair> {
        if let given @ Some(_) = self.options.x.zip(self.options.y) {
            return given;
        }
        let repeats_lines = |xy: Pair| {
            lines.is_some_and(|(a, b)| self.are_same(xy, (a, b)) || self.are_same(xy, (b, a)))
        };
        let is_usable = |&xy: &Pair| {
            let is_taken = |(a, b): Pair| {
                [a.byte, b.byte].iter().any(|byte| [xy.0.byte, xy.1.byte].contains(byte))
            };
            self.stored(xy).next().is_some() && !lines.is_some_and(is_taken) && !repeats_lines(xy)
        };
        let fits = |xy: Pair| lines.is_some_and(|lines| self.fit_lines(xy, lines));
        let mut stated = self.stated(Role::X, Role::Y);
        stated.iter_mut().for_each(|(xy, _)| *xy = self.decoded(*xy));
        stated.retain(|(xy, _)| is_usable(xy));
        let is_stated = |bytes: Pair| stated.iter().any(|(xy, _)| *xy == bytes);
        // Of stale statements and true ones, only the true place the bins on a grid.
        let on_map = || stated.iter().filter(|(xy, _)| self.is_on_map(*xy));
        let named = on_map().find(|(xy, _)| fits(*xy)).or(on_map().next()).copied();
        let other = self.other_coordinates().find(is_usable);

        let is_reassigned = self.hints.reassigns(CDP_XY.0, Role::X);
        let is_overruled = match named {
            _ if is_stated(CDP_XY) && self.are_coordinates(CDP_XY) => false,
            // The text may put floats in the standard bytes.
            Some((xy, _)) if xy.0.byte == CDP_XY.0.byte => xy != CDP_XY,
            Some((xy, true)) if fits(xy) || !fits(CDP_XY) => {
                !self.are_coordinates(CDP_XY) || fits(xy) && (is_reassigned || !fits(CDP_XY))
            }
            _ => other.is_some() && self.steps_like_lines(CDP_XY),
        };
        // Revision 0 leaves bytes 181-240 to the writer.
        let is_standard = self.framing.revision > 0
            || lines == Some(LINES)
            || is_stated(CDP_XY)
            || self.values(CDP_XY.0).eq(self.values(SOURCE_XY.0))
            || self.is_on_map(CDP_XY) && !is_reassigned;
        let on_local_grid =
            || stated.iter().map(|(xy, _)| *xy).find(|&xy| fits(xy) && !self.steps_like_lines(xy));
        let found = Some(CDP_XY)
            .filter(|xy| is_standard && !is_overruled && is_usable(xy))
            .or(named.map(|(xy, _)| xy))
            .or(other.filter(|&xy| xy == SOURCE_XY || fits(xy)))
            .or_else(on_local_grid)
            .or(Some(SOURCE_XY).filter(is_usable));

        let flags = "--x-byte and --y-byte override this";
        match (found, named) {
            (Some(CDP_XY), Some(((x, y), true)))
                if !is_stated(CDP_XY) && fits((x, y)) && self.lie_apart(CDP_XY, (x, y)) =>
            {
                warnings.push(format!(
                    "coordinates are read from the standard bytes 181 and 185, but the text header names bytes {x} and {y}, which hold others; --x-byte {} --y-byte {} reads those",
                    x.flag(),
                    y.flag()
                ));
            }
            (Some(CDP_XY), _) => {}
            (Some((x, y)), _) if is_stated((x, y)) => warnings.push(format!(
                "coordinates are read from bytes {x} and {y}, as the text header says; {flags}"
            )),
            (Some((x, y)), _) => warnings.push(format!(
                "coordinates are read from bytes {x} and {y}, not the standard 181 and 185; {flags}"
            )),
            (None, _) if self.stored(CDP_XY).next().is_none() => {
                return (self.framing.revision == 2).then_some(CDP_XY);
            }
            (None, _) if lines != Some(CDP_XY) && repeats_lines(CDP_XY) => warnings.push(format!(
                "bytes 181 and 185 repeat the line numbers, so the traces are taken to have no coordinates; {flags}"
            )),
            (None, _) => {}
        }
        found
    }

    /// Whether two pairs of coordinates differ by more than a source's and its bin's might.
    fn lie_apart(&self, one: Pair, other: Pair) -> bool {
        const ROUNDING: f64 = 50.0;
        let mut pairs = self.positions(one).zip(self.positions(other));
        pairs.any(|(a, b)| {
            a != [0.0; 2] && b != [0.0; 2] && (a[0] - b[0]).hypot(a[1] - b[1]) > ROUNDING
        })
    }
}
