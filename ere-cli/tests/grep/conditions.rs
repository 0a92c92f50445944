//! Pipes, terminals, failures, and inputs of awkward size.

use crate::{Folder, run};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;

#[test]
fn a_line_is_printed_before_the_next_arrives() {
    let folder = Folder::new();
    let mut child = folder.ere_grep(&["-n", "a"]).spawn().unwrap();
    let (mut stdin, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (input, expected) in [("a\n", "1:a"), ("b\nba\nc", "3:ba"), ("a\n", "4:ca")] {
        stdin.write_all(input.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), expected);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_endless_pipe_is_left_once_the_answer_is_known() {
    let script = "for flags in -m2 -l -q '-m1 -A1' -cm3; do yes | $ERE grep $flags y; done";
    assert_eq!(Folder::new().shell(script).stdout, b"y\ny\n(standard input)\ny\ny\n3\n");
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let folder = Folder::new();
    let mut child = folder.write("f", "line\n".repeat(1 << 20)).ere_grep(&["line", "f"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.signal(), &output.stderr[..]), (Some(13), &b""[..]));
}

#[test]
fn standard_input_is_left_where_scripts_expect() {
    let folder = Folder::new();
    folder.write("f", "a\nb\na\nc\n").write("large", "b\n".repeat(1 << 20) + "a\nrest\n");
    assert_eq!(folder.shell("($ERE grep -m1 -A1 a; echo -; cat) < f").found(), "a\nb\n-\nb\na\nc\n");
    assert_eq!(folder.shell("(read x; $ERE grep --threads=3 -bm1 a; cat) < large").found(), "2097150:a\nrest\n");
    assert_eq!(folder.shell("($ERE grep --threads=3 -c a; cat) < large").found(), "1\n");
    assert_eq!(
        folder.shell("(cat large && echo whole >&3) 3>log | $ERE grep b > /dev/null; cat log").found(),
        "whole\n"
    );
}

#[test]
fn a_failure_is_reported_in_its_place_and_the_search_goes_on() {
    let folder = Folder::new();
    folder.write("d/f", "hit\n").link("self", "self").link("d/up", ".");
    let outcome = folder.shell("$ERE grep hit d/f self d d/f 2>&1");
    let expected = "d/f:hit\nere grep: self: Too many levels of symbolic links\nere grep: d: Is a directory\nd/f:hit\n";
    assert_eq!((str::from_utf8(&outcome.stdout), outcome.status), (Ok(expected), 2));
    assert_eq!(folder.grep(&["-R", "hit", "d"], "").refused(), "ere grep: d/up: warning: recursive directory loop\n");
    assert_eq!(folder.grep(&["-s", "hit", "self", "d/f"], "").refused(), "");
    assert_eq!(folder.grep(&["-q", "hit", "self", "d/f"], "").status, 0);
    assert_eq!(folder.shell("$ERE grep hit d/f >> d/f").refused(), "ere grep: d/f: input file is also the output\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_once() {
    let folder = Folder::new();
    folder.write("small", "hit\n").write("large", "hit\n".repeat(1 << 20));
    for files in ["small", "large small", "-c large"] {
        let message = folder.shell(&format!("$ERE grep hit {files} > /dev/full")).refused();
        assert_eq!(message, "ere grep: write error: No space left on device\n");
    }
}

#[test]
fn a_fifo_is_skipped_in_a_directory_and_read_as_an_operand() {
    let folder = Folder::new();
    folder.write("d/f", "hit\n");
    assert_eq!(folder.shell("mkfifo d/pipe && $ERE grep -r hit d && $ERE grep -q hit d/f d/pipe").found(), "d/f:hit\n");
    assert_eq!(folder.shell("echo hit > d/pipe & $ERE grep hit d/f d/pipe").found(), "d/f:hit\nd/pipe:hit\n");
}

#[test]
fn a_file_that_shrinks_ends_early() {
    let folder = Folder::new();
    folder.write("f", "a line of a file\n".repeat(4 << 20));
    let mut child = folder.ere_grep(&["--threads=4", "line", "f"]).spawn().unwrap();
    // The search cannot get far ahead of a reader that waits.
    child.stdout.as_mut().unwrap().read_exact(&mut vec![0; 1 << 20]).unwrap();
    std::fs::File::create(folder.path("f")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty() && output.stdout.len() < 40 << 20);
}

/// The pages of a mapping count as the process's own until it gives them back.
#[test]
#[cfg(target_os = "linux")]
fn a_large_file_is_never_in_memory_as_a_whole() {
    let folder = Folder::new();
    folder.write("f", "a line of a file\n".repeat(6 << 20) + &"the end\n".repeat(1 << 19));
    let mut child = folder.ere_grep(&["--threads=2", "end", "f"]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 8]).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let resident =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse::<u32>().ok());
    assert!(child.wait_with_output().unwrap().status.success());
    assert!(resident.unwrap() < 60 << 10, "{resident:?} kB");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_input() {
    let script = "ulimit -d 40000; yes 'some text' | head -c 100000000 | $ERE grep -c -B3 text
        truncate -s 60M holes; echo hit >> holes; $ERE grep --threads=2 -c hit holes";
    assert_eq!(Folder::new().shell(script).stdout, b"10000000\n1\n");
}

/// Each of these takes hours if a search is quadratic.
#[test]
fn the_traps_for_retries_and_rescans_are_linear() {
    let (folder, length) = (Folder::new(), 600_000);
    folder.write("f", "A".repeat(length) + "\n").write("literal", "A".repeat(length / 2) + "B");
    for engine in ["--engine=auto", "--engine=dfa", "--engine=nfa"] {
        assert_eq!(folder.grep(&[engine, "-c", "A[A-Z]+[^A]|A.*B", "f"], "").stdout, b"0\n");
        assert_eq!(folder.grep(&[engine, "-o", ".*[^A-Z]|[A-Z]", "f"], "").stdout.len(), 2 * length);
    }
    for engine in ["--engine=auto", "--engine=kmp"] {
        assert_eq!(folder.grep(&[engine, "-ic", "-f", "literal", "f"], "").stdout, b"0\n");
    }
    folder.write("nested", (1..3000).map(|length| "A".repeat(length) + "\n").collect::<String>());
    assert_eq!(folder.grep(&["-wc", "-f", "nested", "f"], "").stdout, b"0\n");
}

/// A pattern is planned, and compiled for Unicode, on whichever thread first needs that.
#[test]
fn the_deepest_patterns_fit_the_stack_of_any_thread() {
    let folder = Folder::new();
    let names = Vec::from_iter((0..200).map(|number| format!("d/{number}")));
    names.iter().for_each(|name| _ = folder.write(name, "xyz\n".repeat(100) + "ac\n"));
    let nested = |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    for pattern in [nested("(", "|b)c?", 248), nested("(d?", ")+", 124), nested("(b|d?", ")", 248)] {
        assert_eq!(folder.grep(&["--threads=8", "-rho", &pattern, "d"], "").found().lines().count(), names.len());
    }
    for pattern in [nested("(", ")", 30_000), nested("", "*", 30_000), nested("", "{1}", 30_000)] {
        assert!(folder.grep(&[pattern], "").refused().contains("the limit of 250 levels"));
    }
}

#[test]
fn a_list_may_be_longer_than_a_pattern() {
    let folder = Folder::new();
    let words: String = (0..300_000u64).map(|index| format!("key-{:012x}\n", index * 0x3779_B97F)).collect();
    folder.write("list", words + "lo+p\n");
    assert_eq!(
        folder.grep(&["-wf", "list"], "a key-00003779b97f\nkey-00003779b97fa\nloop\n").found(),
        "a key-00003779b97f\nloop\n"
    );
}

#[test]
fn on_a_terminal_a_plain_cause_of_no_match_is_named() {
    let folder = Folder::new();
    if !folder.shell("script --version").stdout.starts_with(b"script from util-linux") {
        return ere_testkit::skip("there is no `script` to make a terminal");
    }
    folder.write("dos", "one\r\n").write("latin", b"caf\xE9\n").write("wide", b"o\0n\0e\0\n\0").write("unix", "one\n");
    let on_terminal = |command: &str| {
        let outcome = run(
            folder.command("script").args(["-qc", command, "/dev/null"]).env("ERE", crate::ERE).env("TERM", "xterm"),
            "",
        );
        String::from_utf8(outcome.stdout).unwrap().replace("\r\n", "\n")
    };
    let cases = [
        ("-x one dos", "nothing matched because dos has CRLF line ends; try --crlf"),
        ("café unix latin", "nothing matched because latin is not UTF-8; try --encoding latin1"),
        ("one wide", "nothing matched because wide is not UTF-8; try --encoding utf-16le"),
        ("-f dos unix", "nothing matched, and the patterns in dos end in carriage returns; try --crlf"),
    ];
    for (arguments, hint) in cases {
        assert_eq!(on_terminal(&format!("$ERE grep {arguments}")), format!("ere grep: {hint}\n"));
        assert_eq!(folder.shell(&format!("$ERE grep {arguments}")).stderr, "");
    }
    assert_eq!(on_terminal("$ERE grep -x two dos latin wide"), "");
    assert_eq!(on_terminal("$ERE grep --color n unix"), "o\x1B[01;31m\x1B[Kn\x1B[m\x1B[Ke\n");
    assert_eq!(on_terminal("NO_COLOR=1 $ERE grep --color n unix"), "one\n");
}
