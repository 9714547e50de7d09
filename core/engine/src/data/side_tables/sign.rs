//! Turns a log's depth that is counted negative downward, as Petrel counts it.

use sondeo_formats::Loaded;
use sondeo_formats::elevation::SAME_ELEVATION_M;
use sondeo_model::{Aliases, Curve, Datum, Domain, VerticalAxis, Well};

use super::{SideTables, Subject};

/// No well has been logged higher above sea level.
const HIGHEST_LOG_M: f64 = 4500.0;
/// Names of a vertical position that, where it is negative, is an elevation.
const ELEVATIONS: [&str; 3] = ["Z", "ELEV", "ELEVATION"];

/// Whether a curve that starts near its zero, as MD, TVD and time do, runs negative from there.
pub(crate) fn is_mostly_negative(curve: &Curve) -> bool {
    let range = curve.summary();
    -range.min > range.max
}

fn negated(curve: &Curve) -> Curve {
    curve
        .with_numbers(curve.numbers().unwrap_or_default().iter().map(|value| 0.0 - value).collect())
}

/// Such a curve, positive downward.
pub(crate) fn positive_from_zero(curve: Curve) -> Curve {
    if is_mostly_negative(&curve) { negated(&curve) } else { curve }
}

/// Whether `curve` falls as `reference` rises; `None` if they do not show it.
fn falls_with(curve: &Curve, reference: impl Iterator<Item = f64>) -> Option<bool> {
    let pairs = reference.zip(curve.numbers()?).filter(|(a, b)| (a + *b).is_finite());
    let pairs: Vec<(f64, &f64)> = pairs.collect();
    let by_reference = |a: &&(f64, &f64), b: &&(f64, &f64)| a.0.total_cmp(&b.0);
    let (top, base) = (pairs.iter().min_by(by_reference)?, pairs.iter().max_by(by_reference)?);
    (top.1 != base.1).then(|| base.1 < top.1)
}

impl SideTables {
    /// The well with an index that is greater further down, for drawing.
    #[doc(hidden)]
    pub fn with_downward_index(&self, subject: Subject<'_>, aliases: &Aliases) -> Loaded<Well> {
        let index = self.downward(subject, subject.well.index(), aliases);
        let mut curves = subject.well.curves().to_vec();
        curves[0] = index.value;
        let well = subject.well.with_curves(curves).unwrap_or_else(|_| subject.well.clone());
        Loaded::new(well, index.warnings)
    }

    /// A depth or time of the well, positive downward.
    pub(crate) fn downward(
        &self,
        subject: Subject<'_>,
        curve: &Curve,
        aliases: &Aliases,
    ) -> Loaded<Curve> {
        let (axis, mut warnings) = (VerticalAxis::of_log(curve, aliases), Vec::new());
        let is_upward = match (axis.domain, axis.datum) {
            (Domain::Unknown, _) => false,
            (_, Datum::SeaLevel) => self.is_elevation(subject, curve, aliases, &mut warnings),
            _ => is_mostly_negative(curve),
        };
        let mut curve = if is_upward { negated(curve) } else { curve.clone() };
        if is_upward && ELEVATIONS.iter().any(|name| curve.name.eq_ignore_ascii_case(name)) {
            "TVDSS".clone_into(&mut curve.name);
        }
        Loaded::new(curve, warnings)
    }

    /// Whether a TVDSS counts upward. Its sign does not tell, as a log on land can be above sea level.
    fn is_elevation(
        &self,
        subject: Subject<'_>,
        subsea: &Curve,
        aliases: &Aliases,
        warnings: &mut Vec<String>,
    ) -> bool {
        let from_zero = subject.well.curves().iter().find(|curve| {
            aliases.family_of(curve).is_some_and(|f| ["depth", "vertical-depth"].contains(&f.name))
        });
        let depths = from_zero.and_then(Curve::numbers).unwrap_or_default();
        if let Some(falls) = falls_with(subsea, depths.iter().map(|depth| depth.abs())) {
            return falls;
        }
        let Some(range_m) = subsea.converted_to("m").map(|depths_m| depths_m.summary()) else {
            return false;
        };
        if !is_mostly_negative(subsea) {
            return false;
        }
        // As a depth, it could not start above the log's zero.
        let zero_m = self.sea_level_m(subject, &subsea.unit).ok().flatten().map(|m| m.value);
        if -range_m.min > zero_m.unwrap_or(HIGHEST_LOG_M) + SAME_ELEVATION_M {
            return true;
        }
        let (name, falls) =
            (&subsea.name, falls_with(subsea, (0..subsea.len()).map(|row| row as f64)));
        // Rows run down the well more often than up it.
        match (falls, zero_m) {
            (Some(false), Some(_)) => {}
            (Some(false), None) => warnings.push(format!(
                "{name} is negative and rises from row to row, so the log is taken to lie above sea level; the well's elevation in --heads would tell whether it can"
            )),
            (_, Some(_)) => warnings.push(format!(
                "{name} is taken to be negative downward, though the well is high enough for the log to lie above sea level"
            )),
            (_, None) => {}
        }
        falls != Some(false)
    }
}
