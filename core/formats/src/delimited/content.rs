//! Detects what kind of data a table holds.

use std::collections::HashSet;
use std::str::FromStr;

use sondeo_model::{Aliases, Curve, Error, Result};

use super::check_shots::{ANY_TIME, ONE_WAY_TIME, TWO_WAY_TIME};
use super::depth::values;
use super::heads::{GROUND, KELLY_BUSHING, WATER_DEPTH};
use super::lines::POLYGON;
use super::map::{CROSSLINE, FAULT, INLINE, STICK, is_coordinate};
use super::role::{
    self, ColumnRole, EASTING, MEASURED_DEPTH, NORTHING, SUBSEA_DEPTH, VERTICAL_DEPTH,
};
use super::survey_columns::{INCLINATION, SurveyColumns};
use super::{Sheet, excerpt, horizons, logs, tops};

/// What a table holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// Curves along one well or many.
    Logs,
    /// Formation tops.
    Tops,
    /// The position and elevation of wells.
    Heads,
    /// Seismic time against depth.
    CheckShots,
    /// A deviation survey.
    Deviation,
    /// Measurements on core.
    Core,
    /// A picked seismic surface.
    Horizon,
    /// Faults, as sticks or as lines on a map.
    Faults,
    /// Outlines on a map.
    Polygons,
    /// Values at map positions.
    Points,
    /// Any other table.
    Other,
}

use Content::{
    CheckShots, Core, Deviation, Faults, Heads, Horizon, Logs, Other, Points, Polygons, Tops,
};

/// Each content, and the words of a file's name that hint at it.
const HINTS: [(Content, &str); 11] = [
    (Logs, "log logs"),
    (Tops, "tops welltops marker markers picks zones"),
    (Heads, "head heads wellheads headers"),
    (CheckShots, "checkshot checkshots shot shots cs vsp tdr td tz vel"),
    (Deviation, "dev deviation survey track trajectory path"),
    (Core, "core cores plugs rca"),
    (Horizon, "horizon horizons hor hrz surface"),
    (Faults, "fault faults"),
    (Polygons, "polygon polygons outline outlines pol"),
    (Points, "points xyz poi"),
    (Other, ""),
];

const CORE_ONLY: ColumnRole = ColumnRole {
    label: "core measurement",
    names: "coreno corenumber core coredepth plug plugno cpor ckh ckhg ckhl cgd corepor coreperm \
        coreporosity corepermeability",
};

impl Content {
    /// The name that `--as` takes.
    pub fn name(self) -> &'static str {
        match self {
            Logs => "logs",
            Tops => "tops",
            Heads => "heads",
            CheckShots => "check-shots",
            Deviation => "deviation",
            Core => "core",
            Horizon => "horizon",
            Faults => "faults",
            Polygons => "polygons",
            Points => "points",
            Other => "table",
        }
    }
}

impl FromStr for Content {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let all = HINTS.map(|(content, _)| content);
        let letters = |name: &str| role::words(name).concat();
        all.into_iter().find(|content| letters(content.name()) == letters(text)).ok_or_else(|| {
            Error::usage(format!("`{}` is not a kind of table", excerpt(text)))
                .remedy(format!("one of {}", all.map(Self::name).join(", ")))
        })
    }
}

/// Detects what the sheet holds from its column names and values. The file's name breaks a tie.
pub fn content(sheet: &Sheet, file_name: &str) -> Content {
    let words = role::words(file_name.rsplit(['/', '\\']).next().unwrap_or_default());
    let hinted = |word: &String| HINTS.iter().find(|(_, all)| all.split(' ').any(|w| w == word));
    // A bare `survey` may be a velocity survey, so any other hint comes first.
    let hint = (words.iter().rev().filter(|word| *word != "survey").find_map(hinted))
        .or_else(|| words.iter().find_map(hinted))
        .map(|(content, _)| *content);
    match role::is_unnamed(sheet) {
        true => by_values(sheet, hint),
        false => by_names(sheet, hint),
    }
}

fn by_values(sheet: &Sheet, hint: Option<Content>) -> Content {
    const MAX_COLUMNS: usize = 8;
    const MAX_TIME_S: f64 = 10.0;
    let columns = sheet.table.columns();
    let numeric: Vec<&Curve> = columns.iter().filter(|column| column.numbers().is_some()).collect();
    let coordinates = numeric.iter().filter(|column| is_coordinate(column)).count();
    let rises = |column: &Curve| column.len() > 1 && values(column).is_sorted();
    match (hint, columns.len() - numeric.len(), numeric.as_slice()) {
        _ if columns.len() > MAX_COLUMNS || numeric.is_empty() => Other,
        _ if super::shot_suggestion::is_tagged(sheet) => CheckShots,
        (Some(Tops), 0, _) => Other,
        (Some(hint), ..) => hint,
        _ if coordinates == 2 && sheet.has_several_lines() => Polygons,
        (_, 1, [_, _, rest @ ..]) if coordinates == 2 => match rest.len() {
            _ if !columns.iter().any(repeats_down) => Heads,
            0 => Polygons,
            1 | 3 => Horizon,
            _ => Other,
        },
        (_, 1 | 2, [_] | [_, _]) if !repeats_down(&columns[columns.len() - 1]) => Tops,
        (_, 0, [_, _, _] | [_, _, _, _]) if SurveyColumns::find(sheet, &mut Vec::new()).is_ok() => {
            Deviation
        }
        (_, 0, [_, _, _, _, _]) if coordinates == 2 => Horizon,
        (_, 0, _) if coordinates == 2 => Points,
        (_, 0, [depth, time]) if rises(depth) && rises(time) && time.summary().max < MAX_TIME_S => {
            CheckShots
        }
        _ => Other,
    }
}

