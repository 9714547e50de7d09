//! A well's rocks and their times, as its logs, tables and the user's flags give them.

use sondeo_physics::{LATEST_TIME_MS, SonicTimes, TimeDepth, two_way_ms, two_way_time_curve};
use sondeo_sdk::model::{Curve, Domain, Error, Origin, Result, short_number};
use sondeo_sdk::{Input, Job, Parameter, WellInput};

use crate::column::RockColumn;

pub(super) const WELL: &str = "well";
pub(super) const LOGS: [&str; 3] = ["p-velocity", "s-velocity", "density"];
const WATER_M_S: f64 = 1480.0;
/// Real drift is a few percent of the sonic's time. One-way times taken as two-way give half of it.
const GREATEST_DRIFT: f64 = 0.3;
/// Over a short log, the error of picking a shot can be a large share.
const QUIET_DRIFT_MS: f64 = 10.0;

pub(super) const TIMES: &str = "Times come from the curve that --curve time=NAME names, or from --checkshots, or else the well's own TWT curve, with the sonic's drift \
    taken out between shots. With neither, the sonic is integrated from --start-time, or from sea level through water \
    and then rock at --replacement. Gaps in the logs are bridged.";

pub(super) fn in_time(input: Input) -> Input {
    let input = input
        .curve(LOGS[0], "m/s")
        .or_predicted()
        .optional_curve(LOGS[1], "m/s")
        .or_predicted()
        .optional_curve(LOGS[2], "g/cm3")
        .or_predicted();
    input.all_curves().depth("m").check_shots().elevations()
}

pub(super) fn parameters() -> [Parameter; 3] {
    [
        Parameter::number("start-time", "ms", "With no check-shots: the time of the sonic's first reading").optional().within(-LATEST_TIME_MS, LATEST_TIME_MS),
        Parameter::number("replacement", "m/s", "The velocity above the sonic, and between the datum and sea level").default("1800").within(300.0, 8000.0),
        Parameter::number("elevation", "m", "The height of the seismic's datum above sea level, from which check-shots are taken to count").default("0"),
    ]
}

/// A well with its elastic logs and their two-way times.
pub(super) struct TimedWell<'a> {
    pub(super) well: WellInput<'a>,
    pub(super) column: RockColumn,
    pub(super) timing: SonicTimes,
    /// The check-shots, or the rows of the time curve, that the sonic was calibrated to.
    shots: TimeDepth,
    /// That time curve, in ms, if it was used.
    time_curve: Option<Curve>,
}

impl<'a> TimedWell<'a> {
    /// A tie that the well already has comes before check-shots, which it corrects.
    pub(super) fn as_tied(job: &Job<'_>, well: WellInput<'a>) -> Result<Self> {
        if well.named_curve("time")?.is_some() {
            return Self::of(job, well);
        }
        let mut times = well.all_curves();
        times.retain(|curve| curve.time_domain() == Domain::TwoWayTime && curve.has_readings());
        let is_tied = times.iter().any(|curve| curve.origin() == Origin::Tied);
        // A tie in CSV that has lost its record looks like this.
        if let Some(unmarked) = times.iter().find(|curve| curve.origin() == Origin::Measured)
            && !is_tied
            && !well.check_shots().is_empty()
        {
            job.warn(format!(
                "{}: its {} is not known to be a tie, so the check-shots give the times; to use it, leave --checkshots out",
                well.name(), unmarked.name
            ));
        }
        Self::from_shots(job, well, if is_tied { Vec::new() } else { well.check_shots() }, None)
    }

    pub(super) fn of(job: &Job<'_>, well: WellInput<'a>) -> Result<Self> {
        match well.named_curve("time")? {
            Some(named) => Self::from_shots(job, well, Vec::new(), Some(two_way_ms(&named)?)),
            None => Self::from_shots(job, well, well.check_shots(), None),
        }
    }

