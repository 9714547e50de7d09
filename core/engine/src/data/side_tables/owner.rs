//! Which well a table says that it is of, and warnings where it serves another.

use std::collections::HashMap;
use std::path::Path;

use sondeo_formats::delimited::Sheet;
use sondeo_model::{WellId, printable, same_well};

use super::well_names::{agree, are_siblings, is_fragment, is_placeholder, mentions, names_in};
use super::{PerWell, SideFile, SideTables, Subject};
use crate::data::paths::stem;

/// The labels of header lines and columns that name the well, without spaces or punctuation.
const NAME_LABELS: &str = "well wellname wellid wellidentifier wellno wellnumber welllabel \
    commonwellname wellbore wellborename wellboreid borehole boreholename holename";
const UWI_LABELS: &str = "uwi api apinumber apino uniquewellid uniquewellidentifier uwiapi apiuwi";
/// Words that make a header line speak of some other well, as in `Offset well: A-2`.
const OTHER_WELL_WORDS: &str = "offset reference ref parent nearest nearby analogue analog type";
/// A header is short. Later comments are rows that someone has set aside.
const MOST_TITLES: usize = 100;

fn is_label(labels: &str, text: &str) -> bool {
    let key: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    labels.split(' ').any(|label| label == key)
}

fn is_well_label(text: &str) -> bool {
    is_label(NAME_LABELS, text) || is_label(UWI_LABELS, text)
}

/// What a file says of whose it is, apart from the column by which its rows are split into wells.
pub(super) struct Owner {
    /// The names and UWIs that header lines or columns give for the whole file.
    stated: Vec<String>,
    /// Title lines that are free text.
    titles: Vec<String>,
    /// The UWI beside each well's name, where the table has columns for both.
    uwis: HashMap<String, String>,
}

impl Owner {
    pub(super) fn of(sheet: &Sheet) -> Self {
        let column = |labels: &str| {
            let columns = sheet.table.columns();
            sheet.original_text(columns.iter().position(|column| is_label(labels, &column.name))?)
        };
        let (names, uwis) = (column(NAME_LABELS), column(UWI_LABELS));
        let pairs = names.iter().flatten().zip(uwis.iter().flatten());
        let uwis_by_name = pairs.map(|(name, uwi)| (name.trim().to_owned(), uwi.trim().to_owned()));
        let lines = || sheet.comments.iter().take(MOST_TITLES);
        let mut stated: Vec<String> = lines().flat_map(|line| stated_in(line)).collect();
        // A column that has one well's name all the way down, whatever it is called.
        for (at, column) in sheet.table.columns().iter().enumerate() {
            let is_name = is_label("name", &column.name) && sheet.table.rows() > 1;
            if is_name || is_well_label(&column.name) {
                let cells = sheet.original_text(at).unwrap_or_default();
                let same = cells.first().filter(|first| cells.iter().all(|cell| cell == *first));
                let same = same.filter(|name| !is_name || !names_in(name).is_empty());
                stated.extend(same.map(|name| name.trim().to_owned()));
            }
        }
        stated.retain(|name| !is_placeholder(name));
        let titles = lines().filter(|line| !line.contains([':', '='])).cloned().collect();
        Self { stated, titles, uwis: uwis_by_name.collect() }
    }

    /// Whether a header line gives exactly this name.
    pub(super) fn states(&self, name: &str) -> bool {
        self.stated.iter().any(|stated| same_well(stated, name))
    }
}

/// The wells that a line names by a label: `WELL NAME: A-1`, `Field: X  Well = A-1` or `Well,A-1`.
fn stated_in(line: &str) -> Vec<String> {
    let line = line.trim_start_matches(['#', '%', '!', '/', ' ']).replace("  ", "\t");
    let cells =
        line.split([':', '=', '\t', ',', ';', '|']).map(|cell| cell.trim_matches([' ', '"']));
    let cells: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
    let follows_label = |pair: &&[&str]| {
        let words: Vec<&str> = pair[0].split_whitespace().collect();
        let label_starts_at = |first: usize| is_well_label(&words[first..].concat());
        let is_value = line.contains([':', '=']) || pair[1].contains(char::is_numeric);
        // After other words, as in `Survey of well: A-1`, the value must look like a name.
        let ends_phrase = (words.len().saturating_sub(3).max(1)..words.len())
            .any(|first| label_starts_at(first) && !is_label(OTHER_WELL_WORDS, words[first - 1]));
        label_starts_at(0) && is_value || ends_phrase && !names_in(pair[1]).is_empty()
    };
    let named = cells.windows(2).filter(follows_label);
    named.filter(|pair| !is_well_label(pair[1])).map(|pair| pair[1].to_owned()).collect()
}

