//! An input or a target: one measurement, under whatever name and unit each well has it.

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::{Conversion, Curve, Error, Family, Result, standard_unit};
use sondeo_sdk::{Job, WellInput};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Channel {
    /// As the user asked for it.
    pub(crate) name: String,
    pub(crate) unit: String,
    pub(crate) family: Option<String>,
    /// Where no well had a curve of that name, one of its family that they all had.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) shared_name: Option<String>,
}

/// A channel in one well.
pub(crate) struct Reading {
    /// Under the well's own name for it, and in the channel's unit.
    pub(crate) curve: Curve,
    /// The rows whose value no rock gives.
    pub(crate) impossible: Vec<bool>,
}

impl Reading {
    /// The curve without its impossible readings, of which it warns.
    pub(crate) fn sound(self, job: &Job, well: &str) -> Curve {
        let (Self { curve, impossible }, count) =
            (&self, self.impossible.iter().filter(|&&is| is).count());
        if count > 0 {
            job.warn(format!(
                "in {well}, {count} impossible readings of {} are ignored",
                curve.name
            ));
        }
        let sound = values(curve)
            .iter()
            .zip(impossible)
            .map(|(&value, &is)| if is { f64::NAN } else { value });
        curve.with_numbers(sound.collect())
    }
}

pub(crate) fn values(curve: &Curve) -> &[f64] {
    curve.numbers().unwrap_or_default()
}

/// Whether the index is a depth, and not a time or a row's number.
pub(crate) fn has_depth(well: &WellInput<'_>) -> Result<bool> {
    let index = well.index()?;
    Ok(well.aliases()?.family_of(&index).map_or_else(
        || Conversion::between(&index.unit, "m").is_some(),
        |family| family.name.ends_with("depth"),
    ))
}

/// The curve that a name means in a well. A name of depth means the index.
pub(crate) fn find(well: &WellInput<'_>, name: &str) -> Result<Option<Curve>> {
    let index = well.index()?;
    let means_depth = well.aliases()?.family_of_name(name).is_some_and(|own| own.name == "depth");
    let found = match index.name.eq_ignore_ascii_case(name) || means_depth && has_depth(well)? {
        true => Some(index),
        false => well.find_curve(name)?,
    };
    match found {
        Some(curve) if curve.numbers().is_none() => {
            let cause = format!("in {}, {} holds text, not numbers", well.name(), curve.name);
            Err(Error::new(cause).remedy("name another curve"))
        }
        other => Ok(other),
    }
}

pub(crate) fn has(well: &WellInput<'_>, name: &str) -> bool {
    matches!(find(well, name), Ok(Some(_)))
}

/// The error for a name that means nothing in a well.
pub(crate) fn absent(well: &WellInput<'_>, name: &str) -> Error {
    let mut curves: Vec<Curve> = well.index().into_iter().chain(well.all_curves()).collect();
    curves.retain(Curve::has_readings);
    let names: Vec<&str> = curves.iter().take(200).map(|curve| curve.name.as_str()).collect();
    let error = Error::new(format!("{} has no {name}; it has {}", well.name(), names.join(", ")));
    match well.aliases().ok().and_then(|aliases| aliases.family_of_name(name)) {
        Some(family) => {
            error.remedy(format!("if one of those is it, give --curve {}=NAME", family.name))
        }
        None => {
            error.remedy(format!("if one of those is it, copy it to {name} with logs.calculate"))
        }
    }
}

