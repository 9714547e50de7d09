//! Where a well is on the map.

use sondeo_model::{Conversion, Curve, Result, standard_unit};

use super::{SideTables, Subject, positive_from_zero};

type BorePath = (Vec<[f64; 2]>, [Curve; 2]);

const ITEMS: [[&str; 7]; 2] = [
    ["XCOORD", "X", "XWELL", "EASTING", "X_LOC", "XLOC", "UTMX"],
    ["YCOORD", "Y", "YWELL", "NORTHING", "Y_LOC", "YLOC", "UTMY"],
];
/// A bore that goes sideways by this share of its length loses half a percent of its depth.
const SLANTED: f64 = 0.1;
/// The points that a bore is drawn through.
const PATH_POINTS: usize = 40;

/// Zero and the null markers are what exporters write for a coordinate that they lack.
fn is_known(value: &f64) -> bool {
    value.is_normal() && !(-1000.0..=-999.0).contains(value)
}

impl Subject<'_> {
    fn coordinate_curves(&self) -> Option<[&Curve; 2]> {
        let [x, y] = ITEMS.map(|names| {
            let mut curves = names.into_iter().filter_map(|name| self.well.curve(name));
            curves.find(|curve| curve.numbers().is_some_and(|values| values.iter().any(is_known)))
        });
        Some([x?, y?])
    }

    /// How far sideways the coordinate curves run, if that is so far that depth is not vertical.
    pub(crate) fn strayed_m(&self, measured: &Curve) -> Option<f64> {
        let [east_m, north_m] = self.coordinate_curves()?.map(|curve| {
            let range = curve.with_numbers(filled(curve));
            let range = range.converted_to("m").unwrap_or(range).summary();
            range.max - range.min
        });
        let depths_m = measured.converted_to("m")?.summary();
        Some(east_m.hypot(north_m))
            .filter(|&strayed_m| strayed_m > SLANTED * (depths_m.max - depths_m.min))
    }

    fn header_position(&self) -> Option<([f64; 2], String)> {
        let [x, y] = ITEMS.map(|names| {
            let mut items = names.into_iter().filter_map(|name| self.well.headers.item(name));
            items.find_map(|item| {
                Some((item.value.parse().ok().filter(is_known)?, item.unit.clone()))
            })
        });
        x.zip(y).map(|((x, unit), (y, _))| ([x, y], unit))
    }
}

impl SideTables {
    /// The name, position and map unit of each well in the heads tables that has coordinates.
    pub(crate) fn listed_heads(&self) -> impl Iterator<Item = (&str, [f64; 2], &str)> {
        let heads = self.heads.files.iter().flat_map(|file| &file.items);
        heads.filter_map(|(_, head)| {
            Some((head.well.as_str(), [head.easting?, head.northing?], head.map_unit.as_str()))
        })
    }

    /// The bore seen from above, as a few points from its head on, and as the position of every row.
    pub(crate) fn bore_path(&self, subject: Subject<'_>) -> Result<Option<BorePath>> {
        let index = positive_from_zero(subject.well.index().clone());
        let Some(bore) = self.bore(subject, &index)? else { return Ok(None) };
        let [x, y] = bore.each_ref().map(|curve| curve.numbers().unwrap_or_default());
        let rows = (0..x.len()).step_by(x.len() / PATH_POINTS + 1).chain(x.len().checked_sub(1));
        let head = self.head(subject)?.map(|(head, _)| head);
        let mut path: Vec<[f64; 2]> =
            head.into_iter().chain(rows.map(|row| [x[row], y[row]])).collect();
        path.dedup();
        Ok(Some((path, bore)))
    }

    /// The easting and northing of the well's head, by the heads table or else its header, and their unit.
    fn head(&self, subject: Subject<'_>) -> Result<Option<([f64; 2], String)>> {
        let listed = self
            .heads
            .of(subject)?
            .and_then(|(_, head)| Some(([head.easting?, head.northing?], head.map_unit.clone())));
        Ok(listed.or_else(|| subject.header_position()))
    }

    /// The easting and northing at each of the well's measured depths: from its head along a survey,
    /// or else by its coordinate curves, or else straight down.
    pub(crate) fn bore(
        &self,
        subject: Subject<'_>,
        measured: &Curve,
    ) -> Result<Option<[Curve; 2]>> {
        let as_curves = |values: [Vec<f64>; 2], unit: &str| {
            let [x, y] = values;
            let unit = standard_unit(unit).unwrap_or_default();
            Some([Curve::numeric("x", unit, x), Curve::numeric("y", unit, y)])
        };
        let logged =
            subject.coordinate_curves().map(|curves| (curves.map(filled), &curves[0].unit));
        let Some((head, unit)) = self.head(subject)? else {
            return Ok(logged.and_then(|(values, unit)| as_curves(values, unit)));
        };
        let from_metres = |metres| {
            Conversion::between("m", &unit).map_or(metres, |conversion| conversion.apply(metres))
        };
        if let (Some(bore), Some(depths_m)) =
            (self.surveyed_bore(subject, &measured.unit, None)?, measured.converted_to("m"))
        {
            let offsets_m: Vec<_> = depths_m
                .numbers()
                .unwrap_or_default()
                .iter()
                .map(|&depth_m| bore.value.position_m(depth_m))
                .collect();
            // A survey of depths alone has no direction.
            if offsets_m.iter().any(|offset| offset[0].is_finite()) {
                return Ok(as_curves(
                    [0, 1].map(|axis| {
                        offsets_m
                            .iter()
                            .map(|offset| head[axis] + from_metres(offset[axis]))
                            .collect()
                    }),
                    &unit,
                ));
            }
        }
        // No bore strays further from its head than it is long; curves that do are on another map grid.
        let length =
            from_metres(measured.converted_to("m").map_or(0.0, |depths| depths.summary().max));
        let is_near =
            |([x, y], _): &([Vec<f64>; 2], _)| (x[0] - head[0]).hypot(y[0] - head[1]) <= length;
        let values = logged
            .filter(is_near)
            .map_or_else(|| head.map(|value| vec![value; measured.len()]), |(values, _)| values);
        Ok(as_curves(values, &unit))
    }
}

/// A row that lacks a coordinate takes the last before it, or the first there is.
fn filled(curve: &Curve) -> Vec<f64> {
    let values = curve.numbers().unwrap_or_default();
    let mut last = values.iter().copied().find(is_known).unwrap_or(f64::NAN);
    let hold = |value: &f64| {
        last = if is_known(value) { *value } else { last };
        last
    };
    values.iter().map(hold).collect()
}
