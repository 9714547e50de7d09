//! How a frame's channels become curves.

use sondeo_model::Result;

use super::MAX_CURVES;
use super::budget::{Budget, ITEM_BYTES};
use super::codes::Code;
use super::names::make_distinct;
use super::notes::{Notes, listed};
use super::selection::Choice;

/// Wider arrays are waveforms and images, which would bury the logs.
const MAX_UNASKED_ELEMENTS: usize = 32;
pub(super) const FRAME_NUMBER: &str = "FRAMENO";

/// One channel's share of a row.
pub(super) struct Field {
    pub(super) code: Code,
    pub(super) elements: usize,
    /// How many columns it fills; none where it is passed over.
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

pub(super) fn lay_out(choice: &Choice, budget: &mut Budget, notes: &mut Notes) -> Result<Layout> {
    let Choice { file, frame, .. } = choice;
    let fault = |predicate: String| choice.fault(frame.offset, predicate);
    if frame.is_ambiguous {
        return Err(fault("is defined twice, with different channels".into()));
    }
    let mut layout = Layout::default();
    let mut too_wide = Vec::new();
    for (place, (&identity, name)) in frame.channels.iter().zip(&choice.channel_names).enumerate() {
        let bad = |what| fault(format!("has a channel, {}, {what}", identity.in_full()));
        let channel = file.channels.get(identity).ok_or_else(|| bad("that is not described"))?;
        if channel.is_ambiguous {
            return Err(bad("that is defined twice, in different ways"));
        }
        let code = channel.code.ok_or_else(|| bad("with no valid representation code"))?;
        let elements = channel.elements.ok_or_else(|| bad("with impossible dimensions"))?;
        let is_index = place == 0 && frame.has_index && elements == 1;
        layout.has_index |= is_index;
        let is_asked_for = is_index || choice.asks_for(name);
        let is_kept =
            is_asked_for || (choice.wanted.is_empty() && elements <= MAX_UNASKED_ELEMENTS);
        too_wide.extend((!is_kept && choice.wanted.is_empty()).then_some(name));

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
        if *name != identity.name() {
            let told = format!("in {}, {} is called {name}", choice.title(), identity.in_full());
            notes.add("channels were renamed", told);
        }
        for element in 1..=elements {
            let (stem, description) = match elements {
                1 => (name.clone(), description.to_owned()),
                _ => (
                    format!("{name}_{element}"),
                    format!("{description} ({element} of {elements})"),
                ),
            };
            layout.headings.extend(code.parts().iter().map(|ending| Heading {
                name: format!("{stem}{ending}"),
                unit: channel.unit.clone(),
                description: description.trim_start().to_owned(),
                is_text: code.is_text(),
                is_whole_channel: elements == 1 && ending.is_empty(),
            }));
        }
    }
    if layout.fields.is_empty() {
        return Err(fault("has no channels".into()));
    }
    if !too_wide.is_empty() {
        let told = format!(
            "in {}, arrays of more than {MAX_UNASKED_ELEMENTS} values were left out: {}; --channels reads them",
            choice.title(),
            listed(too_wide)
        );
        notes.add("frames have arrays that were left out", told);
    }
    if frame.has_index && !layout.has_index {
        let told =
            format!("the index of {} is not one value; {FRAME_NUMBER} serves", choice.title());
        notes.add("frames have no usable index", told);
    }
    settle_names(&mut layout);
    Ok(layout)
}

/// A name that the file gave wins over one made for an element or a part.
fn settle_names(layout: &mut Layout) {
    let mut index_name = (!layout.has_index).then(|| FRAME_NUMBER.to_owned());
    let mut headings: Vec<&mut Heading> = layout.headings.iter_mut().collect();
    headings.sort_by_key(|heading| !heading.is_whole_channel);
    make_distinct(index_name.iter_mut().chain(headings.into_iter().map(|h| &mut h.name)));
}
