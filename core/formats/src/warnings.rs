//! Collects a reader's warnings, and limits the repeats that a damaged file would cause.

const MAX_SHOWN_PER_KIND: usize = 3;

#[derive(Default)]
pub(crate) struct Warnings {
    sentences: Vec<String>,
    counts: Vec<(&'static str, usize)>,
}

impl Warnings {
    pub(crate) fn starting_with(sentences: Vec<String>) -> Self {
        Self { sentences, counts: Vec::new() }
    }

    pub(crate) fn add(&mut self, sentence: impl AsRef<str>) {
        self.sentences.push(sondeo_model::printable(sentence.as_ref()).into_owned());
    }

    /// Adds a warning that may recur. Repeats are counted in a last line, "and 5 more `kind`".
    pub(crate) fn add_one_of(&mut self, kind: &'static str, sentence: impl FnOnce() -> String) {
        let kind_index =
            self.counts.iter().position(|&(known, _)| known == kind).unwrap_or_else(|| {
                self.counts.push((kind, 0));
                self.counts.len() - 1
            });
        self.counts[kind_index].1 += 1;
        if self.counts[kind_index].1 <= MAX_SHOWN_PER_KIND {
            self.add(sentence());
        }
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        for (kind, count) in self.counts.into_iter().filter(|&(_, n)| n > MAX_SHOWN_PER_KIND) {
            self.sentences.push(format!("and {} more {kind}", count - MAX_SHOWN_PER_KIND));
        }
        self.sentences
    }
}

/// Returns the first 40 characters of the text in quotes, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
