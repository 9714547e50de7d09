//! Numbers in headers, and where the standard puts them.

use std::fmt;

use super::TRACE_HEADER_BYTES;
use super::samples::ibm;

pub(super) type TraceHeader = [u8; TRACE_HEADER_BYTES];

/// Positions in the binary header, counted from the start of the file.
pub(super) mod binary {
    pub(crate) const ENSEMBLE_TRACES: usize = 3213;
    pub(crate) const INTERVAL: usize = 3217;
    pub(crate) const SAMPLES: usize = 3221;
    pub(crate) const FORMAT: usize = 3225;
    pub(crate) const SORTING: usize = 3229;
    pub(crate) const MEASUREMENT_SYSTEM: usize = 3255;
    pub(crate) const WIDE_ENSEMBLE_TRACES: usize = 3261;
    pub(crate) const WIDE_SAMPLES: usize = 3269;
    pub(crate) const WIDE_INTERVAL: usize = 3273;
    pub(crate) const BYTE_ORDER: usize = 3297;
    pub(crate) const REVISION: usize = 3501;
    pub(crate) const FIXED_LENGTH: usize = 3503;
    pub(crate) const EXTENDED_TEXTS: usize = 3505;
    pub(crate) const EXTRA_HEADERS: usize = 3507;
    pub(crate) const TRACES: usize = 3513;
    pub(crate) const FIRST_TRACE: usize = 3521;
    pub(crate) const TRAILERS: usize = 3529;
}

/// Positions in a trace's headers. Those past 240 are in revision 2's first extension.
pub(super) mod trace {
    /// In the line, and in the file.
    pub(crate) const NUMBERS: [usize; 2] = [1, 5];
    pub(crate) const KIND: usize = 29;
    pub(crate) const COORDINATE_SCALAR: usize = 71;
    pub(crate) const COORDINATE_UNITS: usize = 89;
    pub(crate) const FIRST_TIME: usize = 95;
    pub(crate) const DELAY: usize = 109;
    pub(crate) const SAMPLES: usize = 115;
    pub(crate) const INTERVAL: usize = 117;
    pub(crate) const WEIGHT: usize = 169;
    pub(crate) const TIME_SCALAR: usize = 215;
    pub(crate) const WIDE_SAMPLES: usize = 240 + 137;
    pub(crate) const EXTRA_HEADERS: usize = 240 + 157;
    pub(crate) const WIDE_X: usize = 240 + 161;
    pub(crate) const WIDE_Y: usize = 240 + 169;
    pub(crate) const EXTENSION_NAME: usize = 240 + 233;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Big,
    Little,
}

impl Order {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Big { "big" } else { "little" }
    }

    /// The `N` bytes from position `byte`, most significant first.
    #[inline]
    pub(super) fn get<const N: usize>(self, header: &[u8], byte: usize) -> [u8; N] {
        let mut bytes = [0; N];
        bytes.copy_from_slice(&header[byte - 1..][..N]);
        if self == Self::Little {
            bytes.reverse();
        }
        bytes
    }

    /// Stores bytes that are given most significant first.
    pub(super) fn put<const N: usize>(self, header: &mut [u8], byte: usize, bytes: [u8; N]) {
        header[byte - 1..][..N].copy_from_slice(&self.get::<N>(&bytes, 1));
    }

    pub(super) fn i16(self, header: &[u8], byte: usize) -> i16 {
        i16::from_be_bytes(self.get(header, byte))
    }

    pub(super) fn u16(self, header: &[u8], byte: usize) -> u16 {
        u16::from_be_bytes(self.get(header, byte))
    }

    pub(super) fn i32(self, header: &[u8], byte: usize) -> i32 {
        i32::from_be_bytes(self.get(header, byte))
    }

    pub(super) fn u32(self, header: &[u8], byte: usize) -> u32 {
        u32::from_be_bytes(self.get(header, byte))
    }

    pub(super) fn u64(self, header: &[u8], byte: usize) -> u64 {
        u64::from_be_bytes(self.get(header, byte))
    }

    pub(super) fn f64(self, header: &[u8], byte: usize) -> f64 {
        f64::from_be_bytes(self.get(header, byte))
    }
}

/// How a field holds its number. Only coordinates are ever read as floats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Integer,
    Ibm,
    Ieee,
}

/// A field of two or four bytes within the trace header.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) byte: usize,
    width: usize,
    pub(super) encoding: Encoding,
}

impl Slot {
    pub(super) const fn word(byte: usize) -> Self {
        Self { byte, width: 4, encoding: Encoding::Integer }
    }

    pub(super) fn new(byte: usize, width: usize) -> Option<Self> {
        let fits = matches!(width, 2 | 4) && (1..=TRACE_HEADER_BYTES + 1 - width).contains(&byte);
        fits.then_some(Self { width, ..Self::word(byte) })
    }

    /// The same bytes in another encoding. Two bytes hold only an integer.
    pub(super) fn holding(self, encoding: Encoding) -> Self {
        if self.width == 4 { Self { encoding, ..self } } else { self }
    }

    /// Its first byte, and its width or else 5 for an IBM float and 6 for an IEEE one.
    pub(super) fn code(self) -> [u8; 2] {
        [self.byte as u8, self.width as u8 + self.encoding as u8]
    }

    pub(super) fn from_code([byte, kind]: [u8; 2]) -> Option<Self> {
        match kind {
            5 => Some(Self::new(byte.into(), 4)?.holding(Encoding::Ibm)),
            6 => Some(Self::new(byte.into(), 4)?.holding(Encoding::Ieee)),
            width => Self::new(byte.into(), width.into()),
        }
    }

    /// As a flag such as `--x-byte` takes it.
    pub(super) fn flag(self) -> String {
        let suffix = match self.encoding {
            Encoding::Ibm => ":ibm",
            Encoding::Ieee => ":ieee",
            Encoding::Integer if self.width == 2 => ":2",
            Encoding::Integer => "",
        };
        format!("{}{suffix}", self.byte)
    }

    /// Whether it shares a byte with the two-byte field that starts at `byte`.
    pub(super) fn covers(self, byte: usize) -> bool {
        self.byte <= byte + 1 && byte < self.byte + self.width
    }

    #[inline]
    pub(super) fn coordinate(self, order: Order, header: &[u8], scalar: i16) -> f64 {
        let float = match self.encoding {
            Encoding::Integer => return scaled(self.read(order, header), scalar),
            Encoding::Ibm => ibm(order.u32(header, self.byte)),
            Encoding::Ieee => f32::from_bits(order.u32(header, self.byte)),
        };
        f64::from(float) * scaled(1, scalar)
    }

    pub(super) fn read(self, order: Order, header: &[u8]) -> i32 {
        match self.width {
            2 => order.i16(header, self.byte).into(),
            _ => order.i32(header, self.byte),
        }
    }

    pub(super) fn write(self, order: Order, header: &mut [u8], value: i32) {
        match self.width {
            2 => order.put(header, self.byte, (value as i16).to_be_bytes()),
            _ => order.put(header, self.byte, value.to_be_bytes()),
        }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.byte, self.byte + self.width - 1)
    }
}

/// A positive scalar multiplies, a negative one divides, and zero stands for one.
pub(super) fn scaled(value: i32, scalar: i16) -> f64 {
    match scalar {
        0 => value.into(),
        1.. => f64::from(value) * f64::from(scalar),
        _ => f64::from(value) / -f64::from(scalar),
    }
}

pub(super) fn is_standard_scalar(scalar: i16) -> bool {
    matches!(scalar.unsigned_abs(), 0 | 1 | 10 | 100 | 1000 | 10_000)
}
