//! The vertical axis: time or depth, and the step along it.

use sondeo_model::{Error, Result};

use super::Options;
use super::bytes::{binary, trace};
use super::framing::Framing;
use super::hints::{Hints, word_positions, words};
use super::options::is_interval;

/// The trace kind that revision 2 gives to depth-domain data.
pub(super) const DEPTH_TRACE: i16 = 25;

pub(super) struct Axis {
    pub(super) unit: &'static str,
    pub(super) interval: Option<f64>,
}

impl Axis {
    pub(super) fn find(
        head: &[u8],
        first: &[u8],
        framing: &Framing,
        hints: &Hints,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let order = framing.order;
        let given = options.interval.as_ref();
        let stored = stored_interval(head, first, framing, given.is_none().then_some(warnings));
        let text_unit = interval_unit(hints);
        let is_marked = framing.revision == 2 && order.i16(first, trace::KIND) == DEPTH_TRACE;
        let in_depth = options
            .stated_depth()
            .unwrap_or_else(|| is_marked || guess_depth(hints, text_unit, stored, warnings));
        let unit = match (order.i16(head, binary::MEASUREMENT_SYSTEM), text_unit) {
            _ if !in_depth => "ms",
            _ if options.sample_unit == Some("m") => "m",
            _ if options.sample_unit == Some("ft") => "ft",
            (system, Some(unit @ ("m" | "ft"))) => {
                if system == if unit == "m" { 2 } else { 1 } {
                    warnings.push(format!("the text and binary headers differ on the depth unit; the text's {unit} is used"));
                }
                unit
            }
            (1, _) => "m",
            (2, _) => "ft",
            _ => {
                warnings.push("the headers give no depth unit; metres are assumed".into());
                "m"
            }
        };
        let interval = match (given, stored) {
            (Some(step), _) => Some(step.value_in(unit).map_err(|_| {
                Error::usage(format!(
                    "--interval does not suit --domain: the samples are in {unit}"
                ))
            })?),
            (None, Some(step)) if in_depth && step <= 100.0 => {
                warnings.push(format!(
                    "the sample interval {step} is taken as {step} {unit}, not thousandths; --interval overrides this"
                ));
                Some(step)
            }
            (None, Some(step)) => Some(step / 1000.0),
            (None, None) => {
                warnings.push(
                    "the headers give no valid sample interval; --interval supplies it".into(),
                );
                None
            }
        };
        Ok(Self { unit, interval })
    }
}

/// The interval in microseconds, or thousandths of the depth unit.
fn stored_interval(
    head: &[u8],
    first: &[u8],
    framing: &Framing,
    warnings: Option<&mut Vec<String>>,
) -> Option<f64> {
    let order = framing.order;
    let wide = order.f64(head, binary::WIDE_INTERVAL);
    if framing.revision == 2 && is_interval(wide) {
        return Some(wide);
    }
    let (file, in_trace) = (order.u16(head, binary::INTERVAL), order.u16(first, trace::INTERVAL));
    let step = [file, in_trace].into_iter().find(|&step| is_stored_interval(step))?;
    match warnings {
        Some(warnings) if step != file && file != 0 => warnings.push(format!(
            "the binary header's sample interval of {} is not valid; the first trace's {in_trace} is used, and --interval overrides it",
            file as i16
        )),
        Some(warnings) if step != in_trace && is_stored_interval(in_trace) => warnings.push(format!(
            "the sample interval is {file} in the binary header and {in_trace} in the first trace; the former is used, and --interval overrides it"
        )),
        _ => {}
    }
    Some(step.into())
}

/// Past 32767, a round number is a coarse step that is stored unsigned, and any other is negative.
pub(super) fn is_stored_interval(step: u16) -> bool {
    step as i16 > 0 || step != 0 && step.is_multiple_of(100)
}

/// The unit that the text gives the sample interval in.
fn interval_unit(hints: &Hints) -> Option<&'static str> {
    const PHRASES: [&str; 6] =
        ["SAMPLE INT", "SAMPLE RATE", "SAMPLING", "DEPTH STEP", "DEPTH INT", "SAMPLE STEP"];
    let unit = |word: &str| match word {
        "MS" | "MSEC" | "US" | "USEC" | "MILLISECONDS" | "MICROSECONDS" => Some("ms"),
        "M" | "METRES" | "METERS" => Some("m"),
        "FT" | "FEET" => Some("ft"),
        _ => None,
    };
    let after_phrases = hints.lines.iter().flat_map(|line| {
        PHRASES.iter().filter_map(move |phrase| line.split_once(phrase).map(|(_, rest)| rest))
    });
    // Acquisition is described before processing, so the last mention is the file's own.
    after_phrases
        .filter_map(|rest| {
            let mut words = words(rest);
            let first = words.next()?;
            unit(first).or_else(|| words.next().and_then(unit).filter(|_| rest.starts_with(first)))
        })
        .next_back()
}

fn guess_depth(
    hints: &Hints,
    text_unit: Option<&str>,
    stored: Option<f64>,
    warnings: &mut Vec<String>,
) -> bool {
    let spaced = |line: &String| words(line).collect::<Vec<_>>().join(" ");
    let text = hints.lines.iter().map(spaced).collect::<Vec<_>>().join("\n");
    let says = |phrases: &[&str]| {
        phrases.iter().any(|phrase| word_positions(&text, phrase).next().is_some())
    };
    let says_depth = says(&["DOMAIN DEPTH", "DEPTH DOMAIN", "IN DEPTH", "TO DEPTH"])
        || text.lines().any(|line| line.starts_with("DEPTH MIN"));
    let says_time =
        says(&["DOMAIN TIME", "TIME DOMAIN", "IN TIME", "TO TIME", "TWT", "TWO WAY TIME"]);
    let is_migrated = says(&["PSDM", "PRESDM", "DEPTH MIGRATION", "DEPTH MIGRATED"]);
    let step = stored.unwrap_or(0.0);
    let is_coarse = step >= 10_000.0;
    let is_usual_in_time = [250.0, 500.0, 1000.0, 2000.0, 4000.0, 8000.0].contains(&step);
    let (in_depth, reason) = match text_unit {
        Some("m" | "ft") => (true, "the text header gives the sample interval as a length"),
        Some(_) if !says_depth && !is_migrated => return false,
        _ if says_depth && !says_time && text_unit.is_none() => {
            (true, "the text header speaks of depth")
        }
        _ if (says_depth || is_migrated) && !says_time && !is_usual_in_time => {
            (true, "the text header speaks of depth, and the sample interval is unusual in time")
        }
        _ if says_depth || is_migrated => {
            (false, "the text header speaks of depth, but not clearly of this file")
        }
        _ if says_time => return false,
        _ if is_coarse => {
            (true, "the sample interval would be 10 ms or more, which is rare in time")
        }
        _ if step == 5000.0 => {
            (false, "nothing says depth, though the sample interval could be 5 m")
        }
        _ => return false,
    };
    let (guess, other) = if in_depth { ("depth", "time") } else { ("time", "depth") };
    warnings.push(format!(
        "the samples are guessed to be in {guess}: {reason}; --domain {other} overrides this"
    ));
    in_depth
}
