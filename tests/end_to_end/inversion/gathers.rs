//! Gathers conditioned, turned to angles and stacked.

use crate::sandbox::{Sandbox, assert_close, figures};
use crate::seismic::ricker;

const OFFSETS: [i32; 8] = [100, 200, 300, 400, 500, 600, 700, 800];

/// Three by three bins of 4 ms samples, sorted by offset.
fn with_gathers(value: impl Fn([i32; 3], f64) -> f64) -> Sandbox {
    let (sandbox, places) = (
        Sandbox::new(),
        OFFSETS
            .into_iter()
            .flat_map(|offset| (0..9).map(move |bin| [1 + bin / 3, 1 + bin % 3, offset])),
    );
    sandbox.write_traces(
        "in.sgy",
        4,
        places.map(|place| {
            (place, (0..200).map(|sample| value(place, 4.0 * f64::from(sample))).collect())
        }),
    );
    sandbox
}

#[test]
fn each_step_of_conditioning_does_its_own_work() {
    let wave = |hertz: f64, ms: f64| (2e-3 * std::f64::consts::PI * hertz * ms + 0.3).sin();
    let sandbox = with_gathers(|[inline, crossline, offset], ms| {
        f64::from(inline * crossline * crossline + offset) * (wave(30.0, ms) + wave(100.0, ms))
            / 100.0
    });
    sandbox.report(
        "inversion.condition in.sgy --reach 1 --band 5,10,60,80 --mute 400:0,800:400 -o out.sgy",
    );
    let (found, expected) = (sandbox.traces("out.sgy"), |size: f64| {
        (80..120)
            .map(|sample| size * wave(30.0, 4.0 * f64::from(sample)) / 100.0)
            .collect::<Vec<_>>()
    });
    assert_close(&found[4 * 8 + 1][80..120], &expected(200.0 + 2.0 * 14.0 / 3.0), 0.002);
    assert_close(&found[0][80..120], &expected(100.0 + 1.5 * 2.5), 0.002);
    assert_eq!(
        found[..8]
            .iter()
            .map(|trace| trace.iter().filter(|value| value.is_nan()).count())
            .collect::<Vec<_>>(),
        [0, 0, 0, 0, 25, 50, 75, 100]
    );

    let size = |offset: i32| 1.0 + f64::from(offset) / 400.0;
    let sandbox = with_gathers(|[.., offset], ms| {
        size(offset) * ricker(ms - 400.0 - if offset == 100 { 5.0 } else { 0.0 })
    });
    sandbox.report("inversion.condition in.sgy --trim 8 -o out.sgy");
    for (trace, offset) in sandbox.traces("out.sgy").iter().zip(OFFSETS) {
        assert_close(
            &trace[90..110],
            &(90..110)
                .map(|sample| size(offset) * ricker(4.0 * f64::from(sample) - 400.0))
                .collect::<Vec<_>>(),
            0.07 * size(offset),
        );
    }
    sandbox
        .run("run inversion.condition in.sgy --mute 800:0,400:5 -o out.sgy")
        .ends(2, &["rising offsets"]);
}

