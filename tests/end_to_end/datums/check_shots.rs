//! Check-shots in each kind of depth, against a log in each kind.

use super::write_well;
use crate::sandbox::{Ran, Sandbox, assert_close, public};

/// A well whose zero is 30 m above the sea. By its shots, its two-way time in ms is its TVDSS.
fn with_log(header: &str, index: &str, depths: [i32; 3]) -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = depths.map(|depth| format!("{depth} 490")).join(";");
    write_well(&sandbox, header, &format!("{index}.m DT.us/m"), &rows);
    sandbox
}

fn time_depth(sandbox: &Sandbox, shots: &str, flags: &str) -> Ran {
    sandbox.write("shots.txt", shots);
    sandbox.run(&format!("run tie.time-depth in.las --checkshots shots.txt {flags} -o out.las"))
}

#[track_caller]
fn assert_times(sandbox: &Sandbox, shots: &str, flags: &str, warning: &str) {
    let ran = time_depth(sandbox, shots, flags).ends(0, &[warning]);
    assert!(!warning.is_empty() || ran.errors.is_empty(), "{shots}{}", ran.errors);
    let times = sandbox.column("out.las", "TWT");
    let is_right = times.iter().zip([970.0, 1020.0, 1070.0]).all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(is_right, "{shots}{times:?}");
}

#[test]
fn each_kind_of_depth_meets_a_slanted_bore_at_the_same_times() {
    let sandbox = with_log("EKB.M 30", "DEPT", [2000, 2100, 2200]);
    sandbox.write("path.csv", "MD (m),INC,AZI\n0,60,0\n3000,60,0\n");
    for (shots, warning) in [
        ("MD (m),TWT (ms)\n2000,970\n2200,1070\n", ""),
        ("MD (m),TWT (ms)\n-2000,-970\n-2200,-1070\n", ""),
        ("TVD (m),TWT (ms)\n1000,970\n1100,1070\n", ""),
        ("TVD (m),OWT (s)\n-1000,-0.485\n-1100,-0.535\n", ""),
        ("TVDSS (m),TWT (ms)\n970,970\n1070,1070\n", ""),
        ("Z (m),TWT (ms)\n-970,-970\n-1070,-1070\n", ""),
        ("TVD (m MSL),TWT (ms)\n970,970\n1070,1070\n", ""),
        ("Depth (m TVDSS),TWT (ms)\n970,970\n1070,1070\n", ""),
        ("Depth (m TVD),TWT (ms)\n1000,970\n1100,1070\n", ""),
        ("depth MDRKB (m),corrected oneway time (ms)\n2000,485\n2200,535\n", ""),
        ("MD (m),TVDSS (m),TWT (ms)\n2000,970,970\n2200,1070,1070\n", ""),
        ("TVD (m),TVDSS (m),TWT (ms)\n990,970,970\n1090,1070,1070\n", "moved by 10 m"),
        ("TVD from SRD (m),OWT (ms)\n970,485\n1070,535\n", "`# SRD: 200 m above MSL`"),
        ("# SRD: 200 m above MSL\nTVDSRD (m),TWT (ms)\n1170,970\n1270,1070\n", ""),
        ("# SRD is MSL\nTVDSRD (m),TWT (ms)\n-970,970\n-1070,1070\n", ""),
        ("TVD below MSL (m),TWT (ms)\n970,970\n1070,1070\n", ""),
        ("MD (m),Observed OWT (ms),Corrected OWT (ms)\n2000,500,485\n2200,549,535\n", ""),
        ("MD (m),OWT (ms),Corrected OWT (ms)\n2000,500,485\n2200,549,535\n", "and not OWT"),
        ("# Depths are TVD below MSL\nTVD (m),TWT (ms)\n970,970\n1070,1070\n", "a title says"),
        ("# Depths from KB, times from MSL\nTVD (m),TWT (ms)\n1000,970\n1100,1070\n", ""),
        ("# Depth datum is 30 m above MSL\nTVD (m),TWT (ms)\n1000,970\n1100,1070\n", ""),
        ("TVD (m),TWT (ms)\n0,0\n1000,970\n1100,1070\n", "name it TVDSS"),
    ] {
        assert_times(&sandbox, shots, "--deviation path.csv", warning);
    }
}

#[test]
fn a_vertical_depth_that_counts_from_sea_level_is_renamed_as_advised() {
    let sandbox = with_log("EKB.M 30", "DEPT", [1000, 1050, 1100]);
    let shots = "TVD (m),TWT (ms)\n0,0\n970,970\n1070,1070\n";
    time_depth(&sandbox, shots, "").ends(0, &["name it TVDSS with --columns"]);
    assert_times(&sandbox, shots, "--columns TVDSS,TWT", "with no --deviation");
}

#[test]
fn a_suggested_flag_works_beside_another_table() {
    let sandbox = with_log("EKB.M 30", "DEPT", [1000, 1050, 1100]);
    sandbox.write("path.csv", super::VERTICAL_SURVEY);
    for (shots, advice) in [
        ("Depth (m),Time (ms)\n1000,485\n1100,535\n", "if one-way, give --columns \""),
        ("Depth (m),Time (ms)\n1000,970\n1100,1070\n", "If two-way, give --columns \""),
        ("# Depths below MSL\nTVD (m),TWT (ms)\n1000,970\n1100,1070\n", "rig, give --columns \""),
    ] {
        let errors = time_depth(&sandbox, shots, "--deviation path.csv").errors;
        let names = errors.split(advice).nth(1).expect(&errors).split('"').next().unwrap();
        assert_times(&sandbox, shots, &format!("--deviation path.csv --columns {names}"), "");
    }
    let shots = "Level (m),Pick (ms)\n970,485\n1070,535\n";
    time_depth(&sandbox, shots, "").ends(1, &["`shots.txt=`", "TVDSS below sea level", "OWT if"]);
    assert_times(&sandbox, shots, "--deviation path.csv --columns shots.txt=TVDSS,OWT", "");
    time_depth(&sandbox, "TVD below GL (m),TWT (ms)\n970,970\n", "").ends(1, &["gives the depth"]);

    sandbox.write("tops.csv", "Formation,Depth (m)\nAlba,-960\nBruma,-1060\n");
    let convert = "convert in.las out.las --tops tops.csv --zone Bruma --deviation path.csv";
    sandbox.run(convert).ends(1, &["--columns \"tops.csv=Formation,TVDSS\""]);
    sandbox.run(&format!("{convert} --columns tops.csv=Formation,TVDSS")).ok();
    assert_close(&sandbox.column("out.las", "DEPT"), &[1100.0], 0.0);
}

