//! What a SEG-Y file says of itself: byte positions, units, dead traces and weights.

mod segy_files;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use segy_files::{Field, Made, crop, open, open_with, read_all};
use sondeo_formats::segy::Reader;
use sondeo_model::seismic::{Measure, Numbering, Steps};

/// The last trace of [`survey`].
const LAST: ([i32; 2], [f64; 2]) = ([1204, 3405], [450_125.0, 710_100.0]);

/// Five inlines of six bins of 25 m, with the line numbers and the coordinates in each of these bytes.
fn survey(lines: &[(usize, usize)], coordinates: &[(usize, usize)]) -> Made {
    Made::of((0..30).map(|n| {
        let (up, across) = (n / 6, n % 6);
        let numbers = lines.iter().flat_map(|at| [(at.0, 4, 1200 + up), (at.1, 4, 3400 + across)]);
        let positions = coordinates
            .iter()
            .flat_map(|at| [(at.0, 4, 450_000 + 25 * across), (at.1, 4, 710_000 + 25 * up)]);
        numbers.chain(positions).collect()
    }))
}

fn with_text(made: Made, text: &[&'static str]) -> Made {
    Made { text: text.to_vec(), ..made }
}

fn with_each(mut made: Made, fields: impl Fn(i64) -> Vec<Field>) -> Made {
    (0..).zip(&mut made.traces).for_each(|(n, trace)| trace.extend(fields(n)));
    made
}

fn last_trace(reader: &Reader<&[u8]>) -> ([i32; 2], [f64; 2]) {
    let block = read_all(reader).expect("whole traces");
    let place = block.places(Numbering::Crossline).last().expect("a trace");
    (place.bin, place.position)
}

/// The last trace's bin and position, and the warnings.
fn placed(made: &Made, flags: &[(&str, &str)]) -> (([i32; 2], [f64; 2]), String) {
    let bytes = made.bytes();
    let loaded = open_with(&bytes, flags).expect("it opens");
    (last_trace(&loaded.value), loaded.warnings.join("\n"))
}

/// A result whose samples are those that `change` leaves.
fn rewritten(reader: &Reader<&[u8]>, change: impl FnOnce(&mut [f32])) -> Vec<u8> {
    let (layout, mut block) = (reader.layout(), read_all(reader).expect("whole traces"));
    change(&mut block.samples);
    let samples = Steps::new(layout.first_sample, layout.interval.unwrap_or(1.0), layout.samples);
    let rewrite = reader.rewrite(samples, &Measure::amplitude(), "").expect("a plan");
    let mut traces = Vec::new();
    rewrite
        .encode(0, &block.headers, block.samples.chunks(layout.samples), f32::NAN, &mut traces)
        .expect("traces");
    [rewrite.head(), &traces].concat()
}

#[test]
fn bytes_are_found_however_the_text_words_them() {
    for text in [
        &[
            "Inline number : bytes 221-224",
            "Xline number : bytes 225-228",
            "X coordinate : bytes 201-204",
            "Y coordinate : bytes 205-208",
        ][..],
        &[
            "Byte positions (in addition to REV. 1 standard positions):",
            "X-coordinate: 201",
            "Y-coordinate: 205",
            "In-line:    221 (4 byte)",
            "Cross-line: 225 (4 byte)",
        ],
        &["Line number at byte 221, trace number at byte 225", "X at byte 201, Y at byte 205"],
        &[
            "BYTES 221-224: 3D INLINE NUMBER (LINE)",
            "BYTES 225-228: CROSSLINE NUMBER (TRACE)",
            "BYTES 201-204: CDP_X COORD",
            "BYTES 205-208: CDP_Y COORD",
        ],
        &["201-204 CDP-X  205-208 CDP-Y  221-224 IN-LINE  225-228 X-LINE"],
        &[
            "FOLD 33-34  INLINE 221-224  XLINE 225-228",
            "CMP UTM-X*100 BYTES 201-204 | CMP UTM-Y*100 BYTES 205-208",
        ],
        &["INLINE/CROSSLINE: BYTES 221/225", "BIN CENTRE X,Y: BYTES 201, 205"],
        &["ILINE_NO 221 4I   XLINE_NO 225 4I", "CDP_X 201 4I   CDP_Y 205 4I"],
        &[
            "TRACE HEADER: SUBLINE BYTES 221 TO 224, CDP BYTES 225 TO 228",
            "EASTING 201-204, NORTHING 205-208",
        ],
    ] {
        for revision in [0, 1] {
            let made =
                Made { binary: vec![(3501, 1, revision)], ..survey(&[(221, 225)], &[(201, 205)]) };
            let (found, warnings) = placed(&with_text(made, text), &[]);
            assert_eq!(found, LAST, "{text:?}");
            assert_eq!(warnings.matches("as the text header says").count(), 2, "{warnings}");
        }
    }
}

#[test]
fn line_numbers_in_181_are_not_taken_for_metres() {
    let petrel = [
        "Inline number : bytes 5-8",
        "Xline number : bytes 21-24",
        "X coordinate : bytes 73-76",
        "Y coordinate : bytes 77-80",
    ];
    let swapped = [
        "BYTES 181-184: INLINE",
        "BYTES 185-188: CROSSLINE",
        "BYTES 189-192: CDP_X",
        "BYTES 193-196: CDP_Y",
    ];
    for made in [
        with_text(survey(&[(5, 21), (181, 185), (189, 193)], &[(73, 77)]), &petrel),
        survey(&[(181, 185), (189, 193)], &[(73, 77)]),
        survey(&[(181, 185)], &[(73, 77)]),
        survey(&[(181, 185)], &[(81, 85)]),
        with_text(survey(&[(181, 185)], &[(189, 193)]), &swapped),
        survey(&[(181, 185)], &[(189, 193)]),
        with_each(survey(&[(189, 193)], &[(73, 77)]), |n| {
            vec![(181, 4, 1 + n / 6), (185, 4, 1 + n % 6)]
        }),
    ] {
        for revision in [0, 1] {
            let made = Made { binary: vec![(3501, 1, revision)], ..made.clone() };
            assert_eq!(placed(&made, &[]).0, LAST, "{:?}", made.traces[0]);
        }
    }
    let repeated = survey(&[(181, 185), (189, 193)], &[]);
    let ((_, [x, _]), warnings) = placed(&repeated, &[]);
    assert!(x.is_nan() && warnings.contains("repeat the line numbers"), "{warnings}");
    assert_eq!(
        placed(&repeated, &[("x-byte", "181"), ("y-byte", "185")]),
        ((LAST.0, [1204.0, 3405.0]), String::new())
    );
}

#[test]
fn a_stale_text_header_does_no_harm() {
    let standard = || survey(&[(189, 193)], &[(181, 185)]);
    let petrel = ["Inline: bytes 5-8", "Xline: bytes 21-24", "X: bytes 73-76", "Y: bytes 77-80"];
    let swapped = ["181-184 INLINE", "185-188 XLINE", "189-192 CDP X", "193-196 CDP Y"];
    let junk = |n: i64| {
        vec![
            (5, 4, n),
            (21, 4, n * n),
            (73, 4, 20_000 + n * n * 7919 % 9001),
            (77, 4, 30_000 + n * n * n % 8009),
        ]
    };
    for made in [
        with_text(standard(), &petrel),
        with_text(standard(), &swapped),
        with_text(with_each(standard(), junk), &petrel),
        with_text(survey(&[(189, 193), (5, 21)], &[(181, 185), (73, 77)]), &petrel),
        with_text(
            standard(),
            &["First inline: 181  Last inline: 189", "First xline: 185  Last xline: 193"],
        ),
    ] {
        assert_eq!(placed(&made, &[]), (LAST, String::new()), "{:?}", made.text);
    }
}

#[test]
fn where_the_text_and_the_standard_both_hold_a_grid_the_warning_gives_the_other() {
    let others = |n: i64| {
        vec![
            (9, 4, 1 + n / 6),
            (13, 4, 1 + n % 6),
            (73, 4, 20_000 + 80 * (n % 6)),
            (77, 4, 30_000 + 80 * (n / 6)),
        ]
    };
    let made = with_each(survey(&[(189, 193)], &[(181, 185)]), others);
    let made = with_text(made, &["INLINE 9-12 XLINE 13-16 X 73-76 Y 77-80"]);
    let (found, warnings) = placed(&made, &[]);
    assert_eq!(found, LAST);
    assert!(
        warnings.contains("--inline-byte 9 --crossline-byte 13")
            && warnings.contains("--x-byte 73 --y-byte 77"),
        "{warnings}"
    );
    let flags =
        [("inline-byte", "9"), ("crossline-byte", "13"), ("x-byte", "73"), ("y-byte", "77")];
    assert_eq!(placed(&made, &flags), (([5, 6], [20_400.0, 30_320.0]), String::new()));

    let exchanged =
        with_text(survey(&[(193, 189)], &[(181, 185)]), &["XLINE 189-192  INLINE 193-196"]);
    assert_eq!(placed(&exchanged, &[]).0, LAST);
}

#[test]
fn only_plain_words_move_the_offset() {
    for (text, byte) in [
        ("ANGLE: BYTES 5-8", 5),
        ("OFFSET 5-8", 5),
        ("ANGLES 5-8", 37),
        ("--angles 0..5,6..9 --step 1", 37),
        ("NEAR OFFSET 5 M", 37),
    ] {
        let made = with_each(survey(&[(189, 193)], &[]), |n| vec![(1, 4, n), (5, 4, n), (9, 4, n)]);
        let bytes = with_text(made, &[text]).bytes();
        assert_eq!(open(&bytes).layout().header_bytes.offset, Some(byte), "{text}");
    }
}

#[test]
fn coordinates_are_floats_where_the_text_and_the_values_agree() {
    let ieee = |value: i64| i64::from((value as f32).to_bits());
    // Five hexadecimal digits before the point.
    let ibm = |value: i64| 0x45 << 24 | value << 4;
    let made = |encode: &dyn Fn(i64) -> i64| {
        with_each(survey(&[(189, 193)], &[]), |n| {
            vec![(181, 4, encode(450_000 + 25 * (n % 6))), (185, 4, encode(710_000 + 25 * (n / 6)))]
        })
    };
    for encode in [&ieee as &dyn Fn(i64) -> i64, &ibm, &|value| value] {
        assert_eq!(
            placed(&with_text(made(encode), &["CDP X 181-184 (4R)  CDP Y 185-188 (4R)"]), &[]).0,
            LAST
        );
    }
    assert_eq!(placed(&made(&ibm), &[("x-byte", "181:ibm"), ("y-byte", "185:ibm")]).0, LAST);
}

#[test]
fn the_map_unit_comes_from_the_flag_the_text_or_the_binary_header() {
    let units = |system, text: &'static str, flags: &[(&str, &str)]| {
        let bytes = Made {
            binary: vec![(3255, 2, system)],
            text: vec![text],
            ..survey(&[(189, 193)], &[(181, 185)])
        }
        .bytes();
        let loaded = open_with(&bytes, flags).unwrap();
        let layout = loaded.value.layout();
        (
            layout.map_unit.unwrap_or_default(),
            layout.offset_unit.unwrap_or_default(),
            loaded.warnings.len(),
        )
    };
    assert_eq!(units(2, "", &[]), ("ft", "ft", 0));
    assert_eq!(units(1, "WATER DEPTH IN FEET", &[]), ("m", "m", 0));
    assert_eq!(units(0, "XY UNITS: US SURVEY FEET", &[]), ("ft", "ft", 0));
    assert_eq!(units(0, "MEASUREMENT SYSTEM: FEET", &[]), ("ft", "ft", 0));
    assert_eq!(units(0, "MEASUREMENT SYSTEM: METERS FEET", &[]), ("", "", 0));
    assert_eq!(
        units(0, "CRS: NAD27 Texas State Planes, Central Zone, US Foot", &[]),
        ("ft", "ft", 0)
    );
    assert_eq!(
        units(0, "PROJECTION: NAD27 TEXAS SOUTH CENTRAL 4204, US SURVEY FEET", &[]),
        ("ft", "ft", 0)
    );
    assert_eq!(units(1, "X,Y COORDINATES IN BYTES 181,185.  DATUM 500 FT", &[]), ("m", "m", 0));
    assert_eq!(units(1, "MEASUREMENT SYSTEM: FEET", &[]), ("m", "m", 1));
    assert_eq!(units(1, "NEAR OFFSET 880 FT", &[]), ("m", "m", 0));
    assert_eq!(units(2, "COORDINATES ARE IN METRES", &[]), ("m", "ft", 1));
    assert_eq!(units(2, "COORDINATES ARE IN METRES", &[("map-unit", "ft")]), ("ft", "ft", 0));
}

