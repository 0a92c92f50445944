//! The command line, its messages, and what goes beyond GNU.

use crate::{ERE, Folder, run};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn flags_cluster_repeat_abbreviate_and_follow_operands() {
    let folder = Folder::new();
    folder.write("f", "a\n-b\nC\nd\n");
    assert_eq!(folder.grep(&["c", "f", "-in1", "-ii"], "").found(), "2--b\n3:C\n4-d\n");
    assert_eq!(folder.grep(&["-e", "-b", "--reg=d", "--cou", "f"], "").found(), "2\n");
    assert_eq!(folder.grep(&["-i", "--no-ignore-case", "--t", "-ve", "C\na", "--", "f"], "").found(), "-b\nd\n");
    assert_eq!(folder.grep(&["--color", "-m", "-1", "-f", "-", "f"], "a\nd").found(), "a\nd\n");
    let outcome = run(folder.ere_grep(&["a", "f", "-c"]).env("POSIXLY_CORRECT", "1"), "");
    assert_eq!(outcome.refused(), "ere grep: -c: No such file or directory\n");
}

#[test]
fn every_flag_in_the_help_is_accepted_and_in_the_manual() {
    let (folder, manual) = (Folder::new(), include_str!("../../../docs/grep.md"));
    let help = folder.grep(&["--help"], "").found();
    assert_eq!(run(folder.command(ERE).args(["help", "grep"]), "").found(), help);
    assert!(help.contains("Example:\n  ere grep "));
    let words = help.split([' ', ',', '.', '[', '\n', ';', '`']);
    let flags: Vec<&str> =
        words.filter(|word| word.starts_with('-') && word.len() > 1 && !word.contains('=')).collect();
    assert!(flags.len() > 80);
    for flag in flags {
        let outcome = folder.grep(&[&flag.replace("NUM", "1"), "1", "1"], "");
        assert!(outcome.status <= 2 && !outcome.stderr.contains("option"), "{flag}: {outcome:?}");
        assert!(manual.contains(flag) || flag == "-rnw", "{flag}");
    }
}

#[test]
fn a_bad_command_line_is_explained() {
    let folder = Folder::new();
    folder.write("list", "fine\na(b\n");
    let cases: [(&[&str], &str); 19] = [
        (&[], "no pattern was given\nUsage: ere grep"),
        (&["-j"], "invalid option -- 'j'"),
        (&["a", "-A"], "option requires an argument -- 'A'"),
        (&["--co", "a"], "'--co' is ambiguous; possibilities: '--count' '--color' '--context'"),
        (&["--count=1", "a"], "'--count' doesn't allow an argument"),
        (&["-C", "-1", "a"], "-1: invalid context length argument"),
        (&["-mx", "a"], "invalid max count 'x'"),
        (&["-EF", "a"], "conflicting matchers"),
        (&["-P", r"(a)\1"], "back-references are not supported"),
        (&["-PE", "a"], "conflicting matchers"),
        (&["--color=red", "a"], "it takes always, never, auto"),
        (&["--encoding=ebcdic", "a"], "unknown encoding 'ebcdic'"),
        (&["--threads=0", "a"], "--threads takes 1 to 1024"),
        (&["-f", "absent"], "absent: No such file or directory"),
        (&["-f", "/dev/zero"], "over the size limit of 64 MiB"),
        (&["-e", "x", "-f", "list"], "unclosed group\n --> list:2:2\n  | a(b\n  |  ^\n"),
        (&[r"(a)\1"], "back-references are not supported"),
        (&["((a{999}){999}){999}"], "over the size limit"),
        (&["--engine=kmp", "ab+"], "the `kmp` engine searches for one literal string"),
    ];
    for (arguments, expected) in cases {
        let message = folder.grep(arguments, "").refused();
        assert!(message.contains(expected), "{arguments:?}: {message}");
    }
}

#[test]
fn under_the_name_egrep_a_byte_order_mark_is_text() {
    let folder = Folder::new();
    folder.link("egrep", ERE).write("marked", "\u{FEFF}one\ntwo\n");
    assert_eq!(folder.shell("./egrep -n '^(one|two)' marked").found(), "2:two\n");
    assert_eq!(folder.shell("./egrep x absent").refused(), "grep: absent: No such file or directory\n");
    assert_eq!(folder.grep(&["-b", "^(one|two)", "marked"], "").found(), "3:one\n7:two\n");
    assert_eq!(folder.grep(&["--encoding=none", "-c", "^[ot]", "marked"], "").found(), "1\n");
}

