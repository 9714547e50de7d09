//! The map positions of another file, brought to a volume's coordinates.

use sondeo_formats::Loaded;
use sondeo_model::MapReference;
use sondeo_model::seismic::Outline;

/// What to multiply these positions by, to have them in the volume's coordinates, and a warning
/// where the two cannot be brought to agree.
pub(crate) fn factor_onto(
    volume: &Outline,
    reference: &MapReference,
    positions: &[[f64; 2]],
) -> Loaded<f64> {
    let (factor, ours) = (volume.map_factor(reference, positions), &volume.map_reference);
    let mut warnings = Vec::from_iter(mismatch(reference, ours, "the seismic"));
    if let (Some(theirs), Some(unit)) = (&reference.unit, &ours.unit)
        && reference.factor_to(ours).is_some_and(|stated| stated != factor)
    {
        warnings.push(format!(
            "its coordinates are labelled {theirs} and the seismic's {unit}, but they lie on the survey only as they stand, so they are not converted; \
             one label is wrong, and --map-unit corrects the seismic's"
        ));
    }
    Loaded::new(factor, warnings)
}

/// A warning where two sets of positions differ by more than a unit of length. `other` names the second.
pub(crate) fn mismatch(theirs: &MapReference, ours: &MapReference, other: &str) -> Option<String> {
    let (one, another) = match (&theirs.unit, &ours.unit) {
        (Some(one), Some(another)) if theirs.is_in_degrees() != ours.is_in_degrees() => {
            (one, another)
        }
        _ if theirs.is_another_system(ours) => theirs.crs.as_ref().zip(ours.crs.as_ref())?,
        _ => return None,
    };
    Some(format!(
        "its coordinates are in `{one}` and those of {other} in `{another}`; Sondeo does not reproject, so they are compared as they stand"
    ))
}
