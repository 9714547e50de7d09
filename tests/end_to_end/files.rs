//! Tables and SEG-Y through `info`, `convert` and `run`.

use serde_json::json;

use crate::sandbox::{Ran, Sandbox, TRANSFORM, assert_close};
use crate::terminal::Terminal;

const TWO_WELLS: &str = "Well;Depth (ft);RT;GR\n31/2-7;10000;10;50,5\n31/2-7;10001;10;51,5\n../x;10000;10;60,5\n../x;10001;10;61,5\n";

/// Four inlines of three traces, each with five IEEE samples at 4 ms from 100 ms. A sample is
/// 1000 × inline + 10 × crossline + its number.
fn cube() -> Vec<u8> {
    let mut bytes = [vec![b' '; 3200], vec![0; 400]].concat();
    for (byte, value) in [(3217, 4000_i16), (3221, 5), (3225, 5), (3501, 0x0100)] {
        bytes[byte - 1..][..2].copy_from_slice(&value.to_be_bytes());
    }
    for (inline, crossline) in
        (1..=4_i32).flat_map(|inline| (11..=13_i32).map(move |crossline| (inline, crossline)))
    {
        let mut header = [0; 240];
        [(109, 100_i16), (115, 5), (117, 4000)].iter().for_each(|(byte, value)| {
            header[byte - 1..][..2].copy_from_slice(&value.to_be_bytes())
        });
        [(189, inline), (193, crossline)].iter().for_each(|(byte, value)| {
            header[byte - 1..][..4].copy_from_slice(&value.to_be_bytes())
        });
        bytes.extend(header);
        bytes.extend(
            (0..5).flat_map(|sample| {
                ((1000 * inline + 10 * crossline + sample) as f32).to_be_bytes()
            }),
        );
    }
    bytes
}

#[test]
fn a_table_of_several_wells_runs_well_by_well_and_names_stay_in_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("logs.csv", TWO_WELLS);
    let wells = sandbox.run("info logs.csv --json").ends(0, &["RT ohm.m"]).json();
    assert_eq!((&wells[1]["name"], &wells[1]["curves"][2]["sum"]), (&json!("../x"), &json!(122.0)));

    sandbox.run(&format!("{TRANSFORM} logs.csv -o one.las")).ends(2, &["--well"]);
    assert!(!sandbox.path("one.las").exists());
    sandbox.run(&format!("{TRANSFORM} logs.csv -o out")).ok();
    assert_eq!(sandbox.names_in("out"), ["logs_31_2-7.las", "logs_x.las"]);
    assert_close(&sandbox.last_column("out/logs_x.las")[..1], &[75.349], 1e-3);

    sandbox.run(&format!("{TRANSFORM} logs.csv --well 31_2-7 -o one.csv")).ok();
    assert!(sandbox.read("one.csv").lines().nth(1).unwrap().contains(",75.349"));
    assert!(sandbox.read("one.made-by.json").contains("--law faust"));
}

#[test]
fn the_dashboard_lists_and_runs_each_well_of_a_table() {
    let sandbox = Sandbox::new();
    sandbox.write("logs.csv", TWO_WELLS);
    let mut terminal = Terminal::open(&sandbox, &[], (160, 40));
    terminal
        .see(&["Wells (2)", "GR gAPI"])
        .press("j\rgg")
        .see(&["GR 60.5"])
        .press(":")
        .see(&["attributes.energy"]);
    terminal
        .press("transform\r\r")
        .see(&["../x: pseudo-sonic"])
        .press("t")
        .see(&["GR 60.5", "DT_PS 75.35"]);
}

#[test]
fn las_to_csv_and_back_keeps_every_digit_unit_and_gap() {
    let sandbox = Sandbox::new();
    sandbox.write_las("a", "DEPT.m GR.gAPI DT.us/ft", "10.1 0.1234567890123 -999.25; 10.2 1e-9 80");
    sandbox.run("convert a.las a.csv").ok();
    sandbox.run("convert a.csv b.las").ok();
    let curves =
        |file: &str| sandbox.run(&format!("info {file} --json")).ok().json()[0]["curves"].clone();
    assert_eq!(curves("a.las"), curves("b.las"));
    sandbox.run("convert a.las a.las").ends(1, &["also an input"]);
    sandbox.run("convert a.las a.sgy").ends(2, &[".las or .csv"]);
}

