//! Reads formation tops.

use sondeo_model::{Conversion, Curve, Error, Result, Zone};

use super::role::{self, ColumnRole};
use super::zoning::{self, Pick};
use super::{Sheet, Tally, depth, excerpt};
use crate::Loaded;

const NAME: ColumnRole = ColumnRole {
    label: "name of the top",
    names: "topname pick picks pickname surface surfacename marker markername horizon horizonname \
        zone zonename lsuname lithostratunit stratunit formation formationname fm formationtop \
        name top tops welltop member group unit",
};
const TOP: ColumnRole = ColumnRole {
    label: "measured depth",
    names: "topmd mdtop topdepthmd md measureddepth measdepth depthmd mdrkb mdkb mdrt mdbrt \
        topdepth depthtop lsutopdepth top from depthfrom depth dept",
};
const BASE: ColumnRole = ColumnRole {
    label: "base",
    names: "basemd mdbase bottommd mdbottom botmd basedepthmd basedepth depthbase bottomdepth \
        lsubottomdepth base bottom bot to depthto",
};
const LEVEL: ColumnRole = ColumnRole { label: "level", names: "level lsulevel stratlevel rank" };
/// Tops given in vertical depth or time rather than in measured depth.
pub(super) const OTHER_TOP: ColumnRole =
    ColumnRole { label: "top", names: "toptvd toptvdss tvdtop tvdsstop toptwt toptime z" };

/// The zones of one well.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tops {
    /// The well's name, where the table has a column for it.
    pub well: Option<String>,
    depth_unit: Option<&'static str>,
    zones: Vec<Zone>,
}

impl Tops {
    /// The unit of the zones' depths; `None` where the file does not say.
    pub fn depth_unit(&self) -> Option<&str> {
        self.depth_unit
    }

    /// The zones from the top down, each before those inside it.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }
}

/// Reads the tops of each well, in the order of first mention. Fails without names or measured
/// depths, or if a depth is negative or a base is above its top.
pub fn tops(sheet: &Sheet) -> Result<Loaded<Vec<Tops>>> {
    let mut warnings = Vec::new();
    let (name_column, top) = name_and_depth(sheet, &mut warnings)?;
    let base = BASE.numeric_column(sheet)?;
    let base_unit = base.map(depth::length_unit).transpose()?.flatten();
    let depth_unit = depth::stated_unit(sheet, top, &mut warnings)?.or(base_unit);
    let conversion = base_unit.zip(depth_unit).and_then(|(from, to)| Conversion::between(from, to));
    let names = sheet.original_text(name_column).unwrap_or_default();
    let levels = LEVEL.position(sheet)?.and_then(|at| sheet.original_text(at));

    let (mut incomplete, mut stray_bases) = (Tally::default(), Tally::default());
    let mut all = Vec::new();
    for well in role::rows_by_well(sheet, &mut warnings)? {
        let mut picks = Vec::new();
        for row in well.rows {
            let (line, name, top) = (sheet.lines[row], names[row].trim(), depth::values(top)[row]);
            let base = base.map_or(f64::NAN, |base| depth::values(base)[row]);
            let base = conversion.map_or(base, |conversion| conversion.apply(base));
            if name.is_empty() || top.is_nan() {
                incomplete.add(line, || "the top lacks a name or a depth and was left out".into());
                continue;
            }
            if top < 0.0 || base < top {
                let fault = if top < 0.0 { "a negative depth" } else { "its base above its top" };
                return Err(Error::new(format!("{} has {fault}", excerpt(name)))
                    .at_line(line)
                    .remedy("give measured depths, positive downward; --columns names them"));
            }
            let level = levels.as_ref().map_or("", |levels| levels[row].trim());
            picks.push(Pick::new(line, name, level, top, base));
        }
        let zones = zoning::zones(picks, &mut stray_bases);
        all.push(Tops { well: well.name, depth_unit, zones });
    }
    if all.iter().all(|tops| tops.zones.is_empty()) {
        return Err(Error::new("the table has no tops").remedy("give each a name and a depth"));
    }
    incomplete.report(&mut warnings);
    stray_bases.report(&mut warnings);
    Ok(Loaded { value: all, warnings })
}

/// Whether the column is called `Top`, which can head either the names or the depths.
fn is_called_top(column: &Curve) -> bool {
    let key = role::key(&column.name);
    ["top", "tops", "formationtop", "welltop"].contains(&key.as_str())
}

pub(super) fn name_position(sheet: &Sheet) -> Result<Option<usize>> {
    let text = NAME.position_among(sheet, |column| column.texts().is_some())?;
    text.map_or_else(|| NAME.position_among(sheet, |c| !is_called_top(c)), |at| Ok(Some(at)))
}

fn top_position(sheet: &Sheet) -> Result<Option<usize>> {
    TOP.position_among(sheet, |column| column.numbers().is_some() || !is_called_top(column))
}

/// Whether the name of the depth column contains "top".
pub(super) fn has_top_column(sheet: &Sheet) -> bool {
    let column = top_position(sheet).ok().flatten().map(|at| &sheet.table.columns()[at]);
    column.is_some_and(|column| role::key(&column.name).contains("top"))
}

fn name_and_depth<'a>(sheet: &'a Sheet, warnings: &mut Vec<String>) -> Result<(usize, &'a Curve)> {
    let columns = sheet.table.columns();
    if role::is_unnamed(sheet) {
        if let [first, second] = columns
            && first.numbers().is_some() != second.numbers().is_some()
        {
            warnings.push("the unnamed depths were taken as measured depths".to_owned());
            return Ok(if first.numbers().is_some() { (1, first) } else { (0, second) });
        }
        let has_well = columns.iter().filter(|column| column.texts().is_some()).count() > 1;
        let texts = &["WELL", "NAME"][usize::from(!has_well)..];
        return Err(role::unnamed_error(sheet, texts, &["MD"]));
    }
    let Some(top) = top_position(sheet)?.map(|at| &columns[at]) else {
        let error = TOP.missing_from(sheet, "WELL,NAME,MD");
        return Err(Error::new(format!("tops need measured depth, but {}", error.cause())).remedy(
            "export them in measured depth; if a column holds it, call it MD with --columns A,B,C",
        ));
    };
    role::require_numbers(sheet, top, TOP.label)?;
    let titles = role::words(&sheet.comments.join(" "));
    let says = |any: [&str; 3]| titles.iter().any(|word| any.contains(&word.as_str()));
    if says(["tvd", "tvdss", "subsea"]) && !role::key(&top.name).contains("md") {
        let name = excerpt(&top.name);
        warnings.push(format!(
            "{name} was taken as measured depth, though a title speaks of vertical depth"
        ));
    }
    let name_column =
        name_position(sheet)?.ok_or_else(|| NAME.missing_from(sheet, "WELL,NAME,MD"))?;
    Ok((name_column, top))
}
