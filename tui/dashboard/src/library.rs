//! The wells and files that are open. Wells are read on another thread, and only some are kept.

mod loader;
mod versions;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use sondeo_engine::seismic::Site;
use sondeo_engine::{
    Change, Content, DataFile, Holds, Loaded, Options, ProjectTops, TopChange, Turn, discover,
};
use sondeo_model::{Aliases, Error, Result, Zone};

use self::loader::{Loader, Order, Orders};
pub(crate) use self::loader::{OpenWell, ReadWell, Summary};
pub(crate) use self::versions::{Source, Versions};
use crate::events::Event;

/// How many wells stay in memory on each side of the current one.
const KEPT_NEIGHBOURS: usize = 8;

/// One well of the list.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) name: String,
    /// The user's file.
    pub(crate) origin: Source,
    /// Its newest version: that, or the last result made from it.
    pub(crate) version: Source,
    pub(crate) marked: bool,
    /// Higher for a well that was marked later.
    pub(crate) mark_order: usize,
    pub(crate) open: Option<Arc<OpenWell>>,
    /// Whether `open` is of an earlier version, which stays in view until the newest has been read.
    pub(crate) is_outdated: bool,
    pub(crate) summary: Option<Arc<Summary>>,
    /// Why it cannot be read.
    pub(crate) error: Option<String>,
}

impl Entry {
    /// Where the well is, if it has been read and has a head.
    pub(crate) fn site(&self) -> Option<&Site> {
        self.summary.as_ref()?.site.as_ref()
    }

    /// Whether a name or a UWI means this well. It is false until the well has been read.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        self.summary.as_ref().is_some_and(|summary| summary.id.answers_to(name))
    }

    fn needs_reading(&self) -> bool {
        self.open.is_none() || self.is_outdated
    }

    fn order(&self) -> Order {
        Order { path: self.version.0.clone(), origin: self.origin.0.clone() }
    }
}

pub(crate) struct Library {
    pub(crate) entries: Vec<Entry>,
    /// Seismic and tables.
    pub(crate) files: Vec<DataFile>,
    /// `--tops`, `--deviation` and `--heads`: as given, or else for the tables found.
    pub(crate) side_flags: Vec<(String, String)>,
    /// The edits to the user's tops.
    pub(crate) project_tops: ProjectTops,
    /// The wells of the heads tables, with logs or without, once a volume has been opened.
    pub(crate) listed_sites: Vec<Site>,
    selected: usize,
    /// The wells that the view needs beside the current one.
    wanted: Vec<usize>,
    versions: Versions,
    orders: Sender<Orders>,
}

impl Library {
    /// Lists the files at once; they are read from the first [`Self::follow`] on.
    pub(crate) fn open(
        found: Vec<DataFile>,
        flags: &[(String, String)],
        aliases: Aliases,
        events: Sender<Event>,
    ) -> Self {
        let (wells, files): (Vec<DataFile>, Vec<DataFile>) =
            found.into_iter().partition(|file| file.holds == Holds::Wells);
        let roles =
            [("tops", Content::Tops), ("deviation", Content::Deviation), ("heads", Content::Heads)];
        let (mut side_flags, reading): (Vec<_>, Vec<_>) =
            flags.iter().cloned().partition(|(name, _)| roles.iter().any(|(flag, _)| flag == name));
        for (flag, content) in
            roles.into_iter().filter(|(flag, _)| flags.iter().all(|(name, _)| name != flag))
        {
            let tables = files.iter().filter(|file| file.holds == Holds::Table(content));
            side_flags.extend(
                tables.map(|file| (flag.to_owned(), file.path.to_string_lossy().into_owned())),
            );
        }
        let entry = |file: &DataFile| {
            let origin = (file.path.canonicalize().unwrap_or_else(|_| file.path.clone()), None);
            let name = file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Entry {
                name,
                version: (PathBuf::new(), None),
                origin,
                marked: false,
                mark_order: 0,
                open: None,
                is_outdated: false,
                summary: None,
                error: None,
            }
        };
        let orders = Loader {
            reading,
            side_flags: side_flags.clone(),
            aliases,
            one_file: wells.len() == 1,
            events,
        }
        .start();
        Self {
            entries: wells.iter().map(entry).collect(),
            files,
            project_tops: ProjectTops::new(side_flags.iter().any(|(flag, _)| flag == "tops")),
            side_flags,
            listed_sites: Vec::new(),
            selected: 0,
            wanted: Vec::new(),
            versions: Versions::default(),
            orders,
        }
    }

    pub(crate) fn selected(&self) -> usize {
        self.selected
    }

