//! Which traces lie in which bin.

use std::ops::Range;

use sondeo_model::seismic::{Bin, Steps, Survey};

/// A grid with more bins for each trace than this is no survey, but stray numbers.
const MOST_BINS_A_TRACE: usize = 200;
/// The share of a stack's traces that may repeat a bin.
const MOST_REPEATS: f64 = 0.01;

/// The survey of a file, and the way from a bin to its traces.
#[derive(Debug, Clone)]
pub struct Index {
    pub(crate) survey: Survey,
    pub(crate) fold: usize,
    pub(crate) lookup: Lookup,
}

#[derive(Debug, Clone)]
pub(crate) enum Lookup {
    Regular(Regular),
    /// Where each bin's traces start in `traces`.
    Listed {
        starts: Vec<u32>,
        traces: Vec<u32>,
    },
}

/// Whole lines one after another, with as many traces in each bin.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Regular {
    pub(crate) first: Bin,
    /// The change from one bin to the next along a line, and from one line to the next.
    pub(crate) moves: [[i64; 2]; 2],
    pub(crate) counts: [usize; 2],
    pub(crate) fold: usize,
}

impl Regular {
    pub(crate) fn bin_of(&self, trace: usize) -> [i64; 2] {
        let [along, line] =
            [trace / self.fold % self.counts[0], trace / self.fold / self.counts[0]];
        [0, 1].map(|axis| {
            i64::from(self.first[axis])
                + along as i64 * self.moves[0][axis]
                + line as i64 * self.moves[1][axis]
        })
    }

    /// The bin must be on the grid.
    fn traces_at(&self, bin: Bin) -> Range<usize> {
        let [along, line] = self.moves.map(|step| {
            let axis = usize::from(step[0] == 0);
            (i64::from(bin[axis]) - i64::from(self.first[axis]))
                .checked_div(step[axis])
                .unwrap_or(0) as usize
        });
        let first = (line * self.counts[0] + along) * self.fold;
        first..first + self.fold
    }
}

impl Index {
    /// The grid.
    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    /// The traces in the fullest gather; 1 in a stack.
    pub fn fold(&self) -> usize {
        self.fold
    }

    /// The traces of a bin, counted from 0, in the order of the file.
    pub fn traces_at(&self, bin: Bin) -> impl ExactSizeIterator<Item = usize> {
        let entries =
            self.survey.indices(bin).map_or(0..0, |[inline, crossline]| match &self.lookup {
                Lookup::Regular(regular) => regular.traces_at(bin),
                Lookup::Listed { starts, .. } => {
                    let node = inline * self.survey.crosslines.count + crossline;
                    starts[node] as usize..starts[node + 1] as usize
                }
            });
        entries.take(self.fold).map(|entry| match &self.lookup {
            Lookup::Regular(_) => entry,
            Lookup::Listed { traces, .. } => traces[entry] as usize,
        })
    }
}

/// The lines, the fold and the lookup of traces in these bins; `None` where the bins form no survey.
pub(crate) fn listed(
    bins: &[Bin],
    has_offsets: bool,
    warnings: &mut Vec<String>,
) -> Option<([Steps; 2], usize, Lookup)> {
    // Traces that pad a survey often have empty headers.
    let zero_is_padding = bins
        .iter()
        .all(|&[inline, crossline]| [inline, crossline] == [0, 0] || inline != 0 && crossline != 0);
    let placed = || bins.iter().enumerate().filter(|(_, bin)| **bin != [0, 0] || !zero_is_padding);
    let lines = [0, 1].map(|axis| Steps::covering(placed().map(|(_, bin)| bin[axis])));
    let [inlines, crosslines] = lines.map(|lines| lines.count);
    let size =
        inlines.checked_mul(crosslines).filter(|&size| size <= MOST_BINS_A_TRACE * bins.len())?;
    let node =
        |bin: &Bin| lines[0].nearest(bin[0].into()) * crosslines + lines[1].nearest(bin[1].into());
    let mut starts = vec![0_u32; size + 2];
    placed().for_each(|(_, bin)| starts[node(bin) + 2] += 1);
    let (filled, fullest) =
        (starts.iter().filter(|&&count| count > 0).count(), *starts.iter().max()?);
    let repeats = placed().count() - filled;
    let wanders =
        inlines > 1 && crosslines > 1 && filled < inlines + crosslines && 2 * filled <= size;
    let is_stack = repeats as f64 <= MOST_REPEATS * filled as f64;
    if wanders || !(is_stack || has_offsets) {
        return None;
    }
    if is_stack && repeats > 0 {
        warnings.push(format!(
            "{repeats} traces repeat the numbers of an earlier one, which stands for their bin"
        ));
    }
    (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
    let mut traces = vec![0; filled + repeats];
    for (trace, bin) in placed() {
        let next = &mut starts[node(bin) + 1];
        traces[*next as usize] = trace as u32;
        *next += 1;
    }
    Some((lines, if is_stack { 1 } else { fullest as usize }, Lookup::Listed { starts, traces }))
}
