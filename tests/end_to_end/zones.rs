//! Zones by name, by interpreter and from vertical depths, in whole commands.

use crate::sandbox::{Ran, Sandbox, assert_close, rows};
use crate::terminal::{LARGE, Terminal};

/// `A-1.las`, logged every 10 m from 0 to 1000 m, with its kelly bushing at this elevation.
fn with_well(elevation_m: Option<f64>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_las("A-1", "DEPT.m GR.gAPI", &rows(101, |row| [row * 10.0, 20.0 + row]));
    if let Some(elevation_m) = elevation_m {
        let text = sandbox.read("A-1.las").replace("~C", &format!("EKB.m {elevation_m} :\n~C"));
        sandbox.write("A-1.las", text);
    }
    sandbox
}

/// The first and last depth that `--zone Duna` selects.
#[track_caller]
fn duna(sandbox: &Sandbox, flags: &str) -> ([f64; 2], Ran) {
    let ran =
        sandbox.run(&format!("convert A-1.las out.las --tops tops.csv --zone Duna {flags}")).ok();
    let depths = sandbox.column("out.las", "DEPT");
    ([depths[0], depths[depths.len() - 1]], ran)
}

#[test]
fn every_flag_takes_a_name_without_its_rock() {
    let sandbox = with_well(None);
    sandbox.write(
        "tops.csv",
        "name,md (m)\nMarisma Formation,0\nDuna Sandstone,500\nSima Formation,600\n",
    );
    sandbox.write("shifts.csv", "zone,shift\nduna,10\n");
    assert_eq!(duna(&sandbox, "").0, [500.0, 590.0]);
    let quiet = |arguments: &str| {
        let ran = sandbox.run(&format!("{arguments} --tops tops.csv")).ok();
        assert!(!ran.errors.contains("warning"), "{}", ran.errors);
    };
    quiet("run logs.calculate A-1.las --formula IN=zone('Duna')+2*zone('marisma') -o in.las");
    assert_close(&sandbox.column("in.las", "IN")[49..=50], &[2.0, 1.0], 0.0);
    assert_close(&sandbox.column("in.las", "IN")[59..=60], &[1.0, 0.0], 0.0);
    for flags in ["--shift 0,Duna=10", "--shift 0 --by-zone shifts.csv"] {
        let shifted = |flags: &str| {
            sandbox
                .run(&format!(
                    "run logs.shift A-1.las --curves GR {flags} --tops tops.csv -o s.las"
                ))
                .ok();
            sandbox.last_column("s.las")[55]
        };
        assert_eq!(shifted(flags), 74.0);
    }
    let within =
        "logs.normalise A-1.las --curves GR --percentiles 0..100 --to 70..79 --tops tops.csv";
    sandbox.run(&format!("run {within} --within Duna -o n.las")).ok();
    assert_close(&sandbox.last_column("n.las")[..2], &[20.0, 21.0], 1e-9);
    quiet("plot A-1.las --flatten duna -o panel.svg");
    assert!(sandbox.read("panel.svg").contains("flattened on Duna Sandstone"));
}

#[test]
fn a_short_name_means_one_zone_in_all_wells() {
    let sandbox = with_well(None);
    sandbox.write("tops.csv", "well,name,md (m)\nA-1,Duna Shale,500\nA-2,Duna Sandstone,500\n");
    for command in [
        "convert A-1.las out.las --zone Duna",
        "run logs.calculate A-1.las --formula IN=zone('Duna')",
        "run logs.shift A-1.las --curves GR --shift 0,Duna=10",
    ] {
        let ran = sandbox.run(&format!("{command} --tops tops.csv"));
        assert!(ran.status != Some(0), "{command}");
        assert!(
            ran.errors.contains("Duna could be Duna Shale or Duna Sandstone"),
            "{}",
            ran.errors
        );
    }
}

#[test]
fn a_model_finds_its_zones_under_other_spellings() {
    let sandbox = Sandbox::with_demo();
    let tops = sandbox.read("tops.csv");
    sandbox.write("short.csv", tops.replace(" Sandstone", "").replace(" Formation", " Fm."));
    let fits = [
        (
            "synthesis.train DEMO-1.las DEMO-2.las --target RHOB --inputs GR,DTC --method linear --per-zone",
            "synthesis",
            "RHOB_SYN",
        ),
        (
            "pseudo-sonic.fit DEMO-1.las DEMO-2.las DEMO-4.las --zonation all",
            "pseudo-sonic",
            "DT_PS",
        ),
    ];
    for (fit, plugin, curve) in fits {
        sandbox.run(&format!("run {fit} --tops tops.csv -o model.json")).ok();
        let [first, second] = ["tops", "short"].map(|tops| {
            let predict = format!("run {plugin}.predict DEMO-3.las --model model.json -o out.las");
            sandbox.run(&format!("{predict} --tops {tops}.csv")).ok();
            sandbox.column("out.las", curve)
        });
        assert_close(&second, &first, 0.0);
    }
}

