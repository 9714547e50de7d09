//! Reads formation tops.

mod columns;
mod doubts;
mod groups;
mod interpreters;
mod pick;
mod sign;
mod thickness;
mod types;
mod zoning;

use sondeo_model::{Conversion, Curve, Error, Result, Table, Zone};

use self::columns::TopsColumns;
pub(super) use self::columns::{has_top_column, has_vertical_depth, name_position};
use self::doubts::{Doubt, Topic};
use self::groups::Membership;
use self::interpreters::Interpretations;
use self::pick::{Pick, PickType};
use self::sign::Sign;
use self::thickness::Thickness;
use super::role::{self, ColumnRole, WellRows};
use super::{Sheet, Tally, depth, excerpt};
use crate::Loaded;

const LEVEL: ColumnRole = ColumnRole { label: "level", names: "level lsulevel stratlevel rank" };
const OBSERVATION: ColumnRole = ColumnRole {
    label: "observation number",
    names: "obs obsno obsnumber observation observationnumber occurrence",
};
/// Tops given in vertical depth or time rather than in measured depth.
pub(super) const OTHER_TOP: ColumnRole =
    ColumnRole { label: "top", names: "toptvd toptvdss tvdtop tvdsstop toptwt toptime z" };

/// What the depths of a table of tops count. All are positive downward once they are read.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TopsAxis {
    /// Measured depth.
    Measured,
    /// True vertical depth below the well's depth reference.
    Vertical,
    /// True vertical depth below sea level.
    Subsea,
}

/// The zones of one well.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tops {
    /// The well's name, where the table has a column for it.
    pub well: Option<String>,
    depth_unit: Option<&'static str>,
    axis: TopsAxis,
    zones: Vec<Zone>,
    doubts: Vec<Doubt>,
    other_sign: Option<(Box<Tops>, bool)>,
    kb: Option<(f64, Option<&'static str>)>,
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

    /// What the zones' depths count.
    #[doc(hidden)]
    pub fn axis(&self) -> TopsAxis {
        self.axis
    }

    /// The elevation that a `KB` column gives for the well, and its unit where that is stated.
    #[doc(hidden)]
    pub fn kb(&self) -> Option<(f64, Option<&str>)> {
        self.kb
    }

    /// The warnings that concern this well alone.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<String> {
        doubts::warnings(&self.doubts)
    }

    /// Where the table leaves the sign of its TVDSS open: the tops as the other sign gives them, and
    /// whether the order of the rows speaks for that sign. Only the well's elevation can settle it.
    #[doc(hidden)]
    pub fn with_other_sign(&self) -> Option<(&Self, bool)> {
        self.other_sign.as_ref().map(|(tops, is_likely)| (&**tops, *is_likely))
    }
}

/// Reads the tops of each well, in the order of first mention. Fails without names or measured
/// depths, or if a depth is negative or a base is above its top.
pub fn tops(sheet: &Sheet) -> Result<Loaded<Vec<Tops>>> {
    let mut all = tops_on_any_axis(sheet, &[])?;
    if all.value.iter().any(|tops| tops.axis != TopsAxis::Measured) {
        return Err(Error::new("the tops are in vertical depth, and not in measured depth")
            .remedy("export them in measured depth"));
    }
    all.warnings.extend(doubts::warnings(all.value.iter().flat_map(|tops| &tops.doubts)));
    Ok(all)
}

/// Like [`tops`], but vertical depths are read too, and each well keeps its own warnings.
/// `interpreters` names those whose picks are wanted, the most trusted first.
#[doc(hidden)]
pub fn tops_on_any_axis(sheet: &Sheet, interpreters: &[String]) -> Result<Loaded<Vec<Tops>>> {
    let mut warnings = Vec::new();
    let columns = TopsColumns::find(sheet, &mut warnings)?;
    let wells = role::rows_by_well(sheet, &mut warnings)?;
    let interpretations = Interpretations::of(sheet, interpreters, &mut warnings)?;
    let sign = Sign::of(&columns, &wells);
    let types = types::of_rows(sheet, columns.name);
    let thickness = Thickness::find(sheet, &columns, &mut warnings);
    let reader = Reader { sheet, columns, wells, interpretations, types, thickness };
    let mut all = reader.read(sign.factor, &mut warnings)?;
    if all.iter().all(|tops| tops.zones.is_empty()) {
        return Err(Error::new("the table has no tops").remedy("give each a name and a depth"));
    }
    if sign.is_open
        && let Ok(others) = reader.read(-sign.factor, &mut Vec::new())
    {
        for (tops, other) in all.iter_mut().zip(others) {
            tops.other_sign = Some((Box::new(other), sign.is_against_order));
        }
    }
    Ok(Loaded { value: all, warnings })
}

