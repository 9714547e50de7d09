//! The browser: the list of wells, and below it the curves, zones, files or results.

mod draw;

use ratatui::layout::{Position, Rect};
use sondeo_engine::map::MapFile;
use sondeo_engine::{DataFile, Holds, Request, Run};
use sondeo_model::{Curve, Result, Zone, short_number, standard_unit};

use crate::context::{Context, Subject};
use crate::keys::Action;

/// How many rows a page key moves in a list.
const LIST_PAGE: usize = 10;

/// The pane that has the keys: one of the browser's two lists, or the view beside them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Focus {
    Wells,
    Items,
    View,
}

impl Focus {
    pub(crate) fn next(self) -> Self {
        [Self::Items, Self::View, Self::Wells][self as usize]
    }
}

/// What the lower list holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Section {
    #[default]
    Curves,
    Zones,
    Files,
    Results,
}

impl Section {
    pub(crate) const ALL: [Self; 4] = [Self::Curves, Self::Zones, Self::Files, Self::Results];
}

/// One row of a section.
pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) detail: String,
    /// Whether it is shown in the tracks, or selected.
    in_use: bool,
}

#[derive(Default)]
pub(crate) struct Browser {
    pub(crate) section: Section,
    /// The index of the section's row under the cursor.
    pub(crate) selected: usize,
    /// The current well's curves that the tracks show.
    shown_curves: Vec<String>,
    /// Where the rows of each list were last drawn, and the index of the first.
    lists: [(Rect, usize); 2],
}

impl Browser {
    /// To be called when the current well or the layout of tracks may have changed.
    pub(crate) fn refresh(&mut self, cx: &Context) {
        self.shown_curves.clear();
        if let Some(open) = cx.library.current_open() {
            let layout = cx.layout(&open.well);
            let curves = layout.curves(&open.well, &cx.aliases);
            self.shown_curves.extend(curves.map(|curve| curve.name.clone()));
        }
    }

    pub(crate) fn rows(&self, section: Section, cx: &Context) -> Vec<Row> {
        let row = |name: &str, detail: &str, in_use| Row {
            name: name.to_owned(),
            detail: detail.to_owned(),
            in_use,
        };
        let of_curve = |Curve { name, unit, .. }: &Curve| {
            let unit = if standard_unit(unit) == Some("") { "" } else { unit.as_str() };
            row(name, unit, self.shown_curves.contains(name))
        };
        let of_zone = |Zone { name, top, .. }: &Zone| {
            row(name, &short_number(*top, 1), cx.selection.zone.as_ref() == Some(name))
        };
        let of_file = |DataFile { path, holds, .. }: &DataFile| {
            let kind = if let Holds::Table(content) = holds { content.name() } else { "seismic" };
            row(&path.file_name().unwrap_or_default().to_string_lossy(), kind, false)
        };
        let of_step = |(request, runs): (&Request, &[Run])| {
            row(request.operation.rsplit('.').next().unwrap_or_default(), &subject_of(runs), false)
        };
        match section {
            Section::Curves => {
                let open = cx.library.current_open();
                open.iter().flat_map(|open| open.well.curves()).map(of_curve).collect()
            }
            Section::Zones => cx.library.current_zones().iter().map(of_zone).collect(),
            Section::Files => cx.library.files.iter().map(of_file).collect(),
            Section::Results => cx.steps().map(of_step).collect(),
        }
    }

    /// The list at a cell of the screen, and the index of the row there, which may be past its end.
    pub(crate) fn row_at(&self, at: Position) -> Option<(Focus, usize)> {
        let mut lists = [Focus::Wells, Focus::Items].into_iter().zip(self.lists);
        let (list, (area, first)) = lists.find(|(_, (area, _))| area.contains(at))?;
        Some((list, first + usize::from(at.y - area.y)))
    }

    /// Moves within the lower list, or to another section.
    pub(crate) fn navigate(&mut self, action: Action, cx: &Context) {
        let turned = |by: usize| Section::ALL[(self.section as usize + by) % Section::ALL.len()];
        (self.section, self.selected) = match action {
            Action::Right => (turned(1), 0),
            Action::Left => (turned(Section::ALL.len() - 1), 0),
            _ => {
                let count = self.rows(self.section, cx).len();
                (self.section, action.moved(self.selected, count, LIST_PAGE))
            }
        };
    }

    /// Has a row shown. If that selects a zone, it returns the zone, cut to the well's depths.
    pub(crate) fn open(
        &mut self,
        section: Section,
        index: usize,
        cx: &mut Context,
    ) -> Result<Option<Zone>> {
        let Some(last) = self.rows(section, cx).len().checked_sub(1) else { return Ok(None) };
        let index = index.min(last);
        (self.section, self.selected) = (section, index);
        let subject = match section {
            Section::Zones => return toggle_zone(index, cx),
            Section::Curves => Subject::Curve(index),
            Section::Results => Subject::Step(index),
            Section::Files => match &cx.library.files[index] {
                file if file.holds == Holds::Seismic => Subject::Volume(file.path.clone()),
                file if is_for_map(file) => Subject::MapFile(file.path.clone()),
                file => Subject::Contents(file.path.clone()),
            },
        };
        cx.show(subject);
        Ok(None)
    }
}

pub(crate) fn is_for_map(file: &DataFile) -> bool {
    matches!(file.holds, Holds::Table(content) if MapFile::takes(content))
}

/// Opens, marks or moves among the wells.
pub(crate) fn act_on_wells(action: Action, cx: &mut Context) {
    let (selected, entries) = (cx.library.selected(), &mut cx.library.entries);
    match action {
        Action::Open => cx.show(Subject::Well),
        Action::Mark => {
            cx.library.toggle_mark();
            cx.select_well(selected + 1);
        }
        Action::MarkAll => {
            let mark = entries.iter().all(|entry| !entry.marked);
            entries.iter_mut().for_each(|entry| (entry.marked, entry.mark_order) = (mark, 0));
            cx.invalidate();
        }
        _ => cx.select_well(action.moved(selected, cx.library.entries.len(), LIST_PAGE)),
    }
}

/// Selects a zone and puts the cursor in its middle, or lets go of it if it is selected.
fn toggle_zone(index: usize, cx: &mut Context) -> Result<Option<Zone>> {
    let (mut zone, open) = (cx.library.current_zones().remove(index), cx.open_well()?);
    cx.invalidate();
    if cx.selection.zone.take().as_ref() == Some(&zone.name) {
        return Ok(None);
    }
    cx.selection.zone = Some(zone.name.clone());
    zone.base = zone.base.min(open.well.index().summary().max);
    cx.cursor.depth = Some(zone.top.midpoint(zone.base));
    Ok(Some(zone))
}

/// The well that a step ran on, or else how many files.
fn subject_of(runs: &[Run]) -> String {
    match runs {
        [run] if run.outcome.inputs.len() == 1 => {
            run.outcome.curves.first().map(|choice| choice.well.clone()).unwrap_or_default()
        }
        _ => format!("{} files", runs.iter().map(|run| run.outcome.inputs.len()).sum::<usize>()),
    }
}
