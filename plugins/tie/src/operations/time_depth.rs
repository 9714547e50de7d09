//! `tie.time-depth`

use serde_json::json;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Operation, Output};

use super::logs::{self, LOGS, TIMES, TimedWell, WELL};

pub(crate) fn declaration() -> Operation {
    Operation::new("time-depth", "Two-way time in each row of a well")
        .described(TIMES)
        .input(logs::in_time(Input::each_well(WELL, "Wells with a sonic")))
        .parameters(logs::parameters())
        .output(
            Output::curves(WELL, "The well with its times")
                .curve("TWT", "ms")
                .curve("DRIFT", "ms")
                .curve("DT_CS", "us/ft"),
        )
        .figure("shots", "", "Check-shots within the sonic")
        .figure("top_time", "ms", "Of the sonic's first reading")
        .figure("base_time", "ms", "Of its last")
        .figure("drift", "ms", "Check-shot less sonic time between those")
        .example(
            "A deviated well",
            "DEMO-6.las --checkshots checkshots.csv --deviation deviation.csv -o timed.las",
        )
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let timed = TimedWell::of(job, job.well(WELL)?)?;
    let (TimedWell { well, column, timing, .. }, [top_ms, base_ms]) = (&timed, timed.span_ms());
    job.report(&json!({"shots": timing.shots, "top_time": top_ms, "base_time": base_ms, "drift": timing.drift_ms.last()}))?;
    let mut curves = vec![Curve::numeric("TWT", "ms", timed.times_ms()?).described("Two-way time")];
    let mut tracks = vec![Track::of(curves.clone())];
    if timing.shots > 0 {
        let (last, sonic_ms) = (column.rows.len() - 1, column.sonic_times_ms());
        let slowness = |row: usize| 304.8 / column.rocks[row].vp();
        let corrected = (0..=last).map(|row| {
            let [above, below] = [row.saturating_sub(1), last.min(row + 1)];
            slowness(row) * (timing.times_ms[below] - timing.times_ms[above])
                / (sonic_ms[below] - sonic_ms[above])
        });
        let drift = Curve::numeric(
            "DRIFT",
            "ms",
            column.spread(well.rows(), timing.drift_ms.iter().copied()),
        )
        .described("Check-shot less sonic two-way time");
        let corrected = Curve::numeric("DT_CS", "us/ft", column.spread(well.rows(), corrected))
            .described("Sonic corrected to check-shots");
        let logged =
            Curve::numeric("DT", "us/ft", column.spread(well.rows(), (0..=last).map(slowness)));
        tracks.extend([Track::of([drift.clone()]), Track::of([logged, corrected.clone()])]);
        curves.extend([drift, corrected]);
    }
    job.emit_tracks(well, "time and drift", tracks)?;
    let curves: Vec<Curve> =
        curves.into_iter().map(|curve| timed.computed_from(curve, &LOGS[..1])).collect();
    job.emit_curves(WELL, well, &curves)
}