#[test]
fn the_text_gives_the_unit_of_offsets_where_the_binary_header_does_not() {
    let unit = |system, text: &'static str| {
        let gathers = with_each(survey(&[(189, 193)], &[(181, 185)]), |_| vec![(37, 4, 2500)]);
        let bytes = Made { binary: vec![(3255, 2, system)], text: vec![text], ..gathers }.bytes();
        let loaded = open_with(&bytes, &[]).unwrap();
        (loaded.value.layout().offset_unit.unwrap_or_default(), loaded.warnings.len())
    };
    assert_eq!(unit(0, "OFFSET (FEET) BYTES 37-40"), ("ft", 0));
    assert_eq!(unit(0, "OFFSETS 200 - 8000 FT"), ("ft", 0));
    assert_eq!(unit(0, "OFFSET BYTES 37-40  DEPTH FT"), ("", 0));
    assert_eq!(unit(1, "OFFSETS IN FEET"), ("m", 1));
}

#[test]
fn longitudes_and_latitudes_are_read_in_degrees_if_they_can_be_that() {
    let made = |code, [x, y]: [i64; 2]| {
        Made::cube(2, 3, (189, 193)).on_every_trace(&[
            (89, 2, code),
            (71, 2, -100),
            (181, 4, x),
            (185, 4, y),
        ])
    };
    for (code, stored) in
        [(2, [-32_580_000, 10_170_000]), (3, [-9050, 2825]), (4, [-90_300_000, 28_150_000])]
    {
        let ((_, position), warnings) = placed(&made(code, stored), &[]);
        assert_eq!(position, [-90.5, 28.25]);
        assert!(warnings.contains("longitude and latitude"), "{warnings}");
    }
    let ((_, position), warnings) = placed(&made(2, [45_000_000, 710_000_000]), &[]);
    assert!(
        position == [450_000.0, 7_100_000.0] && warnings.contains("read as lengths"),
        "{warnings}"
    );
    assert_eq!(placed(&made(2, [100_000, 200_000]), &[("map-unit", "m")]).0.1, [1000.0, 2000.0]);
}

