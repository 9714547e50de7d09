//! A well's zones, placed along its bore.

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{Tops, TopsAxis};
use sondeo_formats::elevation::{agree, in_metres};
use sondeo_model::{
    Aliases, Conversion, Curve, Datum, Domain, Error, Family, Result, VerticalAxis, Zone,
    short_number,
};

use super::{SideTables, Subject, positive_from_zero, unit_assumed};

/// No well is longer.
const LONGEST_BORE_M: u32 = 16_000;
/// Rounding and the wander of a horizontal bore move a depth by less than this.
const TOLERANCE_M: f64 = 0.5;

/// Measured and true vertical depths along a bore, in the well's unit, from the top down.
struct Bore(Vec<(f64, f64)>);

impl Bore {
    /// The measured depth at which the bore first reaches a vertical depth; infinite if it never does.
    fn first_crossing(&self, vertical: f64) -> f64 {
        match self.0.iter().position(|point| point.1 >= vertical) {
            None => f64::INFINITY,
            Some(0) => self.0[0].0 - (self.0[0].1 - vertical),
            Some(next) => {
                let (above, below) = (self.0[next - 1], self.0[next]);
                above.0 + (below.0 - above.0) * (vertical - above.1) / (below.1 - above.1)
            }
        }
    }

    /// The measured depth at which the bore is back above a vertical depth, by more than `tolerance`.
    fn climb_above(&self, vertical: f64, tolerance: f64) -> Option<f64> {
        let mut onward = self.0.iter().skip_while(|point| point.1 < vertical);
        onward.find(|point| point.1 < vertical - tolerance).map(|point| point.0)
    }
}

impl SideTables {
    /// The well's zones, their measured depths in this unit; `None` where it has no tops.
    /// Tops in TVD or TVDSS are placed through the well's survey and elevation.
    pub fn zones(&self, subject: Subject<'_>, unit: &str) -> Result<Option<Loaded<Vec<Zone>>>> {
        self.zones_along(subject, unit, None)
    }

    /// [`Self::zones_along`], before any edits.
    pub(super) fn zones_in_file(
        &self,
        subject: Subject<'_>,
        unit: &str,
        vertical_from: Option<Datum>,
    ) -> Result<Option<Loaded<Vec<Zone>>>> {
        let Some((file, tops)) = self.tops.of(subject)? else { return Ok(None) };
        let in_file = |error: Error| error.in_file(&file.path);
        // Warnings about the survey and the header name their own files.
        let (mut of_tops, mut of_well) = (Vec::new(), Vec::new());
        of_tops.extend(tops.depth_unit().is_none().then(|| unit_assumed(unit)));
        let mut zones = converted(tops, unit).map_err(in_file)?;
        let are_subsea = tops.axis() == TopsAxis::Subsea;
        of_tops.extend(self.other_zero(subject, tops, unit));
        if tops.axis() != TopsAxis::Measured
            && are_subsea != (vertical_from == Some(Datum::SeaLevel))
        {
            let sea_level = self.sea_level_m(subject, unit)?.ok_or_else(|| {
                in_file(Error::new(format!(
                    "the tops are in {}, and neither the header nor --heads gives the elevation of {}",
                    if are_subsea { "TVDSS" } else { "TVD" },
                    subject.well.name
                )))
                .remedy("give --heads FILE with the well's KB, or give the tops in measured depth")
            })?;
            of_well.extend(sea_level.warnings);
            let elevation = sea_level.value * per_metre(unit);
            zones = match are_subsea {
                true => below_log_zero(tops, elevation, unit, &mut of_tops).map_err(in_file)?,
                false => moved(&zones, |depth| depth - elevation),
            };
        }
        if tops.axis() != TopsAxis::Measured && vertical_from.is_none() {
            let bore = self.bore_depths(subject, unit, &mut of_well)?;
            zones = along_bore(&zones, &bore, logged_to(subject, unit), unit, &mut of_tops);
        }
        let warnings = [file.told([tops.warnings(), of_tops].concat()), of_well].concat();
        Ok(Some(Loaded::new(zones, warnings)))
    }

