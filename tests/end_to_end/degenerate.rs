//! Every declared operation on degenerate data: none may panic, or give an empty result in silence.

mod spoil;

use std::path::Path;

use serde_json::Value;

use self::spoil::{Fault, Sort};
use crate::remedies::flags_lacking;
use crate::sandbox::{Ran, Sandbox};

struct Example {
    operation: String,
    arguments: Vec<String>,
    /// The kinds of its operation's inputs.
    kinds: Vec<String>,
}

fn examples(sandbox: &Sandbox) -> Vec<Example> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let items = |value: &Value| value.as_array().unwrap().clone();
    let mut examples = Vec::new();
    for plugin in sandbox.run("plugins --json").ok().json() {
        for operation in items(&plugin["operations"]) {
            examples.extend(items(&operation["examples"]).iter().map(|example| Example {
                operation: format!("{}.{}", text(&plugin["name"]), text(&operation["name"])),
                arguments: items(&example["arguments"]).iter().map(text).collect(),
                kinds:
                    items(&operation["inputs"]).iter().map(|input| text(&input["kind"])).collect(),
            }));
        }
    }
    examples
}

impl Example {
    /// Its output goes into `folder`.
    fn run(&self, sandbox: &Sandbox, folder: &str) -> Ran {
        let mut arguments = self.arguments.clone();
        let output = arguments.iter().position(|word| word == "-o").unwrap() + 1;
        arguments[output].insert_str(0, folder);
        Ran::of(sandbox.command(&format!("run {} --json", self.operation)).args(arguments))
    }

    /// What is wrong with how it ended, if anything.
    fn complaint(&self, sandbox: &Sandbox, ran: &Ran) -> Option<String> {
        if !matches!(ran.status, Some(0..=2))
            || ["panicked", "bad result"].iter().any(|sign| ran.errors.contains(sign))
        {
            return Some("it crashed".to_owned());
        }
        let lacking = flags_lacking(sandbox, &format!("run {}", self.operation), &ran.errors);
        if !lacking.is_empty() {
            return Some(format!("it suggests {lacking:?}"));
        }
        ran.json().iter().find_map(|run| {
            let outputs = run["outputs"].as_array().unwrap();
            let is_told = |words: &[&str]| {
                words.iter().any(|word| run["warnings"].to_string().contains(word))
            };
            let empty = outputs
                .iter()
                .map(|name| name.as_str().unwrap())
                .find(|name| is_empty(&sandbox.path(name)));
            match empty {
                Some(name) if !is_told(&["every", "no rows"]) => Some(format!("{name} is empty")),
                None if outputs.is_empty() && !is_told(&[" "]) => {
                    Some("it wrote nothing".to_owned())
                }
                _ => None,
            }
        })
    }
}

/// Whether a file has only zeros and nulls: in a well's last new log, in all a table's columns but
/// its positions, or in a volume. It is read without the code under test.
fn is_empty(path: &Path) -> bool {
    let bytes = std::fs::read(path).unwrap();
    let is_blank = |value: f64| value == 0.0 || value == -999.25 || !value.is_finite();
    let text = String::from_utf8_lossy(&bytes);
    match path.extension().unwrap().to_str().unwrap() {
        "sgy" => spoil::traces(&bytes)
            .flat_map(|trace| trace[240..].chunks(4))
            .all(|sample| is_blank(f32::from_be_bytes(sample.try_into().unwrap()).into())),
        "las" => {
            let curves = text.split("\n~").find(|section| section.starts_with('C')).unwrap();
            let names: Vec<&str> =
                curves.lines().skip(1).filter(|line| !line.starts_with('#')).collect();
            let (made, _) = text
                .lines()
                .rev()
                .find_map(|line| line.split_once(" by ").filter(|_| line.contains(", in Sondeo ")))
                .unwrap();
            let is_new = |line: &&str| {
                made.split(", ").any(|name| {
                    line.split('.').next().unwrap().trim() == name && !name.ends_with("_FLAG")
                })
            };
            let Some(log) = names.iter().rposition(is_new) else { return false };
            let mut rows = text.split("\n~A").nth(1).unwrap().lines().skip(1);
            rows.all(|row| row.split_whitespace().nth(log).unwrap().parse().is_ok_and(is_blank))
        }
        "csv" => {
            let names: Vec<&str> = text
                .lines()
                .next()
                .unwrap_or_default()
                .split([','])
                .map(|name| name.split(' ').next().unwrap())
                .collect();
            let cells = text.lines().skip(1).flat_map(|row| names.iter().zip(row.split(',')));
            let is_polygon = names.contains(&"part");
            let mut values = cells.filter(|(name, _)| {
                is_polygon || !["x", "y", "inline", "crossline"].contains(name)
            });
            values.all(|(_, cell)| cell.parse().map_or(true, is_blank))
        }
        _ => false,
    }
}

#[test]
fn no_operation_panics_on_degenerate_data_or_gives_nothing_in_silence() {
    let field = Sandbox::with_demo();
    spoil::thin(&field);
    // Some examples take what earlier ones made.
    let examples = examples(&field);
    for example in &examples {
        let ran = example.run(&field, "").ok();
        assert_eq!(example.complaint(&field, &ran), None, "{}", example.operation);
    }
    let mut complaints = Vec::new();
    for (sort, fault) in spoil::ALL {
        let spoilt = spoil::copy(&field, sort, fault);
        let mut finished = 0;
        for (number, example) in examples.iter().enumerate() {
            if example.kinds.iter().any(|kind| sort.feeds(kind)) {
                let ran = example.run(&spoilt, &format!(".results/{number}/"));
                finished += usize::from(ran.status == Some(0));
                let complaint = example.complaint(&spoilt, &ran);
                complaints.extend(complaint.map(|what| {
                    format!("{} on {sort:?} {fault:?}: {what}\n{}", example.operation, ran.errors)
                }));
            }
        }
        // If all were refused, the spoilt files may be unreadable, and the sweep would test nothing.
        assert!(
            finished > 0 || (sort, fault) == (Sort::Wells, Fault::OneDepth),
            "{sort:?} {fault:?}"
        );
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}
