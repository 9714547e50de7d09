//! Representation codes, arrays and missing values.

use crate::writer::*;
use crate::{assert_warns, names, numbers, read, read_with};

const X: Name = (1, 0, "X");

/// X in this code, between two channels that show whether it took the right number of bytes.
fn between(code: u8, sizes: &[usize], bytes: &[u8]) -> Vec<Record> {
    let mut records = described(&[(X, "", code, sizes), (GR, "gAPI", FSINGL, &[1])]);
    records.push(row(MAIN, 1, [&floats(&[10.0]), bytes, &floats(&[45.5])].concat()));
    records
}

fn assert_can_be_passed_over(records: &[Record]) {
    let frames = read_with(&Envelope::default().wrap(records), &[("channels", "gr")]);
    let frame = &frames.expect("a readable file").value[0];
    assert_eq!((names(frame), numbers(frame, "GR")), (vec!["DEPT", "GR"], &[45.5][..]));
}

#[test]
fn every_numeric_code_is_exact() {
    let doubles = |all: &[f64]| all.iter().flat_map(|v| v.to_be_bytes()).collect::<Vec<u8>>();
    let cases: [(u8, Vec<u8>, &[f64]); 26] = [
        (1, vec![0x4c, 0x88], &[153.0]),
        (1, vec![0xb3, 0x88], &[-153.0]),
        (2, floats(&[0.1]), &[0.100_000_001_490_116_12]),
        (3, floats(&[153.0, 0.5]), &[153.0, 0.5]),
        (4, floats(&[153.0, 0.5, 2.0]), &[153.0, 0.5, 2.0]),
        (5, vec![0x42, 0x99, 0, 0], &[153.0]),
        (5, vec![0xc2, 0x76, 0xa0, 0], &[-118.625]),
        (6, vec![0x19, 0x44, 0, 0], &[153.0]),
        (6, vec![0x80, 0xc0, 1, 0], &[-1.000_000_119_209_289_6]),
        (6, vec![0, 0, 7, 7], &[0.0]),
        (7, doubles(&[0.1]), &[0.1]),
        (8, doubles(&[0.1, 0.2]), &[0.1, 0.2]),
        (9, doubles(&[0.1, 0.2, 0.3]), &[0.1, 0.2, 0.3]),
        (10, floats(&[1.5, -2.0]), &[1.5, -2.0]),
        (11, doubles(&[0.1, -0.2]), &[0.1, -0.2]),
        (12, vec![0xa7], &[-89.0]),
        (13, vec![0xff, 0x67], &[-153.0]),
        (14, vec![0xff, 0xff, 0xff, 0x67], &[-153.0]),
        (15, vec![0xd9], &[217.0]),
        (16, vec![0x80, 0x99], &[32921.0]),
        (17, vec![0xff; 4], &[4_294_967_295.0]),
        (18, vec![0x7f], &[127.0]),
        (18, vec![0xbf, 0xff], &[16383.0]),
        (18, vec![0xc0, 1, 0, 0], &[65536.0]),
        (22, vec![0x80, 0x80], &[128.0]),
        (26, vec![1], &[1.0]),
    ];
    for (code, bytes, expected) in cases {
        let records = between(code, &[1], &bytes);
        let frame = &read(&records).value[0];
        let found: Vec<f64> = names(frame).iter().map(|name| numbers(frame, name)[0]).collect();
        assert_eq!(found, [&[10.0], expected, &[45.5]].concat(), "code {code}");
        assert_can_be_passed_over(&records);
    }
}

#[test]
fn every_other_code_is_text() {
    let (long, reference) = ("shale ".repeat(40), [ident("TOOL"), obname((300, 2, "T"))].concat());
    let cases = [
        (19, ident("SAND"), "SAND"),
        (20, ascii(&long), long.trim()),
        (20, b"\x055\xb0\x1bC ".to_vec(), "5°?C"),
        (21, vec![87, 0x24, 19, 21, 20, 15, 0, 0], "1987-04-19T21:20:15Z"),
        (23, obname((1, 2, "A")), "A (origin 1, copy 2)"),
        (24, reference.clone(), "TOOL T (origin 300, copy 2)"),
        (25, [reference, ident("STATUS")].concat(), "TOOL T (origin 300, copy 2) STATUS"),
        (27, ident("0.5 ms"), "0.5 ms"),
    ];
    for (code, bytes, expected) in cases {
        let records = between(code, &[1], &bytes);
        let frame = &read(&records).value[0];
        assert_eq!(frame.well.curve("X").unwrap().texts().unwrap(), [expected]);
        assert_eq!(numbers(frame, "GR"), [45.5]);
        assert_can_be_passed_over(&records);
    }
}

#[test]
fn arrays_and_complex_values_become_several_curves() {
    let frame = &read(&between(15, &[2, 2], &[5, 6, 7, 8])).value[0];
    assert_eq!(names(frame), ["DEPT", "X_1", "X_2", "X_3", "X_4", "GR"]);
    assert_eq!(numbers(frame, "X_3"), [7.0]);
    let frame = &read(&between(10, &[2], &floats(&[1.0, 2.0, 3.0, 4.0]))).value[0];
    assert_eq!(names(frame), ["DEPT", "X_1_RE", "X_1_IM", "X_2_RE", "X_2_IM", "GR"]);
    assert_eq!(numbers(frame, "X_2_RE"), [3.0]);
}

#[test]
fn a_wide_array_is_read_only_when_named() {
    let records = between(15, &[33], &(1..=33).collect::<Vec<u8>>());
    let loaded = read(&records);
    assert_eq!(names(&loaded.value[0]), ["DEPT", "GR"]);
    assert_warns(&loaded, "left out: X; --channels");
    let loaded = read_with(&Envelope::default().wrap(&records), &[("channels", "X")]).unwrap();
    assert_eq!((numbers(&loaded.value[0], "X_33"), loaded.warnings.len()), (&[33.0][..], 0));
}

#[test]
fn absent_and_infinite_values_are_missing_but_the_index_may_pass_through() {
    let rows = [(1, [-999.25, -999.25]), (2, [-999.0, f32::INFINITY]), (3, [-998.75, -999.0])];
    let loaded = read(&gamma_log(&rows));
    assert_eq!(numbers(&loaded.value[0], "DEPT"), [-999.25, -999.0, -998.75]);
    assert_eq!(format!("{:?}", numbers(&loaded.value[0], "GR")), "[NaN, NaN, -999.0]");
    assert_warns(&loaded, "-999.25");
}

#[test]
fn the_users_null_is_missing_in_single_precision_too_but_not_in_the_index() {
    let records = gamma_log(&[(1, [-999.99, -999.99]), (2, [10.0, 45.5])]);
    let frames = read_with(&Envelope::default().wrap(&records), &[("null", "-999.99")]);
    let frame = &frames.expect("a readable file").value[0];
    assert_eq!(format!("{:?}", numbers(frame, "GR")), "[NaN, 45.5]");
    assert!(numbers(frame, "DEPT")[0] < -999.0);
}
