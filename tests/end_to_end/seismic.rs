//! Attributes and horizons, from SEG-Y to SEG-Y and tables.

mod frames;
mod pictures;
mod silence;
mod surfaces;
mod viewer;

use std::f64::consts::PI;

use crate::sandbox::{Sandbox, assert_close, figures};

const SAMPLES: usize = 100;

impl Sandbox {
    /// Inlines from 10 that run east, and crosslines from 100, in bins of 25 m; samples at 4 ms.
    pub(crate) fn write_cube(
        &self,
        name: &str,
        [inlines, crosslines]: [i32; 2],
        value: impl Fn([i32; 2], f64) -> f64,
    ) {
        let put = |bytes: &mut [u8], byte: usize, value: &[u8]| {
            bytes[byte - 1..][..value.len()].copy_from_slice(value)
        };
        let mut file = [vec![b' '; 3200], vec![0; 400]].concat();
        [(3217, 4000), (3221, SAMPLES as u16), (3225, 5)]
            .iter()
            .for_each(|(byte, value)| put(&mut file, *byte, &value.to_be_bytes()));
        for (up, across) in
            (0..inlines).flat_map(|up| (0..crosslines).map(move |across| (up, across)))
        {
            let mut header = [0; 240];
            let fields = [
                (189, 10 + up),
                (193, 100 + across),
                (181, 400_000 + 25 * across),
                (185, 6_000_000 + 25 * up),
                (115, (SAMPLES as i32) << 16 | 4000),
            ];
            fields.iter().for_each(|(byte, value)| put(&mut header, *byte, &value.to_be_bytes()));
            file.extend(header);
            file.extend((0..SAMPLES).flat_map(|sample| {
                (value([up, across], 4.0 * sample as f64) as f32).to_be_bytes()
            }));
        }
        self.write(name, file);
    }

    /// `dip.sgy`, whose one reflection lies at [`dipping_ms`].
    pub(crate) fn with_dipping_bed() -> Self {
        let sandbox = Self::new();
        sandbox.write_cube("dip.sgy", [12, 20], |node, ms| ricker(ms - dipping_ms(node)));
        sandbox
    }

    /// The traces of a big-endian file of floats, read without the code under test.
    pub(crate) fn traces(&self, name: &str) -> Vec<Vec<f64>> {
        let bytes = std::fs::read(self.path(name)).unwrap();
        let samples = usize::from(u16::from_be_bytes([bytes[3220], bytes[3221]]));
        let floats = |trace: &[u8]| {
            trace[240..]
                .as_chunks()
                .0
                .iter()
                .map(|bytes| f32::from_be_bytes(*bytes).into())
                .collect()
        };
        bytes[3600..].chunks(240 + 4 * samples).map(floats).collect()
    }

    /// A column of a CSV file, by the first word of its heading; NaN where empty.
    #[track_caller]
    pub(crate) fn cells(&self, name: &str, column: &str) -> Vec<f64> {
        let text = self.read(name);
        let place = text
            .lines()
            .next()
            .unwrap()
            .split(',')
            .position(|heading| heading.trim_matches('"').split(' ').next() == Some(column))
            .expect(column);
        text.lines()
            .skip(1)
            .map(|row| row.split(',').nth(place).unwrap().parse().unwrap_or(f64::NAN))
            .collect()
    }
}

pub(crate) fn ricker(ms: f64) -> f64 {
    let square = (PI * 25.0 * ms / 1000.0).powi(2);
    (1.0 - 2.0 * square) * (-square).exp()
}

/// It deepens by 60 ms/km to the north and 80 to the east.
fn dipping_ms([up, across]: [i32; 2]) -> f64 {
    150.0 + 1.5 * f64::from(up) + 2.0 * f64::from(across)
}

