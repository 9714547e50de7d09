//! The elevation of a log's zero, and of the seabed or the ground under it, from whichever of the
//! heads table, the well's header and its survey gives it.

use sondeo_formats::Loaded;
use sondeo_formats::delimited::Head;
use sondeo_formats::elevation::{
    HeaderElevations, SAME_ELEVATION_M, TALLEST_LAND_RIG_M, agree, in_metres,
};
use sondeo_model::Result;

use super::{SideTables, Subject};

/// How to give an elevation that no file states.
pub(crate) const HEADS_REMEDY: &str = "give --heads FILE, with the columns `well` and `KB (m)`";

impl SideTables {
    /// How far sea level lies below the log's zero: by the heads table, or else the well's header,
    /// or else its survey.
    pub fn sea_level_m(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<f64>>> {
        let (head, header) = self.head_and_header(subject, depth_unit)?;
        if let Some(zero_m) = stated_zero_m(head, &header) {
            return Ok(Some(zero_m));
        }
        let surveyed_m = self.surveys.of(subject)?.and_then(|(file, survey)| {
            let mut elevation_m = survey.elevation_m(depth_unit)?;
            for warning in &mut elevation_m.warnings {
                *warning = format!("{}: {warning}", file.path.display());
            }
            Some(elevation_m)
        });
        Ok(surveyed_m.or_else(|| doubtful_zero_m(head?)))
    }

    /// How far the seabed or the ground lies below the log's zero, by the heads table or else the header.
    pub(crate) fn surface_m(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<f64>>> {
        let surface_m = self.surface_below_sea_level_m(subject, depth_unit)?;
        let Some((mut zero_m, surface_m)) = self.sea_level_m(subject, depth_unit)?.zip(surface_m)
        else {
            return Ok(self.head_and_header(subject, depth_unit)?.1.height_above_surface_m());
        };
        zero_m.value += surface_m.value;
        zero_m.warnings.extend(surface_m.warnings);
        Ok(Some(zero_m))
    }

    /// How far the seabed or the ground lies below sea level, likewise.
    pub(crate) fn surface_below_sea_level_m(
        &self,
        subject: Subject<'_>,
        depth_unit: &str,
    ) -> Result<Option<Loaded<f64>>> {
        let (head, header) = self.head_and_header(subject, depth_unit)?;
        let listed_m = head.and_then(|head| seabed_m(head).or(head.ground_m));
        let height_m = listed_m.map(|m| Loaded::new(m, Vec::new())).or_else(|| header.surface_m());
        Ok(height_m.map(|height_m| Loaded::new(-height_m.value, height_m.warnings)))
    }

    pub(super) fn head_and_header<'a>(
        &self,
        subject: Subject<'a>,
        depth_unit: &'a str,
    ) -> Result<(Option<&Head>, HeaderElevations<'a>)> {
        let head = self.heads.of(subject)?.map(|(_, head)| head);
        let header =
            HeaderElevations::new(&subject.well.headers, depth_unit, head.and_then(ground_m));
        Ok((head, header))
    }
}

fn seabed_m(head: &Head) -> Option<f64> {
    head.water_depth_m.filter(|&depth_m| depth_m != 0.0).map(|depth_m| -depth_m)
}

/// The ground's elevation, for a well on land.
fn ground_m(head: &Head) -> Option<f64> {
    head.ground_m.filter(|&ground_m| ground_m != 0.0 && seabed_m(head).is_none())
}

/// The elevation of the log's zero by the heads table or else the header, with a warning if they differ.
pub(super) fn stated_zero_m(head: Option<&Head>, header: &HeaderElevations) -> Option<Loaded<f64>> {
    let by_header_m = header.log_zero_m();
    let Some(mut listed_m) = head.and_then(|head| listed_zero_m(head, header)) else {
        return by_header_m;
    };
    // The user needs no word of a header that was itself in doubt.
    let by_header_m = by_header_m.filter(|zero_m| zero_m.warnings.is_empty());
    if let Some(other_m) = by_header_m.filter(|zero_m| !agree(zero_m.value, listed_m.value)) {
        listed_m.warnings.push(format!(
            "--heads puts the log's zero at {} above sea level, but the header puts it at {}; --heads is used",
            in_metres(listed_m.value),
            in_metres(other_m.value)
        ));
    }
    Some(listed_m)
}

fn listed_zero_m(head: &Head, header: &HeaderElevations) -> Option<Loaded<f64>> {
    let kb_m = head.kb_m.filter(|&kb_m| kb_m != 0.0 && !head.is_kb_assumed);
    // The header knows this log, and the table only the well.
    if header.is_measured_from_ground() || (head.is_measured_from_ground && !header.names_level()) {
        if let Some(ground_m) = ground_m(head) {
            return Some(Loaded::new(ground_m, Vec::new()));
        }
        let kb_m = kb_m?;
        let is_under_rig = |ground_m: Loaded<f64>| {
            (-SAME_ELEVATION_M..=TALLEST_LAND_RIG_M).contains(&(kb_m - ground_m.value))
        };
        let warning = "the log is measured from the ground, but its zero is taken to be at the KB in --heads; a column `GL (m)` gives the ground";
        return (!header.log_zero_m().is_some_and(is_under_rig))
            .then(|| Loaded::new(kb_m, vec![warning.to_owned()]));
    }
    let kb_m = kb_m?;
    let Some(ground_m) = ground_m(head).filter(|ground_m| *ground_m > kb_m + SAME_ELEVATION_M)
    else {
        return Some(Loaded::new(kb_m, Vec::new()));
    };
    let (zero_m, meaning) = match kb_m <= TALLEST_LAND_RIG_M {
        true => (ground_m + kb_m, "a height above the ground"),
        false => (kb_m, "right"),
    };
    let (kb, ground) = (in_metres(kb_m), in_metres(ground_m));
    let warning = format!(
        "--heads gives a KB of {kb}, which is under its ground at {ground}; the KB is taken to be {meaning}"
    );
    Some(Loaded::new(zero_m, vec![warning]))
}

/// What the heads table gives that serves only for want of anything better.
fn doubtful_zero_m(head: &Head) -> Option<Loaded<f64>> {
    let warning = match head.is_kb_assumed {
        true => {
            "the elevation in --heads is taken to be that of the log's zero, and not the ground's"
        }
        false => {
            "--heads gives a KB of 0, which often stands for unknown; the log's zero is taken to be at sea level"
        }
    };
    Some(Loaded::new(head.kb_m?, vec![warning.to_owned()]))
}
