//! The field as a petrophysicist would check it, from its logs and tables alone.

use std::sync::LazyLock;

use sondeo_demo_field::{Field, generate};
use sondeo_model::{Aliases, Curve, Family, Station, Table, Trajectory, Well};

const CONTACT_M: f64 = 2338.0;
const GAS_WELLS: [&str; 3] = ["DEMO-1", "DEMO-3", "DEMO-7"];

static FIELD: LazyLock<Field> = LazyLock::new(|| generate().expect("the field"));

fn table(stem: &str) -> &'static Table {
    &FIELD.tables.iter().find(|table| table.0 == stem).expect("the table").1
}

/// The rows of a table that belong to a well, as one of its columns.
fn column(stem: &str, name: &str, well: &Well) -> Curve {
    let names = table(stem).column("well").and_then(Curve::texts).expect("well names");
    let rows: Vec<_> = (0..names.len()).filter(|&row| names[row] == well.name).collect();
    table(stem).column(name).expect("the column").rows(&rows)
}

fn numbers(stem: &str, name: &str, well: &Well) -> Vec<f64> {
    column(stem, name, well).numbers().expect("numbers").to_vec()
}

/// A log in its family's unit, found as an operation would find it.
fn find(well: &Well, family: &str) -> Option<Vec<f64>> {
    let family = Family::named(family)?;
    let curve = *Aliases::default().candidates(well.curves(), family).first()?;
    Some(curve.converted_to(family.unit)?.numbers()?.to_vec())
}

fn log(well: &Well, family: &str) -> Vec<f64> {
    find(well, family).unwrap_or_else(|| panic!("{} has no {family}", well.name))
}

fn subsea_m(well: &Well) -> Vec<f64> {
    let [depths, tilts, bearings] =
        ["md", "inclination", "azimuth"].map(|name| numbers("deviation", name, well));
    let station =
        |n| Station { depth_m: depths[n], inclination_deg: tilts[n], azimuth_deg: bearings[n] };
    let stations: Vec<_> = (0..depths.len()).map(station).collect();
    let path = Trajectory::from_stations(&stations).expect("a path");
    let kb_m = numbers("heads", "kb", well)[0];
    log(well, "depth").iter().map(|&depth_m| path.position_m(depth_m)[2] - kb_m).collect()
}

fn zone_m(well: &Well, name: &str) -> Option<(f64, f64)> {
    let row = column("tops", "name", well).texts()?.iter().position(|zone| zone == name)?;
    Some((numbers("tops", "top_md", well)[row], numbers("tops", "base_md", well)[row]))
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let present: Vec<_> = values.filter(|value| !value.is_nan()).collect();
    present.iter().sum::<f64>() / present.len() as f64
}

fn mean_between(well: &Well, family: &str, top_m: f64, base_m: f64) -> f64 {
    let samples = log(well, "depth").into_iter().zip(log(well, family));
    mean(samples.filter(|(depth_m, _)| (top_m..base_m).contains(depth_m)).map(|sample| sample.1))
}

#[test]
fn the_field_is_the_same_every_time() {
    assert!(format!("{:?}", generate().unwrap()) == format!("{:?}", *FIELD));
}

#[test]
fn wells_have_the_promised_logs() {
    let having = |family| {
        let wells = FIELD.wells.iter().filter(|well| find(well, family).is_some());
        wells.map(|well| well.name.trim_start_matches("DEMO-")).collect::<String>()
    };
    assert_eq!(having("density"), "12345678");
    assert_eq!(having("sonic"), "123456");
    assert_eq!(having("shear-sonic"), "124");
    let imperial = &FIELD.wells[4];
    assert_eq!((&*imperial.index().unit, &*imperial.curve("NEU").unwrap().unit), ("ft", "%"));
    for well in &FIELD.wells {
        let depths_m = log(well, "depth");
        assert!(depths_m.windows(2).all(|pair| (pair[1] - pair[0] - 0.1524).abs() < 1e-9));
        assert!((1000.0..1400.0).contains(&(depths_m[well.rows() - 1] - depths_m[0])));
        let slant_m = depths_m[well.rows() - 1] - subsea_m(well)[well.rows() - 1];
        assert_eq!(slant_m > 200.0, well.name == "DEMO-6");
    }
}

