//! Attributes of single traces, run through the ABI: reference values for the methods of
//! Da Encarnação (2017) and Urbina (2001), and seeded properties.
#![expect(clippy::unwrap_used, reason = "test helpers")]

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_attributes::sondeo_entry;
use sondeo_sdk::testing::{Results, Trial};

/// `settings` reads like `spectral attribute=magnitude frequency=30`.
fn run(settings: &str, interval_ms: f64, traces: Vec<Vec<f32>>) -> Results {
    let (operation, settings) = settings.split_once(' ').unwrap();
    let pairs = settings.split_whitespace().filter_map(|setting| setting.split_once('='));
    let trial = pairs
        .fold(Trial::new(sondeo_entry, operation), |trial, (name, value)| trial.set(name, value));
    trial.line("volume", interval_ms, traces).run().unwrap()
}

/// The one result of one trace at 2 ms.
fn attribute(settings: &str, trace: &[f32]) -> Vec<f32> {
    run(settings, 2.0, vec![trace.to_vec()]).volumes.into_values().next().unwrap().remove(0)
}

/// Each row has its settings, and the value at a sample to within a unit of its last digit.
#[track_caller]
fn check(trace: &[f32], sample: usize, rows: &[(&str, &str)]) {
    for (settings, expected) in rows {
        let digits = expected.split_once('.').map_or(0, |(_, digits)| digits.len());
        let found = f64::from(attribute(settings, trace)[sample]);
        let allowed = if digits == 0 { 1e-3 } else { 10_f64.powi(-(digits as i32)) };
        assert!(
            (found - expected.parse::<f64>().unwrap()).abs() <= allowed,
            "{settings}: {found}, not {expected}"
        );
    }
}

fn sampled(count: i32, middle: i32, value: impl Fn(f64) -> f64) -> Vec<f32> {
    (0..count).map(|n| value(0.002 * f64::from(n - middle)) as f32).collect()
}

fn ricker(count: i32) -> Vec<f32> {
    sampled(count, 250, |t| {
        (1.0 - 2.0 * (PI * 30.0 * t).powi(2)) * (-(PI * 30.0 * t).powi(2)).exp()
    })
}

#[test]
fn crossing_chirps() {
    let chirp = |from: f64, to: f64, t: f64| (TAU * (from * t + (to - from) * t * t / 0.8)).cos();
    let sum = sampled(201, 0, |t| chirp(10.0, 60.0, t) + chirp(60.0, 10.0, t));
    assert_eq!(sum[100], -2.0);
    let rows = [
        ("instantaneous attribute=envelope edges=wrap", "2.000"),
        ("instantaneous attribute=frequency edges=wrap", "35.01"),
        ("spectral attribute=peak-frequency window=56", "35"),
        ("spectral attribute=peak-scale transform=cwt", "21"),
    ];
    check(&sum, 100, &rows);
}

#[test]
fn a_cosine() {
    let rows = [
        ("instantaneous attribute=envelope edges=wrap", "1.00000"),
        ("instantaneous attribute=frequency edges=wrap", "30"),
        // Against 188 rad/s of frequency.
        ("instantaneous attribute=phase-acceleration edges=wrap", "0.0"),
        ("instantaneous attribute=sweetness edges=wrap", "0.18257"),
        ("instantaneous attribute=perigram edges=wrap", "0.00000"),
        ("instantaneous attribute=response-frequency edges=wrap", "30"),
        ("energy samples=25", "0.50000"),
        ("energy attribute=rms samples=25", "0.70711"),
        ("spectral attribute=magnitude frequency=30", "0.98175"),
        ("spectral attribute=magnitude frequency=30 window=56", "1.00702"),
        ("spectral attribute=magnitude transform=s frequency=25", "0.22702"),
        ("spectral attribute=magnitude transform=s frequency=30", "0.50000"),
        ("spectral attribute=magnitude transform=s frequency=35", "0.33421"),
        ("spectral attribute=magnitude transform=cwt scale=25", "2.50000"),
        ("spectral attribute=magnitude transform=cwt scale=20", "0.91985"),
    ];
    let cosine = sampled(500, 0, |t| (TAU * 30.0 * t).cos());
    check(&cosine, 250, &rows);
    // 0.12π past a peak, and 30π from the start.
    let rows = [
        ("instantaneous attribute=quadrature edges=wrap", "0.36812"),
        ("instantaneous attribute=cosine-phase edges=wrap", "0.92978"),
        ("instantaneous attribute=unwrapped-phase edges=wrap", "94.625"),
        ("instantaneous attribute=derivative", "-67.76"),
    ];
    check(&cosine, 251, &rows);
}

