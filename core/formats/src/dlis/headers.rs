//! Converts ORIGIN, PARAMETER and LONG-NAME objects to LAS header items.

use sondeo_model::{HeaderItem, Headers};

use super::budget::ITEM_BYTES;
use super::cursor::{ObjectName, one_line};
use super::sets::Object;

/// The label of each ORIGIN attribute, with its LAS mnemonic and description.
const ORIGIN_ITEMS: [(&str, &str, &str); 9] = [
    ("WELL-NAME", "WELL", "Well"),
    ("WELL-ID", "UWI", "Unique well identifier"),
    ("COMPANY", "COMP", "Company"),
    ("FIELD-NAME", "FLD", "Field"),
    ("PRODUCER-NAME", "SRVC", "Service company"),
    ("CREATION-TIME", "DATE", "File creation time"),
    ("RUN-NUMBER", "RUN", "Run number"),
    ("ORDER-NUMBER", "SON", "Service order number"),
    ("FILE-ID", "FILE", "Logical file"),
];

/// The parts of a LONG-NAME object that say what was measured, in reading order.
const LONG_NAME_PARTS: [&str; 6] = [
    "GENERAL-MODIFIER",
    "ENTITY-MODIFIER",
    "ENTITY",
    "ENTITY-PART",
    "QUANTITY-MODIFIER",
    "QUANTITY",
];

/// A long name, given as text or as a reference to a LONG-NAME object.
pub(super) struct LongName<'a> {
    pub(super) text: String,
    pub(super) object: Option<ObjectName<'a>>,
}

impl<'a> LongName<'a> {
    pub(super) fn of(object: &Object<'a, '_>) -> Self {
        let single = object.get("LONG-NAME").filter(|attribute| attribute.count == 1);
        match single.and_then(|attribute| attribute.obnames()?.pop()) {
            Some(obname) => Self { text: obname.name(), object: Some(obname) },
            None => Self { text: object.text("LONG-NAME"), object: None },
        }
    }
}

pub(super) fn long_name_text(long_name: &Object) -> String {
    let parts = LONG_NAME_PARTS.iter().map(|label| long_name.text(label));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(super) fn origin_items(origin: &Object) -> Vec<HeaderItem> {
    let item =
        |&(label, name, description)| HeaderItem::new(name, "", origin.text(label), description);
    ORIGIN_ITEMS.iter().map(item).filter(|item| !item.value.is_empty()).collect()
}

/// Returns a parameter's item without its description. The value is empty unless it is a scalar.
pub(super) fn parameter(object: &Object) -> HeaderItem {
    let mut item = HeaderItem::new(object.obname.name(), "", "", "");
    if let Some(values) = object.get("VALUES")
        && values.count == 1
        && values.code.is_some_and(|code| code.parts()[0].is_empty())
    {
        item.unit = one_line(values.unit);
        item.value = values.text().unwrap_or_default();
    }
    item
}

pub(super) fn well_name(headers: &Headers) -> &str {
    let find = |name| headers.well.iter().find(|item| item.name == name);
    find("WELL").or_else(|| find("UWI")).map_or("", |item| &item.value)
}

pub(super) fn size_bytes(item: &HeaderItem) -> usize {
    ITEM_BYTES + item.name.len() + item.unit.len() + item.value.len() + item.description.len()
}
