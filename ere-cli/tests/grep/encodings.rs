//! Byte-order marks that mean nothing, and `--encoding` for patterns and pipes.

use crate::Folder;
use std::io::{BufRead, BufReader, Write};

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_binary_that_begins_like_utf16_keeps_its_strings() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(0));
    let random: Vec<u8> = (0..600).map(|_| rng.u8(..)).collect();
    for mark in [b"\xFF\xFE", b"\xFE\xFF"] {
        for header in [&b"\x01\0\0\0"[..], &random, &[0; 64], &[0xFF; 64], b""] {
            let binary = [mark, header, b"Hello board\n"].concat();
            for flags in ["-ac", "-c"] {
                assert_eq!(folder.grep(&[flags, "Hello board"], &binary).found(), "1\n", "{header:?}");
            }
        }
    }
}

#[test]
fn real_utf16_is_decoded_with_any_flag() {
    let folder = Folder::new();
    let damaged = [utf16("\u{FEFF}a log line\r\n\0"), vec![0, 0xD8], utf16("found\r\n")].concat();
    let cases = [
        (utf16("\u{FEFF}中文"), "中文"),
        (utf16("\u{FEFF}あいうえお"), "あいうえお"),
        (utf16("\u{FEFF}\x1B[1mЖ\x07"), "Ж"),
        (utf16(&format!("\u{FEFF}{}", "😀".repeat(2000))), "😀"),
        (damaged, "found"),
    ];
    for (text, word) in cases {
        for flags in ["-c", "-ac", "-zc"] {
            assert_eq!(folder.grep(&[flags, word], &text).found(), "1\n", "{flags} {word}");
        }
    }
    assert_eq!(folder.grep(&["-zc", "."], utf16("\u{FEFF}ж\0é\0")).found(), "2\n");
    assert_eq!(folder.grep(&["-c", "--encoding=utf-16le", "ж"], utf16("\u{FEFF}\x01\x02ж")).found(), "1\n");
}

#[test]
fn patterns_may_be_in_the_encoding_of_the_text_or_in_utf8() {
    let folder = Folder::new();
    let cases: [(&str, &[u8], &str); 4] = [
        ("latin1", b"caf\xE9", "café"),
        ("shift_jis", b"\x95\x5C", "表"),
        ("utf-16le", &utf16("word"), "word"),
        ("utf-16le", &utf16("да"), "да"),
    ];
    for (label, encoded, word) in cases {
        for list in [encoded, word.as_bytes(), &utf16(&format!("\u{FEFF}{word}"))] {
            let found = folder.write("list", list).grep(&["-f", "list", "--encoding", label], encoded).found();
            assert_eq!(found, format!("{word}\n"));
        }
    }
    assert_eq!(folder.shell(r"printf 'caf\351\n' > f; $ERE grep --encoding latin1 $(cat f) f").found(), "café\n");
}

#[test]
fn a_short_first_line_is_decoded_before_the_next_arrives() {
    let folder = Folder::new();
    let cases: [(&str, &[u8], &str); 5] = [
        ("latin1", b"\n", ""),
        ("latin1", b"\xE9\n", "é"),
        ("gbk", b"a\n", "a"),
        ("utf-16be", b"\0\n", ""),
        ("auto", b"\xFF\xFE\n\0", ""),
    ];
    for (label, input, line) in cases {
        let mut child = folder.ere_grep(&["--encoding", label, ""]).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input).unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), line);
        assert!(child.wait().unwrap().success());
    }
}
