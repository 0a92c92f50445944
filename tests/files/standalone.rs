use ere_codegen::standalone::matcher::Request;
use ere_codegen::{Matcher, Tier};
use ere_testkit::Case;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::rustc::{Scratch, stdout};
use std::process::Command;

fn matchers() -> Vec<Matcher> {
    vec![
        Matcher::new(r"(\w+)@(\w*)"),
        Matcher::new(r"(\w+)@(\w*)").safe(true).tier(Tier::BitParallel),
        Matcher::new(r"(\w+)@(\w*)|(x{600})").tier(Tier::Nfa),
        Matcher::new(r"\b\w+\b"),
        Matcher::new("\"*/\n\r\u{202E}'\\\\|^").bytes(true).main(true),
    ]
}

#[test]
fn files_work_in_every_edition_through_mod_and_include() {
    let scratch = Scratch::default();
    for (index, matcher) in matchers().iter().enumerate() {
        matcher.write_to(scratch.path().join(format!("m{index}.rs"))).unwrap();
    }
    let program = r#"
        #![deny(warnings, unsafe_code, missing_docs, rust_2018_idioms, unreachable_pub, unused_qualifications)]
        //! A program.
        mod m0;
        #[forbid(unsafe_code)]
        mod m1;
        mod m2 { include!("m2.rs"); }
        mod m3;
        #[allow(dead_code)]
        mod m4;
        fn main() {
            let text = String::from("né@x é@");
            println!("{:?} {:?}", m0::captures(&text), m1::find_iter(text.as_bytes()).collect::<Vec<_>>());
            println!("{:?} {} {} {}", m2::find(b"\xFFa@"), m3::is_full_match("né"), m3::is_match(&vec![0xFF]), m2::GROUPS);
        }"#;
    for edition in ["2015", "2018", "2021", "2024"] {
        let output = stdout(&mut Command::new(scratch.compile("program", program, &["--edition", edition])));
        assert_eq!(output, "Some([Some(0..5), Some(0..3), Some(4..5)]) [0..5, 6..9]\nSome(1..3) true false 4\n");
    }
    let library = "#![no_std]\npub mod m0;\npub mod m2;\npub mod m3;";
    scratch.compile("library", library, &["--crate-type=lib", "--emit=metadata", "--edition=2024"]);
}

#[test]
fn so_do_files_with_looks() {
    let matchers = [
        Matcher::new(r"(?<=(\w) )(\w+?)(?=\w*!)(é?)"),
        Matcher::new(r"(?<=(\w) )(\w+?)(?=\w*!)(é?)").plain(true).tier(Tier::Nfa),
        Matcher::new(r"(?<=(\w) )(\w+?)(?=\w{0,3}!)(é?)").stream(true).no_heap(true),
        Matcher::new(r"\w++|\s+(?!\S)|.").safe(true).main(true),
    ];
    let (scratch, mut program) =
        (Scratch::default(), String::from("#![deny(warnings, rust_2018_idioms)]\n#![allow(dead_code)]\n"));
    for (index, matcher) in matchers.into_iter().enumerate() {
        program += &format!("mod m{index} {{\n{}}}\n", matcher.fancy(true).generate().unwrap());
    }
    program += r#"fn main() {
        for groups in &[m0::captures("a bé!"), m1::captures("a bé!"), m2::captures("a bé!")] {
            assert_eq!(*groups, Some([Some(2..5), Some(0..1), Some(2..3), Some(3..5)]));
        }
        assert_eq!(m3::find_iter(&"one   two".repeat(20)).count(), 61);
    }"#;
    for edition in ["2015", "2024"] {
        stdout(&mut Command::new(scratch.compile("program", &program, &["--edition", edition])));
    }
    let refusal = Matcher::new("a(?=.*z)").fancy(true).no_heap(true).generate().unwrap_err().to_string();
    assert!(refusal.contains("no bound on its length") && refusal.contains("needs a heap"), "{refusal}");
}

