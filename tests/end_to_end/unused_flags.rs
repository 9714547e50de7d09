//! A flag that a command accepts either has its say, or gets a warning.

use crate::sandbox::{Sandbox, assert_close, rows};

/// The flags that a command says had no effect.
#[track_caller]
fn unused(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let errors = sandbox.run(arguments).ok().errors;
    let told = errors.lines().filter_map(|line| line.split_once(" has no effect: "));
    told.map(|(flag, _)| flag[flag.find("--").unwrap()..].to_owned()).collect()
}

/// A well of 3,048 m/s from 1,000 m, whose `PICK` is 100 ms later than its `TWT`.
fn field() -> Sandbox {
    let logs = |row: f64| {
        [
            1000.0 + row,
            50.0 + row,
            100.0,
            900.0 + row / 1.524,
            1000.0 + row / 1.524,
            0.5 + row / 3048.0,
        ]
    };
    let sandbox =
        Sandbox::with_well("DEPT.m GR.gAPI DT.us/ft TWT.ms PICK.ms OWT.s", &rows(50, logs));
    sandbox.write("tops.csv", "name,md (m)\nAlba,1000\nBruma,1020\n");
    sandbox.write("survey.csv", "md (m),inc,azi\n0,0,0\n2000,10,0\n");
    sandbox.write("shots.csv", "md (m),twt (ms)\n1000,800\n1049,832\n");
    sandbox.write_cube("cube.sgy", [3, 3], |_, ms| ms.sin());
    sandbox
}

#[test]
fn each_of_the_hosts_flags_that_nothing_used_is_named() {
    let sandbox = field();
    let smooth = "run logs.smooth in.las --curves GR --window 3m";
    for (command, flags) in [
        (smooth, &["--frame", "--deviation", "--datum", "--as", "--unit RHOB=kg/m3"][..]),
        (smooth, &["--curve density=GR", "--columns A,B", "--decimal", "--well other"]),
        ("run logs.calculate in.las --formula A=GR", &["--curve gamma-ray=DT"]),
        ("run attributes.spectrum cube.sgy", &[]),
        ("run attributes.instantaneous cube.sgy --attribute envelope", &["--missing"]),
        ("info in.las", &["--inline-byte", "--frame", "--decimal"]),
        ("info cube.sgy", &["--unit DT=us/m", "--table", "--null"]),
        ("convert in.las out.csv", &["--tops", "--curve gamma-ray=DT", "--x-byte"]),
        ("convert cube.sgy out.sgy", &["--deviation"]),
        ("plot in.las", &["--curve gamma-ray=DT", "--domain"]),
    ] {
        let typed = |flag: &&str| {
            let value = match *flag {
                "--decimal" => "comma",
                "--deviation" => "survey.csv",
                "--tops" => "tops.csv",
                "--as" => "logs",
                "--domain" => "time",
                "--well other" => "--well in",
                pair if pair.contains(' ') => "",
                _ => "9",
            };
            format!(" {flag} {value}")
        };
        let mut found =
            unused(&sandbox, &(command.to_owned() + &flags.iter().map(typed).collect::<String>()));
        let mut expected = flags.to_vec();
        found.sort();
        expected.sort_unstable();
        assert_eq!(found, expected, "{command}");
    }
}

#[test]
fn so_is_a_parameter_or_a_flag_for_pictures() {
    let sandbox = field();
    sandbox.write_las(
        "full",
        "DEPT.m GR.gAPI RHOB.g/cm3 RDEP.ohm.m",
        "1000 30 2.2 9;1001 90 2.4 2",
    );
    for (command, flag) in [
        ("run petrophysics.temperature in.las --surface 6 --gradient 33", "--total-depth 3000m"),
        ("run petrophysics.evaluate full.las --rw 0.1", "--rt-shale 2"),
        ("run pseudo-sonic.transform full.las --law faust", "--shot-spacing 30m"),
        ("run logs.quality in.las", "--plot-format svg"),
        ("run rock-physics.materials", "--plots pictures"),
        ("run attributes.coherence cube.sgy --samples 3", "--window 40ms"),
        ("plot cube.sgy", "--window 20ms"),
        ("plot cube.sgy", "--tracks GR"),
        ("plot cube.sgy --map", "--inline 11"),
    ] {
        assert_eq!(unused(&sandbox, command), [""; 0], "{command}");
        assert_eq!(
            unused(&sandbox, &format!("{command} {flag}")),
            [flag.split(' ').next().unwrap()]
        );
    }
}

