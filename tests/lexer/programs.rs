//! Each `programs/NAME.l` ends in tests of its own lexer, which are compiled with it and run.

use ere_codegen::lexer::file::Request;
use ere_testkit::rustc::{Scratch, stdout, succeed};
use std::fmt::Write;
use std::io::{self, BufRead, BufReader, Write as _};
use std::path::Path;
use std::process::{Command, Stdio};

const IDLE_METER: &str = "pub fn count(_steps: usize) {}";
const COUNTING_METER: &str = "pub fn count(steps: usize) { crate::STEPS.set(crate::STEPS.get() + steps); }";

#[test]
fn the_tests_in_the_specifications_pass() {
    run_their_tests(false);
}

#[test]
fn so_they_do_in_plain_lexers() {
    run_their_tests(true);
}

fn run_their_tests(plain: bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lexer/programs");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let (mut program, mut tests) = (read("common.rs.txt"), 0);
    let names =
        ["actions", "borrowed", "bytes", "end_rules", "fed", "linear", "readers", "rescans", "edits", "rejects"];
    let mut specifications = Vec::from(names.map(|name| (name, read(&format!("{name}.l")))));
    if !plain {
        // Where the specification does not name these methods, the table scans the texts that they make.
        let unnamed =
            read("edits.l").replace("yy.unput(", "put_back!(yy, ").replace("yy.include(", "include_text!(yy, ");
        specifications.push(("unnamed_edits", unnamed.replace("lexer.include(", "include_text!(lexer, ")));
        specifications.push(("rejects_without_std", format!("%option no_std\n{}", read("rejects.l"))));
    }
    for (name, mut specification) in specifications {
        if plain {
            // So large a class would keep the short DFA from these tests.
            specification = specification.replace("[[:alpha:]]", "[a-zA-Zé]");
        }
        let source = crate::generate_as(&specification, plain);
        assert!(source.contains(IDLE_METER));
        assert!(
            crate::is_short(&source) == plain || ["borrowed", "fed", "linear", "edits", "rejects"].contains(&name),
            "{name} does not test the short DFA"
        );
        tests += source.matches("#[test]").count();
        _ = writeln!(program, "mod {name} {{\n{}}}", source.replace(IDLE_METER, COUNTING_METER));
    }
    let scratch = Scratch::default();
    let output = Command::new(scratch.compile("programs", &program, &["--edition=2024", "--test"])).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains(&format!("ok. {tests} passed")), "{printed}");
}

