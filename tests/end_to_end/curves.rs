//! Vendors' units and mnemonics, numbers without a unit, and nulls that a header does not declare.

use sondeo_model::{Aliases, Conversion, Curve, Family};

use crate::sandbox::{Sandbox, assert_close, figures, rows};

/// Curves of one reading each, from names and units like `GR.gAPI DT.us/ft`.
fn curves(listed: &str) -> Vec<Curve> {
    let curve = |(name, unit)| Curve::numeric(name, unit, vec![1500.0]);
    listed.split(' ').map(|text| curve(text.split_once('.').unwrap())).collect()
}

#[test]
fn vendors_spellings_convert() {
    let cases = [
        ("AAPI API_GR", "gAPI", 50.0),
        ("GM/C G/CM GMCC g.cm-3", "kg/m3", 50_000.0),
        ("LPU SPU %SAN %LIM PERCNT", "v/v", 0.5),
        ("fract M3M3 CF/CF", "%", 5000.0),
        ("DEG_F DEG-F DGF", "degC", 10.0),
        ("OHM- OHM-M2/M", "mS/m", 20.0),
        ("ms/m MSEC/M", "us/m", 50_000.0),
        ("MS/M mS/m", "ohm.m", 20.0),
        ("MVOLT", "V", 0.05),
        ("degC/100m", "degC/km", 500.0),
        ("degF/1000ft", "degC/km", 91.134_441_5),
    ];
    for (spellings, unit, expected) in cases {
        for spelling in spellings.split(' ') {
            let found = Conversion::between(spelling, unit).expect(spelling).apply(50.0);
            assert_close(&[found], &[expected], 1e-6);
        }
    }
}

#[test]
fn a_unit_helps_to_tell_the_family() {
    let cases = [
        ("DT.ms/m", Some("sonic")),
        ("COND.MS/M", Some("deep-conductivity")),
        ("C1.in C2.in", Some("caliper")),
        (
            "C1.ppm C1.% C1.UNITS C1. C2.ppm NEUT.CPS K.cps K.mD K. LN. LAT.deg U.b/cm3 GR_SS.gAPI",
            None,
        ),
        ("GAMMA.CPS GRTO.api", Some("gamma-ray")),
        ("LN.OHMM R64.ohm.m LNOR.", Some("deep-resistivity")),
        ("DPHI.DECP DPOR.PU PHID_SS.v/v", Some("density-porosity")),
        ("CNLS.PU NPHS.% TNPH_SAN.v/v", Some("neutron")),
        ("POTA.% K.%", Some("potassium")),
        ("THOR.ppm TH.PPM", Some("thorium")),
        ("URAN.ppm U.ppm", Some("uranium")),
    ];
    for (listed, expected) in cases {
        for curve in curves(listed) {
            let found = Aliases::default().family_of(&curve).map(|family| family.name);
            assert_eq!(found, expected, "{}.{}", curve.name, curve.unit);
        }
    }
}

#[test]
fn a_usable_unit_outranks_a_mnemonic_and_a_fallback_outranks_no_usual_one() {
    for (family, listed, expected) in [
        ("gamma-ray", "GAMMA.CPS SGR.GAPI", "SGR"),
        ("gamma-ray", "GR.furlongs GRTO.api", "GRTO"),
        ("gamma-ray", "GRTO.api GR_EDIT.gAPI", "GR_EDIT"),
        ("deep-resistivity", "LN.ohm.m CILD.mS/m", "CILD"),
        ("neutron", "NPHL.% NPHI_SS.% NEUT_2.%", "NEUT_2"),
    ] {
        let curves = curves(listed);
        let ranked = Aliases::default().candidates(&curves, Family::named(family).unwrap());
        assert_eq!(ranked[0].name, expected);
    }
}

#[test]
fn a_well_in_vendors_units_is_solved_as_one_in_ours_and_without_a_warning() {
    let sandbox = Sandbox::new();
    let solved = [
        ("GR.gAPI RHOB.g/cm3 NPHI.v/v DT.us/m PEF.b/e", "1 20 2.32 0.2 280 1.9"),
        ("GR.AAPI RHOB.GM/C NPHI.LPU DT.ms/m PEFZ.----", "1 20 2.32 20 0.28 1.9"),
    ]
    .map(|(curves, row)| {
        sandbox.write_las("in", &format!("DEPT.m {curves}"), row);
        let errors = sandbox.run("run petrophysics.minerals in.las -o out.las").ok().errors;
        assert!(!errors.contains("warning"), "{errors}");
        sandbox.column("out.las", "PHI_MIN")
    });
    assert_close(&solved[1], &solved[0], 1e-9);
    assert_close(&solved[0], &[0.2], 0.02);
}

#[test]
fn a_stray_dot_before_a_mnemonic_does_not_hide_it() {
    let sandbox = Sandbox::with_well("DEPT.FT RILD.OHM-M .RILD.OHM-M .OHM.M", "1 40 2.2 3");
    let curves = &sandbox.run("info in.las --json").ok().json()[0]["curves"];
    let found =
        [2, 3].map(|column| ["name", "unit"].map(|key| curves[column][key].as_str().unwrap()));
    assert_eq!(found, [["RILD_2", "OHM-M"], ["UNKNOWN", "OHM.M"]]);
}