    /// A warning if the tops count from another elevation than the log does.
    fn other_zero(&self, subject: Subject<'_>, tops: &Tops, unit: &str) -> Option<String> {
        let (kb, kb_unit) = tops.kb().filter(|_| tops.axis() != TopsAxis::Subsea)?;
        let kb_m = kb / per_metre(kb_unit.unwrap_or(unit));
        let zero_m = self.sea_level_m(subject, unit).ok()??.value;
        (!agree(kb_m, zero_m)).then(|| {
            format!(
                "its KB is {} above sea level, but the log's zero is at {}; the tops were not \
                 moved, so check that they count from the log's zero",
                in_metres(kb_m),
                in_metres(zero_m)
            )
        })
    }

    /// Whether the well's tops are in TVD or TVDSS, and so need its survey or its elevation.
    #[doc(hidden)]
    pub fn has_vertical_tops(&self, subject: Subject<'_>) -> bool {
        matches!(self.tops.of(subject), Ok(Some((_, tops))) if tops.axis() != TopsAxis::Measured)
    }

    /// The bore by its survey, or else by the well's TVD curve, or else taken as vertical.
    fn bore_depths(
        &self,
        subject: Subject<'_>,
        unit: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Bore> {
        let pairs = |measured: &Curve, vertical: &Curve| {
            let [measured, vertical] =
                [measured, vertical].map(|c| c.numbers().unwrap_or_default());
            let pairs = measured.iter().copied().zip(vertical.iter().copied());
            let mut pairs: Vec<_> = pairs.filter(|(a, b)| (a + b).is_finite()).collect();
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            pairs
        };
        let scale = per_metre(unit);
        let metres = (0..=LONGEST_BORE_M).map(|depth_m| f64::from(depth_m) * scale);
        let everywhere = Curve::numeric("MD", unit, metres.collect());
        let logged = measured_depth(subject, unit);
        if let Some(vertical) = self.vertical_depth(subject, &everywhere)? {
            // Only the logged part of the bore is worth a warning.
            if let Some(logged) = &logged {
                warnings.extend(
                    self.vertical_depth(subject, logged)?.into_iter().flat_map(|v| v.warnings),
                );
            }
            return Ok(Bore(pairs(&everywhere, &vertical.value)));
        }
        let curve = Family::named("vertical-depth").and_then(|family| {
            Aliases::default().candidates(subject.well.curves(), family).first()?.converted_to(unit)
        });
        if let (Some(logged), Some(curve)) = (&logged, curve.filter(|c| c.summary().min >= 0.0)) {
            let (name, points) = (&curve.name, pairs(logged, &curve));
            warnings.push(format!(
                "with no --deviation, the tops were placed by the curve {name}, \
                 and those above it by linear interpolation"
            ));
            return Ok(Bore([vec![(0.0, 0.0)], points].concat()));
        }
        if let Some(strayed_m) = logged.and_then(|logged| subject.strayed_m(&logged)) {
            return Err(Error::new(format!(
                "the tops are in vertical depth, and by its coordinate curves the bore runs \
                 {strayed_m:.0} m sideways"
            ))
            .remedy("give its survey with --deviation FILE, or give the tops in measured depth"));
        }
        warnings.push(format!(
            "the tops are in vertical depth, and {} has no --deviation, so it is taken as vertical",
            subject.well.name
        ));
        Ok(Bore(pairs(&everywhere, &everywhere)))
    }
}

fn per_metre(unit: &str) -> f64 {
    Conversion::between("m", unit).map_or(f64::NAN, |conversion| conversion.apply(1.0))
}

/// The well's index if that is measured depth, or else its curve of measured depth.
fn measured_depth(subject: Subject<'_>, unit: &str) -> Option<Curve> {
    let (aliases, well) = (Aliases::default(), subject.well);
    let depths = match VerticalAxis::of_log(well.index(), &aliases).domain {
        Domain::MeasuredDepth => well.index().converted_to(unit),
        _ => aliases.candidates(well.curves(), Family::named("depth")?).first()?.converted_to(unit),
    };
    depths.map(positive_from_zero)
}

fn logged_to(subject: Subject<'_>, unit: &str) -> f64 {
    measured_depth(subject, unit).map_or(f64::INFINITY, |depths| depths.summary().max)
}

fn moved(zones: &[Zone], new_depth: impl Fn(f64) -> f64) -> Vec<Zone> {
    let moved =
        |zone: &Zone| Zone::new(&zone.name, &zone.level, new_depth(zone.top), new_depth(zone.base));
    zones.iter().map(moved).collect()
}

fn converted(tops: &Tops, unit: &str) -> Result<Vec<Zone>> {
    let stated = tops.depth_unit().unwrap_or(unit);
    let conversion = Conversion::between(stated, unit).ok_or_else(|| {
        Error::new(format!("tops in `{stated}` do not convert to the well's `{unit}`"))
    })?;
    Ok(moved(tops.zones(), |depth| conversion.apply(depth)))
}

/// Turns TVDSS into TVD. Where the table leaves the sign open, the well's elevation settles it, as no
/// top lies above the log's zero. On high ground both signs can fit, and the order of the rows decides.
fn below_log_zero(
    tops: &Tops,
    elevation: f64,
    unit: &str,
    warnings: &mut Vec<String>,
) -> Result<Vec<Zone>> {
    let read =
        |tops: &Tops| Ok::<_, Error>(moved(&converted(tops, unit)?, |depth| depth + elevation));
    let in_air = |zones: &[Zone]| {
        zones.first().filter(|zone| zone.top < -TOLERANCE_M * per_metre(unit)).cloned()
    };
    let mut zones = read(tops)?;
    if let Some((other, is_likely)) = tops.with_other_sign() {
        let other = read(other)?;
        let both_fit = in_air(&other).is_none() && in_air(&zones).is_none();
        if in_air(&other).is_none() && (is_likely || !both_fit) {
            zones = other;
        }
        if let Some(zone) = zones.first().filter(|_| both_fit) {
            let below = zone.top - elevation;
            warnings.push(format!(
                "its TVDSS could count upward or downward, and {} was put {} {unit} {} sea level; \
                 to settle that, add a column of bases",
                zone.name,
                short_number(below.abs(), 7),
                if below < 0.0 { "above" } else { "below" }
            ));
        }
    }
    match in_air(&zones) {
        None => Ok(zones),
        Some(zone) => Err(Error::new(format!(
            "{} lies {} {unit} above the well's depth reference, whose elevation is {} {unit}",
            zone.name,
            short_number(-zone.top, 6),
            short_number(elevation, 6)
        ))
        .remedy("check the sign and the unit of the tops, and the well's elevation")),
    }
}

/// Turns TVD into measured depth. A vertical depth does not say where a climbing bore leaves a
/// dipping bed, so each top is put where the bore first reaches it.
fn along_bore(
    zones: &[Zone],
    bore: &Bore,
    logged_to: f64,
    unit: &str,
    warnings: &mut Vec<String>,
) -> Vec<Zone> {
    let tolerance = TOLERANCE_M * per_metre(unit);
    let boundaries =
        zones.iter().flat_map(|zone| [("top", zone, zone.top), ("base", zone, zone.base)]);
    let climbs = boundaries.filter_map(|(end, zone, vertical)| {
        Some((bore.climb_above(vertical, tolerance)?, end, &zone.name))
    });
    let first_climb = climbs.min_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1)));
    if let Some((depth, end, name)) = first_climb.filter(|climb| climb.0 <= logged_to) {
        warnings.push(format!(
            "near {depth:.0} {unit} the bore climbs back above the {end} of {name}, which was put \
             where the bore first reaches it; for the zones beyond, give the tops in measured depth"
        ));
    }
    let (reached, missed): (Vec<Zone>, Vec<Zone>) =
        moved(zones, |depth| bore.first_crossing(depth))
            .into_iter()
            .partition(|zone| zone.top.is_finite());
    if !missed.is_empty() {
        let names: Vec<&str> = missed.iter().map(|zone| zone.name.as_str()).collect();
        warnings.push(format!("the bore does not reach the depth of {}", names.join(", ")));
    }
    reached
}