#[test]
fn a_map_takes_every_spelling_of_its_zone() {
    let sandbox = Sandbox::new();
    let rows = [
        "A,Duna Sandstone,0,0",
        "B,DUNA SANDSTONE,900,0",
        "C,Top Duna Sandstone,0,900",
        "C,Sima,0,900",
    ];
    let rows = rows.iter().enumerate().map(|(value, row)| format!("{row},{value}\n"));
    sandbox.write("means.csv", format!("well,zone,x (m),y (m),GR\n{}", rows.collect::<String>()));
    let report = sandbox.report("maps.grid means.csv --value GR --where zone=duna --cell 100");
    assert_eq!(report["points"], 3);
}

#[test]
fn the_flag_in_the_warning_chooses_an_interpreter() {
    let sandbox = with_well(None);
    sandbox.write(
        "tops.csv",
        "Surface,MD (m),Interpreter\nDuna,500,AB\nSima,600,AB\nDuna,520,CD\nSima,650,CD\n",
    );
    let (span, ran) = duna(&sandbox, "");
    assert_eq!(span, [500.0, 590.0]);
    ran.ends(0, &["choose with --interpreter AB or --interpreter CD"]);
    let (span, ran) = duna(&sandbox, "--interpreter CD");
    assert_eq!((span, ran.errors.contains("warning")), ([520.0, 640.0], false), "{}", ran.errors);
    sandbox.run("convert tops.csv cd.csv --interpreter cd").ok();
    assert!(sandbox.read("cd.csv").ends_with("Duna,,520,650\nSima,,650,\n"));
    sandbox
        .run("info tops.csv --interpreter EF")
        .ends(1, &["no pick is by EF", "--interpreter AB"]);
}

#[test]
fn vertical_tops_are_placed_through_the_elevation_and_the_survey() {
    let sandbox = with_well(Some(25.0));
    // Vertical to 200 m, and then at 60°: TVD 352.5 is at 505 m, and TVD 402.5 at 605 m.
    sandbox.write("survey.csv", "MD (m),TVD (m)\n0,0\n200,200\n1000,600\n");
    for tops in [
        "Name,Depth (m TVDSS)\nDuna,327.5\nSima,377.5\n",
        "Name,Z (m)\nDuna,-327.5\nSima,-377.5\n",
        "Name,TVDSS (m)\nSima,377.5\nDuna,327.5\n",
        "Name,TVD (ft)\nDuna,1156.5\nSima,1320.5\n",
        "Name,Top TVDSS (m),Base TVDSS (m)\nDuna,-327.5,-377.5\n",
    ] {
        sandbox.write("tops.csv", tops);
        let (span, ran) = duna(&sandbox, "--deviation survey.csv");
        assert_eq!(
            (span, ran.errors.contains("warning")),
            ([510.0, 600.0], false),
            "{tops}{}",
            ran.errors
        );
    }
    let statistics = "run logs.statistics A-1.las --tops tops.csv --deviation survey.csv";
    let ran = sandbox.run(statistics).ok();
    assert!(!ran.errors.contains("warning"), "{}", ran.errors);
    sandbox.write("survey.csv", "MD,TVD\n0,0\n200,200\n1000,600\n");
    let ran = duna(&sandbox, "--deviation survey.csv").1;
    assert_eq!(ran.errors.matches("taken to be in m").count(), 1, "{}", ran.errors);
    let (span, ran) = duna(&sandbox, "");
    assert_eq!(span, [360.0, 400.0]);
    ran.ends(0, &["taken as vertical"]);
}

#[test]
fn tops_from_another_kelly_bushing_are_reported() {
    let sandbox = with_well(Some(30.0));
    for (kb, is_other) in [("(m)\nDuna,500,50", true), ("(ft)\nDuna,500,98.4", false)] {
        sandbox.write("tops.csv", format!("Formation,MD (m),KB {kb}\n"));
        let ran = duna(&sandbox, "").1;
        assert_eq!(ran.errors.contains("but the log's zero"), is_other, "{}", ran.errors);
    }
}

#[test]
fn a_sidetrack_does_not_pass_for_a_log_whose_file_has_its_letter() {
    let sandbox = with_well(Some(30.0));
    sandbox.write("b.las", sandbox.read("A-1.las"));
    for (name, is_other) in [("A-1B", true), ("A-1_B", true), ("A-1Z", true), ("A-1v2026", false)] {
        sandbox.write(&format!("{name}_tops.csv"), "Name,MD (m)\nDuna,500\n");
        let ran =
            sandbox.run(&format!("convert b.las out.las --zone Duna --tops {name}_tops.csv")).ok();
        assert_eq!(ran.errors.contains("the right file"), is_other, "{name}: {}", ran.errors);
    }
}