#[test]
fn straight_rays_give_back_an_intercept_and_gradient() {
    // At 2000 m/s a ms is a metre of depth.
    let angle = |offset: i32, ms: f64| (f64::from(offset) / 2.0).atan2(ms);
    let sandbox = with_gathers(|[.., offset], ms| 0.1 - 0.3 * angle(offset, ms).sin().powi(2));
    sandbox.write("v.csv", "TWT (s),Vrms (km/s)\n0,2\n1,2\n");
    sandbox
        .report("inversion.angles in.sgy --velocities v.csv --angles 0..40 --step 1 -o angles.sgy");
    let found = sandbox.traces("angles.sgy");
    let live: Vec<usize> = (0..41).filter(|&class| !found[41 + class][150].is_nan()).collect();
    assert_eq!(
        (found.len(), live),
        (9 * 41, OFFSETS.map(|offset| angle(offset, 600.0).to_degrees().round() as usize).to_vec())
    );
    sandbox.write_traces(
        "v.sgy",
        8,
        [[1, 1, 0], [1, 3, 0], [3, 1, 0], [3, 3, 0]].map(|place| (place, vec![2000.0; 30])),
    );
    sandbox.report("inversion.angles in.sgy --velocity-volume v.sgy --velocity-kind interval --angles 0..40 --step 1 -o again.sgy");
    assert_close(&sandbox.traces("again.sgy").concat(), &found.concat(), 0.0);

    // The same velocity in ft/s, in a file whose binary header says feet.
    let corners = [[1, 1, 0], [1, 3, 0], [3, 1, 0], [3, 3, 0]];
    sandbox.write_traces("v.sgy", 8, corners.map(|place| (place, vec![2000.0 / 0.3048; 30])));
    let mut in_feet = std::fs::read(sandbox.path("v.sgy")).unwrap();
    in_feet[3255] = 2;
    sandbox.write("v.sgy", in_feet);
    let angles =
        "run inversion.angles in.sgy --velocity-volume v.sgy --angles 0..40 --step 1 -o ft.sgy";
    sandbox.run(angles).ends(0, &["gives its lengths in feet", "--velocity-unit ft/s"]);
    assert!(
        !sandbox.run(&format!("{angles} --velocity-unit ft/s")).ok().errors.contains("in feet")
    );
    assert_close(&sandbox.traces("ft.sgy").concat(), &found.concat(), 1e-6);

    sandbox.report("inversion.gradient angles.sgy --chi 30 -o avo");
    assert_close(
        &["intercept", "gradient", "projection"]
            .map(|name| sandbox.traces(&format!("avo/{name}.sgy"))[8][150]),
        &[0.1, -0.3, 0.1 * 0.75_f64.sqrt() - 0.15],
        0.005,
    );
    let report = sandbox
        .report("inversion.stack angles.sgy --angles 0..10,11..20 --time 600..600 -o stacks");
    assert_close(
        &[0, 1].map(|own| figures(&report["stacks"][own], &["mean_angle"])[0]),
        &[7.0, 16.0],
        0.0,
    );
    assert_close(
        &sandbox.traces("stacks/angles-11-20.sgy")[8],
        &[0.1 - 0.15 * (1.0 / 17.0 + 0.1)],
        1e-6,
    );
    let info = &sandbox.run("info stacks/angles-0-10.sgy angles.sgy --json").ok().json();
    assert_close(
        &[0, 1].map(|own| figures(&info[own], &["traces", "inlines", "offsets"])).concat(),
        &[9.0, 3.0, 1.0, 369.0, 3.0, 41.0],
        0.0,
    );

    sandbox
        .run("run inversion.gradient stacks --angles 16,7 -o avo")
        .ends(2, &["angles-0-10.sgy at 16°"]);
    sandbox
        .run("run inversion.gradient in.sgy -o avo")
        .ends(1, &["convert offsets with inversion.angles"]);
    sandbox
        .run("run inversion.angles angles.sgy --velocities v.csv -o twice.sgy")
        .ends(1, &["angle gathers already"]);
    sandbox.write("v.csv", "TWT (ms),Vrms (m/s)\n400,3000\n500,2000\n");
    sandbox
        .run("run inversion.angles in.sgy --velocities v.csv -o twice.sgy")
        .ends(1, &["fall faster"]);
}

#[test]
fn an_event_gives_its_intercept_gradient_and_class() {
    for (intercept, gradient, class) in
        [(0.1, -0.3, "I"), (0.01, -0.3, "II"), (-0.1, -0.3, "III"), (-0.1, 0.2, "IV")]
    {
        let (sandbox, angles) = (Sandbox::new(), [0, 10, 20, 30]);
        let trace = |angle: i32| {
            let size = intercept + gradient * f64::from(angle).to_radians().sin().powi(2);
            let at = |sample: i32| 500.0 * size * ricker(4.0 * f64::from(sample) - 200.0);
            ([1, 1, angle], (0..100).map(at).collect())
        };
        sandbox.write_traces("in.sgy", 4, angles.map(trace));
        let report = sandbox.report("inversion.avo in.sgy --time 180..220 --scale 500");
        let found = figures(&report, &["time", "intercept", "gradient"]);
        assert_close(&found, &[200.0, intercept, gradient], 1e-6);
        assert_eq!(report["class"], class);
    }
}

#[test]
fn offsets_in_feet_give_the_angles_of_feet() {
    let sandbox = with_gathers(|_, _| 1.0);
    sandbox.state_unit("in.sgy", "ft");
    sandbox.write("v.csv", "TWT (s),Vrms (km/s)\n0,2\n1,2\n");
    let steepest = |flags: &str| {
        sandbox.report(&format!(
            "inversion.angles in.sgy --velocities v.csv --angles 0..40 --step 1 {flags} -o out.sgy"
        ));
        sandbox.traces("out.sgy")[..41].iter().rposition(|trace| !trace[150].is_nan()).unwrap()
    };
    // At a depth of 600 m, atan(400 ft / 600 m) is 11.49°, and atan(400 m / 600 m) is 33.7°.
    assert_eq!(
        ["", "--offset-unit ft", "--offset-unit m", "--map-unit m"].map(steepest),
        [11, 11, 34, 34]
    );
}
