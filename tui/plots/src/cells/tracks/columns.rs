//! Divides a plot's width among its tracks.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::logs::LogTrack;

pub(in crate::cells) const DEPTH_COLUMNS: u16 = 7;
pub(in crate::cells) const TOP_NAME_COLUMNS: u16 = 16;
/// The narrowest track that shows both scale ends and its frame.
const MIN_TRACK_COLUMNS: u16 = 10;
const MIN_NARROW_COLUMNS: u16 = 6;
const MAX_NARROW_COLUMNS: u16 = 11;
/// The names of tops get a separate column if tracks would still be this wide.
const ROOMY_TRACK_COLUMNS: u16 = 22;

pub(in crate::cells) struct Columns {
    /// Each track in view, by its number.
    pub(in crate::cells) tracks: Vec<(usize, Rect)>,
    /// The lines between columns.
    pub(super) frames: Vec<u16>,
    pub(super) depth: Option<Rect>,
    pub(super) top_names: Option<Rect>,
}

/// What lies between the first track and the second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cells) enum Gutter {
    None,
    Depth,
    DepthAndTops,
}

pub(in crate::cells) fn min_columns(track: &LogTrack) -> u16 {
    if track.is_narrow() { MIN_NARROW_COLUMNS } else { MIN_TRACK_COLUMNS }
}

/// Returns the range of these widths that fits in `room` and includes the focused one.
pub(in crate::cells) fn in_view(widths: &[u16], focused: usize, room: u16) -> Range<usize> {
    let fits = |range: Range<usize>| {
        widths[range].iter().map(|&width| usize::from(width)).sum::<usize>() <= room.into()
    };
    let end = (focused + 1).min(widths.len());
    let first = (0..end).find(|&first| fits(first..end)).unwrap_or(end);
    first..(end..=widths.len()).rfind(|&end| fits(first..end)).unwrap_or(end)
}

impl Columns {
    pub(in crate::cells) fn new(
        area: Rect,
        tracks: &[LogTrack],
        focused: usize,
        gutter: Gutter,
    ) -> Self {
        let depth_columns = if gutter == Gutter::None { 0 } else { DEPTH_COLUMNS.min(area.width) };
        let mut room = area.width - depth_columns;
        let shown = in_view(&tracks.iter().map(min_columns).collect::<Vec<_>>(), focused, room);
        let narrow = tracks[shown.clone()].iter().filter(|track| track.is_narrow()).count() as u16;
        let wide = shown.len() as u16 - narrow;
        let roomy = usize::from(wide) * usize::from(ROOMY_TRACK_COLUMNS)
            + usize::from(narrow) * usize::from(MAX_NARROW_COLUMNS);
        let name_columns = match gutter == Gutter::DepthAndTops
            && usize::from(room) >= roomy + usize::from(TOP_NAME_COLUMNS)
        {
            true => TOP_NAME_COLUMNS,
            false => 0,
        };
        room -= name_columns;
        let narrow_columns = match usize::from(room) >= roomy {
            true => MAX_NARROW_COLUMNS,
            false => MIN_NARROW_COLUMNS,
        };
        let (mut rest, mut wide_left) = (room - narrow * narrow_columns, wide);
        let mut columns =
            Self { tracks: Vec::new(), frames: Vec::new(), depth: None, top_names: None };
        let (mut x, gutter_after) =
            (area.x, usize::from(shown.len() > 1 && gutter != Gutter::None));
        for slot in 0..=shown.len() {
            if slot == gutter_after && gutter != Gutter::None {
                columns.depth = Some(Rect { x, width: depth_columns, ..area });
                columns.top_names = (name_columns > 0).then_some(Rect {
                    x: x + depth_columns,
                    width: name_columns,
                    ..area
                });
                x += depth_columns + name_columns;
            }
            let Some(number) = shown.clone().nth(slot) else { break };
            let mut width = narrow_columns;
            if !tracks[number].is_narrow() {
                width = rest.div_ceil(wide_left);
                (rest, wide_left) = (rest - width, wide_left - 1);
            }
            // The frame is on the side that faces the depths.
            let (frame, left) = if slot < gutter_after { (x + width - 1, x) } else { (x, x + 1) };
            columns.frames.push(frame);
            columns.tracks.push((number, Rect { x: left, width: width - 1, ..area }));
            x += width;
        }
        columns
    }
}
