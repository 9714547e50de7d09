//! Results and inputs that are too large are refused at once.

use crate::sandbox::{Ran, Sandbox, rows};

/// With 1 GB of memory, so that a missing check fails the test and spares the machine.
fn confined(sandbox: &Sandbox, arguments: &str) -> Ran {
    sandbox.shell(&format!("ulimit -v 1000000; RAYON_NUM_THREADS=1 sondeo {arguments} --threads 1"))
}

#[test]
fn a_result_past_the_limit_is_refused_and_its_remedy_works() {
    let logs = rows(2001, |row| [1000.0 + row, 60.0 + 9.0 * row.sin(), 2.3 + 0.1 * row.cos()]);
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI RHOB.g/cm3", &logs);
    sandbox.write("p.csv", "x (m),y (m),value\n0,0,1\n1000,0,2\n0,1000,3\n1000,1000,5\n");
    sandbox.write_cube("a.sgy", [3, 3], |_, ms| (ms / 9.0).sin());
    let train = "synthesis.train in.las --target RHOB --inputs GR";
    let layers = ["1024"; 60].join(",");
    for (run, excess, message, remedy) in [
        (
            "logs.resample in.las",
            "--step 0.0001",
            "20000001 rows of 3 curves, which would hold 60 million",
            "--step 0.1",
        ),
        ("logs.resample in.las --step 0.0001", "", "with --depth", "--depth 1000..1001"),
        ("logs.resample in.las", "--step 1e-300", "larger --step", "--step 1"),
        ("maps.grid p.csv --method idw", "--cell 0.1", "10001 by 10001 nodes", "--cell 10"),
        (
            &format!("{train} --method mlp --epochs 1"),
            &format!("--layers {layers}"),
            "--layers",
            "--layers 4",
        ),
        (
            &format!("{train} --method forest --leaf-rows 1"),
            "--trees 10000",
            "--trees",
            "--trees 2",
        ),
        (
            "inversion.post-stack a.sgy --start a.sgy --wavelet ricker:25",
            "--interval 1e-8ms",
            "interval",
            "",
        ),
    ] {
        let refused = confined(&sandbox, &format!("run {run} {excess}"));
        assert!(matches!(refused.status, Some(1 | 2)), "{run}: {}", refused.errors);
        assert!(
            [message, "the limit is 50 million"].iter().all(|part| refused.errors.contains(part)),
            "{run}: {}",
            refused.errors
        );
        if !remedy.is_empty() {
            confined(&sandbox, &format!("run {run} {remedy}")).ok();
        }
    }
}

#[test]
fn a_picture_past_the_limit_is_refused_and_can_be_saved_as_svg() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "1 50; 2 60");
    let plot = format!("plot in.las --tracks {}", ["GR"; 600].join(","));
    sandbox.run(&format!("{plot} -o p.png")).ends(1, &["pixels", "the limit is 50 million", "SVG"]);
    sandbox.run(&format!("{plot} -o p.svg")).ok();
}

#[test]
fn an_oversized_input_is_refused_before_it_is_read() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", &rows(500, |row| [row, 50.0]));
    sandbox.write("in.csv", "DEPT (m),GR\n".to_owned() + &"1,50\n".repeat(1000));
    for (name, mebibytes, message) in [
        ("in.csv", 1025, "in.csv: it is larger than 1 GiB"),
        ("in.las", 4097, "in.las: it is larger than 4 GiB"),
        ("in.las", 2000, "MB of memory, which is more than this process may have"),
    ] {
        // The file is sparse, and takes no room.
        let file = std::fs::File::options().write(true).open(sandbox.path(name)).unwrap();
        file.set_len(mebibytes << 20).unwrap();
        confined(&sandbox, &format!("info {name}")).ends(1, &[message]);
    }
}

#[test]
fn a_table_whose_values_would_not_fit_is_refused_though_its_bytes_would() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "DEPT (m),A,B,C\n".to_owned() + &"1,2,3,4\n".repeat(8_000_000));
    sandbox
        .shell("ulimit -v 500000; sondeo info in.csv --threads 1")
        .ends(1, &["takes at least 576 MB"]);
}
