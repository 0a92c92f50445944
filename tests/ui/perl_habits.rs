#![deny(deprecated)]

use ere::{Regex, regex};

#[derive(ere::Lexer)]
enum Lazy {
    #[regex("<.+?>")]
    Tag,
}

fn main() {
    regex!("(?s).");
    regex!("(?im)^a");
    regex!(r"\b{start}a");
    regex!(r"\pL");
    regex!(r"\x{1b}");
    regex!(r"\Aa");
    regex!("[[:^alpha:]]");
    regex!("a{1, 2}");
    regex!(r"[\])]");
    regex!("[a-z&&[^x]]");
    regex!("[a[0-9]]");
    regex!(r"it\'?s");
    Regex::new("a").unwrap().is_match("a");
}
