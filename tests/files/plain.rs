//! Plain files: their length, their text, and what they leave out.

use ere_codegen::{Lexer, Matcher, Tier};
use ere_testkit::rustc::{Scratch, stdout};
use ere_testkit::{checkout, skip};
use std::process::Command;

fn plain(pattern: &str) -> Matcher {
    Matcher::new(pattern).plain(true)
}

/// Files, each with a name and the most lines that it may have.
fn samples() -> [(&'static str, String, usize); 4] {
    let json = Lexer::from_file(checkout().join("tests/files/json.l")).plain(true);
    [
        ("small", plain("a|bc*").generate().unwrap(), 130),
        ("counted", plain("[0-9]{3}-[0-9]{4}").generate().unwrap(), 160),
        ("groups", plain(r"([a-z]+)@([a-z]+)\.com").generate().unwrap(), 250),
        // About 170 of these lines are for feeding the lexer, and for the limit on a token.
        ("json", json.generate().unwrap(), 975),
    ]
}

/// `source` after rustfmt with its default settings, if there is a rustfmt.
fn formatted(source: &str) -> Option<String> {
    if !Command::new("rustfmt").arg("--version").output().is_ok_and(|output| output.status.success()) {
        skip("there is no rustfmt");
        return None;
    }
    let scratch = Scratch::default();
    let file = scratch.write("file.rs", source);
    let settings = scratch.write("rustfmt.toml", "");
    stdout(Command::new("rustfmt").arg("--edition=2021").arg("--config-path").arg(settings).arg(&file));
    Some(std::fs::read_to_string(file).unwrap())
}

#[test]
fn files_are_short_and_laid_out_as_rustfmt_would() {
    for (name, source, most) in samples() {
        assert!(source.lines().count() <= most, "{name} has {} lines", source.lines().count());
        // A lexer has the runtime's scanner in a dense layout, which rustfmt is told to skip.
        let source = if name == "json" { source } else { source.replace("#[rustfmt::skip]\n", "") };
        if let Some(formatted) = formatted(&source) {
            assert_eq!(formatted, source, "{name}");
        }
    }
}

#[test]
fn even_with_kernels_a_small_patterns_file_is_short() {
    let source = Matcher::new("a|bc*").generate().unwrap();
    for source in formatted(&source.replace("#[rustfmt::skip]\n", "")).into_iter().chain([source]) {
        assert!(source.lines().count() <= 1_200, "{} lines", source.lines().count());
    }
}

#[test]
fn snapshots() {
    for (name, source, _) in samples() {
        insta::assert_snapshot!(name, source.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    }
}

#[test]
fn the_matchers_have_nothing_unused() {
    let module = |(name, source, _): &(&str, String, usize)| {
        format!("pub mod {name} {{\n{}}}\n", source.replace("#[allow(unused, ", "#[allow("))
    };
    let library: String = samples()[..3].iter().map(module).collect();
    Scratch::default().compile("library", &library, &["--crate-type=lib", "--emit=metadata", "--edition=2024"]);
}

#[test]
fn a_file_has_a_decoder_or_a_guard_only_where_it_needs_one() {
    let has = |matcher: Matcher| {
        let source = matcher.generate().unwrap();
        (source.contains("fn char_at") || source.contains("fn decode"), source.contains("mod guard"))
    };
    assert_eq!(has(plain("[a-z]+@")), (false, false));
    assert_eq!(has(plain(r"\b(a+)(b*)\b").ascii(true)), (false, false));
    assert_eq!(has(plain("^a+$").newline(true)), (false, false));
    assert_eq!(has(plain("caf[eé]")), (true, false));
    assert!(has(plain("a|a*b")).1);
}

#[test]
fn files_have_no_kernel_and_work_in_every_edition() {
    let matchers = [
        plain(r"(\w+)@(\w*)"),
        plain("([a-zé]+)@([a-z]*)"),
        plain(r"(\w+?)@(\w*?)").perl(true),
        plain(r"(\w+)@(\w*)|(\w+@)+!"),
        plain(r"(\w+)@(\w*)").tier(Tier::Table),
        plain(r"(\w+)@(\w*)").tier(Tier::BitParallel),
        plain(r"(\w+)@(\w*)|x{600}").tier(Tier::Nfa),
    ];
    let mut program = String::from(
        "#![forbid(unsafe_code)]\n#![deny(missing_docs, rust_2018_idioms, unreachable_pub, unused_qualifications)]\n//! A program.\n",
    );
    let (scratch, mut calls) = (Scratch::default(), String::new());
    for (index, matcher) in matchers.iter().enumerate() {
        let source = matcher.generate().unwrap();
        assert!(!["mod cpu", "Simd", "Kernel", "mod probes"].iter().any(|word| source.contains(word)), "{matcher:?}");
        scratch.write(&format!("m{index}.rs"), source);
        program += &format!("mod m{index} {{ include!(\"m{index}.rs\"); }}\n");
        calls += &format!("assert_eq!(m{index}::captures(\"- né@ \").unwrap()[1], Some(2..5));\n");
    }
    let program = format!("{program}fn main() {{\n{calls}}}");
    for edition in ["2015", "2024"] {
        stdout(&mut Command::new(scratch.compile("program", &program, &["--edition", edition])));
    }
    let library = "#![no_std]\npub mod m0;\npub mod m1;\npub mod m3;";
    scratch.compile("library", library, &["--crate-type=lib", "--emit=metadata", "--edition=2021"]);
}

#[test]
fn a_main_prints_the_matching_lines() {
    let scratch = Scratch::default();
    let text = scratch.write("text", "ab\n\nba\naab");
    for (pattern, lines) in [("^(ab)?$", "ab\n\n"), ("(aa)*aab", "aab\n")] {
        let program = scratch.compile("lines", &plain(pattern).main(true).generate().unwrap(), &[]);
        assert_eq!(stdout(Command::new(program).arg(&text)), lines);
    }
}

#[test]
fn the_readme_shows_a_function_as_it_is_written() {
    let source = plain("S(a|g|r)*on").generate().unwrap();
    let lines = source.lines().skip_while(|line| !line.contains("fn run(")).take_while(|line| !line.is_empty());
    let function: String = lines.map(|line| format!("{}\n", &line[4..])).collect();
    let readme = std::fs::read_to_string(checkout().join("README.md")).unwrap();
    assert!(readme.contains(&format!("```rust\n{function}```")), "the function is now\n{function}");
}
