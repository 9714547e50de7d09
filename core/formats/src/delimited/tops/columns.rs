//! Finds the names and the depths in a table of tops, and what those depths count.

use sondeo_model::{Curve, Error, Result};

use super::TopsAxis;
use crate::delimited::role::{self, ColumnRole};
use crate::delimited::{Sheet, depth, excerpt};

const NAME: ColumnRole = ColumnRole {
    label: "name of the top",
    names: "topname pick picks pickname surface surfacename marker markername horizon horizonname \
        zone zonename lsuname lithostratunit lithostratigraphicunit stratunit stratigraphicunit \
        stratigraphicalunit stratigrafischeeenheid formation formationname fm formationtop \
        unitname name top tops welltop member group unit",
};
const TOP: ColumnRole = ColumnRole {
    label: "measured depth",
    names: "topmd mdtop topdepthmd md measureddepth measdepth depthmd mdrkb mdkb mdrt mdbrt \
        topdepth depthtop lsutopdepth top bovenkant from depthfrom depth dept",
};
const BASE: ColumnRole = ColumnRole {
    label: "base",
    names: "basemd mdbase bottommd mdbottom botmd basedepthmd basedepth depthbase bottomdepth \
        lsubottomdepth base bottom bot onderkant to depthto",
};
/// A column whose cells say what the depths are: `MD` or `TVDSS`.
const DEPTH_TYPE: ColumnRole = ColumnRole {
    label: "type of depth",
    names: "depthtype depthmode depthdomain depthreference depthref reference domain",
};

/// The terms from which the headings of depths are put together, as in `Top depth (m TVD MSL)`.
const TERMS: &str = "top from pick marker base bottom bot to depth dept md measured tvd true \
    vertical below above mean sea level ss subsea msl bmsl z elevation elev rkb kb brt rt df \
    m metres meters km ft feet";

/// What a column's name and unit say of the depths in it.
struct DepthHeading(Vec<&'static str>);

impl DepthHeading {
    /// Returns `None` if the heading has any other word, as `Water depth` and `KB elevation` do.
    fn of(column: &Curve) -> Option<Self> {
        // A repeated name was numbered: `Depth_2`.
        let name = column.name.trim_end_matches(char::is_numeric);
        let name = name.strip_suffix('_').unwrap_or(&column.name);
        let heading = Self::parse(&format!("{name} {}", column.unit))?;
        let is_of_rig = heading.has("elevation elev") && heading.has("rkb kb rt df");
        (!is_of_rig).then_some(heading)
    }

    fn parse(text: &str) -> Option<Self> {
        const LONGEST_WORD: usize = 24;
        fn terms_of(word: &str) -> Option<Vec<&'static str>> {
            let with_rest = |term| Some([vec![term], terms_of(word.strip_prefix(term)?)?].concat());
            if word.is_empty() { Some(Vec::new()) } else { TERMS.split(' ').find_map(with_rest) }
        }
        let split = |word: &String| (word.len() <= LONGEST_WORD).then(|| terms_of(word)).flatten();
        Some(Self(role::words(text).iter().map(split).collect::<Option<Vec<_>>>()?.concat()))
    }

    fn has(&self, terms: &str) -> bool {
        terms.split(' ').any(|term| self.0.contains(&term))
    }

    fn axis(&self) -> Option<TopsAxis> {
        match () {
            () if self.has("md measured") => Some(TopsAxis::Measured),
            () if self.has("ss subsea sea msl bmsl z elevation elev") => Some(TopsAxis::Subsea),
            () if self.has("tvd vertical") => Some(TopsAxis::Vertical),
            () => None,
        }
    }

    fn is_base(&self) -> bool {
        self.has("base bottom bot") || self.has("to") && !self.has("top")
    }

    fn unit(&self) -> Option<&'static str> {
        let metres = self.has("m metres meters").then_some("m");
        metres.or(self.has("ft feet").then_some("ft")).or(self.has("km").then_some("km"))
    }
}

fn stated_axis(column: &Curve) -> Option<TopsAxis> {
    DepthHeading::of(column)?.axis()
}

fn is_vertical(column: &Curve) -> bool {
    stated_axis(column).is_some_and(|axis| axis != TopsAxis::Measured)
}

/// Whether the column's name says that it counts upward.
pub(super) fn is_elevation(column: &Curve) -> bool {
    DepthHeading::of(column).is_some_and(|heading| heading.has("elevation elev above"))
}

