//! Which part of a volume is in view, and where the cursor is in it.

use std::ops::Range;
use std::sync::Arc;

use sondeo_model::seismic::{Bin, Outline, Steps};
use sondeo_model::{Error, Quantity, Result};

use super::sampling::Filters;
use super::{Picked, Traverse};

/// Zooming in stops at this many traces or samples.
const FEWEST_IN_VIEW: usize = 8;
const USUAL_TAPER: f64 = 42.0;

/// The ways to move in a volume.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// From inline to inline.
    Inline,
    /// From crossline to crossline.
    Crossline,
    /// Down the traces.
    Sample,
    /// Through the traces of a gather.
    Offset,
    /// Along a [`Traverse`].
    Traverse,
}

/// A surface through a volume. Most pass through the cursor.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Cut {
    /// An inline, or a 2D line.
    Inline,
    /// A crossline.
    Crossline,
    /// A map at one time or depth.
    Slice,
    /// The traces of one bin.
    Gather,
    /// An arbitrary line.
    Traverse(Arc<Traverse>),
    /// A map along a horizon.
    Horizon(Arc<Picked>),
}

/// A cut, the part of it in view, and a cursor. Places are counted from 0 in each direction.
#[derive(Debug, Clone)]
pub struct Scene {
    outline: Outline,
    cut: Cut,
    at: [usize; 5],
    windows: [Range<usize>; 5],
    /// How far below its horizon a map lies, in the unit of the samples.
    pub shift: f64,
    /// Three frequencies whose magnitudes are shown as red, green and blue, in place of the samples.
    pub blend: Option<[f64; 3]>,
    /// The length of the STFT's window for those, and for a panel.
    pub taper: f64,
}

impl Scene {
    /// The whole of the middle gather or line.
    pub fn new(outline: &Outline) -> Self {
        let [inlines, crosslines] = outline.survey.lines().map(|lines| lines.count);
        let counts = [inlines, crosslines, outline.samples.count, outline.fold, 0];
        let cut = match (inlines, crosslines) {
            _ if outline.fold > 1 => Cut::Gather,
            (2.., 1) => Cut::Crossline,
            _ => Cut::Inline,
        };
        let (at, windows) = (counts.map(|count| count / 2), counts.map(|count| 0..count));
        Self {
            outline: outline.clone(),
            cut,
            at,
            windows,
            shift: 0.0,
            blend: None,
            taper: USUAL_TAPER,
        }
    }

    /// The volume's.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// The cut in view.
    pub fn cut(&self) -> &Cut {
        &self.cut
    }

    /// Changes the cut, unless the volume has none of that kind.
    pub fn set_cut(&mut self, cut: Cut) -> Result<()> {
        let is_line = self.outline.survey.lines().iter().any(|lines| lines.count == 1);
        match &cut {
            Cut::Gather if self.outline.fold == 1 => {
                return Err(Error::new("it is a stack, with no gathers")
                    .remedy("if it has offsets, give --offset-byte"));
            }
            Cut::Slice | Cut::Horizon(_) if is_line => {
                return Err(Error::new("it is one line, which gives no map")
                    .remedy("if it is 3D, give --inline-byte and --crossline-byte"));
            }
            Cut::Horizon(picked) if picked.horizon().is_none() => {
                return Err(Error::new(format!("{} is not a horizon", picked.name)));
            }
            Cut::Traverse(line) => self.windows[Direction::Traverse as usize] = 0..line.bins.len(),
            _ => {}
        }
        self.cut = cut;
        if let Cut::Traverse(line) = &self.cut {
            self.move_to(Direction::Traverse, line.bins.len() / 2);
        }
        self.follow_horizon();
        Ok(())
    }

    /// Blends three frequencies, typed like `21,35,42Hz`.
    pub fn set_blend(&mut self, text: &str) -> Result<()> {
        let unit = if self.outline.unit == "ms" { "Hz" } else { "" };
        let frequencies = text
            .split(',')
            .map(|item| item.trim().parse::<Quantity>()?.value_in(unit))
            .collect::<Result<Vec<_>>>()?;
        let three = <[f64; 3]>::try_from(frequencies).map_err(|_| {
            Error::usage("a blend takes three frequencies").remedy("write them like 21,35,42")
        })?;
        Filters::new(&self.outline, self.taper, three).map(|_| self.blend = Some(three))
    }

