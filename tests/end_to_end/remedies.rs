//! What a message suggests can be typed. Every command that the tests run is held to this.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{LazyLock, Mutex};

use crate::sandbox::{Ran, Sandbox};

fn flags_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|mark: char| !mark.is_ascii_alphanumeric() && mark != '-');
    words.filter(|word| {
        word.strip_prefix("--")
            .is_some_and(|name| name.starts_with(|c: char| c.is_ascii_lowercase()))
    })
}

/// The flags that a command's help lists, such as `convert` or `run logs.smooth`.
fn flags_of(sandbox: &Sandbox, command: &str) -> BTreeSet<String> {
    let help = Ran::of(&mut sandbox.command(&format!("{command} --help"))).output;
    let listed =
        help.lines().map(str::trim).filter(|line| line.starts_with('-') || line.contains("alias"));
    listed
        .flat_map(|line| {
            flags_in(if line.contains("alias") { line } else { line.split("  ").next().unwrap() })
        })
        .map(str::to_owned)
        .collect()
}

/// The flags that the remedies and warnings in `errors` name, and that their command does not take.
pub(crate) fn flags_lacking(sandbox: &Sandbox, arguments: &str, errors: &str) -> Vec<String> {
    static KNOWN: LazyLock<Mutex<HashMap<String, BTreeSet<String>>>> =
        LazyLock::new(Mutex::default);
    let words: Vec<&str> = arguments.split_whitespace().collect();
    let command = match words[..] {
        ["run", operation, ..] => format!("run {operation}"),
        [command @ ("info" | "convert" | "plot" | "merge" | "demo"), ..] => command.to_owned(),
        _ => return Vec::new(),
    };
    let advice =
        errors.lines().filter(|line| line.contains("try: ") || line.starts_with("warning: "));
    // Backquotes hold other commands, and what a file says.
    let unquoted = advice.flat_map(|line| line.split('`').step_by(2));
    let mut named: Vec<String> = unquoted.flat_map(flags_in).map(str::to_owned).collect();
    named.retain(|flag| !words.contains(&flag.as_str()));
    if !named.is_empty() {
        let mut known = KNOWN.lock().unwrap();
        let known = known.entry(command.clone()).or_insert_with(|| flags_of(sandbox, &command));
        named.retain(|flag| !known.contains(flag));
    }
    named
}

#[test]
fn a_flag_that_the_command_lacks_is_noticed() {
    let advice =
        "error: no\n  try: give --deviation, --inline-byte or --mud; `sondeo plot --map` helps";
    assert_eq!(
        flags_lacking(&Sandbox::new(), "run logs.smooth a.las", advice),
        ["--inline-byte", "--mud"]
    );
}

fn sources(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let texts = entries.flat_map(|path| match path.is_dir() {
        true => sources(&path),
        false => vec![std::fs::read_to_string(path).unwrap()],
    });
    texts.map(|text| text.split("#[cfg(test)]").next().unwrap().to_owned()).collect()
}

/// This reaches the messages that no test provokes.
#[test]
fn every_flag_and_operation_that_a_plugin_names_exists() {
    let sandbox = Sandbox::new();
    let plugins = sandbox.run("plugins --json").ok().json();
    let operations_of = |plugin: &serde_json::Value| -> Vec<String> {
        let names = plugin["operations"].as_array().unwrap().iter().map(|each| &each["name"]);
        names
            .map(|name| format!("{}.{}", plugin["name"].as_str().unwrap(), name.as_str().unwrap()))
            .collect()
    };
    let all: Vec<String> = plugins.iter().flat_map(operations_of).collect();
    let prefixes: Vec<&str> =
        plugins.iter().map(|plugin| plugin["name"].as_str().unwrap()).collect();
    let mut unknown = BTreeSet::new();
    for (plugin, name) in plugins.iter().zip(&prefixes) {
        let commands =
            operations_of(plugin).into_iter().map(|operation| format!("run {operation}"));
        let flags: BTreeSet<String> =
            commands.flat_map(|command| flags_of(&sandbox, &command)).collect();
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("plugins/{name}/src"));
        for source in sources(&folder) {
            let unquoted = source.lines().flat_map(|line| line.split('`').step_by(2));
            let lacking = unquoted
                .flat_map(flags_in)
                .filter(|flag| !flags.contains(*flag) && !flag.ends_with('-'));
            unknown.extend(lacking.map(|flag| format!("{name}: {flag}")));
            let remedies =
                source.split(".remedy(\"").skip(1).map(|rest| rest.split('"').next().unwrap());
            let words = remedies.flat_map(|remedy| remedy.split([' ', ',', ';', '`']));
            let named = words.filter(|word| {
                word.split_once('.').is_some_and(|(first, _)| prefixes.contains(&first))
            });
            unknown.extend(
                named
                    .filter(|word| !all.iter().any(|known| known == word))
                    .map(|word| format!("{name}: {word}")),
            );
        }
    }
    assert!(unknown.is_empty(), "{unknown:#?}");
}
