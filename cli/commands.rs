//! One module for each command.

pub(crate) mod convert;
pub(crate) mod dashboard;
pub(crate) mod demo;
pub(crate) mod flow;
pub(crate) mod info;
pub(crate) mod manual;
pub(crate) mod merge;
pub(crate) mod plot;
pub(crate) mod plugin;
pub(crate) mod plugins;
pub(crate) mod reference;
pub(crate) mod run;

use std::num::NonZero;

#[derive(clap::Args, Default)]
struct Threads {
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZero<u16>>,
}

impl Threads {
    fn count(&self) -> usize {
        let all = || std::thread::available_parallelism().ok();
        self.threads.map(NonZero::from).or_else(all).map_or(1, NonZero::get)
    }
}
