//! `petrophysics.core`

use serde::Serialize;
use sondeo_numerics::{Depths, percentile};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, LineStyle, Plot, Scale, Track};
use sondeo_sdk::model::{Aliases, Curve, Error, Result, Table, WellId, standard_unit};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, Score, WellInput};

use crate::common::*;

const CORE: &str = "core";
const PLUGS: &str = "plugs";
/// What a core table calls each family.
const CORE_NAMES: [(&str, &[&str]); 4] = [
    (TOTAL_POROSITY, &["CPOR", "POROSITY", "CORE_POR"]),
    (EFFECTIVE_POROSITY, &["CPOR", "POROSITY", "CORE_POR"]),
    ("permeability", &["CKHL", "CKHG", "CKH", "CPERM", "PERMEABILITY", "KH", "KAIR"]),
    (SATURATION, &["CSW"]),
];

const DESCRIPTION: &str = "\
The log is interpolated at each plug's depth; nothing is fitted. Permeability is compared in its \
logarithm, so its errors are in decades. A plug is a few centimetres and a log averages half a metre, \
so some scatter remains however good the log. A table with a well column can serve several wells.";

#[derive(Serialize)]
struct Report<'a> {
    log: &'a str,
    column: &'a str,
    unit: &'a str,
    plugs: usize,
    unmatched: usize,
    rmse: f64,
    bias: f64,
    correlation: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new(CORE, "Compare a log with core plugs")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells with the log").depth("m"))
        .input(Input::new(Kind::Table, CORE, "The plugs: a depth, and what was measured"))
        .parameter(
            Parameter::new(ParameterKind::Curve, "value", "", "The curve to compare")
                .default(TOTAL_POROSITY),
        )
        .parameter(
            Parameter::new(
                ParameterKind::Text,
                "column",
                "",
                "The plugs' column; without it, the usual one for the log",
            )
            .optional(),
        )
        .parameter(
            zoned("shift", "m", "What to add to the plugs' depths to put them on the log's")
                .default("0"),
        )
        .output(Output::new(Kind::Table, PLUGS, "Each plug beside the log"))
        .figure(PLUGS, "", "Plugs that were compared")
        .figure("unmatched", "", "Plugs where the log has no value")
        .figure("rmse", "", "The root mean square of log minus core, in `unit`")
        .figure("bias", "", "Their mean")
        .example("Porosity", "evaluated/DEMO-2.las --core core/plugs.csv -o plugs.csv")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (log, aliases, index) = (well.labelled_curve("value")?, well.aliases()?, well.index()?);
    let columns = plugs_of_well(job.table(CORE)?.columns(), &well.id())?;
    let (depth, core) = (
        plug_depths(job, &columns, &index, &aliases)?,
        plug_values(job, &columns, &log, &aliases)?,
    );
    let measured: Vec<usize> = (0..core.len())
        .filter(|&row| [&depth, &core].iter().all(|column| !numbers(column)[row].is_nan()))
        .collect();
    let (depth, core) = (depth.rows(&measured), core.rows(&measured));
    let found = on_log(job, &well, numbers(&log), numbers(&depth))?;
    let at_plugs = log.with_numbers(
        found.iter().map(|found| found.map_or(f64::NAN, |(_, value)| value)).collect(),
    );

    let logarithmic = aliases.family_of(&log).is_some_and(|family| family.unit == "mD");
    let scaled = |curve: &Curve| {
        numbers(curve)
            .iter()
            .map(|&value| if logarithmic { value.log10() } else { value })
            .collect::<Vec<_>>()
    };
    let Score { samples, rmse, bias, correlation, .. } =
        Score::of(&scaled(&core), &scaled(&at_plugs));
    if samples == 0 {
        return Err(Error::new(format!(
            "none of the {} plugs lies where {} has a value",
            core.len(),
            log.name
        ))
        .remedy("check the unit of their depths"));
    }
    let unit = if logarithmic { "decades" } else { &log.unit };
    job.report(&Report {
        log: &log.name,
        column: &core.name,
        unit,
        plugs: samples,
        unmatched: core.len() - samples,
        rmse,
        bias,
        correlation,
    })?;

    let [mut x, mut y] = [&core, &log].map(Axis::of);
    (x.logarithmic, y.logarithmic) = (logarithmic, logarithmic);
    let crossplot =
        Crossplot::of_agreement(x, y, vec![(PLUGS.to_owned(), core.clone(), at_plugs.clone())]);
    job.emit_plot(Plot::new(
        "crossplot",
        format!("{}: {} against core", well.name(), log.name),
        Figure::Crossplot(crossplot),
    ))?;
    plot_track(job, &well, &log, &core, &found, logarithmic)?;
    job.emit_table(PLUGS, &Table::new(vec![depth, core, at_plugs])?)
}

