//! `maps.cokrige`

use std::sync::OnceLock;

use serde_json::json;
use sondeo_numerics::Variogram;
use sondeo_sdk::model::map::Grid;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Job, Operation, Parameter, Score};

use super::method::{self, SHAPES, VARIOGRAMS};
use super::rank::{self, confidence_parameter, ranked};
use super::sample::{Attribute, attribute_parameter, attributes, attributes_input};
use super::source::{Source, error_parameter, on_points};
use super::{nodes, variogram};
use crate::cokriging::Collocated;
use crate::gridding::{Estimator, Neighbourhood, Weights};
use crate::plots;
use crate::points::Points;
use crate::variography::{Search, VariogramSpec};

const MAX_BLIND_POINTS: usize = 200;
/// At a correlation of 1 the cokriging system is singular.
const MAX_CORRELATION: f64 = 0.999;

pub(crate) fn declaration() -> Operation {
    let operation = on_points("cokrige", "A map from values at wells, guided by a seismic attribute")
        .described(&format!(
            "Collocated simple cokriging: both variables are standardised by their values at the points, and share the variogram of the attribute, of whose sill and nugget only the ratio counts. A correlation counts as at most 0.999. Of several \
             attributes, the first by maps.rank is taken, and it must pass the test. The variance takes the mean and the \
             correlation as known, so with few wells trust validation_rms more. {VARIOGRAMS}"
        ))
        .input(attributes_input())
        .parameter(attribute_parameter())
        .parameter(confidence_parameter())
        .parameter(Parameter::number("correlation", "", "In place of that at the points").optional().within(-MAX_CORRELATION, MAX_CORRELATION))
        .parameter(Parameter::number("mean", "", "The values' mean over the whole grid, if it is known").optional())
        .parameter(Parameter::number("sd", "", "Likewise their standard deviation").optional().above(0.0))
        .parameter(error_parameter())
        .parameters(method::variogram_parameters(&SHAPES[..3]))
        .parameters(method::anisotropy_parameters())
        .parameters(method::neighbourhood_parameters())
        .parameters(nodes::parameters());
    method::with_variogram_figures(nodes::with_grid_output(operation))
        .figure("best", "", "The attribute taken")
        .figure("correlation", "", "Of it with the values")
        .figure(
            "validation_rms",
            "",
            "The error at each point left out, with the attribute chosen anew",
        )
        .figure("validation_rmse", "", "The same, under the name that every fit gives it")
        .figure(
            "misfit_rms",
            "",
            "Of the map against the points themselves. It grows with the nugget and --cell",
        )
        .figure("wells_only_rms", "", "The same for ordinary kriging with that variogram")
        .example(
            "Water depth, leaning on a horizon",
            "heads.csv --value water_depth --grids horizons/faro.csv --attribute twt -o guided.csv",
        )
}

/// The secondary variable: an attribute at its grid's nodes, with its variogram.
struct Secondary {
    nodes: Points,
    moments: [f64; 2],
    model: Variogram,
}

impl Secondary {
    fn of(attribute: &Attribute, given: &VariogramSpec) -> Result<Self> {
        let positions = Grid::nodes(attribute.grid.covering_axes());
        let values: Vec<f64> = positions.iter().map(|&node| attribute.grid.at(node)).collect();
        let filled: Vec<usize> =
            (0..values.len()).filter(|&node| values[node].is_finite()).collect();
        let nodes = Points { positions, values, ..Points::default() }.rows(&filled);
        Ok(Self {
            moments: nodes.moments(),
            model: given.fitted(&nodes, Search::usual(&nodes))?,
            nodes,
        })
    }

    /// The variogram, scaled so that its sill and nugget sum to this variance.
    fn scaled(&self, variance: f64) -> Variogram {
        let (mut model, total) = (self.model, self.model.sill + self.model.nugget);
        (model.sill, model.nugget) =
            (variance * model.sill / total, variance * model.nugget / total);
        model
    }
}

/// The points in standard scores, with the attribute that is their secondary variable.
struct Cokriging<'a> {
    attribute: &'a Attribute,
    secondary: &'a Secondary,
    /// The mean and the standard deviation that give the attribute's scores.
    moments: [f64; 2],
    collocated: Collocated,
    scores: Points,
}

