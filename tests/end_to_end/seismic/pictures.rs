//! Sections and maps through `sondeo plot`.

use crate::sandbox::{Sandbox, public};

/// The rows inside the frame of a plot in plain text.
fn body(sandbox: &Sandbox, arguments: &str) -> Vec<Vec<char>> {
    let text = sandbox.run(&format!("plot {arguments} --width 66 --height 38")).ok().output;
    text.lines().filter_map(|line| Some(line.split_once(['│', '┤'])?.1.chars().collect())).collect()
}

#[test]
fn each_cut_as_text() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.run("run attributes.track dip.sgy --pick 10:100:153 -o bed.csv").ok();
    sandbox.run("run attributes.instantaneous dip.sgy --attribute envelope -o envelope.sgy").ok();
    sandbox.write("heads.csv", "well,x,y\nA-1,400050,6000050\nB-2,400400,6000200\n");
    for (name, flags) in [
        ("inline", "--inline 12 --time 100..250 --heads heads.csv"),
        ("wiggles", "--crossline 100 --time 100..220 --traces wiggle"),
        ("slice", "--slice 0.18s --heads heads.csv"),
        ("through", "--through A-1,B-2 --heads heads.csv --time 120..220 --horizon bed.csv"),
        ("beside", "envelope.sgy --time 120..220 --crossline 105..115"),
        ("panel", "--panel --inline 10 --crossline 100 --time 60..240"),
    ] {
        insta::assert_snapshot!(
            name,
            sandbox.run(&format!("plot dip.sgy {flags} --width 76 --height 26")).ok().output
        );
    }
}

#[test]
fn a_map_has_north_up_and_polarity_reverses() {
    let sandbox = Sandbox::new();
    sandbox.write_cube(
        "in.sgy",
        [10, 10],
        |[up, across], _| if up > 6 && across < 3 { 1.0 } else { -1.0 },
    );
    let corners = |flags| {
        let rows = body(&sandbox, &format!("in.sgy --slice 40 {flags}"));
        [&rows[0], &rows[rows.len() - 1]].map(|row| [row[0], row[row.len() - 1]])
    };
    assert_eq!(corners(""), [['█', '·'], ['·', '·']]);
    assert_eq!(corners("--reverse-polarity"), [['·', '█'], ['█', '█']]);
}

#[test]
fn zooming_out_shows_strength_and_no_false_stripes() {
    let sandbox = Sandbox::new();
    // Taking every third or fourth sample of this would give broad bands.
    sandbox.write_cube("in.sgy", [1, 30], |_, ms| (std::f64::consts::TAU * 0.07 * ms).cos());
    let rows = body(&sandbox, "in.sgy");
    assert!(rows[1..rows.len() - 1].iter().all(|row| *row == rows[1]), "{rows:?}");
    assert!(sandbox.run("plot in.sgy").ok().output.contains("RMS amplitude"));
    assert!(!sandbox.run("plot in.sgy --time 0..80").ok().output.contains("RMS"));
}

#[test]
fn pictures_hold_the_image_and_wrong_requests_are_refused() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.run("plot dip.sgy --slice 180 --rgb 15,25,40 -o map.svg").ok();
    assert!(
        ["15 Hz", "north is up", "data:image/png"]
            .iter()
            .all(|text| sandbox.read("map.svg").contains(text))
    );
    sandbox.run("run attributes.energy dip.sgy --time 0..80 -o early.sgy").ok();
    sandbox.run("run attributes.energy dip.sgy --time 100..200 -o late.sgy").ok();
    for (flags, status, message) in [
        ("dip.sgy --inline 99", 1, "10 to 21 by 1"),
        ("dip.sgy --slice 999", 1, "0 to 396 by 4"),
        ("dip.sgy --inline 10 --crossline 100", 1, "stack"),
        ("dip.sgy --through A-1,B-2", 1, "--heads"),
        ("dip.sgy --rgb 10,20,200", 1, "0 to 125"),
        ("dip.sgy --blend", 2, "three volumes"),
        ("early.sgy late.sgy", 1, "its samples are"),
    ] {
        sandbox.run(&format!("plot {flags}")).ends(status, &[message]);
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn the_public_lines_and_gather_have_their_own_axes() {
    for (file, texts) in [
        ("penobscot/penobscot_xl1155.sgy", ["crossline 1155", "1600", "6000"]),
        ("npra/31_81_PR.sgy", ["CDP", "600", "TWT (ms)"]),
        ("volve/volve10r12-full-twt-arb.sgy", ["CDP", "200", "3000"]),
        ("volve/15_9-19_A_angle_gather.sgy", ["gather", "offset or angle", "40"]),
        ("volve/volve10-migvel-depth-sub3d.sgy", ["inline", "depth (m)", "value"]),
    ] {
        let text =
            Sandbox::new().run(&format!("plot {}", public(&format!("seismic/{file}")))).ok().output;
        assert!(texts.iter().all(|expected| text.contains(expected)), "{text}");
    }
}
