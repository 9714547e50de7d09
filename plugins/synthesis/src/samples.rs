//! Standardised training rows.

use std::borrow::Cow;
use std::ops::Range;

use ndarray::{Array2, Axis};
use sondeo_numerics::Random;

/// The number of depth blocks that are left out in turn where there is only one well.
pub(crate) const BLOCKS: usize = 5;
/// A fit needs this many more rows than columns.
const SPARE_ROWS: usize = 5;

/// A uniformly random index below `end`.
pub(crate) fn random_index(random: &mut Random, end: usize) -> usize {
    (random.uniform() * end as f64) as usize
}

/// At most `max_rows` evenly spaced indices below `count`.
pub(crate) fn evenly_spaced(count: usize, max_rows: usize) -> Vec<usize> {
    let kept = count.min(max_rows);
    (0..kept).map(|index| index * count / kept).collect()
}

/// The columns that one tool's miscalibration would shift together.
#[derive(Debug, Clone)]
pub(crate) struct Jitter {
    pub(crate) columns: Vec<usize>,
    /// The standard deviation of the shift, relative to that of those columns.
    pub(crate) size: f32,
}

#[derive(Debug, Clone)]
pub(crate) struct Samples {
    pub(crate) x: Array2<f32>,
    /// The standardised targets, with NaN where a row lacks one.
    pub(crate) y: Array2<f32>,
    /// Each row's well. A well's rows lie together, in the order of depth.
    pub(crate) groups: Vec<usize>,
    pub(crate) jitters: Vec<Jitter>,
}

impl Samples {
    /// The rows of one well.
    #[cfg(test)]
    pub(crate) fn of(x: Array2<f32>, y: Array2<f32>) -> Self {
        Self { groups: vec![0; x.nrows()], x, y, jitters: Vec::new() }
    }

    pub(crate) fn rows(&self) -> usize {
        self.x.nrows()
    }

    pub(crate) fn has_enough(&self, target: usize) -> bool {
        self.y.column(target).iter().filter(|y| !y.is_nan()).count() >= self.x.ncols() + SPARE_ROWS
    }

    pub(crate) fn take(&self, rows: &[usize]) -> Self {
        let groups = rows.iter().map(|&row| self.groups[row]).collect();
        Self {
            x: rows_of(&self.x, rows),
            y: rows_of(&self.y, rows),
            groups,
            jitters: self.jitters.clone(),
        }
    }

    /// The rows that have this target, with it alone.
    pub(crate) fn of_target(&self, target: usize) -> Self {
        let rows: Vec<usize> =
            (0..self.rows()).filter(|&row| !self.y[[row, target]].is_nan()).collect();
        let taken = self.take(&rows);
        Self { y: taken.y.column(target).to_owned().insert_axis(Axis(1)), ..taken }
    }

    pub(crate) fn thinned(&self, max_rows: usize) -> Cow<'_, Self> {
        match self.rows() > max_rows {
            true => Cow::Owned(self.take(&evenly_spaced(self.rows(), max_rows))),
            false => Cow::Borrowed(self),
        }
    }

    fn add_jitter(&self, row: &mut [f32], random: &mut Random) {
        for jitter in &self.jitters {
            // Triangular, with a standard deviation of 1: far cheaper than a normal number.
            let offset = (random.uniform() - random.uniform()) as f32 * 6_f32.sqrt() * jitter.size;
            jitter.columns.iter().for_each(|&column| row[column] += offset);
        }
    }

    /// A copy in which each row has random calibration errors added.
    pub(crate) fn jittered(&self, random: &mut Random) -> Self {
        let mut copy = self.clone();
        flat_mut(&mut copy.x)
            .chunks_exact_mut(self.x.ncols())
            .for_each(|row| self.add_jitter(row, random));
        copy
    }

    /// Copies these rows, jittered, to the top of `x` and `y`.
    pub(crate) fn draw(
        &self,
        rows: &[usize],
        random: &mut Random,
        x: &mut Array2<f32>,
        y: &mut Array2<f32>,
    ) {
        copy_rows(&self.x, rows, x);
        copy_rows(&self.y, rows, y);
        flat_mut(x).chunks_exact_mut(self.x.ncols()).for_each(|row| self.add_jitter(row, random));
    }

    /// The rows of each well or, where there is one, of each block of it.
    pub(crate) fn parts(&self) -> Vec<Range<usize>> {
        let (rows, mut end) = (self.rows(), 0);
        if self.groups.first() == self.groups.last() {
            return (0..BLOCKS)
                .map(|block| block * rows / BLOCKS..(block + 1) * rows / BLOCKS)
                .collect();
        }
        let wells = self.groups.chunk_by(|a, b| a == b).map(|well| {
            end += well.len();
            end - well.len()..end
        });
        wells.collect()
    }

    /// For each row, the rows that must not be used to predict it: its well, or its block with a margin.
    pub(crate) fn neighbours(&self) -> Vec<Range<usize>> {
        let margin = if self.groups.first() == self.groups.last() { self.rows() / 50 } else { 0 };
        let widened = |part: Range<usize>| {
            let wide = part.start.saturating_sub(margin)..(part.end + margin).min(self.rows());
            std::iter::repeat_n(wide, part.len())
        };
        self.parts().into_iter().flat_map(widened).collect()
    }
}

fn flat_mut(all: &mut Array2<f32>) -> &mut [f32] {
    all.as_slice_mut().expect("rows lie in order")
}

fn copy_rows(from: &Array2<f32>, rows: &[usize], to: &mut Array2<f32>) {
    let (width, from) = (from.ncols(), from.as_slice().expect("rows lie in order"));
    for (to, row) in flat_mut(to).chunks_exact_mut(width).zip(rows) {
        to.copy_from_slice(&from[row * width..][..width]);
    }
}

pub(crate) fn rows_of(all: &Array2<f32>, rows: &[usize]) -> Array2<f32> {
    let mut taken = Array2::zeros((rows.len(), all.ncols()));
    copy_rows(all, rows, &mut taken);
    taken
}
