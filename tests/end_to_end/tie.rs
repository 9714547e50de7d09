//! Wells in seismic time, and their wavelets.

mod modelling;

use crate::sandbox::{Sandbox, assert_close, figures, public, rows};
use crate::seismic::ricker;
use crate::terminal::Terminal;

const TIE: &str =
    "tie.well in.las --seismic cube.sgy --checkshots shots.csv --inline 10 --crossline 100";

/// At 2000 m/s a metre takes a ms, so `in.las` lies from 60 to 340 ms by `shots.csv`.
fn write_layered_well(sandbox: &Sandbox) {
    sandbox.write_las(
        "in",
        "DEPT.m VP.m/s RHOB.g/cm3",
        &rows(281, |row| [60.0 + row, 2000.0, density(row)]),
    );
    sandbox.write("shots.csv", "MD (m),TWT (ms)\n0,0\n100,100\n300,300\n");
}

fn density(row: f64) -> f64 {
    2.3 + 0.2 * (row / 7.0).floor().powi(2).sin()
}

/// That well, and a cube whose sample at each time shows this function of its synthetic.
fn with_traces(value: impl Fn(&dyn Fn(f64) -> f64, f64) -> f64) -> Sandbox {
    let sandbox = Sandbox::new();
    let coefficient =
        |row: f64| (density(row + 1.0) - density(row)) / (density(row + 1.0) + density(row));
    let synthetic = |ms: f64| {
        (0..280).map(f64::from).map(|row| coefficient(row) * ricker(ms - 60.5 - row)).sum()
    };
    write_layered_well(&sandbox);
    sandbox.write_cube("cube.sgy", [2, 2], |_, ms| value(&synthetic, ms));
    sandbox
}

#[test]
fn drift_is_taken_out_between_check_shots_and_the_sonic_alone_starts_at_sea_level() {
    let sandbox = Sandbox::new();
    write_layered_well(&sandbox);
    sandbox.write("slow.csv", "MD (m),OWT (s)\n100,0.1\n300,0.21\n");
    let report = sandbox.report("tie.time-depth in.las --checkshots slow.csv -o out.las");
    assert_close(
        &figures(&report, &["shots", "top_time", "base_time", "drift"]),
        &[2.0, 160.0, 460.0, 20.0],
        1e-6,
    );
    assert_close(
        &["TWT", "DRIFT", "DT_CS"].map(|name| sandbox.column("out.las", name)[140]),
        &[310.0, 10.0, 1.1 * 152.4],
        1e-3,
    );

    sandbox.write("heads.csv", "well,x,y,kb (m),water depth (m)\nin,0,0,10,37\n");
    let report =
        sandbox.report("tie.time-depth in.las --heads heads.csv --replacement 2600 -o out.las");
    assert_close(&figures(&report, &["top_time", "base_time"]), &[60.0, 340.0], 1e-6);
    sandbox.write("path.csv", "MD (m),Inclination,Azimuth\n0,60,0\n400,60,0\n");
    let report =
        sandbox.report("tie.time-depth in.las --deviation path.csv --start-time 500 -o out.las");
    assert_close(&figures(&report, &["base_time"]), &[640.0], 1e-6);
    sandbox
        .run("run tie.time-depth in.las --checkshots slow.csv --start-time 5 -o out.las")
        .ends(2, &["just one"]);
}

#[test]
fn a_copy_44_ms_earlier_ties_exactly_and_gives_back_its_wavelet() {
    let sandbox = with_traces(|synthetic, ms| 500.0 * synthetic(ms + 44.0));
    let report = sandbox.report(&format!("{TIE} --wavelet ricker:25 -o tied.las"));
    assert_close(&figures(&report, &["shift", "correlation", "error"]), &[-44.0, 1.0, 0.0], 1e-3);
    assert_close(&figures(&report, &["phase", "scale"]), &[0.0, 500.0], 0.1);
    assert_close(&sandbox.column("tied.las", "TWT")[..2], &[16.0, 17.0], 1e-6);

    // The tie's times outrank the check-shots.
    let extract = TIE.replace("well in.las", "extract tied.las");
    // These reflections are far from white, so only least squares can find the wavelet's shape.
    assert_close(&figures(&sandbox.report(&extract)["wells"][0], &["phase"]), &[0.0], 2.0);
    sandbox.report(&format!("{extract} --method least-squares --damping 0.01 -o wavelet.csv"));
    let expected: Vec<f64> =
        sandbox.cells("wavelet.csv", "time").iter().map(|ms| 500.0 * ricker(*ms)).collect();
    assert_close(&sandbox.cells("wavelet.csv", "amplitude"), &expected, 10.0);
    let report = sandbox.report(&format!("{TIE} --wavelet wavelet.csv --phase 0 -o tied.las"));
    assert_close(&figures(&report, &["shift", "scale"]), &[-44.0, 1.0], 0.05);
    sandbox.run(&format!("run {TIE} --max-shift 40 -o tied.las")).ends(0, &["raise --max-shift"]);
    sandbox.run(&format!("run {TIE} --time 0..20 -o tied.las")).ends(1, &["check --time"]);
}

