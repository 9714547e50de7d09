//! Which well, what origin and what is missing: facts that must travel with the data.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};

const EVALUATE: &str = "run petrophysics.evaluate --rw 0.05 --gr-sand 20 --gr-shale 120";

/// `in.las`, in which the density and sonic are predictions, each flagged in its first three rows.
fn with_predictions() -> Sandbox {
    Sandbox::with_well(
        "DEPT.m GR.gAPI RDEP.ohm.m RHOB_SYN.g/cm3 RHOB_SYN_FLAG. DT_PS.us/ft DT_PS_FLAG.",
        &rows(10, |row| {
            let flag = f64::from(row < 3.0);
            [1000.0 + row, 45.0, 20.0, 2.32, flag, 100.0, flag]
        }),
    )
}

fn curve_info(sandbox: &Sandbox, file: &str, name: &str) -> Value {
    let info = sandbox.run(&format!("info {file} --json")).ok().json().remove(0);
    let curves = info["curves"].as_array().unwrap();
    curves.iter().find(|curve| curve["name"] == name).expect(name).clone()
}

#[track_caller]
fn assert_origin(sandbox: &Sandbox, file: &str, name: &str, origin: &str) {
    let info = curve_info(sandbox, file, name);
    let expected = (&json!(origin), &json!(origin == "predicted"));
    assert_eq!((&info["origin"], &info["predicted"]), expected, "{name} in {file}");
}

#[test]
fn a_velocity_from_a_pseudo_sonic_is_a_prediction_in_csv_and_still_chains() {
    let sandbox = with_predictions();
    let elastic = "run rock-physics.elastic in.las --curve sonic=DT_PS --curve density=RHOB_SYN";
    sandbox
        .run(&format!("{elastic} -o e.csv"))
        .ends(0, &["3 of its 10 rows that DT_PS_FLAG marks"]);
    assert_origin(&sandbox, "e.csv", "VP", "predicted");
    assert_origin(&sandbox, "e.csv", "GR", "measured");

    let chained = "run rock-physics.elastic e.csv --curve density=RHOB_SYN -o again.las";
    sandbox
        .run(chained)
        .ends(0, &["VP is a prediction, as it is computed from DT_PS", "DT_PS_FLAG"]);
    assert_close(&sandbox.column("again.las", "VP"), &[3048.0; 10], 1e-6);
    assert_origin(&sandbox, "again.las", "VP", "predicted");
    sandbox.run("convert e.csv copy.csv").ok();
    assert_origin(&sandbox, "copy.csv", "VP", "predicted");
}

#[test]
fn an_evaluation_of_a_predicted_density_is_a_prediction_and_its_flag_reaches_the_pay() {
    let sandbox = with_predictions();
    for file in ["cpi.las", "cpi.csv"] {
        sandbox
            .run(&format!("{EVALUATE} in.las --curve density=RHOB_SYN -o {file}"))
            .ends(0, &["RHOB_SYN_FLAG"]);
        assert_origin(&sandbox, file, "PHIT", "predicted");
        assert_origin(&sandbox, file, "SW", "predicted");
        assert_origin(&sandbox, file, "VSH", "computed");
        assert_eq!(curve_info(&sandbox, file, "SW")["predicted_from"], json!(["RHOB_SYN"]));
        let pay = format!("run petrophysics.pay {file}");
        sandbox
            .run(&pay)
            .ends(0, &["SW is a prediction", "3 of its 10 rows that RHOB_SYN_FLAG marks"]);
        assert!(!sandbox.run(&format!("{pay} --depth 1004..1009")).ok().errors.contains("_FLAG"));
    }
}

#[test]
fn a_plugin_that_knows_nothing_of_origins_still_gives_a_prediction() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI GR_SYN.gAPI", "10 30 31; 11 40 41");
    crate::plugins::compile_c(&sandbox, "plugins", "gain", &[]);
    for (curve, origin) in [("GR", "computed"), ("GR_SYN", "predicted")] {
        sandbox.run(&format!("run in-c.gain in.las --curve gamma-ray={curve} -o out.las")).ok();
        assert_origin(&sandbox, "out.las", "GR_GAIN", origin);
    }
}

#[test]
fn an_edit_keeps_each_curve_what_it_was() {
    let sandbox = with_predictions();
    sandbox.run("run logs.despike in.las --curves GR,DT_PS -o out.las").ok();
    assert_origin(&sandbox, "out.las", "GR", "edited");
    assert_origin(&sandbox, "out.las", "DT_PS", "predicted");
    sandbox.run("run logs.smooth out.las --curves DT_PS -o smooth.las").ok();
    let elastic =
        "run rock-physics.elastic smooth.las --curve sonic=DT_PS --curve density=RHOB_SYN";
    sandbox.run(elastic).ends(0, &["rows that DT_PS_1_FLAG marks"]);
}

