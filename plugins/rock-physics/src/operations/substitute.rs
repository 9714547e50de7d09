//! `rock-physics.substitute`

use serde::Serialize;
use sondeo_numerics::{mean, percentile};
use sondeo_physics::Medium;
use sondeo_sdk::model::plot::{Colour, Series, Track};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind, WellInput};

use crate::common::*;
use crate::fluids::{BRINE, FluidPair, Fluids};
use crate::rock::{self, HYDROCARBON, Needs, Rock};

const SWEEP_STEPS: usize = 50;

const DESCRIPTION: &str = "\
Gassmann's equation takes the fluid in place out of each row, and puts the new one in. In place is \
brine or, where the well's SW is below 1, brine with --hydrocarbon.

SUB_FLAG is 0 where that is done. It is 1 where the dry modulus is not above 0 and up to (1 - porosity) \
times the mineral's: the logs, porosity and minerals do not fit together there, and the results are \
null. It is 2 in shale and tight rock, where the theory does not hold, and the logs are kept as they \
are. Look at the plot of the dry modulus before trusting the rest.";

#[derive(Clone, Copy)]
enum Substitution {
    Missing,
    Done { rock: Medium, fluids: FluidPair, cases: Cases },
    Unphysical,
    AsLogged,
}

#[derive(Serialize)]
struct Changes<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    zone: &'a str,
    substituted: usize,
    unphysical: usize,
    as_logged: usize,
    vp_change: f64,
    vs_change: f64,
    density_change: f64,
    zp_change: f64,
    oil_zp_change: f64,
    gas_zp_change: f64,
}

/// A substituted row with brine alone, with oil and with gas; NaN where a fluid is beyond its equations.
type Cases = [Medium; 3];
const CASES: [&str; 3] = [BRINE, "oil", "gas"];

pub(crate) fn declaration() -> Operation {
    let wells = [(VP, "m/s"), (VS, "m/s"), (DENSITY, "g/cm3")].iter().fold(
        Input::each_well(WELL, "Wells with both sonics and density"),
        |wells, (family, unit)| wells.curve(family, unit).or_predicted(),
    );
    let output = Output::curves(WELL, "The well with the other fluid")
        .predicted_curve("VP_SUB", "m/s")
        .predicted_curve("VS_SUB", "m/s")
        .predicted_curve("RHOB_SUB", "g/cm3");
    let operation = Operation::new("substitute", "The logs as they would be with another fluid")
        .described(DESCRIPTION)
        .input(rock::with_composition(wells))
        .parameter(Parameter::new(ParameterKind::Text, "to", "", "The new fluid: brine, oil, gas, or one of --materials").by_zone())
        .parameter(zoned("sw", "v/v", "The water left with a new hydrocarbon", "0.2").within(0.0, 1.0))
        .parameter(zoned("max-shale", "v/v", "Shalier rock is kept as logged", "0.6").within(0.0, 1.0))
        .parameter(zoned("min-porosity", "v/v", "So is tighter rock", "0.05").above(0.0).within(0.0, 1.0))
        .output(output.curve("KDRY", "GPa").curve("SUB_FLAG", ""))
        .figure("substituted", "", "Rows with a result")
        .figure("unphysical", "", "Rows that fail the check of the dry modulus")
        .figure("as_logged", "", "Rows of shale or tight rock")
        .figure("oil_zp_change", "%", "Whatever --to is: from those rows full of brine, to oil at --sw")
        .figure("gas_zp_change", "%", "Likewise to gas")
        .example("A water sand with gas", "evaluated/DEMO-2.las --to gas --sw 0.2 --hydrocarbon none --tops tops.csv -o with-gas.las")
        .example("A gas sand with brine", "evaluated/DEMO-1.las --to brine --hydrocarbon gas --fluids batzle-wang --temperature 80 --pressure 24 -o wet.las");
    let changes = ["vp_change", "vs_change", "density_change", "zp_change"].iter();
    changes.fold(rock::with_parameters(operation, "oil"), |operation, name| {
        operation.figure(name, "%", "The mean over the substituted rows")
    })
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let rocks = rock::rocks(job, &well, Needs::ALL)?;
    let fluids = Fluids::new(job, &well)?;
    let to = job.text_by_zone("to", &well);
    let [water, max_shale, min_porosity] =
        ["sw", "max-shale", "min-porosity"].map(|name| job.number_by_zone(name, &well));
    let cases = |row: usize, rock: &Rock| {
        CASES.map(|name| {
            let new = fluids
                .pair(name, row)
                .ok()
                .and_then(|pair| rock.with_fluid(pair.mixed(water.at(row))));
            new.unwrap_or(Medium::from_velocities(f64::NAN, f64::NAN, f64::NAN))
        })
    };
    let substitution = |(row, rock): (usize, &Rock)| {
        let (logged, fluids) = (rock.logged(), fluids.pair(to.at(row), row)?);
        Ok::<_, Error>(
            match rock.shale > max_shale.at(row) || rock.porosity < min_porosity.at(row) {
                _ if rock.vp.is_nan() && rock.vs.is_nan() => Substitution::Missing,
                true => Substitution::AsLogged,
                false if (logged.bulk + rock.porosity + rock.shale + rock.water).is_nan() => {
                    Substitution::Missing
                }
                false => rock.with_fluid(fluids.mixed(water.at(row))).map_or(
                    Substitution::Unphysical,
                    |new| Substitution::Done { rock: new, fluids, cases: cases(row, rock) },
                ),
            },
        )
    };
    let substitutions = rocks.iter().enumerate().map(substitution).collect::<Result<Vec<_>>>()?;
    report(job, &well, &rocks, &substitutions)?;

    let result = |new: fn(Medium) -> f64, logged: fn(&Rock) -> f64| {
        rocks.iter().zip(&substitutions).map(move |(old, substitution)| match substitution {
            Substitution::Done { rock, .. } => new(*rock),
            Substitution::AsLogged => logged(old),
            _ => f64::NAN,
        })
    };
    let about = format!("With {} in the pores", job.text("to")?);
    let logs = [
        velocity_curve("VP_SUB", result(Medium::vp, |rock| rock.vp)),
        velocity_curve("VS_SUB", result(Medium::vs, |rock| rock.vs)),
        new_curve("RHOB_SUB", "g/cm3", result(|rock| rock.density, |rock| rock.density)),
    ];
    let logs = logs.map(|curve| curve.described(&about));
    let dry = rocks.iter().zip(&substitutions).map(|(rock, substitution)| {
        if let Substitution::Done { .. } = substitution { dry_bulk(rock) } else { f64::NAN }
    });
    let flag = substitutions.iter().map(|substitution| match substitution {
        Substitution::Missing => f64::NAN,
        Substitution::Done { .. } => 0.0,
        Substitution::Unphysical => 1.0,
        Substitution::AsLogged => 2.0,
    });
    let flag =
        new_curve("SUB_FLAG", "", flag).described("0 = substituted, 1 = unphysical, 2 = as logged");
    let dry = derived_from(
        new_curve("KDRY", "GPa", dry).described("Bulk modulus of the dry frame"),
        &well,
        &[VP, VS, DENSITY],
    );
    let dry = well.computed_from(dry, &rock::composition_sources(job, &well)?);
    job.emit_curves(WELL, &well, &[&logs[..], &[dry, flag.clone()]].concat())?;
    job.emit_tracks(
        &well,
        &about.to_lowercase(),
        [overlays(&well, [VP, VS, DENSITY].into_iter().zip(&logs)), vec![Track::of([flag])]]
            .concat(),
    )?;
    plot(job, &well, &rocks, &substitutions)
}

