//! `petrophysics.evaluate`

mod declaration;
mod volumes;

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sondeo_numerics::Layers;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Error, Result, short_number};
use sondeo_sdk::{ByZone, Job, WellInput};

pub(crate) use self::declaration::declaration;
use crate::common::*;
use crate::equations::{Conduction, arps, timur};

const WATER_RESISTIVITY: &str = "water-resistivity";
/// Their codes count from 1.
const FACIES: [&str; 3] = ["sand", "silt", "shale"];
/// The rock that Rw is estimated in, and the share of it that is taken to hold water.
const CLEAN_SHALE: f64 = 0.3;
const POROUS: f64 = 0.08;
const WET_PERCENT: f64 = 10.0;

/// Timur's relation has no limit of its own.
const LEAST_SATURATION: f64 = 0.05;
const MOST_PERMEABILITY_MD: f64 = 50_000.0;
/// A sand with hydrocarbons that seems more porous than this has gas near the tool.
const LOOSEST_SAND: f64 = 0.42;

/// One well's parameters, and those of them that had to be estimated.
struct Setup<'a> {
    job: &'a Job<'a>,
    well: WellInput<'a>,
    /// What the rows weigh in an estimate.
    layers: &'a Layers,
    estimates: Vec<(&'static str, f64)>,
}

#[derive(Serialize)]
struct Counts {
    samples: usize,
    clamped: usize,
}

impl Setup<'_> {
    fn number(&self, name: &str) -> ByZone<f64> {
        self.job.number_by_zone(name, &self.well)
    }

    /// The parameter, and an estimate where the user left it out. NaN estimates nothing.
    fn number_or(&mut self, name: &'static str, estimate: impl FnOnce() -> f64) -> ByZone<f64> {
        let given = self.number(name);
        let estimate = if given.has_gaps() { estimate() } else { f64::NAN };
        self.estimates.extend((!estimate.is_nan()).then_some((name, estimate)));
        given.or(estimate)
    }
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let layers = &Layers::new(well.index()?.numbers().unwrap_or_default());
    let (mut setup, rows) = (Setup { job, well, layers, estimates: Vec::new() }, 0..well.rows());
    warn_of_impossible_readings(job, &well);
    let ends = volumes::end_points(&setup)?;
    let (shale, total) =
        (volumes::shale(&mut setup, &ends)?, volumes::total_porosity(&setup, &ends));
    let effective = volumes::effective_porosity(&mut setup, &ends, &shale, &total);
    let samples = effective.iter().filter(|value| !value.is_nan()).count();
    if samples == 0 {
        job.warn("no row has every log that shale and porosity need");
    }
    job.report(&Counts {
        samples,
        clamped: rows.clone().filter(|&row| total[row] == 0.0 && effective[row] == 0.0).count(),
    })?;
    let water = saturation(&mut setup, &shale, &effective)?;
    let buckles = setup.number("buckles");
    let permeability = rows.clone().map(|row| {
        let logged = water.as_ref().map_or(1.0, |[sw, _]| sw[row]);
        timur(
            effective[row],
            (buckles.at(row) / effective[row]).min(logged).clamp(LEAST_SATURATION, 1.0),
        )
        .clamp(0.0, MOST_PERMEABILITY_MD)
    });
    let permeability = new_curve("PERM", "mD", "Permeability, by Timur", permeability);
    let facies =
        new_curve("FACIES", "", "1 = sandstone, 2 = siltstone, 3 = shale", facies(&setup, &shale)?);
    let sand = new_curve(
        "VSAND",
        "v/v",
        "1 - VSH - PHIE",
        rows.map(|row| (1.0 - shale[row] - effective[row]).clamp(0.0, 1.0)),
    );
    let mut curves = vec![
        new_curve("VSH", "v/v", "Shale volume", shale),
        new_curve("PHIT", "v/v", "Total porosity", total),
        new_curve("PHIE", "v/v", "Effective porosity", effective),
        sand,
    ];
    curves.extend(water.into_iter().flat_map(|[sw, rwa]| {
        [
            new_curve("SW", "v/v", "Water saturation", sw),
            new_curve("RWA", "ohm.m", "Apparent water resistivity", rwa),
        ]
    }));
    curves.extend([facies, permeability]);
    let curves = with_sources(&setup, curves);
    report_estimates(&setup)?;
    job.emit_curves(WELL, &well, &curves)?;
    plot(job, &well, &curves)
}

