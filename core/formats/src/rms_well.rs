//! Reads RMS wells: a version, a type, the well's name and head, a line for each log, and then rows
//! of x, y, TVDSS and the logs.

use sondeo_model::{Aliases, Curve, Error, HeaderItem, Result, Well, standard_unit};

use crate::Loaded;
use crate::text::numbered_lines;
use crate::warnings::excerpt;

const NULL: f64 = -999.0;
const POSITION: [&str; 3] = ["X_LOC", "Y_LOC", "TVDSS"];
const MAX_LOGS: usize = 20_000;
const REMEDY: &str = "mend that line; if the file was cut short, copy it again";

/// The first four lines of a file.
struct Start<'a> {
    name: &'a str,
    /// The easting and the northing, and the elevation of the kelly bushing if it is given.
    head: Vec<&'a str>,
    logs: usize,
}

fn number(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| !value.is_infinite())
}

impl<'a> Start<'a> {
    fn parse(mut lines: impl Iterator<Item = &'a str>) -> Option<Self> {
        let version = lines.next()?.trim();
        let kind = lines.next()?.trim();
        if !version.starts_with("1.") || number(version).is_none() || number(kind).is_some() {
            return None;
        }
        let (mut name, mut head) = (lines.next()?.trim(), Vec::new());
        // A name may end in a number, so no more than three are taken.
        while let Some((rest, last)) = name.rsplit_once(char::is_whitespace)
            && head.len() < 3
            && number(last).is_some()
        {
            head.insert(0, last);
            name = rest.trim_end();
        }
        let logs = lines.next()?.trim().parse().ok()?;
        (head.len() >= 2).then(|| Self { name: name.trim_matches('"'), head, logs })
    }
}

/// Whether a file starts as an RMS well does.
pub fn looks_like(bytes: &[u8]) -> bool {
    crate::text::decode(&bytes[..bytes.len().min(4096)])
        .is_ok_and(|text| Start::parse(numbered_lines(&text.value).map(|line| line.1)).is_some())
}

/// Reads the well. Its index is a log of measured depth if it has one, and otherwise TVDSS. The
/// format states no unit of length. Fails if the header is incomplete or a row does not fit it.
pub fn read(bytes: &[u8]) -> Result<Loaded<Well>> {
    let Loaded { value: text, warnings } = crate::text::decode(bytes)?;
    let mut lines = numbered_lines(&text);
    let start = Start::parse(lines.by_ref().map(|line| line.1));
    let start = start.filter(|start| start.logs <= MAX_LOGS).ok_or_else(|| {
        Error::new("the file does not start as an RMS well does").remedy("export it again")
    })?;
    let mut curves = Vec::from(POSITION.map(|name| Curve::numeric(name, "", Vec::new())));
    curves.extend(lines.by_ref().take(start.logs).map(|(_, line)| log(line)));
    let mut columns = vec![Vec::new(); curves.len()];
    for (line_number, line) in lines {
        let fault = |cause: String| Error::new(cause).at_line(line_number).remedy(REMEDY);
        let (count, width) = (line.split_whitespace().count(), columns.len());
        if count != width {
            return Err(fault(format!("the row has {count} values for {width} columns")));
        }
        for (at, (column, cell)) in columns.iter_mut().zip(line.split_whitespace()).enumerate() {
            let value =
                number(cell).ok_or_else(|| fault(format!("{} is not a number", excerpt(cell))))?;
            column.push(if value == NULL && at >= POSITION.len() { f64::NAN } else { value });
        }
    }
    if columns[0].is_empty() {
        return Err(Error::new("the RMS well has no rows").remedy("copy or export it again"));
    }
    let names = crate::names::distinct(curves.iter().map(|curve| curve.name.clone()).collect());
    for ((curve, values), name) in curves.iter_mut().zip(columns).zip(names) {
        *curve = curve.with_numbers(values);
        curve.name = name;
    }
    let aliases = Aliases::default();
    let is_measured_depth = |curve: &Curve| {
        aliases.family_of(curve).is_some_and(|family| family.name == "depth")
            && curve.summary().non_null == curve.len()
    };
    let index = curves.iter().position(is_measured_depth).unwrap_or(POSITION.len() - 1);
    curves[..=index].rotate_right(1);

    let mut well = Well::new(start.name, curves)?;
    let items = [("XCOORD", "Easting"), ("YCOORD", "Northing"), ("EKB", "Kelly bushing")];
    // RMS writes 0 for an elevation that it does not know.
    let known = items.into_iter().zip(start.head).filter(|(_, value)| number(value) != Some(0.0));
    well.headers.well =
        known.map(|((name, meaning), value)| HeaderItem::new(name, "", value, meaning)).collect();
    Ok(Loaded::new(well, warnings))
}

/// Parses `name unit scale`, or `name DISC` and then each code with its meaning.
fn log(line: &str) -> Curve {
    let mut words = line.split_whitespace();
    let (name, kind) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let codes: Vec<&str> = words.filter(|_| kind.eq_ignore_ascii_case("DISC")).collect();
    let meanings: Vec<String> = codes.chunks(2).map(|code| code.join(" ")).collect();
    Curve::numeric(name, standard_unit(kind).unwrap_or_default(), Vec::new())
        .described(meanings.join(", "))
}
