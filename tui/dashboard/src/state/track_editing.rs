//! Changing the tracks. Every change is to the layout, so it holds for every well.

use sondeo_model::plot::{Colour, Line, LineStyle, Scale, Track};
use sondeo_model::{Error, Result, short_number};
use sondeo_plots::TrackCursor;

use super::Dashboard;
use crate::keys::Action;
use crate::layout::Layout;
use crate::overlays::{Choice, Question};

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

fn lower_case(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

impl Dashboard {
    /// `change` gets the layout, the cursor, and the place in its track of the line under it.
    pub(super) fn edit_layout(
        &mut self,
        change: impl FnOnce(&mut Layout, &mut TrackCursor, Option<usize>),
    ) -> Result<()> {
        let open = self.open_well()?;
        let mut layout = self.layout(&open.well);
        let place = layout.place_of(self.track_cursor, &open.well, &self.aliases);
        change(&mut layout, &mut self.track_cursor, place);
        self.change_settings(|settings| settings.layout = Some(layout.clone()));
        Ok(())
    }

    pub(super) fn edit_line(&mut self, change: impl FnOnce(&mut Line<String>)) -> Result<()> {
        self.edit_layout(|layout, cursor, place| {
            if let Some(place) = place {
                change(&mut layout.tracks[cursor.track].lines[place]);
            }
        })
    }

    /// Puts the cursor on a track's foremost line.
    pub(super) fn focus_track(&mut self, track: usize) {
        let Some(open) = self.library.current_open() else { return };
        let lines = self.layout(&open.well).lines_shown(track, &open.well, &self.aliases);
        self.track_cursor = TrackCursor { track, line: lines.len().saturating_sub(1) };
    }

    fn scale(&mut self) -> Result<Scale> {
        let cursor = self.track_cursor;
        self.staging
            .stage()
            .and_then(|stage| stage.logs()?.0.scale_of(cursor))
            .ok_or_else(|| Error::new("there is no scale here"))
    }

    pub(super) fn act_on_tracks(&mut self, action: Action) -> Result<()> {
        let open = self.open_well()?;
        let layout = self.layout(&open.well);
        let shown = |track: usize| layout.lines_shown(track, &open.well, &self.aliases).len();
        let TrackCursor { track, line } = self.track_cursor;
        let (left, right) =
            (track.saturating_sub(1), (track + 1).min(layout.tracks.len().saturating_sub(1)));
        let neighbour = if matches!(action, Action::Left | Action::TrackLeft | Action::CurveLeft) {
            left
        } else {
            right
        };
        match action {
            Action::Left | Action::Right => self.focus_track(neighbour),
            // Headers list the last line first, so the next one down is the one before.
            Action::NextCurve => {
                self.track_cursor.line =
                    line.checked_sub(1).unwrap_or(shown(track).saturating_sub(1))
            }
            Action::AddCurve => self.ask_for_curve("Add to this track", &Question::AddCurve),
            Action::AddTrack => self.ask_for_curve("New track", &Question::AddTrack),
            Action::ChooseBand => self.ask_for_curve(
                "Low edge of the band (the curve itself for none)",
                &Question::BandLow,
            ),
            Action::ChooseColour => self.offer_choices(
                "Colour",
                COLOURS.map(|colour| (lower_case(colour), Choice::Colour(colour))),
            ),
            Action::ChooseStyle => self.offer_choices(
                "Style",
                STYLES.map(|style| (lower_case(style), Choice::Style(style))),
            ),
            Action::SaveLayout => self.ask(
                "Name of the layout",
                Question::SaveLayout,
                "",
                self.settings.layouts.keys().cloned().collect(),
            ),
            Action::OpenLayout => {
                let names: Vec<String> = self
                    .settings
                    .layouts
                    .keys()
                    .cloned()
                    .chain([STANDARD_LAYOUT.to_owned()])
                    .collect();
                self.offer_choices(
                    "Layout",
                    names
                        .into_iter()
                        .map(|name| (name.clone(), Choice::Answer(Question::OpenLayout, name))),
                );
            }
            Action::SetScale => {
                let Scale { start, end, .. } = self.scale()?;
                self.ask(
                    "Scale, left..right",
                    Question::Scale,
                    &format!("{}..{}", short_number(start, 6), short_number(end, 6)),
                    Vec::new(),
                );
            }
            Action::ToggleLog | Action::ReverseScale => {
                let scale = changed(self.scale()?, action)?;
                self.edit_line(|line| line.scale = Some(scale))?;
            }
            _ if track < layout.tracks.len() => self.edit_layout(|layout, cursor, place| {
                rearrange(&mut layout.tracks, cursor, place, neighbour, action)
            })?,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn answer_for_tracks(&mut self, question: Question, answer: String) -> Result<()> {
        match question {
            Question::AddCurve | Question::AddTrack => self.edit_layout(|layout, cursor, _| {
                if question == Question::AddTrack || layout.tracks.is_empty() {
                    cursor.track = (cursor.track + 1).min(layout.tracks.len());
                    layout.tracks.insert(cursor.track, Track::of([]));
                }
                layout.tracks[cursor.track].lines.push(Line::of(answer));
                cursor.line = usize::MAX;
            })?,
            Question::Scale => {
                let scale = Scale::parse(&answer, self.scale()?.logarithmic)?;
                self.edit_line(|line| line.scale = Some(scale))?;
            }
            Question::BandLow => {
                self.ask_for_curve("High edge of the band", &Question::BandHigh(answer))
            }
            Question::BandHigh(low) => {
                self.edit_line(|line| line.band = (low != answer).then_some([low, answer]))?
            }
            Question::SaveLayout if answer == STANDARD_LAYOUT => {
                return Err(Error::new("that name is the built-in layout's"));
            }
            Question::SaveLayout => {
                let layout = self.layout(&self.open_well()?.well);
                self.tell(format!("The layout is saved as {answer}"));
                self.change_settings(|settings| {
                    drop(settings.layouts.insert(answer.clone(), layout.clone()))
                });
            }
            _ => self.change_settings(|settings| {
                settings.layout = settings.layouts.get(&answer).cloned()
            }),
        }
        Ok(())
    }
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
    place: Option<usize>,
    neighbour: usize,
    action: Action,
) {
    let track = cursor.track;
    match (action, place) {
        (Action::ToggleFills, _) => tracks[track].unfilled ^= true,
        (Action::RemoveTrack, _) => drop(tracks.remove(track)),
        (Action::TrackLeft | Action::TrackRight, _) => {
            tracks.swap(track, neighbour);
            cursor.track = neighbour;
        }
        (
            Action::RemoveCurve | Action::RaiseCurve | Action::CurveLeft | Action::CurveRight,
            Some(place),
        ) => {
            let line = tracks[track].lines.remove(place);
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
