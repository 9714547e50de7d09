//! Wells side by side, prepared for drawing.

use sondeo_model::plot::{Colour, Correlation, Scale};
use sondeo_model::{Aliases, Error, Result};

use crate::conventions::SERIES_COLOURS;
use crate::scale::Ruler;
use crate::{DepthWindow, LogPlot};

/// Several wells' tracks on one axis.
pub struct CorrelationPlot {
    /// Never empty.
    pub(crate) wells: Vec<HungWell>,
    pub(crate) depth_label: (String, String),
    /// From each well to the next; empty where they are not known.
    pub(crate) distances: Vec<f64>,
}

pub(crate) struct HungWell {
    pub(crate) name: String,
    pub(crate) logs: LogPlot,
    /// What to add to a depth on the panel's axis to get the well's own.
    pub(crate) shift: f64,
    /// Whether it lacks the top that the others are flattened on.
    pub(crate) unflattened: bool,
}

impl CorrelationPlot {
    /// Prepares the panel. A well without the top that it is flattened on hangs from the mean depth
    /// of that top in the others, and is labelled so.
    pub fn new(panel: &Correlation, aliases: &Aliases) -> Result<Self> {
        let hung = |(name, tracks): &(String, _)| {
            Ok(HungWell {
                name: name.clone(),
                logs: LogPlot::new(tracks, aliases)?,
                shift: 0.0,
                unflattened: false,
            })
        };
        let mut wells: Vec<HungWell> = panel.wells.iter().map(hung).collect::<Result<_>>()?;
        let first = wells.first().ok_or_else(|| Error::new("there is no well to plot"))?;
        let mut depth_label = first.logs.depth_label.clone();
        let top_names = colour_tops(&mut wells);
        if let Some(name) = &panel.flattened_on {
            flatten(&mut wells, name).ok_or_else(|| {
                let error = Error::new(format!("none of the wells has the top `{name}`"));
                match top_names.is_empty() {
                    true => error.remedy("give their tops with --tops FILE"),
                    false => error.remedy(format!("flatten on one of {}", top_names.join(", "))),
                }
            })?;
            depth_label.0.insert(0, 'Δ');
        }
        share_scales(&mut wells, panel);
        let are_known = panel.distances.len() + 1 == wells.len()
            && panel.distances.iter().all(|distance| (0.0..f64::INFINITY).contains(distance));
        let distances = if are_known { panel.distances.clone() } else { Vec::new() };
        Ok(Self { wells, depth_label, distances })
    }

    /// For the gap after each of these wells but the last: its share of the room, from 0 to 1.
    pub(crate) fn gap_shares(&self, wells: std::ops::Range<usize>) -> Vec<f64> {
        let gaps = wells.start..wells.end.saturating_sub(1).max(wells.start);
        let distances = self.distances.get(gaps.clone()).unwrap_or_default();
        match distances.iter().sum::<f64>() {
            total if total > 0.0 => distances.iter().map(|own| own / total).collect(),
            _ => vec![1.0 / gaps.len() as f64; gaps.len()],
        }
    }

    /// A window on every depth of every well, on the panel's own axis.
    pub fn whole(&self) -> DepthWindow {
        let (mut limits, mut step) = ((f64::INFINITY, f64::NEG_INFINITY), f64::INFINITY);
        for HungWell { logs, shift, .. } in &self.wells {
            let (top, base) = logs.depths.limits();
            limits = (limits.0.min(top - shift), limits.1.max(base - shift));
            step = step.min(logs.depths.usual_step());
        }
        DepthWindow::over(limits, step)
    }

    /// A well's tracks, and what to add to a depth on the panel's axis to get the well's own.
    pub fn well(&self, place: usize) -> Option<(&LogPlot, f64)> {
        self.wells.get(place).map(|well| (&well.logs, well.shift))
    }
}

impl HungWell {
    pub(crate) fn heading(&self) -> String {
        format!("{}{}", self.name, if self.unflattened { " (no top)" } else { "" })
    }

