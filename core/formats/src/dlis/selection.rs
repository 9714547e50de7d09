//! Selects the frames and channels that the options ask for.

use sondeo_model::{Error, Result};

use super::budget::{Budget, ITEM_BYTES};
use super::logical_file::{FrameType, LogicalFile};
use super::names::make_distinct;
use super::notes::listed;
use super::{Options, fault_at};

pub(super) struct SelectedFrame<'f, 'a> {
    pub(super) file: &'f LogicalFile<'a>,
    pub(super) frame: &'f FrameType<'a>,
    pub(super) name: String,
    /// The names of all the frame's channels, so that a name does not depend on the frame.
    pub(super) channel_names: Vec<String>,
    /// The channels asked for, or empty for all.
    pub(super) wanted: &'f [String],
}

impl SelectedFrame<'_, '_> {
    pub(super) fn title(&self) -> String {
        format!("frame {} of logical file {}", self.name, self.file.number)
    }

    pub(super) fn fault(&self, offset: usize, predicate: impl AsRef<str>) -> Error {
        fault_at(offset, format!("{} {}", self.title(), predicate.as_ref()))
    }

    pub(super) fn asks_for(&self, channel: &str) -> bool {
        self.wanted.iter().any(|wanted| same_name(wanted, channel))
    }
}

/// Selects frames. Fails if there are none, or an option names an unknown frame or channel.
pub(super) fn select<'f, 'a>(
    files: &'f [LogicalFile<'a>],
    options: &'f Options,
    budget: &mut Budget,
) -> Result<Vec<SelectedFrame<'f, 'a>>> {
    let (mut selected, mut other_frames) = (Vec::new(), Vec::new());
    for file in files {
        let mut names: Vec<String> = file.frames.all.iter().map(|f| f.obname.name()).collect();
        make_distinct(&mut names);
        for (frame, name) in file.frames.all.iter().zip(names) {
            if options.frame.as_ref().is_some_and(|wanted| !same_name(wanted, &name)) {
                other_frames.push(name);
                continue;
            }
            let mut channel_names: Vec<String> = frame.channels.iter().map(|c| c.name()).collect();
            budget.spend(channel_names.iter().map(|n| ITEM_BYTES + n.len()).sum(), frame.offset)?;
            make_distinct(&mut channel_names);
            selected.push(SelectedFrame {
                file,
                frame,
                name,
                channel_names,
                wanted: &options.channels,
            });
        }
    }
    let scope = options.logical_file.map(|n| format!(" in logical file {n}")).unwrap_or_default();
    if selected.is_empty() {
        return Err(match &options.frame {
            Some(wanted) if !other_frames.is_empty() => {
                Error::new(format!("there is no frame {wanted}{scope}"))
                    .remedy(format!("--frame with one of {}", listed(&other_frames)))
            }
            _ => Error::new(format!("there are no frames of log data{scope}")),
        });
    }
    let all_channels = || selected.iter().flat_map(|frame| &frame.channel_names);
    let is_unknown = |wanted: &&String| !all_channels().any(|name| same_name(wanted, name));
    if let Some(unknown) = options.channels.iter().find(is_unknown) {
        let frame = options.frame.as_ref().map(|f| format!(" in frame {f}")).unwrap_or_default();
        return Err(Error::new(format!("there is no channel {unknown}{frame}{scope}"))
            .remedy(format!("--channels with any of {}", listed(all_channels()))));
    }
    selected.retain(|frame| {
        frame.wanted.is_empty() || frame.channel_names.iter().any(|name| frame.asks_for(name))
    });
    Ok(selected)
}

fn same_name(first: &str, second: &str) -> bool {
    first.chars().flat_map(char::to_uppercase).eq(second.chars().flat_map(char::to_uppercase))
}
