//! The headers as a person reads them.

use serde::Serialize;
use sondeo_model::Result;

use super::bytes::Order;
use super::{FILE_HEADER_BYTES, Reader, Source, TEXT_BYTES, source, text};
use Kind::{F64, I16, I32, U8, U16, U64};

/// A file's headers, unscaled, under the names that the standard gives their bytes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Headers {
    /// The lines of the text header.
    pub text: Vec<String>,
    /// The lines of the extended text headers that are not blank.
    pub extended: Vec<String>,
    /// The binary header.
    pub binary: Vec<Field>,
    /// The first trace's header.
    pub first_trace: Vec<Field>,
    /// The last trace's header.
    pub last_trace: Vec<Field>,
}

/// One number in a header.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// Its first byte: in the file for the binary header, otherwise in the trace.
    pub byte: usize,
    /// What the standard keeps there.
    pub name: &'static str,
    /// The number as stored.
    pub value: f64,
}

impl<S: Source> Reader<S> {
    /// The text and binary headers, and those of the first and last trace.
    pub fn headers(&self) -> Result<Headers> {
        let framing = &self.framing;
        let mut extended = Vec::new();
        for record in 0..framing.extended_texts {
            let offset = (FILE_HEADER_BYTES + record * TEXT_BYTES) as u64;
            let bytes = source::read::<TEXT_BYTES>(&self.source, offset)?;
            extended.extend(text::lines(&bytes).into_iter().filter(|line| !line.is_empty()));
        }
        let mut binary = fields(BINARY, framing.order, &self.head);
        if framing.revision == 2 {
            binary.extend(fields(REVISION_2, framing.order, &self.head));
            binary.sort_by_key(|field| field.byte);
        }
        let trace = |index| {
            framing.header(&self.source, index).map(|header| fields(TRACE, framing.order, &header))
        };
        Ok(Headers {
            text: text::lines(&self.head[..TEXT_BYTES]),
            extended,
            binary,
            first_trace: trace(0)?,
            last_trace: trace(framing.traces - 1)?,
        })
    }
}

fn fields(table: Table, order: Order, header: &[u8]) -> Vec<Field> {
    let value = |byte: usize, kind| match kind {
        U8 => header[byte - 1].into(),
        I16 => order.i16(header, byte).into(),
        U16 => order.u16(header, byte).into(),
        I32 => order.i32(header, byte).into(),
        U64 => order.u64(header, byte) as f64,
        F64 => order.f64(header, byte),
    };
    table.iter().map(|&(byte, kind, name)| Field { byte, name, value: value(byte, kind) }).collect()
}

#[derive(Clone, Copy)]
enum Kind {
    U8,
    I16,
    U16,
    I32,
    U64,
    F64,
}

type Table = &'static [(usize, Kind, &'static str)];

const BINARY: Table = &[
    (3201, I32, "job"),
    (3205, I32, "line"),
    (3209, I32, "reel"),
    (3213, I16, "traces per ensemble"),
    (3215, I16, "auxiliary traces per ensemble"),
    (3217, U16, "sample interval"),
    (3219, U16, "field sample interval"),
    (3221, U16, "samples per trace"),
    (3223, U16, "field samples per trace"),
    (3225, I16, "sample format"),
    (3227, I16, "ensemble fold"),
    (3229, I16, "sorting"),
    (3231, I16, "vertical sum"),
    (3233, I16, "sweep start frequency"),
    (3235, I16, "sweep end frequency"),
    (3237, I16, "sweep length"),
    (3239, I16, "sweep type"),
    (3241, I16, "sweep channel"),
    (3243, I16, "sweep start taper"),
    (3245, I16, "sweep end taper"),
    (3247, I16, "taper type"),
    (3249, I16, "correlated"),
    (3251, I16, "gain recovered"),
    (3253, I16, "amplitude recovery"),
    (3255, I16, "measurement system"),
    (3257, I16, "impulse polarity"),
    (3259, I16, "vibratory polarity"),
    (3501, U8, "major revision"),
    (3502, U8, "minor revision"),
    (3503, I16, "fixed trace length"),
    (3505, I16, "extended text headers"),
];