impl Channel {
    /// What a name means in these wells; `None` if none has it. It keeps a unit that they all share.
    pub(crate) fn of(wells: &[WellInput<'_>], name: &str) -> Result<Option<Self>> {
        let found = wells.iter().map(|well| find(well, name)).collect::<Result<Vec<_>>>()?;
        let found: Vec<Curve> = found.into_iter().flatten().collect();
        let Some(first) = found.first() else { return Ok(None) };
        let aliases = wells[0].aliases()?;
        let is_namesake = |curve: &Curve| curve.name.eq_ignore_ascii_case(name);
        // A curve of this name in a unit of something else is not what the name suggests.
        let family = match is_namesake(first) {
            true => aliases.family_of(first),
            false => aliases.family_of_name(name),
        };
        let shared = standard_unit(&first.unit).filter(|unit| {
            let is_alike = |own: &Family| {
                Conversion::between(unit, own.unit).is_some_and(|to_own| !to_own.is_reciprocal())
            };
            found.iter().all(|curve| standard_unit(&curve.unit) == Some(unit))
                && family.is_none_or(is_alike)
        });
        let unit = shared.or(family.map(|family| family.unit)).unwrap_or(&first.unit).to_owned();
        let is_shared = |curve: &&Curve| {
            let has_it = |well: &&WellInput<'_>| matches!(find(well, &curve.name), Ok(Some(own)) if own.name == curve.name);
            wells.iter().filter(has_it).count() == found.len()
        };
        let must_choose =
            !found.iter().any(is_namesake) && found.iter().any(|curve| curve.name != first.name);
        let shared_name =
            found.iter().filter(|_| must_choose).find(is_shared).map(|curve| curve.name.clone());
        Ok(Some(Self {
            shared_name,
            name: name.to_owned(),
            unit,
            family: family.map(|own| own.name.to_owned()),
        }))
    }

    pub(crate) fn family(&self) -> Option<&'static Family> {
        Family::named(self.family.as_deref()?)
    }

    fn family_name(&self) -> &str {
        self.family.as_deref().unwrap_or_default()
    }

    /// Whether it spans decades, and is learnt by its logarithm.
    pub(crate) fn is_logarithmic(&self) -> bool {
        self.is_resistivity() || self.family_name() == "permeability"
    }

    pub(crate) fn is_resistivity(&self) -> bool {
        self.family_name().ends_with("resistivity") || self.family_name() == "deep-conductivity"
    }

    /// Whether it says where a sample is, and not what the rock is like.
    pub(crate) fn is_position(&self) -> bool {
        let family = self.family_name();
        family.ends_with("depth") || ["time", "easting", "northing"].contains(&family)
    }

    /// Whether it never holds one value for long, as an interpreted curve may.
    pub(crate) fn is_measured_by_a_tool(&self) -> bool {
        let family = self.family_name();
        ["gamma-ray", "density", "neutron"].contains(&family)
            || family.ends_with("sonic")
            || family.ends_with("velocity")
    }

    /// How far the reading of one rock differs from well to well, in its unit or in decades.
    /// The hole and the mud rule caliper, SP and PEF, so that only their changes carry over.
    pub(crate) fn offset_between_wells(&self) -> Option<f64> {
        let in_family_unit = match self.family_name() {
            "gamma-ray" => 10.0,
            "neutron" => 0.03,
            "density" => 0.04,
            "depth" | "vertical-depth" | "subsea-depth" => 40.0,
            "sonic" => 2.0,
            "caliper" | "bit-size" => 6.0,
            "photoelectric" => 10.0,
            "spontaneous-potential" => 100.0,
            _ => return self.is_logarithmic().then_some(0.04),
        };
        Some(Conversion::between(self.family()?.unit, &self.unit)?.apply(in_family_unit))
    }

    /// Whether each value is one that no rock gives.
    pub(crate) fn impossible(&self, values: &[f64]) -> Vec<bool> {
        let any = |values: &[f64]| {
            self.family().is_some_and(|own| own.count_implausible(values, &self.unit) > 0)
        };
        // Most rows are sound, and asking of each alone is slow.
        let of_chunk = |chunk: &[f64]| {
            let has_any = any(chunk);
            chunk
                .iter()
                .map(|&value| value.is_infinite() || has_any && any(&[value]))
                .collect::<Vec<_>>()
        };
        values.chunks(256).flat_map(of_chunk).collect()
    }

