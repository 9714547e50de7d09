//! Changing the tracks. Every change is to the layout, so it holds for every well.

use sondeo_model::plot::{Colour, Line, LineStyle, Scale, Track};
use sondeo_model::{Error, Result, short_number};
use sondeo_plots::TrackCursor;

use super::TracksView;
use crate::context::Context;
use crate::keys::Action;
use crate::layout::Layout;
use crate::overlays::Prompt;

const STANDARD_LAYOUT: &str = "standard";
const COLOURS: [Colour; 10] = [
    Colour::Ink,
    Colour::Grey,
    Colour::Red,
    Colour::Orange,
    Colour::Yellow,
    Colour::Green,
    Colour::Cyan,
    Colour::Blue,
    Colour::Purple,
    Colour::Brown,
];
const STYLES: [LineStyle; 5] =
    [LineStyle::Line, LineStyle::Shaded, LineStyle::Points, LineStyle::Classes, LineStyle::Flag];

/// A value under its name in lower case.
fn labelled<T: std::fmt::Debug>(value: T) -> (String, T) {
    (format!("{value:?}").to_lowercase(), value)
}

impl TracksView {
    /// Takes an action that moves among the tracks or changes them, and says whether it was one.
    pub(super) fn edit(&mut self, action: Action, cx: &mut Context) -> Result<bool> {
        use Action::*;
        match action {
            Left | Right => self.focus_track(self.neighbour(action, cx)?, cx),
            // Headers list the last line first, so the next one down is the one before.
            NextCurve => match self.cursor.line.checked_sub(1) {
                Some(line) => self.cursor.line = line,
                None => self.focus_track(self.cursor.track, cx),
            },
            AddCurve | AddTrack => cx.choose_curve(
                if action == AddTrack { "New track" } else { "Add to this track" },
                move |view: &mut Self, cx: &mut Context, name| {
                    view.add_curve(name, action == AddTrack, cx)
                },
            )?,
            ChooseBand => cx.choose_curve(
                "Low edge of the band (the curve itself for none)",
                Self::ask_for_band,
            )?,
            ChooseColour => cx.choose(
                "Colour",
                COLOURS.map(labelled),
                |view: &mut Self, cx: &mut Context, colour| {
                    view.edit_line(cx, |line| line.colour = Some(colour))
                },
            ),
            ChooseStyle => cx.choose(
                "Style",
                STYLES.map(labelled),
                |view: &mut Self, cx: &mut Context, style| {
                    view.edit_line(cx, |line| line.style = Some(style))
                },
            ),
            SaveLayout => {
                let names = cx.settings.layouts.keys().cloned().collect();
                cx.ask(Prompt::new("Name of the layout").offering(names), save_layout);
            }
            OpenLayout => {
                let saved = cx
                    .settings
                    .layouts
                    .iter()
                    .map(|(name, layout)| (name.clone(), Some(layout.clone())));
                let layouts: Vec<_> = saved.chain([(STANDARD_LAYOUT.to_owned(), None)]).collect();
                cx.choose("Layout", layouts, use_layout);
            }
            SetScale => {
                let Scale { start, end, .. } = self.scale()?;
                let ends = format!("{}..{}", short_number(start, 6), short_number(end, 6));
                cx.ask(Prompt::new("Scale, left..right").starting(ends), Self::set_scale);
            }
            ToggleLog | ReverseScale => {
                let scale = changed(self.scale()?, action)?;
                self.edit_line(cx, |line| line.scale = Some(scale))?;
            }
            ToggleFills | RemoveTrack | TrackLeft | TrackRight | RemoveCurve | RaiseCurve
            | CurveLeft | CurveRight => {
                let neighbour = self.neighbour(action, cx)?;
                self.edit_layout(cx, |layout, cursor, line_index| {
                    if cursor.track < layout.tracks.len() {
                        rearrange(&mut layout.tracks, cursor, line_index, neighbour, action);
                    }
                })?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Puts the cursor on a track's foremost line.
    pub(super) fn focus_track(&mut self, track: usize, cx: &Context) {
        let Some(open) = cx.library.current_open() else { return };
        let lines = cx.layout(&open.well).lines_shown(track, &open.well, &cx.aliases);
        self.cursor = TrackCursor { track, line: lines.len().saturating_sub(1) };
    }

    /// Shows or hides a curve of the current well, by its index.
    pub(super) fn toggle_curve(&mut self, index: usize, cx: &mut Context) -> Result<()> {
        let (open, aliases) = (cx.open_well()?, cx.aliases.clone());
        self.edit_layout(cx, |layout, _, _| {
            layout.toggle(&open.well.curves()[index], &open.well, &aliases)
        })
    }

    /// The track beside the cursor's in the action's direction, or that one at the edge.
    fn neighbour(&self, action: Action, cx: &Context) -> Result<usize> {
        let last = cx.layout(&cx.open_well()?.well).tracks.len().saturating_sub(1);
        Ok(match action {
            Action::Left | Action::TrackLeft | Action::CurveLeft => {
                self.cursor.track.saturating_sub(1)
            }
            _ => (self.cursor.track + 1).min(last),
        })
    }

    /// `change` gets the layout, the cursor, and the index in its track of the line under it.
    fn edit_layout(
        &mut self,
        cx: &mut Context,
        change: impl FnOnce(&mut Layout, &mut TrackCursor, Option<usize>),
    ) -> Result<()> {
        let open = cx.open_well()?;
        let mut layout = cx.layout(&open.well);
        let line_index = layout.line_under(self.cursor, &open.well, &cx.aliases);
        change(&mut layout, &mut self.cursor, line_index);
        cx.change_settings(|settings| settings.layout = Some(layout.clone()));
        Ok(())
    }

    fn edit_line(
        &mut self,
        cx: &mut Context,
        change: impl FnOnce(&mut Line<String>),
    ) -> Result<()> {
        self.edit_layout(cx, |layout, cursor, line_index| {
            if let Some(index) = line_index {
                change(&mut layout.tracks[cursor.track].lines[index]);
            }
        })
    }

    fn add_curve(&mut self, name: String, in_new_track: bool, cx: &mut Context) -> Result<()> {
        self.edit_layout(cx, |layout, cursor, _| {
            if in_new_track || layout.tracks.is_empty() {
                cursor.track = (cursor.track + 1).min(layout.tracks.len());
                layout.tracks.insert(cursor.track, Track::of([]));
            }
            layout.tracks[cursor.track].lines.push(Line::of(name));
            cursor.line = usize::MAX;
        })
    }

    fn ask_for_band(&mut self, cx: &mut Context, low: String) -> Result<()> {
        cx.choose_curve("High edge of the band", |view: &mut Self, cx: &mut Context, high| {
            view.edit_line(cx, |line| line.band = (low != high).then_some([low, high]))
        })
    }

    /// That of the line under the cursor.
    fn scale(&self) -> Result<Scale> {
        let scale = self.logs.stage.logs().and_then(|(logs, _)| logs.scale_of(self.cursor));
        scale.ok_or_else(|| Error::new("there is no scale here"))
    }

    fn set_scale(&mut self, cx: &mut Context, ends: String) -> Result<()> {
        let scale = Scale::parse(&ends, self.scale()?.logarithmic)?;
        self.edit_line(cx, |line| line.scale = Some(scale))
    }
}

fn save_layout((): &mut (), cx: &mut Context, name: String) -> Result<()> {
    if name == STANDARD_LAYOUT {
        return Err(Error::new("that name is the built-in layout's"));
    }
    let layout = cx.layout(&cx.open_well()?.well);
    cx.tell(format!("The layout is saved as {name}"));
    cx.change_settings(|settings| drop(settings.layouts.insert(name.clone(), layout.clone())));
    Ok(())
}

/// `None` is the standard one.
fn use_layout((): &mut (), cx: &mut Context, layout: Option<Layout>) -> Result<()> {
    cx.change_settings(|settings| settings.layout.clone_from(&layout));
    Ok(())
}

/// A logarithmic scale cannot reach zero, so it starts three decades below its high end.
fn changed(Scale { start, end, logarithmic, .. }: Scale, action: Action) -> Result<Scale> {
    let positive = |value: f64| if value > 0.0 { value } else { start.max(end) / 1000.0 };
    match (action, logarithmic) {
        (Action::ReverseScale, true) => Ok(Scale::logarithmic(end, start)),
        (Action::ReverseScale, false) => Ok(Scale::linear(end, start)),
        (_, true) => Ok(Scale::linear(start, end)),
        _ if start.max(end) <= 0.0 => Err(Error::new("a logarithmic scale must stay above zero")),
        _ => Ok(Scale::logarithmic(positive(start), positive(end))),
    }
}

fn rearrange(
    tracks: &mut Vec<Track<String>>,
    cursor: &mut TrackCursor,
    line_index: Option<usize>,
    neighbour: usize,
    action: Action,
) {
    let track = cursor.track;
    match (action, line_index) {
        (Action::ToggleFills, _) => tracks[track].unfilled ^= true,
        (Action::RemoveTrack, _) => drop(tracks.remove(track)),
        (Action::TrackLeft | Action::TrackRight, _) => {
            tracks.swap(track, neighbour);
            cursor.track = neighbour;
        }
        (
            Action::RemoveCurve | Action::RaiseCurve | Action::CurveLeft | Action::CurveRight,
            Some(line_index),
        ) => {
            let line = tracks[track].lines.remove(line_index);
            if action != Action::RemoveCurve {
                *cursor = TrackCursor {
                    track: if action == Action::RaiseCurve { track } else { neighbour },
                    line: usize::MAX,
                };
                tracks[cursor.track].lines.push(line);
            }
            if tracks[track].lines.is_empty() {
                tracks.remove(track);
                cursor.track -= usize::from(cursor.track > track);
            }
        }
        _ => {}
    }
}
