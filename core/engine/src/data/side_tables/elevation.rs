//! The elevation of a log's zero, and of the seabed or the ground under it.

use sondeo_formats::Loaded;
use sondeo_model::{Conversion, Result, standard_unit};

use super::{SideTables, Subject};

/// Header lines that give the height of the log's zero above sea level, the most trusted first.
const ELEVATION_ITEMS: [&str; 9] = ["EREF", "ELZ", "EKB", "KB", "EDF", "DF", "ERT", "APD", "APDAT"];

impl Subject<'_> {
    /// The unit of a header line or a table that gives none: that of the well's depths.
    fn header_length_m(
        &self,
        names: &[&str],
        depth_unit: &str,
        warnings: &mut Vec<String>,
    ) -> Option<f64> {
        names.iter().find_map(|name| {
            let item = self.well.headers.item(name)?;
            // Zero and the null markers are what exporters write for an elevation that they lack.
            let value = item.value.parse::<f64>().ok().filter(|value| {
                value.is_normal() && !(-1000.0..=-999.0).contains(value) && value.abs() < 9999.0
            })?;
            let unstated = standard_unit(&item.unit) == Some("");
            let metres = Conversion::between(if unstated { depth_unit } else { &item.unit }, "m")?
                .apply(value);
            warnings.extend(unstated.then(|| {
                format!("the header's {} has no unit; it is taken to be in {depth_unit}", item.name)
            }));
            Some(metres)
        })
    }
}

impl SideTables {
    /// How far sea level lies below the log's zero, by the heads table or else the well's header.
    pub fn sea_level_m(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<f64>>> {
        let mut warnings = Vec::new();
        let listed = self.heads.of(subject)?.and_then(|(_, head)| head.kb_m);
        let elevation_m =
            listed.or_else(|| subject.header_length_m(&ELEVATION_ITEMS, depth_unit, &mut warnings));
        Ok(elevation_m.map(|elevation_m| Loaded::new(elevation_m, warnings)))
    }

    /// How far the seabed or the ground lies below the log's zero, likewise.
    pub(crate) fn surface_m(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<f64>>> {
        let Some(mut sea_level) = self.sea_level_m(subject, depth_unit)? else { return Ok(None) };
        let head = self.heads.of(subject)?.map(|(_, head)| head);
        let listed = head.and_then(|head| {
            head.water_depth_m
                .filter(|&depth_m| depth_m != 0.0)
                .map(f64::abs)
                .or(head.ground_m.map(|ground_m| -ground_m))
        });
        let mut of_header =
            |names: &[&str]| subject.header_length_m(names, depth_unit, &mut sea_level.warnings);
        let below_sea_level_m = listed
            .or_else(|| of_header(&["WDEP", "WD"]).map(f64::abs))
            .or_else(|| of_header(&["EGL", "GL"]).map(|ground_m| -ground_m));
        Ok(below_sea_level_m
            .map(|below_m| Loaded::new(sea_level.value + below_m, sea_level.warnings)))
    }
}
