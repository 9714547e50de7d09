//! One pass over every trace.

use std::ops::Range;
use std::sync::mpsc::sync_channel;
use std::thread;

use multiversion::multiversion;
use serde::Serialize;
use sondeo_model::{Error, Result};

use super::geometry::Geometry;
use super::{Reader, Source};
use crate::Loaded;
use crate::volume::block::Position;

const LANES: usize = 16;
/// Decoded samples are summed while they are still in the fastest cache.
const BATCH_SAMPLES: usize = 4096;
/// More threads than this only wait for memory.
const MAX_THREADS: usize = 16;
/// The blocks that a thread may finish ahead of their turn.
const BLOCKS_AHEAD: usize = 16;

/// The geometry and amplitudes of a whole file.
///
/// A number that the file lacks has one value for all traces, and no range.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Distinct inline numbers.
    pub inlines: usize,
    /// Distinct crossline numbers.
    pub crosslines: usize,
    /// Distinct offsets.
    pub offsets: usize,
    /// Distinct CDP numbers.
    pub cdps: usize,
    /// The lowest and highest inline.
    pub inline_range: Option<[f64; 2]>,
    /// The lowest and highest crossline.
    pub crossline_range: Option<[f64; 2]>,
    /// The lowest and highest offset.
    pub offset_range: Option<[f64; 2]>,
    /// The lowest and highest CDP.
    pub cdp_range: Option<[f64; 2]>,
    /// The lowest and highest easting.
    pub x_range: Option<[f64; 2]>,
    /// The lowest and highest northing.
    pub y_range: Option<[f64; 2]>,
    /// `3D`, `2D`, `3D gathers`, `2D gathers`, `gather` or `trace`.
    pub geometry: &'static str,
    /// The numbers that vary, slowest first (`inline, crossline`), or `unsorted`, or `none`.
    pub sorting: String,
    /// In 3D, the bins of the bounding grid that have no trace.
    pub missing_traces: Option<u64>,
    /// The lowest finite sample; NaN if there is none.
    pub min: f64,
    /// The highest finite sample; NaN if there is none.
    pub max: f64,
    /// The root mean square of the finite samples; NaN if there is none.
    pub rms: f64,
    /// Samples that are NaN, the null marker −999.25, infinite, or too large for a 4-byte IEEE float.
    pub non_finite: u64,
    /// Traces that bytes 29-30 flag as dead or dummy. Their samples are in none of the figures above.
    pub dead_traces: usize,
}

#[derive(Clone, Copy)]
struct Amplitudes {
    min: f32,
    max: f32,
    squares: f64,
    non_finite: u64,
}

impl Amplitudes {
    const NONE: Self =
        Self { min: f32::INFINITY, max: f32::NEG_INFINITY, squares: 0.0, non_finite: 0 };

    fn add(&mut self, other: Self) {
        self.min = self.min.min(other.min);
        self.max = self.max.max(other.max);
        self.squares += other.squares;
        self.non_finite += other.non_finite;
    }

