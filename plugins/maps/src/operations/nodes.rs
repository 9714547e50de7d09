//! The nodes of a map, and the grid that is handed over.

use serde_json::json;
use sondeo_sdk::model::map::Grid;
use sondeo_sdk::model::plot::Path;
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Domain, Error, Result, Table, check_result_size, short_number};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, ParameterKind};

use super::source::{Source, length};
use crate::plots;

const DEFAULT_CELLS: f64 = 100.0;
const NODES_PER_TASK: usize = 4096;

pub(super) fn parameters() -> [Parameter; 3] {
    let range = |name, help| Parameter::new(ParameterKind::Range, name, "", help).optional();
    [
        length("cell", "From one node to the next; without it, about a hundredth of the map"),
        range(
            "x",
            "The first and last easting, in the table's unit; without it, multiples of the cell that cover the points",
        ),
        range("y", "Likewise the northings"),
    ]
}

pub(super) fn with_grid_output(operation: Operation) -> Operation {
    operation
        .output(Output::new(
            Kind::Grid,
            "grid",
            "x, y, value and any variance, as .csv; or the value as .zmap",
        ))
        .figure("cell", "m", "From one node to the next")
        .figure("columns", "", "Nodes from west to east")
        .figure("rows", "", "Nodes from south to north")
        .figure("missing", "", "Nodes with no value")
}

/// The grid's axes: the user's, or else those of `like`, or else ones that cover the points. It fails if the grid would
/// be empty or too large.
pub(super) fn axes(job: &Job<'_>, source: &Source, like: Option<[Steps; 2]>) -> Result<[Steps; 2]> {
    let usual =
        like.map_or(source.points.bounds(), |axes| axes.map(|axis| [axis.first, axis.last()]));
    let given = |axis: usize, end: usize| {
        job.numbers(["x", "y"][axis]).get(end).copied().filter(|end| end.is_finite())
    };
    let ends = [0, 1].map(|axis| [0, 1].map(|end| given(axis, end).unwrap_or(usual[axis][end])));
    let rough = ends.iter().map(|[low, high]| high - low).fold(0.0, f64::max) / DEFAULT_CELLS;
    let decade = 10_f64.powf(rough.log10().floor());
    let round = [5.0, 2.0, 1.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&cell| cell <= rough)
        .unwrap_or(decade);
    let axes = [0, 1].map(|axis| {
        let ([low, high], cell) = (ends[axis], source.length(job, "cell"));
        let step = cell.or(like.map(|axes| axes[axis].step)).unwrap_or(round);
        match given(axis, 0).is_some() || cell.is_none() && like.is_some() {
            true => Steps { first: low, ..Steps::spanning(0.0, high - low, step) },
            false => Steps::spanning(low, high, step),
        }
    });
    // Points along a line of nodes still get a map with some width.
    let axes = axes.map(|axis| Steps { count: axis.count.max(2), ..axis });
    if ends.iter().any(|[low, high]| low > high) || axes.iter().any(|axis| !axis.step.is_normal()) {
        return Err(
            Error::usage("--x and --y leave the map no size").remedy("give both ends of each")
        );
    }
    let [columns, rows] = axes.map(|axis| axis.count);
    // Each node has a value and its variance.
    check_result_size(
        &format!("a grid of {columns} by {rows} nodes"),
        2.0 * columns as f64 * rows as f64,
    )
    .map(|()| axes)
    .map_err(|error| {
        Error::usage(error.cause()).remedy("use a larger --cell, or look for a stray point")
    })
}

/// Calls `estimate` for every node, on the job's threads. It fails with its first error, or on cancellation.
pub(super) fn estimated(
    job: &Job<'_>,
    axes: [Steps; 2],
    estimate: impl Fn(&[[f64; 2]]) -> Result<Vec<[f64; 2]>> + Sync,
) -> Result<Vec<[f64; 2]>> {
    let nodes = Grid::nodes(axes);
    Ok(job
        .in_parallel("gridding", &nodes.chunks(NODES_PER_TASK).collect::<Vec<_>>(), |nodes| {
            estimate(nodes)
        })?
        .concat())
}

/// Emits and plots each node's estimate, and its variance if there is one. It fails if no node has a value.
pub(super) fn emit(
    job: &Job<'_>,
    source: &Source,
    axes: [Steps; 2],
    estimates: &[[f64; 2]],
    method: &str,
    paths: Vec<Path>,
) -> Result<()> {
    let (nodes, Source { points, column, unit, .. }) = (Grid::nodes(axes), source);
    let [values, variances] =
        [0, 1].map(|part| estimates.iter().map(|pair| pair[part]).collect::<Vec<f64>>());
    let missing = values.iter().filter(|value| value.is_nan()).count();
    if missing == nodes.len() {
        return Err(Error::new("no node gets a value")
            .remedy("check --x, --y and --radius against the points' coordinates"));
    }
    if 2 * missing > nodes.len() {
        job.warn(format!("{missing} of {} nodes get no value", nodes.len()));
    }
    let apart = |(axis, [low, high]): (Steps, [f64; 2])| (axis.first - high).max(low - axis.last());
    if axes.into_iter().zip(points.bounds()).any(|both| apart(both) > points.diagonal()) {
        job.warn("the map lies far from all the points; check --x and --y");
    }
    job.report(&json!({"cell": source.in_metres(axes[0].step), "columns": axes[0].count, "rows": axes[1].count, "missing": missing}))?;
    // With no unit, only the heading of the points tells whether a surface is in time or in depth.
    let heading = [column.name.as_str(), column.unmarked_description()]
        .into_iter()
        .find(|words| column.unit.is_empty() && Domain::named_by(words) != Domain::Unknown);
    let value =
        Curve::numeric("value", &column.unit, values).described(heading.unwrap_or_default());
    let observed = column.with_numbers(points.values.clone()).summary();
    let mapped = value.summary();
    if (observed.min - mapped.min).max(mapped.max - observed.max)
        > (observed.max - observed.min).max(1e-9 * observed.max.abs())
    {
        let [low, high] = [mapped.min, mapped.max].map(|end| short_number(end, 4));
        job.warn(format!("the map swings from {low} to {high}, far beyond the points' own values"));
    }
    let plot = |name: &str, curve: Curve| {
        let title = format!("{} by {method}", curve.name);
        job.emit_plot(plots::map(name, title, &Grid::new(axes, |_| curve), points, paths.clone()))
    };
    plot("map", column.with_numbers(value.numbers().unwrap_or_default().to_vec()))?;
    let coordinate = |axis: usize| {
        Curve::numeric(["x", "y"][axis], unit, nodes.iter().map(|node| node[axis]).collect())
    };
    let mut table = Table::new(vec![coordinate(0), coordinate(1), value])?;
    if variances.iter().any(|variance| !variance.is_nan()) {
        let errors = variances.iter().map(|variance| variance.sqrt()).collect();
        plot(
            "error",
            Curve::numeric(format!("standard error of {}", column.name), &column.unit, errors),
        )?;
        table.push(Curve::numeric("variance", "", variances))?;
    }
    job.emit_table("grid", &table)
}
