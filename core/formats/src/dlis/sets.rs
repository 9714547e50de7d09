//! Parses RP66 sets: a template of attributes, then the objects that fill it in.

use std::collections::HashMap;

use super::codes::Code;
use super::cursor::{Cursor, ObjectName, one_line};

const ABSENT_ATTRIBUTE: u8 = 0;
const INVARIANT_ATTRIBUTE: u8 = 2;
const OBJECT: u8 = 3;
/// Longer text is truncated, because any number of objects may share it.
const MAX_TEXT_BYTES: usize = 2000;

/// A cause of failure that completes "the CHANNEL set …".
type Parsed<T> = Result<T, &'static str>;
const CUT_SHORT: &str = "ends within a field";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Original,
    Redundant,
    Replacement,
}

pub(super) struct Set<'a> {
    pub(super) role: Role,
    pub(super) kind: &'a [u8],
    rest: Cursor<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    pub(super) count: usize,
    pub(super) code: Option<Code>,
    pub(super) unit: &'a [u8],
    value: Option<Cursor<'a>>,
}

const BLANK: Attribute = Attribute { count: 1, code: Some(Code::Ident), unit: b"", value: None };

#[derive(Default)]
struct Template<'a> {
    /// Each label's default, and its index among an object's attributes unless it is invariant.
    labels: HashMap<&'a [u8], (Attribute<'a>, Option<usize>)>,
    defaults: Vec<Attribute<'a>>,
}

pub(super) struct Object<'a, 't> {
    pub(super) obname: ObjectName<'a>,
    attributes: Vec<Attribute<'a>>,
    template: &'t Template<'a>,
}

impl<'a> Set<'a> {
    pub(super) fn open(body: &'a [u8]) -> Option<Self> {
        let mut rest = Cursor(body);
        let descriptor = rest.byte()?;
        let role = match descriptor >> 5 {
            5 => Role::Redundant,
            6 => Role::Replacement,
            7 => Role::Original,
            _ => return None,
        };
        let kind = rest.ident()?.trim_ascii();
        if descriptor & 0x08 != 0 {
            rest.ident()?;
        }
        Some(Self { role, kind, rest })
    }

    /// Visits each object until `visit` returns false. Fails if the set is malformed.
    pub(super) fn objects(&self, mut visit: impl FnMut(&Object<'a, '_>) -> bool) -> Parsed<()> {
        let mut cursor = self.rest;
        let mut template = Template::default();
        while let Some(descriptor) = attribute_descriptor(&mut cursor)? {
            if descriptor >> 5 == ABSENT_ATTRIBUTE {
                continue;
            }
            let label = cursor.ident().ok_or(CUT_SHORT)?.trim_ascii();
            let default = BLANK.overridden(descriptor, &mut cursor)?;
            let index = (descriptor >> 5 != INVARIANT_ATTRIBUTE).then_some(template.defaults.len());
            template.defaults.extend(index.map(|_| default));
            template.labels.entry(label).or_insert((default, index));
        }
        while cursor.byte().is_some() {
            let obname = cursor.obname().ok_or(CUT_SHORT)?;
            let mut attributes = Vec::new();
            while let Some(descriptor) = attribute_descriptor(&mut cursor)? {
                let default = template.defaults.get(attributes.len());
                let default =
                    default.ok_or("has an object with more attributes than its template")?;
                if descriptor >> 5 == ABSENT_ATTRIBUTE {
                    attributes.push(BLANK);
                    continue;
                }
                if descriptor & 0x10 != 0 {
                    cursor.ident().ok_or(CUT_SHORT)?;
                }
                attributes.push(default.overridden(descriptor, &mut cursor)?);
            }
            if !visit(&Object { obname, attributes, template: &template }) {
                break;
            }
        }
        Ok(())
    }
}

/// Reads the next component's descriptor. Returns `None` if an object starts or the set ends.
fn attribute_descriptor(cursor: &mut Cursor) -> Parsed<Option<u8>> {
    match cursor.0.first().map(|descriptor| descriptor >> 5) {
        None | Some(OBJECT) => Ok(None),
        Some(..OBJECT) => Ok(cursor.byte()),
        Some(_) => Err("has a component that is neither an object nor an attribute"),
    }
}

fn truncated(text: &[u8]) -> &[u8] {
    let starts_character = |&end: &usize| text.get(end).is_some_and(|byte| byte >> 6 != 0b10);
    let end = (MAX_TEXT_BYTES - 3..=MAX_TEXT_BYTES).rfind(starts_character);
    &text[..end.filter(|_| text.len() > MAX_TEXT_BYTES).unwrap_or(text.len().min(MAX_TEXT_BYTES))]
}

impl<'a> Attribute<'a> {
    /// Returns this default with the characteristics that the descriptor overrides.
    fn overridden(self, descriptor: u8, cursor: &mut Cursor<'a>) -> Parsed<Self> {
        let mut new = self;
        if descriptor & 0x08 != 0 {
            new.count = cursor.uvari().ok_or(CUT_SHORT)?;
        }
        if descriptor & 0x04 != 0 {
            new.code = Code::from_number(cursor.byte().ok_or(CUT_SHORT)?.into());
        }
        if descriptor & 0x02 != 0 {
            new.unit = cursor.ident().ok_or(CUT_SHORT)?;
        }
        if descriptor & 0x01 != 0 && new.count > 0 {
            new.value = Some(*cursor);
            let code = new.code.ok_or("has a value of an unknown representation code")?;
            code.skip(new.count, cursor).ok_or(CUT_SHORT)?;
        } else if new.count == 0 || new.count > self.count || new.code != self.code {
            // The default's bytes do not hold what is now described.
            new.value = None;
        }
        Ok(new)
    }

    /// Returns the first value as text.
    pub(super) fn text(&self) -> Option<String> {
        let mut cursor = self.value?;
        match self.code? {
            Code::Ascii => cursor.ascii().map(|all| one_line(truncated(all))),
            code => code.text(&mut cursor),
        }
    }

    /// Returns the values, if all are whole numbers and none is negative.
    pub(super) fn counts(&self) -> Option<Vec<usize>> {
        let (mut cursor, code) = (self.value?, self.code?);
        let whole = |n: f64| (n >= 0.0 && n.fract() == 0.0).then_some(n as usize);
        (0..self.count).map(|_| code.number(&mut cursor).and_then(whole)).collect()
    }

    /// Returns the values, if they are object names.
    pub(super) fn obnames(&self) -> Option<Vec<ObjectName<'a>>> {
        let mut cursor = self.value.filter(|_| self.code == Some(Code::Obname))?;
        (0..self.count).map(|_| cursor.obname()).collect()
    }
}

impl<'a> Object<'a, '_> {
    /// Returns the attribute with this label, if it has a value.
    pub(super) fn get(&self, label: &str) -> Option<Attribute<'a>> {
        let (default, index) = self.template.labels.get(label.as_bytes())?;
        let attribute = index.and_then(|index| self.attributes.get(index)).unwrap_or(default);
        attribute.value.map(|_| *attribute)
    }

    /// Returns the first value of an attribute as text, which is empty if there is none.
    pub(super) fn text(&self, label: &str) -> String {
        self.get(label).and_then(|attribute| attribute.text()).unwrap_or_default()
    }
}
