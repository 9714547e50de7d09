//! The neutron's matrix: how files state it, that results keep it, and that operations honour it.

use sondeo_model::NeutronMatrix::{Dolomite, Limestone, Sandstone};
use sondeo_numerics::Random;

use crate::sandbox::{Sandbox, assert_close, public, rows};

/// With quartz and brine, a density of 2.33 is a porosity of 0.2.
const ROCK: &str = "GR.gAPI RHOB.g/cm3";
const POROSITY: &str = "--gr-sand 20 --gr-shale 120 --porosity neutron-density";

/// Writes `in.las` with this line for its neutron, which reads 0.2, and these parameters.
fn write_well(sandbox: &Sandbox, line: &str, parameters: &str) {
    let reading = if line.contains("v/v") { 0.2 } else { 20.0 };
    sandbox.write_las(
        "in",
        &format!("DEPT.m {ROCK} X."),
        &rows(3, |row| [row, 20.0, 2.33, reading]),
    );
    let text = sandbox.read("in.las").replace("X. :\n", &format!("{line}\n~P\n{parameters}\n"));
    sandbox.write("in.las", text);
}

fn matrix_of(sandbox: &Sandbox, file: &str, name: &str) -> Option<String> {
    let info = sandbox.run(&format!("info {file} --json")).ok().json();
    let curve = info[0]["curves"].as_array().unwrap().iter().find(|curve| curve["name"] == name);
    curve.expect(name)["neutron_matrix"].as_str().map(str::to_owned)
}

#[test]
fn the_matrix_comes_from_the_mnemonic_the_unit_the_description_or_the_header() {
    let sandbox = Sandbox::new();
    for (line, parameters, expected) in [
        ("NPHISS.v/v :", "MATR. LIME :", Some("sandstone")),
        ("TNPH_DOL.v/v :", "", Some("dolomite")),
        ("NPHI.%SAN :", "", Some("sandstone")),
        ("NPHI.LPU :", "MATR. SAND :", Some("limestone")),
        ("NPHI.v/v : NEUTRON POROSITY -LIME-", "", Some("limestone")),
        ("NPHI.v/v : Neutron - Ss Mtx", "", Some("sandstone")),
        ("NPHI.v/v : Neutron, LS spacing", "", None),
        ("NPHI.v/v :", "MATR. SANDSTONE : Rock matrix", Some("sandstone")),
        ("NPHI.v/v :", "MATR. 1.0 : NEUTRON MATRIX(0=LIME,1=SAND,2=DOLO)", Some("sandstone")),
        ("NPHI.v/v :", "MATR. 1.0 : Matrix", None),
        ("NPHI.v/v :", "MATR. SAND : Run 1\nMATR. LIME : Run 2", None),
        ("NPHI.v/v :", "", None),
    ] {
        write_well(&sandbox, line, parameters);
        let name = line.split('.').next().unwrap();
        assert_eq!(matrix_of(&sandbox, "in.las", name).as_deref(), expected, "{line} {parameters}");
    }
}

#[test]
fn neutron_and_density_porosity_are_averaged_on_one_matrix() {
    let sandbox = Sandbox::new();
    let in_limestone = (2.71 - 2.33) / (2.71 - 1.05);
    for (line, flags, expected) in [
        ("NPHISS.v/v :", "", 0.2),
        ("NPHILS.v/v :", "", 0.22),
        ("NPHI.v/v :", "", 0.2),
        ("NPHILS.v/v :", "--matrix calcite", (in_limestone + 0.2) / 2.0),
        ("NPHILS.v/v :", "--rho-matrix 2.71", (in_limestone + 0.2) / 2.0),
        ("NPHI.%SAN :", "--matrix calcite", (in_limestone + 0.16) / 2.0),
    ] {
        write_well(&sandbox, line, "");
        let found =
            sandbox.curves("petrophysics.evaluate", &format!("{POROSITY} {flags}"), &["PHIT"]);
        assert_close(&found, &[expected; 3], 1e-9);
    }
    write_well(&sandbox, "NPHISS.v/v : Limestone", "");
    sandbox
        .run(&format!("run petrophysics.evaluate in.las {POROSITY}"))
        .ends(0, &["both limestone and sandstone"]);
}

