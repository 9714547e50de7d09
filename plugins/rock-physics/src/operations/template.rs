//! `rock-physics.template`

use serde::Serialize;
use sondeo_numerics::percentile;
use sondeo_physics::{Materials, Medium};
use sondeo_sdk::model::plot::{Axis, Colour, Scale, Series};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, table_of_records};

use super::model::modelled;
use crate::common::*;
use crate::fluids::MATERIALS;
use crate::granular;
use crate::rock::{self, Needs, Rock};

const TEMPLATE: &str = "template";
/// The template's water saturations, in v/v. They are closest near 1, where a little gas has the most effect.
const SATURATIONS: [f64; 9] = [1.0, 0.99, 0.97, 0.95, 0.9, 0.8, 0.6, 0.3, 0.0];
const POROSITY_STEP: f64 = 0.05;
const LOWEST_VPVS: f64 = 1.3;
const STEPS_PER_LINE: usize = 5;

const DESCRIPTION: &str = "\
Draws the wells' Vp/Vs against P impedance, coloured by shale, under the lines of a granular model: sand \
full of brine, sand full of --hydrocarbon, shale, and between the sands a line for every 0.05 of \
porosity. The lines are for the parameters of the first selected row, so choose one --zone where they differ.";

#[derive(Serialize, Clone, Copy)]
struct Node {
    shale: f64,
    porosity: f64,
    sw: f64,
    vp: f64,
    vs: f64,
    density: f64,
    zp: f64,
    vpvs: f64,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::all_wells(WELLS, "Wells with both sonics and density")
        .curve(VP, "m/s")
        .curve(VS, "m/s")
        .or_predicted()
        .curve(DENSITY, "g/cm3");
    let operation =
        Operation::new(TEMPLATE, "Draw a rock-physics template over the wells' crossplot")
            .described(DESCRIPTION)
            .input(rock::with_composition(wells))
            .parameter(
                Parameter::number("sand-shale", "v/v", "The shale in the template's sand")
                    .default("0")
                    .within(0.0, 1.0),
            )
            .parameters(granular::parameters())
            .output(Output::new(Kind::Table, TEMPLATE, "The template's nodes"))
            .example(
                "Gas in the main sand",
                "evaluated/ --tops tops.csv --zone 'Duna Sandstone' --dry-frame constant-cement -o template.csv",
            );
    let columns =
        [("vp", "m/s"), ("vs", "m/s"), ("density", "g/cm3"), ("zp", IMPEDANCE_UNIT)].into_iter();
    columns.fold(rock::with_parameters(operation, "gas"), |operation, (name, unit)| {
        operation.figure(name, unit, "A column of the template")
    })
}

fn node(rock: &Rock, medium: Option<Medium>) -> Node {
    let [vp, vs, density] = medium.map_or([f64::NAN; 3], |medium| {
        [M_PER_KM * medium.vp(), M_PER_KM * medium.vs(), medium.density]
    });
    Node {
        shale: rock.shale,
        porosity: rock.porosity,
        sw: rock.water,
        vp,
        vs,
        density,
        zp: vp * density,
        vpvs: vp / vs,
    }
}

/// Joins lines of nodes into one series, with a break between each two.
fn lines(label: &str, colour: Colour, lines: &[Vec<Node>]) -> Series {
    let along = |of: fn(&Node) -> f64| {
        new_curve("", "", lines.iter().flat_map(|line| line.iter().map(of).chain([f64::NAN])))
    };
    Series::line(label, along(|node| node.zp), along(|node| node.vpvs)).coloured(colour)
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = job.wells(WELLS);
    let rocks = wells
        .iter()
        .map(|well| rock::rocks(job, well, Needs { shale: true, porosity: false }))
        .collect::<Result<Vec<_>>>()?
        .concat();
    let packs =
        granular::packs(job, &wells[0], &Materials::with(&job.optional_columns(MATERIALS))?)?;
    let (&first, &pack) =
        rocks.first().zip(packs.first()).ok_or_else(|| Error::new("the first well has no rows"))?;
    let at = |shale: f64, porosity: f64, water: f64| {
        let mut rock = first.with_shale_and_brine(shale).with_porosity(porosity);
        rock.water = water;
        node(&rock, modelled(&rock, pack))
    };
    let fine = (STEPS_PER_LINE..)
        .map(|step| POROSITY_STEP * step as f64 / STEPS_PER_LINE as f64)
        .take_while(|&porosity| porosity <= pack.max_porosity() + 1e-12);
    let (sand, trend) = (job.number("sand-shale")?, |shale, water| {
        vec![fine.clone().map(|porosity| at(shale, porosity, water)).collect()]
    });
    let porosity_lines: Vec<Vec<Node>> = fine
        .clone()
        .step_by(STEPS_PER_LINE)
        .map(|porosity| SATURATIONS.map(|water| at(sand, porosity, water)).to_vec())
        .collect();

    let logged = |name, unit, of: fn(&Rock) -> f64| new_curve(name, unit, rocks.iter().map(of));
    let mut points = Series::points(
        "",
        logged("ZP", IMPEDANCE_UNIT, |rock| M_PER_KM * rock.vp * rock.density),
        logged("VPVS", "", |rock| rock.vp / rock.vs),
    );
    points.shades = Some(logged("", "", |rock| rock.shale));
    let (hydrocarbon, shale) = (job.text(rock::HYDROCARBON)?, trend(1.0, 1.0));
    let mut plot = crossplot(vec![
        points,
        lines(
            &format!(
                "porosity {POROSITY_STEP} to {:.2}",
                POROSITY_STEP * porosity_lines.len() as f64
            ),
            Colour::Grey,
            &porosity_lines,
        ),
        lines("shale", Colour::Brown, &shale),
        lines("brine sand", Colour::Blue, &trend(sand, 1.0)),
        lines(&format!("{hydrocarbon} sand"), Colour::Red, &trend(sand, 0.0)),
    ]);
    // Fitted to the wells alone, the axis would cut off the lines of a fluid that they lack.
    let highest = percentile(rocks.iter().map(|rock| rock.vp / rock.vs), 99.5).max(2.0);
    plot.y.scale = Some(Scale::linear(LOWEST_VPVS, (10.0 * highest).ceil() / 10.0));
    plot.shade = Some(Axis::linear("shale (v/v)"));
    emit_crossplot(job, TEMPLATE, format!("Template of {}", pack.frame), plot)?;
    job.emit_table(TEMPLATE, &table_of_records(&[porosity_lines, shale].concat().concat())?)
}
