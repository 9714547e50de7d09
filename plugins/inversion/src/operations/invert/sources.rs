//! From the volumes to sites.

use std::collections::BTreeMap;

use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::{Bin, Survey};
use sondeo_sdk::{Aligned, Station};

use crate::alignment::{Lags, stack};
use crate::operations::angle_set::AngleSet;
use crate::site::{Site, positive};

/// Neighbours are lined up over this, and may dip by so much from one line to the next.
const DIP_WINDOW_MS: f64 = 100.0;
const STEEPEST_DIP_MS: f64 = 8.0;
/// A neighbour counts for nothing at the first correlation, and in full from the second.
const ALIKE: [f64; 2] = [0.4, 0.8];

pub(super) struct Sources<'a> {
    /// The seismic, and then each property of the low-frequency model.
    pub(super) aligned: Aligned<'a>,
    pub(super) angles: AngleSet,
    /// How many lines the smoothing reaches.
    pub(super) reach: usize,
}

impl Sources<'_> {
    pub(super) fn survey(&self) -> &Survey {
        &self.aligned.volumes()[0].outline().survey
    }

    pub(super) fn has_background(&self) -> bool {
        self.aligned.volumes().len() > self.angles.volumes
    }

    fn site<'b>(&self, station: &Station<'b>) -> Site<'b> {
        let length = self.aligned.samples().count;
        let background = (self.angles.volumes..self.aligned.volumes().len()).map(|volume| {
            station.trace(volume).map_or_else(|| vec![f32::NAN; length].into(), positive)
        });
        Site {
            seismic: self.angles.traces(station, length),
            background: if self.has_background() {
                background.collect()
            } else {
                vec![vec![1.0; length].into()]
            },
        }
    }

    pub(super) fn sites<'b>(&self, stations: &[Station<'b>]) -> Result<Vec<Site<'b>>> {
        let mut sites: Vec<Site<'b>> = stations.iter().map(|station| self.site(station)).collect();
        if self.reach > 0 {
            self.aligned.read(
                &self.survey().around(stations.iter().map(|station| station.bin), self.reach),
                |near| {
                    let near: BTreeMap<Bin, Site<'_>> =
                        near.iter().map(|station| (station.bin, self.site(station))).collect();
                    sites
                        .iter_mut()
                        .zip(stations)
                        .for_each(|(site, station)| self.smooth(site, station.bin, &near));
                    Ok(())
                },
            )?;
        }
        Ok(sites)
    }

    pub(super) fn read(&self, bins: &[Bin]) -> Result<Vec<Site<'static>>> {
        self.aligned
            .read(bins, |stations| Ok(self.sites(stations)?.iter().map(Site::owned).collect()))
    }

    fn smooth(&self, site: &mut Site<'_>, bin: Bin, near: &BTreeMap<Bin, Site<'_>>) {
        let (times, reach) = (self.aligned.samples(), self.reach as i32);
        let (pilot, mut sums) = (
            stack(&site.seismic, times.count),
            site.seismic
                .iter()
                .map(|trace| trace.iter().map(|&value| [value, 1.0]).collect::<Vec<_>>())
                .collect::<Vec<_>>(),
        );
        for side in (-reach..=reach)
            .flat_map(|up| (-reach..=reach).map(move |across| [up, across]))
            .filter(|side| *side != [0, 0])
        {
            let (Some(other), away) = (
                near.get(&self.survey().neighbour(bin, side)),
                f64::from(side[0]).hypot(side[1].into()),
            ) else {
                continue;
            };
            let lags = Lags::of(
                &stack(&other.seismic, times.count),
                &pilot,
                (DIP_WINDOW_MS / times.step) as usize,
                away * STEEPEST_DIP_MS / times.step,
                ALIKE[0],
            );
            let weight = |sample| {
                ((lags.correlation(sample) - ALIKE[0]) / (ALIKE[1] - ALIKE[0])).clamp(0.0, 1.0)
                    * (-0.5 * (away / f64::from(reach)).powi(2)).exp()
            };
            let weights: Vec<f32> = (0..times.count).map(|sample| weight(sample) as f32).collect();
            for (sums, trace) in sums.iter_mut().zip(&other.seismic) {
                for (([sum, total], value), weight) in sums
                    .iter_mut()
                    .zip(lags.moved(trace))
                    .zip(&weights)
                    .filter(|((_, value), _)| !value.is_nan())
                {
                    (*sum, *total) = (*sum + weight * value, *total + weight);
                }
            }
        }
        site.seismic =
            sums.iter().map(|sums| sums.iter().map(|[sum, total]| sum / total).collect()).collect();
    }
}
