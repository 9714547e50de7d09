//! New samples under an existing file's headers.

use multiversion::multiversion;
use sondeo_model::Result;
use sondeo_model::seismic::{Measure, Steps};

use super::bytes::{Order, binary, trace};
use super::crop::Cropped;
use super::samples::Format;
use super::{FILE_HEADER_BYTES, Reader, Source, TEXT_BYTES, source, text};

/// Bytes of the binary header that the standard leaves free, counted from 0.
const MEASURE_BYTES: std::ops::Range<usize> = 3400..3500;
/// With the version of what follows: the name, a space and the unit.
const MEASURE_MARK: &str = "SONDEO1 ";
/// More free bytes, and the mark before the name of the measure's matching log.
const LOG_BYTES: std::ops::Range<usize> = 3340..3400;
const LOG_MARK: &str = "SONDEO-LOG ";
/// Sorting codes.
const BY_GATHER: u16 = 2;
const STACKED: u16 = 4;

/// A file of IEEE floats with another's traces, headers and byte order. Its parts may be written
/// in any order.
#[derive(Debug)]
pub struct Rewrite<'a, S: Source> {
    reader: &'a Reader<S>,
    head: Vec<u8>,
    samples: Steps,
    note_fits: bool,
    /// Those of every gather, where the traces are not the other file's own.
    offsets: Vec<i32>,
}

impl<S: Source> Reader<S> {
    /// Plans a file with these samples, which have this one's interval. The note goes in blank
    /// cards of the text header.
    pub fn rewrite(&self, samples: Steps, measure: &Measure, note: &str) -> Result<Rewrite<'_, S>> {
        let framing = &self.framing;
        let mut head =
            self.cropped_head(Cropped { traces: framing.traces, samples: samples.count });
        framing.order.put(&mut head, binary::FORMAT, Format::IEEE.code.to_be_bytes());
        if framing.revision == 2 {
            framing.order.put(&mut head, binary::TRAILERS, [0; 4]);
        }
        mark(&mut head, measure);
        let mut noted = head[..TEXT_BYTES].to_vec();
        let note_fits = text::add_note(&mut noted, note);
        if note_fits {
            head[..TEXT_BYTES].copy_from_slice(&noted);
        }
        head.resize(framing.start as usize, 0);
        source::fill(&self.source, &mut head[FILE_HEADER_BYTES..], FILE_HEADER_BYTES as u64)?;
        Ok(Rewrite { reader: self, head, samples, note_fits, offsets: Vec::new() })
    }

    /// What the samples are, where Sondeo wrote the file.
    pub fn measure(&self) -> Option<Measure> {
        let (name, unit) = marked(&self.head[MEASURE_BYTES], MEASURE_MARK)?.split_once(' ')?;
        let mut measure = Measure::new(name, unit);
        measure.matching_log = marked(&self.head[LOG_BYTES], LOG_MARK).map(str::to_owned);
        Some(measure)
    }
}

/// The text that follows a mark, without its padding.
fn marked<'a>(field: &'a [u8], mark: &str) -> Option<&'a str> {
    str::from_utf8(field).ok()?.trim_end_matches('\0').strip_prefix(mark)
}

/// Writes what the samples are into the free bytes of the binary header.
pub(super) fn mark(head: &mut [u8], measure: &Measure) {
    let fill = |field: &mut [u8], text: String| {
        let mut bytes = text.bytes();
        field.fill_with(|| bytes.next().unwrap_or(0));
    };
    fill(&mut head[MEASURE_BYTES], format!("{MEASURE_MARK}{} {}", measure.name, measure.unit));
    // Another program's use of these bytes stays, unless they are needed.
    if measure.matching_log.is_some() || marked(&head[LOG_BYTES], LOG_MARK).is_some() {
        let text = measure.matching_log.as_ref().map(|log| format!("{LOG_MARK}{log}"));
        fill(&mut head[LOG_BYTES], text.unwrap_or_default());
    }
}

