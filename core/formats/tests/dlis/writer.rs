//! Builds DLIS files, sharing no code with the reader.

pub(crate) const SET: u8 = 0xf0;
pub(crate) const REDUNDANT_SET: u8 = 0xb0;
pub(crate) const REPLACEMENT_SET: u8 = 0xd0;
pub(crate) const FSINGL: u8 = 2;

/// An origin, a copy number and a name.
pub(crate) type Name<'a> = (usize, u8, &'a str);

#[derive(Debug, Clone)]
pub(crate) struct Record {
    pub(crate) flags: u8,
    pub(crate) kind: u8,
    pub(crate) body: Vec<u8>,
}

pub(crate) fn uvari(number: usize) -> Vec<u8> {
    match number {
        ..128 => vec![number as u8],
        128..16384 => (number as u16 | 0x8000).to_be_bytes().into(),
        _ => (number as u32 | 0xc000_0000).to_be_bytes().into(),
    }
}

pub(crate) fn ident(text: &str) -> Vec<u8> {
    [&[text.len() as u8], text.as_bytes()].concat()
}

pub(crate) fn ascii(text: &str) -> Vec<u8> {
    [&uvari(text.len()), text.as_bytes()].concat()
}

pub(crate) fn obname((origin, copy, name): Name) -> Vec<u8> {
    [uvari(origin), vec![copy], ident(name)].concat()
}

pub(crate) fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A template's attribute with no default.
pub(crate) fn label(text: &str) -> Vec<u8> {
    [vec![0x30], ident(text)].concat()
}

pub(crate) fn object(name: Name) -> Vec<u8> {
    [vec![0x70], obname(name)].concat()
}

pub(crate) fn values(count: usize, code: u8, unit: &str, bytes: Vec<u8>) -> Vec<u8> {
    [vec![0x2f], uvari(count), vec![code], ident(unit), bytes].concat()
}

pub(crate) fn text(value: &str) -> Vec<u8> {
    values(1, 20, "", ascii(value))
}

pub(crate) fn set(role: u8, kind: &str, components: &[Vec<u8>]) -> Record {
    let code = match kind {
        "FILE-HEADER" => 0,
        "ORIGIN" => 1,
        "CHANNEL" => 3,
        "FRAME" => 4,
        _ => 5,
    };
    Record {
        flags: 0x80,
        kind: code,
        body: [vec![role], ident(kind), components.concat()].concat(),
    }
}

pub(crate) fn file_header() -> Record {
    set(SET, "FILE-HEADER", &[label("ID"), object((1, 0, "0")), text("MAIN PASS")])
}

pub(crate) fn origin(well: &str) -> Record {
    let template = ["WELL-NAME", "WELL-ID", "COMPANY", "CREATION-TIME"].map(label).concat();
    let time = values(1, 21, "", vec![87, 0x14, 19, 21, 20, 15, 0x02, 0x6c]);
    let facts = [text(well), text("0042  "), vec![0], time].concat();
    set(SET, "ORIGIN", &[template, object((1, 0, "O")), facts])
}

/// Each channel's name, unit, representation code and dimensions.
pub(crate) fn channels(role: u8, all: &[(Name, &str, u8, &[usize])]) -> Record {
    let mut parts = ["LONG-NAME", "UNITS", "REPRESENTATION-CODE", "DIMENSION"].map(label).to_vec();
    for &(name, unit, code, sizes) in all {
        parts.extend([
            object(name),
            text(&format!("About {}", name.2)),
            values(1, 27, "", ident(unit)),
            values(1, 15, "", vec![code]),
            values(sizes.len(), 18, "", sizes.iter().flat_map(|&size| uvari(size)).collect()),
        ]);
    }
    set(role, "CHANNEL", &parts)
}

pub(crate) fn frame(name: Name, has_index: bool, members: &[Name]) -> Record {
    let list = values(members.len(), 23, "", members.iter().flat_map(|&m| obname(m)).collect());
    let index = if has_index { values(1, 19, "", ident("BOREHOLE-DEPTH")) } else { vec![] };
    set(SET, "FRAME", &[label("CHANNELS"), label("INDEX-TYPE"), object(name), list, index])
}

pub(crate) fn row(frame: Name, number: usize, samples: Vec<u8>) -> Record {
    Record { flags: 0, kind: 0, body: [obname(frame), uvari(number), samples].concat() }
}

