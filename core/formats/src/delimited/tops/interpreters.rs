//! Keeps one interpretation, where a table holds several.

use std::collections::{HashMap, HashSet};

use sondeo_model::{Error, Result};

use super::doubts::{Doubt, Topic};
use super::pick::{FORMATION, Pick};
use crate::delimited::role::{self, words};
use crate::delimited::{Sheet, excerpt, null};

/// Columns that say whose pick a row is. Several people may each have picked a part of one list.
const AUTHOR_COLUMNS: &str = "interpreter interpretername intrp interp interpretedby pickedby \
    picker author geologist owner user createdby source picksource datasource version revision \
    interpretation";
/// Columns that name a whole zonation, whose tops do not end the zones of another.
const SCHEME_COLUMNS: &str = "dataset datasetname set setname topset topsset zoneset pickset \
    scheme zonation stratcolumn stratigraphiccolumn";

/// The rows that agree in every column above.
struct Interpretation {
    /// The cells that tell it from the others.
    label: String,
    scheme: String,
    /// Its place in `--interpreter`, or else in the table; `None` where it was not chosen.
    preference: Option<usize>,
}

pub(super) struct Interpretations {
    all: Vec<Interpretation>,
    /// The index in `all` of each row's.
    of_row: Vec<usize>,
    chosen: Vec<String>,
}

