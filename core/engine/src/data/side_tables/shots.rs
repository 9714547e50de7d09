//! A well's check-shots, placed on the depth axis of its log.

use sondeo_formats::Loaded;
use sondeo_formats::elevation::SAME_ELEVATION_M;
use sondeo_model::{Curve, Datum, Domain, Error, Result, Table, VerticalAxis, standard_unit};

use super::elevation::HEADS_REMEDY;
use super::surveys::{Bore, shift_to_log_m};
use super::{SideTables, Subject, unit_assumed};

/// The kinds of depth: MD, TVD and TVDSS.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Measured,
    Vertical,
    Subsea,
}

/// The depths of a well's shots in metres, in each kind that their table gives.
struct ShotDepths {
    measured: Option<Vec<f64>>,
    vertical: Option<Vec<f64>>,
    subsea: Option<Vec<f64>>,
}

impl ShotDepths {
    fn read(table: &Table, depth_unit: &str, warnings: &mut Vec<String>) -> Result<Self> {
        let columns = ["md", "tvd", "tvdss"]
            .map(|name| table.column(name).filter(|depths| depths.has_readings()));
        let has_unit = |depths: &&Curve| standard_unit(&depths.unit) != Some("");
        let stated = columns.into_iter().flatten().find(has_unit).map(|depths| &*depths.unit);
        warnings.extend(stated.is_none().then(|| unit_assumed(depth_unit)));
        let in_metres = |depths: &Curve| {
            let mut depths = depths.clone();
            if !has_unit(&&depths) {
                stated.unwrap_or(depth_unit).clone_into(&mut depths.unit);
            }
            let converted = depths.converted_to("m");
            (converted.as_ref().and_then(Curve::numbers).map(<[f64]>::to_vec))
                .ok_or_else(|| Error::new(format!("{} is not a unit of depth", depths.unit)))
        };
        let [measured, vertical, subsea] = columns.map(|depths| depths.map(in_metres).transpose());
        Ok(Self { measured: measured?, vertical: vertical?, subsea: subsea? })
    }

    /// The kind that is nearest to the log's, and its depths.
    fn nearest_to(&self, wanted: Depth) -> Option<(Depth, Vec<f64>)> {
        let order = match wanted {
            Depth::Measured => [Depth::Measured, Depth::Vertical, Depth::Subsea],
            Depth::Vertical => [Depth::Vertical, Depth::Subsea, Depth::Measured],
            Depth::Subsea => [Depth::Subsea, Depth::Vertical, Depth::Measured],
        };
        order.into_iter().find_map(|kind| {
            let depths_m = match kind {
                Depth::Measured => &self.measured,
                Depth::Vertical => &self.vertical,
                Depth::Subsea => &self.subsea,
            };
            Some((kind, depths_m.clone()?))
        })
    }

    /// The elevation of the zero of their MD and TVD, where TVDSS beside those shows it.
    fn elevation_m(&self, bore: Option<&Bore>) -> Option<f64> {
        /// A bore is vertical down to here.
        const SHALLOW_M: f64 = 100.0;
        /// A bore that loses less than this in vertical depth between its shots is vertical.
        const SLANT_M: f64 = 0.5;
        let from_zero = self.vertical.as_ref().or(self.measured.as_ref())?;
        let pairs = || {
            let pairs = from_zero.iter().zip(self.subsea.as_deref().unwrap_or_default());
            pairs
                .map(|(&depth_m, subsea_m)| (depth_m, depth_m - subsea_m))
                .filter(|p| p.1.is_finite())
        };
        let (top_m, excess_m) = pairs().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_vertical = pairs().count() > 1 && pairs().all(|p| (p.1 - excess_m).abs() < SLANT_M);
        let elevation_m = match bore {
            _ if self.vertical.is_some() || top_m <= SHALLOW_M => excess_m,
            Some(bore) => excess_m - (top_m - bore.position_m(top_m)[2]),
            None => Some(excess_m).filter(|_| is_vertical)?,
        };
        // Exporters that lack the elevation take it as zero.
        Some(elevation_m).filter(|elevation_m| elevation_m.abs() > SAME_ELEVATION_M)
    }
}