/// Each file has only the items of the engine that it calls, so each kind of pattern gets others.
#[test]
fn files_for_every_kind_of_pattern_have_all_that_they_call() {
    let (mut generator, mut library) = (Generator::new(7), String::from("#![no_std]\n"));
    let mut cases: Vec<Case> = [Shape::ALL; 3].concat().into_iter().map(|shape| generator.case(shape, 0)).collect();
    cases.extend(Tier::ALL.iter().filter_map(|&tier| Case::new(r"(a|é\b)*(c*)d", "", [""]).in_tier(tier)));
    cases.extend([Shape::Keywords, Shape::Rules, Shape::Counted].map(|shape| generator.case(shape, 0)));
    cases.extend(["", "^a", "a$", r"(?m)^(a+?)b"].map(|pattern| Case::new(pattern, "perl", [""])));
    cases
        .extend((0..12).map(|_| generator.fancy_case(0, false)).filter(|case| !case.pattern.contains(['*', '+', ','])));
    for (index, Case { pattern, options, .. }) in cases.into_iter().enumerate() {
        let options = ere_core::Options { stream: index % 4 == 2, ..options };
        let request = Request { options, safe: index % 3 == 1, no_heap: index % 8 == 2, ..Request::default() };
        let source = request.generate(&pattern, None, |_| String::new()).unwrap().source;
        assert!(!source.contains("meter::"));
        library += &format!("pub mod m{index} {{\n{source}}}\n");
    }
    Scratch::default().compile("library", &library, &["--crate-type=lib", "--emit=metadata", "--edition=2024"]);
}

/// The other tests of the tiers keep the calls of the meter, and a user's file does not.
#[test]
fn a_file_finds_groups_in_every_tier() {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, &tier) in Tier::ALL.iter().enumerate() {
        let source = Matcher::new("([a-z]+)@(a*b|a)").tier(tier).safe(true).generate().unwrap();
        modules += &format!("mod m{index} {{\n{source}}}\n");
        calls += &format!("assert_eq!(m{index}::captures(\"- ab@aa\"), Some([Some(2..6), Some(2..4), Some(5..6)]));\n");
    }
    let scratch = Scratch::default();
    stdout(&mut Command::new(scratch.compile("tiers", &format!("{modules}fn main() {{\n{calls}}}"), &[])));
}

#[test]
fn the_same_pattern_gives_the_same_bytes() {
    for matcher in matchers() {
        assert_eq!(matcher.generate().unwrap(), matcher.generate().unwrap());
    }
}

#[test]
fn a_safe_file_has_no_unsafe_block() {
    let has_unsafe = |safe| Matcher::new("needle").safe(safe).generate().unwrap().contains("unsafe {");
    assert_eq!((has_unsafe(false), has_unsafe(true)), (true, false));
}

#[test]
fn under_miri_a_file_takes_the_portable_form() {
    let source = Matcher::new("needle").generate().unwrap();
    assert_eq!(source.matches("pub mod cpu {").count(), 4);
    let main = "fn main() { let _ = ere_matcher::engine::cpu::Portable; assert!(is_match(\"a needle\")); }";
    let scratch = Scratch::default();
    stdout(&mut Command::new(scratch.compile("miri", &(source + main), &["--cfg=miri", "--edition=2024"])));
}

#[test]
fn a_file_with_large_tables_refuses_targets_of_16_bits() {
    let refuses =
        |pattern| Matcher::new(pattern).generate().unwrap().contains("where `usize` has 16 bits the limit is");
    assert_eq!(["(a|b)*a(a|b){11}c", r"(\w+)@(\w+)", "a{1,30000}b"].map(refuses), [true, false, true]);
}

#[test]
fn an_error_shows_its_place_through_debug_too() {
    let error = Matcher::new("ab(").generate().unwrap_err();
    assert_eq!(
        format!("{error:?}"),
        "unclosed group\n  | ab(\n  |   ^\n  = help: add a `)`, or write `\\(` for the character"
    );
    assert!(Matcher::new("a").allow("all").generate().unwrap_err().to_string().contains("unknown warning `all`"));
}

/// The part of the file that depends on the pattern.
fn own_part(matcher: Matcher) -> String {
    let source = matcher.generate().unwrap();
    let between = |from: &str, to: &str| &source[source.find(from).unwrap()..source.find(to).unwrap()];
    between("// Pattern", "/// How many").to_owned() + between("mod ere_matcher", "    /// The parts of ere's engine")
}

#[test]
fn snapshots() {
    insta::assert_snapshot!("small", own_part(Matcher::new("a|bc*")));
    insta::assert_snapshot!("groups", own_part(Matcher::new(r"\b([a-z]+)(=(é|[0-9]*))?;").ascii(true)));
    insta::assert_snapshot!("loops", own_part(Matcher::new("(a|b)*abb").nosub(true)));
}
