//! Refuses text formats that are not tables, whose headers would otherwise pass for names or rows.

use sondeo_model::{Error, Result};

use super::number::is_number;

const AS_GRID: &str = "export it as a ZMAP+ grid, or as a table of x, y and value";
const AS_LINES: &str = "export it as a table of polygon, x and y, in map coordinates";
const AS_POINTS: &str = "export it as a table of x, y and z";

/// Fails, naming the format, if a file that starts with these lines is known not to be a table.
pub(super) fn refuse(head: &[&str]) -> Result<()> {
    match recognise(head) {
        Some((what, remedy)) => {
            Err(Error::new(format!("the file is {what}, which Sondeo does not read"))
                .remedy(remedy))
        }
        None => Ok(()),
    }
}

fn recognise(head: &[&str]) -> Option<(&'static str, &'static str)> {
    let first = head.first()?.to_lowercase();
    let words: Vec<&str> = first.split_whitespace().collect();
    let has = |text: &str| head.iter().any(|line| line.contains(text));
    let starts = |text: &str| head.iter().any(|line| line.starts_with(text));
    let is_json = {
        // A header may be `[MD],[GR]`, but no name starts with a quote or a second bracket.
        let start: String = head.iter().flat_map(|line| line.split_whitespace()).take(3).collect();
        ["{\"", "[{", "[[", "[\""].iter().any(|opening| start.starts_with(opening))
    };
    let is_irap_grid = words.first() == Some(&"-996")
        && words.len() >= 4
        && words.iter().all(|word| is_number(word))
        && words[1].parse::<u32>().is_ok()
        && head.iter().take(8).any(|line| line.split_whitespace().eq(["0"; 7]));
    Some(match words[..] {
        _ if is_json && (has("\"coordinates\"") || has("\"Feature")) => ("GeoJSON", AS_LINES),
        _ if is_json => ("JSON", "save it as CSV"),
        _ if first.starts_with('<') && has("<kml") => ("KML", AS_LINES),
        _ if ["<?xml", "<!doctype", "<html"].iter().any(|tag| first.starts_with(tag)) => {
            ("XML or HTML", "save the table in it as CSV; if it was downloaded, download it again")
        }
        _ if is_irap_grid => ("an IRAP classic grid", AS_GRID),
        _ if starts("FSASCI") && starts("FSNROW") => ("a CPS-3 grid", AS_GRID),
        _ if starts("FFASCI") => ("a CPS-3 file of lines or points", AS_LINES),
        _ if starts("#POINTS") && starts("#ROWS") => ("a GXF grid", AS_GRID),
        ["dsaa"] => ("a Surfer grid", AS_GRID),
        ["ncols", count] if is_number(count) => ("an Esri ASCII grid", AS_GRID),
        ["gocad", _, ..] if starts("HEADER") => ("a GOCAD object", AS_POINTS),
        ["profile", _, ..] if words.contains(&"type") && starts("SNAPPING") => (
            "an IESX horizon or fault",
            "export it in Charisma's format, or as a table of x, y and z",
        ),
        _ => return None,
    })
}