#[test]
fn a_ricker_wavelet() {
    let rows = [
        ("instantaneous attribute=envelope", "1.00000"),
        ("instantaneous attribute=phase", "0.00000"),
        ("instantaneous attribute=frequency", "33.81"),
        ("energy samples=5", "0.675715"),
        ("energy window=20ms", "0.339252"),
        ("spectral attribute=peak-frequency window=14", "0"),
        ("spectral attribute=peak-frequency window=28", "20"),
        ("spectral attribute=peak-frequency window=42", "33"),
        ("spectral attribute=peak-frequency window=56", "32"),
        ("spectral attribute=peak-amplitude", "0.80182"),
        ("spectral attribute=magnitude frequency=21", "0.73071"),
        ("spectral attribute=magnitude frequency=35", "0.79806"),
        ("spectral attribute=magnitude frequency=42", "0.74437"),
        ("spectral attribute=mean-frequency", "31.215"),
        ("spectral attribute=rms-frequency", "35.359"),
        ("spectral attribute=peak-minus-mean", "1.785"),
        ("spectral attribute=peak-amplitude transform=cwt", "0.76633"),
        ("spectral attribute=peak-scale transform=cwt", "22"),
        ("spectral attribute=magnitude transform=cwt scale=7", "0.00516"),
    ];
    check(&ricker(501), 250, &rows);
    let rows = [
        ("spectral attribute=peak-amplitude transform=s", "0.17553"),
        ("spectral attribute=peak-frequency transform=s", "37"),
    ];
    check(&ricker(500), 250, &rows);
    for (sample, relief) in [(249, "-0.21755"), (250, "0.00000"), (251, "0.21755")] {
        check(&ricker(501), sample, &[("energy attribute=relief samples=5 edges=wrap", relief)]);
    }
    let negated: Vec<f32> = ricker(501).iter().map(|value| -value).collect();
    assert!(
        (attribute("instantaneous attribute=phase", &negated)[250].abs() - PI as f32).abs() < 1e-5
    );
    // The envelope has one peak, whose values hold on the side lobes too.
    check(
        &negated,
        243,
        &[
            ("instantaneous attribute=apparent-polarity", "-1"),
            ("instantaneous attribute=response-frequency", "33.81"),
        ],
    );
}

#[test]
fn a_cosine_under_a_bell() {
    let trace = (-512..512)
        .map(|ms| f64::from(ms) / 1000.0)
        .map(|t| ((-t * t / 0.005).exp() * (TAU * 30.0 * t).cos()) as f32);
    let results =
        run("instantaneous attribute=envelope,frequency,bandwidth,q", 1.0, vec![trace.collect()]);
    for (name, expected, allowed) in [
        ("envelope", 0.6065, 1e-4),
        ("frequency", 30.0, 0.01),
        ("bandwidth", 3.183, 1e-3),
        ("q", 1.5 * PI as f32, 1e-3),
    ] {
        let found = results.volumes[name][0][562];
        assert!((found - expected).abs() <= allowed, "{name}: {found}");
    }
}

#[test]
fn a_window_shorter_than_a_period_is_warned_of() {
    let warnings = |window| {
        run(&format!("spectral attribute=peak-frequency window={window}"), 2.0, vec![ricker(501)])
            .warnings
    };
    let is_too_short = |window| warnings(window).concat().contains("shorter than one period");
    assert!(is_too_short(14) && !is_too_short(42) && warnings(90).is_empty());
}

#[test]
fn the_spectrum_of_a_ricker_wavelet_peaks_at_its_frequency_with_no_phase() {
    let results = run("spectrum taper=0", 2.0, vec![ricker(501)]);
    let column = |name| results.tables[0].column(name).unwrap().numbers().unwrap();
    let at = |hz| column("frequency").iter().position(|&frequency| frequency == hz).unwrap();
    assert_eq!(results.figure("peak_frequency"), Some(30.0));
    assert!(
        (column("amplitude")[at(60.0)] / column("amplitude")[at(30.0)] - 4.0 * (-3.0_f64).exp())
            .abs()
            < 1e-5
    );
    assert!(column("phase")[at(20.0)].abs() < 1e-3);
}

#[test]
fn a_spectrum_is_that_of_the_live_samples_though_no_trace_is_whole() {
    let mut traces = vec![sampled(500, 0, |t| 3.0 * (TAU * 36.0 * t).cos()); 3];
    traces[0][..200].fill(f32::NAN);
    traces[1][400..].fill(f32::NAN);
    traces[2][250] = f32::NAN;
    let results = run("spectrum taper=0.2", 2.0, traces);
    assert_eq!(
        [results.figure("peak_frequency"), results.figure("traces")],
        [Some(36.0), Some(3.0)]
    );
    let amplitudes = results.tables[0].column("amplitude").unwrap().numbers().unwrap();
    assert!((amplitudes[36] - 3.0).abs() < 0.01 && amplitudes[0] < 0.02, "{amplitudes:?}");
}

