//! The log tracks of one well.

mod editing;

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::plot::Figure;
use sondeo_model::{Curve, Result, Well, Zone};
use sondeo_plots::TrackCursor;

use super::logs::{LogPanel, against_depth};
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Tab, View, crossplot};
use crate::context::{Context, News, Subject};
use crate::keys::{Action, Scope};

pub(super) struct TracksView {
    logs: LogPanel,
    cursor: TrackCursor,
    /// The curves that the current well had before a job added to it, until its tracks are next drawn.
    curves_before_job: Option<Vec<String>>,
}

impl Default for TracksView {
    fn default() -> Self {
        let cursor = TrackCursor { track: 0, line: usize::MAX };
        Self { logs: LogPanel::default(), cursor, curves_before_job: None }
    }
}

impl TracksView {
    fn build(&mut self, cx: &mut Context) -> Result<(Plot, Option<Curve>)> {
        cx.library.want(&[]);
        let open = cx.open_well()?;
        let entry = cx.library.entries[cx.library.selected()].clone();
        if !entry.is_outdated {
            self.show_new_curves(&open.well, cx);
        }
        let tracks = cx.layout(&open.well).tracks_of(&open.well, &cx.aliases);
        self.cursor.track = self.cursor.track.min(tracks.len().saturating_sub(1));
        let lines = tracks.get(self.cursor.track).map_or(0, |track| track.lines.len());
        self.cursor.line = self.cursor.line.min(lines.saturating_sub(1));
        let tracks = against_depth((&entry, &open), tracks, &open.well.index().unit, cx)?;
        let depths = tracks.depth.clone();
        Ok((Plot::of(&entry.name, &Figure::Tracks(tracks), cx)?, Some(depths)))
    }

    /// The standard layout has room for what a job adds; the user's must be given it.
    fn show_new_curves(&mut self, well: &Well, cx: &mut Context) {
        let Some((before, mut layout)) =
            self.curves_before_job.take().zip(cx.settings.layout.clone())
        else {
            return;
        };
        let is_new = |curve: &&Curve| {
            !before.contains(&curve.name) && !layout.shows(curve, well, &cx.aliases)
        };
        let new: Vec<&Curve> = well.curves().iter().skip(1).filter(is_new).collect();
        if !new.is_empty() {
            new.into_iter().for_each(|curve| layout.toggle(curve, well, &cx.aliases));
            cx.change_settings(|settings| settings.layout = Some(layout.clone()));
        }
    }
}

impl View for TracksView {
    fn tab(&self) -> Tab {
        Tab::new("tracks", Action::ShowTracks, Scope::Tracks)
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
            Action::SaveClass => crossplot::save_class(cx),
            _ if self.edit(action, cx)? => Ok(()),
            _ => self.logs.act(action, cx),
        }
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        if let Some(track) = self.logs.click(click, cx) {
            self.focus_track(track, cx);
        }
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        self.logs.stage.draw(
            frame,
            area,
            &Cursors { track: self.cursor, ..Cursors::default() },
            cx,
        );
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

    fn show(&mut self, subject: &Subject, cx: &mut Context) -> Option<Result<()>> {
        match subject {
            Subject::Well => Some(Ok(())),
            Subject::Curve(index) => Some(self.toggle_curve(*index, cx)),
            _ => None,
        }
    }

    fn hear(&mut self, news: &News, cx: &mut Context) -> Result<()> {
        match news {
            News::WellChosen => self.curves_before_job = None,
            News::StepRecorded { .. } if self.curves_before_job.is_none() => {
                let summary = cx.library.current().and_then(|entry| entry.summary.as_ref());
                self.curves_before_job = summary.map(|summary| {
                    summary.coverage.iter().map(|(_, name, _)| name.clone()).collect()
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn zoom_to(&mut self, zone: &Zone, cx: &mut Context) {
        self.logs.zoom_to(zone, cx);
    }
}
