//! Horizons, polygons, points and grids from other programs, and the remedies printed for them.

use std::process::Command;

use crate::sandbox::{PROGRAM, Ran, Sandbox, assert_close, figures, public};

impl Sandbox {
    /// Runs a command, and then again through a shell with the last flags that it suggested.
    #[track_caller]
    fn follow_remedy(&self, arguments: &str, flag: &str) -> Ran {
        let first = self.run(arguments);
        let start = first.errors.rfind(flag).unwrap_or_else(|| panic!("{}", first.errors));
        let flags = first.errors[start..].lines().next().unwrap();
        let flags = flags.trim_end_matches(", if that is what they hold");
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("\"$0\" {arguments} {flags}"), PROGRAM]);
        Ran::of(shell.current_dir(self.path("")).envs(self.environment())).ok()
    }
}

/// Twelve bins of the cube that `write_cube` makes, as inline, crossline, x, y and a time.
fn bins(top_ms: f64) -> impl Iterator<Item = [f64; 5]> {
    (0..12).map(move |bin| {
        let (up, across) = (f64::from(bin / 4), f64::from(bin % 4));
        let z = top_ms + 4.0 * up + 0.5 * across * across;
        [10.0 + up, 100.0 + across, 4e5 + 25.0 * across, 6e6 + 25.0 * up, z]
    })
}

fn times(top_ms: f64) -> Vec<f64> {
    bins(top_ms).map(|bin| bin[4]).collect()
}

fn two_horizons(row: impl Fn(&str, [f64; 5]) -> String) -> String {
    let rows = |(name, top_ms)| bins(top_ms).map(move |bin| (name, bin));
    let all = [("Top Cima", 200.0), ("Fondo", 300.0)].into_iter().flat_map(rows);
    all.map(|(name, bin)| row(name, bin) + "\n").collect()
}

#[test]
fn two_horizons_in_a_file_are_never_averaged() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("cube.sgy", [3, 4], |_, ms| ms);
    let rows = two_horizons(|name, [il, xl, _, _, z]| format!("\"{name}\"\t{il}\t{xl}\t{z}"));
    sandbox.write("two.dat", format!("# \"Inline\"\t\"Crossline\"\t\"Z\"\n# - - -\n{rows}"));
    let info = sandbox.run("info two.dat --json").ok().json();
    assert_eq!(info[0]["horizons"], serde_json::json!(["Top Cima", "Fondo"]));

    let slice = "run attributes.slice cube.sgy --horizon two.dat -o out.csv";
    for flags in ["", "--columns COLUMN_1,INLINE,CROSSLINE,Z"] {
        let command = format!("{slice} {flags}");
        sandbox.run(&command).ends(1, &["2 horizons: Top Cima, Fondo"]);
        assert_eq!(sandbox.follow_remedy(&command, "--horizon-name").errors, "");
        assert_close(&sandbox.cells("out.csv", "z"), &times(200.0), 1e-9);
    }
    for pick in ["Fondo", "two.dat=Fondo", "Cima --horizon-name horizon=Fondo"] {
        sandbox.run(&format!("{slice} --horizon-name {pick}")).ok();
        assert_close(&sandbox.cells("out.csv", "z"), &times(300.0), 1e-9);
    }
    sandbox.run("plot cube.sgy --horizon two.dat -o a.svg").ends(1, &["--horizon-name"]);

    let rows = two_horizons(|_, [il, xl, _, _, z]| format!("{il},{xl},{z}"));
    sandbox.write("two.dat", format!("inline,crossline,z\n{rows}"));
    sandbox.run(slice).ends(1, &["at 12 of its 12 positions"]);
}

#[test]
fn two_horizons_are_never_gridded_as_one() {
    let sandbox = Sandbox::new();
    let grid = "run maps.grid two.csv --method idw --cell 25 -o out.csv";
    for (column, shift) in [("horizon", 0.0), ("Event", 0.0), ("surface", 500.0)] {
        let rows = two_horizons(|name, [_, _, x, y, z]| {
            format!("{name},{},{y},{z}", if name == "Fondo" { x } else { x + shift })
        });
        sandbox.write("two.csv", format!("{column},x,y,z\n{rows}"));
        for command in [grid, "run maps.grid two.csv --method idw"] {
            sandbox.run(command).ends(1, &["2 different values"]);
        }
        sandbox.follow_remedy(grid, "--where");
        assert_close(&sandbox.cells("out.csv", "value"), &times(300.0), 1e-6);
        sandbox.run(&format!("{grid} --horizon-name Fondo")).ok();
        assert_close(&sandbox.cells("out.csv", "value"), &times(300.0), 1e-6);
    }
    sandbox.run("plot two.csv -o a.svg").ends(1, &["--horizon-name"]);
    sandbox.follow_remedy("convert two.csv out.zmap", "--horizon-name");
    sandbox.run("convert out.zmap out.csv").ok();
    assert_close(&sandbox.cells("out.csv", "value"), &times(200.0), 1e-6);

    let rows = two_horizons(|_, [_, _, x, y, z]| format!("{x},{y},{z}"));
    sandbox.write("two.csv", format!("x,y,z\n{rows}"));
    sandbox.run(grid).ends(1, &["one surface under another"]);
}

