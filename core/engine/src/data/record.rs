//! The record beside a result, `NAME.made-by.json`: how the result was made, and the facts that CSV
//! has no room for.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sondeo_model::{Curve, Domain, HeaderItem, Lineage, Measurement, Origin, Result, Table, Well};

use crate::data::output::{Destination, Staged};
use crate::data::paths::{extension, file_name};

/// The key of the [`Facts`] in a record.
const FACTS_KEY: &str = "contents";

/// What is known of a CSV file beyond its cells.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Facts {
    /// Of the file as it was written.
    crc32: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    well: Option<Header>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    columns: Vec<ColumnFacts>,
    /// As the operation declared them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) quality_columns: Vec<String>,
}

/// A well's name and header lines, each line as its mnemonic, unit, value and description.
#[derive(Serialize, Deserialize)]
struct Header {
    name: String,
    items: Vec<[String; 4]>,
    parameters: Vec<[String; 4]>,
}

#[derive(Serialize, Deserialize)]
struct ColumnFacts {
    name: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    description: String,
    #[serde(flatten)]
    lineage: Lineage,
    #[serde(flatten)]
    measurement: Measurement,
}

/// The path of a file's record.
pub(crate) fn beside(file: &Path) -> PathBuf {
    file.with_extension("made-by.json")
}

/// Stages a record of how a file was made, of its facts, or of both.
pub(crate) fn stage(
    file: &Destination,
    made_by: Option<&Value>,
    facts: Option<&Facts>,
) -> Result<Staged> {
    let mut record =
        made_by.cloned().unwrap_or_else(|| json!({"sondeo_version": env!("CARGO_PKG_VERSION")}));
    if let Some(facts) = facts {
        record[FACTS_KEY] = json!(facts);
    }
    Destination::new(beside(file.path()), &[])?
        .stage(|out| Ok(serde_json::to_writer_pretty(out, &record)?))
}

impl Facts {
    /// Those of a table whose file is these bytes, and of the well that it holds.
    pub(crate) fn new(
        bytes: &[u8],
        table: &Table,
        well: Option<&Well>,
        quality_columns: &[String],
    ) -> Self {
        let lines = |items: &[HeaderItem]| {
            let fields = |item: &HeaderItem| {
                [&item.name, &item.unit, &item.value, &item.description].map(String::clone)
            };
            items.iter().map(fields).collect()
        };
        let column = |curve: &Curve| ColumnFacts {
            name: curve.name.trim().to_owned(),
            description: curve.unmarked_description().to_owned(),
            lineage: curve.lineage(),
            measurement: curve.measurement(),
        };
        // Nothing else tells whether a horizon with no unit is in time or in depth.
        let tells_domain = |column: &ColumnFacts| {
            column.name == "z"
                && table.column("z").is_some_and(|z| z.unit.is_empty())
                && Domain::named_by(&column.description) != Domain::Unknown
        };
        let is_worth_keeping = |column: &ColumnFacts| {
            !column.lineage.is_plain()
                || tells_domain(column)
                || well.is_some()
                    && !(column.description.is_empty() && column.measurement.is_plain())
        };
        Self {
            crc32: crc32fast::hash(bytes),
            well: well.map(|well| Header {
                name: well.name.clone(),
                items: lines(&well.headers.well),
                parameters: lines(&well.headers.parameters),
            }),
            columns: table.columns().iter().map(column).filter(is_worth_keeping).collect(),
            quality_columns: quality_columns.to_vec(),
        }
    }

    /// Whether the file alone says as much.
    pub(crate) fn is_empty(&self) -> bool {
        self.well.is_none() && self.columns.is_empty() && self.quality_columns.is_empty()
    }

    /// The facts recorded for a file, which are none unless it is CSV. It fails, with the words of
    /// a warning, if the record is there and cannot be read.
    pub(crate) fn recorded(file: &Path) -> std::result::Result<Self, String> {
        let path = beside(file);
        if extension(file) != "csv" || !path.is_file() {
            return Ok(Self::default());
        }
        let read = || {
            let mut record: serde_json::Map<String, Value> =
                serde_json::from_slice(&std::fs::read(&path)?)?;
            Ok(record
                .remove(FACTS_KEY)
                .map(serde_json::from_value)
                .transpose()?
                .unwrap_or_default())
        };
        read().map_err(|error: std::io::Error| {
            format!("{} cannot be read ({error}), so a prediction may pass for a measurement; run the step that wrote the file again", file_name(&path))
        })
    }

    /// The facts that hold for a file of these bytes. One that has changed may now be of another
    /// well, but it is safer to go on taking its predictions for predictions.
    pub(crate) fn of_file(file: &Path, bytes: &[u8], warnings: &mut Vec<String>) -> Self {
        let mut facts =
            Self::recorded(file).map_err(|warning| warnings.push(warning)).unwrap_or_default();
        if (facts.well.is_some() || !facts.columns.is_empty())
            && facts.crc32 != crc32fast::hash(bytes)
        {
            facts.well = None;
            facts.columns.retain(|column| !column.lineage.is_plain());
            warnings.push(format!(
                "it has changed since {0} was written, so that record gives only the origins of its columns, \
                 and no well name or header; delete {0} if this is other data",
                file_name(&beside(file))
            ));
        }
        facts
    }

    /// The column with its description and origin.
    pub(crate) fn restore_column(&self, column: &Curve) -> Curve {
        let Some(facts) = self.columns.iter().find(|facts| facts.name == column.name) else {
            return column.clone();
        };
        let mut lineage = facts.lineage.clone();
        // Scripts rely on operations finding such a curve in CSV by its family. They still do, with a warning.
        if lineage.origin == Origin::Predicted && lineage.stand_in && !column.is_stand_in() {
            lineage.stand_in = false;
            if lineage.predicted_from.is_empty() {
                lineage.predicted_from.push(column.name.clone());
            }
        }
        column
            .clone()
            .described(&facts.description)
            .with_lineage(lineage)
            .with_measurement(facts.measurement)
    }

    /// The name of the well that the file was made from.
    pub(crate) fn well_name(&self) -> Option<&str> {
        Some(self.well.as_ref()?.name.as_str()).filter(|name| !name.is_empty())
    }

    /// Gives a well its name and header lines back.
    pub(crate) fn restore_well(&self, well: &mut Well) {
        let items = |lines: &[[String; 4]]| {
            lines
                .iter()
                .map(|[name, unit, value, description]| {
                    HeaderItem::new(name, unit, value, description)
                })
                .collect()
        };
        if let Some(header) = self.well.as_ref().filter(|_| well.name.is_empty()) {
            well.name.clone_from(&header.name);
            (well.headers.well, well.headers.parameters) =
                (items(&header.items), items(&header.parameters));
        }
    }
}
