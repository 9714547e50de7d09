//! What the SEG-Y reader detects and refuses, and what cropping keeps.

mod segy_files;

use segy_files::{Made, crop, open, open_with, read_all};
use sondeo_formats::segy::{Options, looks_like};
use sondeo_model::seismic::Numbering;

fn cube() -> Made {
    Made::cube(4, 5, (189, 193))
}

fn refusal(bytes: &[u8]) -> String {
    open_with(bytes, &[]).err().map(|error| error.to_string()).unwrap_or_default()
}

fn inlines(reader: &sondeo_formats::segy::Reader<&[u8]>) -> Vec<i32> {
    read_all(reader)
        .expect("whole traces")
        .places(Numbering::Crossline)
        .map(|place| place.bin[0])
        .collect()
}

#[test]
fn line_numbers_are_found_in_the_usual_places_with_a_warning() {
    for place in [(189, 193), (9, 21), (17, 13), (221, 21), (5, 21)] {
        for (inlines, crosslines) in [(3, 4), (7, 900)] {
            let bytes = Made::cube(inlines, crosslines, place).bytes();
            let loaded = open_with(&bytes, &[]).unwrap();
            let found = &loaded.value.layout().header_bytes;
            assert_eq!((found.inline, found.crossline), (Some(place.0), Some(place.1)));
            assert_eq!(loaded.warnings.len(), usize::from(place.0 != 189));
        }
    }
}

#[test]
fn the_text_header_or_flags_lead_to_unusual_places() {
    let made = Made::of((0..12).map(|n| vec![(203, 2, 7 + n / 4), (231, 2, 50 + n % 4)]));
    let flags = [("inline-byte", "203:2"), ("crossline-byte", "231:2")];
    for (text, flags) in [
        (vec!["Inline: bytes 203-204   Xline: bytes 231-232"], &[][..]),
        (vec!["203-204 IN-LINE NUMBER", "231-232 CROSS-LINE NUMBER"], &[]),
        (vec![], &flags),
    ] {
        let bytes = Made { text, ..made.clone() }.bytes();
        let block = read_all(&open_with(&bytes, flags).unwrap().value).unwrap();
        assert_eq!(block.places(Numbering::Crossline).nth(11).unwrap().bin, [9, 53]);
    }
}

#[test]
fn the_shots_and_cdps_of_a_line_are_not_a_cube() {
    let stack = Made::of((0..60).map(|n| vec![(9, 4, 1 + n / 8), (21, 4, 100 + n)]));
    let shots = Made::of(
        (0..60)
            .map(|n| vec![(9, 4, n / 10), (21, 4, 1 + n / 10 * 2 + n % 10), (37, 4, n % 10 * 25)]),
    );
    for (made, geometry) in [(stack, "2D"), (shots, "2D gathers")] {
        let statistics = open(&made.bytes()).statistics(1).unwrap().value;
        assert_eq!((statistics.geometry, statistics.crossline_range), (geometry, None));
    }
}

#[test]
fn holes_and_order_are_reported() {
    let mut made = cube();
    made.traces.drain(5..11);
    let found = open(&made.bytes()).statistics(1).unwrap().value;
    assert_eq!((found.inlines, found.crosslines, found.missing_traces), (3, 5, Some(6)));
    assert_eq!((found.geometry, found.sorting.as_str()), ("3D", "inline, crossline"));
    made.traces = (0..20).map(|n| cube().traces[n * 7 % 20].clone()).collect();
    let found = open(&made.bytes()).statistics(1).unwrap().value;
    assert_eq!((found.missing_traces, found.sorting.as_str()), (Some(0), "unsorted"));
}

#[test]
fn statistics_skip_nan_and_do_not_depend_on_threads() {
    let mut bytes = Made { samples: 500, ..Made::cube(30, 40, (189, 193)) }.bytes();
    bytes[3840..3848].copy_from_slice(&[f32::NAN, 0.1].map(f32::to_be_bytes).concat());
    let reader = open(&bytes);
    let one = reader.statistics(1).unwrap().value;
    assert_eq!((one.non_finite, one.min, one.max), (1, -125.0, 125.0));
    for threads in [0, 2, 3, 100] {
        assert_eq!(reader.statistics(threads).unwrap().value, one);
    }
}

#[test]
fn depth_is_guessed_aloud_and_can_be_overridden() {
    let axis = |interval, text: &'static str, flags: &[(&str, &str)]| {
        let bytes =
            Made { interval, text: vec![text], binary: vec![(3255, 2, 2)], ..cube() }.bytes();
        let loaded = open_with(&bytes, flags).unwrap();
        (
            loaded.value.layout().interval.unwrap(),
            loaded.value.layout().sample_unit,
            loaded.warnings.len(),
        )
    };
    assert_eq!(axis(4000, "WATER DEPTH 90 M", &[]), (4.0, "ms", 0));
    assert_eq!(axis(4000, "PSDM STRETCHED TO TIME", &[]), (4.0, "ms", 1));
    assert_eq!(axis(4000, "SAMPLE INTERVAL: 4 FT", &[]), (4.0, "ft", 1));
    assert_eq!(axis(20_000, "", &[]), (20.0, "ft", 1));
    assert_eq!(axis(20_000, "", &[("domain", "time")]), (20.0, "ms", 0));
    assert_eq!(axis(0, "", &[("interval", "0.002s")]), (2.0, "ms", 0));
}

