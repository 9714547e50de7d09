//! `attributes.track`

use serde_json::json;
use sondeo_sdk::model::seismic::{Bin, Event, Horizon};
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, ParameterKind, VolumeInput};

use super::maps::{self, horizon_input, sample_value};
use super::streaming::{volume, volume_input};
use crate::tracking::{Pick, Read, Tracker};

const PICKS_A_REPORT: usize = 2000;

pub(crate) fn declaration() -> Operation {
    let events: Vec<&str> = Event::NAMED.iter().map(|(name, _)| *name).chain(["auto"]).collect();
    let output = Output::new(
        Kind::Horizon,
        "horizon",
        "The picks, with their amplitude, correlation and confidence",
    );
    let output =
        ["amplitude", "correlation", "confidence"].into_iter().fold(output, Output::quality_column);
    Operation::new("track", "Follow a horizon from picked points")
        .described(
            "Each pick snaps to the nearest event. The horizon then grows one trace at a time, always to the neighbour \
             whose waveform is most like that of a pick beside it, and stops where none reaches --min-correlation. So it \
             goes round a fault before it tries to cross one; give each fault block a pick of its own. A pick's \
             confidence is the least correlation on its way from yours: look at the sections where that drops.",
        )
        .input(volume_input())
        .input(horizon_input("picks", "A table of picked points").optional())
        .parameter(Parameter::new(ParameterKind::Text, "pick", "", "Points as INLINE:CROSSLINE:TIME or, on a line, NUMBER:TIME").list().optional())
        .parameter(Parameter::choice("event", &events, "What to follow; auto takes peaks or troughs, by the sign at most picks").default("auto"))
        .parameter(Parameter::number("max-shift", "ms", "How far the event may move from one trace to the next").default("8").above(0.0).within(0.0, 1e4))
        .parameter(Parameter::number("window", "ms", "The length of waveform that is compared").default("80").above(0.0).within(0.0, 1e4))
        .parameter(Parameter::number("min-correlation", "", "The least likeness to go on by").default("0.8").within(0.0, 1.0))
        .output(output)
        .figure("bins", "", "Bins picked")
        .figure("coverage", "%", "Their share of the traces")
        .figure("breaks", "", "Pairs of neighbours further apart than --max-shift: a fault, or a skipped cycle")
        .example("The Faro Limestone, on both sides of the fault", "cube.sgy --pick 150:250:1790,150:290:1902 -o faro.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volume(job)?;
    volume.require_stack()?;
    let (outline, samples) = (volume.outline(), volume.outline().samples);
    let read: &Read<'_> = &|bins, samples| {
        Ok(volume
            .traces_at(bins, samples)?
            .traces()
            .map(|(location, trace)| (location.bin, trace.to_vec()))
            .collect())
    };
    let given: Vec<(Bin, f64)> = given_picks(job, &volume)?
        .picks
        .into_iter()
        .map(|(bin, z)| (bin, samples.place(z)))
        .collect();
    let event = match Event::NAMED.iter().find(|(name, _)| job.texts("event") == [*name]) {
        Some((_, event)) => *event,
        None => {
            let mut vote = 0.0;
            for &(bin, position) in &given {
                let nearest = samples.nearest(samples.first + position * samples.step);
                vote += read(&[bin], nearest..nearest + 1)?
                    .iter()
                    .map(|(_, trace)| trace[0].signum())
                    .filter(|sign| !sign.is_nan())
                    .sum::<f32>();
            }
            if vote < 0.0 { Event::Trough } else { Event::Peak }
        }
    };
    let tracker = Tracker {
        volume: outline,
        read,
        event,
        bounds: volume.window(),
        reach: job.number("max-shift")? / samples.step,
        half: ((job.number("window")? / samples.step / 2.0).round() as usize)
            .clamp(1, samples.count),
        least_correlation: job.number("min-correlation")?,
    };
    let (mut seeds, mut lost) = (Vec::new(), Vec::new());
    for &(bin, position) in &given {
        match tracker.snap(&[bin], position)?.pop() {
            Some(seed) => seeds.push(seed),
            None => lost.push(outline.survey.name_of(bin)),
        }
    }
    if let Some(first) = lost.first() {
        let cause = format!(
            "{} of {} picks have no {} within --max-shift, as at {first}",
            lost.len(),
            given.len(),
            event.name()
        );
        if seeds.is_empty() {
            return Err(
                Error::new(cause).remedy("move them, widen --max-shift, or choose another --event")
            );
        }
        job.warn(cause);
    }
    let picks = tracker.grow(seeds, |count| match count % PICKS_A_REPORT {
        0 => job.progress(count as f64 / outline.traces as f64, &format!("{count} picks")),
        _ => Ok(()),
    })?;
    let coverage = 100.0 * picks.len() as f64 / outline.traces as f64;
    job.report(&json!({"event": event.name(), "bins": picks.len(), "coverage": coverage, "breaks": tracker.breaks(&picks)}))?;
    let mut horizon = Horizon::default();
    horizon.picks.extend(
        picks.iter().map(|(&bin, pick)| (bin, samples.first + pick.position * samples.step)),
    );
    let column = |name, value: fn(&Pick) -> f64| {
        Curve::numeric(name, "", picks.values().map(value).map(sample_value).collect())
    };
    let columns = vec![
        column("amplitude", |pick| pick.amplitude),
        column("correlation", |pick| pick.correlation),
        column("confidence", |pick| pick.confidence),
    ];
    maps::emit(
        job,
        "horizon",
        volume.name(),
        (outline, &horizon),
        columns,
        &["z", "amplitude", "confidence"],
    )
}

fn given_picks(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<Horizon> {
    let mut given = match job.table("picks") {
        Ok(table) => volume.horizon(&table)?,
        Err(_) => Horizon::default(),
    };
    let outline = volume.outline();
    for text in job.texts("pick") {
        let at_pick = |error: Error| {
            Error::usage(format!("--pick {text}: {}", error.cause()))
                .remedy(error.advice().unwrap_or_default())
        };
        let (bin_name, z) = text.rsplit_once(':').unwrap_or(("", text));
        let bin = outline.survey.bin_called(bin_name).map_err(at_pick)?;
        let z = z
            .parse::<sondeo_sdk::model::Quantity>()
            .and_then(|z| z.value_in(&outline.unit))
            .map_err(at_pick)?;
        let column = |name, unit, value| Curve::numeric(name, unit, vec![value]);
        let point = Table::new(vec![
            column("inline", "", bin[0].into()),
            column("crossline", "", bin[1].into()),
            column("z", &outline.unit, z),
        ])?;
        given.picks.extend(
            Horizon::on(outline, &point)
                .map_err(|error| at_pick(error.remedy("give a time within them")))?
                .picks,
        );
    }
    match given.picks.is_empty() {
        true => Err(Error::usage("there is no pick to start from")
            .remedy("give --picks FILE, or --pick INLINE:CROSSLINE:TIME")),
        false => Ok(given),
    }
}
