//! Start models, and what is made of impedances: attributes, classes, bodies and logs.

use crate::sandbox::{Sandbox, assert_close, figures, rows};
use crate::terminal::Terminal;

#[test]
fn wells_are_blended_by_distance_along_horizons() {
    let sandbox = Sandbox::new();
    // The bed between the horizons thickens from 200 to 400 ms, and ln Zp rises by 0.2 across it.
    sandbox.write_line("line.sgy", vec![vec![1.0; 500]; 5]);
    sandbox.write("top.csv", "inline,crossline,twt (ms)\n1,1,300\n1,5,300\n");
    sandbox.write("base.csv", "inline,crossline,twt (ms)\n1,1,500\n1,5,700\n");
    for (name, crossline, thickness_ms, level) in
        [("a", 1.0, 200.0, 2500.0), ("b", 5.0, 400.0, 3500.0)]
    {
        let row = |row: f64| {
            [
                row,
                level * (0.2 * ((row - 300.0) / thickness_ms).clamp(0.0, 1.0)).exp(),
                2.0,
                row,
                400_000.0 + 25.0 * crossline,
                6_000_025.0,
            ]
        };
        sandbox.write_las(name, "DEPT.m VP.m/s RHOB.g/cm3 TWT.ms X_LOC.m Y_LOC.m", &rows(850, row));
    }
    sandbox.report("inversion.start-model a.las b.las --seismic line.sgy --horizons base.csv --horizons top.csv --extend 40 -o start");
    let zp = sandbox.traces("start/zp.sgy");
    let blend =
        |share: f64, rise: f64| 5000_f64.powf(1.0 - share) * 7000_f64.powf(share) * f64::exp(rise);
    assert_close(
        &[zp[0][200], zp[2][225], zp[3][50], zp[4][250]],
        &[blend(0.0, 0.1), blend(0.5, 0.1), blend(0.9, 0.0), blend(1.0, 0.1)],
        10.0,
    );
    assert!(zp[0][440].is_finite() && zp[0][450].is_nan());
    sandbox.write_las("untied", "DEPT.m VP.m/s RHOB.g/cm3", "1 3000 2;2 3000 2");
    sandbox
        .run("run inversion.start-model untied.las --seismic line.sgy -o start")
        .ends(1, &["tie it with tie.well"]);
}

/// Four by five bins, in which Zp is low in two boxes and Zs is 4,000 throughout. Impedances are in SI units.
fn with_boxes() -> Sandbox {
    let sandbox = Sandbox::new();
    let is_soft = |bin: i32, sample: i32| {
        bin % 5 < 3 && bin < 10 && (50..60).contains(&sample)
            || bin % 5 == 4 && (20..22).contains(&sample)
    };
    let write = |name, value: &dyn Fn(i32, i32) -> f64| {
        sandbox.write_traces(
            name,
            4,
            (0..20).map(|bin| {
                ([1 + bin / 5, 1 + bin % 5, 0], (0..100).map(|sample| value(bin, sample)).collect())
            }),
        );
    };
    write("model/zp.sgy", &|bin, sample| {
        if (bin, sample) == (0, 0) {
            f64::NAN
        } else if is_soft(bin, sample) {
            6e6
        } else {
            8e6
        }
    });
    write("model/zs.sgy", &|_, _| 4e6);
    sandbox.run("run inversion.derive model -o derived").ends(0, &["converted"]);
    let header = std::fs::read(sandbox.path("derived/vpvs.sgy")).unwrap();
    assert!(header[3340..].starts_with(b"SONDEO-LOG VPVS\0"));
    sandbox
}

#[test]
fn soft_boxes_become_classes_and_then_bodies() {
    let sandbox = with_boxes();
    assert_close(
        &["vpvs", "lambda-rho", "mu-rho"]
            .map(|name| sandbox.traces(&format!("derived/{name}.sgy"))[0][50]),
        &[1.5, 4.0, 16.0],
        1e-5,
    );
    sandbox.write("classes.csv", "polygon,x,y\ngas,1,0\ngas,1.7,0\ngas,1.7,50\ngas,1,50\n");
    let report = sandbox.report("inversion.classify derived/vpvs.sgy derived/lambda-rho.sgy --classes classes.csv --polygon 0:0,3:0,3:50,0:50 -o class.sgy");
    assert_close(
        &[0, 1, 2].map(|class| figures(&report["classes"][class], &["samples"])[0]),
        &[0.0, 68.0, 1931.0],
        0.0,
    );
    assert_close(
        &[0, 49, 50].map(|sample| sandbox.traces("class.sgy")[0][sample]),
        &[f64::NAN, 2.0, 1.0],
        0.0,
    );

    sandbox.write("classes.csv", sandbox.read("classes.csv").replacen("gas", "GAS", 1));
    sandbox
        .run("run inversion.classify derived/vpvs.sgy derived/mu-rho.sgy --classes classes.csv")
        .ends(1, &["`GAS` has fewer than three"]);

    sandbox.write("v.csv", "TWT (ms),Vrms (m/s)\n0,3000\n1000,3000\n");
    let report = sandbox.report("inversion.bodies class.sgy --velocities v.csv -o bodies");
    let keys = ["area", "top_time", "base_time", "thickness", "top_depth", "rock_volume"];
    assert_close(
        &[0, 1].map(|body| figures(&report["bodies"][body], &keys)).concat(),
        &[3750.0, 200.0, 236.0, 40.0, 300.0, 225_000.0, 2500.0, 80.0, 84.0, 8.0, 120.0, 30_000.0],
        0.0,
    );
    // 75 m in the first 100 ms, and 200 m in the next.
    sandbox.write("v.csv", "OWT (ms),Vint (m/s)\n49,1500\n51,4000\n");
    let ran = sandbox
        .run("run inversion.bodies class.sgy --velocities v.csv --json")
        .ends(0, &["span 98 to 102 ms"]);
    assert_close(&figures(&ran.json()[0]["report"]["bodies"][0], &["top_depth"]), &[275.0], 1.0);
    assert_close(
        &[(1, 55), (4, 21), (4, 55)]
            .map(|(trace, sample)| sandbox.traces("bodies/body.sgy")[trace][sample]),
        &[1.0, 2.0, 0.0],
        0.0,
    );
}

