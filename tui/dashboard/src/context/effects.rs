//! What a view asks of the shell, and through it of the other views.

use std::path::PathBuf;

use sondeo_engine::Outcome;

use super::Context;
use crate::overlays::Picker;

pub(crate) enum Effect {
    /// Open a prompt or a list of choices.
    Ask(Picker),
    /// Open the form of the operation of this full name, with these fields filled in.
    OpenForm(String, Vec<(String, String)>),
    /// Turn to whichever view shows this.
    Show(Subject),
    /// Tell every view, shown or not.
    Announce(News),
}

/// Something to look at.
pub(crate) enum Subject {
    /// The current well's logs.
    Well,
    /// A curve of the current well, by index, to add to its logs or take from them.
    Curve(usize),
    Volume(PathBuf),
    /// The seismic section through an easting and a northing.
    SectionAt([f64; 2]),
    /// A grid, points, faults or polygons.
    MapFile(PathBuf),
    /// A table's rows, or a volume's headers.
    Contents(PathBuf),
    /// A step's result, by its index among the steps.
    Step(usize),
    /// The result of the job that ended last.
    NewestResult,
}

/// A change that views may have to follow.
pub(crate) enum News {
    WellChosen,
    HistoryRead,
    /// A change was undone or redone.
    Undone,
    /// A job added a step to the history.
    StepRecorded {
        /// What its first run gave.
        outcome: Box<Outcome>,
        /// Of a rerun: what the step that it ran again had given.
        replaced: Option<Box<Outcome>>,
    },
}

impl Context {
    pub(crate) fn show(&mut self, subject: Subject) {
        self.effects.push_back(Effect::Show(subject));
    }

    pub(crate) fn open_form(&mut self, operation: String, fields: Vec<(String, String)>) {
        self.effects.push_back(Effect::OpenForm(operation, fields));
    }

    pub(crate) fn announce(&mut self, news: News) {
        self.effects.push_back(Effect::Announce(news));
        self.invalidate();
    }
}
