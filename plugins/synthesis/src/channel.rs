//! An input or a target: one measurement, under whatever name and unit each well has it.

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::{Conversion, Curve, Error, Family, NeutronMatrix, Result, standard_unit};
use sondeo_sdk::{Job, WellInput};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Channel {
    /// The name that the user gave.
    pub(crate) name: String,
    pub(crate) unit: String,
    pub(crate) family: Option<String>,
    /// A mnemonic of the same family that all the wells had, if none had a curve of the user's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) shared_name: Option<String>,
    /// The matrix that a neutron log is converted to, in the wells that state theirs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) neutron_matrix: Option<NeutronMatrix>,
}

/// A channel in one well.
pub(crate) struct Reading {
    /// The curve under the well's mnemonic, converted to the channel's unit.
    pub(crate) curve: Curve,
    /// Whether each row's value is outside the physical range of the family.
    pub(crate) impossible: Vec<bool>,
}

impl Reading {
    /// The curve with its impossible readings set to null. It warns if there are any.
    pub(crate) fn screened(self, job: &Job, well: &str) -> Curve {
        let Self { curve, impossible } = &self;
        let count = self.impossible.iter().filter(|&&is| is).count();
        if count > 0 {
            job.warn(format!(
                "in {well}, {count} impossible readings of {} are ignored",
                curve.name
            ));
        }
        let screened = values(curve)
            .iter()
            .zip(impossible)
            .map(|(&value, &is)| if is { f64::NAN } else { value });
        curve.with_numbers(screened.collect())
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

/// The curve that a name means in a well; a name of depth means the index. It fails if the curve holds text.
pub(crate) fn find(well: &WellInput<'_>, name: &str) -> Result<Option<Curve>> {
    let index = well.index()?;
    let means_depth =
        well.aliases()?.family_of_name(name).is_some_and(|family| family.name == "depth");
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

/// The error for a name that matches no curve of a well.
pub(crate) fn missing_curve(well: &WellInput<'_>, name: &str) -> Error {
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
    /// Resolves a name in these wells, keeping their unit if they all share it. It returns `None` if no well has the
    /// curve.
    pub(crate) fn of(wells: &[WellInput<'_>], name: &str) -> Result<Option<Self>> {
        let found = wells.iter().map(|well| find(well, name)).collect::<Result<Vec<_>>>()?;
        let found: Vec<Curve> = found.into_iter().flatten().collect();
        let Some(first) = found.first() else { return Ok(None) };
        let aliases = wells[0].aliases()?;
        let has_exact_name = |curve: &Curve| curve.name.eq_ignore_ascii_case(name);
        // A curve of this name in a unit of something else is not what the name suggests.
        let family = match has_exact_name(first) {
            true => aliases.family_of(first),
            false => aliases.family_of_name(name),
        };
        let shared = standard_unit(&first.unit).filter(|unit| {
            let is_alike = |family: &Family| {
                Conversion::between(unit, family.unit)
                    .is_some_and(|conversion| !conversion.is_reciprocal())
            };
            found.iter().all(|curve| standard_unit(&curve.unit) == Some(unit))
                && family.is_none_or(is_alike)
        });
        let unit = shared.or(family.map(|family| family.unit)).unwrap_or(&first.unit).to_owned();
        let is_shared = |curve: &&Curve| {
            let has_it = |well: &&WellInput<'_>| matches!(find(well, &curve.name), Ok(Some(other)) if other.name == curve.name);
            wells.iter().filter(has_it).count() == found.len()
        };
        let must_choose =
            !found.iter().any(has_exact_name) && found.iter().any(|curve| curve.name != first.name);
        let shared_name =
            found.iter().filter(|_| must_choose).find(is_shared).map(|curve| curve.name.clone());
        let chosen = |well| find(well, shared_name.as_deref().unwrap_or(name)).ok().flatten();
        let neutron_matrix = wells
            .iter()
            .filter(|_| family.is_some_and(|family| family.name == "neutron"))
            .find_map(|well| chosen(well)?.neutron_matrix());
        Ok(Some(Self {
            shared_name,
            neutron_matrix,
            name: name.to_owned(),
            unit,
            family: family.map(|family| family.name.to_owned()),
        }))
    }

    pub(crate) fn family(&self) -> Option<&'static Family> {
        Family::named(self.family.as_deref()?)
    }

    fn family_name(&self) -> &str {
        self.family.as_deref().unwrap_or_default()
    }

    /// Whether the measurement spans decades, and so is modelled by its logarithm.
    pub(crate) fn is_logarithmic(&self) -> bool {
        self.is_resistivity() || self.family_name() == "permeability"
    }

    pub(crate) fn is_resistivity(&self) -> bool {
        self.family_name().ends_with("resistivity") || self.family_name() == "deep-conductivity"
    }

    /// Whether the channel is a coordinate, and not a property of the rock.
    pub(crate) fn is_position(&self) -> bool {
        let family = self.family_name();
        family.ends_with("depth") || ["time", "easting", "northing"].contains(&family)
    }

    /// Whether the channel is a raw log, which unlike an interpreted curve never stays constant for long.
    pub(crate) fn is_measured_by_a_tool(&self) -> bool {
        let family = self.family_name();
        ["gamma-ray", "density", "neutron"].contains(&family)
            || family.ends_with("sonic")
            || family.ends_with("velocity")
    }

    /// The typical calibration error between wells, in the channel's unit or in decades. Caliper, SP and PEF depend on
    /// the hole and the mud, so they get errors large enough that only their changes carry over.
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

    /// Whether each value is outside the physical range of the family.
    pub(crate) fn impossible(&self, values: &[f64]) -> Vec<bool> {
        let any = |values: &[f64]| {
            self.family().is_some_and(|family| family.count_implausible(values, &self.unit) > 0)
        };
        // Most rows are plausible, and checking each alone is slow.
        let of_chunk = |chunk: &[f64]| {
            let has_any = any(chunk);
            chunk
                .iter()
                .map(|&value| value.is_infinite() || has_any && any(&[value]))
                .collect::<Vec<_>>()
        };
        values.chunks(256).flat_map(of_chunk).collect()
    }

    /// The bounds that the quantity has by definition, in the channel's unit.
    pub(crate) fn limits(&self) -> (f64, f64) {
        match self.family_name() {
            "total-porosity" | "effective-porosity" | "shale-volume" | "water-saturation" => (
                0.0,
                Conversion::between("v/v", &self.unit)
                    .map_or(f64::INFINITY, |conversion| conversion.apply(1.0)),
            ),
            "gamma-ray" | "photoelectric" => (0.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Reads the channel in a well, or `None` if it is absent. It fails if the unit does not convert, or most values
    /// are impossible.
    pub(crate) fn read(&self, job: &Job, well: &WellInput<'_>) -> Result<Option<Reading>> {
        let mut found = find(well, self.shared_name.as_ref().unwrap_or(&self.name))?;
        // The model may have been trained where a mnemonic of the user's own was known.
        if found.is_none() && !Curve::numeric(&self.name, "", Vec::new()).is_predicted() {
            found = self.family.as_ref().map(|family| find(well, family)).transpose()?.flatten();
        }
        let Some(curve) = found else { return Ok(None) };
        let curve = self.converted(job, well, curve)?;
        let impossible = self.impossible(values(&curve));
        let count = impossible.iter().filter(|&&is| is).count();
        let (well_name, name) = (well.name(), &curve.name);
        if 2 * count > curve.summary().non_null {
            let cause = format!("in {well_name}, most of {name} cannot be {}", self.family_name());
            return Err(
                Error::new(cause).remedy(format!("correct its unit with --unit {name}=UNIT"))
            );
        }
        if curve.is_predicted() {
            job.warn(format!(
                "in {well_name}, {name} is itself a prediction, whose errors no score counts"
            ));
        }
        Ok(Some(Reading { curve, impossible }))
    }

    /// Converts a curve to the channel's unit. It fails if the curve's unit does not convert, or is absent and
    /// ambiguous.
    pub(crate) fn converted(
        &self,
        job: &Job,
        well: &WellInput<'_>,
        mut curve: Curve,
    ) -> Result<Curve> {
        let (well_name, name) = (well.name(), curve.name.clone());
        let refuse = |cause: String| {
            Error::new(format!("in {well_name}, {name} {cause}"))
                .remedy(format!("give its unit with --unit {name}=UNIT"))
        };
        if let (Some(family), Some("")) = (self.family(), standard_unit(&curve.unit)) {
            let curve_family = well
                .aliases()?
                .family_of(&curve)
                .filter(|curve_family| family.is_served_by(curve_family));
            match curve_family.unwrap_or(family).units_that_fit(values(&curve))[..] {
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
            job.warn(format!("in {well_name}, {name} has no unit; it is taken as {unit}, the only usual one that its values fit"));
        }
        if let Some(matrix) = self.neutron_matrix {
            curve = curve.on_neutron_matrix(matrix);
        }
        if standard_unit(&curve.unit).unwrap_or(&curve.unit).eq_ignore_ascii_case(&self.unit) {
            return Ok(curve);
        }
        curve.converted_to(&self.unit).ok_or_else(|| {
            refuse(format!("is in `{}`, which does not convert to `{}`", curve.unit, self.unit))
        })
    }

    /// The name of a curve derived from the channel, such as `DTC_SYN`.
    pub(crate) fn mnemonic(&self, ending: &str) -> String {
        format!("{}_{ending}", self.name.to_uppercase().replace(['-', ' ', '.', ':'], "_"))
    }

    /// The unit of a target's errors.
    pub(crate) fn error_unit(&self) -> &str {
        if self.is_logarithmic() { "decades" } else { &self.unit }
    }

    /// A target's value as it is modelled and scored: its base-10 logarithm if the channel is logarithmic.
    pub(crate) fn to_model_scale(&self, value: f64) -> f64 {
        match self.is_logarithmic() {
            true if value > 0.0 => value.log10(),
            true => f64::NAN,
            false => value,
        }
    }

    /// The inverse of [`Self::to_model_scale`].
    pub(crate) fn to_curve_unit(&self, value: f64) -> f64 {
        if self.is_logarithmic() { 10_f64.powf(value) } else { value }
    }
}