impl Interpretations {
    /// `chosen` has the names given to `--interpreter`. Fails if the table has none of them.
    pub(super) fn of(sheet: &Sheet, chosen: &[String], warnings: &mut Vec<String>) -> Result<Self> {
        let (authors, schemes) = (cells(sheet, AUTHOR_COLUMNS), cells(sheet, SCHEME_COLUMNS));
        let columns: Vec<&Vec<&str>> = authors.iter().chain(&schemes).collect();
        let varies = |column: &&Vec<&str>| column.iter().any(|cell| *cell != column[0]);
        let mut telling: Vec<&Vec<&str>> = columns.iter().copied().filter(varies).collect();
        if telling.is_empty() {
            telling.extend(columns.first());
        }
        let joined = |columns: &[&Vec<&str>], row: usize| {
            let filled = columns.iter().map(|column| column[row]).filter(|cell| !cell.is_empty());
            filled.collect::<Vec<_>>().join(" ")
        };
        let schemes: Vec<&Vec<&str>> = schemes.iter().collect();
        let (mut all, mut of_row, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        for row in 0..sheet.table.rows() {
            let label = joined(&telling, row);
            of_row.push(*known.entry(words(&label)).or_insert_with(|| {
                let answers_to = |typed: &String| {
                    let mut names = columns.iter().map(|column| column[row]).chain([&*label]);
                    names.any(|name| !name.is_empty() && words(name) == words(typed))
                };
                let preference = match () {
                    // A pick that is nobody's serves everybody, as a last resort.
                    () if label.is_empty() => Some(usize::MAX),
                    () if chosen.is_empty() => Some(all.len()),
                    () => chosen.iter().position(answers_to),
                };
                let scheme = joined(&schemes, row).to_lowercase();
                all.push(Interpretation { label: label.clone(), scheme, preference });
                all.len() - 1
            }));
        }
        let named = || all.iter().filter(|one| !one.label.is_empty());
        if !chosen.is_empty() && named().next().is_none() {
            warnings.push("it names no interpreters, so --interpreter has no effect on it".into());
        } else if !chosen.is_empty() && named().all(|one| one.preference.is_none()) {
            let flags: Vec<String> = named().take(20).map(|one| flag(&[&one.label])).collect();
            return Err(Error::new(format!("no pick is by {}", chosen.join(" or ")))
                .remedy(flags.join(" or ")));
        }
        Ok(Self { all, of_row, chosen: chosen.to_vec() })
    }

    /// Keeps, of each of one well's tops, the picks of the most preferred interpretation that has it.
    /// Each pick comes with its row.
    pub(super) fn choose(
        &self,
        mut picks: Vec<(usize, Pick)>,
        doubts: &mut Vec<Doubt>,
    ) -> Vec<Pick> {
        self.complete_names(&mut picks);
        if self.all.len() < 2 {
            return picks.into_iter().map(|(_, pick)| pick).collect();
        }
        let order = |row: usize| Some((self.all[self.of_row[row]].preference?, self.of_row[row]));
        let rival_schemes = self.rival_schemes(&picks);
        let is_eligible = |row: usize| {
            order(row).is_some() && !rival_schemes.contains_key(&*self.all[self.of_row[row]].scheme)
        };
        let mut best = HashMap::new();
        for (row, pick) in picks.iter().filter(|(row, _)| is_eligible(*row)) {
            let so_far = best.entry(top_of(pick)).or_insert(*row);
            *so_far = std::cmp::min_by_key(*so_far, *row, |&row| order(row));
        }
        let winner = |pick: &Pick| best.get(&top_of(pick)).copied();
        let is_kept = |row: usize, pick: &Pick| {
            winner(pick).is_some_and(|winner| self.of_row[winner] == self.of_row[row])
        };
        let depths =
            |pick: &Pick| (top_of(pick), pick.zone.top.to_bits(), pick.zone.base.to_bits());
        let kept: HashSet<_> = picks
            .iter()
            .filter(|(row, pick)| is_kept(*row, pick))
            .map(|(_, pick)| depths(pick))
            .collect();
        for (row, pick) in picks.iter().filter(|(_, pick)| !kept.contains(&depths(pick))) {
            let loser = &self.all[self.of_row[*row]];
            let winner = winner(pick).or_else(|| rival_schemes.get(&*loser.scheme).copied());
            doubts.extend(self.doubt(pick, loser, winner.map(|row| &self.all[self.of_row[row]])));
        }
        picks.into_iter().filter(|(row, pick)| is_kept(*row, pick)).map(|(_, pick)| pick).collect()
    }

    /// Makes `Duna` the same unit as `Duna Sandstone`, for comparing picks and pairing bases, unless
    /// another rock has that name, or one interpretation has tops of both.
    fn complete_names(&self, picks: &mut [(usize, Pick)]) {
        let mut with_rock: HashMap<String, Option<String>> = HashMap::new();
        let mut long_tops = HashSet::new();
        for (row, pick) in picks.iter().filter(|(_, pick)| pick.is_named_like_formation()) {
            let only = with_rock.entry(pick.proper_name.clone()).or_insert(Some(pick.unit.clone()));
            only.take_if(|unit| *unit != pick.unit);
            long_tops.extend((!pick.is_base).then_some((self.of_row[*row], &pick.proper_name)));
        }
        for (row, pick) in picks.iter().filter(|(_, pick)| !pick.is_base) {
            if long_tops.contains(&(self.of_row[*row], &pick.unit)) {
                with_rock.remove(&pick.unit);
            }
        }
        for (_, pick) in picks {
            if let Some(Some(unit)) = with_rock.get(&pick.unit) {
                pick.unit.clone_from(unit);
            }
        }
    }

    /// The zonations that cover the same depths as a preferred one, each with a row of that one.
    fn rival_schemes(&self, picks: &[(usize, Pick)]) -> HashMap<&str, usize> {
        let mut spans: HashMap<&str, ((usize, usize), f64, f64)> = HashMap::new();
        for (row, pick) in picks {
            let Interpretation { scheme, preference, .. } = &self.all[self.of_row[*row]];
            if let Some(preference) = preference.filter(|_| !scheme.is_empty()) {
                let (order, depth) = ((preference, *row), pick.zone.top);
                let span = spans.entry(scheme).or_insert((order, depth, depth));
                *span = (span.0.min(order), span.1.min(depth), span.2.max(depth));
            }
        }
        let mut spans: Vec<_> = spans.into_iter().collect();
        spans.sort_by_key(|(_, (order, ..))| *order);
        let (mut kept, mut rivals) = (Vec::<(usize, f64, f64)>::new(), HashMap::new());
        for (scheme, ((_, row), top, base)) in spans {
            match kept.iter().find(|other| top < other.2 && other.1 < base) {
                Some(other) => drop(rivals.insert(scheme, other.0)),
                None => kept.push((row, top, base)),
            }
        }
        rivals
    }

    /// Says why a pick was left out, unless the user asked for just that.
    fn doubt(
        &self,
        pick: &Pick,
        loser: &Interpretation,
        winner: Option<&Interpretation>,
    ) -> Option<Doubt> {
        let (name, label) = (excerpt(&pick.zone.name), excerpt(&loser.label));
        let (topic, text) = match winner {
            Some(winner) if self.chosen.is_empty() || winner.preference == loser.preference => {
                let first = excerpt(&winner.label);
                let text = match loser.label.is_empty() {
                    true => format!("{name} names no interpreter, and gave way to {first}'s pick"),
                    false => format!(
                        "the well has picks by both {first} and {label}, and {label}'s {name} was \
                         left out; choose with {} or {}",
                        flag(&[&winner.label]),
                        flag(&[&loser.label])
                    ),
                };
                (Topic::Interpreters, text)
            }
            // Another zonation is expected to have other tops.
            None if loser.scheme.is_empty() && !pick.is_end => {
                let names: Vec<&str> =
                    self.chosen.iter().chain([&loser.label]).map(String::as_str).collect();
                let text = format!(
                    "{name} was left out, as it is picked only by {label}; to add such tops, give {}",
                    flag(&names)
                );
                (Topic::LeftOut, text)
            }
            _ => return None,
        };
        Some(Doubt { topic, line: pick.line, text })
    }
}

/// What two picks share if they are of the same top.
fn top_of(pick: &Pick) -> (String, bool, bool, String) {
    let is_group = pick.rank < FORMATION;
    (pick.unit.clone(), is_group, pick.is_base, pick.observation.clone())
}

/// The cells of each column that has one of these names. A null is an empty cell.
fn cells<'a>(sheet: &'a Sheet, names: &str) -> Vec<Vec<&'a str>> {
    let columns = sheet.table.columns().iter().enumerate();
    let named = columns.filter(|(_, c)| names.split(' ').any(|name| name == role::key(&c.name)));
    let filled =
        |cell: &'a str| Some(cell.trim()).filter(|c| !null::is_word(c)).unwrap_or_default();
    let texts = named.filter_map(|(at, _)| sheet.original_text(at));
    texts.map(|column| column.into_iter().map(filled).collect()).collect()
}

/// Builds an `--interpreter` flag that is safe to paste into a shell. Names match without punctuation.
fn flag(names: &[&str]) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_.-".contains(c);
    let plain = |name: &&str| name.trim_start_matches('-').replace(|c| !is_plain(c), "_");
    format!("--interpreter {}", names.iter().map(plain).collect::<Vec<_>>().join(","))
}