#[test]
fn shots_from_another_rig_are_moved_to_the_logs_zero() {
    let sandbox = with_log("EKB.M 30", "DEPT", [1000, 1050, 1100]);
    let shots = "MD (m),TVDSS (m),TWT (ms)\n993,970,970\n1093,1070,1070\n";
    assert_times(&sandbox, shots, "", "its zero is 23 m above sea level, and the log's is 30 m");
}

#[test]
fn a_log_in_vertical_depth_takes_the_shots_in_that_depth() {
    let all = "MD (m),TVDSS (m),TWT (ms)\n2000,970,970\n2200,1070,1070\n";
    for (index, depths) in
        [("TVDSS", [970, 1020, 1070]), ("TVDSS", [-970, -1020, -1070]), ("TVD", [1000, 1050, 1100])]
    {
        let sandbox = with_log("EKB.M 30", index, depths);
        assert_times(&sandbox, all, "", "");
        assert_times(&sandbox, "TVD (m),TWT (ms)\n1000,970\n1100,1070\n", "", "");
        assert_times(&sandbox, "MD (m),TWT (ms)\n1000,970\n1100,1070\n", "", "to be vertical");
    }
}

#[test]
fn shots_below_sea_level_need_an_elevation() {
    let sandbox = with_log("", "DEPT", [1000, 1050, 1100]);
    let shots = "TVDSS (m),TWT (ms)\n970,970\n1070,1070\n";
    time_depth(&sandbox, shots, "")
        .ends(1, &["--heads FILE, with the columns `well` and `KB (m)`"]);
    sandbox.write("heads.csv", "well,KB (m)\nin,30\n");
    assert_times(&sandbox, shots, "--heads heads.csv", "with no --deviation");
}

#[test]
fn comments_may_name_the_columns() {
    let shots = "# Velocity survey of a well\n# Column 1 depth MDRKB (m)\n# Column 2 corrected oneway time (ms)\n\n1000 485.0\n1100 535.0\n";
    assert_times(&with_log("EKB.M 30", "DEPT", [1000, 1050, 1100]), shots, "", "");
}

#[test]
fn petrels_check_shots_need_no_flags() {
    let petrel = "# Petrel checkshots format\n# Unit in depth: m\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\n\
        TWT picked\nMD\nWell\nFLOAT,TWT\nEND HEADER\n\
        510050.00 6200050.00 0.00 0.00 30.00 \"in\" -999\n\
        510050.00 6200050.00 -970.00 -970.00 1000.00 \"in\" -999\n\
        510050.00 6200050.00 -1070.00 -1070.00 1100.00 \"in\" -999\n";
    assert_times(&with_log("EKB.M 30", "DEPT", [1000, 1050, 1100]), petrel, "", "-999");
}

/// Follows the `--columns` that `info` suggests, and returns the converted table.
#[track_caller]
fn as_suggested(sandbox: &Sandbox, refused: &Ran) -> String {
    let names = refused.errors.split("--columns \"").nth(1).unwrap().split('"').next().unwrap();
    Ran::of(sandbox.command("convert a.txt out.csv --as check-shots --columns").arg(names)).ok();
    sandbox.read("out.csv")
}

#[test]
fn suggested_names_never_swap_time_with_depth() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "T/Z 0.0 0.0\nT/Z 800.0 840.0\nT/Z 1600.0 2000.0\n");
    let expected = "tvdss (m),twt (ms)\n0,0\n840,800\n2000,1600\n";
    for flags in ["", "--columns WELL,MD,TWT"] {
        let refused = sandbox.run(&format!("info a.txt {flags}")).ends(1, &["TAG,TWT"]);
        assert_eq!(as_suggested(&sandbox, &refused), expected);
    }
    for rows in ["500 500\n1000 900\n2000 1500\n", "500 500\n900 1000\n1500 2000\n"] {
        sandbox.write("a.txt", rows);
        let refused = sandbox.run("info a.txt --as check-shots").ends(1, &[]);
        assert_eq!(
            as_suggested(&sandbox, &refused),
            "md (m),twt (ms)\n500,500\n1000,900\n2000,1500\n"
        );
    }
    sandbox.write("a.txt", "500 400\n1000 800\n2000 1600\n");
    let refused = sandbox.run("info a.txt --as check-shots").ends(1, &["which is the depth"]);
    assert!(!refused.errors.contains("--columns \""), "{}", refused.errors);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn a_real_export_from_petrel_is_read() {
    let file = public("exchange/Petrel_checkshots.ascii");
    let info = Sandbox::new().run(&format!("info {file} --json")).ok().json();
    let deepest = [1, 2, 3].map(|column| info[0]["columns"][column]["max"].as_f64().unwrap());
    assert_close(&deepest, &[1760.0, 1737.0, 1900.4], 1e-9);
}
