//! The uncertainty of a prediction in each zone: its P10 to P90 band, and the range of the calibration data.

use serde::{Deserialize, Serialize};
use sondeo_numerics::percentile;
use sondeo_sdk::Folds;

use crate::field::{Field, Well, ZoneSamples};
use crate::zones::ROOT_ZONE;

/// Each well gives about this many samples to a band, so that a long log weighs no more than a short one.
const SAMPLES_PER_WELL: usize = 2000;
/// A zone with fewer wells than this takes the band of the enclosing zone.
const MIN_BAND_WELLS: usize = 4;
/// Resistivity above this multiple of its zone's lower quartile is flagged as likely hydrocarbons.
const HYDROCARBON_RATIO: f64 = 5.0;

/// The factors from a prediction to its P10 and P90.
pub(crate) type Band = [f64; 2];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct CalibrationRange {
    pub(crate) depth_range_ft: [f64; 2],
    pub(crate) resistivity_range_ohm_m: [f64; 2],
    pub(crate) hydrocarbons_above_ohm_m: f64,
    pub(crate) band: Option<Band>,
}

/// A well's number, and for each set of zones in it, the ratios of measured to predicted slowness.
struct Ratios<'a>(usize, Vec<(&'a [usize], Vec<f64>)>);

pub(crate) struct BlindErrors<'a> {
    field: &'a Field<'a>,
    wells: Vec<Ratios<'a>>,
}

impl<'a> BlindErrors<'a> {
    /// Collects the errors of each well's blind prediction, in µs/ft.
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
                .div_ceil(SAMPLES_PER_WELL);
            let ratios = |part: &ZoneSamples| {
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

    /// A zone's band, from all the wells or `without` one. It is `None` where too few wells have the zone.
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
        (count >= if zone == ROOT_ZONE { 1 } else { MIN_BAND_WELLS }).then(band)
    }

    /// The mean over wells of the percentage of samples that lie within the band set by the other wells.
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

    /// The calibration range of each zone, or `None` for a zone that has no samples.
    pub(crate) fn seen(&self) -> Vec<Option<CalibrationRange>> {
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
            parts.clone().next().map(|_| CalibrationRange {
                depth_range_ft: range(0),
                resistivity_range_ohm_m: range(1),
                hydrocarbons_above_ohm_m: HYDROCARBON_RATIO * percentile(logarithms(1), 25.0).exp(),
                band: self.band(zone, None),
            })
        };
        (0..self.field.zones.0.len()).map(of_zone).collect()
    }
}
