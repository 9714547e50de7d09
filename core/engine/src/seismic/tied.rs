//! A well that has two-way times, made ready to lie over sections.

use sondeo_model::plot::{Colour, Path};
use sondeo_model::{Aliases, Curve, Well, Zone};
use sondeo_numerics::{Depths, percentile};

/// The log is averaged over this, which is about what a section resolves.
const STEP_MS: f64 = 4.0;
/// The families to draw, of which the first that the well has is taken.
const LOGS: [&str; 3] = ["gamma-ray", "p-impedance", "sonic"];
/// What a volume may hold, and the log of the same thing, which is drawn over it in place of those.
const MATCHING: [(&str, &str); 8] = [
    ("zp", "p-impedance"),
    ("zs", "s-impedance"),
    ("rho", "density"),
    ("vpvs", "VPVS"),
    ("lambda-rho", "LAMBDA_RHO"),
    ("mu-rho", "MU_RHO"),
    ("poisson-impedance", "POISSON_IMP"),
    ("phit", "total-porosity"),
];
/// How far the log swings, and a top's tick reaches, as shares of the section's width.
const LOG_WIDTH: f64 = 0.07;
const TICK_WIDTH: f64 = 0.02;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Tied {
    /// From the top down.
    points: Vec<Point>,
    /// The usual one is last.
    logs: Vec<Log>,
    tops: Vec<(String, Point)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Point {
    position: [f64; 2],
    time_ms: f64,
}

#[derive(Debug, Clone, PartialEq)]
struct Log {
    /// That of the volumes that it is for; `None` for any.
    measure: Option<&'static str>,
    name: String,
    /// At each point, from −0.5 to 0.5.
    swings: Vec<f64>,
}

impl Tied {
    /// `None` for a well with no curve named `TWT`. `bore` has each row's easting and northing.
    pub(crate) fn of(well: &Well, bore: [&[f64]; 2], zones: &[Zone]) -> Option<Self> {
        let (times, aliases) = (well.curve("TWT")?.converted_to("ms")?, Aliases::default());
        let (times, in_time) = (times.numbers()?, Depths::new(times.numbers()?));
        let step_of = |row: usize| (times[row] / STEP_MS).floor();
        let steps = || in_time.rows.chunk_by(|&a, &b| step_of(a) == step_of(b));
        let point = |rows: &[usize]| {
            let middle = rows[rows.len() / 2];
            Point { position: bore.map(|coordinates| coordinates[middle]), time_ms: times[middle] }
        };
        let log = |measure: Option<&'static str>, wanted: &str| {
            let curve: &Curve = aliases.find(well.curves(), wanted)?;
            let values = curve.numbers()?;
            let [low, high] =
                [2.0, 98.0].map(|percent| percentile(values.iter().copied(), percent));
            let swing = |rows: &[usize]| {
                let middle = percentile(rows.iter().map(|&row| values[row]), 50.0);
                ((middle - low) / (high - low)).clamp(0.0, 1.0) - 0.5
            };
            Some(Log { measure, name: curve.name.clone(), swings: steps().map(swing).collect() })
        };
        let matching = MATCHING.iter().filter_map(|(measure, wanted)| log(Some(measure), wanted));
        let in_depth = Depths::new(well.index().numbers()?);
        let top = |zone: &Zone| {
            Some((zone.name.clone(), point(&in_depth.between(zone.top)?.0)))
                .filter(|(_, point)| !point.time_ms.is_nan())
        };
        Some(Self {
            points: steps().map(point).collect(),
            logs: matching.chain(LOGS.iter().find_map(|family| log(None, family))).collect(),
            tops: zones.iter().filter_map(top).collect(),
        })
    }

    /// Its bore, log and tops, over a volume of this measure. `across` places a position on a section that is so wide.
    pub(super) fn paths(
        &self,
        name: &str,
        measure: &str,
        width: f64,
        across: impl Fn([f64; 2]) -> f64,
    ) -> Vec<Path> {
        let placed =
            |point: &Point, share: f64| [across(point.position) + share * width, point.time_ms];
        let shown = self.logs.iter().find(|log| log.measure.is_none_or(|own| own == measure));
        let swings = self.points.iter().zip(shown.iter().flat_map(|log| &log.swings));
        let line: Vec<_> = swings.map(|(point, swing)| placed(point, LOG_WIDTH * swing)).collect();
        let runs = line.split(|at| at[0].is_nan()).filter(|run| run.len() > 1);
        let log = runs.map(<[_]>::to_vec).collect();
        let bore = Path::new(
            format!("{name} {}", shown.map_or("", |log| &log.name)).trim_end(),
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
