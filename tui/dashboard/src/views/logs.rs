//! What the tracks and the correlation panel share: the depth axis, the cursor on it, and tops.

mod top_editing;

use sondeo_model::plot::{Top, Track, Tracks};
use sondeo_model::{Curve, Error, Result, Zone};

use super::stage::{Click, Plot, Stage, value_at};
use crate::context::{Context, DepthAxis};
use crate::keys::{Action, Scope};
use crate::library::{Entry, OpenWell};

/// A plot of logs against depth, tied to the shared cursor.
#[derive(Default)]
pub(super) struct LogPanel {
    pub(super) stage: Stage,
    /// The depth on the plot's axis of each row of the current well.
    depths: Option<Curve>,
    /// The zone whose top the user is moving.
    moving_top: Option<Zone>,
}

impl LogPanel {
    /// Takes a plot and its depths. It shows the same interval as the last logs where it has the
    /// same depths, and otherwise has the same zoom, around the cursor.
    pub(super) fn set(&mut self, built: Result<(Plot, Option<Curve>)>, cx: &mut Context) {
        self.depths = None;
        self.stage.set(built.map(|(plot, depths)| {
            self.depths = depths;
            plot
        }));
        let at_cursor = self.depths.as_ref().zip(cx.cursor.row);
        if let Some(depth) = at_cursor.and_then(|(depths, row)| value_at(depths, row)) {
            self.go_to(depth, cx);
            if let Some((window, earlier)) = self.stage.window().zip(cx.cursor.window) {
                if let Some(half) = earlier.zoomed_to().map(|(top, base)| (base - top) / 2.0) {
                    window.show(window.cursor() - half, window.cursor() + half);
                }
                window.follow(&earlier);
                self.go_to(depth, cx);
            }
        }
        self.share_window(cx);
    }

    pub(super) fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match (action, self.moving_top.clone()) {
            (Action::Back, _) => self.leave(),
            (Action::Confirm, Some(zone)) => {
                top_editing::move_to_cursor(zone, cx).map(|()| self.leave())?
            }
            (Action::MoveTop, _) => self.moving_top = Some(top_editing::go_to_nearest(cx)?),
            (Action::AddTop, _) => top_editing::ask_to_add(cx),
            (Action::RenameTop, _) => top_editing::ask_to_rename(cx)?,
            (Action::RemoveTop, _) => top_editing::remove_nearest(cx)?,
            (Action::GoToDepth, _) => cx.ask_for_depth(),
            (Action::NextDepthAxis, _) => {
                cx.cursor.axis = match cx.cursor.axis {
                    DepthAxis::Measured => DepthAxis::Vertical,
                    DepthAxis::Vertical => DepthAxis::Subsea,
                    DepthAxis::Subsea => DepthAxis::Measured,
                };
                cx.invalidate();
            }
            _ => {
                self.stage.navigate(action, cx);
                self.share_cursor(cx);
            }
        }
        Ok(())
    }

    /// Moves the cursor, and returns the track or well under the click unless a top is being moved.
    pub(super) fn click(&mut self, click: Click, cx: &mut Context) -> Option<usize> {
        let column = self.stage.click(click, cx);
        self.share_cursor(cx);
        column.filter(|_| self.moving_top.is_none())
    }

    pub(super) fn zoom_to(&mut self, zone: &Zone, cx: &mut Context) {
        let below_cursor = |zone: &Zone| {
            let top =
                Top::of(zone, cx.library.current_open()?.well.index(), self.depths.as_ref()?)?;
            Some(top.depth - self.stage.logs()?.1)
        };
        let ends = below_cursor(zone).zip(below_cursor(&Zone::new("", "", zone.base, zone.base)));
        if let Some(((top, base), window)) = ends.zip(self.stage.window()) {
            let margin = (base - top) / 10.0;
            window.show(window.cursor() + top - margin, window.cursor() + base + margin);
        }
        self.share_cursor(cx);
    }

    pub(super) fn mode(&self) -> Option<Scope> {
        self.moving_top.as_ref().map(|_| Scope::MovingTop)
    }

    pub(super) fn status(&self) -> Option<String> {
        let zone = self.moving_top.as_ref()?;
        Some(format!("Moving {}: take the cursor to its new depth", zone.name))
    }

    pub(super) fn leave(&mut self) {
        self.moving_top = None;
    }

    /// Moves the shared cursor to where the plot's has gone.
    pub(super) fn share_cursor(&mut self, cx: &mut Context) {
        let row = self.stage.logs().and_then(|(logs, depth)| logs.row_at(depth));
        row.into_iter().for_each(|row| cx.put_cursor_on(row));
        self.share_window(cx);
    }

    fn share_window(&mut self, cx: &mut Context) {
        cx.cursor.window = self.stage.window().copied().or(cx.cursor.window);
    }

    /// Puts the plot's cursor at a depth on the axis of the tracks that it is in.
    fn go_to(&mut self, depth: f64, cx: &Context) {
        let now = self.stage.logs().map(|(_, depth)| depth);
        if let Some((window, now)) = self.stage.window().zip(now) {
            window.go_to(window.cursor() + depth - now, cx.screen.plot_area.height);
        }
    }
}

/// Tracks against the chosen kind of depth in `unit`, with the well's tops and selected samples.
/// Fails if its index does not convert to that unit, or it has no elevation for TVDSS.
pub(super) fn against_depth(
    (entry, open): (&Entry, &OpenWell),
    tracks: Vec<Track>,
    unit: &str,
    cx: &mut Context,
) -> Result<Tracks> {
    let (depth, edited) = (depths(entry, open, cx)?, cx.library.edited_zones(entry));
    let zones = edited.value;
    cx.screen.notes.extend(edited.warnings);
    let depth = match depth.unit == unit {
        true => depth,
        false => depth.converted_to(unit).ok_or_else(|| {
            Error::new(format!("the index of {} does not convert to `{unit}`", entry.name))
        })?,
    };
    let mut tracks = Tracks::new(depth, tracks);
    tracks.tops =
        zones.iter().filter_map(|zone| Top::of(zone, open.well.index(), &tracks.depth)).collect();
    tracks.lit = cx.selection.lit(&open.well, &zones, &cx.aliases);
    Ok(tracks)
}

/// Each row's depth of the chosen kind, in the unit of the well's index.
fn depths(entry: &Entry, open: &OpenWell, cx: &mut Context) -> Result<Curve> {
    let index = open.well.index();
    let (label, datum) = match (cx.cursor.axis, open.sea_level) {
        (DepthAxis::Measured, _) => return Ok(index.clone()),
        (DepthAxis::Vertical, _) => ("TVD", 0.0),
        (DepthAxis::Subsea, Some(sea_level)) => ("TVDSS", sea_level),
        (DepthAxis::Subsea, None) => {
            let key = cx.keymap.key_of(Action::NextDepthAxis);
            return Err(Error::new(format!("{} has no elevation, so no TVDSS", entry.name))
                .remedy(format!(
                    "start Sondeo with --heads FILE, or press {key} for measured depth"
                )));
        }
    };
    if open.vertical_depth.is_none() {
        let note = "wells with no deviation survey are taken as vertical".to_owned();
        cx.screen.notes.retain(|other| *other != note);
        cx.screen.notes.push(note);
    }
    let vertical = open.vertical_depth.as_ref().unwrap_or(index).numbers().unwrap_or_default();
    Ok(Curve::numeric(label, &index.unit, vertical.iter().map(|depth| depth - datum).collect()))
}
