//! Opening a file, and reading its traces in blocks.

use std::ops::Range;

use sondeo_model::{Error, Result};

use super::axis::Axis;
use super::bytes::{TraceHeader, trace};
use super::detect::{Evidence, Slots};
use super::framing::Framing;
use super::hints::Hints;
use super::samples::{Format, decode};
use super::{FILE_HEADER_BYTES, HeaderBytes, Layout, Options, Source, TEXT_BYTES, source, text};
use crate::Loaded;

/// Small enough that a block stays in a core's cache.
const BLOCK_BYTES: usize = 256 * 1024;
/// Opening looks at this many runs of neighbouring headers, spread through the file.
const RUNS: usize = 16;
const RUN_TRACES: usize = 64;
/// The trace kinds for dead and dummy traces.
const DEAD_KINDS: [i16; 2] = [2, 3];

/// An open SEG-Y file. Any number of threads can read from it at once.
#[derive(Debug)]
pub struct Reader<S: Source> {
    pub(super) source: S,
    pub(super) head: Vec<u8>,
    pub(super) first: TraceHeader,
    pub(super) framing: Framing,
    pub(super) slots: Slots,
    pub(super) layout: Layout,
    pub(super) interval_is_given: bool,
}

/// Neighbouring traces. Reading into the same block again reuses its memory.
///
/// A number that the file lacks (see [`Layout::header_bytes`]) is 0, and such a coordinate is NaN.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Block {
    /// One trace's samples after another's.
    pub samples: Vec<f32>,
    /// Each trace's inline.
    pub inline: Vec<i32>,
    /// Each trace's crossline.
    pub crossline: Vec<i32>,
    /// Each trace's offset or angle.
    pub offset: Vec<i32>,
    /// Each trace's CDP.
    pub cdp: Vec<i32>,
    /// Each trace's easting, scaled.
    pub x: Vec<f64>,
    /// Each trace's northing, scaled.
    pub y: Vec<f64>,
    raw: Vec<u8>,
}

impl<S: Source> Reader<S> {
    /// Settles the layout from the file's headers and those of about a thousand traces.
    pub fn open(source: S, options: &Options) -> Result<Loaded<Self>> {
        let length = source
            .length()
            .map_err(|error| Error::new(format!("cannot read the file: {error}")))?;
        if length < FILE_HEADER_BYTES as u64 {
            return Err(Error::new(format!(
                "the file has {length} bytes, and SEG-Y's headers alone take {FILE_HEADER_BYTES}"
            )));
        }
        let head = source::read::<FILE_HEADER_BYTES>(&source, 0)?.to_vec();
        let mut warnings = Vec::new();
        let mut framing = Framing::find(&source, &head, length, options, &mut warnings)?;
        let sampled = sampled_traces(framing.traces);
        let headers = sampled.iter().map(|&index| framing.header(&source, index));
        let headers = headers.collect::<Result<Vec<_>>>()?;
        let first = first_live(&framing, &headers);
        for (&index, header) in sampled.iter().zip(&headers) {
            framing.check_length(&first, index, header)?;
        }
        let code = framing.format.code;
        if options.format.is_none() {
            framing.format = true_format(&source, &framing, &mut warnings)?;
        }
        let hints = Hints::new(&text::lines(&head[..TEXT_BYTES]));
        let axis = Axis::find(&head, &first, &framing, &hints, options, &mut warnings)?;
        let evidence =
            Evidence { head: &head, framing: &framing, headers: &headers, hints: &hints, options };
        let slots = evidence.slots(&mut warnings);
        let first_sample = framing.start_of(&first);
        if framing.revision == 0
            && first_sample != f64::from(framing.order.i16(&first, trace::DELAY))
        {
            warnings.push(
                "the start is scaled by bytes 215-216, though revision 0 does not define them"
                    .into(),
            );
        }
        let layout = Layout {
            traces: framing.traces,
            samples: framing.samples,
            interval: axis.interval,
            first_sample,
            sample_unit: axis.unit,
            domain: if axis.unit == "ms" { "time" } else { "depth" },
            format: code,
            format_name: framing.format.name,
            endian: framing.order.name(),
            revision: framing.revision,
            text_encoding: if text::is_ebcdic(&head[..TEXT_BYTES]) { "EBCDIC" } else { "ASCII" },
            header_bytes: HeaderBytes {
                inline: slots.inline.map(|slot| slot.byte),
                crossline: slots.crossline.map(|slot| slot.byte),
                offset: Some(slots.offset.byte),
                cdp: slots.cdp.map(|slot| slot.byte),
                x: slots.x.map(|slot| slot.byte),
                y: slots.y.map(|slot| slot.byte),
            },
        };
        let interval_is_given = options.interval.is_some();
        Ok(Loaded::new(
            Self { source, head, first, framing, slots, layout, interval_is_given },
            warnings,
        ))
    }

