//! Where the traces are, and how long each is.

use sondeo_model::{Error, Result};

use super::bytes::{Order, TraceHeader, binary, trace};
use super::samples::Format;
use super::{FILE_HEADER_BYTES, Options, Source, TEXT_BYTES, TRACE_HEADER_BYTES, source, text};

const MAX_SAMPLES: usize = 4_000_000;
const MAX_EXTENDED_TEXTS: usize = 10_000;
const MAX_EXTRA_HEADERS: usize = 1000;
/// Whole traces that must agree before a file that is cut off is read unasked.
const CONFIRMING_TRACES: usize = 8;
const BYTE_ORDER_MARK: u32 = 0x0102_0304;

#[derive(Debug, Clone, Copy)]
pub(super) struct Framing {
    pub(super) order: Order,
    pub(super) format: Format,
    pub(super) revision: u8,
    pub(super) extended_texts: usize,
    pub(super) start: u64,
    /// The bytes before each trace's samples.
    pub(super) header_bytes: usize,
    pub(super) samples: usize,
    pub(super) traces: usize,
    /// Where the trailers start, or the file ends.
    pub(super) end: u64,
    pub(super) length: u64,
}

impl Framing {
    pub(super) fn find(
        source: &dyn Source,
        head: &[u8],
        length: u64,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (order, format) = encoding(head, options)?;
        let revision = revision(head, order);
        let mut framing = Self {
            order,
            format,
            revision,
            extended_texts: 0,
            start: FILE_HEADER_BYTES as u64,
            header_bytes: TRACE_HEADER_BYTES * (1 + extra_headers(head, order, revision)?),
            samples: 0,
            traces: 0,
            end: length,
            length,
        };
        framing.skip_texts(source, head, options, warnings)?;
        if length < framing.start + framing.header_bytes as u64 {
            return Err(Error::new("the file has headers but no traces")
                .remedy("copy or export the file again"));
        }
        framing.find_samples(source, head, warnings)?;
        framing.check_ending(source, head, options, warnings)?;
        Ok(framing)
    }

    pub(super) fn stride(&self) -> usize {
        self.header_bytes + self.samples * self.format.bytes
    }

    pub(super) fn offset(&self, trace: usize) -> u64 {
        self.start + trace as u64 * self.stride() as u64
    }

    pub(super) fn header(&self, source: &dyn Source, trace: usize) -> Result<TraceHeader> {
        source::read(source, self.offset(trace))
    }

    /// Whether whole traces fill the space for them.
    pub(super) fn fits(&self) -> bool {
        self.traces > 0 && self.offset(self.traces) == self.end
    }

    fn skip_texts(
        &mut self,
        source: &dyn Source,
        head: &[u8],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let offset = |index: usize| (FILE_HEADER_BYTES + index * TEXT_BYTES) as u64;
        let record = |index| source::read::<TEXT_BYTES>(source, offset(index)).ok();
        let stated = self.order.i16(head, binary::EXTENDED_TEXTS);
        let has_text = record(0)
            .is_some_and(|bytes| text::opens_stanza(&bytes) || text::is_text(&bytes[..80]));
        let stated_start = (self.revision == 2).then(|| self.order.u64(head, binary::FIRST_TRACE));
        if let Some(start) = stated_start.filter(|&start| start != 0) {
            if !(offset(0)..=self.length).contains(&start) {
                return Err(Error::new(format!(
                    "bytes 3521-3528 put the first trace at offset {start}, outside the file's data"
                )));
            }
            let room =
                ((start - offset(0)) / TEXT_BYTES as u64).min(MAX_EXTENDED_TEXTS as u64) as usize;
            self.extended_texts = usize::try_from(stated).map_or(room, |count| count.min(room));
            self.start = start;
            return Ok(());
        }
        let mut count = match stated {
            0 => 0,
            // Revision 0 leaves these bytes free for any use.
            _ if self.revision == 0 && !has_text && !self.room_after_texts(head, stated) => 0,
            -1 => {
                let mut records = (0..MAX_EXTENDED_TEXTS).map_while(record);
                1 + records.position(|bytes| text::ends_text(&bytes)).ok_or_else(|| {
                    Error::new("the extended text headers have no ((SEG: EndText)) stanza")
                })?
            }
            _ => usize::try_from(stated).ok().filter(|&n| n <= MAX_EXTENDED_TEXTS).ok_or_else(|| {
                Error::new(format!(
                    "bytes 3505-3506 count {stated} extended text headers; the limit is {MAX_EXTENDED_TEXTS}"
                ))
            })?,
        };
        let is_stanza = |index| record(index).is_some_and(|bytes| text::opens_stanza(&bytes));
        if is_stanza(count) {
            let cause = "the binary header does not count all the extended text headers";
            if !options.salvage {
                return Err(
                    Error::new(cause).remedy("--salvage skips them and reads the whole traces")
                );
            }
            let is_text = |index| record(index).is_some_and(|bytes| text::is_text(&bytes));
            while count < MAX_EXTENDED_TEXTS && (is_stanza(count) || is_text(count)) {
                count += 1;
            }
            warnings.push(format!("{cause}; {count} were found"));
        }
        (self.extended_texts, self.start) = (count, offset(count));
        Ok(())
    }

