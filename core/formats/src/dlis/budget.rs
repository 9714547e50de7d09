//! Limits the memory that a file's metadata may expand to.
//!
//! Objects share their template's defaults, and frames share channels and headers, so a small file
//! can describe far more than it holds. Samples need no cap: each takes at least a byte of the file.

use sondeo_model::Result;

use super::fault_at;

const BASE_BYTES: usize = 64 << 20;
const BYTES_PER_FILE_BYTE: usize = 128;
/// The approximate size of an object, a curve or a header item, apart from its text.
pub(super) const ITEM_BYTES: usize = 128;

pub(super) struct Budget {
    left_bytes: Option<usize>,
}

impl Budget {
    pub(super) fn for_file(file_bytes: usize) -> Self {
        let scaled = file_bytes.saturating_mul(BYTES_PER_FILE_BYTE);
        Self { left_bytes: Some(scaled.saturating_add(BASE_BYTES)) }
    }

    /// Takes `bytes` from the budget. Fails, citing the file offset, once the budget is spent.
    pub(super) fn spend(&mut self, bytes: usize, offset: usize) -> Result<()> {
        self.left_bytes = self.left_bytes.and_then(|left| left.checked_sub(bytes));
        if self.is_spent() {
            let cause = format!(
                "the descriptions expand past the limit of {} MB plus {BYTES_PER_FILE_BYTE} times the file's size",
                BASE_BYTES >> 20
            );
            return Err(fault_at(offset, cause).remedy("read less with --logical-file or --frame"));
        }
        Ok(())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left_bytes.is_none()
    }
}
