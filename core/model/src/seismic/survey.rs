//! The grid of bins that traces lie on, and where it is on the map.

use serde::{Deserialize, Serialize};

use super::Steps;
use crate::{Error, Result};

/// An inline and a crossline number.
pub type Bin = [i32; 2];

/// What stands for the crossline. A line with no usable line numbers is inline 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Numbering {
    /// The crossline itself.
    Crossline,
    /// The CDP number.
    Cdp,
    /// The trace's place in the file, from 1.
    Trace,
}

/// A grid of bins. A 2D line is one bin wide.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Survey {
    /// The inline numbers.
    pub inlines: Steps,
    /// The crossline numbers.
    pub crosslines: Steps,
    /// Where those come from.
    pub numbering: Numbering,
    /// The easting and northing of inline 0, crossline 0, and their change with each of the two
    /// numbers. `None` without coordinates, or for a crooked line.
    frame: Option<[[f64; 2]; 3]>,
}

impl Survey {
    /// A grid, placed on the map by the eastings and northings of some of its bins.
    pub fn new(lines: [Steps; 2], numbering: Numbering, known: &[(Bin, [f64; 2])]) -> Self {
        let [inlines, crosslines] = lines;
        let mut survey = Self { inlines, crosslines, numbering, frame: None };
        let known: Vec<_> = known
            .iter()
            .filter(|(_, [x, y])| (x + y).is_finite() && (*x, *y) != (0.0, 0.0))
            .map(|(bin, position)| (bin.map(f64::from), *position))
            .collect();
        survey.frame = fitted_frame(&known);
        // Headers may hold whole metres, whatever the size of a bin.
        let tolerance = survey.spacing().map_or(0.0, |[a, b]| a.max(b).max(2.0));
        let fits = |(bin, [x, y]): &([f64; 2], [f64; 2])| {
            survey.position(*bin).is_some_and(|at| (at[0] - x).hypot(at[1] - y) <= tolerance)
        };
        if !known.iter().all(fits) {
            survey.frame = None;
        }
        survey
    }

    /// The inlines, then the crosslines.
    pub fn lines(&self) -> [Steps; 2] {
        [self.inlines, self.crosslines]
    }

    /// The names of the two numbers of a bin.
    pub fn labels(&self) -> [&'static str; 2] {
        match self.numbering {
            Numbering::Crossline => ["inline", "crossline"],
            Numbering::Cdp => ["line", "CDP"],
            Numbering::Trace => ["line", "trace"],
        }
    }

