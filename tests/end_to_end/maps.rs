//! Gridding, variograms and cokriging, from tables to tables.

mod polygons;
mod view;

use crate::sandbox::{Sandbox, assert_close, figures, public};

const REFERENCE: &str =
    "points.csv --value u --variogram exponential --range 2100 --sill 1 --nugget 0";

impl Sandbox {
    fn with_points(rows: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let sandbox = Self::new();
        sandbox.write_points("points.csv", "u", rows);
        sandbox
    }

    fn write_points(&self, file: &str, name: &str, rows: impl IntoIterator<Item = [f64; 3]>) {
        self.write(
            file,
            format!("x,y,{name}\n")
                + &rows
                    .into_iter()
                    .map(|[x, y, value]| format!("{x},{y},{value}\n"))
                    .collect::<String>(),
        );
    }

    /// The x, y and one column of each node of a grid that the flags make.
    fn gridded(&self, flags: &str, column: &str) -> Vec<[f64; 3]> {
        self.run(&format!("run maps.grid {flags} -o grid.csv")).ok();
        self.nodes("grid.csv", column)
    }

    pub(crate) fn nodes(&self, file: &str, column: &str) -> Vec<[f64; 3]> {
        let [x, y, values] = ["x", "y", column].map(|name| self.cells(file, name));
        (0..x.len()).map(|node| [x[node], y[node], values[node]]).collect()
    }
}

fn at(nodes: &[[f64; 3]], position: [f64; 2]) -> f64 {
    nodes.iter().find(|node| node[..2] == position).unwrap()[2]
}

fn three_wells() -> Sandbox {
    Sandbox::with_points([[0.0, 0.0, 9.0], [2000.0, 0.0, 10.0], [0.0, 3000.0, 8.5]])
}

/// Points that fill a square of 1,000 m evenly, on no grid.
fn scattered(count: u32, value: impl Fn(f64, f64) -> f64) -> Vec<[f64; 3]> {
    let place =
        |point: u32, turn: f64| (1e3 * (f64::from(point) * turn).fract() * 100.0).round() / 100.0;
    (1..=count)
        .map(|point| [place(point, 0.754_877_666), place(point, 0.569_840_291)])
        .map(|[x, y]| [x, y, value(x, y)])
        .collect()
}

fn lattice(lines: u32, step: f64, value: impl Fn(f64, f64) -> f64) -> Vec<[f64; 3]> {
    (0..lines * lines)
        .map(|node| [node % lines, node / lines].map(|line| step * f64::from(line)))
        .map(|[x, y]| [x, y, value(x, y)])
        .collect()
}

#[test]
fn the_reference_kriging_in_metres_feet_and_zmap() {
    let sandbox = three_wells();
    let flags = format!("{REFERENCE} --cell 100");
    let [values, variances] = ["value", "variance"].map(|column| sandbox.gridded(&flags, column));
    assert!(
        sandbox.read("grid.csv").starts_with("x,y,value,variance\n0,0,") && values.len() == 21 * 31
    );
    let found =
        [[500.0; 2], [2000.0, 0.0]].map(|place| [at(&values, place), at(&variances, place)]);
    assert_close(found.as_flattened(), &[9.17046, 0.43536, 10.0, 0.0], 1e-5);

    sandbox.run(&format!("run maps.grid {flags} -o grid.zmap")).ok();
    sandbox.run("convert grid.csv other.zmap").ok();
    sandbox.run("convert grid.zmap back.csv").ok();
    assert_eq!(sandbox.read("grid.zmap"), sandbox.read("other.zmap"));
    assert_close(sandbox.nodes("back.csv", "value").as_flattened(), values.as_flattened(), 1e-8);
    sandbox.run("convert points.csv points.zmap").ends(1, &["lie on none"]);

    let in_feet = sandbox
        .gridded("points.csv --unit x=ft,y=ft --range 2100ft --sill 1 --cell 100ft", "value");
    assert_close(&[at(&in_feet, [500.0; 2])], &[9.17046], 1e-5);
}

#[test]
fn inverse_distance_by_hand_within_a_radius() {
    let sandbox = Sandbox::with_points([[0.0, 0.0, 10.0], [300.0, 0.0, 20.0]]);
    let row = |flags| {
        sandbox.gridded(&format!("points.csv --method idw --cell 100 {flags}"), "value")[..4]
            .iter()
            .map(|node| node[2])
            .collect::<Vec<_>>()
    };
    assert_close(&row(""), &[10.0, 12.0, 18.0, 20.0], 1e-12);
    assert_close(&row("--neighbours 1"), &[10.0, 10.0, 20.0, 20.0], 0.0);
    assert_close(&row("--radius 50"), &[10.0, f64::NAN, f64::NAN, 20.0], 0.0);
    assert!(!sandbox.read("grid.csv").contains("variance"));
}

