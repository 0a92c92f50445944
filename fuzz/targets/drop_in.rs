//! `ere-regex` takes and refuses what the `regex` crate does, and its searches give the same answers.
//!
//! The input is a byte of flags, and then the text and one or two patterns, with a NUL before each pattern.

#![no_main]

use ere_testkit::drop_in::{Calls, Use};

/// Larger patterns only slow the fuzzer down, and near their limits the two crates count sizes differently.
const SIZE_LIMIT: usize = 8 << 10;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [flags, rest @ ..] = input else { return };
    let mut parts = rest.splitn(3, |&byte| byte == 0);
    let texts = Vec::from_iter(parts.next().map(<[u8]>::to_vec));
    let Ok(patterns) = parts.map(|part| String::from_utf8(part.to_vec())).collect::<Result<Vec<String>, _>>() else {
        return;
    };
    let is_large = |pattern: &String| {
        let mut builder = ere_regex::bytes::RegexBuilder::new(pattern);
        builder.ignore_whitespace(flags >> 5 & 1 == 1).octal(flags >> 7 == 1).unicode(flags >> 6 & 1 == 0);
        matches!(builder.size_limit(SIZE_LIMIT).build(), Err(ere_regex::Error::CompiledTooBig(_)))
    };
    if !patterns.iter().any(is_large) {
        Calls { patterns, flags: *flags, texts }.assert_agree(&[[Use::Fresh, Use::Hot, Use::Cramped][input.len() % 3]]);
    }
});
