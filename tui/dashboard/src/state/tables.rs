//! The views that are tables: values, coverage and headers.

use std::path::Path;

use sondeo_engine::{Contents, Options, open};
use sondeo_model::plot::{Figure, Listing};
use sondeo_model::{Curve, Error, Result, short_number};
use sondeo_plots::header_lines;

use super::Dashboard;
use crate::library::Summary;
use crate::stage::Stage;

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub(super) fn text_figure(heading: &str, lines: Vec<String>) -> Figure {
    Figure::Table(Listing::new(vec![Curve::text(heading, "", lines)]))
}

impl Dashboard {
    /// The index, the zone and whether the row is selected, then every curve.
    pub(super) fn value_columns(&self) -> Result<Vec<Curve>> {
        let (open, zones) = (self.open_well()?, self.library.current_zones());
        let mut columns = open.well.curves().to_vec();
        let zone_at = |depth: &f64| {
            zones
                .iter()
                .rfind(|zone| zone.contains(*depth))
                .map(|zone| zone.name.clone())
                .unwrap_or_default()
        };
        let named = open
            .well
            .index()
            .numbers()
            .filter(|_| !zones.is_empty())
            .map(|depths| Curve::text("zone", "", depths.iter().map(zone_at).collect()));
        columns.splice(
            1..1,
            self.selection.lit(&open.well, &zones, &self.aliases).into_iter().chain(named),
        );
        Ok(columns)
    }

    pub(super) fn values_stage(&self) -> Result<Stage> {
        let figure = Figure::Table(Listing::new(self.value_columns()?));
        Ok(Stage {
            row: self.staging.row.unwrap_or(0),
            ..self.stage_of(&self.open_well()?.well.name, &figure)?
        })
    }

    /// A column for each family, the commonest first, under the first name that it was met by.
    pub(super) fn coverage_stage(&self) -> Result<Stage> {
        let entries = &self.library.entries;
        let summaries = || entries.iter().map(|entry| entry.summary.as_deref());
        let mut kinds: Vec<(&String, &String, usize)> = Vec::new();
        for (kind, name, _) in summaries()
            .flatten()
            .flat_map(|summary| &summary.coverage)
            .filter(|(.., share)| *share > 0.0)
        {
            match kinds.iter_mut().find(|(known, ..)| *known == kind) {
                Some((.., count)) => *count += 1,
                None => kinds.push((kind, name, 1)),
            }
        }
        kinds.sort_by_key(|&(kind, name, count)| (kind == name, std::cmp::Reverse(count)));
        let column = |name: &str, unit: &str, cell: &dyn Fn(&Summary) -> String| {
            Curve::text(
                name,
                unit,
                summaries().map(|summary| summary.map(cell).unwrap_or_default()).collect(),
            )
        };
        let names = entries
            .iter()
            .map(|entry| format!("{}{}", if entry.marked { "* " } else { "" }, entry.name));
        let logged = |Summary { depth_range: (top, base), depth_unit, .. }: &Summary| {
            format!("{top:.0}..{base:.0} {depth_unit}")
        };
        let mut columns =
            vec![Curve::text("well", "", names.collect()), column("logged", "", &logged)];
        columns.extend(
            kinds
                .iter()
                .map(|&(kind, name, _)| column(name, "%", &|summary| coverage_cell(summary, kind))),
        );
        let unread =
            entries.iter().filter(|entry| entry.summary.is_none() && entry.error.is_none()).count();
        let title = if unread == 0 {
            "Coverage of each well's rows".to_owned()
        } else {
            format!("Coverage: {unread} wells still to read")
        };
        Ok(Stage {
            row: self.library.selected(),
            ..self.stage_of(title, &Figure::Table(Listing::new(columns)))?
        })
    }

    pub(super) fn headers_stage(&self) -> Result<Stage> {
        if let Some(path) = &self.inspected {
            return self.stage_of(path.to_string_lossy(), &self.contents_of(path)?);
        }
        let (open, entry) = (self.open_well()?, &self.library.entries[self.library.selected()]);
        let warnings = entry
            .summary
            .iter()
            .flat_map(|summary| &summary.warnings)
            .map(|warning| format!("warning: {warning}"));
        let curves =
            open.well.curves().iter().map(|curve| {
                vec![curve.name.clone(), curve.unit.clone(), curve.description.clone()]
            });
        let curves = sondeo_plots::aligned_rows(&curves.collect::<Vec<_>>());
        let lines =
            warnings.chain(header_lines(&open.well.headers)).chain([String::new()]).chain(curves);
        self.stage_of(
            &entry.name,
            &text_figure(&entry.version.0.to_string_lossy(), lines.collect()),
        )
    }

    /// A table itself, or a volume's layout and text header: no more of it is read.
    fn contents_of(&self, path: &Path) -> Result<Figure> {
        let opened = open(path, &Options::parse(&self.flags)?, &self.aliases)?;
        match opened.value {
            Contents::Table(_, table) => Ok(Figure::Table(Listing::new(table.into()))),
            Contents::Seismic(reader) => {
                let (layout, headers) = (reader.layout(), reader.headers()?);
                let (interval, unit) =
                    (short_number(layout.interval.unwrap_or(f64::NAN), 6), layout.sample_unit);
                let heading = format!(
                    "{} traces of {} samples at {interval} {unit}; {}",
                    layout.traces, layout.samples, layout.format_name
                );
                let fields = headers
                    .binary
                    .iter()
                    .filter(|field| field.value != 0.0)
                    .map(|field| format!("{:>4}  {}: {}", field.byte, field.name, field.value));
                let lines = opened
                    .warnings
                    .into_iter()
                    .chain(headers.text.clone())
                    .chain([String::new()])
                    .chain(fields);
                Ok(text_figure(&heading, lines.collect()))
            }
            _ => Err(Error::new("it holds logs")
                .in_file(path)
                .remedy("start Sondeo on this file to see them")),
        }
    }
}

fn coverage_cell(summary: &Summary, kind: &str) -> String {
    let share = summary
        .coverage
        .iter()
        .filter(|(own, ..)| own == kind)
        .map(|(.., share)| *share)
        .fold(0.0, f64::max);
    if share == 0.0 {
        return "·".to_owned();
    }
    format!(
        "{}{:>3}",
        BARS[((share * BARS.len() as f64) as usize).min(BARS.len() - 1)],
        ((100.0 * share) as u8).max(1)
    )
}