#[test]
fn a_dipping_bed_is_tracked_flattened_and_measured() {
    let sandbox = Sandbox::with_dipping_bed();
    let report = sandbox.report("attributes.track dip.sgy --pick 10:100:153 -o bed.csv");
    assert_close(&figures(&report, &["coverage", "breaks"]), &[100.0, 0.0], 0.0);
    let truth: Vec<f64> = (0..240).map(|bin| dipping_ms([bin / 20, bin % 20])).collect();
    assert_close(&sandbox.cells("bed.csv", "z"), &truth, 0.1);

    let rows = (0..240).map(|bin| {
        format!(
            "{},{},{}\n",
            400_000 + 25 * (bin % 20),
            6_000_000 + 25 * (bin / 20),
            truth[bin] / 1000.0
        )
    });
    sandbox.write("true.csv", format!("X,Y,TWT (s)\n{}", rows.collect::<String>()));
    sandbox.run("run attributes.dip true.csv --seismic dip.sgy -o dip.csv").ok();
    // The Sobel kernel's weights add up to 4, two bins apart.
    assert_close(
        &["dip", "azimuth", "edge"].map(|name| sandbox.cells("dip.csv", name)[45]),
        &[100.0, 53.13, 8.0 * 2.5],
        0.01,
    );
    sandbox
        .run("run attributes.flatten dip.sgy --horizon true.csv --reference 200 -o flat.sgy")
        .ok();
    assert!(sandbox.traces("flat.sgy").iter().all(|trace| trace[50] > 0.92));
    sandbox.run("run attributes.slice dip.sgy --horizon true.csv --shift 10 -o slice.csv").ok();
    assert_close(&sandbox.cells("slice.csv", "amplitude")[..1], &[ricker(10.0)], 1e-6);
}

#[test]
fn statistics_are_of_the_samples_in_the_window() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("ramp.sgy", [2, 2], |_, ms| ms);
    sandbox.write("top.csv", "inline,crossline,twt\n10,100,99\n11,101,390\n");
    sandbox.write("base.csv", "inline,crossline,twt\n10,100,108\n11,101,420\n");
    for window in ["--base base.csv", "--below 11"] {
        sandbox
            .run(&format!(
                "run attributes.statistics ramp.sgy --horizon top.csv {window} -o out.csv"
            ))
            .ok();
        let found =
            ["min", "mean", "max", "samples"].map(|name| sandbox.cells("out.csv", name)).concat();
        assert_close(
            &found,
            &[100.0, 104.0, 108.0, 3.0].map(|value| [value, f64::NAN]).concat(),
            0.0,
        );
    }
}

#[test]
fn a_window_is_a_part_of_the_whole_and_threads_change_nothing() {
    let sandbox = Sandbox::new();
    // Large enough for two blocks, so that the halo matters.
    sandbox.write_cube("in.sgy", [110, 100], |[up, across], ms| {
        (0.2 * ms + f64::from(up % 2 + across % 3)).sin()
    });
    for operation in [
        "instantaneous --attribute envelope",
        "spectral --attribute mean-frequency",
        "energy",
        "coherence",
    ] {
        for (flags, out) in
            [("--threads 1", "one"), ("--threads 3", "three"), ("--time 100..200", "part")]
        {
            sandbox.run(&format!("run attributes.{operation} in.sgy {flags} -o {out}.sgy")).ok();
        }
        let [one, three, part] =
            ["one.sgy", "three.sgy", "part.sgy"].map(|name| sandbox.traces(name));
        assert_close(&one.concat(), &three.concat(), 0.0);
        one.iter().zip(&part).for_each(|(whole, part)| assert_close(&whole[25..=50], part, 1e-4));
        // The traces repeat every second inline, and so must the results.
        (100..10_700).for_each(|trace| assert_close(&one[trace], &one[trace + 200], 1e-6));
    }
    assert_eq!(sandbox.run("info part.sgy --json").ok().json()[0]["first_sample"], 100.0);
}

