//! The rules that a declaration must keep before a host builds flags and forms from it.

use sondeo_model::{Conversion, Error, Family, Result};

use super::{Arity, Condition, Declaration, Input, Operation, Parameter, ParameterKind};
use crate::Kind;
use crate::inputs::{MEASURED_DEPTH, VERTICAL_DEPTH};

/// Flags that belong to the host.
const RESERVED_FLAGS: &str = "help output json threads progress curve unit depth deviation datum tops zone by-zone heads \
                              plots plot-format show-plots plot-data ascii shard shards on sbatch";

macro_rules! require {
    ($holds:expr, $($cause:tt)*) => {
        if !$holds {
            return Err(format!($($cause)*));
        }
    };
}

type Checked = std::result::Result<(), String>;

/// Whether this is lower-case words and numbers joined by hyphens: safe as a flag or a file name.
pub fn is_name(name: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|b| b.is_ascii_lowercase() || b.is_ascii_digit())
    };
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.len() <= 64
        && name.split('-').all(is_word)
}

impl Declaration {
    /// Reads and checks a declaration.
    pub fn from_json(json: &str) -> Result<Self> {
        let bad = |cause| {
            Error::new(format!("its declaration is wrong: {cause}")).remedy("tell its author")
        };
        let declaration: Self =
            serde_json::from_str(json).map_err(|error| bad(error.to_string()))?;
        check_plugin(&declaration).map_err(bad)?;
        Ok(declaration)
    }
}

fn check_names<'a>(names: impl IntoIterator<Item = &'a String>) -> Checked {
    let mut seen = Vec::new();
    for name in names {
        require!(is_name(name), "the name `{name}` is not lower-case words joined by hyphens");
        require!(!seen.contains(&name), "the name `{name}` is used twice");
        seen.push(name);
    }
    Ok(())
}

fn check_plugin(plugin: &Declaration) -> Checked {
    check_names([&plugin.name])?;
    require!(!plugin.version.is_empty(), "it has no version");
    require!(!plugin.operations.is_empty(), "it has no operations");
    check_names(plugin.operations.iter().map(|operation| &operation.name))?;
    let check = |operation: &Operation| {
        check_operation(operation).map_err(|cause| format!("in {}, {cause}", operation.name))
    };
    plugin.operations.iter().try_for_each(check)
}

fn check_operation(operation: &Operation) -> Checked {
    require!(!operation.summary.is_empty(), "there is no summary");
    let mut flags: Vec<&String> =
        operation.parameters.iter().map(|parameter| &parameter.name).collect();
    flags.sort();
    flags.dedup();
    flags.extend(operation.inputs.iter().map(|input| &input.name));
    check_names(flags.iter().copied())?;
    for flag in flags {
        require!(
            RESERVED_FLAGS.split(' ').all(|reserved| reserved != flag),
            "--{flag} belongs to the host"
        );
    }
    check_names(operation.outputs.iter().map(|output| &output.name))?;
    let kinds = operation
        .inputs
        .iter()
        .map(|input| input.kind)
        .chain(operation.outputs.iter().map(|output| output.kind));
    for kind in kinds {
        require!(
            !matches!(kind, Kind::Parameters | Kind::Report | Kind::Plot),
            "a file cannot hold `{}`",
            kind.name()
        );
    }
    for (index, input) in operation.inputs.iter().enumerate() {
        require!(
            index == 0 || input.arity != Arity::Each,
            "only the first input can have the arity `each`"
        );
        check_input(input)?;
        for curve in &input.curves {
            let possible = curve.when.iter().all(|when| is_possible(when, &operation.parameters));
            require!(possible, "the {} depends on values that no choice has", curve.family);
        }
    }
    for (index, parameter) in operation.parameters.iter().enumerate() {
        check_parameter(parameter, &operation.parameters[..index])?;
        if parameter.kind == ParameterKind::Curve {
            check_curve_parameter(&parameter.name, &operation.inputs)?;
        }
    }
    Ok(())
}

fn check_curve_parameter(name: &str, inputs: &[Input]) -> Checked {
    require!(
        inputs.iter().any(|input| input.kind == Kind::Well),
        "--{name} names a curve, and no input is a well"
    );
    let families = inputs.iter().flat_map(|input| &input.curves).map(|curve| curve.family.as_str());
    let mut columns = families.chain(["index", MEASURED_DEPTH, VERTICAL_DEPTH]);
    require!(columns.all(|column| column != name), "a well has another column named `{name}`");
    Ok(())
}

