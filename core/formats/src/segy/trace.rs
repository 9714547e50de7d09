//! What one trace's headers say, checked against the first trace's.

use sondeo_model::{Error, Result};

use super::bytes::{Slot, TraceHeader, is_standard_scalar, scaled, trace};
use super::detect::CDP_XY;
use super::framing::{Framing, varying_length};
use super::{Reader, Source, TRACE_HEADER_BYTES};
use crate::volume::block::Position;

/// The name of revision 2's standard extension, in ASCII and in EBCDIC.
const EXTENSION_NAMES: [&[u8]; 2] = [b"SEG00001", b"\xE2\xC5\xC7\xF0\xF0\xF0\xF0\xF1"];

impl Framing {
    /// Whether the standard extension follows the header that `bytes` start with.
    pub(super) fn has_extension(&self, bytes: &[u8]) -> bool {
        let name = bytes.get(trace::EXTENSION_NAME - 1..2 * TRACE_HEADER_BYTES);
        self.header_bytes > TRACE_HEADER_BYTES
            && name.is_some_and(|name| EXTENSION_NAMES.contains(&name))
    }

    /// The time scalar, unless its bytes are evidently in some other use.
    pub(super) fn time_scalar(&self, header: &[u8]) -> Option<i16> {
        let scalar = self.order.i16(header, trace::TIME_SCALAR);
        (self.revision > 0 || is_standard_scalar(scalar)).then_some(scalar)
    }

    pub(super) fn start_of(&self, header: &[u8]) -> f64 {
        scaled(self.order.i16(header, trace::DELAY).into(), self.time_scalar(header).unwrap_or(1))
    }

    /// Refuses a trace whose header shows that it is not as long as the first.
    pub(super) fn check_length(
        &self,
        first: &TraceHeader,
        index: usize,
        bytes: &[u8],
    ) -> Result<()> {
        let count = |header: &[u8]| usize::from(self.order.u16(header, trace::SAMPLES));
        let mut stated = (count(first) == self.samples).then(|| count(bytes));
        if self.has_extension(bytes) {
            let extra = usize::from(self.order.u16(bytes, trace::EXTRA_HEADERS));
            if extra != 0 && (1 + extra) * TRACE_HEADER_BYTES != self.header_bytes {
                return Err(Error::new("the traces differ in their number of extra headers")
                    .at(format!("trace {}", index + 1))
                    .remedy("export the file with the same headers on every trace"));
            }
            stated = Some(self.order.u32(bytes, trace::WIDE_SAMPLES) as usize)
                .filter(|&n| n > 0)
                .or(stated);
        }
        // Traces that pad a survey often have empty headers.
        match stated.filter(|&count| count != self.samples && (count != 0 || !self.fits())) {
            Some(count) => Err(varying_length(index, count, self.samples)),
            None => Ok(()),
        }
    }
}

impl<S: Source> Reader<S> {
    pub(super) fn position(&self, bytes: &[u8]) -> Position {
        let (order, slots) = (self.framing.order, &self.slots);
        let number = |slot: Option<Slot>| slot.map_or(0, |slot| slot.read(order, bytes));
        let scalar = order.i16(bytes, trace::COORDINATE_SCALAR);
        let has_extension = self.framing.has_extension(bytes);
        let coordinate = |slot: Option<Slot>, standard: Slot, wide_byte: usize| {
            let wide =
                (has_extension && slot == Some(standard)).then(|| order.f64(bytes, wide_byte));
            let stored = (wide.filter(|wide| wide.is_normal()))
                .or(slot.map(|slot| slot.coordinate(order, bytes, scalar)))
                .unwrap_or(f64::NAN);
            self.angle.map_or(stored, |angle| angle.degrees(stored))
        };
        Position {
            inline: number(slots.inline),
            crossline: number(slots.crossline),
            offset: slots.offset.read(order, bytes),
            cdp: number(slots.cdp),
            x: coordinate(slots.x, CDP_XY.0, trace::WIDE_X),
            y: coordinate(slots.y, CDP_XY.1, trace::WIDE_Y),
        }
    }

    /// Refuses a whole trace whose samples are not at the times that the layout gives.
    pub(super) fn check_axis(&self, index: usize, bytes: &[u8]) -> Result<()> {
        let order = self.framing.order;
        let count = |header: &[u8]| order.u16(header, trace::SAMPLES);
        let interval = |header: &[u8]| order.u16(header, trace::INTERVAL);
        let (start, first_start) = (self.framing.start_of(bytes), self.layout.first_sample);
        let (step, first_step) = (interval(bytes), interval(&self.first));
        let step_differs =
            step != first_step && step != 0 && first_step != 0 && self.options.interval.is_none();
        if start == first_start && !step_differs || self.status.is_dead(bytes) {
            return Ok(());
        }
        // A header with a count unlike the first's was never filled in, and zeros are right at any time.
        let is_noise = count(bytes) != count(&self.first)
            && ![0, self.framing.samples].contains(&count(bytes).into());
        if is_noise || bytes[self.framing.header_bytes..].iter().all(|&byte| byte == 0) {
            return Ok(());
        }
        let unit = self.layout.sample_unit;
        let error = if step_differs {
            Error::new(format!(
                "its sample interval is {step} where the first trace's is {first_step}"
            ))
            .remedy("--interval gives all traces one interval")
        } else {
            Error::new(format!(
                "it starts at {start} {unit} where the first trace starts at {first_start} {unit}"
            ))
            .remedy(
                "crop by position to traces that start together, or export the file with one start",
            )
        };
        Err(error.at(format!("trace {}", index + 1)))
    }
}
