//! The log tracks of the current well.

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_model::plot::{Track, Tracks};
use sondeo_model::{Aliases, Well};
use sondeo_plots::{LogPlot, Theme, conventional_tracks};

use super::depth_view::DepthView;
use super::draw_message;
use crate::keys::Action;

#[derive(Default)]
pub(crate) struct LogsPane {
    /// Curves that the user has added to the standard tracks, or taken from them, in any well.
    toggled: Vec<String>,
    shown: Vec<String>,
    view: Option<DepthView>,
    /// Why there is no view.
    problem: String,
}

impl LogsPane {
    pub(crate) fn show(&mut self, well: &Well, aliases: &Aliases) {
        let mut tracks = conventional_tracks(well.curves(), aliases);
        for curve in self.toggled.iter().filter_map(|name| well.curve(name)) {
            match tracks
                .iter_mut()
                .find(|track| track.lines.iter().any(|line| line.curve.name == curve.name))
            {
                Some(track) => track.lines.retain(|line| line.curve.name != curve.name),
                None => tracks.push(Track::of([curve.clone()])),
            }
        }
        self.shown = tracks
            .iter()
            .flat_map(|track| &track.lines)
            .map(|line| line.curve.name.clone())
            .collect();
        let earlier = self.view.take();
        match LogPlot::new(&Tracks::new(well.index().clone(), tracks), aliases) {
            Err(error) => self.problem = error.on_one_line(),
            Ok(plot) => {
                let view = self.view.insert(DepthView::new(plot));
                earlier.inspect(|earlier| view.window.follow(&earlier.window));
            }
        }
    }

    pub(crate) fn toggle(&mut self, name: &str, well: &Well, aliases: &Aliases) {
        match self.toggled.iter().position(|toggled| toggled == name) {
            Some(place) => drop(self.toggled.remove(place)),
            None => self.toggled.push(name.to_owned()),
        }
        self.show(well, aliases);
    }

    pub(crate) fn is_shown(&self, name: &str) -> bool {
        self.shown.iter().any(|shown| shown == name)
    }

    pub(crate) fn act(&mut self, action: Action) {
        if let Some(view) = &mut self.view {
            view.act(action);
        }
    }

    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        match &mut self.view {
            Some(view) => view.draw(frame, area, theme),
            None => draw_message(frame, area, &self.problem, theme.faint()),
        }
    }
}
