//! What the file of a horizon or a grid says of its columns, and what survives conversion.

use crate::sandbox::{Sandbox, assert_close, figures};

const SLICE: &str = "run attributes.slice in.sgy -o out.csv --horizon";

/// `in.sgy`, three bins square, whose every sample is its own time or depth.
fn with_ramp() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [3, 3], |_, level| level);
    sandbox.state_unit("in.sgy", "m");
    sandbox
}

/// A row for each bin, moved east by `shift_m`, that ends in these cells.
fn bins(shift_m: f64, cells: &str) -> String {
    let row = |bin: u32| {
        let x = f64::from(400_000 + 25 * (bin % 3)) + shift_m;
        format!("{x},{},{cells}\n", 6_000_000 + 25 * (bin / 3))
    };
    (0..9).map(row).collect()
}

#[track_caller]
fn assert_sliced_at(sandbox: &Sandbox, arguments: &str, level: f64) -> String {
    let ran = sandbox.run(&format!("{SLICE} {arguments}")).ok();
    assert_close(&sandbox.cells("out.csv", "amplitude"), &[level; 9], 1e-3);
    ran.errors
}

#[test]
fn info_and_convert_keep_the_other_columns_of_a_horizon() {
    let sandbox = Sandbox::new();
    let rows = "1,1,0,0,200,5,a\n1,2,25,0,204,6,b\n2,1,0,25,208,7,c\n2,2,25,25,212,8,d\n";
    sandbox.write("h.csv", format!("inline,crossline,x,y,z (ms),amplitude,note\n{rows}"));
    assert!(sandbox.run("info h.csv").ok().output.contains("amplitude"));
    assert_eq!(sandbox.run("convert h.csv copy.csv").ok().errors, "");
    assert_eq!(sandbox.read("copy.csv"), sandbox.read("h.csv"));
    let through_zmap = |flags: &str| {
        let warnings = sandbox.run(&format!("convert h.csv h.zmap {flags}")).ok().errors;
        sandbox.run("convert h.zmap back.csv").ok();
        (sandbox.cells("back.csv", "value"), warnings)
    };
    let (levels, warning) = through_zmap("");
    assert!(levels == [200.0, 204.0, 208.0, 212.0] && warning.contains("--value amplitude"));
    assert_eq!(through_zmap("--value amplitude"), (vec![5.0, 6.0, 7.0, 8.0], String::new()));
}

#[test]
fn a_grid_keeps_its_domain_and_units_through_zmap_and_gridding() {
    let sandbox = with_ramp();
    for (heading, value) in [("Z (m)", "200"), ("Z (ft)", "656.168"), ("Elevation depth", "-200")] {
        sandbox.write("h.csv", format!("X,Y,{heading}\n{}", bins(0.0, value)));
        let grid = "run maps.grid h.csv --method idw --cell 25 -o";
        for (command, file) in [("convert h.csv", "a.zmap"), (grid, "b.zmap"), (grid, "c.csv")] {
            sandbox.run(&format!("{command} {file}")).ok();
            sandbox.run(&format!("{SLICE} {file}")).ends(1, &["is in depth"]);
            assert_sliced_at(&sandbox, &format!("{file} --domain depth"), 200.0);
        }
    }
    sandbox.run(&format!("{SLICE} c.csv")).ends(1, &["--unit value=ms"]);
    assert_sliced_at(&sandbox, "c.csv --unit value=ms", 200.0);

    // Release 0.1.0 wrote the first line alone.
    let header =
        "@GRID FILE, GRID, 4\n20, -99999.0, , 9, 1\n3, 3, 400000, 400050, 6000000, 6000050";
    let grid = format!("{header}\n0.0, 0.0, 0.0\n@\n{}", "500.0 500.0 500.0\n".repeat(3));
    for titles in ["! Written by Sondeo: value ft", "! Z UNITS: FEET\n! DOMAIN: DEPTH"] {
        sandbox.write("old.zmap", format!("{titles}\n! CREATION TIME : 21:28:04\n{grid}"));
        assert_sliced_at(&sandbox, "old.zmap --domain depth", 152.4);
    }

    sandbox.write("ft.csv", format!("x (ft),y (ft),porosity\n{}", bins(0.0, "0.2")));
    sandbox.run("convert ft.csv ft.zmap").ok();
    let outline = sandbox.report("maps.outline ft.zmap --range 0..1");
    assert_close(&figures(&outline, &["area"]), &[(75.0 * 0.3048e-3_f64).powi(2)], 1e-6);
}

