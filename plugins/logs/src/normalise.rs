//! `logs.normalise`

use serde::Serialize;
use sondeo_numerics::percentile;
use sondeo_sdk::model::plot::{Axis, Figure, Histogram, Plot};
use sondeo_sdk::model::{Curve, Error, Result, short_number};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind, WellInput};

use crate::common::{
    CURVES, WELL, WELLS, curves_parameter, edited, in_unit_of, is_logarithmic, layers_of, values,
};

const DESCRIPTION: &str = "\
Two percentiles of each well are mapped onto the same two values: those of --reference, or --to, or \
else the medians over the wells. Resistivity and permeability are mapped in their logarithms. This \
also removes real differences, so take the percentiles --within a zone that should read alike \
everywhere; the map is applied to all the rows. Curves get the first well's unit.";

#[derive(Serialize)]
struct Mapping<'a> {
    well: &'a str,
    curve: String,
    low: f64,
    high: f64,
    new_low: f64,
    new_high: f64,
}

pub(crate) fn declaration() -> Operation {
    let parameter = |kind, name, help| Parameter::new(kind, name, "", help);
    Operation::new("normalise", "Make a curve read alike in several wells")
        .described(DESCRIPTION)
        .input(Input::all_wells(WELLS, "Wells with the curves"))
        .parameter(
            curves_parameter("The curves to change. Each earlier one is kept as NAME_1")
                .default("gamma-ray"),
        )
        .parameter(
            Parameter::choice(
                "method",
                &["stretch", "shift"],
                "Match both percentiles, or only their middle",
            )
            .default("stretch"),
        )
        .parameter(
            parameter(ParameterKind::Range, "percentiles", "The two that are matched")
                .default("5..95")
                .within(0.0, 100.0),
        )
        .parameter(parameter(ParameterKind::Text, "reference", "The well to match").optional())
        .parameter(
            parameter(ParameterKind::Range, "to", "The values to match, in the first well's unit")
                .optional(),
        )
        .parameter(
            parameter(
                ParameterKind::Text,
                "within",
                "The zones of --tops to take the percentiles in",
            )
            .list()
            .optional(),
        )
        .output(Output::curves(WELL, "Each well with the changed curves"))
        .figure("low", "", "The lower percentile before, in the curve's unit")
        .figure("high", "", "The upper one")
        .example(
            "To one well's gamma ray",
            "DEMO-1.las DEMO-2.las DEMO-5.las --reference DEMO-1 -o normalised/",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = job.wells(WELLS);
    let listed: Vec<Vec<Curve>> = wells.iter().map(|well| well.listed_curves(CURVES)).collect();
    if !job.numbers("to").is_empty() && (listed[0].len() > 1 || job.text("reference").is_ok()) {
        return Err(Error::usage("--to is for one curve, and takes the place of --reference"));
    }
    if wells.len() == 1 && job.numbers("to").is_empty() {
        return Err(
            Error::usage("one well has no other to match").remedy("give more wells, or --to A..B")
        );
    }
    let mut mappings = Vec::new();
    for (curve_index, first) in listed[0].iter().enumerate() {
        let converted = |(curves, well): (&Vec<Curve>, &WellInput<'_>)| {
            in_unit_of(&curves[curve_index], first).ok_or_else(|| {
                let Curve { name, unit, .. } = &curves[curve_index];
                Error::new(format!(
                    "{name} of {} does not convert from `{unit}` to `{}`",
                    well.name(),
                    first.unit
                ))
                .remedy(format!("give its unit with --unit {name}=UNIT"))
            })
        };
        let curves = listed.iter().zip(&wells).map(converted).collect::<Result<Vec<_>>>()?;
        normalise(job, &wells, &curves, &mut mappings)?;
    }
    job.report_records(WELLS, &mappings)
}

fn normalise<'a>(
    job: &Job,
    wells: &[WellInput<'a>],
    curves: &[Curve],
    mappings: &mut Vec<Mapping<'a>>,
) -> Result<()> {
    let logarithmic = is_logarithmic(&curves[0], &wells[0].aliases()?);
    let [to_scale, from_scale]: [fn(f64) -> f64; 2] =
        if logarithmic { [f64::ln, f64::exp] } else { [|value| value; 2] };
    // Neutron logs are matched on one matrix, and each is given back on its own.
    let on_matrix_of = |curve: &Curve, other: &Curve| {
        other
            .neutron_matrix()
            .map_or_else(|| curve.clone(), |matrix| curve.on_neutron_matrix(matrix))
    };
    let logged = curves;
    let curves: Vec<Curve> = logged.iter().map(|curve| on_matrix_of(curve, &logged[0])).collect();
    let ends = wells
        .iter()
        .zip(&curves)
        .map(|(well, curve)| percentiles_of(job, well, curve, to_scale))
        .collect::<Result<Vec<_>>>()?;
    let target = match (job.numbers("to"), job.text("reference")) {
        (&[low, high], _) => [to_scale(low), to_scale(high)],
        (_, Ok(name)) => {
            let reference = wells.iter().position(|well| well.id().answers_to(name));
            let names = || wells.iter().map(WellInput::name).collect::<Vec<_>>().join(", ");
            ends[reference.ok_or_else(|| {
                Error::usage(format!("there is no well {name}"))
                    .remedy(format!("one of {}", names()))
            })?]
        }
        _ => [0, 1].map(|side| percentile(ends.iter().map(|well_ends| well_ends[side]), 50.0)),
    };
    if !(target[0] + target[1]).is_finite() {
        return Err(Error::usage("--to needs both ends, and above zero for a resistivity"));
    }
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for (((well, curve), logged), [low, high]) in wells.iter().zip(&curves).zip(logged).zip(ends) {
        let gain = if job.text("method")? == "shift" {
            1.0
        } else {
            (target[1] - target[0]) / (high - low)
        };
        if !gain.is_normal() {
            return Err(Error::new(format!(
                "the two percentiles of {} are equal in {}, or in the target",
                curve.name,
                well.name()
            ))
            .remedy("use --method shift"));
        }
        let mapped = |value: f64| {
            from_scale(
                target[0].midpoint(target[1]) + gain * (to_scale(value) - low.midpoint(high)),
            )
        };
        let new =
            edited(curve, values(curve).iter().map(|&value| mapped(value)).collect(), "normalised");
        let (low, high) = (from_scale(low), from_scale(high));
        warn_of_extrapolation(job, well, [curve, &new], [low, high], gain)?;
        mappings.push(Mapping {
            well: well.name(),
            curve: curve.name.clone(),
            low,
            high,
            new_low: mapped(low),
            new_high: mapped(high),
        });
        job.emit_edits(WELL, well, &[on_matrix_of(&new, logged)])?;
        before.push((well.name().to_owned(), curve.clone()));
        after.push((well.name().to_owned(), new));
    }
    let mut axis = Axis::of(&curves[0]);
    axis.logarithmic = logarithmic;
    [("before", before), ("after", after)].into_iter().try_for_each(|(name, sets)| {
        job.emit_plot(Plot::new(
            name,
            format!("{} {name} normalising", curves[0].name),
            Figure::Histogram(Histogram::new(axis.clone(), sets)),
        ))
    })
}

/// A uniform zone has a narrow spread, which fixes the gain poorly. Readings far outside that spread
/// may then be mapped to values that no rock gives.
fn warn_of_extrapolation(
    job: &Job,
    well: &WellInput<'_>,
    [old, new]: [&Curve; 2],
    ends: [f64; 2],
    gain: f64,
) -> Result<()> {
    let (zones, family) = (job.texts("within").join(" and "), well.aliases()?.family_of(old));
    let Some(family) = family.filter(|_| !zones.is_empty()) else { return Ok(()) };
    let [before, after] =
        [old, new].map(|curve| family.count_implausible(values(curve), &curve.unit));
    if after > before {
        let [low, high, gain] = [ends[0], ends[1], gain].map(|value| short_number(value, 3));
        let change = match job.text("method")? {
            "shift" => "the shift that is found there".to_owned(),
            _ => format!("the stretch of {gain} times that is fitted there"),
        };
        job.warn(format!(
            "in {}, {} reads {low} to {high} {} within {zones}, and {change} makes {} readings impossible; \
             is that the same rock in every well, and does it include both clean rock and shale?",
            well.name(), old.name, old.unit, after - before
        ));
    }
    Ok(())
}

fn percentiles_of(
    job: &Job,
    well: &WellInput<'_>,
    curve: &Curve,
    scaled: fn(f64) -> f64,
) -> Result<[f64; 2]> {
    let (names, index) = (job.texts("within"), well.index()?);
    let named = names.iter().map(|name| well.zones_called(name)).collect::<Result<Vec<_>>>()?;
    let zones = named.concat();
    for (name, _) in names.iter().zip(&named).filter(|(_, one)| one.is_empty() && !zones.is_empty())
    {
        job.warn(format!("{} has no zone {name}", well.name()));
    }
    let counts = |row: &usize| {
        names.is_empty()
            || zones
                .iter()
                .any(|zone| values(&index).get(*row).is_some_and(|&depth| zone.contains(depth)))
    };
    let mut readings = layers_of(curve, values(&index))
        .weigh((0..curve.len()).filter(counts), |row| scaled(values(curve)[row]));
    let ends = [0, 1].map(|side| readings.percentile(job.numbers("percentiles")[side]));
    let zone_clause =
        if names.is_empty() { String::new() } else { format!(" within {}", names.join(" or ")) };
    match ends[0].is_nan() {
        true => Err(Error::new(format!("{} has no {}{zone_clause}", well.name(), curve.name))
            .remedy("leave that well out, or check --tops and --within")),
        false => Ok(ends),
    }
}