#[test]
fn a_panel_holds_the_magnitudes_of_its_trace() {
    let results = run("panel trace=2", 2.0, vec![vec![0.0; 501], ricker(501), vec![0.0; 501]]);
    let column = |name| results.tables[0].column(name).unwrap().numbers().unwrap();
    let row = (0..results.tables[0].rows())
        .find(|&row| [column("z")[row], column("frequency")[row]] == [500.0, 35.0]);
    assert!((column("magnitude")[row.unwrap()] - 0.79806).abs() < 1e-5);
}

#[test]
fn balancing_evens_out_the_wavelets_spectrum() {
    let ratio = |flags| {
        let settings = format!("spectral attribute=magnitude transform=s frequency=30,60 {flags}");
        let volumes = run(&settings, 2.0, vec![ricker(501)]).volumes;
        let power = |name: &str| volumes[name][0].iter().map(|value| value * value).sum::<f32>();
        power("magnitude-60hz") / power("magnitude-30hz")
    };
    assert!(ratio("") < 0.3 && (ratio("balance=true prewhitening=0.0001") - 1.0).abs() < 0.01);
}

const EVERY_KIND: [&str; 6] = [
    "instantaneous attribute=envelope,phase,frequency,phase-acceleration,bandwidth,q,perigram,sweetness,response-frequency",
    "energy attribute=energy,rms,relief",
    "spectral attribute=peak-frequency,mean-frequency,magnitude frequency=30",
    "spectral attribute=peak-amplitude transform=cwt",
    "spectral attribute=peak-amplitude transform=s",
    "coherence window=20",
];

#[test]
fn dead_traces_and_gaps_stay_where_they_are() {
    let trace = sampled(300, 0, |t| (TAU * 30.0 * t).cos() * (2.0 + (TAU * 3.0 * t).sin()));
    let mut spoilt = vec![trace.clone(); 7];
    (spoilt[1], spoilt[3], spoilt[5][150]) = (vec![0.0; 300], vec![f32::NAN; 300], f32::INFINITY);
    for settings in EVERY_KIND {
        let [clean, spoilt] =
            [vec![trace.clone(); 7], spoilt.clone()].map(|traces| run(settings, 2.0, traces));
        assert_eq!(spoilt.figure("dead_traces"), Some(2.0));
        for (name, found) in &spoilt.volumes {
            let clean = &clean.volumes[name];
            let is_kept = |trace: usize, sample: usize, allowed: f32| {
                (found[trace][sample] - clean[trace][sample]).abs()
                    <= allowed * clean[trace][sample].abs().max(1.0)
            };
            assert!(
                [4, 6].iter().all(|&trace| (20..130).all(|sample| is_kept(trace, sample, 1e-6))),
                "{name}"
            );
            assert!(
                found[3].iter().all(|value| value.is_nan()) && found[5][150].is_nan(),
                "{name}"
            );
            assert!(
                (20..130).chain(170..280).all(|sample| is_kept(5, sample, 0.02)
                    || name == "phase-acceleration" && found[5][sample].is_finite()),
                "{name}"
            );
        }
    }
}

#[test]
fn coherence_is_the_share_of_energy_that_stacks() {
    let wave = |shift: i32, sign: f64| sampled(200, shift, |t| sign * (TAU * 40.0 * t).cos());
    let middle = |settings, traces| run(settings, 2.0, traces).volumes["coherence"][1][100];
    assert!(
        (middle("coherence window=32", vec![wave(0, 1.0), wave(0, 1.0), wave(0, -1.0)])
            - 1.0 / 9.0)
            .abs()
            < 1e-6
    );
    let dipping = || vec![wave(0, 1.0), wave(2, 1.0), wave(4, 1.0)];
    assert!(
        middle("coherence dip=0", dipping()) < 0.6 && middle("coherence dip=4", dipping()) > 0.9999
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn envelope_and_phase_give_the_trace_back_at_any_scale(trace in prop::collection::vec(-1.0..1.0_f32, 2..200), power in -30..30) {
        let scale = 10_f32.powi(power);
        let volumes = run("instantaneous attribute=envelope,phase", 4.0, vec![trace.iter().map(|value| value * scale).collect()]).volumes;
        for (n, value) in trace.iter().enumerate() {
            prop_assert!((volumes["envelope"][0][n] / scale * volumes["phase"][0][n].cos() - value).abs() < 1e-5);
        }
    }

    #[test]
    fn no_trace_gives_a_panic_or_a_wrong_length(trace in prop::collection::vec(prop::num::f32::ANY, 23..60)) {
        for settings in EVERY_KIND {
            let volumes = run(settings, 2.0, vec![trace.clone(); 2]).volumes;
            prop_assert!(volumes.values().flatten().all(|result| result.len() == trace.len()));
        }
    }
}
