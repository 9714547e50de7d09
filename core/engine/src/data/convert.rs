//! From one file format to another, whole or in part.

use std::io;
use std::path::{Path, PathBuf};

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{self, Content};
use sondeo_formats::volume::{self, VolumeFile, Window};
use sondeo_model::{Aliases, Curve, Error, QuantityRange, Result, Table, map};

use crate::data::binding::Selector;
use crate::data::files::{
    Contents, GRID_EXTENSIONS, Part, Recorded, WELL_EXTENSIONS, read_file, stage_table, stage_well,
};
use crate::data::options::{Options, sample_range};
use crate::data::output::{Destination, Staged, distinct, file_stem};
use crate::data::paths::{extension, stem};
use crate::data::record::Facts;
use crate::data::watch::Watched;

/// The part of a volume or a grid to keep. Depth comes from [`Options`], as for a well.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Crop {
    /// Inline numbers.
    pub inlines: Option<QuantityRange>,
    /// Crossline numbers.
    pub crosslines: Option<QuantityRange>,
    /// Offsets or angles.
    pub offsets: Option<QuantityRange>,
    /// CDP numbers.
    pub cdps: Option<QuantityRange>,
    /// Times; bare numbers are in ms.
    pub time: Option<QuantityRange>,
    /// Of a grid or a horizon: the one column of values to keep.
    pub value: Option<String>,
}

struct Conversion<'a> {
    input: &'a Path,
    output: &'a Path,
    options: &'a Options,
    warnings: Vec<String>,
}

/// Writes what `input` holds in the format that `output` ends in, and returns the files written.
pub fn convert(
    input: &Path,
    output: &Path,
    options: &Options,
    crop: &Crop,
    aliases: &Aliases,
) -> Result<Loaded<Vec<PathBuf>>> {
    options.check(&[input.to_owned()])?;
    let watched = Watched::new(input);
    let opened = read_file(input, options, aliases)?;
    let mut conversion = Conversion { input, output, options, warnings: opened.warnings };
    let crops = [&crop.inlines, &crop.crosslines, &crop.offsets, &crop.cdps, &crop.time]
        .iter()
        .any(|range| range.is_some());
    let staged = match opened.value {
        Contents::Table(content @ (Content::Points | Content::Horizon), table)
            if !crops && !options.selects_rows() && options.datum.is_none() =>
        {
            let value = crop.value.as_deref().or_else(|| conversion.usual_value(content, &table));
            conversion.grid(table, value).map(|staged| vec![staged])
        }
        _ if crop.value.is_some() => Err(Error::usage("--value is for a grid or a horizon")),
        Contents::Volume(_) | Contents::Table(..) if options.datum.is_some() => {
            Err(Error::usage("--datum is for the logs of a well").remedy("leave it out"))
        }
        Contents::Volume(file) => conversion.seismic(&*file, crop).map(|staged| vec![staged]),
        _ if crops => Err(Error::usage("only seismic is cropped by line or time")
            .remedy("for a well, use --depth or --zone")),
        Contents::Wells(parts) => conversion.wells(parts, aliases),
        Contents::Table(..) if options.selects_rows() => {
            Err(Error::usage("--depth and --zone select rows of logs only"))
        }
        Contents::Table(_, table) => conversion
            .file("a table", &["csv"])
            .and_then(|to| Ok(vec![stage_table(&table, &to, Recorded::default())?])),
        Contents::Seismic(_) => Err(Error::new("it cannot be converted")),
    };
    watched.require_unchanged()?;
    let written = staged
        .map_err(|error| error.in_file(input))?
        .into_iter()
        .map(Staged::commit)
        .collect::<Result<_>>()?;
    Ok(Loaded::new(written, [conversion.warnings, options.unused_flag_warnings()].concat()))
}

