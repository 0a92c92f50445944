//! A search prints what a scan prints.

use crate::{ERE, Site, numbered_lines, run};
use ere_testkit::random::{Generator, Shape};
use std::process::Command;

const FLAGS: [&[&str]; 6] = [&[], &["-i"], &["-c"], &["-l"], &["--color=always"], &["-i", "-c", "-l"]];

#[test]
fn random_patterns_give_the_answer_of_a_scan() {
    let mut generator = Generator::new(6);
    let cases: Vec<_> = (0..140).map(|index| generator.case(Shape::ALL[index % Shape::ALL.len()], 4)).collect();
    // Filler keeps the texts of different cases in different blocks, so that a lost block shows.
    let filler = format!("\n{}\n", "=".repeat(2_100));
    let file = |index: usize| {
        let lines: Vec<Vec<u8>> = cases.iter().map(|case| case.texts[index].clone()).collect();
        lines.join(filler.as_bytes())
    };
    let site = Site::new([("a", file(0)), ("b", file(1)), ("deep/c", file(2)), ("deep/d", file(3))]);
    let searched = cases.iter().enumerate().map(|(index, case)| site.search(FLAGS[index % FLAGS.len()], &case.pattern));
    assert!(searched.filter(|run| run.status == 0).count() > 70);
}

#[test]
fn the_answer_is_gnu_grep_s() {
    let is_gnu = Command::new("grep").arg("--version").output().is_ok_and(|it| it.stdout.starts_with(b"grep (GNU"));
    if !is_gnu {
        return ere_testkit::skip_gnu("there is no GNU grep");
    }
    let site = Site::new([("a", numbered_lines(2_000)), ("b", "Straße, naïve\r\nw7_x w7-x\n\nlast w77".into())]);
    for pattern in ["w7", "w7+", "w19[0-9]{2}", "W5|naïve", "word w12", "^last", "w77$", r"stra.e", "w", "-x"] {
        for flags in FLAGS {
            let gnu = run(site.command("grep").args(["-E", "-Hnwr"]).args(flags).args(["--", pattern, "docs"]));
            assert_eq!(site.search(flags, pattern), gnu, "{flags:?} {pattern}");
        }
    }
}

#[test]
fn every_line_keeps_its_number() {
    let site = Site::new([("a", numbered_lines(20_000))]);
    let found = site.search(&[], "w[0-9]*777|w1|w20000");
    assert_eq!(found.stdout.lines().count(), 22);
    assert!(found.stdout.ends_with("docs/a:20000:the word w20000 stands among common ones\n"));
    assert_eq!(site.search(&["-c"], "common").stdout, "docs/a:20000\n");
}

#[test]
fn scanned_and_indexed_files_keep_their_order_on_many_threads() {
    let site = Site::new([("large", numbered_lines(500_000))]);
    (0..1_100).for_each(|file| site.write(&format!("docs/{}/{file}", file % 7), format!("w{file}77 and\n")));
    site.build();
    (0..1_100).step_by(90).for_each(|file| site.write(&format!("docs/{}/{file}", file % 7), "changed\nw177\n"));
    for flags in FLAGS {
        assert_eq!(site.search(flags, "w[0-9]*[13579]77|w[0-9]77").status, 0);
    }
}

#[test]
fn odd_files_are_searched_as_grep_searches_them() {
    let filler = numbered_lines(200);
    let utf16: Vec<u8> = format!("\u{FEFF}{filler}needle é\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let site = Site::new([
        ("empty", Vec::new()),
        ("mark only", "\u{FEFF}".into()),
        ("marked", format!("\u{FEFF}needle\n{filler}").into()),
        ("utf16", utf16),
        ("nul first", format!("\0{filler}needle\n").into()),
        ("nul last", format!("needle\n{}a\0needle", filler.repeat(20)).into()),
        ("latin1", [b"caf\xE9 needle\n", filler.as_bytes(), b"needle"].concat()),
        ("one line", format!("{} needle", "x ".repeat(200_000)).into()),
    ]);
    for pattern in ["needle", "^needle$", "é", "caf", "absent", "", "x*", "needle\nw3", "*needle"] {
        FLAGS.iter().for_each(|flags| _ = site.search(flags, pattern));
    }
    assert_eq!(site.search(&["-l"], "needle").stdout.lines().count(), 6);
}

#[test]
fn a_bad_pattern_is_an_error() {
    let run = Site::new([("a", "a\n")]).ere(&["index", "search", "idx", "a("]);
    assert!(run.status == 2 && run.stderr.starts_with("error: unclosed group"), "{run:?}");
}

#[test]
fn words_too_long_for_the_tree_are_found() {
    let long = |length: usize, end: &str| format!("{}{end}\n{}", "é".repeat(length), numbered_lines(60));
    let site = Site::new([("a", [long(125, "ab"), long(126, "a"), long(5_000, "x"), long(5_000, "y")].concat())]);
    for pattern in ["é{125}ab", "é{126}a", "é+x", "é{5000}y"] {
        assert_eq!(site.search(&["-c"], pattern).stdout, "docs/a:1\n", "{pattern}");
    }
    assert_eq!(site.search(&[], "é{126}").status, 1);
}

#[test]
fn in_the_c_locale_each_byte_is_a_character() {
    let site = Site::new([("a", "café\n")]);
    assert_eq!(site.search(&[], "caf").status, 1);
    let found = run(site.command(ERE).env("LC_ALL", "C").args(["index", "search", "idx", "caf"]));
    assert_eq!(found.stdout, "docs/a:1:café\n");
}