#[test]
fn a_flag_that_had_its_say_is_not() {
    let sandbox = field();
    sandbox.write_las("other", "DEPT.m RHOB.", "1000 2300;1001 2400");
    for command in [
        "run logs.statistics in.las other.las --unit RHOB=kg/m3 --depth 1000..1001",
        "run logs.resample other.las in.las --step 0.5m --unit RHOB=kg/m3",
        "run logs.statistics in.las --tops tops.csv --well in",
        "run tie.time-depth in.las --checkshots shots.csv --curve sonic=DT --elevation 9 --replacement 2000",
        "run petrophysics.temperature in.las --surface 6 --gradient 33 --deviation survey.csv --datum 30m",
        "run attributes.spectrum cube.sgy --time 40..200 --inline-byte 189",
        "run attributes.instantaneous cube.sgy --attribute envelope --time 40..200 --missing 0 -o e.sgy",
        "convert in.las out.csv --tops tops.csv --zone Alba --deviation survey.csv --unit DT=us/ft",
        "plot in.las --tops tops.csv --depth 1000..1010",
        "plot cube.sgy --time 40..200 --domain time",
        "info tops.csv --as tops --decimal point --columns NAME,MD",
    ] {
        assert_eq!(unused(&sandbox, command), [""; 0], "{command}");
    }
}

#[test]
fn a_tie_takes_its_times_from_the_curve_that_is_named() {
    let sandbox = field();
    let top_ms = |flags: &str| {
        sandbox.report(&format!("tie.time-depth in.las {flags}"))["top_time"].as_f64().unwrap()
    };
    let flags =
        ["", "--curve time=PICK", "--curve time=OWT", "--curve time=PICK --checkshots shots.csv"];
    assert_close(&flags.map(top_ms), &[900.0, 1000.0, 1000.0, 1000.0], 1e-3);
    let command =
        "run tie.time-depth in.las --curve time=PICK --checkshots shots.csv --replacement 2000";
    assert_eq!(unused(&sandbox, command), ["--checkshots", "--replacement"]);
    sandbox.run("run tie.time-depth in.las --curve time=NONE").ends(1, &["has no curve NONE"]);
}

#[test]
fn one_way_times_are_doubled_if_they_say_so_and_are_otherwise_doubted() {
    let logs = |row: f64| [1000.0 + 10.0 * row, 100.0, 400.0 + row / 0.3048, 400.0 + row / 0.3048];
    let sandbox = Sandbox::with_well("DEPT.m DT.us/ft TIME_OW.ms T2.ms", &rows(50, logs));
    let run = |curve: &str| {
        sandbox.run(&format!("run tie.time-depth in.las --curve time={curve} --json"))
    };
    let doubled = run("TIME_OW").ok();
    assert_close(&[doubled.json()[0]["report"]["top_time"].as_f64().unwrap()], &[800.0], 1e-3);
    assert!(!doubled.errors.contains("one-way"), "{}", doubled.errors);
    run("T2").ends(0, &["drift by -161 ms from a sonic that spans 322 ms", "one-way"]);
}

#[test]
#[ignore = "needs NumPy"]
fn a_python_plugin_gets_the_warning_unasked() {
    let sandbox = Sandbox::new();
    sandbox
        .write("plugins/sondeo_plugin.py", include_str!("../../core/sdk/python/sondeo_plugin.py"));
    sandbox.write_program(
        "plugins/sums.py",
        r#"#!/usr/bin/env python3
import sondeo_plugin
numbers = [{"name": name, "type": "number", "help": "", "default": "1"} for name in "abc"]
def run(job):
    read = job.number("a") + job.parameters.columns.get("b")[0]
    job.report(sum=sum(dict(job.parameters.columns).values()) if read > 9 else read)
operation = {"name": "add", "summary": "Adds", "parameters": numbers}
sondeo_plugin.serve({"name": "sums", "version": "1", "summary": "Adds", "operations": [operation]}, {"add": run})
"#,
    );
    assert_eq!(unused(&sandbox, "run sums.add --a 1 --b 2 --c 3"), ["--c"]);
    assert_eq!(unused(&sandbox, "run sums.add --a 9 --b 2 --c 3"), [""; 0]);
}
