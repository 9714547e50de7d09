//! What we write we read back, and no damage to it causes a panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::delimited::{Options, read, surveys, write};
use sondeo_model::{Curve, Table};

const DRESSED: [&str; 4] = [
    "WELL,MD (m),INC,AZI,TVD\nA,900,20,10,880\nA,1000,22.5,12,973\nB,0,0,,0\nB,50,1,2,50\n",
    "Survey\n   MD   Hole angle   AZI  NOTE\n  (m)   (deg)  (deg)\n    0      0.0     0  tie in\n  100      1.5    45\n  200            45  é\n",
    "# Survey\n#\tDepth\tDev\tAzi\tDepth\tDev\tAzi\n#\t0\t0\t0\t10\t1\t5\n#\t20\t2\t5\n",
    "sep=;\n\"MD\";\"TVD\"\r\n0;0\r\n1.000,5;-999,25\r\n2000;1900\r\n",
];

fn written(table: &Table) -> Vec<u8> {
    let mut bytes = Vec::new();
    assert!(write(table, &mut bytes).is_ok());
    bytes
}

fn tables() -> impl Strategy<Value = Table> {
    let number = prop_oneof![
        prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::ZERO,
        (-2_000_000..2_000_000).prop_map(|thousandths| f64::from(thousandths) / 1000.0),
        prop::sample::select(vec![f64::NAN, f64::NAN, -999.0, -999.25, -9.999, 1e30, 7.0]),
    ];
    let text = "[a-cé0-9 ,;|\t\n\"'#%=+@./-]{1,6}|NA|007|1\\.10|Total|5 m|--|m";
    let name = "[A-C][a-c ,;#(=]{0,3}[a-c]|top_m|=A|#|10|x \\(y\\)";
    let unit = prop::sample::select(vec!["", "", "m", "us/ft", "%", "(m/s)*(g/cm3)", "furlong"]);
    (1..6_usize)
        .prop_flat_map(move |rows| {
            let numbers = prop::collection::vec(number.clone(), rows)
                .prop_map(|values| Curve::numeric("", "", values));
            let texts = (prop::collection::vec(prop::option::weighted(0.8, text), rows - 1), text)
                .prop_map(|(some, last)| {
                    Curve::text(
                        "",
                        "",
                        some.into_iter().map(Option::unwrap_or_default).chain([last]).collect(),
                    )
                });
            prop::collection::btree_map(name, (unit.clone(), prop_oneof![numbers, texts]), 1..5)
        })
        .prop_filter_map("columns differ in length", |columns| {
            let named = columns.into_iter().map(|(name, (unit, mut column))| {
                (column.name, column.unit) = (name, unit.to_owned());
                column
            });
            Table::new(named.collect()).ok()
        })
}

#[test]
fn formulas_are_neutralised_and_units_go_in_the_header() {
    let texts = ["=1+1", "-x", "@a", "\tb", "007", "a,b"].map(str::to_owned);
    let numbers = vec![0.1 + 0.2, -1.0, f64::NAN, f64::INFINITY, 1e-20, 5.0];
    let table = Table::new(vec![
        Curve::text("+A", "", texts.into()),
        Curve::numeric("DT", "us/ft", numbers),
    ]);
    assert_eq!(
        String::from_utf8(written(&table.unwrap())).unwrap(),
        "'+A,DT (us/ft)\n'=1+1,0.30000000000000004\n'-x,-1\n'@a,\n\"'\tb\",\n'007,1e-20\n\"a,b\",5\n"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_read_back(table in tables()) {
        let bytes = written(&table);
        let back = read(&bytes, &Options::default()).map(|loaded| format!("{:?}", loaded.value.table));
        prop_assert_eq!(back, Ok(format!("{table:?}")), "{:?}", String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn damage_never_panics_or_stores_an_infinity(
        mut bytes in prop_oneof![
            tables().prop_map(|table| written(&table)),
            prop::sample::select(&DRESSED[..]).prop_map(Vec::from),
        ],
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b"\n\r\t ,;\"#(.e-9"[..])]),
            0..6,
        ),
        cut in prop::option::of(any::<prop::sample::Index>()),
    ) {
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        if let Ok(loaded) = read(&bytes, &Options::default()) {
            let sheet = loaded.value;
            prop_assert_eq!(sheet.lines.len(), sheet.table.rows());
            let mut numbers = sheet.table.columns().iter().filter_map(Curve::numbers).flatten();
            prop_assert!(!numbers.any(|value| value.is_infinite()));
            for survey in surveys(&sheet).into_iter().flat_map(|found| found.value) {
                if let Ok(path) = survey.trajectory("m") {
                    prop_assert!(path.value.last_station_m().is_finite());
                }
            }
        }
    }
}
