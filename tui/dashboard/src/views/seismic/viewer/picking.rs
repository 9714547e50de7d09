//! Picking a horizon or a fault on the section in view.

use std::sync::Arc;

use ratatui::layout::Rect;
use sondeo_engine::seismic::{Cut, Direction, Picked, Picks, Scene};
use sondeo_model::seismic::{Bin, Event};
use sondeo_model::{Error, Result};

use super::Viewer;
use crate::keys::Action;

/// How far a pick snaps at least, and how far an event may move from trace to trace, in samples.
const SNAP_SAMPLES: usize = 4;
const FOLLOWED_SAMPLES: f64 = 2.0;
const MOST_UNDONE: usize = 30;

pub(crate) struct Picking {
    pub(crate) name: String,
    snap: Snap,
    /// The last pick: on which section, at which trace of it, and at which fractional sample.
    last: Option<(Scene, usize, f64)>,
    /// The picks before each edit.
    earlier: Vec<Arc<Picked>>,
    /// The picks when picking began.
    pub(crate) at_start: Arc<Picked>,
    pub(crate) is_edited: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Snap {
    /// To peaks or troughs, by the sign at the first pick.
    Auto,
    To(Event),
    Off,
}

impl Picking {
    pub(crate) fn new(at_start: Arc<Picked>) -> Self {
        let name = at_start.name.clone();
        Self { name, snap: Snap::Auto, last: None, earlier: Vec::new(), at_start, is_edited: false }
    }
}

impl Viewer {
    /// The index among the layers of what is being picked.
    pub(crate) fn layer_in_hand(&self) -> Option<usize> {
        let name = &self.picking.as_ref()?.name;
        self.layers.iter().position(|layer| layer.picked.name == *name)
    }

    pub(crate) fn is_picking(&self, name: &str) -> bool {
        self.picking.as_ref().is_some_and(|picking| picking.name == name)
    }

    pub(crate) fn picking_label(&self) -> Option<String> {
        let (picking, picked) =
            (self.picking.as_ref()?, &self.layers[self.layer_in_hand()?].picked);
        let snap = match picking.snap {
            Snap::Auto => "peaks or troughs",
            Snap::To(event) => event.name(),
            Snap::Off => "nothing",
        };
        Some(match &picked.picks {
            Picks::Horizon(horizon) => format!(
                "Picking {}: {} picks, snapping to {snap}",
                picked.name,
                horizon.picks.len()
            ),
            Picks::Fault(fault) => format!(
                "Picking {}: {} points on {} sticks",
                picked.name,
                fault.sticks.concat().len(),
                fault.sticks.len()
            ),
            _ => return None,
        })
    }

    /// It returns anything that the user should know of the edit.
    pub(crate) fn edit_picks(
        &mut self,
        action: Action,
        frame: Rect,
    ) -> Result<Option<&'static str>> {
        let Some(layer) = self.layer_in_hand() else { return Ok(None) };
        let Some(mut picking) = self.picking.take() else { return Ok(None) };
        let (before, mut remark) = (Arc::clone(&self.layers[layer].picked), Ok(None));
        let mut after = Arc::clone(&before);
        match action {
            Action::NextSnap => {
                let all: Vec<Snap> = Event::NAMED
                    .map(|(_, event)| Snap::To(event))
                    .into_iter()
                    .chain([Snap::Off])
                    .collect();
                picking.snap = all[all
                    .iter()
                    .position(|snap| *snap == picking.snap)
                    .map_or(0, |index| (index + 1) % all.len())];
            }
            Action::BreakPicks => picking.last = None,
            Action::Undo => (after, picking.last) = (picking.earlier.pop().unwrap_or(after), None),
            _ if self.scene.is_map() => {
                remark = Err(Error::new("picks are made on a section, not a map"))
            }
            Action::AddPick => {
                remark = self.add_pick(&mut picking, &mut Arc::make_mut(&mut after).picks, frame)
            }
            _ => {
                self.remove_picks(
                    &mut Arc::make_mut(&mut after).picks,
                    action == Action::ClearPicks,
                    frame,
                );
                picking.last = None;
            }
        }
        if remark.is_ok() && *after != *before {
            picking.earlier.extend((action != Action::Undo).then_some(before));
            picking.earlier.drain(..picking.earlier.len().saturating_sub(MOST_UNDONE));
            (self.layers[layer].picked, picking.is_edited) = (after, true);
        }
        self.picking = Some(picking);
        remark
    }

