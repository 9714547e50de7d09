//! The crossplot, and the polygon that selects samples on it.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::plot::Figure;
use sondeo_model::{Aliases, Curve, Error, Family, Result, Well, standard_unit};
use sondeo_plots::crossplot_of;
use sondeo_sdk::{Operation, ParameterKind};

use super::charts::{self, Chart, ChartAxis, ChartWells};
use super::pen::{Pen, typed_polygon};
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Tab, View};
use crate::context::Context;
use crate::keys::{Action, Scope};
use crate::selection::{Lasso, curve_in};

#[derive(Default)]
pub(super) struct CrossplotView {
    stage: Stage,
    /// Across, and upwards.
    axes: [ChartAxis; 2],
    has_regression: bool,
    pen: Option<Pen>,
}

impl CrossplotView {
    fn build(&mut self, cx: &mut Context) -> Result<Plot> {
        self.axes.iter_mut().for_each(|axis| axis.plotted = None);
        let (wells, open) = (ChartWells::gather(cx)?, cx.open_well()?);
        let usual = usual_pair(&open.well, &cx.aliases)
            .ok_or_else(|| Error::new("The well has no two curves of numbers to crossplot."))?;
        let [x, y] =
            [0, 1].map(|side| self.axes[side].chosen.as_ref().unwrap_or(&usual[side].name).clone());
        let (mut crossplot, warnings) =
            crossplot_of(&wells.sources(), [&x, &y], &wells.shading, &cx.aliases)?;
        cx.screen.notes.extend(warnings);
        self.axes[0].apply(&mut crossplot.x, cx);
        self.axes[1].apply(&mut crossplot.y, cx);
        crossplot.regression = self.has_regression;
        if let Some(first) = crossplot.series.first() {
            self.axes[0].plotted = curve_in(&open.well, &x, &first.x.unit, &cx.aliases);
            self.axes[1].plotted = curve_in(&open.well, &y, &first.y.unit, &cx.aliases);
        }
        if let Some(lasso) = &cx.selection.lasso
            && self.lasso(lasso.corners.clone()).as_ref() == Some(lasso)
        {
            crossplot.polygon.clone_from(&lasso.corners);
        }
        Plot::of(wells.title, &Figure::Crossplot(crossplot), cx)
    }

    /// These corners on the present axes; `None` unless the current well is plotted.
    fn lasso(&self, corners: Vec<[f64; 2]>) -> Option<Lasso> {
        let [x, y] = self.axes.each_ref().map(|axis| {
            axis.plotted.as_ref().map(|curve| (curve.name.clone(), curve.unit.clone()))
        });
        let logarithmic = self.axes.each_ref().map(|axis| axis.is_logarithmic);
        Some(Lasso { curves: [x?, y?], logarithmic, corners })
    }

    fn close_polygon(&mut self, corners: Vec<[f64; 2]>, cx: &mut Context) {
        (self.pen, cx.selection.lasso) = (None, self.lasso(corners));
        // A job's new curves would become the usual pair, and take the polygon out of view.
        if !cx.jobs.running().is_empty() || !cx.jobs.unseen.is_empty() {
            for axis in &mut self.axes {
                axis.chosen = axis.plotted.as_ref().map(|curve| curve.name.clone());
            }
        }
        cx.invalidate();
        let [tracks, save] =
            [Action::ShowTracks, Action::SaveClass].map(|action| cx.keymap.key_of(action));
        cx.tell(format!(
            "Its samples are lit in the tracks ({tracks}); {save} saves them as a class curve"
        ));
    }
}

impl Chart for CrossplotView {
    const SHADES_BY_CURVE: bool = true;

    fn axis(&mut self, side: usize) -> &mut ChartAxis {
        &mut self.axes[side]
    }
}

