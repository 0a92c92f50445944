//! Patterns and texts that make other engines quadratic or worse.

/// A pattern, and a text of any length on which searching for it is slow.
pub struct Trap {
    pub name: &'static str,
    pub pattern: &'static str,
    /// How the text begins.
    pub start: &'static str,
    /// What repeats after that.
    pub unit: &'static str,
    /// Whether each byte of the text is a match. Otherwise there is none.
    pub each_byte_matches: bool,
}

impl Trap {
    /// A text of about so many bytes.
    pub fn text(&self, bytes: usize) -> String {
        self.start.to_owned() + &self.unit.repeat(bytes / self.unit.len())
    }
}

const fn without_match(name: &'static str, pattern: &'static str, unit: &'static str) -> Trap {
    Trap { name, pattern, start: "", unit, each_byte_matches: false }
}

pub const TRAPS: [Trap; 8] = [
    without_match("ambiguous-star", "(a|aa)*b", "a"),
    without_match("nested-plus", "(x+x+)+y", "x"),
    without_match("retry", "[a-z]+@", "abcde"),
    Trap { name: "rescan", pattern: ".*[^A-Z]|[A-Z]", start: "", unit: "ABCDE", each_byte_matches: true },
    Trap { name: "back-up", pattern: "c|c[a-d]*e", start: "", unit: "c", each_byte_matches: true },
    without_match("reverse-scan", "[A-Z].*ing", "ing"),
    Trap { start: "spam@host", ..without_match("address-dots", r"[a-z]+@[a-z]+([a-z.]+\.)+[a-z]+", ".") },
    without_match("no-filter", "(ab)+[ab]*[^ab]", "ab"),
];