#[test]
fn one_rock_gives_one_answer_on_either_matrix() {
    let sandbox = Sandbox::new();
    let log = |neutron: &str, offset: f64| {
        let row = |row: f64| {
            let (neutron, vp) = (0.15 + 0.01 * (row * 7.0 % 17.0), 3000.0 + 20.0 * row);
            let density = 2.3 + 0.01 * (row % 5.0);
            [row, 30.0 + row, density, neutron + offset, vp, 0.6 * vp - 900.0 * neutron]
        };
        sandbox.write_las(
            "in",
            &format!("DEPT.m {ROCK} {neutron}.v/v VP.m/s VS.m/s"),
            &rows(60, row),
        );
    };
    log("NPHILS", 0.0);
    sandbox.report("rock-physics.calibrate in.las -o shear.json");
    sandbox
        .report("synthesis.train in.las --target VS --inputs VP,NPHI --method linear -o vs.json");
    let results = || {
        [
            ("petrophysics.minerals", "", "PHI_MIN"),
            ("petrophysics.evaluate", "--shale neutron-density --separation 0.3", "VSH"),
            ("rock-physics.shear", "--method multi-log --model shear.json", "VS_PRED"),
            ("synthesis.predict", "--model vs.json", "VS_SYN"),
        ]
        .map(|(operation, flags, curve)| sandbox.curves(operation, flags, &[curve]))
        .concat()
    };
    let in_limestone = results();
    log("NPHISS", 0.04);
    assert_close(&results(), &in_limestone, 1e-3);
}

#[test]
fn runs_and_wells_on_two_matrices_are_joined_on_the_first() {
    let sandbox = Sandbox::with_well("DEPT.m NPHILS.v/v", "1 0.2; 2 0.3");
    sandbox.write_las("b", "DEPT.m NPHISS.%", "3 24; 4 34");
    sandbox
        .run("run logs.splice in.las b.las --one-well -o out.las")
        .ends(0, &["converted to limestone"]);
    assert_close(&sandbox.column("out.las", "NPHILS"), &[0.2, 0.3, 0.2, 0.3], 1e-9);
    sandbox.report("logs.statistics in.las b.las --curves NPHI --means -o means.csv");
    assert_close(&sandbox.cells("means.csv", "NPHILS"), &[0.25], 1e-9);
    sandbox.report("logs.normalise in.las b.las --curves NPHI --reference in -o out/");
    assert_close(&sandbox.column("out/b.las", "NPHISS"), &[0.24, 0.34], 1e-9);
}

#[test]
fn results_keep_the_matrix_but_a_users_own_conversion_is_not_converted_again() {
    let sandbox = Sandbox::new();
    write_well(&sandbox, "NPHI.v/v : Sandstone matrix", "MATR. LIME :");
    for file in ["out.las", "out.csv"] {
        for edit in [
            "calculate --formula NPHI=if(DEPT>1,null,NPHI)",
            "smooth --curves NPHI",
            "resample --step 0.5m",
        ] {
            sandbox.report(&format!("logs.{} -o {file}", edit.replacen(' ', " in.las ", 1)));
            assert_eq!(matrix_of(&sandbox, file, "NPHI").as_deref(), Some("sandstone"), "{edit}");
        }
        sandbox.report(&format!("logs.calculate in.las --formula NPHI=NPHI-0.04 -o {file}"));
        assert_eq!(matrix_of(&sandbox, file, "NPHI"), None);
        sandbox.report(&format!("logs.calculate in.las --formula NPHI_DOL=NPHI -o {file}"));
        assert_eq!(matrix_of(&sandbox, file, "NPHI_DOL").as_deref(), Some("dolomite"));
    }
}

#[test]
fn a_conversion_keeps_the_order_of_readings_and_comes_back() {
    let (mut random, all) = (Random::new(9), [Limestone, Sandstone, Dolomite]);
    for (from, to) in all.into_iter().flat_map(|from| all.map(|to| (from, to))) {
        for _ in 0..200 {
            let reading = 1.4 * random.uniform() - 0.2;
            assert_close(&[to.convert(from.convert(reading, to), from)], &[reading], 1e-12);
            assert!(from.convert(reading + 1e-3, to) > from.convert(reading, to));
        }
        assert!(from.convert(f64::NAN, to).is_nan());
    }
}

#[test]
#[ignore = "needs SONDEO_DATA"]
fn conversions_agree_with_the_vendors_own_in_the_wellington_well() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("convert {} w.las", public("wells/us/wellington_arbuckle.las"))).ok();
    for (name, matrix, tolerance) in [("NPHS", Sandstone, 0.01), ("NPHD", Dolomite, 0.02)] {
        assert_eq!(matrix_of(&sandbox, "w.las", name).as_deref(), Some(matrix.name()));
        let logged = sandbox
            .column("w.las", name)
            .into_iter()
            .map(|value| matrix.convert(value / 100.0, Limestone));
        let expected = sandbox.column("w.las", "NPHL").into_iter().map(|value| value / 100.0);
        assert_close(&logged.collect::<Vec<_>>(), &expected.collect::<Vec<_>>(), tolerance);
    }
}

#[test]
fn a_plain_copy_of_a_labelled_neutron_has_its_matrix() {
    let curves = "DEPT.m NPHI.v/v TNPH.v/v NPHL.v/v NPHD.v/v";
    let sandbox = Sandbox::with_well(curves, "1 0.2 0.2 0.2 0.15;2 0.1 0.11 0.1 0.06");
    let found = ["NPHI", "TNPH"].map(|name| matrix_of(&sandbox, "in.las", name));
    assert_eq!(found, [Some("limestone".to_owned()), None]);
}
