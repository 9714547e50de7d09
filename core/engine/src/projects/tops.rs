//! A project's tops: the user's file, and the edits to it that are in force.
//!
//! Each edit has a file in `edits/`, and a table in `tops/` of the same number. The history names only
//! the table, so release 0.1.0 can work on the project too, and drops nothing when it rewrites that.

mod recovery;
mod table;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_formats::Loaded;
use sondeo_model::{Conversion, Error, Result, Zone};

use self::recovery::BareEntry;
use self::table::TopsTable;
use super::paths::number_of;
use super::{Change, Project, Turn, replace};
use crate::data::paths::read_text_if_any;
use crate::data::top_edits::{
    TopChange, TopEdits, WellEdits, WellTops, read_versioned, versioned_text, written_ms,
};

const EDITS: &str = "edits";

/// The file of one edit.
#[derive(Serialize, Deserialize)]
struct EditFile {
    /// As in the history, which shows that the file is that entry's.
    description: String,
    /// The edited well, and any others whose tops the project had no true copy of.
    wells: Vec<WellEdits>,
}

impl EditFile {
    fn path_for(table: &Path) -> PathBuf {
        let name = Path::new(table.file_name().unwrap_or_default()).with_extension("json");
        table.ancestors().nth(2).unwrap_or(table).join(EDITS).join(name)
    }

    /// That of an entry of the history, if it has one.
    fn read((table, description): &(PathBuf, String)) -> Result<Option<Self>> {
        let path = Self::path_for(table);
        let read = path.exists().then(|| read_versioned::<Self>(&path)).transpose()?;
        Ok(read.filter(|file| file.description == *description))
    }
}

/// The edits to tops that are in force in a project.
#[derive(Default)]
pub struct ProjectTops {
    /// The table and the description of each entry of the history that has been taken in.
    entries: Vec<(PathBuf, String)>,
    edits: TopEdits,
    /// Whether the user has a tops file in use. If not, the project's copies of its wells stand in.
    has_users_file: bool,
}

impl ProjectTops {
    /// With no edits yet.
    pub fn new(has_users_file: bool) -> Self {
        Self { has_users_file, ..Self::default() }
    }

    /// Takes in the edits of a history. Fails, and stays as it was, if one cannot be read.
    pub fn follow(&mut self, history: &[Change]) -> Result<()> {
        let entry = |change: &Change| match change {
            Change::Tops { file, description } => Some((file.clone(), description.clone())),
            _ => None,
        };
        let entries: Vec<_> = history.iter().filter_map(entry).collect();
        if entries == self.entries {
            return Ok(());
        }
        let (taken, mut edits) = match entries.starts_with(&self.entries) {
            true => (self.entries.len(), self.edits.clone()),
            false => (0, TopEdits::default()),
        };
        for entry in &entries[taken..] {
            match EditFile::read(entry)? {
                Some(file) => file.wells.into_iter().try_for_each(|well| edits.add(well))?,
                // The next table that is there shows what was done.
                None if !entry.0.exists() && entries.last() != Some(entry) => {}
                None => bare(entry, &entries)?.recover(&mut edits)?,
            }
        }
        (self.entries, self.edits) = (entries, edits);
        Ok(())
    }

    fn is_in_use(&self, well: &WellEdits) -> bool {
        !self.has_users_file || !well.edits.is_empty()
    }

    /// A well's zones after its edits, with a warning for each edit that is not applied.
    pub fn zones(&self, well: WellTops<'_>) -> Loaded<Vec<Zone>> {
        let is_edited = self.edits.of(well.id).is_some_and(|known| self.is_in_use(known));
        match is_edited.then(|| self.edits.apply(well).transpose()).flatten() {
            Some(Ok(edited)) => edited,
            Some(Err(error)) => Loaded::new(well.zones.to_vec(), vec![error.on_one_line()]),
            None => Loaded::new(well.zones.to_vec(), Vec::new()),
        }
    }

