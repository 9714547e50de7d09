//! Collocated simple cokriging (Xu and others, 1992).

/// The statistics that link the primary variable at the points to a secondary attribute known everywhere.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Collocated {
    /// The mean of the primary variable, in its unit.
    pub(crate) mean: f64,
    pub(crate) deviation: f64,
    pub(crate) correlation: f64,
}

impl Collocated {
    /// The estimate and its variance, from those of simple kriging and the attribute there, all in
    /// standard scores. Eliminating the points' weights from the full system leaves just this.
    pub(crate) fn at(&self, [kriged, variance]: [f64; 2], attribute: f64) -> [f64; 2] {
        let r = self.correlation;
        let of_attribute = r * variance / (1.0 - r * r * (1.0 - variance));
        let of_points = 1.0 - of_attribute * r;
        let estimate = self.mean + self.deviation * (of_points * kriged + of_attribute * attribute);
        [
            estimate,
            if estimate.is_nan() {
                f64::NAN
            } else {
                self.deviation.powi(2) * of_points * variance
            },
        ]
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::{Kriging, Shape, Variogram};

    use super::*;

    #[test]
    fn the_reference_values_between_the_wells_at_one_and_far_away() {
        let wells = [[0.0, 0.0], [2000.0, 0.0], [0.0, 3000.0]];
        let kriging =
            Kriging::simple(Variogram::new(Shape::Exponential, 2100.0, 1.0, 0.0), &wells, &[])
                .unwrap();
        let targets = [[500.0, 500.0], [2000.0, 0.0], [1e7, 0.0]];
        let kriged =
            kriging.estimates(&[9.0, 10.0, 8.5].map(|value| (value - 9.2) / 0.6), &targets);
        let collocated = Collocated { mean: 9.2, deviation: 0.6, correlation: 0.7 };
        // An estimate is linear in the scores, so each weight is the response to one of them.
        let weight = |kriged_score, attribute| {
            (collocated.at([kriged_score, kriged[0][1]], attribute)[0] - 9.2) / 0.6
        };
        let weights = kriging
            .weights(targets[0])
            .into_iter()
            .map(|kriging_weight| weight(kriging_weight, 0.0))
            .chain([weight(0.0, 1.0)]);
        let found: Vec<f64> =
            weights.chain(kriged.iter().flat_map(|&kriged| collocated.at(kriged, 1.0))).collect();
        let expected =
            [0.42567, 0.15397, 0.08005, 0.41982, 9.43390, 0.11011, 10.0, 0.0, 9.62, 0.1836];
        assert!(
            found.len() == 10
                && found
                    .iter()
                    .zip(expected)
                    .all(|(found, expected)| (found - expected).abs() < 1e-5),
            "{found:?}"
        );
    }
}
