//! Horizons, faults, wells and volumes whose axes, units or coordinate systems differ.

use super::dipping_ms;
use crate::sandbox::{Sandbox, assert_close, figures, rows};

const FOOT_M: f64 = 0.3048;

impl Sandbox {
    /// Overwrites a file from a byte on, counted from 1.
    pub(crate) fn patch(&self, name: &str, byte: usize, value: &[u8]) {
        let mut bytes = std::fs::read(self.path(name)).unwrap();
        bytes[byte - 1..][..value.len()].copy_from_slice(value);
        self.write(name, bytes);
    }

    /// Sets a SEG-Y file's measurement system.
    pub(crate) fn state_unit(&self, name: &str, unit: &str) {
        self.patch(name, 3255, &[0, if unit == "ft" { 2 } else { 1 }]);
    }

    /// `in.sgy`, three bins square, whose every sample is its own time or depth.
    fn with_ramp() -> Self {
        let sandbox = Self::new();
        sandbox.write_cube("in.sgy", [3, 3], |_, level| level);
        sandbox.state_unit("in.sgy", "m");
        sandbox
    }

    /// `h.csv`, with two picks under this heading.
    fn write_picks(&self, heading: &str, [first, second]: [f64; 2]) {
        self.write(
            "h.csv",
            format!("inline,crossline,{heading}\n10,100,{first}\n10,101,{second}\n"),
        );
    }

    /// The values of `in.sgy` along `h.csv`, and the warnings.
    #[track_caller]
    fn sliced(&self, flags: &str) -> (Vec<f64>, String) {
        let ran = self
            .run(&format!("run attributes.slice in.sgy --horizon h.csv {flags} -o out.csv"))
            .ok();
        (self.cells("out.csv", "amplitude"), ran.errors)
    }

    #[track_caller]
    fn picture(&self, arguments: &str) -> String {
        self.run(&format!("plot {arguments} --width 70 --height 30")).ok().output
    }
}

#[test]
fn a_horizon_of_either_sign_and_any_unit_of_its_domain_simply_works() {
    let sandbox = Sandbox::with_ramp();
    for (heading, picks) in [
        ("Z", [-200.0, -208.0]),
        ("Time", [0.2, 0.208]),
        ("TWT", [-0.2, -0.208]),
        ("twt (s)", [-0.2, -0.208]),
        ("OWT (ms)", [-100.0, -104.0]),
        ("Elevation time", [-200.0, -208.0]),
    ] {
        sandbox.write_picks(heading, picks);
        assert_eq!(sandbox.sliced(""), (vec![200.0, 208.0], String::new()), "{heading}");
    }
    for (heading, picks) in [
        ("TVDSS", [-200.0, -208.0]),
        ("Elevation", [-200.0, -208.0]),
        ("depth (ft)", [200.0 / FOOT_M, 208.0 / FOOT_M]),
        ("z (ft)", [-200.0 / FOOT_M, -208.0 / FOOT_M]),
    ] {
        sandbox.write_picks(heading, picks);
        assert_close(&sandbox.sliced("--domain depth").0, &[200.0, 208.0], 1e-4);
    }
    sandbox.write_picks("Z", [0.2, 0.208]);
    let (values, warning) = sandbox.sliced("");
    assert!(values == [200.0, 208.0] && warning.contains("--unit Z=UNIT"), "{warning}");
    assert_eq!(sandbox.sliced("--unit Z=s"), (values, String::new()));
}

#[test]
fn a_horizon_of_the_other_domain_is_refused_and_each_remedy_works() {
    let sandbox = Sandbox::with_ramp();
    let slice = "run attributes.slice in.sgy --horizon h.csv";
    for heading in ["TVDSS", "Depth", "Z_TVDSS", "z (m)"] {
        sandbox.write_picks(heading, [200.0, 208.0]);
        let unit = format!("--unit {}=ms", heading.split(' ').next().unwrap());
        for command in [slice, "plot in.sgy --horizon h.csv", "plot in.sgy --along h.csv"] {
            sandbox.run(command).ends(1, &["h.csv is in depth", &unit, "--domain depth"]);
            [&unit, "--domain depth"]
                .iter()
                .for_each(|remedy| drop(sandbox.run(&format!("{command} {remedy}")).ok()));
        }
        assert_eq!(sandbox.sliced(&unit).0, [200.0, 208.0]);
    }
    sandbox.write_picks("TWT", [200.0, 208.0]);
    sandbox.run(&format!("{slice} --domain depth")).ends(1, &["h.csv is in time"]);

    sandbox.write("top_depth.csv", "inline,crossline,z\n10,100,200\n");
    sandbox
        .run("run attributes.slice in.sgy --horizon top_depth.csv")
        .ends(0, &["its name speaks of depth"]);
}

