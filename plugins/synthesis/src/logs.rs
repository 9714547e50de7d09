//! One well's rows that have every input, in the order of depth.

use std::cmp::Ordering;
use std::ops::Range;

use sondeo_numerics::{Depths, Layers};
use sondeo_sdk::model::{Conversion, Curve, Error, Result};
use sondeo_sdk::{Job, WellInput};

use crate::channel::{Channel, Reading, has_depth, missing_curve, values};
use crate::zones::Zoning;

/// The step that is assumed for a table with no depths: half a foot.
const DEFAULT_STEP_M: f64 = 0.1524;
/// The longest run of impossible readings that is interpolated from its neighbours.
const SPIKE_ROWS: usize = 25;

/// The length of a fingerprint. Two different wells never agree in this many readings.
const FINGERPRINT_ROWS: usize = 8;

#[derive(Default)]
pub(crate) struct Logs {
    pub(crate) name: String,
    /// The index of each row in the well's file.
    pub(crate) rows: Vec<usize>,
    /// The stretches of rows that no gap breaks.
    pub(crate) runs: Vec<Range<usize>>,
    pub(crate) has_depth: bool,
    pub(crate) step_m: f64,
    /// The sample interval, if the index is a time.
    pub(crate) step_ms: Option<f64>,
    /// The measured depth of each row, in rising order.
    pub(crate) positions_m: Vec<f64>,
    /// The thickness of each row in median steps. It is empty if the step is even.
    pub(crate) thicknesses: Vec<f64>,
    pub(crate) inputs: Vec<Vec<f64>>,
    /// Each target on the model's scale, with NaN where it is missing or impossible.
    pub(crate) targets: Vec<Vec<f64>>,
    /// The zone of each row. It is empty if the model uses no zones.
    pub(crate) zones: Vec<String>,
    /// Whether any input is impossible, for every row of the well's file.
    pub(crate) impossible: Vec<bool>,
    /// The whole input curves, in the channels' units.
    pub(crate) input_curves: Vec<Curve>,
    pub(crate) target_curves: Vec<Option<Curve>>,
}

impl Logs {
    /// Reads a well's complete rows. The inner error names a curve or zones that it lacks; the outer, data that are
    /// unusable.
    pub(crate) fn read(
        job: &Job,
        well: &WellInput<'_>,
        (inputs, targets): (&[Channel], &[Channel]),
        zoning: Option<&Zoning>,
    ) -> Result<std::result::Result<Self, Error>> {
        let mut readings: Vec<Reading> = Vec::new();
        for input in inputs {
            let Some(reading) = input.read(job, well)? else {
                return Ok(Err(missing_curve(well, &input.name)));
            };
            if let Some(other) =
                readings.iter().position(|other| other.curve.name == reading.curve.name)
            {
                let (first, curve_name) = (&inputs[other].name, &reading.curve.name);
                let cause =
                    format!("in {}, {first} and {} are both {curve_name}", well.name(), input.name);
                return Ok(Err(Error::new(cause).remedy("train with only one of them")));
            }
            readings.push(reading);
        }
        let zones = match zoning.map(|zoning| zoning.of_rows(well)).transpose() {
            Ok(zones) => zones.unwrap_or_default(),
            Err(shortfall) => return Ok(Err(shortfall)),
        };

        let (index, has_depth) = (well.index()?, has_depth(well)?);
        let numbers: Vec<f64> = (0..well.rows()).map(|row| row as f64).collect();
        let layers = Layers::new(if has_depth { values(&index) } else { &numbers });
        let in_order = &layers.depths;
        let (order, depths) = (&in_order.rows, &in_order.sorted);
        let to_metres = Conversion::between(&index.unit, "m").filter(|_| has_depth);
        let step = if in_order.step > 0.0 { in_order.step } else { 1.0 };
        let unit_m = to_metres.map_or(DEFAULT_STEP_M / step, |to_metres| to_metres.apply(1.0));
        let bridged: Vec<Vec<f64>> =
            readings.iter().map(|reading| bridged(reading, order)).collect();
        let complete: Vec<usize> = (0..order.len())
            .filter(|&rank| bridged.iter().all(|input| !input[rank].is_nan()))
            .collect();
        let mut end = 0;
        let runs = complete.chunk_by(|&a, &b| !in_order.is_gap_between(a, b)).map(|run| {
            end += run.len();
            end - run.len()..end
        });
        let rows: Vec<usize> = complete.iter().map(|&rank| order[rank]).collect();
        let mut logs = Self {
            name: well.name().to_owned(),
            runs: runs.collect(),
            has_depth,
            step_m: step * unit_m,
            step_ms: index.converted_to("ms").map(|times| Depths::new(values(&times)).step),
            positions_m: complete.iter().map(|&rank| depths[rank] * unit_m).collect(),
            thicknesses: match layers.is_even() {
                true => Vec::new(),
                false => rows.iter().map(|&row| layers.weights()[row]).collect(),
            },
            inputs: bridged
                .iter()
                .map(|all| complete.iter().map(|&rank| all[rank]).collect())
                .collect(),
            zones: rows.iter().filter_map(|&row| zones.get(row).cloned()).collect(),
            impossible: (0..well.rows())
                .map(|row| readings.iter().any(|one| one.impossible[row]))
                .collect(),
            input_curves: readings.into_iter().map(|reading| reading.curve).collect(),
            rows,
            ..Self::default()
        };
        for target in targets {
            logs.add_target(job, target, target.read(job, well)?);
        }
        Ok(Ok(logs))
    }

