//! Attributes where there is no signal.

use super::ricker;
use crate::sandbox::{Sandbox, assert_close, figures};

#[test]
fn a_trace_that_is_flagged_dead_is_counted_and_makes_no_fault() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [3, 3], |bin, ms| {
        if bin == [1, 1] { 1e6 * (ms * ms).sin() } else { (ms / 7.0).sin() }
    });
    sandbox.patch("in.sgy", 3600 + 4 * 640 + 29, &[0, 2]);
    let report = sandbox.report("attributes.coherence in.sgy -o out.sgy");
    assert_close(&figures(&report, &["dead_traces"]), &[1.0], 0.0);
    let middles: Vec<f64> = sandbox.traces("out.sgy").iter().map(|trace| trace[50]).collect();
    assert_close(&middles, &[1.0, 1.0, 1.0, 1.0, f64::NAN, 1.0, 1.0, 1.0, 1.0], 1e-5);
    let ran = sandbox.run("info out.sgy --json").ok();
    assert_eq!((ran.json()[0]["dead_traces"].as_u64(), ran.errors.as_str()), (Some(1), ""));
}

#[test]
fn rounding_noise_and_mutes_have_no_spectral_frequency_or_coherence() {
    let sandbox = Sandbox::new();
    for noise in [0.0, 1e-16] {
        sandbox.write_cube("in.sgy", [1, 2], |_, ms| ricker(ms - 300.0) + noise * (ms * ms).sin());
        sandbox
            .report("attributes.spectral in.sgy --attribute peak-frequency,mean-frequency -o out/");
        sandbox.report("attributes.coherence in.sgy -o out/coherence.sgy");
        let names: Vec<String> =
            sandbox.names_in("out").into_iter().filter(|name| name.ends_with(".sgy")).collect();
        assert_eq!(names.len(), 3);
        for name in names {
            let trace = sandbox.traces(&format!("out/{name}")).swap_remove(0);
            assert!(trace[..50].iter().all(|value| value.is_nan()), "{name}: {trace:?}");
            assert!(trace[70..80].iter().all(|value| value.is_finite()), "{name}: {trace:?}");
        }
    }
}
