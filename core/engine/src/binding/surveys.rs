//! The deviation surveys that the user gave, and which well each belongs to.

use std::path::PathBuf;

use sondeo_formats::delimited::{self, Survey};
use sondeo_model::{Curve, Error, Result, Table, same_well, short_number};

use super::{BoundWell, curves};
use crate::Options;
use crate::files::read_sheet;

/// Logs often run a little past the last station, where a straight bore is a safe guess.
const QUIET_EXTRAPOLATION_M: f64 = 50.0;

#[derive(Default)]
pub(super) struct Surveys {
    files: Vec<SurveyFile>,
}

struct SurveyFile {
    path: PathBuf,
    columns: Table,
    surveys: Vec<Survey>,
    warnings: Vec<String>,
}

impl Surveys {
    pub(super) fn read(options: &Options) -> Result<Self> {
        let read = |path: &PathBuf| {
            let mut sheet = read_sheet(path)?;
            sheet.value.table = Table::new(options.with_units(sheet.value.table.columns()))?;
            let surveys = delimited::surveys(&sheet.value).map_err(|error| error.in_file(path))?;
            // Surveys name their own columns, so a missing header is theirs to mention.
            sheet
                .warnings
                .retain(|warning| sheet.value.has_header || !warning.contains("no header"));
            let warnings = [sheet.warnings, surveys.warnings].concat();
            Ok(SurveyFile {
                path: path.clone(),
                columns: sheet.value.table,
                surveys: surveys.value,
                warnings,
            })
        };
        Ok(Self { files: options.deviations.iter().map(read).collect::<Result<_>>()? })
    }

    pub(super) fn has_column(&self, name: &str) -> bool {
        self.files.iter().any(|file| file.columns.column(name).is_some())
    }

    /// True vertical depth at each measured depth; `None` where no survey was given.
    pub(super) fn vertical_depth(
        &self,
        bound: &mut BoundWell,
        measured: &Curve,
        alone: bool,
    ) -> Result<Option<Curve>> {
        if self.files.is_empty() {
            return Ok(None);
        }
        let (file, survey) = self.of_well(bound, alone)?;
        let mut trajectory =
            survey.trajectory(&measured.unit).map_err(|error| error.in_file(&file.path))?;
        if survey.depth_unit().is_none() {
            let first = file.columns.columns().iter().find(|column| column.numbers().is_some());
            let (column, unit) = (first.map_or("MD", |column| &column.name), &measured.unit);
            trajectory.warnings.push(format!("its depths are taken to be in {unit}, like the well's; --unit {column}=UNIT overrides"));
        }
        let measured_m = curves::converted(measured, "m")?;
        let beyond_m = measured_m.summary().max - trajectory.value.last_station_m();
        if beyond_m > QUIET_EXTRAPOLATION_M {
            let beyond_m = short_number(beyond_m, 1);
            trajectory.warnings.push(format!("the log runs {beyond_m} m past the last station, where the bore is taken as straight"));
        }
        let warnings = file.warnings.iter().chain(&trajectory.warnings);
        bound
            .warnings
            .extend(warnings.map(|warning| format!("{}: {warning}", file.path.display())));
        let depths_m = measured_m.numbers().unwrap_or_default().iter();
        Ok(Some(Curve::numeric(
            "TVD",
            "m",
            depths_m.map(|&depth_m| trajectory.value.position_m(depth_m)[2]).collect(),
        )))
    }

    fn of_well(&self, bound: &BoundWell, alone: bool) -> Result<(&SurveyFile, &Survey)> {
        let all = || {
            self.files.iter().flat_map(|file| file.surveys.iter().map(move |survey| (file, survey)))
        };
        let belongs = |(file, survey): &(&SurveyFile, &Survey)| match &survey.well {
            Some(name) => bound.is_called(name),
            None => (alone && self.files.len() == 1) || bound.is_called(&well_in_file_name(file)),
        };
        let name = &bound.well.name;
        match all().filter(belongs).collect::<Vec<_>>()[..] {
            [found] => Ok(found),
            [] => {
                let known: Vec<String> = all()
                    .map(|(file, survey)| {
                        survey.well.clone().unwrap_or_else(|| well_in_file_name(file))
                    })
                    .collect();
                Err(Error::new(format!(
                    "no deviation survey is for {name}; they are for {}",
                    known.join(", ")
                ))
                .remedy("name the well in a `well` column, or name the file WELL_deviation"))
            }
            _ => Err(Error::new(format!("several deviation surveys are for {name}"))
                .remedy("give just one")),
        }
    }
}

impl BoundWell {
    /// Whether a table means this well: by its name, or by its file's.
    fn is_called(&self, name: &str) -> bool {
        same_well(name, &self.well.name)
            || same_well(name, &self.path.file_stem().unwrap_or_default().to_string_lossy())
    }
}

/// `A-1` for `A-1_deviation.txt`.
fn well_in_file_name(file: &SurveyFile) -> String {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy().to_uppercase();
    let well = ["DEVIATION", "DEV", "SURVEY", "TRACK", "PATH"]
        .iter()
        .find_map(|word| stem.strip_suffix(word));
    well.unwrap_or(&stem).trim_end_matches(['_', '-', ' ', '.']).to_owned()
}
