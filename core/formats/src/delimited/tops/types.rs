//! Reads the columns that say what each pick is: a top or a base, a horizon or a fault.

use super::pick::{PickType, is_listed};
use crate::delimited::Sheet;
use crate::delimited::role::{self, words};

const TYPE_COLUMNS: &str = "type picktype toptype markertype surfacetype welltoptype kind pickkind";
/// Types of pick that bound no body of rock.
const EVENT_TYPES: &str = "fluid fluids owc goc gwc fwl casing shoe liner completion engineering \
    drilling perforation perforations core";

/// The type of each row's pick. `name` is the index of the column of names.
pub(super) fn of_rows(sheet: &Sheet, name: usize) -> Vec<PickType> {
    let mut types = vec![PickType::default(); sheet.table.rows()];
    for (at, column) in sheet.table.columns().iter().enumerate() {
        let Some(cells) = column.texts().filter(|_| at != name) else { continue };
        let is_type = is_listed(TYPE_COLUMNS, &role::key(&column.name));
        let is_in = |list: &str, cell: &str| is_listed(list, &cell.trim().to_lowercase());
        let (is_top, is_base) =
            (|cell: &str| is_in("top t", cell), |cell: &str| is_in("base bottom btm bot b", cell));
        // `Top/Base` has many spellings, so it is known by its cells.
        let has_ends = (is_type || cells.iter().all(|c| c.is_empty() || is_top(c) || is_base(c)))
            && cells.iter().any(|cell| is_top(cell) || is_in("base bottom", cell));
        // Petrel calls every top `Other` that is not in its stratigraphy, which may be empty.
        let has_horizons = is_type && cells.iter().any(|cell| is_in("horizon", cell));
        for (pick, cell) in types.iter_mut().zip(cells) {
            pick.is_base |= has_ends && is_base(cell);
            if is_type {
                let words = words(cell);
                let has = |list: &str| words.iter().any(|word| is_listed(list, word));
                pick.is_horizon |= is_in("horizon", cell);
                pick.is_fault |= has("fault faults");
                pick.is_event |= has(EVENT_TYPES) || has_horizons && has("other contact");
            }
        }
    }
    types
}
