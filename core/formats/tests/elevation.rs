//! The elevation of a log's zero, however a header words it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sondeo_formats::elevation::HeaderElevations;
use sondeo_model::{HeaderItem, Headers};

fn log_zero_m(lines: &[(&str, &str, String)]) -> Option<(f64, Vec<String>)> {
    let mut headers = Headers::default();
    headers.parameters =
        lines.iter().map(|(name, unit, value)| HeaderItem::new(*name, *unit, value, "")).collect();
    let zero_m = HeaderElevations::new(&headers, "m", None).log_zero_m()?;
    Some((zero_m.value, zero_m.warnings))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_wording_of_a_land_well_gives_one_elevation(
        ground_m in 25.0..3000.0_f64,
        floor_m in 2.0..12.0_f64,
        (unit, unit_m) in prop::sample::select(&[("M", 1.0), ("F", 0.3048), (".1IN", 0.00254), ("0.1 in", 0.00254)][..]),
    ) {
        let length = |name, metres: f64| (name, unit, (metres / unit_m).to_string());
        let level = |name, level: &str| (name, "", level.to_owned());
        let (epd, egl, apd) = (length("EPD", ground_m), length("EGL", ground_m), length("APD", floor_m));
        let (ekb, on_ground) = (length("EKB", ground_m + floor_m), level("PDAT", "GL"));
        let is_null = |metres: f64| (9999.0..10_000.0).contains(&(metres / unit_m));
        prop_assume!(!is_null(ground_m) && !is_null(ground_m + floor_m));
        for lines in [
            vec![epd.clone(), apd.clone()],
            vec![on_ground.clone(), egl.clone(), apd.clone()],
            vec![ekb.clone(), apd.clone()],
            vec![length("EREF", ground_m + floor_m), egl.clone()],
            vec![on_ground, level("LMF", "K.B."), epd, apd, ekb, egl],
        ] {
            let (zero_m, warnings) = log_zero_m(&lines).expect("an elevation");
            prop_assert!((zero_m - ground_m - floor_m).abs() < 1e-6 && warnings.is_empty(), "{lines:?}");
        }
    }

    #[test]
    fn any_text_gives_a_possible_elevation_or_none(value in "[-+0-9.,e' −mft]{0,12}") {
        let zero_m = log_zero_m(&[("EKB", "m", value)]).map_or(0.0, |(zero_m, _)| zero_m);
        prop_assert!((-11_000.0..=6000.0).contains(&zero_m));
    }
}
