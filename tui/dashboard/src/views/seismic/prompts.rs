//! The prompts that set what is in view of a volume.

use std::sync::Arc;

use sondeo_engine::seismic::{Cut, Direction, Traverse};
use sondeo_model::plot::Scale;
use sondeo_model::{Quantity, Result, WellId};

use super::SeismicView;
use super::viewer::Viewer;
use crate::context::Context;
use crate::overlays::Prompt;

/// In hertz.
const USUAL_BLEND: &str = "21,35,42";
/// Typed for a colour range, it goes back to the usual.
const NONE: &str = "none";

fn ask(prompt: Prompt, cx: &mut Context, then: fn(&mut Viewer, &str, &Context) -> Result<()>) {
    cx.ask(prompt, move |view: &mut SeismicView, cx: &mut Context, answer: String| {
        then(view.viewer()?, &answer, cx)
    });
}

/// A typed time or depth, in the unit of the volume's samples.
fn level(text: &str, viewer: &Viewer) -> Result<f64> {
    text.trim().parse::<Quantity>()?.value_in(&viewer.volume.outline().unit)
}

pub(super) fn ask_for_colour_range(cx: &mut Context) {
    let prompt = Prompt::new("The ends of the colour bar, as A..B").offering(vec![NONE.to_owned()]);
    ask(prompt, cx, |viewer, ends, _| {
        viewer.scale = (ends != NONE).then(|| Scale::parse(ends, false)).transpose()?;
        Ok(())
    });
}

pub(super) fn ask_for_blend(cx: &mut Context) {
    let prompt = Prompt::new("Frequencies for red, green and blue; then a window if you like");
    ask(prompt.starting(USUAL_BLEND), cx, |viewer, answer, _| {
        let (items, mut scene) = (answer.splitn(4, ',').collect::<Vec<_>>(), viewer.scene.clone());
        scene.taper = items.get(3).map_or(Ok(scene.taper), |taper| level(taper, viewer))?;
        scene.set_blend(&items[..items.len().min(3)].join(","))?;
        (viewer.scene, viewer.scale) = (scene, None);
        Ok(())
    });
}

pub(super) fn ask_for_bin(cx: &mut Context) {
    ask(
        Prompt::new("Go to INLINE:CROSSLINE, and then :TIME if you like"),
        cx,
        |viewer, answer, _| {
            let survey = &viewer.volume.outline().survey;
            let is_line = survey.lines().iter().any(|lines| lines.count == 1);
            let has_level = answer.split(':').count() > if is_line { 1 } else { 2 };
            let (bin, typed_level) =
                answer.rsplit_once(':').filter(|_| has_level).unwrap_or((answer, ""));
            let bin = if bin.is_empty() { viewer.scene.bin() } else { survey.bin_called(bin)? };
            if has_level {
                viewer.scene.go_to(Direction::Sample, level(typed_level, viewer)?)?;
            }
            viewer.go_to_bin(bin)
        },
    );
}

/// Suggests the marked wells.
pub(super) fn ask_for_stops(cx: &mut Context) {
    let marked = cx.library.marked().into_iter().map(|index| &cx.library.entries[index]);
    let marked: Vec<_> =
        marked.filter_map(|entry| Some(entry.summary.as_ref()?.id.name())).collect();
    let prompt =
        Prompt::new("Through wells or bins, as in A-1,120:250,B-2").starting(marked.join(","));
    ask(
        prompt.offering(cx.library.sites().into_iter().map(|site| site.name).collect()),
        cx,
        go_through,
    );
}

/// Cuts an arbitrary line through wells and bins, or goes to the one well that is named.
fn go_through(viewer: &mut Viewer, answer: &str, cx: &Context) -> Result<()> {
    let (outline, survey) = (viewer.volume.outline(), &viewer.volume.outline().survey);
    let sites: Vec<_> = cx.library.sites().iter().map(|site| site.on(outline)).collect();
    // Any of a well's names will do, such as its UWI.
    let site_of = |stop: &str| {
        let listed = sites.iter().find(|site| WellId::named(&site.name).answers_to(stop));
        listed.or_else(|| cx.library.entries.iter().find(|entry| entry.answers_to(stop))?.site())
    };
    let stops: Vec<&str> = answer.split(',').map(str::trim).collect();
    if let [only] = stops[..]
        && let Some(site) = site_of(only)
    {
        let bin =
            survey.nearest(site.on(outline).numbers_in(survey)?).unwrap_or(viewer.scene.bin());
        return viewer.go_to_bin(bin);
    }
    let name = |stop: &&str| site_of(stop).map_or((*stop).to_owned(), |site| site.name.clone());
    let traverse = Traverse::through(&stops.iter().map(name).collect::<Vec<_>>(), survey, &sites)?;
    viewer.scene.set_cut(Cut::Traverse(Arc::new(traverse)))
}
