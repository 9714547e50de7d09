//! From stacks to impedances, against a layer whose answer is known.

mod field;
mod gathers;
mod rocks;

use crate::sandbox::{Sandbox, assert_close, figures, rows};
use crate::seismic::ricker;

const ANGLES: [f64; 3] = [7.5, 20.5, 35.5];
const BACKGROUND: [f64; 3] = [7200.0, 3600.0, 2.4];
const LAYER: [f64; 3] = [9750.0, 5500.0, 2.5];
const THREE: &str = "inversion.simultaneous 0.sgy 1.sgy 2.sgy --angles 7.5,20.5,35.5 --start start --wavelet ricker:25";
const REFERENCE: &str = "--trends 1.3,0.15 --damping 0.01,0.04,0.25";

impl Sandbox {
    /// Traces from 0 ms, each with its inline, crossline and offset, in bins of 25 m.
    fn write_traces(
        &self,
        name: &str,
        interval_ms: u16,
        traces: impl IntoIterator<Item = ([i32; 3], Vec<f64>)>,
    ) {
        let (mut file, mut count) = ([vec![b' '; 3200], vec![0; 400]].concat(), 0);
        for ([inline, crossline, offset], samples) in traces {
            let mut header = [0; 240];
            count = samples.len() as u16;
            for (byte, value) in [
                (189, inline),
                (193, crossline),
                (37, offset),
                (181, 400_000 + 25 * crossline),
                (185, 6_000_000 + 25 * inline),
            ] {
                header[byte - 1..][..4].copy_from_slice(&value.to_be_bytes());
            }
            file.extend(
                header
                    .into_iter()
                    .chain(samples.iter().flat_map(|&value| (value as f32).to_be_bytes())),
            );
        }
        for (byte, value) in [(3217, 1000 * interval_ms), (3221, count), (3225, 5)] {
            file[byte - 1..][..2].copy_from_slice(&value.to_be_bytes());
        }
        self.write(name, file);
    }

    /// One inline, at 2 ms.
    fn write_line(&self, name: &str, traces: impl IntoIterator<Item = Vec<f64>>) {
        self.write_traces(
            name,
            2,
            (1..).zip(traces).map(|(crossline, trace)| ([1, crossline, 0], trace)),
        );
    }

    fn write_start(&self, traces: usize) {
        for (name, value) in ["zp", "zs", "rho"].into_iter().zip(BACKGROUND) {
            self.write_line(&format!("start/{name}.sgy"), vec![vec![value; 101]; traces]);
        }
    }

    /// The layer at each of the angles, in so many bins.
    fn with_layer(traces: usize) -> Self {
        let sandbox = Self::new();
        sandbox.write_start(traces);
        (0..3).for_each(|own| {
            sandbox.write_line(&format!("{own}.sgy"), vec![layer_trace(ANGLES[own]); traces])
        });
        sandbox
    }
}

/// By Fatti's form with a Vs/Vp of a half. Samples 45 to 54 are the layer.
fn layer_trace(angle_deg: f64) -> Vec<f64> {
    let (sin2, tan2) = (angle_deg.to_radians().sin().powi(2), angle_deg.to_radians().tan().powi(2));
    let weights = [(1.0 + tan2) / 2.0, -sin2, (sin2 - tan2) / 2.0];
    let top: f64 = (0..3).map(|own| weights[own] * (LAYER[own] / BACKGROUND[own]).ln()).sum();
    (0..101)
        .map(|sample| 2.0 * f64::from(sample))
        .map(|ms| top * (ricker(ms - 88.0) - ricker(ms - 108.0)))
        .collect()
}

fn rms_of_ln_ratio(found: &[f64], truth: &[f64]) -> f64 {
    assert_eq!(found.len(), truth.len());
    100.0
        * (found.iter().zip(truth).map(|(a, b)| (a / b).ln().powi(2)).sum::<f64>()
            / truth.len() as f64)
            .sqrt()
}