#[test]
fn readings_are_rounded_and_within_what_sand_shale_and_limestone_give() {
    let ranges = [
        ("gamma-ray", 5.0, 250.0),
        ("caliper", 8.0, 15.0),
        ("bit-size", 8.5, 8.5),
        ("spontaneous-potential", -110.0, 30.0),
        ("deep-resistivity", 0.4, 200.0),
        ("medium-resistivity", 0.4, 200.0),
        ("density", 1.8, 2.75),
        ("density-correction", -0.05, 0.25),
        ("neutron", -0.02, 0.6),
        ("photoelectric", 1.4, 5.5),
        ("sonic", 47.0, 150.0),
        ("shear-sonic", 85.0, 350.0),
    ];
    for well in &FIELD.wells {
        for (family, least, most) in ranges {
            let Some(mut values) = find(well, family) else { continue };
            values.retain(|value| !value.is_nan());
            assert!(values.len() > well.rows() * 9 / 10, "{} {family}", well.name);
            let stray = values.iter().find(|value| !(least..=most).contains(*value));
            assert_eq!(stray, None, "{} {family}", well.name);
        }
        let all = well.curves().iter().flat_map(|curve| curve.numbers().unwrap());
        assert!(all.filter(|v| !v.is_nan()).all(|&v| (v * 1e4).round() / 1e4 == v));
    }
}

#[test]
fn headers_agree_with_the_heads_table() {
    let pairs =
        [("XCOORD", "easting"), ("YCOORD", "northing"), ("EKB", "kb"), ("WDEP", "water_depth")];
    for well in &FIELD.wells {
        assert!(well.headers.notes[0].contains("Synthetic"));
        for (header, name) in pairs {
            let item = well.headers.item(header).unwrap();
            let unit_m = if item.unit == "ft" { 0.3048 } else { 1.0 };
            let value_m = item.value.parse::<f64>().unwrap() * unit_m;
            assert!((value_m - numbers("heads", name, well)[0]).abs() < 0.01, "{header}");
        }
    }
}

#[test]
fn tops_are_in_order_and_only_some_wells_meet_the_channel() {
    for well in &FIELD.wells {
        let mut expected = vec!["Bruma", "Cauce", "Marisma", "Faro", "Niebla", "Duna", "Sima"];
        if !["DEMO-2", "DEMO-3", "DEMO-7"].contains(&&*well.name) {
            expected.remove(1);
        }
        let names = column("tops", "name", well);
        let names = names.texts().unwrap().iter().map(|name| name.split(' ').next().unwrap());
        assert_eq!(names.collect::<Vec<_>>(), expected, "{}", well.name);
        let [tops_m, bases_m] = ["top_md", "base_md"].map(|name| numbers("tops", name, well));
        assert_eq!(tops_m[1..], bases_m[..bases_m.len() - 1]);
        assert!(tops_m.iter().zip(&bases_m).all(|(top_m, base_m)| base_m - top_m > 8.0));
    }
}

