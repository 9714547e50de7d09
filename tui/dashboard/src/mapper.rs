//! The map: what is on it, the part in view, its cursor and the polygon in hand.

use ratatui::layout::Rect;
use sondeo_engine::map::Basemap;
use sondeo_engine::seismic::Site;
use sondeo_model::plot::{Colour, Path};
use sondeo_model::seismic::Steps;
use sondeo_model::{Error, Polygon, Result, map};
use sondeo_plots::{Prepared, SectionPlot};

use crate::keys::Action;
use crate::stage::{Stage, ZOOM_STEP};

const NODES_ACROSS: usize = 300;
const CLOSEST_ZOOM: f64 = 256.0;
const CELLS_A_LEAP: f64 = 8.0;
/// The cursor is on a well within so many cells of it.
const REACH_CELLS: f64 = 2.0;

#[derive(Default)]
pub(crate) struct Mapper {
    pub(crate) map: Basemap,
    /// The corners so far, while a polygon is being drawn or named.
    pub(crate) corners: Option<Vec<[f64; 2]>>,
    /// Whether the files at hand have been asked for.
    pub(crate) is_furnished: bool,
    cursor: Option<[f64; 2]>,
    /// The middle of the view and its magnification, once it no longer shows everything.
    zoomed: Option<([f64; 2], f64)>,
    /// The nodes last drawn.
    axes: Option<[Steps; 2]>,
}

impl Mapper {
    pub(crate) fn stage(&mut self, room: Rect) -> Result<Stage> {
        let empty = || {
            Error::new(
                "Nothing here has a position. Give the wells a table of heads, or open a grid",
            )
        };
        let whole = map::framing(self.map.bounds().ok_or_else(empty)?, NODES_ACROSS);
        let axes = self.zoomed.map_or(whole, |(middle, zoom)| {
            // A cell is about twice as high as it is wide.
            let (lengths, room) = (
                whole.map(|axis| axis.last() - axis.first),
                [f64::from(room.width.max(20)), 2.0 * f64::from(room.height.max(10))],
            );
            let scale = (lengths[0] / room[0]).max(lengths[1] / room[1]) / zoom;
            let step = scale * room[0].max(room[1]) / NODES_ACROSS as f64;
            [0, 1].map(|axis| {
                Steps::spanning(
                    middle[axis] - scale * room[axis] / 2.0,
                    middle[axis] + scale * room[axis] / 2.0,
                    step,
                )
            })
        });
        self.axes = Some(axes);
        let mut section = self.map.section(axes);
        let in_hand = self
            .corners
            .as_ref()
            .map(|corners| corners.iter().copied().chain(self.cursor()).collect());
        section.paths.extend(in_hand.map(|run| Path::new("", vec![run], Colour::Red)));
        Ok(Stage::new(self.map.title(), Prepared::Section(Box::new(SectionPlot::new(&section)?))))
    }

    /// It is kept in view, and starts in the middle.
    pub(crate) fn cursor(&self) -> Option<[f64; 2]> {
        let axes = self.axes?;
        let on = |axis: usize| {
            self.cursor.map_or(axes[axis].first.midpoint(axes[axis].last()), |at| {
                at[axis].clamp(axes[axis].first, axes[axis].last())
            })
        };
        Some([on(0), on(1)])
    }

    /// Moves the cursor, and the view if that is needed to show it. It says whether the picture changes.
    pub(crate) fn go_to(&mut self, at: [f64; 2]) -> bool {
        self.cursor = Some(at);
        let is_in_view = self.cursor() == Some(at);
        self.zoomed =
            self.zoomed.map(|(middle, zoom)| (if is_in_view { middle } else { at }, zoom));
        self.corners.is_some() || !is_in_view
    }

    /// The width of one of the frame's cells on the map.
    fn cell(&self, frame: Rect) -> f64 {
        self.axes.map_or(0.0, |[x, _]| x.step * x.count as f64 / f64::from(frame.width.max(1)))
    }

    /// Moves the cursor or the view, if the action does that, and then says whether the picture changes.
    pub(crate) fn navigate(&mut self, action: Action, frame: Rect) -> Option<bool> {
        let (at, zoom) = (self.cursor()?, self.zoomed.map_or(1.0, |(_, zoom)| zoom));
        let [across, up] = match action {
            Action::Left => [-1.0, 0.0],
            Action::Right => [1.0, 0.0],
            Action::Down => [0.0, -2.0],
            Action::Up => [0.0, 2.0],
            Action::PenLeft | Action::PageLeft => [-CELLS_A_LEAP, 0.0],
            Action::PenRight | Action::PageRight => [CELLS_A_LEAP, 0.0],
            Action::PenDown | Action::PageDown => [0.0, -CELLS_A_LEAP],
            Action::PenUp | Action::PageUp => [0.0, CELLS_A_LEAP],
            Action::Top => [0.0, 2.0 * f64::from(frame.height)],
            Action::Bottom => [0.0, -2.0 * f64::from(frame.height)],
            Action::ZoomIn | Action::ZoomOut | Action::FitAll => {
                let factor = [(Action::ZoomIn, ZOOM_STEP), (Action::ZoomOut, 1.0 / ZOOM_STEP)]
                    .into_iter()
                    .find(|(own, _)| *own == action);
                let zoom = factor.map_or(1.0, |(_, factor)| (zoom * factor).min(CLOSEST_ZOOM));
                (self.cursor, self.zoomed) = (Some(at), (zoom > 1.0).then_some((at, zoom)));
                return Some(true);
            }
            _ => return None,
        };
        Some(self.go_to([at[0] + across * self.cell(frame), at[1] + up * self.cell(frame)]))
    }

    /// The well whose head or bore is nearest to the cursor, if that is on it.
    pub(crate) fn well_at_cursor(&self, frame: Rect) -> Option<&Site> {
        let [x, y] = self.cursor()?;
        let away = |site: &Site| {
            site.path
                .iter()
                .chain([&site.position])
                .map(|at| (at[0] - x).hypot(at[1] - y))
                .fold(f64::INFINITY, f64::min)
        };
        self.map
            .sites
            .iter()
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .filter(|site| away(site) <= REACH_CELLS * self.cell(frame))
    }

    /// The place of a set, and of its polygon that the cursor is in: the last drawn, of several.
    pub(crate) fn polygon_at_cursor(&self) -> Option<(usize, usize)> {
        let at = self.cursor()?;
        let holds = |line: &map::Line| {
            line.parts.iter().filter(|ring| Polygon::new(ring, [false; 2]).contains(at)).count() % 2
                == 1
        };
        let mut sets = self.map.lines.iter().enumerate().rev().filter(|(_, set)| !set.are_faults);
        sets.find_map(|(place, set)| Some((place, set.lines.iter().rposition(holds)?)))
    }

    /// The cursor, and its place in words.
    pub(crate) fn spot(&self, frame: Rect) -> (Option<[f64; 2]>, String) {
        let Some(at @ [x, y]) = self.cursor() else { return Default::default() };
        let bin =
            self.map.surveys.iter().find_map(|(_, survey)| {
                Some(survey.name_of(survey.nearest(survey.numbers_at(at)?)?))
            });
        let well =
            self.well_at_cursor(frame).map(|site| sondeo_model::printable(&site.name).into_owned());
        (
            Some(at),
            [format!("x {x:.0} y {y:.0}")]
                .into_iter()
                .chain(bin)
                .chain(well)
                .collect::<Vec<_>>()
                .join("  "),
        )
    }
}
