//! A result that is empty or impossible gets a warning, whichever operation gave it.

use crate::sandbox::{Sandbox, public, rows};

#[test]
fn a_curve_that_is_empty_or_newly_impossible_is_named() {
    let sandbox = Sandbox::with_well(
        "DEPT.m GR.gAPI RHOB.g/cm3 SPARE.",
        "1 50 2.3 -999.25;2 60 0.2 -999.25;3 70 2.5 -999.25",
    );
    let warnings =
        |arguments: &str| sandbox.run(&format!("run logs.{arguments} -o out.las")).ok().errors;
    for (formula, warning) in [
        ("A=GR*0", "in.las: A is zero in every row of the result"),
        ("A=SPARE+1", "in.las: A is missing in every row of the result"),
        (
            "GRC[gAPI]=GR-65",
            "GRC reaches -15 gAPI: 2 of its rows lie outside the physical range of gamma ray",
        ),
        ("PHIT[%]=GR*2", "PHIT reaches 140 %: 3 of its rows"),
    ] {
        let told = warnings(&format!("calculate in.las --formula {formula}"));
        assert!(told.contains(warning), "{formula}: {told}");
    }
    // A flag may be clear throughout, and what was empty or impossible before is no news.
    for quiet in [
        "calculate in.las --formula HOT_FLAG=GR>150",
        "calculate in.las --formula DIFFERENCE[gAPI]=GR-65",
        "resample in.las --step 0.5m",
        "shift in.las --curves RHOB --shift 1m",
    ] {
        let told = warnings(quiet);
        assert!(!told.contains("every row") && !told.contains("physical range"), "{quiet}: {told}");
    }
}

#[test]
fn an_empty_volume_is_named_as_an_input_and_as_a_result() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("void.sgy", [3, 3], |_, _| f64::NAN);
    sandbox.write_cube("live.sgy", [3, 3], |[up, _], ms| if up < 2 { 0.0 } else { ms.sin() });
    let envelope = |file: &str| {
        sandbox.run(&format!("run attributes.instantaneous {file} --attribute envelope -o e.sgy"))
    };
    envelope("void.sgy").ends(
        0,
        &[
            "void.sgy: the traces that were read are empty",
            "every sample of the resulting envelope volume is missing",
        ],
    );
    assert_eq!(envelope("live.sgy").ok().errors, "");
    let same = sandbox.run("run attributes.difference live.sgy --against live.sgy -o d.sgy");
    assert!(!same.ends(0, &["volume is zero"]).errors.contains("were read"));
}

#[test]
fn a_map_with_nothing_on_it_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("muted.sgy", [3, 3], |_, ms| if ms < 100.0 { 0.0 } else { 1.0 });
    let picks = rows(3, |row| [10.0 + row, 100.0, 40.0]).replace(';', "\n");
    sandbox.write("h.txt", format!("inline crossline twt\n{picks}\n"));
    sandbox
        .run("run attributes.slice muted.sgy --horizon h.txt -o map.csv")
        .ends(0, &["amplitude is zero in every row of the resulting grid"]);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn normalising_within_a_thin_shale_says_that_the_gamma_ray_went_negative() {
    let troll = public("wells/troll");
    Sandbox::new()
        .run(&format!("run logs.normalise {troll} --tops {troll}/tops.csv --within Lista -o out/"))
        .ends(0, &["outside the physical range of gamma ray"]);
}
