//! Each result has a record of its own, and the released name of a record goes on working.

use crate::sandbox::Sandbox;

fn with_points() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("p.csv", "x (m),y (m),value\n0,0,1\n100,0,2\n0,100,3\n100,100,5\n");
    sandbox
}

fn grid(sandbox: &Sandbox, input: &str, cell: u32, output: &str) {
    sandbox.run(&format!("run maps.grid {input} --method idw --cell {cell} -o {output}")).ok();
}

/// The cell that each of these records tells of.
fn cells<const N: usize>(sandbox: &Sandbox, names: [&str; N]) -> [u32; N] {
    names.map(|name| {
        let record = sandbox.read(&format!("{name}.made-by.json"));
        record.split_once("--cell ").unwrap().1.split('"').next().unwrap().parse().unwrap()
    })
}

#[test]
fn results_that_differ_in_their_extension_keep_their_records_in_any_order() {
    let outputs = [("g.csv", 10), ("g.zmap", 20), ("g.dat", 25), ("g.zmap.csv", 50)];
    for order in [[0, 1, 2, 3], [3, 2, 1, 0], [1, 0, 3, 2], [2, 3, 0, 1]] {
        let sandbox = with_points();
        for (output, cell) in order.map(|place| outputs[place]).repeat(2) {
            grid(&sandbox, "p.csv", cell, output);
        }
        assert_eq!(
            cells(&sandbox, ["g", "g.zmap", "g.dat", "g.zmap.csv"]),
            [10, 20, 25, 50],
            "{order:?}"
        );
    }
}

#[test]
fn the_released_name_follows_a_grid_that_has_no_rival_for_it() {
    let sandbox = with_points();
    for cell in [10, 20] {
        grid(&sandbox, "p.csv", cell, "p.zmap");
        assert_eq!(cells(&sandbox, ["p", "p.zmap"]), [cell; 2]);
    }
}

#[test]
fn the_record_of_a_released_grid_outlives_a_new_namesake() {
    let sandbox = with_points();
    grid(&sandbox, "p.csv", 10, "g.zmap");
    std::fs::rename(sandbox.path("g.zmap.made-by.json"), sandbox.path("g.made-by.json")).unwrap();
    grid(&sandbox, "p.csv", 20, "g.csv");
    assert_eq!(cells(&sandbox, ["g.zmap", "g"]), [10, 20]);
}

#[test]
fn a_well_keeps_its_header_when_a_grid_takes_its_stem() {
    let sandbox = with_points();
    sandbox.write_las("ALISO-7", "DEPT.m GR.gAPI", "1 50; 2 60");
    sandbox.run("convert ALISO-7.las g.csv").ok();
    grid(&sandbox, "p.csv", 10, "g.zmap");
    let ran = sandbox.run("info g.csv --json").ok();
    assert!(ran.json()[0]["name"] == "ALISO-7" && ran.errors.is_empty(), "{}", ran.errors);
}

#[test]
fn an_earlier_record_does_not_pass_for_that_of_a_converted_file() {
    let sandbox = with_points();
    grid(&sandbox, "p.csv", 50, "other.zmap");
    for (output, record) in [("a.csv", "a.made-by.json"), ("b.zmap", "b.zmap.made-by.json")] {
        grid(&sandbox, "p.csv", 10, output);
        sandbox.run(&format!("convert other.zmap {output}")).ok();
        assert!(!sandbox.read(record).contains("--cell 10"));
    }
}
