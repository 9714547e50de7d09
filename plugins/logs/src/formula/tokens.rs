//! The words of a formula.

use sondeo_sdk::model::{Error, Result};

/// The longer of two that start alike comes first. The second of each pair is what it stands for.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 21] = [
    ("**", "^"), ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("&&", "and"), ("||", "or"),
    ("!", "not"), ("<", "<"), (">", ">"), ("=", "="), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"),
    ("%", "%"), ("^", "^"), ("(", "("), (")", ")"), (",", ","), (";", ";"),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    Unit(&'a str),
    Symbol(&'static str),
    End,
}

pub(super) fn fault(text: &str, at: usize, cause: impl Into<String>) -> Error {
    Error::usage(cause.into())
        .at(format!("--formula, character {}", text[..at].chars().count() + 1))
}

/// Each token with the byte that it starts at. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let run =
            |is_part: fn(char) -> bool| rest.find(|letter| !is_part(letter)).unwrap_or(rest.len());
        let (token, length) = match first {
            '0'..='9' | '.' => {
                let longest = run(|letter| letter.is_ascii_digit() || ".eE+-".contains(letter));
                let number = (1..=longest)
                    .rev()
                    .find_map(|end| Some((Token::Number(rest[..end].parse().ok()?), end)));
                number.ok_or_else(|| fault(text, at, "this is not a number"))?
            }
            '"' | '\'' | '[' => {
                let closing = if first == '[' { ']' } else { first };
                let (inside, _) = rest[1..]
                    .split_once(closing)
                    .ok_or_else(|| fault(text, at, format!("this {first} is not closed")))?;
                (
                    if first == '[' { Token::Unit(inside.trim()) } else { Token::Name(inside) },
                    inside.len() + 2,
                )
            }
            _ if first.is_alphabetic() || first == '_' => {
                let word = &rest[..run(|letter| letter.is_alphanumeric() || letter == '_')];
                let operator = ["and", "or", "not"]
                    .into_iter()
                    .find(|operator| word.eq_ignore_ascii_case(operator));
                (operator.map_or(Token::Name(word), Token::Symbol), word.len())
            }
            _ => {
                let symbol = SYMBOLS.iter().find(|(typed, _)| rest.starts_with(typed));
                let (typed, meaning) = symbol.ok_or_else(|| {
                    fault(text, at, format!("`{first}` has no meaning in a formula"))
                })?;
                (Token::Symbol(meaning), typed.len())
            }
        };
        tokens.push((token, at));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.len()));
    Ok(tokens)
}
