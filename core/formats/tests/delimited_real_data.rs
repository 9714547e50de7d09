//! Public tables, read from the folder that `SONDEO_DATA` names.

use std::path::PathBuf;

use sondeo_formats::delimited::{
    Content, Options, Sheet, content, read, standard, surveys, tops, wells,
};
use sondeo_model::{Curve, Trajectory};

/// File, rows, columns, numbers present, their sum with each weighted by its column's position
/// (from 1), and characters in text columns. From Python's `csv` and `str.split`, told each layout.
#[rustfmt::skip]
const EXPECTED: &[(&str, usize, usize, usize, f64, usize)] = &[
    ("contest/leaderboard.tsv", 31, 4, 51, 1763.43672, 490),
    ("contest/real_test_result.csv", 11088, 2, 22176, 4073508.6783, 0),
    ("contest/test.csv", 11088, 7, 77616, 7841180.2366, 0),
    ("contest/train.csv", 30143, 9, 258739, 70425854.5475, 0),
    ("seismic/f3/F02-1.track", 2, 4, 8, 25545297.0, 0),
    ("seismic/f3/F02-1_checkshot.txt", 25, 2, 50, 34588.896, 0),
    ("seismic/f3/F02-1_markers.txt", 25, 2, 25, 34519.7, 139),
    ("seismic/f3/F03-2.track", 2, 4, 8, 25610966.0, 0),
    ("seismic/f3/F03-2_checkshot.txt", 20, 2, 40, 17977.418, 0),
    ("seismic/f3/F03-2_markers.txt", 20, 2, 20, 17943.1, 108),
    ("seismic/f3/F03-4.track", 2, 4, 8, 25589976.0, 0),
    ("seismic/f3/F03-4_checkshot.txt", 36, 2, 72, 58275.904, 0),
    ("seismic/f3/F03-4_markers.txt", 36, 2, 36, 58161.65, 203),
    ("seismic/f3/F06-1.track", 2, 4, 8, 25536393.16, 0),
    ("seismic/f3/F06-1_checkshot.txt", 17, 2, 34, 15470.356, 0),
    ("seismic/f3/F06-1_markers.txt", 16, 2, 16, 15410.78, 93),
    ("seismic/penobscot/L-30_tops.txt", 9, 4, 27, 129714.288, 96),
    ("seismic/poseidon/Boreas1_dev.txt", 134, 3, 402, 430648.36, 0),
    ("seismic/poseidon/Boreas1_vel.txt", 212, 3, 636, 2204591.5253, 0),
    ("seismic/poseidon/Torosa1_dev.txt", 130, 3, 390, 421150.14, 0),
    ("wells/johan-sverdrup/heads.csv", 3, 11, 18, 103537826.39, 85),
    ("wells/johan-sverdrup/tops.csv", 84, 5, 168, 714032.0, 2110),
    ("wells/qsi/qsiwell2.csv", 4117, 16, 55960, 329443302.861, 0),
    ("wells/qsi/qsiwell2_lfc.csv", 1968, 16, 31488, 211838766.172, 0),
    ("wells/qsi/qsiwell5.csv", 1313, 14, 18382, 140085764.801, 0),
    ("wells/troll/heads.csv", 8, 11, 56, 286922190.95, 153),
    ("wells/troll/tops.csv", 167, 5, 334, 1282597.0, 4045),
    ("wells/volve/15_9-19_A_checkshot.txt", 185, 5, 740, 2220450.7015, 1480),
    ("wells/volve/15_9-19_A_core.csv", 728, 14, 5779, 14752801.517, 0),
    ("wells/volve/15_9-19_A_deviation.txt", 314, 3, 942, 795752.8287, 0),
    ("wells/volve/15_9-19_A_logs.csv", 4101, 18, 70077, 35851142.958, 0),
    ("wells/volve/picks.csv", 408, 13, 2836, 33678674859.5, 13091),
    ("wells/volve/three_wells_with_sonic.csv", 24403, 10, 218852, 221057622.386, 230828),
    ("wells/volve/two_wells_without_sonic.csv", 24902, 8, 174314, 453594767.165, 239519),
];

fn bytes(file: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("SONDEO_DATA").expect("SONDEO_DATA is set"));
    std::fs::read(folder.join(file)).expect(file)
}

