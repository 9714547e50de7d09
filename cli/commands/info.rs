//! `sondeo info`

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::Value;
use sondeo_engine::{Options, in_order, read_wells, require_files, user_aliases};
use sondeo_model::{Aliases, Curve, Result, Well, short_number};
use sondeo_plots::aligned_rows;

use crate::console::Console;
use crate::host_flags::Reading;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: super::Threads,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct WellInfo {
    kind: &'static str,
    file: String,
    name: String,
    rows: usize,
    first_index: Value,
    last_index: Value,
    warnings: Vec<String>,
    curves: Vec<CurveInfo>,
}

#[derive(Serialize)]
struct CurveInfo {
    name: String,
    unit: String,
    family: Option<&'static str>,
    numeric: bool,
    predicted: bool,
    non_null: usize,
    min: f64,
    max: f64,
    sum: f64,
    description: String,
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let (options, aliases) = (arguments.reading.options()?, user_aliases()?);
    let describe = |path: &PathBuf| describe(path, &options, &aliases);
    in_order(&require_files(&arguments.files)?, arguments.threads.count(), describe, |described| {
        for well in described.inspect_err(|error| console.error(error)).unwrap_or_default() {
            well.warnings
                .iter()
                .for_each(|warning| console.warn(&format!("{}: {warning}", well.file)));
            if arguments.json {
                console.print_json(&well)
            } else {
                console.print_lines(well.lines())
            }?;
        }
        std::ops::ControlFlow::Continue(())
    });
    Ok(())
}

fn describe(path: &Path, options: &Options, aliases: &Aliases) -> Result<Vec<WellInfo>> {
    let loaded = read_wells(path, options)?;
    let info = |well: &Well| WellInfo {
        kind: "well",
        file: path.to_string_lossy().into_owned(),
        name: well.name.clone(),
        rows: well.rows(),
        first_index: sample(well.index(), 0),
        last_index: sample(well.index(), well.rows().saturating_sub(1)),
        warnings: loaded.warnings.clone(),
        curves: well.curves().iter().map(|curve| CurveInfo::of(curve, aliases)).collect(),
    };
    Ok(loaded.value.iter().map(info).collect())
}

fn sample(curve: &Curve, row: usize) -> Value {
    match curve.numbers() {
        Some(numbers) => numbers.get(row).copied().into(),
        None => curve.texts().and_then(|texts| texts.get(row)).cloned().into(),
    }
}

impl CurveInfo {
    fn of(curve: &Curve, aliases: &Aliases) -> Self {
        let (summary, numeric) = (curve.summary(), curve.numbers().is_some());
        Self {
            name: curve.name.clone(),
            unit: curve.unit.clone(),
            family: aliases.family_of(curve).map(|family| family.name),
            numeric,
            predicted: curve.is_predicted(),
            non_null: summary.non_null,
            min: summary.min,
            max: summary.max,
            sum: if numeric { summary.sum } else { f64::NAN },
            description: curve.description.clone(),
        }
    }

    fn cells(&self) -> Vec<String> {
        let family = self.family.unwrap_or(if self.numeric { "" } else { "(text)" });
        let family =
            if self.predicted { format!("{family} (predicted)") } else { family.to_owned() };
        let (min, max) = (short_number(self.min, 6), short_number(self.max, 6));
        vec![self.name.clone(), self.unit.clone(), family, self.non_null.to_string(), min, max]
    }
}

impl WellInfo {
    fn lines(&self) -> Vec<String> {
        let shown = |value: &Value| {
            value
                .as_str()
                .map_or_else(|| short_number(value.as_f64().unwrap_or(f64::NAN), 8), str::to_owned)
        };
        let (first, last, index) =
            (shown(&self.first_index), shown(&self.last_index), &self.curves[0]);
        let title = format!(
            "{}: well {}, {} rows, {} {first} to {last} {}",
            self.file, self.name, self.rows, index.name, index.unit
        );
        let heading =
            ["curve", "unit", "family", "values", "min", "max"].map(str::to_owned).to_vec();
        let rows: Vec<_> =
            [heading].into_iter().chain(self.curves.iter().map(CurveInfo::cells)).collect();
        let table = aligned_rows(&rows).into_iter().map(|line| format!("  {line}"));
        [title.trim_end().to_owned()].into_iter().chain(table).chain([String::new()]).collect()
    }
}
