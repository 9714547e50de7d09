//! The elevation of a log's zero, and the tables that meet the log through it.

mod check_shots;
mod las_sections;
mod signs;
mod surveys;

use crate::sandbox::{Sandbox, assert_close, public};

const VERTICAL_SURVEY: &str = "MD (m),INC,AZI\n0,0,0\n4000,0,0\n";

/// Writes `in.las` with these header lines, which are separated by `;`.
fn write_well(sandbox: &Sandbox, header: &str, curves: &str, rows: &str) {
    sandbox.write_las("in", curves, rows);
    let line = |line: &str| format!("{line}{}\n", if line.contains(':') { "" } else { " :" });
    let lines: String = header.split_terminator(';').map(line).collect();
    sandbox.write("in.las", sandbox.read("in.las").replace("~C", &format!("~P\n{lines}~C")));
}

/// A curve that `convert` adds. The warnings must hold `warning`, or be none where that is empty.
#[track_caller]
fn converted(sandbox: &Sandbox, flags: &str, curve: &str, warning: &str) -> Vec<f64> {
    let ran = sandbox.run(&format!("convert in.las out.las {flags}")).ends(0, &[warning]);
    assert!(
        !warning.is_empty() || ran.errors.is_empty(),
        "{}{}",
        sandbox.read("in.las"),
        ran.errors
    );
    sandbox.column("out.las", curve)
}

fn with_header(unit: &str, header: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    write_well(&sandbox, header, &format!("DEPT.{unit} GR.gAPI"), "2000 50");
    sandbox.write("vertical.csv", VERTICAL_SURVEY);
    sandbox
}

#[test]
fn a_header_gives_the_logs_zero_in_any_of_its_ways() {
    for (unit, header, elevation) in [
        ("m", "PDAT. GL;EPD.M 850;LMF. KB;APD.M 5.5;EGL.M 850", 855.5),
        ("m", "PDAT. GL;EPD.M 850;LMF. GL;APD.M 0;EKB.M 858;EGL.M 850", 850.0),
        ("m", "PDAT. Ground Level;EGL.M 850;APD.M 5.5", 855.5),
        ("m", "PD. G.L.;EPD.M 850;DMF. G.L.;EKB.M 858", 850.0),
        ("m", "LMF. Drill floor;EKB.M 30.5;EDF.M 30", 30.0),
        ("m", "LMF. RT;ERT.M 0;EKB.M 30", 30.0),
        ("m", "PD. GL;LMF. PD;DMF. KB;EKB.M 855;EGL.M 850", 850.0),
        ("m", "LMF. Permanent datum;EPD.M 850;EKB.M 855", 850.0),
        ("m", "LMF. UNKNOWN;EKB.M 30", 30.0),
        ("m", "LMF. Tubing head;EREF.M 851;EKB.M 855", 851.0),
        ("m", "PDAT. MSL;EREF.M 30 : Elevation above permanent datum", 30.0),
        ("ft", "EREF.F 2800 : Elevation of permanent datum;APD.F 14;PDAT. GL;LMF. KB", 2814.0),
        ("m", "LMF. MSL;EKB.M 30", 0.0),
        ("m", "PDAT. MSL;EPD.M 0;APD.M 25", 25.0),
        ("m", "APD.M 25;WDEP.M 100", 25.0),
        ("m", "PDAT. Sea floor;EPD.M -100;APD.M 125", 25.0),
        ("m", "PDAT. LAT;EPD.M -2;APD.M 27;EKB.M 27", 25.0),
        ("m", "PDAT. GL;EPD.M -80;APD.M 6", -74.0),
        ("m", "PDAT. GL;EPD.M 850;APD.M 855.5", 855.5),
        ("m", "PDAT. GL;EGL.M 850;EKB.M 6", 856.0),
        ("m", "EPD.M 850;APD.M 6;EKB.M 856 : Kelly bushing above permanent datum", 856.0),
        ("m", "EREF.M -999.25;EKB.M 9999;EDF.M 25,5", 25.5),
        ("m", "EKB. 1.234,5 m", 1234.5),
        ("m", "EKB.FT 100", 30.48),
        ("ft", "EPD.F 2800;APD.F 18", 2818.0),
        ("ft", "EPD.F 64;APD.F 32;EKB.F 32 : Kelly bushing above permanent datum", 96.0),
        ("ft", "EKB. 617.26 ft;APD.F 12", 617.26),
        ("ft", "EKB.F 10250;EGL.F 10230;APD.F 20", 10250.0),
        ("ft", "EKB. 1,234.5 FT", 1234.5),
        ("ft", "KB_ELEVATION. 2,654'", 2654.0),
    ] {
        let found = converted(&with_header(unit, header), "--deviation vertical.csv", "TVDSS", "");
        assert!((found[0] - (2000.0 - elevation)).abs() < 1e-6, "{header}: {found:?}");
    }
}

