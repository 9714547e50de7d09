//! The table of tops that a project keeps.

use std::path::Path;

use sondeo_engine::{Contents, Options, read_file};
use sondeo_model::{Aliases, Curve, Error, Result, Table, WellId, Zone};

/// Each well's zones in metres, under its name or its UWI.
#[derive(Clone, Default)]
pub(crate) struct ProjectTops(Vec<(String, Vec<Zone>)>);

impl ProjectTops {
    /// Fails if the file cannot be read, or lacks the standard columns for tops.
    pub(crate) fn read(file: &Path, aliases: &Aliases) -> Result<Self> {
        let as_tops = Options::parse(&[("as".to_owned(), "tops".to_owned())])?;
        let tops = match read_file(file, &as_tops, aliases)?.value {
            Contents::Table(_, table) => Self::from_table(&table),
            _ => None,
        };
        tops.ok_or_else(|| Error::new("these are not the project's tops").in_file(file))
    }

    /// A well's zones in metres.
    pub(crate) fn of(&self, well: &WellId) -> Option<&[Zone]> {
        let under =
            |key: &String| self.0.iter().find(|(stored, _)| WellId::named(stored).answers_to(key));
        well.uwi.iter().chain([&well.name]).find_map(under).map(|(_, zones)| &zones[..])
    }

    /// Replaces a well's zones. They go under its UWI if another of `wells` has its name.
    pub(crate) fn set(&mut self, well: &WellId, wells: &[&WellId], zones_m: Vec<Zone>) {
        let has_namesake =
            wells.iter().any(|other| other.answers_to(&well.name) && !other.is_same_well(well));
        let uwi = well.uwi.as_ref().filter(|_| has_namesake);
        let mut keys = WellId::named(&well.name);
        keys.uwi.clone_from(&well.uwi);
        self.0.retain(|(stored, _)| !keys.answers_to(stored));
        self.0.push((uwi.unwrap_or(&well.name).clone(), zones_m));
    }

    fn from_table(table: &Table) -> Option<Self> {
        let (text, number) =
            (|name| table.column(name)?.texts(), |name| table.column(name)?.numbers());
        let (wells, names, tops, bases) =
            (text("well")?, text("name")?, number("top")?, number("base")?);
        let zone = |row: usize| {
            let level = text("level").map_or("", |levels| &levels[row]);
            Zone::new(
                &names[row],
                level,
                tops[row],
                if bases[row].is_nan() { f64::INFINITY } else { bases[row] },
            )
        };
        let rows: Vec<usize> = (0..table.rows()).collect();
        Some(Self(
            rows.chunk_by(|&a, &b| wells[a] == wells[b])
                .map(|rows| (wells[rows[0]].clone(), rows.iter().map(|&row| zone(row)).collect()))
                .collect(),
        ))
    }

    pub(crate) fn to_table(&self) -> Result<Table> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_wells_of_one_name_keep_their_tops_apart() {
        let [first, second] = ["15-191-22591", "15-191-22592"].map(|uwi| {
            let mut id = WellId::named("State 1");
            id.uwi = Some(uwi.to_owned());
            id
        });
        let (mut tops, other) = (ProjectTops::default(), WellId::named("31/2-7"));
        let wells = [&first, &second, &other];
        tops.set(&first, &wells, vec![Zone::new("A", "", 100.0, 200.0)]);
        tops.set(&other, &wells, vec![Zone::new("A", "", 300.0, 400.0)]);
        let top = |id: &WellId| tops.of(id).map(|zones| zones[0].top);
        assert_eq!([top(&first), top(&second)], [Some(100.0), None]);
        assert_eq!(top(&WellId::named("31_2-7")), Some(300.0));
    }
}
