//! Sets, logical files, frames and the flags that choose among them.

use sondeo_model::HeaderItem;

use crate::writer::*;
use crate::{assert_warns, names, numbers, read, read_with};

#[test]
fn origin_and_parameters_become_headers() {
    let mut records = gamma_log(&[(1, [10.0, 45.0])]);
    let parameters = [
        [label("LONG-NAME"), label("VALUES")].concat(),
        [object((1, 0, "BS")), text("Bit size"), values(1, 2, "in", floats(&[8.6]))].concat(),
        [object((1, 1, "BS")), values(1, 23, "", obname((1, 0, "L"))), text("wide ")].concat(),
        [object((1, 0, "ZONED")), vec![0], values(2, 2, "", floats(&[1.0, 2.0]))].concat(),
        [object((1, 0, "BHT")), vec![0], values(1, 2, "degC", floats(&[-999.25]))].concat(),
    ];
    let long_name =
        [label("ENTITY"), label("QUANTITY"), object((1, 0, "L")), text("Hole"), text("size")];
    records.extend([set(SET, "PARAMETER", &parameters), set(SET, "LONG-NAME", &long_name)]);
    let loaded = read(&records);
    let well = &loaded.value[0].well;
    let facts: Vec<_> = well.headers.well.iter().map(|item| (&*item.name, &*item.value)).collect();
    assert_eq!(facts, [("WELL", "A-1"), ("UWI", "0042"), ("DATE", "1987-04-19T21:20:15.620")]);
    let expected = [("BS", "in", "8.6", "Bit size"), ("BS_2", "", "wide", "Hole size")];
    assert_eq!(well.headers.parameters, expected.map(|(a, b, c, d)| HeaderItem::new(a, b, c, d)));
    assert_eq!(
        [&well.name, &well.index().unit, &well.index().description],
        ["A-1", "0.1 in", "About DEPT"]
    );
    assert_eq!(loaded.warnings, [""; 0]);
}

#[test]
fn objects_inherit_defaults_and_invariant_attributes() {
    let components = [
        [vec![0x55], ident("REPRESENTATION-CODE"), vec![15, 15]].concat(),
        [vec![0x35], ident("UNITS"), vec![27], ident("m")].concat(),
        [vec![0x35], ident("DIMENSION"), vec![18, 1]].concat(),
        object(DEPT),
        [object(GR), vec![0x21], ident("gAPI"), vec![0x20]].concat(),
        [object((1, 0, "N")), vec![0x00, 0x21, 2]].concat(),
    ];
    let members = frame(MAIN, true, &[DEPT, GR, (1, 0, "N")]);
    let data = row(MAIN, 1, vec![1, 2, 3, 4]);
    let well =
        &read(&[file_header(), set(SET, "CHANNEL", &components), members, data]).value[0].well;
    let found: Vec<_> =
        well.curves().iter().map(|c| (&*c.name, &*c.unit, c.summary().sum)).collect();
    assert_eq!(
        found,
        [("DEPT", "m", 1.0), ("GR", "gAPI", 2.0), ("N_1", "", 3.0), ("N_2", "", 4.0)]
    );
    assert_eq!(well.name, "");
}

#[test]
fn a_channel_may_be_repeated_or_replaced_but_not_contradicted() {
    let unit_after = |role, unit, place| {
        let mut records = gamma_log(&[(1, [10.0, 45.0])]);
        records.insert(place, channels(role, &[(GR, unit, FSINGL, &[1])]));
        let loaded = read_with(&Envelope::default().wrap(&records), &[]);
        loaded.map(|loaded| loaded.value[0].well.curves()[1].unit.clone())
    };
    assert_eq!(unit_after(REDUNDANT_SET, "gAPI", 5).unwrap(), "gAPI");
    assert_eq!(unit_after(SET, "gAPI", 3).unwrap(), "gAPI");
    assert_eq!(unit_after(REPLACEMENT_SET, "cps", 3).unwrap(), "cps");
    assert!(unit_after(REPLACEMENT_SET, "cps", 5).unwrap_err().cause().contains("defined twice"));
    assert!(unit_after(SET, "cps", 3).unwrap_err().cause().contains("defined twice"));
}

