//! The `fancy` dialect, against the backtracking reference.

use crate::linear::assert_linear;
use ere::Tier;
use ere_core::automata::alphabet::ClassId;
use ere_core::lexer::{Automaton, Rule};
use ere_core::syntax::Definitions;
use ere_core::{Options, compile};
use ere_testkit::compiled::Build;
use ere_testkit::random::Generator;
use ere_testkit::reference::{Backtracker, Reference};
use ere_testkit::{Case, interpreted, seed, streams};

/// Checking each look afresh, or backtracking, takes more than linear time on these.
pub const TRAPS: [(&str, [&str; 3]); 16] = [
    ("a(?=.*z)", ["", "a", ""]),
    ("a(?=.*z)", ["", "a", "z"]),
    ("(?<!x.*)a", ["", "a", ""]),
    ("(?<=x.*)a", ["x", "a", ""]),
    ("(?>a*)b", ["", "a", ""]),
    ("(?=(?:a+)+b)a", ["", "a", ""]),
    ("(?=(a+)+b)a", ["", "a", ""]),
    ("(?:a(?=.*z))*", ["", "a", "z"]),
    ("(a*?)(?=a*z)(a??)a", ["", "a", "z"]),
    ("a(?=(?:.(?!.*y))*z)", ["", "a", "z"]),
    ("(?<=^(?:.(?=.*z))*)a", ["", "a", "z"]),
    ("(?>a*b|a)", ["", "a", ""]),
    ("(?>(?:a|aa)*)b", ["", "a", ""]),
    ("(?:(?!b).)*c|a", ["", "a", ""]),
    (r"\s+(?!\S)x|\s", ["", " ", ""]),
    (r"(?<![a-z]é*)é(?=\w*!)", ["", "é", "!"]),
];

fn random_cases(seed: u64, count: usize) -> Vec<Case> {
    let mut generator = Generator::new(seed);
    (0..count).map(|_| generator.fancy_case(8, true)).collect()
}

#[test]
fn random_patterns_in_every_tier() {
    random_cases(seed(), 1_000).iter().for_each(|case| interpreted::check(case, Tier::ALL));
}

