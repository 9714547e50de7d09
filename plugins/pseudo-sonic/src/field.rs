//! Laws for a whole field: one for each zone and, where they are mapped, for each well.

mod laws;

use sondeo_numerics::Depths;
use sondeo_sdk::Folds;
use sondeo_sdk::model::{Error, Result};

pub(crate) use self::laws::{Interpolation, Laws, Local, Map, Placed};
use crate::calibration::{Method, Point};
use crate::law::{Law, MICROSECONDS_A_SECOND};
use crate::logs::Logs;
use crate::moments::Moments;
use crate::selection::{Selection, make_robust};
use crate::zones::{EVERYWHERE, NO_ZONES, Zones};

/// One way to fit a field.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Recipe<'a> {
    pub(crate) method: Method,
    pub(crate) zonation: &'a str,
    pub(crate) is_mapped: bool,
    /// Higher resistivities count as this.
    pub(crate) cap_ohm_m: Option<f64>,
}

/// What all recipes share.
pub(crate) struct Settings {
    pub(crate) selection: Selection,
    pub(crate) is_robust: bool,
    /// A zone's law is held back toward the one around it, as if so much log obeyed that.
    pub(crate) pull_ft: f64,
    pub(crate) interpolation: Interpolation,
    pub(crate) is_direct: bool,
}

/// The usable samples of one well that lie in the same zones.
pub(crate) struct Part {
    pub(crate) zones: Vec<usize>,
    pub(crate) rows: Vec<usize>,
    pub(crate) points: Vec<Point>,
    /// Whether the fit heeds each: judged within its zones, and within the whole well.
    kept: [Vec<bool>; 2],
}

pub(crate) struct Well<'a> {
    pub(crate) logs: Logs<'a>,
    pub(crate) position_m: Option<[f64; 2]>,
    pub(crate) parts: Vec<Part>,
}

impl Well<'_> {
    /// The usable rows that the selection of points keeps out of a fit, in order.
    pub(crate) fn unheeded_rows(&self, is_zoned: bool) -> Vec<usize> {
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
    pull_samples: f64,
}

/// A field's samples, summed up for one recipe.
pub(crate) struct Prepared<'a> {
    field: &'a Field<'a>,
    recipe: Recipe<'a>,
    /// By well and part.
    moments: Vec<Vec<Moments>>,
    /// By well, for the law that moments cannot serve.
    weighted: Vec<Vec<(f64, Point)>>,
}