#[test]
fn a_class_is_drawn_by_keyboard_on_a_crossplot_of_volumes() {
    let sandbox = with_boxes();
    let mut terminal = Terminal::open(&sandbox, &["derived"], (140, 40));
    terminal
        .see(&["crossline"])
        .press(":inversion.classify")
        .see(&["Crossplot two volumes"])
        .press("\r")
        .see(&["volumes*"]);
    terminal.press("\x1b[A,derived/vpvs.sgy\r").see(&["VPVS against LAMBDA_RHO"]);
    let far = |key: &str| key.repeat(12);
    terminal.press(&format!("p {} {} {}\r", far("H"), far("J"), far("L"))).see(&["share"]);
    let flow = sandbox.read("sondeo-work/flow.toml");
    assert!(flow.matches("[[step]]").count() == 1 && flow.contains("polygon"), "{flow}");
}

#[test]
fn a_log_that_follows_a_volume_at_wells_is_predicted_through_it() {
    let sandbox = Sandbox::new();
    let impedance = |crossline: f64, ms: f64| 7000.0 + 1000.0 * (ms / 37.0 + crossline).sin();
    let porosity = |crossline: f64, ms: f64| 0.9 - impedance(crossline, ms) / 1e4;
    sandbox.write_line(
        "zp.sgy",
        (1..=6).map(|own| {
            (0..200)
                .map(|sample| {
                    if (own, sample) == (6, 9) {
                        f64::NAN
                    } else {
                        impedance(own.into(), 2.0 * f64::from(sample))
                    }
                })
                .collect()
        }),
    );
    for own in [1.0, 2.0, 3.0] {
        let row =
            |row: f64| [row, row / 2.0 + 0.25, 1.0, own, porosity(own, row / 2.0 + 0.25), 5.0];
        sandbox.write_las(
            &format!("w{own}"),
            "DEPT.m TWT.ms INLINE. XLINE. PHIT.v/v ZP.",
            &rows(796, row),
        );
    }
    sandbox.report("inversion.sample w1.las w2.las w3.las --volumes zp.sgy -o sampled");
    assert_close(
        &["TWT", "ZP", "ZP_LOG", "PHIT"].map(|name| sandbox.column("sampled/w2.las", name)[49]),
        &[100.0, impedance(2.0, 100.0), 5.0, porosity(2.0, 100.0)],
        1e-3,
    );
    sandbox.report("synthesis.train sampled --target PHIT --inputs ZP --method linear --jitter 0 -o model.json");
    sandbox.report("synthesis.volume zp.sgy --model model.json --percentiles -o out");
    let [low, found, high] = ["p10", "syn", "p90"]
        .map(|name| sandbox.traces(&format!("out/phit-{name}.sgy")).swap_remove(5));
    assert_close(
        &found[30..190],
        &(30..190).map(|sample| porosity(6.0, 2.0 * f64::from(sample))).collect::<Vec<_>>(),
        0.003,
    );
    assert!(found[9].is_nan() && low[50] < found[50] && found[50] < high[50]);

    sandbox.report(
        "synthesis.train w1.las w2.las --target PHIT --inputs TWT --method linear -o deep.json",
    );
    sandbox
        .run("run synthesis.volume zp.sgy --model deep.json -o out")
        .ends(1, &["trained against depth"]);
}

#[test]
fn a_body_on_a_survey_in_feet_is_measured_in_metres() {
    let sandbox = with_boxes();
    sandbox.state_unit("model/zp.sgy", "ft");
    sandbox.write("v.csv", "TWT (ms),Vrms (m/s)\n0,3000\n1000,3000\n");
    let report =
        sandbox.report("inversion.bodies model/zp.sgy --range 5e6..7e6 --velocities v.csv");
    let area_m2 = 6.0 * (25.0 * 0.3048_f64).powi(2);
    assert_close(
        &figures(&report["bodies"][0], &["area", "rock_volume"]),
        &[area_m2, 60.0 * area_m2],
        0.5,
    );
}