    /// The directions across the picture and down it.
    pub fn axes(&self) -> [Direction; 2] {
        match self.cut {
            Cut::Inline => [Direction::Crossline, Direction::Sample],
            Cut::Crossline => [Direction::Inline, Direction::Sample],
            Cut::Slice | Cut::Horizon(_) => [Direction::Crossline, Direction::Inline],
            Cut::Gather => [Direction::Offset, Direction::Sample],
            Cut::Traverse(_) => [Direction::Traverse, Direction::Sample],
        }
    }

    /// Whether the picture is seen from above.
    pub fn is_map(&self) -> bool {
        self.axes()[1] != Direction::Sample
    }

    /// The value at each place in a direction.
    pub fn steps(&self, direction: Direction) -> Steps {
        match (direction, &self.cut) {
            (Direction::Inline, _) => self.outline.survey.inlines,
            (Direction::Crossline, _) => self.outline.survey.crosslines,
            (Direction::Sample, _) => self.outline.samples,
            (Direction::Offset, _) => Steps::new(1.0, 1.0, self.outline.fold),
            (Direction::Traverse, Cut::Traverse(line)) => line.distances,
            (Direction::Traverse, _) => Steps::new(0.0, 1.0, 0),
        }
    }

    /// What those values are.
    pub fn label(&self, direction: Direction) -> String {
        match direction {
            Direction::Inline | Direction::Crossline => {
                self.outline.survey.labels()[direction as usize].to_owned()
            }
            Direction::Sample => self.outline.sample_label(),
            Direction::Offset => "trace of the gather".to_owned(),
            Direction::Traverse if self.outline.survey.spacing().is_some() => {
                let unit = self.outline.map_reference.unit.as_ref().filter(|unit| *unit != "m");
                unit.map_or("distance".to_owned(), |unit| format!("distance ({unit})"))
            }
            Direction::Traverse => "distance (bins)".to_owned(),
        }
    }

    /// The cursor's place.
    pub fn at(&self, direction: Direction) -> usize {
        self.at[direction as usize]
    }

    /// The places in view.
    pub fn window(&self, direction: Direction) -> Range<usize> {
        self.windows[direction as usize].clone()
    }

    /// The bin under the cursor.
    pub fn bin(&self) -> Bin {
        self.outline.survey.bin([self.at(Direction::Inline), self.at(Direction::Crossline)])
    }

    /// The bin at a place across a section; `None` where a traverse is off the survey.
    pub fn bin_across(&self, index: usize) -> Option<Bin> {
        let survey = &self.outline.survey;
        match &self.cut {
            Cut::Traverse(line) => *line.bins.get(index)?,
            Cut::Gather => Some(self.bin()),
            Cut::Crossline => Some(survey.bin([index, self.at(Direction::Crossline)])),
            _ => Some(survey.bin([self.at(Direction::Inline), index])),
        }
    }

    /// Puts the cursor as near to a place as there is one, and scrolls to keep it in view.
    pub fn move_to(&mut self, direction: Direction, index: usize) {
        let index = index.min(self.steps(direction).count.saturating_sub(1));
        let window = self.window(direction);
        self.at[direction as usize] = index;
        if !window.contains(&index) {
            self.centre(direction, window.len());
        }
        let on_line = (direction == Direction::Traverse).then(|| self.bin_across(index)).flatten();
        if let Some([inline, crossline]) = on_line.and_then(|bin| self.outline.survey.indices(bin))
        {
            self.move_to(Direction::Inline, inline);
            self.move_to(Direction::Crossline, crossline);
        }
        if direction != Direction::Sample {
            self.follow_horizon();
        }
    }

    /// Likewise, so many places on.
    pub fn move_by(&mut self, direction: Direction, steps: isize) {
        self.move_to(direction, self.at(direction).saturating_add_signed(steps));
    }