    /// The file that gives a job these edits when it follows the user's own in `--tops`; `None` where
    /// there are none. It is written if need be, and never changes.
    pub fn file_for_jobs(&self, project: &Project) -> Result<Option<PathBuf>> {
        let mut in_use = self.edits.clone();
        in_use.wells.retain(|well| self.is_in_use(well));
        if in_use.wells.is_empty() {
            return Ok(None);
        }
        let text = versioned_text(&in_use)?;
        // Named after its content, so two dashboards that write it at once write the same bytes.
        let mut number = crc32fast::hash(text.as_bytes());
        loop {
            let path = project.folder.join(EDITS).join(format!("top-edits-{number:08x}.json"));
            match read_text_if_any(&path)? {
                Some(other) if other != text => number = number.wrapping_add(1),
                Some(_) => return Ok(Some(path)),
                None => return replace(&path, &text).map(|()| Some(path)),
            }
        }
    }

    /// Records a change to a well's tops, on top of all that the project has by now, and returns its
    /// description. `open` has every well that has been read, for the table of all their tops.
    pub fn edit(
        &mut self,
        turn: Turn,
        well: WellTops<'_>,
        open: &[WellTops<'_>],
        change: TopChange,
    ) -> Result<String> {
        self.follow(&turn.history())?;
        let known = self.edits.of(well.id).filter(|known| self.is_in_use(known));
        let mut edited = match known {
            Some(known) => known.in_unit(well.unit)?.into_owned(),
            None => WellEdits::unedited(well),
        };
        let replay = edited.replay_on(well);
        if matches!(change, TopChange::Remove(_)) && replay.zones().len() == 1 {
            return Err(
                Error::new("a well's only top cannot be removed").remedy("move it, or undo")
            );
        }
        let edit = replay.edit_for(change)?;
        let description = format!("{} in {}", edit.description(), well.id.name);
        let zones = if well.zones.is_empty() { &edited.copy } else { well.zones };
        edited = WellEdits { edits: vec![edit], ..WellEdits::unedited(WellTops { zones, ..well }) };

        let is_news = |other: &&WellTops<'_>| {
            let is_copied = |known: &WellEdits| known.copy == other.zones;
            !other.zones.is_empty()
                && other.id != well.id
                && Conversion::between(other.unit, "m").is_some()
                && !self.edits.of(other.id).is_some_and(is_copied)
        };
        let copies = open.iter().filter(is_news).copied().map(WellEdits::unedited);
        let file = EditFile { description, wells: copies.chain([edited]).collect() };
        let mut after = self.edits.clone();
        file.wells.iter().try_for_each(|well| after.add(well.clone()))?;
        let ids: Vec<_> = open.iter().map(|other| other.id).collect();
        let (table, text) = (TopsTable::of(&after, &ids)?.to_table()?, versioned_text(&file)?);
        turn.record_tops(&table, &file.description, |table| {
            replace(&EditFile::path_for(table), &text)
        })?;
        Ok(file.description)
    }
}

/// An entry with no file of its edit, and the table that it was made from.
fn bare<'a>(entry: &'a (PathBuf, String), all: &'a [(PathBuf, String)]) -> Result<BareEntry<'a>> {
    // Redoing can put an entry after others that are newer than it.
    let number = |(table, _): &&(PathBuf, String)| number_of(table);
    let earlier = all.iter().filter(|other| number(other) < number(&entry));
    let (kept, deleted): (Vec<_>, Vec<_>) = earlier.partition(|(table, _)| table.exists());
    let before = kept.into_iter().max_by_key(number);
    Ok(BareEntry {
        before: before.map(|(table, _)| TopsTable::read(table)).transpose()?.unwrap_or_default(),
        after: TopsTable::read(&entry.0)?,
        description: &entry.1,
        of_deleted: deleted.iter().map(|(_, description)| description.as_str()).collect(),
        written_ms: written_ms(&entry.0),
        follows_an_edit: before.map(EditFile::read).transpose()?.flatten().is_some(),
    })
}
