//! Sparse samples, such as core plugs, which are never interpolated into new ones.

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};

const DEPTHS_M: [f64; 9] = [10.0, 10.3, 10.5, 11.1, 11.4, 11.6, 12.3, 12.6, 13.0];
const POROSITIES: [f64; 9] = [17.0, 14.0, 10.0, 12.0, 21.0, 8.0, 19.0, 23.0, 11.0];

fn plugs(heading: &str) -> String {
    let lines =
        DEPTHS_M.iter().zip(POROSITIES).map(|(depth, porosity)| format!("{depth},{porosity}\n"));
    format!("{heading}\n{}", lines.collect::<String>())
}

/// The depth and value of each reading of a curve in `out.las`.
fn readings(sandbox: &Sandbox, name: &str) -> [Vec<f64>; 2] {
    let depths = sandbox.column("out.las", "DEPTH").into_iter();
    let read = depths.zip(sandbox.column("out.las", name)).filter(|(_, value)| !value.is_nan());
    <(Vec<f64>, Vec<f64>)>::into(read.unzip())
}

/// A gamma ray every 0.1 m, with the plugs on its rows under this name.
fn with_plugs_on_a_log(name: &str) -> Sandbox {
    let plug = |depth_m: f64| DEPTHS_M.iter().position(|plug_m| (plug_m - depth_m).abs() < 1e-6);
    let row = |row: f64| {
        let depth_m = 9.0 + 0.1 * row;
        [depth_m, 50.0 + row, plug(depth_m).map_or(f64::NAN, |plug| POROSITIES[plug])]
    };
    Sandbox::with_well(&format!("DEPTH.m GR.gAPI {name}.%"), &rows(51, row))
}

#[test]
fn a_table_of_plugs_keeps_its_plugs_and_gains_none() {
    let sandbox = Sandbox::new();
    for (file, name) in [("a.csv", "CPOR"), ("core.csv", "Porosity"), ("b.csv", "Porositeit")] {
        sandbox.write(file, plugs(&format!("DEPTH (m),{name} (%)")));
        sandbox.report(&format!("logs.resample {file} --step 0.1m -o out.las"));
        assert_close(&readings(&sandbox, name).concat(), &[DEPTHS_M, POROSITIES].concat(), 1e-9);
        let report = sandbox.report(&format!("logs.statistics {file}"));
        assert_close(&figures(&report["statistics"][0], &["mean"]), &[15.0], 1e-9);
    }
    sandbox
        .run("run logs.resample a.csv --step 1m -o out.las")
        .ends(0, &["5 of its 9 are left out"]);
    assert_eq!(readings(&sandbox, "CPOR")[1], [17.0, 12.0, 19.0, 11.0]);
}

#[test]
fn a_table_of_plugs_is_shifted_once_it_has_rows_to_move_to() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", plugs("DEPTH (m),CPOR (%)"));
    sandbox.run("run logs.shift a.csv --curves CPOR --shift 0.2m").ends(1, &["logs.resample"]);
    sandbox.report("logs.resample a.csv --step 0.1m -o even.csv");
    sandbox
        .run("run logs.shift even.csv --curves CPOR --shift 0.2m -o out.las")
        .ends(0, &["1 of its 9"]);
    let [depths_m, values] = readings(&sandbox, "CPOR");
    assert_close(&depths_m, &DEPTHS_M.map(|depth_m| depth_m + 0.2)[..8], 1e-9);
    assert_eq!(values, POROSITIES[..8]);
}

#[test]
fn plugs_on_a_logs_rows_move_whole_and_are_not_filled() {
    for name in ["CPOR", "POR", "XRD_CLAY"] {
        let sandbox = with_plugs_on_a_log(name);
        for (command, moved_m) in [
            (format!("shift in.las --curves {name} --shift 0.23m"), 0.2),
            ("resample in.las --step 0.04m".to_owned(), 0.0),
            (format!("fill in.las --curves {name}"), 0.0),
        ] {
            sandbox.report(&format!("logs.{command} -o out.las"));
            let [depths_m, values] = readings(&sandbox, name);
            assert_eq!(values, POROSITIES, "{command}");
            assert_close(&depths_m, &DEPTHS_M.map(|depth_m| depth_m + moved_m), 0.021);
        }
        sandbox.run(&format!("run logs.fill in.las --curves {name}")).ends(0, &["is not filled"]);
    }
}

#[test]
fn a_splice_puts_plugs_on_the_nearest_rows_and_later_steps_still_know_them() {
    let sandbox = Sandbox::with_well("DEPTH.m GR.gAPI", &rows(60, |row| [9.02 + 0.1 * row, 50.0]));
    // Plugs at every foot are as regular as a log, so only the first file's name tells what they are.
    sandbox.write("core.csv", "DEPTH (m),So (%)\n10,5\n10.3,6\n10.6,7\n10.9,8\n11.2,9\n11.5,4\n");
    for file in ["joined.las", "joined.csv"] {
        sandbox.report(&format!("logs.splice in.las core.csv --one-well -o {file}"));
        sandbox.report(&format!("logs.calculate {file} --formula OIL[v/v]=So/100 -o 2{file}"));
        sandbox.report(&format!("logs.fill 2{file} --curves So,OIL -o out.las"));
        assert_eq!(readings(&sandbox, "So")[1], [5.0, 6.0, 7.0, 8.0, 9.0, 4.0]);
        assert_close(
            &readings(&sandbox, "OIL")[0],
            &[10.02, 10.32, 10.62, 10.92, 11.22, 11.52],
            1e-9,
        );
    }
}

#[test]
fn a_coarse_log_and_a_log_at_irregular_depths_are_still_interpolated() {
    let every_third = |row: f64| [0.1 * row, if row % 3.0 == 0.0 { row } else { f64::NAN }];
    let sandbox = Sandbox::with_well("DEPTH.m ROP.m/h", &rows(31, every_third));
    assert_eq!(sandbox.report("logs.fill in.las --curves ROP")["filled"], 20);
    sandbox.write("lwd.csv", plugs("DEPTH (m),GR (gAPI)"));
    sandbox.report("logs.resample lwd.csv --step 0.1m -o out.las");
    assert_close(&sandbox.column("out.las", "GR")[..3], &[17.0, 16.0, 15.0], 1e-9);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn public_core_gains_no_plug() {
    let sandbox = Sandbox::new();
    for (file, flags, name) in [
        ("wells/volve/15_9-19_A_core.csv", "--unit DEPTH=m", "CPOR"),
        ("exchange/CAP-01_kernmetingen.csv", "--curve depth=deipte", "Porositeit"),
    ] {
        sandbox.write("in.csv", std::fs::read(public(file)).unwrap());
        sandbox.report(&format!("logs.resample in.csv {flags} --step 0.05m -o out.csv"));
        let [before, mut after] = ["in.csv", "out.csv"].map(|file| sandbox.cells(file, name));
        after.retain(|value| !value.is_nan());
        assert!((100..=before.len()).contains(&after.len()), "{file}");
        assert!(after.iter().all(|value| before.contains(value)), "{file}");
    }
}