#[test]
fn other_encodings_are_decoded() {
    let folder = Folder::new();
    let long = "\u{FEFF}café 😀\n".to_owned() + &"plain 😀\n".repeat(100_000) + "café";
    for bytes in [utf16(&long, u16::to_le_bytes), utf16(&long, u16::to_be_bytes)] {
        folder.write("wide", &bytes);
        assert_eq!(folder.grep(&["-n", "^caf.", "wide"], "").found(), "1:café 😀\n100002:café\n");
        assert_eq!(folder.grep(&["-c", "😀$"], &bytes).found(), "100001\n");
    }
    assert_eq!(folder.grep(&["--encoding", "latin-1", "-i", "CAFÉ"], b"caf\xE9\n").found(), "café\n");
    assert_eq!(folder.grep(&["--encoding=shift_jis", "日"], b"\x93\xFA\x96\x7B").found(), "日本\n");
    assert_eq!(folder.grep(&["--encoding=utf-16le", "b"], utf16("a\nb", u16::to_le_bytes)).found(), "b\n");
    assert_eq!(folder.shell(r"(printf '\357'; sleep 0.1; printf '\273\277a\n') | $ERE grep -x a").found(), "a\n");
    assert_eq!(folder.grep(&["-c", ""], "\u{FEFF}").stdout, b"0\n");
}

#[test]
fn a_pattern_file_may_be_saved_in_any_form() {
    let folder = Folder::new();
    let forms =
        ["né\nb".into(), "\u{FEFF}né\nb\n".into(), "né\r\nb\r\n".into(), utf16("\u{FEFF}né\r\nb", u16::to_le_bytes)];
    for form in forms {
        assert_eq!(folder.write("list", form).grep(&["--crlf", "-f", "list"], "né\nc\nb\n").found(), "né\nb\n");
    }
}

#[test]
fn with_crlf_the_carriage_return_ends_the_line() {
    let (folder, text) = (Folder::new(), "red\r\n\r\nblue\nre\rd\r\n");
    assert_eq!(folder.grep(&["--crlf", "-nx", "red|blue|re.d"], text).found(), "1:red\r\n3:blue\n4:re\rd\r\n");
    assert_eq!(folder.grep(&["--crlf", "-n", "^$"], text).found(), "2:\r\n");
    assert_eq!(folder.grep(&["--crlf", "-vn", "."], text).found(), "2:\r\n");
    assert_eq!(folder.grep(&["--crlf", "-o", ".$"], text).found(), "d\ne\nd\n");
}

#[test]
fn bytes_are_characters_in_the_c_locale_and_in_a_pattern_that_is_not_utf8() {
    let folder = Folder::new();
    let in_c = |arguments: &[&str], input: &[u8]| run(folder.ere_grep(arguments).env("LC_ALL", "C"), input).stdout;
    assert_eq!(in_c(&["-x", ".."], "é\na\n".as_bytes()), "é\n".as_bytes());
    assert_eq!(in_c(&["-i", "caf.|É"], b"CAF\xE9\n\xC3\xA9\n"), b"CAF\xE9\n");
    assert_eq!(run(folder.ere_grep(&["-x", "."]).env_remove("LC_ALL"), "é\n").found(), "é\n");
    let latin = [OsStr::new("-a"), OsStr::from_bytes(b"f[\xE8\xE9]")];
    assert_eq!(folder.grep(&latin, b"caf\xE9\ncafe\n").stdout, b"caf\xE9\n");
}

#[test]
fn with_null_data_a_newline_is_an_ordinary_character() {
    let folder = Folder::new();
    assert_eq!(folder.grep(&["-zo", r"a.b|c\sd|^e"], "a\nb c\nd\ne\0e").found(), "a\nb\0c\nd\0e\0");
    assert_eq!(folder.grep(&["-zc", "a[^[:space:]]b"], "a\nb\0a\0b\0a-b\0").found(), "1\n");
}

#[test]
fn whole_words_follow_the_manual_where_gnu_does_not() {
    let folder = Folder::new();
    assert_eq!(folder.grep(&["-ow", "a( b)?|c"], "a bx c\n").found(), "a\nc\n");
    assert_eq!(folder.grep(&["-nw", "x*"], "ab\na  b\n").found(), "2:a  b\n");
    assert_eq!(folder.grep(&["-owx", "a"], "a\na b\n").found(), "a\n");
}

#[test]
fn the_examples_of_the_manual_hold() {
    ere_testkit::manual::check_console("docs/grep.md", ERE);
}