impl<S: Source> Rewrite<'_, S> {
    /// Makes it a file of so many gathers with these offsets. Each takes one header in [`Self::encode`].
    #[must_use]
    pub fn regathered(mut self, gathers: usize, offsets: &[i32]) -> Self {
        let (order, head, fold) = (self.reader.framing.order, &mut self.head, offsets.len());
        order.put(head, binary::ENSEMBLE_TRACES, u16::try_from(fold).unwrap_or(0).to_be_bytes());
        order.put(head, binary::SORTING, if fold > 1 { BY_GATHER } else { STACKED }.to_be_bytes());
        if self.reader.framing.revision == 2 {
            order.put(head, binary::WIDE_ENSEMBLE_TRACES, (fold as u32).to_be_bytes());
            order.put(head, binary::TRACES, ((gathers * fold) as u64).to_be_bytes());
        }
        Self { offsets: offsets.to_vec(), ..self }
    }

    /// The bytes before the first trace.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The length of so many traces.
    pub fn bytes_of(&self, traces: usize) -> u64 {
        traces as u64
            * (self.reader.framing.header_bytes + self.samples.count * Format::IEEE.bytes) as u64
    }

    /// Whether the text header had room for the note. If not, it has none of it.
    pub fn note_fits(&self) -> bool {
        self.note_fits
    }

    /// Replaces `out` with traces from number `first` on, and returns their offset in the file.
    /// `headers` are those of a [`Block`](super::Block), and `missing` stands for what is not finite.
    pub fn encode<'t>(
        &self,
        first: usize,
        headers: &[u8],
        traces: impl ExactSizeIterator<Item = &'t [f32]>,
        missing: f32,
        out: &mut Vec<u8>,
    ) -> Result<u64> {
        let (reader, samples) = (self.reader, self.samples);
        let (order, header_bytes) = (reader.framing.order, reader.framing.header_bytes);
        let stride = header_bytes + samples.count * Format::IEEE.bytes;
        let is_moved =
            (samples.first, samples.count) != (reader.layout.first_sample, reader.layout.samples);
        out.resize(traces.len() * stride, 0);
        let headers = headers
            .chunks_exact(header_bytes)
            .flat_map(|header| std::iter::repeat_n(header, self.offsets.len().max(1)));
        let pairs = out.chunks_exact_mut(stride).zip(headers.zip(traces));
        for (index, (bytes, (header, values))) in (first..).zip(pairs) {
            let (written, rest) = bytes.split_at_mut(header_bytes);
            written.copy_from_slice(header);
            if let Some(member) = index.checked_rem(self.offsets.len()) {
                reader.slots.offset.write(order, written, self.offsets[member]);
                trace::NUMBERS
                    .iter()
                    .for_each(|&byte| order.put(written, byte, (index as u32 + 1).to_be_bytes()));
            }
            if is_moved {
                reader
                    .move_header(written, samples.first, samples.count)
                    .map_err(|error| error.at(format!("trace {}", index + 1)))?;
            }
            if let Some(interval) = reader.given_interval() {
                order.put(written, trace::INTERVAL, interval);
            }
            reader.status.restate(written, values);
            encode(order, values, missing, rest);
        }
        Ok(self.head.len() as u64 + self.bytes_of(first))
    }
}

#[multiversion(targets("x86_64+avx512bw", "x86_64+avx2"))]
pub(super) fn encode(order: Order, values: &[f32], missing: f32, out: &mut [u8]) {
    let pairs = out.as_chunks_mut::<4>().0.iter_mut().zip(values);
    let finite = |value: f32| if value.is_finite() { value } else { missing };
    match order {
        Order::Big => pairs.for_each(|(bytes, &value)| *bytes = finite(value).to_be_bytes()),
        Order::Little => pairs.for_each(|(bytes, &value)| *bytes = finite(value).to_le_bytes()),
    }
}
