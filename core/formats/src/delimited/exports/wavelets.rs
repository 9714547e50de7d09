//! Reads the wavelets of Petrel and HampsonRussell, whose headers say where time zero is.

use sondeo_model::{Error, Result};

use super::{Export, misfit};
use crate::text::numbered_lines;

const NAMES: [&str; 2] = ["time (ms)", "amplitude"];
/// Petrel's key for the time of the first sample.
const FIRST_TIME: &str = "WAVELET-TFS";

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

fn lacks(what: &str) -> Error {
    Error::new(format!("the wavelet's header does not give {what}"))
        .remedy("export it again, or save it as a table of time and amplitude")
}

pub(super) fn is_petrel(head: &[&str]) -> bool {
    head.iter().any(|line| line.starts_with(FIRST_TIME)) && head.contains(&"EOH")
}

/// Reads `KEY value` lines up to `EOH`, and then rows of an amplitude after its time from the start.
pub(super) fn petrel(text: &str) -> Result<Export> {
    let mut export = Export::new(&NAMES)?;
    let mut lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    let mut first_time_ms = None;
    for (_, line) in lines.by_ref().take_while(|(_, line)| *line != "EOH") {
        first_time_ms = first_time_ms.or(line.strip_prefix(FIRST_TIME).and_then(number));
        export.push_title(line);
    }
    let first_time_ms = first_time_ms.ok_or_else(|| lacks("the time of its first sample"))?;
    let mut shift_ms = None;
    for (line_number, line) in lines.filter(|(_, line)| *line != "EOD") {
        let sample = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [time, amplitude] => number(time).map(|time_ms| (time_ms, amplitude)),
            _ => None,
        };
        let (time_ms, amplitude) =
            sample.ok_or_else(|| misfit(line_number, line, "a time and an amplitude"))?;
        let shift_ms = *shift_ms.get_or_insert(first_time_ms - time_ms);
        export.push(line_number, &[&(time_ms + shift_ms).to_string(), amplitude]);
    }
    Ok(export)
}

pub(super) fn is_hampson_russell(head: &[&str]) -> bool {
    ["~SR", "~TZ"].iter().all(|key| head.iter().any(|line| line.starts_with(key)))
}

/// Reads `~KEY value` lines, and then one amplitude to a line. `~SR` is the sample interval in ms,
/// `~TZ` the sample at time zero, counted from 1, and `~NS` the number of samples.
pub(super) fn hampson_russell(text: &str) -> Result<Export> {
    let mut export = Export::new(&NAMES)?;
    let (mut header, mut samples) = (Vec::new(), Vec::new());
    let mut lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    while let Some((line_number, line)) = lines.next() {
        match ["~SR", "~TZ", "~NS", "~PR"].into_iter().find(|key| line.starts_with(key)) {
            // The value may stand on the next line.
            Some(key) if line == key => {
                header.push((key, lines.next().and_then(|(_, value)| number(value))));
            }
            Some(key) => header.push((key, number(&line[key.len()..]))),
            None if line.starts_with(['~', '#']) || header.is_empty() => export.push_title(line),
            None if number(line).is_some() => samples.push((line_number, line)),
            None => return Err(misfit(line_number, line, "an amplitude")),
        }
    }
    let value = |wanted| header.iter().find(|(key, _)| *key == wanted).and_then(|item| item.1);
    let interval_ms = value("~SR").ok_or_else(|| lacks("its sample interval"))?;
    let zero_sample = value("~TZ").ok_or_else(|| lacks("its sample at time zero"))?;
    if let Some(stated) = value("~NS").filter(|&stated| stated != samples.len() as f64) {
        let found = samples.len();
        return Err(Error::new(format!("the wavelet has {found} samples, and ~NS says {stated}"))
            .remedy("copy or export it again"));
    }
    for (sample, (line_number, amplitude)) in (1_u32..).zip(samples) {
        let time_ms = (f64::from(sample) - zero_sample) * interval_ms;
        export.push(line_number, &[&time_ms.to_string(), amplitude]);
    }
    Ok(export)
}
