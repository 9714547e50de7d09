//! `maps.outline`

use geo::{MultiPolygon, Polygon, Rect, Simplify, unary_union};
use sondeo_sdk::model::map::{self, Grid};
use sondeo_sdk::model::plot::{Colour, Path};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Error, Result, short_number};
use sondeo_sdk::{Input, Job, Kind, Operation, Parameter, ParameterKind};

use super::polygons::{emit_pieces, pieces_output};
use super::source::{about, map_unit, table_in, text};
use crate::plots;
use crate::points::Points;

pub(crate) fn declaration() -> Operation {
    Operation::new("outline", "Polygons around the nodes of a map whose values lie in a range")
        .described(
            "Each node stands for the cell around it, so outlines follow the edges of cells. A turned grid is first resampled \
             to north. For two conditions, such as strong and of low frequency, give both outlines to maps.overlap.",
        )
        .input(Input::new(Kind::Grid, "grid", "A map, or values along a horizon"))
        .parameter(text("value", "The column of values, where there are several"))
        .parameter(Parameter::new(ParameterKind::Range, "range", "", "The values that belong, with both ends, as in 40.."))
        .parameter(Parameter::number("min-area", "", "Drop a piece of fewer km²").default("0").within(0.0, 1e9))
        .output(pieces_output())
        .figure("area", "km2", "In all, and of each, whose x and y are its centroid's")
        .example("The crest of the reservoir", "horizons/duna.csv --value twt --range ..1930 -o crest.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let input = job.table("grid")?;
    let unit = map_unit(&input);
    let table = table_in(&input, &unit)?;
    let column = map::value_column(&table, job.text("value").ok()).map_err(about(&input))?;
    let scattered =
        || Error::new("its points do not lie on a grid").remedy("grid them with maps.grid");
    let grid = Grid::of(&table, column).ok_or_else(|| about(&input)(scattered()))?;
    let (axes, ends) = (grid.covering_axes(), job.numbers("range"));
    let on_axes = grid.on(axes);
    let values = on_axes.values().numbers().unwrap_or_default();
    let inside: Vec<bool> =
        values.iter().map(|value| (ends[0]..=ends[1]).contains(value)).collect();
    let pieces = emit_pieces(job, cells(axes, &inside), &unit, job.number("min-area")?)?;
    if pieces.is_empty() {
        let summary = column.summary();
        let [least, most] = [summary.min, summary.max].map(|value| short_number(value, 4));
        return Err(Error::new(format!(
            "nothing is outlined; {} runs from {least} to {most}",
            column.name
        ))
        .remedy("check --range and --min-area"));
    }
    let paths = pieces.iter().map(|piece| Path::new(&piece.name, piece.rings(), Colour::Red));
    let title = format!("{}: {}", input.name(), column.name);
    job.emit_plot(plots::map("map", title, &grid, &Points::default(), paths.collect()))
}

/// The union of the cells whose nodes are `inside`, which lists the nodes row after row.
fn cells([x, y]: [Steps; 2], inside: &[bool]) -> MultiPolygon {
    let edge = |axis: Steps, index: usize| axis.first + (index as f64 - 0.5) * axis.step;
    let mut strips: Vec<Polygon> = Vec::new();
    for (row, nodes) in inside.chunks(x.count).enumerate() {
        let mut first = 0;
        for run in nodes.chunk_by(|a, b| a == b) {
            let corners = [(first, row), (first + run.len(), row + 1)];
            let [low, high] = corners.map(|(column, row)| (edge(x, column), edge(y, row)));
            strips.extend(run[0].then(|| Rect::new(low, high).to_polygon()));
            first += run.len();
        }
    }
    unary_union(&strips).simplify(1e-3 * x.step.min(y.step))
}

#[cfg(test)]
mod tests {
    use geo::Area;

    use super::*;

    #[test]
    fn a_ring_of_cells_has_a_hole_and_a_lone_cell_is_a_piece_of_its_own() {
        let inside: Vec<bool> = "###..#.#.####..".chars().map(|node| node == '#').collect();
        let axes = [Steps::new(5e5, 10.0, 5), Steps::new(6e6, 20.0, 3)];
        let mut found: Vec<_> = cells(axes, &inside)
            .iter()
            .map(|piece| (piece.unsigned_area().round() as u32, piece.interiors().len()))
            .collect();
        found.sort_unstable();
        assert_eq!(found, [(200, 0), (1600, 1)]);
    }
}
