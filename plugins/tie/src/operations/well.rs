//! `tie.well`

use serde_json::json;
use sondeo_numerics::{interpolate, percentile};
use sondeo_physics::Signal;
use sondeo_sdk::model::plot::{
    Axis, Colour, Crossplot, Figure, Line, Plot, Scale, Series, Top, Track, Tracks,
};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Error, Origin, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter};

use super::logs::{self, LOGS, TIMES, TimedWell, WELL};
use super::traces::{self, CompositeTrace};
use super::wavelets::{self, USUAL_LENGTH_MS, Wavelets};
use crate::alignment::{self, Alignment, LiveSamples, SyntheticPair};
use crate::estimation;
use crate::synthetic::{FATTI, Reflections};

const RICKERS_HZ: [f64; 12] =
    [10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 23.0, 26.0, 30.0, 35.0, 42.0, 50.0];
/// A shift this far from the best one matches other events.
const APART_MS: f64 = 30.0;
/// The best shift must beat the others by this much correlation to be beyond doubt.
const CLEAR_LEAD: f64 = 0.1;

pub(crate) fn declaration() -> Operation {
    Operation::new("well", "Tie a well to seismic: the shift, phase and scale of its synthetic")
        .described(&format!(
            "The synthetic is held against the trace along the bore, over --time or else the whole sonic. Shift and phase \
             trade off against each other: --phase 0 holds the one, and zero_phase_correlation shows what freeing it gains. \
             A search always finds something, so compare correlation with rival_correlation. With no --wavelet, the best \
             of the trace's own statistical wavelet and of Ricker wavelets is taken. {TIMES}"
        ))
        .input(logs::in_time(Input::each_well(WELL, "Wells with a sonic and, for preference, a density log")).positions())
        .input(traces::input())
        .input(wavelets::input())
        .parameter(Parameter::number("shift", "ms", "Delay the synthetic by this, and do not search").optional().within(-2000.0, 2000.0).nudge(1.0))
        .parameter(Parameter::number("phase", "deg", "Turn the wavelet by this, and do not search").optional().nudge(10.0))
        .parameter(Parameter::number("max-shift", "ms", "How far the search goes each way").default("100").within(0.0, 2000.0))
        .parameter(Parameter::number("stretch", "ms", "Let knots 100 ms apart move by up to this, changing no velocity by over a tenth").default("0").within(0.0, 100.0))
        .parameter(traces::angles_parameter("The angles of a partial stack, or those to stack from gathers"))
        .parameters(traces::parameters())
        .parameters(logs::parameters())
        .output(Output::curves(WELL, "The well with its tied times").curve("TWT", "ms").curve("SYNTHETIC", "").curve("SEISMIC", "").curve("INLINE", "").curve("XLINE", ""))
        .figure("correlation", "", "Pearson's, of synthetic with trace")
        .figure("shift", "ms", "How much later the synthetic was made")
        .figure("phase", "deg", "What was added to the wavelet's")
        .figure("scale", "", "What the wavelet was multiplied by")
        .figure("wavelet", "", "The one that was taken")
        .figure("rival_correlation", "", "The best at any shift 30 ms or more from that one")
        .figure("zero_phase_correlation", "", "The best with the wavelet's own phase")
        .figure("zero_phase_shift", "ms", "The shift that gives that")
        .figure("unstretched_correlation", "", "Before any stretch")
        .figure("error", "", "The size of trace less synthetic, over that of the trace")
        .figure("first_time", "ms", "Of the window")
        .figure("last_time", "ms", "Of the window")
        .example("The crestal well", "DEMO-1.las --seismic cube.sgy --checkshots checkshots.csv --tops tops.csv -o tied.las")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (timed, volume) = (TimedWell::of(job, job.well(WELL)?)?, traces::in_time(job, "seismic")?);
    let (held_deg, most_ms, stretch_ms) =
        (job.optional_number("phase"), job.number("max-shift")?, job.number("stretch")?);
    let shifts_ms =
        job.optional_number("shift").map_or([-most_ms, most_ms], |shift_ms| [shift_ms; 2]);
    let composite =
        CompositeTrace::along(job, &volume, &timed, job.numbers("angles").try_into().ok())?;
    let recorded = composite.recorded(&volume, &timed, most_ms.max(shifts_ms[0].abs()))?;
    let window_ms = [recorded.times_ms[0], recorded.times_ms[recorded.times_ms.len() - 1]];
    timed.warn_of_missing_logs(job, window_ms, composite.angles_deg != [0.0]);
    let reflections = Reflections::of_log(
        &timed.column.rocks,
        &timed.timing.times_ms,
        FATTI,
        &composite.angles_deg,
    );
    let needed_ms =
        [window_ms[0] - shifts_ms[1] - stretch_ms, window_ms[1] - shifts_ms[0] + stretch_ms];
    let tried = job.in_parallel(
        "trying wavelets",
        &candidates(job, &composite, &recorded)?,
        |(name, wavelet)| {
            let pair = SyntheticPair(
                [wavelet, &wavelet.quadrature()]
                    .map(|wavelet| reflections.signal(wavelet, needed_ms)),
            );
            Ok((name.clone(), pair.scan(&recorded, shifts_ms, held_deg), pair))
        },
    )?;
    let bests = tried.iter().filter_map(|trial| Some((trial, alignment::best(&trial.1)?)));
    let ((name, scan, pair), bulk) = bests
        .filter(|(_, best)| best.scale.is_finite())
        .max_by(|a, b| a.1.correlation.total_cmp(&b.1.correlation))
        .ok_or_else(|| {
            Error::new("the logs make no reflection in the window")
                .remedy("check --time, --shift and the well's times")
        })?;
    let tie = if stretch_ms > 0.0 {
        pair.stretched(&recorded, bulk.clone(), stretch_ms)
    } else {
        bulk.clone()
    };
    let rival = scan
        .iter()
        .filter(|other| (other.shift_ms - bulk.shift_ms).abs() >= APART_MS)
        .map(|other| other.correlation)
        .reduce(f64::max);
    if let Some(rival) = rival.filter(|rival| bulk.correlation - rival < CLEAR_LEAD) {
        job.warn(format!("the tie is in doubt: a shift {APART_MS} ms or more away correlates at {rival:.2}, against {:.2}", bulk.correlation));
    }
    if scan.len() > 1 && bulk.shift_ms.abs() >= most_ms {
        job.warn("the best shift lies at the end of the search; raise --max-shift");
    }
    let unrotated = pair.scan(&recorded, shifts_ms, Some(0.0));
    let squares = |of: &dyn Fn(f64, f64) -> f64| {
        recorded
            .times_ms
            .iter()
            .zip(&recorded.values)
            .map(|(&time_ms, &value)| of(time_ms, value).powi(2))
            .sum::<f64>()
    };
    let error = (squares(&|time_ms, value| value - pair.at(&tie, time_ms))
        / squares(&|_, value| value))
    .sqrt();
    job.report(&json!({
        "correlation": tie.correlation, "shift": tie.shift_ms, "phase": tie.phase_deg, "scale": tie.scale, "wavelet": name,
        "rival_correlation": rival, "zero_phase_correlation": alignment::best(&unrotated).map(|best| best.correlation),
        "zero_phase_shift": alignment::best(&unrotated).map(|best| best.shift_ms), "unstretched_correlation": bulk.correlation,
        "error": error, "first_time": window_ms[0], "last_time": window_ms[1], "inline": composite.bin[0], "crossline": composite.bin[1],
    }))?;

    let times_ms: Vec<f64> =
        timed.times_ms()?.into_iter().map(|time_ms| tie.seismic_time_ms(time_ms)).collect();
    let trace = Signal::new(
        composite.times_ms.first,
        composite.times_ms.step,
        &composite
            .values
            .iter()
            .map(|value| if value.is_nan() { 0.0 } else { *value })
            .collect::<Vec<_>>(),
    );
    let seismic_at = |time_ms: f64| {
        let position = composite.times_ms.place(time_ms);
        let beside = [(position + 1e-6).floor(), (position - 1e-6).ceil()];
        let is_missing =
            |sample: f64| composite.values.get(sample as usize).is_none_or(|value| value.is_nan());
        if beside.into_iter().any(is_missing) { f64::NAN } else { trace.at(time_ms) }
    };
    let sampled = |times_ms: &[f64]| {
        let within = |value: &dyn Fn(f64) -> f64| {
            times_ms
                .iter()
                .map(|&time_ms| {
                    if (window_ms[0]..=window_ms[1]).contains(&time_ms) {
                        value(time_ms)
                    } else {
                        f64::NAN
                    }
                })
                .collect()
        };
        [
            Curve::numeric("SYNTHETIC", "", within(&|time_ms| pair.at(&tie, time_ms)))
                .described("Synthetic seismogram, as tied"),
            Curve::numeric("SEISMIC", "", within(&seismic_at))
                .described("The trace along the bore"),
        ]
    };
    let plotted: Vec<f64> = Steps::spanning(window_ms[0], window_ms[1], 1.0).values().collect();
    job.emit_plot(panel(&timed, &times_ms, &tie, &reflections, sampled(&plotted), plotted)?)?;
    let of_scan = |label: &str, scan: &[Alignment]| {
        let [x, y] = [
            scan.iter().map(|scanned| scanned.shift_ms).collect(),
            scan.iter().map(|scanned| scanned.correlation).collect(),
        ]
        .map(|values| Curve::numeric("", "", values));
        Series::line(label, x, y)
    };
    let search = Crossplot::new(
        Axis::linear("shift (ms)"),
        Axis::linear("correlation"),
        vec![of_scan("as searched", scan), of_scan("phase 0", &unrotated)],
    );
    job.emit_plot(Plot::new(
        "search",
        format!("{}: correlation by shift", timed.well.name()),
        Figure::Crossplot(search),
    ))?;
    let [synthetic, seismic] = sampled(&times_ms);
    let untied_ms = timed.times_ms()?;
    let [inline, crossline] = [("INLINE", 0), ("XLINE", 1)].map(|(name, axis)| {
        let number = |&time_ms: &f64| {
            let bin =
                composite.bins[composite.times_ms.nearest(time_ms)].filter(|_| !time_ms.is_nan());
            bin.map_or(f64::NAN, |bin| bin[axis].into())
        };
        Curve::numeric(name, "", untied_ms.iter().map(number).collect())
            .described(format!("Where the bore was tied to {}", volume.name()))
    });
    let tied = Curve::numeric("TWT", "ms", times_ms)
        .described(format!("Two-way time, tied to {}", volume.name()))
        .with_origin(Origin::Tied);
    // Shear plays no part at normal incidence.
    let used: &[&str] = if composite.angles_deg == [0.0] { &[LOGS[0], LOGS[2]] } else { &LOGS };
    let [tied, seismic, inline, crossline] =
        [tied, seismic, inline, crossline].map(|curve| curve.computed_from([]));
    job.emit_curves(
        WELL,
        &timed.well,
        &[tied, timed.computed_from(synthetic, used), seismic, inline, crossline],
    )
}

