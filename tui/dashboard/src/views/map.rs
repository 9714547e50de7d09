//! The map view, and the polygons that are drawn on it.

mod files;
mod viewport;

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_engine::Content;
use sondeo_engine::map::Basemap;
use sondeo_engine::seismic::Site;
use sondeo_model::map::Line;
use sondeo_model::plot::{Colour, Path};
use sondeo_model::{Error, Polygon, Result, printable};
use sondeo_plots::SectionPlot;
use sondeo_sdk::{Kind, Operation};

use self::viewport::Viewport;
use super::pen::require_three;
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Follows, Tab, View};
use crate::context::{Context, News, Subject};
use crate::keys::{Action, Scope};
use crate::overlays::Prompt;
use crate::paths::typed;

/// The cursor is on a well within so many cells of it.
const REACH_CELLS: f64 = 2.0;

#[derive(Default)]
pub(super) struct MapView {
    stage: Stage,
    map: Basemap,
    viewport: Viewport,
    /// The corners so far, while a polygon is being drawn or named.
    corners: Option<Vec<[f64; 2]>>,
    /// Whether the files at hand have been asked for.
    is_furnished: bool,
}

impl MapView {
    fn build(&mut self, cx: &mut Context) -> Result<Plot> {
        if !std::mem::replace(&mut self.is_furnished, true) {
            files::furnish(cx)?;
        }
        self.map.sites = cx.library.sites();
        cx.screen.notes.extend(self.map.doubt());
        let bounds = self.map.bounds().ok_or_else(|| {
            Error::new(
                "Nothing here has a position. Give the wells a table of heads, or open a grid",
            )
        })?;
        let whole = sondeo_model::map::framing(bounds, viewport::NODES_ACROSS);
        let mut section = self.map.section(self.viewport.frame(whole, cx.screen.view_area));
        if let Some(corners) = &self.corners {
            let run = corners.iter().copied().chain(self.viewport.cursor()).collect();
            section.paths.push(Path::new("", vec![run], Colour::Red));
        }
        Ok(Plot::section(self.map.title(), SectionPlot::new(&section)?))
    }

    /// The well whose head or bore is nearest to the cursor, if that is on it.
    fn well_at_cursor(&self, cx: &Context) -> Option<&Site> {
        let [x, y] = self.viewport.cursor()?;
        let distance = |site: &Site| {
            let points = site.path.iter().chain([&site.position]);
            points.map(|at| (at[0] - x).hypot(at[1] - y)).fold(f64::INFINITY, f64::min)
        };
        let nearest = self.map.sites.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest
            .filter(|site| distance(site) <= REACH_CELLS * self.viewport.cell(cx.screen.plot_area))
    }

    /// The cursor's coordinates, its bin and its well, in words.
    fn cursor_words(&self, cx: &Context) -> Option<String> {
        let at @ [x, y] = self.viewport.cursor()?;
        let mut surveys = self.map.surveys.iter().map(|(_, survey)| survey);
        let mut words = vec![format!("x {x:.0} y {y:.0}")];
        words.extend(
            surveys
                .find_map(|survey| Some(survey.name_of(survey.nearest(survey.numbers_at(at)?)?))),
        );
        words.extend(self.well_at_cursor(cx).map(|site| printable(&site.name).into_owned()));
        Some(words.join("  "))
    }

    /// The names of the sets of lines on the map: all, or those of polygons.
    fn set_names(&self, with_faults: bool) -> Vec<String> {
        let sets = self.map.lines.iter().filter(|set| with_faults || !set.are_faults);
        sets.map(|set| set.name.clone()).collect()
    }

    /// Adds the polygon in hand to the set of this name, which may be new.
    fn save_polygon(&mut self, cx: &mut Context, set_name: String) -> Result<()> {
        if self.map.lines.iter().any(|set| set.name == set_name && set.are_faults) {
            return Err(
                Error::new(format!("{set_name} holds faults")).remedy("choose another name")
            );
        }
        let parts: Vec<_> = self.corners.iter().cloned().collect();
        let add = |lines: &mut Vec<Line>| {
            let mut names = (1..).map(|number| format!("{set_name} {number}"));
            let name = names.find(|name| lines.iter().all(|line| line.name != *name));
            lines.push(Line::new(name.unwrap_or_default(), parts));
        };
        self.change_polygons(&set_name, add, cx).map(|()| self.corners = None)
    }

    /// Changes the set of this name as the project now has it, whoever changed it last.
    fn change_polygons(
        &mut self,
        set_name: &str,
        change: impl FnOnce(&mut Vec<Line>),
        cx: &mut Context,
    ) -> Result<()> {
        let turn = cx.project.take_turn()?;
        // This also brings back a set that is hidden, which must not lose the polygons that it has.
        self.follow_polygons(&turn.history(), cx)?;
        let old = self.map.lines.iter().find(|set| set.name == set_name);
        let mut lines = old.map(|set| set.lines.clone()).unwrap_or_default();
        change(&mut lines);
        let table = Line::polygon_table(&lines, &self.map.unit_for(set_name))?;
        let file = turn.record_polygons(&table, set_name)?;
        cx.tell(format!("Saved {}", typed(file)));
        cx.read_history()
    }

