//! The order in which a volume's traces are dealt out, and where its gathers start.

use std::ops::Range;

use crate::data::volume::Volume;

pub(super) enum Gathering {
    /// As in the file, each of so many traces standing alone.
    Single(usize),
    /// A bin at a time, in the order of their first traces.
    ByBin {
        traces: Vec<u32>,
        /// Where each bin starts in `traces`, and where the last ends.
        starts: Vec<u32>,
    },
}

impl Gathering {
    pub(super) fn by_bin(volume: &Volume) -> Self {
        let survey = &volume.outline().survey;
        let [inlines, crosslines] = survey.lines().map(|lines| lines.count);
        let bins = (0..inlines * crosslines)
            .map(|node| survey.bin([node / crosslines, node % crosslines]));
        let mut live: Vec<_> =
            bins.filter_map(|bin| Some((volume.traces_at(bin).next()?, bin))).collect();
        live.sort_unstable();
        let (mut traces, mut starts) = (Vec::new(), vec![0]);
        for (_, bin) in live {
            traces.extend(volume.traces_at(bin).map(|trace| trace as u32));
            starts.push(traces.len() as u32);
        }
        Self::ByBin { traces, starts }
    }

    pub(super) fn gathers(&self) -> usize {
        match self {
            Self::Single(count) => *count,
            Self::ByBin { starts, .. } => starts.len() - 1,
        }
    }

    /// How many traces are dealt out before a gather.
    pub(super) fn start(&self, gather: usize) -> usize {
        match self {
            Self::Single(_) => gather,
            Self::ByBin { starts, .. } => starts[gather] as usize,
        }
    }

    /// The index in the file of each of these traces, which are counted as they are dealt out.
    pub(super) fn in_file(&self, dealt: impl Iterator<Item = usize>) -> Vec<usize> {
        match self {
            Self::Single(_) => dealt.collect(),
            Self::ByBin { traces, .. } => dealt.map(|trace| traces[trace] as usize).collect(),
        }
    }

    pub(super) fn traces_of(&self, gathers: Range<usize>) -> Range<usize> {
        self.start(gathers.start)..self.start(gathers.end)
    }
}