/// A row as logged, its result, the new fluid, and its three cases.
type Done = (Rock, Medium, FluidPair, Cases);

/// The mean relative change from old to new, in percent, rounded so that no change gives exactly 0.
fn mean_change(pairs: impl Iterator<Item = [f64; 2]>) -> f64 {
    let changes: Vec<f64> = pairs.map(|[old, new]| 100.0 * (new / old - 1.0)).collect();
    (1e9 * mean(&changes)).round() / 1e9 + 0.0
}

fn dry_bulk(rock: &Rock) -> f64 {
    rock.logged().drained(rock.mineral().bulk, rock.porosity, rock.fluid()).bulk
}

fn done(
    rocks: &[Rock],
    substitutions: &[Substitution],
    rows: impl Iterator<Item = usize>,
) -> Vec<Done> {
    rows.filter_map(|row| {
        if let Substitution::Done { rock, fluids, cases } = substitutions[row] {
            Some((rocks[row], rock, fluids, cases))
        } else {
            None
        }
    })
    .collect()
}

fn report(
    job: &Job,
    well: &WellInput<'_>,
    rocks: &[Rock],
    substitutions: &[Substitution],
) -> Result<()> {
    let changes = |zone, rows: &[usize]| {
        let done = done(rocks, substitutions, rows.iter().copied());
        let change = |of: fn(Medium) -> f64| {
            mean_change(done.iter().map(|(old, new, ..)| [of(old.logged()), of(*new)]))
        };
        let impedance = |rock: Medium| rock.vp() * rock.density;
        let from_brine = |case: usize| {
            mean_change(done.iter().map(|(.., cases)| [cases[0], cases[case]].map(impedance)))
        };
        let count = |is: fn(&Substitution) -> bool| {
            rows.iter().filter(|&&row| is(&substitutions[row])).count()
        };
        Changes {
            zone,
            substituted: done.len(),
            unphysical: count(|substitution| matches!(substitution, Substitution::Unphysical)),
            as_logged: count(|substitution| matches!(substitution, Substitution::AsLogged)),
            vp_change: change(Medium::vp),
            vs_change: change(Medium::vs),
            density_change: change(|rock| rock.density),
            zp_change: change(impedance),
            oil_zp_change: from_brine(1),
            gas_zp_change: from_brine(2),
        }
    };
    let (zones, whole) = (well.rows_by_zone()?, changes("", &(0..rocks.len()).collect::<Vec<_>>()));
    if whole.unphysical > 0 {
        job.warn(format!(
            "{} rows have an impossible dry modulus, and are null; {} are substituted",
            whole.unphysical, whole.substituted
        ));
    }
    let with_hydrocarbon = done(rocks, substitutions, 0..rocks.len())
        .iter()
        .filter(|(rock, ..)| rock.water < 1.0)
        .count();
    if with_hydrocarbon > 0 && job.text(HYDROCARBON)? == "oil" {
        job.warn(format!("the {with_hydrocarbon} rows with SW below 1 are taken to hold oil; if not, give --hydrocarbon gas or none"));
    }
    if well.optional_curve(rock::SATURATION).is_none() {
        let consequence =
            if job.text("to")?.eq_ignore_ascii_case(BRINE) { ", and nothing changes" } else { "" };
        job.warn(format!("there is no SW, so the rock is taken to hold brine{consequence}"));
    }
    job.report(&whole)?;
    job.report_records(
        "zones",
        &zones.iter().map(|(zone, rows)| changes(zone, rows)).collect::<Vec<_>>(),
    )
}

