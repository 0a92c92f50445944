//! Many patterns through the plans and tables, on the engine that generated code calls.

use ere::Tier;
use ere_core::filter::factor::Factor;
use ere_core::filter::offer::Filter;
use ere_core::filter::probes::offsets;
use ere_core::program::{FallbackEngine, Program};
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::{Case, exhaustive, interpreted};
use std::collections::BTreeMap;

pub const TIERS: [Tier; 4] = [Tier::Table, Tier::Split, Tier::BitParallel, Tier::Nfa];

#[test]
#[ignore = "slow, so left to .ci/run"]
fn every_small_pattern_with_groups() {
    let texts = exhaustive::texts(4, &[b"a", b"b"]);
    for pattern in exhaustive::patterns(5, &["a", "b"], &["*", "+", "?", "{2}"]) {
        interpreted::check(&Case::new(&pattern, "", &texts), &[Tier::Nfa]);
    }
}

#[test]
fn every_small_pattern_with_assertions() {
    let texts = exhaustive::texts(3, &[b"a", b"\n", "é".as_bytes(), b"\xC3"]);
    for pattern in exhaustive::patterns(3, &["a", ".", "^", "$", r"\b", r"\B", r"\<", r"\>"], &["*", "?"]) {
        for switches in ["ascii", "ascii newline"] {
            interpreted::check(&Case::new(&pattern, switches, &texts), &TIERS);
        }
    }
}

pub fn strategies(case: &Case) -> Vec<&'static str> {
    let Program { search, runs, .. } = ere_core::compile(&case.pattern, &case.options).unwrap().program;
    let (filter, factor) = match &search.filter {
        Filter::Everywhere => ("no filter", None),
        Filter::TextStart => ("text start", None),
        Filter::TextEnd(..) => ("text end", None),
        Filter::Prefix(factor) => ("prefix", Some(factor)),
        Filter::LineStart(factor) => ("line start", Some(factor)),
        Filter::Inner(_, factor) => ("inner", Some(factor)),
        Filter::Edged(_, factor, _) => ("edges", Some(factor)),
    };
    let factor = factor.map(|factor| match factor {
        Factor::Grams(_) | Factor::Pairs(_) => "grams or pairs",
        Factor::Probes(tests) if offsets(&tests.full[0]).len() > 1 => "buckets",
        Factor::Probes(_) => "probes",
    });
    let extras = [
        runs.map(|_| "runs"),
        search.verifier.fallback.as_ref().map(|_| "guard"),
        search.verifier.leading.first().map(|_| "leading"),
    ];
    let reverse = matches!(&search.filter, Filter::Inner(head, _) | Filter::TextEnd(head, _) if head.reverse.is_some());
    let extras = extras.into_iter().chain([
        search
            .verifier
            .fallback
            .iter()
            .any(|own| matches!(own.engine, FallbackEngine::Unanchored(_)))
            .then_some("unanchored"),
        reverse.then_some("reverse"),
    ]);
    [Some(filter), factor].into_iter().chain(extras).flatten().collect()
}

#[test]
fn random_patterns_in_every_tier_and_strategy() {
    check_every_strategy(Generator::new(seed()), 250);
}

pub fn check_every_strategy(mut generator: Generator, each: usize) {
    let mut met = BTreeMap::new();
    for shape in Shape::ALL {
        for _ in 0..each {
            let case = generator.case(shape, 8);
            interpreted::check(&case, &TIERS);
            strategies(&case).into_iter().for_each(|strategy| *met.entry(strategy).or_insert(0) += 1);
        }
    }
    assert!(met.len() == 15 && met.values().all(|&count| count >= 3), "some strategy was hardly tried: {met:?}");
}
