//! Finds two surfaces in a horizon that its coordinates place on a volume.

use std::collections::HashMap;

use sondeo_model::seismic::{Bin, Outline};
use sondeo_model::{Error, Result, short_number};

/// The picks of one surface in one bin differ by up to this many samples, besides what its dip explains.
const MAX_SAMPLES_APART: f64 = 3.0;
/// The shares of the bins with picks further apart that bring a warning, and a refusal.
const DOUBTFUL_SHARE: f64 = 0.05;
const REFUSED_SHARE: f64 = 0.5;
/// Fewer such bins may be a fault or a few bad picks.
const MIN_REFUSED_BINS: usize = 4;

/// Fails if most bins get picks that are too far apart to average, and returns a warning if many do.
/// The positions and levels are in the volume's units.
pub(crate) fn check_one_surface(
    volume: &Outline,
    positions: &[[f64; 2]],
    levels: &[f64],
) -> Result<Option<String>> {
    let survey = &volume.survey;
    let mut ranges = HashMap::<Bin, [f64; 2]>::new();
    for (&position, &z) in positions.iter().zip(levels).filter(|(_, z)| z.is_finite()) {
        if let Some(bin) = survey.numbers_at(position).and_then(|numbers| survey.nearest(numbers)) {
            let range = ranges.entry(bin).or_insert([z; 2]);
            *range = [range[0].min(z), range[1].max(z)];
        }
    }
    let steps = [survey.inlines.step, survey.crosslines.step].map(|step| step as i32);
    // How much the surface changes from this bin to the next, along both axes together.
    let relief = |bin: Bin, top: f64| -> f64 {
        let along = |axis: usize| {
            let changes = [-1, 1].into_iter().filter_map(|side: i32| {
                let mut next = bin;
                next[axis] = next[axis].checked_add(side.checked_mul(steps[axis])?)?;
                Some((ranges.get(&next)?[0] - top).abs())
            });
            changes.fold(0.0, f64::max)
        };
        along(0) + along(1)
    };
    let limit = MAX_SAMPLES_APART * volume.samples.step;
    let mut gaps: Vec<f64> = (ranges.iter())
        .map(|(&bin, &[top, base])| (bin, top, base - top))
        .filter(|&(bin, top, gap)| gap > limit && gap > limit + relief(bin, top))
        .map(|(.., gap)| gap)
        .collect();
    let share = gaps.len() as f64 / ranges.len().max(1) as f64;
    if share < DOUBTFUL_SHARE {
        return Ok(None);
    }
    gaps.sort_by(f64::total_cmp);
    let cause = format!(
        "{} of the {} bins that it covers get picks about {} {} apart",
        gaps.len(),
        ranges.len(),
        short_number(gaps[gaps.len() / 2], 3),
        volume.unit
    );
    if share >= REFUSED_SHARE && gaps.len() >= MIN_REFUSED_BINS {
        return Err(Error::new(format!("{cause}, so it holds more than one surface")).remedy(
            "save each horizon in a file of its own, or name them in a column headed horizon and \
             pick one with --horizon-name",
        ));
    }
    Ok(Some(format!("{cause}, and their mean is used; check that it holds just one surface")))
}
