//! `maps.validate`

use serde_json::json;
use sondeo_numerics::mean;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot};
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, ParameterKind, Score};

use super::method::{self, Method};
use super::nodes;
use super::source::{Source, on_points};
use crate::curvature;
use crate::gridding::Estimator;
use crate::points::select_rows;

const DEFAULT_BLIND_POINTS: usize = 1000;
/// Minimum curvature leaves out fewer points, because each solves a whole grid.
const DEFAULT_CURVATURE_BLIND_POINTS: usize = 100;
/// 80% of a normal distribution lies within so many standard deviations.
const P90: f64 = 1.281_552;

pub(crate) fn declaration() -> Operation {
    let most = format!(
        "Leave out only so many, spread through the table; without it {DEFAULT_BLIND_POINTS}, or {DEFAULT_CURVATURE_BLIND_POINTS} for minimum curvature"
    );
    method::with_methods(on_points("validate", "The error of a gridding method at points left out of it"))
        .described(
            "Each point is left out in turn, with any others of its well, and estimated from the others with the flags of maps.grid. A variogram that \
             is not given is fitted anew each time. Points in a cluster vouch for one another, so expect more error away from them.",
        )
        .parameters(nodes::parameters())
        .parameter(Parameter::new(ParameterKind::Integer, "max-points", "", &most).optional().within(2.0, 1e9))
        .output(Output::new(Kind::Table, "errors", "Each point, its value, its estimate and any variance"))
        .figure("compared", "", "Points left out that got an estimate")
        .figure("validation_rms", "", "The root of the mean squared error, in the values' unit")
        .figure("validation_rmse", "", "The same, under the name that every fit gives it")
        .figure("bias", "", "The mean of estimate less value")
        .figure("correlation", "", "Of estimates with values")
        .figure("mean_rms", "", "The same error for the plain mean of the others, as a baseline")
        .figure("coverage", "%", "Of kriging: values within P10 to P90. An honest variance gives 80")
        .example("Is kriging better than a plain mean?", "heads.csv --value water_depth -o errors.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let source = Source::read(job, 3)?;
    let (method, points) = (Method::read(job, &source)?, &source.points);
    let is_curvature = matches!(method, Method::Curvature { .. });
    let grid = is_curvature
        .then(|| method.barriers(job, points, nodes::axes(job, &source, None)?))
        .transpose()?;
    let default_count =
        if is_curvature { DEFAULT_CURVATURE_BLIND_POINTS } else { DEFAULT_BLIND_POINTS };
    let rows = points
        .spread_rows(job.optional_number("max-points").map_or(default_count, |most| most as usize));
    let folds = source.folds();
    let estimate = |row: usize| {
        let (others, at) = (points.training(&folds, row), points.positions[row]);
        match (method.weights(&others)?, &grid) {
            (Some(weights), _) => {
                Ok(Estimator::new(&others, weights, method::neighbourhood(job, &source))?
                    .at(&[at])?[0])
            }
            (_, Some((axes, barriers))) => {
                let surface = curvature::surface(&others, *axes, barriers)?;
                let weights = barriers.weights([0, 1].map(|axis| axes[axis].place(at[axis])));
                Ok([
                    weights.map_or(f64::NAN, |weights| {
                        weights.iter().map(|&(node, weight)| weight * surface[node]).sum()
                    }),
                    f64::NAN,
                ])
            }
            _ => Ok([f64::NAN; 2]),
        }
    };
    let results: Vec<Result<[f64; 2]>> =
        job.in_parallel("leaving out each point", &rows, |&row| Ok(estimate(row)))?;
    let blind = points.rows(&rows);
    let pairs =
        results.iter().map(|result| result.clone().unwrap_or([f64::NAN; 2])).collect::<Vec<_>>();
    let [estimates, variances] =
        [0, 1].map(|part| pairs.iter().map(|pair| pair[part]).collect::<Vec<f64>>());
    let Score { samples, rmse, bias, correlation, .. } = Score::of(&blind.values, &estimates);
    if samples == 0 {
        let in_context = |error: Error| {
            Error::new(format!("with one point left out, {}", error.cause()))
                .remedy(error.advice().unwrap_or_default())
        };
        let failure = results.into_iter().find_map(Result::err).map(in_context);
        return Err(failure.unwrap_or_else(|| {
            Error::new("no point can be estimated from the others").remedy("widen --radius")
        }));
    }
    if samples < rows.len() {
        job.warn(format!(
            "{} of {} points cannot be estimated from the others",
            rows.len() - samples,
            rows.len()
        ));
    }
    let compared = || (0..rows.len()).filter(|&row| !estimates[row].is_nan());
    let training_mean =
        |row: usize| mean(&select_rows(&points.values, &folds.training(&[folds.fold_of(row)])));
    let (measured, means): (Vec<f64>, Vec<f64>) =
        compared().map(|index| (blind.values[index], training_mean(rows[index]))).unzip();
    let is_covered = |&row: &usize| {
        (estimates[row] - blind.values[row]).abs()
            <= P90 * (variances[row] + blind.errors[row]).sqrt()
    };
    let coverage = matches!(method, Method::Kriging(_))
        .then(|| 100.0 * compared().filter(is_covered).count() as f64 / samples as f64);
    job.report(&json!({
        "compared": samples, "validation_rms": rmse, "bias": bias, "correlation": correlation,
        "mean_rms": Score::of(&measured, &means).rmse, "coverage": coverage,
    }))?;
    job.report_validation_rmse(rmse)?;

    let of_values = |name: &str, values| Curve::numeric(name, &source.column.unit, values);
    let (value, estimate) = (of_values("value", blind.values), of_values("estimate", estimates));
    let agreement = Crossplot::of_agreement(
        Axis::of(&value),
        Axis::of(&estimate),
        vec![("left out".to_owned(), value.clone(), estimate.clone())],
    );
    job.emit_plot(Plot::new(
        "validation",
        format!("{} at points left out", source.column.name),
        Figure::Crossplot(agreement),
    ))?;
    let coordinate = |axis: usize| {
        Curve::numeric(
            ["x", "y"][axis],
            &source.unit,
            blind.positions.iter().map(|at| at[axis]).collect(),
        )
    };
    let named = blind
        .names
        .iter()
        .any(|name| !name.is_empty())
        .then(|| Curve::text("well", "", blind.names.clone()));
    let columns = named.into_iter().chain([coordinate(0), coordinate(1), value, estimate]);
    job.emit_table(
        "errors",
        &Table::new(
            columns.chain(coverage.map(|_| Curve::numeric("variance", "", variances))).collect(),
        )?,
    )
}