#[test]
fn a_suggested_columns_flag_gives_the_right_values() {
    type Row = fn([f64; 5]) -> String;
    let sandbox = Sandbox::new();
    let write =
        |row: Row| sandbox.write("a.txt", bins(200.0).map(row).collect::<Vec<_>>().join("\n"));
    let offered: [(&str, &str, Row); 9] = [
        ("horizon", "inline crossline x y z", |[i, c, x, y, z]| format!("{i} {c} {x} {y} {z}")),
        ("horizon", "inline crossline x y z", |[i, c, x, y, z]| format!("{x} {y} {i} {c} {z}")),
        ("horizon", "inline crossline x y z", |[i, c, x, y, z]| format!("{x} {y} {z} {i} {c}")),
        ("horizon", "inline crossline z", |[i, c, _, _, z]| format!("{i} {c} {z}")),
        ("horizon", "x y z", |[_, _, x, y, z]| format!("Cima {z} {x} {y}")),
        ("points", "x y Z", |[_, _, x, y, z]| format!("{x} {y} {z}")),
        ("faults", "stick x y z", |[i, _, x, y, z]| format!("F1 {} {x} {y} {z}", i - 9.0)),
        ("faults", "stick x y z", |[i, _, x, y, z]| format!("{x} {y} {z} F1 {}", i - 9.0)),
        ("polygons", "part x y z", |[i, _, x, y, z]| format!("{x} {y} {z} {}", i - 10.0)),
    ];
    for (kind, columns, row) in offered {
        write(row);
        sandbox.follow_remedy(&format!("convert a.txt out.csv --as {kind}"), "--columns");
        for column in columns.split(' ') {
            let value = |bin: [f64; 5]| match column {
                "stick" | "part" => bin[0] - 9.0,
                _ => {
                    bin[["inline", "crossline", "x", "y"]
                        .iter()
                        .position(|name| *name == column)
                        .unwrap_or(4)]
                }
            };
            let expected: Vec<f64> = bins(200.0).map(value).collect();
            assert_close(&sandbox.cells("out.csv", column), &expected, 1e-9);
        }
    }
    let in_doubt: [(&str, Row); 5] = [
        ("horizon", |[_, _, x, y, z]| format!("{y} {x} {z}")),
        ("horizon", |[_, c, x, y, z]| format!("{x} {y} {z} {} {}", c / 7.0, z / 3.0)),
        ("horizon", |[i, c, _, _, z]| format!("{} {} {z}", 25.0 * i, 25.0 * c)),
        ("faults", |[_, _, x, y, z]| format!("F 2147483647 2147483647 {x} {y} {z}")),
        ("polygons", |[i, _, x, y, _]| format!("{x} {y} {}", 100.0 * i)),
    ];
    for (kind, row) in in_doubt {
        write(row);
        let ran = sandbox.run(&format!("info a.txt --as {kind}")).ends(1, &["name all"]);
        assert!(!ran.errors.contains("--columns \""), "{}", ran.errors);
    }
}

#[test]
fn a_suggested_columns_flag_leaves_the_other_tables_of_a_run_alone() {
    let sandbox = Sandbox::new();
    let rows = |row: fn([f64; 5]) -> String| bins(200.0).map(row).collect::<String>();
    sandbox.write("points.txt", rows(|[_, _, x, y, _]| format!("{x} {y} 1.5\n")));
    sandbox.write(
        "grid.csv",
        "twt,y,x\n".to_owned() + &rows(|[_, _, x, y, z]| format!("{z},{y},{x}\n")),
    );
    sandbox.follow_remedy("run maps.sample points.txt --grids grid.csv -o out.csv", "--columns");
    assert_close(&sandbox.cells("out.csv", "twt"), &times(200.0), 1e-9);
}

