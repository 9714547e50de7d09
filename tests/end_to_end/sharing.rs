//! Two dashboards on one project.

use crate::dashboard::jobs::{self, RUNNING};
use crate::project::{open, ready, steps, two_wells};
use crate::sandbox::Sandbox;
use crate::stand_ins::Locks;
use crate::terminal::{LARGE, Terminal};

const FAUST: &str = ":transform\r\r";

#[test]
fn tops_of_one_well_are_merged_and_each_dashboard_undoes_its_own() {
    let sandbox = two_wells();
    let (mut first, mut second) = (open(&sandbox), open(&sandbox));
    // An open prompt keeps the second from hearing of the first's edit.
    second.press("tGTTwo").see(&["› Two"]);
    first.press("tggTOne\r").see(&["add One"]);
    second.press("\r").see(&["add Two at 1019 in a", "in another dashboard: add One"]);
    first.see(&["in another dashboard: add Two"]).press("j").lose("Meanwhile").see(&["One", "Two"]);
    assert_eq!(
        sandbox
            .read("sondeo-work/tops/002-tops.csv")
            .lines()
            .filter(|row| row.starts_with("a,"))
            .collect::<Vec<_>>(),
        ["a,One,,1000,1005", "a,Sand,,1005,1019", "a,Two,,1019,"]
    );

    first.press("u").see(&["Undone: add One"]).press("u").see(&["nothing to undo"]);
    second.see(&["undo add One"]).press("k").lose("One").press("kTThree\r").see(&["add Three"]);
    first.press("U").see(&["Redone: add One"]);
    open(&sandbox).see(&["One", "Sand", "Two", "Three"]);
}

#[test]
fn a_top_that_the_other_has_removed_is_not_moved() {
    let sandbox = two_wells();
    let (mut first, mut second) = (open(&sandbox), open(&sandbox));
    second.press("tmj").see(&["Moving Sand"]);
    first.press("tggTOne\rG\x1b[3~").see(&["remove Sand"]);
    second.press("\r").see(&["Sand has been removed or renamed meanwhile"]);
}

#[test]
fn picks_of_one_horizon_and_sticks_of_one_fault_are_merged() {
    let sandbox = Sandbox::with_dipping_bed();
    let open = || {
        let mut terminal = Terminal::open(&sandbox, &["."], LARGE);
        terminal.see(&["dip.sgy: inline 16", "amplitude"]);
        terminal
    };
    let (mut first, mut second) = (open(), open());
    second.press("gd16:110:176\rpbed\r ").see(&["Picking bed: 1 picks"]);
    first.press("gd16:102:160\rpbed\r \r").see(&["001-bed.csv"]);
    second.press("\r").see(&["002-bed.csv, with another dashboard's picks"]);
    assert_eq!(sandbox.cells("sondeo-work/picks/002-bed.csv", "crossline"), [102.0, 110.0]);

    first.press("u").see(&["cannot be undone", "undo that one first"]);
    second.press("u").see(&["Undone: pick bed"]);
    first.press("u").see(&["Undone: pick bed"]);

    second.press("Fmain\rgd16:104:100\r gd16:106:300\r ").see(&["2 points"]);
    first.press("Fmain\rgd17:104:120\r gd17:106:280\r \r").see(&["003-main.csv"]);
    second.press("\r").see(&["004-main.csv"]);
    let fault = |column| sandbox.cells("sondeo-work/picks/004-main.csv", column);
    assert_eq!([fault("stick"), fault("z")], [[1.0, 1.0, 2.0, 2.0], [120.0, 280.0, 100.0, 300.0]]);

    second.press("Fboth\r ").see(&["Picking both"]);
    first
        .press("gd16:102:160\r")
        .see(&["amplitude 0.841  inline 16"])
        .press("pboth\r \r")
        .see(&["005-both.csv"]);
    second.press("\r").see(&["006-both-2.csv", "has taken the name both"]);
}