impl Conversion<'_> {
    fn destination(&self, path: PathBuf) -> Result<Destination> {
        Destination::new(path, &[vec![self.input.to_owned()], self.options.side_files()].concat())
    }

    fn file(&self, what: &str, extensions: &[&str]) -> Result<Destination> {
        if !extensions.contains(&extension(self.output).as_str()) {
            let cause = format!("{what} is written as .{}", extensions.join(" or ."));
            return Err(Error::usage(cause)
                .in_file(self.output)
                .remedy("end the output's name so"));
        }
        self.destination(self.output.to_owned())
    }

    /// The column that goes to ZMAP+ without `--value`, of a horizon that has several.
    fn usual_value(&mut self, content: Content, table: &Table) -> Option<&'static str> {
        let other = map::value_columns(table).find(|column| column.name != "z")?;
        (content == Content::Horizon && extension(self.output) != "csv").then(|| {
            self.warnings.push(format!(
                "ZMAP+ holds one column, so only z is written; --value picks z or another, as in {}",
                delimited::flag("value", &other.name)
            ));
            "z"
        })
    }

    fn grid(&self, mut table: Table, value: Option<&str>) -> Result<Staged> {
        if value.is_some() {
            let unwanted =
                |column: &Curve| map::value_columns(&table).any(|other| other.name == column.name);
            let kept = table
                .columns()
                .iter()
                .filter(|column| !unwanted(column))
                .chain([map::value_column(&table, value)?]);
            table = Table::new(kept.cloned().collect())?;
        }
        let quality_columns = &Facts::recorded(self.input).unwrap_or_default().quality_columns;
        stage_table(
            &table,
            &self.file("a grid", GRID_EXTENSIONS)?,
            Recorded { made_by: None, quality_columns },
        )
    }

    fn wells(&mut self, mut parts: Vec<Part>, aliases: &Aliases) -> Result<Vec<Staged>> {
        let into_folder = self.output.is_dir() || extension(self.output).is_empty();
        let same_columns = parts.windows(2).all(|pair| {
            pair[0].well.name != pair[1].well.name && names(&pair[0]).eq(names(&pair[1]))
        });
        if parts.len() > 1 && !into_folder && !(same_columns && extension(self.output) == "csv") {
            let labels: Vec<&str> = parts.iter().filter_map(|part| part.label.as_deref()).collect();
            let flag = if same_columns { "--well" } else { "--frame (and --logical-file)" };
            return Err(Error::usage(format!(
                "it holds {} parts ({}), and the output is one file",
                parts.len(),
                labels.join(", ")
            ))
            .remedy(format!("pick one with {flag}, or give a folder as the output")));
        }
        let (selector, alone) = (Selector::new(self.options, aliases)?, parts.len() == 1);
        for part in &mut parts {
            let selected = selector
                .with_depths(&part.well, self.input, alone)
                .map_err(|error| part.locate(error))?;
            part.well = selected.value;
            if alone {
                selector.remember_file_name(
                    &mut part.well,
                    self.input,
                    !into_folder && extension(self.output) == "csv",
                );
            }
            self.warnings.extend(selected.warnings);
        }
        match &parts[..] {
            [part] if !into_folder => Ok(vec![stage_well(
                &part.well,
                &self.file("a well", WELL_EXTENSIONS)?,
                Recorded::default(),
            )?]),
            _ if !into_folder => Ok(vec![stage_table(
                &stacked(&parts)?,
                &self.file("a table", &["csv"])?,
                Recorded::default(),
            )?]),
            _ => {
                let mut taken = Default::default();
                let stage = |part: &Part| {
                    let name = distinct(
                        part.label.as_deref().map_or_else(|| stem(self.input), file_stem),
                        &mut taken,
                    );
                    stage_well(
                        &part.well,
                        &self.destination(self.output.join(format!("{name}.las")))?,
                        Recorded::default(),
                    )
                };
                parts.iter().map(stage).collect()
            }
        }
    }

    fn seismic(&mut self, file: &dyn VolumeFile, crop: &Crop) -> Result<Staged> {
        let unit = file.sample_unit();
        if !self.options.zones.is_empty() {
            return Err(
                Error::usage("seismic has no zones").remedy("crop it with --time or --depth")
            );
        }
        self.options.ledger.mark(&["depth"]);
        let samples = sample_range(unit, crop.time.as_ref(), self.options.depth.as_ref())?;
        let ends = |range: &Option<QuantityRange>, unit| {
            range.as_ref().map(|range| range.ends_in(unit)).transpose()
        };
        let mut window = Window::default();
        (window.inlines, window.crosslines) =
            (ends(&crop.inlines, "")?, ends(&crop.crosslines, "")?);
        (window.offsets, window.cdps, window.samples) =
            (ends(&crop.offsets, "")?, ends(&crop.cdps, "")?, samples);
        window.note = format!(
            "Cropped by Sondeo {} from {}",
            env!("CARGO_PKG_VERSION"),
            self.input.file_name().unwrap_or_default().display()
        );

        let mut cropped = Ok(Vec::new());
        let staged = self.file("seismic", &volume::extensions())?.stage(|out| {
            cropped = file.crop(&window, out);
            cropped.as_ref().map(drop).map_err(|error| io::Error::other(error.clone()))
        });
        self.warnings.extend(cropped?);
        staged
    }
}

fn names(part: &Part) -> impl Iterator<Item = (&String, &String)> {
    part.well.curves().iter().map(|curve| (&curve.name, &curve.unit))
}

/// Wells with the same curves, one after another, behind a column of their names.
fn stacked(parts: &[Part]) -> Result<Table> {
    let wells =
        parts.iter().flat_map(|part| std::iter::repeat_n(part.well.name.clone(), part.well.rows()));
    let mut table = Table::new(vec![Curve::text("WELL", "", wells.collect())])?;
    for first in parts[0].well.curves() {
        let pieces = || parts.iter().filter_map(|part| part.well.curve(&first.name));
        table.push(match first.numbers() {
            Some(_) => first.with_numbers(
                pieces().flat_map(|piece| piece.numbers().unwrap_or_default()).copied().collect(),
            ),
            None => Curve::text(
                &first.name,
                &first.unit,
                pieces().flat_map(|piece| piece.texts().unwrap_or_default()).cloned().collect(),
            ),
        })?;
    }
    Ok(table)
}
