//! The whole workflow, on the demo field and on public data.

use super::rms_of_ln_ratio;
use crate::sandbox::{Sandbox, assert_close, figures, public};

#[test]
#[ignore = "needs SONDEO_DATA"]
fn the_published_synthetic_is_inverted_with_no_settings() {
    let (sandbox, set) = (Sandbox::new(), public("seismic/serempy/segy"));
    sandbox.report(&format!("inversion.simultaneous {set}/near.sgy {set}/mid.sgy {set}/far.sgy --angles 15,30,45 --start {set}/start --wavelet ricker:45 -o out"));
    for (name, most) in [("zp", 3.0), ("zs", 3.3)] {
        let error = rms_of_ln_ratio(
            &sandbox.traces(&format!("out/{name}.sgy")).concat(),
            &sandbox.traces(&format!("{set}/true/{name}.sgy")).concat(),
        );
        assert!(error <= most, "{name}: {error}");
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn real_seismic_comes_closer_to_the_logs_than_the_start_model() {
    let (sandbox, volve, penobscot) =
        (Sandbox::new(), public("wells/volve/15_9-19_A"), public("seismic/penobscot"));
    let (gather, line) = (
        public("seismic/volve/15_9-19_A_angle_gather.sgy"),
        format!("{penobscot}/penobscot_xl1155.sgy"),
    );
    let logs = format!(
        "{volve}_logs.csv --checkshots {volve}_checkshot.txt --deviation {volve}_deviation.txt --angles 2..15"
    );
    for (seismic, well, ranges, operation, share) in [
        (
            format!("{gather} --time 2480..2770"),
            logs,
            "--angles 0..15,13..28,26..40",
            "simultaneous",
            0.8,
        ),
        (
            format!("{line} --time 1000..2600"),
            format!("{penobscot}/L-30.las --inline 1177"),
            "--inline 1177",
            "post-stack",
            0.97,
        ),
    ] {
        sandbox.report(&format!("tie.well {well} --seismic {seismic} -o tied.las"));
        sandbox
            .report(&format!("tie.extract tied.las --seismic {seismic} {ranges} -o wavelet.csv"));
        sandbox
            .report(&format!("inversion.start-model tied.las --seismic {seismic} -o {operation}"));
        let report = sandbox.report(&format!("inversion.{operation} {seismic} --start {operation} --wavelet wavelet.csv --wells tied.las -o out"));
        for row in report["wells"].as_array().unwrap().iter().filter(|row| row["property"] != "rho")
        {
            assert!(
                figures(row, &["error"])[0] < share * figures(row, &["start_error"])[0],
                "{row}"
            );
        }
    }
}

#[test]
fn a_well_that_is_given_twice_is_left_out_whole() {
    let sandbox = Sandbox::with_demo();
    let names = ["DEMO-1", "DEMO-2", "DEMO-4"];
    for name in names {
        sandbox.write(&format!("once/{name}.las"), sandbox.read(&format!("{name}.las")));
        sandbox.write(&format!("again/{name}-copy.las"), sandbox.read(&format!("{name}.las")));
    }
    let shared = "--checkshots checkshots.csv --time 1850..2050";
    sandbox.report(&format!(
        "inversion.start-model once --seismic cube.sgy --horizons horizons {shared} -o start"
    ));
    let [once, twice] = ["once", "once --wells again"].map(|wells| {
        sandbox.report(&format!("inversion.post-stack cube.sgy --start start --wavelet ricker:30 --horizons horizons --wells {wells} {shared} -o zp.sgy"))
    });
    let keys = ["validation_rmse", "left_out_error", "left_out_start_error", "error", "coverage"];
    let expected = figures(&once, &keys);
    assert!(expected[1] > expected[3] && (expected[0] - expected[1]).abs() < 1e-9, "{once}");
    assert_close(&figures(&twice, &keys), &expected, 1e-3);

    // Two files of one well are no blind test at all.
    let alone = sandbox.report(&format!("inversion.post-stack cube.sgy --start start --wavelet ricker:30 --wells DEMO-1.las --wells again/DEMO-1-copy.las {shared} -o zp.sgy"));
    assert!(alone["left_out_error"].is_null() && alone["validation_rmse"].is_null(), "{alone}");
}
