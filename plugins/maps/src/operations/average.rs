//! `maps.average`

use sondeo_numerics::{Depths, mean};
use sondeo_sdk::model::{Conversion, Curve, Error, Result, Table};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

pub(crate) fn declaration() -> Operation {
    Operation::new("average", "A curve's mean in each zone of each well, as points to map")
        .described(
            "Each reading counts by the length of bore that it stands for, and the point lies at the middle of those \
             readings. Without --tops, the selected rows are one zone. Thickness is of the logged part, and vertical with --deviation; \
             coverage is the share of that which has readings. Wells are converted to the first one's unit.",
        )
        .input(Input::all_wells("wells", "Wells with a position, from --heads, their headers or coordinate curves").depth("m").positions())
        .parameter(Parameter::new(ParameterKind::Curve, "value", "", "The curve to average"))
        .parameter(Parameter::choice("mean", &["arithmetic", "harmonic", "geometric"], "The last two take only positive readings").default("arithmetic"))
        .parameter(Parameter::number("min-coverage", "v/v", "Give no value where less of the zone has readings").default("0.5").within(0.0, 1.0))
        .output(Output::new(Kind::Table, "averages", "well, zone, predicted (yes or no), x, y, the mean, thickness and coverage"))
        .example("The reservoir's density", "DEMO-1.las DEMO-2.las DEMO-3.las DEMO-6.las --value RHOB --tops tops.csv --zone 'Duna Sandstone' --deviation deviation.csv -o duna.csv")
}

struct Average<'a> {
    well: &'a str,
    zone: String,
    is_predicted: bool,
    /// Easting, northing, mean, thickness and coverage.
    numbers: [f64; 5],
}

/// A change of variable under which a mean is arithmetic, and the way back.
type Scale = [fn(f64) -> f64; 2];

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let scale: Scale = match job.text("mean")? {
        "harmonic" => [|value| if value > 0.0 { value.recip() } else { f64::NAN }, f64::recip],
        "geometric" => [f64::ln, f64::exp],
        _ => [|value| value; 2],
    };
    let (mut averages, mut first) = (Vec::new(), None::<[Curve; 3]>);
    for well in job.wells("wells") {
        let Some([x, y]) = well.positions() else {
            job.warn(format!("{} is left out: it has no position; --heads gives one", well.name()));
            continue;
        };
        let own = [x, y, well.labelled_curve("value")?];
        let like = first.get_or_insert_with(|| own.clone());
        let convert = |part: usize| match Conversion::between(&own[part].unit, &like[part].unit) {
            Some(_) => own[part].converted_to(&like[part].unit),
            None => (part < 2 || own[part].unit.eq_ignore_ascii_case(&like[part].unit))
                .then(|| own[part].clone()),
        };
        let [Some(x), Some(y), Some(values)] = [0, 1, 2].map(convert) else {
            return Err(Error::new(format!(
                "{} has {} in `{}`, which does not convert to `{}`",
                well.name(),
                own[2].name,
                own[2].unit,
                like[2].unit
            ))
            .remedy("correct it with --unit"));
        };
        averages.extend(of_well(
            job,
            well,
            [&x, &y, &values].map(|curve| curve.numbers().unwrap_or_default()),
            scale,
        )?);
    }
    let Some([x, y, value]) = first.filter(|_| averages.iter().any(|row| !row.numbers[2].is_nan()))
    else {
        return Err(Error::new("no well has a position and enough readings of the curve")
            .remedy("give --heads FILE, or lower --min-coverage"));
    };
    let thin = averages.iter().filter(|row| row.numbers[2].is_nan()).count();
    if thin > 0 {
        job.warn(format!(
            "{thin} of {} zones have too few readings, and get no value; --min-coverage sets the limit",
            averages.len()
        ));
    }
    let texts = [
        ("well", averages.iter().map(|row| row.well.to_owned()).collect()),
        ("zone", averages.iter().map(|row| row.zone.clone()).collect()),
        (
            "predicted",
            averages
                .iter()
                .map(|row| if row.is_predicted { "yes" } else { "no" }.to_owned())
                .collect(),
        ),
    ];
    let headings = [
        ("x", x.unit.as_str()),
        ("y", &y.unit),
        (&value.name, &value.unit),
        ("thickness", "m"),
        ("coverage", "v/v"),
    ];
    let numbers = headings.into_iter().enumerate().map(|(part, (name, unit))| {
        Curve::numeric(name, unit, averages.iter().map(|row| row.numbers[part]).collect())
    });
    let table = Table::new(
        texts
            .into_iter()
            .map(|(name, texts)| Curve::text(name, "", texts))
            .chain(numbers)
            .collect(),
    )?;
    job.report_table("averages", &table)?;
    job.emit_table("averages", &table)
}

fn of_well<'a>(
    job: &Job<'_>,
    well: WellInput<'a>,
    [x, y, values]: [&[f64]; 3],
    [forward, back]: Scale,
) -> Result<Vec<Average<'a>>> {
    let (depths, vertical_m) = (Depths::new(well.measured_depth()?), well.vertical_depth()?);
    // Half of each step goes to the row at either end of it. Across a gap, that is half a usual step.
    let mut lengths = vec![[0.0; 2]; well.rows()];
    for (pair, rows) in depths.sorted.windows(2).zip(depths.rows.windows(2)) {
        let (step, rise) = (pair[1] - pair[0], (vertical_m[rows[1]] - vertical_m[rows[0]]).abs());
        let kept = if depths.is_gap(step) { depths.step / step } else { 1.0 };
        rows.iter().for_each(|&row| {
            lengths[row] =
                [lengths[row][0] + kept * step / 2.0, lengths[row][1] + kept * rise / 2.0]
        });
    }
    for row in depths.rows.first().into_iter().chain(depths.rows.last()) {
        lengths[*row] = lengths[*row].map(|half| if depths.step > 0.0 { 2.0 * half } else { 1.0 });
    }
    let mut zones = well.rows_by_zone()?;
    if zones.is_empty() {
        zones.push((String::new(), depths.rows.clone()));
    }
    let is_predicted = well.labelled_curve("value")?.is_predicted();
    let least = job.number("min-coverage")?;
    let average = |(zone, rows): (String, Vec<usize>)| {
        let read: Vec<usize> = rows
            .iter()
            .copied()
            .filter(|&row| values.get(row).is_some_and(|&value| forward(value).is_finite()))
            .collect();
        let total =
            |rows: &[usize], part: usize| rows.iter().map(|&row| lengths[row][part]).sum::<f64>();
        let coverage = total(&read, 0).abs() / total(&rows, 0);
        let sum: f64 = read.iter().map(|&row| lengths[row][0] * forward(values[row])).sum();
        let value = if coverage >= least { back(sum / total(&read, 0)) } else { f64::NAN };
        let [x, y] = [x, y].map(|all| {
            (100.0 * mean(&crate::points::picked(all, if read.is_empty() { &rows } else { &read })))
                .round()
                / 100.0
        });
        Average {
            well: well.name(),
            zone,
            is_predicted,
            numbers: [x, y, value, total(&rows, 1), coverage],
        }
    };
    Ok(zones.into_iter().map(average).collect())
}
