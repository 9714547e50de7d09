//! What a well's rock is made of, row by row.

use std::cell::LazyCell;

use sondeo_numerics::Layers;
use sondeo_physics::{BASELINE_PERCENTILES, Medium, hill, volume_between};
use sondeo_sdk::model::{Curve, Error, NeutronMatrix, Result, short_number};
use sondeo_sdk::{Input, Job, Operation, Parameter, ParameterKind, WellInput};

use crate::common::{DENSITY, VP, VS, positive, zoned};
use crate::fluids::{self, BRINE, FluidPair, Fluids};

pub(crate) const NEUTRON: &str = "neutron";
pub(crate) const SATURATION: &str = "water-saturation";
pub(crate) const HYDROCARBON: &str = "hydrocarbon";
pub(crate) const NO_HYDROCARBON: &str = "none";
/// A row whose water saturation is below this, in v/v, certainly holds hydrocarbons.
const PAY_SW_CUTOFF: f64 = 0.6;
const SHALE: &str = "shale-volume";
const GAMMA_RAY: &str = "gamma-ray";
const POROSITIES: [&str; 2] = ["total-porosity", "effective-porosity"];

/// One row of a well, in km/s, g/cm³ and v/v. What the well lacks is NaN.
#[derive(Clone, Copy)]
pub(crate) struct Rock {
    pub(crate) vp: f64,
    pub(crate) vs: f64,
    pub(crate) density: f64,
    pub(crate) neutron: f64,
    pub(crate) porosity: f64,
    /// The shale volume as logged, which may be a share of the solids or of the whole rock.
    pub(crate) shale: f64,
    /// The water saturation. It is 1 unless the user has named a hydrocarbon.
    pub(crate) water: f64,
    pub(crate) matrix: Medium,
    pub(crate) lithology: Lithology,
    pub(crate) clay: Medium,
    /// The bulk modulus of the solids in GPa if the user gave one, and otherwise NaN.
    mineral_bulk: f64,
    /// Whether shale is a share of the whole rock, if the user has said.
    shale_of_whole: Option<bool>,
    pub(crate) fluids: FluidPair,
}

#[derive(Clone, Copy)]
pub(crate) enum Lithology {
    Sandstone,
    Limestone,
    Dolomite,
}

impl Rock {
    pub(crate) fn logged(&self) -> Medium {
        Medium::from_velocities(self.vp, self.vs, self.density)
    }

    /// The same minerals and brine in a made-up rock, for the lines of a plot.
    pub(crate) fn with_shale_and_brine(self, shale: f64) -> Self {
        Self { shale, water: 1.0, shale_of_whole: None, ..self }
    }

    pub(crate) fn with_porosity(self, porosity: f64) -> Self {
        Self { porosity, ..self }
    }

    pub(crate) fn fluid(&self) -> Medium {
        self.fluids.mixed(self.water)
    }

    /// The rock after Gassmann substitution to a new fluid, or `None` if its dry frame is impossible.
    pub(crate) fn with_fluid(&self, new: Medium) -> Option<Medium> {
        self.logged().substituted(self.mineral().bulk, self.porosity, self.fluid(), new)
    }

    /// Clay's share of the solids. `usually_of_whole` is the method's own reading of the shale volume.
    pub(crate) fn clay_share(&self, usually_of_whole: bool) -> f64 {
        match self.shale_of_whole.unwrap_or(usually_of_whole) {
            true => (self.shale / (1.0 - self.porosity)).clamp(0.0, 1.0),
            false => self.shale,
        }
    }

    pub(crate) fn solids(&self) -> [(f64, Medium); 2] {
        [(1.0 - self.clay_share(false), self.matrix), (self.clay_share(false), self.clay)]
    }

    /// The effective mineral, by the Voigt-Reuss-Hill average.
    pub(crate) fn mineral(&self) -> Medium {
        self.with_given_bulk(hill(&self.solids()))
    }

    pub(crate) fn with_given_bulk(&self, mineral: Medium) -> Medium {
        Medium {
            bulk: if self.mineral_bulk.is_nan() { mineral.bulk } else { self.mineral_bulk },
            ..mineral
        }
    }

    /// Saturates a dry frame of this mineral with the row's fluid, by Gassmann's equation.
    pub(crate) fn filled(&self, frame: Medium, mineral: Medium) -> Medium {
        Medium { density: (1.0 - self.porosity) * mineral.density, ..frame }.saturated(
            mineral.bulk,
            self.porosity,
            self.fluid(),
        )
    }
}

/// Asks for the optional curves of shale volume, porosity, saturation and gamma ray.
pub(crate) fn with_composition(wells: Input) -> Input {
    let volumes = [SHALE, POROSITIES[0], POROSITIES[1], SATURATION].into_iter();
    volumes
        .fold(wells, |wells, family| wells.optional_curve(family, "v/v"))
        .optional_curve(GAMMA_RAY, "gAPI")
}

