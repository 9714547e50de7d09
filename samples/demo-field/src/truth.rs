//! The true maps and outlines of the field, against which results can be checked.

use sondeo_model::map::Line;
use sondeo_model::{Curve, Result, Table};

use crate::earth::{Earth, HALF_WIDTH_M};
use crate::fluids::GAS_WATER_CONTACT_M;
use crate::rounded;
use crate::structure::{CREST_EASTING_M, CREST_NORTHING_M, Column, Formation, level_of};

const CELL_M: f64 = 100.0;
const NODES: usize = (2.0 * HALF_WIDTH_M / CELL_M) as usize + 1;
const RAYS: u32 = 48;

fn map_coordinates([east_m, north_m]: [f64; 2]) -> [f64; 2] {
    [rounded(CREST_EASTING_M + east_m, 0), rounded(CREST_NORTHING_M + north_m, 0)]
}

fn node_offsets_m() -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..NODES).map(|node| node as f64 * CELL_M - HALF_WIDTH_M)
}

/// Returns the mean P impedance of the Duna Sandstone at each node.
pub(crate) fn impedance(earth: &Earth) -> Result<Table> {
    let nodes: Vec<[f64; 2]> = node_offsets_m()
        .flat_map(|north_m| node_offsets_m().map(move |east_m| [east_m, north_m]))
        .collect();
    let values = crate::par_map(nodes.len(), |node| {
        rounded(
            earth
                .profile(nodes[node][0], nodes[node][1])
                .mean_impedance(Formation::Duna, Formation::Sima),
            1,
        )
    });
    let coordinate = |name, axis: usize| {
        Curve::numeric(name, "m", nodes.iter().map(|&node| map_coordinates(node)[axis]).collect())
    };
    Table::new(vec![
        coordinate("x", 0),
        coordinate("y", 1),
        Curve::numeric("value", "m/s.g/cm3", values),
    ])
}

/// Returns the last map position, in steps of 5 m along a line, before a condition first fails.
fn edge(start_m: [f64; 2], direction: [f64; 2], holds: impl Fn(&Column) -> bool) -> [f64; 2] {
    let positions = (0..1000)
        .map(|step| [0, 1].map(|axis| start_m[axis] + 5.0 * f64::from(step) * direction[axis]));
    map_coordinates(
        positions
            .take_while(|&[east_m, north_m]| holds(&Column::under(east_m, north_m)))
            .last()
            .unwrap_or(start_m),
    )
}

fn top_of_duna_m(column: &Column) -> f64 {
    column.depths_m(&[level_of(Formation::Duna)]).sum()
}

/// Outlines the area where the top of the Duna lies above the gas-water contact.
pub(crate) fn gas() -> Result<Table> {
    let ray = |ray: u32| {
        let (sin, cos) = (std::f64::consts::TAU * f64::from(ray) / f64::from(RAYS)).sin_cos();
        edge([0.0; 2], [sin, cos], |column| top_of_duna_m(column) < GAS_WATER_CONTACT_M)
    };
    Line::polygon_table(&[Line::new("Gas", vec![(0..RAYS).map(ray).collect()])], "m")
}

pub(crate) fn channel() -> Result<Table> {
    let bank = |east_m: f64, side: f64| {
        edge(
            [east_m, crate::structure::channel_axis_north_m(east_m)],
            [0.0, side],
            Column::has_channel,
        )
    };
    let corners = node_offsets_m()
        .map(|east_m| bank(east_m, 1.0))
        .chain(node_offsets_m().rev().map(|east_m| bank(east_m, -1.0)));
    Line::polygon_table(&[Line::new("Channel", vec![corners.collect()])], "m")
}

/// Returns the fault's footwall cut-off at the top of the Duna.
pub(crate) fn fault() -> Result<Table> {
    let is_upthrown =
        |column: &Column| top_of_duna_m(column) <= top_of_duna_m(&column.clone().background());
    let trace: Vec<[f64; 2]> = node_offsets_m()
        .step_by(5)
        .map(|north_m| edge([-500.0, north_m], [1.0, 0.0], is_upthrown))
        .collect();
    let coordinate =
        |name, axis: usize| Curve::numeric(name, "m", trace.iter().map(|at| at[axis]).collect());
    Table::new(vec![
        Curve::text("fault", "", vec!["Fault".to_owned(); trace.len()]),
        coordinate("x", 0),
        coordinate("y", 1),
    ])
}
