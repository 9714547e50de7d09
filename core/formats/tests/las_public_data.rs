//! The reader and writer against public LAS files and their published figures.
#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

use sondeo_formats::las;
use sondeo_model::{Curve, Well};

fn data() -> PathBuf {
    std::env::var_os("SONDEO_DATA").expect("SONDEO_DATA names the data folder").into()
}

fn las_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_las = |path: &PathBuf| path.extension().is_some_and(|e| e.eq_ignore_ascii_case("las"));
    paths.flat_map(|p| if p.is_dir() { las_files(&p) } else { vec![p] }).filter(is_las).collect()
}

/// The columns of `expected.tsv`, from `rows` to `last_curve_sum`.
fn figures(well: &Well) -> [String; 6] {
    let index = |row: usize| match well.index().numbers() {
        Some(numbers) => numbers.get(row).map(f64::to_string).unwrap_or_default(),
        None => well.index().texts().unwrap()[row].clone(),
    };
    let numeric = || well.curves().iter().filter(|c| c.numbers().is_some()).map(Curve::summary);
    [
        well.rows().to_string(),
        well.curves().len().to_string(),
        index(0),
        index(well.rows().saturating_sub(1)),
        numeric().map(|summary| summary.non_null).sum::<usize>().to_string(),
        numeric().next_back().unwrap().sum.to_string(),
    ]
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_conformance_row_holds_before_and_after_writing() {
    let folder = data().join("las-conformance");
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let mut faults = Vec::new();
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let bytes = fs::read(folder.join(row[0])).unwrap();
        assert_eq!(las::looks_like(&bytes[..bytes.len().min(4096)]), row[1] != "refuse", "{row:?}");
        let well = match (las::read(&bytes), row[1]) {
            (Err(_), "refuse") => continue,
            (Ok(loaded), "read" | "lenient") => loaded.value,
            (other, _) => {
                faults.push(format!("{}: {:?}", row[0], other.err()));
                continue;
            }
        };
        let mut written = Vec::new();
        las::write(&well, &mut written).unwrap();
        for found in [figures(&well), figures(&las::read(&written).unwrap().value)] {
            let agrees = |(found, &expected): (&String, &&str)| match expected.parse::<f64>() {
                Ok(number) => (found.parse::<f64>().unwrap() - number).abs() <= 1e-6 * number.abs(),
                Err(_) => expected.is_empty() || found == expected,
            };
            if !found.iter().zip(&row[2..]).all(agrees) {
                faults.push(format!("{found:?} for {row:?}"));
            }
        }
    }
    assert!(table.lines().count() > 1 && faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn field_logs_match_a_direct_parse_bit_for_bit() {
    let files = [las_files(&data().join("wells")), las_files(&data().join("seismic"))].concat();
    assert!(!files.is_empty());
    for path in files {
        let bytes = fs::read(&path).unwrap();
        let well = las::read(&bytes).unwrap().value;
        let null: f64 = well.headers.item("NULL").unwrap().value.parse().unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let rows = text.split_once("\n~A").unwrap().1.split_once('\n').unwrap().1;
        let direct = rows.split_whitespace().map(|word| word.parse::<f64>().unwrap());
        let direct = direct.map(|value| if value == null { f64::NAN } else { value });
        let read = (0..well.rows())
            .flat_map(|row| well.curves().iter().map(move |c| c.numbers().unwrap()[row]));
        assert!(read.map(f64::to_bits).eq(direct.map(f64::to_bits)), "{path:?}");
        assert!(!well.name.is_empty() && !well.index().unit.is_empty(), "{path:?}");
    }
}
