//! One well's survey, check-shots or tops never serve another in silence.

use crate::sandbox::Sandbox;

const STATIONS: &str = "MD (m),INC (deg),AZI (deg)\n0,0,0\n200,0,0\n";

fn with_well(name: &str, header: &str) -> Sandbox {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "100 50;101 60");
    let header = format!("WELL. {name} :\nEKB.m 25 :\n{header}");
    sandbox.write("in.las", sandbox.read("in.las").replace("WELL. in :\n", &header));
    sandbox
}

/// The warnings of a conversion with a survey of this name, which starts with these lines.
fn warnings(well: &str, file: &str, titles: &str) -> String {
    let sandbox = with_well(well, "");
    sandbox.write(file, format!("{titles}{STATIONS}"));
    let ran = sandbox.run(&format!("convert in.las out.csv --deviation {file}")).ok();
    ran.errors.lines().filter(|line| line.contains("it was used for")).collect()
}

#[test]
fn a_survey_that_names_another_well_gets_a_warning_with_both_names() {
    for (well, file, titles, other) in [
        ("DEMO-1", "DEMO-6.dev", "", "DEMO-6"),
        ("DEMO-1", "survey_DEMO-10_final.csv", "", "DEMO-10"),
        ("DEMO-1", "DEMO-1_ST2_survey.csv", "", "DEMO-1_ST2"),
        ("DEMO-1", "Aliso7.csv", "", "Aliso7"),
        ("DEMO-1", "DEMO-6/survey.csv", "", "DEMO-6"),
        ("15/9-19 SR", "15_9-19_A_deviation.txt", "", "15_9-19_A"),
        ("15/9-19 A", "15_9-19.txt", "", "15_9-19"),
        ("DEMO-1", "survey.csv", "# WELL NAME:      DEMO-6\n# WELL TYPE: OIL\n", "DEMO-6"),
        ("DEMO-1", "DEMO-1.dev", "# Field: Demo   Wellbore: Aliso North\n", "Aliso North"),
        ("DEMO-1", "survey.csv", "Deviation survey for 31/2-7\n", "31/2-7"),
        ("DEMO-1", "survey.csv", "# Gyro survey, DEMO 6\n", "DEMO 6"),
    ] {
        let warning = warnings(well, file, titles);
        assert!(
            warning.contains(&format!("of {other}, but it was used for {well};")),
            "{file} {titles}: {warning}"
        );
    }
}

#[test]
fn a_neutral_or_matching_name_stays_quiet() {
    for file in [
        "survey.csv",
        "vertical.csv",
        "survey2.csv",
        "s2.csv",
        "dev_v2_2024-03-01.csv",
        "gyro_run3_ED50_UTM31.txt",
        "run2/survey.csv",
        "L-30_dev.txt",
        "penobscot_l30_rev2.csv",
    ] {
        assert_eq!(warnings("PENOBSCOT L-30", file, ""), "", "{file}");
    }
    for titles in [
        "# Well: L-30\n# Wellbore: Wellbore #1\n",
        "# WELL NAME: UNKNOWN\n# Offset well: B-41\n",
        "# Exported from Petrel 2019 in ED50 UTM 31N on 12/03/2020\n",
    ] {
        assert_eq!(warnings("PENOBSCOT L-30", "survey.csv", titles), "", "{titles}");
    }
    assert_eq!(warnings("", "DEMO-6.dev", ""), "");
}

#[test]
fn every_command_warns_of_another_wells_table() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("DEMO-4_checkshots.csv", "md (m),twt (ms)\n1600,1500\n2800,2250\n");
    sandbox.write("DEMO-4_tops.csv", "name,md (m)\nDuna,2300\n");
    let header = "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nWELL. DEMO-4 :\n";
    sandbox.write("shots.las", format!("{header}~C\nMD.m :\nTWT.ms :\n~A\n1600 1500\n2800 2250\n"));
    sandbox.run("convert shots.las saved.csv").ok();
    for command in [
        "run tie.time-depth DEMO-1.las --checkshots DEMO-4_checkshots.csv",
        "run tie.time-depth DEMO-1.las --checkshots shots.las",
        "run tie.time-depth DEMO-1.las --checkshots saved.csv",
        "run logs.statistics DEMO-1.las --tops DEMO-4_tops.csv",
        "plot DEMO-1.las --tops DEMO-4_tops.csv -o logs.svg",
        "convert DEMO-1.las out.las --tops DEMO-4_tops.csv --zone Duna",
    ] {
        let errors = sandbox.run(command).ok().errors;
        assert_eq!(
            errors.matches("of DEMO-4, but it was used for DEMO-1").count(),
            1,
            "{command}: {errors}"
        );
    }
}

#[test]
fn a_name_and_a_uwi_that_disagree_get_a_warning() {
    let sandbox = with_well("State 1", "UWI. 15191225910000 :\n");
    let run = "run logs.statistics in.las --tops tops.csv";
    sandbox.write("tops.csv", "well,name,md (m)\n15191225910000,Duna,90\nState 1,Sima,90\n");
    let ran = sandbox.run(run).ends(0, &["by the name State 1", "that of 15191225910000"]);
    assert!(ran.output.contains("Duna"));
    sandbox.write("tops.csv", "well,API,name,md (m)\nState 1,15-191-30000,Duna,90\n");
    sandbox.run(run).ends(0, &["15-191-30000", "15191225910000"]);
    sandbox.write("tops.csv", "well,API,name,md (m)\nState 1,15-191-22591,Duna,90\n");
    assert!(!sandbox.run(run).ok().errors.contains("warning"));
}

#[test]
fn among_several_wells_a_header_says_whose_a_survey_is() {
    let sandbox = Sandbox::new();
    for (well, file, tvd) in [("A-1", "first.dev", 100), ("A-2", "second.dev", 50)] {
        sandbox.write_las(well, "DEPT.m GR.gAPI", "100 50");
        sandbox.write(file, format!("# WELL NAME: {well}\nMD (m),TVD (m)\n0,0\n100,{tvd}\n"));
    }
    sandbox.run("convert A-2.las out.las --deviation first.dev --deviation second.dev").ok();
    assert_eq!(sandbox.column("out.las", "TVD"), [50.0]);
}

#[test]
fn core_that_is_named_for_another_well_is_doubted() {
    let sandbox = Sandbox::new();
    sandbox.write_las("ALFA-1", "DEPT.m PHIT.v/v", "1000 0.2;1001 0.1;1002 0.3");
    let plugs = "depth (m),porosity (v/v)\n1000,0.21\n1001,0.12\n";
    for (file, title, is_doubted) in [
        ("BETA-7_core.csv", "", true),
        ("core.csv", "# WELL NAME: BETA-7\n", true),
        ("ALFA-1_core.csv", "", false),
        ("core.csv", "", false),
    ] {
        sandbox.write(file, format!("{title}{plugs}"));
        let errors =
            sandbox.run(&format!("run petrophysics.core ALFA-1.las --core {file}")).ok().errors;
        let doubt = "belongs to BETA-7, but it was used as --core for ALFA-1";
        assert_eq!(
            [errors.contains(doubt), errors.contains("belongs to")],
            [is_doubted; 2],
            "{errors}"
        );
    }
}
