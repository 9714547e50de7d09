//! Makes edits to the zones of the user's file, which may have changed since they were made.
//!
//! An edit remembers where the file had its top. If the file has since put that top elsewhere, the
//! file's is the later change, so it overrules the edit, and the user is told.

use sondeo_model::{Conversion, Error, Result, Zone, short_number};

use super::boundaries::{self, Top, meet};
use super::edit::{Edit, Target, TopChange};

/// Depths this close are one pick: a table that is exported again may round them to a decimetre.
const SAME_PICK_M: f64 = 0.0501;
const SETTLING: &str = "move the top in the dashboard, even to where it is";

/// An edit that is not in force or is in doubt, and why.
#[derive(Clone)]
struct Conflict {
    /// The first name of its top, and that top's depth in the file.
    top: (String, Option<f64>),
    is_of_name: bool,
    words: String,
}

/// A well's tops, as some edits leave them.
#[derive(Clone)]
pub(crate) struct Replay {
    tops: Vec<Top>,
    conflicts: Vec<Conflict>,
    /// [`SAME_PICK_M`] in the unit of the depths.
    tolerance: f64,
    /// When the file was last written.
    written_ms: Option<u64>,
}

impl Replay {
    pub(super) fn of(
        in_file: &[Zone],
        written_ms: Option<u64>,
        edits: &[Edit],
        unit: &str,
    ) -> Self {
        let top = |zone: &Zone| Top {
            zone: zone.clone(),
            first_name: zone.name.clone(),
            in_file: Some(zone.top),
        };
        let mut replay = Self {
            tops: in_file.iter().map(top).collect(),
            conflicts: Vec::new(),
            written_ms,
            tolerance: Conversion::between("m", unit).map_or(0.0, |to| to.apply(SAME_PICK_M)),
        };
        for (index, edit) in edits.iter().enumerate() {
            replay.take(edit, &edits[index..]);
            replay.doubt(edit, in_file);
        }
        replay
    }

    pub(crate) fn zones(&self) -> Vec<Zone> {
        self.tops.iter().map(|top| top.zone.clone()).collect()
    }

    pub(super) fn conflicts(&self) -> impl Iterator<Item = &String> {
        self.conflicts.iter().map(|conflict| &conflict.words)
    }

    /// The edit that makes a change to these tops. Fails if its top is gone, or would cross another.
    pub(crate) fn edit_for(&self, change: TopChange) -> Result<Edit> {
        let mut tried = self.tops.clone();
        let index_of = |zone: &Zone| {
            let away = |index: &usize| {
                let other = &self.tops[*index].zone;
                ((other.top - zone.top).abs(), other.level != zone.level)
            };
            least(self.called(&zone.name), away).ok_or_else(|| {
                Error::new(format!("{} has been removed or renamed meanwhile", zone.name))
            })
        };
        match change {
            TopChange::Add(name, depth) => match self.called(&name).next() {
                Some(index) => self.edit_for(TopChange::Move(self.tops[index].zone.clone(), depth)),
                None => boundaries::add(&mut tried, &name, depth)
                    .map(|_| Edit::Add { name: name.clone(), depth }),
            },
            TopChange::Move(zone, to) => {
                let index = index_of(&zone)?;
                boundaries::shift(&mut tried, index, to)?;
                Ok(Edit::Move { top: self.target(index), to })
            }
            TopChange::Rename(zone, to) => {
                let index = index_of(&zone)?;
                if zone.name == to || self.called(&to).any(|other| other != index) {
                    return Err(Error::new(format!("the well has a top called {to} already")));
                }
                Ok(Edit::Rename { top: self.target(index), to })
            }
            TopChange::Remove(zone) => Ok(Edit::Remove { top: self.target(index_of(&zone)?) }),
        }
    }

    fn target(&self, index: usize) -> Target {
        let Top { zone, first_name, in_file } = self.tops[index].clone();
        let others = self.called(&zone.name).filter(|&other| other != index);
        let namesakes = others.filter_map(|other| self.tops[other].in_file).collect();
        Target {
            name: zone.name,
            level: zone.level,
            depth: zone.top,
            first_name,
            in_file,
            namesakes,
        }
    }

