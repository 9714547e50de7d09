//! How a file was read, kept in the files that are made from it so that they need no flags.
//!
//! The record lies in bytes 3301-3340 of the binary header, which the standard leaves free:
//!
//! | Bytes | Hold |
//! |---|---|
//! | 8 | The mark |
//! | 5 × 2 | The first byte and the type of the inline, crossline, x, y and offset |
//! | 1 each | The unit of the samples' positions, the map unit, and whether samples are weighted |
//! | 2 | Bytes 3217-3218 as written, which show whether another program has since resampled the file |
//! | 8 | The sample interval, as a big-endian float |
//!
//! Zeros stand for no choice.

use std::ops::Range;

use super::bytes::{Order, Slot, TraceHeader, binary};
use super::detect::{CDP_XY, LINES, OFFSET};
use super::options::is_interval;
use super::{Options, Reader, Source};

/// Counted from 0.
const RECORD: Range<usize> = 3300..3340;
const MARK: &[u8] = b"SONDEO-R";
/// A unit is stored as its place here, from 1.
const UNITS: [&str; 3] = ["ms", "m", "ft"];
/// Positions after the mark, counted from 1.
const SAMPLE_UNIT: usize = 11;
const MAP_UNIT: usize = 12;
const WEIGHTED: usize = 13;
const STORED_INTERVAL: usize = 14;
const INTERVAL: usize = 16;

impl Options {
    /// These options, and the file's record for whatever they leave open. A part of the record that
    /// no longer fits the file is passed over.
    pub(super) fn with_recorded(&self, head: &[u8], order: Order, headers: &[TraceHeader]) -> Self {
        let mut options = self.clone();
        let Some(record) = head[RECORD].strip_prefix(MARK) else { return options };
        let slot = |index: usize| Slot::from_code([record[2 * index], record[2 * index + 1]]);
        let pair = |index: usize| {
            let slots = [slot(index), slot(index + 1)];
            let is_set = |slot: &Slot| headers.iter().any(|header| slot.read(order, header) != 0);
            if slots.iter().flatten().any(is_set) { slots } else { [None; 2] }
        };
        let unit = |byte: usize| UNITS.get(usize::from(record[byte - 1]).checked_sub(1)?).copied();
        let ([inline, crossline], [x, y]) = (pair(0), pair(2));
        (options.inline, options.crossline) =
            (self.inline.or(inline), self.crossline.or(crossline));
        (options.x, options.y, options.offset) =
            (self.x.or(x), self.y.or(y), self.offset.or(slot(4)));
        options.map_unit = self.map_unit.or(unit(MAP_UNIT).filter(|unit| *unit != "ms"));
        options.weighted =
            self.weighted.or((record[WEIGHTED - 1] != 0).then(|| record[WEIGHTED - 1] == 2));

        let is_resampled =
            Order::Big.u16(record, STORED_INTERVAL) != order.u16(head, binary::INTERVAL);
        if let Some(unit) = unit(SAMPLE_UNIT).filter(|_| !is_resampled)
            && self.stated_depth().is_none_or(|in_depth| in_depth == (unit != "ms"))
        {
            let interval = Some(Order::Big.f64(record, INTERVAL)).filter(|&step| is_interval(step));
            (options.in_depth, options.sample_unit) = (Some(unit != "ms"), Some(unit));
            options.interval =
                options.interval.or(interval.and_then(|step| format!("{step}{unit}").parse().ok()));
        }
        options
    }
}

impl<S: Source> Reader<S> {
    /// Records in a new file's binary header what the user stated of this one, and any fields that
    /// were found away from their standard bytes: a crop may be too small to show those again.
    pub(super) fn record_choices(&self, head: &mut [u8]) {
        let (options, slots, layout) = (&self.options, &self.slots, &self.layout);
        let mut record = [0; RECORD.end - RECORD.start - MARK.len()];
        let kept = |found: [Option<Slot>; 2], standard: (Slot, Slot), given: Option<Slot>| {
            let is_standard = found == [Some(standard.0), Some(standard.1)];
            if is_standard && given.is_none() { [None; 2] } else { found }
        };
        let lines =
            kept([slots.inline, slots.crossline], LINES, options.inline.or(options.crossline));
        let coordinates = kept([slots.x, slots.y], CDP_XY, options.x.or(options.y));
        let offset = options.offset.or(Some(slots.offset).filter(|&slot| slot != OFFSET));
        let fields = lines.into_iter().chain(coordinates).chain([offset]);
        for (code, slot) in record.chunks_exact_mut(2).zip(fields) {
            code.copy_from_slice(&slot.map_or([0; 2], Slot::code));
        }
        let code =
            |unit: &str| UNITS.iter().position(|known| *known == unit).map_or(0, |at| at as u8 + 1);
        record[MAP_UNIT - 1] = options.map_unit.map_or(0, code);
        record[WEIGHTED - 1] = options.weighted.map_or(0, |weighted| 1 + u8::from(weighted));
        if options.in_depth.is_some() || options.interval.is_some() {
            let interval = options.interval.as_ref().and(layout.interval).unwrap_or(0.0);
            let stored = self.framing.order.get::<2>(head, binary::INTERVAL);
            record[SAMPLE_UNIT - 1] = code(layout.sample_unit);
            Order::Big.put(&mut record, STORED_INTERVAL, stored);
            Order::Big.put(&mut record, INTERVAL, interval.to_be_bytes());
        }
        if record.iter().any(|&byte| byte != 0) {
            head[RECORD].copy_from_slice(&[MARK, &record].concat());
        } else if head[RECORD].starts_with(MARK) {
            head[RECORD].fill(0);
        }
    }
}
