//! Tops, surveys and heads that the user gave, and which well each belongs to.

mod edited;
mod elevation;
mod owner;
mod positions;
mod shots;
mod sign;
mod surveys;
mod well_names;
mod zones;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use sondeo_formats::Loaded;
use sondeo_formats::delimited::{self, CheckShots, Content, Head, Sheet, Survey, Tops};
use sondeo_model::{Error, Result, Well, WellId, Zone, same_well};

pub(crate) use self::elevation::HEADS_REMEDY;
pub(crate) use self::owner::CompanionTable;
use self::owner::Owner;
pub(crate) use self::sign::{is_mostly_negative, positive_from_zero};
use crate::data::files::read_side_sheet;
use crate::data::options::Options;
use crate::data::paths::stem;
use crate::data::top_edits::{TopEdits, edits_and_tables};

/// Endings of a file's name that say what it holds, and not whose it is.
const ROLE_WORDS: [&str; 12] = [
    "COMP",
    "CPI",
    "DEVIATION",
    "DEV",
    "SURVEY",
    "TRACK",
    "TOPS",
    "MARKERS",
    "PICKS",
    "LOGS",
    "CHECKSHOTS",
    "CHECKSHOT",
];

/// A well whose tables are wanted.
#[derive(Debug, Clone, Copy)]
pub struct Subject<'a> {
    pub(crate) well: &'a Well,
    path: &'a Path,
    alone: bool,
}

impl<'a> Subject<'a> {
    /// A well and the file that it came from. If it is `alone`, a table need not name it.
    pub fn new(well: &'a Well, path: &'a Path, alone: bool) -> Self {
        Self { well, path, alone }
    }

    /// Which well it is, with its file's name as the least trusted spelling.
    pub(crate) fn id(&self) -> WellId {
        let mut id = self.well.id();
        id.spellings.extend([well_in_file_name(self.path), stem(self.path)]);
        id
    }

    pub(crate) fn is_alone(&self) -> bool {
        self.alone
    }
}

/// The files of one flag, each with an item for every well in it.
struct PerWell<T> {
    what: &'static str,
    files: Vec<SideFile<T>>,
}

struct SideFile<T> {
    path: PathBuf,
    /// With the well's name, where the table gives it.
    items: Vec<(Option<String>, T)>,
    warnings: Vec<String>,
    owner: Owner,
}

