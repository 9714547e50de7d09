//! Thicknesses and means of one interval, with or without errors in its curves.

use sondeo_numerics::Random;

/// What can be wrong throughout a well, in the order of [`Errors`].
pub(super) const ERRORS: [&str; 6] =
    ["sand baseline", "shale baseline", "porosity", "Rw", "m", "n"];

/// An error for each of [`ERRORS`], in standard deviations.
pub(super) type Errors = [f64; 6];

pub(super) fn draw(random: &mut Random) -> Errors {
    ERRORS.map(|_| random.normal())
}

/// One row, with the parameters that hold there.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) thickness_m: f64,
    pub(super) shale: f64,
    pub(super) porosity: f64,
    pub(super) water: f64,
    /// Where facies decide, whether it is sand.
    pub(super) is_sand: Option<bool>,
    /// The cut-offs of shale volume, porosity and water saturation, as fractions.
    pub(super) cutoffs: [f64; 3],
    pub(super) m: f64,
    pub(super) n: f64,
    pub(super) sds: [f64; 6],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// Where shale is unknown, and where it is sand whose porosity or saturation is.
    pub(super) unknown: f64,
    pub(super) net: f64,
    pub(super) pay: f64,
    /// Thickness times porosity times hydrocarbon saturation, over the pay.
    pub(super) hydrocarbon: f64,
}

impl Sample {
    pub(super) fn is_net(&self) -> bool {
        self.is_sand.unwrap_or(self.shale <= self.cutoffs[0])
    }

    pub(super) fn is_pay(&self) -> bool {
        self.is_net() && self.porosity >= self.cutoffs[1] && self.water <= self.cutoffs[2]
    }

    pub(super) fn is_unknown(&self) -> bool {
        self.is_sand.is_none() && self.shale.is_nan()
            || self.is_net() && self.porosity.is_nan()
            || self.is_net() && self.porosity >= self.cutoffs[1] && self.water.is_nan()
    }

    /// The row as it would have been evaluated with these errors, by linear shale and Archie's law.
    pub(super) fn perturbed(self, errors: &Errors) -> Self {
        let [sand, shale, porosity, rw, m, n] =
            std::array::from_fn(|error_index| errors[error_index] * self.sds[error_index]);
        let new_shale = ((self.shale - sand) / (1.0 + shale - sand).max(0.01)).clamp(0.0, 1.0);
        let total =
            if self.shale < 1.0 { self.porosity / (1.0 - self.shale) } else { self.porosity };
        let new_porosity = if self.shale.is_nan() {
            self.porosity + porosity
        } else {
            (total + porosity) * (1.0 - new_shale)
        }
        .clamp(0.0, 1.0);
        let moved = Self { shale: new_shale, porosity: new_porosity, ..self };
        // A saturation that was held at 1 says nothing of how far above it lay.
        if !moved.is_net() || self.water >= 1.0 {
            return moved;
        }
        let ln_ratio = self.n * self.water.ln() + rw + self.m * self.porosity.ln()
            - (self.m + m) * new_porosity.ln();
        Self { water: (ln_ratio / (self.n + n).max(1.0)).exp().clamp(0.0, 1.0), ..moved }
    }
}

impl Sums {
    pub(super) fn of(samples: impl IntoIterator<Item = Sample>) -> Self {
        samples.into_iter().fold(Self::default(), |sums, sample| {
            let part = |counts: bool| if counts { sample.thickness_m } else { 0.0 };
            let hydrocarbon = if sample.is_pay() {
                sample.thickness_m * sample.porosity * (1.0 - sample.water)
            } else {
                0.0
            };
            Self {
                unknown: sums.unknown + part(sample.is_unknown()),
                net: sums.net + part(sample.is_net()),
                pay: sums.pay + part(sample.is_pay()),
                hydrocarbon: sums.hydrocarbon + hydrocarbon,
            }
        })
    }
}

/// The mean by thickness, over the samples that have the value.
pub(super) fn mean_of<'a>(
    samples: impl Iterator<Item = &'a Sample>,
    value: fn(&Sample) -> f64,
) -> f64 {
    let known = samples.filter(|sample| !value(sample).is_nan());
    let (thickness, sum) = known.fold((0.0, 0.0), |sums, sample| {
        (sums.0 + sample.thickness_m, sums.1 + sample.thickness_m * value(sample))
    });
    sum / thickness
}