    /// `named` is the time curve that the user chose, in two-way ms.
    fn from_shots(
        job: &Job<'_>,
        well: WellInput<'a>,
        shots: Vec<[f64; 2]>,
        named: Option<Curve>,
    ) -> Result<Self> {
        if well.depth_basis()?.datum {
            return Err(Error::usage("--datum has no part in a tie")
                .remedy("give the seismic's datum as --elevation"));
        }
        let logs = LOGS.map(|family| well.optional_curve(family).unwrap_or_default());
        let column = RockColumn::of(well.measured_depth()?, well.vertical_depth()?, logs)
            .ok_or_else(|| {
                Error::new(format!("{} has fewer than two readings of the sonic", well.name()))
                    .remedy("check --depth")
            })?;
        let warn = |warning: String| job.warn(format!("{}: {warning}", well.name()));
        // The datum has a part only in times that count from sea level, and the velocity only if it is elsewhere.
        let datum_ms = || match job.number("elevation")? {
            0.0 => Ok(0.0),
            elevation_m => job.number("replacement").map(|velocity| 2e3 * elevation_m / velocity),
        };
        let mut shots = (shots.into_iter())
            .map(|[depth_m, time_ms]| Ok([depth_m, time_ms + datum_ms()?]))
            .collect::<Result<Vec<_>>>()?;
        let start_ms = named.is_none().then(|| job.optional_number("start-time")).flatten();
        if !shots.is_empty() && start_ms.is_some() {
            return Err(Error::usage("--start-time and --checkshots each say when the log starts")
                .remedy("give just one"));
        }
        let mut time_curve = None;
        if shots.is_empty() && start_ms.is_none() {
            time_curve = match named {
                Some(named) if !named.has_readings() => {
                    return Err(Error::new(format!("{} has no readings", named.name))
                        .remedy("pick another with --curve time=NAME"));
                }
                None => two_way_time_curve(&well.all_curves())?,
                named => named,
            };
            let times_ms = time_curve.as_ref().and_then(Curve::numbers).unwrap_or_default();
            shots = well
                .measured_depth()?
                .iter()
                .zip(times_ms)
                .map(|(&depth_m, &time_ms)| [depth_m, time_ms])
                .collect();
        }
        let (shots, sonic_ms) = (TimeDepth::new(shots), column.sonic_times_ms());
        let timing = match (shots.calibrate(&column.measured_m, &sonic_ms), start_ms) {
            (Some(timing), _) => timing,
            (_, Some(start_ms)) => SonicTimes::from_top(&sonic_ms, start_ms),
            _ => {
                let [sea_level_m, surface_m] = well.elevations_m();
                let (from_m, top_m) = (sea_level_m.unwrap_or(0.0), column.vertical_m[0]);
                let water_m =
                    surface_m.map_or(0.0, |surface_m| (surface_m.min(top_m) - from_m).max(0.0));
                let replacement_m_s = job.number("replacement")?;
                let top_ms = datum_ms()?
                    + 2e3 * (water_m / WATER_M_S + (top_m - from_m - water_m) / replacement_m_s);
                let from = if sea_level_m.is_some() {
                    "sea level"
                } else {
                    "the log's zero, as its elevation is unknown"
                };
                warn(format!(
                    "with no check-shots, the sonic is taken to start at {top_ms:.0} ms, by --replacement from {from}"
                ));
                SonicTimes::from_top(&sonic_ms, top_ms)
            }
        };
        if !timing.times_ms.iter().all(|time_ms| time_ms.abs() < LATEST_TIME_MS) {
            return Err(Error::new(format!("the times of {} run past 30 s", well.name()))
                .remedy("check the units of depth, sonic and check-shots"));
        }
        if timing.shots == 0 && shots.pairs().len() > 1 {
            warn("no check-shot lies within the sonic, so its top is placed by the nearest two, and it keeps any drift".to_owned());
        }
        let sonic_span_ms = sonic_ms[sonic_ms.len() - 1] - sonic_ms[0];
        let drift_ms =
            timing.drift_ms.last().zip(timing.drift_ms.first()).map_or(0.0, |(a, b)| a - b);
        if drift_ms.abs() > (GREATEST_DRIFT * sonic_span_ms).max(QUIET_DRIFT_MS) {
            warn(format!(
                "the times drift by {drift_ms:.0} ms from a sonic that spans {sonic_span_ms:.0} ms; check whether they are one-way or two-way, and the units of both"
            ));
        }
        if timing.reversals > 0 {
            warn(format!(
                "the check-shots go back in time over {} rows, which are held level",
                timing.reversals
            ));
        }
        if column.logged[0] < 0.95 {
            warn(format!(
                "gaps make up {}% of the sonic, and are bridged",
                short_number(100.0 * (1.0 - column.logged[0]), 2)
            ));
        }
        Ok(Self { well, column, timing, shots, time_curve })
    }

    /// States that a new curve is computed from these families of log, and from any time curve that was used.
    pub(super) fn computed_from(&self, curve: Curve, families: &[&str]) -> Curve {
        self.well.computed_from(curve, families).computed_from(&self.time_curve)
    }

    /// Warns of logs that are missing from a tenth or more of a span of time. Shear matters only `at_angles`.
    pub(super) fn warn_of_missing_logs(
        &self,
        job: &Job<'_>,
        [first_ms, last_ms]: [f64; 2],
        at_angles: bool,
    ) {
        let rows = || {
            self.column
                .rows
                .iter()
                .zip(&self.timing.times_ms)
                .filter(|(_, time_ms)| (first_ms..=last_ms).contains(time_ms))
        };
        for (family, taken) in
            [(LOGS[2], "density"), (LOGS[1], "Vs/Vp")].into_iter().take(1 + usize::from(at_angles))
        {
            let log = self.well.optional_curve(family).unwrap_or_default();
            let lacking = 100
                * rows()
                    .filter(|(row, _)| log.get(**row).is_none_or(|value| value.is_nan()))
                    .count()
                / rows().count().max(1);
            if lacking >= 10 {
                job.warn(format!("{}: {lacking}% of the interval has no {family}, so {taken} is held steady there", self.well.name()));
            }
        }
    }

    /// The first and the last time of the sonic.
    pub(super) fn span_ms(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|end| self.timing.times_ms.iter().copied().fold(f64::NAN, end))
    }

    /// The two-way time in every row of the well. Beyond the sonic it is interpolated linearly between
    /// any check-shots, and NaN beyond those.
    pub(super) fn times_ms(&self) -> Result<Vec<f64>> {
        let (RockColumn { measured_m, .. }, times_ms) = (&self.column, &self.timing.times_ms);
        let ends = [0, measured_m.len() - 1].map(|row| [measured_m[row], times_ms[row]]);
        let above = self.shots.pairs().filter(|shot| shot[0] < ends[0][0] && shot[1] < ends[0][1]);
        let below = self.shots.pairs().filter(|shot| shot[0] > ends[1][0] && shot[1] > ends[1][1]);
        let known = TimeDepth::new(above.chain(ends).chain(below));
        let mut all = self.column.spread(self.well.rows(), times_ms.iter().copied());
        for (time_ms, depth_m) in all.iter_mut().zip(self.well.measured_depth()?) {
            if time_ms.is_nan() {
                *time_ms = known.time_ms(*depth_m);
            }
        }
        Ok(all)
    }
}
