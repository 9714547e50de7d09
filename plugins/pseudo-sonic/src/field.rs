//! Laws for a whole field: one for each zone and, where they are mapped, for each well.

mod laws;

use sondeo_numerics::Depths;
use sondeo_sdk::Folds;
use sondeo_sdk::model::{Error, Result};

pub(crate) use self::laws::{Interpolation, Laws, LocalLaws, Map, MappedWell};
use crate::calibration::{Method, Point};
use crate::law::{Law, US_PER_SECOND};
use crate::logs::Logs;
use crate::moments::Moments;
use crate::selection::{Selection, apply_huber_weights};
use crate::zones::{NO_ZONES, ROOT_ZONE, Zones};

/// One candidate model of a field: the law, and how it varies with zone and position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Recipe<'a> {
    pub(crate) method: Method,
    pub(crate) zonation: &'a str,
    pub(crate) is_mapped: bool,
    /// Resistivity is clipped to this value.
    pub(crate) cap_ohm_m: Option<f64>,
}

/// The settings that all recipes share.
pub(crate) struct Settings {
    pub(crate) selection: Selection,
    pub(crate) is_robust: bool,
    /// A zone's law is shrunk toward that of the enclosing zone, as if this length of log obeyed the latter.
    pub(crate) shrinkage_ft: f64,
    pub(crate) interpolation: Interpolation,
    pub(crate) is_direct: bool,
}

/// The usable samples of one well that lie in the same zones.
pub(crate) struct ZoneSamples {
    pub(crate) zones: Vec<usize>,
    pub(crate) rows: Vec<usize>,
    pub(crate) points: Vec<Point>,
    /// Whether the selection keeps each sample: first as judged within its zones, then within the whole well.
    kept: [Vec<bool>; 2],
}

pub(crate) struct Well<'a> {
    pub(crate) logs: Logs<'a>,
    pub(crate) position_m: Option<[f64; 2]>,
    pub(crate) parts: Vec<ZoneSamples>,
}

impl Well<'_> {
    /// The usable rows that the selection of points excludes from the fit, in rising order.
    pub(crate) fn excluded_rows(&self, is_zoned: bool) -> Vec<usize> {
        let judged = self
            .parts
            .iter()
            .flat_map(|part| part.rows.iter().zip(&part.kept[usize::from(!is_zoned)]));
        let mut rows: Vec<usize> =
            judged.filter(|(_, kept)| !**kept).map(|(row, _)| *row).collect();
        rows.sort_unstable();
        rows
    }
}

pub(crate) struct Field<'a> {
    pub(crate) wells: Vec<Well<'a>>,
    pub(crate) zones: Zones,
    /// Which of the wells above are files of one well, and so are left out together.
    pub(crate) folds: Folds,
    settings: Settings,
    shrinkage_samples: f64,
}

/// A field's samples, reduced to the sums that one recipe needs.
pub(crate) struct Prepared<'a> {
    field: &'a Field<'a>,
    recipe: Recipe<'a>,
    /// The moments of each part of each well.
    moments: Vec<Vec<Moments>>,
    /// The weighted samples of each well, kept only for Kim and Rudman's law, which is not linear.
    weighted: Vec<Vec<(f64, Point)>>,
}

impl<'a> Field<'a> {
    pub(crate) fn new(all: &[Logs<'a>], settings: Settings) -> Result<Self> {
        let (zones, mut wells) = (Zones::of(all.iter().map(|logs| logs.well))?, Vec::new());
        for &logs in all {
            let mut parts = Vec::<ZoneSamples>::new();
            for stretch in zones.stretches(logs.well)? {
                let samples =
                    stretch.rows.into_iter().filter_map(|row| Some((row, logs.sample(row)?)));
                let (rows, points): (Vec<usize>, Vec<Point>) = samples
                    .map(|(row, sample)| {
                        (
                            row,
                            [
                                sample.depth_ft,
                                sample.resistivity_ohm_m,
                                US_PER_SECOND / sample.sonic_us_ft,
                            ]
                            .map(f64::ln),
                        )
                    })
                    .unzip();
                parts.extend((!rows.is_empty()).then(|| ZoneSamples {
                    zones: stretch.zones,
                    rows,
                    kept: [settings.selection.kept(&points), Vec::new()],
                    points,
                }));
            }
            let whole: Vec<Point> = parts.iter().flat_map(|part| &part.points).copied().collect();
            let mut kept = settings.selection.kept(&whole).into_iter();
            for part in &mut parts {
                part.kept[1] = kept.by_ref().take(part.points.len()).collect();
            }
            wells.push(Well { logs, position_m: logs.position_m(), parts });
        }
        let step_ft = sondeo_numerics::percentile(
            all.iter().map(|logs| Depths::new(logs.measured_depth_ft).step),
            50.0,
        );
        let shrinkage_samples = if step_ft > 0.0 { settings.shrinkage_ft / step_ft } else { 1.0 };
        let folds = Folds::by_well(all.iter().map(|logs| logs.well.id()));
        Ok(Self { wells, zones, folds, settings, shrinkage_samples })
    }

    /// The number of different wells that have a map position.
    pub(crate) fn located_wells(&self) -> usize {
        let has_position = |well: &usize| {
            self.folds.blind(*well).iter().any(|&file| self.wells[file].position_m.is_some())
        };
        (0..self.folds.well_count()).filter(has_position).count()
    }

    pub(crate) fn prepare(&'a self, recipe: Recipe<'a>) -> Prepared<'a> {
        let ln_cap = recipe.cap_ohm_m.map_or(f64::INFINITY, f64::ln);
        let (mut moments, mut weighted) = (Vec::new(), Vec::new());
        for well in &self.wells {
            let kept = |part: &ZoneSamples| {
                let kept = &part.kept[usize::from(recipe.zonation == NO_ZONES)];
                let points = part.points.iter().zip(kept).filter(|(_, kept)| **kept);
                points.map(|(&[z, r, v], _)| (1.0, [z, r.min(ln_cap), v])).collect::<Vec<_>>()
            };
            let by_part: Vec<Vec<(f64, Point)>> = well.parts.iter().map(kept).collect();
            let mut all = by_part.concat();
            // Without zones, a whole well has one law to be robust about.
            if self.settings.is_robust && recipe.zonation == NO_ZONES {
                apply_huber_weights(&mut all, recipe.method);
            }
            let mut rest = &mut all[..];
            let mut part_moments = Vec::new();
            for part in &by_part {
                let part = rest.split_off_mut(..part.len()).unwrap_or_default();
                if self.settings.is_robust && recipe.zonation != NO_ZONES {
                    apply_huber_weights(part, recipe.method);
                }
                part_moments.push(Moments::of(part.iter().copied()));
            }
            moments.push(part_moments);
            weighted.push(if recipe.method.is_power_law() { Vec::new() } else { all });
        }
        Prepared { field: self, recipe, moments, weighted }
    }
}

