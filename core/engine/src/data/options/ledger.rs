//! Which of the typed flags a command has used. Each counts as unused until the code that acts on it says otherwise.

use std::collections::BTreeSet;
use std::sync::Mutex;

use super::{FlagGroup, HostFlag};
use crate::data::mutex::lock;

/// One value of a flag, or one pair of a flag that takes a list of them.
#[derive(Debug)]
struct Entry {
    flag: String,
    /// What tells it from the flag's other values, where each can go unused by itself.
    item: String,
    /// How a message shows it.
    shown: String,
}

#[derive(Debug, Default)]
pub(crate) struct Ledger {
    typed: Mutex<Vec<Entry>>,
    used: Mutex<BTreeSet<(String, String)>>,
}

impl Ledger {
    /// Notes a flag that is used whole or not at all.
    pub(crate) fn enter(&self, flag: &str) {
        self.enter_item(flag, "", "");
    }

    pub(super) fn enter_item(&self, flag: &str, item: &str, value: &str) {
        let shown = format!("--{flag} {value}").trim_end().to_owned();
        let mut typed = lock(&self.typed);
        if typed.iter().all(|entry| entry.shown != shown) {
            typed.push(Entry { flag: flag.to_owned(), item: item.to_lowercase(), shown });
        }
    }

    /// Notes that these flags, if they were typed, have had their say.
    pub(crate) fn mark(&self, flags: &[&str]) {
        flags.iter().for_each(|flag| self.mark_item(flag, ""));
    }

    pub(crate) fn mark_item(&self, flag: &str, item: &str) {
        lock(&self.used).insert((flag.to_owned(), item.to_lowercase()));
    }

    pub(crate) fn mark_group(&self, group: FlagGroup) {
        let flags = HostFlag::all().iter().filter(|flag| flag.group == group);
        flags.for_each(|flag| self.mark(&[flag.name]));
    }

    /// A warning for each flag that was never used. `is_declared` tells an operation's own flags from the engine's.
    pub(crate) fn warnings(&self, is_declared: impl Fn(&str) -> bool) -> Vec<String> {
        let (typed, used) = (lock(&self.typed), lock(&self.used));
        let is_used = |Entry { flag, item, .. }: &&Entry| {
            [item.as_str(), ""].iter().any(|item| used.contains(&(flag.clone(), (*item).into())))
        };
        let warning = |Entry { flag, item, shown }: &Entry| {
            let reason = match is_declared(flag) {
                true => "with these inputs and settings, the operation does not use it".to_owned(),
                false => reason(flag, item),
            };
            format!("{shown} has no effect: {reason}")
        };
        typed.iter().filter(|entry| !is_used(entry)).map(warning).collect()
    }
}

fn reason(flag: &str, item: &str) -> String {
    let is_seismic = |known: &HostFlag| known.name == flag && known.group == FlagGroup::Seismic;
    match flag {
        "curve" => return format!("no {item} curve is used here"),
        "unit" => "no file that was read has a curve or column of that name",
        "well" => "no file that was read holds that well",
        "tops" | "interpreter" => "no zones are used here",
        "horizon-name" => "no table of horizons that it could be for was read",
        "deviation" | "datum" => "no vertical depth is used here",
        "heads" => "no position or elevation of a well is used here",
        "checkshots" => "no well takes its times from them",
        "columns" if item != "*" => "that file was not read as a table",
        "columns" | "decimal" => "no text table was read",
        "null" => "no table or log was read",
        "as" => "no table was read as that kind",
        "table" => "no LAS file was read",
        "logical-file" | "frame" | "channels" => "no DLIS file was read",
        "missing" => "no seismic is written",
        "time" | "depth" => "nothing here is limited to an interval",
        "zone" | "by-zone" => "no well's rows are used here",
        _ if HostFlag::all().iter().any(is_seismic) => "no seismic file was read",
        _ => "nothing here uses it",
    }
    .to_owned()
}
