//! The lines of `~Other` that give the origins of curves, such as
//! `Origin predicted from RHOB_SYN: PHIT SW`.

use sondeo_model::{Curve, Lineage, Origin};

const START: &str = "Origin ";
const ORIGINS: [Origin; 4] = [Origin::Edited, Origin::Computed, Origin::Tied, Origin::Predicted];
/// How release 0.1.0, which wrote no such lines, began the description of a tied time.
const RELEASED_TIE: &str = "Two-way time, tied to";

/// A line for each origin other than measurement. `names` are the curves' names in the file.
pub(super) fn lines(curves: &[Curve], names: &[String]) -> Vec<String> {
    let mut groups: Vec<(String, String)> = Vec::new();
    for (curve, name) in curves.iter().zip(names) {
        let Lineage { origin, predicted_from, .. } = curve.lineage();
        let heading = match predicted_from.is_empty() {
            _ if !ORIGINS.contains(&origin) => continue,
            // Its name or description says all that there is to say.
            true if origin == Origin::Predicted => continue,
            true => origin.name().to_owned(),
            false => format!("{} from {}", origin.name(), predicted_from.join(" ")),
        };
        match groups.iter_mut().find(|(known, _)| *known == heading) {
            Some((_, listed)) => *listed += &format!(" {name}"),
            None => groups.push((heading, name.clone())),
        }
    }
    groups.iter().map(|(heading, names)| format!("{START}{heading}: {names}")).collect()
}

/// Takes these lines out of the notes, and gives each curve its origin.
pub(super) fn restore(curves: &mut [Curve], notes: &mut Vec<String>) {
    let mut stated = Vec::new();
    notes.retain(|line| parse(line).map(|found| stated.push(found)).is_none());
    for curve in curves {
        let found = stated.iter().find(|(_, names)| names.contains(&curve.name));
        let mut lineage = match found {
            Some((lineage, _)) => lineage.clone(),
            None if curve.description.starts_with(RELEASED_TIE) => Lineage::of(Origin::Tied),
            None => continue,
        };
        // Another program may have replaced the curve and kept the notes, so its description decides.
        if curve.is_predicted() == (lineage.origin == Origin::Predicted) {
            lineage.stand_in = curve.is_stand_in();
            *curve = curve.clone().with_lineage(lineage);
        }
    }
}

fn parse(line: &str) -> Option<(Lineage, Vec<String>)> {
    let (heading, names) = line.trim().strip_prefix(START)?.rsplit_once(": ")?;
    let (word, sources) = heading.split_once(" from ").unwrap_or((heading, ""));
    let words = |text: &str| text.split_whitespace().map(str::to_owned).collect();
    let mut lineage = Lineage::of(ORIGINS.into_iter().find(|origin| origin.name() == word)?);
    lineage.predicted_from = words(sources);
    Some((lineage, words(names)))
}

#[cfg(test)]
mod tests {
    use sondeo_model::Well;

    use super::*;
    use crate::las::{read, write};

    fn written() -> (Well, String) {
        let curve = |name: &str| Curve::numeric(name, "m", vec![1.0]);
        let curves = vec![
            curve("DEPT"),
            curve("GR").with_origin(Origin::Edited),
            curve("VSH").computed_from([&curve("GR")]),
            curve("PHIT").computed_from([&curve("RHOB_SYN"), &curve("DT_PS")]),
            curve("VP").predicted().computed_from([&curve("DT_PS")]),
            curve("TWT").with_origin(Origin::Tied),
        ];
        let (well, mut bytes) = (Well::new("A", curves).unwrap(), Vec::new());
        write(&well, &mut bytes).unwrap();
        (well, String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn every_origin_survives_the_file_and_leaves_no_note_behind() {
        let facts = |well: &Well| -> Vec<_> {
            well.curves().iter().map(|c| (c.origin(), c.is_stand_in(), c.predictions())).collect()
        };
        let (well, text) = written();
        let again = read(text.as_bytes()).unwrap().value;
        assert_eq!(facts(&again), facts(&well));
        assert!(again.headers.notes.is_empty());
    }

    #[test]
    fn a_stale_line_does_not_make_a_measurement_a_prediction() {
        let text = written().1.replace("Predicted, not measured.", "Logged at last");
        assert!(!read(text.as_bytes()).unwrap().value.curve("VP").unwrap().is_predicted());
    }
}
