//! Decodes text that may not be valid UTF-8. Each bad byte is one [`INVALID`] character.

/// Stands for a byte that is in no valid sequence. It is greater than every code point.
pub const INVALID: u32 = 0x11_0000;

/// One character of a text.
#[derive(Clone, Copy, Debug)]
pub struct Decoded {
    pub point: u32,
    /// Its length in bytes.
    pub length: usize,
}

const STRAY_BYTE: Decoded = Decoded { point: INVALID, length: 1 };

/// Whether `byte` can only continue a character.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Decodes the character that starts at `at`.
#[inline]
pub fn decode(text: &[u8], at: usize) -> Decoded {
    match text[at..] {
        [lead @ 0xC2..=0xDF, a @ 0x80..=0xBF, ..] => Decoded { point: (lead as u32 & 0x1F) << 6 | low(a), length: 2 },
        [byte @ 0..=0x7F, ..] => Decoded { point: byte as u32, length: 1 },
        _ => decode_long(text, at),
    }
}

/// The character at `at`, unless the text ends or is not UTF-8 there.
#[inline]
pub fn char_at(text: &[u8], at: usize) -> Option<char> {
    char::from_u32(decode(text, at).point)
}

#[inline(always)]
fn low(continuation: u8) -> u32 {
    continuation as u32 & 0x3F
}

fn decode_long(text: &[u8], at: usize) -> Decoded {
    match text[at..] {
        [lead @ 0xE0..=0xEF, a @ 0x80..=0xBF, b @ 0x80..=0xBF, ..] => {
            match (lead as u32 & 0x0F) << 12 | low(a) << 6 | low(b) {
                0..=0x7FF | 0xD800..=0xDFFF => STRAY_BYTE,
                point => Decoded { point, length: 3 },
            }
        }
        [lead @ 0xF0..=0xF4, a @ 0x80..=0xBF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            match (lead as u32 & 0x07) << 18 | low(a) << 12 | low(b) << 6 | low(c) {
                point @ 0x1_0000..=0x10_FFFF => Decoded { point, length: 4 },
                _ => STRAY_BYTE,
            }
        }
        _ => STRAY_BYTE,
    }
}

/// The start of the character that holds the byte at `at`.
#[inline]
pub fn start_of(text: &[u8], at: usize) -> usize {
    let mut start = at;
    while start > 0 && at - start < 3 && is_continuation(text[start]) {
        start -= 1;
    }
    if start < at && start + decode(text, start).length > at { start } else { at }
}

/// The first boundary between characters at or after `at`.
#[inline]
pub fn boundary_from(text: &[u8], at: usize) -> usize {
    match text.get(at) {
        Some(&byte) if is_continuation(byte) => match start_of(text, at) {
            start if start < at => start + decode(text, start).length,
            _ => at,
        },
        _ => at,
    }
}

/// How many bytes at the end of `text` begin a character that more bytes could finish.
#[inline]
pub fn unfinished_length(text: &[u8]) -> usize {
    let length = 1 + text.iter().rev().take(3).take_while(|&&byte| is_continuation(byte)).count();
    let is_cut_off = |end: &[u8]| str::from_utf8(end).is_err_and(|fault| fault.error_len().is_none());
    match text.len().checked_sub(length).map(|start| &text[start..]) {
        Some(end @ [lead, ..]) if length < lead.leading_ones() as usize && is_cut_off(end) => length,
        _ => 0,
    }
}