    /// Whether whole traces fill the file after so many extended text headers.
    fn room_after_texts(&self, head: &[u8], texts: i16) -> bool {
        let start = FILE_HEADER_BYTES as u64 + u64::from(texts.unsigned_abs()) * TEXT_BYTES as u64;
        let samples = self.order.u16(head, binary::SAMPLES).into();
        texts > 0 && Self { start, ..*self }.with_samples(head, samples).fits()
    }

    fn with_samples(mut self, head: &[u8], samples: usize) -> Self {
        self.samples = samples;
        self.end = self.length;
        let room = self.length.saturating_sub(self.start);
        let stride = self.stride() as u64;
        let trailers = if self.revision == 2 { self.order.i32(head, binary::TRAILERS) } else { 0 };
        if trailers != 0 {
            let counted = self.order.u64(head, binary::TRACES).saturating_mul(stride);
            let before_trailers = room.checked_sub(u64::from(trailers as u32) * TEXT_BYTES as u64);
            // Trailers that are not where they should be were lost with the end of the file.
            let traces_bytes = match counted {
                0 => before_trailers.filter(|bytes| bytes % stride == 0),
                _ => Some(counted.min(room)),
            };
            self.end = self.start + traces_bytes.unwrap_or(room);
        }
        self.traces = (self.end.saturating_sub(self.start) / stride) as usize;
        self
    }

    fn find_samples(
        &mut self,
        source: &dyn Source,
        head: &[u8],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let order = self.order;
        let wide = if self.revision == 2 { order.u32(head, binary::WIDE_SAMPLES) } else { 0 };
        let stated = if wide > 0 { wide as usize } else { order.u16(head, binary::SAMPLES).into() };
        if stated > MAX_SAMPLES {
            return Err(Error::new(format!(
                "the binary header gives {stated} samples a trace; the limit is {MAX_SAMPLES}"
            )));
        }
        if self.revision == 2
            && order.i32(head, binary::TRAILERS) == -1
            && order.u64(head, binary::TRACES) == 0
        {
            return Err(Error::new("neither the traces nor the trailers after them are counted")
                .remedy("put the number of traces in bytes 3513-3520"));
        }
        let in_trace = usize::from(order.u16(&self.header(source, 0)?, trace::SAMPLES));
        let (by_file, by_trace) =
            (self.with_samples(head, stated), self.with_samples(head, in_trace));
        // Steps of two or three traces also land on headers, so the shorter length goes first.
        let is_multiple = (1..stated).contains(&in_trace) && by_trace.is_confirmed(source, 2)?;
        if stated > 0 && !is_multiple && by_file.fits() && by_file.is_confirmed(source, 2)? {
            *self = by_file;
        } else {
            self.refuse_varying_lengths(source)?;
            let trace_is_right = in_trace > 0
                && (stated == 0
                    || by_trace.is_confirmed(source, 2)?
                    || (by_trace.fits()
                        && by_trace.traces == 1
                        && !by_file.fits()
                        && !by_file.is_confirmed(source, 2)?));
            *self = if trace_is_right { by_trace } else { by_file };
        }
        if self.samples == 0 {
            return Err(Error::new(
                "neither the binary header nor the first trace gives a sample count",
            )
            .remedy("put the count in bytes 3221-3222"));
        }
        if self.samples != stated {
            warnings.push(format!(
                "the binary header gives {stated} samples a trace; the trace headers' {in_trace} fit the file and are used"
            ));
        } else if in_trace != 0 && in_trace != stated && stated <= u16::MAX.into() {
            warnings.push(format!(
                "the first trace header gives {in_trace} samples; the binary header's {stated} are used"
            ));
        }
        Ok(())
    }

    /// Steps through the first traces by their own counts, for as long as that lands on headers.
    fn refuse_varying_lengths(&self, source: &dyn Source) -> Result<()> {
        let first = self.header(source, 0)?;
        let samples = self.order.u16(&first, trace::SAMPLES);
        let by_trace = Self { samples: samples.into(), ..*self };
        for index in 1..256 {
            let Ok(header) = by_trace.header(source, index) else { break };
            let in_trace = self.order.u16(&header, trace::SAMPLES);
            let interval = |header| self.order.u16(header, trace::INTERVAL);
            if samples == 0
                || in_trace == 0
                || interval(&header) != interval(&first)
                || !alike(&first, &header)
            {
                break;
            }
            if in_trace != samples {
                return Err(varying_length(index, in_trace.into(), samples.into()));
            }
        }
        Ok(())
    }