/// Finds the tops, or the bases, whose heading states this axis. `Z` and `Elevation` say the least.
fn on_axis(sheet: &Sheet, axis: Option<TopsAxis>, is_base: bool) -> Option<&Curve> {
    let fitting = sheet.table.columns().iter().filter_map(|column| {
        let heading = DepthHeading::of(column)?;
        let fits = heading.axis() == axis && heading.is_base() == is_base;
        (fits && column.summary().non_null > 0)
            .then(|| ((!heading.has("top"), heading.has("z elevation elev")), column))
    });
    fitting.min_by_key(|(vagueness, _)| *vagueness).map(|(_, column)| column)
}

fn vertical_tops(sheet: &Sheet) -> Option<(TopsAxis, &Curve)> {
    let found = |axis| Some((axis, on_axis(sheet, Some(axis), false)?));
    found(TopsAxis::Vertical).or_else(|| found(TopsAxis::Subsea))
}

/// Whether the column is called `Top`, which can head either the names or the depths.
fn is_called_top(column: &Curve) -> bool {
    let key = role::key(&column.name);
    ["top", "tops", "formationtop", "welltop"].contains(&key.as_str())
}

pub(in crate::delimited) fn name_position(sheet: &Sheet) -> Result<Option<usize>> {
    let text = NAME.position_among(sheet, |column| column.texts().is_some())?;
    text.map_or_else(|| NAME.position_among(sheet, |c| !is_called_top(c)), |at| Ok(Some(at)))
}

fn measured_tops(sheet: &Sheet) -> Result<Option<&Curve>> {
    let named = TOP.position_among(sheet, |column| {
        (column.numbers().is_some() || !is_called_top(column)) && !is_vertical(column)
    })?;
    let named = named.map(|at| &sheet.table.columns()[at]);
    Ok(named.or_else(|| on_axis(sheet, Some(TopsAxis::Measured), false)))
}

/// Whether the name of the depth column contains "top", in English or in Dutch.
pub(in crate::delimited) fn has_top_column(sheet: &Sheet) -> bool {
    let column = measured_tops(sheet).ok().flatten().or_else(|| Some(vertical_tops(sheet)?.1));
    column
        .map(|column| role::key(&column.name))
        .is_some_and(|key| key.contains("top") || key == "bovenkant")
}

/// Whether a column gives vertical depths. A plain `Elevation` is more often a well head's.
pub(in crate::delimited) fn has_vertical_depth(sheet: &Sheet) -> bool {
    vertical_tops(sheet).is_some_and(|(_, column)| !is_elevation(column))
}

/// The columns that make zones.
pub(super) struct TopsColumns<'a> {
    pub(super) name: usize,
    pub(super) axis: TopsAxis,
    pub(super) top: &'a Curve,
    pub(super) base: Option<&'a Curve>,
    /// The units of `top` and `base`, where stated.
    pub(super) units: [Option<&'static str>; 2],
}

impl<'a> TopsColumns<'a> {
    /// Prefers measured depth, then TVD, then TVDSS. Fails without names or depths.
    pub(super) fn find(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        if role::is_unnamed(sheet) {
            return Self::unnamed(sheet, warnings);
        }
        let (axis, top) = match (measured_tops(sheet)?, vertical_tops(sheet)) {
            (Some(top), Some(vertical)) if top.numbers().is_some() && !top.has_readings() => {
                vertical
            }
            (Some(top), _) => {
                role::require_numbers(sheet, top, TOP.label)?;
                (axis_of_depths(sheet, top, warnings)?, top)
            }
            (None, Some(vertical)) => vertical,
            (None, None) => {
                let error = TOP.missing_from(sheet, "WELL,NAME,MD");
                return Err(Error::new(format!("tops need a depth, but {}", error.cause()))
                    .remedy(
                        "export them in measured depth, TVD or TVDSS; \
                     if a column holds one of those, call it MD, TVD or TVDSS with --columns A,B,C",
                    ));
            }
        };
        let base = match (on_axis(sheet, Some(axis), true), axis) {
            (None, TopsAxis::Measured) => BASE.numeric_column(sheet)?,
            (None, _) => on_axis(sheet, None, true),
            (stated, _) => stated,
        };
        let axes = [TopsAxis::Measured, TopsAxis::Vertical, TopsAxis::Subsea];
        if base.is_none()
            && let Some(other) = axes.into_iter().find_map(|axis| on_axis(sheet, Some(axis), true))
        {
            warnings.push(format!(
                "{} is another kind of depth than {}, so it was not used, and each zone runs to \
                 the next top; give the tops and the bases in the same kind of depth",
                excerpt(&other.name),
                excerpt(&top.name)
            ));
        }
        let unit_of = |column: &Curve| match DepthHeading::of(column) {
            Some(heading) if axis != TopsAxis::Measured => Ok(heading.unit()),
            // A new unit alone would turn a vertical depth into a measured one.
            _ => depth::length_unit(column).map_err(|error| {
                error.remedy(
                    "say what it holds with --columns, as in `MD (m)`, `TVD (m)` or `TVDSS (m)`",
                )
            }),
        };
        let base_unit = base.map(unit_of).transpose()?.flatten();
        let top_unit = match unit_of(top)? {
            None => depth::stated_unit(sheet, &Curve::numeric(&top.name, "", vec![]), warnings)?,
            unit => unit,
        };
        let name = name_position(sheet)?.ok_or_else(|| NAME.missing_from(sheet, "NAME"))?;
        Ok(Self { name, axis, top, base, units: [top_unit.or(base_unit), base_unit] })
    }