fn sheet(file: &str) -> Sheet {
    read(&bytes(file), &Options::default()).expect(file).value
}

fn path(file: &str) -> Trajectory {
    surveys(&sheet(file)).expect(file).value[0].trajectory("m").expect(file).value
}

/// The largest difference from the vertical depths given at these measured depths.
fn worst_misfit_m(path: &Trajectory, pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    pairs
        .map(|(depth, vertical)| (path.position_m(depth)[2] - vertical).abs())
        .fold(f64::NAN, f64::max)
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_table_agrees_with_an_independent_parse() {
    for &(file, rows, width, present, sum, characters) in EXPECTED {
        let table = sheet(file).table;
        let columns = table.columns();
        let numbers =
            columns.iter().filter_map(Curve::numbers).flatten().filter(|value| !value.is_nan());
        let texts = columns.iter().filter_map(Curve::texts).flatten().flat_map(|text| text.chars());
        assert_eq!(
            (table.rows(), columns.len(), numbers.count(), texts.count()),
            (rows, width, present, characters),
            "{file}"
        );
        let found: f64 = columns
            .iter()
            .zip(1..)
            .map(|(column, position)| column.summary().sum * f64::from(position))
            .sum();
        assert!((found / sum - 1.0).abs() < 1e-10, "{file}: {found}");
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn names_and_units_are_the_publishers() {
    for (file, name, unit) in [
        ("wells/volve/15_9-19_A_logs.csv", "DT", "us/ft"),
        ("wells/volve/15_9-19_A_checkshot.txt", "Two Way Time", ""),
        ("wells/troll/heads.csv", "bottom_hole_temp_c", "degC"),
        ("wells/troll/tops.csv", "top_md_m", "m"),
        ("wells/qsi/qsiwell2.csv", "RHOm", ""),
        ("seismic/penobscot/L-30_tops.txt", "MD", "m"),
        ("seismic/poseidon/Boreas1_vel.txt", "OWT", "sec"),
        ("contest/real_test_result.csv", "DTS", ""),
    ] {
        assert_eq!(
            sheet(file).table.column(name).map(|column| column.unit.as_str()),
            Some(unit),
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn volves_survey_gives_the_vertical_depths_of_its_picks() {
    let picks = sheet("wells/volve/picks.csv").table;
    let [depths, verticals] =
        ["DEPTH", "TVD"].map(|name| picks.column(name).unwrap().numbers().unwrap());
    let wells = picks.column("WELL").unwrap().texts().unwrap();
    let pairs = (0..picks.rows())
        .filter(|&row| wells[row] == "NO 15/9-19 A")
        .map(|row| (depths[row], verticals[row]));
    let worst_m = worst_misfit_m(&path("wells/volve/15_9-19_A_deviation.txt"), pairs);
    assert!(worst_m < 0.05, "{worst_m}");
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn poseidons_surveys_give_the_vertical_depths_of_the_check_shots() {
    let shots = sheet("seismic/poseidon/Boreas1_vel.txt").table;
    let [depths, subsea] =
        ["Depth", "TVD SS"].map(|name| shots.column(name).unwrap().numbers().unwrap());
    // The bore is vertical at the first shot, which gives the height of the drill floor.
    let floor_m = depths[0] - subsea[0];
    let pairs = depths.iter().zip(subsea).map(|(&depth, subsea)| (depth, subsea + floor_m));
    let worst_m = worst_misfit_m(&path("seismic/poseidon/Boreas1_dev.txt"), pairs);
    assert!(worst_m < 0.2, "{worst_m}");
    assert_eq!(path("seismic/poseidon/Torosa1_dev.txt").last_station_m(), 4671.9);
}

/// File, content, a standard column, its unit and its sum. From Python, told each layout.
#[rustfmt::skip]
const STANDARD: &[(&str, &str, &str, &str, f64)] = &[
    ("wells/troll/tops.csv", "tops", "base", "m", 265301.0),
    ("wells/troll/heads.csv", "heads", "kb_m", "m", 210.0),
    ("wells/johan-sverdrup/tops.csv", "tops", "base", "m", 146856.0),
    ("wells/johan-sverdrup/heads.csv", "heads", "kb_m", "m", 73.0),
    ("seismic/f3/F02-1.track", "deviation", "tvdss", "", 1635.0),
    ("seismic/f3/F03-2.track", "deviation", "tvdss", "", 2080.0),
    ("seismic/f3/F03-4.track", "deviation", "tvdss", "", 1840.0),
    ("seismic/f3/F06-1.track", "deviation", "tvdss", "", 1643.72),
    ("seismic/f3/F02-1_checkshot.txt", "check-shots", "twt", "ms", 34598.0),
    ("seismic/f3/F03-2_checkshot.txt", "check-shots", "twt", "ms", 17159.0),
    ("seismic/f3/F03-4_checkshot.txt", "check-shots", "twt", "ms", 55077.0),
    ("seismic/f3/F06-1_checkshot.txt", "check-shots", "twt", "ms", 15468.0),
    ("seismic/f3/F02-1_markers.txt", "tops", "top", "", 34519.7),
    ("seismic/f3/F03-2_markers.txt", "tops", "top", "", 17943.1),
    ("seismic/f3/F03-4_markers.txt", "tops", "top", "", 58161.65),
    ("seismic/f3/F06-1_markers.txt", "tops", "top", "", 15410.78),
    ("seismic/penobscot/L-30_tops.txt", "tops", "top", "m", 21753.598),
    ("seismic/poseidon/Boreas1_vel.txt", "check-shots", "twt", "ms", 521950.2),
    ("seismic/poseidon/Boreas1_dev.txt", "deviation", "inclination", "deg", 200.9),
    ("seismic/poseidon/Torosa1_dev.txt", "deviation", "inclination", "deg", 194.76),
    ("wells/volve/15_9-19_A_checkshot.txt", "check-shots", "twt", "ms", 364709.4003),
    ("wells/volve/15_9-19_A_checkshot.txt", "check-shots", "tvdss", "", 383028.7),
    ("wells/volve/15_9-19_A_deviation.txt", "deviation", "md", "", 545121.6587),
];

#[test]
#[ignore = "needs SONDEO_DATA"]
fn every_table_is_classed_and_standardised() {
    for &(file, rows, ..) in EXPECTED {
        let mut sheet = sheet(file);
        let figures: Vec<_> = STANDARD.iter().filter(|figure| figure.0 == file).collect();
        let found = content(&sheet, file);
        let expected = match file {
            "contest/leaderboard.tsv" => "table",
            "wells/volve/15_9-19_A_core.csv" => "core",
            "wells/volve/picks.csv" => "tops",
            _ => figures.first().map_or("logs", |figure| figure.1),
        };
        assert_eq!(found.name(), expected, "{file}");
        if found == Content::CheckShots && !sheet.has_header {
            let error = standard(&sheet, found).expect_err(file).to_string();
            assert!(error.contains("--columns \"MD (m),TWT (s)\""), "{error}");
            let mut options = Options::default();
            options.columns = vec!["MD (m)".to_owned(), "TWT (s)".to_owned()];
            sheet = read(&bytes(file), &options).expect(file).value;
        }
        let table = standard(&sheet, found).expect(file).value;
        for &(_, _, name, unit, sum) in figures {
            let column = table.column(name).expect(file);
            assert_eq!(column.unit, unit, "{file}");
            assert!((column.summary().sum - sum).abs() < 1e-3, "{file}");
        }
        if [Content::Logs, Content::Core].contains(&found) {
            let wells = wells(&sheet).expect(file).value;
            assert_eq!(wells.iter().map(|well| well.rows()).sum::<usize>(), rows, "{file}");
            let index = if file.starts_with("contest") { "ROW" } else { "DEPTH" };
            assert_eq!(wells[0].index().name, index, "{file}");
        }
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn volve_picks_become_zones() {
    let all = tops(&sheet("wells/volve/picks.csv")).expect("picks").value;
    assert_eq!(all.len(), 34);
    let well = all.iter().find(|tops| tops.well.as_deref() == Some("NO 15/9-19 A")).expect("19 A");
    for (name, span) in [("hugin volve", (3821.5, 3919.59)), ("nordland", (106.0, 1107.5))] {
        let zone = well.zones().iter().find(|zone| zone.is_called(name)).expect(name);
        assert_eq!((zone.top, zone.base), span);
    }
}
