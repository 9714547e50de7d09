//! Origins, parameters and long names, in the terms of a LAS header.

use sondeo_model::{HeaderItem, Headers};

use super::budget::ITEM_BYTES;
use super::cursor::{Identity, one_line};
use super::sets::Object;

/// An origin's label, its mnemonic and its description.
const ORIGIN_FACTS: [(&str, &str, &str); 9] = [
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

/// Text, or the name of the LONG-NAME object that holds it.
pub(super) struct LongName<'a> {
    pub(super) text: String,
    pub(super) object: Option<Identity<'a>>,
}

impl<'a> LongName<'a> {
    pub(super) fn of(object: &Object<'a, '_>) -> Self {
        let single = object.get("LONG-NAME").filter(|attribute| attribute.count == 1);
        match single.and_then(|attribute| attribute.identities()?.pop()) {
            Some(identity) => Self { text: identity.name(), object: Some(identity) },
            None => Self { text: object.text("LONG-NAME"), object: None },
        }
    }
}

pub(super) fn spelt_out(long_name: &Object) -> String {
    let parts = LONG_NAME_PARTS.iter().map(|label| long_name.text(label));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(super) fn origin_facts(origin: &Object) -> Vec<HeaderItem> {
    let fact = |&(label, name, about)| HeaderItem::new(name, "", origin.text(label), about);
    ORIGIN_FACTS.iter().map(fact).filter(|item| !item.value.is_empty()).collect()
}

/// A parameter's line, less its description. The value is empty unless there is exactly one.
pub(super) fn parameter(object: &Object) -> HeaderItem {
    let mut item = HeaderItem::new(object.identity.name(), "", "", "");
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
    let fact = |name| headers.well.iter().find(|item| item.name == name);
    fact("WELL").or_else(|| fact("UWI")).map_or("", |item| &item.value)
}

pub(super) fn weight_bytes(item: &HeaderItem) -> usize {
    ITEM_BYTES + item.name.len() + item.unit.len() + item.value.len() + item.description.len()
}
