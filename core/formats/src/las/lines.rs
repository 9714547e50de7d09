//! Normalises line ends, and limits a line's length.

use std::borrow::Cow;

use memchr::{memchr_iter, memrchr};
use sondeo_model::{Error, Result};

const MAX_LINE_MIB: usize = 4;

/// Fails on a LiDAR point cloud, which shares the `.las` extension.
pub(super) fn refuse_lidar(bytes: &[u8]) -> Result<()> {
    match bytes.starts_with(b"LASF") {
        true => Err(Error::new("the file is a LiDAR point cloud, not a well log")
            .remedy("give a Log ASCII Standard file")),
        false => Ok(()),
    }
}

/// Turns lone carriage returns into line feeds, and drops DOS and tape padding.
/// Fails on a line longer than [`MAX_LINE_MIB`].
pub(super) fn normalised(text: &str) -> Result<Cow<'_, str>> {
    let text = text.trim_end_matches(['\0', '\x1a']);
    let bytes = text.as_bytes();
    let is_lone_return = |at: usize| !matches!(bytes.get(at + 1), None | Some(b'\n' | b'\r'));
    let text = match memchr_iter(b'\r', bytes).any(is_lone_return) {
        true => Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Cow::Borrowed(text),
    };
    let (bytes, mut start) = (text.as_bytes(), 0);
    while let Some(window) = bytes.get(start..=start + (MAX_LINE_MIB << 20)) {
        let Some(end) = memrchr(b'\n', window) else {
            return Err(Error::new(format!("the line is longer than {MAX_LINE_MIB} MiB"))
                .at_line(count_line_ends(&bytes[..start]) + 1)
                .remedy("check that the file kept its line ends"));
        };
        start += end + 1;
    }
    Ok(text)
}

pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

/// Whether the line is neither blank nor a comment.
pub(super) fn has_content(line: &str) -> bool {
    !matches!(line.trim_start().bytes().next(), None | Some(b'#'))
}
