//! A wavelet input: a formula, or a table in a file.

use std::path::Path;

use sondeo_formats::Loaded;
use sondeo_model::{Curve, Error, Result, Table};
use sondeo_physics::Signal;

use crate::data::files::read_sheet;
use crate::data::options::Options;

/// No seismic is sampled this finely in ms, or this coarsely in seconds.
const LONGEST_STEP_S: f64 = 0.02;
const LONGEST_REACH_MS: f64 = 5000.0;

/// Whether what stands for a file is a formula such as `ricker:25`, which has no folder.
pub fn is_formula(path: &Path) -> bool {
    path.to_str().is_some_and(Signal::is_formula)
}

/// `time` in ms and `amplitude`, after `angle` where the file has that.
pub(crate) fn read(path: &Path, options: &Options) -> Result<Loaded<Table>> {
    if is_formula(path) {
        let wavelet = Signal::of_formula(&path.to_string_lossy())?;
        let times = || wavelet.times_ms().values();
        let columns = vec![
            Curve::numeric("time", "ms", times().collect()),
            Curve::numeric("amplitude", "", times().map(|time| wavelet.at(time)).collect()),
        ];
        return Ok(Loaded::new(Table::new(columns)?, Vec::new()));
    }
    let Loaded { value: sheet, mut warnings, .. } = read_sheet(path, options)?;
    let table = standard(&sheet.table, &mut warnings).map_err(|error| error.in_file(path))?;
    Ok(Loaded::new(table, warnings))
}

fn standard(table: &Table, warnings: &mut Vec<String>) -> Result<Table> {
    let (angles, others): (Vec<&Curve>, Vec<&Curve>) = table
        .columns()
        .iter()
        .filter(|column| column.numbers().is_some() && column.has_readings())
        .partition(|column| column.name.eq_ignore_ascii_case("angle"));
    let misshapen = |cause: &str| {
        Error::new(cause).remedy("give a column of evenly rising times, and then one of amplitudes")
    };
    let (time, amplitude) = match others[..] {
        [amplitude, time] | [time, amplitude]
            if ["time", "t", "twt"].contains(&time.name.to_lowercase().as_str()) =>
        {
            (time, amplitude)
        }
        [time, amplitude] => (time, amplitude),
        _ => {
            return Err(misshapen(&format!(
                "a wavelet has two columns of numbers, and this has {}",
                others.len()
            )));
        }
    };
    let mut time = time.clone();
    if time.unit.is_empty() {
        let is_in_seconds =
            matches!(time.numbers(), Some([first, second, ..]) if second - first < LONGEST_STEP_S);
        (if is_in_seconds { "s" } else { "ms" }).clone_into(&mut time.unit);
        warnings.push(format!("its times are taken to be in {}", time.unit));
    }
    let time = time
        .converted_to("ms")
        .ok_or_else(|| misshapen(&format!("{} is not a unit of time", time.unit)))?;
    let (times, values) =
        (time.numbers().unwrap_or_default(), amplitude.numbers().unwrap_or_default());
    let (angle, rows) = (
        |row: usize| angles.first().and_then(|angles| angles.numbers()).map(|angles| angles[row]),
        (0..times.len()).collect::<Vec<_>>(),
    );
    let is_even = |rows: &[usize]| {
        let [first, last] = [times[rows[0]], times[rows[rows.len() - 1]]];
        let step = (last - first) / (rows.len() - 1) as f64;
        let is_on_time = |(index, &row): (usize, &usize)| {
            (times[row] - first - index as f64 * step).abs() < 0.02 * step
        };
        rows.len() > 2
            && first.abs().max(last.abs()) < LONGEST_REACH_MS
            && rows.iter().enumerate().all(is_on_time)
    };
    if let Some(row) = values.iter().position(|value| !value.is_finite()) {
        return Err(misshapen(&format!(
            "its amplitude at {} ms is missing or not a number",
            times[row]
        )));
    }
    if values.iter().all(|&value| value == 0.0) {
        return Err(misshapen("its amplitudes are all zero"));
    }
    if !rows.chunk_by(|&a, &b| angle(a) == angle(b)).all(is_even) {
        return Err(misshapen("its times do not rise evenly within 5 s of zero"));
    }
    warnings.extend((times[0] >= 0.0).then(|| {
        "it has no negative times, so it starts at each reflection and is not centred on it"
            .to_owned()
    }));
    let angles = angles.first().map(|angles| {
        Curve::numeric("angle", "deg", angles.numbers().unwrap_or_default().to_vec())
    });
    Table::new(
        angles
            .into_iter()
            .chain([
                Curve::numeric("time", "ms", times.to_vec()),
                Curve::numeric("amplitude", "", values.to_vec()),
            ])
            .collect(),
    )
}