#[test]
fn copies_and_origins_are_kept_apart() {
    let (copy, foreign, own, second) = ((1, 1, "GR"), (2, 0, "GR"), (1, 0, "GR_2"), (1, 1, "MAIN"));
    let all = [
        (GR, "a", 15, &[1][..]),
        (copy, "b", 16, &[1]),
        (foreign, "c", 12, &[1]),
        (own, "d", 15, &[1]),
    ];
    let loaded = read(&[
        file_header(),
        channels(SET, &all),
        frame(MAIN, false, &[foreign, copy, own]),
        frame(second, false, &[GR]),
        row(second, 7, vec![9]),
        row(MAIN, 1, vec![0xff, 1, 0, 5]),
    ]);
    let curves = loaded.value.iter().flat_map(|frame| frame.well.curves());
    let found: Vec<_> =
        curves.map(|c| format!("{} {} {}", c.name, c.unit, c.summary().sum)).collect();
    assert_eq!(found, ["FRAMENO  1", "GR c -1", "GR_3 b 256", "GR_2 d 5", "FRAMENO  7", "GR a 9"]);
    assert_eq!(loaded.value[1].name, "MAIN_2");
    assert_warns(&loaded, "GR (origin 1, copy 1) is called GR_3");
}

#[test]
fn rows_follow_their_frame_numbers_unless_those_repeat() {
    let log = |order: [usize; 3]| read(&gamma_log(&order.map(|n| (n, [n as f32, 2.0 * n as f32]))));
    let shuffled = log([2, 5, 1]);
    assert_eq!(numbers(&shuffled.value[0], "GR"), [2.0, 4.0, 10.0]);
    assert_warns(&shuffled, "out of order");
    assert_warns(&shuffled, "lacks 2 of its rows");
    let restarted = log([1, 2, 1]);
    assert_eq!(numbers(&restarted.value[0], "DEPT"), [1.0, 2.0, 1.0]);
    assert_warns(&restarted, "repeats frame number 1");
}

#[test]
fn packed_rows_are_read_and_other_records_passed_over() {
    let mut records = gamma_log(&[]);
    records.extend([
        row(MAIN, 1, [floats(&[10.0, 1.0]), uvari(2), floats(&[11.0, 2.0])].concat()),
        Record { flags: 0x90, kind: 3, body: vec![0xee; 5000] },
        Record { flags: 0, kind: 127, body: [obname(MAIN), vec![0]].concat() },
        frame((1, 0, "IDLE"), true, &[DEPT]),
        row((1, 0, "STRAY"), 1, vec![1]),
    ]);
    let loaded = read(&records);
    assert_eq!((loaded.value.len(), numbers(&loaded.value[0], "GR")), (1, &[1.0, 2.0][..]));
    assert_warns(&loaded, "encrypted records were passed over: 1");
    assert_warns(&loaded, "frame IDLE of logical file 1 has no rows");
    assert_warns(&loaded, "STRAY (origin 1, copy 0) has data but no description");
}

#[test]
fn flags_choose_files_frames_and_channels() {
    let (fast, sp) = ((1, 0, "FAST"), (1, 0, "SP"));
    let mut records = [gamma_log(&[(1, [10.0, 1.0])]), gamma_log(&[(1, [20.0, 2.0])])].concat();
    records.push(channels(SET, &[(sp, "mV", FSINGL, &[1])]));
    records.extend([frame(fast, false, &[sp]), row(fast, 1, floats(&[3.0]))]);
    let bytes = Envelope::default().wrap(&records);
    let chosen = |flags: &[(&str, &str)]| match read_with(&bytes, flags) {
        Ok(loaded) => {
            let frames = loaded.value.iter();
            frames
                .map(|f| format!("{} {} {};", f.logical_file, f.name, names(f).join(",")))
                .collect()
        }
        Err(error) => error.on_one_line(),
    };
    assert_eq!(chosen(&[]), "1 MAIN DEPT,GR;2 MAIN DEPT,GR;2 FAST FRAMENO,SP;");
    assert_eq!(chosen(&[("logical-file", "2"), ("frame", "main")]), "2 MAIN DEPT,GR;");
    assert_eq!(chosen(&[("channels", " sp,")]), "2 FAST FRAMENO,SP;");
    assert_eq!(chosen(&[("channels", "DEPT")]), "1 MAIN DEPT;2 MAIN DEPT;");
    assert!(chosen(&[("logical-file", "3")]).ends_with("--logical-file with a number from 1 to 2"));
    assert!(chosen(&[("frame", "SLOW")]).ends_with("--frame with one of MAIN, FAST"));
    assert!(
        chosen(&[("channels", "GR,DT")]).ends_with("DT; try: --channels with any of DEPT, GR, SP")
    );
    for flag in [("logical-file", "0"), ("frame", " "), ("channels", ","), ("table", "1")] {
        assert!(read_with(&bytes, &[flag]).unwrap_err().is_usage(), "{flag:?}");
    }
}
