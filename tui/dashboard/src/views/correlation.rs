//! The correlation panel: several wells side by side, tied by their tops.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::plot::{Correlation, Figure, Track};
use sondeo_model::{Curve, Result, Zone};

use super::logs::{LogPanel, against_depth};
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Tab, View};
use crate::context::Context;
use crate::keys::{Action, Scope};
use crate::layout;

const MOST_WELLS: usize = 24;
const USUAL_CURVES: [&str; 2] = ["gamma-ray", "deep-resistivity"];

#[derive(Default)]
pub(super) struct CorrelationView {
    logs: LogPanel,
    /// The library's index of each well of the panel.
    wells: Vec<usize>,
    flattened_on: Option<String>,
}

impl CorrelationView {
    fn build(&mut self, cx: &mut Context) -> Result<(Plot, Option<Curve>)> {
        self.wells.clear();
        let indices = cx.several_wells(MOST_WELLS)?;
        if let Some(&first) = indices.first().filter(|_| !indices.contains(&cx.library.selected()))
        {
            cx.library.select(first);
            cx.cursor.row = None;
        }
        let (unit, current) = (cx.open_well()?.well.index().unit.clone(), cx.library.selected());
        let (mut panel, names) = (Correlation::new(Vec::new()), curve_names(cx));
        for index in indices {
            let entry = cx.library.entries[index].clone();
            let Some(open) = &entry.open else { continue };
            let track = |name: &String| Track::of(layout::find(&open.well, name, &cx.aliases));
            match against_depth((&entry, open), names.iter().map(track).collect(), &unit, cx) {
                Ok(tracks) => {
                    panel.wells.push((entry.name.clone(), tracks));
                    self.wells.push(index);
                }
                Err(error) if index == current => return Err(error),
                Err(error) => cx.screen.notes.push(format!("left out: {}", error.cause())),
            }
        }
        panel.space_by(
            self.wells.iter().map(|&index| Some(cx.library.entries[index].site()?.position)),
        );
        panel.flattened_on.clone_from(&self.flattened_on);
        let active = self.wells.iter().position(|&index| index == current).unwrap_or(0);
        self.logs.stage.active_well = active;
        let depths = panel.wells.get(active).map(|(_, tracks)| tracks.depth.clone());
        let title = match &self.flattened_on {
            Some(top) => format!("Correlation, flattened on {top}"),
            None => "Correlation".to_owned(),
        };
        Ok((Plot::of(title, &Figure::Correlation(panel), cx)?, depths))
    }

    /// Makes another well of the panel current, with the cursor at the same height.
    fn activate(&mut self, column: usize, cx: &mut Context) {
        if let Some(&index) = self.wells.get(column).filter(|_| self.stage().plot().is_ok()) {
            self.logs.stage.active_well = column;
            cx.library.select(index);
            self.logs.share_cursor(cx);
        }
    }

    fn flatten_on(&mut self, cx: &mut Context, zone: Option<Zone>) -> Result<()> {
        cx.cursor.depth = zone.as_ref().map(|zone| zone.top).or(cx.cursor.depth);
        self.flattened_on = zone.map(|zone| zone.name);
        Ok(())
    }
}

impl View for CorrelationView {
    fn tab(&self) -> Tab {
        Tab::new("correlation", Action::ShowCorrelation, Scope::Correlation)
    }

    fn stage(&self) -> &Stage {
        &self.logs.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let built = self.build(cx);
        self.logs.set(built, cx);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match action {
            Action::Right => self.activate(self.stage().active_well + 1, cx),
            Action::Left => self.activate(self.stage().active_well.saturating_sub(1), cx),
            Action::ChooseCurves => cx.choose_curve("Show or hide in every well", toggle_curve)?,
            Action::Flatten => {
                let tops = cx
                    .library
                    .current_zones()
                    .into_iter()
                    .map(|zone| (zone.name.clone(), Some(zone)));
                cx.choose(
                    "Flatten on",
                    tops.chain([("(no top)".to_owned(), None)]),
                    Self::flatten_on,
                );
            }
            _ => self.logs.act(action, cx)?,
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        if let Some(column) = self.logs.click(click, cx) {
            self.activate(column, cx);
        }
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        self.logs.stage.draw(frame, area, &Cursors::default(), cx);
    }

    fn mode(&self) -> Option<Scope> {
        self.logs.mode()
    }

    fn status(&self) -> Option<String> {
        self.logs.status()
    }

    fn leave(&mut self) {
        self.logs.leave();
    }

    fn zoom_to(&mut self, zone: &Zone, cx: &mut Context) {
        self.logs.zoom_to(zone, cx);
    }
}

/// The mnemonics or families that are shown, a track each.
fn curve_names(cx: &Context) -> Vec<String> {
    cx.settings.correlation.clone().unwrap_or_else(|| USUAL_CURVES.map(str::to_owned).to_vec())
}

fn toggle_curve((): &mut (), cx: &mut Context, name: String) -> Result<()> {
    let (open, mut names) = (cx.open_well()?, curve_names(cx));
    let is_it = |shown: &String| {
        cx.aliases.find(open.well.curves(), shown).is_some_and(|curve| curve.name == name)
    };
    match names.iter().position(is_it) {
        Some(index) => drop(names.remove(index)),
        None => names.push(name),
    }
    cx.change_settings(|settings| settings.correlation = Some(names.clone()));
    Ok(())
}