#[test]
fn a_plane_picked_every_tenth_line_comes_back() {
    let plane = |x: f64, y: f64| 1500.0 + 0.03 * x - 0.02 * y;
    let sandbox = Sandbox::with_points(
        lattice(41, 25.0, plane)
            .into_iter()
            .filter(|[x, y, _]| x % 250.0 == 0.0 || y % 250.0 == 0.0),
    );
    let nodes = sandbox.gridded("points.csv --method minimum-curvature --cell 25", "value");
    assert_close(nodes.as_flattened(), lattice(41, 25.0, plane).as_flattened(), 1e-8);
}

#[test]
fn minimum_curvature_fills_a_hole_in_a_cubic_and_passes_through_points_off_its_nodes() {
    // Any cubic solves the biharmonic equation, and two rings of nodes fix the solution inside them.
    let cubic = |x: f64, y: f64| (x * x * y - 0.5 * y * y * y + 300.0 * x * x) / 1e7;
    let sandbox = Sandbox::with_points(
        lattice(31, 30.0, cubic)
            .into_iter()
            .filter(|[x, y, _]| (x - 450.0).abs().max((y - 450.0).abs()) > 400.0),
    );
    let nodes = sandbox.gridded("points.csv --method minimum-curvature --cell 30", "value");
    assert_close(nodes.as_flattened(), lattice(31, 30.0, cubic).as_flattened(), 1e-4);

    sandbox.write_points("points.csv", "u", scattered(30, cubic));
    sandbox.gridded("points.csv --method minimum-curvature --cell 20", "value");
    sandbox.run("run maps.sample points.csv --grids grid.csv -o back.csv").ok();
    assert_close(&sandbox.cells("back.csv", "value"), &sandbox.cells("back.csv", "u"), 1e-4);
}

#[test]
fn a_fault_parts_two_planes_and_an_unpicked_block_is_empty() {
    let stepped = |x: f64, y: f64| if x > 405.0 + 0.2 * y { 40.0 + 0.01 * y } else { 0.02 * x };
    let sandbox =
        Sandbox::with_points(scattered(200, stepped).into_iter().filter(|[_, y, _]| *y < 890.0));
    sandbox.write("faults.txt", "x y\n385 -100\n625 1100\n\n-100 910\n1100 910\n");
    // The same fault as sticks, which cross each level at another place; and in no order.
    sandbox.write("sticks.csv", "fault,stick,x,y,z\nA,1,505,500,-900\nA,1,505,500,900\nA,2,625,1100,-900\nA,2,625,1100,900\nA,3,385,-100,-900\nA,3,385,-100,900\n");
    let flags = "points.csv --method minimum-curvature --cell 20 --x 0..1000 --y 0..1000 --faults";
    let truth = lattice(51, 20.0, |x, y| if y > 910.0 { f64::NAN } else { stepped(x, y) });
    assert_close(
        sandbox.gridded(&format!("{flags} faults.txt"), "value").as_flattened(),
        truth.as_flattened(),
        1e-6,
    );
    assert_close(
        sandbox.gridded(&format!("{flags} sticks.csv"), "value").as_flattened(),
        lattice(51, 20.0, stepped).as_flattened(),
        1e-6,
    );
    sandbox.run("run maps.grid points.csv --faults faults.txt").ends(2, &["minimum-curvature"]);
}

