//! Finding the survey of a file from as few trace headers as will do.

use sondeo_model::seismic::{Bin, Numbering, Steps, Survey, TracePlace};
use sondeo_model::{Error, Result};

use super::reader::sampled_traces;
use super::{Reader, Source};
use crate::Loaded;
use crate::volume::index::{Index, Lookup, Regular, listed};

impl<S: Source> Reader<S> {
    /// Finds the survey. Unless `exact`, it reads few headers and takes the traces between them to
    /// be in order: check the bin of each trace that is then read.
    pub fn index(&self, exact: bool) -> Result<Loaded<Index>> {
        if i32::try_from(self.layout.traces).is_err() {
            return Err(
                Error::new("it has too many traces").remedy("crop it with `sondeo convert`")
            );
        }
        let mut warnings = Vec::new();
        let numbered = self.slots.inline.or(self.slots.crossline).is_some();
        for numbering in
            [Numbering::Crossline, Numbering::Cdp].into_iter().skip(usize::from(!numbered))
        {
            if let Some(index) = (Search { reader: self, numbering, exact }).index(&mut warnings)? {
                return Ok(Loaded::new(index, warnings));
            }
        }
        let by_trace = Search { reader: self, numbering: Numbering::Trace, exact: false }
            .index(&mut warnings)?;
        by_trace
            .map(|index| Loaded::new(index, warnings))
            .ok_or_else(|| Error::new("it has no traces"))
    }
}

/// An attempt to index a file by one kind of number.
struct Search<'a, S: Source> {
    reader: &'a Reader<S>,
    numbering: Numbering,
    exact: bool,
}

impl<S: Source> Search<'_, S> {
    fn place(&self, trace: usize) -> Result<TracePlace> {
        let header = self.reader.framing.header(&self.reader.source, trace)?;
        Ok(self.reader.position(&header).place(self.numbering, trace))
    }

    fn bin(&self, trace: usize) -> Result<Bin> {
        Ok(self.place(trace)?.bin)
    }

    /// `None` where these numbers do not lay the traces out.
    fn index(&self, warnings: &mut Vec<String>) -> Result<Option<Index>> {
        let count = self.reader.layout.traces;
        let sampled = sampled_traces(count);
        let places = sampled.iter().map(|&trace| self.place(trace)).collect::<Result<Vec<_>>>()?;
        let has_offsets = places.iter().any(|place| place.offset != places[0].offset);
        let known: Vec<_> = places.iter().map(|place| (place.bin, place.position)).collect();
        let survey = |lines| Survey::new(lines, self.numbering, &known);
        let mut regular = self.guess_regular()?;
        let mut checked: Box<dyn Iterator<Item = usize>> =
            if self.exact { Box::new(0..count) } else { Box::new(sampled.into_iter()) };
        while let (Some(guess), Some(trace)) = (regular, checked.next()) {
            regular = (guess.bin_of(trace) == self.bin(trace)?.map(i64::from)).then_some(guess);
        }
        if let Some(regular @ Regular { fold, counts, .. }) = regular {
            let corners = [0, 1, counts[0], counts[0] * counts[1] - 1]
                .map(|bin| regular.bin_of((bin * fold).min(count - 1)));
            let lines = [0, 1].map(|axis| Steps::covering(corners.map(|bin| bin[axis] as i32)));
            let index = Index { survey: survey(lines), fold, lookup: Lookup::Regular(regular) };
            let cdp = |trace| Search { numbering: Numbering::Cdp, ..*self }.bin(trace);
            let hides_cdps = fold == count && cdp(0)? != cdp(count - 1)?;
            return Ok((fold == 1 || has_offsets && !hides_cdps).then_some(index));
        }
        let found = listed(&self.every_bin()?, has_offsets, warnings);
        if found.is_none() && self.numbering == Numbering::Crossline {
            warnings.push(
                "its inline and crossline numbers form no grid, so it is taken as one line"
                    .to_owned(),
            );
        }
        Ok(found.map(|(lines, fold, lookup)| Index { survey: survey(lines), fold, lookup }))
    }

    /// The layout that the first line and the start of the second suggest.
    fn guess_regular(&self) -> Result<Option<Regular>> {
        let (count, first) = (self.reader.layout.traces, self.bin(0)?);
        let moved = |trace: usize| -> Result<[i64; 2]> {
            let bin = if trace < count { self.bin(trace)? } else { first };
            Ok([0, 1].map(|axis| i64::from(bin[axis]) - i64::from(first[axis])))
        };
        let fold = run_length(count, |trace| Ok(self.bin(trace)? == first))?;
        let along = moved(fold)?;
        let slow = usize::from(along[0] != 0);
        let line = run_length(count, |trace| Ok(self.bin(trace)?[slow] == first[slow]))?;
        let moves = [along, moved(line)?];
        let is_whole =
            line % fold == 0 && count % line == 0 && along[slow] == 0 && moves[1][1 - slow] == 0;
        Ok(is_whole.then_some(Regular { first, moves, counts: [line / fold, count / line], fold }))
    }

    /// Halves the file until each part is seen to be a stretch of one line with no trace missing.
    fn every_bin(&self) -> Result<Vec<Bin>> {
        let count = self.reader.layout.traces;
        if self.exact || count < 3 {
            return (0..count).map(|trace| self.bin(trace)).collect();
        }
        let mut bins = vec![[0; 2]; count];
        (bins[0], bins[count - 1]) = (self.bin(0)?, self.bin(count - 1)?);
        let mut parts = vec![(0, count - 1)];
        while let Some((first, last)) = parts.pop() {
            if last - first < 2 {
                continue;
            }
            let start = bins[first];
            // Only a part that stays on one line is worth a look at its second trace.
            if start[0] == bins[last][0] || start[1] == bins[last][1] {
                let second = self.bin(first + 1)?;
                let at = |trace: usize| {
                    [0, 1].map(|axis| {
                        let step = i64::from(second[axis]) - i64::from(start[axis]);
                        i64::from(start[axis]) + step * (trace - first) as i64
                    })
                };
                if second != start && at(last) == bins[last].map(i64::from) {
                    (first..last)
                        .for_each(|trace| bins[trace] = at(trace).map(|number| number as i32));
                    continue;
                }
            }
            let middle = first.midpoint(last);
            bins[middle] = self.bin(middle)?;
            parts.extend([(middle, last), (first, middle)]);
        }
        Ok(bins)
    }
}

/// How many traces from the first are `alike`, if those come together.
fn run_length(count: usize, alike: impl Fn(usize) -> Result<bool>) -> Result<usize> {
    let (mut inside, mut outside) = (0, 1);
    while outside < count && alike(outside)? {
        (inside, outside) = (outside, (2 * outside).min(count));
    }
    while outside - inside > 1 {
        let middle = inside.midpoint(outside);
        *(if alike(middle)? { &mut inside } else { &mut outside }) = middle;
    }
    Ok(outside)
}
