//! Copying part of a file, with its headers and the samples' bytes as they are.

use std::io::Write;
use std::ops::Range;

use serde::Serialize;
use sondeo_model::seismic::Steps;
use sondeo_model::{Error, Result};

use super::axis::is_stored_interval;
use super::bytes::{binary, scaled, trace};
use super::{FILE_HEADER_BYTES, Reader, Source, TEXT_BYTES, source, text};
use crate::Loaded;
use crate::volume::Window;
use crate::volume::block::Position;

impl Window {
    fn holds(&self, position: &Position) -> bool {
        let within = |range: Option<(f64, f64)>, value: i32| {
            range.is_none_or(|(low, high)| (low..=high).contains(&value.into()))
        };
        within(self.inlines, position.inline)
            && within(self.crosslines, position.crossline)
            && within(self.offsets, position.offset)
            && within(self.cdps, position.cdp)
    }
}

/// The size of what was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cropped {
    /// Traces written.
    pub traces: usize,
    /// Samples in each.
    pub samples: usize,
}

impl<S: Source> Reader<S> {
    /// Writes the window as SEG-Y. After an error, discard whatever was written.
    pub fn crop(&self, window: &Window, out: &mut dyn Write) -> Result<Loaded<Cropped>> {
        let framing = &self.framing;
        let kept = self.kept_samples(window)?;
        let (span, traces) = self.kept_traces(window)?;
        let cropped = Cropped { traces, samples: kept.len() };
        let mut warnings = Vec::new();
        let mut head = self.cropped_head(cropped);
        if !text::add_note(&mut head[..TEXT_BYTES], &window.note) {
            warnings.push("the text header has too few blank cards for the whole note of how the file was made".into());
        }
        write(out, &head)?;
        self.copy(FILE_HEADER_BYTES as u64..framing.start, out)?;

        let width = framing.format.bytes;
        let start =
            self.layout.first_sample + kept.start as f64 * self.layout.interval.unwrap_or(0.0);
        let (mut raw, mut written) = (Vec::new(), Vec::new());
        for block in self.blocks(span) {
            written.clear();
            for (index, bytes) in self.raw_traces(block, &mut raw)? {
                if !window.holds(&self.position(bytes)) {
                    continue;
                }
                if window.samples.is_some() {
                    self.check_axis(index, bytes)?;
                }
                let (header, samples) = bytes.split_at(framing.header_bytes);
                let at = written.len();
                written.extend_from_slice(header);
                if kept.len() != framing.samples {
                    self.move_header(&mut written[at..], start, kept.len())
                        .map_err(|error| error.at(format!("trace {}", index + 1)))?;
                }
                if let Some(interval) = self.given_interval() {
                    framing.order.put(&mut written[at..], trace::INTERVAL, interval);
                }
                written.extend_from_slice(&samples[kept.start * width..kept.end * width]);
            }
            write(out, &written)?;
        }
        self.copy(framing.end..framing.length, out)?;
        out.flush().map_err(cannot_write)?;
        Ok(Loaded::new(cropped, warnings))
    }

    fn kept_samples(&self, window: &Window) -> Result<Range<usize>> {
        let layout = &self.layout;
        let Some((low, high)) = window.samples else { return Ok(0..layout.samples) };
        let interval = layout.interval.ok_or_else(|| {
            Error::new("the sample interval is unknown, so the samples cannot be cropped")
                .remedy("give --interval")
        })?;
        let (samples, unit) =
            (Steps::new(layout.first_sample, interval, layout.samples), layout.sample_unit);
        Some(samples.within(low, high)).filter(|kept| !kept.is_empty() && low <= high).ok_or_else(
            || {
                Error::new(format!("no sample lies in {low}..{high} {unit}"))
                    .remedy(format!("the samples are {samples} {unit}"))
            },
        )
    }

    /// The stretch of the file that holds the window's traces, and their number.
    fn kept_traces(&self, window: &Window) -> Result<(Range<usize>, usize)> {
        for (range, slot, name, remedy) in [
            (window.inlines, self.slots.inline, "inline", "crop by CDP, or give --inline-byte"),
            (
                window.crosslines,
                self.slots.crossline,
                "crossline",
                "crop by CDP, or give --crossline-byte",
            ),
            (window.cdps, self.slots.cdp, "CDP", "crop by inline and crossline"),
        ] {
            if range.is_some() && slot.is_none() {
                return Err(Error::new(format!("the traces have no {name} numbers")).remedy(remedy));
            }
        }
        let all = 0..self.layout.traces;
        if window.inlines.or(window.crosslines).or(window.offsets).or(window.cdps).is_none() {
            return Ok((all, self.layout.traces));
        }
        let (mut span, mut count) = (None::<Range<usize>>, 0);
        for index in all {
            let header = self.framing.header(&self.source, index)?;
            self.framing.check_length(&self.first, index, &header)?;
            if window.holds(&self.position(&header)) {
                span.get_or_insert(index..index).end = index + 1;
                count += 1;
            }
        }
        span.map(|span| (span, count)).ok_or_else(|| {
            Error::new("no trace lies in the window")
                .remedy("`sondeo info` shows the file's ranges")
        })
    }