#[test]
fn tops_fall_where_the_logs_change() {
    for well in &FIELD.wells {
        let near = |family, depth_m: f64| mean_between(well, family, depth_m - 1.0, depth_m + 1.0);
        let (marker_m, _) = zone_m(well, "Faro Limestone").unwrap();
        assert!(near("density", marker_m + 2.0) > 2.62 && near("gamma-ray", marker_m + 2.0) < 30.0);
        assert!(near("photoelectric", marker_m + 2.0) > 4.6);
        assert!(near("photoelectric", marker_m - 2.0) < 4.0);
        let (sand_m, _) = zone_m(well, "Duna Sandstone").unwrap();
        assert!(near("gamma-ray", sand_m - 2.0) > near("gamma-ray", sand_m + 2.0) + 40.0);
        // The shoreface coarsens upward, and the channel fines upward.
        assert!(near("gamma-ray", sand_m + 42.0) > near("gamma-ray", sand_m + 5.0) + 20.0);
        if let Some((top_m, base_m)) = zone_m(well, "Cauce Sand") {
            assert!(near("gamma-ray", top_m + 3.0) > near("gamma-ray", base_m - 3.0) + 20.0);
        }
    }
}

#[test]
fn gas_crossover_shows_only_in_crestal_wells_above_the_contact() {
    for well in &FIELD.wells {
        let [density, neutron, resistivity] =
            ["density", "neutron", "deep-resistivity"].map(|family| log(well, family));
        // On a limestone scale, clean water sand crosses over by up to about 0.08.
        let gas: Vec<_> =
            (0..well.rows()).filter(|&n| (2.71 - density[n]) / 1.71 - neutron[n] > 0.11).collect();
        let subsea_m = subsea_m(well);
        assert!(gas.iter().all(|&n| (CONTACT_M - 65.0..CONTACT_M).contains(&subsea_m[n])));
        match GAS_WELLS.contains(&&*well.name) {
            true => assert!(gas.len() > 100 && mean(gas.iter().map(|&n| resistivity[n])) > 15.0),
            false => assert_eq!(gas.len(), 0, "{}", well.name),
        }
    }
}

#[test]
fn the_channel_and_the_gas_sand_are_softer_than_the_shale_above() {
    let well = &FIELD.wells[2];
    let impedance = |top_m: f64| {
        let [density, sonic] =
            ["density", "sonic"].map(|family| mean_between(well, family, top_m, top_m + 20.0));
        density / sonic
    };
    for name in ["Cauce Sand", "Duna Sandstone"] {
        let (top_m, _) = zone_m(well, name).unwrap();
        assert!(impedance(top_m + 5.0) < 0.93 * impedance(top_m - 20.0), "{name}");
    }
}

#[test]
fn washouts_spoil_the_density() {
    for well in &FIELD.wells {
        let [caliper, density] = ["caliper", "density"].map(|family| log(well, family));
        let washed: Vec<_> = (0..well.rows()).filter(|&n| caliper[n] > 11.0).collect();
        assert!((20..well.rows() / 25).contains(&washed.len()), "{}", well.name);
        assert!(mean(washed.iter().map(|&n| density[n])) < mean(density.into_iter()) - 0.1);
    }
}

/// Least squares of ln V on ln(Z·R), in feet.
struct FaustFit {
    intercept: f64,
    slope: f64,
    correlation: f64,
    rms_us_ft: f64,
    rms_of_published_us_ft: f64,
}

fn faust_fit(well: &Well) -> FaustFit {
    let [depth, resistivity, sonic] =
        ["depth", "deep-resistivity", "sonic"].map(|family| log(well, family));
    let points: Vec<_> = (0..well.rows())
        .map(|n| ((depth[n] / 0.3048 * resistivity[n]).ln(), (1e6 / sonic[n]).ln()))
        .filter(|(x, y)| (x + y).is_finite())
        .collect();
    let mean_of = |term: &dyn Fn(f64, f64) -> f64| mean(points.iter().map(|&(x, y)| term(x, y)));
    let (mean_x, mean_y) = (mean_of(&|x, _| x), mean_of(&|_, y| y));
    let covariance = mean_of(&|x, y| (x - mean_x) * (y - mean_y));
    let slope = covariance / mean_of(&|x, _| (x - mean_x).powi(2));
    let intercept = mean_y - slope * mean_x;
    let rms = |intercept: f64, slope: f64| {
        1e6 * mean_of(&|x, y| ((-y).exp() - (-intercept - slope * x).exp()).powi(2)).sqrt()
    };
    FaustFit {
        intercept,
        slope,
        correlation: (slope * covariance / mean_of(&|_, y| (y - mean_y).powi(2))).sqrt(),
        rms_us_ft: rms(intercept, slope),
        rms_of_published_us_ft: rms(1948_f64.ln(), 1.0 / 6.0),
    }
}