#[test]
fn duplicate_collinear_constant_and_too_few_points() {
    let sandbox = Sandbox::with_points([
        [0.0, 0.0, 1.0],
        [0.0, 0.0, 3.0],
        [100.0, 100.0, 4.0],
        [300.0, 300.0, 8.0],
        [400.0, 400.0, 9.0],
    ]);
    for method in ["kriging", "idw"] {
        sandbox
            .run(&format!("run maps.grid points.csv --method {method}"))
            .ends(0, &["averaged", "up to 2"]);
        let nodes = sandbox.gridded(&format!("points.csv --method {method} --cell 100"), "value");
        assert_close(
            &[at(&nodes, [0.0; 2]), at(&nodes, [400.0, 0.0])],
            &[2.0, at(&nodes, [0.0, 400.0])],
            1e-9,
        );
    }
    sandbox
        .run("run maps.grid points.csv --method minimum-curvature -o none.csv")
        .ends(1, &["off one line"]);
    sandbox.write_points("flat.csv", "u", scattered(9, |_, _| 7.0));
    assert!(sandbox.gridded("flat.csv", "value").iter().all(|node| node[2] == 7.0));
    sandbox.write("one.csv", "x,y,u\n5,5,1\n5,5,2\n6,6,\n");
    sandbox.run("run maps.grid one.csv").ends(1, &["one.csv", "1 distinct"]);
    sandbox.write("two.csv", "x,y,u\n5,5,1\n6,6,2\n");
    sandbox.run("run maps.grid two.csv").ends(1, &["--range and --sill"]);
    sandbox.run("run maps.grid points.csv --cell 0.001").ends(2, &["larger --cell"]);
    sandbox.run("run maps.grid points.csv --value v").ends(1, &["named v", "one of u"]);
    sandbox.write_points("close.csv", "u", scattered(80, |x, _| x));
    sandbox
        .run("run maps.grid close.csv --variogram gaussian --range 5000 --sill 1")
        .ends(0, &["a nugget of"]);
    assert!(!sandbox.path("none.csv").exists());
}

#[test]
fn degrees_strays_distant_maps_and_mixed_surfaces_are_told_of() {
    let sandbox = Sandbox::with_points(scattered(9, |x, _| x).into_iter().chain([[5e5, 6e6, 1.0]]));
    sandbox.run("run maps.grid points.csv --method idw").ends(0, &["500000, 6000000 lies far"]);
    for (header, status, message) in [
        ("x,y", 0, "if they are degrees"),
        ("x (deg),y (deg)", 1, "project"),
        ("Longitude,Latitude", 1, "project"),
    ] {
        sandbox.write("near.csv", format!("{header},u\n3.1,60.5,1\n3.3,60.7,2\n"));
        sandbox.run("run maps.grid near.csv --method idw").ends(status, &[message]);
    }
    sandbox.write("picks.csv", "well,picks,obs,x,y,z\nA,Top Sand,1,100,100,1\nA,Base Sand,1,101,101,2\nB,Top Sand,1,900,500,3\nB,Top Sand,2,950,500,9\n");
    sandbox.run("run maps.grid picks.csv --value z --method idw").ends(1, &["picks=Base Sand"]);
    let flags = "picks.csv --value z --method idw --where picks=Top,obs=1";
    assert_eq!(sandbox.report(&format!("maps.grid {flags}"))["points"], 2);
    sandbox
        .run(&format!("run maps.grid {flags} --x 9000..9900"))
        .ends(0, &["far from all the points"]);
}

#[test]
fn a_neighbourhood_serves_many_points_on_any_number_of_threads() {
    let wave = |x: f64, y: f64| (x / 150.0).sin() * (y / 200.0).cos();
    let sandbox = Sandbox::with_points(scattered(3000, wave));
    let flags = "points.csv --cell 10 --x 100..900 --y 100..900";
    let nodes = sandbox.gridded(&format!("{flags} --threads 1"), "value");
    assert!(nodes.iter().all(|&[x, y, value]| (value - wave(x, y)).abs() < 0.003));
    assert_eq!(sandbox.gridded(&format!("{flags} --threads 3"), "value"), nodes);
}

#[test]
fn the_reference_variogram_and_the_grain_of_a_ridged_map() {
    let sandbox = Sandbox::with_points(
        [1.0, 3.0, 2.0, 5.0, 4.0]
            .into_iter()
            .zip(0..)
            .map(|(value, step)| [100.0 * f64::from(step), 0.0, value]),
    );
    sandbox
        .run("run maps.variogram points.csv --lag 100 --distance 200 --direction 90 -o lags.csv")
        .ok();
    assert_close(
        &[sandbox.cells("lags.csv", "gamma"), sandbox.cells("lags.csv", "pairs")].concat(),
        &[1.875, 1.5, 4.0, 3.0],
        1e-12,
    );
    sandbox.run("run maps.variogram points.csv --direction 0").ends(1, &["no two points"]);

    let (sin, cos) = 160_f64.to_radians().sin_cos();
    sandbox.write_points(
        "ridges.csv",
        "u",
        scattered(600, |x, y| ((x * cos - y * sin) / 60.0).sin()),
    );
    let [azimuth, ratio] =
        figures(&sandbox.report("maps.variogram ridges.csv --anisotropic"), &["azimuth", "ratio"])
            [..]
    else {
        panic!()
    };
    assert!((azimuth - 160.0).abs() < 4.0 && ratio < 0.3, "{azimuth} {ratio}");
}

