//! What the operations share.

use sondeo_numerics::{Depths, Layers};
use sondeo_sdk::model::plot::{Colour, Track};
use sondeo_sdk::model::{Aliases, Curve, Error, Origin, Result, standard_unit};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter, ParameterKind, WellInput};

pub(crate) const WELL: &str = "well";
pub(crate) const WELLS: &str = "wells";
pub(crate) const CURVES: &str = "curves";
const LONGEST_MNEMONIC: usize = 32;
/// Whole numbers with no unit and no more distinct values than this are codes.
const MOST_CODES: usize = 32;

pub(crate) fn curves_parameter(help: &str) -> Parameter {
    Parameter::new(ParameterKind::Curve, CURVES, "", help).list()
}

/// An operation that gives new versions of some curves.
pub(crate) fn editing(name: &str, summary: &str) -> Operation {
    Operation::new(name, summary)
        .input(Input::each_well(WELL, "Wells with the curves").depth("m"))
        .parameter(curves_parameter("The curves to change. Each earlier one is kept as NAME_1"))
        .output(Output::curves(WELL, "The well with the changed curves"))
}

pub(crate) fn values(curve: &Curve) -> &[f64] {
    curve.numbers().unwrap_or_default()
}

/// The curves that `--curves` names, each once.
pub(crate) fn named_curves(well: &WellInput<'_>) -> Vec<Curve> {
    let mut curves: Vec<Curve> = Vec::new();
    for curve in well.listed_curves(CURVES) {
        curves.extend(curves.iter().all(|other| other.name != curve.name).then_some(curve));
    }
    curves
}

/// The named curves, where a mean of their values means something and none is the depth.
pub(crate) fn editable_curves(job: &Job, well: &WellInput<'_>) -> Result<Vec<Curve>> {
    let (curves, index) = (named_curves(well), well.index()?);
    for curve in &curves {
        if curve.name == index.name {
            return Err(Error::usage(format!("{} is the well's depth", curve.name))
                .remedy("leave it out of --curves"));
        }
        if is_discrete(curve) {
            job.warn(format!(
                "{} looks like codes or flags; values between them mean nothing",
                curve.name
            ));
        }
    }
    Ok(curves)
}

/// A new version of a curve, which rests on nothing else. A prediction or a tied time stays one.
pub(crate) fn edited(old: &Curve, values: Vec<f64>, change: &str) -> Curve {
    let description = format!("{} ({change})", old.description);
    as_edited(old.with_numbers(values).described(description.trim()))
}

/// Marks a measured curve as edited, and leaves any other origin as it is.
pub(crate) fn as_edited(curve: Curve) -> Curve {
    let is_measured = curve.origin() == Origin::Measured;
    if is_measured { curve.with_origin(Origin::Edited) } else { curve }.computed_from([])
}

/// Hands over each new version, and a plot of it over the old.
pub(crate) fn emit_edits(
    job: &Job,
    well: &WellInput<'_>,
    change: &str,
    edits: Vec<(&Curve, Vec<f64>)>,
    flag: Option<Curve>,
) -> Result<()> {
    let (mut curves, mut tracks) = (Vec::new(), Vec::new());
    for (old, values) in edits {
        let (new, mut before) = (edited(old, values, change), old.clone());
        before.name += "_1";
        let mut track = Track::of([before, new.clone()]);
        (track.lines[0].colour, track.unfilled) = (Some(Colour::Grey), true);
        curves.push(new);
        tracks.push(track);
    }
    tracks.extend(flag.iter().map(|flag| Track::of([flag.clone()])));
    curves.extend(flag);
    job.emit_edits(WELL, well, &curves)?;
    job.emit_tracks(well, change, tracks)
}

/// 1 in the rows where any curve has changed, and how many values have.
pub(crate) fn changes(
    name: &str,
    description: &str,
    edits: &[(&Curve, Vec<f64>)],
    rows: usize,
) -> (Curve, usize) {
    let changed = |row: usize| {
        let pairs = edits.iter().map(|(old, new)| (values(old)[row], new[row]));
        pairs.filter(|(old, new)| old != new && !(old.is_nan() && new.is_nan())).count()
    };
    let flag = Curve::numeric(name, "", (0..rows).map(|row| f64::from(changed(row) > 0)).collect())
        .described(description);
    (flag.computed_from(edits.iter().map(|(old, _)| *old)), (0..rows).map(changed).sum())
}

