//! Escapes a text for use in a pattern.

/// Returns a pattern that matches only `text`. It is valid in both dialects, and has no line break.
///
/// ```
/// assert_eq!(ere_codegen::escape("1+1 <= [a]"), r"1\+1 <= \[a\]");
/// ```
#[must_use]
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | ']' | '{' | '}' | '^' | '$' | '#' | '&' | '-'
            | '~' => {
                pattern.extend(['\\', c]);
            }
            '\t' | '\n' | '\r' => pattern.extend(c.escape_default()),
            '\0' => pattern.push_str(r"\x00"),
            _ => pattern.push(c),
        }
    }
    pattern
}