#[test]
fn the_reference_layer_from_stacks_and_from_gathers_on_any_number_of_threads() {
    let sandbox = Sandbox::with_layer(700);
    let report = sandbox.report(&format!("{THREE} {REFERENCE} --residuals --percentiles -o out"));
    assert_close(
        &figures(&report, &["data_correlation", "data_error", "gamma"]),
        &[0.999_719, 0.024_616, 0.5],
        1e-5,
    );
    let [zp, zs, rho] =
        ["zp", "zs", "rho"].map(|name| sandbox.traces(&format!("out/{name}.sgy")).swap_remove(699));
    assert_close(&[zp[50], zs[50], zp[30], zs[30]], &[9166.07, 4989.90, 6931.42, 3431.88], 0.1);
    assert_close(&[rho[50], rho[30]], &[2.490_42, 2.386_41], 2e-5);
    let deviation =
        (sandbox.traces("out/zp-p90.sgy")[0][50] / sandbox.traces("out/zp-p10.sgy")[0][50]).ln()
            / 2.0
            / 1.2816;
    assert_close(&[deviation], &[0.879_71 * figures(&report, &["scatter"])[0] / 100.0], 1e-4);
    let squares = |name: &dyn Fn(usize) -> String| {
        (0..3)
            .flat_map(|own| sandbox.traces(&name(own)).swap_remove(0))
            .map(|value| value * value)
            .sum::<f64>()
    };
    assert_close(
        &[(squares(&|own| format!("out/residual-{}.sgy", own + 1))
            / squares(&|own| format!("{own}.sgy")))
        .sqrt()],
        &[0.024_616],
        1e-5,
    );
    sandbox.report(&format!("{THREE} {REFERENCE} --threads 1 -o alone"));
    assert_eq!(sandbox.traces("alone/zs.sgy"), sandbox.traces("out/zs.sgy"));

    // Sorted by angle, and against the start model's order.
    sandbox.write_traces(
        "gathers.sgy",
        2,
        (0..3).flat_map(|own| {
            (1..=700)
                .rev()
                .map(move |crossline| ([1, crossline, own as i32], layer_trace(ANGLES[own])))
        }),
    );
    sandbox.report(&format!(
        "{} {REFERENCE} --residuals -o gathered",
        THREE.replace("0.sgy 1.sgy 2.sgy", "gathers.sgy")
    ));
    assert_eq!(sandbox.traces("gathered/zs.sgy"), sandbox.traces("out/zs.sgy"));
    assert_eq!(sandbox.traces("gathered/residual.sgy")[5], sandbox.traces("out/residual-3.sgy")[1]);

    sandbox.write_line("stack.sgy", vec![layer_trace(0.0); 700]);
    let post_stack =
        "inversion.post-stack stack.sgy --start start/zp.sgy --wavelet ricker:25 --damping 0.01";
    sandbox.report(&format!("{post_stack} -o zp.sgy"));
    let zp = sandbox.traces("zp.sgy").swap_remove(0);
    assert_close(&[zp[50], zp[30]], &[9141.12, 6931.60], 0.1);
    // A window that cuts the layer is padded, so it changes next to nothing.
    sandbox.report(&format!("{post_stack} --time 60..100 -o part.sgy"));
    assert_close(&sandbox.traces("part.sgy")[0], &zp[30..=50], 10.0);
}

#[test]
fn what_is_dead_muted_or_missing_stays_local() {
    let sandbox = Sandbox::with_layer(40);
    sandbox.report(&format!("{THREE} {REFERENCE} -o whole"));
    for (own, angle_deg) in ANGLES.into_iter().enumerate() {
        let mut traces = vec![layer_trace(angle_deg); 40];
        traces[3].fill(0.0);
        traces[5][..if own == 1 { 52 } else { 0 }].fill(0.0);
        (traces[7][46], traces[7][80]) = (f64::NAN, -999.25);
        traces[11][20] = 1e20;
        sandbox.write_line(&format!("{own}.sgy"), traces);
    }
    sandbox.write_line(
        "start/zs.sgy",
        (0..40).map(|trace| {
            (0..101)
                .map(|sample| if (trace, sample) == (9, 60) { -999.25 } else { 3600.0 })
                .collect()
        }),
    );
    let ran = sandbox
        .run(&format!("run {THREE} {REFERENCE} --json -o out"))
        .ends(0, &["in 1 of 40 bins, some samples"]);
    assert_eq!(ran.json()[0]["report"]["dead_bins"], 1);
    let (found, whole) =
        (sandbox.traces("out/zs.sgy"), sandbox.traces("whole/zs.sgy").swap_remove(0));
    assert!(
        found[3].iter().all(|value| value.is_nan())
            && found[9][60].is_nan()
            && found[11][20].is_nan()
    );
    [4, 6, 39].iter().for_each(|&trace| assert_close(&found[trace], &whole, 0.01));
    assert_close(&found[9][..60], &whole[..60], 0.01);
    // Taken for zeros, the mute would halve the contrast.
    [5, 7].iter().for_each(|&trace| assert_close(&found[trace], &whole, 60.0));
}

