//! Published and independently computed values, and properties that must hold for any rock.
#![cfg(test)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_model::Curve;
use sondeo_physics::{Materials, Medium, backus, hashin_shtrikman, hill, reuss, voigt};

fn named(name: &str) -> Medium {
    Materials::default().any(name).unwrap().medium
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{found:?}");
}

#[test]
fn minerals_mix_by_voigt_reuss_and_hill() {
    let parts = [(0.72, named("k-feldspar")), (0.28, named("clay"))];
    assert_near(
        [voigt, reuss, hill].map(|average| average(&parts).bulk),
        [40.44, 35.2941, 37.8671],
        1e-4,
    );
}

#[test]
fn fluids_mix_by_wood() {
    let [oil, gas] = ["oil", "gas"].map(|name| reuss(&[(0.2, named("brine")), (0.8, named(name))]));
    assert_near(
        [oil.bulk, oil.density, gas.bulk, gas.density],
        [1.14754, 0.85, 0.08696, 0.37],
        1e-5,
    );
}

#[test]
fn the_bounds_of_quartz_and_clay_are_those_of_rockphypy() {
    let parts = [(0.7, named("quartz")), (0.3, named("clay"))];
    let [upper, lower] = ["quartz", "clay"].map(|shell| hashin_shtrikman(&parts, named(shell)));
    assert_near(
        [upper.bulk, upper.shear, lower.bulk, lower.shear],
        [31.32353, 28.48127, 30.46040, 22.18570],
        1e-5,
    );
}

#[test]
fn equal_layers_have_backus_velocities() {
    let both = backus(&[
        (0.5, Medium::from_velocities(3.0, 1.5, 2.4)),
        (0.5, Medium::from_velocities(4.0, 2.4, 2.5)),
    ]);
    assert_near([both.vp(), both.vs(), both.density], [3.38375, 1.79051, 2.45], 1e-5);
}

#[test]
fn dry_frames_are_found_and_an_impossible_one_is_refused() {
    let (sand, soft) =
        (Medium::from_velocities(3.2, 1.65, 2.3), Medium::from_velocities(2.0, 1.0, 2.35));
    assert_near([sand.drained(38.0, 0.21, named("brine")).bulk], [8.4991], 1e-4);
    assert_near([soft.drained(38.0, 0.1, named("brine")).bulk], [-56.52], 1e-2);
    assert_eq!(soft.substituted(38.0, 0.1, named("brine"), named("gas")), None);
}

#[test]
fn a_users_table_changes_and_adds_materials() {
    let names = Curve::text("Name", "", vec!["Clay".into(), "siderite".into()]);
    let moduli = [
        Curve::numeric("K", "", vec![f64::NAN, 123.7]),
        Curve::numeric("mu", "GPa", vec![9.0, 51.0]),
    ];
    let table = |unit| {
        [&[names.clone(), Curve::numeric("density", unit, vec![f64::NAN, 3960.0])], &moduli[..]]
            .concat()
    };
    let materials = Materials::with(&table("kg/m3")).unwrap();
    assert_eq!(
        materials.mineral("clay").unwrap().medium,
        Medium { bulk: 21.0, shear: 9.0, density: 2.58 }
    );
    assert_near([materials.mineral("SIDERITE").unwrap().medium.density], [3.96], 1e-12);
    assert!(Materials::with(&table("")).unwrap_err().cause().contains("density of 3960"));
    assert!(Materials::with(&table("kg/m3")[..2]).is_err() && materials.fluid("clay").is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn substituting_there_and_back_gives_the_rock_again(stiffness in 0.01..0.99, porosity in 0.02..0.45_f64, water in 0.0..1.0) {
        let frame = Medium { bulk: stiffness * (1.0 - porosity) * 37.0, shear: 5.0, density: 2.65 * (1.0 - porosity) };
        let (brine, gassy) = (named("brine"), reuss(&[(water, named("brine")), (1.0 - water, named("gas"))]));
        let wet = frame.saturated(37.0, porosity, brine);
        let restored = wet.substituted(37.0, porosity, brine, gassy).unwrap().substituted(37.0, porosity, gassy, brine).unwrap();
        assert_near([restored.vp(), restored.vs(), restored.density], [wet.vp(), wet.vs(), wet.density], 1e-9);
    }

    #[test]
    fn the_bounds_nest(share in 0.0..=1.0, soft in prop::sample::select(vec!["clay", "brine", "gas"])) {
        let parts = [(share, named(soft)), (1.0 - share, named("quartz"))];
        let rising = [reuss(&parts), hashin_shtrikman(&parts, named(soft)), hashin_shtrikman(&parts, named("quartz")), voigt(&parts)];
        prop_assert!(rising.windows(2).all(|pair| pair[0].bulk <= pair[1].bulk + 1e-9 && pair[0].shear <= pair[1].shear + 1e-9));
    }
}
