//! Seeded properties of the SEG-Y reader and writer.

mod segy_files;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use segy_files::{FORMATS, Made, crop, open, open_with, read_all};
use sondeo_formats::segy::looks_like;

prop_compose! {
    fn files()(
        format in prop::sample::select(&FORMATS[..]),
        little: bool,
        inlines in 2..5_i64,
        crosslines in 2..6_i64,
        samples in 1..70_usize,
        interval in prop::sample::select(&[250, 500, 2000, 4000][..]),
        delay in -100..100_i64,
        revision in 0..3_i64,
    ) -> Made {
        let cube = Made::cube(inlines, crosslines, (189, 193)).on_every_trace(&[(109, 2, delay)]);
        let mut made = Made { format, little, samples, interval, ..cube };
        made.binary.push((3501, 1, revision));
        if revision == 2 {
            made.binary.extend([(3505, 2, -1), (3507, 2, 1), (3269, 4, samples as i64)]);
            made.binary.push((3513, 8, inlines * crosslines));
            made.extended = vec!["((SEG: Location Data))", "((SEG: EndText))"];
            made.header_bytes = 480;
        }
        made
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_crop_holds_the_values_and_times_of_its_window(made in files(), from in 0..70_usize, count in 1..70_usize) {
        let bytes = made.bytes();
        prop_assert!(looks_like(&bytes));
        let reader = open(&bytes);
        prop_assert_eq!(&crop(&reader, |_| ()).unwrap(), &bytes);

        let kept = from % made.samples..(from % made.samples + count).min(made.samples);
        let time = |sample: usize| made.traces[0][2].2 as f64 + (sample as i64 * made.interval) as f64 / 1000.0;
        let cropped = crop(&reader, |window| {
            window.crosslines = Some((101.0, f64::INFINITY));
            window.samples = Some((time(kept.start), time(kept.end - 1)));
        }).unwrap();
        let again = open(&cropped);
        let traces = (0..made.traces.len()).filter(|&trace| made.traces[trace][1].2 > 100);
        let values = traces.flat_map(|trace| kept.clone().map(move |sample| (trace, sample)));
        let expected: Vec<f32> = values.map(|(trace, sample)| made.value(trace, sample) as f32).collect();
        prop_assert_eq!(read_all(&again).unwrap().samples, &expected[..]);
        prop_assert_eq!(again.layout().first_sample, time(kept.start));
        let statistics = again.statistics(1).unwrap().value;
        let squares: f64 = expected.iter().map(|&value| f64::from(value * value)).sum();
        prop_assert_eq!(statistics.rms, (squares / expected.len() as f64).sqrt());
        prop_assert_eq!(statistics.min, expected.iter().copied().fold(f32::MAX, f32::min).into());
    }

    #[test]
    fn a_file_cut_anywhere_gives_true_traces_or_an_error(made in files(), part in 0.0..1.0) {
        let bytes = made.bytes();
        let whole = read_all(&open(&bytes)).unwrap().samples;
        let cut = &bytes[..3000 + ((bytes.len() - 3000) as f64 * part) as usize];
        if let Ok(loaded) = open_with(cut, &[("salvage", "true")]) {
            prop_assert_eq!(loaded.value.layout().samples, made.samples);
            prop_assert!(whole.starts_with(&read_all(&loaded.value).unwrap().samples));
        }
    }

    #[test]
    fn ibm_floats_equal_their_definition(words in prop::collection::vec(any::<u32>(), 64)) {
        let mut bytes = Made { format: 1, samples: 64, ..Made::cube(1, 1, (189, 193)) }.bytes();
        bytes.splice(3840.., words.iter().flat_map(|word| word.to_be_bytes()));
        for (word, sample) in words.iter().zip(read_all(&open(&bytes)).unwrap().samples) {
            let size = f64::from(word & 0xFF_FFFF) / 16_777_216.0 * 16_f64.powi((word >> 24 & 127) as i32 - 64);
            prop_assert_eq!(sample, if word >> 31 == 1 { -size } else { size } as f32);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(4000) })]

    #[test]
    fn a_damaged_file_is_refused_or_stays_within_its_size(
        made in files(),
        salvage: bool,
        damage in prop::collection::vec(
            (prop_oneof![3212..3302_usize, 3500..3532_usize, 3600..4400_usize, 0..30_000_usize], prop_oneof![any::<u8>(), 0..3_u8, Just(255)]),
            1..12,
        ),
    ) {
        let mut bytes = made.bytes();
        let length = bytes.len();
        damage.into_iter().for_each(|(at, byte)| bytes[at % length] = byte);
        if let Ok(loaded) = open_with(&bytes, &[("salvage", &salvage.to_string())]) {
            let (reader, layout) = (&loaded.value, loaded.value.layout());
            prop_assert!(layout.traces * (240 + layout.samples) <= length);
            prop_assert!(reader.headers().is_ok());
            prop_assert!(reader.statistics(2).is_ok() || read_all(reader).is_err());
            let cropped = crop(reader, |window| (window.samples, window.note) = (Some((3.0, 50.0)), "note".into()));
            prop_assert!(cropped.map_or(true, |cropped| cropped.len() <= length));
        }
    }
}
