//! A well's check-shots, placed along its bore.

use sondeo_formats::Loaded;
use sondeo_model::{Curve, Error, Result, standard_unit};

use super::{SideTables, Subject, unit_assumed};

/// No well is longer.
const DEEPEST_M: f64 = 20_000.0;

impl SideTables {
    /// The measured depth in metres and the two-way time in ms of each shot, from the top down;
    /// `None` where the well has none. `depth_unit` is the well's own.
    pub(crate) fn check_shots(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<[Curve; 2]>>> {
        let Some((file, shots)) = self.shots.of(subject)? else { return Ok(None) };
        let in_file = |error: Error| error.in_file(&file.path);
        let depths = ["md", "tvd", "tvdss"]
            .into_iter()
            .filter_map(|name| shots.table.column(name))
            .find(|depths| depths.has_readings());
        let mut depths =
            depths.ok_or_else(|| in_file(Error::new("the check-shots have no depths")))?.clone();
        let mut warnings = Vec::new();
        if standard_unit(&depths.unit) == Some("") {
            warnings.push(unit_assumed(depth_unit));
            depth_unit.clone_into(&mut depths.unit);
        }
        let converted = depths.converted_to("m").ok_or_else(|| {
            in_file(Error::new(format!("{} is not a unit of depth", depths.unit)))
        })?;
        let mut depths_m = converted.numbers().unwrap_or_default().to_vec();
        if depths.name == "tvdss" {
            let sea_level = self.sea_level_m(subject, depth_unit)?.ok_or_else(|| {
                in_file(Error::new(
                    "the check-shots count from sea level, and the well's elevation is not known",
                ))
                .remedy("give --heads FILE")
            })?;
            depths_m.iter_mut().for_each(|depth_m| *depth_m += sea_level.value);
            warnings.extend(sea_level.warnings);
        }
        match self.surveys.of(subject)?.filter(|_| depths.name != "md") {
            Some((file, survey)) => {
                let bore =
                    survey.trajectory(depth_unit).map_err(|error| error.in_file(&file.path))?.value;
                for depth_m in &mut depths_m {
                    let below = |along_m| bore.position_m(along_m)[2] - *depth_m;
                    let reached = (0..DEEPEST_M as usize)
                        .step_by(10)
                        .map(|along_m| along_m as f64)
                        .find(|&along_m| below(along_m) >= 0.0);
                    *depth_m = reached
                        .and_then(|end| sondeo_numerics::root(end - 10.0, end, below))
                        .unwrap_or(f64::NAN);
                }
            }
            None => warnings.extend((depths.name != "md").then(|| {
                "its depths are vertical, and with no --deviation the well is taken to be too"
                    .to_owned()
            })),
        }
        let times = shots.table.column("twt").and_then(Curve::numbers).unwrap_or_default();
        let mut pairs: Vec<(f64, f64)> = depths_m
            .into_iter()
            .zip(times.iter().copied())
            .filter(|(depth, time)| (depth + time).is_finite())
            .collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (depths_m, times) = pairs.into_iter().unzip();
        Ok(Some(Loaded::new(
            [Curve::numeric("MD", "m", depths_m), Curve::numeric("TWT", "ms", times)],
            file.told(warnings),
        )))
    }

    pub(crate) fn no_check_shots(&self, subject: Subject<'_>) -> Error {
        self.shots.absence(subject)
    }
}
