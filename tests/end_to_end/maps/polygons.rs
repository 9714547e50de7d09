//! Areas, unions and overlaps of squares, whose answers are known.

use crate::sandbox::{Sandbox, assert_close, figures};

/// The corners of a square, in kilometres from a place on a real map.
fn square(label: &str, [west, south]: [f64; 2], side: f64) -> String {
    let corner = |[x, y]: [f64; 2]| {
        format!("{label}{},{}\n", 5e5 + 1e3 * (west + x * side), 6e6 + 1e3 * (south + y * side))
    };
    [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner).concat()
}

fn areas(sandbox: &Sandbox, arguments: &str) -> Vec<f64> {
    let report = sandbox.report(&format!("maps.{arguments}"));
    let rows = report.get("pieces").unwrap_or(&report["areas"]).as_array().unwrap();
    rows.iter().flat_map(|row| figures(row, &["area"])).collect()
}

#[test]
fn horizons_unite_their_own_polygons_and_overlap_in_pieces() {
    let sandbox = Sandbox::new();
    let upper =
        [square("a,", [0.0; 2], 2.0), square("b,", [1.0, 0.0], 2.0), square("c,", [5.0, 0.0], 1.0)];
    sandbox.write("upper.csv", "prospect,x,y\n".to_owned() + &upper.concat());
    sandbox.write("middle.csv", "x,y\n".to_owned() + &square("", [0.5, -4.0], 5.0));
    sandbox.write(
        "lower.txt",
        format!("X,Y\n{}\n{}", square("", [0.0; 2], 1.0), square("", [9.0; 2], 1.0)),
    );
    sandbox.write("feet.csv", "x (ft),y (m)\n0,0\n1000,0\n1000,304.8\n0,304.8\n");
    for (arguments, expected) in [
        ("area upper.csv lower.txt", &[4.0, 4.0, 1.0, 1.0, 1.0][..]),
        ("area middle.csv --unit x=ft,y=ft", &[25.0 * 0.3048 * 0.3048]),
        ("area feet.csv middle.csv", &[0.092_903_04, 25.0]),
        ("area middle.csv feet.csv", &[25.0, 0.092_903_04]),
        ("union upper.csv", &[6.0, 1.0]),
        ("overlap upper.csv middle.csv -o both.csv", &[2.5, 0.5]),
        ("area both.csv", &[2.5, 0.5]),
        ("overlap upper.csv middle.csv lower.txt", &[0.5]),
        ("overlap upper.csv middle.csv lower.txt --min-horizons 2", &[3.0, 0.5]),
    ] {
        assert_close(&areas(&sandbox, arguments), expected, 1e-6);
    }
    sandbox.run("run maps.overlap upper.csv").ends(2, &["of 1 horizons"]);
}

#[test]
fn holes_crossed_outlines_and_lines() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "ring.csv",
        format!(
            "polygon,ring,x,y\n{}{}",
            square("a,1,", [0.0; 2], 3.0),
            square("a,2,", [1.0; 2], 1.0)
        ),
    );
    sandbox.write("bow.csv", "x,y\n0,0\n2000,2000\n2000,0\n0,2000\n");
    sandbox.write(
        "gap.csv",
        "polygon,x,y\na,0,0\na,1000,0\na,1000,1000\n\na,500,2000\na,0,1000\na,0,500\n",
    );
    assert_close(&areas(&sandbox, "area gap.csv"), &[1.5], 1e-6);
    sandbox.write("gap.csv", sandbox.read("gap.csv").replace("500,2000", "500,"));
    sandbox.run("run maps.area gap.csv").ends(1, &["line 6", "only one coordinate"]);
    sandbox.write("line.csv", "x,y\n0,0\n1,1\n2,2\n");
    let found = ["union ring.csv -o kept.csv", "area kept.csv", "area bow.csv"]
        .map(|arguments| areas(&sandbox, arguments));
    assert_close(&found.concat(), &[8.0, 8.0, 2.0], 1e-6);
    sandbox.run("run maps.area bow.csv").ends(0, &["crosses itself"]);
    sandbox.run("run maps.area line.csv").ends(1, &["line.csv", "no area"]);
    sandbox.run("run maps.overlap ring.csv bow.csv -o none.csv").ends(0, &["do not overlap"]);
}

#[test]
fn the_outline_of_a_cone_has_the_area_and_centre_of_its_circle() {
    let nodes =
        (0..101 * 101).map(|node| [node % 101, node / 101].map(|own| 20.0 * f64::from(own)));
    let sandbox = Sandbox::with_points(nodes.map(|[x, y]| [x, y, (x - 900.0).hypot(y - 1100.0)]));
    let report = sandbox.report("maps.outline points.csv --range ..600 -o circle.csv");
    assert_close(&figures(&report, &["area"]), &[0.36 * std::f64::consts::PI], 0.005);
    assert_close(&figures(&report["pieces"][0], &["x", "y"]), &[900.0, 1100.0], 1e-3);
    assert_eq!(sandbox.report("maps.area circle.csv")["area"], report["area"]);
    sandbox.run("run maps.outline points.csv --range 9000..").ends(1, &["u runs from 0 to"]);
}
