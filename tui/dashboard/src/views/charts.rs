//! What the crossplot and the histogram share: their wells, their axes and their cursor.

use sondeo_model::plot::{Axis, Scale};
use sondeo_model::{Curve, Result, Well, Zone};
use sondeo_plots::{Shading, Source};

use super::View;
use super::stage::value_at;
use crate::context::Context;
use crate::keys::Action;
use crate::overlays::Prompt;

const MOST_WELLS: usize = 100;
/// How many samples a page key moves the cursor.
const SAMPLES_A_PAGE: usize = 50;
/// Typed for a range, it fits the data.
const AUTO: &str = "auto";

/// One axis of a chart: what the user chose for it, and what is on it.
#[derive(Default)]
pub(super) struct ChartAxis {
    /// The name of the chosen curve.
    pub(super) chosen: Option<String>,
    chosen_logarithmic: Option<bool>,
    /// As typed: `START..END`.
    chosen_ends: Option<String>,
    pub(super) is_logarithmic: bool,
    /// The current well's curve that is plotted, in the plot's unit.
    pub(super) plotted: Option<Curve>,
}

impl ChartAxis {
    /// Imposes the user's choices on a plot's axis.
    pub(super) fn apply(&mut self, axis: &mut Axis, cx: &mut Context) {
        if let Some(logarithmic) = self.chosen_logarithmic {
            (axis.logarithmic, axis.scale) = (logarithmic, None);
        }
        self.is_logarithmic = axis.logarithmic;
        match self.chosen_ends.as_ref().map(|ends| Scale::parse(ends, axis.logarithmic)) {
            Some(Ok(scale)) => axis.scale = Some(scale),
            Some(Err(error)) => cx.screen.notes.push(error.on_one_line()),
            None => {}
        }
    }

    /// The plotted value under the shared cursor.
    pub(super) fn at_cursor(&self, cx: &Context) -> Option<f64> {
        value_at(self.plotted.as_ref()?, cx.cursor.row?)
    }
}

/// A view with axes that the user chooses.
pub(super) trait Chart: View + Sized {
    /// Whether its samples can be coloured by a curve.
    const SHADES_BY_CURVE: bool;

    /// 0 is the one across, and 1 the one upwards.
    fn axis(&mut self, side: usize) -> &mut ChartAxis;

    /// Takes the actions that all charts have.
    fn act_on_chart(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        let side =
            usize::from(matches!(action, Action::ChooseY | Action::ToggleLogY | Action::RangeY));
        match action {
            Action::ChooseX | Action::ChooseY => {
                let title = ["Curve across", "Curve upwards"][side];
                cx.choose_curve(title, move |chart: &mut Self, _: &mut Context, name| {
                    *chart.axis(side) = ChartAxis { chosen: Some(name), ..ChartAxis::default() };
                    Ok(())
                })?;
            }
            Action::RangeX | Action::RangeY => {
                let prompt = Prompt::new("Range, start..end (auto to fit the data)");
                let set = move |chart: &mut Self, _: &mut Context, ends: String| {
                    let ends = Some(ends).filter(|ends| ends != AUTO);
                    ends.iter().try_for_each(|ends| Scale::parse(ends, false).map(drop))?;
                    chart.axis(side).chosen_ends = ends;
                    Ok(())
                };
                cx.ask(prompt.offering(vec![AUTO.to_owned()]), set);
            }
            Action::ToggleLogX | Action::ToggleLogY => {
                let (has_plot, axis) = (self.stage().plot().is_ok(), self.axis(side));
                axis.chosen_logarithmic = has_plot.then_some(!axis.is_logarithmic);
                cx.invalidate();
            }
            Action::ToggleWells => {
                cx.grouping.several_wells ^= true;
                cx.invalidate();
            }
            Action::ChooseShading => ask_for_shading(Self::SHADES_BY_CURVE, cx)?,
            _ => {
                if let Some((row, open)) = cx.cursor.row.zip(cx.library.current_open()) {
                    cx.put_cursor_on(action.moved(row, open.well.rows(), SAMPLES_A_PAGE));
                }
            }
        }
        Ok(())
    }
}

/// The wells of a chart, cut to the selected zone. The current one is first: its units are the plot's.
pub(super) struct ChartWells {
    pub(super) title: String,
    pub(super) wells: Vec<(Well, Vec<Zone>)>,
    pub(super) shading: Shading,
}

impl ChartWells {
    /// Fails until they have been read.
    pub(super) fn gather(cx: &mut Context) -> Result<Self> {
        cx.open_well()?;
        let (current, several) = (cx.library.selected(), cx.grouping.several_wells);
        let mut indices = if several { cx.several_wells(MOST_WELLS)? } else { vec![current] };
        indices.sort_by_key(|&index| index != current);
        let cut = |index: usize| {
            let entry = &cx.library.entries[index];
            let zones = cx.library.zones(entry);
            entry.open.as_ref().map(|open| (cx.selection.zoned(&open.well, &zones), zones))
        };
        let wells: Vec<_> = indices.into_iter().filter_map(cut).collect();
        let mut title = match &wells[..] {
            [(only, _)] => only.name.clone(),
            _ => format!("{} wells", wells.len()),
        };
        title.extend(cx.selection.zone.iter().flat_map(|zone| [", ", zone.as_str()]));
        let usual = if several { Shading::Well } else { Shading::Density };
        Ok(Self { title, wells, shading: cx.grouping.shading.clone().unwrap_or(usual) })
    }

    pub(super) fn sources(&self) -> Vec<Source<'_>> {
        self.wells.iter().map(|(well, zones)| Source { well, zones }).collect()
    }
}

/// The shared cursor's depth, as in `DEPT 1002.00 m`.
pub(super) fn cursor_label(cx: &Context) -> Option<String> {
    let (open, depth) = (cx.library.current_open()?, cx.depth_of_row()?);
    Some(format!("{} {depth:.2} {}", open.well.index().name, open.well.index().unit))
}

fn ask_for_shading(by_curve: bool, cx: &mut Context) -> Result<()> {
    let open = cx.open_well()?;
    let kinds = [("density", Shading::Density), ("well", Shading::Well), ("zone", Shading::Zone)];
    let curves = open.well.curves().iter().filter(|_| by_curve);
    let curves = curves.map(|curve| (curve.name.as_str(), Shading::Curve(curve.name.clone())));
    let choices = kinds.into_iter().chain(curves).map(|(name, shading)| (name.to_owned(), shading));
    cx.choose("Colour by", choices, |(): &mut (), cx: &mut Context, shading| {
        cx.grouping.shading = Some(shading);
        Ok(())
    });
    Ok(())
}
