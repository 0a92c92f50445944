//! Rust source as text, indented by its brackets. Text is far quicker to build than tokens in an
//! unoptimised macro, and keeps its comments.

use ere_runtime::engine::simd::vector::Nibbles;
use ere_runtime::engine::span::NONE;
use std::fmt::{Display, Write};
use std::sync::OnceLock;

/// Bytes of a table on one line.
const TABLE_ROW: usize = 24;
/// Indentation stops growing at this width, however deep the code is nested.
const SPACES: &str = "                                                        ";

/// Adds formatted lines to a [`Code`].
macro_rules! emit {
    ($code:expr, $($format:tt)*) => {{
        let lines = format!($($format)*);
        $code.lines(&lines)
    }};
}

/// Lines of Rust.
#[derive(Clone, Debug, Default)]
pub struct Code {
    text: String,
    depth: usize,
}

impl Code {
    /// Adds lines of our own. One that ends with an opening bracket indents those up to the one
    /// that starts with a closing bracket. An empty string adds nothing.
    pub fn lines(&mut self, lines: &str) {
        for_each_line(lines, &mut |line| {
            let line = line.trim_ascii();
            if let [b'}' | b']' | b')', ..] = line.as_bytes() {
                self.depth -= 1;
            }
            self.indented(line);
            match line.as_bytes() {
                [b'/', b'/', ..] => {}
                [.., b'{' | b'[' | b'('] => self.depth += 1,
                _ => {}
            }
        });
    }

    /// Adds lines that have their own indentation, moved right to the current level.
    pub fn block(&mut self, lines: &str) {
        lines.lines().for_each(|line| self.indented(line));
    }

    /// Adds a user's code exactly as it is, since it may hold a string of several lines.
    pub fn verbatim(&mut self, source: &str) {
        self.text.push_str(source);
        if !source.ends_with('\n') {
            self.text.push('\n');
        }
    }

    /// Adds an empty line.
    pub fn blank(&mut self) {
        self.text.push('\n');
    }

    /// Adds `line` at the current level, whatever it holds.
    pub fn indented(&mut self, line: &str) {
        if !line.is_empty() {
            self.text.push_str(&SPACES[..SPACES.len().min(4 * self.depth)]);
            self.text.push_str(line);
        }
        self.text.push('\n');
    }

    /// The text so far.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The text.
    pub fn finish(self) -> String {
        self.text
    }
}

/// Visits the lines of our own code, which end in `\n`. Unoptimised, this is several times as quick as `str::lines`.
pub fn for_each_line<'a>(text: &'a str, visit: &mut dyn FnMut(&'a str)) {
    let (bytes, mut start) = (text.as_bytes(), 0);
    while start < bytes.len() {
        let mut end = start;
        while end < bytes.len() && bytes[end] != b'\n' {
            end += 1;
        }
        visit(&text[start..end]);
        start = end + 1;
    }
}

/// `items` with `separator` between them.
pub fn join(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let (mut joined, mut before) = (String::new(), "");
    for item in items {
        joined.push_str(before);
        _ = write!(joined, "{item}");
        before = separator;
    }
    joined
}

/// A literal for one byte.
pub fn byte(value: u8) -> String {
    match value {
        b'"' => "b'\"'".into(),
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => format!("b'{}'", value.escape_ascii()),
        _ => format!("0x{value:02X}"),
    }
}

/// A pattern for the values in inclusive `ranges`.
pub fn ranges<T: Copy + PartialEq>(ranges: &[(T, T)], literal: impl Fn(T) -> String) -> String {
    let one = |&(low, high): &(T, T)| if low == high { literal(low) } else { literal(low) + "..=" + &literal(high) };
    join(ranges.iter().map(one), " | ")
}

/// An array that is a call's only argument, laid out as rustfmt does by default.
#[cfg(feature = "standalone")]
pub fn array(items: Vec<String>) -> String {
    const WIDEST_ON_ONE_LINE: usize = 58;
    match items.join(", ") {
        line if line.len() <= WIDEST_ON_ONE_LINE => format!("[{line}]"),
        _ => format!("[\n{},\n]", items.join(",\n")),
    }
}

/// A slice of inclusive ranges of bytes.
pub fn byte_ranges(ranges: &[(u8, u8)]) -> String {
    format!("&[{}]", join(ranges.iter().map(|&(low, high)| format!("({}, {})", byte(low), byte(high))), ", "))
}

/// A `usize` that may be [`NONE`], whose value depends on the target.
pub fn position(value: usize) -> String {
    if value == NONE { "span::NONE".into() } else { value.to_string() }
}

/// A byte string, over as many lines as it needs.
pub fn byte_string(bytes: &[u8]) -> String {
    static ESCAPES: OnceLock<Vec<String>> = OnceLock::new();
    let escape = |byte: u8| if byte == 0 { "\\0".into() } else { format!("\\x{byte:02X}") };
    let escapes = &ESCAPES.get_or_init(|| (0..=0xFF).map(escape).collect())[..];
    let mut literal = String::from("b\"");
    for row in bytes.chunks(TABLE_ROW) {
        if bytes.len() > TABLE_ROW {
            literal.push_str("\\\n    ");
        }
        for &byte in row {
            literal.push_str(&escapes[byte as usize]);
        }
    }
    literal + "\""
}

/// A literal for a user's text. `Debug` escapes all that could end it or reorder its line.
pub fn string(text: &str) -> String {
    format!("{text:?}")
}

/// A `vector::Nibbles`.
pub fn nibbles(Nibbles { low, high }: &Nibbles) -> String {
    format!("vector::Nibbles {{\nlow: *{},\nhigh: *{},\n}}", byte_string(low), byte_string(high))
}

/// An `Option` of a value.
pub fn optional(value: Option<&str>) -> String {
    value.map_or("None".into(), |value| format!("Some({value})"))
}
