//! Reads the map unit, and the domain and unit of a surface, from title and comment lines.

use sondeo_model::{Curve, Domain, VerticalAxis, standard_unit};

use super::role::is_listed;
use super::{Sheet, role};

const MAP_WORDS: &str = "x y xy xyz coordinate coordinates coords easting eastings northing \
    northings horizontal utm crs projection";
const LEVEL_WORDS: &str = "z xyz vertical elevation elevations";
const DEPTH_WORDS: &str = "depth depths tvd tvdss subsea";
const TIME_WORDS: &str = "time times twt";
/// A clause with one of these tells of something other than the columns.
const OTHER_TOPICS: &str = "migration migrated datum water velocity interval increment spacing \
    size shift creation name";

/// What the titles of one file state. Each list has every statement, so that conflicts show.
#[derive(Default)]
struct Stated {
    map_units: Vec<&'static str>,
    level_units: Vec<&'static str>,
    /// Lengths that are given for nothing in particular, as in `Units: feet`.
    bare_units: Vec<&'static str>,
    /// As in `Domain: Depth` or `Z units: ms`, which outweigh a mention.
    declared: Vec<Domain>,
    mentioned: Vec<Domain>,
}

fn is_subject(word: &str) -> bool {
    [MAP_WORDS, LEVEL_WORDS, DEPTH_WORDS, TIME_WORDS].iter().any(|list| is_listed(list, word))
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

fn agreed<T: Copy + PartialEq>(all: &[T]) -> Option<T> {
    all.first().copied().filter(|first| all.iter().all(|other| other == first))
}

fn domain_of(unit: &str) -> Domain {
    VerticalAxis::of_surface(&Curve::numeric("", unit, Vec::new())).domain
}

/// The unit that a word names, unless it belongs to a number or may be an initial.
fn unit_between(before: &str, word: &str, after: &str) -> Option<&'static str> {
    let unit = match word {
        "m" | "metre" | "metres" | "meter" | "meters" => "m",
        "ftus" | "usft" => "ftUS",
        "ft" | "feet" | "foot" if is_listed("us survey", before) => return Some("ftUS"),
        "ft" | "feet" | "foot" => "ft",
        "ms" | "msec" | "milliseconds" => "ms",
        "s" | "sec" | "seconds" => "s",
        _ => return None,
    };
    let is_placed = is_listed("in unit units", before) || is_subject(before) || is_subject(after);
    (!is_number(before) && (word.len() > 2 || is_placed || after.is_empty())).then_some(unit)
}

impl Stated {
    fn add(&mut self, title: &str) {
        let title = title.to_lowercase().replace("m/s", " velocity ").replace("ft/s", " velocity ");
        let has_clock = (title.as_bytes().windows(3))
            .any(|run| run[0].is_ascii_digit() && run[1] == b':' && run[2].is_ascii_digit());
        let clauses = title.split([',', ';']).map(role::words);
        let words: Vec<String> = clauses
            .filter(|clause| !clause.iter().any(|word| is_listed(OTHER_TOPICS, word)))
            .flatten()
            .filter(|word| !(has_clock && word == "time"))
            .collect();
        let word_at = |at: usize| words.get(at).map_or("", String::as_str);
        let mut subjects: Vec<&str> = Vec::new();
        for at in 0..words.len() {
            let [before, word, after] = [at.wrapping_sub(1), at, at + 1].map(word_at);
            if word == "map" && is_listed("unit units", after) && subjects.is_empty() {
                subjects.push("xy");
            } else if is_subject(word) && (word == "utm" || !is_number(after)) {
                let are_axes = [before, word].iter().all(|word| is_listed("x y z xy", word));
                if before != "and" && !are_axes {
                    subjects.clear();
                }
                subjects.push(word);
                let domains = match before == "domain" || after == "domain" {
                    true => &mut self.declared,
                    false => &mut self.mentioned,
                };
                domains.extend(is_listed(DEPTH_WORDS, word).then_some(Domain::VerticalDepth));
                domains.extend(is_listed(TIME_WORDS, word).then_some(Domain::TwoWayTime));
            } else if let Some(unit) = unit_between(before, word, after) {
                if subjects.is_empty() && is_subject(after) {
                    subjects.push(after);
                }
                if !subjects.is_empty() || is_listed("in unit units", before) {
                    self.add_unit(unit, &subjects);
                }
                subjects.clear();
            }
        }
    }