pub(crate) const MAIN: Name = (1, 0, "MAIN");
pub(crate) const DEPT: Name = (1, 0, "DEPT");
pub(crate) const GR: Name = (1, 0, "GR");

/// A logical file whose one frame, MAIN, has DEPT and then these channels, but no rows yet.
pub(crate) fn described(others: &[(Name, &str, u8, &[usize])]) -> Vec<Record> {
    let all = [&[(DEPT, "0.1 in", FSINGL, &[1][..])], others].concat();
    let members: Vec<Name> = all.iter().map(|channel| channel.0).collect();
    vec![file_header(), origin("A-1   "), channels(SET, &all), frame(MAIN, true, &members)]
}

/// A logical file of numbered rows of DEPT and GR.
pub(crate) fn gamma_log(rows: &[(usize, [f32; 2])]) -> Vec<Record> {
    let mut records = described(&[(GR, "gAPI", FSINGL, &[1])]);
    records.extend(rows.iter().map(|(number, samples)| row(MAIN, *number, floats(samples))));
    records
}

#[derive(Debug, Clone)]
pub(crate) struct Envelope {
    pub(crate) junk_bytes: usize,
    pub(crate) has_label: bool,
    pub(crate) is_tape: bool,
    pub(crate) has_checksums: bool,
    pub(crate) has_trailing_lengths: bool,
    pub(crate) body_bytes_per_segment: usize,
    pub(crate) segments_per_visible_record: usize,
}

impl Default for Envelope {
    fn default() -> Self {
        Self {
            junk_bytes: 0,
            has_label: true,
            is_tape: false,
            has_checksums: false,
            has_trailing_lengths: false,
            body_bytes_per_segment: 2000,
            segments_per_visible_record: 4,
        }
    }
}

impl Envelope {
    pub(crate) fn wrap(&self, records: &[Record]) -> Vec<u8> {
        let mut start = vec![b'#'; self.junk_bytes];
        if self.has_label {
            start.extend(format!("   1V1.00RECORD16384{:60}", "Made up").bytes());
        }
        let segments: Vec<Vec<u8>> = records.iter().flat_map(|r| self.segments(r)).collect();
        // A logical file starts a visible record of its own.
        let files = segments.chunk_by(|_, next| (next[2] & 0xc0, next[3]) != (0x80, 0));
        let visible =
            files.flat_map(|file| file.chunks(self.segments_per_visible_record)).map(|group| {
                let body = group.concat();
                [&(body.len() as u16 + 4).to_be_bytes()[..], &[0xff, 1], &body].concat()
            });
        let blocks = [start].into_iter().filter(|start| !start.is_empty()).chain(visible);
        if !self.is_tape {
            return blocks.flatten().collect();
        }
        let (mut tape, mut previous) = (Vec::new(), 0);
        for block in blocks.chain([vec![], vec![]]) {
            let mark = [usize::from(block.is_empty()), previous, tape.len() + 12 + block.len()];
            previous = tape.len();
            tape.extend(mark.iter().flat_map(|&word| (word as u32).to_le_bytes()).chain(block));
        }
        tape
    }

    fn segments(&self, record: &Record) -> Vec<Vec<u8>> {
        let pieces = record.body.chunks(self.body_bytes_per_segment);
        let last = pieces.len() - 1;
        let segment = |(place, piece): (usize, &[u8])| {
            let padded = piece.len().max(12).next_multiple_of(2);
            let padding = padded - piece.len();
            let trailers = usize::from(self.has_checksums) + usize::from(self.has_trailing_lengths);
            let length = ((4 + padded + 2 * trailers) as u16).to_be_bytes();
            let flags = record.flags
                | u8::from(place > 0) << 6
                | u8::from(place < last) << 5
                | u8::from(self.has_checksums) << 2
                | u8::from(self.has_trailing_lengths) << 1
                | u8::from(padding > 0);
            let mut bytes = [&length, &[flags, record.kind], piece].concat();
            bytes.resize(4 + padded, padding as u8);
            bytes.extend(self.has_checksums.then_some([0xab, 0xcd]).into_iter().flatten());
            bytes.extend(self.has_trailing_lengths.then_some(length).into_iter().flatten());
            bytes
        };
        pieces.enumerate().map(segment).collect()
    }
}
