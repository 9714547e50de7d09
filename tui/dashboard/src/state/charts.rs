//! The crossplot and the histogram, and the polygon that selects samples.

use sondeo_model::plot::{Axis, Figure, Scale};
use sondeo_model::{Aliases, Curve, Error, Family, Result, Well, Zone};
use sondeo_plots::{Prepared, Shading, Source, crossplot_of, histogram_of};

use super::{Dashboard, Mode, View};
use crate::keys::Action;
use crate::overlays::{Choice, Question};
use crate::selection::{Lasso, curve_in};
use crate::stage::Stage;

const MOST_PLOTTED: usize = 100;
/// How many cells the pen crosses in a long step.
const LONG_STEP_CELLS: f64 = 6.0;
/// The histogram's axis, after the crossplot's two.
const HISTOGRAM: usize = 2;

/// What the user chose for one axis.
#[derive(Default, Clone)]
struct AxisChoice {
    curve: Option<String>,
    logarithmic: Option<bool>,
    ends: Option<String>,
}

#[derive(Default)]
pub(super) struct Charts {
    axes: [AxisChoice; 3],
    shading: Option<Shading>,
    regression: bool,
    several_wells: bool,
}

impl AxisChoice {
    fn apply(&self, axis: &mut Axis, notes: &mut Vec<String>) {
        if let Some(logarithmic) = self.logarithmic {
            (axis.logarithmic, axis.scale) = (logarithmic, None);
        }
        match self.ends.as_ref().map(|ends| Scale::parse(ends, axis.logarithmic)) {
            Some(Ok(scale)) => axis.scale = Some(scale),
            Some(Err(error)) => notes.push(error.on_one_line()),
            None => {}
        }
    }
}

type ZonedWell = (Well, Vec<Zone>);

impl Dashboard {
    /// The wells to plot, cut to the selected zone. The current one is first: its units are the plot's.
    fn plotted_wells(&mut self) -> Result<(String, Vec<ZonedWell>)> {
        self.open_well()?;
        let current = self.library.selected();
        let mut places = if self.charts.several_wells {
            self.several_wells(MOST_PLOTTED)?
        } else {
            vec![current]
        };
        places.sort_by_key(|&place| place != current);
        let entries = places.iter().map(|&place| &self.library.entries[place]);
        let cut = |entry| {
            let zones = self.library.zones(entry);
            entry.open.as_ref().map(|open| (self.selection.zoned(&open.well, &zones), zones))
        };
        let wells: Vec<_> = entries.filter_map(cut).collect();
        let subject = if wells.len() == 1 {
            wells[0].0.name.clone()
        } else {
            format!("{} wells", wells.len())
        };
        Ok((
            self.selection.zone.iter().fold(subject, |subject, zone| format!("{subject}, {zone}")),
            wells,
        ))
    }

    fn shading(&self) -> Shading {
        self.charts.shading.clone().unwrap_or(if self.charts.several_wells {
            Shading::Well
        } else {
            Shading::Density
        })
    }

    /// The current well's curves that are on the axes, in the plot's units.
    fn axis_curves(&self, well: &Well, plotted: &[(&String, &Curve)]) -> Vec<Curve> {
        plotted
            .iter()
            .map_while(|&(name, curve)| {
                curve_in(well, &(name.clone(), curve.unit.clone()), &self.aliases)
            })
            .collect()
    }

    pub(super) fn crossplot_stage(&mut self) -> Result<Stage> {
        let ((title, wells), open) = (self.plotted_wells()?, self.open_well()?);
        let usual = usual_pair(&open.well, &self.aliases)
            .ok_or_else(|| Error::new("The well has no two curves of numbers to crossplot."))?;
        let [x, y] = [0, 1].map(|axis| {
            self.charts.axes[axis].curve.clone().unwrap_or_else(|| usual[axis].name.clone())
        });
        let (mut crossplot, warnings) =
            crossplot_of(&sources(&wells), [&x, &y], &self.shading(), &self.aliases)?;
        self.staging.notes.extend(warnings);
        self.charts.axes[0].apply(&mut crossplot.x, &mut self.staging.notes);
        self.charts.axes[1].apply(&mut crossplot.y, &mut self.staging.notes);
        crossplot.regression = self.charts.regression;
        let logarithmic = [crossplot.x.logarithmic, crossplot.y.logarithmic];
        let axes = crossplot
            .series
            .first()
            .map(|first| self.axis_curves(&open.well, &[(&x, &first.x), (&y, &first.y)]))
            .unwrap_or_default();
        if let Some(lasso) = self.selection.lasso.as_ref().filter(|lasso| {
            lasso.logarithmic == logarithmic
                && Some(&lasso.curves) == names_and_units(&axes).as_ref()
        }) {
            crossplot.polygon.clone_from(&lasso.corners);
        }
        let axes = if axes.len() == 2 { axes } else { Vec::new() };
        Ok(Stage { axes, logarithmic, ..self.stage_of(title, &Figure::Crossplot(crossplot))? })
    }

