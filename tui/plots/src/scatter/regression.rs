//! The least-squares regression of y on x, in log space for a logarithmic axis.

use sondeo_model::short_number;
use sondeo_numerics::{correlation, least_squares};

pub(super) struct Regression {
    slope: f64,
    intercept: f64,
    r: f64,
    count: usize,
    logarithmic: [bool; 2],
}

impl Regression {
    /// Fits the line, or returns `None` if x is constant. Log axes leave out non-positive values.
    pub(super) fn through(
        points: impl Iterator<Item = [f64; 2]>,
        logarithmic: [bool; 2],
    ) -> Option<Self> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points
            .map(|[x, y]| (on_axis(x, logarithmic[0]), on_axis(y, logarithmic[1])))
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .unzip();
        let fit = least_squares(&[&xs], &ys)?;
        let (slope, intercept) = (fit.slopes[0], fit.intercept);
        Some(Self { slope, intercept, r: correlation(&xs, &ys), count: xs.len(), logarithmic })
    }

    pub(super) fn y_at(&self, x: f64) -> f64 {
        let y = self.intercept + self.slope * on_axis(x, self.logarithmic[0]);
        if self.logarithmic[1] { 10_f64.powf(y) } else { y }
    }

    /// Returns the equation, the correlation coefficient and the number of points.
    pub(super) fn summary(&self) -> String {
        let x = if self.logarithmic[0] { "log10(x)" } else { "x" };
        let y = if self.logarithmic[1] { "log10(y)" } else { "y" };
        let sign = if self.intercept < 0.0 { '-' } else { '+' };
        let [slope, intercept] = [self.slope, self.intercept.abs()].map(|v| short_number(v, 5));
        let r = if self.r.is_nan() { "-".to_owned() } else { format!("{:.3}", self.r) };
        format!("{y} = {slope} {x} {sign} {intercept}, r = {r}, n = {}", self.count)
    }
}

fn on_axis(value: f64, logarithmic: bool) -> f64 {
    if logarithmic { value.log10() } else { value }
}
