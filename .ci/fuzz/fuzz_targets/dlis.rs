//! Any bytes are read or refused.
#![no_main]

use sondeo_formats::dlis;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dlis::looks_like(bytes);
    let _ = dlis::read(bytes, &dlis::Options::default());
});