fn plot(
    job: &Job,
    well: &WellInput<'_>,
    rocks: &[Rock],
    substitutions: &[Substitution],
) -> Result<()> {
    let frames = |label, colour, is: fn(&Substitution) -> bool| {
        let chosen = || {
            rocks
                .iter()
                .zip(substitutions)
                .filter(|(_, substitution)| is(substitution))
                .map(|(rock, _)| rock)
        };
        // Near Gassmann's pole the ratio has no limit, and would flatten the rest.
        let ratios = chosen().map(|rock| (dry_bulk(rock) / rock.mineral().bulk).clamp(-0.5, 1.5));
        Series::points(
            label,
            new_curve("porosity", "v/v", chosen().map(|rock| rock.porosity)),
            new_curve("dry over mineral modulus", "", ratios),
        )
        .coloured(colour)
    };
    let bound =
        Series::line("Voigt bound", new_curve("", "", [0.0, 0.45]), new_curve("", "", [1.0, 0.55]));
    let series = vec![
        frames("substituted", Colour::Blue, |substitution| {
            matches!(substitution, Substitution::Done { .. })
        }),
        frames("unphysical", Colour::Red, |substitution| {
            matches!(substitution, Substitution::Unphysical)
        }),
        bound,
    ];
    emit_crossplot(
        job,
        "dry-modulus",
        format!("{}: the dry frame", well.name()),
        crossplot(series),
    )?;

    let done = done(rocks, substitutions, 0..rocks.len());
    let impedances = |label, of: &dyn Fn(&Done) -> Medium| {
        let along = |name, velocity: fn(Medium) -> f64| {
            new_curve(
                name,
                IMPEDANCE_UNIT,
                done.iter().map(of).map(|rock| M_PER_KM * velocity(rock) * rock.density),
            )
        };
        Series::points(label, along("ZP", Medium::vp), along("ZS", Medium::vs))
    };
    let series = vec![
        impedances("in place", &|(old, ..)| old.logged()),
        impedances(job.text("to")?, &|&(_, new, ..)| new),
    ];
    emit_crossplot(
        job,
        "impedances",
        format!("{}: the substituted rows", well.name()),
        crossplot(series),
    )?;

    let colours = [Colour::Blue, Colour::Green, Colour::Red];
    let series = (0..CASES.len())
        .map(|case| impedances(CASES[case], &|(.., cases)| cases[case]).coloured(colours[case]));
    let title = format!("{}: those rows with brine, oil and gas", well.name());
    emit_crossplot(job, "fluids", title, crossplot(series.collect()))?;

    let middle = percentile(done.iter().map(|(rock, ..)| rock.porosity), 50.0);
    let typical = done
        .iter()
        .filter(|(_, _, fluids, _)| fluids.hydrocarbon != fluids.brine)
        .min_by(|a, b| (a.0.porosity - middle).abs().total_cmp(&(b.0.porosity - middle).abs()));
    let Some((rock, _, fluids, _)) = typical else { return Ok(()) };
    let saturations = (0..=SWEEP_STEPS).map(|step| step as f64 / SWEEP_STEPS as f64);
    let vp = saturations
        .clone()
        .map(|water| rock.with_fluid(fluids.mixed(water)).map_or(f64::NAN, Medium::vp));
    let line = Series::line(
        "",
        new_curve("water saturation", "v/v", saturations),
        velocity_curve("Vp", vp),
    );
    emit_crossplot(
        job,
        "saturation",
        format!("{}: a row of median porosity, at any saturation", well.name()),
        crossplot(vec![line]),
    )
}
