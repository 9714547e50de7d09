//! A well's path by its deviation survey, with depths that count from the log's zero.

use sondeo_formats::Loaded;
use sondeo_formats::elevation::{agree, in_metres};
use sondeo_model::{Curve, Error, Result, Trajectory, short_number};

use super::elevation::stated_zero_m;
use super::{SideTables, Subject, unit_assumed};

/// Logs often run a little past the last station, where a straight bore is a safe guess.
const QUIET_EXTRAPOLATION_M: f64 = 50.0;
/// No well is longer.
const DEEPEST_M: f64 = 20_000.0;
/// The floors of two rigs on one well, or a floor and the ground or the sea, are no further apart.
const LARGEST_CHANGE_OF_ZERO_M: f64 = 60.0;

/// A survey's path, moved to the log's zero.
pub(super) struct Bore {
    path: Trajectory,
    /// How far the log's zero lies above the survey's.
    shift_m: f64,
}

impl Bore {
    /// East and north of the well head, and true vertical depth, at a measured depth of the log.
    pub(super) fn position_m(&self, measured_m: f64) -> [f64; 3] {
        let [east_m, north_m, down_m] = self.path.position_m(measured_m - self.shift_m);
        [east_m, north_m, down_m + self.shift_m]
    }

    /// The measured depth at which the bore first reaches a true vertical depth; NaN if it never does.
    pub(super) fn measured_depth_m(&self, vertical_m: f64) -> f64 {
        const STEP_M: usize = 10;
        // Rounding keeps a shot at the log's first or last row from falling just outside the log.
        const ROUNDING_PER_M: f64 = 1e5;
        if vertical_m <= 0.0 || vertical_m.is_nan() {
            return vertical_m;
        }
        let below = |along_m| self.position_m(along_m)[2] - vertical_m;
        let mut steps_m = (0..DEEPEST_M as usize).step_by(STEP_M).map(|along_m| along_m as f64);
        let reached_m = steps_m.find(|&along_m| below(along_m) >= 0.0);
        reached_m
            .and_then(|end_m| sondeo_numerics::root(end_m - STEP_M as f64, end_m, below))
            .map_or(f64::NAN, |along_m| (along_m * ROUNDING_PER_M).round() / ROUNDING_PER_M)
    }
}

/// What to add to a table's depths so that they count from the log's zero, given the elevation of
/// each zero. `by_header_m` is what the log's header says, which the user may have overruled.
pub(super) fn shift_to_log_m(
    table_m: f64,
    log_m: f64,
    by_header_m: Option<f64>,
    warnings: &mut Vec<String>,
) -> f64 {
    // A table that agrees with the header shares the log's zero, wherever that is.
    if agree(table_m, log_m) || by_header_m.is_some_and(|header_m| agree(header_m, table_m)) {
        return 0.0;
    }
    let (shift_m, outcome) = match log_m - table_m {
        shift_m if shift_m.abs() <= LARGEST_CHANGE_OF_ZERO_M => (
            shift_m,
            format!("its depths were moved by {} to count from the log's", in_metres(shift_m)),
        ),
        _ => (
            0.0,
            "no two rigs differ so much, so its depths are taken to count from the log's"
                .to_owned(),
        ),
    };
    warnings.push(format!(
        "its zero is {} above sea level, and the log's is {}; {outcome}",
        in_metres(table_m),
        in_metres(log_m)
    ));
    shift_m
}

impl SideTables {
    /// The well's path; `None` where it has no survey. `given_zero_m` is the elevation of the log's
    /// zero, where the user typed it.
    pub(super) fn surveyed_bore(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
        given_zero_m: Option<f64>,
    ) -> Result<Option<Loaded<Bore>>> {
        let Some((file, survey)) = self.surveys.of(subject)? else { return Ok(None) };
        let (head, header) = self.head_and_header(subject, depth_unit)?;
        let log_m = given_zero_m.or_else(|| Some(stated_zero_m(head, &header)?.value));
        let from_sea_level = survey.is_measured_from_sea_level();
        let Loaded { value: path, mut warnings, .. } = survey
            .trajectory_below(depth_unit, if from_sea_level { Some(0.0) } else { log_m })
            .map_err(|error| error.in_file(&file.path))?;
        warnings.extend(survey.depth_unit().is_none().then(|| unit_assumed(depth_unit)));
        let shift_m = match (log_m, survey.elevation_m(depth_unit)) {
            (Some(log_m), _) if from_sea_level => log_m,
            (None, _) if from_sea_level => {
                warnings.push("its measured depth counts from sea level, and so is the log's taken to, as the well's elevation is not known".to_owned());
                0.0
            }
            (Some(log_m), Some(own_m)) => {
                let by_header_m = header.log_zero_m().map(|zero_m| zero_m.value);
                shift_to_log_m(own_m.value, log_m, by_header_m, &mut warnings)
            }
            _ => 0.0,
        };
        Ok(Some(Loaded::new(Bore { path, shift_m }, file.told(warnings))))
    }

    /// Whether the well's survey refers to sea level, so that the log's elevation bears on its path.
    pub(crate) fn survey_has_datum(&self, subject: Subject<'_>) -> bool {
        matches!(self.surveys.of(subject), Ok(Some((_, survey))) if survey.refers_to_sea_level())
    }

    /// True vertical depth at each measured depth, in its unit; `None` where the well has no survey.
    pub fn vertical_depth(
        &self,
        subject: Subject<'_>,
        measured: &Curve,
    ) -> Result<Option<Loaded<Curve>>> {
        self.vertical_depth_below(subject, measured, None)
    }

    /// The same, where the user may have typed the elevation of the log's zero.
    pub(crate) fn vertical_depth_below(
        &self,
        subject: Subject<'_>,
        measured: &Curve,
        given_zero_m: Option<f64>,
    ) -> Result<Option<Loaded<Curve>>> {
        let Some((file, _)) = self.surveys.of(subject)? else { return Ok(None) };
        let not_a_depth = || {
            Error::new(format!("{} is not a depth in a known unit", measured.name))
                .remedy(format!("--unit {}=m", measured.name))
        };
        let measured_m = measured.converted_to("m").ok_or_else(not_a_depth)?;
        let Some(Loaded { value: bore, mut warnings, .. }) =
            self.surveyed_bore(subject, &measured.unit, given_zero_m)?
        else {
            return Ok(None);
        };
        let beyond_m = measured_m.summary().max - bore.path.last_station_m() - bore.shift_m;
        if beyond_m > QUIET_EXTRAPOLATION_M {
            warnings.push(format!(
                "{}: the log runs {} m past the last station, where the bore is taken as straight",
                file.path.display(),
                short_number(beyond_m, 1)
            ));
        }
        let depths_m = measured_m.numbers().unwrap_or_default();
        let vertical_m = depths_m.iter().map(|&depth_m| bore.position_m(depth_m)[2]).collect();
        let vertical = Curve::numeric("TVD", "m", vertical_m)
            .described("True vertical depth, by minimum curvature");
        let vertical = vertical.converted_to(&measured.unit).ok_or_else(not_a_depth)?;
        Ok(Some(Loaded::new(vertical, warnings)))
    }
}
