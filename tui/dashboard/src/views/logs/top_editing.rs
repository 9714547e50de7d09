//! Tops, changed by keyboard. The user's file stays as it is: the project keeps each change to it.

use sondeo_engine::TopChange;
use sondeo_model::{Conversion, Error, Result, Zone};

use crate::context::Context;
use crate::keys::Action;
use crate::overlays::Prompt;

/// In the unit of the current well's index.
fn cursor_depth(cx: &Context) -> Result<f64> {
    cx.open_well()?;
    let depth = cx.depth_of_row().filter(|depth| depth.is_finite());
    depth.ok_or_else(|| Error::new("the cursor is on no depth"))
}

/// The current well's zone whose top is nearest to the cursor; of several there, the innermost.
fn nearest(cx: &Context) -> Result<Zone> {
    let (depth, key) = (cursor_depth(cx)?, cx.keymap.key_of(Action::AddTop));
    let zones = cx.library.current_zones().into_iter().rev();
    zones.min_by(|a, b| (a.top - depth).abs().total_cmp(&(b.top - depth).abs())).ok_or_else(|| {
        Error::new("the well has no tops")
            .remedy(format!("add one with {key}, or start Sondeo with --tops FILE"))
    })
}

/// The names that other wells have and this one lacks.
fn names_elsewhere(cx: &Context) -> Vec<String> {
    let mut names: Vec<String> =
        cx.library.current_zones().into_iter().map(|zone| zone.name).collect();
    let in_this_well = names.len();
    for zone in cx.library.entries.iter().flat_map(|entry| cx.library.zones(entry)) {
        names.extend((!names.contains(&zone.name)).then_some(zone.name));
    }
    names.split_off(in_this_well)
}

/// A name that the well has already moves that top to the cursor.
pub(super) fn ask_to_add(cx: &mut Context) {
    let add = |(): &mut (), cx: &mut Context, name: String| {
        record(TopChange::Add(name, cursor_depth(cx)?), cx)
    };
    cx.ask(Prompt::new("Name of the top").offering(names_elsewhere(cx)), add);
}

/// Puts the cursor on the nearest top, and asks for its new name. Fails if the well has none.
pub(super) fn ask_to_rename(cx: &mut Context) -> Result<()> {
    let zone = go_to_nearest(cx)?;
    let rename = move |(): &mut (), cx: &mut Context, name: String| {
        record(TopChange::Rename(zone, name), cx)
    };
    cx.ask(Prompt::new("New name of the top").offering(names_elsewhere(cx)), rename);
    Ok(())
}

/// Puts the cursor on the nearest top, and returns its zone. Fails if the well has none.
pub(super) fn go_to_nearest(cx: &mut Context) -> Result<Zone> {
    let zone = nearest(cx)?;
    cx.cursor.depth = Some(zone.top);
    cx.invalidate();
    Ok(zone)
}

/// Fails if the top would cross another.
pub(super) fn move_to_cursor(zone: Zone, cx: &mut Context) -> Result<()> {
    // A top that is put down where it was picked up does not snap to a row.
    let depth = if cx.cursor.depth == Some(zone.top) { zone.top } else { cursor_depth(cx)? };
    record(TopChange::Move(zone, depth), cx)
}

pub(super) fn remove_nearest(cx: &mut Context) -> Result<()> {
    record(TopChange::Remove(nearest(cx)?), cx)
}

fn record(change: TopChange, cx: &mut Context) -> Result<()> {
    let open = cx.open_well()?;
    let index = open.well.index();
    if Conversion::between(&index.unit, "m").is_none() {
        return Err(Error::new(format!("{} is not in a unit of length", index.name))
            .remedy(format!("start Sondeo with --unit {}=m", index.name)));
    }
    let description = cx.library.edit_tops(cx.project.take_turn()?, change)?;
    cx.tell(format!("Done: {description}"));
    cx.read_history()
}