#[test]
fn a_second_null_of_a_las_file_is_cleared_by_the_flag_that_the_warning_gives() {
    let gamma = |row: f64| {
        if row < 10.0 {
            50.0
        } else if row < 12.0 {
            -9999.0
        } else {
            f64::NAN
        }
    };
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", &rows(13, |row| [row, gamma(row)]));
    sandbox.run("run logs.statistics in.las").ends(0, &["add --null -9999.0"]);
    let ran = sandbox.run("run logs.statistics in.las --null 0");
    ran.ends(0, &["give --null -9999.0 in place of --null 0"]);
    let ran = sandbox.run("run logs.statistics in.las --null -9999.0 --json").ok();
    assert!(!ran.errors.contains("warning"), "{}", ran.errors);
    let found = figures(&ran.json()[0]["report"]["statistics"][0], &["samples", "mean"]);
    assert_eq!(found, [10.0, 50.0]);
    // A depth of zero is a depth, and NaN says that the number is a real one.
    assert_eq!(sandbox.run("info in.las --null 0 --json").ok().json()[0]["first_index"], 0.0);
    assert!(!sandbox.run("info in.las --null NaN").ok().errors.contains("-9999"));
}

#[test]
fn a_bare_temperature_in_a_well_in_fahrenheit_gets_a_warning_whose_remedy_works() {
    let sandbox =
        Sandbox::with_well("DEPT.ft VSH.v/v PHIT.v/v RT.ohm.m TEMP.F", "1 0 0.25 20 156.77");
    let evaluate =
        "run petrophysics.evaluate in.las --shale curve --porosity curve --rw 0.2 -o out.las";
    sandbox
        .run(&format!("{evaluate} --rw-temperature 75"))
        .ends(0, &["--rw-temperature 75 is taken in degC", "TEMP is in F", "75degC or 75degF"]);
    let ran = sandbox.run(&format!("{evaluate} --rw-temperature 75degF")).ok();
    assert!(!ran.errors.contains("is taken in"), "{}", ran.errors);
    // By Arps, Rw halves from 75 to 156.77 degF.
    assert_close(&sandbox.column("out.las", "SW"), &[(0.1_f64 / 20.0).sqrt() / 0.25], 1e-3);
}

#[test]
fn a_bare_number_is_in_doubt_only_where_it_makes_sense_in_the_wells_unit() {
    let sandbox = Sandbox::with_well(
        "DEPT.ft GR.gAPI CALI.mm RHOB.kg/m3 DT.us/m",
        &rows(9, |row| [5000.0 + row, 30.0 + 9.0 * row, 220.0, 2300.0, 280.0]),
    );
    sandbox.write("in.las", sandbox.read("in.las").replace("~C", "BHT.DEGF 150 :\n~C"));
    for (command, remedy) in [
        ("logs.smooth in.las --curves GR --window 3", Some("3ft")),
        ("logs.smooth in.las --curves GR", None),
        ("logs.shift in.las --curves GR --shift 0", None),
        ("logs.bad-hole in.las --bit-size 216", Some("216mm")),
        ("logs.bad-hole in.las --bit-size 8.5 --washout 40", Some("40mm")),
        ("logs.bad-hole in.las --bit-size 8.5 --washout 1", None),
        ("petrophysics.evaluate in.las --rho-matrix 2.68", None),
        ("petrophysics.evaluate in.las --porosity sonic --dt-matrix 156", Some("156us/m")),
        ("petrophysics.evaluate in.las --porosity sonic --dt-matrix 47.5", None),
        ("petrophysics.temperature in.las --gradient 25degC/km --surface 60", Some("60degF")),
        ("petrophysics.temperature in.las --surface 60degF --gradient 1.5", Some("1.5degF/100ft")),
    ] {
        let errors = sandbox.run(&format!("run {command}")).ok().errors;
        assert_eq!(errors.contains("is taken in"), remedy.is_some(), "{command}: {errors}");
        if let Some(remedy) = remedy {
            assert!(errors.contains(remedy), "{errors}");
            let mended = format!("run {} {remedy}", command.rsplit_once(' ').unwrap().0);
            assert!(!sandbox.run(&mended).ok().errors.contains("is taken in"), "{mended}");
        }
    }
}

#[test]
fn a_bare_interval_is_in_doubt_only_among_wells_in_different_units() {
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", "100 10; 200 20; 300 30");
    sandbox.write_las("feet", "DEPT.F GR.gAPI", "100 40; 328 50; 400 60");
    let statistics = "run logs.statistics in.las feet.las --json --depth 90..110";
    sandbox.run(statistics).ends(0, &["taken in ft in some wells and in m in others"]);
    let ran = sandbox.run(&format!("{statistics}m")).ok();
    assert_eq!(ran.json()[0]["report"]["statistics"][1]["mean"], 50.0);
    let alone = sandbox.run("run logs.statistics feet.las --depth 90..110").ok();
    assert!(!(ran.errors + &alone.errors).contains("warning"));
}

#[test]
fn normalising_says_when_a_narrow_zone_stretches_a_curve_past_what_rocks_give() {
    let gamma = |spread: f64| {
        rows(20, move |row| [row, if row < 10.0 { 100.0 + spread * row } else { 20.0 }])
    };
    let sandbox = Sandbox::with_well("DEPT.m GR.gAPI", &gamma(3.0));
    sandbox.write_las("b", "DEPT.m GR.gAPI", &gamma(1.0));
    sandbox.write("tops.csv", "well,name,top (m)\nin,Lista,0\nin,Ty,10\nb,Lista,0\nb,Ty,10\n");
    let normalise = "run logs.normalise in.las b.las --reference in --tops tops.csv --within Lista";
    sandbox
        .run(normalise)
        .ends(0, &["in b, GR reads 100 to 109", "stretch of 3 times", "10 readings impossible"]);
    assert!(
        !sandbox.run(&format!("{normalise} --method shift")).ok().errors.contains("impossible")
    );
}