    fn unnamed(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<Self> {
        let columns = sheet.table.columns();
        if let [first, second] = columns
            && first.numbers().is_some() != second.numbers().is_some()
        {
            warnings.push("the unnamed depths were taken as measured depths".to_owned());
            let (name, top) = if first.numbers().is_some() { (1, first) } else { (0, second) };
            let units = [depth::stated_unit(sheet, top, warnings)?, None];
            return Ok(Self { name, axis: TopsAxis::Measured, top, base: None, units });
        }
        let has_well = columns.iter().filter(|column| column.texts().is_some()).count() > 1;
        let texts = &["WELL", "NAME"][usize::from(!has_well)..];
        Err(role::unnamed_error(sheet, texts, &["MD"]))
    }
}

/// The vertical depths of tops that are read in measured depth, if they have the same unit.
pub(super) fn vertical_beside<'a>(
    sheet: &'a Sheet,
    columns: &TopsColumns<'_>,
) -> Option<&'a Curve> {
    let (_, column) = vertical_tops(sheet).filter(|_| columns.axis == TopsAxis::Measured)?;
    let unit = DepthHeading::of(column)?.unit();
    (unit.is_none() || unit == columns.units[0]).then_some(column)
}

/// The elevations of the depth reference, and their unit where it is stated.
pub(super) fn kb(sheet: &Sheet) -> Option<(&[f64], Option<&'static str>)> {
    const KB: ColumnRole = ColumnRole {
        label: "elevation",
        names: "kb ekb kbe kbelevation kbelev elevationkb kellybushing rtelevation dfelevation",
    };
    let column = sheet.table.columns().iter().find(|column| KB.is_name(&column.name))?;
    Some((column.numbers()?, depth::length_unit(column).ok()?))
}

/// A column that is called just `Depth` or `Top` is measured depth, unless another column says not.
fn axis_of_depths(sheet: &Sheet, top: &Curve, warnings: &mut Vec<String>) -> Result<TopsAxis> {
    if stated_axis(top).is_some() || role::key(&top.name).contains("md") {
        return Ok(TopsAxis::Measured);
    }
    let types = DEPTH_TYPE.position(sheet)?.and_then(|at| sheet.original_text(at));
    let mut axes = types.iter().flatten().enumerate().filter_map(|(row, cell)| {
        let heading =
            DepthHeading::parse(cell).filter(|cell| cell.has("md measured tvd ss subsea"));
        Some((row, heading?.axis()?))
    });
    if let Some((_, axis)) = axes.next() {
        return match axes.find(|(_, other)| *other != axis) {
            None => Ok(axis),
            Some((row, _)) => Err(Error::new("the table mixes measured and vertical depths")
                .at_line(sheet.lines[row])
                .remedy("give every top the same type of depth")),
        };
    }
    let titles = role::words(&sheet.comments.join(" "));
    if titles.iter().any(|word| ["tvd", "tvdss", "sstvd", "subsea"].contains(&word.as_str())) {
        warnings.push(format!(
            "{} was taken as measured depth, though a title speaks of vertical depth; \
             if it is TVDSS, give {}",
            excerpt(&top.name),
            renaming(sheet, top, "TVDSS")
        ));
    }
    Ok(TopsAxis::Measured)
}

/// Builds the `--columns` flag that gives one column a new name, and keeps the others'.
pub(super) fn renaming(sheet: &Sheet, column: &Curve, name: &str) -> String {
    let names = sheet.table.columns().iter().map(|other| &*other.name);
    role::columns_flag(sheet, names.map(|other| if other == column.name { name } else { other }))
}
