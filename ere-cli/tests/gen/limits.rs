//! Hard patterns compile, and those past a limit are refused, in 512 MiB of address space.

#![cfg(target_os = "linux")]

use crate::described;
use ere_testkit::rustc::{Scratch, stdout};
use std::process::Command;

fn generate_capped(scratch: &Scratch, pattern: &str, flags: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -v 524288 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_ere"), "gen", "-f"]);
    described(command.arg(scratch.write("pattern", pattern)).args(flags).output().unwrap())
}

fn assert_refused(pattern: &str, flags: &[&str], limit: &str) {
    let (status, _, message) = generate_capped(&Scratch::default(), pattern, flags);
    assert!(status == Some(2) && message.contains(limit) && message.len() < 600, "{limit}: {message}");
}

fn nested(depth: usize, open: &str, inside: &str, close: &str) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

#[test]
fn each_limit_is_named() {
    let classes =
        |count: u32| (0..count).map(|index| format!("[[:alpha:]{}]", char::from_u32(0xF0000 + index).unwrap()));
    let characters: String = (0x10000..0x22000).filter_map(char::from_u32).collect();
    for (pattern, limit) in [
        (nested(5_000, "(", "a", ")"), "250 levels"),
        ("a".to_owned() + &"*".repeat(5_000), "250 levels"),
        ("a{32768}".into(), "32,767"),
        ("a{99999999999999999999}".into(), "32,767"),
        ("((a{1000}){1000}){1000}".into(), "1,000,000 items"),
        ("a|".repeat(2_000_000), "1,000,000 items"),
        ("a".repeat(5 << 20), "4 MiB"),
        (classes(5_000).collect(), "500,000 ranges"),
        (characters, "65,000 distinct classes"),
    ] {
        assert_refused(&pattern, &[], limit);
    }
}

#[test]
fn so_it_is_under_perl() {
    let classes = (0..5_000).map(|index| format!(r"[\pL\x{{{:X}}}]", 0xF0000 + index));
    for (pattern, limit) in [
        (nested(5_000, "(", "a", ")"), "250 levels"),
        (nested(5_000, "[", "a", "]"), "250 levels"),
        ("a{1000001}".into(), "1,000,000 items"),
        ("a{99999999999999999999}".into(), "smaller count"),
        ("((a{1000}){1000}){1000}".into(), "1,000,000 items"),
        ("a|".repeat(1_900_000), "2,000,000 characters"),
        ("[a]".repeat(600_000), "500,000 opening"),
        ((0..20_000).map(|index| format!("(?<n{index}>a)")).collect(), "10,000 named groups"),
        (classes.collect(), "500,000 ranges"),
    ] {
        assert_refused(&pattern, &["--perl"], limit);
    }
}

#[test]
fn hard_patterns_compile_and_match() {
    let literal: String = (0..5_000u32).map(|index| char::from(b'a' + (index * index % 23) as u8)).collect();
    let cases = [
        ("(a|b)*a(a|b){24}c".into(), "ab".repeat(20) + "bc"),
        ("a.{40}b.{40}c".into(), format!("a{0}b{0}c", "é".repeat(40))),
        ("[ab]{1,500}c".into(), "ab".repeat(250) + "c"),
        (r"\w{60}!".into(), "ж".repeat(60) + "!"),
        ("(a{1,100}){1,100}b".into(), "a".repeat(250) + "b"),
        (literal.clone(), literal),
        (nested(200, "(", "a", ")"), "a".into()),
        (nested(124, "(a|", "b", ")*"), "ab".into()),
        (nested(249, "(a", "b", "|c)"), "aac".into()),
    ];
    let (scratch, mut program, mut main) = (Scratch::default(), String::new(), String::new());
    for (index, (pattern, text)) in cases.iter().enumerate() {
        let (status, source, message) = generate_capped(&scratch, pattern, &[]);
        assert_eq!(status, Some(0), "{message}");
        program += &format!("mod m{index} {{\n{source}}}\n");
        main += &format!("println!(\"{{:?}}\", m{index}::captures({text:?}).unwrap()[0]);\n");
    }
    let output = stdout(&mut Command::new(scratch.compile("hard", &format!("{program}fn main() {{\n{main}}}"), &[])));
    assert_eq!(output, cases.map(|(_, text)| format!("Some(0..{})\n", text.len())).concat());
}

#[test]
fn large_classes_are_not_copied_for_each_use() {
    let (status, _, message) = generate_capped(&Scratch::default(), &r"(?:\w|-)".repeat(100_000), &[]);
    assert_eq!(status, Some(0), "{message}");
}

#[test]
fn plain_words_do_not_count_towards_the_size() {
    let words: Vec<String> = (0..11_000).map(|index| format!("{index:0>100}")).collect();
    let (status, _, message) = generate_capped(&Scratch::default(), &words.join("\n"), &[]);
    assert_eq!(status, Some(0), "{message}");
    assert_refused(&format!("({}){{2}}", words[..6_000].join("|")), &[], "1,000,000 items");
}

#[test]
fn a_set_has_the_limits_of_one_pattern() {
    assert_refused(&"a\n".repeat(20_001), &["--set"], "20,000 patterns");
    assert_refused(&"a{30000}\n".repeat(40), &["--set"], "1,000,000 items");
}