/// Whether a curve is text, codes or flags.
pub(crate) fn is_discrete(curve: &Curve) -> bool {
    let mut codes = Vec::new();
    let is_code = |value: &f64| {
        codes.extend((!codes.contains(value)).then_some(*value));
        value.fract() == 0.0 && codes.len() <= MOST_CODES
    };
    let has_no_unit = standard_unit(&curve.unit) == Some("");
    curve.texts().is_some()
        || has_no_unit
            && curve.has_readings()
            && values(curve).iter().filter(|value| !value.is_nan()).all(is_code)
}

/// Whether a curve spans decades, so that its ratios matter rather than its differences.
pub(crate) fn is_logarithmic(curve: &Curve, aliases: &Aliases) -> bool {
    aliases.family_of(curve).is_some_and(|family| ["ohm.m", "mD"].contains(&family.unit))
}

/// A curve in the unit of another, so that they can be compared.
pub(crate) fn in_unit_of(curve: &Curve, other: &Curve) -> Option<Curve> {
    let [unit, wanted] =
        [curve, other].map(|curve| standard_unit(&curve.unit).unwrap_or(&curve.unit));
    if unit == wanted { Some(curve.clone()) } else { curve.converted_to(&other.unit) }
}

/// A neutron porosity on the matrix of another, with a warning if that changes it.
pub(crate) fn on_matrix_of(job: &Job, curve: Curve, other: &Curve, whose: &str) -> Curve {
    match curve.neutron_matrix().zip(other.neutron_matrix()) {
        Some((logged, wanted)) if logged != wanted => {
            job.warn(format!(
                "{} of {whose} is in {} units, and is converted to {} units to match {}",
                curve.name,
                logged.name(),
                wanted.name(),
                other.name
            ));
            curve.on_neutron_matrix(wanted)
        }
        _ => curve,
    }
}

/// The layers by which a curve's rows weigh. Sparse samples each count once.
pub(crate) fn layers_of(curve: &Curve, depths: &[f64]) -> Layers {
    let layers = Layers::new(depths);
    if curve.is_sparse() { layers.unweighted() } else { layers }
}

pub(crate) fn check_name(name: &str, depth: &Curve) -> Result<()> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.len() <= LONGEST_MNEMONIC
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_plain {
        return Err(Error::usage(format!("`{name}` is not a plain mnemonic")).remedy(format!(
            "use up to {LONGEST_MNEMONIC} letters, digits and underscores, starting with a letter"
        )));
    }
    if name.eq_ignore_ascii_case(&depth.name) {
        return Err(
            Error::usage(format!("{name} is the well's index")).remedy("choose another name")
        );
    }
    Ok(())
}

/// A curve whose rows are at `from`, at other depths: by linear interpolation, or the nearest row for
/// codes and text. Each sparse sample moves unchanged to the nearest depth, with a warning if any is lost.
pub(crate) fn sampled_at(job: &Job, curve: &Curve, from: &Depths, depths: &[f64]) -> Curve {
    if curve.is_sparse() {
        return moved_to_nearest(job, curve, from, depths);
    }
    if !is_discrete(curve) {
        return curve.with_numbers(
            depths.iter().map(|&depth| from.interpolate(values(curve), depth)).collect(),
        );
    }
    let nearest = |&depth: &f64| {
        from.between(depth).map_or(usize::MAX, |(rows, share)| rows[usize::from(share > 0.5)])
    };
    curve.rows(&depths.iter().map(nearest).collect::<Vec<_>>())
}

fn moved_to_nearest(job: &Job, curve: &Curve, from: &Depths, depths: &[f64]) -> Curve {
    let has_reading = |row: usize| {
        curve.texts().map_or_else(|| !values(curve)[row].is_nan(), |texts| !texts[row].is_empty())
    };
    let mut sample_depths = vec![f64::NAN; curve.len()];
    for (&row, &depth) in from.rows.iter().zip(&from.sorted).filter(|(row, _)| has_reading(**row)) {
        sample_depths[row] = depth;
    }
    let moved = curve.rows(&Depths::new(depths).nearest_samples(depths.len(), &sample_depths));
    let (before, after) = (curve.summary().non_null, moved.summary().non_null);
    if after < before {
        job.warn(format!(
            "{} is sparse samples, each of which moves to its nearest row; {} of its {before} are left out, \
             as a nearer one has that row or there is none within a step",
            curve.name,
            before - after
        ));
    }
    moved
}
