//! Text headers: forty cards of eighty characters, in EBCDIC or ASCII.

use sondeo_model::printable;

const CARD: usize = 80;

/// Code page 37, with the brackets of page 1047 too, and a space for all that ASCII lacks.
const EBCDIC: &[u8] = concat!(
    "                                                                ",
    "           .<(+|&         !$*);^-/        |,%_>?         `:#@'=\"",
    " abcdefghi       jklmnopqr       ~stuvwxyz   [  ^         [] ]  ",
    "{ABCDEFGHI      }JKLMNOPQR      \\ STUVWXYZ      0123456789      ",
)
.as_bytes();

pub(super) fn is_ebcdic(bytes: &[u8]) -> bool {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b' ';
    let as_ascii = bytes.iter().filter(|&&byte| plain(byte)).count();
    let as_ebcdic =
        bytes.iter().filter(|&&byte| is_ebcdic_character(byte) && plain(from_ebcdic(byte)));
    as_ebcdic.count() > as_ascii
}

fn from_ebcdic(byte: u8) -> u8 {
    EBCDIC[usize::from(byte)]
}

fn is_ebcdic_character(byte: u8) -> bool {
    byte == 0x40 || from_ebcdic(byte) != b' '
}

/// Whether nearly every byte is a character in one encoding or the other.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    let ascii = bytes.iter().filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let ebcdic = bytes.iter().filter(|&&byte| is_ebcdic_character(byte));
    ascii.count().max(ebcdic.count()) * 100 >= bytes.len() * 95
}

fn decoded(bytes: &[u8], ebcdic: bool) -> String {
    let text = if ebcdic {
        bytes.iter().map(|&byte| char::from(from_ebcdic(byte))).collect()
    } else {
        String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect())
    };
    printable(text.replace(char::is_control, " ").trim_end()).to_string()
}

/// The cards of a header, or its lines where it is written as lines of any length.
pub(super) fn lines(bytes: &[u8]) -> Vec<String> {
    let ebcdic = is_ebcdic(bytes);
    let is_free = !ebcdic && bytes.chunks(CARD).any(|card| card[..card.len() - 1].contains(&b'\n'));
    if !is_free {
        return bytes.chunks(CARD).map(|card| decoded(card, ebcdic)).collect();
    }
    bytes.split(|&byte| byte == b'\n').map(|line| decoded(line, false)).collect()
}

/// Whether a record opens with a stanza's `((`.
pub(super) fn opens_stanza(bytes: &[u8]) -> bool {
    (bytes.starts_with(b"((") || bytes.starts_with(&[0x4D; 2])) && is_text(&bytes[..16])
}

/// Whether a record holds the stanza that ends the extended text.
pub(super) fn ends_text(bytes: &[u8]) -> bool {
    [false, true].iter().any(|&ebcdic| {
        decoded(bytes, ebcdic).replace(' ', "").to_ascii_uppercase().contains("((SEG:ENDTEXT))")
    })
}

/// Writes a note in blank cards, running on through those that follow. Tells whether all of it fits.
pub(super) fn add_note(header: &mut [u8], note: &str) -> bool {
    const LABEL: usize = 4;
    let ebcdic = is_ebcdic(header);
    let encoded = |character: char| {
        let byte =
            if character.is_ascii_graphic() || character == ' ' { character as u8 } else { b'?' };
        match (ebcdic, byte) {
            (false, _) => byte,
            (true, b' ') => 0x40,
            // The later of two codes is page 37's, but for these.
            (true, b'|') => 0x4F,
            (true, b']') => 0xBB,
            (true, _) => EBCDIC.iter().rposition(|&known| known == byte).unwrap_or(0x6F) as u8,
        }
    };
    let is_blank = |card: &[u8]| {
        let label = decoded(&card[..LABEL], ebcdic);
        label.trim_start_matches(['C', 'c']).chars().all(|c| c == ' ' || c.is_ascii_digit())
            && card[LABEL..].iter().all(|&byte| byte == 0 || byte == encoded(' '))
    };
    let blank: Vec<bool> = header.chunks(CARD).map(is_blank).collect();
    let note: Vec<u8> = note.chars().map(encoded).collect();
    let wanted = note.len().div_ceil(CARD - LABEL);
    let room = |card: usize| blank[card..].iter().take(wanted).take_while(|&&blank| blank).count();
    let first = (0..blank.len()).rev().max_by_key(|&card| room(card)).unwrap_or(0);
    let cards = header.chunks_mut(CARD).skip(first).take(room(first));
    for (card, part) in cards.zip(note.chunks(CARD - LABEL)) {
        card[LABEL..][..part.len()].copy_from_slice(part);
    }
    room(first) == wanted
}