#[test]
fn a_horizon_keeps_its_domain_through_convert_and_takes_it_from_petrels_titles() {
    let sandbox = Sandbox::with_ramp();
    let slice = "run attributes.slice in.sgy --horizon h.csv";
    sandbox.write("raw.csv", "inline,crossline,TVDSS\n10,100,200\n10,101,208\n");
    sandbox.run("convert raw.csv h.csv").ok();
    sandbox.run(slice).ends(1, &["h.csv is in depth", "--unit z=ms"]);
    assert_eq!(sandbox.sliced("--unit z=ms"), (vec![200.0, 208.0], String::new()));

    let petrel = "# Petrel Points with attributes\n# Unit in depth: m\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\nEND HEADER\n400000 6000000 -200\n400025 6000000 -208\n";
    sandbox.write("p.txt", petrel);
    sandbox.run("run attributes.slice in.sgy --horizon p.txt").ends(1, &["p.txt is in depth"]);

    sandbox.write("two.csv", "inline,crossline,z,twt\n10,100,150,200\n");
    sandbox
        .run("run attributes.slice in.sgy --horizon two.csv")
        .ends(0, &["was taken as the horizon"]);
}

#[test]
fn negative_picks_on_a_volume_that_starts_above_its_datum_are_in_doubt() {
    let sandbox = Sandbox::with_ramp();
    (0..9).for_each(|trace| {
        sandbox.patch("in.sgy", 3600 + 640 * trace + 109, &(-200_i16).to_be_bytes())
    });
    sandbox.write_picks("TVDSS", [-100.0, -108.0]);
    let (values, warning) = sandbox.sliced("--domain depth");
    assert!(values == [100.0, 92.0] && warning.contains("either sign"), "{warning}");
    let (values, warning) = sandbox.sliced("--domain depth --columns INLINE,CROSSLINE,Elevation");
    assert!(values == [300.0, 308.0] && !warning.contains("either sign"), "{warning}");
}

#[test]
fn sticks_and_overlays_are_drawn_where_their_positive_twins_are() {
    let sandbox = Sandbox::with_ramp();
    let picture = |heading: &str, factor: f64| {
        sandbox.write_picks(heading, [200.0, 240.0].map(|ms| ms * factor));
        let [top, base] = [100.0, 300.0].map(|ms| ms * factor);
        sandbox.write(
            "f.csv",
            format!(
                "fault,stick,inline,crossline,{heading}\nF,1,10,100,{top}\nF,1,10,102,{base}\n"
            ),
        );
        sandbox.picture("in.sgy --inline 10 --horizon h.csv --faults f.csv")
    };
    let usual = picture("twt (ms)", 1.0);
    assert_ne!(usual, sandbox.picture("in.sgy --inline 10"));
    assert_eq!([picture("z", -1.0), picture("time", 0.001)], [usual.clone(), usual]);
    sandbox.write("f.csv", "fault,stick,inline,crossline,tvdss\nF,1,10,100,100\nF,1,10,102,300\n");
    sandbox.run("plot in.sgy --faults f.csv").ends(1, &["f.csv is in depth"]);
}

#[test]
fn a_horizon_deepens_the_same_way_whatever_its_sign() {
    let sandbox = Sandbox::new();
    let row = |bin: i32| {
        format!("{},{},{}\n", 25 * (bin % 3), 25 * (bin / 3), -dipping_ms([bin / 3, bin % 3]))
    };
    sandbox.write("h.csv", "x,y,twt (ms)\n".to_owned() + &(0..9).map(row).collect::<String>());
    sandbox.report("attributes.dip h.csv -o dip.csv");
    assert_close(&sandbox.cells("dip.csv", "azimuth"), &[80_f64.atan2(60.0).to_degrees(); 9], 1e-3);
}

