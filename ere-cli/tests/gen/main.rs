//! `ere gen`, as a user runs it.

mod limits;

use ere_testkit::rustc::{Scratch, stdout};
use std::fs;
use std::process::{Command, Output};

fn generate(scratch: &Scratch, arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ere"));
    described(command.arg("gen").args(arguments).current_dir(scratch.path()).output().unwrap())
}

fn described(output: Output) -> (Option<i32>, String, String) {
    (
        output.status.code(),
        String::from_utf8_lossy(&output.stdout).into(),
        String::from_utf8_lossy(&output.stderr).into(),
    )
}

#[test]
fn the_program_prints_the_lines_that_grep_does() {
    let scratch = Scratch::default();
    let (_, source, _) = generate(&scratch, &["--main", "S(a|g|r)*on"]);
    assert!(source.contains("// Filter:  a prefix, by vector probes"));
    let program = scratch.compile("sargon", &source, &["-O"]);
    let run =
        |files: &[&str]| described(Command::new(&program).args(files).current_dir(scratch.path()).output().unwrap());

    let long_line = "x".repeat(300_000) + "Son";
    scratch.write("a", format!("Sargon\r\nSa\non\n\n{long_line}\nSon, Son"));
    scratch.write("b", b"\xFF Saron\n");
    scratch.write("none", "");
    assert_eq!(run(&["a"]), (Some(0), format!("Sargon\r\n{long_line}\nSon, Son\n"), String::new()));
    assert_eq!(run(&["none"]).0, Some(1));
    let (status, lines, message) = run(&["absent", "b"]);
    assert_eq!((status, &*lines, message.starts_with("absent: ")), (Some(2), "b:\u{FFFD} Saron\n", true));
    assert_eq!(stdout(Command::new(&program).stdin(fs::File::open(scratch.write("c", "Son\n")).unwrap())), "Son\n");

    if let Some(book) = ere_testkit::shared("bench/haystacks/babylon.txt") {
        let lines = stdout(Command::new(&program).arg(&book));
        assert_eq!(lines.lines().count(), 30);
        assert_eq!(lines, stdout(Command::new("grep").args(["-E", "S(a|g|r)*on"]).arg(&book)));
    }
}

#[cfg(unix)]
#[test]
fn output_to_a_descriptor_goes_where_that_descriptor_points() {
    let scratch = Scratch::default();
    let log = scratch.write("log", "first\n");
    let appending = fs::File::options().append(true).open(&log).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ere"));
    assert!(command.args(["gen", "a", "-o", "/dev/stdout"]).stdout(appending).status().unwrap().success());
    assert_eq!(fs::read_to_string(log).unwrap(), format!("first\n{}", generate(&scratch, &["a"]).1));
}

#[test]
fn the_program_matches_each_line_by_itself() {
    let scratch = Scratch::default();
    let text = scratch.write("text", "ab\n\nba\nb\n");
    for (pattern, expected) in [("^b", "ba\nb\n"), ("b$", "ab\nb\n"), ("^$", "\n"), ("b[^x]", "ba\n"), (".+a", "ba\n")]
    {
        let program = scratch.compile("lines", &generate(&scratch, &["--main", "--safe", pattern]).1, &[]);
        assert_eq!(stdout(Command::new(program).arg(&text)), expected, "{pattern}");
    }
}

#[test]
fn perl_gives_that_dialects_syntax_and_answers() {
    let scratch = Scratch::default();
    let (status, _, message) = generate(&scratch, &["<.+?>"]);
    assert!(status == Some(2) && message.contains("perl"), "{message}");
    let main = r#"fn main() { println!("{:?}", tag::captures("<a><b>")); }"#;
    let source = format!("mod tag {{\n{}}}\n{main}", generate(&scratch, &["--perl", "<(.+?)>"]).1);
    assert_eq!(stdout(&mut Command::new(scratch.compile("tag", &source, &[]))), "Some([Some(0..3), Some(1..2)])\n");
}

#[test]
fn a_bad_pattern_exits_2_and_leaves_the_file() {
    let scratch = Scratch::default();
    let old = scratch.write("out.rs", "old");
    let message =
        "error: unmatched `)`\n  | a)b\n  |  ^\n  = help: add a `(` before it, or write `\\)` for the character\n";
    assert_eq!(generate(&scratch, &["a)b", "-o", "out.rs"]), (Some(2), String::new(), message.into()));
    assert_eq!(fs::read_to_string(old).unwrap(), "old");
    assert_eq!(scratch.path().read_dir().unwrap().count(), 1);

    for (arguments, cause) in [
        (&["a", "-o", "absent/out.rs"][..], "cannot write absent/out.rs"),
        (&["-f", "absent.txt"], "cannot read absent.txt"),
        (&["-f", "out.rs", "-o", "./out.rs"], "both the input and the output"),
        (&["--check", "a"], "--output"),
    ] {
        let (status, _, message) = generate(&scratch, arguments);
        assert!(status == Some(2) && message.contains(cause), "{arguments:?}: {message}");
    }
}

#[test]
fn check_writes_nothing_and_exits_1_when_stale() {
    let scratch = Scratch::default();
    let check = |pattern| generate(&scratch, &["--check", pattern, "-o", "out.rs"]).0;
    assert_eq!((check("a+"), scratch.path().join("out.rs").exists()), (Some(1), false));
    generate(&scratch, &["a+", "-o", "out.rs"]);
    assert_eq!((check("b+"), check("a+")), (Some(1), Some(0)));
}