fn check_input(input: &Input) -> Checked {
    let depth = input.depth_unit.as_deref().map(|unit| ("depth", unit));
    let curves = input.curves.iter().map(|curve| (curve.family.as_str(), curve.unit.as_str()));
    for (name, unit) in curves.chain(depth) {
        require!(
            input.kind == Kind::Well,
            "the input {} is not a well, so it has no {name}",
            input.name
        );
        let family = Family::named(name).filter(|family| family.name == name);
        let family = family.ok_or_else(|| format!("there is no curve family `{name}`"))?;
        require!(
            Conversion::between(family.unit, unit).is_some(),
            "`{unit}` is not a unit of {name}"
        );
    }
    Ok(())
}

fn is_possible(when: &Condition, parameters: &[Parameter]) -> bool {
    let offers =
        |choice: &Parameter| when.values.iter().all(|value| choice.choices.contains(value));
    parameters.iter().any(|choice| choice.name == when.parameter && offers(choice))
}

fn check_parameter(parameter: &Parameter, earlier: &[Parameter]) -> Checked {
    let name = &parameter.name;
    require!(
        !(parameter.list && parameter.kind == ParameterKind::Polygon),
        "--{name} cannot be a list"
    );
    let is_single = !parameter.list
        && matches!(
            parameter.kind,
            ParameterKind::Number | ParameterKind::Choice | ParameterKind::Text
        );
    require!(is_single || !parameter.by_zone, "--{name} cannot differ by zone");
    let is_choice = parameter.kind == ParameterKind::Choice;
    require!(
        is_choice != parameter.choices.is_empty(),
        "--{name} must have choices if, and only if, it is a choice"
    );
    require!(
        parameter.min.zip(parameter.max).is_none_or(|(min, max)| min <= max),
        "--{name} has no valid value"
    );
    if let Some(default) = &parameter.default {
        parameter
            .parse(default)
            .map_err(|error| format!("the default of --{name} is wrong: {}", error.cause()))?;
    }
    if let Some(when) = &parameter.when {
        require!(
            is_possible(when, earlier),
            "--{name} depends on values that no earlier choice has"
        );
    }
    for twin in earlier.iter().filter(|twin| twin.name == *name) {
        let exclusive =
            twin.when.as_ref().zip(parameter.when.as_ref()).is_some_and(|(first, second)| {
                first.parameter == second.parameter
                    && first.values.iter().all(|value| !second.values.contains(value))
            });
        require!(exclusive && twin.kind == parameter.kind, "the name `{name}` is used twice");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn declare(operation: &str) -> Result<Declaration> {
        Declaration::from_json(&format!(
            r#"{{"name":"house","version":"1","summary":"Ours","operations":[{{"name":"op","summary":"Op",{operation}}}]}}"#
        ))
    }

    #[test]
    fn a_short_declaration_written_by_hand_passes() {
        let declared = declare(
            r#""parameters":[{"name":"gain","type":"number","help":"Gain","default":2.5}]"#,
        );
        assert_eq!(declared.unwrap().operations[0].parameters[0].default.as_deref(), Some("2.5"));
    }

    #[test]
    fn each_fault_is_named() {
        let parameter =
            |fields: &str| format!(r#""parameters":[{{"help":"","type":"number",{fields}}}]"#);
        let input = |fields: &str| {
            format!(r#""inputs":[{{"name":"well","kind":"well","help":"",{fields}}}]"#)
        };
        let cases = [
            (parameter(r#""name":"../x""#), "not lower-case words"),
            (parameter(r#""name":"json""#), "belongs to the host"),
            (parameter(r#""name":"x","unti":"m""#), "unknown field `unti`"),
            (parameter(r#""name":"x","max":1,"default":2"#), "default of --x"),
            (
                parameter(r#""name":"x","when":{"parameter":"y","values":["z"]}"#),
                "no earlier choice",
            ),
            (parameter(r#""name":"x"},{"name":"x","help":"","type":"number""#), "used twice"),
            (input(r#""curves":[{"family":"colour","unit":"m"}]"#), "no curve family"),
            (input(r#""curves":[{"family":"sonic","unit":"m"}]"#), "not a unit of sonic"),
            (
                r#""parameters":[{"name":"x","type":"curve","help":""}]"#.into(),
                "no input is a well",
            ),
            (input(r#""depth_unit":"s""#), "not a unit of depth"),
        ];
        for (operation, message) in cases {
            let error = declare(&operation).unwrap_err();
            assert!(error.cause().contains(message), "{error}");
        }
    }
}
