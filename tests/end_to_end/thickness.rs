//! Windows and averages in logs whose step changes.

use sondeo_numerics::{Layers, Random, mean, percentile, standard_deviation};

use crate::sandbox::{Sandbox, assert_close, figures, rows};

/// Ten metres every 0.1 m, and then ten every 0.5 m from 2020 m.
fn uneven<const N: usize>(curves: &str, of_depth: impl Fn(f64, bool) -> [f64; N]) -> Sandbox {
    let depth_m =
        |row: f64| if row < 100.0 { 2010.0 + 0.1 * row } else { 2020.0 + 0.5 * (row - 100.0) };
    Sandbox::with_well(curves, &rows(121, |row| of_depth(depth_m(row), row < 100.0)))
}

/// A gamma ray of 20 over one of 100.
fn two_beds() -> Sandbox {
    uneven("DEPT.m GR.gAPI", |depth_m, is_upper| [depth_m, if is_upper { 20.0 } else { 100.0 }])
}

#[test]
fn a_backus_average_weighs_rows_by_their_thickness() {
    let sandbox = uneven("DEPT.m VP.m/s RHOB.g/cm3", |depth_m, is_upper| {
        [depth_m, if is_upper { 4000.0 } else { 2500.0 }, 2.3]
    });
    // The beds meet at 2019.95 m, half way between two rows. Equal parts would give 2998 m/s.
    let expected = (0.495 / 4000_f64.powi(2) + 0.505 / 2500_f64.powi(2)).powf(-0.5);
    let found = sandbox.curves("rock-physics.backus", "--window 10m", &["VP_BACKUS"]);
    assert_close(&found[100..101], &[expected], 0.01);
}

#[test]
fn smoothing_statistics_and_formulas_weigh_rows_by_their_thickness() {
    let sandbox = two_beds();
    for method in ["mean", "gaussian"] {
        let flags = format!("--curves GR --window 10m --method {method}");
        assert_close(&sandbox.curves("logs.smooth", &flags, &["GR"])[100..101], &[60.0], 1.5);
    }
    let median = sandbox.curves("logs.smooth", "--curves GR --window 10m --method median", &["GR"]);
    assert_eq!([median[90], median[102]], [20.0, 100.0]);
    // The upper bed is 10 m thick, and the lower 10.3 m.
    let expected = (10.0 * 20.0 + 10.3 * 100.0) / 20.3;
    let report = sandbox.report("logs.statistics in.las");
    let found = figures(&report["statistics"][0], &["samples", "mean", "p50"]);
    assert_close(&found, &[121.0, expected, 100.0], 1e-6);
    let found =
        sandbox.curves("logs.calculate", "--formula M=mean(GR);P=percentile(GR,60)", &["M", "P"]);
    assert_close(&[found[0], found[121]], &[expected, 100.0], 1e-6);
    let report = sandbox.report("logs.normalise in.las --percentiles 30..70 --to 0..1");
    assert_eq!(figures(&report["wells"][0], &["low", "high"]), [20.0, 100.0]);
}

#[test]
fn a_bed_is_no_spike_for_having_fewer_rows_than_its_neighbour() {
    let report = two_beds().report("logs.despike in.las --curves GR --window 4m");
    assert_eq!(report["spikes"], 0);
}

#[test]
fn wells_pool_by_thickness() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", &rows(100, |row| [0.1 * row, 20.0]));
    sandbox.write_las("b", "DEPT.m GR.gAPI", &rows(10, |row| [row, 100.0]));
    sandbox.report("logs.statistics in.las b.las --curves GR --means -o means.csv");
    assert_close(&sandbox.cells("means.csv", "GR"), &[60.0], 1e-6);
}

#[test]
fn a_coarser_stretch_is_no_gap() {
    let sandbox = uneven("DEPT.m TREND.m", |depth_m, _| [depth_m, depth_m]);
    let found = sandbox.curves("logs.resample", "--step 0.25m", &["TREND"]);
    assert_close(&found, &sandbox.column("out.las", "DEPT"), 0.03);

    let sandbox = uneven("DEPT.m GR.gAPI X_LOC.m Y_LOC.m", |depth_m, is_upper| {
        [depth_m, if is_upper { 20.0 } else { 100.0 }, 450_000.0, 6_100_000.0]
    });
    sandbox.report("maps.average in.las --value GR -o mean.csv");
    let found = ["GR", "thickness"].map(|column| sandbox.cells("mean.csv", column)).concat();
    assert_close(&found, &[(10.0 * 20.0 + 10.3 * 100.0) / 20.3, 20.3], 1e-3);
}

#[test]
fn an_even_step_gives_the_plain_statistics_however_it_is_rounded_or_broken() {
    let mut random = Random::new(4);
    for per_m in [1e2, 1e3, 1e4] {
        let kept = (0..300).rev().filter(|row| !(100..130).contains(row));
        let depths: Vec<f64> =
            kept.map(|row| (per_m * (1000.0 + 0.1524 * f64::from(row))).round() / per_m).collect();
        let values: Vec<f64> = depths.iter().map(|_| random.normal()).collect();
        let mut weighted = Layers::new(&depths).weigh_all(&values);
        assert_eq!(
            [weighted.mean(), weighted.standard_deviation(), weighted.percentile(37.0)],
            [mean(&values), standard_deviation(&values), percentile(values.iter().copied(), 37.0)]
        );
    }
}

#[test]
fn the_layers_in_a_window_fill_it_even_where_depths_repeat() {
    let mut random = Random::new(5);
    for _ in 0..50 {
        let coarse = 2.0 + 20.0 * random.uniform();
        let mut depths: Vec<f64> = (0..60).map(f64::from).collect();
        depths.extend((0..10).map(|row| 60.0 + coarse * f64::from(row)));
        depths.extend([30.0, 30.0, 60.0 + coarse]);
        let top = 55.0 * random.uniform();
        let base = 60.0 + 9.0 * coarse * random.uniform();
        let filled: f64 =
            Layers::new(&depths).overlaps(top, base).map(|(_, thickness)| thickness).sum();
        assert_close(&[filled], &[base - top], 1e-9);
    }
}