    /// Whether at least `least` traces are whole, and headers are found where they should be.
    fn is_confirmed(&self, source: &dyn Source, least: usize) -> Result<bool> {
        if self.traces < least {
            return Ok(false);
        }
        let first = self.header(source, 0)?;
        let counts = |header: &TraceHeader| self.order.u32(header, trace::SAMPLES);
        let states_length = usize::from(self.order.u16(&first, trace::SAMPLES)) == self.samples;
        let spread = (1..=16).map(|part| (self.traces - 1) * part / 16);
        for index in (1..self.traces.min(CONFIRMING_TRACES)).chain(spread) {
            let header = self.header(source, index)?;
            if counts(&header) != counts(&first) || !(states_length || alike(&first, &header)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn check_ending(
        &self,
        source: &dyn Source,
        head: &[u8],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let (traces, stride) = (self.traces, self.stride());
        if self.fits() {
            let stated = self.order.u64(head, binary::TRACES);
            if self.revision == 2 && stated != 0 && stated != traces as u64 {
                warnings.push(format!(
                    "the binary header counts {stated} traces, but the file holds {traces}"
                ));
            }
            return Ok(());
        }
        let left = self.end - self.offset(traces);
        let place = format!("trace {}", traces + 1);
        let cause = format!("the file ends after {left} of the trace's {stride} bytes");
        let confirmed = self.is_confirmed(source, CONFIRMING_TRACES)?;
        if traces == 0 {
            return Err(Error::new(cause)
                .at(place)
                .remedy("copy the file again, or check --sample-format and --endian"));
        }
        if !confirmed && !options.salvage {
            return Err(Error::new(format!("{cause}: it is cut off, or its headers are wrong"))
                .at(place)
                .remedy(format!(
                    "--salvage reads the {traces} whole traces; or check --sample-format"
                )));
        }
        let doubt = if confirmed { "" } else { ", though their headers do not confirm the layout" };
        warnings.push(format!("{place}: {cause}; the {traces} whole traces are read{doubt}"));
        Ok(())
    }
}

pub(super) fn varying_length(index: usize, in_trace: usize, samples: usize) -> Error {
    Error::new(format!(
        "its header gives {in_trace} samples where the first trace has {samples}: the traces differ in length, or the file is damaged"
    ))
    .at(format!("trace {}", index + 1))
    .remedy("export the file with traces of one length")
}

/// Whether two headers share most of their bytes, and more than padding would.
fn alike(one: &TraceHeader, other: &TraceHeader) -> bool {
    let shared = || one.iter().zip(other).filter(|(a, b)| a == b);
    shared().count() >= TRACE_HEADER_BYTES * 2 / 3
        && shared().any(|(&byte, _)| byte == 0)
        && shared().any(|(&byte, _)| byte != 0)
}

fn encoding(head: &[u8], options: &Options) -> Result<(Order, Format)> {
    if Order::Big.u32(head, binary::BYTE_ORDER) == 0x0201_0403 {
        return Err(Error::new("the file's bytes are swapped in pairs")
            .remedy("export it big-endian or little-endian"));
    }
    let orders = || [Order::Big, Order::Little].into_iter();
    let format = |order: Order| Format::of(order.u16(head, binary::FORMAT));
    let order = options
        .order
        .or_else(|| orders().find(|&order| format(order).is_some()))
        .or_else(|| orders().find(|order| order.u32(head, binary::BYTE_ORDER) == BYTE_ORDER_MARK))
        .unwrap_or(Order::Big);
    let format = options.format.or(format(order)).ok_or_else(|| {
        let code = order.u16(head, binary::FORMAT);
        Error::new(format!("bytes 3225-3226 hold {code}, which is no SEG-Y sample format"))
            .remedy("if this is SEG-Y, give --sample-format (1 for IBM, 5 for IEEE) and --endian")
    })?;
    Ok((order, format))
}

fn revision(head: &[u8], order: Order) -> u8 {
    match Order::Big.get(head, binary::REVISION) {
        // Writers that take the field for one number put its bytes the other way round.
        [major @ (1 | 2), 0..=9] | [0, major @ (1 | 2)] => major,
        _ if order.u32(head, binary::BYTE_ORDER) == BYTE_ORDER_MARK => 2,
        _ => 0,
    }
}

fn extra_headers(head: &[u8], order: Order, revision: u8) -> Result<usize> {
    // Revision 2.0 gave the count four bytes; 2.1 keeps the first two.
    let count = match order.u16(head, binary::EXTRA_HEADERS) {
        _ if revision < 2 => 0,
        0 if Order::Big.get(head, binary::REVISION) == [2, 0] => {
            order.u32(head, binary::EXTRA_HEADERS) as usize
        }
        count => count.into(),
    };
    if count > MAX_EXTRA_HEADERS {
        return Err(Error::new(format!(
            "the binary header gives {count} extra headers a trace; the limit is {MAX_EXTRA_HEADERS}"
        )));
    }
    Ok(count)
}
