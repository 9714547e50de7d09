//! An isotropic elastic medium, and Gassmann's (1951) change of its pore fluid.

/// A mineral, a fluid or a rock.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Medium {
    /// The bulk modulus, GPa.
    pub bulk: f64,
    /// The shear modulus, GPa.
    pub shear: f64,
    /// The density, g/cm³.
    pub density: f64,
}

impl Medium {
    /// What empty pores hold.
    pub const VACUUM: Self = Self { bulk: 0.0, shear: 0.0, density: 0.0 };

    /// The medium with these velocities in km/s, and this density in g/cm³.
    #[inline]
    pub fn from_velocities(vp: f64, vs: f64, density: f64) -> Self {
        let shear = density * vs * vs;
        Self { bulk: density * vp * vp - 4.0 / 3.0 * shear, shear, density }
    }

    /// The P-wave modulus, GPa.
    #[inline]
    pub fn p_modulus(self) -> f64 {
        self.bulk + 4.0 / 3.0 * self.shear
    }

    /// The P-wave velocity, km/s.
    #[inline]
    pub fn vp(self) -> f64 {
        (self.p_modulus() / self.density).sqrt()
    }

    /// The S-wave velocity, km/s.
    #[inline]
    pub fn vs(self) -> f64 {
        (self.shear / self.density).sqrt()
    }

    /// Poisson's ratio.
    #[inline]
    pub fn poisson(self) -> f64 {
        (3.0 * self.bulk - 2.0 * self.shear) / (6.0 * self.bulk + 2.0 * self.shear)
    }

    /// This dry frame with its pores full of a fluid.
    #[must_use]
    #[inline]
    pub fn saturated(self, mineral_bulk: f64, porosity: f64, fluid: Self) -> Self {
        let biot = 1.0 - self.bulk / mineral_bulk;
        let stiffening = biot * biot / (porosity / fluid.bulk + (biot - porosity) / mineral_bulk);
        let bulk = self.bulk + if porosity == 0.0 && biot.abs() < 1e-12 { 0.0 } else { stiffening };
        Self { bulk, shear: self.shear, density: self.density + porosity * fluid.density }
    }

    /// This rock with the fluid taken out of its pores. The result may be no possible frame.
    #[must_use]
    #[inline]
    pub fn drained(self, mineral_bulk: f64, porosity: f64, fluid: Self) -> Self {
        let pores = porosity * mineral_bulk / fluid.bulk;
        let bulk = (self.bulk * (pores + 1.0 - porosity) - mineral_bulk)
            / (pores + self.bulk / mineral_bulk - 1.0 - porosity);
        Self { bulk, shear: self.shear, density: self.density - porosity * fluid.density }
    }

    /// Whether a dry frame can be this: stiffer than nothing, and no stiffer than Voigt's bound.
    fn is_frame(self, mineral_bulk: f64, porosity: f64) -> bool {
        self.bulk > 0.0
            && self.bulk <= (1.0 - porosity) * mineral_bulk
            && self.density > 0.0
            && self.shear >= 0.0
    }

    /// This rock with another fluid; `None` where its dry frame is impossible.
    pub fn substituted(
        self,
        mineral_bulk: f64,
        porosity: f64,
        from: Self,
        to: Self,
    ) -> Option<Self> {
        let frame = self.drained(mineral_bulk, porosity, from);
        frame.is_frame(mineral_bulk, porosity).then(|| frame.saturated(mineral_bulk, porosity, to))
    }
}