impl Prepared<'_> {
    /// The moments of all the samples of one well.
    pub(crate) fn moments_of(&self, well: usize) -> Moments {
        self.moments[well].iter().copied().sum()
    }

    fn parts<'b>(
        &'b self,
        wells: &'b [usize],
    ) -> impl Iterator<Item = (&'b ZoneSamples, Moments)> + Clone {
        wells.iter().flat_map(|&well| {
            self.field.wells[well].parts.iter().zip(self.moments[well].iter().copied())
        })
    }

    /// The pooled moments of each zone. They are empty for zones that get no law under the recipe.
    fn by_zone(&self, wells: &[usize]) -> Vec<Moments> {
        let mut sums = vec![Moments::default(); self.field.zones.0.len()];
        for (part, moments) in self.parts(wells) {
            for &zone in part
                .zones
                .iter()
                .filter(|&&zone| self.field.zones.counts(zone, self.recipe.zonation))
            {
                sums[zone] = [sums[zone], moments].into_iter().sum();
            }
        }
        sums
    }

    fn shrunk_toward(&self, outer: Law, moments: &Moments) -> Option<Law> {
        let method = self.recipe.method;
        let powers = method
            .powers(moments, outer.powers(), self.field.shrinkage_samples)
            .filter(|_| moments.count > 0)?;
        powers[0].exp().is_normal().then(|| Law::of_powers(method.law, powers))
    }

    /// Fits the laws to these wells alone, and gives the correlation coefficient of the root zone's law. It fails where
    /// that law cannot be fitted, or where a mapped recipe has no well to map.
    pub(crate) fn fit(&self, wells: &[usize]) -> Result<(Laws, f64)> {
        let (Recipe { method, zonation, is_mapped, cap_ohm_m }, field) = (self.recipe, self.field);
        let sums = self.by_zone(wells);
        let general = match method.is_power_law() {
            true => method.fit(&sums[ROOT_ZONE])?,
            false => method.fit_kim_rudman(
                &wells.iter().flat_map(|&well| &self.weighted[well]).copied().collect::<Vec<_>>(),
            )?,
        };
        let mut pooled = vec![None; sums.len()];
        pooled[ROOT_ZONE] = Some(general.law);
        // What lies around a zone is taken from its largest part, and outer zones are fitted first.
        let mut enclosing: Vec<(&[usize], usize)> = Vec::new();
        for zone in (1..sums.len()).filter(|&zone| sums[zone].count > 0) {
            let largest = self
                .parts(wells)
                .filter(|(part, _)| part.zones.contains(&zone))
                .max_by_key(|(_, moments)| moments.count);
            enclosing.extend(
                largest
                    .and_then(|(part, _)| part.zones.split(|&other| other == zone).next())
                    .map(|outer| (outer, zone)),
            );
        }
        enclosing.sort_by_key(|(outer, _)| outer.len());
        for (outer, zone) in enclosing {
            pooled[zone] = self.shrunk_toward(
                outer.iter().rev().find_map(|&outer| pooled[outer]).unwrap_or(general.law),
                &sums[zone],
            );
        }
        let mapped_well = |&well: &usize| {
            let (file, sums) = (&field.wells[well], self.by_zone(&[well]));
            let laws = match zonation {
                NO_ZONES => vec![Some(method.fit(&sums[ROOT_ZONE]).ok()?.law)],
                _ => pooled
                    .iter()
                    .zip(&sums)
                    .map(|(outer, sums)| self.shrunk_toward((*outer)?, sums))
                    .collect(),
            };
            Some(MappedWell {
                well: file.logs.well.name().to_owned(),
                position_m: file.position_m?,
                laws,
            })
        };
        let Settings { interpolation, is_direct, .. } = field.settings;
        let map = is_mapped.then(|| {
            Map::new(interpolation, is_direct, wells.iter().filter_map(mapped_well).collect())
        });
        if map.as_ref().is_some_and(|map| map.wells.is_empty()) {
            return Err(Error::new("no well with a position has a law of its own to map")
                .remedy("use --coefficients pooled"));
        }
        Ok((Laws { cap_ohm_m, pooled, map }, general.cc))
    }
}
