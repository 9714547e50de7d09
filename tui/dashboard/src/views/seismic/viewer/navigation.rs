//! The cursor in a volume, and the part that is in view.

use ratatui::layout::Rect;
use sondeo_engine::seismic::{Cut, Direction};
use sondeo_model::seismic::Bin;
use sondeo_model::{Error, Result, short_number};

use super::Viewer;
use crate::keys::Action;
use crate::views::stage::ZOOM_STEP;

const LINES_A_LEAP: isize = 10;

impl Viewer {
    /// The cursor's values across and down, and its position in words. It is hidden while a read is awaited.
    pub(crate) fn cursor(&self) -> (Option<[f64; 2]>, String) {
        let (scene, outline) = (&self.scene, self.scene.outline());
        let at = self
            .current()
            .map(|read| [0, 1].map(|side| read.axes[side].at(scene.at(scene.axes()[side]))));
        let level = Some(scene.map_level(scene.bin())).filter(|level| !level.is_nan());
        let mut words = vec![outline.survey.name_of(scene.bin())];
        words.extend(
            (outline.fold > 1)
                .then(|| format!("trace {} of the gather", scene.at(Direction::Offset) + 1)),
        );
        words.extend(level.map(|level| format!("{} {}", short_number(level, 6), outline.unit)));
        words.extend(
            outline
                .survey
                .position(scene.bin().map(f64::from))
                .map(|[x, y]| format!("x {x:.0} y {y:.0}")),
        );
        words.extend(at.is_none().then(|| "reading…".to_owned()));
        (at, words.join("  "))
    }

    /// Puts the cursor at these values across and down.
    pub(crate) fn point_at(&mut self, values: [f64; 2]) {
        let Some(axes) = self.current().map(|read| read.axes) else { return };
        (0..2).for_each(|side| {
            self.scene.move_to(self.scene.axes()[side], axes[side].nearest(values[side]))
        });
    }

    /// The nodes across and down that one of the frame's cells stands for.
    pub(super) fn cell(&self, frame: Rect) -> [usize; 2] {
        let cells = [frame.width, frame.height].map(|cells| usize::from(cells).max(1));
        [0, 1].map(|side| (self.scene.window(self.scene.axes()[side]).len() / cells[side]).max(1))
    }

    /// Moves the cursor or the view, where that is what the action does.
    pub(crate) fn navigate(&mut self, action: Action, frame: Rect) -> bool {
        let ([across, down], cell) =
            (self.scene.axes(), self.cell(frame).map(|nodes| nodes as isize));
        let page = [across, down].map(|axis| (self.scene.window(axis).len() / 2).max(1) as isize);
        let is_upward =
            matches!(&self.section, Some(Ok(read)) if read.section.upward && self.scene.is_map());
        let (scene, lower) = (&mut self.scene, if is_upward { -1 } else { 1 });
        match action {
            Action::Left => scene.move_by(across, -cell[0]),
            Action::Right => scene.move_by(across, cell[0]),
            Action::PageLeft => scene.move_by(across, -page[0]),
            Action::PageRight => scene.move_by(across, page[0]),
            Action::Up => scene.move_by(down, -lower * cell[1]),
            Action::Down => scene.move_by(down, lower * cell[1]),
            Action::PageUp => scene.move_by(down, -lower * page[1]),
            Action::PageDown => scene.move_by(down, lower * page[1]),
            Action::Top => scene.move_by(down, -lower * isize::MAX),
            Action::Bottom => scene.move_by(down, lower * isize::MAX),
            Action::NextLine => scene.step(1),
            Action::PreviousLine => scene.step(-1),
            Action::LinesOn => scene.step(LINES_A_LEAP),
            Action::LinesBack => scene.step(-LINES_A_LEAP),
            Action::ZoomIn => {
                [across, down].into_iter().for_each(|axis| scene.zoom(axis, ZOOM_STEP))
            }
            Action::ZoomOut => {
                [across, down].into_iter().for_each(|axis| scene.zoom(axis, 1.0 / ZOOM_STEP))
            }
            Action::FitAll => [across, down].into_iter().for_each(|axis| scene.zoom(axis, 0.0)),
            Action::Stretch => scene.zoom(Direction::Sample, ZOOM_STEP),
            Action::Squeeze => scene.zoom(Direction::Sample, 1.0 / ZOOM_STEP),
            _ => return false,
        }
        true
    }

    /// An arbitrary line gives way to the inline there. Fails if the bin is off the survey.
    pub(crate) fn go_to_bin(&mut self, [inline, crossline]: Bin) -> Result<()> {
        if matches!(self.scene.cut(), Cut::Traverse(_)) {
            self.scene.set_cut(Cut::Inline)?;
        }
        self.scene.go_to(Direction::Inline, inline.into())?;
        self.scene.go_to(Direction::Crossline, crossline.into())
    }

    /// Shows the section through an easting and a northing. Fails if that is off the survey, or
    /// the survey has no coordinates.
    pub(crate) fn go_to_position(&mut self, at: [f64; 2]) -> Result<()> {
        let survey = &self.volume.outline().survey;
        let mut numbers = survey
            .numbers_at(at)
            .ok_or_else(|| Error::new("the seismic has no grid of coordinates"))?;
        // A 2D line is too thin to hit, so the position is taken across to it.
        for axis in (0..2).filter(|&axis| survey.lines()[axis].count == 1) {
            numbers[axis] = survey.lines()[axis].first;
        }
        let bin =
            survey.nearest(numbers).ok_or_else(|| Error::new("that place lies off the survey"))?;
        if self.scene.is_map() {
            self.scene.set_cut(Cut::Inline)?;
        }
        self.go_to_bin(bin)
    }
}
