//! `synthesis.compare`.

use super::column;
use crate::sandbox::{Sandbox, assert_close, figures, rows};

#[test]
fn a_curve_is_held_against_its_synthetic_one_by_zone() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI GR_SYN.gAPI",
        "1 20 35; 2 40 45; 3 60 55; 4 80 75; 5 100 80",
    );
    sandbox.write("tops.csv", "well,name,top_md\nin,Upper,0\nin,Lower,2.5\n");
    let scores = sandbox.report("synthesis.compare in.las --tops tops.csv")["scores"].take();
    let found =
        figures(&scores[0], &["correlation", "slope", "angle", "rmse", "within_10", "within_20"]);
    assert_close(&found, &[0.986394, 0.6, 30.963757, 11.832160, 40.0, 80.0], 1e-6);
    assert_close(&column(&scores, "bias"), &[-2.0, 10.0, -10.0], 1e-9);
    sandbox.run("run synthesis.compare in.las --curves GR --predicted SP").ends(1, &["has no SP"]);
}

#[test]
fn two_evaluations_are_matched_by_depth_and_unit_and_give_net_sand() {
    let sandbox = Sandbox::with_well(
        "DEPT.ft VSH.v/v PHIE.v/v",
        "10 0.7 0.1; 20 0.4 0.1; 30 0.2 0.1; 40 0.41 0.1; 50 0 0.1",
    );
    // Upward, in metres and percent, with no row at 30 ft and none as deep as 50 ft.
    sandbox.write_las("other", "DEPT.m VSH.% PHIE.%", "12.192 30 10; 6.096 10 10; 3.048 10 10");
    let report = sandbox.report("synthesis.compare in.las --against other.las");
    assert_close(&column(&report["scores"], "bias"), &[-0.2525, 0.0, 0.2525], 1e-9);
    let keys = ["gross", "net_measured", "net_synthetic", "net_error", "misplaced"];
    assert_close(&figures(&report["net_sand"][0], &keys), &[40.0, 20.0, 40.0, 100.0, 20.0], 1e-9);
}

#[test]
fn a_sand_is_found_where_half_of_it_is_sand_in_the_synthetic_logs() {
    let (sandbox, curves) = (Sandbox::new(), "DEPT.m VSH.v/v PHIE.v/v");
    for (name, beds) in [("measured", ".###.###.#."), ("synthetic", ".##....#.#.")] {
        let shale = |row: f64| f64::from(beds.as_bytes()[row as usize] == b'.');
        sandbox.write_las(name, curves, &rows(11, |row| [row, shale(row), 0.0]));
    }
    let report = sandbox.report("synthesis.compare measured.las --against synthetic.las");
    assert_close(&figures(&report["net_sand"][0], &["sands", "sands_found"]), &[3.0, 2.0], 0.0);
}
