//! A real file, against figures from dlisio.

use crate::{numbers, read_with};

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_value_of_a_sidewall_coring_log_matches_dlisio() {
    let folder = std::env::var("SONDEO_DATA").unwrap();
    let bytes =
        std::fs::read(format!("{folder}/dlis/206_05a-_3_DWL_DWL_WIRE_258276498.DLIS")).unwrap();
    let frames = read_with(&bytes, &[]).unwrap().value;
    let found = frames.iter().map(|frame| {
        let curves = frame.well.curves();
        // Over the bits of every sample as a 64-bit float, channel by channel.
        let samples = curves.iter().flat_map(|curve| curve.numbers().unwrap());
        let hash =
            samples.fold(0, |hash, v| (hash * 31 + u128::from(v.to_bits())) % ((1 << 61) - 1));
        (frame.name.as_str(), frame.well.rows(), curves.len(), hash)
    });
    let expected = [("2000T", 921, 4, 1071767664840114021), ("800T", 2301, 43, 873793204161406452)];
    assert_eq!(found.collect::<Vec<_>>(), expected);

    let well = &frames[0].well;
    assert_eq!(numbers(&frames[0], "TDEP")[920], 891_961.0);
    assert_eq!(
        [&well.name, &well.index().unit, &well.curves()[1].unit],
        ["206/05a-3", "ms", "0.1 in"]
    );
    let item = |name| well.headers.item(name).map(|item| (&*item.value, &*item.unit));
    assert_eq!(item("FLD"), Some(("Fulla", "")));
    assert_eq!(item("DATE").unwrap().0[..19], *"2011-08-20T22:48:50");
    assert_eq!(item("LCL"), Some(("15347", "ft")));
}
