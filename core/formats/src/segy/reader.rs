//! Opening a file, and reading its traces in blocks.

use std::ops::Range;

use sondeo_model::{Error, Result};

use super::axis::Axis;
use super::bytes::{TraceHeader, trace};
use super::detect::{Evidence, Slots};
use super::framing::Framing;
use super::hints::Hints;
use super::samples::{Format, decode};
use super::status::{Status, is_flagged_dead};
use super::units::Angle;
use super::{FILE_HEADER_BYTES, HeaderBytes, Layout, Options, Source, TEXT_BYTES, source, text};
use crate::Loaded;
use crate::volume::Block;

/// Small enough that a block stays in a core's cache.
const BLOCK_BYTES: usize = 256 * 1024;
/// Skipping less of a trace than this saves no reading.
const PAGE_BYTES: usize = 4096;
/// Opening looks at this many runs of neighbouring headers, spread through the file.
const RUNS: usize = 16;
const RUN_TRACES: usize = 64;

/// An open SEG-Y file. Any number of threads can read from it at once.
#[derive(Debug)]
pub struct Reader<S: Source> {
    pub(super) source: S,
    pub(super) head: Vec<u8>,
    pub(super) first: TraceHeader,
    pub(super) framing: Framing,
    pub(super) slots: Slots,
    pub(super) layout: Layout,
    pub(super) status: Status,
    /// How the coordinates are stored, where they are longitudes and latitudes.
    pub(super) angle: Option<Angle>,
    /// What the user stated: now, or of the file that this one was made from.
    pub(super) options: Options,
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
        let options = &options.with_recorded(&head, framing.order, &headers);
        let hints = Hints::new(&text::lines(&head[..TEXT_BYTES]));
        let axis = Axis::find(&head, &first, &framing, &hints, options, &mut warnings)?;
        let evidence =
            Evidence { head: &head, framing: &framing, headers: &headers, hints: &hints, options };
        let slots = evidence.slots(&mut warnings);
        let units = evidence.units(&slots, &mut warnings);
        let status = evidence.status(&source, &slots, &mut warnings)?;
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
            map_unit: units.map,
            offset_unit: units.offsets,
            crs: units.crs,
        };
        let (angle, options) = (units.angle, options.clone());
        Ok(Loaded::new(
            Self { source, head, first, framing, slots, layout, status, angle, options },
            warnings,
        ))
    }

    /// How the file is laid out.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The length of each trace's headers.
    pub fn header_bytes(&self) -> usize {
        self.framing.header_bytes
    }

    /// Adds these samples of these traces to the block. Both are counted from 0.
    ///
    /// A trace with another length, start or interval than the layout's is an error.
    pub fn read(
        &self,
        traces: Range<usize>,
        samples: Range<usize>,
        block: &mut Block,
    ) -> Result<()> {
        let Layout { traces: count, samples: length, .. } = self.layout;
        if traces.start > traces.end
            || traces.end > count
            || samples.start > samples.end
            || samples.end > length
        {
            return Err(Error::new(format!(
                "the traces {traces:?} and samples {samples:?} are not within the file's {count} traces of {length}"
            )));
        }
        block.samples.try_reserve(traces.len().saturating_mul(samples.len())).map_err(|_| {
            Error::new(format!("{} traces at once do not fit in memory", traces.len()))
        })?;
        let Block { samples: values, headers, positions, raw } = block;
        let Framing { format, order, header_bytes, .. } = self.framing;
        let mut add = |index: usize, bytes: &[u8], skipped: usize| {
            self.check_axis(index, bytes)?;
            let from = values.len();
            values.resize(from + samples.len(), 0.0);
            decode(format, order, &bytes[header_bytes + skipped..], &mut values[from..]);
            self.status.apply(bytes, &mut values[from..]);
            headers.extend_from_slice(&bytes[..header_bytes]);
            positions.push((index, self.position(bytes)));
            Ok(())
        };
        let skipped = samples.start * format.bytes;
        if (length - samples.len()) * format.bytes <= PAGE_BYTES {
            return self.blocks(traces).try_for_each(|part| {
                self.raw_traces(part, raw)?
                    .try_for_each(|(index, bytes)| add(index, bytes, skipped))
            });
        }
        raw.resize(header_bytes + samples.len() * format.bytes, 0);
        for index in traces {
            let ((header, rest), offset) =
                (raw.split_at_mut(header_bytes), self.framing.offset(index));
            source::fill(&self.source, header, offset)?;
            source::fill(&self.source, rest, offset + (header_bytes + skipped) as u64)?;
            self.framing.check_length(&self.first, index, raw)?;
            add(index, raw, 0)?;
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
        // It only grows: shrinking for a short block would mean clearing it again for the next.
        buffer.resize(buffer.len().max(traces.len() * stride), 0);
        let buffer = &mut buffer[..traces.len() * stride];
        source::fill(&self.source, buffer, self.framing.offset(traces.start))?;
        let all = traces.zip(buffer.chunks_exact(stride));
        all.clone()
            .try_for_each(|(index, bytes)| self.framing.check_length(&self.first, index, bytes))?;
        Ok(all)
    }

    pub(super) fn decode(&self, trace: &[u8], samples: &mut [f32]) {
        let Framing { format, order, header_bytes, .. } = self.framing;
        decode(format, order, &trace[header_bytes..], samples);
        self.status.apply(trace, samples);
    }
}

/// The header that speaks for all: padding at a survey's edge often has no start or interval.
fn first_live(framing: &Framing, headers: &[TraceHeader]) -> TraceHeader {
    let count = |header: &TraceHeader| usize::from(framing.order.u16(header, trace::SAMPLES));
    let is_padding =
        |header: &TraceHeader| count(header) == 0 || is_flagged_dead(framing.order, header);
    let live = headers.iter().find(|header| !is_padding(header));
    *live.filter(|header| count(header) == framing.samples).unwrap_or(&headers[0])
}

pub(super) fn sampled_traces(traces: usize) -> Vec<usize> {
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
