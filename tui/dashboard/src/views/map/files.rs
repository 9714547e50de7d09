//! The files that furnish the map: the user's, and the project's.

use std::path::PathBuf;

use sondeo_engine::map::MapFile;
use sondeo_engine::seismic::Volume;
use sondeo_engine::{Change, Content, Holds, Loaded, Options, Outcome};
use sondeo_model::Result;
use sondeo_model::seismic::Outline;
use sondeo_sdk::Kind;

use super::MapView;
use crate::context::Context;
use crate::keys::Action;
use crate::paths::typed;

/// Folders beside the user's files whose tables are on offer too.
const SUBFOLDERS: [&str; 5] = ["horizons", "faults", "polygons", "grids", "maps"];

impl MapView {
    /// Hides the set of lines of this name, or else shows the file.
    pub(super) fn toggle_lines(&mut self, cx: &mut Context, answer: String) -> Result<()> {
        match self.map.lines.iter().position(|set| set.name == answer) {
            Some(index) => drop(self.map.lines.remove(index)),
            None => load(answer.into(), None, cx)?,
        }
        Ok(())
    }

    /// Shows the newest state of each set of polygons that was drawn, and drops any that was undone.
    pub(super) fn follow_polygons(&mut self, history: &[Change], cx: &Context) -> Result<()> {
        let folder = cx.project.folder().canonicalize().unwrap_or_default().join("polygons");
        let newest = |wanted: &str| {
            history.iter().rev().find_map(|change| match change {
                Change::Polygons { name, file } if name == wanted => Some(file),
                _ => None,
            })
        };
        self.map.lines.retain(|set| {
            newest(&set.name).map_or(set.file.parent() != Some(&folder), |file| *file == set.file)
        });
        for change in history {
            if let Change::Polygons { name, file } = change
                && newest(name) == Some(file)
                && self.map.lines.iter().all(|set| set.file != *file)
                && let MapFile::Lines(mut set) =
                    MapFile::read(file, Some(Content::Polygons), &Options::default())?.value
            {
                name.clone_into(&mut set.name);
                self.map.add(MapFile::Lines(set));
            }
        }
        Ok(())
    }
}

/// Starts to read the surveys, and the faults and polygons among the user's files.
pub(super) fn furnish(cx: &Context) -> Result<()> {
    for file in &cx.library.files {
        match file.holds {
            Holds::Table(Content::Faults | Content::Polygons) => load(file.path.clone(), None, cx)?,
            Holds::Seismic => load_survey(file.path.clone(), cx.options()?, cx),
            _ => {}
        }
    }
    Ok(())
}

fn load_survey(path: PathBuf, options: Options, cx: &Context) {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    // The seismic view tells why a volume does not open.
    let read = move || Some(Volume::open(&path, &options).ok()?.value.outline().clone());
    cx.in_background(read, |view: &mut MapView, _: &mut Context, outline: Option<Outline>| {
        let map = &mut view.map;
        if let Some(new) =
            outline.filter(|new| map.surveys.iter().all(|(_, other)| *other != new.survey))
        {
            map.survey_references.push((name.clone(), new.map_reference));
            map.surveys.push((name, new.survey));
        }
        Ok(())
    });
}

/// Starts to read a file onto the map, as `content` or else as whatever it seems to hold.
pub(super) fn load(path: PathBuf, content: Option<Content>, cx: &Context) -> Result<()> {
    let options = cx.options()?;
    let read = move || MapFile::read(&path, content, &options);
    cx.in_background(
        read,
        |view: &mut MapView, cx: &mut Context, read: Result<Loaded<MapFile>>| {
            let read = read?;
            view.map.add(read.value);
            cx.tell_warnings(&read.warnings);
            view.follow_polygons(&cx.history, cx)
        },
    );
    Ok(())
}

/// Likewise for a job's one grid or file of polygons.
pub(super) fn load_output(outcome: &Outcome, cx: &Context) {
    let (content, path) = match (cx.output_kind(&outcome.operation), &outcome.outputs[..]) {
        (Some(Kind::Grid), [output]) => (Content::Points, PathBuf::from(output)),
        (Some(Kind::Lines), [output]) => (Content::Polygons, PathBuf::from(output)),
        _ => return,
    };
    // Values along a 2D line may have no coordinates, and that is no fault.
    let read = move || MapFile::read(&path, Some(content), &Options::default()).ok();
    cx.in_background(
        read,
        |view: &mut MapView, cx: &mut Context, read: Option<Loaded<MapFile>>| {
            if let Some(read) = read {
                view.map.add(read.value);
                cx.tell(format!("{} shows it on the map", cx.keymap.key_of(Action::ShowMap)));
            }
            Ok(())
        },
    );
}

/// What steps wrote of these kinds, the newest first, and then the user's tables of these contents.
pub(super) fn on_offer(kinds: &[Kind], contents: &[Content], cx: &Context) -> Result<Vec<String>> {
    let is_wanted = |operation| cx.output_kind(operation).is_some_and(|kind| kinds.contains(&kind));
    let steps = cx.steps().rev().filter(|(request, _)| is_wanted(&request.operation));
    let written = steps.flat_map(|(_, runs)| runs).flat_map(|run| &run.outcome.outputs);
    let first_well = cx.library.entries.first().map(|entry| &entry.origin.0);
    let opened = cx.library.files.iter().map(|file| &file.path).chain(first_well);
    let mut folders: Vec<PathBuf> =
        opened.flat_map(|path| SUBFOLDERS.map(|name| path.with_file_name(name))).collect();
    folders.sort();
    folders.dedup();
    let found = cx.library.tables(contents, folders, &cx.options()?);
    Ok(written.map(typed).chain(found.iter().map(typed)).collect())
}