#[test]
fn a_file_is_clean_in_every_edition_and_without_std_or_unsafe() {
    let rules = "%x comment text\n%{\n/// A token.\n#[derive(Debug, Clone, Copy)]\npub enum Token<'a> {\n/// A word.\nNone(&'a str) }\n\
        use self::Token::*;\n%}\n%%\nif ;\n([a-z]+)[0-9]*/\" \"* { yy.push(text); yy.less(yyleng); return None(yy.group(1).unwrap_or(yytext)); }\n";
    let scratch = Scratch::default();
    let short_rules = rules.replace("/\" \"*", "/\" \"");
    for (edition, options, safe, plain) in [
        ("2015", "", false, false),
        ("2018", "no_std", false, false),
        ("2021", "no_std", true, false),
        ("2024", "", true, false),
        ("2015", r#"error="LexError" pre-action="if yyleng > 9 { yy.include(yytext); yy.reject(); }""#, true, false),
        ("2015", "", true, true),
        ("2021", "no_std", true, true),
        ("2024", "", true, true),
    ] {
        let spec = format!("%option token=\"Token<'a>\" {options}\n{}", if plain { &short_rules } else { rules });
        let request = Request { safe: safe && !plain, plain, ..Request::default() };
        let source = request.generate(&spec, Path::new("test.l")).unwrap().source;
        assert_eq!(crate::is_short(&source), plain);
        scratch.write("lexer.rs", source);
        let no_std = if options == "no_std" { "#![no_std]" } else { "" };
        let unsafety = if safe { "#![forbid(unsafe_code)]" } else { "#![deny(unsafe_code)]" };
        let root = format!(
            "//! A crate.\n{no_std}{unsafety}\n#![warn(missing_docs, missing_debug_implementations)]\n/// A module.\npub mod lexer;"
        );
        scratch.compile("root", &root, &["--edition", edition, "--crate-type=lib", "--emit=metadata"]);
    }
}

#[test]
fn so_is_a_file_whose_lexer_can_be_fed() {
    let rules = "%%\n yy.extra += 1;\n[a-z]+ { yy.unput('.'); return yytext.len(); }\n";
    let root = "//! A crate.\n#![warn(missing_docs, missing_debug_implementations)]\n/// A module.\npub mod lexer;";
    let scratch = Scratch::default();
    for (options, plain) in [("", false), ("bytes", true), ("no_std", true), ("no_std error=\"LexError\"", false)] {
        let rules = if options == "bytes" { rules.replace("'.'", "b'.'") } else { rules.into() };
        scratch.write(
            "lexer.rs",
            crate::generate_as(&format!("%option token=\"usize\" extra=\"u8\" {options}\n{rules}"), plain),
        );
        scratch.compile("root", root, &["--edition=2015", "--crate-type=lib", "--emit=metadata"]);
    }
}

#[test]
fn a_main_includes_and_shows_its_own_errors() {
    let rules = "%%\n\"<\"[a-z0-9]+\">\" yy.include(yytext[1..yyleng - 1].into());\n\
        [0-9]+ print!(\"{}\", yytext.parse::<u8>()?);\n";
    let scratch = Scratch::default();
    for token in ["()", "&'a str"] {
        let options = format!("%option main token=\"{token}\" error=\"Box<dyn std::error::Error>\"\n");
        let program = scratch.compile("main", &crate::generate(&(options + rules)), &[]);
        let input = std::fs::File::open(scratch.write("input", "<a007>b300c")).unwrap();
        let output = Command::new(program).stdin(input).output().unwrap();
        assert_eq!((&*output.stdout, output.status.code()), (&b"a7bc"[..], Some(2)));
        assert!(String::from_utf8_lossy(&output.stderr).contains("PosOverflow"));
    }
}

#[test]
fn a_lexer_without_a_heap_is_fed_and_copies_tokens_up_to_a_limit() {
    let rules = r#"%%
[a-z]+  { yy.begin(INITIAL); return yytext.len(); }
[0-9]+  return yyleng;
" "     ;
%%
fn main() {
    let text = ["a".repeat(1024), "b".repeat(1025), "7".repeat(1500), "c".into()].join(" ");
    let (mut buffer, mut rest) = ([0; 2000], text.as_bytes());
    let mut lexer = Lexer::streaming_in(&mut buffer);
    let items = std::iter::from_fn(|| lexer.next_from(&mut rest).or_else(|| lexer.next_at_end()));
    print!("{:?}", Vec::from_iter(items.map(|item| item.map_err(|error| error.kind()))));
}"#;
    let scratch = Scratch::default();
    for (option, plain, second) in [("", false, "Err(TooLong)"), ("max-token=1600", true, "Ok(1025)")] {
        let source = crate::generate_as(&format!("%option token=\"usize\" no_std {option}\n{rules}"), plain);
        let printed = stdout(&mut Command::new(scratch.compile("fed", &source, &["--edition=2021"])));
        assert_eq!(printed, format!("[Ok(1024), {second}, Ok(1500), Ok(1)]"));
    }
}

#[test]
fn a_lexer_that_cannot_pause_cannot_be_fed() {
    let can_be_fed = |specification: &str| crate::generate(specification).contains("pub fn streaming_in(");
    assert!(can_be_fed("%%\n let n = 0;\na { let _ = n; }\n"));
    assert!(!can_be_fed("%%\n let mut n = 0;\na n += 1;\n"));
    assert!(!can_be_fed("%%\na { yy.input(); }\n"));
    assert!(!can_be_fed("%option token=\"&'a str\"\n%%\na return yytext;\n"));
}

#[test]
fn without_a_heap_groups_warn_of_a_large_stack() {
    let spec = "%option no_std\n%%\n(a{1,100}){1,100}b { yy.group(1); }\n";
    let warnings = Request::default().generate(spec, Path::new("test.l")).unwrap().warnings;
    assert!(warnings.concat().contains("large_stack"), "{warnings:?}");
}

#[test]
fn many_states_over_a_full_alphabet_make_a_small_table() {
    let each_byte: String = (0..=0xFF).map(|byte| format!("\\x{byte:02X}")).collect();
    let source = crate::generate(&format!("%option bytes\n%%\n.*a.{{13}} ;\n{each_byte} ;\n"));
    let states: usize = source.split("States: ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
    assert!(states > 16_000 && source.len() < 2 << 20, "{states} states in {} bytes", source.len());
}

/// What `tool`, which takes the arguments of rustc, says about the lexer for `specification`.
fn messages(tool: &str, flags: &[&str], specification: &str, plain: bool) -> String {
    let scratch = Scratch::default();
    let file = scratch.write("lexer.rs", crate::generate_as(specification, plain));
    let mut command = Command::new(tool);
    command.arg(file).args(["--edition=2024", "--emit=metadata"]).args(flags).current_dir(scratch.path());
    String::from_utf8(command.output().unwrap().stderr).unwrap()
}

#[test]
fn a_mistake_in_the_users_code_shows_its_line_in_the_specification() {
    let specification = "%option main\n%{\nconst A: u8 = before;\n%}\n%%\na ;\nb {\n    let _ = \"x\ny\";\n    missing();\n}\n\
        %%\nfn last() {\n    after();\n}\n";
    for plain in [false, true] {
        let messages = messages("rustc", &[], specification, plain);
        for line in ["before; // test.l:3", "missing(); // test.l:10", "after(); // test.l:14"] {
            assert!(messages.contains(line), "{line} is not in {messages}");
        }
    }
}

#[test]
fn lints_see_the_actions_and_not_the_code_around_them() {
    let clean =
        "%option main token=\"usize\"\n%x text\n%%\n[a-z]+ return yyleng;\n<*>x { yy.begin(text); yy.less(1); }\n";
    let careless = format!("{clean}[0-9]+ {{ yytext.parse::<u8>(); return usize::from(yyleng as u8); }}\n");
    let flags = ["-Wclippy::pedantic", "-Wclippy::nursery", "-Wclippy::same_name_method"];
    for plain in [false, true] {
        assert!(messages("rustc", &[], &careless, plain).contains("unused `Result`"));
        if Command::new("clippy-driver").arg("--version").output().is_ok_and(|output| output.status.success()) {
            assert_eq!(messages("clippy-driver", &flags, clean, plain), "");
            assert!(messages("clippy-driver", &flags, &careless, plain).contains("cast_possible_truncation"));
        } else {
            ere_testkit::skip("there is no Clippy");
        }
    }
}

/// The input arrives late, and the output is more than a socket holds.
#[cfg(unix)]
#[test]
fn a_main_waits_for_streams_that_would_block() {
    use std::os::{fd::OwnedFd, unix::net::UnixStream};
    let (scratch, text) = (Scratch::default(), "abc def\n".repeat(100_000));
    let pause = || std::thread::sleep(std::time::Duration::from_millis(200));
    let connect = || {
        let (ours, theirs) = UnixStream::pair().unwrap();
        theirs.set_nonblocking(true).unwrap();
        (ours, OwnedFd::from(theirs))
    };
    for plain in [false, true] {
        let program = scratch.compile("echo", &crate::generate_as("%option main\n%%\n[a-z]+ yy.echo();\n", plain), &[]);
        let ((mut input, stdin), (output, stdout)) = (connect(), connect());
        let child = Command::new(program).stdin(stdin).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap();
        pause();
        let echoed = std::thread::scope(|scope| {
            let text = text.as_bytes();
            scope.spawn(move || input.write_all(text).unwrap());
            pause();
            io::read_to_string(output).unwrap()
        });
        let ended = child.wait_with_output().unwrap();
        assert_eq!((echoed == text, ended.status.code(), ended.stderr), (true, Some(0), Vec::new()));
    }
}

#[test]
fn a_thousand_keywords_are_one_small_automaton() {
    let word = |number: usize| format!("k{}s", number * 7919 % 100_003);
    let mut program = String::from("fn main() {\n");
    let (unicode, ascii) = (r"\p{XID_Start}\p{XID_Continue}*", "(?-i:[a-zA-Z][a-zA-Z0-9é]*)");
    for (options, name, spelled) in
        [("", unicode, "k7919s"), ("caseless", unicode, "\u{212A}7919S"), ("caseless", ascii, "K7919\u{17F}")]
    {
        let rules: String = (0..1_000).map(|number| format!("{} return {number};\n", word(number))).collect();
        let source =
            crate::generate(&format!("%option token=\"usize\" {options}\n%%\n{rules}{name} return 1000;\n\" \" ;\n"));
        assert!(source.contains("States: 3, as direct code"));
        let text: String = (0..1_000).map(|number| format!("{0} {0}é ", word(number))).collect();
        _ = writeln!(
            program,
            "{{ mod words {{\n{source}}}
            let expected = (0..1000).flat_map(|number| [number, 1000]).chain([1]);
            assert!(words::Lexer::new(\"{text}{spelled}\").map(Result::unwrap).eq(expected)); }}"
        );
    }
    let scratch = Scratch::default();
    succeed(&mut Command::new(scratch.compile("keywords", &(program + "}"), &["--edition=2021"])));
}

/// Counts words, and answers `?` at once.
const FILTER: &str = r#"%option main extra="usize" token="&'a str"
%%
[a-z]+      { count(yy); return yytext; }
[ \n]+      ;
"?"         { println!("{}", yy.extra); }
<<EOF>>     { print!("{} words on {yylineno} lines", yy.extra); }
%%
fn count(yy: &mut Lexer<impl LexInput>) { yy.extra += 1; }
"#;

#[test]
fn a_main_streams_answers_at_once_and_echoes_any_byte() {
    check_filter(false, 200_000_000);
}

#[test]
fn so_does_a_plain_main() {
    check_filter(true, 80_000_000);
}

/// `bytes` are more than the memory that the program is given.
fn check_filter(plain: bool, bytes: usize) {
    let scratch = Scratch::default();
    let program = scratch.compile("filter", &crate::generate_as(FILTER, plain), &["-Copt-level=1"]);
    let piped = |command: &mut Command| command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();

    let mut child = piped(&mut Command::new(&program));
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (question, answer) in [(&b"a b?"[..], &b"2\n"[..]), (b"c 1\xFF\xC3\xA9\xC3?", b"1\xFF\xC3\xA9\xC33\n")] {
        let mut line = Vec::new();
        input.write_all(question).and_then(|()| output.read_until(b'\n', &mut line)).unwrap();
        assert_eq!(line, answer);
    }
    drop(input);
    assert_eq!(io::read_to_string(output).unwrap(), "3 words on 1 lines");
    assert!(child.wait().unwrap().success());

    if cfg!(target_os = "linux") {
        let line = "a".repeat(48) + " " + &"b".repeat(50);
        let script = format!("yes '{line}' | head -c {bytes} | (ulimit -v 65536 && exec \"$0\")");
        let expected = format!("{} words on {} lines", bytes / 50, bytes / 100 + 1);
        assert_eq!(stdout(Command::new("sh").args(["-c", &script]).arg(&program)), expected);
    }
}