    fn add_pick(
        &mut self,
        picking: &mut Picking,
        picks: &mut Picks,
        frame: Rect,
    ) -> Result<Option<&'static str>> {
        let (scene, samples) = (self.scene.clone(), self.scene.steps(Direction::Sample));
        let (across, mut sample) = (scene.at(scene.axes()[0]), scene.at(Direction::Sample) as f64);
        let bin =
            scene.bin_across(across).ok_or_else(|| Error::new("the cursor is off the survey"))?;
        let last = picking
            .last
            .as_ref()
            .filter(|(other, ..)| is_same_section(other, &scene))
            .map(|&(_, across, sample)| (across, sample));
        let (level, mut remark) = (|sample: f64| samples.first + sample * samples.step, None);
        match picks {
            Picks::Fault(fault) => match fault.sticks.last_mut().filter(|_| last.is_some()) {
                Some(stick) => stick.push((bin, level(sample))),
                None => fault.sticks.push(vec![(bin, level(sample))]),
            },
            Picks::Horizon(horizon) => {
                if picking.snap != Snap::Off {
                    sample = self.snapped(
                        &mut picking.snap,
                        across,
                        sample,
                        self.cell(frame)[1].max(SNAP_SAMPLES) as f64,
                    )?;
                }
                let (from, start) = last
                    .filter(|(from, _)| *from != across && !matches!(scene.cut(), Cut::Gather))
                    .unwrap_or((across, sample));
                let between: Vec<usize> = if from < across {
                    (from + 1..=across).collect()
                } else {
                    (across..from).rev().collect()
                };
                let followed = self
                    .followed(picking.snap, &between, start)
                    .filter(|path| path.last().is_none_or(|end| (end - sample).abs() < 0.5));
                remark = (followed.is_none() && picking.snap != Snap::Off)
                    .then_some("No one event joins the two picks, so a straight line does");
                let straight = || {
                    (1..=between.len())
                        .map(|step| start + (sample - start) * step as f64 / between.len() as f64)
                        .collect()
                };
                let filled = between.iter().zip(followed.unwrap_or_else(straight));
                horizon.picks.extend(filled.filter_map(|(&across, sample)| {
                    Some((scene.bin_across(across)?, level(sample)))
                }));
                horizon.picks.insert(bin, level(sample));
            }
            _ => {}
        }
        self.scene.move_to(Direction::Sample, sample.round() as usize);
        picking.last = Some((scene, across, sample));
        Ok(remark)
    }

    /// The samples in view of the main volume's trace at an index across, and the index of the first.
    fn trace_in_view(&self, across: usize) -> Option<(Vec<f32>, f64)> {
        let section = self.current().filter(|section| section.scene.blend.is_none())?;
        Some((section.trace(across)?, self.scene.window(Direction::Sample).start as f64))
    }

    fn snapped(&self, snap: &mut Snap, across: usize, sample: f64, reach: f64) -> Result<f64> {
        let unread = || {
            Error::new("this trace is not on screen to snap to")
                .remedy("zoom in, turn the blend off, or wait for it")
        };
        let (trace, first) = self.trace_in_view(across).ok_or_else(unread)?;
        let event = match *snap {
            Snap::To(event) => event,
            _ if trace[(sample - first) as usize] < 0.0 => Event::Trough,
            _ => Event::Peak,
        };
        let found = event.nearest(&trace, sample - first, reach);
        let found = found.ok_or_else(|| {
            Error::new(format!("there is no {} near the cursor", event.name()))
                .remedy("move it, or change what picks snap to")
        })?;
        *snap = Snap::To(event);
        Ok(found + first)
    }

    /// The event's fractional sample in each of these traces in turn, if it goes on through them all.
    fn followed(&self, snap: Snap, traces: &[usize], mut sample: f64) -> Option<Vec<f64>> {
        let Snap::To(event) = snap else { return None };
        let next = |&across: &usize| {
            let (trace, first) = self.trace_in_view(across)?;
            sample = event.nearest(&trace, sample - first, FOLLOWED_SAMPLES)? + first;
            Some(sample)
        };
        traces.iter().map(next).collect()
    }

    /// All that are in view; or else a horizon's under the cursor, or a fault's nearest to it.
    fn remove_picks(&self, picks: &mut Picks, all: bool, frame: Rect) {
        let (scene, cell) = (&self.scene, self.cell(frame).map(|nodes| nodes as f64));
        let (direction, samples) = (scene.axes()[0], scene.steps(Direction::Sample));
        let in_view: Vec<(Bin, f64)> = scene
            .window(direction)
            .filter_map(|trace| {
                Some((
                    scene.bin_across(trace)?,
                    (trace as f64 - scene.at(direction) as f64) / cell[0],
                ))
            })
            .collect();
        match picks {
            Picks::Horizon(horizon) => in_view
                .iter()
                .filter(|(_, cells)| all || cells.abs() <= 0.5)
                .for_each(|(bin, _)| _ = horizon.picks.remove(bin)),
            Picks::Fault(fault) => {
                let away =
                    |(bin, z): &(Bin, f64)| {
                        let (_, across) = in_view.iter().find(|(other, _)| other == bin)?;
                        Some(across.hypot(
                            (samples.place(*z) - scene.at(Direction::Sample) as f64) / cell[1],
                        ))
                    };
                let nearest = fault.sticks.iter().flatten().filter_map(away).reduce(f64::min);
                fault.sticks.iter_mut().for_each(|stick| {
                    stick.retain(|point| {
                        away(point).is_none_or(|cells| !all && Some(cells) != nearest)
                    })
                });
                fault.sticks.retain(|stick| !stick.is_empty());
            }
            _ => {}
        }
    }
}

/// Whatever part of it is in view.
fn is_same_section(first: &Scene, second: &Scene) -> bool {
    let ends = |scene: &Scene| {
        [0, scene.steps(scene.axes()[0]).count - 1].map(|trace| scene.bin_across(trace))
    };
    first.axes() == second.axes() && ends(first) == ends(second)
}
