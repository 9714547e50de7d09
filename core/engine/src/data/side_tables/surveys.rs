//! A well's vertical depth, by its deviation survey.

use sondeo_formats::Loaded;
use sondeo_model::{Curve, Error, Result, short_number};

use super::{SideTables, Subject, unit_assumed};

/// Logs often run a little past the last station, where a straight bore is a safe guess.
const QUIET_EXTRAPOLATION_M: f64 = 50.0;

impl SideTables {
    /// True vertical depth at each measured depth, in its unit; `None` where the well has no survey.
    pub fn vertical_depth(
        &self,
        subject: Subject<'_>,
        measured: &Curve,
    ) -> Result<Option<Loaded<Curve>>> {
        let Some((file, survey)) = self.surveys.of(subject)? else { return Ok(None) };
        let not_a_depth = || {
            Error::new(format!("{} is not a depth in a known unit", measured.name))
                .remedy(format!("--unit {}=m", measured.name))
        };
        let measured_m = measured.converted_to("m").ok_or_else(not_a_depth)?;
        let Loaded { value: bore, mut warnings, .. } =
            survey.trajectory(&measured.unit).map_err(|error| error.in_file(&file.path))?;
        warnings.extend(survey.depth_unit().is_none().then(|| unit_assumed(&measured.unit)));
        let beyond_m = measured_m.summary().max - bore.last_station_m();
        if beyond_m > QUIET_EXTRAPOLATION_M {
            warnings.push(format!(
                "the log runs {} m past the last station, where the bore is taken as straight",
                short_number(beyond_m, 1)
            ));
        }
        let vertical_m = measured_m
            .numbers()
            .unwrap_or_default()
            .iter()
            .map(|&depth_m| bore.position_m(depth_m)[2])
            .collect();
        let vertical = Curve::numeric("TVD", "m", vertical_m)
            .described("True vertical depth, by minimum curvature");
        Ok(Some(Loaded::new(
            vertical.converted_to(&measured.unit).ok_or_else(not_a_depth)?,
            file.told(warnings),
        )))
    }
}
