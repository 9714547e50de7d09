//! What we write reads back the same, and no damage to it brings the reader down.
#![cfg(test)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::las;
use sondeo_model::{Curve, HeaderItem, Well};

/// Text rich in the characters that mean something in LAS.
const AWKWARD: &str = "[a-bAµ0-2 ~#.:,;|'\"\n\r\t-]{0,8}";

fn written(well: &Well) -> Vec<u8> {
    let mut bytes = Vec::new();
    las::write(well, &mut bytes).unwrap();
    bytes
}

fn read_back(well: &Well) -> Well {
    las::read(&written(well)).unwrap().value
}

fn log(index: &[f64]) -> Well {
    Well::new("A-1", vec![Curve::numeric("DEPT", "m", index.to_vec())]).unwrap()
}

fn bits(curve: &Curve) -> Option<Vec<Option<u64>>> {
    Some(curve.numbers()?.iter().map(|v| v.is_finite().then_some(v.to_bits())).collect())
}

#[test]
fn headers_are_kept_and_the_range_is_made_true() {
    let source = "~W\nSTRT.m 0 : Top\nNULL. -9999.00 :\nWELL. Old : Name\nAPI. 0042 : Number\n\
        ~C\nDEPT.m : Depth\nRT.ohm.m 07 120 : Deep\n~P\nTIME. 10:15 : On bottom\n\
        ~O\n  Tool stuck.\n~A\n10.5 -9999\n10 0.125\n";
    let mut well = las::read(source.as_bytes()).unwrap().value;
    well.name = "New".to_owned();
    let expected = "\
~Version Information
 VERS .  2.0 : CWLS Log ASCII Standard
 WRAP .  NO  : One line a row
~Well Information
 STRT .m  10.5     : Top
 STOP .m  10.0     : Last index value
 STEP .m  -0.5     : Step, 0 if irregular
 NULL .   -9999.00 : Missing value
 WELL .   New      : Name
 API  .   0042     : Number
~Curve Information
 DEPT .m             : Depth
 RT   .ohm.m  07 120 : Deep
~Parameter Information
 TIME .  10:15 : On bottom
~Other Information
  Tool stuck.
~A DEPT       RT
   10.5 -9999.00
   10.0    0.125
";
    assert_eq!(String::from_utf8(written(&well)).unwrap(), expected);
}

#[test]
fn step_allows_for_rounding_only() {
    let step = |index: &[f64]| read_back(&log(index)).headers.item("STEP").unwrap().value.clone();
    assert_eq!(step(&[0.1, 0.2, 0.1 + 0.2]), "0.1");
    assert_eq!(step(&[100.0, 100.1524, 100.3048]), "0.1524");
    assert_eq!(step(&[0.0, 0.333, 0.667, 1.0]), "0.3333");
    for irregular in
        [&[1.0, 2.0, 4.0][..], &[100.0, 200.0, 301.0, 400.0], &[1.0, f64::NAN, 3.0], &[5.0]]
    {
        assert_eq!(step(irregular), "0.0");
    }
}

#[test]
fn the_null_gives_way_to_real_values() {
    let mut well = log(&[-999.25, -9999.25, 0.0]);
    well.headers.well.push(HeaderItem::new("NULL", "", "0", ""));
    assert_eq!(read_back(&well).headers.item("NULL").unwrap().value, "-99999.25");
}

#[test]
fn a_full_disk_is_an_error() {
    assert!(las::write(&log(&[1.0]), &mut &mut [0_u8; 20][..]).is_err());
}

fn curve(rows: usize) -> impl Strategy<Value = Curve> {
    let special = prop::sample::select(vec![f64::NAN, f64::INFINITY, -999.25, -9999.0, -0.0]);
    let number = prop_oneof![prop::num::f64::ANY, -1e4..1e4, special];
    let values = prop_oneof![
        3 => prop::collection::vec(number, rows).prop_map(|v| Curve::numeric("", "", v)),
        1 => prop::collection::vec(AWKWARD, rows).prop_map(|v| Curve::text("", "", v)),
    ];
    (values, [AWKWARD; 4]).prop_map(|(mut curve, [name, unit, code, description])| {
        (curve.name, curve.unit, curve.api_code) = (name, unit, code);
        curve.described(description)
    })
}

fn well() -> impl Strategy<Value = Well> {
    let curves = (1..6_usize).prop_flat_map(|rows| prop::collection::vec(curve(rows), 1..5));
    (curves, [AWKWARD; 6]).prop_map(
        |(curves, [well_name, name, unit, value, description, note])| {
            let mut well = Well::new(well_name, curves).unwrap();
            well.headers.well.push(HeaderItem::new(name, unit, value, description));
            well.headers.parameters = well.headers.well.clone();
            well.headers.notes.push(note);
            well
        },
    )
}

/// What no replacement of characters may change.
fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn values_and_fields_come_back(well in well()) {
        let back = read_back(&well);
        prop_assert_eq!(back.curves().len(), well.curves().len());
        prop_assert_eq!(letters(&back.name), letters(&well.name));
        for (ours, theirs) in well.curves().iter().zip(back.curves()) {
            prop_assert_eq!(bits(ours), bits(theirs));
            let texts = |c: &Curve| c.texts().map(|all| all.iter().map(|t| letters(t)).collect::<Vec<_>>());
            prop_assert_eq!(texts(ours), texts(theirs));
            prop_assert!(letters(&theirs.name).starts_with(&letters(&ours.name)));
            prop_assert_eq!(letters(&ours.unit), letters(&theirs.unit));
            prop_assert_eq!(letters(&ours.api_code), letters(&theirs.api_code));
            prop_assert_eq!(letters(&ours.description), letters(&theirs.description));
        }
        let fields = |item: &HeaderItem| [&item.unit, &item.value, &item.description].map(|f| letters(f));
        prop_assert_eq!(fields(&back.headers.parameters[0]), fields(&well.headers.parameters[0]));
        prop_assert_eq!(letters(&back.headers.notes.concat()), letters(&well.headers.notes[0]));
    }

    #[test]
    fn numbers_equal_the_standard_parser(text in "[-+]?[0-9]{1,20}(\\.[0-9]{0,22})?([eE][-+]?[0-9]{1,2})?") {
        let well = las::read(format!("~C\nD.m:\n~A\n{text}\n").as_bytes()).unwrap().value;
        prop_assert_eq!(well.index().numbers().unwrap()[0].to_bits(), text.parse::<f64>().unwrap().to_bits());
    }

    #[test]
    fn damaged_files_are_refused_or_hold_finite_values(
        well in well(),
        wrapped: bool,
        edits in prop::collection::vec((any::<prop::sample::Index>(), AWKWARD, any::<u8>()), 0..8),
        end: prop::sample::Index,
    ) {
        let text = String::from_utf8(written(&well)).unwrap();
        let mut bytes = text.replace("NO ", if wrapped { "YES" } else { "NO " }).into_bytes();
        for (place, text, byte) in edits {
            let at = place.index(bytes.len());
            bytes.splice(at..=at, if text.is_empty() { vec![byte] } else { text.into_bytes() });
        }
        for bytes in [&bytes[..], &bytes[..end.index(bytes.len())]] {
            if let Ok(loaded) = las::read(bytes) {
                let mut numbers = loaded.value.curves().iter().filter_map(Curve::numbers).flatten();
                prop_assert!(numbers.all(|value| !value.is_infinite()));
                prop_assert_eq!(read_back(&loaded.value).rows(), loaded.value.rows());
            }
        }
    }
}