#[test]
fn phase_and_stretch_are_found() {
    // A derivative leads by 90° at every frequency.
    let sandbox = with_traces(|synthetic, ms| synthetic(ms + 0.5) - synthetic(ms - 0.5));
    let report = sandbox.report(&format!("{TIE} --wavelet ricker:25 --shift 0 -o tied.las"));
    assert_close(&figures(&report, &["phase"]), &[90.0], 3.0);

    let sandbox = with_traces(|synthetic, ms| synthetic(200.0 + (ms - 200.0) / 1.04));
    let report =
        sandbox.report(&format!("{TIE} --wavelet ricker:25 --phase 0 --stretch 10 -o tied.las"));
    let ([before, after], times) = (
        ["unstretched_correlation", "correlation"].map(|key| figures(&report, &[key])[0]),
        sandbox.column("tied.las", "TWT"),
    );
    assert!(before < 0.95 && after > 0.99, "{report}");
    assert_close(&[times[40], times[240]], &[96.0, 304.0], 0.6);
}

#[test]
fn wavelets_from_formulas_and_from_the_seismic_alone() {
    let sandbox = Sandbox::new();
    for (formula, times_ms, expected) in [
        ("ricker:25", [0.0, 4.0, 10.0, 16.0], [1.0, 0.727_177, -0.126_115, -0.444_935]),
        ("ricker:30", [0.0, 2.0, 4.0, 10.0], [1.0, 0.896_513, 0.620_929, -0.319_440]),
    ] {
        sandbox.write("flows/one.toml", format!("version = 1\n[[step]]\noperation = 'tie.wavelet'\ninputs = ['{formula}']\noutput = 'w.csv'\n"));
        sandbox.run("flow flows/one.toml").ok();
        let [times, amplitudes] =
            ["time", "amplitude"].map(|name| sandbox.cells("flows/w.csv", name));
        assert_close(
            &times_ms.map(|ms| amplitudes[times.iter().position(|own| *own == ms).unwrap()]),
            &expected,
            1e-6,
        );
    }
    sandbox.write_cube("spikes.sgy", [3, 3], |[up, _], ms| {
        -7.0 * ricker(ms - 180.0 - 10.0 * f64::from(up))
    });
    sandbox.run("run tie.statistical spikes.sgy --length 300 -o w.csv").ok();
    let expected: Vec<f64> = sandbox.cells("w.csv", "time").into_iter().map(ricker).collect();
    assert_close(&sandbox.cells("w.csv", "amplitude"), &expected, 0.04);
}

#[test]
fn a_deviated_demo_well_ties_where_it_is_and_its_tops_show_on_a_section() {
    let sandbox = Sandbox::with_demo();
    let report = sandbox.report("tie.well DEMO-6.las --seismic cube.sgy --checkshots checkshots.csv --deviation deviation.csv -o tied.las");
    assert!(
        report["wavelet"] == "ricker:30" && figures(&report, &["correlation"])[0] > 0.9,
        "{report}"
    );
    assert_close(&figures(&report, &["shift"]), &[0.0], 1.0);
    sandbox.run(&format!("plot cube.sgy tied.las --tops tops.csv --deviation deviation.csv --inline {} -o line.svg", report["inline"])).ok();
    assert!(
        ["DEMO-6", "Duna Sandstone"].iter().all(|label| sandbox.read("line.svg").contains(label))
    );
}

