//! What Sondeo's TOML files share: a version, and errors that name the line.

use sondeo_model::{Error, Result};
use toml::Spanned;
use toml::de::DeTable;

/// The line, from 1, that holds this byte.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

pub(crate) fn located(error: &toml::de::Error, text: &str) -> Error {
    Error::new(error.message()).at_line(line_at(text, error.span().map_or(0, |span| span.start)))
}

/// The document without its `version`, which is checked first: a later format may have any keys.
pub(crate) fn parse_versioned(text: &str, known: u32) -> Result<Spanned<DeTable<'_>>> {
    let mut document = DeTable::parse(text)
        .map_err(|error| located(&error, text).remedy("mend the TOML there"))?;
    let Some(version) = document.get_mut().remove("version") else {
        return Err(Error::new("it has no version")
            .remedy(format!("start it with the line: version = {known}")));
    };
    check_version(text.get(version.span()).unwrap_or_default(), known)
        .map_err(|error| error.at_line(line_at(text, version.span().start)))?;
    Ok(document)
}

pub(crate) fn check_version(found: &str, known: u32) -> Result<()> {
    let refusal = Error::new(format!("it has version {found}, and this Sondeo reads {known}"));
    match found.parse::<u64>() {
        Ok(version) if version == u64::from(known) => Ok(()),
        Ok(version) if version > u64::from(known) => Err(refusal.remedy("upgrade Sondeo")),
        _ => Err(refusal.remedy(format!("give the version as the number {known}"))),
    }
}
