//! The tables that go with the wells. Every depth is in metres, even in a well logged in feet.

use sondeo_model::{Curve, Result, Station, Table};

use crate::earth::Earth;
use crate::rounded;
use crate::wellbore::{STEP_M, Wellbore};

const ROWS_PER_CHECK_SHOT: usize = 328;
const ROWS_PER_PLUG: usize = 3;
const PLUGS_PER_WELL: usize = 150;

struct Zone<'a> {
    bore: &'a Wellbore,
    name: &'static str,
    top_m: f64,
    base_m: f64,
}

pub(crate) fn tops(bores: &[Wellbore]) -> Result<Table> {
    let zones: Vec<_> = bores.iter().flat_map(zones).collect();
    Table::new(vec![
        texts("well", &zones, |zone| zone.bore.plan.name()),
        texts("name", &zones, |zone| zone.name.to_owned()),
        numbers("top_md", "m", &zones, |zone| zone.top_m),
        numbers("base_md", "m", &zones, |zone| zone.base_m),
    ])
}

pub(crate) fn heads(bores: &[Wellbore]) -> Result<Table> {
    Table::new(vec![
        texts("well", bores, |bore| bore.plan.name()),
        numbers("easting", "m", bores, Wellbore::easting_m),
        numbers("northing", "m", bores, Wellbore::northing_m),
        numbers("kb", "m", bores, |bore| bore.plan.kb_m),
        numbers("water_depth", "m", bores, Wellbore::water_depth_m),
    ])
}

pub(crate) fn deviation(bores: &[Wellbore]) -> Result<Table> {
    let rows: Vec<(&Wellbore, &Station)> = bores
        .iter()
        .flat_map(|bore| bore.stations.iter().map(move |station| (bore, station)))
        .collect();
    Table::new(vec![
        texts("well", &rows, |(bore, _)| bore.plan.name()),
        numbers("md", "m", &rows, |(_, station)| station.depth_m),
        numbers("inclination", "deg", &rows, |(_, station)| station.inclination_deg),
        numbers("azimuth", "deg", &rows, |(_, station)| station.azimuth_deg),
    ])
}

/// Vertical two-way times from sea level, about every 50 m of each log.
pub(crate) fn check_shots(bores: &[Wellbore], earth: &Earth) -> Result<Table> {
    let rows: Vec<(&Wellbore, usize)> = bores
        .iter()
        .flat_map(|bore| {
            (0..bore.rocks.len()).step_by(ROWS_PER_CHECK_SHOT).map(move |row| (bore, row))
        })
        .collect();
    Table::new(vec![
        texts("well", &rows, |(bore, _)| bore.plan.name()),
        numbers("md", "m", &rows, |&(bore, row)| bore.depths_m[row]),
        numbers("tvdss", "m", &rows, |&(bore, row)| bore.rocks[row].point.depth_m),
        numbers("twt", "ms", &rows, |&(bore, row)| {
            let point = bore.rocks[row].point;
            earth.profile(point.east_m, point.north_m).time_ms(point.depth_m)
        }),
    ])
}

/// Plugs from the top of the main sand in the first two wells, with their true porosity.
pub(crate) fn core(bores: &[Wellbore]) -> Result<Table> {
    fn plugs(bore: &Wellbore) -> impl Iterator<Item = (&Wellbore, usize)> {
        let in_sand = (0..bore.rocks.len())
            .filter(|&row| bore.rocks[row].point.formation.name().starts_with("Duna"));
        in_sand.step_by(ROWS_PER_PLUG).take(PLUGS_PER_WELL).map(move |row| (bore, row))
    }
    let rows: Vec<_> = bores.iter().take(2).flat_map(plugs).collect();
    Table::new(vec![
        texts("well", &rows, |(bore, _)| bore.plan.name()),
        numbers("depth", "m", &rows, |&(bore, row)| bore.depths_m[row]),
        numbers("CPOR", "%", &rows, |&(bore, row)| 100.0 * bore.rocks[row].total_porosity()),
    ])
}

/// The first zone starts at the seabed, and the last ends with the well.
fn zones(bore: &Wellbore) -> Vec<Zone<'_>> {
    let (mut top_m, mut rows) = (bore.plan.kb_m + bore.water_depth_m(), 0);
    let runs = bore.rocks.chunk_by(|above, below| above.point.formation == below.point.formation);
    runs.map(|run| {
        rows += run.len();
        let next_m = bore.depths_m.get(rows);
        let base_m = next_m.map_or(bore.plan.logged_m[1], |next_m| next_m - STEP_M / 2.0);
        let top_m = std::mem::replace(&mut top_m, base_m);
        Zone { bore, name: run[0].point.formation.name(), top_m, base_m }
    })
    .collect()
}

fn texts<Row>(name: &str, rows: &[Row], text: impl Fn(&Row) -> String) -> Curve {
    Curve::text(name, "", rows.iter().map(text).collect())
}

fn numbers<Row>(name: &str, unit: &str, rows: &[Row], number: impl Fn(&Row) -> f64) -> Curve {
    Curve::numeric(name, unit, rows.iter().map(|row| rounded(number(row), 2)).collect())
}
