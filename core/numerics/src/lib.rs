//! Statistics, solvers, transforms and filters on plain slices. Callers leave missing samples out
//! first, unless an item says how it treats NaN.
//!
//! ```
//! let fit = sondeo_numerics::least_squares(&[&[0.0, 1.0, 2.0]], &[1.0, 3.0, 5.0]).unwrap();
//! assert!((fit.intercept - 1.0).abs() < 1e-12 && (fit.slopes[0] - 2.0).abs() < 1e-12);
//! ```

mod cholesky;
mod compat;
mod depths;
mod fft;
mod filter;
mod hilbert;
mod interpolate;
mod kriging;
mod least_squares;
mod minimise;
mod moving;
mod proportions;
mod quick;
mod random;
mod root;
mod short_time;
mod statistics;
mod thickness;
mod variogram;
mod weighted;

pub use cholesky::Cholesky;
#[expect(deprecated, reason = "it was released")]
pub use compat::Agreement;
pub use depths::Depths;
pub use interpolate::interpolate;
pub use kriging::{Kriging, inverse_distance_weights};
pub use least_squares::{LinearFit, least_squares};
pub use minimise::minimise;
pub use proportions::proportions;
pub use quick::{quick_exp, quick_ln};
pub use random::Random;
pub use root::root;
pub use short_time::ShortTime;
pub use statistics::{correlation, mean, percentile, quantile, standard_deviation};
pub use variogram::{Shape, Variogram};

// Shared by Sondeo's crates, and not promised to plugin authors.
#[doc(hidden)]
pub use {
    depths::{is_depth_gap, row_thicknesses},
    fft::{Fft, RealFft, fast_length},
    filter::{Filter, low_pass, tukey},
    hilbert::Hilbert,
    interpolate::fill_gaps,
    least_squares::{LineSums, NormalEquations},
    moving::{MovingMean, moving_sum},
    rustfft::num_complex::{Complex32, Complex64},
    statistics::{dot, extremes, root_mean_square},
    thickness::Layers,
    weighted::Weighted,
};
