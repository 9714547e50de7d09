//! Which changes are one dashboard's to undo and redo, where several share a project.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use sondeo_model::{Error, Result};

use super::entry::Entry;
use super::history::History;
use super::paths::Root;

/// An [`Own`] that the clones of a project share.
#[derive(Debug, Clone, Default)]
pub(super) struct Shared(Arc<Mutex<Own>>);

impl Shared {
    pub(super) fn get(&self) -> MutexGuard<'_, Own> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Entries of the history, by their keys.
#[derive(Debug, Default)]
pub(super) struct Own {
    /// If not, every change is ours.
    is_one_of_several: bool,
    /// What we found in force and what we have done since, the next to undo last.
    done: Vec<String>,
    /// Likewise the next to redo.
    undone: Vec<String>,
    /// What was in force when we last looked, and our own changes since.
    seen: HashSet<String>,
}

impl Own {
    /// Takes all that has been done so far for ours, and nothing that others do from now on.
    pub(super) fn joining(history: &History) -> Self {
        let keys = |entries: &[Entry]| entries.iter().map(Entry::key).collect::<Vec<_>>();
        let (done, undone) = (keys(&history.done), keys(&history.undone));
        Self { is_one_of_several: true, seen: done.iter().cloned().collect(), done, undone }
    }

    /// The index of the entry that we would undo next, among those in force; or else redo next,
    /// among those undone.
    pub(super) fn newest(&self, history: &History, back: bool) -> Option<usize> {
        let (entries, ours) =
            if back { (&history.done, &self.done) } else { (&history.undone, &self.undone) };
        if !self.is_one_of_several {
            return entries.len().checked_sub(1);
        }
        let keys: Vec<String> = entries.iter().map(Entry::key).collect();
        ours.iter().rev().find_map(|key| keys.iter().rposition(|other| other == key))
    }

    /// Likewise, but it fails if that would take away another's work.
    pub(super) fn next(&self, history: &History, back: bool, root: &Root) -> Result<Option<usize>> {
        let Some(index) = self.newest(history, back) else { return Ok(None) };
        let (entry, others, verb) = match back {
            true => (&history.done[index], &history.done[index + 1..], "undone"),
            false => (&history.undone[index], &history.done[..], "redone"),
        };
        let is_in_the_way =
            |other: &&Entry| other.replaces(entry) || back && other.reads_from(entry);
        let Some(other) = others.iter().find(is_in_the_way) else { return Ok(Some(index)) };
        let [ours, theirs] = [entry, other].map(|entry| entry.change(root).description());
        Err(Error::new(format!(
            "\"{ours}\" cannot be {verb}, because another dashboard's later \"{theirs}\" would be lost"
        ))
        .remedy("undo that one first, in the dashboard that made it"))
    }

    pub(super) fn may_redo(&self, entry: &Entry) -> bool {
        !self.is_one_of_several || self.undone.contains(&entry.key())
    }

    pub(super) fn note_new(&mut self, key: String) {
        self.undone.clear();
        self.note_shift(key, false);
    }

    pub(super) fn note_shift(&mut self, key: String, back: bool) {
        self.done.retain(|other| *other != key);
        self.undone.retain(|other| *other != key);
        match back {
            true => drop(self.seen.remove(&key)),
            false => drop(self.seen.insert(key.clone())),
        }
        if back { &mut self.undone } else { &mut self.done }.push(key);
    }

    pub(super) fn has_seen(&self, history: &History) -> bool {
        self.seen == history.done.iter().map(Entry::key).collect()
    }

    /// What others have done and undone since we last looked, each in a few words.
    pub(super) fn catch_up(&mut self, history: &History, root: &Root) -> Vec<String> {
        let was_seen = |entry: &&Entry| self.seen.contains(&entry.key());
        let words = |entry: &Entry| entry.change(root).description();
        let undone = history.undone.iter().filter(was_seen);
        let done = history.done.iter().filter(|entry| !was_seen(entry));
        let news =
            undone.map(|entry| format!("undo {}", words(entry))).chain(done.map(words)).collect();
        self.seen = history.done.iter().map(Entry::key).collect();
        news
    }
}
