//! Maps a frame's channels to curves.

use sondeo_model::Result;

use super::MAX_CURVES;
use super::budget::{Budget, ITEM_BYTES};
use super::codes::Code;
use super::names::make_distinct;
use super::notes::{Notes, listed};
use super::selection::SelectedFrame;

/// Wider arrays are waveforms and images, which would bury the logs.
const MAX_DEFAULT_ELEMENTS: usize = 32;
pub(super) const FRAME_NUMBER: &str = "FRAMENO";

/// The values of one channel within a row.
pub(super) struct Field {
    pub(super) code: Code,
    pub(super) elements: usize,
    /// The number of curves that the channel fills, or 0 if it is skipped.
    pub(super) columns: usize,
}

pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
    pub(super) description: String,
    pub(super) is_text: bool,
    is_whole_channel: bool,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    pub(super) headings: Vec<Heading>,
    /// Whether the first heading is the index; otherwise frame numbers serve as one.
    pub(super) has_index: bool,
}

/// Lays out a row. Fails if a channel is undefined or ambiguous, or there are too many curves.
pub(super) fn lay_out(
    selected: &SelectedFrame,
    budget: &mut Budget,
    notes: &mut Notes,
) -> Result<Layout> {
    let SelectedFrame { file, frame, .. } = selected;
    let fault = |predicate: String| selected.fault(frame.offset, predicate);
    if frame.is_ambiguous {
        return Err(fault("is defined twice, with different channels".into()));
    }
    let mut layout = Layout::default();
    let mut too_wide = Vec::new();
    for (channel_index, (&obname, name)) in
        frame.channels.iter().zip(&selected.channel_names).enumerate()
    {
        let channel_fault = |what| fault(format!("has a channel, {}, {what}", obname.qualified()));
        let channel =
            file.channels.get(obname).ok_or_else(|| channel_fault("that is not described"))?;
        if channel.is_ambiguous {
            return Err(channel_fault("that is defined twice, in different ways"));
        }
        let code =
            channel.code.ok_or_else(|| channel_fault("with no valid representation code"))?;
        let elements =
            channel.elements.ok_or_else(|| channel_fault("with impossible dimensions"))?;
        let is_index = channel_index == 0 && frame.has_index && elements == 1;
        layout.has_index |= is_index;
        let is_asked_for = is_index || selected.asks_for(name);
        let is_kept =
            is_asked_for || (selected.wanted.is_empty() && elements <= MAX_DEFAULT_ELEMENTS);
        too_wide.extend((!is_kept && selected.wanted.is_empty()).then_some(name));

        let columns = if is_kept { elements.saturating_mul(code.parts().len()) } else { 0 };
        if columns > MAX_CURVES - layout.headings.len() {
            return Err(fault(format!("has more curves than the limit of {MAX_CURVES}"))
                .remedy("choose fewer with --channels"));
        }
        if elements > 0 {
            layout.fields.push(Field { code, elements, columns });
        }
        if columns == 0 {
            continue;
        }
        let description = file.description(&channel.long_name);
        let heading_bytes = ITEM_BYTES + name.len() + channel.unit.len() + description.len();
        budget.spend(columns * heading_bytes, frame.offset)?;
        if *name != obname.name() {
            let warning =
                format!("in {}, {} is called {name}", selected.title(), obname.qualified());
            notes.add("channels were renamed", warning);
        }
        for element in 1..=elements {
            let (stem, description) = match elements {
                1 => (name.clone(), description.to_owned()),
                _ => (
                    format!("{name}_{element}"),
                    format!("{description} ({element} of {elements})"),
                ),
            };
            layout.headings.extend(code.parts().iter().map(|suffix| Heading {
                name: format!("{stem}{suffix}"),
                unit: channel.unit.clone(),
                description: description.trim_start().to_owned(),
                is_text: code.is_text(),
                is_whole_channel: elements == 1 && suffix.is_empty(),
            }));
        }
    }
    if layout.fields.is_empty() {
        return Err(fault("has no channels".into()));
    }
    if !too_wide.is_empty() {
        let warning = format!(
            "in {}, arrays of more than {MAX_DEFAULT_ELEMENTS} values were left out: {}; --channels reads them",
            selected.title(),
            listed(too_wide)
        );
        notes.add("frames have arrays that were left out", warning);
    }
    if frame.has_index && !layout.has_index {
        let warning =
            format!("the index of {} is not one value; {FRAME_NUMBER} serves", selected.title());
        notes.add("frames have no usable index", warning);
    }
    make_names_distinct(&mut layout);
    Ok(layout)
}

/// Makes curve names unique. A channel's name wins over one made for an array element or a part.
fn make_names_distinct(layout: &mut Layout) {
    let mut index_name = (!layout.has_index).then(|| FRAME_NUMBER.to_owned());
    let mut headings: Vec<&mut Heading> = layout.headings.iter_mut().collect();
    headings.sort_by_key(|heading| !heading.is_whole_channel);
    make_distinct(index_name.iter_mut().chain(headings.into_iter().map(|h| &mut h.name)));
}
