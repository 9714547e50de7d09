//! How far a prediction can be trusted in each zone: its band, and what the fit has seen there.

use serde::{Deserialize, Serialize};
use sondeo_numerics::percentile;
use sondeo_sdk::Folds;

use crate::field::{Field, Part, Well};
use crate::zones::EVERYWHERE;

/// A well gives a band about so many of its samples, so that a long log has no more say than a short one.
const SAMPLES_A_WELL: usize = 2000;
/// A zone that fewer wells have borrows the band of the zone around it.
const LEAST_WELLS: usize = 4;
/// Rock is likely to hold hydrocarbons at so many times the lower quartile of its zone's resistivity.
const HYDROCARBON_RATIO: f64 = 5.0;

/// The factors from a prediction to its P10 and P90.
pub(crate) type Band = [f64; 2];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Seen {
    pub(crate) depth_range_ft: [f64; 2],
    pub(crate) resistivity_range_ohm_m: [f64; 2],
    pub(crate) hydrocarbons_above_ohm_m: f64,
    pub(crate) band: Option<Band>,
}

/// Of one well: its identity, and the zones and the ratio of measured to predicted slowness of some samples.
struct Ratios<'a>(usize, Vec<(&'a [usize], Vec<f64>)>);

pub(crate) struct Errors<'a> {
    field: &'a Field<'a>,
    wells: Vec<Ratios<'a>>,
}

impl<'a> Errors<'a> {
    /// From a prediction in each well.
    pub(crate) fn of<'b>(
        field: &'a Field<'a>,
        predictions: impl Iterator<Item = &'b Vec<f64>>,
    ) -> Self {
        let of_well = |(file, (well, predicted)): (usize, (&'a Well<'a>, &Vec<f64>))| {
            let stride = well
                .parts
                .iter()
                .map(|part| part.rows.len())
                .sum::<usize>()
                .div_ceil(SAMPLES_A_WELL);
            let ratios = |part: &Part| {
                part.rows
                    .iter()
                    .step_by(stride)
                    .map(|&row| well.logs.sonic_us_ft[row] / predicted[row])
                    .collect()
            };
            Ratios(
                field.folds.well_of(file),
                well.parts.iter().map(|part| (&part.zones[..], ratios(part))).collect(),
            )
        };
        Self {
            field,
            wells: field.wells.iter().zip(predictions).enumerate().map(of_well).collect(),
        }
    }

    pub(crate) fn band(&self, zone: usize, without: Option<usize>) -> Option<Band> {
        let wells = self.wells.iter().filter(|well| {
            Some(well.0) != without && well.1.iter().any(|(zones, _)| zones.contains(&zone))
        });
        let ratios = wells
            .clone()
            .flat_map(|well| &well.1)
            .filter(|(zones, _)| zones.contains(&zone))
            .flat_map(|(_, ratios)| ratios)
            .copied();
        // A band always takes in the prediction itself.
        let band = || {
            [percentile(ratios.clone(), 10.0).min(1.0), percentile(ratios.clone(), 90.0).max(1.0)]
        };
        let count = Folds::by_key(wells.clone().map(|well| well.0)).well_count();
        (count >= if zone == EVERYWHERE { 1 } else { LEAST_WELLS }).then(band)
    }

    /// The mean over the wells of the percentage that lies in the band of the others.
    pub(crate) fn coverage(&self) -> f64 {
        let of_well = |Ratios(identity, parts): &Ratios<'_>| {
            let bands: Vec<_> = (0..self.field.zones.0.len())
                .map(|zone| self.band(zone, Some(*identity)))
                .collect();
            let inside = |(zones, ratios): &(&[usize], Vec<f64>)| {
                let [low, high] =
                    zones.iter().rev().find_map(|&zone| bands[zone]).unwrap_or_default();
                ratios.iter().filter(|ratio| (low..=high).contains(ratio)).count()
            };
            100.0 * parts.iter().map(inside).sum::<usize>() as f64
                / parts.iter().map(|(_, ratios)| ratios.len()).sum::<usize>() as f64
        };
        self.field.folds.mean_over_wells(self.wells.iter().map(of_well))
    }

    /// By zone; `None` for one that has no samples.
    pub(crate) fn seen(&self) -> Vec<Option<Seen>> {
        let of_zone = |zone: usize| {
            let parts = self
                .field
                .wells
                .iter()
                .flat_map(|well| &well.parts)
                .filter(|part| part.zones.contains(&zone));
            let logarithms =
                |of: usize| parts.clone().flat_map(|part| &part.points).map(move |point| point[of]);
            let range = |of: usize| {
                [f64::min, f64::max].map(|end| logarithms(of).fold(f64::NAN, end).exp())
            };
            parts.clone().next().map(|_| Seen {
                depth_range_ft: range(0),
                resistivity_range_ohm_m: range(1),
                hydrocarbons_above_ohm_m: HYDROCARBON_RATIO * percentile(logarithms(1), 25.0).exp(),
                band: self.band(zone, None),
            })
        };
        (0..self.field.zones.0.len()).map(of_zone).collect()
    }
}