#[test]
fn several_attributes_take_a_folder_and_missing_can_be_a_number() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [2, 2], |[up, _], ms| f64::from(up) * ricker(ms - 200.0));
    sandbox
        .run(
            "run attributes.instantaneous in.sgy --attribute envelope,phase --missing -999 -o out/",
        )
        .ok();
    assert_eq!(sandbox.names_in("out"), ["in_envelope.sgy", "in_phase.sgy"]);
    assert_close(
        &sandbox.traces("out/in_phase.sgy").iter().map(|trace| trace[50]).collect::<Vec<_>>(),
        &[-999.0, -999.0, 0.0, 0.0],
        1e-5,
    );
    let ran =
        sandbox.run("run attributes.instantaneous in.sgy --attribute envelope,phase -o both.sgy");
    assert!(
        ran.status != Some(0)
            && ran.errors.contains("folder")
            && !sandbox.path("both.sgy").exists(),
        "{}",
        ran.errors
    );
}

#[test]
fn what_cannot_be_done_is_refused_with_a_remedy() {
    let sandbox = Sandbox::with_dipping_bed();
    sandbox.write("far.csv", "inline,crossline,twt\n900,100,100\n");
    for (arguments, message) in [
        ("spectral dip.sgy --attribute magnitude --frequency 200", "Nyquist"),
        ("spectral dip.sgy --attribute peak-frequency --window 4", "two intervals"),
        ("energy dip.sgy --time 900..950", "0 to 396 by 4"),
        ("energy dip.sgy --depth 100..200", "--time"),
        ("flatten dip.sgy --horizon far.csv", "far.csv"),
        ("energy far.csv", "no seismic"),
    ] {
        let ran = sandbox.run(&format!("run attributes.{arguments} -o out.sgy"));
        assert!(
            ran.status != Some(0) && ran.errors.contains(message),
            "{arguments}: {}",
            ran.errors
        );
    }
    assert_eq!(sandbox.names_in("."), ["dip.sgy", "far.csv", "plugins"]);
}

#[test]
fn a_cancelled_job_leaves_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [200, 200], |_, ms| ms);
    for signal in ["INT", "TERM"] {
        let arguments = "run attributes.spectral in.sgy --transform s --step 0.05 --attribute peak-frequency,peak-amplitude --threads 1 -o out/";
        let mut job = sandbox.command(arguments).spawn().unwrap();
        while sandbox.names_in("out").is_empty() {
            assert!(job.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill -s {signal} {}", job.id())])
                .status()
                .unwrap()
                .success()
        );
        assert!(!job.wait().unwrap().success());
        assert_eq!(sandbox.names_in("out"), [""; 0]);
    }
}

#[test]
fn the_demo_cube_has_a_channel_a_fault_and_a_gas_sand_to_find() {
    let sandbox = Sandbox::with_demo();
    let at = |values: &[f64], [inline, crossline]: [usize; 2]| {
        values[(inline - 100) * 101 + crossline - 200]
    };
    let report =
        sandbox.report("attributes.track cube.sgy --pick 150:250:1790,150:290:1902 -o faro.csv");
    assert!(
        report["coverage"].as_f64().unwrap() > 97.0 && report["breaks"].as_f64().unwrap() > 50.0,
        "{report}"
    );

    sandbox
        .run("run attributes.spectral cube.sgy --attribute magnitude --frequency 35 -o band.sgy")
        .ok();
    sandbox
        .run("run attributes.slice band.sgy --horizon horizons/marisma.csv --shift 8 -o band.csv")
        .ok();
    sandbox.run("run attributes.statistics cube.sgy --horizon horizons/duna.csv --above 8 --below 24 -o duna.csv").ok();
    let (band, duna) =
        (sandbox.cells("band.csv", "magnitude-35hz"), sandbox.cells("duna.csv", "min"));
    // At DEMO-7, which has the channel and gas; and at DEMO-5, which has neither.
    assert!(at(&band, [151, 236]) > 3.0 * at(&band, [109, 225]));
    assert!(at(&duna, [151, 236]) < 1.5 * at(&duna, [109, 225]).min(0.0));

    sandbox.run("run attributes.coherence cube.sgy --dip 4 -o coherence.sgy").ok();
    sandbox
        .run("run attributes.slice coherence.sgy --horizon horizons/faro.csv -o coherence.csv")
        .ok();
    let coherence = sandbox.cells("coherence.csv", "coherence");
    let least =
        (200..=300).min_by(|&a, &b| at(&coherence, [150, a]).total_cmp(&at(&coherence, [150, b])));
    assert!((262..=267).contains(&least.unwrap()), "{least:?}");
}