/// States the logs that each result is computed from, by the models that are chosen in any row.
fn with_sources(setup: &Setup<'_>, curves: Vec<Curve>) -> Vec<Curve> {
    let rows = 0..setup.well.rows();
    let logs = |parameter: &str, logs_of: fn(&str) -> &'static [&'static str]| {
        let model = setup.job.text_by_zone(parameter, &setup.well);
        let families: BTreeSet<&str> =
            rows.clone().flat_map(|row| logs_of(model.at(row))).copied().collect();
        Vec::from_iter(families)
    };
    let (shale, porosity) =
        (logs("shale", declaration::shale_logs), logs("porosity", declaration::porosity_logs));
    let rock = [&shale[..], &porosity].concat();
    let apparent_rw = [&rock[..], &[RESISTIVITY]].concat();
    let (mut saturation, rw_temperature) = (apparent_rw.clone(), setup.number("rw-temperature"));
    saturation.extend(setup.number("rw").has_gaps().then_some(WATER_RESISTIVITY));
    saturation
        .extend(rows.clone().any(|row| !rw_temperature.at(row).is_nan()).then_some(TEMPERATURE));
    let has_saturation = setup.well.optional_curve(RESISTIVITY).is_some();
    let traced = |curve: Curve| {
        let sources = match curve.name.as_str() {
            "VSH" | "FACIES" => &shale,
            "PHIT" => &porosity,
            "RWA" => &apparent_rw,
            "SW" | "PERM" if has_saturation => &saturation,
            _ => &rock,
        };
        setup.well.computed_from(curve, sources)
    };
    curves.into_iter().map(traced).collect()
}

fn report_estimates(Setup { job, estimates, .. }: &Setup<'_>) -> Result<()> {
    if !estimates.is_empty() {
        let flags: Vec<String> = estimates
            .iter()
            .map(|(name, value)| format!("--{name} {}", short_number(*value, 4)))
            .collect();
        job.warn(format!("estimated from this well's logs, so check them: {}", flags.join(" ")));
    }
    job.report(
        &estimates
            .iter()
            .map(|(name, value)| (name.replace('-', "_"), value))
            .collect::<BTreeMap<_, _>>(),
    )
}

