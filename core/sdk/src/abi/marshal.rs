//! Datasets to their C form and back, without copying samples.

use std::borrow::Cow;
use std::mem::MaybeUninit;

use sondeo_model::{Error, Lineage, Measurement, Result};

use super::{F32, F64, Growing, RawColumn, RawDataset, RawText, TEXT};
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

/// A copy of a struct from C, which may be older or newer than ours. Fields that it lacks are zero,
/// and those that we do not know are passed over. It fails if the struct is smaller than in version 1.
///
/// # Safety
/// A non-null, aligned `pointer` must point at as many bytes as the struct's size field says.
pub(super) unsafe fn read_struct<T: Growing>(pointer: *const T) -> Result<T> {
    let words = T::SIZE_OFFSET / size_of::<usize>();
    // SAFETY: every such struct reaches at least to the end of its size field.
    let size =
        unsafe { slice(pointer.cast::<MaybeUninit<usize>>(), words + 1)?[words].assume_init() };
    if size < T::FIRST_SIZE {
        return Err(Error::new(format!(
            "a struct gives its size as {size} bytes, not {}",
            T::FIRST_SIZE
        )));
    }
    let mut copy = MaybeUninit::<T>::zeroed();
    // A size that ends within a field must not give half a pointer.
    let shared = size.min(size_of::<T>()) / align_of::<T>() * align_of::<T>();
    // SAFETY: both structs have the bytes copied, and `Growing` lets the rest be zero.
    unsafe {
        copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(pointer.cast(), shared);
        Ok(copy.assume_init())
    }
}

/// The C form of a dataset, pointing into it.
#[repr(C)]
pub(super) struct Lent<'a> {
    /// First, so that a pointer to it is also a pointer to the whole.
    pub(super) raw: RawDataset,
    _pointers: Vec<*const RawColumn>,
    _columns: Vec<RawColumn>,
    _texts: Vec<Vec<RawText>>,
    _json: Cow<'a, str>,
}

impl<'a> Lent<'a> {
    pub(super) fn new(dataset: &'a Dataset<'_>) -> Self {
        let mut texts: Vec<Vec<RawText>> = Vec::new();
        let columns: Vec<RawColumn> =
            dataset.columns.iter().map(|column| lend_column(column, &mut texts)).collect();
        let pointers: Vec<_> = columns.iter().map(std::ptr::from_ref).collect();
        let json = dataset.json_with_origins();
        let raw = RawDataset {
            size: size_of::<RawDataset>(),
            kind: RawText::of(dataset.kind.name()),
            slot: RawText::of(&dataset.slot),
            name: RawText::of(&dataset.name),
            json: RawText::of(&json),
            columns: pointers.as_ptr(),
            column_count: pointers.len(),
        };
        Self { raw, _pointers: pointers, _columns: columns, _texts: texts, _json: json }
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
        let raw = read_struct(pointer)?;
        let columns =
            slice(raw.columns, raw.column_count)?.iter().map(|&column| read_column(column));
        let dataset = Dataset {
            reads: Default::default(),
            kind: Kind::named(&raw.kind.read()?)?,
            slot: raw.slot.read()?,
            name: raw.name.read()?,
            json: raw.json.read()?,
            columns: columns.collect::<Result<_>>()?,
        };
        Ok(dataset.with_stated_origins())
    }
}

/// # Safety
/// As for [`read_dataset`].
unsafe fn read_column<'a>(pointer: *const RawColumn) -> Result<Column<'a>> {
    // SAFETY: every pointer followed here is covered by the caller's promise.
    unsafe {
        let raw = read_struct(pointer)?;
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
            read: Default::default(),
            name: raw.name.read()?,
            label: raw.label.read()?,
            unit: raw.unit.read()?,
            description: raw.description.read()?,
            values,
            lineage: Lineage::default(),
            measurement: Measurement::default(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A struct as it will be once a field has been added to a first version of two words.
    #[repr(C)]
    #[derive(Debug, PartialEq)]
    struct Grown {
        size: usize,
        first: usize,
        added: usize,
    }

    // SAFETY: the size comes first, and any number is valid.
    unsafe impl Growing for Grown {
        const FIRST_SIZE: usize = 2 * size_of::<usize>();
    }

    #[test]
    fn a_struct_of_any_version_is_read_as_far_as_both_sides_know_it() {
        let read = |words: usize| {
            let theirs = [words * size_of::<usize>(), 7, 8, 9];
            // SAFETY: the array is at least as long as its first word says.
            unsafe { read_struct(theirs.as_ptr().cast::<Grown>()) }.map(|s| (s.first, s.added)).ok()
        };
        assert_eq!([1, 2, 3, 4].map(read), [None, Some((7, 0)), Some((7, 8)), Some((7, 8))]);
    }
}