#[test]
fn titles_give_a_horizon_its_domain_and_unit() {
    let sandbox = with_ramp();
    let write = |titles: &str, z: &str| {
        sandbox.write("h.csv", format!("# {titles}\nX,Y,Z\n{}", bins(0.0, z)));
    };
    for (titles, depth_m) in [
        ("Domain: Depth\n# Z units: feet", 60.96),
        ("Domain: Depth\n# Units: feet", 60.96),
        ("Top Brent depth structure, metres TVDSS", 200.0),
        ("Coordinates in metres, depths in feet", 60.96),
        ("Top Brent depth map, contour interval 50 ft", 200.0),
    ] {
        write(titles, "200");
        sandbox.run(&format!("{SLICE} h.csv")).ends(1, &["is in depth", "--unit Z=ms"]);
        let warnings = assert_sliced_at(&sandbox, "h.csv --domain depth", depth_m);
        assert!(!warnings.contains("h.csv"), "{titles}: {warnings}");
        assert_sliced_at(&sandbox, "h.csv --unit Z=ms", 200.0);
    }
    for (titles, z) in [
        ("TWT in seconds", "0.2"),
        ("Domain: Time\n# Depth unit: m", "200"),
        ("Picked on the depth migration by M. Smith", "200"),
        ("Water depth 120 m, bins of 25 m", "200"),
        ("Time structure, UTM metres", "200"),
    ] {
        write(titles, z);
        assert_eq!(assert_sliced_at(&sandbox, "h.csv", 200.0), "", "{titles}");
    }
}

#[test]
fn titles_give_polygons_their_map_unit() {
    let sandbox = Sandbox::new();
    let square = "A,450000,6780000\nA,451000,6780000\nA,451000,6781000\nA,450000,6781000\n";
    for (title, area_km2) in [
        ("Coordinates in US survey feet", 0.0929),
        ("XY units: ft", 0.0929),
        ("Map units = feet", 0.0929),
        ("Units: feet", 0.0929),
        ("Closure at 8200 ft, depths in feet", 1.0),
    ] {
        sandbox.write("p.csv", format!("# {title}\npolygon,X,Y\n{square}"));
        assert_close(&figures(&sandbox.report("maps.area p.csv"), &["area"]), &[area_km2], 1e-4);
    }
}

#[test]
fn two_surfaces_in_the_same_bins_are_not_averaged() {
    let sandbox = with_ramp();
    let upper = bins(0.0, "200");
    sandbox.write("h.csv", format!("X,Y,TWT\n{upper}{}", bins(1.5, "240")));
    for command in [SLICE, "plot in.sgy --horizon"] {
        sandbox.run(&format!("{command} h.csv")).ends(1, &["9 of the 9 bins", "40 ms apart"]);
    }
    sandbox
        .write("h.csv", format!("X,Y,TWT,horizon\n{}{}", bins(0.0, "200,A"), bins(1.5, "240,B")));
    assert_sliced_at(&sandbox, "h.csv --horizon-name B", 240.0);
    sandbox.write("h.csv", format!("X,Y,TWT\n{upper}400001,6000000,240\n"));
    sandbox.run(&format!("{SLICE} h.csv")).ends(0, &["1 of the 9 bins"]);

    // One steep surface, picked more densely than the bins.
    let steep = [-10, -5, 0, 5, 10].into_iter().flat_map(|shift| {
        (0..9).map(move |bin| {
            let east = 25 * (bin % 3) + shift;
            format!("{},{},{}\n", 400_000 + east, 6_000_000 + 25 * (bin / 3), 200 + 2 * east)
        })
    });
    sandbox.write("h.csv", format!("X,Y,TWT\n{}", steep.collect::<String>()));
    assert_eq!(sandbox.run(&format!("{SLICE} h.csv")).ok().errors, "");
}

#[test]
fn a_horizon_in_both_domains_gives_the_column_that_suits_the_volume() {
    let sandbox = with_ramp();
    for headings in ["Depth (m),TWT (ms)", "TVDSS,Time", "Z (m),TWT"] {
        sandbox.write("h.csv", format!("X,Y,{headings}\n{}", bins(0.0, "300,200")));
        assert_sliced_at(&sandbox, "h.csv", 200.0);
        assert_sliced_at(&sandbox, "h.csv --domain depth", 300.0);
        sandbox.run("plot in.sgy --horizon h.csv --domain depth").ok();
    }
}