    fn add_unit(&mut self, unit: &'static str, subjects: &[&str]) {
        let is_of = |list: &str| subjects.iter().any(|subject| is_listed(list, subject));
        let domain = domain_of(unit);
        let is_length = domain == Domain::VerticalDepth;
        self.map_units.extend((is_length && is_of(MAP_WORDS)).then_some(unit));
        self.bare_units.extend((is_length && subjects.is_empty()).then_some(unit));
        self.declared.extend(is_of("z xyz").then_some(domain));
        if !is_length || is_of(LEVEL_WORDS) || is_of(DEPTH_WORDS) {
            self.level_units.push(unit);
            self.mentioned.push(domain);
        }
    }

    fn domain(&self) -> Option<Domain> {
        agreed(if self.declared.is_empty() { &self.mentioned } else { &self.declared })
    }

    fn level_unit(&self, domain: Domain) -> Option<&'static str> {
        [&self.level_units, &self.bare_units].into_iter().find_map(|units| {
            let suitable = units.iter().copied().filter(|unit| domain_of(unit) == domain);
            agreed(&suitable.collect::<Vec<_>>())
        })
    }
}

/// Gives the standard columns of a map table the units that its titles state, where they have none.
/// A domain that comes with no unit goes into the description of the column of times or depths.
pub(super) fn apply(sheet: &Sheet, columns: &mut [Curve]) {
    if sheet.comments.is_empty() {
        return;
    }
    let mut stated = Stated::default();
    sheet.comments.iter().for_each(|title| stated.add(title));
    // These titles may name any unit, such as km or degrees.
    let under = |wanted: &str| {
        sheet.comments.iter().find_map(|title| {
            let (key, unit) = title.split_once(':')?;
            let unit = standard_unit(unit).filter(|unit| !unit.is_empty());
            unit.filter(|_| key.trim().eq_ignore_ascii_case(wanted))
        })
    };
    let has_z = columns.iter().any(|column| column.name.eq_ignore_ascii_case("z"));
    let level = if has_z { "z" } else { "value" };
    let is_position = |column: &Curve| ["x", "y"].contains(&column.name.as_str());
    let has_only_positions = sondeo_model::map::value_columns(&sheet.table).count() == 0;
    let is_bare_for_map = has_only_positions || stated.domain() == Some(Domain::TwoWayTime);
    let map_unit = (under("unit in x and y direction").or_else(|| under("xy units")))
        .or(agreed(&stated.map_units))
        .or(agreed(&stated.bare_units).filter(|_| is_bare_for_map));
    // One coordinate's unit holds for both.
    let own_unit =
        columns.iter().find(|it| is_position(it) && !it.unit.is_empty()).map(|it| it.unit.clone());
    for column in columns.iter_mut().filter(|it| it.unit.is_empty() && it.numbers().is_some()) {
        if is_position(column) {
            let unit = map_unit.map(|unit| own_unit.as_deref().unwrap_or(unit));
            unit.unwrap_or_default().clone_into(&mut column.unit);
            continue;
        }
        let is_level = column.name.eq_ignore_ascii_case(level);
        let heading =
            if column.description.is_empty() { &column.name } else { &column.description };
        // A horizon's `z` may be an attribute, of which the titles say nothing.
        let is_plain = is_level && is_listed("z value", &heading.to_lowercase());
        let named = Some(Domain::named_by(heading)).filter(|domain| {
            *domain != Domain::Unknown && (is_level || super::map::Z_VALUE.is_name(&column.name))
        });
        let domain = named.or(stated.domain().filter(|_| is_plain));
        let exact = under("unit in depth").or_else(|| under("z units")).filter(|_| is_plain);
        match (exact.or_else(|| stated.level_unit(domain?)), domain) {
            (Some(unit), _) => unit.clone_into(&mut column.unit),
            (None, Some(domain)) if is_plain => {
                let word = if domain == Domain::TwoWayTime { "time" } else { "depth" };
                column.description = format!("{heading} ({word}, by the file's title)");
            }
            _ => {}
        }
    }
}
