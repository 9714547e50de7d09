//! `${name}` in a flow's steps.

use sondeo_model::{Error, Result};

use super::syntax::{Lists, Step};

pub(super) struct Variables {
    /// Earlier ones win.
    values: Lists,
    used: Vec<String>,
}

impl Variables {
    pub(super) fn new(set: &[(String, String)], defaults: Lists) -> Self {
        Self {
            values: set
                .iter()
                .rev()
                .map(|(name, value)| (name.clone(), vec![value.clone()]))
                .chain(defaults)
                .collect(),
            used: Vec::new(),
        }
    }

    pub(super) fn is_used(&self, name: &str) -> bool {
        self.used.iter().any(|known| known == name)
    }

    /// A value is put in as it is, and not searched in turn.
    fn fill(&mut self, text: &mut String) -> Result<()> {
        let (mut filled, mut rest) = (String::new(), text.as_str());
        while let Some((before, after)) = rest.split_once("${") {
            filled += before;
            if before.ends_with('$') {
                (filled, rest) = (filled + "{", after);
                continue;
            }
            let (name, after) = after.split_once('}').ok_or_else(|| {
                Error::usage(format!("`{text}` lacks a }}")).remedy("write $${ for a plain ${")
            })?;
            let unknown = || {
                Error::usage(format!("the variable `{name}` has no value"))
                    .remedy(format!("give --set {name}=VALUE, or a default under [variables]"))
            };
            filled += &self
                .values
                .iter()
                .find(|(known, _)| known == name)
                .ok_or_else(unknown)?
                .1
                .join(",");
            self.used.push(name.to_owned());
            rest = after;
        }
        *text = filled + rest;
        Ok(())
    }

    pub(super) fn fill_in(&mut self, step: &mut Step) -> Result<()> {
        let flags = step.flags.iter_mut().flat_map(|(_, values)| values);
        step.inputs
            .iter_mut()
            .chain(&mut step.skip)
            .chain(&mut step.output)
            .chain(&mut step.plot_data)
            .chain(flags)
            .try_for_each(|text| self.fill(text))
    }
}