    /// A bin in words, by those of its numbers that tell it from others.
    pub fn name_of(&self, bin: Bin) -> String {
        let axes = (0..2).filter(|&axis| {
            self.lines()[axis].count > 1 || self.numbering == Numbering::Crossline || axis == 1
        });
        axes.map(|axis| format!("{} {}", self.labels()[axis], bin[axis]))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The bin that a user typed as `INLINE:CROSSLINE` or, on a line, by its one number.
    pub fn bin_called(&self, text: &str) -> Result<Bin> {
        let numbers: Option<Vec<i32>> =
            text.split(':').map(|number| number.trim().parse().ok()).collect();
        let [inline, crossline] = self.bin([0, 0]);
        let bin = match numbers.as_deref() {
            Some(&[inline, crossline]) => Some([inline, crossline]),
            Some(&[number]) if self.inlines.count == 1 => Some([inline, number]),
            Some(&[number]) if self.crosslines.count == 1 => Some([number, crossline]),
            _ => None,
        };
        bin.filter(|&bin| self.indices(bin).is_some()).ok_or_else(|| {
            Error::usage(format!("`{text}` is not a bin of the survey"))
                .remedy(format!("give INLINE:CROSSLINE, with {self}"))
        })
    }

    /// The bin at these indices among the inlines and crosslines.
    pub fn bin(&self, [inline, crossline]: [usize; 2]) -> Bin {
        [self.inlines.at(inline) as i32, self.crosslines.at(crossline) as i32]
    }

    /// The indices of a bin that is on the grid.
    pub fn indices(&self, [inline, crossline]: Bin) -> Option<[usize; 2]> {
        Some([self.inlines.index_of(inline.into())?, self.crosslines.index_of(crossline.into())?])
    }

    /// The bin so many lines from another, which may be off the grid.
    pub fn neighbour(&self, bin: Bin, lines: [i32; 2]) -> Bin {
        [0, 1].map(|axis| {
            (f64::from(bin[axis]) + f64::from(lines[axis]) * self.lines()[axis].step) as i32
        })
    }

    /// The bins of the grid within so many lines of any of these, in order.
    pub fn around(&self, bins: impl IntoIterator<Item = Bin>, lines: usize) -> Vec<Bin> {
        let mut near = Vec::new();
        let reach = |index: usize, count: usize| {
            index.saturating_sub(lines)..count.min(index.saturating_add(lines).saturating_add(1))
        };
        for [inline, crossline] in bins.into_iter().filter_map(|bin| self.indices(bin)) {
            for inline in reach(inline, self.inlines.count) {
                near.extend(
                    reach(crossline, self.crosslines.count)
                        .map(|crossline| self.bin([inline, crossline])),
                );
            }
        }
        near.sort_unstable();
        near.dedup();
        near
    }

    /// The bin that holds a place given in line numbers; `None` off the grid.
    pub fn nearest(&self, numbers: [f64; 2]) -> Option<Bin> {
        let index = |axis: usize| {
            let (lines, number) = (self.lines()[axis], numbers[axis]);
            let nearest = lines.nearest(number);
            ((lines.place(number) - nearest as f64).abs() <= 0.5).then_some(nearest)
        };
        Some(self.bin([index(0)?, index(1)?]))
    }

    /// About so many bins, spread evenly over the grid and off any regular pattern.
    pub fn scattered(&self, count: usize) -> Vec<Bin> {
        let (across, nodes) = (self.crosslines.count, self.inlines.count * self.crosslines.count);
        let count = count.min(nodes);
        let node = |part: usize| {
            ((part as f64 + (0.618_034 * part as f64).fract()) * nodes as f64 / count as f64)
                as usize
        };
        let mut bins: Vec<Bin> =
            (0..count).map(node).map(|node| self.bin([node / across, node % across])).collect();
        bins.dedup();
        bins
    }

    /// Like [`Self::nearest`], but a 2D line takes in every place beside it.
    pub fn nearest_along(&self, numbers: [f64; 2]) -> Option<Bin> {
        self.nearest([0, 1].map(|axis| {
            if self.lines()[axis].count == 1 { self.lines()[axis].first } else { numbers[axis] }
        }))
    }

    /// The easting and northing of a place given in line numbers.
    pub fn position(&self, [inline, crossline]: [f64; 2]) -> Option<[f64; 2]> {
        let [origin, up, across] = self.frame?;
        Some([0, 1].map(|axis| origin[axis] + inline * up[axis] + crossline * across[axis]))
    }

    /// The inline and crossline numbers of an easting and northing.
    pub fn numbers_at(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let [origin, up, across] = self.frame?;
        let from_origin = [position[0] - origin[0], position[1] - origin[1]];
        Some(
            [cross(from_origin, across), cross(up, from_origin)]
                .map(|area| area / cross(up, across)),
        )
    }

    /// The move east and north from one inline to the next, and from one crossline to the next.
    pub fn moves(&self) -> Option<[[f64; 2]; 2]> {
        let [_, up, across] = self.frame?;
        Some([
            up.map(|part| part * self.inlines.step),
            across.map(|part| part * self.crosslines.step),
        ])
    }

    /// The distance between inlines, and between crosslines.
    pub fn spacing(&self) -> Option<[f64; 2]> {
        Some(self.moves()?.map(|[east, north]| east.hypot(north)))
    }
}

impl std::fmt::Display for Survey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [first, second] = self.labels();
        write!(f, "{first} {} and {second} {}", self.inlines, self.crosslines)
    }
}

