//! `tie.gather`

use sondeo_sdk::model::plot::Dimension;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Operation, Parameter, ParameterKind};

use super::layers;
use super::logs::{self, TIMES, TimedWell, WELL};
use super::wavelets::Wavelets;
use crate::column::RockColumn;
use crate::synthetic::Reflections;

const SUBSTITUTED: [(&str, &str); 3] =
    [("VP_SUB", "m/s"), ("VS_SUB", "m/s"), ("RHOB_SUB", "g/cm3")];
const MARGIN_MS: f64 = 100.0;

pub(crate) fn declaration() -> Operation {
    let operation = Operation::new("gather", "A synthetic angle gather from a well's logs")
        .described(&format!(
            "Every row reflects, at the same angle throughout, with no multiples or losses. Each angle takes the wavelet for the \
             nearest one, by default a Ricker of 30 Hz. A substituted fluid also moves all that lies below it in time. A tied well keeps its times. {TIMES}"
        ))
        .input(logs::in_time(Input::each_well(WELL, "Wells with both sonics and density")))
        .parameters(layers::angle_parameters("0..40"))
        .parameter(Parameter::new(ParameterKind::Switch, "substituted", "", "Write the gather of VP_SUB, VS_SUB and RHOB_SUB, and plot it beside the logged one"))
        .parameters(logs::parameters());
    layers::modelling(operation, "fatti").example(
        "The gas sand brightens with angle",
        "DEMO-1.las --checkshots checkshots.csv --step 2 -o gather.sgy",
    )
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (timed, angles, wavelets, method) = (
        TimedWell::as_tied(job, job.well(WELL)?)?,
        layers::angles(job)?,
        Wavelets::read(job)?,
        layers::method(job)?,
    );
    if timed.column.logged[1] == 0.0 && angles.last() > 0.0 {
        return Err(Error::new(
            "the well has no shear log, on which the change with angle depends",
        )
        .remedy("predict one with rock-physics.shear"));
    }
    timed.warn_of_missing_logs(job, timed.span_ms(), angles.last() > 0.0);
    let [top_ms, base_ms] = timed.span_ms();
    let times =
        layers::times(job, (top_ms / MARGIN_MS - 1.0).floor() * MARGIN_MS, base_ms + MARGIN_MS)?;
    let gather = |column: &RockColumn, times_ms: &[f64]| {
        job.in_parallel("modelling", &angles.values().collect::<Vec<_>>(), |&angle_deg| {
            Ok(Reflections::of_log(&column.rocks, times_ms, method, &[angle_deg])
                .trace(wavelets.nearest(angle_deg), times))
        })
    };
    let mut sets = vec![("as logged", gather(&timed.column, &timed.timing.times_ms)?)];
    if job.switch("substituted") {
        let column = substituted(&timed)?;
        let delays_ms = column
            .sonic_times_ms()
            .into_iter()
            .zip(timed.column.sonic_times_ms())
            .map(|(new, old)| new - old);
        sets.push((
            "substituted",
            gather(
                &column,
                &timed
                    .timing
                    .times_ms
                    .iter()
                    .zip(delays_ms)
                    .map(|(time, delay)| time + delay)
                    .collect::<Vec<_>>(),
            )?,
        ));
    }
    layers::emit(
        job,
        timed.well.name(),
        (Dimension::new("angle (deg)", angles), Vec::new()),
        true,
        times,
        &sets,
    )
}

/// The well's own rocks stand in wherever the substitution gave none.
fn substituted(timed: &TimedWell<'_>) -> Result<RockColumn> {
    let (well, all) = (timed.well, timed.well.all_curves());
    let log = |property: usize| {
        let (name, unit) = SUBSTITUTED[property];
        let curve =
            all.iter().find(|curve| curve.name == name).and_then(|curve| curve.converted_to(unit));
        let values = curve.as_ref().and_then(Curve::numbers).ok_or_else(|| {
            Error::new(format!("the well has no {name}"))
                .remedy("run rock-physics.substitute first")
        })?;
        let logged = timed
            .column
            .rocks
            .iter()
            .map(|rock| [1e3 * rock.vp(), 1e3 * rock.vs(), rock.density][property]);
        let merged = timed
            .column
            .rows
            .iter()
            .zip(logged)
            .map(|(&row, logged)| if values[row] > 0.0 { values[row] } else { logged });
        Ok(timed.column.spread(well.rows(), merged))
    };
    let [vp, vs, density]: [Result<Vec<f64>>; 3] = [0, 1, 2].map(log);
    RockColumn::of(well.measured_depth()?, well.vertical_depth()?, [&vp?, &vs?, &density?])
        .ok_or_else(|| Error::new("the substituted logs are empty"))
}