    fn add_sample(&mut self, sample: f32) {
        if sample.is_finite() {
            self.add(Self {
                min: sample,
                max: sample,
                squares: f64::from(sample).powi(2),
                non_finite: 0,
            });
        } else {
            self.non_finite += 1;
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn amplitudes(samples: &[f32]) -> Amplitudes {
    let (chunks, mut rest) = samples.as_chunks::<LANES>();
    let mut min = [f32::INFINITY; LANES];
    let mut max = [f32::NEG_INFINITY; LANES];
    let mut squares = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            // Plain comparisons are one instruction each, which `f32::min` is not.
            min[lane] = if min[lane] < chunk[lane] { min[lane] } else { chunk[lane] };
            max[lane] = if max[lane] > chunk[lane] { max[lane] } else { chunk[lane] };
            squares[lane] += f64::from(chunk[lane]) * f64::from(chunk[lane]);
        }
    }
    let mut total = across_lanes(&min, &max, &squares);
    if !total.squares.is_finite() {
        (total, rest) = (Amplitudes::NONE, samples);
    }
    rest.iter().for_each(|&sample| total.add_sample(sample));
    total
}

// Inlined, this leads the compiler to split the lanes above unevenly.
#[inline(never)]
fn across_lanes(min: &[f32; LANES], max: &[f32; LANES], squares: &[f64; LANES]) -> Amplitudes {
    let mut total = Amplitudes::NONE;
    for lane in 0..LANES {
        total.add(Amplitudes {
            min: min[lane],
            max: max[lane],
            squares: squares[lane],
            non_finite: 0,
        });
    }
    total
}

/// What one block holds.
struct Summary {
    amplitudes: Amplitudes,
    positions: Vec<Position>,
    dead_traces: usize,
    /// The first trace that is not on the layout's axis.
    off_axis: Option<Error>,
}

impl<S: Source> Reader<S> {
    /// Reads every trace. The result is the same on any number of threads.
    pub fn statistics(&self, threads: usize) -> Result<Loaded<Statistics>> {
        let mut geometry = Geometry::default();
        let mut total = Amplitudes::NONE;
        let (mut off_axis, mut dead_traces) = (None, 0);
        self.summarise_in_order(threads, |summary| {
            total.add(summary.amplitudes);
            dead_traces += summary.dead_traces;
            summary.positions.iter().for_each(|position| geometry.add(position));
            off_axis = off_axis.take().or(summary.off_axis);
        })?;

        let mut warnings: Vec<String> = off_axis.iter().map(Error::on_one_line).collect();
        if geometry.overflowed() {
            warnings.push("the header numbers are too scattered to count them all; the counts are lower bounds".into());
        }
        if total.non_finite > 0 {
            warnings.push(format!(
                "{} samples are not finite or are the null marker -999.25, and are left out of the statistics",
                total.non_finite
            ));
        }
        let live_traces = (self.layout.traces - dead_traces) as u64;
        let finite = live_traces * self.layout.samples as u64 - total.non_finite;
        let if_any = |value: f32| if finite > 0 { value.into() } else { f64::NAN };
        let statistics = Statistics {
            inlines: geometry.inline.distinct.count,
            crosslines: geometry.crossline.distinct.count,
            offsets: geometry.offset.distinct.count,
            cdps: geometry.cdp.distinct.count,
            inline_range: self.slots.inline.and(geometry.inline.range),
            crossline_range: self.slots.crossline.and(geometry.crossline.range),
            offset_range: geometry.offset.range,
            cdp_range: self.slots.cdp.and(geometry.cdp.range),
            x_range: geometry.x,
            y_range: geometry.y,
            geometry: geometry.kind(),
            sorting: geometry.sorting(),
            missing_traces: geometry.missing(),
            min: if_any(total.min),
            max: if_any(total.max),
            rms: (total.squares / finite as f64).sqrt(),
            non_finite: total.non_finite,
            dead_traces,
        };
        Ok(Loaded::new(statistics, warnings))
    }

    /// Deals the blocks out in turn. The calling thread takes its share, and all results in order.
    fn summarise_in_order(&self, threads: usize, mut take: impl FnMut(Summary)) -> Result<()> {
        let blocks = || self.blocks(0..self.layout.traces);
        let threads = threads.min(blocks().len()).clamp(1, MAX_THREADS);
        thread::scope(|scope| {
            let mut results = Vec::new();
            for turn in 1..threads {
                let (sender, receiver) = sync_channel(BLOCKS_AHEAD);
                let work = move || {
                    let (mut raw, mut samples) = (Vec::new(), Vec::new());
                    for traces in blocks().skip(turn).step_by(threads) {
                        if sender.send(self.summarise(traces, &mut raw, &mut samples)).is_err() {
                            break;
                        }
                    }
                };
                // The share of a thread that cannot start falls to this one.
                results
                    .push(thread::Builder::new().spawn_scoped(scope, work).ok().map(|_| receiver));
            }
            let (mut raw, mut samples) = (Vec::new(), Vec::new());
            for (index, traces) in blocks().enumerate() {
                let receiver =
                    (index % threads).checked_sub(1).and_then(|turn| results[turn].as_ref());
                let done = receiver.and_then(|receiver| receiver.recv().ok());
                take(done.unwrap_or_else(|| self.summarise(traces, &mut raw, &mut samples))?);
            }
            Ok(())
        })
    }

    fn summarise(
        &self,
        traces: Range<usize>,
        raw: &mut Vec<u8>,
        samples: &mut Vec<f32>,
    ) -> Result<Summary> {
        let length = self.layout.samples;
        samples.resize((BATCH_SAMPLES / length).max(1) * length, 0.0);
        let positions = Vec::with_capacity(traces.len());
        let mut summary =
            Summary { amplitudes: Amplitudes::NONE, positions, dead_traces: 0, off_axis: None };
        let (last, mut filled) = (traces.end - 1, 0);
        for (index, bytes) in self.raw_traces(traces, raw)? {
            if self.status.is_dead(bytes) {
                summary.dead_traces += 1;
            } else {
                self.decode(bytes, &mut samples[filled..][..length]);
                filled += length;
            }
            if filled == samples.len() || index == last {
                summary.amplitudes.add(amplitudes(&samples[..filled]));
                filled = 0;
            }
            summary.positions.push(self.position(bytes));
            if summary.off_axis.is_none() {
                summary.off_axis = self.check_axis(index, bytes).err();
            }
        }
        Ok(summary)
    }
}
