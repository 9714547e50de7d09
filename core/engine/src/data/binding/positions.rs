//! A well's position on the map and in seismic time, for operations that ask.

use sondeo_model::{Curve, Result, VerticalAxis};
use sondeo_sdk::Input;
use sondeo_sdk::host::{BORE_POSITION, CHECK_SHOTS, ELEVATIONS};

use super::{Binder, BoundWell, curves, depth};

/// `measured` has all the well's rows.
pub(super) fn bind(
    binder: &Binder<'_>,
    input: &Input,
    bound: &mut BoundWell,
    measured: &Curve,
) -> Result<()> {
    if input.positions
        && let Some(bore) = binder.tables.bore(bound.subject(), measured)?
    {
        let selected = bore.map(|curve| bound.selected(&curve));
        bound.columns.extend(BORE_POSITION.map(str::to_owned).into_iter().zip(selected));
    }
    if input.elevations {
        let known = depth::sea_level_and_surface_m(binder, bound, measured)?;
        for (name, depth_m) in
            ELEVATIONS.into_iter().zip(known).filter_map(|(name, depth_m)| Some((name, depth_m?)))
        {
            bound.columns.push((name.to_owned(), Curve::numeric(name, "m", vec![depth_m.value])));
            depth::tell(bound, depth_m.warnings);
        }
    }
    if !input.check_shots || binder.options.check_shots.is_empty() {
        return Ok(());
    }
    let axis = VerticalAxis::of_log(measured, binder.aliases);
    match binder.tables.check_shots(bound.subject(), &axis)? {
        Some(shots) => {
            let [depths, times] = shots.value;
            let depths =
                curves::converted(&depths, input.depth_unit.as_deref().unwrap_or(&measured.unit))?;
            bound.columns.extend(CHECK_SHOTS.map(str::to_owned).into_iter().zip([depths, times]));
            depth::tell(bound, shots.warnings);
        }
        None => bound.warnings.push(binder.tables.no_check_shots(bound.subject()).on_one_line()),
    }
    Ok(())
}
