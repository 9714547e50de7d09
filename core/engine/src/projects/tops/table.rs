//! The table of every well's zones that a project writes after each edit.

use std::path::Path;

use sondeo_model::{Curve, Error, Result, Table, WellId, Zone, same_well};

use crate::data::files::read_sheet;
use crate::data::options::Options;
use crate::data::top_edits::TopEdits;

/// Each well's zones in metres, under its name or its UWI.
#[derive(Default)]
pub(super) struct TopsTable(pub(super) Vec<(String, Vec<Zone>)>);

impl TopsTable {
    /// A well goes under its UWI if another of the edited wells, or of `open`, has its name.
    pub(super) fn of(edits: &TopEdits, open: &[&WellId]) -> Result<Self> {
        let all = || edits.wells.iter().map(|known| &known.well).chain(open.iter().copied());
        let mut rows = Vec::new();
        for known in &edits.wells {
            let WellId { name, uwi, .. } = &known.well;
            let has_namesake = |uwi: &&String| {
                all().any(|other| {
                    other.name.eq_ignore_ascii_case(name)
                        && other.uwi.as_ref().is_some_and(|other| !same_well(other, uwi))
                })
            };
            let key = uwi.as_ref().filter(has_namesake).unwrap_or(name);
            rows.push((key.clone(), known.in_unit("m")?.replay().zones()));
        }
        Ok(Self(rows))
    }

    /// Each row is a zone as it stands, whatever words are in its name.
    pub(super) fn read(file: &Path) -> Result<Self> {
        Self::from_table(&read_sheet(file, &Options::default())?.value.table)
            .ok_or_else(|| Error::new("these are not the project's tops").in_file(file))
    }

    pub(super) fn zones_of(&self, key: &str) -> Option<&[Zone]> {
        self.0.iter().find(|(stored, _)| stored == key).map(|(_, zones)| &zones[..])
    }

    fn from_table(table: &Table) -> Option<Self> {
        let (text, number) =
            (|name| table.column(name)?.texts(), |name| table.column(name)?.numbers());
        let (wells, names, tops) = (text("well")?, text("name")?, number("top_md")?);
        let zone = |row: usize| {
            let level = text("level").map_or("", |levels| &levels[row]);
            let base = number("base_md").map(|bases| bases[row]).filter(|base| !base.is_nan());
            Zone::new(&names[row], level, tops[row], base.unwrap_or(f64::INFINITY))
        };
        let rows: Vec<usize> = (0..table.rows()).filter(|&row| tops[row].is_finite()).collect();
        Some(Self(
            rows.chunk_by(|&a, &b| wells[a] == wells[b])
                .map(|rows| (wells[rows[0]].clone(), rows.iter().map(|&row| zone(row)).collect()))
                .collect(),
        ))
    }

    pub(super) fn to_table(&self) -> Result<Table> {
        let rows =
            || self.0.iter().flat_map(|(well, zones)| zones.iter().map(move |zone| (well, zone)));
        Table::new(vec![
            Curve::text("well", "", rows().map(|(well, _)| well.clone()).collect()),
            Curve::text("name", "", rows().map(|(_, zone)| zone.name.clone()).collect()),
            Curve::text("level", "", rows().map(|(_, zone)| zone.level.clone()).collect()),
            Curve::numeric("top_md", "m", rows().map(|(_, zone)| zone.top).collect()),
            Curve::numeric(
                "base_md",
                "m",
                rows()
                    .map(|(_, zone)| if zone.base.is_finite() { zone.base } else { f64::NAN })
                    .collect(),
            ),
        ])
    }
}