const REVISION_2: Table = &[
    (3261, I32, "extended traces per ensemble"),
    (3265, I32, "extended auxiliary traces"),
    (3269, I32, "extended samples per trace"),
    (3273, F64, "extended sample interval"),
    (3281, F64, "extended field sample interval"),
    (3289, I32, "extended field samples per trace"),
    (3293, I32, "extended ensemble fold"),
    (3297, I32, "byte order mark"),
    (3507, I16, "extra trace headers"),
    (3509, I16, "survey type"),
    (3511, I16, "time basis"),
    (3513, U64, "traces in file"),
    (3521, U64, "offset of first trace"),
    (3529, I32, "trailer records"),
];

const TRACE: Table = &[
    (1, I32, "trace in line"),
    (5, I32, "trace in file"),
    (9, I32, "field record"),
    (13, I32, "trace in field record"),
    (17, I32, "source point"),
    (21, I32, "CDP"),
    (25, I32, "trace in CDP"),
    (29, I16, "trace kind"),
    (31, I16, "vertical sum"),
    (33, I16, "horizontal stack"),
    (35, I16, "data use"),
    (37, I32, "offset"),
    (41, I32, "receiver elevation"),
    (45, I32, "source elevation"),
    (49, I32, "source depth"),
    (53, I32, "receiver datum"),
    (57, I32, "source datum"),
    (61, I32, "source water depth"),
    (65, I32, "receiver water depth"),
    (69, I16, "elevation scalar"),
    (71, I16, "coordinate scalar"),
    (73, I32, "source X"),
    (77, I32, "source Y"),
    (81, I32, "receiver X"),
    (85, I32, "receiver Y"),
    (89, I16, "coordinate units"),
    (91, I16, "weathering velocity"),
    (93, I16, "subweathering velocity"),
    (95, I16, "source uphole time"),
    (97, I16, "receiver uphole time"),
    (99, I16, "source static"),
    (101, I16, "receiver static"),
    (103, I16, "total static"),
    (105, I16, "lag A"),
    (107, I16, "lag B"),
    (109, I16, "delay"),
    (111, I16, "mute start"),
    (113, I16, "mute end"),
    (115, U16, "samples"),
    (117, U16, "sample interval"),
    (119, I16, "gain type"),
    (121, I16, "gain constant"),
    (123, I16, "initial gain"),
    (125, I16, "correlated"),
    (127, I16, "sweep start frequency"),
    (129, I16, "sweep end frequency"),
    (131, I16, "sweep length"),
    (133, I16, "sweep type"),
    (135, I16, "sweep start taper"),
    (137, I16, "sweep end taper"),
    (139, I16, "taper type"),
    (141, I16, "alias filter frequency"),
    (143, I16, "alias filter slope"),
    (145, I16, "notch frequency"),
    (147, I16, "notch slope"),
    (149, I16, "low-cut frequency"),
    (151, I16, "high-cut frequency"),
    (153, I16, "low-cut slope"),
    (155, I16, "high-cut slope"),
    (157, I16, "year"),
    (159, I16, "day"),
    (161, I16, "hour"),
    (163, I16, "minute"),
    (165, I16, "second"),
    (167, I16, "time basis"),
    (169, I16, "weighting factor"),
    (171, I16, "roll switch group"),
    (173, I16, "first trace group"),
    (175, I16, "last trace group"),
    (177, I16, "gap size"),
    (179, I16, "overtravel"),
    (181, I32, "CDP X"),
    (185, I32, "CDP Y"),
    (189, I32, "inline"),
    (193, I32, "crossline"),
    (197, I32, "shot point"),
    (201, I16, "shot point scalar"),
    (203, I16, "value unit"),
    (205, I32, "transduction mantissa"),
    (209, I16, "transduction exponent"),
    (211, I16, "transduction unit"),
    (213, I16, "device"),
    (215, I16, "time scalar"),
    (217, I16, "source type"),
    (219, I16, "source vertical direction"),
    (221, I16, "source crossline direction"),
    (223, I16, "source inline direction"),
    (225, I32, "source measurement mantissa"),
    (229, I16, "source measurement exponent"),
    (231, I16, "source measurement unit"),
    (233, I32, "unassigned"),
    (237, I32, "unassigned"),
];
