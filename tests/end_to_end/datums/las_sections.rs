//! LAS files as tops and as surveys.

use super::{converted, with_header};
use crate::sandbox::{Sandbox, assert_close};

const LAS_3: &str = "~Version\nVERS. 3.0 :\nWRAP. NO :\nDLM . COMMA :\n\
    ~Well\nSTRT.M 2000 :\nSTOP.M 2300 :\nNULL. -999.25 :\nWELL. in :\n\
    ~Log_Parameter\nEREF.M 30 : Elevation of depth reference\n\
    ~Log_Definition\nDEPT.M : {F}\nGR.GAPI : {F}\n\
    ~Log_Data | Log_Definition\n2000,50\n2100,60\n2200,70\n2300,80\n\
    ~Tops_Definition\nTOPT.M : {F}\nTOPB.M : {F}\nTOPN. : {S}\n\
    ~Tops_Data | Tops_Definition\n2000,2050,Upper Sand\n2050,2250,Bruma\n\
    ~Inclinometry_Definition\nMD.M : {F}\nAZIM.DEG : {F}\nDEVI.DEG : {F}\n\
    ~Inclinometry_Data | Inclinometry_Definition\n0,45,60\n2300,45,60\n";

#[test]
fn the_tops_and_inclinometry_sections_are_read() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "2000 50;2100 60;2200 70;2300 80");
    let numbered =
        LAS_3.replace("TOPN. : {S}", "TOPN. :").replace("Upper Sand", "1").replace("Bruma", "2");
    for (file, zone) in [(LAS_3, "Bruma"), (&numbered, "2")] {
        sandbox.write("all.las", file);
        let flags = format!("--tops all.las --zone {zone} --deviation all.las");
        assert_close(&converted(&sandbox, &flags, "TVDSS", ""), &[1020.0, 1070.0], 1e-6);
    }
}

#[test]
fn a_log_serves_as_a_survey_only_by_the_curves_of_one() {
    let sandbox = with_header("m", "EKB.M 30");
    sandbox.write_las("path", "DEPT.m DEVI.deg HAZI.deg", "0 60 45;2000 60 45");
    let named = sandbox.read("path.las").replace("WELL. path", "WELL. in");
    sandbox.write("path.las", named);
    assert_close(&converted(&sandbox, "--deviation path.las", "TVD", ""), &[1000.0], 1e-6);

    sandbox.write_las("dips", "DEPT.m DIP.deg AZIM.deg", "0 2 45;2000 30 45");
    for (flags, message) in [
        ("--deviation dips.las", "it holds no deviation survey"),
        ("--tops dips.las --zone A", "no ~Tops_Data section"),
        ("--heads dips.las", "not a table of well heads"),
    ] {
        sandbox.run(&format!("convert in.las out.las {flags}")).ends(1, &["dips.las", message]);
    }
}

#[test]
fn one_of_two_surveys_is_chosen_by_saving_it() {
    let sandbox = with_header("m", "EKB.M 30");
    let second = "~Inclinometry_Data[2] | Inclinometry_Definition\n0,0,0\n2300,0,0\n";
    sandbox.write("all.las", format!("{LAS_3}{second}"));
    let ran = sandbox.run("convert in.las out.las --deviation all.las");
    ran.ends(1, &["a second section", "table.csv --table 3"]);
    sandbox.run("convert all.las table.csv --table 3").ok();
    assert_close(&converted(&sandbox, "--deviation table.csv", "TVD", ""), &[1000.0], 1e-6);
}
