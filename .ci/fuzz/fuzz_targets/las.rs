//! Any bytes are read or refused, and whatever is read can be written and read again.
#![no_main]

use sondeo_formats::las;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    las::looks_like(bytes);
    let Ok(read) = las::read(bytes) else { return };
    let mut written = Vec::new();
    las::write(&read.value, &mut written).expect("a well that was read is written");
    let again = las::read(&written).expect("our own file is read").value;
    assert_eq!(
        (again.rows(), again.curves().len()),
        (read.value.rows(), read.value.curves().len())
    );
});