impl View for CrossplotView {
    fn tab(&self) -> Tab {
        Tab::new("crossplot", Action::ShowCrossplot, Scope::Crossplot)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let plot = self.build(cx);
        self.stage.set(plot);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match (action, &mut self.pen) {
            (Action::Back, _) => self.leave(),
            (_, Some(pen)) => {
                if let Some(corners) = pen.act(action, &self.stage, cx)? {
                    self.close_polygon(corners, cx);
                }
            }
            (Action::DrawPolygon, _) => {
                let absent = || Error::new("the current well is not on this crossplot");
                self.pen = self.lasso(Vec::new()).map(|_| Some(Pen::new())).ok_or_else(absent)?;
            }
            (Action::SaveClass, _) => save_class(cx)?,
            (Action::ToggleRegression, _) => {
                self.has_regression ^= true;
                cx.invalidate();
            }
            _ => self.act_on_chart(action, cx)?,
        }
        Ok(())
    }

    fn click(&mut self, click: Click, _: &mut Context) {
        self.pen.iter_mut().for_each(|pen| pen.click(click, &self.stage));
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        let mut cursors = Cursors::default();
        cursors.marks.sample =
            self.axes[0].at_cursor(cx).zip(self.axes[1].at_cursor(cx)).map(Into::into);
        self.pen.iter().for_each(|pen| pen.mark(&mut cursors.marks, &self.stage));
        self.stage.draw(frame, area, &cursors, cx);
    }

    fn cursor_label(&self, cx: &Context) -> Option<String> {
        charts::cursor_label(cx)
    }

    fn mode(&self) -> Option<Scope> {
        self.pen.as_ref().map(|_| Scope::Polygon)
    }

    fn leave(&mut self) {
        self.pen = None;
    }
}

/// Opens whichever operation takes a polygon and two curves, with the selection's filled in.
/// Fails if there is no polygon, or no such operation.
pub(super) fn save_class(cx: &mut Context) -> Result<()> {
    let Lasso { curves, logarithmic, corners } = cx.selection.lasso.as_ref().ok_or_else(|| {
        let key = cx.keymap.key_of(Action::DrawPolygon);
        Error::new("there is no polygon").remedy(format!("draw one on the crossplot with {key}"))
    })?;
    let axes =
        [["none", "y"], ["x", "both"]][usize::from(logarithmic[0])][usize::from(logarithmic[1])];
    let curves = curves.iter().map(|(name, unit)| match standard_unit(unit) {
        Some("") => name.clone(),
        _ => format!("{name}:{unit}"),
    });
    let filled = |(name, operation): &(String, Operation)| {
        let of_kind = |kind| {
            let parameters =
                operation.parameters.iter().filter(move |parameter| parameter.kind == kind);
            parameters.map(|parameter| parameter.name.clone())
        };
        of_kind(ParameterKind::Curve).next()?;
        let polygon = (of_kind(ParameterKind::Polygon).next()?, typed_polygon(corners));
        let fields = of_kind(ParameterKind::Curve).zip(curves.clone());
        Some((name.clone(), fields.chain([polygon, ("log".to_owned(), axes.to_owned())]).collect()))
    };
    let (name, fields) = (cx.catalogue.operations.iter().find_map(filled))
        .ok_or_else(|| Error::new("no plugin that is loaded takes a polygon"))?;
    cx.open_form(name, fields);
    Ok(())
}

/// The newest predicted log against its measurement, or density against neutron, or the last two curves.
fn usual_pair<'a>(well: &'a Well, aliases: &Aliases) -> Option<[&'a Curve; 2]> {
    let find = |name: &str| aliases.find(well.curves(), name);
    let measured = |family: &Family| find(family.name);
    let newest_first = || {
        well.curves().iter().rev().filter(|curve| curve.numbers().is_some() && curve.has_readings())
    };
    (newest_first().filter(|curve| curve.is_stand_in()))
        .find_map(|curve| Some([measured(aliases.family_of(curve)?)?, curve]))
        .or_else(|| Some([find("neutron")?, find("density")?]))
        .or_else(|| Some([newest_first().nth(1)?, newest_first().next()?]))
}
