//! The histogram of one curve.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::plot::Figure;
use sondeo_model::{Result, Well, Zone};
use sondeo_plots::histogram_of;

use super::charts::{self, Chart, ChartAxis, ChartWells};
use super::stage::{Cursors, Plot, Stage};
use super::{Tab, View};
use crate::context::Context;
use crate::keys::{Action, Scope};
use crate::selection::curve_in;

#[derive(Default)]
pub(super) struct HistogramView {
    stage: Stage,
    axis: ChartAxis,
}

impl HistogramView {
    fn build(&mut self, cx: &mut Context) -> Result<Plot> {
        let (wells, open) = (ChartWells::gather(cx)?, cx.open_well()?);
        let usual = cx.aliases.find(open.well.curves(), "gamma-ray").or(open.well.curves().last());
        let name =
            self.axis.chosen.clone().or(usual.map(|curve| curve.name.clone())).unwrap_or_default();
        let (mut histogram, warnings) =
            histogram_of(&wells.sources(), &name, &wells.shading, &cx.aliases)?;
        cx.screen.notes.extend(warnings);
        self.axis.apply(&mut histogram.axis, cx);
        let first = histogram.sets.first().map(|(_, values)| values);
        self.axis.plotted =
            first.and_then(|first| curve_in(&open.well, &name, &first.unit, &cx.aliases));
        // In a stack, the polygon's samples would count twice.
        if let Some(first) = first.filter(|_| cx.selection.lasso.is_some() && !histogram.stacked) {
            let of_well = |(well, zones): &(Well, Vec<Zone>)| {
                let values = curve_in(well, &name, &first.unit, &cx.aliases)?;
                let lit = cx.selection.lit(well, zones, &cx.aliases)?;
                let rows = values.numbers()?.iter().zip(lit.numbers()?);
                Some(
                    rows.filter(|(_, lit)| **lit != 0.0)
                        .map(|(value, _)| *value)
                        .collect::<Vec<_>>(),
                )
            };
            let selected =
                first.with_numbers(wells.wells.iter().filter_map(of_well).flatten().collect());
            histogram.sets.push(("in the polygon".to_owned(), selected));
        }
        Plot::of(wells.title, &Figure::Histogram(histogram), cx)
    }
}

impl Chart for HistogramView {
    const SHADES_BY_CURVE: bool = false;

    fn axis(&mut self, _side: usize) -> &mut ChartAxis {
        &mut self.axis
    }
}

impl View for HistogramView {
    fn tab(&self) -> Tab {
        Tab::new("histogram", Action::ShowHistogram, Scope::Histogram)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let plot = self.build(cx);
        self.stage.set(plot);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        self.act_on_chart(action, cx)
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        let mut cursors = Cursors::default();
        cursors.marks.sample = self.axis.at_cursor(cx).map(|value| [value; 2]);
        self.stage.draw(frame, area, &cursors, cx);
    }

    fn cursor_label(&self, cx: &Context) -> Option<String> {
        charts::cursor_label(cx)
    }
}