#[test]
fn a_cut_file_needs_eight_traces_or_salvage() {
    let bytes = cube().bytes();
    let cut = |traces: usize| &bytes[..3600 + traces * 320 + 100];
    let loaded = open_with(cut(8), &[]).unwrap();
    assert_eq!(loaded.value.layout().traces, 8);
    assert!(loaded.warnings[0].starts_with("trace 9"));
    assert!(refusal(cut(7)).contains("--salvage"));
    assert_eq!(open_with(cut(7), &[("salvage", "true")]).unwrap().value.layout().traces, 7);
}

#[test]
fn a_wrong_count_in_the_binary_header_yields_to_the_traces() {
    // With 100 samples, whole traces would also fill the file.
    for count in [0, 33, 100] {
        let bytes = Made { binary: vec![(3221, 2, count)], ..cube() }.bytes();
        assert_eq!(open(&bytes).layout().samples, 20);
    }
    let vast = Made { binary: vec![(3501, 1, 2), (3269, 4, 2_000_000_000)], ..cube() };
    assert!(refusal(&vast.bytes()).contains("limit"));
}

#[test]
fn traces_of_another_length_or_start_are_not_misread() {
    let mut bytes = cube().bytes();
    bytes.extend(&Made { samples: 100, ..cube() }.bytes()[3600..]);
    assert!(refusal(&bytes).starts_with("trace 21: its header gives 100 samples"));

    let mut made = cube();
    made.traces[6].push((109, 2, 40));
    let bytes = made.bytes();
    let reader = open(&bytes);
    assert!(read_all(&reader).unwrap_err().to_string().starts_with("trace 7: it starts at 40 ms"));
    assert!(reader.statistics(1).unwrap().warnings[0].starts_with("trace 7"));
    assert!(crop(&reader, |window| window.samples = Some((8.0, 16.0))).is_err());
}

#[test]
fn trailers_and_a_first_trace_offset_survive_cropping() {
    for counts in [[(3513, 8, 20), (3529, 4, -1)], [(3513, 8, 0), (3529, 4, 1)]] {
        let binary = [&counts[..], &[(3501, 1, 2), (3521, 8, 3610)]].concat();
        let mut bytes = Made { binary, ..cube() }.bytes();
        bytes.splice(3600..3600, [0; 10]);
        bytes.extend([b'T'; 3200]);
        let cropped = crop(&open(&bytes), |window| window.inlines = Some((11.0, 11.0))).unwrap();
        assert_eq!(inlines(&open(&cropped)), [11; 5]);
        assert!(cropped.ends_with(&[b'T'; 3200]));
    }
}

#[test]
fn a_fractional_start_rescales_the_other_times_or_is_refused() {
    let bytes = Made { interval: 250, ..cube() }.on_every_trace(&[(111, 2, 30)]).bytes();
    let cropped = crop(&open(&bytes), |window| window.samples = Some((0.2, 9.0))).unwrap();
    let field = |byte: usize| i16::from_be_bytes([cropped[3599 + byte], cropped[3600 + byte]]);
    assert_eq!([109, 111, 215].map(field), [25, 3000, -100]);

    let bytes = Made { interval: 250, ..cube() }.on_every_trace(&[(109, 2, 1000)]).bytes();
    let error = crop(&open(&bytes), |window| window.samples = Some((1000.2, 1003.0))).unwrap_err();
    assert!(error.cause().contains("1000.25 ms"));
}

#[test]
fn a_note_takes_only_blank_cards() {
    let noted = |text| {
        let bytes = Made { text, ..cube() }.bytes();
        let cropped = crop(&open(&bytes), |window| window.note = "Cropped\n".into()).unwrap();
        open(&cropped).headers().unwrap().text
    };
    assert_eq!(noted(vec!["Client"])[..3], ["C 1 Client", "C 2 Cropped?", "C 3"]);
    assert!(noted(vec!["Full"; 40]).iter().all(|card| card.ends_with("Full")));
}

#[test]
fn empty_windows_bad_flags_and_other_files_are_refused() {
    let bytes = cube().bytes();
    assert!(crop(&open(&bytes), |window| window.inlines = Some((50.0, 60.0))).is_err());
    assert!(crop(&open(&bytes), |window| window.samples = Some((1.0, 3.0))).is_err());
    for (flag, text) in [
        ("x-byte", "238"),
        ("x-byte", "0"),
        ("x-byte", "9:3"),
        ("interval", "0"),
        ("interval", "4Hz"),
        ("sample-format", "13"),
    ] {
        assert!(Options::default().set(flag, text).unwrap_err().is_usage());
    }
    let table = "DEPTH,GR\n100,50\n".repeat(300);
    assert!(!looks_like(table.as_bytes()));
    assert!(!looks_like(
        &table.replace(',', "\t").bytes().flat_map(|_| [9, 0]).collect::<Vec<_>>()
    ));
}

#[test]
fn padding_before_the_first_live_trace_does_not_set_the_start() {
    let mut made = cube().on_every_trace(&[(109, 2, 500)]);
    made.traces[0].extend([(109, 2, 0), (115, 4, 0)]);
    let mut bytes = made.bytes();
    bytes[3840..3920].fill(0);
    let reader = open(&bytes);
    assert_eq!(reader.layout().first_sample, 500.0);
    assert_eq!(inlines(&reader).len(), 20);
}

#[test]
fn a_wrong_count_in_the_trace_headers_yields_to_the_binary_header() {
    for count in [7, 100] {
        let bytes = cube().on_every_trace(&[(115, 2, count)]).bytes();
        assert_eq!(open(&bytes).layout().samples, 20);
    }
}
