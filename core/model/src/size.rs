//! The one limit on the size of whatever is computed in memory.

use crate::{Error, Result, short_number};

/// The most numbers that a result in memory may hold: 400 MB of them. A streamed volume has no limit.
pub const MAX_RESULT_VALUES: usize = 50_000_000;

/// Refuses a result of over [`MAX_RESULT_VALUES`] numbers. Call it before allocating wherever a
/// parameter or a file's values set the size, and add a remedy that names what to change.
///
/// The count is a float, so that a product cannot overflow; one that is not a number is refused.
///
/// ```
/// use sondeo_model::check_result_size;
///
/// assert!(check_result_size("the grid", 5000.0 * 5000.0).is_ok());
/// let error = check_result_size("the grid", 10_000.0 * 12_000.0).unwrap_err();
/// assert_eq!(error.cause(), "the grid would hold 120 million values, and the limit is 50 million");
/// ```
pub fn check_result_size(what: &str, values: f64) -> Result<()> {
    if values <= MAX_RESULT_VALUES as f64 {
        return Ok(());
    }
    Err(Error::new(format!(
        "{what} would hold {} million values, and the limit is {} million",
        short_number(values / 1e6, 4),
        MAX_RESULT_VALUES / 1_000_000
    )))
}
