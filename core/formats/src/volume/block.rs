//! Traces that have been read from a volume.

use sondeo_model::seismic::{Numbering, TracePlace};

/// Neighbouring traces. Reading into the same block again reuses its memory.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Block {
    /// One trace's samples after another's.
    pub samples: Vec<f32>,
    /// One trace's headers after another's, as the file has them.
    pub headers: Vec<u8>,
    pub(crate) positions: Vec<(usize, Position)>,
    pub(crate) raw: Vec<u8>,
}

impl Block {
    /// Where each trace is. A number that the file lacks is 0.
    pub fn places(&self, numbering: Numbering) -> impl ExactSizeIterator<Item = TracePlace> {
        self.positions.iter().map(move |(trace, position)| position.place(numbering, *trace))
    }

    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.samples.clear();
        self.headers.clear();
        self.positions.clear();
    }
}

/// Where a trace is. A number that the file lacks is 0, and such a coordinate is NaN.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Position {
    pub(crate) inline: i32,
    pub(crate) crossline: i32,
    pub(crate) offset: i32,
    pub(crate) cdp: i32,
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Position {
    pub(crate) fn place(&self, numbering: Numbering, trace: usize) -> TracePlace {
        let bin = match numbering {
            Numbering::Crossline => [self.inline, self.crossline],
            Numbering::Cdp => [1, self.cdp],
            _ => [1, trace as i32 + 1],
        };
        TracePlace { bin, offset: self.offset, position: [self.x, self.y] }
    }
}