impl Cokriging<'_> {
    fn estimator(&self, near: Neighbourhood) -> Result<Estimator<'_>> {
        Estimator::new(&self.scores, Weights::Simple(self.secondary.scaled(1.0)), near)
    }

    fn at(&self, estimator: &Estimator<'_>, targets: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        let [mean, deviation] = self.moments;
        // With no point in reach, the attribute alone still tells something.
        let kriged = estimator
            .at(targets)?
            .into_iter()
            .map(|kriged| if kriged[0].is_nan() { [0.0, 1.0] } else { kriged });
        Ok(kriged
            .zip(targets)
            .map(|(kriged, &at)| {
                self.collocated.at(kriged, (self.attribute.grid.at(at) - mean) / deviation)
            })
            .collect())
    }
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let source = Source::read(job, 3)?;
    let (points, attributes, confidence) =
        (&source.points, attributes(job, &source.unit)?, job.number("confidence")? / 100.0);
    let (given, near) = (method::given(job, &source)?, method::neighbourhood(job, &source));
    let secondaries: Vec<OnceLock<Result<Secondary>>> =
        attributes.iter().map(|_| OnceLock::new()).collect();
    let cokriging = |points: &Points| -> Result<Cokriging<'_>> {
        let (attribute, correlation) = match (&attributes[..], job.optional_number("correlation")) {
            ([only], Some(correlation)) => (only, correlation),
            (_, Some(_)) => {
                return Err(Error::usage("--correlation is that of one attribute")
                    .remedy("name it with --attribute"));
            }
            _ => ranked(&attributes, points, confidence)
                .map(|ranking| (ranking[0].of, ranking[0].correlation))?,
        };
        let index = attributes.iter().position(|other| std::ptr::eq(other, attribute)).unwrap_or(0);
        let secondary = secondaries[index]
            .get_or_init(|| Secondary::of(attribute, &given))
            .as_ref()
            .map_err(Clone::clone)?;
        // Wells are seldom typical of a field, so both variables are standardised over the same places:
        // the points, unless the user gives the field's own figure for the values.
        let at_points = Points {
            values: points.positions.iter().map(|&at| attribute.grid.at(at)).collect(),
            ..points.clone()
        };
        let on_grid: Vec<usize> =
            (0..points.len()).filter(|&row| !at_points.values[row].is_nan()).collect();
        let [of_values, of_attribute] =
            [points, &at_points].map(|points| points.rows(&on_grid).moments());
        let [[mean, attribute_mean], [deviation, attribute_deviation]] = [("mean", 0), ("sd", 1)]
            .map(|(name, part)| match job.optional_number(name) {
                Some(given) => [given, secondary.moments[part]],
                None => [of_values[part], of_attribute[part]],
            });
        if !(deviation * attribute_deviation).is_normal() {
            return Err(Error::new(format!(
                "the values, or those of {}, do not vary among the points on its grid",
                attribute.name
            ))
            .remedy("use maps.grid"));
        }
        let mut scores = points.clone();
        scores.values.iter_mut().for_each(|value| *value = (*value - mean) / deviation);
        scores.errors.iter_mut().for_each(|error| *error /= deviation * deviation);
        let correlation = correlation.clamp(-MAX_CORRELATION, MAX_CORRELATION);
        Ok(Cokriging {
            attribute,
            secondary,
            moments: [attribute_mean, attribute_deviation],
            collocated: Collocated { mean, deviation, correlation },
            scores,
        })
    };
    if job.optional_number("correlation").is_none() {
        let ranking = ranked(&attributes, points, confidence)?;
        let best = &ranking[0];
        if !best.significant && attributes.len() > 1 {
            let cause = format!(
                "no attribute passes the test: the best is {}, at {:.3} against {:.3}",
                best.of.name, best.correlation, best.threshold
            );
            return Err(Error::new(cause).remedy("map the wells alone with maps.grid, lower --confidence, or insist with --attribute"));
        }
        rank::report(job, &attributes, &ranking, confidence)?;
    }
    let whole = cokriging(points)?;
    job.report(
        &json!({"best": whole.attribute.name, "correlation": whole.collocated.correlation}),
    )?;
    let axes = nodes::axes(job, &source, Some(whole.attribute.grid.covering_axes()))?;
    let estimator = whole.estimator(near)?;
    method::report_estimator(job, &estimator)?;
    let estimates = nodes::estimated(job, axes, |nodes| whole.at(&estimator, nodes))?;
    let map =
        Grid::new(axes, |_| Curve::numeric("", "", estimates.iter().map(|node| node[0]).collect()));
    let at_points: Vec<f64> = points.positions.iter().map(|&at| map.at(at)).collect();
    job.report(&json!({"misfit_rms": Score::of(&points.values, &at_points).rmse}))?;
    nodes::emit(
        job,
        &source,
        axes,
        &estimates,
        &format!("cokriging with {}", whole.attribute.name),
        Vec::new(),
    )?;
    let Secondary { nodes, model, .. } = whole.secondary;
    method::report(job, &source, &given, *model, nodes)?;
    job.emit_plot(plots::variogram(
        &whole.attribute.name,
        &variogram::main_directions(nodes, Search::usual(nodes), *model),
        *model,
    ))?;

    let folds = source.folds();
    let left_out = |row: usize| -> Result<[f64; 2]> {
        let (others, at) = (points.training(&folds, row), [points.positions[row]]);
        let cokriging = cokriging(&others)?;
        let alone = Estimator::new(
            &others,
            Weights::Ordinary(cokriging.secondary.scaled(cokriging.collocated.deviation.powi(2))),
            near,
        )?;
        let [guided, alone] =
            [cokriging.at(&cokriging.estimator(near)?, &at)?[0][0], alone.at(&at)?[0][0]];
        Ok(if (guided + alone).is_nan() { [f64::NAN; 2] } else { [guided, alone] })
    };
    let rows = points.spread_rows(MAX_BLIND_POINTS);
    let blind_estimates = job.in_parallel("leaving out each point", &rows, |&row| {
        Ok(left_out(row).unwrap_or([f64::NAN; 2]))
    })?;
    let [guided, alone] = [0, 1].map(|part| {
        Score::of(
            &points.rows(&rows).values,
            &blind_estimates.iter().map(|estimate| estimate[part]).collect::<Vec<_>>(),
        )
        .rmse
    });
    if guided >= alone {
        job.warn("at points left out, the attribute does not improve on the wells alone");
    }
    job.report(&json!({"validation_rms": guided, "wells_only_rms": alone}))?;
    job.report_validation_rmse(guided)
}