#[test]
fn a_faust_fit_scores_as_it_does_in_real_wells() {
    for well in &FIELD.wells[..6] {
        let (fit, name) = (faust_fit(well), &well.name);
        assert!((5.0..17.0).contains(&fit.slope.recip()), "{name}");
        assert!((0.55..0.86).contains(&fit.correlation), "{name}");
        assert!((3.0..8.0).contains(&fit.rms_us_ft), "{name}");
        assert!((1.25 * fit.rms_us_ft..18.0).contains(&fit.rms_of_published_us_ft), "{name}");
    }
}

#[test]
fn fitted_velocity_rises_from_west_to_east() {
    let velocity = |number: usize| {
        let fit = faust_fit(&FIELD.wells[number - 1]);
        (fit.intercept + fit.slope * (7500.0_f64 * 2.5).ln()).exp()
    };
    let [west, middle, east] = [2, 1, 4].map(velocity);
    assert!(west < middle && middle < east && east > 1.03 * west, "{west} {middle} {east}");
}

/// A synthetic from the logs and check-shots alone, against the trace at the well's head.
#[test]
fn the_cube_ties_the_vertical_wells() {
    let cube = &FIELD.cube;
    for well in &FIELD.wells[..4] {
        let [shot_m, shot_ms] = ["md", "twt"].map(|name| numbers("checkshots", name, well));
        let time_ms = |depth_m: f64| {
            let below = shot_m.partition_point(|&shot| shot < depth_m).clamp(1, shot_m.len() - 1);
            let share = (depth_m - shot_m[below - 1]) / (shot_m[below] - shot_m[below - 1]);
            shot_ms[below - 1] + share * (shot_ms[below] - shot_ms[below - 1])
        };
        let (sonic, density) = (log(well, "sonic"), log(well, "density"));
        let logged = well.index().numbers().unwrap().iter().zip(density.iter().zip(&sonic));
        let impedances: Vec<[f64; 2]> = logged
            .map(|(&depth_m, (density, sonic))| [time_ms(depth_m), (density / sonic).ln()])
            .filter(|[_, value]| value.is_finite())
            .collect();
        let synthetic = |at_ms: f64| -> f64 {
            let echo = |pair: &[[f64; 2]]| {
                let square = (std::f64::consts::PI * 0.03 * (at_ms - pair[1][0])).powi(2);
                (pair[1][1] - pair[0][1]) * (1.0 - 2.0 * square) * (-square).exp()
            };
            impedances.windows(2).map(echo).sum()
        };
        let head = ["easting", "northing"].map(|name| numbers("heads", name, well)[0]);
        let is_near =
            |position: [f64; 2]| (0..2).all(|axis| (position[axis] - head[axis]).abs() <= 25.0);
        let trace = cube
            .samples
            .chunks(cube.times_ms.count)
            .zip(&cube.places)
            .find(|(_, place)| is_near(place.position))
            .unwrap()
            .0;
        let window = cube
            .times_ms
            .within(impedances[0][0] + 30.0, impedances[impedances.len() - 1][0] - 30.0);
        let pairs =
            window.map(|sample| (synthetic(cube.times_ms.at(sample)), f64::from(trace[sample])));
        let [aa, ab, bb] =
            pairs.fold([0.0; 3], |[aa, ab, bb], (a, b)| [aa + a * a, ab + a * b, bb + b * b]);
        assert!(ab / (aa * bb).sqrt() > 0.8, "{}: {}", well.name, ab / (aa * bb).sqrt());
    }
}