    pub(super) fn cropped_head(&self, cropped: Cropped) -> Vec<u8> {
        let (framing, order) = (&self.framing, self.framing.order);
        let mut head = self.head.clone();
        if cropped.samples != framing.samples || framing.samples <= u16::MAX.into() {
            order.put(&mut head, binary::SAMPLES, short_count(cropped.samples));
        }
        // Where the file is one ensemble, that shrinks with it.
        if usize::from(order.u16(&head, binary::ENSEMBLE_TRACES)) == framing.traces {
            order.put(&mut head, binary::ENSEMBLE_TRACES, short_count(cropped.traces));
        }
        if usize::try_from(order.i16(&head, binary::EXTENDED_TEXTS))
            .is_ok_and(|count| count < framing.extended_texts)
        {
            order.put(&mut head, binary::EXTENDED_TEXTS, short_count(framing.extended_texts));
        }
        if framing.revision == 2 {
            if order.u32(&head, binary::WIDE_SAMPLES) != 0 {
                order.put(&mut head, binary::WIDE_SAMPLES, (cropped.samples as u32).to_be_bytes());
            }
            if order.u32(&head, binary::WIDE_ENSEMBLE_TRACES) as usize == framing.traces {
                order.put(
                    &mut head,
                    binary::WIDE_ENSEMBLE_TRACES,
                    (cropped.traces as u32).to_be_bytes(),
                );
            }
            if order.u64(&head, binary::TRACES) != 0 {
                order.put(&mut head, binary::TRACES, (cropped.traces as u64).to_be_bytes());
            }
            if framing.end == framing.length {
                order.put(&mut head, binary::TRAILERS, [0; 4]);
            }
        }
        if self.options.format.is_some() {
            order.put(&mut head, binary::FORMAT, framing.format.code.to_be_bytes());
        }
        if let Some(interval) = self.given_interval() {
            order.put(&mut head, binary::INTERVAL, interval);
            if framing.revision == 2 {
                order.put(&mut head, binary::WIDE_INTERVAL, [0; 8]);
            }
        } else if order.i16(&head, binary::INTERVAL) < 0
            && !is_stored_interval(order.u16(&head, binary::INTERVAL))
        {
            order.put(&mut head, binary::INTERVAL, order.get::<2>(&self.first, trace::INTERVAL));
        }
        self.record_choices(&mut head);
        head
    }

    /// The interval that the user gave, as a header holds it.
    pub(super) fn given_interval(&self) -> Option<[u8; 2]> {
        let thousandths = 1000.0 * self.options.interval.as_ref().and(self.layout.interval)?;
        u16::try_from(thousandths.round() as u64).ok().map(u16::to_be_bytes)
    }

    /// Gives a trace's header another start and number of samples.
    pub(super) fn move_header(&self, header: &mut [u8], start: f64, samples: usize) -> Result<()> {
        let (framing, order) = (&self.framing, self.framing.order);
        order.put(header, trace::SAMPLES, short_count(samples));
        if framing.has_extension(header) && order.u32(header, trace::WIDE_SAMPLES) != 0 {
            order.put(header, trace::WIDE_SAMPLES, (samples as u32).to_be_bytes());
        }
        if start == framing.start_of(header) {
            return Ok(());
        }
        // The scalar serves all the header's times, so a new one must hold each of them too.
        let old = framing.time_scalar(header);
        let times: [(usize, f64); 10] = std::array::from_fn(|index| {
            let byte = trace::FIRST_TIME + 2 * index;
            let stored = scaled(order.i16(header, byte).into(), old.unwrap_or(1));
            (byte, if byte == trace::DELAY { start } else { stored })
        });
        let others: &[i16] = if old.is_some() {
            &[1, -10, -100, -1000, -10_000, 10, 100, 1000, 10_000]
        } else {
            &[]
        };
        let mut scalars = std::iter::once(old.unwrap_or(1)).chain(others.iter().copied());
        let scalar = scalars
            .find(|&scalar| times.iter().all(|&(_, time)| stored(time, scalar).is_some()))
            .ok_or_else(|| {
                let unit = self.layout.sample_unit;
                Error::new(format!("a trace header cannot hold a start of {start} {unit} exactly"))
                    .remedy(format!("start the window at a sample on a whole number of {unit}"))
            })?;
        for (byte, time) in times {
            order.put(header, byte, stored(time, scalar).unwrap_or(0).to_be_bytes());
        }
        if old.is_some() {
            order.put(header, trace::TIME_SCALAR, scalar.to_be_bytes());
        }
        Ok(())
    }

    fn copy(&self, bytes: Range<u64>, out: &mut dyn Write) -> Result<()> {
        let mut buffer = [0; 16 * TEXT_BYTES];
        for offset in bytes.clone().step_by(buffer.len()) {
            let count = (bytes.end - offset).min(buffer.len() as u64) as usize;
            source::fill(&self.source, &mut buffer[..count], offset)?;
            write(out, &buffer[..count])?;
        }
        Ok(())
    }
}

/// The number that stands for `time` under `scalar`, if one does exactly.
fn stored(time: f64, scalar: i16) -> Option<i16> {
    let number = time / scaled(1, scalar);
    i16::try_from(number.round() as i64)
        .ok()
        .filter(|&whole| (number - f64::from(whole)).abs() < 1e-8)
}

/// A count for a two-byte field: zero where only revision 2's wider field can hold it.
fn short_count(count: usize) -> [u8; 2] {
    u16::try_from(count).unwrap_or(0).to_be_bytes()
}

fn write(out: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    out.write_all(bytes).map_err(cannot_write)
}

fn cannot_write(error: std::io::Error) -> Error {
    Error::new(format!("cannot write the output: {error}"))
}