#[test]
fn compiled_code_in_every_tier() {
    let tiers = [None, None, None].into_iter().chain(Tier::ALL.iter().copied().map(Some)).cycle();
    let in_tier = |(case, tier): (Case, Option<Tier>)| tier.and_then(|tier| case.in_tier(tier)).unwrap_or(case);
    Build::default().check(&Vec::from_iter(random_cases(seed() + 1_000, 160).into_iter().zip(tiers).map(in_tier)));
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn ten_times_the_text_takes_ten_times_the_steps() {
    assert_linear(&TRAPS, "fancy");
}

#[test]
fn a_bare_dfa_takes_looks_of_any_length() {
    let fitting = random_cases(seed() + 3_000, 600).iter().filter(|case| crate::bare_dfa::check(case)).count();
    assert!(fitting > 570, "{fitting}");
}

/// The DFA of a lexer accepts a token some bytes late. This runs it as the scanner does.
#[test]
fn a_lexers_dfa_finds_the_longest_token_whose_looks_hold() {
    let (mut generator, mut lexers) = (Generator::new(seed() + 6_000), 0);
    let options = Options { perl: true, fancy: true, ..Options::default() };
    let rule = |pattern: &str| {
        let syntax =
            Definitions::default().parse_rule(pattern, ere_core::Span::new(0, pattern.len()), &options).ok()?;
        Some((Rule::new(String::new(), &syntax, vec![0], &options).ok()?, syntax.token))
    };
    // Here a longer token may begin at every character while a shorter one waits to be accepted.
    let waiting = ["a(?=c)", "a.*(?=b)"].map(|pattern| rule(pattern).unwrap().0);
    assert!(Automaton::new(waiting.into(), 1, &options).unwrap().dfa.states.len() < 20);
    while lexers < 150 {
        // Together, long patterns can be over the limit of a lexer.
        let cases = std::iter::repeat_with(|| generator.fancy_case(3, false)).filter(|case| case.pattern.len() < 40);
        let cases =
            Vec::from_iter(cases.filter(|case| case.options == options && rule(&case.pattern).is_some()).take(3));
        let (rules, syntaxes): (Vec<Rule>, Vec<_>) = cases.iter().filter_map(|case| rule(&case.pattern)).unzip();
        let Automaton { alphabet, dfa, delayed, .. } = &Automaton::new(rules, 1, &options).unwrap();
        lexers += usize::from(!delayed.is_empty());
        let tables = alphabet.tables();
        for text in cases.iter().flat_map(|case| &case.texts) {
            let ends = |syntax| Backtracker::new(Reference::new(syntax, &options, text)).ends_from(0).into_iter().max();
            let tokens = syntaxes.iter().enumerate().rev().filter_map(|(rule, syntax)| Some((rule, ends(syntax)?)));
            let (mut state, mut at, mut found) = (dfa.entries[0][0], 0, None);
            while let Some(current) = state.map(|state| &dfa.states[state.index()]) {
                let place = tables.view().place(text, at, 0);
                let token = |rule: usize| {
                    rule.checked_sub(3).map_or((rule, at), |copy| (delayed[copy].pattern, at - delayed[copy].bytes))
                };
                found = current.accepts[usize::from(place.after)].map(|rule| token(rule as usize)).or(found);
                (state, at) =
                    (current.next(ClassId(place.class as u16)).filter(|_| place.length > 0), at + place.length);
            }
            let is_token = |token: &(usize, usize)| token.1 > 0;
            let patterns = Vec::from_iter(cases.iter().map(|case| &case.pattern));
            assert_eq!(
                found.filter(is_token),
                tokens.filter(is_token).max_by_key(|token| token.1),
                "{patterns:?} on {}",
                text.escape_ascii()
            );
        }
    }
}

/// Random cases whose looks a stream can wait for, each with one long text too.
fn stream_cases(seed: u64, count: usize) -> Vec<Case> {
    let mut generator = Generator::new(seed);
    let fits = |case: &Case| compile(&case.pattern, &Options { stream: true, ..case.options.clone() }).is_ok();
    let with_long_text = |mut case: Case| {
        case.texts.push(case.texts.join(&[b'~'; 30][..]));
        case
    };
    std::iter::repeat_with(|| generator.fancy_case(4, false)).filter(fits).take(count).map(with_long_text).collect()
}

#[test]
fn a_stream_waits_for_bounded_looks() {
    stream_cases(seed() + 4_000, 300).iter().for_each(crate::streams::check_in_every_tier);
    let traps = [("a*(?=b{1,9}c)|a", ["", "a", ""]), ("(?<=a{9})(a+)(?!a{3})c|a", ["", "a", "b"])];
    let (cases, traps) = (stream_cases(seed() + 5_000, 24), crate::linear::cases(&traps, "fancy"));
    for steps in &streams::compiled_steps(&[&traps[..], &cases].concat())[..traps.len()] {
        assert!(steps[0].iter().zip(&steps[1]).all(|(short, long)| *long <= 12 * short + 100), "{steps:?}");
    }
    let fault = compile("a(?=.*z)", &Options { fancy: true, stream: true, ..Options::default() }).unwrap_err();
    assert!(fault.message.contains("bounded length"));
}

#[test]
fn a_pattern_without_a_look_is_compiled_as_under_perl() {
    let mut generator = Generator::perl(seed());
    for _ in 0..200 {
        let Case { pattern, options, .. } = generator.case(ere_testkit::random::Shape::Any, 0);
        let program = |options: &Options| format!("{:?}", compile(&pattern, options).unwrap().program.search);
        assert_eq!(program(&Options { fancy: true, ..options.clone() }), program(&options), "{pattern}");
    }
}

#[test]
fn a_look_at_the_next_character_asks_nothing() {
    for pattern in [r"\s+(?!\S)|\s", r"\p{L}++|\p{N}{1,3}+", r"[^\r\n\p{L}]?+\p{L}++", r"\w+(?=\()"] {
        let compiled = compile(pattern, &Options { fancy: true, ..Options::default() }).unwrap();
        let ere_core::program::Anchored::Asking { dfa, is_direct } = &compiled.automaton().anchored else {
            panic!("{pattern}")
        };
        assert!(*is_direct && dfa.questions.is_empty() && !compiled.program.conditions.needs_memo(), "{pattern}");
    }
}

#[test]
fn what_needs_a_backtracker_is_refused_by_name_at_its_place() {
    for (pattern, place, name) in [
        (r"(a)\1", r"\1", "back-references"),
        (r"(?<n>a)\k<n>b", r"\k<n>", "back-references"),
        (r"(?P<n>a)(?P=n)b", "(?P=n)", "back-references"),
        (r"(a)\g{-1}b", r"\g{-1}", "back-references"),
        (r"(?=é)\((?R)?\)", "(?R)", "recursion"),
        (r"(a)(?1)", "(?1)", "recursion"),
        (r"(?<n>a)(?&n)", "(?&n)", "recursion"),
        (r"(?<n>a)\g<n>", r"\g<n>", "recursion"),
        (r"(a)?(?(1)b|c)", "(?(", "conditionals"),
        (r"a\Kb", r"\K", r"`\K`"),
        (r"\Ga", r"\G", r"`\G`"),
        (r"a(*SKIP)b", "(*SKIP)", "verbs"),
        (r"{(?<=(a+))b", "(?<=(a+))", "varying length"),
        (r"(?<!a){\e[z-a]", "z-a", "range"),
    ] {
        let fault = compile(pattern, &Options { fancy: true, ..Options::default() }).unwrap_err();
        let span = fault.span.unwrap();
        assert!(
            &pattern[span.start..span.end] == place && fault.message.contains(name),
            "{}",
            fault.render(pattern, None)
        );
    }
}

#[test]
fn the_other_dialects_point_to_this_one() {
    for perl in [false, true] {
        for pattern in ["a(?=b)", "(?<!a)b"] {
            assert!(compile(pattern, &Options { perl, ..Options::default() }).unwrap_err().help.contains("`fancy`"));
        }
    }
}

#[test]
fn past_a_limit_a_pattern_is_refused() {
    let nested = |opener: &str, depth: usize| opener.repeat(depth) + "a" + &")".repeat(depth);
    for (pattern, limit) in [
        (nested("(?=a.", 40), "32 levels"),
        ((0..3_000).map(|number| format!("(?!{number})")).collect(), "2,000 conditions"),
        ("(?>(?:a|ab){5000}c)".into(), "limit"),
        (format!("(?>(?:{})*b)", r"(?:\b|a|\B)".repeat(40)), "1,000,000 items"),
        ("(?>(?:(?:a?){5000})*b)".into(), "limit"),
    ] {
        let fault = compile(&pattern, &Options { fancy: true, ..Options::default() }).unwrap_err();
        assert!(fault.message.contains(limit), "{}", fault.message);
    }
}