/// Water saturation and apparent Rw, where the well allows.
fn saturation(
    setup: &mut Setup<'_>,
    shale: &[f64],
    porosity: &[f64],
) -> Result<Option<[Vec<f64>; 2]>> {
    let (job, well, rt, rows) =
        (setup.job, setup.well, reader(&setup.well, RESISTIVITY), 0..shale.len());
    if well.optional_curve(RESISTIVITY).is_none() {
        job.warn("there is no deep resistivity, so no SW");
        return Ok(None);
    }
    let (model, [a, m, n, given_rw, measured_at]) = (
        job.text_by_zone("saturation", &well),
        ["a", "m", "n", "rw", "rw-temperature"].map(|name| setup.number(name)),
    );
    let layers = setup.layers;
    let is_shaly = rows.clone().any(|row| model.at(row) != "archie");
    let rt_shale =
        is_shaly.then(|| setup.number_or("rt-shale", || volumes::in_shale(layers, shale, rt)));
    let rock = |row: usize, rw: f64| Conduction {
        a: a.at(row),
        m: m.at(row),
        n: n.at(row),
        rw,
        porosity: porosity[row],
        shale: shale[row],
        shale_resistivity: rt_shale.as_ref().map_or(f64::NAN, |given| given.at(row)),
    };
    let apparent: Vec<f64> =
        rows.clone().map(|row| rock(row, f64::NAN).apparent_rw(rt(row))).collect();

    let has_curve = well.optional_curve(WATER_RESISTIVITY).is_some();
    let clean = rows.clone().filter(|&row| shale[row] <= CLEAN_SHALE && porosity[row] >= POROUS);
    let estimated_rw = setup.number_or("rw", || {
        if has_curve {
            f64::NAN
        } else {
            layers.weigh(clean, |row| apparent[row]).percentile(WET_PERCENT)
        }
    });
    if estimated_rw.has_gaps() && !has_curve {
        return Err(
            Error::new("there is no clean, porous rock to estimate Rw in").remedy("give --rw")
        );
    }
    let converts = |row: usize| !(measured_at.at(row) + given_rw.at(row)).is_nan();
    if rows.clone().any(|row| !measured_at.at(row).is_nan())
        && (well.optional_curve(TEMPERATURE).is_none() || !rows.clone().any(converts))
    {
        return Err(Error::new("--rw-temperature needs --rw, and a temperature curve")
            .remedy("make one with petrophysics.temperature"));
    }
    let [logged_rw, temperature] =
        [WATER_RESISTIVITY, TEMPERATURE].map(|family| reader(&well, family));
    let at = |row: usize| {
        let rw = match estimated_rw.at(row) {
            rw if converts(row) => arps(rw, measured_at.at(row), temperature(row)),
            rw if rw.is_nan() && logged_rw(row) > 0.0 => logged_rw(row),
            rw => rw,
        };
        match model.at(row) {
            "simandoux" => rock(row, rw).simandoux(rt(row)),
            "indonesia" => rock(row, rw).indonesia(rt(row)),
            _ => rock(row, rw).archie(rt(row)),
        }
    };
    let water: Vec<f64> = rows.clone().map(at).collect();
    let without_rw =
        rows.clone().filter(|&row| water[row].is_nan() && !apparent[row].is_nan()).count();
    if without_rw > 0 {
        job.warn(format!("{without_rw} rows have no SW, because the curve of Rw or temperature is null there; give --rw"));
    }
    let gassy = rows.filter(|&row| porosity[row] > LOOSEST_SAND && water[row] < 0.5).count();
    if gassy > 0 {
        job.warn(format!("{gassy} rows with hydrocarbons have a PHIE above {LOOSEST_SAND}; gas inflates it, so try --porosity neutron-density-gas or --fluid there"));
    }
    Ok(Some([water, apparent]))
}

fn facies(setup: &Setup<'_>, shale: &[f64]) -> Result<Vec<f64>> {
    let (overruled, cutoffs) = (
        setup.job.text_by_zone("facies", &setup.well),
        ["sand-cutoff", "shale-cutoff"].map(|name| setup.number(name)),
    );
    let at = |(row, &shale): (usize, &f64)| {
        let [sand, silt] = cutoffs.each_ref().map(|cutoff| cutoff.at(row) + 1e-12);
        match FACIES.iter().position(|name| *name == overruled.at(row)) {
            _ if sand > silt => Err(Error::usage("--sand-cutoff is above --shale-cutoff")),
            Some(facies_index) => Ok(facies_index as f64 + 1.0),
            None if shale.is_nan() => Ok(shale),
            None => Ok(1.0 + f64::from(shale > sand) + f64::from(shale > silt)),
        }
    };
    shale.iter().enumerate().map(at).collect()
}

fn plot(job: &Job, well: &WellInput<'_>, curves: &[Curve]) -> Result<()> {
    let named = |names: &[&str]| {
        Track::of(curves.iter().filter(|curve| names.contains(&curve.name.as_str())).cloned())
    };
    let results = [&["VSH"][..], &["PHIT", "PHIE"], &["SW"], &["PERM"], &["FACIES"]].map(named);
    let mut tracks =
        input_tracks(well, &[&[SP, GAMMA_RAY], &[RESISTIVITY], &[NEUTRON, DENSITY, SONIC]]);
    tracks.extend(results.into_iter().filter(|track| !track.lines.is_empty()));
    job.emit_tracks(well, "evaluation", tracks)?;
    let [shale, _, porosity, _, water, _, _, _] = curves else { return Ok(()) };
    let mut points = Series::points("", porosity.clone(), water.clone());
    points.shades = Some(shale.clone());
    let mut buckles = Crossplot::new(Axis::of(porosity), Axis::of(water), vec![points]);
    buckles.shade = Some(Axis::of(shale));
    job.emit_plot(Plot::new(
        "buckles",
        format!("{}: saturation against porosity", well.name()),
        Figure::Crossplot(buckles),
    ))
}
