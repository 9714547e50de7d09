//! `synthesis.compare`: two curves, or two evaluations, zone by zone.

mod net_sand;

use serde::Serialize;
use sondeo_numerics::{Depths, root_mean_square};
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, Score, WellInput};

use super::plots;
use crate::channel::{Channel, find, has, has_depth, missing_curve, values};
use crate::score::{mean_of, pairs, with_angle, with_score_figures};

const WELL: &str = "well";
const AGAINST: &str = "against";
const SCORES: &str = "scores";
const ALL: &str = "All";
/// The curves by which two petrophysical evaluations are compared by default.
const EVALUATED: [&str; 5] = ["VSH", "PHIT", "PHIE", "SW", "PERM"];

const DESCRIPTION: &str = "\
Alone, a well's curves are held against their own CURVE_SYN, or those named by --predicted. With \
--against, they are held against the same curves of another file, such as an evaluation made from \
a synthetic log, read at this one's depths. Where a shale volume and an effective porosity are \
among them, VSAN = 1 - VSH - PHIE is compared too, and so is net sand. Errors cancel in a net \
thickness, so read `misplaced` beside it. Resistivity and permeability are scored by their logarithm.";

pub(crate) fn declaration() -> Operation {
    let names = |name, help| Parameter::new(ParameterKind::Text, name, "", help).list().optional();
    let operation =
        Operation::new("compare", "Compare two curves or two evaluations by zone, with net sand")
            .described(DESCRIPTION)
            .input(Input::each_well(WELL, "Wells with the measured curves").all_curves())
            .input(
                Input::new(Kind::Well, AGAINST, "The same well with the synthetic ones")
                    .all_curves()
                    .optional(),
            )
            .parameter(names(
                "curves",
                "The measured curves; by default those with a CURVE_SYN, or else an evaluation's",
            ))
            .parameter(names("predicted", "The synthetic curves, one for each"))
            .parameter(
                Parameter::number("min-sand", "v/v", "The least VSAN of net sand")
                    .default("0.5")
                    .within(0.0, 1.0),
            )
            .output(Output::new(Kind::Table, SCORES, "A row for each curve and zone"));
    net_sand::with_figures(with_score_figures(operation))
        .figure(
            "score",
            "",
            "The root of the mean square of the curves' rmse, where they share a unit",
        )
        .figure("within_10", "%", "Samples within 10% of the measured value")
        .figure("within_20", "%", "Likewise 20%")
        .figure("within_35", "%", "Likewise 35%")
        .example(
            "Two resistivities, by formation",
            "DEMO-1.las --curves RDEP --predicted RMED --tops tops.csv -o compared.csv",
        )
}

#[derive(Serialize)]
struct Row<'a> {
    curve: &'a str,
    zone: &'a str,
    unit: &'a str,
    #[serde(flatten, serialize_with = "with_angle")]
    score: Score,
    within_10: f64,
    within_20: f64,
    within_35: f64,
}

/// Two curves in one unit, on the rows of the first well.
struct Pair {
    channel: Channel,
    measured: Curve,
    synthetic: Curve,
}

impl Pair {
    fn to_model_scale(&self, rows: &[usize]) -> [Vec<f64>; 2] {
        [&self.measured, &self.synthetic].map(|curve| {
            rows.iter().map(|&row| self.channel.to_model_scale(values(curve)[row])).collect()
        })
    }

    fn row<'a>(&'a self, zone: &'a str, rows: &[usize]) -> Row<'a> {
        let [measured, synthetic] = self.to_model_scale(rows);
        let [measured_curve, synthetic_curve] =
            [&self.measured, &self.synthetic].map(|curve| curve.rows(rows));
        let [within_10, within_20, within_35] = [0.1, 0.2, 0.35].map(|share| {
            let is_within = |(y, p): (f64, f64)| f64::from((p - y).abs() <= share * y.abs());
            100.0 * mean_of(pairs(values(&measured_curve), values(&synthetic_curve)).map(is_within))
        });
        let (score, unit) = (Score::of(&measured, &synthetic), self.channel.error_unit());
        Row { curve: &self.measured.name, zone, unit, score, within_10, within_20, within_35 }
    }
}

/// The names of each measured curve and its synthetic one.
fn names(job: &Job, well: &WellInput<'_>, other: &WellInput<'_>) -> Result<Vec<(String, String)>> {
    let (mut curves, with, is_alone) =
        (job.texts("curves"), job.texts("predicted"), !job.has_input(AGAINST));
    if !with.is_empty() {
        return match with.len() == curves.len() {
            true => Ok(curves
                .iter()
                .zip(with)
                .map(|(measured, synthetic)| ((*measured).to_owned(), synthetic.to_owned()))
                .collect()),
            false => Err(Error::usage("--predicted must name one curve for each of --curves")),
        };
    }
    let others = other.all_curves();
    if curves.is_empty() && !is_alone {
        curves = EVALUATED.into_iter().filter(|name| has(well, name) && has(other, name)).collect();
    }
    if curves.is_empty() {
        let stems = others.iter().filter_map(|curve| curve.name.strip_suffix("_SYN"));
        curves = stems.filter(|name| has(well, name)).collect();
    }
    if curves.is_empty() {
        let cause = format!("{} has no curve with a synthetic one to compare", well.name());
        return Err(Error::new(cause).remedy(
            "name them with --curves and --predicted, or give an evaluation --against another",
        ));
    }
    let partner = |name: &str| {
        Some(format!("{name}_SYN")).filter(|synthetic| is_alone || has(other, synthetic))
    };
    Ok(curves
        .into_iter()
        .map(|name| (name.to_owned(), partner(name).unwrap_or_else(|| name.to_owned())))
        .collect())
}

