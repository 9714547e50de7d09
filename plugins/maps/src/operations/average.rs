//! `maps.average`

use sondeo_numerics::{Layers, row_thicknesses};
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
    /// The easting and northing, the mean, the thickness in m, and the coverage in v/v.
    numbers: [f64; 5],
}

/// A transform under which a mean is arithmetic, and its inverse.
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
        let curves = [x, y, well.labelled_curve("value")?];
        let reference = first.get_or_insert_with(|| curves.clone());
        let curves = match curves[2].neutron_matrix().zip(reference[2].neutron_matrix()) {
            Some((logged, wanted)) if logged != wanted => {
                job.warn(format!(
                    "{} of {} is in {} units, and is converted to the first well's {} units",
                    curves[2].name,
                    well.name(),
                    logged.name(),
                    wanted.name()
                ));
                curves.map(|curve| curve.on_neutron_matrix(wanted))
            }
            _ => curves,
        };
        let convert =
            |part: usize| match Conversion::between(&curves[part].unit, &reference[part].unit) {
                Some(_) => curves[part].converted_to(&reference[part].unit),
                None => (part < 2 || curves[part].unit.eq_ignore_ascii_case(&reference[part].unit))
                    .then(|| curves[part].clone()),
            };
        let [Some(x), Some(y), Some(values)] = [0, 1, 2].map(convert) else {
            return Err(Error::new(format!(
                "{} has {} in `{}`, which does not convert to `{}`",
                well.name(),
                curves[2].name,
                curves[2].unit,
                reference[2].unit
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
    let undersampled = averages.iter().filter(|row| row.numbers[2].is_nan()).count();
    if undersampled > 0 {
        job.warn(format!(
            "{undersampled} of {} zones have too few readings, and get no value; --min-coverage sets the limit",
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
    [forward, inverse]: Scale,
) -> Result<Vec<Average<'a>>> {
    let (measured_m, vertical_m) = (well.measured_depth()?, well.vertical_depth()?);
    let layers = Layers::new(measured_m);
    let depths = &layers.depths;
    // The length of bore and the vertical thickness of each row. A well of one depth has no step to go by.
    let lengths = [measured_m, vertical_m].map(|along| match depths.step > 0.0 {
        true => row_thicknesses(measured_m, along),
        false => vec![1.0; well.rows()],
    });
    let mut zones = well.rows_by_zone()?;
    if zones.is_empty() {
        zones.push((String::new(), depths.rows.clone()));
    }
    let is_predicted = well.labelled_curve("value")?.is_predicted();
    let min_coverage = job.number("min-coverage")?;
    let average = |(zone, rows): (String, Vec<usize>)| {
        let read: Vec<usize> = rows
            .iter()
            .copied()
            .filter(|&row| values.get(row).is_some_and(|&value| forward(value).is_finite()))
            .collect();
        let total =
            |rows: &[usize], part: usize| rows.iter().map(|&row| lengths[part][row]).sum::<f64>();
        let coverage = total(&read, 0).abs() / total(&rows, 0);
        let sum: f64 = read.iter().map(|&row| lengths[0][row] * forward(values[row])).sum();
        let value =
            if coverage >= min_coverage { inverse(sum / total(&read, 0)) } else { f64::NAN };
        let [x, y] = [x, y].map(|all| {
            let counted = if read.is_empty() { &rows } else { &read };
            (100.0 * layers.weigh(counted.iter().copied(), |row| all[row]).mean()).round() / 100.0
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
