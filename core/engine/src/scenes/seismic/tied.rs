//! A well that has two-way times, made ready to lie over sections.

use sondeo_model::plot::{Colour, Path};
use sondeo_model::seismic::Measure;
use sondeo_model::{Aliases, Curve, Well, Zone};
use sondeo_numerics::{Depths, percentile};

use crate::compat::undeclared_matching_log;

/// The log is averaged over this, which is about what a section resolves.
const STEP_MS: f64 = 4.0;
/// The families to draw where the volume has no matching log. The first that the well has is taken.
const LOGS: [&str; 3] = ["gamma-ray", "p-impedance", "sonic"];
/// How far the log swings, and a top's tick reaches, as shares of the section's width.
const LOG_WIDTH: f64 = 0.07;
const TICK_WIDTH: f64 = 0.02;

#[derive(Debug, Clone)]
pub(super) struct Tied {
    /// From the top down.
    points: Vec<Point>,
    /// The well's rows at each point.
    rows: Vec<Vec<usize>>,
    curves: Vec<Curve>,
    tops: Vec<(String, Point)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Point {
    position: [f64; 2],
    time_ms: f64,
}

impl PartialEq for Tied {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.curves.iter().zip(&other.curves);
        (&self.points, &self.tops, self.curves.len())
            == (&other.points, &other.tops, other.curves.len())
            && pairs.all(|(a, b)| (&a.name, a.numbers()) == (&b.name, b.numbers()))
    }
}

impl Tied {
    /// `None` for a well with no curve of two-way time. `bore` has each row's easting and northing.
    pub(super) fn of(well: &Well, bore: [&[f64]; 2], zones: &[Zone]) -> Option<Self> {
        let times = sondeo_physics::two_way_time_curve(well.curves()).ok()??;
        let (times, in_time) = (times.numbers()?, Depths::new(times.numbers()?));
        let step_of = |row: usize| (times[row] / STEP_MS).floor();
        let steps = || in_time.rows.chunk_by(|&a, &b| step_of(a) == step_of(b));
        let point = |rows: &[usize]| {
            let middle = rows[rows.len() / 2];
            Point { position: bore.map(|coordinates| coordinates[middle]), time_ms: times[middle] }
        };
        let in_depth = Depths::new(well.index().numbers()?);
        let top = |zone: &Zone| {
            Some((zone.name.clone(), point(&in_depth.between(zone.top)?.0)))
                .filter(|(_, point)| !point.time_ms.is_nan())
        };
        Some(Self {
            points: steps().map(point).collect(),
            rows: steps().map(<[_]>::to_vec).collect(),
            curves: well.curves().to_vec(),
            tops: zones.iter().filter_map(top).collect(),
        })
    }

    /// The same well with other tops.
    pub(super) fn with_tops(&self, zones: &[Zone]) -> Option<Self> {
        let times = sondeo_physics::two_way_time_curve(&self.curves).ok()??;
        let (times, in_depth) = (times.numbers()?, Depths::new(self.curves.first()?.numbers()?));
        let top = |zone: &Zone| {
            let rows = in_depth.between(zone.top)?.0;
            let row = rows[rows.len() / 2];
            let step = self.rows.iter().position(|rows| rows.contains(&row))?;
            Some((zone.name.clone(), Point { time_ms: times[row], ..self.points[step] }))
        };
        Some(Self { tops: zones.iter().filter_map(top).collect(), ..self.clone() })
    }

    /// The same well with each position changed.
    pub(super) fn moved(&self, change: impl Fn(&[f64; 2]) -> [f64; 2]) -> Self {
        let mut moved = self.clone();
        let tops = moved.tops.iter_mut().map(|(_, point)| point);
        moved
            .points
            .iter_mut()
            .chain(tops)
            .for_each(|point| point.position = change(&point.position));
        moved
    }

    /// The name of the log to draw over a volume of this measure, and its swing at each point, from −0.5 to 0.5.
    fn log(&self, measure: &Measure) -> Option<(&str, Vec<f64>)> {
        let matching =
            measure.matching_log.clone().unwrap_or_else(|| undeclared_matching_log(measure));
        let (aliases, mut wanted) =
            (Aliases::default(), [matching.as_str()].into_iter().chain(LOGS));
        let curve = wanted.find_map(|name| {
            aliases.find(&self.curves, name).filter(|curve| curve.numbers().is_some())
        })?;
        let values = curve.numbers()?;
        let [low, high] = [2.0, 98.0].map(|percent| percentile(values.iter().copied(), percent));
        let swing = |rows: &Vec<usize>| {
            let median = percentile(rows.iter().map(|&row| values[row]), 50.0);
            ((median - low) / (high - low)).clamp(0.0, 1.0) - 0.5
        };
        Some((&curve.name, self.rows.iter().map(swing).collect()))
    }

    /// Its bore, log and tops, over a volume of this measure. `across` places a position on a section that is so wide.
    pub(super) fn paths(
        &self,
        name: &str,
        measure: &Measure,
        width: f64,
        across: impl Fn([f64; 2]) -> f64,
    ) -> Vec<Path> {
        let placed =
            |point: &Point, share: f64| [across(point.position) + share * width, point.time_ms];
        let (shown, swings) = self.log(measure).unwrap_or_default();
        let swings = self.points.iter().zip(swings);
        let line: Vec<_> = swings.map(|(point, swing)| placed(point, LOG_WIDTH * swing)).collect();
        let runs = line.split(|at| at[0].is_nan()).filter(|run| run.len() > 1);
        let log = runs.map(<[_]>::to_vec).collect();
        let bore = Path::new(
            format!("{name} {shown}").trim_end(),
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
