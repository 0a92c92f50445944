//! Every tier and group engine gives the same answers, and those of the reference: on ASCII in
//! POSIX, and on any text under `perl`, where the reference is the `regex` crate.
//!
//! The input is a byte of options, the pattern, a NUL and the text.

#![no_main]

use ere_core::Tier;
use ere_testkit::{Case, interpreted, peer};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [flags, rest @ ..] = input else { return };
    let Some(split) = rest.iter().position(|&byte| byte == 0) else { return };
    let (Ok(pattern), text) = (str::from_utf8(&rest[..split]), &rest[split + 1..]) else { return };
    let options = ere_fuzz::options(*flags);
    if !ere_core::front::parse(pattern, &options).is_ok_and(|parsed| ere_fuzz::size(&parsed.syntax.ast) <= 32) {
        return;
    }
    // The reference knows few Unicode properties, and few characters beyond ASCII.
    let has_ascii_classes = options.is_ascii() || text.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
    let is_known = has_ascii_classes && !pattern.contains(r"\p") && !pattern.contains(r"\P") && text.len() <= 48;
    let is_known = if options.perl && !options.fancy { !options.ascii && !options.list } else { is_known };
    let mut case = Case { pattern: pattern.into(), options, texts: vec![text.to_vec()] };
    if case.options.perl {
        peer::make_comparable(&mut case.texts[0]);
    }
    let simulated = interpreted::answers(&case, Some(Tier::Nfa)).unwrap();
    if is_known {
        case.assert_same(&simulated, &case.expected(), "the simulation against the reference");
    }
    for tier in [None, Some(Tier::Split), Some(Tier::BitParallel)] {
        interpreted::answers(&case, tier).inspect(|found| case.assert_same(found, &simulated, &format!("{tier:?}")));
    }
    // A long text takes the vector paths, and leaves the filter to pass over most of it.
    let long = Case { texts: vec![[text, &[b'~'; 70], text, text].concat()], ..case };
    let compiled = ere_core::compile(&long.pattern, &long.options).unwrap();
    long.assert_same(
        &interpreted::answers(&long, None).unwrap(),
        &interpreted::unfiltered(&long, compiled),
        "filtered",
    );
});
