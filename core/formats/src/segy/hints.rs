//! What the text header says about the trace headers.

mod tokens;

use self::tokens::{Label, Token};
use super::bytes::Slot;

/// No more statements of one field than this are tried.
const MOST_STATEMENTS: usize = 4;

/// A field of the trace header that the text can place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Inline,
    Crossline,
    Offset,
    X,
    Y,
}

/// The text's word that a field lies at some bytes. It may be stale, so the values must judge it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Statement {
    role: Role,
    pub(super) slot: Slot,
    /// Whether the words can mean nothing else. `TRACE` may be the crossline, and a source's X the bin's.
    pub(super) is_plain: bool,
}

/// The text header's lines in capitals, without their card numbers.
pub(super) struct Hints {
    pub(super) lines: Vec<String>,
    statements: Vec<Statement>,
    /// The first byte of each field that the text speaks of, whatever it holds.
    mentioned: Vec<usize>,
}

impl Hints {
    pub(super) fn new(lines: &[String]) -> Self {
        let lines: Vec<String> =
            lines.iter().map(|line| without_card_number(line).to_ascii_uppercase()).collect();
        let (mut statements, mut mentioned) = (Vec::new(), Vec::new());
        for line in &lines {
            let tokens = tokens::of(line);
            let certain = tokens.iter().filter_map(|token| match token {
                Token::Bytes { slot, is_certain: true } => Some(slot.byte),
                _ => None,
            });
            let certain: Vec<usize> = certain.collect();
            // Any values could be offsets, so the words must leave no doubt. `ANGLES 5-8` names no bytes.
            let is_sound = |statement: &Statement| {
                statement.role != Role::Offset
                    || certain.contains(&statement.slot.byte)
                        && (line.contains("BYTE") || line.contains("OFFSET"))
            };
            statements.extend(statements_in(&tokens).into_iter().filter(is_sound));
            mentioned.extend(certain);
        }
        statements.sort_by_key(|statement| !statement.is_plain);
        Self { lines, statements, mentioned }
    }

    /// Where the text puts a field, likeliest first.
    pub(super) fn of(&self, role: Role) -> impl Iterator<Item = Statement> + Clone {
        let all = self.statements.iter().filter(move |statement| statement.role == role);
        all.copied().take(MOST_STATEMENTS)
    }

    /// Whether the text speaks of this byte, but as something other than `role`.
    pub(super) fn reassigns(&self, slot: Slot, role: Role) -> bool {
        self.mentioned.contains(&slot.byte)
            && self.of(role).all(|statement| statement.slot.byte != slot.byte)
    }
}

pub(super) fn without_card_number(line: &str) -> &str {
    let is_label =
        |label: &str| label.starts_with(['C', 'c']) && label[1..].trim().parse::<u8>().is_ok();
    line.split_at_checked(3).filter(|(label, _)| is_label(label)).map_or(line, |(_, body)| body)
}

/// The runs of letters in a line.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty())
}

/// Where a word stands by itself, or with a plural's S.
pub(super) fn word_positions<'a>(line: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    line.match_indices(word).map(|(at, _)| at).filter(move |&at| {
        let rest = &line[at + word.len()..];
        !line[..at].ends_with(is_letter)
            && !rest.strip_prefix('S').unwrap_or(rest).starts_with(is_letter)
    })
}

/// Pairs a line's labels with its bytes. Writers put the label first, as in `Inline: bytes 9-12`,
/// or last, as in `BYTES 9-12: INLINE`.
fn statements_in(tokens: &[Token]) -> Vec<Statement> {
    let is_bytes = |token: &Token| matches!(token, Token::Bytes { .. });
    let known: Vec<Token> = tokens.iter().copied().filter(|token| *token != Token::Word).collect();
    let runs: Vec<&[Token]> = known.chunk_by(|a, b| is_bytes(a) == is_bytes(b)).collect();
    let [first, .., last] = runs[..] else { return Vec::new() };
    // A line that starts and ends alike also names a field that is not one of ours.
    let is_in_doubt = is_bytes(&first[0]) == is_bytes(&last[0]);
    let labels_lead = match is_bytes(&first[0]) {
        true => is_in_doubt && tokens[0] == Token::Word,
        false => !is_in_doubt || labels(first).iter().any(|label| label.is_plain),
    };
    let mut statements = Vec::new();
    for pair in runs.windows(2) {
        let is_label_first = is_bytes(&pair[1][0]);
        let is_likelier = is_label_first == labels_lead;
        if is_likelier || is_in_doubt {
            statements.extend(paired(pair, is_label_first).into_iter().map(|(label, slot)| {
                Statement { role: label.role, slot, is_plain: label.is_plain && is_likelier }
            }));
        }
    }
    statements
}

fn labels(run: &[Token]) -> Vec<Label> {
    let label = |token: &Token| if let Token::Label(label) = token { Some(*label) } else { None };
    run.iter().filter_map(label).collect()
}

/// A run of labels with the run of bytes beside it: in order, as in `X/Y: 73/77`, or else the nearest two.
fn paired(runs: &[&[Token]], is_label_first: bool) -> Vec<(Label, Slot)> {
    let tokens = runs.concat();
    let slot =
        |token: &Token| if let Token::Bytes { slot, .. } = token { Some(*slot) } else { None };
    let (mut labels, mut slots) = (labels(&tokens), Vec::from_iter(tokens.iter().filter_map(slot)));
    if labels.len() > slots.len() && labels.iter().any(|label| label.is_plain) {
        labels.retain(|label| label.is_plain);
    }
    labels.dedup_by_key(|label| label.role);
    let count = labels.len().min(slots.len());
    match is_label_first {
        true => drop(labels.drain(..labels.len() - count)),
        false => drop(slots.drain(..slots.len() - count)),
    }
    labels.into_iter().zip(slots).collect()
}
