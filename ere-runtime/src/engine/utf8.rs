//! Decodes text that may not be valid UTF-8. Each bad byte is one [`INVALID`] character.

/// Stands for a byte that is in no valid sequence. It is greater than every code point.
pub const INVALID: u32 = 0x11_0000;

/// Whether `byte` can only continue a character.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Decodes the character that starts at `at`.
#[inline]
pub fn decode(text: &[u8], at: usize) -> (u32, usize) {
    match text[at..] {
        [lead @ 0xC2..=0xDF, a @ 0x80..=0xBF, ..] => ((lead as u32 & 0x1F) << 6 | low(a), 2),
        [byte @ 0..=0x7F, ..] => (byte as u32, 1),
        _ => decode_long(text, at),
    }
}

/// The character at `at`, unless the text ends or is not UTF-8 there.
#[inline]
pub fn char_at(text: &[u8], at: usize) -> Option<char> {
    char::from_u32(decode(text, at).0)
}

#[inline(always)]
fn low(continuation: u8) -> u32 {
    continuation as u32 & 0x3F
}

fn decode_long(text: &[u8], at: usize) -> (u32, usize) {
    match text[at..] {
        [lead @ 0xE0..=0xEF, a @ 0x80..=0xBF, b @ 0x80..=0xBF, ..] => {
            match (lead as u32 & 0x0F) << 12 | low(a) << 6 | low(b) {
                0..=0x7FF | 0xD800..=0xDFFF => (INVALID, 1),
                point => (point, 3),
            }
        }
        [lead @ 0xF0..=0xF4, a @ 0x80..=0xBF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            match (lead as u32 & 0x07) << 18 | low(a) << 12 | low(b) << 6 | low(c) {
                point @ 0x1_0000..=0x10_FFFF => (point, 4),
                _ => (INVALID, 1),
            }
        }
        _ => (INVALID, 1),
    }
}

/// The start of the character that holds the byte at `at`.
#[inline]
pub fn start_of(text: &[u8], at: usize) -> usize {
    let mut start = at;
    while start > 0 && at - start < 3 && is_continuation(text[start]) {
        start -= 1;
    }
    if start < at && start + decode(text, start).1 > at { start } else { at }
}

/// The first boundary between characters at or after `at`.
#[inline]
pub fn boundary_from(text: &[u8], at: usize) -> usize {
    match text.get(at) {
        Some(&byte) if is_continuation(byte) => match start_of(text, at) {
            start if start < at => start + decode(text, start).1,
            _ => at,
        },
        _ => at,
    }
}
