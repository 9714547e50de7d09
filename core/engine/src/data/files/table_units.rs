//! Units for the logs of a table that gives none.

use sondeo_formats::delimited::flag;
use sondeo_model::{Aliases, Curve, Result, Table, standard_unit};

/// A shear log's range is so wide that two units often fit; its compressional twin then decides.
const TWINS: [(&str, &str); 2] = [("shear-sonic", "sonic"), ("s-velocity", "p-velocity")];

/// Gives each known log the one usual unit that its values fit, and says so. The rest stay without.
pub(super) fn inferred(
    table: &Table,
    aliases: &Aliases,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let fitting = |curve: &Curve| match (standard_unit(&curve.unit), aliases.family_of(curve)) {
        (Some(""), Some(family)) if curve.has_readings() && !aliases.is_fallback(curve) => {
            family.units_that_fit(curve.numbers().unwrap_or_default())
        }
        (Some("") | None, _) => Vec::new(),
        (Some(stated), _) => vec![stated],
    };
    let family = |curve: &Curve| aliases.family_of(curve).map(|family| family.name);
    let (mut columns, mut assumed, mut open) = (table.columns().to_vec(), Vec::new(), Vec::new());
    for curve in columns.iter_mut().filter(|curve| standard_unit(&curve.unit) == Some("")) {
        let mut units = fitting(curve);
        let twin = TWINS.iter().find(|(shear, _)| family(curve) == Some(shear));
        let twin = twin
            .and_then(|(_, twin)| table.columns().iter().find(|other| family(other) == Some(twin)));
        if let Some(&[unit]) = twin
            .map(fitting)
            .as_deref()
            .filter(|twins| twins.iter().all(|unit| units.contains(unit)))
        {
            units = vec![unit];
        }
        match units[..] {
            [] => {}
            [unit] => {
                assumed.push(format!("{} {unit}", curve.name));
                unit.clone_into(&mut curve.unit);
            }
            _ => open.push((units.join(" or "), curve.name.clone())),
        }
    }
    if !assumed.is_empty() {
        warnings.push(format!(
            "units are assumed where the values fit just one: {}; --unit NAME=UNIT overrides",
            assumed.join(", ")
        ));
    }
    open.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in open.chunk_by(|a, b| a.0 == b.0) {
        let names: Vec<&str> = alike.iter().map(|(_, name)| name.as_str()).collect();
        warnings.push(format!(
            "{} {} no unit and may be in {}: say which with {}",
            names.join(", "),
            if names.len() == 1 { "has" } else { "have" },
            alike[0].0,
            flag("unit", &(names.join("=UNIT,") + "=UNIT"))
        ));
    }
    Table::new(columns)
}
