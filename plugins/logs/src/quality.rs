//! `logs.quality`

use serde::Serialize;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Aliases, Conversion, Curve, Family, Result, standard_unit};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

use crate::common::{WELLS, is_discrete, values};

const TABLE: &str = "quality";
/// Families that rightly stay level or straight for long.
const STEADY: [&str; 11] = [
    "depth",
    "vertical-depth",
    "subsea-depth",
    "time",
    "easting",
    "northing",
    "bit-size",
    "temperature",
    "water-resistivity",
    "water-saturation",
    "shale-volume",
];
/// Steps this alike, as a share of their size, are a ruled line.
const STRAIGHTNESS: f64 = 0.02;
const PLOTTED_CURVES: usize = 4;

const DESCRIPTION: &str = "\
There is a row for each curve. Impossible values lie outside what any rock gives for the curve's \
family. A flat line is a run of equal readings, as from a stuck tool; a straight one is a run of equal \
steps, as where someone bridged a gap. The plots show the curves with most such rows.";

#[derive(Serialize)]
struct Row<'a> {
    well: &'a str,
    curve: String,
    unit: String,
    coverage: f64,
    first: f64,
    last: f64,
    gaps: usize,
    impossible: usize,
    flat: usize,
    straight: usize,
    remark: String,
}

pub(crate) fn declaration() -> Operation {
    let run = Parameter::new(
        ParameterKind::Integer,
        "run",
        "",
        "The fewest readings that make a flat or straight line",
    );
    Operation::new(TABLE, "Report coverage, impossible values, flat lines and suspect units")
        .described(DESCRIPTION)
        .input(Input::all_wells(WELLS, "Wells").all_curves())
        .parameter(run.default("20").within(3.0, f64::INFINITY))
        .output(Output::new(Kind::Table, TABLE, "The table"))
        .figure("coverage", "v/v", "The share of the rows that have a reading")
        .figure("first", "", "The index of the first reading, and `last` of the last")
        .figure("gaps", "", "Runs of nulls between those")
        .figure("impossible", "", "Readings that no rock gives")
        .figure("flat", "", "Readings in flat lines")
        .figure("straight", "", "Readings in straight lines")
        .example("The whole field", ". -o quality.csv")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (wells, shortest, mut table) = (job.wells(WELLS), job.number("run")? as usize, Vec::new());
    for (done, well) in wells.iter().enumerate() {
        job.progress(done as f64 / wells.len() as f64, well.name())?;
        let (index, aliases, mut doubtful) = (well.index()?, well.aliases()?, Vec::new());
        table.push(Row {
            remark: index_remark(&index),
            flat: 0,
            straight: 0,
            ..examine(well, &index, &index, &aliases, shortest).0
        });
        for curve in well.all_curves().into_iter().filter(|curve| curve.numbers().is_some()) {
            let (row, flag) = examine(well, &curve, &index, &aliases, shortest);
            doubtful.extend(
                Some(row.impossible + row.flat + row.straight)
                    .filter(|&count| count > 0)
                    .map(|count| (count, [curve, flag])),
            );
            table.push(row);
        }
        doubtful.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
        let tracks: Vec<Track> = doubtful
            .into_iter()
            .take(PLOTTED_CURVES)
            .map(|(_, curves)| Track::of(curves))
            .collect();
        if !tracks.is_empty() {
            job.emit_tracks(well, "doubtful readings", tracks)?;
        }
    }
    job.emit_records(TABLE, &table)
}

