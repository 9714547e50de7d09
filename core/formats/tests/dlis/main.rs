//! The DLIS reader, on files from a small writer of our own and on a public one.

mod frames;
mod properties;
mod public_data;
mod refusals;
mod values;
mod writer;

use sondeo_formats::Loaded;
use sondeo_formats::dlis::{self, Frame, Options};
use sondeo_model::Result;
use writer::{Envelope, Record};

fn read_with(bytes: &[u8], flags: &[(&str, &str)]) -> Result<Loaded<Vec<Frame>>> {
    let mut options = Options::default();
    for (flag, text) in flags {
        options.set(flag, text)?;
    }
    dlis::read(bytes, &options)
}

fn read(records: &[Record]) -> Loaded<Vec<Frame>> {
    read_with(&Envelope::default().wrap(records), &[]).expect("a readable file")
}

fn names(frame: &Frame) -> Vec<&str> {
    frame.well.curves().iter().map(|curve| curve.name.as_str()).collect()
}

fn numbers<'a>(frame: &'a Frame, name: &str) -> &'a [f64] {
    frame.well.curve(name).and_then(|curve| curve.numbers()).expect("a curve of numbers")
}

#[track_caller]
fn assert_warns(loaded: &Loaded<Vec<Frame>>, words: &str) {
    let count = loaded.warnings.iter().filter(|warning| warning.contains(words)).count();
    assert_eq!(count, 1, "{words}: {:?}", loaded.warnings);
}