impl SideTables {
    /// The depth in metres and the two-way time in ms of each shot, from the top down; `None` where
    /// the well has none. The depths are of the kind that `axis`, the well's own, is.
    pub(crate) fn check_shots(
        &self,
        subject: Subject<'_>,
        axis: &VerticalAxis,
    ) -> Result<Option<Loaded<[Curve; 2]>>> {
        let Some((file, shots)) = self.shots.of(subject)? else { return Ok(None) };
        let (in_file, unit) = (|error: Error| error.in_file(&file.path), &axis.unit);
        let wanted = match (axis.domain, axis.datum) {
            (Domain::VerticalDepth, Datum::SeaLevel) => Depth::Subsea,
            (Domain::VerticalDepth, _) => Depth::Vertical,
            _ => Depth::Measured,
        };
        let (mut warnings, mut of_well) = (Vec::new(), Vec::new());
        let depths = ShotDepths::read(&shots.table, unit, &mut warnings).map_err(in_file)?;
        let times = shots.table.column("twt").and_then(Curve::numbers).unwrap_or_default();
        let (given, mut depths_m) = (depths.nearest_to(wanted))
            .ok_or_else(|| in_file(Error::new("the check-shots have no depths")))?;
        let bore = self.surveyed_bore(subject, unit, None)?.map(|bore| bore.value);
        let zero_m = self.sea_level_m(subject, unit)?;

        let mut shift_m = 0.0;
        if (given == Depth::Subsea) != (wanted == Depth::Subsea) {
            let what =
                if given == Depth::Subsea { "the check-shots count" } else { "the log counts" };
            let cause = format!("{what} from sea level, and the well's elevation is not known");
            let zero_m = zero_m.ok_or_else(|| in_file(Error::new(cause).remedy(HEADS_REMEDY)))?;
            shift_m = if given == Depth::Subsea { zero_m.value } else { -zero_m.value };
            of_well = zero_m.warnings;
        } else if let Some(zero_m) = zero_m.filter(|_| given != Depth::Subsea) {
            let by_header_m = self.head_and_header(subject, unit)?.1.log_zero_m().map(|m| m.value);
            if let Some(own_m) = depths.elevation_m(bore.as_ref()) {
                shift_m = shift_to_log_m(own_m, zero_m.value, by_header_m, &mut warnings);
            } else if given == Depth::Vertical
                && depths.measured.is_none()
                && depths_m.iter().zip(times).any(|shot| shot == (&0.0, &0.0))
            {
                warnings.push("its TVD is 0 at time 0, but is taken to count from the log's zero; if it counts from sea level, name it TVDSS with --columns".to_owned());
            }
        }
        depths_m.iter_mut().for_each(|depth_m| *depth_m += shift_m);

        match (given == Depth::Measured, wanted == Depth::Measured, &bore) {
            (false, true, Some(bore)) => {
                let count = |depths_m: &[f64]| depths_m.iter().filter(|m| m.is_finite()).count();
                let listed = count(&depths_m);
                depths_m.iter_mut().for_each(|depth_m| *depth_m = bore.measured_depth_m(*depth_m));
                let lost = listed - count(&depths_m);
                warnings.extend((lost > 0).then(|| {
                    format!("{lost} of its shots are deeper than the survey's bore goes, and were left out")
                }));
            }
            (false, true, None) => warnings.push(
                "its depths are vertical, and with no --deviation the well is taken to be too".to_owned(),
            ),
            (true, false, _) => warnings.push(
                "its depths are measured and the log's are vertical, so the well is taken to be vertical".to_owned(),
            ),
            _ => {}
        }
        let mut pairs: Vec<(f64, f64)> = depths_m
            .into_iter()
            .zip(times.iter().copied())
            .filter(|(depth, time)| (depth + time).is_finite())
            .collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (depths_m, times) = pairs.into_iter().unzip();
        Ok(Some(Loaded::new(
            [Curve::numeric("MD", "m", depths_m), Curve::numeric("TWT", "ms", times)],
            [file.told(warnings), of_well].concat(),
        )))
    }

    pub(crate) fn no_check_shots(&self, subject: Subject<'_>) -> Error {
        self.shots.absence(subject)
    }
}