/// Interpolates another file's curve to this well's depths, never across a gap. Sparse samples go to their nearest
/// rows instead. It fails if the indices cannot be matched.
fn aligned(curve: &Curve, from: &WellInput<'_>, to: &WellInput<'_>) -> Result<Curve> {
    let (source_index, index) = (from.index()?, to.index()?);
    let mismatch = || {
        Error::new(format!("the rows of {} and {} cannot be matched", to.name(), from.name()))
            .remedy("give both a depth with a unit, or the same number of rows")
    };
    if !has_depth(from)? || !has_depth(to)? {
        return (source_index.len() == index.len()).then(|| curve.clone()).ok_or_else(mismatch);
    }
    let source_index = if source_index.unit == index.unit {
        source_index
    } else {
        source_index.converted_to(&index.unit).ok_or_else(mismatch)?
    };
    if curve.is_sparse() {
        let read = values(&source_index).iter().zip(values(curve));
        let samples: Vec<f64> =
            read.map(|(&depth, value)| if value.is_nan() { f64::NAN } else { depth }).collect();
        return Ok(curve.rows(&Depths::new(values(&index)).nearest_samples(index.len(), &samples)));
    }
    let depths = Depths::new(values(&source_index));
    Ok(curve.with_numbers(
        values(&index).iter().map(|&depth| depths.interpolate(values(curve), depth)).collect(),
    ))
}

fn pair(job: &Job, wells: [&WellInput<'_>; 2], names: &(String, String)) -> Result<Pair> {
    let [well, other] = wells;
    let channel = Channel::of(&[*well], &names.0)?.ok_or_else(|| missing_curve(well, &names.0))?;
    let measured = channel
        .read(job, well)?
        .ok_or_else(|| missing_curve(well, &names.0))?
        .screened(job, well.name());
    let mut synthetic = channel.converted(
        job,
        other,
        find(other, &names.1)?.ok_or_else(|| missing_curve(other, &names.1))?,
    )?;
    // After --fill-gaps, the rows with no flag hold the measurement itself.
    let flag = format!("{}_FLAG", synthetic.name);
    let flags = other
        .all_curves()
        .into_iter()
        .find(|curve| curve.name == flag && curve.numbers().is_some());
    if let Some(flags) = &flags {
        let predicted = values(&synthetic).iter().zip(values(flags));
        synthetic = synthetic.with_numbers(
            predicted.map(|(&value, flag)| if flag.is_nan() { f64::NAN } else { value }).collect(),
        );
    }
    if job.has_input(AGAINST) {
        synthetic = aligned(&synthetic, other, well)?;
    }
    if pairs(values(&measured), values(&synthetic)).next().is_none() {
        let cause = format!("{} and {} share no row", measured.name, synthetic.name);
        return Err(Error::new(cause).remedy(if flags.is_some() {
            "check their depths, and make the prediction without `synthesis.predict --fill-gaps`"
        } else {
            "check their depths"
        }));
    }
    if synthetic.name == measured.name {
        synthetic.name += "_SYN";
    }
    Ok(Pair { channel, measured, synthetic })
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let other = job.well(AGAINST).unwrap_or(well);
    if !other.id().is_same_well(&well.id()) && has_depth(&well)? {
        job.warn(format!("{} is held against another well, {}", well.name(), other.name()));
    }
    let pairs =
        names(job, &well, &other)?.into_iter().map(|names| pair(job, [&well, &other], &names));
    let mut pairs = pairs.collect::<Result<Vec<_>>>()?;
    let mut zones = well.rows_by_zone()?;
    zones.insert(0, (ALL.to_owned(), (0..well.rows()).collect()));
    let overall = pairs.iter().map(|pair| pair.row(ALL, &zones[0].1).score.rmse);
    let share_a_unit =
        pairs.iter().all(|pair| pair.channel.error_unit() == pairs[0].channel.error_unit());
    job.report(&serde_json::json!({ "score": share_a_unit.then(|| root_mean_square(overall)) }))?;
    if let Some(sand) = net_sand::sand_volumes(&pairs) {
        net_sand::report(job, &well, &sand, &zones)?;
        pairs.push(sand);
    }
    let rows = pairs.iter().flat_map(|pair| zones.iter().map(|(zone, rows)| pair.row(zone, rows)));
    job.emit_records(SCORES, &rows.filter(|row| row.score.samples > 0).collect::<Vec<_>>())?;
    let tracks =
        pairs.iter().map(|pair| Track::of([pair.measured.clone(), pair.synthetic.clone()]));
    job.emit_tracks(&well, "measured and synthetic", tracks.collect())?;
    for pair in &pairs {
        let of_zone = |(zone, rows): &(String, Vec<usize>)| {
            let [measured, synthetic] = pair.to_model_scale(rows);
            (zone.clone(), measured, synthetic)
        };
        let title =
            format!("{}: {} against {}", well.name(), pair.synthetic.name, pair.measured.name);
        let series = zones.iter().skip(usize::from(zones.len() > 1)).map(of_zone).collect();
        job.emit_plot(plots::agreement(
            title,
            (&pair.measured.name, pair.channel.error_unit()),
            series,
        ))?;
    }
    Ok(())
}