#[test]
fn a_changed_or_damaged_record_is_told_of() {
    let sandbox = with_predictions();
    sandbox.run(&format!("{EVALUATE} in.las --curve density=RHOB_SYN -o cpi.csv")).ok();
    let name = |warning: &[&str]| {
        sandbox.run("info cpi.csv --json").ends(0, warning).json()[0]["name"].take()
    };
    assert_eq!(name(&[]), "in");

    sandbox.write("cpi.csv", sandbox.read("cpi.csv").replace(",45,", ",46,"));
    assert_eq!(name(&["has changed since cpi.made-by.json"]), "cpi");
    assert_origin(&sandbox, "cpi.csv", "PHIT", "predicted");

    sandbox.write("cpi.made-by.json", "{");
    name(&["cpi.made-by.json cannot be read"]);
}

#[test]
fn a_tie_saved_as_csv_gives_the_wavelet_that_the_las_does() {
    let sandbox = Sandbox::with_demo();
    let wavelet = |tied: &str| {
        let tie = "tie.well DEMO-1.las --seismic cube.sgy --checkshots checkshots.csv --phase 150";
        sandbox.report(&format!("{tie} -o {tied}"));
        assert_origin(&sandbox, tied, "TWT", "tied");
        sandbox.report(&format!(
            "tie.extract {tied} --seismic cube.sgy --checkshots checkshots.csv -o wavelet.csv"
        ));
        sandbox.read("wavelet.csv")
    };
    assert!(wavelet("tied.las") == wavelet("tied.csv"));

    std::fs::remove_file(sandbox.path("tied.made-by.json")).unwrap();
    sandbox.write("DEMO-1.csv", sandbox.read("tied.csv"));
    let extract = "run tie.extract DEMO-1.csv --seismic cube.sgy --checkshots checkshots.csv --heads heads.csv";
    sandbox.run(extract).ends(0, &["TWT is not known to be a tie"]);
}

#[test]
fn the_null_marker_in_seismic_is_missing_to_every_operation() {
    let sandbox = Sandbox::new();
    let cube = |name, null| {
        sandbox.write_cube(name, [3, 3], |_, ms| {
            if ms < 40.0 { null } else { (ms * 0.036 * std::f64::consts::TAU).sin() }
        });
    };
    cube("marked.sgy", -999.25);
    cube("nan.sgy", f64::NAN);
    let info = |file: &str| sandbox.run(&format!("info {file} --json")).ok().json().remove(0);
    assert_eq!(info("marked.sgy")["non_finite"], 9 * 10);
    assert_close(&figures(&info("marked.sgy"), &["min", "max"]), &[-1.0, 1.0], 0.01);
    let spectrum = |file| sandbox.report(&format!("attributes.spectrum {file}"));
    assert_eq!(spectrum("marked.sgy"), spectrum("nan.sgy"));
}

/// A well that its header calls `name`, in a file called `file`, with a top of Sand at 1005 m for `listed`.
fn with_tops(file: &str, header: &str, listed: &str) -> Sandbox {
    let sandbox = with_predictions();
    sandbox.write(file, sandbox.read("in.las").replace("WELL. in :", header));
    sandbox
        .write("tops.csv", format!("Well,Formation,MD\nOther 1,Sand,1001\n{listed},Sand,1005\n"));
    sandbox
}

/// The rows of a well that lie in its zone Sand.
fn rows_in_sand(sandbox: &Sandbox, file: &str) -> usize {
    sandbox.run(&format!("convert {file} --tops tops.csv --zone Sand sand.las")).ok();
    sandbox.last_column("sand.las").len()
}

#[test]
fn a_well_that_its_file_named_keeps_its_tops_under_any_other_name() {
    let sandbox = with_tops("15_9-19_SR_COMP.las", "WELL. 15/9-19 :", "NO 15/9-19 SR");
    sandbox
        .run(&format!("{EVALUATE} 15_9-19_SR_COMP.las --curve density=RHOB_SYN -o cpi.las"))
        .ok();
    sandbox.run("run logs.despike cpi.las --curves GR -o second.csv").ok();
    sandbox.run("convert 15_9-19_SR_COMP.las copy.csv").ok();
    for file in ["15_9-19_SR_COMP.las", "cpi.las", "second.csv", "copy.csv"] {
        assert_eq!(rows_in_sand(&sandbox, file), 5, "{file}");
    }
}

