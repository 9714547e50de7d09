//! `rock-physics.model`

use serde::Serialize;
use sondeo_physics::{Materials, Medium};
use sondeo_sdk::model::Result;
use sondeo_sdk::model::plot::{Axis, Colour, Series};
use sondeo_sdk::{Input, Job, Operation, Output, Score};

use crate::common::*;
use crate::fluids::MATERIALS;
use crate::granular::{self, GrainPack};
use crate::rock::{self, NO_HYDROCARBON, Needs, Rock};

const POROSITY_STEPS: usize = 40;
const PLOTTED_SHALES: [(f64, Colour); 3] =
    [(0.0, Colour::Red), (0.3, Colour::Orange), (0.6, Colour::Brown)];

const DESCRIPTION: &str = "\
The dry frame of each row's porosity and minerals is filled with its fluid by Gassmann's equation. \
soft-sand joins a Hertz-Mindlin pack to the mineral as sorting would, and stiff-sand as cement would. \
contact-cement coats the pack's grains, and holds only near its porosity; constant-cement sorts a pack \
that has some cement. Rows beyond the model's greatest porosity are null.";

#[derive(Serialize)]
struct Report {
    samples: usize,
    beyond: usize,
    logs: Vec<Compared>,
}

#[derive(Serialize)]
struct Compared {
    curve: String,
    unit: String,
    #[serde(flatten)]
    score: serde_json::Value,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Evaluated wells")
        .optional_curve(VP, "m/s")
        .optional_curve(VS, "m/s")
        .optional_curve(DENSITY, "g/cm3");
    let output = Output::curves(WELL, "The well with the modelled logs");
    let operation = Operation::new("model", "Model the logs as soft, stiff or cemented sand")
        .described(DESCRIPTION)
        .input(rock::with_composition(wells))
        .parameters(granular::parameters())
        .output(output.predicted_curve("VP_MODEL", "m/s").predicted_curve("VS_MODEL", "m/s").predicted_curve("RHOB_MODEL", "g/cm3"))
        .figure("beyond", "", "Rows whose porosity the model does not hold for")
        .example("A lightly cemented sand", "evaluated/DEMO-2.las --dry-frame constant-cement --tops tops.csv --zone 'Duna Sandstone' -o modelled.las");
    with_score_figures(rock::with_parameters(operation, NO_HYDROCARBON), "")
}

pub(super) fn modelled(rock: &Rock, pack: GrainPack<'_>) -> Option<Medium> {
    pack.dry_frame(rock.mineral(), rock.porosity).map(|frame| rock.filled(frame, rock.mineral()))
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let rocks = rock::rocks(job, &well, Needs::ALL)?;
    let packs = granular::packs(job, &well, &Materials::with(&job.optional_columns(MATERIALS))?)?;
    let all: Vec<Option<Medium>> =
        rocks.iter().zip(&packs).map(|(rock, &pack)| modelled(rock, pack)).collect();
    let column = |of: fn(Medium) -> f64| all.iter().map(move |rock| rock.map_or(f64::NAN, of));
    let curves = [
        velocity_curve("VP_MODEL", column(Medium::vp)),
        velocity_curve("VS_MODEL", column(Medium::vs)),
        new_curve("RHOB_MODEL", "g/cm3", column(|rock| rock.density)),
    ];
    let about = format!("By the {} model", job.text("dry-frame")?);
    let sources = rock::composition_sources(job, &well)?;
    let curves =
        curves.map(|curve| well.computed_from(curve.described(&about).predicted(), &sources));
    let pairs = || [VP, VS, DENSITY].into_iter().zip(&curves);
    let logs = pairs().filter_map(|(family, curve)| {
        Some(Compared {
            curve: curve.name.clone(),
            unit: curve.unit.clone(),
            score: score_figures(Score::of(well.optional_curve(family)?, curve.numbers()?)),
        })
    });
    let beyond = rocks
        .iter()
        .zip(&all)
        .filter(|(rock, modelled)| modelled.is_none() && !(rock.porosity + rock.shale).is_nan())
        .count();
    job.report(&Report { samples: all.iter().flatten().count(), beyond, logs: logs.collect() })?;
    job.emit_curves(WELL, &well, &curves)?;
    job.emit_tracks(&well, &about.to_lowercase(), overlays(&well, pairs()))?;

    let (Some(first), Some(&pack)) = (rocks.first(), packs.first()) else { return Ok(()) };
    let porosities =
        (0..=POROSITY_STEPS).map(|step| pack.max_porosity() * step as f64 / POROSITY_STEPS as f64);
    let line = |(shale, colour): (f64, Colour)| {
        let vp = porosities.clone().map(|porosity| {
            modelled(&first.with_shale_and_brine(shale).with_porosity(porosity), pack)
                .map_or(f64::NAN, Medium::vp)
        });
        Series::line(
            format!("shale {shale}"),
            new_curve("", "", porosities.clone()),
            velocity_curve("", vp),
        )
        .coloured(colour)
    };
    let mut points = Series::points(
        "",
        new_curve("porosity", "v/v", rocks.iter().map(|rock| rock.porosity)),
        velocity_curve("Vp", rocks.iter().map(|rock| rock.vp)),
    );
    points.shades = Some(new_curve("", "", rocks.iter().map(|rock| rock.shale)));
    let mut plot = crossplot([points].into_iter().chain(PLOTTED_SHALES.map(line)).collect());
    plot.shade = Some(Axis::linear("shale (v/v)"));
    emit_crossplot(job, "porosity", format!("{}: {} with brine", well.name(), pack.frame), plot)
}
