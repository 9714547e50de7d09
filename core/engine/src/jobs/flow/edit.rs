//! Adding and removing a flow's steps, while all else in its text stays as the user left it.

use sondeo_model::{Error, Result};

use super::syntax::{self, Step, VERSION, Written};

/// A flow that is known to parse.
pub(crate) struct FlowText {
    text: String,
    steps: Vec<Written>,
}

impl FlowText {
    /// Without text, a flow of no steps.
    pub(crate) fn new(text: Option<String>) -> Result<Self> {
        let text = text.unwrap_or_else(|| format!("version = {VERSION}\n"));
        Ok(Self { steps: syntax::parse(&text)?, text })
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn steps(&self) -> impl ExactSizeIterator<Item = &Step> {
        self.steps.iter().map(|written| &written.step)
    }

    pub(crate) fn index_of(&self, id: u32) -> Option<usize> {
        self.steps().position(|step| step.id == Some(id))
    }

    /// Adds a step before the one at this place and its comments, or at the end.
    pub(crate) fn insert(&mut self, index: usize, step: &Step) -> Result<()> {
        let offset = match self.steps.get(index) {
            None => self.text.len(),
            Some(_) if index > 0 => self.steps[index - 1].extent.end,
            Some(first) => {
                let above = self.text[..first.extent.start].split_inclusive('\n').rev();
                let loose =
                    above.take_while(|line| line.trim().is_empty() || line.trim().starts_with('#'));
                first.extent.start - loose.map(str::len).sum::<usize>()
            }
        };
        let (before, after) = self.text.split_at(offset);
        let gap = if before.ends_with('\n') { "\n" } else { "\n\n" };
        self.replace(format!("{before}{gap}{}{after}", step.to_toml()), self.steps.len() + 1)
    }

    /// Takes out the step at this place, and leaves its comments.
    pub(crate) fn remove(&mut self, index: usize) -> Result<()> {
        let Written { extent, words, .. } = &self.steps[index];
        let (mut comments, mut offset) = (String::new(), extent.start);
        for line in self.text[extent.clone()].split_inclusive('\n') {
            let mut signs = line.match_indices('#').map(|(column, _)| column);
            let comment =
                signs.find(|column| words.iter().all(|word| !word.contains(&(offset + column))));
            comments.extend(comment.map(|column| &line[column..]));
            offset += line.len();
        }
        let before = &self.text[..extent.start];
        let closed_up =
            before.strip_suffix('\n').filter(|rest| rest.ends_with('\n') && comments.is_empty());
        let text = [closed_up.unwrap_or(before), &comments, &self.text[extent.end..]].concat();
        self.replace(text, self.steps.len() - 1)
    }

    fn replace(&mut self, text: String, steps: usize) -> Result<()> {
        let edited = Self::new(Some(text)).ok().filter(|edited| edited.steps.len() == steps);
        *self = edited.ok_or_else(|| {
            Error::new("steps cannot be added or removed as it is laid out")
                .remedy("start each step with [[step]]")
        })?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_survives_being_written_and_removed() {
        let awkward = [
            "a#b", "\"'\\", "1", "1.0", "-0.5", "1e3", "1_0", "007", "true", "NaN", "x\n# y\n",
            "é\u{7f}",
        ];
        for text in awkward.map(str::to_owned) {
            let step = Step {
                operation: "a.b".into(),
                inputs: vec![text.clone(); 40],
                only_wells: vec![(text.clone(), vec![text.clone(); 2])],
                flags: vec![("x".into(), vec![text.clone()])],
                ..Step::default()
            };
            let mut flow = FlowText::new(None).unwrap();
            flow.insert(0, &step).unwrap();
            assert_eq!(flow.steps().next(), Some(&step));
            flow.remove(0).unwrap();
            assert_eq!(flow.text(), "version = 1\n");
        }
    }

    #[test]
    fn a_removed_step_leaves_its_comments() {
        let text = "version = 1\n# a\n[[step]] # b\noperation = 'x#y'\n# c\n[step.flags]\nk = 1 # d\n# e\n";
        let mut flow = FlowText::new(Some(text.into())).unwrap();
        flow.remove(0).unwrap();
        assert_eq!(flow.text(), "version = 1\n# a\n# b\n# c\n# d\n# e\n");
    }
}
