//! The samples that every view treats as selected: a zone, a polygon, or both.

use sondeo_model::{Aliases, Curve, Polygon, Well, Zone};

/// A polygon on two curves.
#[derive(Clone, PartialEq)]
pub(crate) struct Lasso {
    /// The name and unit of the curve across, and of the one upwards.
    pub(crate) curves: [(String, String); 2],
    pub(crate) logarithmic: [bool; 2],
    pub(crate) corners: Vec<[f64; 2]>,
}

#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) zone: Option<String>,
    pub(crate) lasso: Option<Lasso>,
}

/// A well's curve of this name or its family, in this unit; `None` if it has none that converts.
pub(crate) fn curve_in(well: &Well, name: &str, unit: &str, aliases: &Aliases) -> Option<Curve> {
    let curve = aliases.find(well.curves(), name)?;
    if curve.unit == unit { Some(curve.clone()) } else { curve.converted_to(unit) }
}

impl Selection {
    fn in_zone<'a>(&'a self, zones: &'a [Zone]) -> impl Fn(f64) -> bool + 'a {
        let named: Vec<&Zone> = zones
            .iter()
            .filter(|zone| self.zone.as_ref().is_some_and(|name| zone.is_called(name)))
            .collect();
        move |depth| self.zone.is_none() || named.iter().any(|zone| zone.contains(depth))
    }

    /// The well's rows in the selected zone.
    pub(crate) fn zoned(&self, well: &Well, zones: &[Zone]) -> Well {
        let (inside, depths) = (self.in_zone(zones), well.index().numbers().unwrap_or_default());
        let rows = self
            .zone
            .is_some()
            .then(|| (0..depths.len()).filter(|&row| inside(depths[row])).collect::<Vec<_>>());
        let cut = rows.and_then(|rows| {
            well.with_curves(well.curves().iter().map(|curve| curve.rows(&rows)).collect()).ok()
        });
        cut.unwrap_or_else(|| well.clone())
    }

    /// 1 in the rows inside the polygon and the zone, and 0 elsewhere; `None` with no polygon.
    pub(crate) fn lit(&self, well: &Well, zones: &[Zone], aliases: &Aliases) -> Option<Curve> {
        let lasso = self.lasso.as_ref()?;
        let [x, y] =
            lasso.curves.each_ref().map(|(name, unit)| curve_in(well, name, unit, aliases));
        let (x, y, polygon, inside) =
            (x?, y?, Polygon::new(&lasso.corners, lasso.logarithmic), self.in_zone(zones));
        let rows = x.numbers()?.iter().zip(y.numbers()?).zip(well.index().numbers()?);
        Some(Curve::numeric(
            "selected",
            "",
            rows.map(|((&x, &y), &depth)| f64::from(inside(depth) && polygon.contains([x, y])))
                .collect(),
        ))
    }

    /// A few words for the title bar; empty where nothing is selected.
    pub(crate) fn label(&self) -> String {
        let parts =
            self.zone.iter().map(String::as_str).chain(self.lasso.as_ref().map(|_| "polygon"));
        parts.collect::<Vec<_>>().join(", ")
    }
}
