//! Reads RMS points with attributes: a type and a name for each attribute, then x, y, z and those.

use sondeo_model::Result;

use super::{Export, misfit};
use crate::delimited::number::is_number;
use crate::delimited::record::{Separator, cells_of};
use crate::text::numbered_lines;

const TYPES: [&str; 4] = ["String", "Int", "Float", "Discrete"];
const MISSING: &str = "UNDEF";

fn attribute(line: &str) -> Option<&str> {
    let (kind, name) = line.trim().split_once(char::is_whitespace)?;
    TYPES.contains(&kind).then(|| name.trim().trim_matches('"'))
}

pub(super) fn is_points(head: &[&str]) -> bool {
    let attributes = head.iter().map_while(|line| attribute(line)).count();
    attributes > 0
        && head.get(attributes).is_some_and(|row| {
            let cells = cells_of(row, Separator::Blanks);
            cells.len() == 3 + attributes && cells[..3].iter().all(|cell| is_number(&cell.text))
        })
}

pub(super) fn points(text: &str) -> Result<Export> {
    let attributes = numbered_lines(text).map_while(|(_, line)| attribute(line));
    let names: Vec<&str> = ["X", "Y", "Z"].into_iter().chain(attributes).collect();
    let mut export = Export::new(&names)?;
    for (number, line) in numbered_lines(text).skip(names.len() - 3) {
        let cells = cells_of(line, Separator::Blanks);
        if cells.len() != names.len() {
            return Err(misfit(number, line, &format!("an RMS point of {} values", names.len())));
        }
        let texts = cells.iter().map(|cell| if cell.text == MISSING { "" } else { &*cell.text });
        export.push(number, &texts.collect::<Vec<_>>());
    }
    Ok(export)
}