    pub(super) fn histogram_stage(&mut self) -> Result<Stage> {
        let ((title, wells), open) = (self.plotted_wells()?, self.open_well()?);
        let usual = || {
            self.aliases
                .find(open.well.curves(), "gamma-ray")
                .or(open.well.curves().last())
                .map(|curve| curve.name.clone())
        };
        let name = self.charts.axes[HISTOGRAM].curve.clone().or_else(usual).unwrap_or_default();
        let (mut histogram, warnings) =
            histogram_of(&sources(&wells), &name, &self.shading(), &self.aliases)?;
        self.staging.notes.extend(warnings);
        self.charts.axes[HISTOGRAM].apply(&mut histogram.axis, &mut self.staging.notes);
        let axes = histogram
            .sets
            .first()
            .map(|(_, values)| self.axis_curves(&open.well, &[(&name, values)]))
            .unwrap_or_default();
        if let Some((_, first)) = histogram.sets.first().filter(|_| self.selection.lasso.is_some())
        {
            let mut selected = Vec::new();
            for (well, zones) in &wells {
                let curves = curve_in(well, &(name.clone(), first.unit.clone()), &self.aliases)
                    .zip(self.selection.lit(well, zones, &self.aliases));
                let Some((values, lit)) =
                    curves.as_ref().and_then(|(values, lit)| values.numbers().zip(lit.numbers()))
                else {
                    continue;
                };
                selected.extend(
                    values.iter().zip(lit).filter(|(_, lit)| **lit != 0.0).map(|(value, _)| *value),
                );
            }
            // In a pile, these samples would count twice.
            if !histogram.stacked {
                histogram.sets.push(("in the polygon".to_owned(), first.with_numbers(selected)));
            }
        }
        Ok(Stage {
            axes,
            logarithmic: [histogram.axis.logarithmic, false],
            ..self.stage_of(title, &Figure::Histogram(histogram))?
        })
    }

    pub(super) fn act_on_chart(&mut self, action: Action) -> Result<()> {
        let side =
            usize::from(matches!(action, Action::ChooseY | Action::ToggleLogY | Action::RangeY));
        let axis = if self.view == View::Histogram { HISTOGRAM } else { side };
        match action {
            Action::ChooseX | Action::ChooseY => self
                .ask_for_curve(["Curve across", "Curve upwards"][side], &Question::AxisCurve(axis)),
            Action::RangeX | Action::RangeY => self.ask(
                "Range, start..end (auto to fit the data)",
                Question::AxisEnds(axis),
                "",
                vec!["auto".to_owned()],
            ),
            Action::ChooseShading => {
                let open = self.open_well()?;
                let kinds = [
                    ("density", Shading::Density),
                    ("well", Shading::Well),
                    ("zone", Shading::Zone),
                ]
                .map(|(name, kind)| (name.to_owned(), kind));
                let curves = open
                    .well
                    .curves()
                    .iter()
                    .filter(|_| axis != HISTOGRAM)
                    .map(|curve| (curve.name.clone(), Shading::Curve(curve.name.clone())));
                self.offer_choices(
                    "Colour by",
                    kinds
                        .into_iter()
                        .chain(curves)
                        .map(|(name, shading)| (name, Choice::Shading(shading))),
                );
            }
            Action::DrawPolygon => {
                self.staging
                    .stage()
                    .filter(|stage| stage.axes.len() == 2)
                    .ok_or_else(|| Error::new("the current well is not on this crossplot"))?;
                self.mode = Some(Mode::Polygon { pen: [0.5; 2], corners: Vec::new() });
            }
            _ => {
                match action {
                    Action::ToggleWells => self.charts.several_wells ^= true,
                    Action::ToggleRegression => self.charts.regression ^= true,
                    _ => {
                        self.charts.axes[axis].logarithmic =
                            self.staging.stage().map(|stage| !stage.logarithmic[side])
                    }
                }
                self.staging.invalidate();
            }
        }
        Ok(())
    }