#[test]
fn each_point_is_estimated_without_itself() {
    let sandbox = Sandbox::with_points([[0.0, 0.0, 1.0], [100.0, 0.0, 2.0], [300.0, 0.0, 6.0]]);
    let report = sandbox.report("maps.validate points.csv --method idw --power 1 -o errors.csv");
    assert_close(&sandbox.cells("errors.csv", "estimate"), &[3.0, 8.0 / 3.0, 1.6], 1e-12);
    assert_close(
        &figures(&report, &["validation_rms", "mean_rms"]),
        &[(23.804_444_f64 / 3.0).sqrt(), 10.5_f64.sqrt()],
        1e-6,
    );

    // Leaving out a fourth point is the reference case.
    let sandbox = three_wells();
    sandbox.write("points.csv", sandbox.read("points.csv") + "500,500,0\n");
    sandbox.run(&format!("run maps.validate {REFERENCE} -o errors.csv")).ok();
    assert_close(
        &["estimate", "variance"].map(|column| sandbox.cells("errors.csv", column)[3]),
        &[9.17046, 0.43536],
        1e-5,
    );
}

#[test]
fn giving_wells_twice_does_not_improve_the_validation_error() {
    // A second run of each well is averaged over a slightly different interval, and so lies 1 cm away.
    let sandbox = Sandbox::new();
    let first = "well,x,y,u\nA-1,0,0,1\nB-1,100,0,2\nC-1,300,0,6\n";
    let second = "a 01,0,0.01,1\nb 01,100,0.01,2\nc 01,300,0.01,6\n";
    sandbox.write("once.csv", first);
    sandbox.write("twice.csv", format!("{first}{second}"));
    for file in ["once.csv", "twice.csv"] {
        let report = sandbox.report(&format!("maps.validate {file} --method idw --power 1"));
        let (rmse, baseline) = ((23.804_444_f64 / 3.0).sqrt(), 10.5_f64.sqrt());
        assert_close(
            &figures(&report, &["validation_rmse", "validation_rms", "mean_rms"]),
            &[rmse, rmse, baseline],
            1e-6,
        );
    }

    // The picks of a single well cannot be left out together, so each is left out alone.
    sandbox.write("one.csv", first.replace(['B', 'C'], "A"));
    let report = sandbox.report("maps.validate one.csv --method idw --power 1");
    assert_close(&figures(&report, &["validation_rmse"]), &[(23.804_444_f64 / 3.0).sqrt()], 1e-6);
}

#[test]
fn cokriging_leaves_out_all_the_points_of_a_well_together() {
    let sandbox = Sandbox::new();
    let attribute = |x: f64, y: f64| (x / 130.0).sin() + (y / 170.0).cos();
    sandbox.write_points("rms.csv", "rms", lattice(51, 20.0, attribute));
    let wells = scattered(12, |x, y| attribute(x, y) + 0.4 * (x * y).sin());
    let error = |offsets_m: &[f64]| {
        let rows = offsets_m.iter().flat_map(|offset| {
            wells
                .iter()
                .enumerate()
                .map(move |(well, [x, y, value])| format!("W-{well},{},{y},{value}\n", x + offset))
        });
        sandbox.write("wells.csv", format!("well,x,y,u\n{}", rows.collect::<String>()));
        let report = sandbox.report("maps.cokrige wells.csv --grids rms.csv --range 200 --sill 1");
        assert_eq!(report["validation_rmse"], report["validation_rms"]);
        figures(&report, &["validation_rmse"])[0]
    };
    let (once, twice) = (error(&[0.0]), error(&[0.0, 0.01]));
    assert!(once > 0.1 && (twice / once - 1.0).abs() < 0.01, "{once} {twice}");
}

