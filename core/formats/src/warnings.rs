//! Warnings, kept few however damaged the file is.

const SHOWN_OF_A_KIND: usize = 3;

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

    /// Adds one of many alike. `kind` completes "and 5 more …".
    pub(crate) fn add_one_of(&mut self, kind: &'static str, sentence: impl FnOnce() -> String) {
        let place = self.counts.iter().position(|&(known, _)| known == kind).unwrap_or_else(|| {
            self.counts.push((kind, 0));
            self.counts.len() - 1
        });
        self.counts[place].1 += 1;
        if self.counts[place].1 <= SHOWN_OF_A_KIND {
            self.add(sentence());
        }
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        for (kind, count) in self.counts.into_iter().filter(|&(_, n)| n > SHOWN_OF_A_KIND) {
            self.sentences.push(format!("and {} more {kind}", count - SHOWN_OF_A_KIND));
        }
        self.sentences
    }
}

/// The start of a file's text, in quotes.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