    /// The indices of the tops of this name.
    fn called<'a>(&'a self, name: &'a str) -> impl Iterator<Item = usize> + 'a {
        (0..self.tops.len()).filter(move |&at| self.tops[at].zone.name.eq_ignore_ascii_case(name))
    }

    fn agree(&self, first: f64, second: f64) -> bool {
        (first - second).abs() <= self.tolerance
    }

    /// The top that an edit is about. The file may have taken up a name that a later edit gives it.
    fn find(&self, edit: &Edit, onward: &[Edit]) -> Option<usize> {
        let [name, first_name] = edit.names();
        let later_names = onward.iter().filter_map(|later| match later {
            Edit::Rename { top, to } if top.first_name == *first_name => Some(to),
            _ => None,
        });
        let mut names = [name, first_name].into_iter().chain(later_names);
        let (Edit::Move { top, .. } | Edit::Rename { top, .. } | Edit::Remove { top }) = edit
        else {
            // A top that an edit added and a later one renamed is not the one that had that name before.
            let is_it =
                |other: &String, at: usize| other == name || self.tops[at].in_file.is_some();
            return names.find_map(|other| self.called(other).find(|&at| is_it(other, at)));
        };
        let moved_by = |index: usize| match (self.tops[index].in_file, top.in_file) {
            (Some(now), Some(then)) => (now - then).abs(),
            (None, None) => 0.0,
            _ => f64::INFINITY,
        };
        let is_namesake = |index: usize| {
            let is_at =
                |depth: &f64| self.tops[index].in_file.is_some_and(|at| self.agree(at, *depth));
            let is_its_twin =
                moved_by(index) <= self.tolerance && self.tops[index].zone.level == top.level;
            !is_its_twin && top.namesakes.iter().any(is_at)
        };
        let away = |&index: &usize| {
            let zone = &self.tops[index].zone;
            (moved_by(index), zone.level != top.level, (zone.top - top.depth).abs())
        };
        names.find_map(|name| least(self.called(name).filter(|&at| !is_namesake(at)), away))
    }

    /// What tells an edit's top from the others, among the conflicts.
    fn key(&self, edit: &Edit, found: Option<usize>) -> (String, Option<f64>) {
        match found {
            Some(index) => (self.tops[index].first_name.to_lowercase(), self.tops[index].in_file),
            None => (edit.names()[1].to_lowercase(), None),
        }
    }

    /// Notes a placed top that the file may have corrected, having been written since.
    fn doubt(&mut self, edit: &Edit, in_file: &[Zone]) {
        let Edit::Place { name, depths, made_ms: Some(made_ms) } = edit else { return };
        let mut listed = in_file.iter().filter(|zone| zone.name.eq_ignore_ascii_case(name));
        let other = listed.find(|zone| !depths.iter().any(|&depth| self.agree(depth, zone.top)));
        let Some(other) = other.filter(|_| self.written_ms > Some(*made_ms)) else { return };
        let (done, remedy) = match depths[..] {
            [] => (
                "removed".to_owned(),
                "add the top in the dashboard, and remove it if you do not want it",
            ),
            [.., depth] => (format!("at {}", short_number(depth, 6)), SETTLING),
        };
        let words = format!(
            "{name} stays {done}, as an older Sondeo's edit left it. The tops file has changed since, and has it at {}. To settle this, {remedy}",
            short_number(other.top, 6)
        );
        let top = self.key(edit, self.find(edit, &[]));
        self.conflicts.retain(|earlier| earlier.top != top);
        self.conflicts.push(Conflict { top, is_of_name: false, words });
    }

    /// Makes an edit, or notes why not. It settles any earlier conflict over the same top.
    fn take(&mut self, edit: &Edit, onward: &[Edit]) {
        let found = self.find(edit, onward);
        let top = self.key(edit, found);
        let is_of_name = matches!(edit, Edit::Rename { .. });
        self.conflicts.retain(|earlier| earlier.top != top || is_of_name && !earlier.is_of_name);
        if let Err(error) = self.make(edit, found) {
            let (edit, cause) = (edit.description(), error.cause());
            let words = format!("the edit \"{edit}\" is not applied, because {cause}");
            self.conflicts.push(Conflict { top, is_of_name, words });
        }
    }

