//! Weighted means and covariances: all that least squares needs, in a form that can be pooled.

use sondeo_numerics::dot;

/// The weighted first and second moments of two regressors and a response.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Moments {
    pub(crate) count: usize,
    pub(crate) weight: f64,
    pub(crate) means: [f64; 3],
    /// Weighted sums of products, about the means.
    products: [[f64; 3]; 3],
}

impl Moments {
    pub(crate) fn of(weighted: impl IntoIterator<Item = (f64, [f64; 3])>) -> Self {
        let one = |(weight, means)| Self { count: 1, weight, means, products: Default::default() };
        weighted.into_iter().map(one).sum()
    }

    /// The sum of products of two combinations of the three variables, about their means.
    pub(crate) fn product(&self, first: [f64; 3], second: [f64; 3]) -> f64 {
        dot(&first, &self.products.map(|row| dot(&row, &second)))
    }

    /// Whether a combination varies by more than rounding.
    pub(crate) fn varies(&self, combination: [f64; 3]) -> bool {
        self.product(combination, combination)
            > 1e-13
                * self.weight
                * dot(&combination.map(f64::abs), &self.means.map(f64::abs)).powi(2)
    }

    pub(crate) fn correlation(&self, first: [f64; 3], second: [f64; 3]) -> f64 {
        self.product(first, second)
            / (self.product(first, first) * self.product(second, second)).sqrt()
    }
}

/// By the updates of Chan, Golub and LeVeque (1983), which lose no digits to large means.
impl std::iter::Sum for Moments {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.filter(|part| part.weight > 0.0).fold(Self::default(), |all, part| {
            let weight = all.weight + part.weight;
            let apart = [0, 1, 2].map(|i| part.means[i] - all.means[i]);
            let between = all.weight * part.weight / weight;
            Self {
                count: all.count + part.count,
                weight,
                means: [0, 1, 2].map(|i| all.means[i] + apart[i] * (part.weight / weight)),
                products: [0, 1, 2].map(|i| {
                    [0, 1, 2].map(|j| {
                        all.products[i][j] + part.products[i][j] + between * apart[i] * apart[j]
                    })
                }),
            }
        })
    }
}
