//! What the tests share: the reference matcher, generators of patterns and texts, and two ways to
//! run the product on them.

pub mod compiled;
pub mod derived;
pub mod drop_in;
pub mod exhaustive;
pub mod interpreted;
pub mod manual;
pub mod peer;
pub mod plain;
pub mod random;
pub mod reference;
pub mod regex_cases;
pub mod rules;
pub mod runner;
pub mod rustc;
pub mod sets;
pub mod streams;

use ere_core::{Options, Tier};
use reference::{Backtracker, Reference};
use std::io::Write;
use std::path::{Path, PathBuf};

/// A start and an end, in bytes.
pub type Span = (usize, usize);

/// A pattern, and the texts to try it on.
#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: String,
    pub options: Options,
    pub texts: Vec<Vec<u8>>,
}

/// Everything that the API says about one text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub is_match: bool,
    pub is_full_match: bool,
    /// `find_at` from the middle byte.
    pub from_middle: Option<Span>,
    /// `find_iter`.
    pub matches: Vec<Span>,
    /// The groups of each match, group 0 first.
    pub groups: Vec<Vec<Option<Span>>>,
}

impl Case {
    /// `switches` has the names of options, with spaces between.
    pub fn new<T: AsRef<[u8]>>(pattern: &str, switches: &str, texts: impl IntoIterator<Item = T>) -> Case {
        let mut options = Options::default();
        switches.split_whitespace().for_each(|name| *options.switch(name).expect("the name of an option") = true);
        Case { pattern: pattern.into(), options, texts: texts.into_iter().map(|text| text.as_ref().to_vec()).collect() }
    }

    /// The same case in `tier`, if it fits.
    pub fn in_tier(&self, tier: Tier) -> Option<Case> {
        let case = Case { options: Options { tier: Some(tier), ..self.options.clone() }, ..self.clone() };
        ere_core::compile(&case.pattern, &case.options).is_ok().then_some(case)
    }

    /// What the reference says about each text.
    pub fn expected(&self) -> Vec<Answer> {
        let syntax = ere_core::syntax::parse(&self.pattern, &self.options);
        let syntax = syntax.unwrap_or_else(|fault| panic!("{}", fault.render(&self.pattern, None)));
        let references = self.texts.iter().map(|text| Reference::new(&syntax, &self.options, text));
        if syntax.ast.is_fancy() {
            references.map(|reference| Backtracker::new(reference).answer()).collect()
        } else if self.options.is_perl() {
            let peer = peer::Peer::new(&self.pattern, &self.options).expect("a pattern that `regex` takes");
            self.texts.iter().map(|text| peer.answer(text)).collect()
        } else {
            references.map(|reference| reference.answer()).collect()
        }
    }

    /// Panics, with all that is needed to repeat the case, unless the answers agree.
    pub fn assert_same(&self, found: &[Answer], expected: &[Answer], engine: &str) {
        assert_eq!(found.len(), self.texts.len());
        for ((found, expected), text) in found.iter().zip(expected).zip(&self.texts) {
            let (pattern, switches, tier) = (&self.pattern, self.options.switched_on(), self.options.tier);
            assert!(
                found == expected,
                "{pattern:?} {switches:?} tier {tier:?} ({engine}) on b\"{}\"\n   found {found:?}\nexpected {expected:?}",
                text.escape_ascii()
            );
        }
    }
}

/// `ERE_SEED` picks other patterns, for a longer hunt.
pub fn seed() -> u64 {
    std::env::var("ERE_SEED").map_or(1, |seed| seed.parse().unwrap())
}

/// The root of the checkout.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the kit is two folders down").to_owned()
}

/// Says that the running test, or a part of it, is left out. The harness would hide `eprintln!`.
pub fn skip(reason: &str) {
    let line = format!("skipped in {}: {reason}\n", std::thread::current().name().unwrap_or("a test"));
    _ = std::io::stderr().write_all(line.as_bytes());
}

/// As [`skip`], for a comparison with GNU grep or flex. It fails the test if `ERE_TEST_REQUIRE_GNU` is set.
pub fn skip_gnu(reason: &str) {
    assert!(std::env::var_os("ERE_TEST_REQUIRE_GNU").is_none(), "ERE_TEST_REQUIRE_GNU is set, and {reason}");
    skip(reason);
}

/// A file or folder of other people's test data, which is kept beside the checkout. If there is no such data at all,
/// it says so. If only this part is missing, the test fails.
pub fn shared(path: &str) -> Option<PathBuf> {
    let folder = checkout().join("../shared");
    let found = folder.join(path).canonicalize().ok();
    if found.is_none() {
        assert!(!folder.is_dir(), "../shared is there, but has no {path}");
        skip(&format!("there is no ../shared/{path}"));
    }
    found
}
