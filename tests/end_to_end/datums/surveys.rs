//! A survey's own elevation, and its zero against the log's.

use super::{converted, with_header};
use crate::sandbox::{Sandbox, assert_close};

const FLAGS: &str = "--deviation path.txt";

fn with_survey(header: &str, survey: &str) -> Sandbox {
    let sandbox = with_header("m", header);
    sandbox.write("path.txt", survey);
    sandbox
}

#[test]
fn a_survey_gives_the_elevation_that_the_header_lacks() {
    // Each bore is straight, and 60° from the vertical.
    let angles = "MD (m),INC,AZI\n0,60,0\n2000,60,0\n";
    let petrel = "# WELL TRACE FROM PETREL\n# WELL DATUM (KB, Kelly bushing, from MSL): 100.0 (ft)\n\
        # DEPTH (Z, tvd_z) GIVEN IN ft-UNITS\n#====\n MD X Y Z TVD AZIM_GN INCL\n#====\n\
        0.0 510050.0 6200050.0 100.0 0.0 0.0 60.0\n7000.0 510050.0 6201897.8 -3400.0 3500.0 0.0 60.0\n";
    for (survey, elevation) in [
        (petrel.to_owned(), 30.48),
        (format!("# WELL DATUM (Rig 2): 30.0 (m)\n{angles}"), 30.0),
        (format!("# KB elevation = 100 ft\n{angles}"), 30.48),
        (format!("# MD Reference: RKB @ 30.0m\n{angles}"), 30.0),
        ("MD (m),INC,AZI,TVDSS (ft)\n0,60,0,-100\n2000,60,0,3180.84\n".to_owned(), 30.48),
        (format!("MD Reference: WELL @ 40.00m (Original Well Elev)\n{angles}"), 40.0),
        (format!("TVD Reference: MSL @ 0.00m\nMD Reference: Rig 12 @ 100.0ft\n{angles}"), 30.48),
        ("MD (m),TVD,TVDSS\n0,0,-30\n2000,1000,970\n".to_owned(), 30.0),
        ("MD (m),TVD (m MSL)\n0,-30\n2000,970\n".to_owned(), 30.0),
        ("MD (m),Z\n0,1800\n2000,800\n".to_owned(), 1800.0),
        ("MD (m),X,Y,Z\n0,5,6,-30\n2000,5,1738,970\n".to_owned(), 30.0),
    ] {
        let sandbox = with_survey("", &survey);
        let found = converted(&sandbox, FLAGS, "TVDSS", "");
        assert!((found[0] - (1000.0 - elevation)).abs() < 1e-3, "{survey}: {found:?}");
        assert_close(&sandbox.column("out.las", "TVD"), &[1000.0], 1e-3);
    }
    for title in ["Well KB-12", "WELL DATUM (KB): 0.0 (m)", "KB to seabed: 120 m", "Datum: 1927"] {
        converted(&with_survey("", &format!("# {title}\n{angles}")), FLAGS, "TVD", "no TVDSS");
    }
}

#[test]
fn a_survey_from_another_zero_is_moved_to_the_logs() {
    // The log's 2000 m is the survey's 1990 m, which lies 995 m below 20 m.
    let survey = "MD (m),INC,AZI,TVDSS\n0,60,0,-20\n2000,60,0,980\n";
    let moved = converted(&with_survey("EKB.M 30", survey), FLAGS, "TVDSS", "moved by 10 m");
    assert_close(&moved, &[975.0], 1e-6);
    let kept = converted(&with_survey("EKB.M 850", survey), FLAGS, "TVDSS", "no two rigs differ");
    assert_close(&kept, &[150.0], 1e-6);
    assert_close(&converted(&with_survey("EKB.M 20", survey), FLAGS, "TVDSS", ""), &[980.0], 1e-6);
}

#[test]
fn a_survey_may_count_from_sea_level() {
    let survey = "# X Y TVDMSL MDMSL\n510050 6200050 0 0\n510050 6200050 1000 1000\n510650 6200050 1800 2000\n";
    let sandbox = with_survey("", survey);
    assert_close(&converted(&sandbox, FLAGS, "TVD", "counts from sea level"), &[1800.0], 1e-6);
    let found = converted(&sandbox, &format!("{FLAGS} --datum 30m"), "TVDSS", "like the well's");
    assert_close(&found, &[1776.0], 1e-6);
    assert_eq!(sandbox.run("info path.txt --json").ok().json()[0]["rows"], 3);

    let deep_start = with_survey("EKB.M 30", "MD (m),TVDSS\n1000,970\n2000,1770\n");
    assert_close(&converted(&deep_start, FLAGS, "TVD", ""), &[1800.0], 1e-6);
    let misnamed = with_survey("", "MD (m),TVD\n0,-30\n2000,970\n");
    assert_close(&converted(&misnamed, FLAGS, "TVDSS", "not 0 at the well head"), &[970.0], 1e-6);
}

#[test]
fn a_survey_above_sea_level_is_renamed_as_advised() {
    let sandbox = with_survey("EKB.M 2500", "MD (m),TVD\n1000,-1500\n2000,-700\n");
    sandbox.run(&format!("convert in.las out.las {FLAGS}")).ends(1, &["name that column TVDSS"]);
    assert_close(
        &converted(&sandbox, &format!("{FLAGS} --columns MD,TVDSS"), "TVD", ""),
        &[1800.0],
        1e-6,
    );
}

#[test]
fn a_title_may_say_that_a_surveys_tvd_counts_from_sea_level() {
    let survey = "# TVD is below mean sea level\nMD (m),TVD\n1000,970\n2000,1770\n";
    let found = converted(&with_survey("EKB.M 30", survey), FLAGS, "TVDSS", "as a title says");
    assert_close(&found, &[1770.0], 1e-6);
    let survey = "# Depths from MSL\nMD (m),TVD\n0,0\n2000,1800\n";
    let found = converted(&with_survey("EKB.M 30", survey), FLAGS, "TVDSS", "starts equal");
    assert_close(&found, &[1770.0], 1e-6);
}

#[test]
fn dip_is_the_inclination_only_where_it_counts_from_the_vertical() {
    let names = "Wellname\tMeasDepth(m)\tMeasTVD(m)\tDip\tAzimuth\n";
    let rows = "in\t0\t0\t0\t0\nin\t1400\t1400\t0\t0\nin\t2600\t2392.4\t60\t90\n";
    // Half of an arc of 60°, whose radius is 3600/π.
    let sandbox = with_survey("EKB.M 30", &format!("{names}{rows}"));
    assert_close(&converted(&sandbox, FLAGS, "TVD", ""), &[1972.958], 1e-3);
    sandbox.write("path.txt", "MD (m),Dip,Azimuth\n0,-90,0\n2000,-60,0\n");
    sandbox.run(&format!("convert in.las out.las {FLAGS}")).ends(1, &["gives the inclination"]);
}

#[test]
fn the_names_suggested_for_a_survey_fit_its_values() {
    let sandbox = with_survey("EKB.M 30", "0 0\n1000 1000\n1800 2000\n");
    sandbox
        .run(&format!("convert in.las out.las {FLAGS}"))
        .ends(1, &["--columns \"path.txt=TVD,MD\""]);
    let found = converted(&sandbox, &format!("{FLAGS} --columns TVD,MD"), "TVD", "like the well's");
    assert_close(&found, &[1800.0], 1e-6);
}
