//! SEG-Y files made byte by byte, apart from the code under test.
#![allow(dead_code, clippy::unwrap_used)]

use sondeo_formats::Loaded;
use sondeo_formats::segy::{Block, Options, Reader, Window};
use sondeo_model::Result;

pub(crate) const FORMATS: [u16; 14] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16];

/// A header field: its first byte, its width and its value.
pub(crate) type Field = (usize, usize, i64);

#[derive(Debug, Clone)]
pub(crate) struct Made {
    pub(crate) format: u16,
    pub(crate) little: bool,
    pub(crate) samples: usize,
    pub(crate) interval: i64,
    pub(crate) text: Vec<&'static str>,
    pub(crate) binary: Vec<Field>,
    pub(crate) extended: Vec<&'static str>,
    pub(crate) header_bytes: usize,
    pub(crate) traces: Vec<Vec<Field>>,
}

impl Made {
    /// Inlines from 10, and every other crossline from 100, at these bytes.
    pub(crate) fn cube(inlines: i64, crosslines: i64, bytes: (usize, usize)) -> Self {
        let trace = |n: i64| {
            vec![(bytes.0, 4, 10 + n / crosslines), (bytes.1, 4, 100 + 2 * (n % crosslines))]
        };
        Self::of((0..inlines * crosslines).map(trace))
    }

    pub(crate) fn of(traces: impl Iterator<Item = Vec<Field>>) -> Self {
        Self {
            format: 5,
            little: false,
            samples: 20,
            interval: 4000,
            text: Vec::new(),
            binary: Vec::new(),
            extended: Vec::new(),
            header_bytes: 240,
            traces: traces.collect(),
        }
    }

    pub(crate) fn on_every_trace(mut self, fields: &[Field]) -> Self {
        self.traces.iter_mut().for_each(|trace| trace.extend(fields));
        self
    }

    /// A whole number that the format holds exactly.
    pub(crate) fn value(&self, trace: usize, sample: usize) -> i64 {
        let is_unsigned = [10, 11, 12, 15, 16].contains(&self.format);
        ((trace * 37 + sample * 11) % 251) as i64 - if is_unsigned { 0 } else { 125 }
    }

    fn ordered(&self, width: usize, value: i64) -> Vec<u8> {
        if self.little {
            value.to_le_bytes()[..width].to_vec()
        } else {
            value.to_be_bytes()[8 - width..].to_vec()
        }
    }

    fn encoded(&self, value: i64) -> Vec<u8> {
        match self.format {
            // Two hexadecimal digits before the point: unnormalised below 16.
            1 => self.ordered(4, i64::from(value < 0) << 31 | 0x42 << 24 | value.abs() << 16),
            4 => self.ordered(4, 3 << 16 | (value * 8) & 0xFFFF),
            5 => self.ordered(4, (value as f32).to_bits().into()),
            6 => self.ordered(8, (value as f64).to_bits() as i64),
            2 | 10 => self.ordered(4, value),
            3 | 11 => self.ordered(2, value),
            7 | 15 => self.ordered(3, value),
            9 | 12 => self.ordered(8, value),
            _ => self.ordered(1, value),
        }
    }

    fn fill(&self, header: &mut [u8], fields: &[Field]) {
        for &(byte, width, value) in fields {
            header[byte - 1..][..width].copy_from_slice(&self.ordered(width, value));
        }
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let card = |n: usize| format!("C{:2} {:76}", n + 1, self.text.get(n).unwrap_or(&""));
        let mut file = (0..40).map(card).collect::<String>().into_bytes();
        file.resize(3600, 0);
        let samples = self.samples as i64;
        self.fill(
            &mut file,
            &[(3217, 2, self.interval), (3221, 2, samples), (3225, 2, self.format.into())],
        );
        self.fill(&mut file, &self.binary);
        self.extended.iter().for_each(|text| file.extend(format!("{text:3200}").bytes()));
        for (trace, fields) in self.traces.iter().enumerate() {
            let mut header = vec![0; self.header_bytes];
            self.fill(&mut header, &[(115, 2, samples), (117, 2, self.interval)]);
            self.fill(&mut header, fields);
            file.extend(header);
            (0..self.samples)
                .for_each(|sample| file.extend(self.encoded(self.value(trace, sample))));
        }
        file
    }
}

pub(crate) fn open_with<'a>(
    bytes: &'a [u8],
    flags: &[(&str, &str)],
) -> Result<Loaded<Reader<&'a [u8]>>> {
    let mut options = Options::default();
    flags.iter().try_for_each(|(flag, text)| options.set(flag, text))?;
    Reader::open(bytes, &options)
}

pub(crate) fn open(bytes: &[u8]) -> Reader<&[u8]> {
    open_with(bytes, &[]).unwrap().value
}

pub(crate) fn read_all(reader: &Reader<&[u8]>) -> Result<Block> {
    let mut block = Block::default();
    reader.read(0..reader.layout().traces, 0..reader.layout().samples, &mut block).map(|()| block)
}

pub(crate) fn crop(reader: &Reader<&[u8]>, choose: impl FnOnce(&mut Window)) -> Result<Vec<u8>> {
    let (mut window, mut out) = (Window::default(), Vec::new());
    choose(&mut window);
    reader.crop(&window, &mut out).map(|_| out)
}
