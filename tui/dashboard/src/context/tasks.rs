//! Work that a view takes up again later: when the user has answered, or a thread has finished.

use std::any::{Any, TypeId};

use sondeo_model::{Error, Result};

use super::{Context, Effect};
use crate::events::Event;
use crate::overlays::{Choice, Item, Picker, Prompt};

type Work = dyn FnOnce(&mut dyn Any, &mut Context) -> Result<()> + Send;

/// What is left to do, addressed to a view by its type. One addressed to `()` needs no view.
pub(crate) struct Task {
    pub(crate) addressee: TypeId,
    work: Box<Work>,
}

/// What a view `V` does with an answer `T`.
pub(crate) trait Then<V, T>:
    FnOnce(&mut V, &mut Context, T) -> Result<()> + Send + 'static
{
}

impl<V, T, F: FnOnce(&mut V, &mut Context, T) -> Result<()> + Send + 'static> Then<V, T> for F {}

impl Task {
    fn new<V: Any, T: Send + 'static>(then: impl Then<V, T>, answer: T) -> Self {
        let work = move |view: &mut dyn Any, cx: &mut Context| {
            view.downcast_mut().map_or(Ok(()), |view| then(view, cx, answer))
        };
        Self { addressee: TypeId::of::<V>(), work: Box::new(work) }
    }

    /// Does nothing unless `view` is the addressee.
    pub(crate) fn run(self, view: &mut dyn Any, cx: &mut Context) -> Result<()> {
        (self.work)(view, cx)
    }
}

impl Context {
    /// Does `work` on a thread of its own, and `then` back here.
    pub(crate) fn in_background<V: Any, T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl Then<V, T>,
    ) {
        let events = self.events.clone();
        std::thread::spawn(move || events.send(Event::Worked(Task::new(then, work()))).ok());
    }

    /// Asks for text.
    pub(crate) fn ask<V: Any>(&mut self, prompt: Prompt, then: impl Then<V, String> + Clone) {
        let answer = move |text| Choice::Task(Task::new(then.clone(), text));
        self.effects.push_back(Effect::Ask(Picker::prompt(prompt, answer)));
    }

    /// Asks for one of some values, each under a label.
    pub(crate) fn choose<V: Any, T: Send + 'static>(
        &mut self,
        title: &'static str,
        choices: impl IntoIterator<Item = (String, T)>,
        then: impl Then<V, T> + Clone,
    ) {
        let item = |(label, value): (String, T)| {
            Item::new(&label, "", Choice::Task(Task::new(then.clone(), value)))
        };
        let items = choices.into_iter().map(item).collect();
        self.effects.push_back(Effect::Ask(Picker::new(title, items)));
    }

    /// Asks for the name of one of the current well's curves. Fails if no well is open.
    pub(crate) fn choose_curve<V: Any>(
        &mut self,
        title: &'static str,
        then: impl Then<V, String> + Clone,
    ) -> Result<()> {
        let open = self.library.current_open().ok_or_else(|| Error::new("no well is open"))?;
        let items = open.well.curves().iter().map(|curve| {
            let task = Task::new(then.clone(), curve.name.clone());
            let detail = format!("{}  {}", curve.unit, curve.description);
            Item::new(&curve.name, &detail, Choice::Task(task))
        });
        self.effects.push_back(Effect::Ask(Picker::new(title, items.collect())));
        Ok(())
    }
}
