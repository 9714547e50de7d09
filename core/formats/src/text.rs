//! Decodes bytes to text, for every text format.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use sondeo_model::{Error, Result};

use crate::Loaded;

/// How much of a file is searched for the zero bytes of UTF-16 and of binary data.
const SNIFFED_BYTES: usize = 4096;

/// The signs that units and headers use, in windows-1252: ° µ ² ³ ± · º ¼ ½ ¾ × © ®, the
/// no-break space, quotes and dashes.
const WESTERN_SIGNS: &[u8] =
    b"\xb0\xb5\xb2\xb3\xb1\xb7\xba\xbc\xbd\xbe\xd7\xa9\xae\xa0\x91\x92\x93\x94\x96\x97";

/// Decodes UTF-8, UTF-16 or a legacy code page, less any byte-order mark. Fails on binary data.
pub(crate) fn decode(bytes: &[u8]) -> Result<Loaded<Cow<'_, str>>> {
    let mut warnings = Vec::new();
    let unicode =
        Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let text = if let Some((encoding, mark_length)) = unicode {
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
    } else if is_damaged_utf8(bytes) {
        warnings.push("some bytes are not valid UTF-8; they show as \u{fffd}".to_owned());
        String::from_utf8_lossy(bytes)
    } else if bytes.iter().all(|byte| byte.is_ascii() || WESTERN_SIGNS.contains(byte)) {
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    } else {
        let encoding = code_page(bytes);
        warnings.push(format!("the text is not UTF-8; it was read as {}", encoding.name()));
        encoding.decode_without_bom_handling(bytes).0
    };
    // Zeros that only pad the end do not make a file binary.
    let unpadded = Some(text.trim_end_matches('\0')).filter(|t| !t.is_empty()).unwrap_or(&text);
    if unpadded.bytes().take(SNIFFED_BYTES).filter(|&byte| byte == 0).count() > SNIFFED_BYTES / 256
    {
        return Err(Error::new("the file is binary, not text").remedy(
            "export logs as LAS, seismic as SEG-Y, a grid as ZMAP+, and any other table as CSV",
        ));
    }
    Ok(Loaded { value: text, warnings })
}

/// Returns the lines that are not blank, each with its number from 1 and without its line end.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    // DOS programs end a file with Ctrl-Z.
    let lines = text.trim_end_matches(['\u{1a}', '\0']).split(ending).map(str::trim_end);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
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

/// Legacy text seldom forms UTF-8 sequences by chance, so a majority of them means UTF-8.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid > 2 * invalid
}

/// Guesses the code page. The detector can mistake a lone ° or µ for a letter of another script.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample = lines.take(1000).collect::<Vec<_>>().concat();
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&sample, false);
    detector.feed(b"\n", true);
    let guess = detector.guess(None, false);

    let has_foreign_words = sample
        .split(u8::is_ascii)
        .any(|run| run.len() > 2 && !run.iter().all(|byte| WESTERN_SIGNS.contains(byte)));
    let guessed = guess.decode_without_bom_handling(&sample).0;
    let loses_sign = [(0xb0, '°'), (0xb5, 'µ')].into_iter().any(|(byte, sign)| {
        sample.split(u8::is_ascii).any(|run| run == [byte]) && !guessed.contains(sign)
    });
    if loses_sign && !has_foreign_words { WINDOWS_1252 } else { guess }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251};

    use super::*;

    #[test]
    fn legacy_text_keeps_its_signs_and_letters() {
        let cases = [
            (WINDOWS_1252, "DT.µs/ft"),
            (WINDOWS_1252, "DT.µs/ft\nT.°C\nRHOB.g/cm³"),
            (WINDOWS_1252, "WELL. Ærfugl Øst\nDT.µs/ft"),
            (WINDOWS_1251, "DEPT.м : Глубина скважины\nT.°C : Температура"),
            (SHIFT_JIS, "DEPT.m : 深度を測定した値"),
        ];
        for (encoding, text) in cases {
            assert_eq!(decode(&encoding.encode(text).0).unwrap().value, text);
        }
    }

    #[test]
    fn one_bad_byte_does_not_spoil_utf8() {
        let bytes = ["µs/ft °C Ø ".as_bytes(), b"\xff"].concat();
        assert_eq!(decode(&bytes).unwrap().value, "µs/ft °C Ø \u{fffd}");
    }
}