#[test]
fn keys_nudge_a_tie_in_place_of_its_step() {
    let sandbox = Sandbox::with_demo();
    let mut terminal = Terminal::open(&sandbox, &["."], (140, 40));
    terminal.see(&["gAPI"]).press(":tie.well").see(&["Tie a well"]).press("\r").see(&["max-shift"]);
    terminal.see(&["./checkshots.csv"]);
    terminal.press("\r").see(&["shift -1 ms, phase -3°"]);
    terminal.press(".").see(&["shift 0 ms, phase -3°"]).press(">").see(&["shift 0 ms, phase 7°"]);
    assert_eq!(sandbox.read("sondeo-work/flow.toml").matches("[[step]]").count(), 1);
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn three_real_wells_tie_with_a_constant_phase_and_no_stretch() {
    let sandbox = Sandbox::new();
    let (volve, poseidon) = (public("wells/volve/15_9-19_A"), public("seismic/poseidon"));
    let stack = public("seismic/volve/15_9-19_A_stack_trace.sgy");
    for (arguments, least) in [
        (
            format!(
                "{volve}_logs.csv --checkshots {volve}_checkshot.txt --deviation {volve}_deviation.txt --seismic {stack} --time 2480..2770"
            ),
            0.85,
        ),
        (
            format!(
                "{poseidon}/Torosa1Decim.LAS --checkshots {poseidon}/Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS --seismic {poseidon}/Torosa1_seismic_alongwell_0_0.sgy --time 2460..2980"
            ),
            0.84,
        ),
        (
            format!(
                "{poseidon}/Boreas1Decim.las --checkshots {poseidon}/Boreas1_vel.txt --seismic {poseidon}/Boreas1_seismic_alongwell_0_0.sgy --time 2710..3290"
            ),
            0.59,
        ),
    ] {
        let found = figures(
            &sandbox.report(&format!("tie.well {arguments} -o tied.las")),
            &["correlation", "shift"],
        );
        assert!(found[0] >= least && found[1].abs() < 15.0, "{arguments}: {found:?}");
    }
}

#[test]
fn a_wavelet_is_validated_on_other_wells_and_not_on_other_files() {
    let sandbox = with_traces(|synthetic, ms| 500.0 * synthetic(ms));
    let las = sandbox.read("in.las");
    sandbox.write("copy.las", &las);
    // This well has no reflections, so its synthetic is zero and its error is the whole trace.
    sandbox.write_las(
        "flat",
        "DEPT.m VP.m/s RHOB.g/cm3",
        &rows(281, |row| [60.0 + row, 2000.0, 2.3]),
    );
    sandbox
        .write("shots.csv", "Well,MD (m),TWT (ms)\nin,0,0\nin,300,300\nflat,0,0\nflat,300,300\n");
    let extract =
        |wells: &str| sandbox.report(&TIE.replace("well in.las", &format!("extract {wells}")));
    let twice = extract("in.las copy.las");
    assert!(twice["wells"][0]["left_out_correlation"].is_null(), "{twice}");
    assert!(twice["validation_rmse"].is_null(), "{twice}");

    let trace = &sandbox.traces("cube.sgy")[0][15..=85];
    let rms = (trace.iter().map(|value| value * value).sum::<f64>() / 71.0).sqrt();
    assert_close(
        &figures(&extract("in.las copy.las flat.las"), &["validation_rmse"]),
        &[rms],
        1e-6,
    );
}

#[test]
fn missing_samples_play_no_part_in_a_tie_and_stay_missing() {
    let is_missing = |ms: f64| (180.0..=200.0).contains(&ms);
    let sandbox =
        with_traces(|synthetic, ms| if is_missing(ms) { -999.25 } else { 500.0 * synthetic(ms) });
    let report = sandbox.report(&format!("{TIE} --wavelet ricker:25 -o tied.las"));
    assert_close(&figures(&report, &["shift", "correlation", "error"]), &[0.0, 1.0, 0.0], 1e-3);
    for (row, value) in sandbox.column("tied.las", "SEISMIC").iter().enumerate() {
        // The live samples on each side are at 176 and 204 ms.
        assert_eq!(value.is_nan(), (177..204).contains(&(60 + row)), "{row}");
    }
}

#[test]
fn a_synthetic_from_a_predicted_sonic_is_a_prediction_and_the_tied_times_are_not() {
    let sandbox = with_traces(|synthetic, ms| synthetic(ms));
    sandbox.write("in.las", sandbox.read("in.las").replace("VP.m/s", "VP_SYN.m/s"));
    sandbox.report(&format!("{TIE} --wavelet ricker:25 -o tied.las"));
    let curves = ["TWT", "SYNTHETIC", "SEISMIC", "INLINE"];
    assert_eq!(sandbox.marked_predicted("tied.las", &curves), ["SYNTHETIC"]);
}