    pub(crate) fn current(&self) -> Option<&Entry> {
        self.entries.get(self.selected)
    }

    pub(crate) fn current_open(&self) -> Option<Arc<OpenWell>> {
        self.current()?.open.clone()
    }

    pub(crate) fn select(&mut self, index: usize) {
        self.selected = index.min(self.entries.len().saturating_sub(1));
        self.order_needed();
    }

    /// The indices of the marked wells in the order of marking, which makes a line through them.
    pub(crate) fn marked(&self) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.entries.len()).collect();
        indices.retain(|&index| self.entries[index].marked && self.entries[index].error.is_none());
        indices.sort_by_key(|&index| self.entries[index].mark_order);
        indices
    }

    pub(crate) fn toggle_mark(&mut self) {
        let last = self.entries.iter().map(|entry| entry.mark_order).max().unwrap_or(0);
        if let Some(entry) = self.entries.get_mut(self.selected) {
            (entry.marked, entry.mark_order) = (!entry.marked, last + 1);
        }
    }

    /// The marked wells or, with fewer than two, all: at most `most` of them, around the current one.
    pub(crate) fn several(&self, most: usize) -> Vec<usize> {
        let readable = (0..self.entries.len()).filter(|&index| self.entries[index].error.is_none());
        let marked = self.marked();
        let indices = if marked.len() > 1 { marked } else { readable.collect() };
        let first = (indices.iter().position(|&index| index == self.selected))
            .unwrap_or_else(|| indices.iter().filter(|&&index| index < self.selected).count())
            .saturating_sub(most / 2)
            .min(indices.len().saturating_sub(most));
        indices.into_iter().skip(first).take(most).collect()
    }

    /// Asks for these wells to be in memory, and says whether they all are.
    pub(crate) fn want(&mut self, indices: &[usize]) -> bool {
        if self.wanted != indices {
            indices.clone_into(&mut self.wanted);
            self.order_needed();
        }
        indices
            .iter()
            .all(|&index| self.entries[index].open.is_some() || self.entries[index].error.is_some())
    }

    fn is_needed(&self, index: usize) -> bool {
        index == self.selected || self.wanted.contains(&index)
    }

    fn order_needed(&self) {
        let needed = [self.selected]
            .into_iter()
            .chain(self.wanted.iter().copied())
            .filter_map(|index| self.entries.get(index));
        let _ = self.orders.send(Orders::Now(
            needed.filter(|entry| entry.needs_reading()).map(Entry::order).collect(),
        ));
    }

    /// Brings each well to the end of its chain of results, and its tops to their last edit.
    /// Fails if an edit cannot be read.
    pub(crate) fn follow(&mut self, history: &[Change]) -> Result<()> {
        self.versions = Versions::of(history);
        self.update_versions();
        self.project_tops.follow(history)
    }

    /// Has every well read again. What is in view stays until then.
    pub(crate) fn read_again(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.is_outdated = true);
        self.order_needed();
        let _ = self.orders.send(Orders::Later(self.entries.iter().map(Entry::order).collect()));
    }

    fn update_versions(&mut self) {
        let mut changed = Vec::new();
        for index in 0..self.entries.len() {
            let (is_needed, entry) = (self.is_needed(index), &mut self.entries[index]);
            let newest = self.versions.newest(&entry.origin);
            if newest != entry.version {
                entry.open.take_if(|_| !is_needed);
                (entry.version, entry.is_outdated, entry.error) = (newest, true, None);
                changed.push(entry.order());
            }
        }
        self.order_needed();
        let _ = self.orders.send(Orders::Later(changed));
    }

    /// Whether this file is to take the place of an earlier version that is in memory.
    pub(crate) fn is_showing_older(&self, path: &Path) -> bool {
        let is_older = |entry: &Entry| entry.is_outdated && entry.open.is_some();
        self.entries.iter().any(|entry| entry.version.0 == path && is_older(entry))
    }

    /// Takes in a file that has been read, and says whether the view was waiting for it.
    pub(crate) fn receive(&mut self, path: &Path, read: Result<Vec<ReadWell>>) -> bool {
        let Some(first) = self.entries.iter().position(|entry| entry.version.0 == path) else {
            return false;
        };
        let mut awaited = false;
        if let Some(wells) = read
            .as_ref()
            .ok()
            .filter(|wells| self.entries[first].version.1.is_none() && wells[0].part.is_some())
        {
            let listed = self.entries[first].clone();
            let of_part = |well: &ReadWell| Entry {
                origin: (path.to_owned(), well.part.clone()),
                version: (path.to_owned(), well.part.clone()),
                ..listed.clone()
            };
            self.entries.splice(first..=first, wells.iter().map(of_part));
            self.selected += if self.selected > first { wells.len() - 1 } else { 0 };
            (self.wanted, awaited) = (Vec::new(), true);
        }
        let expanded = awaited;
        for index in first..self.entries.len() {
            let (needed, entry) = (self.is_needed(index), &mut self.entries[index]);
            if entry.version.0 != path || !entry.needs_reading() {
                continue;
            }
            (entry.open, entry.is_outdated) = (None, false);
            awaited |= needed;
            match read.as_ref().map(|wells| wells.iter().find(|well| well.part == entry.version.1))
            {
                Ok(Some(ReadWell { open, summary, .. })) => {
                    let frame = entry.origin.1.as_ref().filter(|part| **part != open.well.name);
                    entry.name = frame.map_or(open.well.name.clone(), |frame| {
                        format!("{} {frame}", open.well.name)
                    });
                    (entry.open, entry.summary, entry.error) =
                        (Some(Arc::clone(open)), Some(Arc::clone(summary)), None);
                }
                Ok(None) => {
                    entry.error = Some(format!("{} no longer holds this well", path.display()))
                }
                Err(error) => entry.error = Some(error.on_one_line()),
            }
        }
        if expanded {
            self.update_versions();
        }
        for index in 0..self.entries.len() {
            if !self.is_needed(index) && index.abs_diff(self.selected) > KEPT_NEIGHBOURS {
                self.entries[index].open = None;
            }
        }
        awaited
    }

    /// A well's zones in the unit of its index: the user's, with the project's edits.
    pub(crate) fn zones(&self, entry: &Entry) -> Vec<Zone> {
        self.edited_zones(entry).value
    }

    /// Likewise, with a warning for each edit that is not applied.
    pub(crate) fn edited_zones(&self, entry: &Entry) -> Loaded<Vec<Zone>> {
        let edited = entry.summary.as_ref().map(|summary| self.project_tops.zones(summary.tops()));
        edited.unwrap_or_else(|| Loaded::new(Vec::new(), Vec::new()))
    }

    /// Records a change to the current well's tops, and returns its description.
    pub(crate) fn edit_tops(&mut self, turn: Turn, change: TopChange) -> Result<String> {
        let current = self.entries.get(self.selected).and_then(|entry| entry.summary.as_ref());
        let current = current.ok_or_else(|| Error::new("no well is open"))?;
        let read = self.entries.iter().filter_map(|entry| entry.summary.as_deref());
        let open: Vec<_> = read.map(Summary::tops).collect();
        self.project_tops.edit(turn, current.tops(), &open, change)
    }

    pub(crate) fn current_zones(&self) -> Vec<Zone> {
        self.current().map(|entry| self.zones(entry)).unwrap_or_default()
    }

    /// Every well that has a position: those with logs, then the listed ones.
    pub(crate) fn sites(&self) -> Vec<Site> {
        let with_edits = |entry: &Entry| {
            let (site, zones) = (entry.site()?, self.zones(entry));
            let is_edited = zones != entry.summary.as_ref()?.tops().zones;
            Some(if is_edited { site.with_tops(&zones) } else { site.clone() })
        };
        let mut sites: Vec<Site> = self.entries.iter().filter_map(with_edits).collect();
        for listed in &self.listed_sites {
            sites.extend(
                sites.iter().all(|site| site.position != listed.position).then(|| listed.clone()),
            );
        }
        sites
    }

    /// The index of a site's well. Of wells that share its name, the one with its position.
    pub(crate) fn well_at(&self, site: &Site) -> Option<usize> {
        let named =
            self.entries.iter().enumerate().filter(|(_, entry)| entry.answers_to(&site.name));
        let is_elsewhere =
            |entry: &Entry| entry.site().is_none_or(|other| other.position != site.position);
        named.min_by_key(|(_, entry)| is_elsewhere(entry)).map(|(index, _)| index)
    }

    /// The tables of these contents: the open ones, then any in those of the folders that exist.
    pub(crate) fn tables(
        &self,
        contents: &[Content],
        mut folders: Vec<PathBuf>,
        options: &Options,
    ) -> Vec<PathBuf> {
        folders.retain(|folder| folder.is_dir());
        let files =
            self.files.iter().cloned().chain(discover(&folders, options).unwrap_or_default());
        let is_wanted = |file: &DataFile| matches!(file.holds, Holds::Table(content) if contents.contains(&content));
        files.filter(is_wanted).map(|file| file.path).collect()
    }
}
