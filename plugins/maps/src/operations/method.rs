//! The parameters that choose a way of gridding, and its variogram.

use serde_json::json;
use sondeo_numerics::{Shape, Variogram};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Error, Result, short_number};
use sondeo_sdk::{Input, Job, Kind, Operation, Parameter, ParameterKind};

use super::source::{Source, error_parameter, length};
use crate::barriers::Barriers;
use crate::curvature;
use crate::gridding::{DEFAULT_NEIGHBOURS, Estimator, MAX_GLOBAL_POINTS, Neighbourhood, Weights};
use crate::points::Points;
use crate::variography::{ENOUGH_POINTS, Search, VariogramSpec, lacks_spatial_correlation};

const KRIGING: &str = "kriging";
const IDW: &str = "idw";
const CURVATURE: &str = "minimum-curvature";

pub(super) const VARIOGRAMS: &str = "A variogram is nugget + sill × shape(h / range), where the shape is 1.5 h − 0.5 h³ up to 1 \
    (spherical), 1 − exp(−h) (exponential), 1 − exp(−h²) (gaussian) or h^exponent (power). So the sill is the rise above \
    the nugget, and an exponential range is a third of the \"practical range\" of programs that use exp(−3h). What is not \
    given is fitted; but the nugget is then 0 if both range and sill are given, or the points are fewer than 30.";

pub(super) fn variogram_parameters(shapes: &[&str]) -> Vec<Parameter> {
    let positive =
        |name, help| Parameter::number(name, "", help).optional().within(0.0, f64::INFINITY);
    let exponent = Parameter::number("exponent", "", "Of the power model")
        .default("1")
        .within(0.01, 1.99)
        .when("variogram", &["power"]);
    let mut parameters = vec![
        Parameter::choice("variogram", shapes, "The model's shape").default("exponential"),
        length("range", "The model's range, along --azimuth"),
        positive("sill", "Its rise above the nugget, as a variance"),
        positive("nugget", "Its jump at no distance"),
        Parameter::new(ParameterKind::Switch, "anisotropic", "", "Fit --azimuth and --ratio too"),
    ];
    parameters.extend(shapes.contains(&"power").then_some(exponent));
    parameters
}

pub(super) const SHAPES: [&str; 4] = ["spherical", "exponential", "gaussian", "power"];

pub(super) fn anisotropy_parameters() -> [Parameter; 2] {
    [
        Parameter::number(
            "azimuth",
            "deg",
            "The direction of longest continuity, clockwise from north",
        )
        .optional()
        .within(-360.0, 360.0),
        Parameter::number("ratio", "", "The range across that direction, over the range along it")
            .optional()
            .within(0.001, 1.0),
    ]
}

pub(super) fn neighbourhood_parameters() -> [Parameter; 2] {
    let help = format!(
        "Take only so many nearest points; without it, all, or {DEFAULT_NEIGHBOURS} of more than {MAX_GLOBAL_POINTS}"
    );
    [
        Parameter::new(ParameterKind::Integer, "neighbours", "", &help)
            .optional()
            .within(1.0, 5000.0),
        length("radius", "Take only points within this distance"),
    ]
}

pub(super) fn neighbourhood(job: &Job<'_>, source: &Source) -> Neighbourhood {
    Neighbourhood {
        count: job.optional_number("neighbours").map(|count| count as usize),
        radius: source.length(job, "radius"),
    }
}

pub(super) fn with_variogram_figures(operation: Operation) -> Operation {
    operation
        .figure("range", "m", "Of the variogram, as given or fitted")
        .figure("sill", "", "Its rise above the nugget")
        .figure("nugget", "", "Its jump at no distance")
        .figure("azimuth", "deg", "The direction of its range")
        .figure("ratio", "", "The range across that, over the range along it")
}

pub(super) fn with_methods(operation: Operation) -> Operation {
    let only = |methods: &'static [&str]| {
        move |parameter: Parameter| {
            if parameter.when.is_none() { parameter.when("method", methods) } else { parameter }
        }
    };
    operation
        .input(
            Input::new(
                Kind::Lines,
                "faults",
                "Barriers for minimum curvature: lines on the map, or picked sticks",
            )
            .optional()
            .several(),
        )
        .parameter(
            Parameter::choice(
                "method",
                &[KRIGING, IDW, CURVATURE],
                "Ordinary kriging, inverse distance, or the smoothest surface",
            )
            .default(KRIGING),
        )
        .parameters(
            variogram_parameters(&SHAPES)
                .into_iter()
                .chain([error_parameter()])
                .map(only(&[KRIGING])),
        )
        .parameter(
            Parameter::number("power", "", "Weights fall with this power of distance")
                .default("2")
                .within(0.1, 20.0)
                .when("method", &[IDW]),
        )
        .parameters(
            anisotropy_parameters()
                .into_iter()
                .chain(neighbourhood_parameters())
                .map(only(&[KRIGING, IDW])),
        )
}

