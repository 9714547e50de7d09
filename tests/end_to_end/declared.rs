//! What the host shows of a result follows its plugin's declaration, whatever the names.

use crate::sandbox::{Sandbox, rows};

#[test]
fn a_map_opens_on_no_column_that_is_declared_to_tell_quality() {
    let sandbox = Sandbox::new();
    let title = |file: &str| {
        sandbox.run(&format!("plot {file}")).ok().output.lines().next().unwrap().trim().to_owned()
    };
    sandbox.write(
        "h.csv",
        "x,y,z (ms),score,rms\n0,0,100,1,5\n25,0,101,1,6\n0,25,102,1,7\n25,25,103,0,8\n",
    );
    assert_eq!(title("h.csv"), "h: score");
    sandbox.write("h.made-by.json", r#"{"contents": {"quality_columns": ["score"]}}"#);
    assert_eq!(title("h.csv"), "h: rms");

    sandbox.write_cube("flat.sgy", [3, 3], |_, ms| crate::seismic::ricker(ms - 152.0));
    sandbox.run("run attributes.track flat.sgy --pick 10:100:152 -o bed.csv").ok();
    sandbox.write("bed.csv", sandbox.read("bed.csv").replace("confidence", "trust"));
    sandbox
        .write("bed.made-by.json", sandbox.read("bed.made-by.json").replace("confidence", "trust"));
    assert_eq!(title("bed.csv"), "bed: z");
}

#[test]
fn a_section_draws_the_log_that_its_volume_names_and_a_copy_keeps_that() {
    let sandbox = Sandbox::with_well(
        "DEPT.m TWT.ms X.m Y.m GR.gAPI TOC.%",
        &rows(100, |row| [row, 100.0 + row, 400_025.0, 6_000_025.0, row, row.sin()]),
    );
    let log_over = |file: &str| {
        sandbox.run(&format!("plot {file} in.las --inline 11 -o line.svg")).ok();
        ["in GR", "in TOC"].map(|label| sandbox.read("line.svg").contains(label))
    };
    sandbox.write_cube("richness.sgy", [3, 3], |_, ms| ms.sin());
    assert_eq!(log_over("richness.sgy"), [true, false]);

    let mut bytes = std::fs::read(sandbox.path("richness.sgy")).unwrap();
    for (byte, text) in [(3341, "SONDEO-LOG TOC"), (3401, "SONDEO1 richness %")] {
        bytes[byte - 1..][..text.len()].copy_from_slice(text.as_bytes());
    }
    sandbox.write("richness.sgy", bytes);
    sandbox.run("convert richness.sgy part.sgy --time 40..240").ok();
    assert_eq!(["richness.sgy", "part.sgy"].map(log_over), [[false, true]; 2]);
}
