//! A flow's steps as TOML, read and written.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::data::toml_text::{line_at, parse_versioned};

pub(crate) const VERSION: u32 = 1;
const VARIABLES: &str = "variables";
const STEP_KEYS: &str = "operation, inputs, output, flags, skip, only_wells, plot_data and id";

type Node<'a> = Spanned<DeValue<'a>>;
/// Keys, each with one value or several.
pub(crate) type Lists = Vec<(String, Vec<String>)>;

/// A step, with its paths as the file spells them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    /// Ties a recorded step to the project's history.
    pub(crate) id: Option<u32>,
    pub(crate) operation: String,
    pub(crate) inputs: Vec<String>,
    pub(crate) skip: Vec<String>,
    pub(crate) only_wells: Lists,
    pub(crate) output: Option<String>,
    pub(crate) plot_data: Option<String>,
    pub(crate) flags: Lists,
}

/// A step, and where it is in its file.
pub(crate) struct Written {
    pub(crate) step: Step,
    pub(crate) line: usize,
    /// The bytes of its whole lines.
    pub(crate) extent: Range<usize>,
    /// The bytes of its keys and plain values, where `#` starts no comment.
    pub(crate) words: Vec<Range<usize>>,
}

/// The name and default of each.
pub(crate) fn variables(text: &str) -> Result<Lists> {
    let document = parse_versioned(text, VERSION)?;
    let table = document.get_ref().iter().find(|(key, _)| key.get_ref() == VARIABLES);
    table.map_or(Ok(Vec::new()), |(_, node)| Reader(text).lists(node))
}

pub(crate) fn parse(text: &str) -> Result<Vec<Written>> {
    let (document, reader) = (parse_versioned(text, VERSION)?, Reader(text));
    let (mut steps, mut line, mut counted_to) = (Vec::new(), 1, 0);
    for (key, value) in document.get_ref() {
        let how = "start each step with [[step]]";
        let nodes = match (key.get_ref().as_ref(), value.get_ref()) {
            ("step", DeValue::Array(nodes)) => nodes,
            (VARIABLES, _) => continue,
            ("step", _) => {
                return Err(reader.fault(key.span(), "`step` is not a list").remedy(how));
            }
            (other, _) => {
                return Err(reader
                    .fault(key.span(), &format!("unknown key `{other}`"))
                    .remedy(how));
            }
        };
        for node in nodes.iter() {
            let (step, start, mut words) = (reader.step(node)?, node.span().start, Vec::new());
            let end = gather_words(node, &mut words);
            line += line_at(&text[counted_to..], start - counted_to) - 1;
            counted_to = start;
            let first = text[..start].rfind('\n').map_or(0, |before| before + 1);
            let last = text[end..].find('\n').map_or(text.len(), |after| end + after + 1);
            steps.push(Written { step, line, extent: first..last, words });
        }
    }
    Ok(steps)
}