/// The names in a line of free text, each with whether its place there says that it is a well's.
fn named_in(title: &str) -> Vec<(String, bool)> {
    let words = title.split([' ', '\t', ',', ';', '(', ')', '"', '#']);
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let name_at = |at: usize| {
        let two = words[at..words.len().min(at + 2)].join(" ");
        let name = match names_in(words[at]).first() {
            Some(name) => (*name).to_owned(),
            None => Some(two.clone()).filter(|two| names_in(two) == [two.as_str()])?,
        };
        let follows =
            |labels, back| at.checked_sub(back).is_some_and(|at| is_label(labels, words[at]));
        let leads = at == 0 && words[0].contains(['-', '/']);
        let is_announced = leads || follows("well wellbore borehole for", 1);
        (!follows(OTHER_WELL_WORDS, 2)).then_some((name, is_announced))
    };
    (0..words.len()).filter_map(name_at).collect()
}

/// The ten digits of an API number, which a well shares with its sidetracks.
fn api_of_well(uwi: &str) -> Option<String> {
    let digits = uwi.replace(['-', ' '], "");
    digits.get(..10).filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit())).map(str::to_owned)
}

fn is_long_number(name: &str) -> bool {
    name.bytes().filter(u8::is_ascii_digit).count() >= 10
}

impl Subject<'_> {
    /// Whether anything says which well this is. A table of logs called `logs.csv` may be any well's.
    fn is_identified(&self) -> bool {
        let name = &self.well.name;
        let is_stated = self.well.headers.item("WELL").is_some() || *name != stem(self.path);
        is_stated && !is_placeholder(name)
            || self.id().names().any(|name| !names_in(name).is_empty())
    }
}

impl<T> SideFile<T> {
    /// Where the file, which has no column of wells, names a well that is not this one, and that name.
    fn other_well(&self, id: &WellId, known: &[String]) -> Option<(&'static str, String)> {
        let is_this = |name: &str| id.names().any(|this| agree(name, this));
        let speaks_of_this = |text: &str| id.names().any(|this| mentions(text, this));
        let known_in = |text: &str| known.iter().find(|name| mentions(text, name)).cloned();
        let is_sibling = |name: &str| id.names().any(|this| are_siblings(name, this));
        // A UWI says nothing against a well that has none.
        let can_compare = |name: &&str| !is_long_number(name) || id.names().any(is_long_number);
        let stated: Vec<&str> =
            self.owner.stated.iter().map(|name| &**name).filter(can_compare).collect();
        if let Some(&first) = stated.first() {
            return (!stated.into_iter().any(is_this)).then(|| ("header", first.to_owned()));
        }
        let titles = &self.owner.titles;
        if titles.iter().any(|title| speaks_of_this(title)) {
            return None;
        }
        let in_title = |title: &String| {
            let mut names = named_in(title).into_iter();
            let other = names.find(|(name, is_announced)| {
                (*is_announced || is_sibling(name)) && can_compare(&&**name) && !is_this(name)
            });
            other.map(|(name, _)| name).or_else(|| known_in(title))
        };
        if let Some(name) = titles.iter().find_map(in_title) {
            return Some(("title", name));
        }
        let file_name = stem(&self.path);
        let names = names_in(&file_name);
        if speaks_of_this(&file_name) || names.iter().any(|name| is_this(name)) {
            return None;
        }
        // `t2.csv` is a well's name only among wells that are called so.
        let is_distinct = |name: &str| name.len() > 3 || !name.chars().all(char::is_alphanumeric);
        let named =
            names.iter().copied().filter(can_compare).find(|n| is_distinct(n) || is_sibling(n));
        if let Some(name) = named.map(str::to_owned).or_else(|| known_in(&file_name)) {
            return Some(("name", name));
        }
        let folder = self.path.parent().and_then(Path::file_name)?.to_string_lossy();
        let is_well = is_sibling(&folder) || known.iter().any(|name| same_well(name, &folder));
        (is_well && !is_this(&folder)).then(|| ("folder", folder.into_owned()))
    }
}

