//! Any bytes are read or refused, as a table and as each kind of table.
#![no_main]

use sondeo_formats::delimited::{self, Content};
use sondeo_formats::rms_well;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = rms_well::read(bytes);
    let Ok(read) = delimited::read(bytes, &delimited::Options::default()) else { return };
    let sheet = read.value;
    let guessed = delimited::content(&sheet, "table.txt");
    for content in [
        guessed,
        Content::Tops,
        Content::Heads,
        Content::CheckShots,
        Content::Horizon,
        Content::Faults,
        Content::Polygons,
        Content::Points,
    ] {
        let _ = delimited::standard(&sheet, content);
    }
    let _ = delimited::wells(&sheet);
    for survey in delimited::surveys(&sheet).map(|read| read.value).unwrap_or_default() {
        let _ = survey.trajectory("m").map(|bore| bore.value.position_m(1000.0));
    }
    delimited::write(&sheet.table, &mut Vec::new()).expect("a table that was read is written");
});
