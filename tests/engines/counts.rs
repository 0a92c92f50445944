//! The backtracker and the sieve, on texts that are long enough for their blocks, their memory and their budgets.

use crate::compiled::random_cases;
use ere::Tier;
use ere_testkit::compiled::Build;
use ere_testkit::random::Generator;
use ere_testkit::streams::check_interpreted;
use ere_testkit::{Case, interpreted, seed};
use fastrand::Rng;

/// A row of gaps, repeats and words, with texts of its own characters.
fn case(random: &mut Rng, is_perl: bool) -> Case {
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let mut pattern = String::from(pick(&["", "", "", "^", r"\b"]));
    for _ in 0..3 {
        let class = pick(&[".", ".", "[^b]", "[aé]", r"\w", "[ab ]", "(a|bé)"]);
        let count = pick(&["{0,70}", "{1,20}", "{2,130}", "{9}", "{5,}", "*", "+", "?"]);
        let laziness = if is_perl { pick(&["", "?"]) } else { "" };
        let repeat = format!("{class}{count}{laziness}");
        pattern += &if pick(&["group", ""]).is_empty() { repeat } else { format!("({repeat})") };
        pattern += pick(&["", "a", "b", "ab", "é", "(b|a )", "中", "c"]);
    }
    pattern += pick(&["", "", "", "$", r"\b", "|c$", "|^b"]);
    let pieces: [&[u8]; 9] = [b"a", b"b", b" ", "é".as_bytes(), b"ab", "中".as_bytes(), b"c", b"\n", b"\xA9"];
    let text = |_| {
        let (kinds, length) = (random.usize(1..=pieces.len()), random.usize(..300));
        let run = |_| pieces[random.usize(..kinds)].repeat([1, 1, 1, 1, 2, 3, 40][random.usize(..7)]);
        (0..length / 6).flat_map(run).collect::<Vec<u8>>()
    };
    Case::new(&pattern, if is_perl { "perl" } else { "newline" }, (0..6).map(text))
}

fn backtracked(mut case: Case) -> Case {
    case.options.always_backtracks = true;
    case
}

/// The reference would be too slow, so the simulation stands in for it. The other tests hold that against the reference.
#[test]
fn rows_of_counts_are_found_as_the_simulation_finds_them() {
    let (mut random, mut sieves) = (Rng::with_seed(seed()), 0);
    for index in 0..100 {
        let case = case(&mut random, index % 2 == 0);
        let expected = interpreted::answers(&case, Some(Tier::Nfa)).unwrap();
        for case in [case.clone(), backtracked(case)] {
            let compiled = ere_core::compile(&case.pattern, &case.options).unwrap();
            sieves += compiled.program.search.verifier.fallback.iter().filter(|own| own.sieve.is_some()).count();
            case.assert_same(&interpreted::run(&case, compiled), &expected, "interpreted");
            if index % 5 == 0 {
                check_interpreted(&case, &expected);
            }
        }
    }
    assert!(sieves >= 20, "only {sieves} sieves were tried");
}

#[test]
fn a_backtracker_as_generated_code() {
    let cases = [random_cases(Generator::new(seed() + 1200), 2), random_cases(Generator::perl(seed() + 1200), 2)];
    Build::default().check(&Vec::from_iter(cases.concat().into_iter().map(backtracked)));
}