#[test]
fn attributes_are_ranked_tested_and_guide_a_map() {
    let truth = |x: f64, y: f64| (x / 130.0).sin() + (y / 170.0).cos();
    let sandbox = Sandbox::with_points(scattered(18, |x, y| 9.0 + truth(x, y)));
    sandbox.write_points("good.csv", "rms", lattice(51, 20.0, |x, y| -5.0 * truth(x, y)));
    sandbox.write_points("idle.csv", "rms", lattice(51, 20.0, |x, y| (x * y / 3e3).sin()));
    let report = sandbox.report("maps.rank points.csv --grids idle.csv --grids good.csv");
    assert_close(&figures(&report, &["correlation", "threshold"]), &[-1.0, 0.5897], 1e-4);
    assert_eq!(
        (&report["best"], &report["ranking"][1]["significant"]),
        (&"good:rms".into(), &false.into())
    );

    let report =
        sandbox.report("maps.cokrige points.csv --grids idle.csv --grids good.csv -o guided.csv");
    assert!(
        sandbox.nodes("guided.csv", "value").iter().all(|&[x, y, value]| (value
            - 9.0
            - truth(x, y))
        .abs()
            < 0.3)
    );
    assert!(
        report["validation_rms"].as_f64() < report["wells_only_rms"].as_f64().map(|rms| rms / 2.0),
        "{report}"
    );
    sandbox.write("also.csv", sandbox.read("idle.csv"));
    sandbox
        .run("run maps.cokrige points.csv --grids idle.csv --grids also.csv")
        .ends(1, &["no attribute passes"]);
    sandbox.run("run maps.cokrige points.csv --grids idle.csv").ends(0, &["fails the test"]);
    sandbox.run("run maps.rank points.csv --grids points.csv").ends(1, &["do not lie on a grid"]);
}

#[test]
fn a_zone_average_lies_along_the_bore_and_zones_are_not_mapped_together() {
    let sandbox = Sandbox::new();
    sandbox.write_las("A", "DEPT.m RHOB.g/cm3", "100 2; 110 2; 120 3; 130 -999.25; 140 4; 150 1");
    sandbox.write_las(
        "B",
        "DEPT.m RHOB.kg/m3 X_LOC.m Y_LOC.m",
        "100 1000 50 60; 110 1000 50 62; 120 2000 -999.25 -999.25",
    );
    sandbox.write_las("C", "DEPT.m RHOB.g/cm3", "100 2; 110 2");
    sandbox.write(
        "tops.csv",
        "well,name,top (m)\nA,Upper,100\nA,Lower,120\nB,Upper,100\nB,Lower,120\nC,Upper,100\n",
    );
    sandbox.write("heads.csv", "well,x,y\nA,1000,2000\n");
    sandbox.run("run maps.average A.las B.las C.las --value RHOB --tops tops.csv --heads heads.csv -o means.csv").ends(0, &["C is left out"]);
    let found = ["RHOB", "y", "coverage", "thickness"]
        .map(|column| sandbox.cells("means.csv", column))
        .concat();
    assert_close(
        &found,
        &[
            2.0,
            8.0 / 3.0,
            1.0,
            2.0,
            2000.0,
            2000.0,
            61.0,
            62.0,
            1.0,
            0.75,
            1.0,
            1.0,
            20.0,
            40.0,
            20.0,
            10.0,
        ],
        1e-12,
    );
    sandbox
        .run("run maps.grid means.csv --value RHOB --method idw")
        .ends(1, &["--where \"zone=Lower\""]);
    assert_eq!(
        sandbox.report("maps.grid means.csv --value RHOB --method idw --where zone=upper")["points"],
        2
    );

    // At 30° to the east, 105 m of bore lie 52.5 m from the head.
    sandbox.write("deviation.csv", "well,md (m),inc,azi\nA,0,30,90\nA,200,30,90\n");
    let flags = "--value RHOB --depth 100..110 --heads heads.csv --deviation deviation.csv";
    let report = sandbox.report(&format!("maps.average A.las {flags}"));
    assert_close(
        &figures(&report["averages"][0], &["x", "y", "thickness"]),
        &[1052.5, 2000.0, 17.3205],
        1e-4,
    );
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn the_troll_seabed_is_mapped_from_the_published_heads() {
    let (sandbox, heads) = (Sandbox::new(), public("wells/troll/heads.csv"));
    sandbox
        .run(&format!("run maps.grid {heads} --value water_depth_m --cell 100 -o seabed.csv"))
        .ok();
    sandbox.run(&format!("run maps.sample {heads} --grids seabed.csv -o back.csv")).ok();
    assert_close(
        &sandbox.cells("back.csv", "value"),
        &[324.0, 338.0, 331.0, 334.0, 332.0, 348.0, 316.0, 304.0],
        0.2,
    );
}
