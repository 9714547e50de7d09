//! The one table of minerals and fluids.

use sondeo_model::{Curve, Error, Result, Table, standard_unit};

use crate::Medium;

/// Each column after the name: its name, its unit, and the values that any material has.
const COLUMNS: [(&str, &str, f64, f64); 7] = [
    ("k", "GPa", 1e-5, 500.0),
    ("mu", "GPa", 0.0, 500.0),
    ("density", "g/cm3", 1e-4, 10.0),
    ("neutron", "v/v", -0.2, 1.5),
    ("sonic", "us/ft", 20.0, 2000.0),
    ("gr", "gAPI", 0.0, 5000.0),
    ("pef", "b/e", 0.0, 500.0),
];

/// The neutron is in limestone units. Clays vary widely, so that row is only a starting point.
#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "dolomite's photoelectric factor is 3.14")]
const BUILT_IN: [(&str, [f64; 7]); 9] = [
    ("quartz",     [36.6, 45.0, 2.65, -0.02,  55.5,  15.0, 1.81]),
    ("k-feldspar", [48.0, 24.0, 2.56, -0.03,  69.0, 220.0, 2.86]),
    ("clay",       [21.0,  7.0, 2.58,  0.35, 100.0, 150.0, 3.45]),
    ("calcite",    [76.8, 32.0, 2.71,  0.0,   47.5,  10.0, 5.08]),
    ("dolomite",   [94.9, 45.0, 2.87,  0.02,  43.5,  10.0, 3.14]),
    ("anhydrite",  [62.1, 33.6, 2.96, -0.02,  50.0,   5.0, 5.05]),
    ("brine",      [ 2.8,  0.0, 1.05,  1.0,  189.0,   0.0, 0.8]),
    ("oil",        [ 1.0,  0.0, 0.80,  1.0,  230.0,   0.0, 0.12]),
    ("gas",        [0.07,  0.0, 0.20,  0.4,  500.0,   0.0, 0.1]),
];

/// A mineral or, with no shear modulus, a fluid. A log's response is NaN where it is not known.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The name, in lower case.
    pub name: String,
    /// Its moduli and density.
    pub medium: Medium,
    /// The neutron porosity that it reads, in limestone units, v/v.
    pub neutron: f64,
    /// The slowness in Wyllie's time average, µs/ft.
    pub sonic_us_ft: f64,
    /// The gamma ray that it reads, gAPI.
    pub gamma_ray: f64,
    /// The photoelectric factor, b/e.
    pub photoelectric: f64,
}

/// The built-in materials, and whatever a user adds or changes.
#[derive(Debug, Clone)]
pub struct Materials(Vec<Material>);

impl Material {
    fn new(
        name: &str,
        [bulk, shear, density, neutron, sonic_us_ft, gamma_ray, photoelectric]: [f64; 7],
    ) -> Self {
        Self {
            name: name.to_owned(),
            medium: Medium { bulk, shear, density },
            neutron,
            sonic_us_ft,
            gamma_ray,
            photoelectric,
        }
    }

    fn values(&self) -> [f64; 7] {
        let Medium { bulk, shear, density } = self.medium;
        [bulk, shear, density, self.neutron, self.sonic_us_ft, self.gamma_ray, self.photoelectric]
    }

    /// Whether it has no shear modulus.
    fn is_fluid(&self) -> bool {
        self.medium.shear == 0.0
    }
}

impl Default for Materials {
    fn default() -> Self {
        Self(BUILT_IN.iter().map(|&(name, values)| Material::new(name, values)).collect())
    }
}

impl Materials {
    /// The built-in table, [changed](Self::changed) by a user's columns if there are any.
    pub fn with(columns: &[Curve]) -> Result<Self> {
        if columns.is_empty() { Ok(Self::default()) } else { Self::default().changed(columns) }
    }