/// The zones of all wells under standard column names, which say so if the depths are vertical.
#[doc(hidden)]
pub fn zone_table(sheet: &Sheet, interpreters: &[String]) -> Result<Loaded<Table>> {
    let Loaded { value: all, mut warnings } = tops_on_any_axis(sheet, interpreters)?;
    warnings.extend(doubts::warnings(all.iter().flat_map(|tops| &tops.doubts)));
    if all[0].with_other_sign().is_some_and(|(_, is_likely)| is_likely) {
        warnings.push(
            "most of the tops were taken to lie below sea level, so the list runs from the bottom \
             up; if they are heights above sea level, call their column Elevation"
                .to_owned(),
        );
    }
    let unit = all[0].depth_unit.unwrap_or_default();
    let [top, base] = match all[0].axis {
        TopsAxis::Measured => ["top", "base"],
        TopsAxis::Vertical => ["top_tvd", "base_tvd"],
        TopsAxis::Subsea => ["top_tvdss", "base_tvdss"],
    };
    let zones = || all.iter().flat_map(|tops| tops.zones());
    let wells: Option<Vec<String>> =
        all.iter().flat_map(|tops| tops.zones().iter().map(|_| tops.well.clone())).collect();
    let closed_base = |zone: &Zone| if zone.base.is_finite() { zone.base } else { f64::NAN };
    let mut columns = Vec::from_iter(wells.map(|wells| Curve::text("well", "", wells)));
    columns.extend([
        Curve::text("name", "", zones().map(|zone| zone.name.clone()).collect()),
        Curve::text("level", "", zones().map(|zone| zone.level.clone()).collect()),
        Curve::numeric(top, unit, zones().map(|zone| zone.top).collect()),
        Curve::numeric(base, unit, zones().map(closed_base).collect()),
    ]);
    Ok(Loaded { value: Table::new(columns)?, warnings })
}

struct Reader<'a> {
    sheet: &'a Sheet,
    columns: TopsColumns<'a>,
    wells: Vec<WellRows>,
    interpretations: Interpretations,
    types: Vec<PickType>,
    thickness: Option<Thickness<'a>>,
}

impl Reader<'_> {
    /// Reads every well, with its depths multiplied by `sign`.
    fn read(&self, sign: f64, warnings: &mut Vec<String>) -> Result<Vec<Tops>> {
        let (mut wells, mut membership) = (self.picks(sign, warnings)?, Membership::default());
        for (picks, doubts) in &mut wells {
            zoning::find_bases(picks, doubts);
            groups::end_by_lexicon(picks, doubts);
            membership.learn_from(picks);
        }
        let kb = columns::kb(self.sheet);
        let tops = wells.into_iter().zip(&self.wells).map(|((mut picks, mut doubts), well)| {
            membership.end_open_groups(&mut picks, &mut doubts);
            Tops {
                well: well.name.clone(),
                depth_unit: self.columns.units[0],
                axis: self.columns.axis,
                zones: zoning::zones(picks),
                doubts,
                other_sign: None,
                kb: kb.and_then(|(elevations, unit)| {
                    let mut stated = well.rows.iter().map(|&row| elevations[row]);
                    let first = stated.find(|kb| kb.is_finite() && *kb != 0.0)?;
                    Some((first, unit.or(self.columns.units[0])))
                }),
            }
        });
        Ok(tops.collect())
    }

    /// The picks of each well, of one interpretation.
    fn picks(&self, sign: f64, warnings: &mut Vec<String>) -> Result<Vec<(Vec<Pick>, Vec<Doubt>)>> {
        let (sheet, columns) = (self.sheet, &self.columns);
        let [top_unit, base_unit] = columns.units;
        let conversion =
            base_unit.zip(top_unit).and_then(|(from, to)| Conversion::between(from, to));
        let texts = [Some(columns.name), LEVEL.position(sheet)?, OBSERVATION.position(sheet)?]
            .map(|at| at.and_then(|at| sheet.original_text(at)).unwrap_or_default());
        let (mut all, mut incomplete) = (Vec::new(), Tally::default());
        for well in &self.wells {
            let (mut picks, mut doubts) = (Vec::new(), Vec::new());
            for &row in &well.rows {
                let [name, level, observation] =
                    texts.each_ref().map(|cells| cells.get(row).map_or("", |cell| cell.trim()));
                // Adding zero turns -0 into 0.
                let depth =
                    |column| sign * depth::values(column).get(row).unwrap_or(&f64::NAN) + 0.0;
                let (line, top) = (sheet.lines[row], depth(columns.top));
                let base = columns.base.map_or(f64::NAN, depth);
                let base = conversion.map_or(base, |conversion| conversion.apply(base));
                if top.is_nan() {
                    incomplete.add(line, || "the top lacks a depth and was left out".into());
                    continue;
                }
                self.check(name, top, base).map_err(|error| error.at_line(line))?;
                doubts.extend(name.is_empty().then(|| Doubt {
                    topic: Topic::Nameless,
                    line,
                    text: "the top lacks a name, so no zone starts at it".to_owned(),
                }));
                let mut pick = Pick::new(line, name, level, top, base, self.types[row]);
                observation.clone_into(&mut pick.observation);
                picks.push((row, pick));
            }
            pick::read_initials(&mut picks);
            if let Some(thickness) = &self.thickness {
                thickness.give_bases(&mut picks);
            }
            all.push((self.interpretations.choose(picks, &mut doubts), doubts));
        }
        incomplete.report(warnings);
        Ok(all)
    }

    fn check(&self, name: &str, top: f64, base: f64) -> Result<()> {
        let fault = |what: &str| Error::new(format!("{} has {what}", excerpt(name)));
        if top < 0.0 && self.columns.axis != TopsAxis::Subsea {
            let flag = columns::renaming(self.sheet, self.columns.top, "TVDSS");
            return Err(fault("a negative depth").remedy(format!(
                "correct it or, if the depths count from sea level, give {flag}"
            )));
        }
        match base < top {
            true => Err(fault("its base above its top")
                .remedy("correct the row, or name the columns with --columns A,B,C")),
            false => Ok(()),
        }
    }
}
