//! Finding traces by their bins, and writing new samples under a file's headers.

mod segy_files;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use segy_files::{FORMATS, Made, open, read_all};
use sondeo_model::seismic::{Measure, Numbering, Steps};

fn of_bins(bins: &[[i64; 3]]) -> Vec<u8> {
    Made::of(bins.iter().map(|&[inline, crossline, offset]| {
        vec![(189, 4, inline), (193, 4, crossline), (37, 4, offset)]
    }))
    .bytes()
}

prop_compose! {
    /// Sorted by either line, each way; stacked or not; and with or without ragged edges.
    fn surveys()(
        counts in [3..9_i64, 3..9_i64],
        steps in [prop::sample::select(&[-2, -1, 1, 3][..]), prop::sample::select(&[-1, 1, 2][..])],
        by_crossline: bool,
        fold in 1..4_i64,
        ragged: bool,
    ) -> Vec<[i64; 3]> {
        let nodes = (0..counts[0]).flat_map(|line| (0..counts[1]).map(move |along| [line, along]));
        let kept = nodes.filter(|[line, along]| !ragged || *along >= line % 2);
        let numbered = kept.map(|node| if by_crossline { [node[1], node[0]] } else { node });
        numbered.flat_map(|[a, b]| (0..fold).map(move |member| [100 + a * steps[0], 500 + b * steps[1], 5 * member])).collect()
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_bin_leads_to_its_own_traces(bins in surveys(), exact: bool) {
        let bytes = of_bins(&bins);
        let index = open(&bytes).index(exact).unwrap().value;
        for [inline, crossline] in (80..130).flat_map(|inline| (490..520).map(move |crossline| [inline, crossline])) {
            let expected = (0..bins.len()).filter(|&trace| bins[trace][..2] == [inline, crossline].map(i64::from));
            prop_assert!(index.traces_at([inline, crossline]).eq(expected), "{inline} {crossline}");
        }
    }

    #[test]
    fn a_rewritten_file_has_the_new_samples_under_the_old_numbers(format in prop::sample::select(&FORMATS[..]), little: bool, first in 0..10_usize) {
        let bytes = Made { format, little, ..Made::cube(2, 3, (189, 193)) }.bytes();
        let (reader, measure) = (open(&bytes), Measure::new("peak-frequency", "Hz"));
        let (block, times) = (read_all(&reader).unwrap(), Steps::new(4.0 * first as f64, 4.0, 3));
        let (rewrite, mut traces) = (reader.rewrite(times, &measure, "a note").unwrap(), Vec::new());
        rewrite.encode(0, &block.headers, [&[0.5, f32::INFINITY, -2.0][..]; 6].into_iter(), -1.0, &mut traces).unwrap();
        let written = [rewrite.head(), &traces].concat();
        let (again, read) = (open(&written), read_all(&open(&written)).unwrap());
        prop_assert_eq!((again.measure(), again.layout().first_sample), (Some(measure), times.first));
        prop_assert_eq!(&read.samples, &[0.5, -1.0, -2.0].repeat(6));
        prop_assert!(read.places(Numbering::Crossline).map(|place| place.bin).eq(block.places(Numbering::Crossline).map(|place| place.bin)));
    }
}

#[test]
fn a_line_that_wanders_through_a_survey_is_counted_by_trace() {
    let bytes = of_bins(&(0..40).map(|n| [100 + n, 500 + 2 * n / 3, 0]).collect::<Vec<_>>());
    let index = open(&bytes).index(false).unwrap();
    assert_eq!(
        (index.value.survey().numbering, index.value.survey().crosslines.count),
        (Numbering::Trace, 40)
    );
    assert!(index.warnings[0].contains("no grid"));
}