#[test]
fn tables_and_flags_find_a_well_by_its_uwi() {
    let sandbox = with_tops("logs.las", "WELL. Ranch :\nUWI. 42-303-34774 :", "42303347740000");
    assert_eq!(rows_in_sand(&sandbox, "logs.las --well 4230334774"), 5);
    let saturation = |flags: &str| {
        let run = "run petrophysics.evaluate logs.las --gr-sand 20 --gr-shale 120 --curve density=RHOB_SYN";
        sandbox.run(&format!("{run} --rw {flags} -o out.las")).ok();
        sandbox.column("out.las", "SW")
    };
    assert_eq!(saturation("0.05,42303347740000:=0.1"), saturation("0.1"));
}

#[test]
#[ignore = "needs the public data"]
fn public_wells_find_their_tops_by_uwi_and_after_renaming() {
    let sandbox = Sandbox::new();
    let (well, tops) = (public("wells/us/university_6-17.las"), public("wells/us/tops_by_uwi.csv"));
    sandbox.run(&format!("convert {well} --tops {tops} --zone WFMPA zone.las")).ok();
    let depths = sandbox.column("zone.las", "DEPT");
    // The zone runs from its top in the table to the end of the log.
    assert_close(&[depths[0], depths[depths.len() - 1]], &[6993.5, 7100.0], 0.01);

    let (well, picks) =
        (public("wells/volve/15_9-19_SR_COMP.las"), public("wells/volve/picks.csv"));
    sandbox.run(&format!("{EVALUATE} {well} -o cpi.las")).ok();
    let hugin = |file: &str| {
        sandbox.run(&format!("convert {file} --tops {picks} --zone Hugin zone.las")).ok();
        sandbox.column("zone.las", "DEPT")
    };
    assert_eq!(hugin("cpi.las"), hugin(&well));
}

#[test]
fn a_sidetrack_takes_the_tops_of_its_uwi_before_those_of_its_parent_s_name() {
    let sandbox = with_tops("logs.las", "WELL. Other 1 :\nUWI. Other 1 ST :", "Other 1 ST");
    assert_eq!(rows_in_sand(&sandbox, "logs.las"), 5);
}

#[test]
fn a_table_that_names_no_well_is_named_by_each_new_file() {
    let sandbox = with_tops("unused.las", "", "A-7");
    let table = format!("DEPT (m),GR (gAPI)\n{}", rows(10, |row| [1000.0 + row, 45.0]));
    for (source, result) in [("logs", "B-2"), ("A-7", "cpi")] {
        sandbox
            .write(&format!("{source}.csv"), table.replace(".00000000 ", ",").replace(';', "\n"));
        sandbox.run(&format!("run logs.despike {source}.csv --curves GR -o {result}.csv")).ok();
        assert_eq!(sandbox.run(&format!("info {result}.csv --json")).json()[0]["name"], result);
    }
    assert_eq!(rows_in_sand(&sandbox, "cpi.csv"), 5);
}

#[test]
fn wells_whose_names_and_data_disagree_are_told_of() {
    let sandbox = Sandbox::new();
    for (name, shift) in [("a", 0.0), ("b", 1.0), ("copy", 0.0)] {
        let log = |row: f64| [1000.0 + 10.0 * row, 2.0 + row.sin(), 110.0 + shift - row];
        sandbox.write_las(name, "DEPT.m RDEP.ohm.m DTC.us/ft", &rows(60, log));
    }
    let fit = |wells: &str| sandbox.run(&format!("run pseudo-sonic.fit {wells}")).ok().errors;
    assert!(!fit("a.las b.las").contains("count as"));
    assert!(
        fit("a.las b.las copy.las").contains("a (a.las) and copy (copy.las) have the same logs")
    );
    // The same columns, of which the fit takes a different one for the sonic.
    for (name, sonics) in [("first", "DTC.us/ft DT.us/ft"), ("second", "DT.us/ft DTC.us/ft")] {
        let log = |row: f64| [1000.0 + 10.0 * row, 2.0 + row.sin(), 112.0 - row, 113.0 - row];
        sandbox.write_las(name, &format!("DEPT.m RDEP.ohm.m {sonics}"), &rows(60, log));
    }
    assert!(fit("b.las first.las second.las").contains("have the same logs"));
    for file in ["a.las", "b.las"] {
        sandbox.write(file, sandbox.read(file).replace("~C", "API. 42-303-34770 :\n~C"));
    }
    assert!(fit("a.las b.las").contains("a (a.las) and b (b.las) count as one well"));
}
