//! The true rock properties at a point, before any tool response.

use crate::fluids::{self, BRINE, GAS};
use crate::noise::lerp;
use crate::stratigraphy::{self, Facies};
use crate::structure::Point;

/// The matrix properties of one of the three end-member lithologies.
pub(crate) struct Matrix {
    pub(crate) density_g_cm3: f64,
    bulk_gpa: f64,
    shear_gpa: f64,
    /// How quickly porosity softens the dry frame.
    krief_exponent: f64,
    pub(crate) gamma_api: f64,
    /// The matrix's neutron porosity, in limestone units.
    pub(crate) neutron: f64,
    pub(crate) photoelectric_b_e: f64,
}

/// Sand, shale and limestone.
#[rustfmt::skip]
const MATRICES: [Matrix; 3] = [
    Matrix { density_g_cm3: 2.65, bulk_gpa: 37.0, shear_gpa: 42.0, krief_exponent: 3.9, gamma_api: 24.0, neutron: -0.035, photoelectric_b_e: 1.85 },
    Matrix { density_g_cm3: 2.69, bulk_gpa: 26.0, shear_gpa: 12.0, krief_exponent: 4.4, gamma_api: 122.0, neutron: 0.22, photoelectric_b_e: 3.5 },
    Matrix { density_g_cm3: 2.71, bulk_gpa: 70.0, shear_gpa: 30.0, krief_exponent: 3.5, gamma_api: 12.0, neutron: 0.0, photoelectric_b_e: 5.08 },
];
const LIMESTONE_POROSITY: f64 = 0.035;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Rock {
    pub(crate) point: Point,
    pub(crate) facies: Facies,
    /// The volume fractions of sand, shale and limestone, each with its pores.
    fractions: [f64; 3],
    porosities: [f64; 3],
    /// The water saturation of the effective porosity.
    pub(crate) water_saturation: f64,
    pub(crate) water_ohm_m: f64,
    shale_ohm_m: f64,
}

impl Rock {
    pub(crate) fn at(point: Point) -> Self {
        let facies = stratigraphy::facies(&point);
        let Facies { shale, lime, organic, porosity_factor, tortuosity, .. } = facies;
        // The west has been uplifted, so its rocks are more compact than their depth implies.
        let deepest_burial_m = point.burial_m - 0.035 * point.east_m + 0.015 * point.north_m;
        // Athy's law. Clay also clogs the pores of the sand between the shale beds.
        let sand_porosity = 0.43 * (-deepest_burial_m / 3900.0).exp() * (1.0 - 0.45 * shale);
        let shale_porosity = 0.44 * (-deepest_burial_m / 1950.0).exp() * porosity_factor;
        let water_ohm_m = fluids::water_ohm_m(&point);
        // Clay conducts by its own ions as well as through the water that it holds.
        let clay_water_ohm_m = lerp(fluids::at_temperature_ohm_m(0.16, &point), water_ohm_m, 0.7);
        Self {
            point,
            facies,
            fractions: [(1.0 - shale) * (1.0 - lime), shale * (1.0 - lime), lime],
            porosities: [
                sand_porosity * porosity_factor,
                shale_porosity,
                LIMESTONE_POROSITY * porosity_factor,
            ],
            water_saturation: fluids::water_saturation(&point, shale),
            water_ohm_m,
            shale_ohm_m: 0.38 * tortuosity * clay_water_ohm_m / shale_porosity.powi(2)
                * (1.5 * organic).exp(),
        }
    }

    pub(crate) fn shale_volume(&self) -> f64 {
        self.fractions[1]
    }

    pub(crate) fn total_porosity(&self) -> f64 {
        self.effective_porosity() + self.fractions[1] * self.porosities[1]
    }

    /// Returns the porosity outside the shale, as a fraction.
    pub(crate) fn effective_porosity(&self) -> f64 {
        self.fractions[0] * self.porosities[0] + self.fractions[2] * self.porosities[2]
    }

    /// Returns the volume-weighted mean of a property over the matrix.
    pub(crate) fn matrix_mean(&self, property: impl Fn(&Matrix) -> f64) -> f64 {
        let parts = MATRICES.iter().zip(self.fractions).zip(self.porosities);
        let sum: f64 = parts
            .map(|((matrix, fraction), pores)| property(matrix) * fraction * (1.0 - pores))
            .sum();
        sum / (1.0 - self.total_porosity())
    }