#[test]
fn a_survey_in_feet_gives_dips_and_areas_in_kilometres() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.state_unit("dip.sgy", "ft");
    let dip_and_area = |flags: &str| {
        sandbox.report(&format!("attributes.track dip.sgy --pick 10:100:153 {flags} -o bed.csv"));
        let dips = [String::new(), format!("--seismic dip.sgy {flags}")].map(|more| {
            figures(&sandbox.report(&format!("attributes.dip bed.csv {more}")), &["median_dip"])[0]
                / 1000.0
        });
        [
            dips[0],
            dips[1],
            figures(&sandbox.report("maps.outline bed.csv --value z --range 0.."), &["area"])[0],
        ]
    };
    let area_km2 = 240.0 * 0.025 * 0.025;
    let in_feet = dip_and_area("");
    assert_close(&in_feet[..2], &[0.1 / FOOT_M; 2], 2e-3);
    assert_close(&in_feet[2..], &[area_km2 * FOOT_M * FOOT_M], 1e-6);
    sandbox.report("attributes.dip bed.csv -o map.csv");
    assert!(sandbox.read("map.csv").starts_with("inline,crossline,x (ft),y (ft),"));
    assert_close(&sandbox.cells("map.csv", "x"), &sandbox.cells("bed.csv", "x"), 0.01);
    assert_close(&dip_and_area("--map-unit m"), &[0.1, 0.1, area_km2], 1e-3);
}

#[test]
fn a_survey_in_seconds_of_arc_gives_a_true_dip_and_no_area() {
    let sandbox = Sandbox::with_dipping_bed();
    // Bins are a quarter of a second apart. At 16.67° N, a second is 30.74 m to the north and 29.63 m to the east.
    for header in (0..240).map(|trace| 3600 + 640 * trace) {
        sandbox.patch("dip.sgy", header + 71, &(-100_i16).to_be_bytes());
        sandbox.patch("dip.sgy", header + 89, &[0, 2]);
    }
    sandbox
        .run("run attributes.track dip.sgy --pick 10:100:153 -o bed.csv")
        .ends(0, &["seconds of arc"]);
    let dip = figures(&sandbox.report("attributes.dip bed.csv"), &["median_dip"]);
    assert_close(&dip, &[4000.0 * (1.5_f64 / 30.74).hypot(2.0 / 29.63)], 2.0);
    sandbox.run("run maps.outline bed.csv --value z --range 0..").ends(1, &["deg"]);
}

/// The inline and crossline that a well with this head is sampled at, and the warnings.
fn bin_of_well(sandbox: &Sandbox, head: &str, flags: &str) -> (f64, String) {
    sandbox.write_las("w", "DEPT.m TWT.ms", &rows(50, |row| [row, 100.0 + row]));
    sandbox.write("w.las", sandbox.read("w.las").replace("~C", &format!("{head}\n~C")));
    let ran = sandbox
        .run(&format!("run inversion.sample w.las --volumes bins.sgy {flags} -o out.las"))
        .ok();
    (sandbox.column("out.las", "BINS")[3], ran.errors)
}

fn with_numbered_bins(unit: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_cube("bins.sgy", [5, 5], |[up, across], _| f64::from(10 * up + across));
    sandbox.state_unit("bins.sgy", unit);
    sandbox
}

#[test]
fn what_is_in_metres_finds_its_bin_on_a_survey_in_feet() {
    let sandbox = with_numbered_bins("ft");
    let [x, y] = [400_075.0 * FOOT_M, 6_000_050.0 * FOOT_M];
    for head in [
        format!("X.m {x} :\nY.m {y} :"),
        format!("X. {x} :\nY. {y} :"),
        "X.ftUS 400075 :\nY.ftUS 6000050 :".to_owned(),
    ] {
        assert_eq!(bin_of_well(&sandbox, &head, ""), (23.0, String::new()), "{head}");
    }
    sandbox.write("h.csv", format!("x (m),y (m),twt (ms)\n{x},{y},200\n"));
    sandbox.report("attributes.slice bins.sgy --horizon h.csv -o out.csv");
    assert_eq!(sandbox.cells("out.csv", "amplitude"), [23.0]);

    let pictures = |heads: String| {
        sandbox.write("heads.csv", heads);
        ["--slice 40", "--inline 12", "--through A-1,10:100"]
            .map(|cut| sandbox.picture(&format!("bins.sgy {cut} --heads heads.csv")))
    };
    let in_feet = pictures("well,x (ft),y (ft)\nA-1,400080,6000055\n".to_owned());
    assert!(in_feet.iter().all(|picture| picture.contains("A-1")));
    assert_eq!(
        pictures(format!(
            "well,x (m),y (m)\nA-1,{},{}\n",
            400_080.0 * FOOT_M,
            6_000_055.0 * FOOT_M
        )),
        in_feet
    );
    sandbox
        .run("plot bins.sgy --map --heads heads.csv")
        .ends(0, &["A-1: its coordinates are in m and those of bins in ft"]);
}