    pub(super) fn set_axis_curve(&mut self, axis: usize, name: String) {
        self.charts.axes[axis] = AxisChoice { curve: Some(name), ..AxisChoice::default() };
        self.staging.invalidate();
    }

    pub(super) fn set_axis_ends(&mut self, axis: usize, ends: String) -> Result<()> {
        self.charts.axes[axis].ends =
            if ends == "auto" { None } else { Scale::parse(&ends, false).map(|_| Some(ends))? };
        self.staging.invalidate();
        Ok(())
    }

    pub(super) fn set_shading(&mut self, shading: Shading) {
        self.charts.shading = Some(shading);
        self.staging.invalidate();
    }

    pub(super) fn draw_polygon(&mut self, action: Action) -> Result<()> {
        let (Some(Mode::Polygon { pen, corners }), Some(stage)) =
            (&mut self.mode, self.staging.stage())
        else {
            return Ok(());
        };
        let Prepared::Scatter(scatter) = &stage.prepared else { return Ok(()) };
        let step = match action {
            Action::Left => [-1.0, 0.0],
            Action::Right => [1.0, 0.0],
            Action::Down => [0.0, -0.5],
            Action::Up => [0.0, 0.5],
            Action::PenLeft => [-LONG_STEP_CELLS, 0.0],
            Action::PenRight => [LONG_STEP_CELLS, 0.0],
            Action::PenDown | Action::PageDown => [0.0, -LONG_STEP_CELLS / 2.0],
            Action::PenUp | Action::PageUp => [0.0, LONG_STEP_CELLS / 2.0],
            _ => [0.0; 2],
        };
        let cells = [stage.body.width, stage.body.height].map(|cells| f64::from(cells.max(1)));
        *pen = [0, 1].map(|axis| (pen[axis] + step[axis] / cells[axis]).clamp(0.0, 1.0));
        // Short numbers keep the command that saves the polygon readable, and the same as what is lit.
        let corner =
            scatter.value_at(*pen).map(|value| format!("{value:.4e}").parse().unwrap_or(value));
        if matches!(action, Action::AddCorner | Action::Confirm) && corners.last() != Some(&corner)
        {
            corners.push(corner);
        }
        match action {
            Action::RemoveCorner => drop(corners.pop()),
            Action::Confirm if corners.len() < 3 => {
                return Err(Error::new("a polygon needs three corners"));
            }
            Action::Confirm if self.view == View::Result => {
                let corners = std::mem::take(corners);
                self.mode = None;
                self.finish_class(&corners)?;
            }
            Action::Confirm => {
                let (corners, logarithmic) = (std::mem::take(corners), stage.logarithmic);
                self.selection.lasso = names_and_units(&stage.axes).map(|curves| Lasso {
                    curves,
                    logarithmic,
                    corners,
                });
                self.mode = None;
                self.staging.invalidate();
                let [tracks, save] = [Action::ShowTracks, Action::SaveClass]
                    .map(|action| self.keymap.key_of(action));
                self.tell(format!("Its samples are lit in the tracks ({tracks}); {save} saves them as a class curve"));
            }
            _ => {}
        }
        Ok(())
    }
}

fn sources(wells: &[(Well, Vec<Zone>)]) -> Vec<Source<'_>> {
    wells.iter().map(|(well, zones)| Source { well, zones }).collect()
}

fn names_and_units(axes: &[Curve]) -> Option<[(String, String); 2]> {
    <&[Curve; 2]>::try_from(axes)
        .ok()
        .map(|axes| axes.each_ref().map(|curve| (curve.name.clone(), curve.unit.clone())))
}

/// The newest prediction against its measurement, or density against neutron, or the last two curves.
fn usual_pair<'a>(well: &'a Well, aliases: &Aliases) -> Option<[&'a Curve; 2]> {
    let measured = |family: &Family| aliases.find(well.curves(), family.name);
    let newest_first = || {
        well.curves().iter().rev().filter(|curve| curve.numbers().is_some() && curve.has_readings())
    };
    let checked = newest_first()
        .filter(|curve| curve.is_predicted())
        .find_map(|curve| Some([measured(aliases.family_of(curve)?)?, curve]));
    checked
        .or_else(|| {
            Some([aliases.find(well.curves(), "neutron")?, aliases.find(well.curves(), "density")?])
        })
        .or_else(|| Some([newest_first().nth(1)?, newest_first().next()?]))
}