#[test]
fn a_header_that_is_in_doubt_gives_a_warning() {
    for (header, elevation, warning) in [
        ("EKB.M 858;EPD.M 850;APD.M 5.5", 858.0, "by EKB, but at 855.5 m by EPD + APD"),
        ("LMF. GL;EGL.M 850;EREF.M 858", 850.0, "but at 858 m by EREF"),
        ("LMF. TOP OF CASING;EKB.M 855", 855.0, "`TOP OF CASING`, a level that is not known"),
        ("LMF. PD;EKB.M 855", 855.0, "the `KB (m)` of --heads"),
        ("EKB.M 25;EGL.M 110", 25.0, "under the ground at 110 m"),
        ("APD.M 25", 25.0, "it is taken to be sea level"),
        ("APD.M 5.5;EGL.M 850", 855.5, "it is taken to be the ground"),
        ("EKB. 1000;EGL.F 990", 304.8, "EKB has no unit; it is taken to be in ft"),
        ("EDF.m 100 ft", 30.48, "declared in m but written in ft"),
        ("EKB.m 1,234", 1234.0, "set off thousands"),
    ] {
        let found =
            converted(&with_header("m", header), "--deviation vertical.csv", "TVDSS", warning);
        assert_close(&found, &[2000.0 - elevation], 1e-6);
    }
}

#[test]
fn a_missing_elevation_is_given_by_either_remedy() {
    for header in ["", "PDAT. GL;APD.M 5.5", "PDAT. GL;EPD.M 0;APD.M 5.5", "LMF. GL;EKB.M 858"] {
        let sandbox = with_header("m", header);
        let ran = sandbox.run("convert in.las out.las --deviation vertical.csv");
        ran.ends(0, &["no TVDSS", "`well` and `KB (m)`", "as --datum"]);
        assert!(!sandbox.read("out.las").contains("TVDSS"), "{header}");
        let flags = "--deviation vertical.csv --datum 100ft";
        assert_close(&converted(&sandbox, flags, "TVDSS", ""), &[1969.52], 1e-6);
    }
    let sandbox = with_header("m", "");
    sandbox.write("heads.csv", "well,KB (m)\nin,30\n");
    let flags = "--deviation vertical.csv --heads heads.csv";
    assert_close(&converted(&sandbox, flags, "TVDSS", ""), &[1970.0], 1e-6);
    sandbox.run("plot in.las --depth-axis tvdss --datum 30m -o log.svg").ok();
    assert!(sandbox.read("log.svg").contains("TVDSS"));
    sandbox.run("convert in.las out.las --datum sea-level").ends(1, &["--heads"]);
    sandbox.run("convert heads.csv out.csv --datum 30m").ends(2, &["--datum is for the logs"]);
}

#[test]
fn convert_counts_from_the_datum_that_it_is_given() {
    let flags = "--deviation vertical.csv --datum";
    let offshore = with_header("m", "EKB.M 25;WDEP.M 100");
    assert_close(&converted(&offshore, &format!("{flags} seabed"), "TVDBML", ""), &[1875.0], 1e-6);
    assert_close(&offshore.column("out.las", "TVDSS"), &[1975.0], 1e-6);
    let found = converted(&offshore, &format!("{flags} 125m"), "TVDSS", "put sea level 25 m below");
    assert_close(&found, &[1875.0], 1e-6);
    let bare = with_header("m", "");
    bare.run("convert in.las out.las --datum seabed").ends(1, &["`KB (m)`, and `Water depth (m)`"]);
    bare.write("heads.csv", "well,KB (m),Water depth (m)\nin,25,100\n");
    assert_close(
        &converted(&bare, &format!("{flags} seabed --heads heads.csv"), "TVDBML", ""),
        &[1875.0],
        1e-6,
    );
    // The height above the ground needs no elevation.
    let land = with_header("m", "PDAT. GL;APD.M 5.5");
    assert_close(&converted(&land, &format!("{flags} ground"), "TVDBML", ""), &[1994.5], 1e-6);
}

