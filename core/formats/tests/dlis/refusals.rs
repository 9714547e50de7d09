//! Other formats, damage and limits.

use sondeo_formats::dlis::looks_like;

use crate::writer::*;
use crate::{assert_warns, numbers, read_with};

fn refusal(bytes: &[u8]) -> String {
    read_with(bytes, &[]).expect_err("a refusal").on_one_line()
}

fn sound_file() -> Vec<u8> {
    Envelope::default().wrap(&gamma_log(&[(1, [10.0, 1.0]), (2, [11.0, 2.0])]))
}

#[test]
fn related_formats_are_named_and_others_not_claimed() {
    let lis = [&[0, 132, 0, 0, 132, 0][..], &[b' '; 126]].concat();
    let taped = [&[0, 0, 0, 0, 0, 0, 0, 0, 144, 0, 0, 0], &lis[..]].concat();
    for (bytes, name) in [(&lis[..], "a LIS"), (&taped, "a LIS"), (b"   1V2.00RECORD", "version 2")]
    {
        assert!(looks_like(bytes) && refusal(bytes).contains(name), "{name}");
    }
    for other in [&b""[..], b"~Version\n# from    1V1.00RECORD\n", &[0; 4096], &[0x40; 4096]] {
        assert!(!looks_like(other) && refusal(other).contains("not DLIS"));
    }
}

#[test]
fn damage_is_placed_by_its_byte() {
    let mut bytes = sound_file();
    let second = 80 + usize::from(u16::from_be_bytes([bytes[80], bytes[81]]));
    bytes[second + 4] = 0x7f;
    assert!(refusal(&bytes).starts_with(&format!("byte {}: a segment claims", second + 4)));

    let mut tape =
        Envelope { is_tape: true, ..Envelope::default() }.wrap(&gamma_log(&[(1, [1.0; 2])]));
    tape[second + 24 + 12 + 6] |= 0x40;
    assert!(refusal(&tape).starts_with(&format!("byte {}: a segment does not", second + 40)));
}

#[test]
fn a_row_of_the_wrong_length_is_never_guessed_at() {
    for (samples, how) in [(&[1.0][..], "shorter"), (&[1.0; 3], "longer")] {
        let records = [gamma_log(&[]), vec![row(MAIN, 1, floats(samples))]].concat();
        assert!(refusal(&Envelope::default().wrap(&records)).contains(how));
    }
}

#[test]
fn what_follows_the_last_record_is_told_of() {
    let loaded = read_with(&[sound_file(), vec![0; 300]].concat(), &[]).unwrap();
    assert_warns(&loaded, "the last 300 bytes");
    let bytes = sound_file();
    let loaded = read_with(&bytes[..bytes.len() - 3], &[]).unwrap();
    assert_eq!(numbers(&loaded.value[0], "GR"), [1.0]);
    assert_warns(&loaded, "cut short");
    assert!(refusal(&bytes[..200]).contains("cut short"));
    assert_eq!(read_with(&bytes.repeat(2), &[]).unwrap().value.len(), 2);
}

#[test]
fn huge_dimensions_allocate_nothing() {
    let mut records = described(&[(GR, "", FSINGL, &[1 << 29, 1 << 29])]);
    records.push(row(MAIN, 1, floats(&[1.0, 2.0])));
    let bytes = Envelope::default().wrap(&records);
    assert!(refusal(&bytes).contains("shorter"));
    assert!(
        read_with(&bytes, &[("channels", "GR")]).unwrap_err().cause().contains("limit of 20000")
    );
}

#[test]
fn a_default_shared_without_end_meets_the_limit() {
    let mut parts = vec![[vec![0x3d], ident("CHANNELS"), uvari(5000), vec![23]].concat()];
    parts.push(obname(GR).repeat(5000));
    parts.extend((0..5000).map(|origin| object((origin, 0, "F"))));
    let bytes = Envelope::default().wrap(&[file_header(), set(SET, "FRAME", &parts)]);
    assert!(refusal(&bytes).contains("expand past the limit"));
}
