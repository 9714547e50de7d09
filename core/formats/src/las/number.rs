//! Parses numbers as LAS files spell them.

const POWERS_OF_TEN: [f64; 20] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19,
];

/// Returns the finite number at byte `start`, exactly as `str::parse` reads it, and its end.
#[inline(always)]
pub(super) fn scan(bytes: &[u8], start: usize) -> Option<(f64, usize)> {
    let negative = bytes.get(start) == Some(&b'-');
    let first = start + usize::from(negative);
    let mut mantissa = 0;
    let point = digits(bytes, first, &mut mantissa);
    let (end, decimals) = match bytes.get(point) {
        Some(b'.') => {
            let end = digits(bytes, point + 1, &mut mantissa);
            (end, end - point - 1)
        }
        _ => (point, 0),
    };
    let has_exponent = matches!(bytes.get(end), Some(b'e' | b'E'));
    if (1..20).contains(&(point - first + decimals)) && mantissa <= 1 << 53 && !has_exponent {
        // Both operands are exact, so the one division rounds correctly.
        let value = mantissa as i64 as f64 / POWERS_OF_TEN[decimals];
        return Some((if negative { -value } else { value }, end));
    }
    let (value, length) = fast_float2::parse_partial::<f64, _>(bytes.get(start..)?).ok()?;
    value.is_finite().then_some((value, start + length))
}

#[inline(always)]
fn digits(bytes: &[u8], mut at: usize, mantissa: &mut u64) -> usize {
    while let Some(digit @ 0..10) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        *mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(digit));
        at += 1;
    }
    at
}

/// Parses a finite number in the standard's spelling.
pub(super) fn strict(text: &str) -> Option<f64> {
    scan(text.as_bytes(), 0).filter(|&(_, end)| end == text.len()).map(|(value, _)| value)
}

/// Parses a finite number, allowing a decimal comma, Fortran's `D` exponent or a typographic minus.
pub(super) fn lenient(text: &str) -> Option<f64> {
    strict(text).or_else(|| {
        let is_fortran = text.contains('.') && text.contains(['D', 'd']);
        if !is_fortran && !text.contains([',', '−']) {
            return None;
        }
        strict(&text.replace(',', ".").replace('−', "-").replace(['D', 'd'], "e"))
    })
}

/// Parses a number whose thousands separator is `mark`, such as `1,234.5` or `1.234,5`.
pub(super) fn grouped(text: &str, mark: char) -> Option<f64> {
    let whole = text.split(if mark == ',' { '.' } else { ',' }).next()?;
    let (first, rest) = whole.trim_start_matches('-').split_once(mark)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    is_grouped.then(|| lenient(&(whole.replace(mark, "") + &text[whole.len()..])))?
}