    /// How the file is laid out.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Replaces the block's contents with these traces, counted from 0.
    ///
    /// A trace with another length, start or interval than the layout's is an error.
    pub fn read(&self, traces: Range<usize>, block: &mut Block) -> Result<()> {
        let Layout { traces: count, samples, .. } = self.layout;
        if traces.start > traces.end || traces.end > count {
            return Err(Error::new(format!(
                "the range {traces:?} is not within the file's {count} traces"
            )));
        }
        let wanted = traces.len().saturating_mul(samples);
        block.samples.try_reserve(wanted.saturating_sub(block.samples.len())).map_err(|_| {
            Error::new(format!("{} traces at once do not fit in memory", traces.len()))
        })?;
        block.samples.resize(wanted, 0.0);
        [&mut block.inline, &mut block.crossline, &mut block.offset, &mut block.cdp]
            .into_iter()
            .for_each(Vec::clear);
        block.x.clear();
        block.y.clear();
        for part in self.blocks(traces.clone()) {
            for (index, bytes) in self.raw_traces(part, &mut block.raw)? {
                self.check_axis(index, bytes)?;
                self.decode(
                    bytes,
                    &mut block.samples[(index - traces.start) * samples..][..samples],
                );
                let position = self.position(bytes);
                block.inline.push(position.inline);
                block.crossline.push(position.crossline);
                block.offset.push(position.offset);
                block.cdp.push(position.cdp);
                block.x.push(position.x);
                block.y.push(position.y);
            }
        }
        Ok(())
    }

    /// The traces in blocks whose size depends only on the file.
    pub(super) fn blocks(
        &self,
        traces: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Range<usize>> + use<S> {
        let (step, end) = ((BLOCK_BYTES / self.framing.stride()).max(1), traces.end);
        traces.step_by(step).map(move |first| first..end.min(first + step))
    }

    /// Each trace's index and bytes, once the lengths of all have been checked.
    pub(super) fn raw_traces<'a>(
        &self,
        traces: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Result<impl Iterator<Item = (usize, &'a [u8])> + use<'a, S>> {
        let stride = self.framing.stride();
        buffer.resize(traces.len() * stride, 0);
        source::fill(&self.source, buffer, self.framing.offset(traces.start))?;
        let all = traces.zip(buffer.chunks_exact(stride));
        all.clone()
            .try_for_each(|(index, bytes)| self.framing.check_length(&self.first, index, bytes))?;
        Ok(all)
    }

    pub(super) fn decode(&self, trace: &[u8], samples: &mut [f32]) {
        let Framing { format, order, header_bytes, .. } = self.framing;
        decode(format, order, &trace[header_bytes..], samples);
    }
}

/// The header that speaks for all: padding at a survey's edge often has no start or interval.
fn first_live(framing: &Framing, headers: &[TraceHeader]) -> TraceHeader {
    let count = |header: &TraceHeader| usize::from(framing.order.u16(header, trace::SAMPLES));
    let is_padding = |header: &TraceHeader| {
        count(header) == 0 || DEAD_KINDS.contains(&framing.order.i16(header, trace::KIND))
    };
    let live = headers.iter().find(|header| !is_padding(header));
    *live.filter(|header| count(header) == framing.samples).unwrap_or(&headers[0])
}

fn sampled_traces(traces: usize) -> Vec<usize> {
    if traces <= RUNS * RUN_TRACES {
        return (0..traces).collect();
    }
    let starts = (0..RUNS).map(|run| (traces - RUN_TRACES) * run / (RUNS - 1));
    starts.flat_map(|start| start..start + RUN_TRACES).collect()
}

/// The format of the samples, where their bits show that the header's code is wrong.
fn true_format(
    source: &dyn Source,
    framing: &Framing,
    warnings: &mut Vec<String>,
) -> Result<Format> {
    let format = framing.format;
    if ![1, Format::FIXED_POINT].contains(&format.code) {
        return Ok(format);
    }
    let mut words = Vec::new();
    let mut bytes = vec![0; 4 * framing.samples.min(4096)];
    let parts = framing.traces.min(RUNS);
    for part in 0..parts {
        let index = (2 * part + 1) * framing.traces / (2 * parts);
        source::fill(source, &mut bytes, framing.offset(index) + framing.header_bytes as u64)?;
        words.extend(
            bytes
                .chunks_exact(4)
                .map(|word| framing.order.u32(word, 1))
                .filter(|word| word << 1 != 0),
        );
    }
    if format.code == Format::FIXED_POINT {
        if words.iter().any(|word| word >> 24 != 0) {
            warnings.push("the samples are labelled fixed point (format 4) but cannot be; they are read as IEEE floats, and --sample-format overrides this".into());
            return Ok(Format::IEEE);
        }
        warnings.push("format 4 is obsolete and writers differ on it; samples are read as the integer divided by 2 to the gain".into());
    } else if 50 * words.iter().filter(|&word| word & 0x00F0_0000 == 0).count()
        > words.len().max(200)
    {
        // IBM floats seldom start with a zero digit, and one IEEE float in sixteen seems to.
        warnings.push("many samples are unnormalised IBM floats, as IEEE floats under the wrong code would seem; if the amplitudes look wrong, try --sample-format 5".into());
    }
    Ok(format)
}