fn numbers(curve: &Curve) -> &[f64] {
    curve.numbers().unwrap_or_default()
}

fn names(columns: &[Curve]) -> String {
    columns.iter().map(|column| column.name.as_str()).collect::<Vec<_>>().join(", ")
}

/// The plugs of this well, or all where the table has no column of wells. It fails if none is the well's.
fn plugs_of_well(columns: Vec<Curve>, well: &WellId) -> Result<Vec<Curve>> {
    let is_well = |column: &&Curve| {
        ["well", "wellbore", "wellname", "uwi"]
            .contains(&column.name.to_lowercase().replace(['_', ' '], "").as_str())
    };
    let Some(wells) = columns.iter().find(is_well) else { return Ok(columns) };
    let name = |row: usize| {
        wells.texts().map_or_else(|| numbers(wells)[row].to_string(), |names| names[row].clone())
    };
    // A column of API numbers that was read as numbers has lost any leading zero.
    let is_from_well = |&row: &usize| {
        well.answers_to(&name(row))
            || wells.numbers().is_some() && well.answers_to(&format!("0{}", name(row)))
    };
    match (0..wells.len()).filter(is_from_well).collect::<Vec<_>>() {
        rows if rows.is_empty() => Err(Error::new(format!("no plug is from {}", well.name()))
            .remedy(format!("check the core's column {}", wells.name))),
        rows => Ok(columns.iter().map(|column| column.rows(&rows)).collect()),
    }
}

/// The plugs' depths in metres. It fails if the table has no depth, or its unit is not a length.
fn plug_depths(job: &Job, columns: &[Curve], index: &Curve, aliases: &Aliases) -> Result<Curve> {
    let by_name = || {
        columns.iter().find(|column| {
            column.numbers().is_some() && column.name.to_lowercase().contains("depth")
        })
    };
    let found =
        aliases.find(columns, "depth").or_else(by_name).filter(|column| column.numbers().is_some());
    let mut depth = found
        .ok_or_else(|| {
            Error::new(format!("the core has no depth among {}", names(columns)))
                .remedy("name that column DEPTH")
        })?
        .clone();
    if standard_unit(&depth.unit) == Some("") {
        job.warn(format!(
            "the core's {} has no unit; it is taken to be in the well's, {}",
            depth.name, index.unit
        ));
        depth.unit.clone_from(&index.unit);
    }
    depth.converted_to("m").ok_or_else(|| {
        Error::new(format!(
            "the core's {} is in `{}`, which is not a length",
            depth.name, depth.unit
        ))
    })
}