    /// Puts the cursor on a line of this number, or on the sample nearest to this time or depth.
    pub fn go_to(&mut self, direction: Direction, value: f64) -> Result<()> {
        let (steps, label) = (self.steps(direction), self.label(direction));
        let nearest = Some(steps.nearest(value)).filter(|_| {
            direction == Direction::Sample && (steps.first..=steps.last()).contains(&value)
        });
        let index = steps.index_of(value).or(nearest).ok_or_else(|| {
            Error::new(format!("there is no {label} {value}")).remedy(format!("it has {steps}"))
        })?;
        self.move_to(direction, index);
        Ok(())
    }

    /// Moves to a parallel cut so many lines or samples away.
    pub fn step(&mut self, by: isize) {
        let direction = match self.cut {
            Cut::Inline => Direction::Inline,
            Cut::Crossline => Direction::Crossline,
            Cut::Slice => Direction::Sample,
            Cut::Gather if self.outline.survey.crosslines.count == 1 => Direction::Inline,
            Cut::Gather => Direction::Crossline,
            Cut::Traverse(_) => Direction::Offset,
            Cut::Horizon(_) => {
                self.shift += by as f64 * self.outline.samples.step;
                return self.follow_horizon();
            }
        };
        // One line of gathers has nowhere to go but through its offsets.
        self.move_by(
            if self.steps(direction).count == 1 { Direction::Offset } else { direction },
            by,
        );
    }

    /// Shows these places, which must be some of those that there are.
    pub fn show(&mut self, direction: Direction, indices: Range<usize>) {
        if !indices.is_empty() && indices.end <= self.steps(direction).count {
            let at = if indices.contains(&self.at(direction)) {
                self.at(direction)
            } else {
                indices.start.midpoint(indices.end)
            };
            self.windows[direction as usize] = indices;
            self.move_to(direction, at);
        }
    }

    /// Magnifies about the cursor. At 0, everything is in view.
    pub fn zoom(&mut self, direction: Direction, factor: f64) {
        self.centre(
            direction,
            ((self.window(direction).len() as f64 / factor).ceil() as usize).max(FEWEST_IN_VIEW),
        );
    }

    /// Whether the same samples are in view in both, if they are of one volume.
    pub fn shows_the_same_as(&self, other: &Self) -> bool {
        let same_cut = match (&self.cut, &other.cut) {
            (Cut::Traverse(this), Cut::Traverse(other)) => Arc::ptr_eq(this, other),
            (Cut::Horizon(this), Cut::Horizon(other)) => Arc::ptr_eq(this, other),
            (this, other) => std::mem::discriminant(this) == std::mem::discriminant(other),
        };
        let fixed: &[Direction] = match self.cut {
            Cut::Inline => &[Direction::Inline, Direction::Offset],
            Cut::Crossline => &[Direction::Crossline, Direction::Offset],
            Cut::Slice => &[Direction::Sample, Direction::Offset],
            Cut::Gather => &[Direction::Inline, Direction::Crossline],
            Cut::Traverse(_) | Cut::Horizon(_) => &[Direction::Offset],
        };
        same_cut
            && (self.shift, self.blend, self.taper) == (other.shift, other.blend, other.taper)
            && fixed.iter().all(|&direction| self.at(direction) == other.at(direction))
            && self.axes().iter().all(|&axis| self.window(axis) == other.window(axis))
    }

    /// The time or depth of a map in a bin; NaN where its horizon has no pick.
    pub fn map_level(&self, bin: Bin) -> f64 {
        match &self.cut {
            Cut::Horizon(picked) => picked
                .horizon()
                .and_then(|horizon| horizon.picks.get(&bin))
                .map_or(f64::NAN, |z| z + self.shift),
            _ => self.outline.samples.at(self.at(Direction::Sample)),
        }
    }

    fn centre(&mut self, direction: Direction, length: usize) {
        let count = self.steps(direction).count;
        let length = length.min(count);
        let start = self.at(direction).saturating_sub(length / 2).min(count - length);
        self.windows[direction as usize] = start..start + length;
    }

    /// So that a section opened from a horizon's map has its cursor on the horizon.
    fn follow_horizon(&mut self) {
        let level = self.map_level(self.bin());
        if matches!(self.cut, Cut::Horizon(_)) && level.is_finite() {
            self.move_to(Direction::Sample, self.outline.samples.nearest(level));
        }
    }
}
