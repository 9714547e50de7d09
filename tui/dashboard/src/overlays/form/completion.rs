//! What a field's text could be completed to.

use std::path::Path;

use sondeo_sdk::Operation;

use super::field::{Field, Rule};

/// More would never be looked through, and a folder may hold a million.
const MOST_FILES: usize = 2000;

/// The names that the current well and folder offer.
pub(crate) struct Names {
    pub(crate) curves: Vec<String>,
    pub(crate) zones: Vec<String>,
    /// Tables and earlier results, by the flag that takes them.
    pub(crate) at_hand: Vec<(String, String)>,
}

impl Names {
    pub(super) fn offers(&self, flag: &str, text: &str) -> bool {
        self.at_hand.iter().any(|(name, file)| name == flag && file == text)
    }

    /// Whole texts that complete the last item of a list; or, in place of a file at hand, the others.
    pub(super) fn completions(
        &self,
        field: &Field<'_>,
        text: &str,
        operation: &Operation,
    ) -> Vec<String> {
        let item_start = text.rfind(',').map_or(0, |comma| comma + 1);
        let (start, words) = match (&field.rule, field.name) {
            (Rule::File, flag) => {
                let at_hand = self
                    .at_hand
                    .iter()
                    .filter(|(name, _)| name == flag)
                    .map(|(_, file)| file.clone());
                let others = (!self.offers(flag, text)).then(|| files(&text[item_start..]));
                (item_start, at_hand.chain(others.into_iter().flatten()).collect())
            }
            (Rule::Host, "zone") => (item_start, self.zones.clone()),
            (Rule::Host, "datum") => {
                (0, ["seabed", "ground", "sea-level"].map(str::to_owned).to_vec())
            }
            (Rule::Host, "unit") => {
                (item_start, self.curves.iter().map(|curve| format!("{curve}=")).collect())
            }
            (Rule::Host, "curve") => match text[item_start..].find('=') {
                Some(equals) => (item_start + equals + 1, self.curves.clone()),
                None => (
                    item_start,
                    operation
                        .inputs
                        .iter()
                        .flat_map(|input| &input.curves)
                        .map(|curve| format!("{}=", curve.family))
                        .collect(),
                ),
            },
            (Rule::Parameter(parameter), _)
                if parameter.kind == sondeo_sdk::ParameterKind::Curve =>
            {
                (item_start, self.curves.clone())
            }
            (Rule::Parameter(parameter), _) if parameter.by_zone => match text[item_start..]
                .find('=')
            {
                Some(equals) => (item_start + equals + 1, parameter.choices.clone()),
                None if text.is_empty() => (0, Vec::new()),
                None => (item_start, self.zones.iter().map(|zone| format!("{zone}=")).collect()),
            },
            (Rule::Parameter(parameter), _) => (item_start, parameter.choices.clone()),
            _ => (0, Vec::new()),
        };
        let begun = if self.offers(field.name, text) { "" } else { &text[start..] };
        let (done, begun) = (&text[..start], begun.to_lowercase());
        let mut matching: Vec<String> = Vec::new();
        for word in words.iter().filter(|word| word.to_lowercase().starts_with(&begun)) {
            let whole = format!("{done}{word}");
            matching.extend((whole != text && !matching.contains(&whole)).then_some(whole));
        }
        matching
    }
}

/// What is in the folder that a path has got as far as.
fn files(begun: &str) -> Vec<String> {
    let folder = &begun[..begun.rfind('/').map_or(0, |slash| slash + 1)];
    let entries = Path::new(if folder.is_empty() { "." } else { folder })
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .take(MOST_FILES);
    let named = entries
        .filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path().is_dir())));
    let mut paths: Vec<String> = named
        .filter(|(name, _)| !name.starts_with('.'))
        .map(|(name, is_folder)| format!("{folder}{name}{}", if is_folder { "/" } else { "" }))
        .collect();
    paths.sort();
    paths
}
