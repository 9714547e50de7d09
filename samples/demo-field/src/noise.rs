//! Value noise: randomness as a function of position, so points can be sampled in any order.

/// A noise field, identified by its seed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Noise(pub(crate) u64);

impl Noise {
    /// Derives an independent noise field.
    pub(crate) fn derive(self, number: u64) -> Self {
        Self(scrambled(self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ number))
    }

    /// Returns white noise, uniform between -1 and 1.
    pub(crate) fn uniform(self, cell: i64) -> f64 {
        self.derive(cell as u64).0 as i64 as f64 / i64::MAX as f64
    }

    /// Returns nearly Gaussian white noise of unit variance.
    pub(crate) fn gaussian(self, row: usize) -> f64 {
        (0..3).map(|draw| self.uniform(3 * row as i64 + draw)).sum()
    }

    /// Returns 1D noise between -1 and 1, with a correlation length of 1.
    pub(crate) fn value_1d(self, position: f64) -> f64 {
        interpolate_cells(position, |cell| self.uniform(cell))
    }

    /// Returns 2D noise between -1 and 1, with a correlation length of 1.
    pub(crate) fn value_2d(self, x: f64, y: f64) -> f64 {
        interpolate_cells(x, |cell| self.derive(cell as u64).value_1d(y))
    }

    /// Returns 3D noise, mostly between -1 and 1, with a correlation length of 1.
    pub(crate) fn value_3d(self, x: f64, y: f64, z: f64) -> f64 {
        let [(east, x), (north, y), (layer, z)] = [x, y, z].map(cell_and_weight);
        // One hash a corner: this is the generator's inner loop.
        let corner = |east: i64, north: i64| {
            let column = (east << 44) + (north << 24) + layer;
            lerp(self.uniform(column), self.uniform(column + 1), z)
        };
        let edge = |east| lerp(corner(east, north), corner(east, north + 1), y);
        // Blending lessens the variance, which would make wells between cells duller than others.
        let kept_variance = |weight: f64| weight * weight + (1.0 - weight) * (1.0 - weight);
        lerp(edge(east), edge(east + 1), x) / (kept_variance(x) * kept_variance(y)).sqrt()
    }
}

/// The SplitMix64 finaliser.
fn scrambled(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

fn interpolate_cells(position: f64, value_at: impl Fn(i64) -> f64) -> f64 {
    let (cell, weight) = cell_and_weight(position);
    lerp(value_at(cell), value_at(cell + 1), weight)
}

/// Returns the cell that holds a position, and the interpolation weight of the next cell.
fn cell_and_weight(position: f64) -> (i64, f64) {
    // Quicker than `floor`, which is a library call on baseline x86-64.
    let cell = position as i64 - i64::from(position < 0.0);
    (cell, smoothstep(0.0, 1.0, position - cell as f64))
}

/// Rises smoothly from 0 at `start` to 1 at `end`, which may be the smaller.
pub(crate) fn smoothstep(start: f64, end: f64, value: f64) -> f64 {
    let fraction = ((value - start) / (end - start)).clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}

/// Interpolates linearly from `first` at a weight of 0 to `second` at 1.
pub(crate) fn lerp(first: f64, second: f64, weight: f64) -> f64 {
    first + (second - first) * weight
}