impl<'a> Field<'a> {
    pub(crate) fn new(all: &[Logs<'a>], settings: Settings) -> Result<Self> {
        let (zones, mut wells) = (Zones::of(all.iter().map(|logs| logs.well))?, Vec::new());
        for &logs in all {
            let mut parts = Vec::<Part>::new();
            for stretch in zones.stretches(logs.well)? {
                let samples =
                    stretch.rows.into_iter().filter_map(|row| Some((row, logs.sample(row)?)));
                let (rows, points): (Vec<usize>, Vec<Point>) = samples
                    .map(|(row, own)| {
                        (
                            row,
                            [
                                own.depth_ft,
                                own.resistivity_ohm_m,
                                MICROSECONDS_A_SECOND / own.sonic_us_ft,
                            ]
                            .map(f64::ln),
                        )
                    })
                    .unzip();
                parts.extend((!rows.is_empty()).then(|| Part {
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
        let pull_samples = if step_ft > 0.0 { settings.pull_ft / step_ft } else { 1.0 };
        let folds = Folds::by_well(all.iter().map(|logs| logs.well.id()));
        Ok(Self { wells, zones, folds, settings, pull_samples })
    }

    pub(crate) fn placed_wells(&self) -> usize {
        let has_position = |well: &usize| {
            self.folds.blind(*well).iter().any(|&file| self.wells[file].position_m.is_some())
        };
        (0..self.folds.well_count()).filter(has_position).count()
    }

    pub(crate) fn prepare(&'a self, recipe: Recipe<'a>) -> Prepared<'a> {
        let ln_cap = recipe.cap_ohm_m.map_or(f64::INFINITY, f64::ln);
        let (mut moments, mut weighted) = (Vec::new(), Vec::new());
        for well in &self.wells {
            let kept = |part: &Part| {
                let kept = &part.kept[usize::from(recipe.zonation == NO_ZONES)];
                let points = part.points.iter().zip(kept).filter(|(_, kept)| **kept);
                points.map(|(&[z, r, v], _)| (1.0, [z, r.min(ln_cap), v])).collect::<Vec<_>>()
            };
            let by_part: Vec<Vec<(f64, Point)>> = well.parts.iter().map(kept).collect();
            let mut all = by_part.concat();
            // Without zones, a whole well has one law to be robust about.
            if self.settings.is_robust && recipe.zonation == NO_ZONES {
                make_robust(&mut all, recipe.method);
            }
            let mut rest = &mut all[..];
            let mut own = Vec::new();
            for part in &by_part {
                let part = rest.split_off_mut(..part.len()).unwrap_or_default();
                if self.settings.is_robust && recipe.zonation != NO_ZONES {
                    make_robust(part, recipe.method);
                }
                own.push(Moments::of(part.iter().copied()));
            }
            moments.push(own);
            weighted.push(if recipe.method.is_power_law() { Vec::new() } else { all });
        }
        Prepared { field: self, recipe, moments, weighted }
    }
}

impl Prepared<'_> {
    /// Of one well's samples.
    pub(crate) fn moments_of(&self, well: usize) -> Moments {
        self.moments[well].iter().copied().sum()
    }

    fn parts<'b>(
        &'b self,
        wells: &'b [usize],
    ) -> impl Iterator<Item = (&'b Part, Moments)> + Clone {
        wells.iter().flat_map(|&well| {
            self.field.wells[well].parts.iter().zip(self.moments[well].iter().copied())
        })
    }

    /// By zone; empty for those that the recipe does not tell apart.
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

    fn toward(&self, outer: Law, moments: &Moments) -> Option<Law> {
        let method = self.recipe.method;
        let powers = method
            .powers(moments, outer.powers(), self.field.pull_samples)
            .filter(|_| moments.count > 0)?;
        powers[0].exp().is_normal().then(|| Law::of_powers(method.law, powers))
    }

    /// The laws from these wells alone, and the correlation of the one for everywhere.
    pub(crate) fn fit(&self, wells: &[usize]) -> Result<(Laws, f64)> {
        let (Recipe { method, zonation, is_mapped, cap_ohm_m }, field) = (self.recipe, self.field);
        let sums = self.by_zone(wells);
        let general = match method.is_power_law() {
            true => method.fit(&sums[EVERYWHERE])?,
            false => method.fit_kim_rudman(
                &wells.iter().flat_map(|&well| &self.weighted[well]).copied().collect::<Vec<_>>(),
            )?,
        };
        let mut pooled = vec![None; sums.len()];
        pooled[EVERYWHERE] = Some(general.law);
        // What lies around a zone is taken from its largest part, and outer zones are fitted first.
        let mut around: Vec<(&[usize], usize)> = Vec::new();
        for zone in (1..sums.len()).filter(|&zone| sums[zone].count > 0) {
            let largest = self
                .parts(wells)
                .filter(|(part, _)| part.zones.contains(&zone))
                .max_by_key(|(_, moments)| moments.count);
            around.extend(
                largest
                    .and_then(|(part, _)| part.zones.split(|&own| own == zone).next())
                    .map(|outer| (outer, zone)),
            );
        }
        around.sort_by_key(|(outer, _)| outer.len());
        for (outer, zone) in around {
            pooled[zone] = self.toward(
                outer.iter().rev().find_map(|&outer| pooled[outer]).unwrap_or(general.law),
                &sums[zone],
            );
        }
        let placed = |&well: &usize| {
            let (own, sums) = (&field.wells[well], self.by_zone(&[well]));
            let laws = match zonation {
                NO_ZONES => vec![Some(method.fit(&sums[EVERYWHERE]).ok()?.law)],
                _ => pooled
                    .iter()
                    .zip(&sums)
                    .map(|(outer, sums)| self.toward((*outer)?, sums))
                    .collect(),
            };
            Some(Placed {
                well: own.logs.well.name().to_owned(),
                position_m: own.position_m?,
                laws,
            })
        };
        let Settings { interpolation, is_direct, .. } = field.settings;
        let map = is_mapped
            .then(|| Map::new(interpolation, is_direct, wells.iter().filter_map(placed).collect()));
        if map.as_ref().is_some_and(|map| map.wells.is_empty()) {
            return Err(Error::new("no well with a position has a law of its own to map")
                .remedy("use --coefficients pooled"));
        }
        Ok((Laws { cap_ohm_m, pooled, map }, general.cc))
    }
}
