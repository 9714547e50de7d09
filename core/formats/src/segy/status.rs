//! What a trace's header says of its samples: that the trace is dead, or that they are weighted.

use sondeo_model::Result;

use super::axis::DEPTH_TRACE;
use super::bytes::{Order, trace};
use super::detect::{Evidence, Slots};
use super::framing::Framing;
use super::samples::decode;
use super::{Source, source};

pub(super) const LIVE: i16 = 1;
const DEAD: i16 = 2;
const DUMMY: i16 = 3;
/// The trace kinds that revision 2 defines.
const KINDS: std::ops::RangeInclusive<i16> = -1..=41;
/// Beyond these, bytes 169-170 hold something other than a weighting factor.
const WEIGHTS: std::ops::RangeInclusive<i16> = -64..=64;
/// So many traces are read to see whether a file that is all flagged dead has any signal.
const PROBED_TRACES: usize = 16;

/// Which of the trace headers' statements hold for this file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Status {
    order: Order,
    /// Whether bytes 29-30 hold trace kinds.
    has_kinds: bool,
    /// Whether a trace that is flagged dead is so.
    trusts_kinds: bool,
    /// The kind of a live trace, which may also say that it is in depth.
    live_kind: i16,
    is_weighted: bool,
    /// Whether a result's samples would be wrong if another program weighted them.
    clears_weight: bool,
}

pub(super) fn is_flagged_dead(order: Order, header: &[u8]) -> bool {
    matches!(order.i16(header, trace::KIND), DEAD | DUMMY)
}

impl Evidence<'_> {
    pub(super) fn status(
        &self,
        source: &dyn Source,
        slots: &Slots,
        warnings: &mut Vec<String>,
    ) -> Result<Status> {
        let order = self.framing.order;
        let kinds: Vec<i16> =
            self.headers.iter().map(|header| order.i16(header, trace::KIND)).collect();
        let is_counter = (1..=5).all(|kind| kinds.contains(&kind));
        let has_kinds = !slots.cover(trace::KIND)
            && !is_counter
            && kinds.iter().all(|kind| KINDS.contains(kind));
        let is_misflagged = has_kinds
            && self.headers.iter().all(|header| is_flagged_dead(order, header))
            && has_signal(source, self.framing)?;
        if is_misflagged {
            warnings.push(
                "bytes 29-30 flag every trace as dead, yet the traces hold samples, so they are read as live".into(),
            );
        }
        let mut status = Status {
            order,
            has_kinds,
            trusts_kinds: has_kinds && !is_misflagged,
            live_kind: if kinds.contains(&DEPTH_TRACE) { DEPTH_TRACE } else { LIVE },
            is_weighted: false,
            clears_weight: false,
        };
        if !slots.cover(trace::WEIGHT) {
            status.is_weighted =
                self.options.weighted.unwrap_or_else(|| self.is_weighted(status, warnings));
            status.clears_weight = status.is_weighted || self.framing.format.is_integer();
        }
        Ok(status)
    }

    /// Floats need no factor, and often keep that of the integers which they were made from.
    fn is_weighted(&self, status: Status, warnings: &mut Vec<String>) -> bool {
        let live = self.headers.iter().filter(|header| !status.is_dead(*header));
        let weights = live.map(|header| status.order.i16(header, trace::WEIGHT));
        let [least, most] = [weights.clone().min(), weights.max()].map(|end| end.unwrap_or(0));
        let is_integer = self.framing.format.is_integer();
        let is_plausible = WEIGHTS.contains(&least) && WEIGHTS.contains(&most);
        if is_integer && [least, most] != [0, 0] {
            let range =
                if least == most { least.to_string() } else { format!("{least} to {most}") };
            warnings.push(match is_plausible {
                true => format!(
                    "the samples are multiplied by 2^-N, where N is the trace weighting factor in bytes 169-170 ({range} here); some programs ignore it, as --weighting ignore does"
                ),
                false => format!(
                    "bytes 169-170 hold {range}, which cannot be a trace weighting factor, so the samples are read as they are stored"
                ),
            });
        }
        is_integer && is_plausible
    }
}

fn has_signal(source: &dyn Source, framing: &Framing) -> Result<bool> {
    let mut raw = vec![0; framing.samples * framing.format.bytes];
    let mut samples = vec![0.0; framing.samples];
    for index in (0..framing.traces).step_by(framing.traces.div_ceil(PROBED_TRACES)) {
        source::fill(source, &mut raw, framing.offset(index) + framing.header_bytes as u64)?;
        decode(framing.format, framing.order, &raw, &mut samples);
        if samples.iter().any(|sample| sample.is_normal()) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Status {
    pub(super) fn is_dead(self, header: &[u8]) -> bool {
        self.trusts_kinds && is_flagged_dead(self.order, header)
    }

    /// Turns the stored samples of a trace into its values.
    pub(super) fn apply(self, header: &[u8], samples: &mut [f32]) {
        let weight = if self.is_weighted { self.order.i16(header, trace::WEIGHT) } else { 0 };
        if self.is_dead(header) {
            samples.fill(f32::NAN);
        } else if weight != 0 && WEIGHTS.contains(&weight) {
            let factor = 0.5_f32.powi(weight.into());
            samples.iter_mut().for_each(|sample| *sample *= factor);
        }
    }

    /// Makes an input's trace header true of a result's samples.
    pub(super) fn restate(self, header: &mut [u8], samples: &[f32]) {
        if self.has_kinds {
            flag(self.order, self.live_kind, header, samples);
        }
        if self.clears_weight {
            self.order.put(header, trace::WEIGHT, [0; 2]);
        }
    }
}

/// Flags a trace as dead if it has no sample, and as live if it was flagged dead and has some.
pub(super) fn flag(order: Order, live_kind: i16, header: &mut [u8], samples: &[f32]) {
    let is_empty = !samples.iter().any(|sample| sample.is_finite());
    if is_empty != is_flagged_dead(order, header) {
        order.put(header, trace::KIND, if is_empty { DEAD } else { live_kind }.to_be_bytes());
    }
}