#[test]
fn convert_adds_vertical_depths_from_a_survey() {
    let sandbox = Sandbox::new();
    sandbox.write_las("A-1", "DEPT.m GR.gAPI", "1000 30; 2000 40");
    sandbox.write("survey.csv", "MD (m),Inc,Azi\n0,60,45\n2000,60,45\n");
    sandbox.write("heads.csv", "well,x,y,kb_m\nA-1,500000,6000000,25\n");
    sandbox.run("convert A-1.las out.las --deviation survey.csv --heads heads.csv").ok();
    assert_close(&sandbox.last_column("out.las"), &[475.0, 975.0], 1e-6);
}

#[test]
fn an_ambiguous_column_is_named_with_the_flag_that_settles_it() {
    let sandbox = Sandbox::new();
    sandbox.write("checkshots.csv", "MD (m),Time (s)\n1000,0.5\n2000,0.9\n3000,1.2\n");
    sandbox.run("info checkshots.csv").ends(1, &["Time", "--columns"]);
    let settled =
        Ran::of(sandbox.command("info checkshots.csv --json --columns").arg("MD (m),OWT (s)")).ok();
    assert_eq!(settled.json()[0]["columns"][1]["max"], 2400.0);
}

#[test]
fn a_crop_keeps_its_lines_samples_and_start_time() {
    let sandbox = Sandbox::new();
    sandbox.write("cube.sgy", cube());
    sandbox.run("convert cube.sgy part.sgy --inline 2..3 --crossline 12 --time 0.108s..").ok();
    let info = &sandbox.run("info part.sgy --json").ok().json()[0];
    let expected = json!({"kind": "seismic", "traces": 2, "samples": 3, "interval": 4.0, "first_sample": 108.0, "format": 5,
        "endian": "big", "inlines": 2, "crosslines": 1, "offsets": 1, "min": 2122.0, "max": 3124.0});
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&info[key], value, "{key}"));
    assert!(sandbox.run("info part.sgy --headers").ok().output.contains("Cropped by Sondeo"));

    sandbox.run("convert cube.sgy none.sgy --inline 90..99").ends(1, &["cube.sgy"]);
    sandbox.run("convert cube.sgy none.sgy --depth 1..2").ends(2, &["--time"]);
    assert_eq!(sandbox.names_in(""), ["cube.sgy", "part.sgy", "plugins"]);
}

#[test]
fn a_truncated_volume_offers_its_whole_traces() {
    let sandbox = Sandbox::new();
    let trace_bytes = 240 + 5 * 4;
    sandbox.write("long.sgy", &cube()[..3600 + 11 * trace_bytes + 7]);
    sandbox.write("short.sgy", &cube()[..3600 + 2 * trace_bytes + 7]);
    assert_eq!(sandbox.run("info long.sgy --json").ends(0, &["warning"]).json()[0]["traces"], 11);
    sandbox.run("info short.sgy").ends(1, &["--salvage"]);
    assert_eq!(
        sandbox.run("info short.sgy --salvage --json").ends(0, &["warning"]).json()[0]["traces"],
        2
    );
}

#[test]
fn a_format_is_told_by_its_bytes_and_what_is_not_data_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("cube.bin", cube());
    sandbox.write_las("a", "DEPT.m GR.gAPI", "10 30");
    sandbox.write("a.txt", sandbox.read("a.las"));
    let kinds: Vec<_> = sandbox
        .run("info cube.bin a.txt --json")
        .ok()
        .json()
        .iter()
        .map(|info| info["kind"].clone())
        .collect();
    assert_eq!(kinds, ["seismic", "well"]);
    for (name, bytes, message) in [
        ("empty.las", &b""[..], "empty"),
        ("book.xlsx", b"PK\x03\x04", "save it as CSV"),
        ("zeros.dlis", &[0; 999], "zeros.dlis"),
    ] {
        sandbox.write(name, bytes);
        sandbox.run(&format!("info {name}")).ends(1, &[message]);
    }
}