pub(crate) fn material(name: &str, help: &str, default: &str) -> Parameter {
    Parameter::new(ParameterKind::Text, name, "", help).default(default).by_zone()
}

pub(crate) fn mineral_parameters() -> [Parameter; 3] {
    [
        material("matrix", "The mineral of the grains", "quartz"),
        material("clay", "The mineral of the shale", "clay"),
        Parameter::number(
            "k-mineral",
            "GPa",
            "The solids' bulk modulus, in place of their average",
        )
        .optional()
        .within(1.0, 500.0)
        .by_zone(),
    ]
}

/// Adds the parameters for minerals and fluids. `hydrocarbon` is the default in-situ hydrocarbon.
pub(crate) fn with_parameters(operation: Operation, hydrocarbon: &str) -> Operation {
    let basis = Parameter::choice(
        "shale-of",
        &["solids", "rock"],
        "What VSH is a share of; without it, the solids, but for Xu-White",
    );
    operation
        .input(fluids::materials_input())
        .parameters(mineral_parameters())
        .parameter(
            Parameter::choice(
                "porosity",
                &["total", "effective"],
                "The curve to use; with effective, --clay must be wet shale",
            )
            .default("total"),
        )
        .parameter(basis.optional())
        .parameter(material(
            HYDROCARBON,
            "What is in place where SW is below 1: oil, gas, or none to ignore SW",
            hydrocarbon,
        ))
        .parameter(
            zoned(
                "max-sw",
                "v/v",
                "Rock with a higher SW is taken to hold only brine, as SW has errors",
                "1",
            )
            .within(0.0, 1.0),
        )
        .parameters(fluids::mixing_parameters())
        .parameters(fluids::source_parameters())
}

/// The parts of the composition that an operation uses. The user is warned of any that must be estimated.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub(crate) shale: bool,
    pub(crate) porosity: bool,
}

impl Needs {
    pub(crate) const ALL: Self = Self { shale: true, porosity: true };
}

/// Reads every row of a well. It fails on an unknown material, or if porosity is needed and cannot be estimated.
pub(crate) fn rocks(job: &Job, well: &WellInput<'_>, needs: Needs) -> Result<Vec<Rock>> {
    let fluids = Fluids::new(job, well)?;
    let [vp, vs, density] = [VP, VS, DENSITY].map(|family| positive(well, family));
    let [matrix, clay, hydrocarbon] =
        ["matrix", "clay", HYDROCARBON].map(|name| job.text_by_zone(name, well));
    let mineral_bulk = job.number_by_zone("k-mineral", well);
    let shale_of_whole = job.text("shale-of").ok().map(|basis| basis == "rock");
    let shale = if needs.shale { shale(job, well) } else { vec![0.0; well.rows()] };
    let porosity = porosity(job, well, needs.porosity)?;
    let saturation = well.optional_curve(SATURATION);
    let max_sw = LazyCell::new(|| job.number_by_zone("max-sw", well));
    let at = |row: usize| {
        let matrix = fluids.materials.mineral(matrix.at(row))?;
        let is_wet = hydrocarbon.at(row).eq_ignore_ascii_case(NO_HYDROCARBON);
        let pair = fluids.pair(if is_wet { BRINE } else { hydrocarbon.at(row) }, row)?;
        let from_density =
            || volume_between(density(row), matrix.medium.density, pair.brine.density);
        Ok(Rock {
            vp: vp(row),
            vs: vs(row),
            density: density(row),
            neutron: well.optional_curve(NEUTRON).map_or(f64::NAN, |values| values[row]),
            porosity: Some(porosity.map_or_else(from_density, |values| fraction(values[row])))
                .filter(|&value| value < 1.0)
                .unwrap_or(f64::NAN),
            shale: shale[row],
            water: saturation.filter(|_| !is_wet).map_or(1.0, |values| match values[row] {
                water if water > max_sw.at(row) => 1.0,
                water => fraction(water),
            }),
            matrix: matrix.medium,
            lithology: match matrix.name.as_str() {
                "calcite" => Lithology::Limestone,
                "dolomite" => Lithology::Dolomite,
                _ => Lithology::Sandstone,
            },
            clay: fluids.materials.mineral(clay.at(row))?.medium,
            mineral_bulk: mineral_bulk.at(row),
            shale_of_whole,
            fluids: pair,
        })
    };
    (0..well.rows()).map(at).collect()
}

