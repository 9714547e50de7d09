//! How a result was made, as its file records it.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Job;
use super::inputs::Bound;
use crate::data::binding::CurveChoice;
use crate::data::fingerprint;
use crate::data::paths::file_name;
use crate::jobs::request::{columns_of_file, takes_file};

/// It holds no time of day and no folder, so that the same request always gives the same bytes.
#[derive(Serialize)]
pub(super) struct Provenance {
    sondeo_version: &'static str,
    operation: String,
    plugin_version: String,
    /// Each as `--name value`, defaults included.
    parameters: Vec<String>,
    inputs: Vec<Source>,
    pub(super) curves: Vec<CurveChoice>,
}

#[derive(Serialize, PartialEq)]
struct Source {
    input: String,
    file: String,
    #[serde(skip)]
    path: PathBuf,
}

impl Provenance {
    pub(super) fn of(job: &Job<'_>, inputs: &[&Bound]) -> Self {
        let settings =
            job.checked.settings.iter().map(|setting| (&setting.parameter.name, &setting.typed));
        let flags =
            settings.chain(job.checked.host_flags.iter().map(|(name, value)| (name, value)));
        let source = |bound: &&Bound| Source {
            input: bound.slot().to_owned(),
            file: file_name(bound.path()),
            path: bound.path().to_owned(),
        };
        let parameter =
            |(name, value): (&String, &String)| match columns_of_file(job.operation, name, value) {
                Some((file, names)) => format!("--{name} {}={names}", file_name(file)),
                None if takes_file(job.operation, name) => {
                    format!("--{name} {}", file_name(Path::new(value)))
                }
                None => format!("--{name} {value}"),
            };
        let mut sources: Vec<Source> = inputs.iter().map(source).collect();
        sources.dedup();
        Self {
            sondeo_version: env!("CARGO_PKG_VERSION"),
            operation: job.request.operation.clone(),
            plugin_version: job.plugin.declaration().version.clone(),
            parameters: flags.map(parameter).collect(),
            inputs: sources,
            curves: inputs
                .iter()
                .filter_map(|bound| bound.well())
                .flat_map(|well| well.choices.clone())
                .collect(),
        }
    }

    /// The same for runs with the same settings, on files that have not changed.
    pub(super) fn digest(&self, measure: &str) -> String {
        fingerprint::digest((
            self.note(measure),
            self.inputs.iter().map(|source| fingerprint::of_file(&source.path)).collect::<Vec<_>>(),
        ))
    }

    /// The paths of one input, as given.
    pub(super) fn files(&self, input: &str) -> Vec<String> {
        self.inputs
            .iter()
            .filter(|source| source.input == input)
            .map(|source| source.path.to_string_lossy().into_owned())
            .collect()
    }

    /// One line for the text header of a volume.
    pub(super) fn note(&self, measure: &str) -> String {
        let Self { sondeo_version, operation, plugin_version, .. } = self;
        let inputs: Vec<&str> = self.inputs.iter().map(|source| source.file.as_str()).collect();
        let (inputs, parameters) = (inputs.join(", "), self.parameters.join(" "));
        format!(
            "{measure} by {operation} {plugin_version}, in Sondeo {sondeo_version}, from {inputs} {parameters}"
        )
    }

    /// Lines for the notes of a well that gained these curves.
    pub(super) fn notes(&self, well: &str, new_curves: &[&str]) -> Vec<String> {
        let Self { sondeo_version, operation, plugin_version, .. } = self;
        let inputs: Vec<_> =
            self.inputs.iter().map(|source| format!("{} {}", source.input, source.file)).collect();
        let used = self.curves.iter().filter(|choice| choice.well == well);
        let used: Vec<_> = used
            .map(|choice| format!("{} {} ({})", choice.family, choice.name, choice.unit))
            .collect();
        vec![
            format!(
                "{} by {operation} {plugin_version}, in Sondeo {sondeo_version}",
                new_curves.join(", ")
            ),
            format!("- parameters {}", self.parameters.join(" ")),
            format!("- inputs {}", inputs.join(", ")),
            format!("- curves {}", used.join(", ")),
        ]
    }
}