#[test]
fn remedies_with_units_and_names_can_be_pasted() {
    let sandbox = Sandbox::new();
    sandbox.write("heads.csv", "Well,X,Y,\"KB, elev\"\nA,450000,6100000,25\n");
    let ran = sandbox.run("info heads.csv").ends(1, &["--unit \"KB, elev=m\""]);
    assert!(ran.output.is_empty());
    Ran::of(sandbox.command("convert heads.csv out.csv --unit").arg("KB, elev=ft,X=m")).ok();
    assert_close(&sandbox.cells("out.csv", "kb_m"), &[7.62], 1e-9);

    sandbox.write("logs.csv", "Well,MD (m),GR (gAPI)\nA 1,1,50\nB 1,2,60\n");
    sandbox.follow_remedy("convert logs.csv out.las --well C", "--well");
    assert_close(&sandbox.last_column("out.las"), &[50.0], 1e-9);

    sandbox.write("spaced.csv", "MD (m),Vp (m/s),Vs (m/s),bulk rho (rad)\n1,3000,1500,2.5\n");
    let mut elastic = sandbox.command("run rock-physics.elastic spaced.csv -o out.las --curve");
    Ran::of(elastic.arg("density=bulk rho")).ends(1, &["--unit \"bulk rho=g/cm3\""]);
    Ran::of(elastic.args(["--unit", "bulk rho=g/cm3"])).ok();
    assert_close(&sandbox.column("out.las", "ZP"), &[7500.0], 1e-6);

    sandbox.write_cube("cube.sgy", [2, 2], |_, ms| ms);
    let crop = |range: &str| sandbox.run(&format!("convert cube.sgy out.sgy --time {range}"));
    let refusal = crop("8..16millis").ends(2, &["write it like"]);
    crop(refusal.errors.split_whitespace().last().unwrap()).ok();
    assert_close(&sandbox.traces("out.sgy")[0], &[8.0, 12.0, 16.0], 1e-9);
}

#[test]
fn separators_and_ids_part_polygons() {
    let sandbox = Sandbox::new();
    let square = |west: f64, side: f64, id: &str| {
        let corner =
            |[x, y]: [f64; 2]| format!("{} {} 1500.5{id}\n", west + side * x, 61e5 + side * y);
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner).concat()
    };
    let end = "999.000000 999.000000 999.000000\n";
    sandbox.write("a.pol", [&square(45e4, 1e3, ""), end, &square(46e4, 500.0, ""), end].concat());
    let header = "X_UTME Y_UTMN Z_TVDSS POLY_ID\n";
    sandbox.write("b.txt", [header, &square(45e4, 1e3, " 0"), &square(46e4, 500.0, " 1")].concat());
    for arguments in ["a.pol", "a.pol --columns X,Y,Z", "b.txt"] {
        let ran = sandbox.run(&format!("run maps.area {arguments} --json")).ok();
        let areas = ran.json()[0]["report"]["areas"].take();
        assert_close(&[0, 1].map(|row| figures(&areas[row], &["area"])[0]), &[1.0, 0.25], 1e-9);
        assert_eq!(ran.errors, "");
    }
    sandbox.write("c.txt", format!("X Y Z\n4 1 0\n{}", square(45e4, 1e3, "")));
    sandbox.run("run maps.area c.txt").ends(0, &["at 4, 1 lies far from the rest"]);
    sandbox.run("plot a.pol -o a.svg").ok();
    assert_eq!(sandbox.report("maps.grid a.pol --method idw")["points"], 8);
}

#[test]
fn degrees_are_warned_of_by_every_reader_of_positions() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "polygon,X,Y\nA,3.0,60.0\nA,3.2,60.0\nA,3.2,60.1\nA,3.0,60.1\n");
    for command in ["run maps.area a.csv", "run maps.union a.csv", "info a.csv", "plot a.csv"] {
        sandbox.run(command).ends(0, &["look like degrees"]);
        assert!(!sandbox.follow_remedy(command, "--unit X").errors.contains("degrees"));
    }
}

#[test]
fn kriging_warns_of_values_without_spatial_correlation() {
    let sandbox = Sandbox::new();
    let mut state = 1_u64;
    let mut random = move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / 2.0_f64.powi(53)
    };
    for (count, signal) in [(60, 0.0), (200, 0.0), (60, 2.0), (200, 1.0)] {
        let mut row = || {
            let (x, y) = (2e4 * random(), 2e4 * random());
            format!("{x:.1},{y:.1},{:.4}\n", signal * (x / 4e3).sin() + random())
        };
        sandbox
            .write("a.csv", "x,y,u\n".to_owned() + &(0..count).map(|_| row()).collect::<String>());
        for operation in ["grid --cell 2000", "variogram"] {
            let errors = sandbox.run(&format!("run maps.{operation} a.csv")).ok().errors;
            assert_eq!(
                errors.contains("no spatial correlation"),
                signal == 0.0,
                "{count} {signal}"
            );
        }
    }
}