#[test]
fn a_wrong_label_moves_no_well_off_its_survey() {
    let (sandbox, head) = (with_numbered_bins("m"), "X.ft 400075 :\nY.ft 6000050 :");
    let (bin, warning) = bin_of_well(&sandbox, head, "");
    assert!(bin == 23.0 && warning.contains("--map-unit"), "{warning}");
    assert_eq!(bin_of_well(&sandbox, head, "--map-unit ft"), (23.0, String::new()));
}

#[test]
fn only_coordinate_systems_that_are_known_to_differ_get_a_warning() {
    let sandbox = with_numbered_bins("m");
    sandbox.patch("bins.sgy", 1, b"C 1 CRS: ST_ED50_UTM31N_P23031_T1613");
    sandbox.patch("bins.sgy", 81, b"C 2 MIGRATED 50 KM APERTURE");
    for (stated, differs) in [
        ("EPSG. 23031 :", false),
        ("CRS. ED 50 / UTM zone 31N :", false),
        ("GDAT. Mean Sea Level :", false),
        ("EPSG. 32631 :", true),
        ("EPSG. 23032 :", true),
        ("HZCS. UTM 31 :\nGDAT. WGS-84 :", true),
    ] {
        let (_, warning) =
            bin_of_well(&sandbox, &format!("X.m 400075 :\nY.m 6000050 :\n{stated}"), "");
        assert_eq!(warning.contains("does not reproject"), differs, "{stated}: {warning}");
    }
}

#[test]
fn results_keep_their_flags_and_two_domains_do_not_mix() {
    let sandbox = Sandbox::with_ramp();
    let flags = "--inline-byte 193 --crossline-byte 189 --x-byte 185 --y-byte 181 --domain depth --interval 5m";
    sandbox
        .report(&format!("attributes.instantaneous in.sgy --attribute envelope {flags} -o a.sgy"));
    sandbox.run("convert a.sgy b.sgy --inline 101").ok();
    let ran = sandbox.run("info b.sgy --json").ok();
    let info = &ran.json()[0];
    assert_eq!((ran.errors.as_str(), info["domain"].as_str()), ("", Some("depth")));
    assert_close(
        &[&info["interval"], &info["inline_range"][0], &info["x_range"][0]]
            .map(|value| value.as_f64().unwrap()),
        &[5.0, 101.0, 6e6],
        0.0,
    );
    sandbox.run("convert in.sgy depth.sgy --domain depth").ok();
    sandbox
        .run("run attributes.difference in.sgy --against depth.sgy")
        .ends(1, &["does not align"]);
}

#[test]
#[ignore = "needs NumPy"]
fn a_plugin_in_python_gets_its_horizon_on_the_volumes_axis() {
    let sandbox = Sandbox::with_ramp();
    sandbox.write(
        "plugins/sondeo_plugin.py",
        include_str!("../../../core/sdk/python/sondeo_plugin.py"),
    );
    sandbox
        .write_program("plugins/first_pick.py", include_str!("../../plugins/python/first_pick.py"));
    let run = "run first-pick.tell in.sgy --horizon h.csv";
    sandbox.write("h.csv", "x (km),y (km),twt (s)\n400.025,6000.05,-0.2\n");
    assert_close(&figures(&sandbox.report(&run[4..]), &["x", "z"]), &[400_025.0, 200.0], 1e-6);
    sandbox.write_picks("tvdss", [200.0, 208.0]);
    sandbox.run(run).ends(1, &["h.csv is in depth"]);
    sandbox.write("h.csv", "x,y,tvdss\n400025,6000050,200\n");
    sandbox.run("convert in.sgy depth.sgy --domain depth").ok();
    sandbox
        .run(&format!("{run} --other depth.sgy"))
        .ends(0, &["its samples are in m, and those of in.sgy in ms"]);
}
