//! Randomness as a function of place, so that any point can be asked for in any order.

/// One random pattern, named by its seed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Noise(pub(crate) u64);

impl Noise {
    /// A pattern independent of this one.
    pub(crate) fn branch(self, number: u64) -> Self {
        Self(scrambled(self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ number))
    }

    /// Even between -1 and 1, and unrelated from one cell to the next.
    pub(crate) fn uniform(self, cell: i64) -> f64 {
        self.branch(cell as u64).0 as i64 as f64 / i64::MAX as f64
    }

    /// Bell-shaped with unit variance, and unrelated from one row to the next.
    pub(crate) fn bell(self, row: usize) -> f64 {
        (0..3).map(|draw| self.uniform(3 * row as i64 + draw)).sum()
    }

    /// Between -1 and 1, and smooth over a unit of distance.
    pub(crate) fn along(self, position: f64) -> f64 {
        between_cells(position, |cell| self.uniform(cell))
    }

    /// As [`Self::along`], over a map.
    pub(crate) fn over(self, x: f64, y: f64) -> f64 {
        between_cells(x, |cell| self.branch(cell as u64).along(y))
    }

    /// Layers a unit of `z` thick that change over a unit of `x` or `y`, mostly between -1 and 1.
    pub(crate) fn within(self, x: f64, y: f64, z: f64) -> f64 {
        let [(east, x), (north, y), (layer, z)] = [x, y, z].map(cell_and_share);
        // One hash a corner: this is the generator's inner loop.
        let corner = |east: i64, north: i64| {
            let column = (east << 44) + (north << 24) + layer;
            mix(self.uniform(column), self.uniform(column + 1), z)
        };
        let edge = |east| mix(corner(east, north), corner(east, north + 1), y);
        // Blending lessens the variance, which would make wells between cells duller than others.
        let kept_variance = |share: f64| share * share + (1.0 - share) * (1.0 - share);
        mix(edge(east), edge(east + 1), x) / (kept_variance(x) * kept_variance(y)).sqrt()
    }
}

/// The SplitMix64 finaliser.
fn scrambled(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

fn between_cells(position: f64, value_at: impl Fn(i64) -> f64) -> f64 {
    let (cell, share) = cell_and_share(position);
    mix(value_at(cell), value_at(cell + 1), share)
}

/// The cell that holds a position, and the weight there of the next.
fn cell_and_share(position: f64) -> (i64, f64) {
    // Quicker than `floor`, which is a library call on baseline x86-64.
    let cell = position as i64 - i64::from(position < 0.0);
    (cell, ramp(0.0, 1.0, position - cell as f64))
}

/// Rises smoothly from 0 at `start` to 1 at `end`, which may be the smaller.
pub(crate) fn ramp(start: f64, end: f64, value: f64) -> f64 {
    let part = ((value - start) / (end - start)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

/// `first` at a share of 0, `second` at 1.
pub(crate) fn mix(first: f64, second: f64, share: f64) -> f64 {
    first + (second - first) * share
}