#[test]
fn dead_traces_end_at_the_reader_and_results_flag_their_own() {
    let made =
        with_each(Made::cube(2, 3, (189, 193)), |n| vec![(29, 2, [1, 2, 1, 3, 1, 0][n as usize])]);
    let bytes = made.bytes();
    let reader = open(&bytes);
    let are_missing: Vec<bool> = read_all(&reader)
        .unwrap()
        .samples
        .chunks(20)
        .map(|trace| trace.iter().all(|value| value.is_nan()))
        .collect();
    assert_eq!(are_missing, [false, true, false, true, false, false]);
    let found = reader.statistics(1).unwrap();
    let squares: i64 = [0, 2, 4, 5]
        .iter()
        .flat_map(|&trace| (0..20).map(move |sample| (trace, sample)))
        .map(|(trace, sample)| made.value(trace, sample).pow(2))
        .sum();
    assert_eq!((found.value.dead_traces, found.value.non_finite, found.warnings.len()), (2, 0, 0));
    assert_eq!(found.value.rms, (squares as f64 / 80.0).sqrt());

    let result = rewritten(&reader, |samples| {
        samples[..20].fill(f32::NAN);
        samples[20..40].fill(7.0);
    });
    assert_eq!([0, 1, 2, 3, 4, 5].map(|trace| result[3600 + 320 * trace + 29]), [2, 1, 1, 3, 1, 0]);
}

