//! Brings the inputs of one run to one vertical axis and one map unit, before any plugin sees them.

use std::path::Path;

use serde_json::{Value, json};
use sondeo_formats::Loaded;
use sondeo_model::seismic::Outline;
use sondeo_model::{Curve, MapReference, Result, VerticalAxis};
use sondeo_sdk::Kind;
use sondeo_sdk::host::{BORE_POSITION, Dataset, Frame, Values};

use super::inputs::Bound;
use crate::data::options::Options;
use crate::data::paths::file_name;
use crate::data::volume::{check_one_surface, factor_onto, levels_on, mismatch};

/// Converts the datasets, one for each input, and returns the warnings. The first volume sets the
/// axis and the unit; with no volume, the first input that states a map unit sets that. It fails
/// for a horizon or fault sticks in a domain that no volume has.
pub(super) fn reconcile(
    inputs: &[&Bound],
    datasets: &mut [Dataset<'_>],
    options: &Options,
) -> Result<Vec<String>> {
    let volumes: Vec<(&Path, &Outline)> = inputs
        .iter()
        .filter_map(|bound| Some((bound.path(), &bound.stream()?.facts.outline)))
        .collect();
    let outlines: Vec<&Outline> = volumes.iter().map(|(_, outline)| *outline).collect();
    let mut warnings = between_volumes(&volumes);
    let mut placed: Vec<(&Path, MapReference)> = Vec::new();
    for (bound, dataset) in
        inputs.iter().zip(datasets).filter(|(bound, _)| bound.stream().is_none())
    {
        let mut of_file = align_levels(dataset, bound.path(), &outlines)?;
        if is_placed(dataset) {
            let mut reference =
                serde_json::from_str::<Frame>(&dataset.json).unwrap_or_default().map_reference;
            // A well's header says nothing of the positions in a table of heads.
            reference.crs.take_if(|_| !options.heads.is_empty());
            let (unit, factor) = match outlines.first() {
                Some(volume) => {
                    (&volume.map_reference, factor_onto(volume, &reference, &positions(dataset)))
                }
                None => onto_earlier(&reference, &placed),
            };
            // Line numbers place a horizon on a volume, whatever its coordinates are.
            let is_numbered = !outlines.is_empty() && numbers(dataset, "inline").is_some();
            if !is_numbered || reference.factor_to(unit).is_some() {
                of_file.extend(factor.warnings);
            }
            if factor.value != 1.0 {
                convert_positions(dataset, factor.value, unit.unit.as_deref().unwrap_or("m"));
            }
            if dataset.kind == Kind::Horizon
                && !is_numbered
                && let Some(z) = curve(dataset, "z")
                && let Some(volume) =
                    outlines.iter().find(|volume| z.unit.is_empty() || z.unit == volume.unit)
            {
                let levels = z.numbers().unwrap_or_default();
                let doubt = check_one_surface(volume, &positions(dataset), levels);
                of_file.extend(doubt.map_err(|error| error.in_file(bound.path()))?);
            }
            placed.push((bound.path(), reference));
        }
        warnings
            .extend(of_file.iter().map(|warning| format!("{}: {warning}", bound.path().display())));
    }
    Ok(warnings)
}

/// An operation may mean to take volumes of two domains, as a depth conversion does, so this only warns.
fn between_volumes(volumes: &[(&Path, &Outline)]) -> Vec<String> {
    let Some(((first, ours), others)) = volumes.split_first() else { return Vec::new() };
    let (first, mut warnings) = (file_name(first), Vec::new());
    for (path, theirs) in others {
        let axes = (theirs.unit != ours.unit).then(|| {
            format!("its samples are in {}, and those of {first} in {}", theirs.unit, ours.unit)
        });
        let (their_map, our_map) = (&theirs.map_reference, &ours.map_reference);
        let units = their_map.unit.as_ref().zip(our_map.unit.as_ref()).filter(|(a, b)| a != b);
        let maps = mismatch(their_map, our_map, &first)
            .or(units
                .map(|(a, b)| format!("its coordinates are in {a}, and those of {first} in {b}")));
        warnings.extend(
            axes.into_iter().chain(maps).map(|warning| format!("{}: {warning}", path.display())),
        );
    }
    warnings
}

/// The first of the earlier inputs that states a unit, and the factor to that.
fn onto_earlier<'a>(
    reference: &'a MapReference,
    earlier: &'a [(&Path, MapReference)],
) -> (&'a MapReference, Loaded<f64>) {
    let unit = earlier
        .iter()
        .map(|(_, other)| other)
        .find(|other| other.unit.is_some())
        .unwrap_or(reference);
    let first_alike = |has: fn(&MapReference) -> bool| earlier.iter().find(|(_, other)| has(other));
    let mut compared =
        [first_alike(|other| other.unit.is_some()), first_alike(|other| other.crs.is_some())]
            .into_iter()
            .flatten();
    let warning = compared.find_map(|(path, other)| mismatch(reference, other, &file_name(path)));
    (unit, Loaded::new(reference.factor_to(unit).unwrap_or(1.0), Vec::from_iter(warning)))
}

