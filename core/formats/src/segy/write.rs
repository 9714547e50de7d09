//! Traces in memory as a new file: revision 1, big-endian IEEE floats.

use std::io::{self, Write};

use sondeo_model::seismic::{Measure, Steps, TracePlace, Traces};
use sondeo_model::{Error, Result};

use super::bytes::{Order, binary, trace};
use super::rewrite::{encode, mark};
use super::samples::Format;
use super::{FILE_HEADER_BYTES, TEXT_BYTES, TRACE_HEADER_BYTES, status, text};

const METRES: u16 = 1;
/// Coordinates are kept to a tenth of a metre, so that any on Earth fits.
const COORDINATE_SCALAR: i16 = -10;

/// Writes traces with their numbers in the standard bytes, and a note in the text header.
pub fn write(
    traces: &Traces,
    measure: &Measure,
    note: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let new = NewFile::new(traces.times_ms, measure, note).map_err(io::Error::other)?;
    out.write_all(&new.head)?;
    let (all, mut bytes) = (traces.samples.chunks(traces.times_ms.count.max(1)), Vec::new());
    for (trace, (place, samples)) in traces.places.iter().zip(all).enumerate() {
        bytes.clear();
        new.append(trace, place, samples, f32::NAN, &mut bytes);
        out.write_all(&bytes)?;
    }
    Ok(())
}

/// The parts of a new file that are the same whatever its traces.
pub(super) struct NewFile {
    pub(super) head: Vec<u8>,
    pub(super) blank_trace: Vec<u8>,
}

impl NewFile {
    /// It fails if the headers' two-byte fields cannot hold these times, which are in ms.
    pub(super) fn new(times: Steps, measure: &Measure, note: &str) -> Result<Self> {
        let whole = |value: f64, what: &str| {
            let stored = i16::try_from(value.round() as i64)
                .ok()
                .filter(|_| (value - value.round()).abs() < 1e-6);
            stored
                .map(i16::to_be_bytes)
                .ok_or_else(|| Error::new(format!("SEG-Y cannot hold {value} as {what}")))
        };
        let (count, interval, delay) = (
            whole(times.count as f64, "a number of samples")?,
            whole(1000.0 * times.step, "an interval in microseconds")?,
            whole(times.first, "a start in milliseconds")?,
        );
        let mut head = vec![0; FILE_HEADER_BYTES];
        let cards: String = (1..=40).map(|card| format!("C{card:2}{:77}", "")).collect();
        head[..TEXT_BYTES].copy_from_slice(cards.as_bytes());
        for line in [note, "Two-way time. Inline at byte 189, crossline at byte 193."] {
            text::add_note(&mut head[..TEXT_BYTES], line);
        }
        for (byte, value) in [
            (binary::INTERVAL, interval),
            (binary::SAMPLES, count),
            (binary::FORMAT, Format::IEEE.code.to_be_bytes()),
            (binary::MEASUREMENT_SYSTEM, METRES.to_be_bytes()),
            (binary::REVISION, [1, 0]),
            (binary::FIXED_LENGTH, [0, 1]),
        ] {
            Order::Big.put(&mut head, byte, value);
        }
        mark(&mut head, measure);

        let mut blank_trace = vec![0; TRACE_HEADER_BYTES + times.count * Format::IEEE.bytes];
        for (byte, value) in [
            (trace::KIND, [0, 1]),
            (trace::COORDINATE_SCALAR, COORDINATE_SCALAR.to_be_bytes()),
            (trace::DELAY, delay),
            (trace::SAMPLES, count),
            (trace::INTERVAL, interval),
        ] {
            Order::Big.put(&mut blank_trace, byte, value);
        }
        Ok(Self { head, blank_trace })
    }

    /// Adds trace number `trace`, counted from 0, to `out`. `missing` stands for what is not finite.
    pub(super) fn append(
        &self,
        trace: usize,
        place: &TracePlace,
        samples: &[f32],
        missing: f32,
        out: &mut Vec<u8>,
    ) {
        let start = out.len();
        out.extend(&self.blank_trace);
        let (header, rest) = out[start..].split_at_mut(TRACE_HEADER_BYTES);
        let (number, [inline, crossline]) = (trace as i32 + 1, place.bin);
        let [x, y] =
            place.position.map(|value| (value * -f64::from(COORDINATE_SCALAR)).round() as i32);
        for (byte, value) in [
            (1, number),
            (5, number),
            (37, place.offset),
            (181, x),
            (185, y),
            (189, inline),
            (193, crossline),
        ] {
            Order::Big.put(header, byte, value.to_be_bytes());
        }
        status::flag(Order::Big, status::LIVE, header, samples);
        encode(Order::Big, samples, missing, rest);
    }
}
