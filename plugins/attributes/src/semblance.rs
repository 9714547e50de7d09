//! How alike a trace and its neighbours are.

use multiversion::multiversion;
use sondeo_numerics::moving_sum;

use crate::conditioning::SILENT_SHARE;

/// The samples in the window, and the steepest dip tried, in samples a trace.
#[derive(Clone, Copy)]
pub(crate) struct Aperture {
    pub(crate) window: usize,
    pub(crate) steepest: usize,
}

/// Memory for one trace after another.
#[derive(Default)]
pub(crate) struct Semblance {
    /// At each sample: the sum of the traces, of their squares, and their number.
    stacks: [Vec<f32>; 3],
    sums: [Vec<f32>; 2],
}

impl Semblance {
    /// The energy of the traces' mean over their mean energy, along the best of the dips. Each
    /// neighbour comes with how many inlines and crosslines away it is; dead ones must be left out.
    pub(crate) fn of(
        &mut self,
        centre: &[f32],
        neighbours: &[([i32; 2], &[f32])],
        aperture: Aperture,
        out: &mut [f32],
    ) {
        out.fill(f32::NAN);
        let largest = centre
            .iter()
            .filter(|value| value.is_finite())
            .fold(0.0, |largest: f32, value| largest.max(value.abs()));
        if largest == 0.0 || neighbours.is_empty() {
            return;
        }
        let dips = |axis: usize| {
            let steepest = if neighbours.iter().any(|(away, _)| away[axis] != 0) {
                aperture.steepest as isize
            } else {
                0
            };
            -steepest..=steepest
        };
        for dip in dips(0).flat_map(|inline| dips(1).map(move |crossline| [inline, crossline])) {
            for values in self.stacks.iter_mut().chain(&mut self.sums) {
                values.clear();
                values.resize(centre.len(), 0.0);
            }
            for (away, trace) in [&([0, 0], centre)].into_iter().chain(neighbours) {
                let shift = away[0] as isize * dip[0] + away[1] as isize * dip[1];
                let [from, to] = [shift, -shift].map(|by| (by.max(0) as usize).min(centre.len()));
                add(
                    &trace[from..],
                    1.0 / largest,
                    self.stacks.each_mut().map(|stack| &mut stack[to..]),
                );
            }
            let [stack, energy, count] = &mut self.stacks;
            // A sample with nothing beside it says nothing of likeness.
            for ((stack, energy), count) in stack.iter_mut().zip(energy.iter_mut()).zip(count) {
                (*stack, *energy) =
                    if *count > 1.0 { (*stack * *stack / *count, *energy) } else { (0.0, 0.0) };
            }
            let [alike, whole] = &mut self.sums;
            moving_sum(stack, aperture.window, alike);
            moving_sum(energy, aperture.window, whole);
            for ((out, centre), (alike, whole)) in
                out.iter_mut().zip(centre).zip(alike.iter().zip(whole))
            {
                *out = if centre.is_finite() {
                    let has_signal = *whole > SILENT_SHARE * SILENT_SHARE;
                    out.max(if has_signal { (alike / *whole).clamp(0.0, 1.0) } else { f32::NAN })
                } else {
                    f32::NAN
                };
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add(trace: &[f32], scale: f32, stacks: [&mut [f32]; 3]) {
    let [stack, energy, count] = stacks;
    for (((stack, energy), count), value) in stack.iter_mut().zip(energy).zip(count).zip(trace) {
        let (value, weight) = if value.is_finite() { (value * scale, 1.0) } else { (0.0, 0.0) };
        (*stack, *energy, *count) = (*stack + value, *energy + value * value, *count + weight);
    }
}
