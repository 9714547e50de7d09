//! Crossplots and histograms of one well or many.

mod samples;

use sondeo_model::plot::{Axis, Crossplot, Histogram, Scale, Series};
use sondeo_model::{Aliases, Conversion, Curve, Result, Well, Zone};

pub(crate) use self::samples::rows_by_name;
use self::samples::{Samples, gather, grouped};
use crate::conventions::shown_unit;
use crate::scale::Ruler;

/// More sets than this are unreadable when overlaid, so they are stacked.
const MAX_OVERLAID: usize = 3;

/// A well to take samples from.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    /// The well.
    pub well: &'a Well,
    /// Its zones, in the unit of its index.
    pub zones: &'a [Zone],
}

/// What the colour of a point shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shading {
    /// The density of the points, where they are crowded.
    #[default]
    Density,
    /// The well.
    Well,
    /// The zone.
    Zone,
    /// The value of a curve.
    Curve(String),
}

/// Crossplots two curves in the units of the first well that has them, with a warning for each well
/// left out. Two curves of one family share a scale and get a 1:1 line. Fails if no well has both
/// as numbers.
///
/// With one source, shaded by density or by a curve, the first series holds every row in order.
pub fn crossplot_of(
    sources: &[Source<'_>],
    curves: [&str; 2],
    shading: &Shading,
    aliases: &Aliases,
) -> Result<(Crossplot, Vec<String>)> {
    let shade_name = if let Shading::Curve(name) = shading { Some(name.as_str()) } else { None };
    let (mut wells, warnings) = gather(sources, &curves, shade_name, aliases)?;
    let comparable = share_unit(&mut wells, aliases);
    let first = &wells[0].curves;
    let mut crossplot =
        Crossplot::new(axis_for(&first[0], aliases), axis_for(&first[1], aliases), Vec::new());
    let is_of = |curve, name| aliases.family_of(curve).is_some_and(|family| family.name == name);
    if is_of(&first[0], "neutron") && is_of(&first[1], "density") {
        // By custom, porosity rises to the right and upwards.
        let densities: Vec<_> = wells.iter().filter_map(|well| well.curves[1].numbers()).collect();
        let rising = Ruler::fitting(&densities, false).scale;
        crossplot.y.scale = Some(Scale::linear(rising.end, rising.start));
    }
    let numeric_shades = first.get(2).filter(|shades| shades.numbers().is_some());
    crossplot.shade = numeric_shades.map(|shades| axis_for(shades, aliases));
    crossplot.series = match &first[..] {
        // Classes stay as shades, to keep the rows. `ScatterPlot` splits them into series.
        [x, y, shades] if sources.len() == 1 => vec![points("", x, y, Some(shades))],
        _ => grouped(&wells, shading, 2 + usize::from(numeric_shades.is_some()), 2)
            .iter()
            .map(|(name, curves)| points(name, &curves[0], &curves[1], curves.get(2)))
            .collect(),
    };
    if comparable {
        let both = wells.iter().flat_map(|well| &well.curves[..2]).filter_map(Curve::numbers);
        let scale = Ruler::fitting(&both.collect::<Vec<_>>(), crossplot.x.logarithmic).scale;
        (crossplot.x.scale, crossplot.y.scale) = (Some(scale), Some(scale));
        let ends = Curve::numeric("", "", vec![scale.start, scale.end]);
        crossplot.series.push(Series::line("1:1", ends.clone(), ends));
    }
    Ok((crossplot, warnings))
}

/// Builds a curve's histogram in the unit of the first well that has it, with a warning for each
/// well left out. There is one set, or one for each well or zone. Fails if no well has the curve.
pub fn histogram_of(
    sources: &[Source<'_>],
    curve: &str,
    shading: &Shading,
    aliases: &Aliases,
) -> Result<(Histogram, Vec<String>)> {
    let (wells, warnings) = gather(sources, &[curve], None, aliases)?;
    let sets = grouped(&wells, shading, 1, 1).into_iter();
    let sets = sets.map(|(name, mut curves)| (name, curves.swap_remove(0))).collect();
    let mut histogram = Histogram::new(axis_for(&wells[0].curves[0], aliases), sets);
    histogram.stacked = histogram.sets.len() > MAX_OVERLAID;
    Ok((histogram, warnings))
}

fn points(label: &str, x: &Curve, y: &Curve, shades: Option<&Curve>) -> Series {
    let mut series = Series::points(label, x.clone(), y.clone());
    series.shades = shades.cloned();
    series
}

/// Converts y to the unit of x if they are of one family, and returns whether it did.
fn share_unit(wells: &mut [Samples<'_>], aliases: &Aliases) -> bool {
    let (x, y) = (&wells[0].curves[0], &wells[0].curves[1]);
    if aliases.family_of(x).is_none_or(|family| aliases.family_of(y) != Some(family)) {
        return false;
    }
    let converted = wells.iter().map(|well| well.curves[1].converted_to(&x.unit));
    let Some(converted) = converted.collect::<Option<Vec<_>>>() else { return false };
    wells.iter_mut().zip(converted).for_each(|(well, y)| well.curves[1] = y);
    true
}

fn axis_for(curve: &Curve, aliases: &Aliases) -> Axis {
    let label = match shown_unit(curve) {
        "" => curve.name.clone(),
        unit => format!("{} ({unit})", curve.name),
    };
    let by_family = aliases.family_of(curve).is_some_and(|family| {
        family.name.ends_with("resistivity") || family.name == "permeability"
    });
    let by_unit =
        ["ohm.m", "mD"].iter().any(|unit| Conversion::between(&curve.unit, unit).is_some());
    if by_family || by_unit { Axis::logarithmic(label) } else { Axis::linear(label) }
}
