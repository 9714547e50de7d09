//! Writes the flags that messages suggest, so that they can be pasted into a shell.

use super::Sheet;

/// Returns `--name value`, with the value quoted if a shell would split or expand it.
#[doc(hidden)]
pub fn flag(name: &str, value: &str) -> String {
    if !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "_-./=+:%".contains(c)) {
        format!("--{name} {value}")
    } else if value.contains(['"', '$', '`', '\\', '!']) {
        format!("--{name} '{}'", value.replace('\'', r"'\''"))
    } else {
        format!("--{name} \"{value}\"")
    }
}

/// Returns a flag that applies to this sheet's file alone, and not to other tables of the same run.
pub(super) fn file_flag(sheet: &Sheet, name: &str, value: &str) -> String {
    match sheet.file_name.as_str() {
        file if file.is_empty() || file.contains('=') => flag(name, value),
        file => flag(name, &format!("{file}={value}")),
    }
}
