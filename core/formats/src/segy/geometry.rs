//! What the traces' positions add up to.

use super::distinct::Distinct;
use crate::volume::block::Position;

/// The values of one header number.
#[derive(Default)]
pub(super) struct Key {
    pub(super) distinct: Distinct,
    pub(super) range: Option<[f64; 2]>,
    last: Option<i32>,
    /// The greatest step that leads to every value.
    step: u32,
    changes: usize,
}

impl Key {
    fn add(&mut self, value: i32) {
        match self.last.replace(value) {
            Some(last) if last == value => return,
            Some(last) => {
                self.changes += 1;
                let mut other = last.abs_diff(value);
                while other != 0 {
                    (self.step, other) = (other, self.step % other);
                }
            }
            None => {}
        }
        self.distinct.insert((value as u32).into());
        widen(&mut self.range, value.into());
    }

    fn varies(&self) -> bool {
        self.changes > 0
    }

    /// The lines from the first to the last, present or not.
    fn span(&self) -> u64 {
        self.range.map_or(0, |[low, high]| (high - low) as u64 / u64::from(self.step.max(1)) + 1)
    }
}

fn widen(range: &mut Option<[f64; 2]>, value: f64) {
    if !value.is_nan() {
        *range = Some(range.map_or([value; 2], |[low, high]| [low.min(value), high.max(value)]));
    }
}

#[derive(Default)]
pub(super) struct Geometry {
    pub(super) inline: Key,
    pub(super) crossline: Key,
    pub(super) offset: Key,
    pub(super) cdp: Key,
    pub(super) x: Option<[f64; 2]>,
    pub(super) y: Option<[f64; 2]>,
    bins: Distinct,
    traces: usize,
}

impl Geometry {
    /// Takes the file's next trace.
    pub(super) fn add(&mut self, position: &Position) {
        self.traces += 1;
        self.inline.add(position.inline);
        self.crossline.add(position.crossline);
        self.offset.add(position.offset);
        self.cdp.add(position.cdp);
        self.bins
            .insert(u64::from(position.inline as u32) << 32 | u64::from(position.crossline as u32));
        widen(&mut self.x, position.x);
        widen(&mut self.y, position.y);
    }

    pub(super) fn overflowed(&self) -> bool {
        self.bins.overflowed || self.keys().iter().any(|(_, key)| key.distinct.overflowed)
    }

    fn keys(&self) -> [(&'static str, &Key); 4] {
        [
            ("inline", &self.inline),
            ("crossline", &self.crossline),
            ("cdp", &self.cdp),
            ("offset", &self.offset),
        ]
    }

    /// Whether the bins cover an area. A line that wanders through a survey does not.
    fn is_3d(&self) -> bool {
        let (inlines, crosslines) = (self.inline.distinct.count, self.crossline.distinct.count);
        let bins = self.bins.count;
        inlines > 1
            && crosslines > 1
            && (bins >= inlines + crosslines || 2 * bins > inlines * crosslines)
    }

    /// The places on the ground that have traces.
    fn bins(&self) -> usize {
        if self.bins.count > 1 { self.bins.count } else { self.cdp.distinct.count }
    }

    pub(super) fn kind(&self) -> &'static str {
        let has_gathers = self.offset.varies() && self.traces > self.bins() && !self.overflowed();
        match (self.is_3d(), has_gathers) {
            _ if self.traces == 1 => "trace",
            (true, true) => "3D gathers",
            (true, false) => "3D",
            (false, true) if self.bins() == 1 => "gather",
            (false, true) => "2D gathers",
            (false, false) => "2D",
        }
    }

    /// The numbers that vary, the slowest first.
    pub(super) fn sorting(&self) -> String {
        let mut keys = self.keys().to_vec();
        keys.retain(|(name, key)| key.varies() && (*name != "cdp" || self.bins.count == 1));
        keys.sort_by_key(|(_, key)| key.changes);
        match keys.first() {
            None => "none".into(),
            Some((_, slowest)) if slowest.changes >= slowest.distinct.count => "unsorted".into(),
            Some(_) => keys.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", "),
        }
    }

    /// The bins of a 3D survey's bounding grid that have no trace.
    pub(super) fn missing(&self) -> Option<u64> {
        let grid = self.inline.span().saturating_mul(self.crossline.span());
        (self.is_3d() && !self.overflowed()).then(|| grid.saturating_sub(self.bins.count as u64))
    }
}