    /// The table with another laid over it: a known name changes the cells that are filled, and a new
    /// one adds a material. The columns are among those of [`Self::to_table`].
    pub fn changed(self, columns: &[Curve]) -> Result<Self> {
        let mut materials = self;
        let expected =
            || format!("the columns are name, {}", COLUMNS.map(|column| column.0).join(", "));
        let is_name = |column: &&Curve| column.name.eq_ignore_ascii_case("name");
        let names = columns.iter().find(is_name).and_then(Curve::texts);
        let names =
            names.ok_or_else(|| Error::new("the materials have no names").remedy(expected()))?;
        let given = columns.iter().filter(|column| !is_name(column)).map(|column| {
            let property =
                COLUMNS.iter().position(|known| column.name.eq_ignore_ascii_case(known.0));
            let property = property.ok_or_else(|| {
                Error::new(format!("materials have no `{}`", column.name)).remedy(expected())
            })?;
            Ok((property, values_of(column, property)?))
        });
        let given: Vec<(usize, Vec<f64>)> = given.collect::<Result<_>>()?;
        for (row, name) in names.iter().map(|name| name.trim().to_lowercase()).enumerate() {
            let mut values = materials.any(&name).map_or([f64::NAN; 7], Material::values);
            given
                .iter()
                .filter(|(_, cells)| !cells[row].is_nan())
                .for_each(|(property, cells)| values[*property] = cells[row]);
            if values[..3].iter().any(|value| value.is_nan()) {
                return Err(Error::new(format!(
                    "the new material `{name}` lacks k, mu or density"
                ))
                .remedy("give all three, with a mu of 0 for a fluid"));
            }
            materials.0.retain(|material| material.name != name);
            materials.0.push(Material::new(&name, values));
        }
        Ok(materials)
    }

    /// A mineral or a fluid, by its name in any letter case.
    pub fn any(&self, name: &str) -> Result<&Material> {
        self.find(name, "material", |_| true)
    }

    /// A mineral by its name. It fails if there is none of that name.
    pub fn mineral(&self, name: &str) -> Result<&Material> {
        self.find(name, "mineral", |material| !material.is_fluid())
    }

    /// A fluid by its name. It fails if there is none of that name.
    pub fn fluid(&self, name: &str) -> Result<&Material> {
        self.find(name, "fluid", Material::is_fluid)
    }

    fn find(&self, name: &str, kind: &str, is_of_kind: fn(&Material) -> bool) -> Result<&Material> {
        let all = || self.0.iter().filter(|material| is_of_kind(material));
        all().find(|material| material.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let names: Vec<&str> = all().map(|material| material.name.as_str()).collect();
            Error::usage(format!("there is no {kind} `{name}`"))
                .remedy(format!("one of {}, or add it with --materials FILE", names.join(", ")))
        })
    }

    /// A row for each material.
    pub fn to_table(&self) -> Result<Table> {
        let names =
            Curve::text("name", "", self.0.iter().map(|material| material.name.clone()).collect());
        let column = |(property, &(name, unit, ..)): (usize, &(&str, &str, f64, f64))| {
            Curve::numeric(
                name,
                unit,
                self.0.iter().map(|material| material.values()[property]).collect(),
            )
        };
        Table::new([names].into_iter().chain(COLUMNS.iter().enumerate().map(column)).collect())
    }
}

/// A user's column in the table's unit, which it is taken to be in if it has none.
fn values_of(column: &Curve, property: usize) -> Result<Vec<f64>> {
    let (name, unit, least, most) = COLUMNS[property];
    let converted = if standard_unit(&column.unit) == Some("") {
        Some(column.clone())
    } else {
        column.converted_to(unit)
    };
    let values = converted.as_ref().and_then(Curve::numbers);
    let values = values.ok_or_else(|| {
        Error::new(format!("the materials' {name} is not numbers that convert to {unit}"))
    })?;
    match values.iter().find(|&&value| value < least || value > most) {
        Some(value) => Err(Error::new(format!("no material has a {name} of {value} {unit}"))
            .remedy(format!("put its unit in the header, as in `{name} ({unit})`"))),
        None => Ok(values.to_vec()),
    }
}