/// A table that an operation takes beside a well, such as its core plugs.
pub(crate) struct CompanionTable(SideFile<()>);

impl CompanionTable {
    /// `None` for one with a column of wells, from which the operation picks its rows.
    pub(crate) fn of(path: &Path, sheet: &Sheet) -> Option<Self> {
        let lists_wells = sheet.table.columns().iter().any(|column| is_well_label(&column.name));
        let (items, warnings, owner) = (Vec::new(), Vec::new(), Owner::of(sheet));
        (!lists_wells).then(|| Self(SideFile { path: path.to_owned(), items, warnings, owner }))
    }

    /// A warning if the table, given as `--flag`, says that it is another well's.
    pub(crate) fn doubt(&self, flag: &str, subject: Subject<'_>) -> Option<String> {
        let (place, other) =
            self.0.other_well(&subject.id(), &[]).filter(|_| subject.is_identified())?;
        Some(format!(
            "{}: by its {place} it belongs to {}, but it was used as --{flag} for {}; check that this is the right file",
            self.0.path.display(),
            printable(&other),
            subject.well.name
        ))
    }
}

impl<T> PerWell<T> {
    /// The names in the tables' columns of wells.
    fn listed(&self) -> impl Iterator<Item = &String> {
        self.files.iter().flat_map(|file| &file.items).filter_map(|(well, _)| well.as_ref())
    }

    /// Warns if the well's table says that it is another well's, or if its names find different ones.
    /// `known` lists wells that other tables name.
    fn doubts(&self, subject: Subject<'_>, known: &[String]) -> Vec<String> {
        let (mut id, what, this) = (subject.id(), self.what, &subject.well.name);
        id.spellings.retain(|name| !is_placeholder(name));
        let Ok(Some((file, item))) = self.of(subject) else { return Vec::new() };
        let (path, mut doubts) = (file.path.display(), Vec::new());
        let listed_as = file.items.iter().find(|(_, other)| std::ptr::eq(other, item));
        let listed_as = listed_as.and_then(|(name, _)| name.as_ref());
        match listed_as {
            None if subject.is_identified() => {
                // That the log's file is `a.las` does not make `ALFA-1A` its well.
                let mut id = id.clone();
                id.spellings.retain(|name| name == this || !is_fragment(name));
                doubts.extend(file.other_well(&id, known).map(|(place, other)| {
                    format!(
                        "{path}: by its {place} it is the {what} of {}, but it was used for {this}; \
                         check that this is the right file",
                        printable(&other)
                    )
                }));
            }
            None => {}
            Some(name) => {
                if let (Some(listed), Some(stated)) = (file.owner.uwis.get(name), &id.uwi)
                    && api_of_well(listed).zip(api_of_well(stated)).is_some_and(|(a, b)| a != b)
                    && !is_placeholder(listed)
                {
                    doubts.push(format!(
                        "{path}: its {name} has the API number {listed}, but it was used for {this}, \
                         whose number is {stated}; check that they are one well"
                    ));
                }
            }
        }
        let rival = id.names().find_map(|name| {
            let mut found = self.named(name);
            found.find(|(_, other)| !std::ptr::eq(*other, item)).map(|(file, _)| (name, file))
        });
        doubts.extend(rival.map(|(name, other)| {
            let used = listed_as.cloned().unwrap_or_else(|| super::well_in_file_name(&file.path));
            format!(
                "{this} also goes by the name {name}, which has another {what} in {}; \
                 that of {used} in {path} was used",
                other.path.display()
            )
        }));
        doubts
    }
}

impl SideTables {
    /// Warnings of tables that serve this well though they may be another's.
    #[doc(hidden)]
    pub fn doubts(&self, subject: Subject<'_>) -> Vec<String> {
        const MOST_KNOWN: usize = 500;
        let id = subject.id();
        // Names with numbers are known by their shape.
        let is_other = |name: &String| {
            name.len() > 2
                && !name.contains(char::is_numeric)
                && !is_placeholder(name)
                && !id.names().any(|this| agree(name, this))
        };
        let listed = self.heads.listed().chain(self.tops.listed()).filter(|name| is_other(name));
        let known: Vec<String> = listed.take(MOST_KNOWN).cloned().collect();
        [
            self.tops.doubts(subject, &known),
            self.surveys.doubts(subject, &known),
            self.heads.doubts(subject, &known),
            self.shots.doubts(subject, &known),
        ]
        .concat()
    }
}