/// The families of the logs from which [`rocks`] takes a well's shale volume, porosity and fluid.
pub(crate) fn composition_sources(job: &Job, well: &WellInput<'_>) -> Result<Vec<&'static str>> {
    let first_logged = |families: &[&'static str]| {
        families.iter().copied().find(|family| well.optional_curve(family).is_some())
    };
    let ([wanted, other], hydrocarbon) = (porosities(job)?, job.text_by_zone(HYDROCARBON, well));
    let is_wet =
        (0..well.rows()).all(|row| hydrocarbon.at(row).eq_ignore_ascii_case(NO_HYDROCARBON));
    let sources = [
        first_logged(&[SHALE, GAMMA_RAY]),
        first_logged(&[wanted, other, DENSITY]),
        (!is_wet).then_some(SATURATION),
    ];
    Ok(sources.into_iter().flatten().collect())
}

/// Warns of rows that surely hold hydrocarbons, where none is named.
pub(crate) fn warn_of_ignored_saturation(job: &Job, well: &WellInput<'_>) {
    let hydrocarbon = job.text_by_zone(HYDROCARBON, well);
    let saturation = well.optional_curve(SATURATION).unwrap_or_default();
    let is_ignored = |&row: &usize| {
        saturation[row] < PAY_SW_CUTOFF && hydrocarbon.at(row).eq_ignore_ascii_case(NO_HYDROCARBON)
    };
    let ignored = (0..saturation.len()).filter(is_ignored).count();
    if ignored > 0 {
        job.warn(format!("{ignored} rows with SW below {PAY_SW_CUTOFF} are taken to hold brine in {}, which makes their predicted Vs too low; give --hydrocarbon oil or gas", well.name()));
    }
}

/// The matrix of a well's neutron log, if it has one and its file says.
pub(crate) fn neutron_matrix(well: &WellInput<'_>) -> Option<NeutronMatrix> {
    well.labelled_curve(NEUTRON).ok()?.neutron_matrix()
}

/// Puts a well's neutron porosity on the matrix of a fit, where both are known.
pub(crate) fn convert_neutron(rocks: &mut [Rock], well: &WellInput<'_>, to: Option<NeutronMatrix>) {
    if let Some((logged, to)) = neutron_matrix(well).zip(to) {
        rocks.iter_mut().for_each(|rock| rock.neutron = logged.convert(rock.neutron, to));
    }
}

/// Clips a value to between 0 and 1. It gives NaN for one that is too far outside to be a fraction.
fn fraction(value: f64) -> f64 {
    if (-0.2..=1.2).contains(&value) { value.clamp(0.0, 1.0) } else { f64::NAN }
}

fn shale(job: &Job, well: &WellInput<'_>) -> Vec<f64> {
    if let Some(logged) = well.optional_curve(SHALE) {
        return logged.iter().copied().map(fraction).collect();
    }
    let gamma = well.optional_curve(GAMMA_RAY).unwrap_or_default();
    let layers =
        Layers::new(well.index().ok().as_ref().and_then(Curve::numbers).unwrap_or_default());
    let [sand, shale] =
        BASELINE_PERCENTILES.map(|percent| layers.weigh_all(gamma).percentile(percent));
    if sand < shale {
        let [from, to] = [sand, shale].map(|value| short_number(value, 3));
        job.warn(format!("{} has no VSH, so it is taken from gamma ray, between {from} and {to} gAPI; petrophysics.evaluate gives control of that", well.name()));
        return gamma.iter().map(|&reading| volume_between(reading, sand, shale)).collect();
    }
    job.warn(format!(
        "{} has no VSH or varying gamma ray, so it is taken to have no shale",
        well.name()
    ));
    vec![0.0; well.rows()]
}

/// The family of porosity that `--porosity` asks for, and then the other.
fn porosities(job: &Job) -> Result<[&'static str; 2]> {
    let wanted = usize::from(job.text("porosity")? == "effective");
    Ok([POROSITIES[wanted], POROSITIES[1 - wanted]])
}

/// The porosity curve in v/v, or `None` if porosity must come from density. It fails if it is needed and neither
/// exists.
fn porosity<'a>(job: &Job, well: &WellInput<'a>, is_needed: bool) -> Result<Option<&'a [f64]>> {
    let [wanted, other] = porosities(job)?;
    let lack = format!("{} has no {wanted}", well.name());
    match [wanted, other, DENSITY].map(|family| well.optional_curve(family)) {
        [Some(logged), ..] => return Ok(Some(logged)),
        _ if !is_needed => {}
        [_, Some(_), _] => job.warn(format!("{lack}, so its {other} is used")),
        [.., Some(_)] => {
            job.warn(format!("{lack}, so it is taken from density, as if full of brine"))
        }
        _ => {
            return Err(Error::new(format!("{lack} and no density"))
                .remedy("run petrophysics.evaluate first"));
        }
    }
    Ok(well.optional_curve(other))
}
