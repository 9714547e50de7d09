//! Arbitrary lines through a survey.

use sondeo_model::seismic::{Bin, Steps, Survey};
use sondeo_model::{Error, Result};

use super::Site;

/// The line runs on so many bins past its first and last stops, to show their surroundings.
const OVERRUN_BINS: f64 = 12.0;

/// Straight legs from stop to stop.
#[derive(Debug, Clone)]
pub struct Traverse {
    pub(super) name: String,
    /// The nearest bin at each distance, where there is one.
    pub(super) bins: Vec<Option<Bin>>,
    pub(super) distances: Steps,
    /// Each stop's name and distance.
    pub(super) stops: Vec<(String, f64)>,
}

impl Traverse {
    /// Through stops that are each the name of one of `sites`, or `INLINE:CROSSLINE`.
    pub fn through(stops: &[String], survey: &Survey, sites: &[Site]) -> Result<Self> {
        let spacing = survey.spacing().unwrap_or([1.0; 2]);
        let lines = survey.lines();
        // Along the survey's own axes, in the map's unit.
        let to_plane =
            |numbers: [f64; 2]| [0, 1].map(|axis| lines[axis].place(numbers[axis]) * spacing[axis]);
        let corners = stops
            .iter()
            .map(|stop| locate(stop, survey, sites).map(to_plane))
            .collect::<Result<Vec<_>>>()?;
        let mut reached = vec![0.0];
        for leg in corners.windows(2) {
            reached.push(
                reached[reached.len() - 1] + (leg[1][0] - leg[0][0]).hypot(leg[1][1] - leg[0][1]),
            );
        }
        if corners.len() < 2 || reached.windows(2).any(|leg| leg[0] == leg[1]) {
            return Err(Error::usage("a line needs two stops or more, each away from the last")
                .remedy("list wells, or bins like 120:250"));
        }
        let bin_at = |distance: f64| {
            let leg =
                reached.partition_point(|&start| start <= distance).clamp(1, corners.len() - 1) - 1;
            let share = (distance - reached[leg]) / (reached[leg + 1] - reached[leg]);
            survey.nearest([0, 1].map(|axis| {
                let along =
                    corners[leg][axis] + share * (corners[leg + 1][axis] - corners[leg][axis]);
                lines[axis].first + along / spacing[axis] * lines[axis].step
            }))
        };
        let step = spacing[0].min(spacing[1]);
        let count = (reached[corners.len() - 1] / step + 2.0 * OVERRUN_BINS).round() as usize + 1;
        let all = Steps::new(-OVERRUN_BINS * step, step, count);
        let bins: Vec<Option<Bin>> = all.values().map(bin_at).collect();
        let kept = bins.iter().position(Option::is_some).unwrap_or(0)
            ..bins.iter().rposition(Option::is_some).map_or(count, |last| last + 1);
        Ok(Self {
            name: stops.join(", "),
            bins: bins[kept.clone()].to_vec(),
            distances: all.part(kept, 1),
            stops: stops.iter().cloned().zip(reached).collect(),
        })
    }
}

fn locate(stop: &str, survey: &Survey, sites: &[Site]) -> Result<[f64; 2]> {
    match sites.iter().find(|site| site.id().answers_to(stop)) {
        Some(site) => site.numbers_in(survey),
        None if stop.contains(':') => Ok(survey.bin_called(stop)?.map(f64::from)),
        None => {
            let names: Vec<&str> = sites.iter().map(|site| site.name.as_str()).take(40).collect();
            Err(Error::new(format!("the position of {stop} is unknown")).remedy(match names[..] {
                [] => "give the wells' files or --heads, or name bins like 120:250".to_owned(),
                _ => format!("choose among {}", names.join(", ")),
            }))
        }
    }
}