#[cfg(unix)]
#[test]
fn replacing_keeps_a_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::default();
    let real = scratch.write("real.rs", "old");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.rs", scratch.path().join("link.rs")).unwrap();
    generate(&scratch, &["a", "-o", "link.rs"]);
    assert_eq!(fs::read_to_string(&real).unwrap(), generate(&scratch, &["a"]).1);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_list_gives_the_same_file_however_it_was_saved() {
    let scratch = Scratch::default();
    let from = |bytes: &[u8]| {
        scratch.write("list", bytes);
        generate(&scratch, &["-f", "list"])
    };
    let utf16: Vec<u8> = "\u{FEFF}né\r\nb+\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let clean = from("né\nb+\n".as_bytes());
    assert_eq!(clean.0, Some(0));
    for saved in ["né\nb+".as_bytes(), "\u{FEFF}né\r\nb+\r\n".as_bytes(), &utf16] {
        assert_eq!(from(saved), clean);
    }
    assert!(from(b"a\nn\xE9\n").2.contains("list: line 2 is not UTF-8"));
    assert!(from(b"(a\nb)\n").2.contains("unclosed group\n --> list:1:1"));
    assert!(from(b"a\n\nb\n").2.contains("warning: a blank line is a pattern that matches everywhere\n --> list:2:1"));
}

#[test]
fn white_space_at_the_end_of_a_line_gets_a_warning() {
    let scratch = Scratch::default();
    for flags in [&[][..], &["--set"], &["--perl"]] {
        let messages = |list: &str, more: &[&str]| {
            scratch.write("list", list);
            generate(&scratch, &[&["-f", "list"], flags, more].concat()).2
        };
        for (list, place) in
            [("a\nbc \n", "2:3"), ("a\t\r\nb", "1:2"), ("a\u{A0}", "1:2"), (" \nb", "1:1"), (r"a\\ ", "1:4")]
        {
            let expected = format!("ends in white space, which a match must have too\n --> list:{place}");
            assert!(messages(list, &[]).contains(&expected), "{list:?} {flags:?}");
            assert_eq!(messages(list, &["--allow", "trailing_blank"]), "");
        }
        assert_eq!(messages("a[ ]\nb\\ \nc d\r\n e", &[]), "");
    }
}

#[test]
fn a_warning_names_the_flag_that_allows_it() {
    let scratch = Scratch::default();
    let (status, _, message) = generate(&scratch, &[r"[\w-]"]);
    assert!(status == Some(0) && message.contains("`--allow escape_in_brackets` silences"), "{message}");
    assert_eq!(generate(&scratch, &[r"[\w-]", "--allow", "escape_in_brackets"]).2, "");
}

#[cfg(unix)]
#[test]
fn the_sessions_in_the_manual() {
    for page in ["README.md", "docs/standalone.md"] {
        ere_testkit::manual::check_console(page, env!("CARGO_BIN_EXE_ere"));
    }
}

#[test]
fn a_set_gives_the_lines_that_match_however_the_list_was_saved() {
    let scratch = Scratch::default();
    let list = "\\.rs$\n^src/\ntest\nw0\nw1\nw2\nw3\nw4\n\\w+ \\w+\nw6\n";
    scratch.write("list", list);
    scratch.write("saved", format!("\u{FEFF}{}", list.trim_end().replace('\n', "\r\n")));
    let (status, source, _) = generate(&scratch, &["--set", "-f", "list"]);
    assert_eq!((status, &source), (Some(0), &generate(&scratch, &["--set", "-f", "saved"]).1));
    scratch.write("none", "");
    let others = [&["--plain", "-f", "list"][..], &["--safe", "-f", "list"], &["-f", "none"]];
    let [plain, safe, none] = others.map(|flags| generate(&scratch, &[flags, &["--set"]].concat()).1);
    let calls = r#"
        let text = "src/test é.rs";
        let each: [Vec<usize>; 3] = [a::matches(text).collect(), b::matches(text).collect(), c::matches(text).collect()];
        println!("{:?} {} {} {}", each, a::is_match("x"), a::PATTERNS, d::matches(text).count());"#;
    let program =
        format!("mod a {{{source}}} mod b {{{plain}}} mod c {{{safe}}} mod d {{{none}}} fn main() {{{calls}}}");
    for edition in ["2015", "2024"] {
        let output = stdout(&mut Command::new(scratch.compile("sets", &program, &["--edition", edition])));
        assert_eq!(output, "[[0, 1, 2, 8], [0, 1, 2, 8], [0, 1, 2, 8]] false 10 0\n");
    }
    let program = scratch.compile("main", &generate(&scratch, &["--set", "--main", "-f", "list"]).1, &[]);
    assert_eq!(stdout(Command::new(program).arg(scratch.write("text", "x\nw6\n"))), "w6\n");
}

#[test]
fn a_fault_in_a_set_is_shown_at_its_line() {
    let scratch = Scratch::default();
    scratch.write("list", "a\n\nb(c\n");
    let (status, _, message) = generate(&scratch, &["--set", "-f", "list"]);
    assert!(status == Some(2) && message.contains("unclosed group\n --> list:3:2"), "{message}");
    scratch.write("list", "a\n\n[\\w]\n");
    let (status, _, message) = generate(&scratch, &["--set", "-f", "list"]);
    assert!(status == Some(0) && message.contains("list:2:1") && message.contains("list:3:2"), "{message}");
    assert_eq!(generate(&scratch, &["--set", "a"]).0, Some(2));
}