/// Linux adds what a child has read to its parent's count.
#[cfg(target_os = "linux")]
#[test]
fn only_a_pattern_that_the_tree_cannot_answer_reads_the_files() {
    let text = numbered_lines(250_000);
    // A large file would be mapped, which does not count as reading.
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let names = "abcdefghijklmnopqrstuvwxy".split_inclusive(|_| true);
    let site = Site::new(names.zip(lines.chunks(10_000).map(<[&str]>::concat)));
    assert!(site.path("idx").metadata().unwrap().len() > 1 << 20);
    let bytes_read = |pattern: &str| {
        let script = r#""$0" index search -c idx "$1" > /dev/null; cat /proc/$$/io"#;
        let counts = run(site.command("sh").args(["-c", script, ERE, pattern])).stdout;
        counts.lines().find_map(|line| line.strip_prefix("rchar: ")?.parse::<usize>().ok())
    };
    if bytes_read("x").is_none() {
        return ere_testkit::skip("this kernel does not count reads");
    }
    for pattern in ["w123456", "w1234[0-9]+", "w5|w77777", r"\<w99 stands", "w4321.*ones$", "absent"] {
        assert!(bytes_read(pattern).unwrap() < text.len() / 20, "{pattern}");
    }
    for pattern in [".123456", "x*", "common"] {
        assert!(bytes_read(pattern).unwrap() > text.len(), "{pattern}");
    }
}

#[test]
fn line_ends_and_encodings_are_read_as_by_grep() {
    let dos = numbered_lines(500).replace('\n', "\r\n");
    let files: [(&str, &[u8]); 5] = [
        ("dos", dos.as_bytes()),
        ("latin", b"le caf\xE9 noir\n"),
        ("wide", b"w\0i\0d\0e\0\n\0"),
        ("marked", b"\xFF\xFEm\0a\0r\0k\0\n\0"),
        ("firmware", b"\xFF\xFE\x01\0\0\0Hello board\0\n"),
    ];
    let site = Site::new(files);
    let cases: [(&[&str], &str, i32); 8] = [
        (&[], "w400 .* ones$", 1),
        (&["--crlf"], "w400 .* ones$", 0),
        (&[], "café", 1),
        (&["--encoding", "latin1"], "café", 0),
        (&["--encoding=utf-16le", "-c"], "wide", 0),
        (&["--encoding=utf-8"], "mark", 0),
        (&["--encoding=none"], "m", 0),
        (&["-l"], "board", 0),
    ];
    for (flags, pattern, status) in cases {
        assert_eq!(site.search(flags, pattern).status, status, "{flags:?} {pattern}");
    }
    assert!(site.ere(&["index", "search", "--encoding=x", "idx", "a"]).stderr.contains("unknown encoding 'x'"));
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_terminal_a_plain_cause_of_no_match_is_named() {
    let site = Site::new([("dos", &b"one\r\n"[..]), ("latin", b"caf\xE9\n")]);
    if site.command("script").arg("--version").output().is_err() {
        return ere_testkit::skip("there is no `script` to make a terminal");
    }
    for (pattern, hint) in
        [("one$", "dos has CRLF line ends; try --crlf"), ("café", "try --encoding latin1"), ("two", "")]
    {
        let command = format!("'{}' index search idx '{pattern}'", crate::ERE);
        let shown = crate::run(site.command("script").args(["-qc", &command, "/dev/null"])).stdout;
        assert!(shown.contains(hint) && shown.is_empty() == hint.is_empty(), "{shown}");
    }
}

#[test]
fn a_line_that_is_too_long_to_hold_twice_is_printed_in_its_turn() {
    let lines = numbered_lines(5000);
    let site = Site::new([("a", format!("{lines}{}w7\n{lines}", ". ".repeat(3 << 20)))]);
    assert_eq!(site.search(&[], "w7").stdout.lines().count(), 3);
}

#[cfg(unix)]
#[test]
fn a_file_that_the_user_cannot_read_is_reported_as_grep_does() {
    use std::os::unix::{fs::MetadataExt, fs::PermissionsExt, process::CommandExt};
    let site = Site::new([("a", "hello\n")]);
    let allow = |name: &str, mode| std::fs::set_permissions(site.path(name), PermissionsExt::from_mode(mode)).unwrap();
    // Root reads every file, so it builds the index of a private one, and then searches as another user.
    let is_root = site.path("idx").metadata().unwrap().uid() == 0;
    allow("docs/a", 0o600);
    site.build();
    site.command("cp").args([crate::ERE, "ere"]).status().unwrap();
    allow("", 0o755);
    if !is_root {
        allow("docs/a", 0);
    }
    let ere = |args: &[&str]| {
        let mut command = site.command(site.path("ere").to_str().unwrap());
        crate::run(if is_root { command.uid(65534).gid(65534) } else { &mut command }.args(args))
    };
    for flag in ["-c", "-l"] {
        let found = ere(&["index", "search", flag, "idx", "absent"]);
        let scanned = ere(&["grep", "-Hnwr", flag, "absent", "docs"]);
        assert_eq!((found.status, &found.stdout), (2, &scanned.stdout));
        assert!(found.stderr.contains(&scanned.stderr), "{found:?}");
    }
}
