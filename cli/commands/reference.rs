//! `sondeo reference`: a plugin's declaration as a page of Markdown.

use sondeo_engine::{HostFlag, shell_line};
use sondeo_model::{Error, Result, printable};
use sondeo_sdk::{Declaration, Operation, Parameter, ParameterKind};

use super::run::flags::curve_rows;
use crate::console::Console;

pub(crate) fn run(name: Option<&str>, console: &Console) -> Result<()> {
    let plugins = super::plugins::load(console);
    let all = || plugins.all().iter().map(|plugin| plugin.declaration());
    let pages: Vec<_> =
        all().filter(|plugin| name.is_none_or(|name| plugin.name == name)).map(page).collect();
    if let (Some(name), []) = (name, &pages[..]) {
        let names: Vec<&str> = all().map(|plugin| plugin.name.as_str()).collect();
        return Err(Error::usage(format!("there is no plugin `{name}`"))
            .remedy(format!("one of {}", names.join(", "))));
    }
    let _ = console.print_lines(pages.join("\n\n").lines().map(str::to_owned));
    Ok(())
}

fn page(plugin: &Declaration) -> String {
    let name = &plugin.name;
    let link = |operation: &Operation| format!("[{0}](#{name}{0})", operation.name);
    let head = [
        format!("# {name}"),
        format!(
            "<!-- Written by `sondeo reference {name}`. Edit the declarations, not this page. -->"
        ),
        format!("{}.", escaped(&plugin.summary)),
        table(
            ["Operation", "Job"],
            plugin
                .operations
                .iter()
                .map(|operation| [link(operation), escaped(&operation.summary)]),
        ),
    ];
    let sections = plugin
        .operations
        .iter()
        .enumerate()
        .flat_map(|(index, operation)| section(name, operation, &plugin.operations[..index]));
    head.into_iter()
        .chain(sections)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
}

fn section(plugin: &str, operation: &Operation, earlier: &[Operation]) -> Vec<String> {
    let name = format!("{plugin}.{}", operation.name);
    let inputs = operation.inputs.iter().enumerate().map(|(index, input)| {
        let typed =
            if index == 0 { input.kind.name().to_uppercase() } else { format!("--{}", input.name) };
        [
            code(&typed),
            String::new(),
            if input.optional { "" } else { "required" }.to_owned(),
            escaped(&input.help),
        ]
    });
    let outputs = operation
        .outputs
        .iter()
        .map(|output| [code("-o"), String::new(), String::new(), escaped(&output.help)]);
    // Flags that it has in common with an earlier operation are described there.
    let shared_with = |other: &Operation| {
        operation.parameters.iter().filter(|parameter| other.parameters.contains(parameter)).count()
    };
    let like = earlier
        .iter()
        .rev()
        .max_by_key(|other| shared_with(other))
        .filter(|other| shared_with(other) > 3);
    let (shared, distinct): (Vec<_>, Vec<_>) = operation
        .parameters
        .iter()
        .partition(|parameter| like.is_some_and(|other| other.parameters.contains(parameter)));
    let of_host = HostFlag::of(operation);
    let special =
        of_host.iter().filter(|flag| !HostFlag::all().contains(flag)).map(|flag| flag.name);
    let also = [
        like.map(|other| {
            format!(
                "{} as in [{1}](#{plugin}{1})",
                flag_list(shared.iter().map(|parameter| parameter.name.as_str())),
                other.name
            )
        }),
        Some(flag_list(special)).filter(|list| !list.is_empty()),
    ];
    let also: Vec<String> = also.into_iter().flatten().collect();
    let curves = curve_rows(operation)
        .map(|[name, unit, use_]| [code(name), escaped(unit), use_.to_owned()]);
    let figures = operation
        .figures
        .iter()
        .map(|figure| [code(&figure.name), escaped(&figure.unit), escaped(&figure.help)]);
    let examples = operation.examples.iter().map(|example| {
        let words = ["run", &name].into_iter().chain(example.arguments.iter().map(String::as_str));
        let line = shell_line(&words.map(Into::into).collect::<Vec<_>>());
        format!("# {}\n{}\n", printable(&example.summary), printable(&line))
    });
    let examples: String = examples.collect();
    vec![
        format!("## {name}"),
        format!("{}.", escaped(&operation.summary)),
        operation.description.lines().map(escaped).collect::<Vec<_>>().join("\n"),
        table(
            ["Argument", "Unit and range", "Default", "Meaning"],
            inputs.chain(outputs).chain(distinct.into_iter().map(parameter_row)),
        ),
        if also.is_empty() {
            String::new()
        } else {
            format!("It also takes {}.", also.join("; and "))
        },
        table(["Curve", "Unit", "Use"], curves),
        table(["Report", "Unit", "Meaning"], figures),
        if examples.is_empty() { examples } else { format!("```sh\n{examples}```") },
    ]
}

fn parameter_row(parameter: &Parameter) -> [String; 4] {
    let form = match parameter.kind {
        ParameterKind::Range => "A..B",
        ParameterKind::Switch => "a switch",
        ParameterKind::Curve => "a curve",
        ParameterKind::Polygon => "x1:y1,x2:y2,…",
        _ => "",
    };
    let facts: [&str; 4] = [
        form,
        &parameter.valid_values(),
        if parameter.list { "a list" } else { "" },
        if parameter.by_zone { "by zone" } else { "" },
    ];
    let facts: Vec<&str> = facts.into_iter().filter(|fact| !fact.is_empty()).collect();
    let default = parameter.default.as_deref().unwrap_or(if parameter.is_required() {
        "required"
    } else {
        ""
    });
    let condition = parameter
        .when
        .as_ref()
        .map(|when| format!("With --{} {}: ", when.parameter, when.values.join(" or ")));
    let help = condition.unwrap_or_default() + &parameter.help;
    [
        code(&format!("--{}", parameter.name)),
        escaped(&facts.join("; ")),
        escaped(default),
        escaped(&help),
    ]
}

fn flag_list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.map(|name| code(&format!("--{name}"))).collect::<Vec<_>>().join(", ")
}

/// Nothing where there are no rows.
fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: String = rows.map(|row| format!("\n| {} |", row.join(" | "))).collect();
    if rows.is_empty() {
        rows
    } else {
        format!("| {} |\n|{}{rows}", headings.join(" | "), "---|".repeat(N))
    }
}

fn code(text: &str) -> String {
    format!("`{}`", printable(text).replace(['`', '|'], ""))
}

/// A plugin's text stays text.
fn escaped(text: &str) -> String {
    let mut plain = String::new();
    for letter in printable(text).chars() {
        plain.extend("\\`*|<[".contains(letter).then_some('\\'));
        plain.push(letter);
    }
    plain
}
