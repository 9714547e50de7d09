//! Seeded properties: any wrapping reads the same, and damage never panics.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use sondeo_formats::dlis::looks_like;

use crate::writer::*;
use crate::{numbers, read_with};

prop_compose! {
    fn envelopes()(
        junk_bytes in prop_oneof![Just(0), 1..150_usize],
        [has_label, is_tape, has_checksums, has_trailing_lengths] in any::<[bool; 4]>(),
        body_bytes_per_segment in 13..200_usize,
        segments_per_visible_record in 1..9_usize,
    ) -> Envelope {
        Envelope {
            junk_bytes, has_label, is_tape, has_checksums, has_trailing_lengths,
            body_bytes_per_segment, segments_per_visible_record,
        }
    }
}

fn samples() -> impl Strategy<Value = Vec<f32>> {
    prop::collection::vec(prop::num::f32::NORMAL | prop::num::f32::SUBNORMAL, 1..150)
}

fn log_of(samples: &[f32]) -> Vec<Record> {
    gamma_log(&(1..).zip(samples).map(|(n, &gr)| (n, [n as f32, gr])).collect::<Vec<_>>())
}

fn widened(samples: &[f32]) -> Vec<f64> {
    samples.iter().map(|&sample| sample.into()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), cases: 1000, failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read(envelope in envelopes(), first in samples(), second in samples()) {
        let bytes = envelope.wrap(&[log_of(&first), log_of(&second)].concat());
        prop_assert!(looks_like(&bytes[..bytes.len().min(4096)]));
        let loaded = read_with(&bytes, &[]).unwrap();
        let found: Vec<_> = loaded.value.iter().map(|f| (f.logical_file, numbers(f, "GR").to_vec())).collect();
        prop_assert_eq!(found, [(1, widened(&first)), (2, widened(&second))]);
        let is_regular = envelope.has_label && envelope.junk_bytes == 0;
        prop_assert_eq!(loaded.warnings.len(), usize::from(!is_regular));
    }

    #[test]
    fn a_cut_file_gives_every_whole_row(envelope in envelopes(), all in samples(), cut: Index) {
        let bytes = envelope.wrap(&log_of(&all));
        let cut = cut.index(bytes.len());
        let rows = match read_with(&bytes[..cut], &[]) {
            Ok(loaded) => numbers(&loaded.value[0], "GR").to_vec(),
            Err(_) => Vec::new(),
        };
        prop_assert!(widened(&all).starts_with(&rows));
        let with_one_more = envelope.wrap(&log_of(&all[..all.len().min(rows.len() + 1)]));
        prop_assert!(rows.len() == all.len() || with_one_more.len() > cut);
    }

    #[test]
    fn corruption_gives_frames_or_an_error(
        envelope in envelopes(),
        changes in prop::collection::vec(any::<(Index, u8)>(), 1..5),
        spares_envelope: bool,
    ) {
        let mut records = log_of(&[1.0, 2.0, 3.0]);
        for &(place, byte) in changes.iter().filter(|_| spares_envelope) {
            let mut bodies: Vec<&mut u8> = records.iter_mut().flat_map(|r| &mut r.body).collect();
            **place.get_mut(&mut bodies) = byte;
        }
        let mut bytes = envelope.wrap(&records);
        for &(place, byte) in changes.iter().filter(|_| !spares_envelope) {
            *place.get_mut(&mut bytes) = byte;
        }
        match read_with(&bytes, &[]) {
            Ok(loaded) => prop_assert!((1..=3).contains(&loaded.value[0].well.rows())),
            Err(error) => prop_assert!(!error.is_usage()),
        }
    }
}
