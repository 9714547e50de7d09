//! Reading a volume's values, or their spectra, down columns that start at any time.

use std::collections::HashMap;

use sondeo_formats::volume::Block;
use sondeo_model::seismic::{Bin, Measure, Outline};
use sondeo_model::{Error, ErrorKind, Result, short_number};
use sondeo_numerics::ShortTime;

use super::{Cutting, Volume};

const COLUMNS_A_READ: usize = 256;

/// One trace of a bin's gather, from a time or depth on.
pub(super) struct Column {
    pub(super) bin: Option<Bin>,
    pub(super) member: usize,
    pub(super) top: f64,
}

/// Columns with the same step and length.
pub(super) struct Columns {
    pub(super) list: Vec<Column>,
    pub(super) step: f64,
    pub(super) length: usize,
}

/// Frequencies of the STFT.
#[derive(Default)]
pub(super) struct Filters {
    half: usize,
    each: Vec<ShortTime>,
}

pub(super) struct Sampled {
    /// For the samples or for each filter: one column after another, NaN where there is nothing.
    pub(super) layers: Vec<Vec<f64>>,
    /// Of each column that has a trace.
    pub(super) offsets: Vec<i32>,
}

impl Filters {
    pub(super) fn new(
        volume: &Outline,
        taper: f64,
        frequencies: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        let (samples, unit) = (volume.samples, &volume.unit);
        let (half, nyquist) =
            ((taper / (2.0 * samples.step) + 1e-9) as usize, 500.0 / samples.step);
        if half == 0 || half >= samples.count.div_ceil(2) {
            return Err(Error::new(format!(
                "a window of {taper} {unit} does not suit samples of {samples} {unit}"
            ))
            .remedy("give one of at least two intervals, and shorter than a trace"));
        }
        let filter = |frequency: f64| match (0.0..=nyquist).contains(&frequency) {
            true => Ok(ShortTime::new(half, frequency * samples.step / 1000.0)),
            false => Err(Error::new(format!(
                "the samples cannot hold {frequency} {}",
                volume.frequency_unit()
            ))
            .remedy(format!("choose frequencies from 0 to {}", short_number(nyquist, 4)))),
        };
        Ok(Self { half, each: frequencies.into_iter().map(filter).collect::<Result<_>>()? })
    }
}

impl Columns {
    /// With no filters, the samples themselves. It gives up once `is_unwanted` says so.
    pub(super) fn read(
        &self,
        volume: &Volume,
        filters: &Filters,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Sampled> {
        let (outline, span) = (volume.outline(), (self.length - 1) as f64 * self.step);
        let (samples, margin) = (outline.samples, (filters.half + 1) as f64 * outline.samples.step);
        let layers = vec![vec![f64::NAN; self.list.len() * self.length]; filters.each.len().max(1)];
        let (mut sampled, mut block, mut done) =
            (Sampled { layers, offsets: Vec::new() }, Block::default(), 0);
        let mut magnitudes = Vec::new();
        for part in self
            .list
            .chunk_by(|a, b| a.member == b.member)
            .flat_map(|run| run.chunks(COLUMNS_A_READ))
        {
            if is_unwanted() {
                return Err(Error::new(Cutting::GIVEN_UP).with_kind(ErrorKind::Cancelled));
            }
            let wanted = || {
                (done..)
                    .zip(part)
                    .filter(|(_, column)| column.top.is_finite())
                    .filter_map(|(number, column)| Some((number, column.bin?, column.top)))
            };
            let [low, high] =
                [f64::min, f64::max].map(|pick| wanted().map(|(.., top)| top).fold(f64::NAN, pick));
            let range = samples.within(low - margin, high + span + margin);
            // A stack stands beside every trace of a gather.
            let member = if outline.fold == 1 { 0 } else { part[0].member };
            let bins: Vec<Bin> =
                wanted().map(|(_, bin, _)| bin).filter(|_| !range.is_empty()).collect();
            let places = volume.read_bins(&bins, member..member + 1, range.clone(), &mut block)?;
            let traces: HashMap<Bin, _> = places
                .iter()
                .zip(block.samples.chunks_exact(range.len().max(1)))
                .map(|(place, trace)| (place.bin, (place.offset, trace)))
                .collect();
            for (number, bin, top) in wanted() {
                let Some(&(offset, trace)) = traces.get(&bin) else { continue };
                sampled.offsets.push(offset);
                let positions = [samples.place(top) - range.start as f64, self.step / samples.step];
                for (layer, values) in sampled.layers.iter_mut().enumerate() {
                    let out = &mut values[number * self.length..][..self.length];
                    match filters.each.get(layer) {
                        None => resample(trace, &outline.measure, positions, out),
                        Some(filter) => {
                            magnitudes.resize(trace.len(), 0.0);
                            filter.magnitudes(trace, 0, &mut magnitudes);
                            resample(&magnitudes, &Measure::amplitude(), positions, out);
                        }
                    }
                }
            }
            done += part.len();
        }
        Ok(sampled)
    }
}

fn resample(trace: &[f32], measure: &Measure, [first, step]: [f64; 2], out: &mut [f64]) {
    if step == 1.0 && first >= 0.0 && first.fract() == 0.0 {
        return out
            .iter_mut()
            .zip(trace.iter().skip(first as usize))
            .for_each(|(out, &value)| *out = value.into());
    }
    for (number, out) in out.iter_mut().enumerate() {
        *out = measure.interpolate(trace, first + number as f64 * step).into();
    }
}