pub(super) fn given(job: &Job<'_>, source: &Source) -> Result<VariogramSpec> {
    let shape = match job.text("variogram").unwrap_or_default() {
        "spherical" => Shape::Spherical,
        "gaussian" => Shape::Gaussian,
        "power" => Shape::Power(job.number("exponent")?),
        _ => Shape::Exponential,
    };
    let [sill, nugget, azimuth_deg, ratio] =
        ["sill", "nugget", "azimuth", "ratio"].map(|name| job.optional_number(name));
    // A power model's range and sill say one thing between them.
    let range = source
        .length(job, "range")
        .or(matches!(shape, Shape::Power(_)).then(|| source.on_map(1000.0)));
    let anisotropic = job.switch("anisotropic");
    if ratio.is_some_and(|ratio| ratio != 1.0) && azimuth_deg.is_none() && !anisotropic {
        return Err(Error::usage("--ratio needs a direction")
            .remedy("give --azimuth, or fit it with --anisotropic"));
    }
    if sill == Some(0.0) && nugget.unwrap_or(0.0) == 0.0 {
        return Err(Error::usage("the variogram is zero everywhere")
            .remedy("give a --sill or a --nugget above 0"));
    }
    Ok(VariogramSpec { shape, range, sill, nugget, azimuth_deg, ratio, anisotropic })
}

/// Reports a variogram, with a warning if the values are uncorrelated, or it was fitted to few points or reaches no
/// sill.
pub(super) fn report(
    job: &Job<'_>,
    source: &Source,
    given: &VariogramSpec,
    model: Variogram,
    fitted_on: &Points,
) -> Result<()> {
    if given.range.is_none() && lacks_spatial_correlation(fitted_on) {
        job.warn(
            "the values show no spatial correlation at this spacing: neighbouring points differ about as \
             much as distant ones, so between the points a map shows little but their mean",
        );
    } else if !given.is_whole() && fitted_on.len() < ENOUGH_POINTS {
        job.warn(format!(
            "the variogram is fitted to only {} points, so it and the variances are rough",
            fitted_on.len()
        ));
    } else if given.range.is_none() && model.range > fitted_on.diagonal() {
        job.warn("the variogram reaches no sill on this map, as where values have a trend; its range and sill mean little apart");
    }
    let Variogram { range, sill, nugget, azimuth_deg, ratio, .. } = model;
    job.report(&json!({"range": source.in_metres(range), "sill": sill, "nugget": nugget, "azimuth": azimuth_deg, "ratio": ratio}))
}

pub(super) fn report_estimator(job: &Job<'_>, estimator: &Estimator<'_>) -> Result<()> {
    if estimator.added_nugget > 0.0 {
        job.warn(format!(
            "a nugget of {} was added, without which the system cannot be solved",
            short_number(estimator.added_nugget, 2)
        ));
    }
    job.report(&json!({"neighbours": estimator.neighbours()}))
}

pub(super) enum Method {
    Kriging(VariogramSpec),
    InverseDistance(Weights),
    Curvature { faults: Vec<Vec<[f64; 2]>> },
}

impl Method {
    pub(super) fn read(job: &Job<'_>, source: &Source) -> Result<Self> {
        let given = given(job, source)?;
        match job.text("method")? {
            CURVATURE => Ok(Self::Curvature { faults: source.faults(job)? }),
            _ if job.has_input("faults") => {
                Err(Error::usage("only minimum curvature heeds faults")
                    .remedy(format!("add --method {CURVATURE}")))
            }
            KRIGING => Ok(Self::Kriging(given)),
            _ if given.azimuth_deg.is_some() && given.ratio.is_none() => {
                Err(Error::usage("--azimuth needs a --ratio"))
            }
            _ => {
                let mut stretch = Variogram::new(Shape::Power(1.0), 1.0, 1.0, 0.0);
                (stretch.azimuth_deg, stretch.ratio) =
                    (given.azimuth_deg.unwrap_or(0.0), given.ratio.unwrap_or(1.0));
                Ok(Self::InverseDistance(Weights::InverseDistance(job.number("power")?, stretch)))
            }
        }
    }

    /// The method's weighting, with any variogram fitted to these points. It is `None` for minimum curvature.
    pub(super) fn weights(&self, points: &Points) -> Result<Option<Weights>> {
        Ok(match self {
            Self::Kriging(given) => {
                Some(Weights::Ordinary(given.fitted(points, Search::usual(points))?))
            }
            Self::InverseDistance(weights) => Some(*weights),
            Self::Curvature { .. } => None,
        })
    }

    pub(super) fn faults(&self) -> &[Vec<[f64; 2]>] {
        if let Self::Curvature { faults } = self { faults } else { &[] }
    }

    /// The grid that minimum curvature is solved on, which is `axes` extended to cover every point, and the faults on
    /// it. It fails if that grid has too many nodes.
    pub(super) fn barriers(
        &self,
        job: &Job<'_>,
        points: &Points,
        axes: [Steps; 2],
    ) -> Result<([Steps; 2], Barriers)> {
        let bounds = points.bounds();
        let wider = [0, 1].map(|axis| {
            let (steps, [low, high]) = (axes[axis], bounds[axis]);
            let about = Steps::spanning(
                low.min(steps.first) - steps.first,
                high.max(steps.last()) - steps.first,
                steps.step,
            );
            Steps { first: steps.first + about.first, ..about }
        });
        if wider[0].count.saturating_mul(wider[1].count) > curvature::MAX_NODES {
            let cause = format!(
                "minimum curvature takes up to {} nodes, and the points need {} by {}",
                curvature::MAX_NODES,
                wider[0].count,
                wider[1].count
            );
            return Err(Error::usage(cause).remedy("use a larger --cell"));
        }
        let barriers = Barriers::new(self.faults(), wider);
        if !self.faults().is_empty() && !barriers.cuts_any() {
            job.warn("no fault crosses the map; check that both are on one map grid");
        }
        Ok((wider, barriers))
    }
}
