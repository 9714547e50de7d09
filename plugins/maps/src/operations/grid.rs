//! `maps.grid`

use sondeo_sdk::model::Result;
use sondeo_sdk::model::plot::{Colour, Path};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::{Job, Operation};

use super::method::{self, Method, VARIOGRAMS};
use super::nodes;
use super::source::{Source, on_points};
use crate::gridding::{Estimator, Weights};
use crate::variography::Search;
use crate::{curvature, plots};

pub(crate) fn declaration() -> Operation {
    let operation = method::with_methods(on_points("grid", "A map from values at points")).described(&format!(
        "Every method passes through the points. Kriging also gives the variance of its error. Minimum curvature \
         minimises the sum of uxx² + 2 uxy² + uyy², less each term that a fault crosses; it averages points that share \
         a node, and leaves empty a fault block without three points off one line. maps.validate compares them. {VARIOGRAMS}"
    ));
    method::with_variogram_figures(nodes::with_grid_output(
        operation.parameters(nodes::parameters()),
    ))
    .figure("neighbours", "", "The most points in one estimate")
    .example(
        "Water depth between the wells",
        "heads.csv --value water_depth --method kriging --cell 100 -o seabed.csv",
    )
    .example(
        "A time-structure map, for other programs",
        "horizons/duna.csv --value twt --method minimum-curvature --cell 100 -o duna.zmap",
    )
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let source = Source::read(job, 2)?;
    let (method, axes, points) =
        (Method::read(job, &source)?, nodes::axes(job, &source, None)?, &source.points);
    let mut weights = method.weights(points)?;
    let estimates = match weights {
        Some(ref mut weights) => {
            let estimator = Estimator::new(points, *weights, method::neighbourhood(job, &source))?;
            if let Weights::Ordinary(model) = weights {
                model.nugget += estimator.added_nugget;
            }
            method::report_estimator(job, &estimator)?;
            nodes::estimated(job, axes, |nodes| estimator.at(nodes))?
        }
        None => minimum_curvature(job, &source, &method, axes)?,
    };
    let faults = vec![Path::new("", method.faults().to_vec(), Colour::Orange)];
    nodes::emit(job, &source, axes, &estimates, job.text("method")?, faults)?;
    if let (Method::Kriging(given), Some(Weights::Ordinary(model))) = (&method, weights) {
        method::report(job, &source, given, model, points)?;
        job.emit_plot(plots::variogram(
            &source.column.name,
            &super::variogram::main_directions(points, Search::usual(points), model),
            model,
        ))?;
    }
    Ok(())
}

fn minimum_curvature(
    job: &Job<'_>,
    source: &Source,
    method: &Method,
    axes: [Steps; 2],
) -> Result<Vec<[f64; 2]>> {
    let (wider, barriers) = method.barriers(job, &source.points, axes)?;
    let values = curvature::surface(&source.points, wider, &barriers)?;
    let [columns, rows] =
        [0, 1].map(|axis| (wider[axis].nearest(axes[axis].first)..).take(axes[axis].count));
    let estimates: Vec<_> = rows
        .flat_map(|row| columns.clone().map(move |column| row * wider[0].count + column))
        .map(|node| [values[node], f64::NAN])
        .collect();
    if estimates.iter().any(|[value, _]| value.is_nan()) {
        job.warn("fault blocks without three points off one line are left empty");
    }
    Ok(estimates)
}