    fn add_target(&mut self, job: &Job, target: &Channel, reading: Option<Reading>) {
        // A curve that is an input, or another target, must not stand in for one of its family.
        let mut taken = self.input_curves.iter().chain(self.target_curves.iter().flatten());
        let reading = reading.filter(|reading| taken.all(|other| other.name != reading.curve.name));
        let curve = reading.map(|reading| reading.screened(job, &self.name));
        let at = |&row: &usize| {
            curve.as_ref().map_or(f64::NAN, |curve| target.to_model_scale(values(curve)[row]))
        };
        self.targets.push(self.rows.iter().map(at).collect());
        self.target_curves.push(curve);
    }

    /// A hash of each stretch of varying readings, by which a copy of these rows can be recognised.
    pub(crate) fn fingerprints(&self) -> impl Iterator<Item = u64> {
        let stretches =
            self.targets.iter().flat_map(|target| target.windows(FINGERPRINT_ROWS).enumerate());
        let is_varied = |stretch: &[f64]| {
            stretch
                .windows(2)
                .all(|pair| pair[0].partial_cmp(&pair[1]).is_some_and(Ordering::is_ne))
        };
        stretches.filter(move |(_, stretch)| is_varied(stretch)).map(|(top, stretch)| {
            let all = stretch.iter().chain(self.inputs.iter().map(|input| &input[top]));
            all.fold(0, |hash: u64, value| {
                (hash.rotate_left(23) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            })
        })
    }

    pub(crate) fn has(&self, target: usize, row: usize) -> bool {
        !self.targets[target][row].is_nan()
    }

    /// Places a value for each complete row among all the rows of the file, with NaN in the others.
    pub(crate) fn spread(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut all = vec![f64::NAN; self.impossible.len()];
        self.rows.iter().zip(values).for_each(|(&row, value)| all[row] = value);
        all
    }
}

/// The readings in this order, with spikes interpolated linearly and longer impossible runs set to null.
fn bridged(reading: &Reading, order: &[usize]) -> Vec<f64> {
    let mut all: Vec<f64> = order.iter().map(|&row| values(&reading.curve)[row]).collect();
    let mut start: usize = 0;
    for run in order.chunk_by(|&a, &b| reading.impossible[a] == reading.impossible[b]) {
        let end = start + run.len();
        if reading.impossible[run[0]] {
            let side = |offset: Option<usize>| {
                let value = offset.and_then(|offset| all.get(offset)).copied();
                value.filter(|value| run.len() <= SPIKE_ROWS && !value.is_nan())
            };
            let (above, below) = (side(start.checked_sub(1)), side(Some(end)));
            let [above, below] =
                [above.or(below), below.or(above)].map(|side| side.unwrap_or(f64::NAN));
            for (offset, value) in all[start..end].iter_mut().enumerate() {
                *value = above + (below - above) * (offset + 1) as f64 / (run.len() + 1) as f64;
            }
        }
        start = end;
    }
    all
}
