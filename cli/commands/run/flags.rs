//! An operation's command line, made from its declaration.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use sondeo_engine::{HostFlag, Request, shell_line};
use sondeo_model::printable;
use sondeo_plots::aligned_rows;
use sondeo_sdk::{Arity, Input, Operation, Parameter, ParameterKind};

use crate::host_flags;

const OUTPUT: &str = "output";
/// The first input has no flag, so its own name stays free for one.
const FIRST_INPUT: &str = "first input";

pub(super) fn command(name: &str, operation: &Operation) -> Command {
    let inputs =
        operation.inputs.iter().enumerate().map(|(index, input)| input_argument(input, index == 0));
    let parameters = parameter_names(operation).into_iter().map(|name| {
        parameter_argument(
            name,
            &operation
                .parameters
                .iter()
                .filter(|parameter| parameter.name == name)
                .collect::<Vec<_>>(),
        )
    });
    let results: Vec<&str> = operation.outputs.iter().map(|output| output.help.as_str()).collect();
    let output = Arg::new(OUTPUT)
        .short('o')
        .long(OUTPUT)
        .value_name("OUT")
        .value_parser(value_parser!(PathBuf));
    let output = output.help(plain(&format!(
        "{}. With several files, a folder. Without it, nothing is written",
        results.join("; ")
    )));
    Command::new(name.to_owned())
        .about(plain(&operation.summary))
        .long_about(plain(format!("{}\n\n{}", operation.summary, operation.description).trim_end()))
        .args(inputs)
        .arg(output.hide(results.is_empty()))
        .args(parameters)
        .args(HostFlag::of(operation).iter().map(host_flags::argument))
        .after_long_help(plain(&reference(name, operation)))
}

pub(super) fn fill(request: &mut Request, operation: &Operation, matches: &ArgMatches) {
    if !operation.inputs.is_empty() {
        request.inputs =
            matches.get_many::<PathBuf>(FIRST_INPUT).into_iter().flatten().cloned().collect();
    }
    let files = operation.inputs.iter().skip(1).map(|input| input.name.as_str());
    let of_host = HostFlag::of(operation).into_iter().map(|flag| -> &str { flag.name });
    request.flags = host_flags::typed(
        matches,
        parameter_names(operation).into_iter().chain(files).chain(of_host),
    );
    request.output = matches.get_one::<PathBuf>(OUTPUT).cloned();
}

/// A plugin's text, with its line breaks and no other control character.
fn plain(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

fn parameter_names(operation: &Operation) -> Vec<&str> {
    let all = &operation.parameters;
    let firsts = all.iter().enumerate().filter(|(index, parameter)| {
        all[..*index].iter().all(|earlier| earlier.name != parameter.name)
    });
    firsts.map(|(_, parameter)| parameter.name.as_str()).collect()
}

fn input_argument(input: &Input, first: bool) -> Arg {
    let action = if input.arity == Arity::One { ArgAction::Set } else { ArgAction::Append };
    let argument = Arg::new(if first { FIRST_INPUT } else { &input.name }.to_owned())
        .help(plain(&input.help))
        .required(!input.optional)
        .action(action);
    match first {
        true => argument
            .value_name(input.kind.name().to_uppercase())
            .value_parser(crate::pipes::input()),
        false => argument.long(input.name.clone()).value_name("FILE"),
    }
}

/// One flag, for parameters that share a name and never apply together.
fn parameter_argument(name: &str, meanings: &[&Parameter]) -> Arg {
    let help = |parameter: &&Parameter| {
        let condition = parameter.when.as_ref().map(|when| format!("{}: ", when.values.join(", ")));
        let default = parameter.default.as_ref().map(|default| format!("default {default}"));
        let need = default.or_else(|| parameter.is_required().then(|| "required".to_owned()));
        let facts: Vec<String> = [parameter.valid_values()]
            .into_iter()
            .chain(need)
            .chain(parameter.by_zone.then(|| "by zone".to_owned()))
            .filter(|fact| !fact.is_empty())
            .collect();
        let facts =
            if facts.is_empty() { String::new() } else { format!(" [{}]", facts.join("; ")) };
        format!("{}{}{facts}", condition.unwrap_or_default(), parameter.help)
    };
    let argument = Arg::new(name.to_owned())
        .long(name.to_owned())
        .help(plain(&meanings.iter().map(help).collect::<Vec<_>>().join("\n")))
        .help_heading("Parameters");
    let value_name = match meanings[0].kind {
        ParameterKind::Switch => return host_flags::switch(argument),
        ParameterKind::Number | ParameterKind::Integer => "N".to_owned(),
        ParameterKind::Range => "A..B".to_owned(),
        _ => name.to_uppercase(),
    };
    argument
        .value_name(if meanings[0].list { value_name + ",..." } else { value_name })
        .allow_hyphen_values(true)
}

/// The name, unit and use of each curve that an operation reads or writes.
pub(crate) fn curve_rows(operation: &Operation) -> impl Iterator<Item = [&str; 3]> {
    let read = operation.inputs.iter().flat_map(|input| &input.curves).map(|curve| {
        let when = match (curve.optional, curve.when.is_empty()) {
            (true, _) => "read, if there is one",
            (false, false) => "read, if the method needs it",
            (false, true) => "read",
        };
        [curve.family.as_str(), &curve.unit, when]
    });
    let written = operation.outputs.iter().flat_map(|output| &output.curves).map(|curve| {
        [
            curve.name.as_str(),
            &curve.unit,
            if curve.predicted { "written, as a prediction" } else { "written" },
        ]
    });
    read.chain(written)
}

/// The curves, figures and examples.
fn reference(name: &str, operation: &Operation) -> String {
    let row = |cells: [&str; 3]| {
        vec![format!("  {}", cells[0]), cells[1].to_owned(), cells[2].to_owned()]
    };
    let figures =
        operation.figures.iter().map(|figure| row([&figure.name, &figure.unit, &figure.help]));
    let examples = operation.examples.iter().map(|example| {
        let words = ["run", name].into_iter().chain(example.arguments.iter().map(String::as_str));
        format!(
            "  # {}\n  {}",
            example.summary,
            shell_line(&words.map(Into::into).collect::<Vec<_>>())
        )
    });
    let sections = [
        ("Curves", aligned_rows(&curve_rows(operation).map(row).collect::<Vec<_>>())),
        ("Report", aligned_rows(&figures.collect::<Vec<_>>())),
        ("Examples, in the folder that `sondeo demo` writes", examples.collect()),
    ];
    let sections = sections.iter().filter(|(_, lines)| !lines.is_empty());
    sections
        .map(|(title, lines)| format!("{title}:\n{}", lines.join("\n")))
        .collect::<Vec<_>>()
        .join("\n\n")
}
