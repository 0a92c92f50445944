//! Reads a pattern list or a specification in any of the forms that editors save.

/// The text of `bytes`, without a byte-order mark and with `\n` for each line end.
///
/// The error names the line at which the file stops being UTF-8 or UTF-16.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("the file is UTF-32; save it as UTF-8".into()),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    let text = text.trim_start_matches('\u{FEFF}');
    if let Some(at) = text.find('\0') {
        let line = line_after(&text.as_bytes()[..at]);
        return Err(format!(
            r"line {line} has a NUL, as UTF-16 without a byte-order mark does; save the file as UTF-8, and write `\x00` for the character"
        ));
    }
    // A lone carriage return ends a line only in a file that has no other line end.
    if !text.contains('\n') {
        return Ok(text.replace('\r', "\n"));
    }
    Ok(text.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<&str>>().join("\n"))
}

fn line_after(before: &[u8]) -> usize {
    before.iter().filter(|&&byte| byte == b'\n').count() + 1
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (line, byte) = (line_after(&bytes[..error.valid_up_to()]), bytes[error.valid_up_to()]);
        format!(r"line {line} is not UTF-8, at byte 0x{byte:02X}; save the file as UTF-8, or write `\x{byte:02X}`")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(c.map_err(|_| format!("line {} is not valid UTF-16", line_after(text.as_bytes())))?);
    }
    if odd.is_empty() { Ok(text) } else { Err("the file ends in the middle of a UTF-16 character".into()) }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_saved_form_gives_the_clean_text() {
        let units = || "\u{FEFF}né\r\n😀\r\n".encode_utf16();
        let forms: [Vec<u8>; 6] = [
            "né\n😀\n".into(),
            "\u{FEFF}né\r\n😀\r\n".into(),
            "né\r\r\n😀\n".into(),
            "né\r😀\r".into(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
        ];
        for form in forms {
            assert_eq!(decode(&form).as_deref(), Ok("né\n😀\n"));
        }
    }

    #[test]
    fn an_unreadable_form_is_named() {
        let cases: [(&[u8], &str); 5] = [
            (b"a\nn\xE9\n", "line 2 is not UTF-8, at byte 0xE9"),
            (b"a\0b\0", "UTF-16 without a byte-order mark"),
            (b"\xFF\xFEa\0b", "ends in the middle"),
            (b"\xFF\xFE\n\0\0\xD8a\0", "line 2 is not valid UTF-16"),
            (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
        ];
        for (bytes, cause) in cases {
            assert!(decode(bytes).unwrap_err().contains(cause), "{cause}");
        }
    }
}
