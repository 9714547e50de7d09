//! Datasets to their C form and back, without copying samples.

use std::borrow::Cow;
use std::marker::PhantomData;

use sondeo_model::{Error, Result};

use super::{F32, F64, RawColumn, RawDataset, RawText, TEXT};
use crate::dataset::{Column, Dataset, Kind, Values};

impl RawText {
    pub(super) fn of(text: &str) -> Self {
        Self { data: text.as_ptr(), length: text.len() }
    }

    /// # Safety
    /// The text must be valid for `'a`.
    pub(super) unsafe fn read<'a>(self) -> Result<Cow<'a, str>> {
        // SAFETY: the caller's promise.
        Ok(String::from_utf8_lossy(unsafe { slice(self.data, self.length) }?))
    }
}

/// A slice from C, refusing the pointers that can be seen to be wrong.
///
/// # Safety
/// A non-null, aligned `data` must point at `length` values that stay unchanged for `'a`.
pub(super) unsafe fn slice<'a, T>(data: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    if data.is_null() || !data.is_aligned() || length > isize::MAX as usize / size_of::<T>() {
        return Err(Error::new(format!("an array of length {length} has no valid address")));
    }
    // SAFETY: checked above as far as can be; the rest is the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(data, length) })
}

/// A struct from C whose first field is its size.
///
/// # Safety
/// A non-null, aligned `pointer` must point at as many bytes as that field says, valid for `'a`.
pub(super) unsafe fn sized<'a, T>(pointer: *const T) -> Result<&'a T> {
    // SAFETY: every such struct has at least its size field.
    let size = unsafe { slice(pointer.cast::<usize>(), 1) }?[0];
    if size < size_of::<T>() {
        return Err(Error::new(format!(
            "a struct gives its size as {size} bytes, not {}",
            size_of::<T>()
        )));
    }
    // SAFETY: the struct is at least as large as `T`.
    Ok(unsafe { &*pointer })
}

/// The C form of a dataset, pointing into it.
#[repr(C)]
pub(super) struct Lent<'a> {
    /// First, so that a pointer to it is also a pointer to the whole.
    pub(super) raw: RawDataset,
    _pointers: Vec<*const RawColumn>,
    _columns: Vec<RawColumn>,
    _texts: Vec<Vec<RawText>>,
    _dataset: PhantomData<&'a ()>,
}

impl<'a> Lent<'a> {
    pub(super) fn new(dataset: &'a Dataset<'_>) -> Self {
        let mut texts: Vec<Vec<RawText>> = Vec::new();
        let columns: Vec<RawColumn> =
            dataset.columns.iter().map(|column| lend_column(column, &mut texts)).collect();
        let pointers: Vec<_> = columns.iter().map(std::ptr::from_ref).collect();
        let raw = RawDataset {
            size: size_of::<RawDataset>(),
            kind: RawText::of(dataset.kind.name()),
            slot: RawText::of(&dataset.slot),
            name: RawText::of(&dataset.name),
            json: RawText::of(&dataset.json),
            columns: pointers.as_ptr(),
            column_count: pointers.len(),
        };
        Self { raw, _pointers: pointers, _columns: columns, _texts: texts, _dataset: PhantomData }
    }
}

fn lend_column(column: &Column<'_>, texts: &mut Vec<Vec<RawText>>) -> RawColumn {
    let (value_type, data, length) = match &column.values {
        Values::Numbers(values) => (F64, values.as_ptr().cast(), values.len()),
        Values::Samples(values) => (F32, values.as_ptr().cast(), values.len()),
        Values::Texts(values) => {
            texts.push(values.iter().map(|text| RawText::of(text)).collect());
            (TEXT, texts[texts.len() - 1].as_ptr().cast(), values.len())
        }
    };
    RawColumn {
        size: size_of::<RawColumn>(),
        name: RawText::of(&column.name),
        label: RawText::of(&column.label),
        unit: RawText::of(&column.unit),
        description: RawText::of(&column.description),
        value_type,
        data,
        length,
    }
}

/// # Safety
/// The dataset and all that it points at must follow the header, and stay unchanged for `'a`.
pub(super) unsafe fn read_dataset<'a>(pointer: *const RawDataset) -> Result<Dataset<'a>> {
    // SAFETY: every pointer followed here is covered by the caller's promise.
    unsafe {
        let raw = sized(pointer)?;
        let columns =
            slice(raw.columns, raw.column_count)?.iter().map(|&column| read_column(column));
        Ok(Dataset {
            kind: Kind::named(&raw.kind.read()?)?,
            slot: raw.slot.read()?,
            name: raw.name.read()?,
            json: raw.json.read()?,
            columns: columns.collect::<Result<_>>()?,
        })
    }
}

/// # Safety
/// As for [`read_dataset`].
unsafe fn read_column<'a>(pointer: *const RawColumn) -> Result<Column<'a>> {
    // SAFETY: every pointer followed here is covered by the caller's promise.
    unsafe {
        let raw = sized(pointer)?;
        let values = match raw.value_type {
            F64 => Values::Numbers(slice(raw.data.cast(), raw.length)?.into()),
            F32 => Values::Samples(slice(raw.data.cast(), raw.length)?.into()),
            TEXT => {
                let texts = slice(raw.data.cast::<RawText>(), raw.length)?;
                Values::Texts(texts.iter().map(|text| text.read()).collect::<Result<_>>()?)
            }
            other => return Err(Error::new(format!("a column has the unknown type {other}"))),
        };
        Ok(Column {
            name: raw.name.read()?,
            label: raw.label.read()?,
            unit: raw.unit.read()?,
            description: raw.description.read()?,
            values,
        })
    }
}
