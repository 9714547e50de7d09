//! Which well has which curves, and in what share of its rows.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::{Curve, Result};

use super::stage::{Click, Cursors, Plot, Stage};
use super::{Follows, Tab, View};
use crate::browser::act_on_wells;
use crate::context::Context;
use crate::keys::{Action, Scope};
use crate::library::{Entry, Summary};

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

#[derive(Default)]
pub(super) struct CoverageView {
    stage: Stage,
}

impl View for CoverageView {
    fn tab(&self) -> Tab {
        Tab::new("coverage", Action::ShowCoverage, Scope::Coverage).following(Follows::AllWells)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let entries = &cx.library.entries;
        let is_unread = |entry: &&Entry| entry.summary.is_none() && entry.error.is_none();
        let title = match entries.iter().filter(is_unread).count() {
            0 => "Coverage of each well's rows".to_owned(),
            unread => format!("Coverage: {unread} wells still to read"),
        };
        self.stage.row = cx.library.selected();
        self.stage.set(Plot::table(title, columns(entries), cx));
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match action {
            Action::Open | Action::Mark | Action::MarkAll => act_on_wells(action, cx),
            _ => {
                self.stage.navigate(action, cx);
                cx.library.select(self.stage.row);
            }
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        self.stage.click(click, cx);
        cx.library.select(self.stage.row);
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        self.stage.draw(frame, area, &Cursors::default(), cx);
    }

    fn leave(&mut self) {
        self.stage = Stage::default();
    }
}

/// A column for each family, the commonest first, under the first name that it was met by.
fn columns(entries: &[Entry]) -> Vec<Curve> {
    let summaries = || entries.iter().map(|entry| entry.summary.as_deref());
    let curves = summaries().flatten().flat_map(|summary| &summary.coverage);
    let mut families: Vec<(&String, &String, usize)> = Vec::new();
    for (family, name, _) in curves.filter(|(.., share)| *share > 0.0) {
        match families.iter_mut().find(|(known, ..)| *known == family) {
            Some((.., count)) => *count += 1,
            None => families.push((family, name, 1)),
        }
    }
    families.sort_by_key(|&(family, name, count)| (family == name, std::cmp::Reverse(count)));
    let column = |name: &str, unit: &str, cell: &dyn Fn(&Summary) -> String| {
        let cells = summaries().map(|summary| summary.map(cell).unwrap_or_default());
        Curve::text(name, unit, cells.collect())
    };
    let name = |entry: &Entry| format!("{}{}", if entry.marked { "* " } else { "" }, entry.name);
    let logged = |Summary { depth_range: (top, base), depth_unit, .. }: &Summary| {
        format!("{top:.0}..{base:.0} {depth_unit}")
    };
    let names = Curve::text("well", "", entries.iter().map(name).collect());
    let shares =
        families.iter().map(|&(family, name, _)| column(name, "%", &|well| cell(well, family)));
    [names, column("logged", "", &logged)].into_iter().chain(shares).collect()
}

/// A bar and the percentage, of the family's fullest curve.
fn cell(summary: &Summary, family: &str) -> String {
    let of_family = summary.coverage.iter().filter(|(known, ..)| known == family);
    let share = of_family.map(|(.., share)| *share).fold(0.0, f64::max);
    let bar = BARS[((share * BARS.len() as f64) as usize).min(BARS.len() - 1)];
    if share == 0.0 {
        "·".to_owned()
    } else {
        format!("{bar}{:>3}", ((100.0 * share) as u8).max(1))
    }
}