#[test]
fn the_heads_table_and_the_header_complete_and_check_each_other() {
    for (header, heads, elevation, warning) in [
        ("EKB.M 25", "KB (m)\nin,25.3", 25.3, ""),
        ("EKB.M 25", "KB (m)\nin,31", 31.0, "but the header puts it at 25 m"),
        ("EKB.M 25", "KB (m)\nin,0", 25.0, ""),
        ("EKB.M 858", "Elevation (m)\nin,850", 858.0, ""),
        ("", "Elevation (m)\nin,850", 850.0, "and not the ground's"),
        ("", "KB (m above MSL)\nin,31", 31.0, ""),
        ("PDAT. GL;APD.M 5.5", "GL (m)\nin,850", 855.5, ""),
        ("LMF. GL", "KB (m),GL (m)\nin,858,850", 850.0, ""),
        ("LMF. GL;EGL.M 850", "KB (m)\nin,858", 850.0, ""),
        ("LMF. GL", "KB (m)\nin,858", 858.0, "`GL (m)` gives the ground"),
        ("LMF. TOP OF CASING;EKB.M 855", "KB (m)\nin,851", 851.0, ""),
        ("", "KB (m),GL (m),Depth reference\nin,856,850,GL", 850.0, ""),
        ("", "KB (m),GL (m),Depth reference\nin,856,850,KB", 856.0, ""),
        ("LMF. KB", "KB (m),GL (m),Depth reference\nin,856,850,GL", 856.0, ""),
        ("", "KB (m),GL (m)\nin,6,850", 856.0, "a height above the ground"),
    ] {
        let sandbox = with_header("m", header);
        sandbox.write("heads.csv", format!("well,{heads}\n"));
        let flags = "--deviation vertical.csv --heads heads.csv";
        let found = converted(&sandbox, flags, "TVDSS", warning);
        assert!((found[0] - (2000.0 - elevation)).abs() < 1e-6, "{header}, {heads}: {found:?}");
    }
}

#[test]
fn wells_that_are_numbered_keep_their_names_in_a_table_of_heads() {
    let sandbox = Sandbox::new();
    let rows = "12R;55.5;510050;6200050;2000\n301;60.5;510150;6200080;2100\n302;61.5;510250;6200180;2200\n";
    let names = "#WellPropertyName;Elevation;X;Y;Total_depth\n#WellPropertyUnit;m;m;m;m\n";
    sandbox.write("a.csv", format!("{names}{rows}"));
    let ran = sandbox.run("convert a.csv out.csv").ends(0, &["kelly bushing", "name it GL"]);
    assert!(!ran.errors.contains("12R"), "{}", ran.errors);
    assert!(
        sandbox
            .read("out.csv")
            .contains("kb_m (m),water_depth_m (m),ground_m (m)\n12R,510050,6200050,55.5,,\n")
    );
    sandbox.write("heads.csv", "Well,X,Y,Elevation\n12R,510050,6200050,100\n");
    sandbox.run("convert heads.csv out.csv").ends(0, &["--unit Elevation=m (or =ft)"]);
    sandbox.run("convert heads.csv out.csv --unit Elevation=ft").ok();
    assert!(sandbox.read("out.csv").contains("\n12R,510050,6200050,30.48,,\n"));
    sandbox.run("convert a.csv out.csv --columns Well,GL,X,Y,TD").ok();
    assert!(sandbox.read("out.csv").contains("\n12R,510050,6200050,,,55.5\n"));
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn public_headers_give_their_published_elevations() {
    let sandbox = Sandbox::new();
    for (file, index, elevation) in [
        ("wells/us/university_6-17.las", "DEPT", 2654.0),
        ("wells/us/wellington_arbuckle.las", "DEPT", 1272.0),
        ("seismic/penobscot/L-30.las", "DEPTH", 99.0),
        ("seismic/f3/F06-1_logs.las", "DEPTH", 28.64),
    ] {
        let ran = sandbox.run(&format!("convert {} out.las --datum sea-level", public(file))).ok();
        assert!(!ran.errors.contains("the log's zero"), "{}", ran.errors);
        let found = sandbox.column("out.las", index)[0] - sandbox.column("out.las", "TVDSS")[0];
        assert_close(&[found], &[elevation], 1e-4);
    }
}
