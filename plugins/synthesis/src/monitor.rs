//! Progress over many fits at once, and the loss of one of them at a time.

use std::sync::{Mutex, MutexGuard, PoisonError};

use sondeo_sdk::Job;
use sondeo_sdk::model::{Error, Result};

use crate::learners::Loss;

pub(crate) struct Monitor<'a> {
    job: &'a Job<'a>,
    fits: usize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    done: usize,
    stage: String,
    /// Whether some fit is showing its loss. Only one may, or the plotted curve would mix them.
    is_shown: bool,
}

/// The fits to one set of rows.
pub(crate) struct Task<'a> {
    monitor: &'a Monitor<'a>,
    name: String,
    /// The losses of each method's first network or kernel.
    histories: Mutex<Vec<(&'static str, Vec<Loss>)>>,
}

/// Records the loss of one network or kernel while it trains.
pub(crate) struct LossRecorder<'a> {
    task: &'a Task<'a>,
    method: &'static str,
    member: usize,
    is_shown: bool,
    losses: Vec<Loss>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does the work on as many threads as the job may use.
pub(crate) fn threaded<T: Send>(job: &Job, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    on_pool(job.threads(), work)
}

pub(crate) fn on_pool<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.max(1)).build();
    pool.map_err(|error| {
        Error::new(format!("no thread would start: {error}")).remedy("lower --threads")
    })?
    .install(work)
}

impl<'a> Monitor<'a> {
    /// `fits` counts each method on each set of rows.
    pub(crate) fn new(job: &'a Job, fits: usize) -> Self {
        Self { job, fits, state: Mutex::default() }
    }

    pub(crate) fn task(&'a self, name: &str) -> Task<'a> {
        Task { monitor: self, name: name.to_owned(), histories: Mutex::default() }
    }

    fn update(&self, change: impl FnOnce(&mut State)) -> Result<()> {
        let mut state = locked(&self.state);
        change(&mut state);
        self.job.progress((state.done as f64 / self.fits as f64).min(1.0), &state.stage)
    }
}

impl Task<'_> {
    pub(crate) fn recorder(&self, method: &'static str, member: usize) -> LossRecorder<'_> {
        let is_shown = !std::mem::replace(&mut locked(&self.monitor.state).is_shown, true);
        LossRecorder { task: self, method, member, is_shown, losses: Vec::new() }
    }

    pub(crate) fn finish(&self, method: &str) -> Result<()> {
        self.monitor.update(|state| {
            state.done += 1;
            if !state.is_shown {
                state.stage = format!("{method} {}", self.name);
            }
        })
    }

    pub(crate) fn histories(&self) -> Vec<(&'static str, Vec<Loss>)> {
        let mut histories = locked(&self.histories).clone();
        histories.sort_by_key(|(method, _)| *method);
        histories
    }

    /// A task for the models of one zone.
    pub(crate) fn within(&self, zone: &str) -> Self {
        self.monitor.task(&format!("{} in {zone}", self.name))
    }
}

impl LossRecorder<'_> {
    pub(crate) fn record(&mut self, loss: Loss) -> Result<()> {
        self.losses.push(loss);
        let Self { task, method, member, is_shown, .. } = self;
        task.monitor.update(|state| {
            if *is_shown {
                let loss = if loss.training.is_nan() { loss.held_back } else { loss.training };
                state.stage = format!("{method} {} {}: loss={loss:.5}", *member + 1, task.name);
            }
        })
    }
}

impl Drop for LossRecorder<'_> {
    fn drop(&mut self) {
        if self.is_shown {
            locked(&self.task.monitor.state).is_shown = false;
        }
        if self.member == 0 {
            locked(&self.task.histories).push((self.method, std::mem::take(&mut self.losses)));
        }
    }
}