#[test]
fn a_wrong_scale_and_volumes_that_do_not_align_are_refused_with_no_output() {
    let sandbox = Sandbox::with_layer(4);
    let refused = |flags: &str, status, message| {
        sandbox.run(&format!("run {flags} -o out")).ends(status, &[message])
    };
    refused(&format!("{THREE} --scale 0.001"), 1, "scale cannot fit the data");
    refused(&format!("{THREE} --scale 1000"), 1, "scale cannot fit the data");
    refused(&THREE.replace(",35.5", ""), 2, "3 stacks, and 2 angles");
    refused(&THREE.replace("start start", "start start/zp.sgy"), 1, "no zs.sgy");
    refused(&format!("{THREE} --damping 1e-30"), 1, "too weak");
    for (own, name) in ["near", "mid", "far"].into_iter().enumerate() {
        sandbox.write_line(&format!("folder/{name}.sgy"), vec![layer_trace(ANGLES[own]); 4]);
    }
    refused(&THREE.replace("0.sgy 1.sgy 2.sgy", "folder"), 2, "far.sgy at 7.5°");
    sandbox.write_line("other/zp.sgy", vec![vec![7000.0; 101]; 4]);
    refused(&format!("{THREE} --start other"), 2, "2 of the volumes are zp");
    refused("inversion.post-stack 0.sgy --wavelet ricker:25", 2, "needs --start");
    for (interval_ms, samples, bins, message) in [
        (4, 101, 1..5, "0 to 400 by 4 ms"),
        (2, 90, 1..5, "--time"),
        (2, 101, 2..6, "crossline 2 to 5"),
        (2, 101, 1..6, "crossline 1 to 5"),
    ] {
        sandbox.write_traces(
            "2.sgy",
            interval_ms,
            bins.map(|crossline| ([1, crossline, 0], layer_trace(35.5)[..samples].to_vec())),
        );
        refused(THREE, 1, message).ends(1, &["2.sgy does not align with 0.sgy"]);
    }
    assert!(sandbox.names_in("out").is_empty());
}

/// The logarithm of Zp over 7200, in beds of 3 ms.
fn earth(ms: f64) -> f64 {
    0.1 * (ms / 3.0).floor().powi(2).sin() + 0.1 * (ms / 90.0).sin()
}

/// `in.las`, tied to the second trace of `stack.sgy`, whose amplitudes are 500 times its reflections. Each trace lies so much later than the last.
fn with_earth(traces: i32, dip_ms: f64, noise: impl Fn(i32, i32) -> f64) -> Sandbox {
    let sandbox = Sandbox::new();
    let log = rows(2400, |row| {
        [row / 4.0, 2000.0 * 1.5 * earth(row / 4.0 + 0.125).exp(), 2.4, row / 4.0 + 0.125, 1.0, 2.0]
    });
    sandbox.write_las("in", "DEPT.m VP.m/s RHOB.g/cm3 TWT.ms INLINE. XLINE.", &log);
    let sample = |ms: f64| {
        (1..200)
            .map(|bed| 3.0 * f64::from(bed))
            .map(|top| 250.0 * (earth(top + 1.5) - earth(top - 1.5)) * ricker(ms - top))
            .sum::<f64>()
    };
    sandbox.write_line(
        "stack.sgy",
        (0..traces).map(|trace| {
            (0..300)
                .map(|own| {
                    sample(2.0 * f64::from(own) - dip_ms * f64::from(trace - 1)) + noise(trace, own)
                })
                .collect()
        }),
    );
    sandbox
        .run("run inversion.start-model in.las --seismic stack.sgy -o start")
        .ends(0, &["no Zs"]);
    sandbox
}

