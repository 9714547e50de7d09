//! Tops, changed by keyboard. The user's file stays as it is: the project keeps each new state.

use sondeo_model::{Error, Result, Zone, short_number};

use crate::context::Context;
use crate::keys::Action;
use crate::overlays::Prompt;
use crate::tops;

/// In the unit of the current well's index.
fn cursor_depth(cx: &Context) -> Result<f64> {
    cx.open_well()?;
    let depth = cx.depth_of_row().filter(|depth| depth.is_finite());
    depth.ok_or_else(|| Error::new("the cursor is on no depth"))
}

/// The current well's zones, and the index of the one whose top is nearest to the cursor.
fn nearest(cx: &Context) -> Result<(Vec<Zone>, usize)> {
    let (zones, key) = (cx.library.current_zones(), cx.keymap.key_of(Action::AddTop));
    let index = tops::nearest(&zones, cursor_depth(cx)?).ok_or_else(|| {
        Error::new("the well has no tops")
            .remedy(format!("add one with {key}, or start Sondeo with --tops FILE"))
    })?;
    Ok((zones, index))
}

/// Offers the names that other wells have and this one lacks.
pub(super) fn ask_for_name(cx: &mut Context) {
    let mut names: Vec<String> =
        cx.library.current_zones().into_iter().map(|zone| zone.name).collect();
    let in_this_well = names.len();
    for zone in cx.library.entries.iter().flat_map(|entry| cx.library.zones(entry)) {
        names.extend((!names.contains(&zone.name)).then_some(zone.name));
    }
    cx.ask(Prompt::new("Name of the top").offering(names.split_off(in_this_well)), add);
}

/// A name that the well has already moves that top to the cursor.
fn add((): &mut (), cx: &mut Context, name: String) -> Result<()> {
    let (mut zones, depth) = (cx.library.current_zones(), cursor_depth(cx)?);
    if let Some(index) = zones.iter().position(|zone| zone.name.eq_ignore_ascii_case(&name)) {
        return move_to_cursor(index, cx);
    }
    tops::add(&mut zones, &name, depth)?;
    record(&zones, &format!("add {name} at {}", short_number(depth, 6)), cx)
}

/// Puts the cursor on the nearest top, and returns its index. Fails if the well has none.
pub(super) fn go_to_nearest(cx: &mut Context) -> Result<usize> {
    let (zones, index) = nearest(cx)?;
    cx.cursor.depth = Some(zones[index].top);
    cx.invalidate();
    Ok(index)
}

/// Fails if the top would cross another.
pub(super) fn move_to_cursor(index: usize, cx: &mut Context) -> Result<()> {
    let (mut zones, depth) = (cx.library.current_zones(), cursor_depth(cx)?);
    let zone = zones.get(index).ok_or_else(|| Error::new("the tops have changed meanwhile"))?;
    let change = format!("move {} to {}", zone.name, short_number(depth, 6));
    tops::shift(&mut zones, index, depth)?;
    record(&zones, &change, cx)
}

pub(super) fn remove_nearest(cx: &mut Context) -> Result<()> {
    let (mut zones, index) = nearest(cx)?;
    let change = format!("remove {}", zones[index].name);
    tops::remove(&mut zones, index)?;
    record(&zones, &change, cx)
}

/// Stores the current well's zones. The file holds every well's, so that a job needs no other.
fn record(zones: &[Zone], change: &str, cx: &mut Context) -> Result<()> {
    let well = &cx.open_well()?.well;
    let index = well.index();
    let zones_m = tops::converted(zones, &index.unit, "m").ok_or_else(|| {
        Error::new(format!("{} is not in a unit of length", index.name))
            .remedy(format!("start Sondeo with --unit {}=m", index.name))
    })?;
    // Another dashboard may have changed other wells' tops.
    cx.read_history()?;
    let mut all =
        cx.library.project_tops.as_ref().map(|(_, tops)| tops.clone()).unwrap_or_default();
    let summaries = || cx.library.entries.iter().filter_map(|entry| entry.summary.as_deref());
    let wells: Vec<_> = summaries().map(|summary| &summary.id).collect();
    for summary in summaries() {
        if !summary.zones.is_empty() && all.of(&summary.id).is_none() {
            let zones_m = tops::converted(&summary.zones, &summary.depth_unit, "m");
            all.set(&summary.id, &wells, zones_m.unwrap_or_default());
        }
    }
    all.set(&well.id(), &wells, zones_m);
    let description = format!("{change} in {}", well.name);
    cx.project.record_tops(&all.to_table()?, &description)?;
    cx.tell(format!("Done: {description}"));
    cx.read_history()
}