/// The plugs' values in the log's unit. It fails if no column fits the log, or its unit does not convert.
fn plug_values(job: &Job, columns: &[Curve], log: &Curve, aliases: &Aliases) -> Result<Curve> {
    let family = aliases.family_of(log);
    let named = |name: &str| columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
    let usual = CORE_NAMES
        .iter()
        .filter(|(family_name, _)| family.is_some_and(|family| family.name == *family_name))
        .flat_map(|(_, names)| *names);
    let found = job.text("column").map_or_else(
        |_| usual.copied().find_map(named).or_else(|| aliases.find(columns, &log.name)),
        named,
    );
    let found = found.filter(|column| column.numbers().is_some());
    let mut core = found
        .ok_or_else(|| {
            Error::new(format!("the core has no numbers for {}", log.name))
                .remedy(format!("give --column, one of {}", names(columns)))
        })?
        .clone();
    if standard_unit(&core.unit) == Some("") {
        let by_values =
            family.and_then(|family| family.units_that_fit(numbers(&core)).first().copied());
        by_values.unwrap_or(&log.unit).clone_into(&mut core.unit);
        job.warn(format!("the core's {} has no unit; it is taken as {}", core.name, core.unit));
    }
    let converted =
        if core.unit == log.unit { Some(core.clone()) } else { core.converted_to(&log.unit) };
    converted.ok_or_else(|| {
        Error::new(format!(
            "the core's {} does not convert from `{}` to `{}`",
            core.name, core.unit, log.unit
        ))
        .remedy("give the right one with --unit NAME=UNIT")
    })
}

/// The nearest row to each plug, and the log's value at its depth.
fn on_log(
    job: &Job,
    well: &WellInput<'_>,
    log: &[f64],
    plugs_m: &[f64],
) -> Result<Vec<Option<(usize, f64)>>> {
    let (depths, shift) = (well.measured_depth()?, job.number_by_zone("shift", well));
    let ordered = Depths::new(depths);
    let rows = &ordered.rows;
    let around = |depth: f64| {
        let below =
            rows.partition_point(|&row| depths[row] < depth).min(rows.len().checked_sub(1)?);
        Some([below.saturating_sub(1), below])
    };
    let at = |&plug: &f64| {
        let depth = plug + shift.at(rows[around(plug)?[1]]);
        let ranks = around(depth)?;
        let [above, below] = ranks.map(|rank| rows[rank]);
        let share = (depth - depths[above]) / (depths[below] - depths[above]);
        match (depth - depths[below]).abs() < 1e-9 {
            true => Some((below, log[below])),
            false => (!ordered.is_gap_between(ranks[0], ranks[1]) && (0.0..=1.0).contains(&share))
                .then(|| {
                    (
                        if share < 0.5 { above } else { below },
                        log[above] + share * (log[below] - log[above]),
                    )
                }),
        }
    };
    Ok(plugs_m.iter().map(at).collect())
}

/// The cored rows only, with each plug on its nearest.
fn plot_track(
    job: &Job,
    well: &WellInput<'_>,
    log: &Curve,
    core: &Curve,
    found: &[Option<(usize, f64)>],
    logarithmic: bool,
) -> Result<()> {
    let mut plugs = vec![f64::NAN; log.len()];
    found
        .iter()
        .zip(numbers(core))
        .filter_map(|(found, value)| Some(((*found)?.0, value)))
        .for_each(|(row, &value)| plugs[row] = value);
    let cored = || found.iter().flatten().map(|&(row, _)| row);
    let rows: Vec<usize> = (cored().min().unwrap_or(0)..=cored().max().unwrap_or(0)).collect();
    let mut track = Track::of([log.rows(&rows), core.with_numbers(plugs).rows(&rows)]);
    let [low, high] = [0.0, 100.0].map(|percent| {
        percentile(numbers(core).iter().copied().filter(|&value| value > 0.0), percent)
    });
    let scale = match logarithmic {
        true => {
            Scale::logarithmic(10_f64.powf(low.log10().floor()), 10_f64.powf(high.log10().ceil()))
        }
        false => Scale::linear(0.0, 1.25 * high),
    };
    track.lines.iter_mut().for_each(|line| line.scale = Some(scale));
    track.lines[1].style = Some(LineStyle::Points);
    let mut tracks = well.tracks(vec![track])?;
    tracks.depth = tracks.depth.rows(&rows);
    job.emit_plot(Plot::new(
        "tracks",
        format!("{}: {} and core", well.name(), log.name),
        Figure::Tracks(tracks),
    ))
}