#[test]
fn zmap_grids_agree_with_gdal_and_rms() {
    let sandbox = Sandbox::new();
    let grid = |limits: &str| {
        format!(
            "! Created by GDAL.\n@GRID FILE, GRID, 4\n20, -9999.0, , 7, 1\n3, 4, {limits}\n0.0, 0.0, 0.0\n@\n\
             + Grid data starts after this line\n{}4.0 -9999.0 6.0\n",
            "1.0 2.0 3.0\n".repeat(3)
        )
    };
    // The second is as GDAL writes with ZMAP_PIXEL_IS_POINT.
    for limits in ["950.0, 1350.0, 4975.0, 5125.0", "1000.0, 1300.0, 5000.0, 5100.0"] {
        sandbox.write("a.zmap", grid(limits));
        sandbox.run("convert a.zmap a.csv").ok();
        assert_close(&sandbox.cells("a.csv", "x")[..4], &[1000.0, 1100.0, 1200.0, 1300.0], 1e-9);
        assert_close(&sandbox.cells("a.csv", "y")[3..5], &[5000.0, 5050.0], 1e-9);
    }
    for (value, marker) in [("4", -99_999.0), ("-99999e0", -9_999_999.0)] {
        sandbox.write("b.csv", format!("x,y,z\n0,0,1\n0,500,\n500,0,3\n500,500,{value}\n"));
        sandbox.run("convert b.csv b.zmap").ok();
        let text = sandbox.read("b.zmap");
        let field = |line: usize, index: usize| -> f64 {
            let mut lines = text.lines().filter(|line| !line.starts_with('!'));
            let line = lines.nth(line).unwrap().replace(',', " ");
            line.split_whitespace().nth(index).unwrap().parse().unwrap()
        };
        assert_eq!([field(1, 1), field(5, 0)], [marker; 2]);
    }
}

#[test]
fn a_petrel_wavelet_keeps_its_time_zero() {
    let sandbox = Sandbox::new();
    let rows = "0.0 -0.1\n4.0 -0.4\n8.0 1.0\n12.0 -0.4\n16.0 -0.1\n";
    sandbox.write(
        "a.wlt",
        format!("WAVELET-NAME A\nWAVELET-TFS -8.0\nSAMPLE-RATE 4.0\nEOH\n{rows}EOD\n"),
    );
    assert_eq!(sandbox.run("run tie.wavelet a.wlt -o out.csv").ok().errors, "");
    let [times, amplitudes] = ["time", "amplitude"].map(|column| sandbox.cells("out.csv", column));
    let peak = (0..times.len()).max_by(|&a, &b| amplitudes[a].total_cmp(&amplitudes[b])).unwrap();
    assert_close(&[times[peak]], &[0.0], 1e-9);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn public_exports_give_their_published_values() {
    let sandbox = Sandbox::new();
    for (file, rows, column, range) in [
        ("Charisma_example.txt", 23, "x", [1_011_700.736, 1_012_634.786]),
        ("Charisma_points.txt", 15, "z", [2797.476, 2895.529]),
        ("F3_Multi-H2-H4_ILXL_Single-line-header.dat", 16_517, "z", [633.501, 998.622]),
        ("OP_1.w", 4866, "TVDSS", [0.0, 1648.856]),
        ("Segment_ILXL_Multi-line-header.dat", 829, "z", [646.957, 686.521]),
        ("Segment_XY-and-ILXL_Multi-line-header.dat", 829, "x", [618_365.28, 621_235.39]),
        ("ijxyz1.dat", 2578, "z", [1654.421, 16_008.13]),
        ("poi_attr.rmsattr", 8, "Z", [1584.833, 1711.389]),
        ("pointset2.poi", 30, "x", [458_129.241, 465_028.898]),
        ("top_upper_reek_faultpoly.zmap", 754, "z", [1561.778, 1845.416]),
        ("zmap_example.zmap", 20, "value", [40.178, 68.162]),
    ] {
        let path = public(&format!("exchange/{file}"));
        let info = Ran::of(sandbox.command("info --json").arg(path)).ok().json().remove(0);
        let columns = info.get("columns").unwrap_or(&info["curves"]).as_array().unwrap();
        let found = columns.iter().find(|found| found["name"] == column).expect(file);
        assert_eq!(info["rows"], rows, "{file}");
        assert_close(&figures(found, &["min", "max"]), &range, 2e-3);
    }
    for extension in ["pol", "zmap", "csv"] {
        let path = public(&format!("exchange/top_upper_reek_faultpoly.{extension}"));
        let ran = Ran::of(sandbox.command("run maps.area --json").arg(path)).ends(0, &["crosses"]);
        let rows = ran.json()[0]["report"]["areas"].take();
        let mut areas: Vec<f64> =
            rows.as_array().unwrap().iter().flat_map(|row| figures(row, &["area"])).collect();
        // The fourth crosses itself, so its shoelace area is not the ground that it covers.
        areas.remove(3);
        // The areas are those of the IRAP file. The ZMAP+ copy rounds northings to half a metre.
        let tolerance = if extension == "zmap" { 3e-4 } else { 1e-4 };
        assert_close(&areas, &[0.273, 0.1283, 0.3556, 0.092, 0.2408, 0.0005], tolerance);
    }
}