#[test]
fn a_dead_trace_that_gains_samples_is_still_marked_as_depth() {
    let made = Made { binary: vec![(3501, 1, 2)], ..Made::cube(2, 3, (189, 193)) };
    let bytes = with_each(made, |n| vec![(29, 2, if n == 0 { 2 } else { 25 })]).bytes();
    let result = rewritten(&open(&bytes), |samples| samples.fill(1.0));
    assert_eq!(open(&result).layout().domain, "depth");
}

#[test]
fn flags_that_cannot_mean_dead_kill_no_trace() {
    let cube = || Made::cube(2, 3, (189, 193));
    for (made, warnings) in [
        (cube().on_every_trace(&[(29, 2, 2)]), 1),
        (with_each(cube(), |n| vec![(29, 2, n + 1)]), 0),
    ] {
        let bytes = made.bytes();
        let loaded = open_with(&bytes, &[]).unwrap();
        assert!(read_all(&loaded.value).unwrap().samples.iter().all(|value| value.is_finite()));
        assert_eq!(loaded.warnings.len(), warnings);
    }
}

#[test]
fn integers_are_weighted_aloud_and_only_once() {
    let made = |format| {
        with_each(Made { format, ..Made::cube(2, 3, (189, 193)) }, |n| vec![(169, 2, n - 1)])
    };
    let firsts = |bytes: &[u8], flags: &[(&str, &str)]| {
        let loaded = open_with(bytes, flags).unwrap();
        (
            read_all(&loaded.value).unwrap().samples.into_iter().step_by(20).collect::<Vec<_>>(),
            loaded.warnings.join("\n"),
        )
    };
    let stored = vec![-125.0, -88.0, -51.0, -14.0, 23.0, 60.0];
    let weighted = vec![-250.0, -88.0, -25.5, -3.5, 2.875, 3.75];
    let (integers, floats) = (made(3).bytes(), made(1).bytes());
    let (found, warning) = firsts(&integers, &[]);
    assert!(found == weighted && warning.contains("--weighting ignore"), "{found:?} {warning}");
    assert_eq!(firsts(&integers, &[("weighting", "ignore")]), (stored.clone(), String::new()));
    assert_eq!(firsts(&floats, &[]).0, stored);
    assert_eq!(firsts(&floats, &[("weighting", "apply")]).0, weighted);

    let result = rewritten(&open(&integers), |_| ());
    assert_eq!(firsts(&result, &[("weighting", "apply")]), (weighted.clone(), String::new()));
    assert_eq!(firsts(&crop(&open(&integers), |_| ()).unwrap(), &[]).0, weighted);
    let ignoring = open_with(&integers, &[("weighting", "ignore")]).unwrap().value;
    assert_eq!(firsts(&crop(&ignoring, |_| ()).unwrap(), &[]), (stored, String::new()));
}

