//! Messages to and from a plugin that is a program: a line of JSON, and then the bytes of its arrays.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sondeo_sdk::Kind;
use sondeo_sdk::host::{Column, Dataset, Values};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct ColumnHead {
    name: String,
    label: String,
    unit: String,
    description: String,
    /// How many numbers of 8 bytes follow, or of 4; or else the texts themselves.
    #[serde(skip_serializing_if = "Option::is_none")]
    f64: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    f32: Option<u32>,
    texts: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct DatasetHead {
    kind: Kind,
    #[serde(default)]
    slot: String,
    #[serde(default)]
    name: String,
    #[serde(default)]
    json: String,
    #[serde(default)]
    columns: Vec<ColumnHead>,
}

pub(super) fn send<'a>(
    out: &mut impl Write,
    mut message: Value,
    datasets: impl Iterator<Item = &'a Dataset<'a>> + Clone,
) -> io::Result<()> {
    let column = |column: &Column<'_>| {
        let [name, label, unit, description] =
            [&column.name, &column.label, &column.unit, &column.description]
                .map(ToString::to_string);
        let mut head = ColumnHead { name, label, unit, description, ..ColumnHead::default() };
        match &column.values {
            Values::Numbers(all) => head.f64 = Some(all.len() as u32),
            Values::Samples(all) => head.f32 = Some(all.len() as u32),
            Values::Texts(all) => head.texts = all.iter().map(ToString::to_string).collect(),
            _ => {}
        }
        head
    };
    let heads = datasets.clone().map(|dataset| {
        let [slot, name, json] =
            [&dataset.slot, &dataset.name, &dataset.json_with_origins()].map(ToString::to_string);
        DatasetHead {
            kind: dataset.kind,
            slot,
            name,
            json,
            columns: dataset.columns.iter().map(column).collect(),
        }
    });
    message["datasets"] = serde_json::to_value(heads.collect::<Vec<_>>())?;
    let mut bytes = format!("{message}\n").into_bytes();
    for column in datasets.flat_map(|dataset| &dataset.columns) {
        match &column.values {
            Values::Numbers(all) => bytes.extend(all.iter().flat_map(|value| value.to_le_bytes())),
            Values::Samples(all) => bytes.extend(all.iter().flat_map(|value| value.to_le_bytes())),
            _ => {}
        }
    }
    out.write_all(&bytes)
}

fn array<T, const N: usize>(
    from: &mut impl Read,
    count: u32,
    value: fn([u8; N]) -> T,
) -> io::Result<Vec<T>> {
    // Memory grows with what arrives, not with what was announced.
    let (mut bytes, length) = (Vec::new(), u64::from(count) * N as u64);
    match from.take(length).read_to_end(&mut bytes)? as u64 == length {
        true => Ok(bytes.as_chunks().0.iter().copied().map(value).collect()),
        false => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

pub(super) fn receive(from: &mut impl BufRead) -> io::Result<(Value, Vec<Dataset<'static>>)> {
    let mut line = String::new();
    if from.read_line(&mut line)? == 0 {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let (mut message, mut datasets): (Value, _) = (serde_json::from_str(&line)?, Vec::new());
    let heads: Vec<DatasetHead> = message
        .get_mut("datasets")
        .map_or(Ok(Vec::new()), |heads| serde_json::from_value(heads.take()))?;
    for head in heads {
        let mut dataset = Dataset::new(head.kind, head.slot);
        (dataset.name, dataset.json) = (head.name.into(), head.json.into());
        for stated in head.columns {
            let values = match (stated.f64, stated.f32) {
                (Some(count), _) => Values::Numbers(array(from, count, f64::from_le_bytes)?.into()),
                (_, Some(count)) => Values::Samples(array(from, count, f32::from_le_bytes)?.into()),
                _ => Values::Texts(stated.texts.into_iter().map(Into::into).collect()),
            };
            let mut column = Column::new(stated.name, values);
            (column.unit, column.description) = (stated.unit.into(), stated.description.into());
            dataset.columns.push(column);
        }
        datasets.push(dataset.with_stated_origins());
    }
    Ok((message, datasets))
}
