//! A well that has two-way times, made ready to lie over sections.

use sondeo_model::plot::{Colour, Path};
use sondeo_model::{Aliases, Curve, Well, Zone};
use sondeo_numerics::{Depths, percentile};

/// The log is averaged over this, which is about what a section resolves.
const STEP_MS: f64 = 4.0;
/// The families to draw, of which the first that the well has is taken.
const LOGS: [&str; 3] = ["gamma-ray", "p-impedance", "sonic"];
/// How far the log swings, and a top's tick reaches, as shares of the section's width.
const LOG_WIDTH: f64 = 0.07;
const TICK_WIDTH: f64 = 0.02;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Tied {
    /// From the top down.
    points: Vec<Point>,
    log: String,
    tops: Vec<(String, Point)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Point {
    position: [f64; 2],
    time_ms: f64,
    /// The log, from about −0.5 to 0.5.
    swing: f64,
}

impl Tied {
    /// `None` for a well with no curve named `TWT`. `bore` has each row's easting and northing.
    pub(crate) fn of(well: &Well, bore: [&[f64]; 2], zones: &[Zone]) -> Option<Self> {
        let (times, aliases) = (well.curve("TWT")?.converted_to("ms")?, Aliases::default());
        let (times, in_time) = (times.numbers()?, Depths::new(times.numbers()?));
        let log = LOGS.into_iter().find_map(|family| aliases.find(well.curves(), family));
        let values = log.and_then(Curve::numbers).unwrap_or_default();
        let [low, high] = [2.0, 98.0].map(|percent| percentile(values.iter().copied(), percent));
        let point = |rows: &[usize]| {
            let (middle, readings) =
                (rows[rows.len() / 2], rows.iter().filter_map(|&row| values.get(row).copied()));
            let swing = ((percentile(readings, 50.0) - low) / (high - low)).clamp(0.0, 1.0) - 0.5;
            Point {
                position: bore.map(|coordinates| coordinates[middle]),
                time_ms: times[middle],
                swing,
            }
        };
        let points = in_time
            .rows
            .chunk_by(|&a, &b| (times[a] / STEP_MS).floor() == (times[b] / STEP_MS).floor())
            .map(point)
            .collect();
        let in_depth = Depths::new(well.index().numbers()?);
        let top = |zone: &Zone| {
            Some((zone.name.clone(), point(&in_depth.between(zone.top)?.0)))
                .filter(|(_, point)| !point.time_ms.is_nan())
        };
        Some(Self {
            points,
            log: log.map(|log| log.name.clone()).unwrap_or_default(),
            tops: zones.iter().filter_map(top).collect(),
        })
    }

    /// Its bore, log and tops. `across` places a position on a section that is so wide.
    pub(super) fn paths(
        &self,
        name: &str,
        width: f64,
        across: impl Fn([f64; 2]) -> f64,
    ) -> Vec<Path> {
        let placed =
            |point: &Point, share: f64| [across(point.position) + share * width, point.time_ms];
        let runs = self.points.split(|point| point.swing.is_nan()).filter(|run| run.len() > 1);
        let log = runs
            .map(|run| run.iter().map(|point| placed(point, LOG_WIDTH * point.swing)).collect())
            .collect();
        let bore = Path::new(
            format!("{name} {}", self.log).trim_end(),
            vec![self.points.iter().map(|point| placed(point, 0.0)).collect()],
            Colour::Ink,
        );
        let tops = self.tops.iter().map(|(name, point)| {
            Path::new(
                name,
                vec![vec![placed(point, TICK_WIDTH), placed(point, -TICK_WIDTH)]],
                Colour::Ink,
            )
        });
        [Path::new("", log, Colour::Green), bore].into_iter().chain(tops).collect()
    }
}