    /// The limits that it has by definition.
    pub(crate) fn limits(&self) -> (f64, f64) {
        match self.family_name() {
            "total-porosity" | "effective-porosity" | "shale-volume" | "water-saturation" => (
                0.0,
                Conversion::between("v/v", &self.unit)
                    .map_or(f64::INFINITY, |to_own| to_own.apply(1.0)),
            ),
            "gamma-ray" | "photoelectric" => (0.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    pub(crate) fn read(&self, job: &Job, well: &WellInput<'_>) -> Result<Option<Reading>> {
        let mut found = find(well, self.shared_name.as_ref().unwrap_or(&self.name))?;
        // The model may have been trained where a mnemonic of the user's own was known.
        if found.is_none() && !Curve::numeric(&self.name, "", Vec::new()).is_predicted() {
            found = self.family.as_ref().map(|family| find(well, family)).transpose()?.flatten();
        }
        let Some(curve) = found else { return Ok(None) };
        let curve = self.in_own_unit(job, well, curve)?;
        let impossible = self.impossible(values(&curve));
        let count = impossible.iter().filter(|&&is| is).count();
        let (place, name) = (well.name(), &curve.name);
        if 2 * count > curve.summary().non_null {
            let cause = format!("in {place}, most of {name} cannot be {}", self.family_name());
            return Err(
                Error::new(cause).remedy(format!("correct its unit with --unit {name}=UNIT"))
            );
        }
        if curve.is_predicted() {
            job.warn(format!(
                "in {place}, {name} is itself a prediction, whose errors no score counts"
            ));
        }
        Ok(Some(Reading { curve, impossible }))
    }

    pub(crate) fn in_own_unit(
        &self,
        job: &Job,
        well: &WellInput<'_>,
        mut curve: Curve,
    ) -> Result<Curve> {
        let (place, name) = (well.name(), curve.name.clone());
        let refuse = |cause: String| {
            Error::new(format!("in {place}, {name} {cause}"))
                .remedy(format!("give its unit with --unit {name}=UNIT"))
        };
        if let (Some(family), Some("")) = (self.family(), standard_unit(&curve.unit)) {
            let own = well.aliases()?.family_of(&curve).filter(|own| family.is_served_by(own));
            match own.unwrap_or(family).units_that_fit(values(&curve))[..] {
                [unit] => unit.clone_into(&mut curve.unit),
                [] => {
                    return Err(refuse("has no unit, and its values fit no usual one".to_owned()));
                }
                ref units => {
                    return Err(refuse(format!(
                        "has no unit, and its values fit {}",
                        units.join(" and ")
                    )));
                }
            }
            let unit = &curve.unit;
            job.warn(format!("in {place}, {name} has no unit; it is taken as {unit}, the only usual one that its values fit"));
        }
        if standard_unit(&curve.unit).unwrap_or(&curve.unit).eq_ignore_ascii_case(&self.unit) {
            return Ok(curve);
        }
        curve.converted_to(&self.unit).ok_or_else(|| {
            refuse(format!("is in `{}`, which does not convert to `{}`", curve.unit, self.unit))
        })
    }

    /// The name of a curve made from it, such as `DTC_SYN`.
    pub(crate) fn mnemonic(&self, ending: &str) -> String {
        format!("{}_{ending}", self.name.to_uppercase().replace(['-', ' ', '.', ':'], "_"))
    }

    /// The unit of a target's errors.
    pub(crate) fn error_unit(&self) -> &str {
        if self.is_logarithmic() { "decades" } else { &self.unit }
    }

    /// A target's value as it is learnt and scored.
    pub(crate) fn learnt(&self, value: f64) -> f64 {
        match self.is_logarithmic() {
            true if value > 0.0 => value.log10(),
            true => f64::NAN,
            false => value,
        }
    }

    /// The reverse of [`Self::learnt`].
    pub(crate) fn written(&self, value: f64) -> f64 {
        if self.is_logarithmic() { 10_f64.powf(value) } else { value }
    }
}