/// The curve's row of the table, and a flag on its doubtful readings.
fn examine<'a>(
    well: &WellInput<'a>,
    curve: &Curve,
    index: &Curve,
    aliases: &Aliases,
    shortest: usize,
) -> (Row<'a>, Curve) {
    let (all, family) = (values(curve), aliases.family_of(curve));
    let present: Vec<usize> = (0..all.len()).filter(|&row| !all[row].is_nan()).collect();
    let index_at = |row: Option<&usize>| {
        row.and_then(|&row| values(index).get(row)).copied().unwrap_or(f64::NAN)
    };
    let (unit, remark) = family
        .filter(|_| !present.is_empty())
        .map_or((None, String::new()), |family| judged_unit(curve, family));
    let is_impossible = |&value: &f64| {
        family.zip(unit).is_some_and(|(family, unit)| family.count_implausible(&[value], unit) > 0)
    };
    let impossible: Vec<bool> = all.iter().map(is_impossible).collect();
    let varies = !is_discrete(curve) && family.is_none_or(|family| !STEADY.contains(&family.name));
    let [flat, mut straight] = lines(all, if varies { shortest } else { usize::MAX });
    // An unknown curve that is straight nearly throughout is a position or a time.
    if family.is_none() && 10 * straight.iter().filter(|&&is| is).count() > 9 * present.len() {
        straight.fill(false);
    }
    let flag = (0..all.len()).map(|row| f64::from(impossible[row] || flat[row] || straight[row]));
    let flag = Curve::numeric("FLAG", "", flag.collect());
    let [impossible, flat, straight] =
        [impossible, flat, straight].map(|rows| rows.into_iter().filter(|&is| is).count());
    let row = Row {
        well: well.name(),
        curve: curve.name.clone(),
        unit: curve.unit.clone(),
        coverage: present.len() as f64 / all.len() as f64,
        first: index_at(present.first()),
        last: index_at(present.last()),
        gaps: present.windows(2).filter(|pair| pair[1] - pair[0] > 1).count(),
        impossible,
        flat,
        straight,
        remark: if present.is_empty() { "no readings".to_owned() } else { remark },
    };
    (row, flag)
}

/// The unit to judge the values in, and what is suspect about the stated one.
fn judged_unit<'a>(curve: &'a Curve, family: &Family) -> (Option<&'a str>, String) {
    let fitting = family.units_that_fit(values(curve));
    let looks = if fitting.is_empty() {
        format!("fits no usual unit of {}", family.name)
    } else {
        format!("looks like {}", fitting.join(" or "))
    };
    match Conversion::between(&curve.unit, family.unit) {
        None if standard_unit(&curve.unit) == Some("") => {
            (fitting.first().copied(), format!("no unit; {looks}"))
        }
        None => (fitting.first().copied(), format!("unknown unit; {looks}")),
        // Any fraction is also a believable percentage, so that mistake needs its own test.
        Some(_)
            if standard_unit(&curve.unit) == Some("%") && fitting == ["v/v"]
                || !family.is_plausible(values(curve), &curve.unit) =>
        {
            (Some(&curve.unit), format!("suspect unit; {looks}"))
        }
        Some(_) => (Some(&curve.unit), String::new()),
    }
}

/// The rows in flat lines, and those in straight ones.
fn lines(values: &[f64], shortest: usize) -> [Vec<bool>; 2] {
    let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (mut marks, mut first) = ([vec![false; values.len()], vec![false; values.len()]], 0);
    while let Some(&step) = steps.get(first) {
        let length = steps[first..]
            .iter()
            .take_while(|other| (*other - step).abs() <= STRAIGHTNESS * step.abs())
            .count();
        if length + 1 >= shortest {
            marks[usize::from(step != 0.0)][first..=first + length].fill(true);
        }
        first += length.max(1);
    }
    marks
}

fn index_remark(index: &Curve) -> String {
    let steps: Vec<f64> = values(index).windows(2).map(|pair| pair[1] - pair[0]).collect();
    let usual = sondeo_numerics::percentile(steps.iter().copied(), 50.0);
    let count = |is: &dyn Fn(f64) -> bool| steps.iter().filter(|&&step| is(step)).count();
    let faults = [
        (count(&|step| step == 0.0), "repeated"),
        (count(&|step| step * usual < 0.0), "out of order"),
        (
            count(&|step| step * usual > 0.0 && (step / usual - 1.0).abs() > 0.1),
            "off the usual step",
        ),
    ];
    let remarks = faults
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, fault)| format!("{count} {fault}"));
    remarks
        .chain((standard_unit(&index.unit) == Some("")).then(|| "no unit".to_owned()))
        .collect::<Vec<_>>()
        .join("; ")
}