#[test]
fn a_well_that_one_table_has_twice_is_named() {
    let sandbox = with_well(None);
    sandbox.write("tops.csv", "Name,TVDSS (m)\nDuna,475\nSima,575\n");
    sandbox.write("heads.csv", "well,kb (m)\nA-1,25\nA-1,45\n");
    sandbox
        .run("convert A-1.las out.las --tops tops.csv --zone Duna --heads heads.csv")
        .ends(1, &["heads.csv", "gives the well head of A-1 twice"]);
}

#[test]
fn subsea_tops_need_an_elevation() {
    let sandbox = with_well(None);
    sandbox.write("tops.csv", "Name,TVDSS (m)\nDuna,475\nSima,575\n");
    sandbox
        .run("run logs.statistics A-1.las --tops tops.csv")
        .ends(1, &["elevation of A-1", "--heads"]);
    sandbox.write("heads.csv", "well,kb (m)\nA-1,25\n");
    assert_eq!(duna(&sandbox, "--heads heads.csv").0, [500.0, 590.0]);
}

#[test]
fn on_high_ground_the_order_of_the_tops_gives_their_sign() {
    let sandbox = with_well(Some(1000.0));
    for (tops, is_doubted) in [
        ("Name,Subsea (m)\nDuna,500\nSima,400\n", true),
        ("Name,TVDSS (m)\nDuna,-500\nSima,-400\n", true),
        ("Name,Elevation (m)\nDuna,500\nSima,400\n", false),
        ("Name,Subsea (m),Base (m)\nDuna,500,400\n", false),
    ] {
        sandbox.write("tops.csv", tops);
        let (span, ran) = duna(&sandbox, "");
        assert_eq!(
            (span, ran.errors.contains("upward or downward")),
            ([500.0, 590.0], is_doubted),
            "{tops}"
        );
    }
}

#[test]
fn a_bore_that_climbs_back_through_a_top_is_reported() {
    let sandbox = with_well(Some(25.0));
    sandbox.write("survey.csv", "MD (m),TVD (m)\n0,0\n600,600\n1000,400\n");
    sandbox.write("tops.csv", "Name,TVD (m)\nDuna,495\nSima,700\n");
    let (span, ran) = duna(&sandbox, "--deviation survey.csv");
    assert_eq!(span[0], 500.0);
    ran.ends(
        0,
        &[
            "near 812 m the bore climbs back above the top of Duna",
            "does not reach the depth of Sima",
        ],
    );
}

#[test]
fn a_well_in_vertical_depth_takes_vertical_tops() {
    let sandbox = with_well(Some(25.0));
    sandbox.write("A-1.las", sandbox.read("A-1.las").replace("DEPT.m", "TVD.m"));
    sandbox.write("tops.csv", "Name,TVDSS (m)\nDuna,475\nSima,495\n");
    sandbox.run("convert A-1.las out.las --tops tops.csv --zone Duna").ok();
    assert_eq!(sandbox.column("out.las", "TVD"), [500.0, 510.0]);
}

#[test]
fn the_flag_for_negative_depths_reads_them_as_subsea() {
    let sandbox = with_well(Some(25.0));
    sandbox.write("tops.csv", "Name,Depth (m)\nDuna,-475\nSima,-575\n");
    sandbox.run("convert A-1.las out.las --tops tops.csv --zone Duna").ends(1, &["Name,TVDSS\""]);
    assert_eq!(duna(&sandbox, "--columns Name,TVDSS").0, [500.0, 590.0]);
}

#[test]
fn the_dashboard_finds_a_zone_by_name_and_places_it_alike_in_jobs() {
    let sandbox = with_well(None);
    sandbox.write("tops.csv", "Well,Name,TVDSS (m)\nA-1,Duna Fm,327.5\nA-1,Sima Fm,377.5\n");
    sandbox.write("heads.csv", "well,kb (m)\nA-1,25\n");
    sandbox.write("A-1_deviation.csv", "MD (m),TVD (m)\n0,0\n200,200\n1000,600\n");
    let mut terminal = Terminal::open(&sandbox, &["."], LARGE);
    terminal.see(&["GR gAPI"]).press("/Top Duna Formation").see(&["zone  505"]);
    terminal.press("\r:logs.statistics").see(&["Summarise curves"]);
    terminal.press("\r").see(&["tops.csv", "heads.csv", "A-1_deviation.csv"]);
    // The ten rows from 510 to 600 m have a mean of 75.5.
    terminal.press("\r").see(&["75.5"]);
}
