//! Wells side by side, prepared for drawing.

use sondeo_model::plot::{Colour, Correlation, Scale};
use sondeo_model::{Aliases, Error, Result, Zone};

use crate::conventions::SERIES_COLOURS;
use crate::scale::Ruler;
use crate::{DepthWindow, LogPlot};

/// Several wells' tracks on one axis.
pub struct CorrelationPlot {
    /// The wells, of which there is at least one.
    pub(crate) wells: Vec<PanelWell>,
    pub(crate) depth_label: (String, String),
    /// The distance from each well to the next, or empty if they are unknown.
    pub(crate) distances: Vec<f64>,
}

pub(crate) struct PanelWell {
    pub(crate) name: String,
    pub(crate) logs: LogPlot,
    /// The datum: adding it to a depth on the panel's axis gives the depth in the well.
    pub(crate) shift: f64,
    /// Whether it lacks the top that the others are flattened on.
    pub(crate) unflattened: bool,
}

impl CorrelationPlot {
    /// Prepares the panel. A well that lacks the flattening top hangs from that top's mean depth in
    /// the others, and is labelled so. Fails if there is no well, or no well has that top.
    pub fn new(panel: &Correlation, aliases: &Aliases) -> Result<Self> {
        let hung = |(name, tracks): &(String, _)| {
            Ok(PanelWell {
                name: name.clone(),
                logs: LogPlot::new(tracks, aliases)?,
                shift: 0.0,
                unflattened: false,
            })
        };
        let mut wells: Vec<PanelWell> = panel.wells.iter().map(hung).collect::<Result<_>>()?;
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

    /// Returns the fraction of the spare width that each gap between these wells gets.
    pub(crate) fn gap_shares(&self, wells: std::ops::Range<usize>) -> Vec<f64> {
        let gaps = wells.start..wells.end.saturating_sub(1).max(wells.start);
        let distances = self.distances.get(gaps.clone()).unwrap_or_default();
        match distances.iter().sum::<f64>() {
            total if total > 0.0 => distances.iter().map(|distance| distance / total).collect(),
            _ => vec![1.0 / gaps.len() as f64; gaps.len()],
        }
    }

    /// Returns a window on every depth of every well, on the panel's axis.
    pub fn whole(&self) -> DepthWindow {
        let (mut limits, mut step) = ((f64::INFINITY, f64::NEG_INFINITY), f64::INFINITY);
        for PanelWell { logs, shift, .. } in &self.wells {
            let (top, base) = logs.depths.limits();
            limits = (limits.0.min(top - shift), limits.1.max(base - shift));
            step = step.min(logs.depths.median_step());
        }
        DepthWindow::over(limits, step)
    }

    /// Returns a well's tracks, and the shift from the panel's axis to that well's depths.
    pub fn well(&self, well_index: usize) -> Option<(&LogPlot, f64)> {
        self.wells.get(well_index).map(|well| (&well.logs, well.shift))
    }
}

impl PanelWell {
    pub(crate) fn heading(&self) -> String {
        format!("{}{}", self.name, if self.unflattened { " (no top)" } else { "" })
    }

    /// Returns each correlation line to the next well, as fractions of the window's height. A
    /// repeated top is joined only if both wells repeat it equally often, as otherwise the match is
    /// a guess.
    pub(crate) fn ties(&self, next: &Self, window: &DepthWindow) -> Vec<([f64; 2], Colour)> {
        let fractions = |well: &Self, name: &str| -> Vec<f64> {
            let named =
                well.logs.tops.iter().filter(|(top, _)| top.name.eq_ignore_ascii_case(name));
            named.map(|(top, _)| window.fraction_of(top.depth - well.shift)).collect()
        };
        let tie = |(top, colour): &(sondeo_model::plot::Top, Colour)| {
            let (here, other) = (fractions(self, &top.name), fractions(next, &top.name));
            let fraction = window.fraction_of(top.depth - self.shift);
            let occurrence =
                here.iter().position(|&at| at == fraction).filter(|_| here.len() == other.len())?;
            Some(([fraction, other[occurrence]], *colour))
        };
        self.logs.tops.iter().filter_map(tie).collect()
    }
}

/// Gives tops of one name one colour, and returns the names.
fn colour_tops(wells: &mut [PanelWell]) -> Vec<String> {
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

/// Hangs the wells from a top. Returns `None` if no well has it.
fn flatten(wells: &mut [PanelWell], name: &str) -> Option<()> {
    let depth_in = |well: &PanelWell| {
        let tops = || well.logs.tops.iter().map(|(top, _)| top);
        let exact = tops().find(|top| top.name.eq_ignore_ascii_case(name));
        exact.or_else(|| tops().find(|top| Zone::names_agree(&top.name, name))).map(|top| top.depth)
    };
    let depths: Vec<f64> = wells.iter().filter_map(depth_in).collect();
    let mean = (!depths.is_empty()).then(|| depths.iter().sum::<f64>() / depths.len() as f64)?;
    for well in wells {
        let depth = depth_in(well);
        (well.shift, well.unflattened) = (depth.unwrap_or(mean), depth.is_none());
    }
    Some(())
}

/// Gives matching lines of all wells one scale: the majority's, or else one that spans them all.
fn share_scales(wells: &mut [PanelWell], panel: &Correlation) {
    let mut automatic = Vec::new();
    for (well, (_, described)) in wells.iter_mut().zip(&panel.wells) {
        for (number, (track, described)) in
            well.logs.tracks.iter_mut().zip(&described.tracks).enumerate()
        {
            let lines = track.lines.iter_mut().zip(&described.lines).enumerate();
            for (line_index, (line, _)) in lines.filter(|(_, (line, described))| {
                // SP has no true zero, so each well keeps its baseline.
                described.scale.is_none()
                    && line.samples.curve.has_readings()
                    && !line.samples.curve.unit.eq_ignore_ascii_case("mV")
            }) {
                let Scale { start, end, logarithmic, .. } = line.ruler.scale;
                automatic.push((
                    (number, line_index, line.samples.curve.unit.clone(), logarithmic, start < end),
                    &mut line.ruler,
                ));
            }
        }
    }
    automatic.sort_by(|a, b| a.0.cmp(&b.0));
    for group in automatic.chunk_by_mut(|a, b| a.0 == b.0) {
        let ends = || group.iter().flat_map(|(_, ruler)| [ruler.scale.start, ruler.scale.end]);
        let (low, high) = (ends().fold(f64::NAN, f64::min), ends().fold(f64::NAN, f64::max));
        let mut scale = group[0].1.scale;
        (scale.start, scale.end) = if scale.start < scale.end { (low, high) } else { (high, low) };
        let scales = || group.iter().map(|(_, ruler)| ruler.scale);
        let scale = scales()
            .find(|candidate| 2 * scales().filter(|other| other == candidate).count() > group.len())
            .unwrap_or(scale);
        for (_, ruler) in group {
            **ruler = Ruler::new(scale).unwrap_or(**ruler);
        }
    }
}