    /// Returns the bulk volume fraction of gas.
    pub(crate) fn gas_volume(&self, water_saturation: f64) -> f64 {
        self.effective_porosity() * (1.0 - water_saturation)
    }

    pub(crate) fn density_g_cm3(&self, water_saturation: f64) -> f64 {
        let grains = self.matrix_mean(|matrix| matrix.density_g_cm3) - 0.13 * self.facies.organic;
        lerp(grains, BRINE.density_g_cm3, self.total_porosity())
            - self.gas_volume(water_saturation) * (BRINE.density_g_cm3 - GAS.density_g_cm3)
    }

    /// Simandoux's equation, which is Archie's (a = 1, m = n = 2) where there is no shale.
    pub(crate) fn conductivity_s_m(&self, water_ohm_m: f64, water_saturation: f64) -> f64 {
        (self.effective_porosity() * water_saturation).powi(2) / water_ohm_m
            + self.shale_volume() * water_saturation / self.shale_ohm_m
    }

    /// Compressional and shear velocity: Krief's dry frame on Hill's average of the solids, filled
    /// by Gassmann's equation with Wood's mixture of brine and gas.
    pub(crate) fn velocities_m_s(&self) -> [f64; 2] {
        let hill = |modulus: fn(&Matrix) -> f64| {
            (self.matrix_mean(modulus) + 1.0 / self.matrix_mean(|matrix| 1.0 / modulus(matrix)))
                / 2.0
        };
        let (matrix_bulk, matrix_shear) = (hill(|s| s.bulk_gpa), hill(|s| s.shear_gpa));
        let porosity = self.total_porosity();
        let krief_exponent = self.matrix_mean(|matrix| matrix.krief_exponent)
            + self.shale_volume() * (0.7 * self.facies.smectite + 1.2 * self.facies.organic);
        let dry_frame_ratio = (1.0 - porosity).powf(krief_exponent / (1.0 - porosity));
        let gas_saturation = self.gas_volume(self.water_saturation) / porosity;
        let fluid_compliance = lerp(1.0 / BRINE.bulk_gpa, 1.0 / GAS.bulk_gpa, gas_saturation);
        let biot = 1.0 - dry_frame_ratio;
        let bulk = matrix_bulk * dry_frame_ratio
            + biot * biot / (porosity * fluid_compliance + (biot - porosity) / matrix_bulk);
        let shear = matrix_shear * dry_frame_ratio;
        let density = self.density_g_cm3(self.water_saturation);
        [bulk + 4.0 / 3.0 * shear, shear].map(|modulus| 1000.0 * (modulus / density).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::noise::Noise;
    use crate::structure::Column;

    #[test]
    fn rock_is_physical_anywhere_under_the_field() {
        for draw in 0..20_000 {
            let [east, north, down] = [1, 2, 3].map(|seed| Noise(seed).uniform(draw));
            let column = Column::under(4000.0 * east, 4000.0 * north);
            let rock = Rock::at(column.point_at(2100.0 + 1400.0 * down));
            let [vp, vs] = rock.velocities_m_s();
            assert!((1500.0..6400.0).contains(&vp) && vp / vs > 1.42, "{vp} {vs} {rock:?}");
            assert!((1.85..2.71).contains(&rock.density_g_cm3(rock.water_saturation)), "{rock:?}");
            assert!((0.01..0.48).contains(&rock.total_porosity()), "{rock:?}");
        }
    }

    #[test]
    fn gas_slows_the_compressional_wave_and_leaves_rigidity_alone() {
        let gas = Rock::at(Column::under(0.0, 0.0).point_at(2292.0));
        let brine = Rock { water_saturation: 1.0, ..gas };
        let rigidity = |rock: &Rock| {
            rock.velocities_m_s()[1].powi(2) * rock.density_g_cm3(rock.water_saturation)
        };
        assert!(gas.water_saturation < 0.3);
        assert!(gas.velocities_m_s()[0] < 0.97 * brine.velocities_m_s()[0]);
        assert!((rigidity(&gas) / rigidity(&brine) - 1.0).abs() < 1e-12);
    }
}
