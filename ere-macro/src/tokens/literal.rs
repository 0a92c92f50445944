//! The value of a literal, from its spelling.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    String,
    /// Each character of its value stands for one byte.
    ByteString,
    Char,
    Number,
}

#[derive(Debug, PartialEq)]
pub struct Value<'s> {
    pub kind: Kind,
    /// As `concat!` gives it.
    pub text: String,
    pub suffix: &'s str,
}

/// Reads a literal, unless it is malformed, a byte or a C string.
pub fn value(spelling: &str) -> Option<Value<'_>> {
    if spelling.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return number(spelling);
    }
    let open = spelling.find(['"', '\''])?;
    let (prefix, quote) = (spelling[..open].trim_end_matches('#'), &spelling[open..=open]);
    let kind = match (prefix, quote) {
        ("" | "r", "\"") => Kind::String,
        ("b" | "br", "\"") => Kind::ByteString,
        ("", _) => Kind::Char,
        _ => return None,
    };
    let (inside, after) = spelling[open + 1..].rsplit_once(quote)?;
    let text = if prefix.ends_with('r') { inside.to_owned() } else { unescape(inside)? };
    Some(Value { kind, text, suffix: after.trim_start_matches('#') })
}

fn unescape(mut rest: &str) -> Option<String> {
    let character = |hex: &str| char::from_u32(u32::from_str_radix(&hex.replace('_', ""), 16).ok()?);
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        text += before;
        let (letter, after) = escape.split_at_checked(1)?;
        let (c, after) = match letter {
            "n" => (Some('\n'), after),
            "r" => (Some('\r'), after),
            "t" => (Some('\t'), after),
            "0" => (Some('\0'), after),
            "\\" | "'" | "\"" => (letter.chars().next(), after),
            "x" => (Some(character(after.get(..2)?)?), &after[2..]),
            "u" => {
                let (hex, after) = after.strip_prefix('{')?.split_once('}')?;
                (Some(character(hex)?), after)
            }
            "\n" => (None, after.trim_start_matches([' ', '\t', '\n', '\r'])),
            _ => return None,
        };
        text.extend(c);
        rest = after;
    }
    Some(text + rest)
}

fn number(spelling: &str) -> Option<Value<'_>> {
    let (sign, unsigned) = spelling.split_at(usize::from(spelling.starts_with('-')));
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    let is_inside = |c: char| c.is_digit(radix) || "_.eE+-".contains(c);
    let (digits, suffix) = digits.split_at(digits.find(|c| !is_inside(c)).unwrap_or(digits.len()));
    let digits = digits.replace('_', "");
    let is_float = radix == 10 && (digits.contains(['.', 'e', 'E']) || suffix.starts_with('f'));
    let text = if is_float { digits } else { u128::from_str_radix(&digits, radix).ok()?.to_string() };
    Some(Value { kind: Kind::Number, text: format!("{sign}{text}"), suffix })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_those_of_the_compiler() {
        macro_rules! check {
            ($($literal:literal)*) => { $(assert_eq!(value(stringify!($literal)).unwrap().text, concat!($literal));)* };
        }
        check!("" "é\n\r\t\0\\\'\"\x41\u{20_AC}" r"\n" r##"a"#'"## "a\
            b" '"' '\'' '\u{e9}' 0 1_000 0xFEu8 0x1e3 0o17 0b11 007 -12 1.50 1_0e-3 2f32 3usize);
    }

    #[test]
    fn kinds_and_suffixes_are_told_apart() {
        assert_eq!(value(r#"b"\xFF"i"#), Some(Value { kind: Kind::ByteString, text: "ÿ".into(), suffix: "i" }));
        assert_eq!(value(r##"r#"a"#ms"##), Some(Value { kind: Kind::String, text: "a".into(), suffix: "ms" }));
        for other in ["b'a'", r#"c"a""#, r#""\q""#, r#""\é""#, r#""\xé""#, r#""\u{D800}""#, "\"", "0x"] {
            assert_eq!(value(other), None, "{other}");
        }
    }
}