fn align_levels(
    dataset: &mut Dataset<'_>,
    file: &Path,
    volumes: &[&Outline],
) -> Result<Vec<String>> {
    let has_sticks =
        dataset.kind == Kind::Lines && !volumes.is_empty() && numbers(dataset, "stick").is_some();
    let Some(z) =
        (dataset.kind == Kind::Horizon || has_sticks).then(|| curve(dataset, "z")).flatten()
    else {
        return Ok(Vec::new());
    };
    let Loaded { value: levels, warnings, .. } = levels_on(&z, file, volumes)?;
    replace(dataset, "z", &levels.unit, levels.numbers().unwrap_or_default().to_vec());
    restate(dataset, |facts| facts["vertical_axis"] = json!(VerticalAxis::of_surface(&levels)));
    Ok(warnings)
}

fn position_columns(dataset: &Dataset<'_>) -> [&'static str; 2] {
    if dataset.kind == Kind::Well { BORE_POSITION } else { ["x", "y"] }
}

/// Whether it is a well that was asked for its positions, or a table that goes on a map.
fn is_placed(dataset: &Dataset<'_>) -> bool {
    matches!(dataset.kind, Kind::Well | Kind::Horizon | Kind::Grid | Kind::Lines)
        && position_columns(dataset).iter().all(|name| numbers(dataset, name).is_some())
}

fn positions(dataset: &Dataset<'_>) -> Vec<[f64; 2]> {
    let [x, y] = position_columns(dataset).map(|name| numbers(dataset, name).unwrap_or_default());
    x.iter().zip(y).map(|(&x, &y)| [x, y]).collect()
}

fn convert_positions(dataset: &mut Dataset<'_>, factor: f64, unit: &str) {
    for name in position_columns(dataset) {
        let converted =
            numbers(dataset, name).unwrap_or_default().iter().map(|value| value * factor).collect();
        replace(dataset, name, unit, converted);
    }
    restate(dataset, |facts| facts["map_reference"]["unit"] = json!(unit));
}

fn numbers<'a>(dataset: &'a Dataset<'_>, name: &str) -> Option<&'a [f64]> {
    match &dataset.columns.iter().find(|column| column.name == name)?.values {
        Values::Numbers(numbers) => Some(numbers),
        _ => None,
    }
}

fn curve(dataset: &Dataset<'_>, name: &str) -> Option<Curve> {
    let column = dataset.columns.iter().find(|column| column.name == name)?;
    let curve = Curve::numeric(name, column.unit.as_ref(), numbers(dataset, name)?.to_vec());
    Some(curve.described(column.description.as_ref()))
}

fn replace(dataset: &mut Dataset<'_>, name: &str, unit: &str, values: Vec<f64>) {
    if let Some(column) = dataset.columns.iter_mut().find(|column| column.name == name) {
        (column.unit, column.values) = (unit.to_owned().into(), Values::Numbers(values.into()));
    }
}

/// Changes the facts in a dataset's JSON.
fn restate(dataset: &mut Dataset<'_>, change: impl FnOnce(&mut Value)) {
    if let Ok(mut facts @ Value::Object(_)) = serde_json::from_str(&dataset.json) {
        change(&mut facts);
        dataset.json = facts.to_string().into();
    }
}