    /// Of several polygons that hold the cursor, the last drawn goes.
    fn remove_polygon(&mut self, cx: &mut Context) -> Result<()> {
        let holds_cursor = |line: &Line| {
            let rings = line.parts.iter().map(|ring| Polygon::new(ring, [false; 2]));
            self.viewport
                .cursor()
                .is_some_and(|at| rings.filter(|ring| ring.contains(at)).count() % 2 == 1)
        };
        let mut sets = self.map.lines.iter().rev().filter(|set| !set.are_faults);
        let (set, index) = (sets
            .find_map(|set| Some((set, set.lines.iter().rposition(holds_cursor)?))))
        .ok_or_else(|| Error::new("the cursor is in no polygon"))?;
        let (set_name, removed) = (set.name.clone(), set.lines[index].clone());
        let remove = |lines: &mut Vec<Line>| {
            let found = lines.iter().rposition(|line| line.parts == removed.parts);
            found.into_iter().for_each(|index| drop(lines.remove(index)));
        };
        self.change_polygons(&set_name, remove, cx)
    }
}

impl View for MapView {
    fn tab(&self) -> Tab {
        Tab::new("map", Action::ShowMap, Scope::Map).following(Follows::AllWells)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let plot = self.build(cx);
        self.stage.set(plot);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        let moved = self.viewport.navigate(action, cx.screen.plot_area);
        // A cursor that stays in view is drawn over the same plot, unless a polygon follows it.
        if moved != Some(false) || self.corners.is_some() {
            cx.invalidate();
        }
        let cursor =
            self.viewport.cursor().map(|at| at.map(|value| (100.0 * value).round() / 100.0));
        let well = self.well_at_cursor(cx).and_then(|site| cx.library.well_at(site));
        match (action, &mut self.corners) {
            (Action::DrawPolygon, corners) => *corners = cursor.map(|_| Vec::new()),
            (Action::Back, corners) => *corners = None,
            (Action::RemoveCorner, Some(corners)) => drop(corners.pop()),
            (Action::AddCorner | Action::Confirm, Some(corners)) => {
                corners.extend(cursor.filter(|at| corners.last() != Some(at)));
                if action == Action::Confirm {
                    require_three(corners)?;
                    let prompt = Prompt::new("Add it to the polygons of a horizon, new or old");
                    cx.ask(prompt.offering(self.set_names(false)), Self::save_polygon);
                }
            }
            (Action::RemovePolygon, _) => self.remove_polygon(cx)?,
            (Action::Mark, _) => cx.library.toggle_mark(),
            (Action::OpenGrid, _) => {
                let files = files::on_offer(
                    &[Kind::Grid, Kind::Horizon],
                    &[Content::Points, Content::Horizon],
                    cx,
                )?;
                let open = |(): &mut (), cx: &mut Context, path: String| {
                    files::load(path.into(), Some(Content::Points), cx)
                };
                cx.ask(Prompt::new("Show a grid, a horizon or points").among(files), open);
            }
            (Action::ChooseColumn, _) => {
                let values =
                    self.map.values.as_ref().ok_or_else(|| Error::new("no grid is shown"))?;
                let choose = |view: &mut Self, _: &mut Context, column: String| {
                    view.map.values.iter_mut().try_for_each(|values| values.choose(&column))
                };
                cx.ask(Prompt::new("Show the column").among(values.columns()), choose);
            }
            (Action::TogglePicks, _) => {
                let files =
                    files::on_offer(&[Kind::Lines], &[Content::Faults, Content::Polygons], cx)?;
                let prompt = Prompt::new("Hide polygons or faults, or show a file of them");
                cx.ask(prompt.among([self.set_names(true), files].concat()), Self::toggle_lines);
            }
            (Action::Open, _) if let Some(index) = well => {
                cx.select_well(index);
                cx.show(Subject::Well);
            }
            (Action::Open | Action::CutInline, _) => {
                cursor.into_iter().for_each(|at| cx.show(Subject::SectionAt(at)))
            }
            _ => {}
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        if let Some(position) = self.stage.values_at(click) {
            self.viewport.go_to(position);
            cx.invalidate();
        }
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        let spot = (self.viewport.cursor(), self.cursor_words(cx).unwrap_or_default());
        self.stage.draw(frame, area, &Cursors { spot, ..Cursors::default() }, cx);
    }

    fn mode(&self) -> Option<Scope> {
        self.corners.as_ref().map(|_| Scope::MapPolygon)
    }

    fn show(&mut self, subject: &Subject, cx: &mut Context) -> Option<Result<()>> {
        let Subject::MapFile(path) = subject else { return None };
        Some(files::load(path.clone(), None, cx))
    }

    fn hear(&mut self, news: &News, cx: &mut Context) -> Result<()> {
        match news {
            News::HistoryRead => self.follow_polygons(&cx.history, cx)?,
            News::StepRecorded { outcome, .. } => files::load_output(outcome, cx),
            News::WellChosen
                if let Some(site) = cx.library.current().and_then(|entry| entry.site()) =>
            {
                self.viewport.go_to(site.position);
            }
            _ => {}
        }
        Ok(())
    }

    /// The polygons in view, for an operation that starts from some.
    fn form_inputs(&self, operation: &Operation, _: &Context) -> Vec<(String, String)> {
        let polygons = self.map.lines.iter().filter(|set| !set.are_faults && !set.lines.is_empty());
        let files: Vec<String> = polygons.map(|set| typed(&set.file)).collect();
        let first =
            operation.inputs.first().filter(|first| first.kind == Kind::Lines && !files.is_empty());
        first.map(|first| (first.name.clone(), files.join(","))).into_iter().collect()
    }
}
