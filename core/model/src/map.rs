//! Values and lines on a map, placed by easting and northing.

mod grid;
mod line;

pub use self::grid::Grid;
pub use self::line::Line;

/// The least and the greatest easting, and likewise northing, of the positions that have both.
pub fn bounds(positions: impl IntoIterator<Item = [f64; 2]>) -> Option<[[f64; 2]; 2]> {
    let known = positions.into_iter().filter(|[x, y]| (x + y).is_finite());
    known
        .map(|position| position.map(|value| [value; 2]))
        .reduce(|a, b| [0, 1].map(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])]))
}

/// Nodes that take in some [`bounds`] and a margin, with about so many along the longer side.
pub fn framing(bounds: [[f64; 2]; 2], nodes: usize) -> [crate::seismic::Steps; 2] {
    let longer = bounds.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    let longer = if longer > 0.0 { longer } else { 1000.0 };
    bounds.map(|[low, high]| {
        let margin = (longer / 20.0).max((longer / 2.0 - (high - low)) / 2.0);
        crate::seismic::Steps::spanning(low - margin, high + margin, longer / nodes as f64)
    })
}

/// The `x` and `y` of each row of a table; none where it lacks those columns.
pub fn positions(table: &crate::Table) -> Vec<[f64; 2]> {
    let [x, y] = ["x", "y"]
        .map(|name| table.column(name).and_then(crate::Curve::numbers).unwrap_or_default());
    x.iter().zip(y).map(|(&x, &y)| [x, y]).collect()
}

/// The columns of a table that hold values, and not places or names.
pub fn value_columns(table: &crate::Table) -> impl Iterator<Item = &crate::Curve> {
    const COORDINATES: [&str; 5] = ["x", "y", "inline", "crossline", "xline"];
    table.columns().iter().filter(|column| {
        column.numbers().is_some()
            && !COORDINATES.iter().any(|name| column.name.eq_ignore_ascii_case(name))
    })
}

/// The column of values that a user named or else, if there is one, `value` or the only one beside any level, `z`.
pub fn value_column<'a>(
    table: &'a crate::Table,
    name: Option<&str>,
) -> crate::Result<&'a crate::Curve> {
    let all: Vec<_> = value_columns(table).collect();
    let found = match (name, &all[..]) {
        (None, [only]) => Some(*only),
        (None, [level, only]) if level.name == "z" => Some(*only),
        _ => table.column(name.unwrap_or("value")).filter(|column| column.numbers().is_some()),
    };
    found.ok_or_else(|| {
        let names: Vec<&str> = all.iter().map(|column| column.name.as_str()).collect();
        let cause = match name {
            Some(name) => format!("it has no column of numbers named {name}"),
            None => format!("it has {} columns of values", names.len()),
        };
        crate::Error::new(cause).remedy(match names.is_empty() {
            true => "give a table of x, y and a value".to_owned(),
            false => format!("name one of {} with --value", names.join(", ")),
        })
    })
}