fn by_names(sheet: &Sheet, hint: Option<Content>) -> Content {
    const POSITION_FAMILIES: [&str; 6] =
        ["depth", "vertical-depth", "subsea-depth", "time", "easting", "northing"];
    let has = |role: &ColumnRole| role.is_in(sheet);
    let (columns, aliases) = (sheet.table.columns(), Aliases::default());
    let families = columns.iter().filter_map(|column| aliases.family_of(column));
    let log_families: Vec<_> =
        families.filter(|family| !POSITION_FAMILIES.contains(&family.name)).collect();
    let numeric = columns.iter().filter(|column| column.numbers().is_some()).count();
    let is_vertical = has(&VERTICAL_DEPTH) || has(&SUBSEA_DEPTH);
    let has_depth = has(&MEASURED_DEPTH) || is_vertical;
    let has_time = has(&TWO_WAY_TIME) || has(&ONE_WAY_TIME) || has(&ANY_TIME);
    let has_coordinates = has(&EASTING) && has(&NORTHING);
    let has_elevation = has(&KELLY_BUSHING)
        || has(&WATER_DEPTH)
        || has(&GROUND)
        || super::heads::has_bare_elevation(sheet, hint == Some(Heads));
    let wells = role::well_position(sheet).ok().flatten().and_then(|at| sheet.original_text(at));
    let has_row_per_well = wells.as_ref().is_some_and(|names| {
        let filled: HashSet<_> = names.iter().filter(|name| !name.is_empty()).collect();
        filled.len() * 4 > names.len() * 3
    });
    // With no well column, a plain `name` beside a position or an elevation is the well's.
    let name_is_well = wells.is_none()
        && sheet.table.column("name").is_some()
        && (has_elevation || has_coordinates)
        && hint != Some(Tops);
    let index = logs::depth_position(sheet).ok().flatten().map(|at| &columns[at]);
    let is_along_bore = index.is_some_and(|depth| values(depth).is_sorted())
        || (wells.is_some() && !has_row_per_well && has_depth);

    let is_well_data = has(&MEASURED_DEPTH)
        && (wells.is_some() || is_vertical || has_time || !log_families.is_empty());
    let geometry = [MEASURED_DEPTH, VERTICAL_DEPTH, SUBSEA_DEPTH, EASTING, NORTHING, INCLINATION];
    let geometric = geometry.iter().filter(|role| has(role)).count();

    let names_tops = tops::name_position(sheet).ok().flatten().is_some_and(|at| {
        let has_position =
            has_depth || has_time || has(&tops::OTHER_TOP) || tops::has_vertical_depth(sheet);
        let is_sampled =
            log_families.len() > 1 || (repeats_down(&columns[at]) && !has_row_per_well);
        tops::has_top_column(sheet)
            || (columns[at].texts().is_some() && has_position && !is_sampled)
    });
    let is_outline = hint == Some(Polygons)
        || !matches!(hint, Some(Faults | Horizon | Points))
            && (sheet.has_several_lines() || !sheet.line_ends.is_empty() && is_closed(sheet));
    let is_on_survey = has(&INLINE) && has(&CROSSLINE) && numeric > 2 && !is_well_data;
    if (has(&FAULT) || has(&STICK))
        && (has_coordinates || has(&INLINE) && has(&CROSSLINE))
        && wells.is_none()
        && log_families.is_empty()
    {
        Faults
    } else if has_coordinates && wells.is_none() && (has(&POLYGON) || is_outline) {
        Polygons
    } else if has_coordinates && hint == Some(Faults) && numeric <= 3 && wells.is_none() {
        Faults
    } else if is_on_survey && wells.is_none() && horizons::labels(sheet).is_some() {
        Horizon
    } else if names_tops && !name_is_well && !(has_time && hint == Some(CheckShots)) {
        Tops
    } else if (has_row_per_well || name_is_well)
        && (has_elevation
            || (has_coordinates && (hint == Some(Heads) || (numeric == 2 && !name_is_well))))
    {
        Heads
    } else if is_on_survey {
        Horizon
    } else if super::survey_columns::is_survey(sheet) && log_families.is_empty() {
        Deviation
    } else if has_coordinates
        && (!is_along_bore || has_row_per_well || (numeric == 3 && wells.is_none()))
    {
        let is_surface = hint == Some(Horizon) || (has_time && numeric == 3 && wells.is_none());
        if is_surface { Horizon } else { Points }
    } else if (has_depth && has_time || super::check_shots::is_described(sheet))
        && log_families.iter().all(|family| family.unit == "m/s")
    {
        CheckShots
    } else if has(&MEASURED_DEPTH) && is_vertical && numeric <= geometric {
        Deviation
    } else if index.is_some() && (has(&CORE_ONLY) || hint == Some(Core)) {
        Core
    } else if (numeric + usize::from(wells.is_some())) * 2 > columns.len()
        && (index.is_some() || !log_families.is_empty())
    {
        Logs
    } else {
        Other
    }
}

/// Whether the last position is the first again.
fn is_closed(sheet: &Sheet) -> bool {
    [EASTING, NORTHING].iter().all(|role| match role.numeric_column(sheet) {
        Ok(Some(column)) => matches!(values(column), [first, _, .., last] if first == last),
        _ => false,
    })
}

/// Whether most rows repeat the text above them, as a log's formation column does.
fn repeats_down(column: &Curve) -> bool {
    let texts = column.texts().unwrap_or_default();
    texts.windows(2).filter(|pair| pair[0] == pair[1]).count() * 4 > texts.len() * 3
}