#[test]
fn a_coarse_interval_is_unsigned_and_a_negative_one_is_none() {
    let interval = |in_binary, in_traces| {
        let made = Made {
            interval: in_traces,
            binary: vec![(3217, 2, in_binary)],
            text: vec!["TWO WAY TIME"],
            ..Made::cube(2, 3, (189, 193))
        };
        open(&made.bytes()).layout().interval
    };
    assert_eq!(
        [interval(-3000, 40_000), interval(40_000, 0), interval(-2000, -25_000)],
        [Some(40.0), Some(40.0), None]
    );
}

#[test]
fn a_record_of_choices_yields_to_flags_and_to_later_changes() {
    let bytes = survey(&[(9, 21)], &[(181, 185)]).bytes();
    let in_depth = open_with(&bytes, &[("interval", "100m")]).unwrap().value;
    let mut line = crop(&in_depth, |window| window.inlines = Some((1204.0, 1204.0))).unwrap();
    let axis = |bytes: &[u8], flags: &[(&str, &str)]| {
        let reader = open_with(bytes, flags).unwrap().value;
        (reader.layout().interval.unwrap(), reader.layout().sample_unit)
    };
    assert_eq!((last_trace(&open(&line)), axis(&line, &[])), (LAST, (100.0, "m")));
    assert_eq!(axis(&line, &[("domain", "time")]), (4.0, "ms"));
    line[3216..3218].copy_from_slice(&2000_u16.to_be_bytes());
    assert_eq!(axis(&line, &[]), (2.0, "ms"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_made_from_a_file_needs_none_of_its_flags(
        bytes in Just(vec![41_usize, 45, 49, 53, 57, 181, 189, 197, 229]).prop_shuffle(),
        little: bool,
        format in prop::sample::select(&[2_u16, 3, 5][..]),
        axis in prop::sample::subsequence(vec![("domain", "depth"), ("interval", "12.5"), ("map-unit", "ft")], 0..=3),
    ) {
        let made = Made { little, format, binary: vec![(3225, 2, 1)], ..survey(&[(bytes[0], bytes[1])], &[(bytes[2], bytes[3])]) };
        let texts = [bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], format.into()].map(|number| number.to_string());
        let names = ["inline-byte", "crossline-byte", "x-byte", "y-byte", "offset-byte", "sample-format"];
        let flags: Vec<_> = names.into_iter().zip(texts.iter().map(String::as_str)).chain(axis).collect();
        let file = made.bytes();
        let reader = open_with(&file, &flags).unwrap().value;
        let facts = |reader: &Reader<&[u8]>| {
            let layout = reader.layout();
            (layout.header_bytes.clone(), layout.interval, layout.sample_unit, layout.map_unit, read_all(reader).unwrap().samples)
        };
        let cropped = crop(&reader, |_| ()).unwrap();
        for output in [rewritten(&reader, |_| ()), rewritten(&open(&cropped), |_| ()), cropped] {
            let loaded = open_with(&output, &[]).unwrap();
            prop_assert_eq!(facts(&loaded.value), facts(&reader));
            prop_assert_eq!((last_trace(&loaded.value), loaded.warnings), (LAST, Vec::new()));
        }
    }

    #[test]
    fn no_text_moves_the_fields_of_a_standard_file(
        words in prop::collection::vec(prop::sample::select(&[
            "INLINE", "X-LINE", "X", "Y", "CDP", "BYTES", "TO", "-", "/", "é", "4R", "I2", "UTM", "EPSG", "UNITS", "9", "21-24", "73", "77", "181", "185-188", "239", "99999999999999999999",
        ][..]), 0..9),
    ) {
        let mut bytes = survey(&[(189, 193)], &[(181, 185)]).bytes();
        let line = words.join(" ");
        let kept = line.len().min(76);
        bytes[4..][..kept].copy_from_slice(&line.as_bytes()[..kept]);
        prop_assert_eq!(last_trace(&open(&bytes)), LAST);
    }
}
