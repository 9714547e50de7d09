//! `rock-physics.bounds`

use serde::Serialize;
use sondeo_numerics::percentile;
use sondeo_physics::{Medium, hashin_shtrikman, hill, reuss, voigt};
use sondeo_sdk::model::plot::{Colour, Series, Track};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output};

use crate::common::*;
use crate::rock::{self, NO_HYDROCARBON, Needs, Rock};

const NAMES: [&str; 5] = ["REUSS", "HS_LOW", "HILL", "HS_HIGH", "VOIGT"];
type Modulus = (&'static str, fn(Medium) -> f64);
const MODULI: [Modulus; 2] = [("K", |rock| rock.bulk), ("MU", |rock| rock.shear)];
const COLOURS: [Colour; 5] =
    [Colour::Grey, Colour::Orange, Colour::Green, Colour::Red, Colour::Ink];
const POROSITY_STEPS: usize = 50;

const DESCRIPTION: &str = "\
No mixture of a row's grains, clay and fluid is softer than Reuss's average or stiffer than Voigt's, and \
no isotropic one lies outside Hashin and Shtrikman's bounds. Where the logs do, BOUNDS_FLAG is 1: a \
log, the porosity or a mineral is wrong there. The plotted lines are for the median shale and brine.";

#[derive(Serialize)]
struct Report {
    checked: usize,
    too_soft: usize,
    too_stiff: usize,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Evaluated wells")
        .optional_curve(VP, "m/s")
        .optional_curve(VS, "m/s")
        .optional_curve(DENSITY, "g/cm3");
    let names =
        MODULI.iter().flat_map(|(modulus, _)| NAMES.map(|bound| format!("{modulus}_{bound}")));
    let operation = Operation::new("bounds", "Check the logs against the elastic bounds")
        .described(DESCRIPTION)
        .input(rock::with_composition(wells))
        .output(
            names
                .fold(Output::curves(WELL, "The well with the bounds"), |output, name| {
                    output.curve(&name, "GPa")
                })
                .curve("BOUNDS_FLAG", ""),
        )
        .figure("checked", "", "Rows with both moduli and both bounds")
        .figure("too_soft", "", "Those below the lower Hashin-Shtrikman bound")
        .figure("too_stiff", "", "Those above the upper one")
        .example("A water-bearing well", "evaluated/DEMO-2.las -o bounds.las");
    rock::with_parameters(operation, NO_HYDROCARBON)
}

/// The bounds and averages of a row, in the order of [`NAMES`].
fn bounds(rock: &Rock) -> [Medium; 5] {
    let [grains, clay] = rock
        .solids()
        .map(|(share, solid)| (share * (1.0 - rock.porosity), rock.with_given_bulk(solid)));
    let parts = [grains, clay, (rock.porosity, rock.fluid())];
    let [low, high] = [f64::min, f64::max].map(|pick| {
        let extreme = |of: fn(Medium) -> f64| {
            parts
                .iter()
                .filter(|(share, _)| *share != 0.0)
                .map(|&(_, part)| of(part))
                .fold(f64::NAN, pick)
        };
        hashin_shtrikman(
            &parts,
            Medium { bulk: extreme(MODULI[0].1), shear: extreme(MODULI[1].1), density: 0.0 },
        )
    });
    [reuss(&parts), low, hill(&parts), high, voigt(&parts)]
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let rocks = rock::rocks(job, &well, Needs::ALL)?;
    let all: Vec<[Medium; 5]> = rocks.iter().map(bounds).collect();
    let verdict = |(rock, [_, low, _, high, _]): (&Rock, &[Medium; 5])| {
        let (logged, margin) = (rock.logged(), 1e-9);
        (!(logged.bulk + low.bulk).is_nan()).then_some([
            logged.bulk < low.bulk - margin || logged.shear < low.shear - margin,
            logged.bulk > high.bulk + margin || logged.shear > high.shear + margin,
        ])
    };
    let verdicts: Vec<Option<[bool; 2]>> = rocks.iter().zip(&all).map(verdict).collect();
    let [too_soft, too_stiff] =
        [0, 1].map(|side| verdicts.iter().flatten().filter(|verdict| verdict[side]).count());
    job.report(&Report { checked: verdicts.iter().flatten().count(), too_soft, too_stiff })?;

    let flag = new_curve(
        "BOUNDS_FLAG",
        "",
        verdicts
            .iter()
            .map(|verdict| verdict.map_or(f64::NAN, |[soft, stiff]| f64::from(soft || stiff))),
    );
    let (mut curves, mut tracks) = (Vec::<Curve>::new(), Vec::new());
    let sources = rock::composition_sources(job, &well)?;
    let typical = rocks.first().map(|&first| {
        first.with_shale_and_brine(percentile(rocks.iter().map(|rock| rock.shale), 50.0))
    });
    for (modulus, of) in MODULI {
        let named: [Curve; 5] = std::array::from_fn(|bound| {
            new_curve(
                &format!("{modulus}_{}", NAMES[bound]),
                "GPa",
                all.iter().map(|row| of(row[bound])),
            )
        });
        let logged = new_curve(modulus, "GPa", rocks.iter().map(|rock| of(rock.logged())));
        tracks.push(Track::of([named[1].clone(), named[3].clone(), logged.clone()]));
        curves.extend(named.map(|curve| well.computed_from(curve, &sources)));
        let Some(typical) = typical else { continue };
        let porosities = (0..=POROSITY_STEPS).map(|step| 0.5 * step as f64 / POROSITY_STEPS as f64);
        let line = |(bound, name): (usize, &str)| {
            Series::line(
                name,
                new_curve("", "", porosities.clone()),
                new_curve(
                    "",
                    "",
                    porosities
                        .clone()
                        .map(|porosity| of(bounds(&typical.with_porosity(porosity))[bound])),
                ),
            )
        };
        let points = Series::points(
            "logs",
            new_curve("porosity", "v/v", rocks.iter().map(|rock| rock.porosity)),
            logged,
        );
        let series = [points]
            .into_iter()
            .chain(
                NAMES
                    .into_iter()
                    .enumerate()
                    .map(line)
                    .zip(COLOURS)
                    .map(|(line, colour)| line.coloured(colour)),
            )
            .collect();
        emit_crossplot(
            job,
            &modulus.to_lowercase(),
            format!("{}: {modulus} and its bounds", well.name()),
            crossplot(series),
        )?;
    }
    curves.push(flag.clone().described("1 where the logs lie outside the bounds"));
    job.emit_curves(WELL, &well, &curves)?;
    job.emit_tracks(&well, "bounds", [tracks, vec![Track::of([flag])]].concat())
}