fn candidates(
    job: &Job<'_>,
    composite: &CompositeTrace,
    recorded: &LiveSamples,
) -> Result<Vec<(String, Signal)>> {
    if let Ok(given) = job.table("wavelet") {
        return Ok(vec![(
            given.name().to_owned(),
            Wavelets::read(job)?.nearest(sondeo_numerics::mean(&composite.angles_deg)).clone(),
        )]);
    }
    let from_trace = estimation::statistical(
        &[recorded.with_gaps(composite.times_ms.step)],
        composite.times_ms.step,
        USUAL_LENGTH_MS,
    );
    let rickers = RICKERS_HZ.map(|peak_hz| (format!("ricker:{peak_hz}"), Signal::ricker(peak_hz)));
    Ok(from_trace
        .map(|from_trace| ("statistical".to_owned(), from_trace))
        .into_iter()
        .chain(rickers)
        .collect())
}

/// Logs, reflectivity, the synthetic and the trace, against seismic time.
fn panel(
    timed: &TimedWell<'_>,
    times_ms: &[f64],
    tie: &Alignment,
    reflections: &Reflections,
    [synthetic, seismic]: [Curve; 2],
    plotted: Vec<f64>,
) -> Result<Plot> {
    let (well, rows) = (timed.well, sondeo_numerics::Depths::new(times_ms));
    let in_time = |curve: Curve| {
        let near = |&time_ms: &f64| {
            percentile(
                rows.around(curve.numbers().unwrap_or_default(), time_ms, 2.0)
                    .map(|(_, value)| value),
                50.0,
            )
        };
        Track::of([curve.with_numbers(plotted.iter().map(near).collect())])
    };
    let impedance = timed
        .column
        .spread(well.rows(), timed.column.rocks.iter().map(|rock| 1e3 * rock.vp() * rock.density));
    let logs = well
        .find_curve("gamma-ray")?
        .filter(|curve| curve.numbers().is_some())
        .into_iter()
        .chain([Curve::numeric("ZP", "m/s.g/cm3", impedance)]);
    let mut reflectivity = vec![0.0; plotted.len()];
    for (time_ms, [coefficient, _]) in &reflections.0 {
        let sample = (tie.seismic_time_ms(*time_ms) - plotted[0]).round();
        reflectivity
            .get_mut(sample as usize)
            .filter(|_| sample >= 0.0)
            .into_iter()
            .for_each(|sum| *sum += coefficient);
    }
    let line = |curve: &Curve, like: &Curve, colour| {
        let (mut line, range) = (Line::of(curve.clone()), like.summary());
        let size = 1.1 * range.max.max(-range.min).max(f64::MIN_POSITIVE);
        (line.scale, line.colour) = (Some(Scale::linear(-size, size)), Some(colour));
        line
    };
    let (reflectivity, mut tracks) =
        (Curve::numeric("RC", "", reflectivity), logs.map(in_time).collect::<Vec<Track>>());
    let [made, recorded] =
        [line(&synthetic, &seismic, Colour::Red), line(&seismic, &seismic, Colour::Ink)];
    for lines in [
        vec![line(&reflectivity, &reflectivity, Colour::Blue)],
        vec![made.clone()],
        vec![recorded.clone()],
        vec![recorded, made],
    ] {
        let mut track = Track::of([]);
        track.lines = lines;
        tracks.push(track);
    }
    let (index, mut figure) =
        (well.index()?, Tracks::new(Curve::numeric("TWT", "ms", plotted), tracks));
    let depths: Vec<f64> = rows
        .rows
        .iter()
        .map(|&row| index.numbers().map_or(f64::NAN, |depths| depths[row]))
        .collect();
    let within = |top: &f64| {
        depths
            .first()
            .zip(depths.last())
            .is_some_and(|(first, last)| (*first..=*last).contains(top))
    };
    figure.tops = well
        .zones()?
        .into_iter()
        .filter(|zone| within(&zone.top))
        .map(|zone| Top::new(zone.name, interpolate(&depths, &rows.sorted, zone.top)))
        .collect();
    let title = format!(
        "{}: r = {:.3}, shift {} ms, phase {:.0}°",
        well.name(),
        tie.correlation,
        tie.shift_ms,
        tie.phase_deg
    );
    Ok(Plot::new("tie", title, Figure::Tracks(figure)))
}