#[test]
fn polygons_of_one_set_and_pictures_are_all_kept() {
    let sandbox = two_wells();
    sandbox.write("heads.csv", "well,x,y\na,400000,6000000\nb,401000,6001000\n");
    let (mut first, mut second) = (open(&sandbox), open(&sandbox));
    second.press("0").see(&["•b"]).press("p H K\rlead").see(&["› lead"]);
    first.press("0").see(&["•b"]).press("p L J\rlead\r").see(&["001-lead.csv"]);
    second.press("\r").see(&["002-lead.csv"]);
    let table = sandbox.read("sondeo-work/polygons/002-lead.csv");
    assert_eq!(["lead 1,", "lead 2,"].map(|name| table.matches(name).count()), [3, 3]);
    first.see(&["lead 1", "lead 2"]);

    second.press("e").see(&["map-1.png"]);
    first.press("e\r").see(&["Wrote"]);
    second.press("\r").see(&["Wrote", "map-2.png"]);
    assert_eq!(sandbox.names_in("sondeo-work/pictures"), ["map-1.png", "map-2.png"]);
}

#[test]
fn jobs_on_one_well_add_up_whichever_ends_first() {
    let sandbox = Sandbox::new();
    let rows = "1000 30 2 99; 1001 60 3 95; 1002 90 4 91; 1003 120 5 87";
    sandbox.write_las("a", "DEPT.m GR.gAPI RDEP.ohm.m DTC.us/ft", rows);
    let (mut first, mut second) = (jobs::open(&sandbox), jobs::open(&sandbox));
    sandbox.write("hold", "");
    first.press(FAUST).see(&[RUNNING]);
    second.press(":gardner\r\r").see(&[RUNNING]);
    std::fs::remove_file(sandbox.path("hold")).unwrap();
    first.see(&["‹ "]).lose(RUNNING);
    second.see(&["‹ "]).lose(RUNNING);
    let folders = sandbox.names_in("sondeo-work/results");
    assert!(folders.len() == 2 && folders[1].starts_with("003-"), "{folders:?}");
    let check = || {
        let well = sandbox.read(&format!("sondeo-work/results/{}/a.las", folders[1]));
        assert!(
            well.contains("by pseudo-sonic.transform") && well.contains("by rock-physics.gardner")
        );
    };
    check();
    sandbox.shell("rm -r sondeo-work/results; sondeo flow sondeo-work/flow.toml").ok();
    check();

    let earlier = if folders[0].ends_with("transform") { &mut first } else { &mut second };
    earlier.press("u").see(&["cannot be undone"]);
    assert_eq!(steps(&sandbox), 2);
}

#[test]
fn two_dashboards_work_where_locks_are_refused_or_local() {
    const EDITS: usize = 5;
    for locks in [Locks::Refused("ENOSYS"), Locks::AlwaysGranted] {
        let sandbox = two_wells();
        let (variable, library) = sandbox.locks(locks);
        let preloaded = [(variable, library.to_str().unwrap())];
        let mut both = [0, 1].map(|_| ready(Terminal::open_with(&sandbox, &[], LARGE, &preloaded)));
        // The keys are typed ahead, so that the two record their edits at the same time.
        for (terminal, (start, step, mark)) in
            both.iter_mut().zip([("gd1005", "k", "U"), ("gd1010", "j", "D")])
        {
            let keys: String = (0..EDITS).map(|edit| format!("{step}T{mark}{edit}\r")).collect();
            terminal.press(&format!("t{start}\r{keys}"));
        }
        let [first, second] = &mut both;
        first.press(FAUST).see(&["a: pseudo-sonic"]);
        second.press("]").see(&["Sondeo  b", "RDEP 3"]).press(FAUST).see(&["b: pseudo-sonic"]);
        let tables = sandbox.names_in("sondeo-work/tops");
        let last = sandbox.read(&format!("sondeo-work/tops/{}", tables[tables.len() - 1]));
        let in_first_well = last.lines().filter(|row| row.starts_with("a,")).count();
        assert_eq!(
            (tables.len(), in_first_well, steps(&sandbox)),
            (2 * EDITS, 2 * EDITS + 1, 2),
            "{locks:?}"
        );
    }
}
