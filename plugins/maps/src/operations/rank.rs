//! `maps.rank`

use serde::Serialize;
use serde_json::json;

use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, Score};

use super::sample::{Attribute, attribute_parameter, attributes, attributes_input, off_the_grids};
use super::source::{Source, on_points};
use crate::points::Points;
use crate::significance::{p_value, threshold};

const PLOTTED: usize = 3;

#[derive(Serialize)]
pub(super) struct Ranked<'a> {
    #[serde(skip)]
    pub(super) of: &'a Attribute,
    attribute: &'a str,
    points: usize,
    pub(super) correlation: f64,
    pub(super) threshold: f64,
    pub(super) significant: bool,
    #[serde(rename = "chance")]
    p_value: f64,
    pub(super) chance_among_all: f64,
}

pub(super) fn confidence_parameter() -> Parameter {
    Parameter::number("confidence", "%", "The level of the two-sided test")
        .default("99")
        .within(50.0, 99.9999)
}

pub(crate) fn declaration() -> Operation {
    on_points("rank", "Attribute maps, by how well they correlate with values at wells")
        .described(
            "A correlation r at n points is significant if |r| ≥ t / √(t² + n − 2), where t is Student's quantile for n − 2 \
             degrees of freedom. That tests one attribute chosen beforehand. Among many, one may pass by luck: chance_among_all \
             is the chance that the best of so many unrelated ones does as well. The least chance comes first.",
        )
        .input(attributes_input())
        .parameter(attribute_parameter())
        .parameter(confidence_parameter())
        .output(Output::new(Kind::Table, "ranking", "Each attribute's correlation and test"))
        .figure("best", "", "The attribute that comes first")
        .figure("correlation", "", "Pearson's, of it with the values")
        .figure("threshold", "", "The least that passes")
        .figure("significant", "", "Whether it does")
        .example("No horizon tells the water depth", "heads.csv --value water_depth --grids horizons/duna.csv --grids horizons/faro.csv -o ranking.csv")
}

fn sampled(attribute: &Attribute, points: &Points) -> Vec<f64> {
    points.positions.iter().map(|&at| attribute.grid.at(at)).collect()
}

/// Ranks the attributes that vary at three points or more, by rising p-value. It fails if there are none.
pub(super) fn ranked<'a>(
    attributes: &'a [Attribute],
    points: &Points,
    confidence: f64,
) -> Result<Vec<Ranked<'a>>> {
    let scores: Vec<Score> = attributes
        .iter()
        .map(|attribute| Score::of(&points.values, &sampled(attribute, points)))
        .collect();
    let usable = || {
        attributes
            .iter()
            .zip(&scores)
            .filter(|(_, score)| score.samples > 2 && !score.correlation.is_nan())
    };
    let tests = usable().count() as i32;
    let rank = |(of, score): (&'a Attribute, &Score)| {
        let p_value = p_value(score.correlation, score.samples);
        let threshold = threshold(score.samples, confidence);
        Ranked {
            of,
            attribute: &of.name,
            points: score.samples,
            correlation: score.correlation,
            threshold,
            significant: score.correlation.abs() >= threshold,
            p_value,
            chance_among_all: 1.0 - (1.0 - p_value).powi(tests),
        }
    };
    let mut ranking: Vec<Ranked<'a>> = usable().map(rank).collect();
    ranking.sort_by(|a, b| {
        a.p_value.total_cmp(&b.p_value).then(b.correlation.abs().total_cmp(&a.correlation.abs()))
    });
    match (ranking.is_empty(), scores.iter().any(|score| score.samples > 2)) {
        (false, _) => Ok(ranking),
        (_, true) => {
            Err(Error::new("the values, or all the attributes, are the same at every point"))
        }
        _ => Err(off_the_grids()),
    }
}

/// Reports the best attribute, with a warning if it may be a false positive, and names those that were not ranked.
pub(super) fn report(
    job: &Job<'_>,
    attributes: &[Attribute],
    ranking: &[Ranked<'_>],
    confidence: f64,
) -> Result<()> {
    let names = attributes.iter().map(|attribute| attribute.name.as_str());
    let unranked: Vec<&str> =
        names.filter(|name| ranking.iter().all(|ranked| ranked.attribute != *name)).collect();
    if !unranked.is_empty() {
        job.warn(format!(
            "left out, as they do not vary at three points or more: {}",
            unranked.join(", ")
        ));
    }
    let best = &ranking[0];
    let Ranked { attribute, correlation, threshold, significant, chance_among_all, .. } = *best;
    if !significant {
        job.warn(format!("{attribute} fails the test: its correlation of {correlation:.3} does not reach {threshold:.3}"));
    } else if chance_among_all > 1.0 - confidence {
        job.warn(format!("{attribute} passes alone, but the best of so many does as well by chance {:.1}% of the time", 100.0 * chance_among_all));
    }
    job.report(&json!({"best": attribute, "correlation": correlation, "threshold": threshold, "significant": significant}))
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (source, confidence) = (Source::read(job, 3)?, job.number("confidence")? / 100.0);
    let attributes = attributes(job, &source.unit)?;
    let ranking = ranked(&attributes, &source.points, confidence)?;
    report(job, &attributes, &ranking, confidence)?;
    for Ranked { of, correlation, .. } in ranking.iter().take(PLOTTED) {
        let x = of.grid.values().with_numbers(sampled(of, &source.points));
        let y = source.column.with_numbers(source.points.values.clone());
        let mut crossplot =
            Crossplot::new(Axis::of(&x), Axis::of(&y), vec![Series::points("", x, y)]);
        crossplot.regression = true;
        job.emit_plot(Plot::new(
            "crossplot",
            format!("{}: r = {correlation:.3}", of.name),
            Figure::Crossplot(crossplot),
        ))?;
    }
    job.emit_records("ranking", &ranking)
}
