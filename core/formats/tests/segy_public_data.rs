//! The SEG-Y reader on public files.

mod segy_files;

use std::path::PathBuf;

use segy_files::{open, open_with, read_all};
use sondeo_formats::segy::looks_like;

fn file(name: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("SONDEO_DATA").expect("SONDEO_DATA is set"));
    std::fs::read(folder.join(name)).expect(name)
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_conformance_row_holds() {
    let table = String::from_utf8(file("segy-conformance/expected.tsv")).unwrap();
    assert!(table.lines().count() > 50);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let bytes = file(&format!("segy-conformance/{}", cells[0]));
        assert!(looks_like(&bytes[..bytes.len().min(4096)]), "{row}");
        let opened = open_with(&bytes, &[]);
        assert_eq!(opened.is_err(), cells[1] == "refuse", "{row}: {:?}", opened.err());
        let Ok(loaded) = opened else { continue };
        let (layout, found) = (loaded.value.layout(), loaded.value.statistics(2).unwrap().value);
        assert_eq!(layout.endian, cells[7], "{row}");
        assert!(cells[1] == "lenient" || read_all(&loaded.value).is_ok(), "{row}");
        for (column, value) in [
            (2, layout.traces as f64),
            (3, layout.samples as f64),
            (4, layout.interval.unwrap_or(f64::NAN)),
            (5, layout.first_sample),
            (6, layout.format.into()),
            (8, found.inlines as f64),
            (9, found.crosslines as f64),
            (10, found.offsets as f64),
            (11, found.min),
            (12, found.max),
            (13, found.rms),
        ] {
            if let Ok(expected) = cells[column].parse::<f64>() {
                assert!(
                    (value - expected).abs() <= 1e-6 * expected.abs(),
                    "{row}: column {column} is {value}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn field_files_open_as_their_publishers_describe() {
    for (name, geometry, step, unit, inline, x) in [
        ("npra/31_81_PR", "2D", 4.0, "ms", None, None),
        ("penobscot/penobscot_xl1155", "2D", 4.0, "ms", Some(189), Some(181)),
        ("poseidon/Boreas1_seismic_alongwell_0_0", "trace", 4.0, "ms", None, Some(181)),
        ("serempy/segy/near", "2D", 1.0, "ms", Some(189), Some(181)),
        ("volve/15_9-19_A_angle_gather", "gather", 4.0, "ms", None, Some(181)),
        ("volve/volve10-migvel-depth-sub3d", "3D", 20.0, "m", Some(189), Some(181)),
        ("volve/volve10r12-full-twt-arb", "2D", 4.0, "ms", None, Some(181)),
    ] {
        let bytes = file(&format!("seismic/{name}.sgy"));
        let reader = open(&bytes);
        let layout = reader.layout();
        assert_eq!(reader.statistics(2).unwrap().value.geometry, geometry, "{name}");
        assert_eq!((layout.interval, layout.sample_unit), (Some(step), unit), "{name}");
        assert_eq!((layout.header_bytes.inline, layout.header_bytes.x), (inline, x), "{name}");
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn salvage_finds_the_traces_of_damaged_files() {
    for (name, traces) in [("broken", 3), ("mapping-empty", 6)] {
        let bytes = file(&format!("segy-conformance/segyio/{name}.sgy"));
        let reader = open_with(&bytes, &[("salvage", "true")]).unwrap().value;
        assert_eq!(reader.layout().traces, traces);
        assert!((read_all(&reader).unwrap().samples[0] - 1.2).abs() < 1e-6);
    }
}