fn cross(first: [f64; 2], second: [f64; 2]) -> f64 {
    first[0] * second[1] - first[1] * second[0]
}

/// By least squares. A straight line gets square bins, so that places beside it can be projected.
fn fitted_frame(known: &[([f64; 2], [f64; 2])]) -> Option<[[f64; 2]; 3]> {
    let (first_bin, first_position) = *known.first()?;
    // Counting from the first keeps a constant exactly zero.
    let rows = known.iter().map(|(bin, position)| {
        [
            bin[0] - first_bin[0],
            bin[1] - first_bin[1],
            position[0] - first_position[0],
            position[1] - first_position[1],
        ]
    });
    let means: [f64; 4] = std::array::from_fn(|part| {
        rows.clone().map(|row| row[part]).sum::<f64>() / known.len() as f64
    });
    let moment = |a: usize, b: usize| -> f64 {
        rows.clone().map(|row| (row[a] - means[a]) * (row[b] - means[b])).sum()
    };
    let (ii, ij, jj) = (moment(0, 0), moment(0, 1), moment(1, 1));
    let [by_inline, by_crossline] = [0, 1].map(|line| [moment(line, 2), moment(line, 3)]);
    let (up, across) = if ii == 0.0 {
        let [east, north] = by_crossline.map(|moment| moment / jj);
        ([-north, east], [east, north])
    } else if jj == 0.0 {
        let [east, north] = by_inline.map(|moment| moment / ii);
        ([east, north], [north, -east])
    } else {
        let determinant = Some(ii * jj - ij * ij).filter(|&value| value > 1e-9 * ii * jj)?;
        (
            [0, 1].map(|axis| (jj * by_inline[axis] - ij * by_crossline[axis]) / determinant),
            [0, 1].map(|axis| (ii * by_crossline[axis] - ij * by_inline[axis]) / determinant),
        )
    };
    let origin = [0, 1].map(|axis| {
        first_position[axis] + means[2 + axis]
            - (first_bin[0] + means[0]) * up[axis]
            - (first_bin[1] + means[1]) * across[axis]
    });
    let sine = cross(up, across).abs() / (up[0].hypot(up[1]) * across[0].hypot(across[1]));
    (sine > 0.1).then_some([origin, up, across])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn survey(known: &[(Bin, [f64; 2])]) -> Survey {
        let lines = [0, 1].map(|axis| Steps::covering(known.iter().map(|(bin, _)| bin[axis])));
        Survey::new(lines, Numbering::Crossline, known)
    }

    #[test]
    fn a_turned_grid_is_placed_both_ways() {
        let corners =
            [([10, 5], [1000.0, 2000.0]), ([12, 5], [970.0, 2040.0]), ([10, 6], [1020.0, 2015.0])];
        let survey = survey(&corners);
        let ([x, y], [inline, crossline]) =
            (survey.position([12.0, 6.0]).unwrap(), survey.numbers_at([985.0, 2020.0]).unwrap());
        assert!(
            (x - 990.0).hypot(y - 2055.0) < 1e-9 && (inline - 11.0).hypot(crossline - 5.0) < 1e-9
        );
        assert_eq!(survey.spacing().unwrap().map(f64::round), [50.0, 25.0]);
        assert_eq!([[11.2, 6.4], [13.1, 5.0]].map(|at| survey.nearest(at)), [Some([12, 6]), None]);
    }

    #[test]
    fn a_straight_line_has_a_frame_and_a_crooked_or_unplaced_one_has_none() {
        let line = |north: fn(f64) -> f64| {
            let known = (1..50).map(|cdp| ([1, cdp], [10.0 * f64::from(cdp), north(cdp.into())]));
            survey(&known.collect::<Vec<_>>()).numbers_at([100.0, 30.0])
        };
        assert_eq!(line(|_| 10.0).unwrap().map(f64::round), [3.0, 10.0]);
        assert_eq!((line(|cdp| cdp * cdp), line(|_| f64::NAN)), (None, None));
    }
}
