//! Every public file, through `sondeo info`.

use std::collections::HashMap;

use serde_json::Value;

use crate::sandbox::{Ran, Sandbox, public};

fn info(file: &str, flags: &[&str]) -> Ran {
    Ran::of(Sandbox::new().command("info --json").arg(public(file)).args(flags))
}

/// Holds the program's JSON against each row of a set's `expected.tsv`.
fn check_conformance(set: &str, figure: fn(&Value, &str) -> Option<Value>) {
    let table = std::fs::read_to_string(public(&format!("{set}/expected.tsv"))).unwrap();
    let names: Vec<&str> = table.lines().next().unwrap().split('\t').collect();
    for line in table.lines().skip(1) {
        let row: HashMap<&str, &str> = names.iter().copied().zip(line.split('\t')).collect();
        let ran = info(&format!("{set}/{}", row["file"]), &[]);
        if row["verdict"] == "refuse" {
            ran.ends(1, &[row["file"]]);
            continue;
        }
        let found = &ran.ok().json()[0];
        for (name, expected) in row.iter().filter(|(_, expected)| !expected.is_empty()) {
            let Some(found) = figure(found, name) else { continue };
            let agrees = match (found.as_f64(), expected.parse::<f64>()) {
                (Some(found), Ok(expected)) => (found - expected).abs() <= 1e-6 * expected.abs(),
                _ => found == *expected,
            };
            assert!(agrees, "{}: {name} is {found}, not {expected}", row["file"]);
        }
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_las_conformance_row_holds() {
    check_conformance("las-conformance", |info, name| {
        let curves = info["curves"].as_array().unwrap();
        let mut numeric = curves.iter().filter(|curve| curve["numeric"] == true);
        match name {
            "curves" => Some(curves.len().into()),
            "non_null" => {
                Some(numeric.map(|curve| curve["non_null"].as_u64().unwrap()).sum::<u64>().into())
            }
            "last_curve_sum" => Some(numeric.next_back().unwrap()["sum"].clone()),
            "rows" | "first_index" | "last_index" => Some(info[name].clone()),
            _ => None,
        }
    });
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_segy_conformance_row_holds() {
    check_conformance("segy-conformance", |info, name| {
        (!["file", "verdict", "basis", "note"].contains(&name))
            .then(|| info[name.trim_end_matches("_ms")].clone())
    });
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_field_file_opens_by_at_most_one_flag() {
    let folders = "wells/troll wells/johan-sverdrup wells/volve wells/qsi contest dlis seismic/volve seismic/poseidon \
                   seismic/penobscot seismic/f3 seismic/npra seismic/serempy/segy seismic/serempy/segy/true";
    for folder in folders.split_whitespace() {
        for entry in std::fs::read_dir(public(folder))
            .unwrap()
            .flatten()
            .filter(|entry| entry.path().is_file())
        {
            let name = entry.file_name().into_string().unwrap();
            let flags: &[&str] = match &name {
                name if name.starts_with("LICENSE") || name.contains("inline362") => continue,
                name if name.starts_with('F') && name.ends_with("checkshot.txt") => {
                    &["--columns", "MD (m),TWT (s)"]
                }
                _ => &[],
            };
            assert!(!info(&format!("{folder}/{name}"), flags).ok().json().is_empty(), "{name}");
        }
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn logs_without_units_get_the_published_ones() {
    let cases = [
        (
            "contest/train.csv",
            "CAL in,CNC v/v,GR gAPI,HRD ohm.m,HRM ohm.m,PE b/e,ZDEN g/cm3,DTC us/ft,DTS us/ft",
        ),
        ("contest/real_test_result.csv", "DTC us/ft,DTS us/ft"),
        ("wells/qsi/qsiwell2.csv", "VP m/s,VS m/s,RHO g/cm3,NPHI v/v,SW v/v"),
        ("wells/qsi/qsiwell5.csv", "DT us/ft,DTS us/ft,VP m/s,VS m/s,RHO g/cm3"),
        (
            "wells/volve/three_wells_with_sonic.csv",
            "DEPTH ,NPHI v/v,RHOB g/cm3,RT ohm.m,CALI in,DT us/ft,DTS us/ft",
        ),
    ];
    for (file, units) in cases {
        let curves = info(file, &[]).ok().json()[0]["curves"].as_array().unwrap().clone();
        for (name, unit) in units.split(',').filter_map(|pair| pair.split_once(' ')) {
            assert_eq!(
                curves.iter().find(|curve| curve["name"] == name).unwrap()["unit"],
                unit,
                "{file} {name}"
            );
        }
    }
}