#[test]
fn a_difference_is_missing_where_either_volume_is() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("a.sgy", [3, 4], |[up, _], _| 5.0 + f64::from(up));
    sandbox.write_cube("b.sgy", [3, 4], |_, ms| if ms == 0.0 { f64::NAN } else { 4.0 });
    let report = sandbox.report("attributes.difference a.sgy --against b.sgy -o out.sgy");
    let rms = (14.0_f64 / 3.0).sqrt();
    let found = figures(&report, &["compared", "bias", "rms", "relative_rms"]);
    assert_close(&found, &[12.0 * 99.0, 2.0, rms, 25.0 * rms], 1e-6);
    assert_close(&sandbox.traces("out.sgy")[11][..2], &[f64::NAN, 3.0], 0.0);
}

#[test]
fn the_resolution_is_a_quarter_of_the_peak_wavelength() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [2, 2], |_, ms| (2e-3 * PI * 25.0 * ms).sin());
    let report = sandbox.report("attributes.spectrum in.sgy --velocity 3000");
    assert_close(&figures(&report, &["resolution"]), &[30.0], 0.5);
}

#[test]
fn peaks_at_no_frequency_are_warned_of() {
    let sandbox = Sandbox::new();
    sandbox.write_cube("in.sgy", [2, 2], |_, ms| (2e-3 * PI * 5.0 * ms).sin());
    sandbox
        .run("run attributes.spectral in.sgy --attribute peak-frequency")
        .ends(0, &["lie at 0 Hz"]);
}

#[test]
fn a_second_spectrum_is_drawn_at_the_peak_of_the_first() {
    let sandbox = Sandbox::new();
    for (name, size, hertz) in [("a.sgy", 8.0, 25.0), ("b.sgy", 2.0, 50.0)] {
        sandbox.write_cube(name, [2, 2], |_, ms| size * (2e-3 * PI * hertz * ms).sin());
    }
    let series = sandbox.plot_data("attributes.spectrum a.sgy --against b.sgy")[0]["series"].take();
    assert_eq!(series[1]["label"], "b.sgy × 4");
    let peaks =
        [(0, 25), (1, 50)].map(|(own, hertz)| series[own]["y"]["values"][hertz].as_f64().unwrap());
    assert_close(&peaks, &[8.0; 2], 0.01);
}

#[test]
fn the_null_marker_is_missing_to_every_attribute() {
    let sandbox = Sandbox::new();
    let wave = |ms: f64| (2e-3 * PI * 36.0 * ms).cos();
    sandbox.write_cube("in.sgy", [3, 3], |_, ms| if ms < 80.0 { -999.25 } else { wave(ms) });
    assert_close(
        &figures(&sandbox.report("attributes.spectrum in.sgy"), &["peak_frequency"]),
        &[36.0],
        0.0,
    );
    for (operation, expected) in [
        ("instantaneous in.sgy --attribute envelope", 1.0),
        ("energy in.sgy --attribute rms --window 108", 0.5_f64.sqrt()),
        ("coherence in.sgy", 1.0),
    ] {
        sandbox.report(&format!("attributes.{operation} -o out.sgy"));
        let trace = sandbox.traces("out.sgy").swap_remove(4);
        assert!((0..SAMPLES).all(|sample| trace[sample].is_nan() == (sample < 20)), "{operation}");
        assert_close(&trace[50..70], &[expected; 20], 0.03);
    }
}