impl<T> PerWell<T> {
    fn read(
        (what, content): (&'static str, Content),
        paths: &[PathBuf],
        options: &Options,
        parse: impl Fn(&Sheet) -> Result<Loaded<Vec<T>>>,
        well_of: fn(&T) -> Option<String>,
    ) -> Result<Self> {
        let read = |path: &PathBuf| {
            let sheet = read_side_sheet(path, options, content)?;
            let items = parse(&sheet.value).map_err(|error| error.in_file(path))?;
            Ok(SideFile {
                path: path.clone(),
                items: items.value.into_iter().map(|item| (well_of(&item), item)).collect(),
                warnings: [sheet.warnings, items.warnings].concat(),
                owner: Owner::of(&sheet.value),
            })
        };
        Ok(Self { what, files: paths.iter().map(read).collect::<Result<_>>()? })
    }

    /// The items that a column of wells, or else their file's name, gives to a well of this name.
    fn named(&self, name: &str) -> impl Iterator<Item = (&SideFile<T>, &T)> {
        self.files.iter().flat_map(move |file| {
            let items = file.items.iter().filter(move |(well, _)| match well {
                Some(well) => same_well(well, name),
                None => same_well(&well_in_file_name(&file.path), name),
            });
            items.map(move |(_, item)| (file, item))
        })
    }

    /// The item for a well, by the most trusted of its names that has one. It fails if that name has two.
    /// [`SideTables::doubts`] says whether the item may be another well's.
    fn of(&self, subject: Subject<'_>) -> Result<Option<(&SideFile<T>, &T)>> {
        let id = subject.id();
        for name in id.names() {
            let mut found = self.named(name);
            match (found.next(), found.next()) {
                (None, _) => {}
                (only, None) => return Ok(only),
                (Some((first, _)), Some((second, _))) if std::ptr::eq(first, second) => {
                    return Err(Error::new(format!("it gives the {} of {name} twice", self.what))
                        .in_file(&first.path)
                        .remedy("keep the right one, and delete the other"));
                }
                (Some((first, _)), Some((second, _))) if first.path == second.path => {
                    return Err(Error::new(format!("{} is given twice", first.path.display()))
                        .remedy("give it once"));
                }
                (Some((first, ..)), Some((second, ..))) => {
                    let (first, second) = (first.path.display(), second.path.display());
                    return Err(Error::new(format!(
                        "both {first} and {second} give the {} of {name}",
                        self.what
                    ))
                    .remedy("give just one"));
                }
            }
        }
        let is_only_choice = subject.alone && self.files.len() == 1;
        let mut unlisted = self.files.iter().filter_map(|file| match &file.items[..] {
            [(None, item)] if is_only_choice || id.names().any(|name| file.owner.states(name)) => {
                Some((file, item))
            }
            _ => None,
        });
        Ok(unlisted.next().filter(|_| unlisted.next().is_none()))
    }

    /// The name of each item's well, by its table or else by its file's name.
    fn wells(&self) -> impl Iterator<Item = String> {
        self.files.iter().flat_map(|file| {
            file.items
                .iter()
                .map(|(well, _)| well.clone().unwrap_or_else(|| well_in_file_name(&file.path)))
        })
    }

    fn absence(&self, subject: Subject<'_>) -> Error {
        const LISTED: usize = 40;
        let (what, name, known) = (
            self.what,
            &subject.well.name,
            self.wells().take(LISTED).collect::<Vec<_>>().join(", "),
        );
        Error::new(format!("no {what} is for {name}; they are for {known}"))
            .remedy("name the well in a `well` column, or in the file's name")
    }
}

impl<T> SideFile<T> {
    /// The file's own warnings and these, each naming the file.
    fn told(&self, more: Vec<String>) -> Vec<String> {
        self.warnings
            .iter()
            .chain(&more)
            .map(|warning| format!("{}: {warning}", self.path.display()))
            .collect()
    }
}

fn unit_assumed(unit: &str) -> String {
    format!("its depths are taken to be in {unit}, like the well's; --unit COLUMN=UNIT overrides")
}

/// `A-1` for `A-1_deviation.txt`.
fn well_in_file_name(path: &Path) -> String {
    let stem = stem(path).to_uppercase();
    let well = ROLE_WORDS.iter().find_map(|word| stem.strip_suffix(word));
    well.unwrap_or(&stem).trim_end_matches(['_', '-', ' ', '.']).to_owned()
}

/// The tables of `--tops`, `--deviation`, `--heads` and `--checkshots`.
pub struct SideTables {
    tops: PerWell<Tops>,
    top_edits: TopEdits,
    surveys: PerWell<Survey>,
    heads: PerWell<Head>,
    shots: PerWell<CheckShots>,
    /// One zone of each name and level in the tops of all wells.
    zone_names: Vec<Zone>,
}

impl SideTables {
    /// Reads every table that the options name.
    pub fn read(options: &Options) -> Result<Self> {
        let read_tops = |sheet: &Sheet| delimited::tops_on_any_axis(sheet, &options.interpreters);
        let (edits, tables) = edits_and_tables(&options.tops);
        let top_edits = TopEdits::read(&edits)?;
        let edited = top_edits.named_zones();
        let tops =
            PerWell::read(("set of tops", Content::Tops), &tables, options, read_tops, |tops| {
                tops.well.clone()
            })?;
        let zones =
            tops.files.iter().flat_map(|file| &file.items).flat_map(|(_, tops)| tops.zones());
        let mut seen = HashSet::new();
        let distinct = zones.chain(&edited).filter(|zone| seen.insert((&zone.name, &zone.level)));
        Ok(Self {
            zone_names: distinct.cloned().collect(),
            tops,
            top_edits,
            surveys: PerWell::read(
                ("deviation survey", Content::Deviation),
                &options.deviations,
                options,
                delimited::surveys,
                |survey| survey.well.clone(),
            )?,
            heads: PerWell::read(
                ("well head", Content::Heads),
                &options.heads,
                options,
                delimited::heads,
                |head| Some(head.well.clone()),
            )?,
            shots: PerWell::read(
                ("set of check-shots", Content::CheckShots),
                &options.check_shots,
                options,
                delimited::check_shots,
                |shots| shots.well.clone(),
            )?,
        })
    }

    /// Keeps the name of a well's file in its header, so that a result saved under any other name
    /// still finds the well's tables. A name such as `in` or `logs` is no well's, unless a table says so.
    pub(crate) fn remember_file_name(&self, well: &mut Well, path: &Path, is_for_csv: bool) {
        // A well that only its file named is named by its new file too. Many files are called `logs`.
        if is_for_csv && well.name == stem(path) && well.headers.item("WELL").is_none() {
            well.name.clear();
        }
        let name = well_in_file_name(path);
        let mut listed = self
            .tops
            .wells()
            .chain(self.surveys.wells())
            .chain(self.heads.wells())
            .chain(self.shots.wells());
        if name.contains(|c: char| c.is_ascii_digit())
            || listed.any(|known| same_well(&known, &name))
        {
            well.remember_spelling(&name);
        }
    }

    /// One zone of each name and level that any well has, among which a typed name is looked up.
    pub(crate) fn all_zones(&self) -> &[Zone] {
        &self.zone_names
    }

    pub(crate) fn no_survey(&self, subject: Subject<'_>) -> Error {
        self.surveys.absence(subject)
    }
}