/// Returns the end of all that belongs to the node.
fn gather_words(node: &Node<'_>, words: &mut Vec<Range<usize>>) -> usize {
    let inner = match node.get_ref() {
        DeValue::Array(items) => items.iter().map(|item| gather_words(item, words)).max(),
        DeValue::Table(table) => {
            words.extend(table.keys().map(Spanned::span));
            table.values().map(|value| gather_words(value, words)).max()
        }
        _ => {
            words.push(node.span());
            None
        }
    };
    inner.unwrap_or(0).max(node.span().end)
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn fault(&self, span: Range<usize>, cause: &str) -> Error {
        Error::usage(cause).at_line(line_at(self.0, span.start))
    }

    fn step(&self, node: &Node<'_>) -> Result<Step> {
        let mut step = Step::default();
        for (key, value) in self.table(node)? {
            match key.get_ref().as_ref() {
                "id" => {
                    let id = self.word(value)?.parse();
                    step.id =
                        Some(id.map_err(|_| {
                            self.fault(value.span(), "the id is not a whole number")
                        })?);
                }
                "operation" => step.operation = self.text(value)?,
                "inputs" => step.inputs = each(value, |item| self.text(item))?,
                "skip" => step.skip = each(value, |item| self.text(item))?,
                "only_wells" => step.only_wells = self.lists(value)?,
                "output" => step.output = Some(self.text(value)?),
                "plot_data" => step.plot_data = Some(self.text(value)?),
                "flags" => step.flags = self.lists(value)?,
                other => {
                    return Err(self.fault(key.span(), &format!("unknown key `{other}`")).remedy(
                        format!("a step's keys are {STEP_KEYS}; parameters go under flags"),
                    ));
                }
            }
        }
        if step.operation.is_empty() {
            return Err(self
                .fault(node.span(), "the step has no operation")
                .remedy("add operation = \"PLUGIN.OPERATION\""));
        }
        Ok(step)
    }

    fn table<'n, 'a>(&self, node: &'n Node<'a>) -> Result<&'n DeTable<'a>> {
        node.get_ref().as_table().ok_or_else(|| {
            self.fault(node.span(), "a table is needed here")
                .remedy("write it like { name = \"value\" }")
        })
    }

    fn lists(&self, node: &Node<'_>) -> Result<Lists> {
        let entries = self.table(node)?.iter();
        entries
            .map(|(key, value)| {
                Ok((key.get_ref().to_string(), each(value, |item| self.word(item))?))
            })
            .collect()
    }

    fn text(&self, node: &Node<'_>) -> Result<String> {
        let text = node.get_ref().as_str().filter(|text| !text.is_empty());
        text.map(str::to_owned)
            .ok_or_else(|| self.fault(node.span(), "a name in quotes is needed here"))
    }

    /// A number keeps its spelling, as it does on the command line.
    fn word(&self, node: &Node<'_>) -> Result<String> {
        match node.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(_) | DeValue::Float(_) | DeValue::Boolean(_) => {
                Ok(self.0[node.span()].replace('_', ""))
            }
            _ => Err(self.fault(node.span(), "a string, number or boolean is needed here")),
        }
    }
}

/// One value stands for a list of one.
fn each(node: &Node<'_>, read: impl Fn(&Node<'_>) -> Result<String>) -> Result<Vec<String>> {
    match node.get_ref() {
        DeValue::Array(items) => items.iter().map(read).collect(),
        _ => Ok(vec![read(node)?]),
    }
}

impl Step {
    pub(crate) fn to_toml(&self) -> String {
        let paths = |paths: &[String]| {
            (!paths.is_empty()).then(|| array(paths.iter().map(|path| quoted(path)).collect()))
        };
        let keys = [
            ("id", self.id.map(|id| id.to_string())),
            ("operation", Some(quoted(&self.operation))),
            ("inputs", paths(&self.inputs)),
            ("skip", paths(&self.skip)),
            ("output", self.output.as_deref().map(quoted)),
            ("plot_data", self.plot_data.as_deref().map(quoted)),
        ];
        let mut lines = vec!["[[step]]".to_owned()];
        lines.extend(
            keys.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))),
        );
        for (table, lists) in [("only_wells", &self.only_wells), ("flags", &self.flags)] {
            lines.extend(lists.iter().map(|(key, values)| {
                let is_bare =
                    !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
                let key = if is_bare { key.clone() } else { quoted(key) };
                match &values[..] {
                    [one] => format!("{table}.{key} = {}", word(one)),
                    many => format!(
                        "{table}.{key} = {}",
                        array(many.iter().map(|one| word(one)).collect())
                    ),
                }
            }));
        }
        lines.join("\n") + "\n"
    }
}

/// Always on one line, as a key must be. TOML escapes as JSON does, and DEL besides.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// Without quotes where it reads back as it is.
fn word(text: &str) -> String {
    let is_number =
        text.parse::<f64>().is_ok_and(|number| number.abs() < 1e15 && number.to_string() == text);
    if is_number || text == "true" || text == "false" { text.to_owned() } else { quoted(text) }
}

fn array(items: Vec<String>) -> String {
    const WIDEST: usize = 80;
    match items.join(", ") {
        line if line.len() <= WIDEST || items.len() == 1 => format!("[{line}]"),
        _ => format!("[\n    {},\n]", items.join(",\n    ")),
    }
}
