//! `maps.variogram`

use serde::Serialize;
use sondeo_numerics::Variogram;
use sondeo_sdk::model::{Error, Result, short_number};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, table_of_records};

use super::method::{self, SHAPES, VARIOGRAMS};
use super::source::{Source, length, on_points};
use crate::plots;
use crate::points::Points;
use crate::variography::{DEFAULT_LAGS, Lag, Search};

const DEFAULT_TOLERANCE_DEG: f64 = 22.5;
const MAX_LAGS: f64 = 2000.0;

pub(crate) fn declaration() -> Operation {
    let operation = on_points("variogram", "Experimental variograms by direction, and a model fitted to them")
        .described(&format!(
            "Gamma is half the mean squared difference of the pairs in a bin, which is centred on a multiple of --lag. Of more \
             than 3,000 points, that many are paired. The fit weights each bin by its pairs over its distance squared, and passes \
             over bins beyond the last that has half as many pairs as there are points. One direction gives the range \
             along it; --anisotropic finds the direction of the longest. {VARIOGRAMS}"
        ))
        .parameter(Parameter::number("direction", "deg", "Azimuths to look along, clockwise from north; without it, all at once").list().optional())
        .parameter(Parameter::number("tolerance", "deg", "How far a pair may turn from its direction").default("22.5").within(0.0, 90.0))
        .parameter(length("bandwidth", "How far it may lie to the side"))
        .parameter(length("lag", "The width of a bin"))
        .parameter(length("distance", "The furthest pairs; without it, half the map"))
        .parameters(method::variogram_parameters(&SHAPES))
        .parameters(method::anisotropy_parameters())
        .output(Output::new(Kind::Table, "variogram", "direction, distance, gamma, pairs and model"));
    method::with_variogram_figures(operation).example(
        "The grain of the anticline",
        "horizons/duna.csv --value twt --variogram gaussian --anisotropic -o variogram.csv",
    )
}

#[derive(Serialize)]
struct Row {
    direction: Option<f64>,
    distance: f64,
    gamma: f64,
    pairs: usize,
    model: f64,
}

fn along(
    points: &Points,
    search: Search,
    azimuths_deg: &[f64],
    tolerance_deg: f64,
) -> Vec<(String, Vec<Lag>)> {
    let one = |&azimuth_deg: &f64| {
        (
            format!("{}°", short_number(azimuth_deg, 3)),
            search.toward(azimuth_deg, tolerance_deg).lags(points),
        )
    };
    azimuths_deg.iter().map(one).collect()
}

/// The lags along a model's range and across it, or in all directions at once.
pub(super) fn main_directions(
    points: &Points,
    search: Search,
    model: Variogram,
) -> Vec<(String, Vec<Lag>)> {
    match model.ratio == 1.0 {
        true => vec![("all directions".to_owned(), search.lags(points))],
        false => along(
            points,
            search,
            &[model.azimuth_deg, (model.azimuth_deg + 90.0) % 180.0],
            DEFAULT_TOLERANCE_DEG,
        ),
    }
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let source = Source::read(job, 3)?;
    let (points, given, mut search) =
        (&source.points, method::given(job, &source)?, Search::usual(&source.points));
    if let Some(max_distance) = source.length(job, "distance") {
        (search.max_distance, search.lag) = (max_distance, max_distance / DEFAULT_LAGS as f64);
    }
    search.lag = source.length(job, "lag").unwrap_or(search.lag);
    search.bandwidth = source.length(job, "bandwidth").unwrap_or(search.bandwidth);
    let azimuths_deg = job.numbers("direction");
    if search.max_distance / search.lag > MAX_LAGS {
        return Err(Error::usage(format!("there would be more than {MAX_LAGS} bins"))
            .remedy("give a longer --lag"));
    }
    if search.bandwidth.is_finite() && azimuths_deg.is_empty() {
        return Err(Error::usage("--bandwidth needs a --direction"));
    }
    let mut directions = along(points, search, azimuths_deg, job.number("tolerance")?);
    let model = match directions.is_empty() || given.anisotropic && directions.len() < 3 {
        true => given.fitted(points, Search { bandwidth: f64::INFINITY, ..search })?,
        false => given.fitted_to(
            &directions
                .iter()
                .flat_map(|(_, lags)| crate::variography::reliable_lags(lags, points))
                .copied()
                .collect::<Vec<_>>(),
            points,
        )?,
    };
    if directions.is_empty() {
        directions = main_directions(points, search, model);
    }
    method::report(job, &source, &given, model, points)?;
    job.emit_plot(plots::variogram(&source.column.name, &directions, model))?;
    let row = |lag: &Lag| Row {
        direction: (!azimuths_deg.is_empty() || model.ratio != 1.0).then_some(lag.azimuth_deg),
        distance: source.in_metres(lag.distance),
        gamma: lag.gamma,
        pairs: lag.pairs,
        model: model.at(lag.apart()),
    };
    let rows: Vec<Row> = directions.iter().flat_map(|(_, lags)| lags).map(row).collect();
    job.report_records("lags", &rows)?;
    job.emit_table("variogram", &table_of_records(&rows)?)
}
