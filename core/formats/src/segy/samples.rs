//! Sample formats, and their decoding in loops that vectorise.

use multiversion::multiversion;

use super::bytes::Order;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Format {
    pub(super) code: u16,
    pub(super) bytes: usize,
    pub(super) name: &'static str,
}

impl Format {
    pub(super) const FIXED_POINT: u16 = 4;
    pub(super) const IEEE: Self = Self { code: 5, bytes: 4, name: "4-byte IEEE float" };

    pub(super) fn of(code: u16) -> Option<Self> {
        let (bytes, name) = match code {
            1 => (4, "4-byte IBM float"),
            2 => (4, "4-byte integer"),
            3 => (2, "2-byte integer"),
            4 => (4, "4-byte fixed point with gain"),
            5 => return Some(Self::IEEE),
            6 => (8, "8-byte IEEE float"),
            7 => (3, "3-byte integer"),
            8 => (1, "1-byte integer"),
            9 => (8, "8-byte integer"),
            10 => (4, "4-byte unsigned integer"),
            11 => (2, "2-byte unsigned integer"),
            12 => (8, "8-byte unsigned integer"),
            15 => (3, "3-byte unsigned integer"),
            16 => (1, "1-byte unsigned integer"),
            _ => return None,
        };
        Some(Self { code, bytes, name })
    }

    pub(super) fn is_integer(self) -> bool {
        !matches!(self.code, 1 | 4..=6)
    }
}

/// What programs that cannot write NaN put in place of a missing sample.
const NULL_MARKER: f32 = -999.25;

/// Decodes one trace's samples. The null marker becomes NaN.
#[multiversion(targets("x86_64+avx512bw", "x86_64+avx2"))]
pub(super) fn decode(format: Format, order: Order, raw: &[u8], out: &mut [f32]) {
    match format.code {
        // The common formats skip the reversal in `each`, which compiles to slower code.
        1 if order == Order::Little => each(Order::Big, raw, out, |b| ibm(u32::from_le_bytes(b))),
        5 if order == Order::Little => each(Order::Big, raw, out, f32::from_le_bytes),
        1 => each(order, raw, out, |b| ibm(u32::from_be_bytes(b))),
        2 => each(order, raw, out, |b| i32::from_be_bytes(b) as f32),
        3 => each(order, raw, out, |b| i16::from_be_bytes(b).into()),
        4 => each(order, raw, out, fixed_point),
        5 => each(order, raw, out, f32::from_be_bytes),
        6 => each(order, raw, out, |b| f64::from_be_bytes(b) as f32),
        7 => each(order, raw, out, |[a, b, c]| (i32::from_be_bytes([a, b, c, 0]) >> 8) as f32),
        8 => each(order, raw, out, |b| i8::from_be_bytes(b).into()),
        9 => each(order, raw, out, |b| i64::from_be_bytes(b) as f32),
        10 => each(order, raw, out, |b| u32::from_be_bytes(b) as f32),
        11 => each(order, raw, out, |b| u16::from_be_bytes(b).into()),
        12 => each(order, raw, out, |b| u64::from_be_bytes(b) as f32),
        15 => each(order, raw, out, |[a, b, c]| i32::from_be_bytes([0, a, b, c]) as f32),
        _ => each(order, raw, out, |[byte]| byte.into()),
    }
}

// Always inlined, so that the loops are compiled for the instructions that `decode` chose.
#[inline(always)]
fn each<const N: usize>(order: Order, raw: &[u8], out: &mut [f32], value: impl Fn([u8; N]) -> f32) {
    let pairs = out.iter_mut().zip(raw.as_chunks::<N>().0);
    let value = |bytes| match value(bytes) {
        NULL_MARKER => f32::NAN,
        sample => sample,
    };
    if order == Order::Big {
        for (sample, bytes) in pairs {
            *sample = value(*bytes);
        }
    } else {
        for (sample, bytes) in pairs {
            *sample = value(std::array::from_fn(|i| bytes[N - 1 - i]));
        }
    }
}

/// fraction × 2^(4 × exponent − 280), normalised or not. That power is beyond an `f32`, so its
/// square root is applied twice; only the second product can round.
#[inline(always)]
pub(super) fn ibm(word: u32) -> f32 {
    let fraction = (word & 0x00FF_FFFF) as i32 as f32;
    let exponent = (word >> 24 & 0x7F) as i32;
    let root = f32::from_bits(((2 * exponent - 140 + 127).max(1) as u32) << 23);
    f32::from_bits((fraction * root * root).to_bits() | word & 0x8000_0000)
}

/// A zero byte, the gain as a power of two, and the amplified value.
#[inline(always)]
fn fixed_point([zero, gain, high, low]: [u8; 4]) -> f32 {
    let value = f64::from(i16::from_be_bytes([high, low])) * 0.5_f64.powi(gain.into());
    if zero == 0 { value as f32 } else { f32::NAN }
}
