//! Reads the test cases of the `regex` crate.

use crate::{Span, shared};
use toml::{Table, Value};

/// Every case, if they lie beside the checkout.
pub fn all() -> Option<Vec<Table>> {
    let mut tests = Vec::new();
    for path in shared("conformance/regex")?.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "toml") {
            let file: Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
            tests.extend(file["test"].as_array().unwrap().iter().map(|test| test.as_table().unwrap().clone()));
        }
    }
    Some(tests)
}

pub fn flag(test: &Table, name: &str, default: bool) -> bool {
    test.get(name).map_or(default, |value| value.as_bool().unwrap())
}

/// Why `Regex` cannot express the case, if it cannot.
pub fn obstacle(test: &Table) -> Option<&'static str> {
    let differs = |name: &str, usual: &str| test.get(name).is_some_and(|value| value.as_str() != Some(usual));
    let reaches_the_end = |bounds: &Value| span(bounds).unwrap().1 == haystack(test).len();
    let has_other_kind = differs("match-kind", "leftmost-first") || differs("search-kind", "leftmost");
    let obstacles = [
        ("match-kind or search-kind", has_other_kind && !test["regex"].is_array()),
        ("anchored", flag(test, "anchored", false)),
        ("bounds", test.get("bounds").is_some_and(|bounds| !reaches_the_end(bounds))),
        ("line-terminator", test.contains_key("line-terminator")),
    ];
    obstacles.into_iter().find(|obstacle| obstacle.1).map(|obstacle| obstacle.0)
}

pub fn haystack(test: &Table) -> Vec<u8> {
    let text = test["haystack"].as_str().unwrap();
    if flag(test, "unescape", false) { unescaped(text) } else { text.into() }
}

pub fn line_terminator(test: &Table) -> u8 {
    test.get("line-terminator").map_or(b'\n', |value| unescaped(value.as_str().unwrap())[0])
}

fn unescaped(text: &str) -> Vec<u8> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    while let [first, ..] = rest {
        let (byte, length) = match rest {
            [b'\\', b'x', ..] => (u8::from_str_radix(str::from_utf8(&rest[2..4]).unwrap(), 16).unwrap(), 4),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            _ => (*first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

pub fn span(value: &Value) -> Option<Span> {
    let end = |name: &str, index: usize| value.get(name).or(value.get(index))?.as_integer();
    Some((end("start", 0)? as usize, end("end", 1)? as usize))
}

pub fn start(test: &Table) -> usize {
    test.get("bounds").map_or(0, |bounds| span(bounds).unwrap().0)
}