    /// The places in a window of each top that the next well has too. A name that a well repeats is
    /// joined only where the other repeats it as often: otherwise the match would be a guess.
    pub(crate) fn ties(&self, next: &Self, window: &DepthWindow) -> Vec<([f64; 2], Colour)> {
        let places = |well: &Self, name: &str| -> Vec<f64> {
            let named =
                well.logs.tops.iter().filter(|(top, _)| top.name.eq_ignore_ascii_case(name));
            named.map(|(top, _)| window.place(top.depth - well.shift)).collect()
        };
        let tie = |(top, colour): &(sondeo_model::plot::Top, Colour)| {
            let (own, other) = (places(self, &top.name), places(next, &top.name));
            let place = window.place(top.depth - self.shift);
            let turn =
                own.iter().position(|&own| own == place).filter(|_| own.len() == other.len())?;
            Some(([place, other[turn]], *colour))
        };
        self.logs.tops.iter().filter_map(tie).collect()
    }
}

/// Gives tops of one name one colour, and returns the names.
fn colour_tops(wells: &mut [HungWell]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (top, colour) in wells.iter_mut().flat_map(|well| &mut well.logs.tops) {
        let number = names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(&top.name))
            .unwrap_or_else(|| {
                names.push(top.name.clone());
                names.len() - 1
            });
        *colour = SERIES_COLOURS[number % SERIES_COLOURS.len()];
    }
    names
}

/// `None` where no well has the top.
fn flatten(wells: &mut [HungWell], name: &str) -> Option<()> {
    let depth_in = |well: &HungWell| {
        well.logs
            .tops
            .iter()
            .find(|(top, _)| top.name.eq_ignore_ascii_case(name))
            .map(|(top, _)| top.depth)
    };
    let depths: Vec<f64> = wells.iter().filter_map(depth_in).collect();
    let mean = (!depths.is_empty()).then(|| depths.iter().sum::<f64>() / depths.len() as f64)?;
    for well in wells {
        let depth = depth_in(well);
        (well.shift, well.unflattened) = (depth.unwrap_or(mean), depth.is_none());
    }
    Some(())
}

/// Lines that are compared across wells get one scale: that of most, or else one that spans them all.
fn share_scales(wells: &mut [HungWell], panel: &Correlation) {
    let mut open = Vec::new();
    for (well, (_, described)) in wells.iter_mut().zip(&panel.wells) {
        for (number, (track, described)) in
            well.logs.tracks.iter_mut().zip(&described.tracks).enumerate()
        {
            let lines = track.lines.iter_mut().zip(&described.lines).enumerate();
            for (place, (line, _)) in lines.filter(|(_, (line, described))| {
                // SP has no true zero, so each well keeps its own baseline.
                described.scale.is_none()
                    && line.samples.curve.has_readings()
                    && !line.samples.curve.unit.eq_ignore_ascii_case("mV")
            }) {
                let Scale { start, end, logarithmic, .. } = line.ruler.scale;
                open.push((
                    (number, place, line.samples.curve.unit.clone(), logarithmic, start < end),
                    &mut line.ruler,
                ));
            }
        }
    }
    open.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in open.chunk_by_mut(|a, b| a.0 == b.0) {
        let ends = || alike.iter().flat_map(|(_, ruler)| [ruler.scale.start, ruler.scale.end]);
        let (low, high) = (ends().fold(f64::NAN, f64::min), ends().fold(f64::NAN, f64::max));
        let mut scale = alike[0].1.scale;
        (scale.start, scale.end) = if scale.start < scale.end { (low, high) } else { (high, low) };
        let scales = || alike.iter().map(|(_, ruler)| ruler.scale);
        let scale = scales()
            .find(|own| 2 * scales().filter(|other| other == own).count() > alike.len())
            .unwrap_or(scale);
        for (_, ruler) in alike {
            **ruler = Ruler::new(scale).unwrap_or(**ruler);
        }
    }
}
