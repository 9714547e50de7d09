//! The record beside a result, such as `NAME.made-by.json`: how the result was made, and the facts
//! that CSV has no room for.

mod names;

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sondeo_model::{
    Curve, Domain, Error, HeaderItem, Lineage, Measurement, Origin, Result, Table, Well,
};

use self::names::beside;
pub(crate) use self::names::{of, read};
use crate::data::output::{Destination, Staged};
use crate::data::paths::{cannot_read, extension, file_id, file_name};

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

/// Whether a file that is about to be written would find a record waiting.
pub(crate) fn is_there_for(file: &Destination) -> bool {
    let (file, own) = (file.path(), beside(file.path()));
    // The file may have been deleted, and its record left.
    let is_orphan = || {
        read(&own).is_some_and(|record| record.get(names::COPY_KEY).is_none())
            && (own != names::short(file) || names::holder_of_short(file).is_none())
    };
    of(file).is_some() || is_orphan()
}

/// Whether a path is that of the record of a file.
pub(crate) fn is_record_of(path: &Path, file: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(names::ENDING.as_bytes())
        && of(file).is_some_and(|record| file_id(&record) == file_id(path))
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
    let (file, own, short) = (file.path(), beside(file.path()), names::short(file.path()));
    let holder = names::holder_of_short(file).filter(|holder| holder != file);
    if own != short && holder.as_ref().is_some_and(|holder| beside(holder) == short) {
        return stage_at(&own, &record);
    }
    let mut companions = Vec::new();
    // A result of release 0.1.0 keeps its record, under the name that it would get today.
    if let Some(holder) = holder.filter(|holder| beside(holder) != short) {
        let bytes = std::fs::read(&short).map_err(|error| cannot_read(&short, &error))?;
        companions
            .push(Destination::new(beside(&holder), &[])?.stage(|out| out.write_all(&bytes))?);
    }
    if own != short {
        let mut copy = record.clone();
        copy[names::COPY_KEY] = json!(file_name(&own));
        let copy = stage_at(&short, &copy)?;
        companions.push(if short.exists() { copy } else { copy.yielding() });
    }
    Ok(stage_at(&own, &record)?.with_companions(companions))
}

fn stage_at(path: &Path, record: &Value) -> Result<Staged> {
    if names::read(path).is_some_and(|earlier| earlier.get("model").is_some()) {
        return Err(Error::new("it is a model, and the record of the result would replace it")
            .in_file(path)
            .remedy("choose another output path"));
    }
    Destination::new(path, &[])?.stage(|out| Ok(serde_json::to_writer_pretty(out, record)?))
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
            ["z", "Z", "value"].contains(&column.name.as_str())
                && table.column(&column.name).is_some_and(|z| z.unit.is_empty())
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
        let Some(path) = (extension(file) == "csv").then(|| of(file)).flatten() else {
            return Ok(Self::default());
        };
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
                file_name(&of(file).unwrap_or_default())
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
