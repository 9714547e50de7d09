//! Bytes to text, for every text format.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use sondeo_model::{Error, Result};

use crate::Loaded;

/// How much of a file is searched for the zero bytes of UTF-16 and of binary data.
const SNIFFED_BYTES: usize = 4096;

/// The text of a file in UTF-8, UTF-16 or a legacy code page, without its byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<Loaded<Cow<'_, str>>> {
    let mut warnings = Vec::new();
    let marked =
        Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let text = if let Some((encoding, mark_length)) = marked {
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
        if damaged {
            warnings.push(format!(
                "some bytes are not valid {}; they show as \u{fffd}",
                encoding.name()
            ));
        }
        text
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        Cow::Borrowed(text)
    } else {
        let mut detector = chardetng::EncodingDetector::new();
        for line in bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(1000) {
            detector.feed(line, false);
        }
        detector.feed(b"\n", true);
        let encoding = detector.guess(None, false);
        warnings.push(format!("the text is not UTF-8; it was read as {}", encoding.name()));
        encoding.decode_without_bom_handling(bytes).0
    };
    if text.bytes().take(SNIFFED_BYTES).filter(|&byte| byte == 0).count() > SNIFFED_BYTES / 256 {
        return Err(Error::new("the file is binary, not text").remedy("export it as LAS or CSV"));
    }
    Ok(Loaded { value: text, warnings })
}

/// UTF-16 of mostly ASCII text has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes[..bytes.len().min(SNIFFED_BYTES)].chunks_exact(2);
    let mostly = |zero: usize| {
        pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 4
            > pairs().len() * 3
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}
