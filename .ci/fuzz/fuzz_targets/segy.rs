//! Any bytes are read or refused, and whatever opens can be summarised and cropped.
#![no_main]

use sondeo_formats::segy::{self, Options, Reader, Window};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    segy::looks_like(bytes);
    let mut salvaging = Options::default();
    salvaging.set("salvage", "true").expect("a known flag");
    let Ok(opened) =
        Reader::open(bytes, &Options::default()).or_else(|_| Reader::open(bytes, &salvaging))
    else {
        return;
    };
    let reader = opened.value;
    let _ = (reader.statistics(1), reader.headers());
    let mut window = Window::default();
    window.samples = Some((reader.layout().first_sample + 1.0, f64::INFINITY));
    let _ = reader.crop(&window, &mut Vec::new());
});