#[test]
fn a_well_gives_the_scale_and_every_method_comes_closer_to_it_than_the_start() {
    let sandbox = with_earth(3, 0.0, |_, _| 0.0);
    let run =
        "inversion.post-stack stack.sgy --start start --wavelet ricker:25 --wells in.las -o zp.sgy";
    for (method, share) in
        [("model-based", 0.5), ("sparse-spike", 0.5), ("band-limited", 0.6), ("coloured", 0.5)]
    {
        let report = sandbox.report(&format!("{run} --method {method}"));
        let [scale, tie, error, start] =
            figures(&report, &["scale", "tie_correlation", "error", "start_error"])[..]
        else {
            unreachable!()
        };
        assert!(
            (scale - 500.0).abs() < 15.0 && tie > 0.99 && error < share * start,
            "{method}: {report}"
        );
    }
    sandbox.report("inversion.post-stack stack.sgy --method coloured --scale -1 -o relative.sgy");
    let products = sandbox.traces("relative.sgy")[1]
        .iter()
        .zip(&sandbox.traces("zp.sgy")[1])
        .map(|(relative, zp)| relative * (zp / 7200.0).ln())
        .sum::<f64>();
    assert!(products < 0.0);
    sandbox.write("twin.las", sandbox.read("in.las").replace("WELL. in", "WELL. twin"));
    for (factor, status, message) in
        [(1.3, 0, "left-out figures are not its own"), (3.28, 1, "off by a factor of 3.3")]
    {
        sandbox.write_line(
            "off/zp.sgy",
            sandbox
                .traces("start/zp.sgy")
                .iter()
                .map(|trace| trace.iter().map(|zp| factor * zp).collect()),
        );
        sandbox
            .run(&format!("run {} --wells twin.las", run.replace("start start", "start off")))
            .ends(status, &[message]);
    }
    sandbox.report("tie.wavelet ricker:25 --phase 180 -o reversed.csv");
    sandbox
        .run(&format!("run {}", run.replace("ricker:25", "reversed.csv")))
        .ends(1, &["polarity is reversed"]);
}

#[test]
fn smoothing_along_a_dip_takes_out_noise_and_keeps_the_beds() {
    let run = |sandbox: &Sandbox, flags: &str| {
        sandbox.report(&format!("inversion.post-stack stack.sgy --start start --wavelet ricker:25 --scale 500 --damping 0.05 {flags} -o zp.sgy"));
        sandbox.traces("zp.sgy")[3..9].concat()
    };
    let clean = with_earth(12, 5.0, |_, _| 0.0);
    let (truth, noisy) = (
        run(&clean, ""),
        with_earth(12, 5.0, |trace, sample| 10.0 * f64::from(300 * trace + sample).powi(2).sin()),
    );
    let [kept, plain, smooth] = [(&clean, "--smooth 2"), (&noisy, ""), (&noisy, "--smooth 2")]
        .map(|(sandbox, flags)| rms_of_ln_ratio(&run(sandbox, flags), &truth));
    assert!(kept < 0.25 * plain && smooth < 0.7 * plain, "{kept} {plain} {smooth}");
}

#[test]
fn an_empty_stack_is_named_and_earns_no_correlation() {
    let sandbox = Sandbox::with_layer(4);
    let run = || sandbox.run(&format!("run {THREE} {REFERENCE} --json"));
    let correlations = |report: &serde_json::Value| {
        [report, &report["stacks"][0], &report["stacks"][1], &report["stacks"][2]]
            .map(|part| figures(part, &["data_correlation"])[0])
    };
    assert_close(&correlations(&run().ok().json()[0]["report"]), &[1.0; 4], 0.01);
    for nothing in [0.0, f64::NAN] {
        sandbox.write_line("0.sgy", vec![vec![nothing; 101]; 4]);
        let ran = run().ends(0, &["the stack 0.sgy is empty"]);
        assert_close(
            &correlations(&ran.json()[0]["report"]),
            &[f64::NAN, f64::NAN, 1.0, 1.0],
            0.01,
        );
    }
    let faint: Vec<f64> = layer_trace(ANGLES[0]).iter().map(|value| value / 1000.0).collect();
    sandbox.write_line("0.sgy", vec![faint; 4]);
    run().ends(0, &["does not explain the stack 0.sgy"]);
}