    fn make(&mut self, edit: &Edit, found: Option<usize>) -> Result<()> {
        match (edit, found) {
            (Edit::Place { name, depths, .. }, _) => self.place(name, depths),
            (Edit::Add { name, depth }, None) => self.add(name, name, *depth),
            (Edit::Add { depth, .. }, Some(index)) => self.shift(index, None, *depth),
            (Edit::Move { top, to }, Some(index)) => self.shift(index, top.in_file, *to),
            (Edit::Rename { to, .. }, Some(index)) => {
                if self.called(to).any(|other| other != index) {
                    return Err(Error::new(format!("the tops file now has a {to} of its own")));
                }
                self.tops[index].zone.name.clone_from(to);
                Ok(())
            }
            (Edit::Remove { top }, Some(index)) => match self.corrected(index, top.in_file) {
                Some(depth) => Err(self.overruled(index, depth)),
                None => {
                    boundaries::remove(&mut self.tops, index);
                    Ok(())
                }
            },
            (Edit::Remove { .. }, None) => Ok(()),
            (Edit::Move { top, .. } | Edit::Rename { top, .. }, None) if top.in_file.is_some() => {
                Err(Error::new("the tops file no longer has that top. Add it again if you want it"))
            }
            // One dashboard has undone adding the top, which another went on to edit.
            (Edit::Move { top, to }, None) => self.add(&top.name, &top.first_name, *to),
            (Edit::Rename { top, to }, None) => self.add(to, &top.first_name, top.depth),
        }
    }

    fn add(&mut self, name: &str, first_name: &str, depth: f64) -> Result<()> {
        let index = boundaries::add(&mut self.tops, name, depth)?;
        first_name.clone_into(&mut self.tops[index].first_name);
        Ok(())
    }

    /// The depth at which the file now has a top, if that is not where it had it `then`.
    fn corrected(&self, index: usize, then: Option<f64>) -> Option<f64> {
        self.tops[index].in_file.filter(|&now| then.is_none_or(|then| !self.agree(now, then)))
    }

    fn shift(&mut self, index: usize, in_file: Option<f64>, to: f64) -> Result<()> {
        match self.corrected(index, in_file) {
            // The file has taken up the edit.
            Some(depth) if self.agree(depth, to) => boundaries::shift(&mut self.tops, index, depth),
            Some(depth) => Err(self.overruled(index, depth)),
            None => boundaries::shift(&mut self.tops, index, to),
        }
    }

    /// Puts a top back where the file has it, since an earlier edit may have moved it.
    fn overruled(&mut self, index: usize, depth: f64) -> Error {
        let _ = boundaries::shift(&mut self.tops, index, depth);
        Error::new(format!(
            "the tops file has since put that top at {}. To settle this, {SETTLING}",
            short_number(depth, 6)
        ))
    }

    fn place(&mut self, name: &str, depths: &[f64]) -> Result<()> {
        let mut lacking = depths.to_vec();
        lacking.retain(|&depth| !self.called(name).any(|at| meet(self.tops[at].zone.top, depth)));
        loop {
            let is_wanted =
                |at: &usize| depths.iter().any(|&depth| meet(self.tops[*at].zone.top, depth));
            let stray = self.called(name).filter(|at| !is_wanted(at)).last();
            match (stray, lacking.pop()) {
                (Some(index), Some(depth)) => boundaries::shift(&mut self.tops, index, depth)?,
                (Some(index), None) => boundaries::remove(&mut self.tops, index),
                (None, Some(depth)) => self.add(name, name, depth)?,
                (None, None) => return Ok(()),
            }
        }
    }
}

fn least<K: PartialOrd>(
    indices: impl Iterator<Item = usize>,
    key: impl Fn(&usize) -> K,
) -> Option<usize> {
    indices.reduce(|best, other| if key(&other) < key(&best) { other } else { best })
}
