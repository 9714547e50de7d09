//! What a plugin says of itself. Flags, help, forms and checks all come from this.

mod check;
mod data;
mod overrides;
mod parameter;
mod settings;

use serde::{Deserialize, Serialize};

pub use check::is_name;
pub use data::{Arity, CurveInput, CurveOutput, Input, MatchingLog, Output};
pub use overrides::{Override, Place};
pub use parameter::{Condition, Parameter, ParameterKind};
pub use settings::{Setting, Value};

/// A plugin's name and operations.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Declaration {
    /// Lower-case words joined by hyphens.
    pub name: String,
    /// Recorded in every result.
    pub version: String,
    /// One line.
    pub summary: String,
    /// What it can do.
    pub operations: Vec<Operation>,
}

/// One thing that a plugin can compute.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Operation {
    /// Lower-case words joined by hyphens.
    pub name: String,
    /// One line.
    pub summary: String,
    /// The method, its equations and its limits.
    pub description: String,
    /// The first is given as plain arguments; each other is a flag.
    pub inputs: Vec<Input>,
    /// Each is a flag, and a field of the form.
    pub parameters: Vec<Parameter>,
    /// What it can write.
    pub outputs: Vec<Output>,
    /// The figures that its report can hold.
    pub figures: Vec<Figure>,
    /// Worked examples.
    pub examples: Vec<Example>,
}

/// A named figure of a report.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Figure {
    /// Its key in the report.
    pub name: String,
    /// Its unit, or empty.
    pub unit: String,
    /// One line.
    pub help: String,
}

/// A command that works in the folder that `sondeo demo` writes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Example {
    /// What it shows, in one line.
    pub summary: String,
    /// The arguments after `sondeo run PLUGIN.OPERATION`.
    pub arguments: Vec<String>,
}

impl Operation {
    /// An operation that declares nothing yet.
    pub fn new(name: &str, summary: &str) -> Self {
        Self { name: name.to_owned(), summary: summary.to_owned(), ..Self::default() }
    }

    /// Sets the description.
    #[must_use]
    pub fn described(mut self, description: &str) -> Self {
        self.description = description.to_owned();
        self
    }

    /// Adds an input.
    #[must_use]
    pub fn input(mut self, input: Input) -> Self {
        self.inputs.push(input);
        self
    }

    /// Adds a parameter.
    #[must_use]
    pub fn parameter(mut self, parameter: Parameter) -> Self {
        self.parameters.push(parameter);
        self
    }

    /// Adds several parameters.
    #[must_use]
    pub fn parameters(mut self, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        self.parameters.extend(parameters);
        self
    }

    /// Adds an output.
    #[must_use]
    pub fn output(mut self, output: Output) -> Self {
        self.outputs.push(output);
        self
    }

    /// Describes a figure of the report.
    #[must_use]
    pub fn figure(mut self, name: &str, unit: &str, help: &str) -> Self {
        self.figures.push(Figure {
            name: name.to_owned(),
            unit: unit.to_owned(),
            help: help.to_owned(),
        });
        self
    }

    /// The unit of a figure of the report; empty where none is declared.
    pub fn unit_of_figure(&self, name: &str) -> &str {
        self.figures.iter().find(|figure| figure.name == name).map_or("", |figure| &figure.unit)
    }

    /// Adds an example. Spaces separate its arguments, except between single quotes.
    #[must_use]
    pub fn example(mut self, summary: &str, arguments: &str) -> Self {
        let parts = arguments.split('\'').enumerate();
        let arguments =
            parts
                .flat_map(|(index, part)| {
                    if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
                })
                .map(str::to_owned)
                .collect();
        self.examples.push(Example { summary: summary.to_owned(), arguments });
        self
    }
}
